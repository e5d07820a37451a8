"""A network as nodes and edges, and from the graphs and edge views of networkx."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ..readers.edgelists import Pair, weighted_pairs
from ..readers.scalars import instance
from ..reading import Reading
from .nodes import distinct_names, node_name

_VIEWS = "networkx.classes.reportviews"
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


@dataclass(frozen=True)
class Network:
    """`complete` says that the source lists every node, even one without edges."""

    nodes: list[str]
    edges: tuple[Pair, ...]
    complete: bool = False

    @classmethod
    def of(cls, pairs: Iterable[Pair], nodes: list[str] | None = None) -> Network:
        """A loop is no edge, but it names a node."""
        edges = dict.fromkeys(pairs)
        names = list(dict.fromkeys(chain.from_iterable(edges))) if nodes is None else nodes
        for name in names:
            node_name(name)
        return cls(names, tuple((a, b) for a, b in edges if a != b), nodes is not None)

    def both_ways(self) -> Network:
        pairs = dict.fromkeys(pair for a, b in self.edges for pair in ((a, b), (b, a)))
        return Network(self.nodes, tuple(pairs), self.complete)

    def reversed(self) -> Network:
        return Network(self.nodes, tuple((b, a) for a, b in self.edges), self.complete)


def from_graph(graph: Any, reading: Reading) -> Network:
    names = dict(zip(graph, distinct_names(graph)))
    pairs = _pairs(graph.edges(data=True), names, reading)
    network = Network.of(pairs, list(names.values()))
    return network if graph.is_directed() else network.both_ways()


def is_edge_view(value: object) -> bool:
    return instance(value, _VIEWS, "OutEdgeView", "OutEdgeDataView")


def from_edge_view(view: Any, reading: Reading) -> Network:
    """From G.edges or G.edges(...). An undirected graph lists each of its links only once."""
    edges = list(view(data=True) if callable(view) else view)
    if not all(len(edge) > 2 and isinstance(edge[-1], Mapping) for edge in edges):
        reading.note("Only the ends of each edge were read; give G.edges for its weights to count.")
    ends = dict.fromkeys(node for edge in edges for node in edge[:2])
    network = Network.of(_pairs(edges, dict(zip(ends, distinct_names(ends))), reading))
    return network.both_ways() if instance(view, _VIEWS, *_UNDIRECTED_VIEWS) else network


def _pairs(edges: Iterable[Any], names: Mapping[Any, str], reading: Reading) -> list[Pair]:
    pairs = []
    for a, b, *rest in edges:
        attributes = rest[-1] if rest and isinstance(rest[-1], Mapping) else {}
        pairs += attributed_pairs(names[a], names[b], attributes, reading)
    return pairs


def attributed_pairs(a: str, b: str, attributes: Mapping[Any, Any], reading: Reading) -> list[Pair]:
    weight = attributes.get("weight", attributes.get("Weight"))
    if weight is None:
        return [(a, b)]
    return weighted_pairs(a, b, str(int(weight) if isinstance(weight, bool) else weight), reading)
