"""The network."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .nodes import node_name
from .reading import Reading


@dataclass(frozen=True)
class Network:
    nodes: list[str]
    edges: tuple[tuple[str, str], ...]
    complete: bool = False


def read_network(value: Any, names: list[str] | None, reading: Reading) -> Network:
    pairs = [(node_name(a), node_name(b)) for a, b in value]
    nodes = list(dict.fromkeys(x for pair in pairs for x in pair))
    return Network(nodes, tuple(dict.fromkeys(p for p in pairs if p[0] != p[1])))
