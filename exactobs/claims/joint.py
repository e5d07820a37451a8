"""The plant and an observer as one sparse system, whose states are numbered node by node."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from graphlib import TopologicalSorter
from operator import matmul, methodcaller
from typing import Any

from ..exact import Matrix, hstack, vstack
from ..model import Observer, Problem

ByNode = dict[str, Matrix]
"""A matrix for each node, such as the Z of z = Z u."""


class Joint:
    def __init__(self, problem: Problem, observer: Observer) -> None:
        self.problem, self.observer = problem, observer
        self.states: dict[str, range] = {}
        self.owner: list[str] = []
        for name, node in observer.items():
            self.states[name] = range(len(self.owner), len(self.owner) + node.order)
            self.owner += [name] * node.order
        self._pattern: Callable[[Matrix], list[list[int]]] = cache(methodcaller("pattern"))
        self._times: Callable[[Matrix, Matrix], Matrix] = cache(matmul)
        self._sum = cache(self._sum_of_products)

    def _sum_of_products(self, shape: tuple[int, int], *terms: tuple[Matrix, Matrix]) -> Matrix:
        return sum((self._times(M, N) for M, N in terms), Matrix.zeros(*shape))

    def drive(self, name: str) -> Matrix:
        """The sum of G[j] C_j."""
        node, sensors = self.observer[name], self.problem.sensors
        return self._sum(
            (node.order, self.problem.n), *((G, sensors[j]) for j, G in node.G.items())
        )

    def target(self, name: str) -> Matrix:
        """What H z has to estimate: L less the sum of J[j] C_j."""
        L, J = self.problem.wanted_by(name), self.observer[name].J
        if not J:
            return L
        return L - self._sum(L.shape, *((M, self.problem.sensors[j]) for j, M in J.items()))

    def defect(self, name: str, Z: ByNode) -> Matrix | None:
        """Z A - F Z - G C at a node, or None if it is zero."""
        terms = [(F, Z[j]) for j, F in self.observer[name].F.items()]
        terms += [(G, self.problem.sensors[j]) for j, G in self.observer[name].G.items()]
        moved, driven = self._times(Z[name], self.problem.A), self._sum(Z[name].shape, *terms)
        return None if moved == driven else moved - driven

    def estimate(self, name: str, Z: ByNode) -> Matrix:
        return self._times(self.observer[name].H, Z[name])

    def row(self, state: int) -> Iterator[tuple[int, Any]]:
        """The entries of a row of F that are not written as 0."""
        name = self.owner[state]
        a = state - self.states[name].start
        for j, F in self.observer[name].F.items():
            start, entries = self.states[j].start, F.table[a]
            for b in self._pattern(F)[a]:
                yield start + b, entries[b]

    def sources(self, states: Sequence[int]) -> Iterator[int]:
        """The states that these states read."""
        return (source for state in states for source, _ in self.row(state))

    def block(self, states: Sequence[int]) -> tuple[tuple[str, ...], ...]:
        """The part of F among these states, as text that can be compared and hashed cheaply."""
        place = {state: k for k, state in enumerate(states)}
        rows = [["0"] * len(states) for _ in states]
        for row, state in zip(rows, states):
            for source, x in self.row(state):
                if source in place:
                    row[place[source]] = str(x)
        return tuple(map(tuple, rows))

    def with_plant(self, states: Sequence[int]) -> Matrix:
        """The dynamics of x together with observers' states that read no others."""
        A, n = self.problem.A, self.problem.n
        drive = vstack((self.drive(self.owner[s]).rows([self.local(s)]) for s in states), n)
        F = Matrix.of(self.block(states), len(states))
        return vstack([hstack([A, Matrix.zeros(n, len(states))]), hstack([drive, F])])

    def local(self, state: int) -> int:
        return state - self.states[self.owner[state]].start

    def error_rows(self, name: str) -> Matrix:
        """A node's error, as rows on x and all the observers' states."""
        H = self.observer[name].H @ Matrix.units(self.states[name], len(self.owner))
        return hstack([-self.target(name), H])

    @cached_property
    def blocks(self) -> list[list[int]]:
        """The finest diagonal blocks that make F block-triangular, each after those it reads."""
        import numpy as np
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        @cache
        def entries(F: Matrix) -> Any:
            pairs = [(a, b) for a, row in enumerate(self._pattern(F)) for b in row]
            return np.array(pairs, dtype=np.int32).reshape(-1, 2)

        parts = [
            entries(F) + np.array([self.states[i].start, self.states[j].start], dtype=np.int32)
            for i, node in self.observer.items()
            for j, F in node.F.items()
        ]
        if not (size := len(self.owner)):
            return []
        readers, sources = np.concatenate([np.zeros((0, 2), dtype=np.int32), *parts]).T
        graph = coo_array((np.ones(len(readers), dtype=bool), (readers, sources)), (size, size))
        count, labels = connected_components(graph, connection="strong")
        members = defaultdict(list)
        for state, label in enumerate(labels.tolist()):
            members[label].append(state)
        order: Any = range(count)
        if (labels[sources] > labels[readers]).any():  # scipy sorts them, but does not promise to
            sorter = TopologicalSorter[int](dict.fromkeys(order, ()))
            for a, b in zip(labels[readers].tolist(), labels[sources].tolist()):
                sorter.add(a, *([b] if a != b else []))
            order = sorter.static_order()
        return [members[label] for label in order]
