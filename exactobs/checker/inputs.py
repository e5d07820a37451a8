"""Lemmas on whether the inputs of the plant reach the errors of an observer."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from operator import matmul
from typing import Any

from .base import fields, integer, items, need, spend
from .matrix import Mat, column, eye, read, sparse, stack, total
from .problem import Node, Problem


class Inputs:
    """The inputs v that an observer must withstand: u if it has a U or V block, and then w.

    v enters x through `plant` and z_i through `driven[i]`, and adds `direct[i]` v to estimate i.
    """

    def __init__(self, P: Problem, observer: dict[str, Node]) -> None:
        self.P, self.observer = P, observer
        uses_u = any(node.U is not None or node.V is not None for node in observer.values())
        entering = [P.B if uses_u else None, P.Bw]
        self.plant = stack([M.T for M in entering if M is not None], P.n).T
        self.count, self.known = self.plant.n, P.inputs if uses_u else 0

    @cached_property
    def driven(self) -> dict[str, Mat]:
        return self.entering({i: (node.G, node.U, node.H.n) for i, node in self.observer.items()})

    @cached_property
    def direct(self) -> dict[str, Mat]:
        return self.entering({i: (node.J, node.V, node.H.m) for i, node in self.observer.items()})

    def entering(self, parts: dict[str, tuple[dict[str, Mat], Mat | None, int]]) -> dict[str, Mat]:
        """For each node, its block on u plus what its blocks on y take of D u."""
        P, D, start = self.P, {}, 0
        for name, C in P.sensors.items():
            D[name], start = P.D.take(range(start, start + C.m)), start + C.m
        u = sparse(P.inputs, self.count, [(k, k, 1) for k in range(self.known)])

        @cache
        def added(rows: int, own: Mat | None, *terms: tuple[Mat, Mat]) -> Mat:
            on_u = total((M @ N for M, N in terms), rows, P.inputs)
            return (on_u if own is None else on_u + own) @ u

        return {
            name: added(rows, own, *((M, D[j]) for j, M in blocks.items()))
            for name, (blocks, own, rows) in parts.items()
        }

    def subspace(self, evidence: Any) -> tuple[Mat, Mat, Mat]:
        """X, K and M such that x = X q moves as the plant does when q+ = K q + M v."""
        if evidence is None:
            return eye(self.P.n), self.P.A, self.plant
        basis, motion, entry = fields(evidence, "X K M")
        X = read(basis, self.P.n)
        K, M = read(motion, X.n, X.n), read(entry, X.n, self.count)
        need(self.P.A @ X == X @ K, "the plant does not move within the subspace")
        need(X @ M == self.plant, "the inputs take the plant out of the subspace")
        return X, K, M

    def follow(self, Z: dict[str, Mat], M: Mat) -> None:
        times: Callable[[Mat, Mat], Mat] = cache(matmul)
        same = all(times(Z[name], M) == self.driven[name] for name in self.observer)
        need(same, "the inputs take an observer out of the subspace")

    def disturbed(self, evidence: Any) -> set[str]:
        """The nodes at which an input has a Markov parameter that is not zero, and is the first."""
        found: set[str] = set()
        most = self.P.n + sum(node.H.n for node in self.observer.values())
        for disturbance in items(evidence):
            position, responses = fields(disturbance, "input responses")
            v = sparse(self.count, 1, [(integer(position, 0, self.count - 1), 0, 1)])
            waiting = {i: fields(x, "delay error") for i, x in self.P.by_node(responses).items()}
            need(waiting, "a disturbance names no node")
            last = max(integer(delay, 0, most) for delay, _ in waiting.values())
            for step, error_at in zip(range(last + 1), self.pulse(v)):
                for name, (delay, stated) in waiting.items():
                    if step < delay:
                        need(not error_at(name), "the input reaches the error earlier")
                    elif step == delay:
                        error = error_at(name)
                        need(column(stated, error.m) == error, "the error of the input is another")
                        need(error, "the input does not reach the error")
            found |= waiting.keys()
        return found

    def pulse(self, v: Mat) -> Iterator[Callable[[str], Mat]]:
        """The Markov parameters: each node's error, step by step, after the pulse v from rest."""
        P, observer = self.P, self.observer
        yield lambda name: self.direct[name] @ v
        x, z = self.plant @ v, {name: M @ v for name, M in self.driven.items()}

        def measured(blocks: dict[str, Mat]) -> list[Mat]:
            return [M @ (P.sensors[j] @ x) for j, M in blocks.items()]

        def error_at(name: str) -> Mat:
            node = observer[name]
            return sum(measured(node.J), node.H @ z[name]) - P.wanted_by(name) @ x

        while True:
            yield error_at
            spend()
            z = {
                name: total([F @ z[j] for j, F in node.F.items()] + measured(node.G), node.H.n, 1)
                for name, node in observer.items()
            }
            x = P.A @ x
