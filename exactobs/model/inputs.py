"""The inputs v that an observer must withstand: u if it has a U or V block, and then w."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from ..exact import Matrix, hstack
from .observer import uses_input
from .problem import Problem


class Inputs:
    """How v enters the plant, and the states and the estimates of the problem's observer."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.observer = problem, problem.observer or {}
        self.known = problem.inputs if uses_input(self.observer) else 0
        self.unknown = 0 if problem.Bw is None else problem.Bw.ncols
        self.count = self.known + self.unknown
        self._added = cache(self._sum)

    @property
    def plant(self) -> Matrix:
        """[B Bw], without B where u is taken to be 0."""
        parts = [self.problem.B if self.known else None, self.problem.Bw]
        return hstack([M for M in parts if M is not None], self.problem.n)

    def driven(self, name: str) -> Matrix:
        """What v adds to a node's z+: U u and the sum of G[j] D_j u."""
        node = self.observer[name]
        return self._entering(node.order, node.U, node.G)

    def direct(self, name: str) -> Matrix:
        """What v adds to a node's estimate: V u and the sum of J[j] D_j u."""
        node = self.observer[name]
        return self._entering(node.H.nrows, node.V, node.J)

    def named(self, position: int) -> tuple[str, int | None]:
        """The letter of an entry of v, and its number from 1 unless it is the only one."""
        if position < self.known:
            return "u", position + 1 if self.known > 1 else None
        return "w", position - self.known + 1 if self.unknown > 1 else None

    def _entering(self, rows: int, own: Matrix | None, on_y: Mapping[str, Matrix]) -> Matrix:
        D = self.problem.feedthroughs
        return self._added(rows, own, *((M, D[j]) for j, M in on_y.items()))

    def _sum(self, rows: int, own: Matrix | None, *terms: tuple[Matrix, Matrix]) -> Matrix:
        if not self.known:
            return Matrix.zeros(rows, self.count)
        start = Matrix.zeros(rows, self.known) if own is None else own
        on_u = sum((M @ D for M, D in terms), start)
        return hstack([on_u, Matrix.zeros(rows, self.unknown)], rows)
