"""The oracle for minimality, the transfer function and the zeros, by the definitions."""

import json

from .algebra import (
    ONE,
    above,
    beside,
    characteristic,
    divide,
    eye,
    gcd,
    matrix,
    minus,
    number,
    observability,
    pencil_diagonal,
    powers,
    rank,
    times,
    trimmed,
    zeros,
)


def feedthrough(S):
    return matrix(S.data["D"], S.C.m, S.B.n) if "D" in S.data else zeros(S.C.m, S.B.n)


def polynomial(texts):
    if not isinstance(texts, list) or not texts:
        raise ValueError("expected coefficients")
    return [number(c) for c in texts]


def hankel(S):
    return observability(S.C, S.A) @ observability(S.B.T, S.A.T).T


def minimal(S, holds, values):
    """The least order is the rank of the Hankel matrix."""
    r = rank(hankel(S))
    A, C = matrix(values["A_min"], r, r), matrix(values["C_min"], S.C.m, r)
    B = matrix(values["B_min"], r, S.B.n)
    pairs = zip(powers(C, A, 2 * S.n), powers(S.C, S.A, 2 * S.n), strict=True)
    is_equivalent = all(ours @ B == theirs @ S.B for ours, theirs in pairs)
    has_order = json.dumps(values["order"]) == str(r)
    return holds is (r == S.n) and has_order and len(values) == 4 and is_equivalent


def invariant_product(E, F):
    """The monic product of the invariant factors of s E - F, and their number."""
    diagonal = pencil_diagonal(E, F, zeros(0, E.n))
    whole = times(*diagonal)
    return [c / whole[0] for c in whole], len(diagonal)


def transfer_function(S, holds, values):
    """By the determinant lemma, c (s I - A)^-1 b = det(s I - A + b c) / det(s I - A) - 1."""
    chi, D = characteristic(S.A), feedthrough(S)
    rows = list(zip(values["numerators"], values["denominators"], strict=True))
    if len(rows) != S.C.m or any(len(part) != S.B.n for row in rows for part in row):
        return False
    for i, row in enumerate(rows):
        for j, (top, bottom) in enumerate(zip(*row)):
            top, bottom = trimmed(polynomial(top)), polynomial(bottom)
            moved = characteristic(S.A - S.B.part(range(S.n), [j]) @ S.C.part([i]))
            true = minus(moved, times(chi, trimmed([ONE - D.rows[i][j]])))
            is_equal = trimmed(times(top, chi)) == trimmed(times(true, bottom))
            if not is_equal or bottom[0] != ONE or gcd(bottom, top) != [ONE]:
                return False
    # The Hankel matrix and its shift are a pencil whose finite roots are the poles.
    shifted = observability(S.C, S.A) @ S.A @ observability(S.B.T, S.A.T).T
    poles, _ = invariant_product(hankel(S), shifted)
    return (
        holds and len(values) == 3 and divide(chi, poles) == (polynomial(values["cancelled"]), [])
    )


def invariant_zeros(S, holds, values):
    n, m, p = S.n, S.B.n, S.C.m
    E = above([beside([eye(n), zeros(n, m)], n), zeros(p, n + m)], n + m)
    F = above([beside([S.A, S.B], n), beside([S.C, feedthrough(S)], p) * -1], n + m)
    product, normal_rank = invariant_product(E, F)
    has_rank = json.dumps(values["normal_rank"]) == str(normal_rank - n)
    return holds and len(values) == 2 and has_rank and polynomial(values["polynomial"]) == product


JUDGES = {"minimal": minimal, "transfer-function": transfer_function, "zeros": invariant_zeros}
