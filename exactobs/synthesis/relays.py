"""Passing far sensors along a network, through one stable filter at each node on the way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ..claims.network import Network
from ..exact import Matrix, Number
from ..model import NodeObserver, Problem


class Local(NamedTuple):
    """An observer of `Hearing(problem, lags)`: T A = F T + G C and L = H T + J C there."""

    lags: Mapping[str, int]
    T: Matrix
    F: Matrix
    G: Matrix
    H: Matrix
    J: Matrix


def _sources(problem: Problem, local: Mapping[str, Local]) -> dict[str, dict[str, str]]:
    """For each node, the sensors that it filters, each with the node that it takes it from."""
    import networkx as nx

    graph, sources = Network(problem).graph, dict[str, dict[str, str]]()
    for sensor in problem.sensors:
        users = [node for node, own in local.items() if own.lags.get(sensor)]
        parents = dict(nx.bfs_predecessors(graph, sensor)) if users else {}
        for node in users:
            while node != sensor:
                sources.setdefault(node, {})[sensor] = parents[node]
                node = parents[node]
    return sources


class Relays:
    """A node's state has those of its own observer first, and then its filters."""

    def __init__(self, problem: Problem, local: Mapping[str, Local], pole: Number) -> None:
        self.problem, self.local, self.pole = problem, local, pole
        self.sources = _sources(problem, local)

    def _rows(self, node: str, sensor: str | None = None) -> Matrix:
        """The rows that pick a filter from the node's state, or else its own observer."""
        order = self.local[node].F.nrows
        chosen = range(order)
        for j in self.sources.get(node, {}):
            start, order = order, order + self.problem.sensors[j].nrows
            chosen = range(start, order) if j == sensor else chosen
        return Matrix.units(chosen, order)

    def observer(self, node: str) -> NodeObserver:
        """Its Z says how u must enter. It is what z tracks only if the network has no filters."""
        local, own = self.local[node], self._rows(node)
        F: dict[str, list[Matrix]] = defaultdict(list, {node: [own.T @ local.F @ own]})
        G: dict[str, list[Matrix]] = defaultdict(list)
        H, J, start = local.H @ own, {}, 0
        for j, source in self.sources.get(node, {}).items():
            stage = self._rows(node, j)
            F[node].append(stage.T @ stage * self.pole)
            if source == j:
                G[j].append(stage.T)
            else:
                F[source].append(stage.T @ self._rows(source, j))
        for j, lag in local.lags.items():
            columns = range(start, start := start + self.problem.sensors[j].nrows)
            drive, direct = own.T @ local.G.columns(columns), local.J.columns(columns)
            if lag:
                F[node].append(drive @ self._rows(node, j))
                H += direct @ self._rows(node, j)
            else:
                G[j].append(drive)
                J[j] = direct
        Z = own.T @ local.T.columns(range(self.problem.n)) if own.ncols else None
        on_states = {j: sum(terms[1:], terms[0]) for j, terms in F.items() if own.ncols}
        on_y = {j: sum(terms[1:], terms[0]) for j, terms in G.items()}
        return NodeObserver(on_states, _filled(on_y), H, _filled(J), Z)


def _filled(blocks: Mapping[str, Matrix]) -> dict[str, Matrix]:
    return {j: M for j, M in blocks.items() if any(M.pattern())}
