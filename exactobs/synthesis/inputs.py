"""The blocks U and V, by which a designed observer allows for the known input u."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from ..exact import Matrix
from ..model import NodeObserver, Problem
from ..model.observer import uses_input


def with_input_blocks(problem: Problem) -> Problem:
    """Each node must name the Z that it tracks. Then z - Z x and the error do not depend on u."""
    if problem.B is None or problem.observer is None or not problem.inputs:
        return problem
    if uses_input(problem.observer):  # the method has made them itself
        return problem
    B, D = problem.B, problem.feedthroughs

    @cache
    def less(start: Matrix, *terms: tuple[Matrix, Matrix]) -> Matrix:
        return sum((-(M @ N) for M, N in terms), start)

    def through(on_y: Mapping[str, Matrix]) -> list[tuple[Matrix, Matrix]]:
        return [] if problem.D is None else [(M, D[j]) for j, M in on_y.items()]

    tracked = cache(lambda Z: Z @ B)

    def completed(node: NodeObserver) -> NodeObserver:
        assert node.Z is not None or not node.order
        U = less(tracked(node.Z), *through(node.G)) if node.order else None
        V = less(Matrix.zeros(node.H.nrows, B.ncols), *through(node.J))
        return replace(node, U=U, V=V if U is None or any(V.pattern()) else None)

    return replace(problem, observer={i: completed(node) for i, node in problem.observer.items()})
