"""Rules for minimality, the transfer function and the invariant zeros."""

from __future__ import annotations

from typing import Any, NamedTuple

from .base import Verdict, agree, fields, integer, items, need, table
from .decompositions import kalman_decomposition
from .matrix import FIELD, Mat, eye, from_rows, read, sparse, stack
from .plant import inputs
from .problem import Problem
from .ranks import characteristic, determinant, has_rank, induced
from .spaces import Space, closure, row_space
from .stability import companion, evaluate, product


class System(NamedTuple):
    A: Mat
    B: Mat
    C: Mat

    def dual(self) -> System:
        return System(self.A.T, self.C.T, self.B.T)

    def markov(self, count: int) -> list[Mat]:
        """C B, C A B, ...: the coefficients of 1/s, 1/s^2, ... in C (s I - A)^-1 B."""
        found, rows = [], self.C
        for _ in range(count):
            found.append(rows @ self.B)
            rows @= self.A
        return found


def basis(space: Space) -> Mat:
    order = space.pivots + space.free
    unsorted = stack([eye(space.dim), space.X.T], space.dim)
    return unsorted.take(sorted(range(len(order)), key=order.__getitem__)).T


def observed_part(S: System, evidence: Any, is_whole: bool) -> System:
    """The quotient by the unobservable subspace. It has the same transfer function."""
    if is_whole:
        need(evidence is None, "nothing is to be removed")
        return S
    space, _ = closure(S.C, S.A, evidence)
    return System(induced(space, S.A), basis(space) @ S.B, S.C.take(None, space.pivots))


def first_block(P: Problem, form: Any) -> System:
    """Of a Kalman decomposition. It is the observable part of the controllable part."""
    _, checked = kalman_decomposition(P, form, {})
    kept = range(checked["sizes"][0])
    A, B, C = read(checked["A_bar"]), read(checked["B_bar"]), read(checked["C_bar"], None, P.n)
    return System(A.take(kept, kept), B.take(kept), C.take(None, kept))


def realization(P: Problem, values: Any) -> System:
    order, A, B, C = fields(values, "order A_min B_min C_min")
    r = integer(order, 0, P.n)
    is_the_plant = r == P.n and [A, B, C] == [P.data.get(key) for key in "ABC"]
    if is_the_plant and C is not None:  # read a large plant once
        return System(P.A, inputs(P), P.C)
    return System(read(A, r, r), read(B, r, inputs(P).n), read(C, P.C.m, r))


def minimal(P: Problem, values: Any, evidence: Any, proved: dict[str, Verdict]) -> Verdict:
    """The observable part of the controllable part is minimal, and so is any equivalent of it."""
    controllable, observable = proved["controllable"][0], proved["observable"][0]
    if table(evidence).get("decomposition") is not None:
        part = first_block(P, *fields(evidence, "decomposition"))
    else:
        reached, observed, _ = fields(evidence, "reached? observed? decomposition?")
        plant = System(P.A, inputs(P), P.C)
        part = observed_part(plant.dual(), reached, controllable).dual()
        part = observed_part(part, observed, observable)
    stated, r = realization(P, values), part.A.n
    need(stated.A.n == r, f"a minimal realization has order {r}")
    same = stated == part or stated.markov(2 * r) == part.markov(2 * r)
    need(same, "the realization has another transfer function")
    return r == P.n, values


def monic(data: Any, most: int) -> Mat:
    """The coefficients, as a row."""
    p = read([data])
    integer(p.n - 1, 0, most)
    need(p.take(None, [0]) == eye(1), "a polynomial must be monic")
    return p


def is_characteristic(p: Mat, K: Mat) -> bool:
    """Whether the monic p is det(s I - K). A row that generates the whole space is quickest."""
    if p.n != K.n + 1:
        return False
    if K.field is None:  # with formulas, the rank would need cases of its own
        v = from_rows([[k * k + 1 for k in range(K.n)]], K.n)
        if has_rank(K.n, v, K):
            return not evaluate(p.numbers()[0], v, K)
    return p == from_rows([characteristic(K)], p.n)


def is_the_rest(cancelled: Mat, poles: Mat, A: Mat) -> bool:
    """Whether `cancelled` times the poles of a minimal realization is det(s I - A).

    Those poles divide it, so as many leading coefficients as `cancelled` has fix the quotient.
    With formulas only these are compared, since the others are far longer.
    """
    terms = product([(poles.numbers()[0], 1), (cancelled.numbers()[0], 1)])
    if FIELD.get() is None:
        return is_characteristic(from_rows([terms], len(terms)), A)
    ours, wanted = (from_rows([p[: cancelled.n]], cancelled.n) for p in (terms, characteristic(A)))
    return len(terms) == A.n + 1 and ours == wanted


def is_in_lowest_terms(top: Mat, bottom: Mat, markov: list[Any]) -> bool:
    """Multiplication by `top` is onto, modulo `bottom`.

    With formulas, Hankel's matrix of the entry's Markov parameters has a shorter determinant. A
    denominator of lower degree would be a relation between its columns.
    """
    if not (degree := bottom.n - 1):
        return True
    if FIELD.get() is not None:
        return has_rank(degree, from_rows([markov[k : k + degree] for k in range(degree)], degree))
    shift = companion([1, *bottom.numbers()[0][1:]])
    one = sparse(1, shift.n, [(0, 0, 1)])
    return has_rank(shift.n, evaluate(top.numbers()[0], one, shift), shift)


def check_entry(top: Mat, bottom: Mat, series: list[Any], order: int) -> None:
    """`series` expands G in powers of 1/s. As `bottom` G - `top` has at most `order` poles, it is
    zero if its terms down to 1/s^order are."""
    need(0 < top.n <= bottom.n, "a numerator is empty or has too high a degree")
    is_trimmed = top.n == 1 or FIELD.get() is not None or top.take(None, [0])
    need(is_trimmed, "a numerator begins with 0")
    count = bottom.n + order
    terms = product([(bottom.numbers()[0], 1), (series[:count], 1)])[:count]
    padded = [0] * (bottom.n - top.n) + top.numbers()[0] + [0] * order
    need(from_rows([terms], count) == from_rows([padded], count), "an entry is not that of G")


def transfer_function(
    P: Problem, values: Any, evidence: Any, proved: dict[str, Verdict]
) -> Verdict:
    numerators, denominators, cancelled = fields(values, "numerators denominators cancelled")
    S = realization(P, proved["minimal"][1])
    r, outputs, m = S.A.n, P.C.m, S.B.n
    (listed,) = fields(evidence, "poles")
    poles = monic(listed, r)
    need(is_characteristic(poles, S.A), "the poles are not those of the minimal realization")
    need(is_the_rest(monic(cancelled, P.n), poles, P.A), "other modes are cancelled")
    for rows in (numerators, denominators):
        shape = [len(items(row)) for row in items(rows)]
        need(shape == [m] * outputs, f"expected {outputs} x {m} polynomials")
    shorter = S if FIELD.get() is None else System(P.A, inputs(P), P.C)  # they have the same G
    terms = [M.numbers() for M in (P.D, *shorter.markov(2 * r))]
    for i in range(outputs):
        for j in range(m):
            top, bottom = read([numerators[i][j]]), monic(denominators[i][j], r)
            series = [term[i][j] for term in terms]
            check_entry(top, bottom, series, r)
            # With one input and one output, the least degree is the order.
            is_least = outputs == m == 1 or is_in_lowest_terms(top, bottom, series[1:])
            need(is_least, "an entry is not in lowest terms")
    return True, values


def system_pencil(P: Problem) -> tuple[Mat, Mat]:
    """E and F with s E - F = [s I - A, -B; C, D]."""
    B, n = inputs(P), P.n
    left = stack([P.A, P.C.times(-1)], n)
    right = stack([B, P.D.times(-1)], B.n)
    F = stack([left.T, right.T], left.m).T
    return sparse(F.m, F.n, [(i, i, 1) for i in range(n)]), F


def zeros(P: Problem, values: Any, evidence: Any) -> Verdict:
    polynomial, _ = fields(values, "polynomial normal_rank")
    p, (E, F) = monic(polynomial, P.n), system_pencil(P)
    rank = (by_determinant if "leading" in table(evidence) else by_deflation)(p, E, F, evidence)
    return True, {"polynomial": polynomial, "normal_rank": rank - P.n}


def by_determinant(p: Mat, E: Mat, F: Mat, evidence: Any) -> int:
    """Both sides have at most the degree of the pencil's size, and agree at more points."""
    leading = read([fields(evidence, "leading")])
    need(E.m == E.n and leading, "the system matrix must be square, and its determinant not zero")
    for s in range(E.n + 1):
        stated = evaluate(p.numbers()[0], leading, eye(1).times(s))
        need(determinant(E.times(s) - F) == stated, "the determinant is another polynomial")
    return E.n


def by_deflation(p: Mat, E: Mat, F: Mat, evidence: Any) -> int:
    """Rows without s go, with as many columns as their rank. That leaves the zeros as they are."""
    steps, Z = fields(evidence, "steps Z")
    rank = 0
    for step in items(steps):
        shape, columns, rows = fields(step, "shape moving constant")
        agree("shape", shape, [E.m, E.n])
        moving = row_space(E.T, columns)
        constant = row_space(moving.N.T @ F, rows)
        E, F = ((M.take(moving.pivots) @ constant.N).T for M in (E, F))
        rank += constant.dim
    need(E.m == E.n and has_rank(E.n, E), "the steps leave a singular pencil")
    K = read(Z, E.n, E.n)
    need(E @ K == F, "E Z is not F")
    need(is_characteristic(p, K), "the polynomial is not that of Z")
    return rank + E.n
