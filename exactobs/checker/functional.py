"""Rules for claims about the functions L x, Darouach's conditions among them."""

from __future__ import annotations

from typing import Any

from .base import Verdict, fields, integer, need, table
from .evidence import fades
from .matrix import Mat, column, read, sparse, stack
from .problem import Problem
from .ranks import invertible
from .spaces import closure, row_space
from .stability import stable, undetected


def functionally_observable(P: Problem, values: Any, evidence: Any) -> Verdict:
    observed, vector = fields(evidence, "observed vector?")
    space, _ = closure(P.C, P.A, observed)
    if vector is None:
        need(space.holds(P.L), "a row of L is not observable")
        return True, {}
    v = column(vector, P.n)
    need(space.N @ v.take(space.free) == v and P.L @ v, "the vector must be hidden and move L x")
    return False, {}


def detects(P: Problem, C: Mat, L: Mat, evidence: Any) -> None:
    need(fades(P.A, C, L, evidence, P.discrete), "an unstable hidden mode moves L x")


def functionally_detectable(P: Problem, values: Any, evidence: Any) -> Verdict:
    if "escape" in table(evidence):
        undetected(P.A, P.C, P.L, fields(evidence, "escape")[0], P.discrete)
        return False, {}
    detects(P, P.C, P.L, evidence)
    return True, {}


def outside(X: Mat, Y: Mat, vector: Any) -> None:
    """Some row of X is no combination of the rows of Y."""
    v = column(vector, X.n)
    need(not Y @ v and X @ v, "the vector does not separate the rows")


def darouach_rank(P: Problem, values: Any, evidence: Any) -> Verdict:
    (vector,) = fields(evidence, "vector?")
    known = [P.L, P.C, P.C @ P.A]
    if vector is not None:
        outside(P.L @ P.A, stack(known, P.n), vector)
        return False, {}
    M1, M2, M3 = (read(M, P.L.m, X.m) @ X for M, X in zip(fields(values, "M1 M2 M3"), known))
    need(M1 + M2 + M3 == P.L @ P.A, "L A is not M1 L + M2 C + M3 C A")
    return True, values


def pencil(P: Problem, moving: Mat, constant: Mat, evidence: Any) -> bool:
    """Whether rank [s M - M A; K] = rank [M; K] at every unstable s, for M moving, K constant.

    On the kernel of K this reads rank (s E - F) = rank E, and E is brought to diag(I, 0).
    """
    kernel, left, right, rank, *rest = fields(evidence, "kernel P Q rank seen? missed? stable?")
    N = row_space(constant, kernel).N
    left, right = invertible(left, moving.m) @ moving, N @ invertible(right, N.n)
    k = integer(rank, 0, min(moving.m, N.n))
    identity = sparse(moving.m, N.n, [(i, i, 1) for i in range(k)])
    need(left @ right == identity, "P E Q is not diag(I, 0)")
    F, first, below, beside = left @ P.A @ right, range(k), range(k, moving.m), range(k, N.n)
    if F.take(below, beside):  # the rank exceeds rank E at almost every s
        need(rest == [None] * 3, "evidence is left over")
        return False
    seen, J = closure(F.take(below, first), F.take(first, first), rest[0])
    driven = F.take(first, beside).take(seen.free)
    if seen.N @ driven != F.take(first, beside):  # and so it does here
        need(rest[1:] == [None] * 2, "evidence is left over")
        return False
    _, K = closure(driven.T, J.T, rest[1])
    return stable(K, rest[2], P.discrete)  # the rank drops exactly at the eigenvalues of K


def darouach_detectability(P: Problem, values: Any, evidence: Any) -> Verdict:
    return pencil(P, P.L, stack([P.C @ P.A, P.C], P.n), evidence), {}
