"""Problem 1 on any directed graph: who hears which sensors, and whether that is enough."""

from __future__ import annotations

from typing import Any

from ..exact import Matrix
from ..model import NOTHING, AnyClaim, Problem
from ..model.kinds.observers import SOLVABLE, Hub, Hubs, StarvedEvidence, StarvedNode
from .evidence import Detection, Pair
from .rowsets import mask, members
from .task import Solvers, Task


class Network:
    """The strongly connected components, upstream ones first, and the sensors that each hears."""

    def __init__(self, problem: Problem) -> None:
        import networkx as nx

        self.problem = problem
        self.graph: Any = nx.DiGraph()
        self.graph.add_nodes_from(problem.sensors)
        self.graph.add_edges_from(problem.edges or ())
        number = {node: k for k, node in enumerate(problem.sensors)}
        found = [
            sorted(c, key=number.__getitem__) for c in nx.strongly_connected_components(self.graph)
        ]
        order = nx.lexicographical_topological_sort(
            nx.condensation(self.graph, found), key=lambda k: number[found[k][0]]
        )
        self.components: list[list[str]] = [found[k] for k in order]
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
        import networkx as nx

        nodes = self.components[self.home[root]]
        if len(nodes) == 1:
            return {}
        inside = nx.DiGraph(
            (j, i) for i in nodes for j in self.problem.parents[i] if self.home[j] == self.home[i]
        )
        return {child: parent for parent, child in nx.bfs_edges(inside, root)}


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
