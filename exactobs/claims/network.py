"""Problem 1 on any directed graph: who hears which sensors, and whether that is enough."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import Any

from ..exact import Matrix
from ..exact.blocks import diagonal_blocks
from ..model import NOTHING, AnyClaim, Problem
from ..model.kinds.observers import SOLVABLE, Hub, Hubs, StarvedEvidence, StarvedNode
from .evidence import Detection, Pair
from .rowsets import mask, members
from .task import Solvers, Task


class Network:
    """The strongly connected components, upstream ones first, and the sensors that each hears."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.components = _components(problem)
        self.home = {node: k for k, nodes in enumerate(self.components) for node in nodes}
        self.sensing = [node for node, C in problem.sensors.items() if C.nrows]
        bit = {node: k for k, node in enumerate(self.sensing)}
        self.entries: list[list[tuple[str, str]]] = []  # the edges that lead into each component
        self.heard: list[int] = []  # masks over `sensing`
        for k, nodes in enumerate(self.components):
            edges = [(j, i) for i in nodes for j in problem.parents[i] if self.home[j] != k]
            heard = mask(bit[node] for node in nodes if node in bit)
            for source, _ in edges:
                heard |= self.heard[self.home[source]]
            self.entries.append(edges)
            self.heard.append(heard)
        self._pairs: dict[int, Pair] = {}
        self._detections: dict[tuple[int, Matrix], Detection] = {}

    def sensors(self, heard: int) -> list[str]:
        return [self.sensing[k] for k in members(heard)]

    def detection(self, heard: int, L: Matrix) -> Detection:
        problem = self.problem
        if heard not in self._pairs:
            C = problem.measured_by(self.sensors(heard))
            self._pairs[heard] = Pair(problem.A, C, problem.discrete)
        if (heard, L) not in self._detections:
            self._detections[heard, L] = Detection(self._pairs[heard], L)
        return self._detections[heard, L]

    def tree(self, root: str) -> dict[str, str]:
        """Each node's parent in a breadth-first spanning tree of the root's component."""
        children: dict[str, list[str]] = defaultdict(list)
        for i in self.components[self.home[root]]:
            for j in self.problem.parents[i]:
                children[j].append(i)
        parent, reached = {root: root}, [root]
        for node in reached:
            new = [child for child in children[node] if child not in parent]
            parent |= dict.fromkeys(new, node)
            reached += new
        del parent[root]
        return parent

    @cached_property
    def graph(self) -> Any:
        """For networkx, whose import takes longer than a small report does."""
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(self.problem.sensors)
        graph.add_edges_from(self.problem.edges or ())
        return graph


def _components(problem: Problem) -> list[list[str]]:
    """Each after those that it hears, and otherwise in the order of their first nodes."""
    names = list(problem.sensors)
    number = {node: k for k, node in enumerate(names)}
    reads = [[number[j] for j in problem.parents[i]] for i in names]
    by_first = {nodes[0]: nodes for nodes in diagonal_blocks(reads)}
    home = {k: first for first, nodes in by_first.items() for k in nodes}
    sorter = TopologicalSorter(
        {own: {home[j] for k in nodes for j in reads[k]} - {own} for own, nodes in by_first.items()}
    )
    sorter.prepare()
    ready, found = list[int](), []
    while sorter.is_active():
        for first in sorter.get_ready():
            heappush(ready, first)
        sorter.done(first := heappop(ready))
        found.append([names[k] for k in by_first[first]])
    return found


def solvable(task: Task) -> AnyClaim:
    """A node needs its own proof only if no node with a path to it wants the same."""
    problem, network = task.problem, Network(task.problem)
    hubs: list[Hub] = []
    served: list[set[Matrix]] = []
    for nodes, entries, heard in zip(network.components, network.entries, network.heard):
        served.append(set().union(*(served[network.home[source]] for source, _ in entries)))
        for node in nodes:
            if (L := problem.wanted_by(node)) in served[-1]:
                continue
            found, sensors = network.detection(heard, L), network.sensors(heard)
            if not found.holds:
                evidence = StarvedEvidence(node, found.refutation())
                return SOLVABLE.claim(False, StarvedNode(node, sensors), evidence)
            hubs.append(Hub(node, sensors, found.evidence()))
            served[-1].add(L)
    return SOLVABLE.claim(True, NOTHING, Hubs(hubs))


SOLVERS: Solvers = {SOLVABLE: solvable}
