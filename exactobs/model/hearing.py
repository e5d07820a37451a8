"""The plant as one node of a network hears it.

A node reads the present y_j of itself and of the nodes with an edge to it. From d >= 2 edges away,
y_j must pass through the states of d nodes. That *lag* is as good as d stable first-order filters.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

from ..exact import Matrix, Number, vstack
from .problem import Problem


def lags_of(problem: Problem, node: str) -> dict[str, int]:
    """The lag of each node that has sensors and a path to this node, in the problem's order."""
    distance, queue = {node: 0}, [node]
    for name in queue:
        for parent in problem.parents[name]:
            if parent not in distance:
                distance[parent] = distance[name] + 1
                queue.append(parent)
    sensing = problem.in_order(name for name in distance if problem.sensors[name].nrows)
    return {name: 0 if distance[name] < 2 else distance[name] for name in sensing}


class Hearing:
    """The plant followed by the filters r+ = pole r + (the stage before), sensor by sensor.

    Its outputs are the last stages. Without lags it is the plant with these sensors.
    """

    def __init__(
        self, problem: Problem, lags: Mapping[str, int], pole: Number | None = None
    ) -> None:
        self.problem, self.lags = problem, lags
        self.pole = (0 if problem.discrete else -1) if pole is None else pole
        self.n = problem.n + sum(lag * problem.sensors[j].nrows for j, lag in lags.items())

    def of_state(self, rows: Matrix) -> Matrix:
        """Functions of x, as functions of x and the filters."""
        if self.n == self.problem.n:
            return rows
        return rows @ Matrix.units(range(self.problem.n), self.n)

    def _chains(self) -> Iterator[list[Matrix]]:
        """For each sensor, the rows of its output and then of each stage."""
        start = self.problem.n
        for name, lag in self.lags.items():
            chain = [self.of_state(C := self.problem.sensors[name])]
            for _ in range(lag):
                chain.append(Matrix.units(range(start, start + C.nrows), self.n))
                start += C.nrows
            yield chain

    @cached_property
    def A(self) -> Matrix:
        stages = (b * self.pole + a for chain in self._chains() for a, b in pairwise(chain))
        return vstack([self.of_state(self.problem.A), *stages])

    @cached_property
    def C(self) -> Matrix:
        return vstack((chain[-1] for chain in self._chains()), self.n)

    @cached_property
    def Bw(self) -> Matrix:
        assert self.problem.Bw is not None
        return self.of_state(self.problem.Bw.T).T
