"""Rules for the observable and the Kalman decomposition."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

from .base import Verdict, fields, integer, items, need
from .matrix import Mat, read
from .plant import inputs
from .problem import Problem
from .ranks import has_rank, invertible


def split(sizes: Any, count: int, n: int) -> list[range]:
    """Consecutive ranges of the given sizes."""
    ends = [0, *accumulate(integer(size, 0, n) for size in items(sizes))]
    need(len(ends) == count + 1 and ends[-1] == n, f"expected {count} sizes that add up to {n}")
    return [range(a, b) for a, b in pairwise(ends)]


def hides(A: Mat, C: Mat, seen: list[int], hidden: list[int]) -> None:
    """The `hidden` coordinates reach neither the output nor those `seen`."""
    need(not A.take(seen, hidden) and not C.take(None, hidden), "a zero block is not zero")


def observes(A: Mat, C: Mat, dimension: int) -> None:
    """The pair observes at least so many dimensions; it takes `hides` to show that it is no more.

    A change of basis keeps this rank, so it can be shown in the basis with the shortest entries.
    """
    need(has_rank(dimension, C, A), "a block is not observable")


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
    hides(A, C, [*seen], [*hidden])
    observes(P.A, P.C, len(seen))
    return True, values


def kalman_decomposition(P: Problem, values: Any, evidence: Any) -> Verdict:
    """The blocks are: controllable and observable, controllable only, observable only, neither."""
    fields(evidence, "")
    *matrices, B_bar, sizes = fields(values, "T A_bar C_bar B_bar sizes")
    T, A, C = transformed(P, *matrices)
    B = read(B_bar, P.n)
    need(T @ inputs(P) == B, "B_bar is not T B")
    both, driven, seen, neither = split(sizes, 4, P.n)
    hides(A, C, [*both, *seen], [*driven, *neither])
    observes(P.A, P.C, len(both) + len(seen))
    hides(A.T, B.T, [*both, *driven], [*seen, *neither])
    observes(P.A.T, inputs(P).T, len(both) + len(driven))
    return True, values
