"""The order in which a drawing puts the nodes round a circle."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence


def along_edges(names: Sequence[str], edges: Sequence[tuple[str, str]]) -> list[str]:
    """Depth first, so that a ring goes round the circle whatever the order of its nodes."""
    children = defaultdict(list)
    for j, i in edges:
        children[j].append(i)
    placed: dict[str, None] = {}
    pending = list(reversed(names))
    while pending:
        if (name := pending.pop()) not in placed:
            placed[name] = None
            pending += reversed(children[name])
    return list(placed)
