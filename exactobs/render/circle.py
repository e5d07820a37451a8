"""The order in which a drawing puts the nodes round a circle."""

from __future__ import annotations

from collections.abc import Sequence


def along_edges(names: Sequence[str], edges: Sequence[tuple[str, str]]) -> list[str]:
    """Depth first, so that a ring goes round the circle whatever the order of its nodes."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_edges_from(edges)
    return list(nx.dfs_preorder_nodes(graph))
