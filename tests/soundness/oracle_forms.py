"""The oracle's judges of canonical forms, Gramians, and hidden parts that are nilpotent."""

from functools import partial
from itertools import accumulate

from .algebra import (
    ONE,
    ZERO,
    Matrix,
    characteristic,
    eye,
    kronecker,
    matrix,
    observability,
    powers,
    rank,
    solve,
    zeros,
)


def pair(S, dual):
    return (S.A.T, S.B.T) if dual else (S.A, S.C)


def are_sizes(sizes, n):
    return all(type(k) is int and k >= 0 for k in sizes) and sum(sizes) == n


def transformed(S, values, *others):
    """A_bar, B_bar and C_bar as T gives them. Raises if the values state anything else."""
    T = matrix(values["T"], S.n, S.n)
    if rank(T) < S.n:
        raise ValueError("T is singular")
    V = solve(T, eye(S.n))
    true = {"T": T, "V": V, "A_bar": T @ S.A @ V, "C_bar": S.C @ V}
    if "B_bar" in values:
        true["B_bar"] = T @ S.B
    for key in {"A_bar", *values} - set(others):
        if matrix(values[key], true[key].m, true[key].n) != true[key]:
            raise ValueError(f"{key} is wrong")
    return {key: M for key, M in true.items() if key in values}


def reconstructible(S, holds, values, dual=False):
    """The state at time n is a function of the n outputs before it."""
    A, C = pair(S, dual)
    O = observability(C, A)
    determined = rank(O, powers(eye(S.n), A, S.n + 1)[S.n]) == rank(O)
    return S.discrete and holds is determined and values == {}


def controllable_decomposition(S, holds, values):
    bar, (reached, _) = transformed(S, values, "sizes"), values["sizes"]
    R = observability(bar["B_bar"].T, bar["A_bar"].T)
    exact = rank(R) == reached and R.part(range(R.m), range(reached, S.n)).is_zero
    return holds and len(values) == 4 and are_sizes(values["sizes"], S.n) and exact


def indices_of(A, C):
    """How many of the rows c_i A^k, taken by k and then i, are independent of those before."""
    O, found = observability(C, A), [0] * C.m
    for k in range(O.m):
        found[k % C.m] += rank(O.part(range(k + 1))) - rank(O.part(range(k)))
    return found


def canonical_form(S, holds, values, dual=False):
    indices = indices_of(*pair(S, dual))
    if not holds:
        return sum(indices) < S.n and values == {}
    bar = transformed(S, values, "indices")
    A, C = (bar["A_bar"].T, bar["B_bar"].T) if dual else (bar["A_bar"], bar["C_bar"])
    lasts = {end - 1: i for i, end in enumerate(accumulate(indices)) if indices[i]}
    for j in range(S.n):
        if j in lasts:
            fits = C.T.rows[j][: lasts[j] + 1] == [ZERO] * lasts[j] + [ONE]
        else:
            fits = A.T.rows[j] == eye(S.n).rows[j + 1] and not any(C.T.rows[j])
        if not fits:
            return False
    return are_sizes(values["indices"], S.n) and values["indices"] == indices


def is_jordan_block(J):
    a, b = J.rows[0][0], J.rows[0][1] if J.n > 1 else ZERO
    cells = [Matrix([[a]], 1)] + [Matrix([[a, b], [-b, a]], 2)] * bool(b and J.n % 2 == 0)
    for cell in cells:
        k = J.n // cell.n
        shift = Matrix([*eye(k).rows[1:], [ZERO] * k], k)
        if J == kronecker(eye(k), cell) + kronecker(shift, eye(cell.n)):
            return True
    return False


def jordan_form(S, holds, values):
    J, sizes = transformed(S, values, "sizes")["A_bar"], values["sizes"]
    for end, size in zip(accumulate(sizes), sizes):
        inside = range(end - size, end)
        outside = [j for j in range(S.n) if j not in inside]
        if not (is_jordan_block(J.part(inside, inside)) and J.part(inside, outside).is_zero):
            return False
    return holds and are_sizes(sizes, S.n)


def gramian(A, C, discrete):
    """From the n^2 equations for its entries."""
    I = eye(A.n)
    both = kronecker(A.T, A.T) - eye(A.n**2) if discrete else kronecker(A.T, I) + kronecker(I, A.T)
    Q = zeros(A.n, A.n) - C.T @ C
    return solve(both, Matrix([[x] for x in Q.flat], 1)).flat


def gramians(S, holds, values):
    if holds is not S.is_stable(characteristic(S.A)) or (values and not holds):
        return False
    sides = {"Wo": False, "Wc": True}
    return all(
        matrix(W, S.n, S.n).flat == gramian(*pair(S, sides[key]), S.discrete)
        for key, W in values.items()
    )


JUDGES = {
    "reconstructible": reconstructible,
    "null-controllable": partial(reconstructible, dual=True),
    "controllable-decomposition": controllable_decomposition,
    "observable-canonical-form": canonical_form,
    "controllable-canonical-form": partial(canonical_form, dual=True),
    "jordan-form": jordan_form,
    "gramians": gramians,
}
