"""Rules for claims about the plant: stability, observability, their duals and decompositions."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

from .base import Rejected, Verdict, fields, integer, items, need, table
from .matrix import Mat, eye, read
from .problem import Problem
from .spaces import closure, has_rank, invertible
from .stability import spectrum, stable, undetected


def inputs(P: Problem) -> Mat:
    if P.B is None:
        raise Rejected("the problem has no B")
    return P.B


def stability(P: Problem, values: Any, evidence: Any) -> Verdict:
    return stable(P.A, evidence, P.discrete), {}


def observable(P: Problem, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    A, C = (P.A.T, inputs(P).T) if dual else (P.A, P.C)
    space, _ = closure(C, A, evidence)
    return space.dim == P.n, {"dimension": space.dim}


def detectable(P: Problem, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    """The dimension leaves out the unstable eigenvalues of the hidden map J."""
    A, C = (P.A.T, inputs(P).T) if dual else (P.A, P.C)
    observed, hidden, escape, counted = fields(evidence, "observed hidden escape? counted?")
    _, J = closure(C, A, observed)
    if counted is not None:
        from .structure import hidden_unstable

        return False, hidden_unstable(P.n, J, evidence, P.discrete)
    if escape is None:
        need(stable(J, hidden, P.discrete), "a hidden mode is unstable")
        return True, {"dimension": P.n}
    undetected(A, C, eye(P.n), escape, P.discrete)
    if "factors" not in table(hidden):  # Routh's test counts no roots
        need(not stable(J, hidden, P.discrete), "no hidden mode is unstable")
        return False, {}
    lost = sum(f.unstable * count for f, count in spectrum(J, hidden, P.discrete))
    return False, {"dimension": P.n - lost}


def split(sizes: Any, count: int, n: int) -> list[range]:
    """Consecutive ranges of the given sizes."""
    ends = [0, *accumulate(integer(size, 0, n) for size in items(sizes))]
    need(len(ends) == count + 1 and ends[-1] == n, f"expected {count} sizes that add up to {n}")
    return [range(a, b) for a, b in pairwise(ends)]


def observable_part(A: Mat, C: Mat, seen: list[int], hidden: list[int]) -> None:
    """The `hidden` coordinates reach neither the output nor those `seen`, which are observable."""
    need(not A.take(seen, hidden) and not C.take(None, hidden), "a zero block is not zero")
    need(has_rank(len(seen), C.take(None, seen), A.take(seen, seen)), "a block is not observable")


def transformed(P: Problem, T: Any, A_bar: Any, C_bar: Any) -> tuple[Mat, Mat, Mat]:
    T, A, C = invertible(T, P.n), P.matrix(A_bar, P.n, P.n), read(C_bar, P.C.m, P.n)
    need(T @ P.A == A @ T, "A_bar is not T A T^-1")
    need(C @ T == P.C, "C_bar is not C T^-1")
    return T, A, C


def observable_decomposition(P: Problem, values: Any, evidence: Any) -> Verdict:
    fields(evidence, "")
    *matrices, sizes = fields(values, "T A_bar C_bar sizes")
    _, A, C = transformed(P, *matrices)
    seen, hidden = split(sizes, 2, P.n)
    observable_part(A, C, [*seen], [*hidden])
    return True, values


def kalman_decomposition(P: Problem, values: Any, evidence: Any) -> Verdict:
    """The blocks are: controllable and observable, controllable only, observable only, neither."""
    fields(evidence, "")
    *matrices, B_bar, sizes = fields(values, "T A_bar C_bar B_bar sizes")
    T, A, C = transformed(P, *matrices)
    B = read(B_bar, P.n)
    need(T @ inputs(P) == B, "B_bar is not T B")
    both, driven, seen, neither = split(sizes, 4, P.n)
    observable_part(A, C, [*both, *seen], [*driven, *neither])
    observable_part(A.T, B.T, [*both, *driven], [*seen, *neither])
    return True, values
