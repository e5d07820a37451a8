"""The one form that every observer takes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..exact import Matrix


@dataclass(frozen=True)
class NodeObserver:
    """A node that runs z+ = sum F[j] z_j + sum G[j] y_j and estimates H z + sum J[j] y_j.

    Absent blocks are zero. `H` is always there, and its width is the node's order.
    `Z`, if given, suggests that z tracks Z x; no verdict relies on it.
    """

    F: Mapping[str, Matrix]
    G: Mapping[str, Matrix]
    H: Matrix
    J: Mapping[str, Matrix]
    Z: Matrix | None = None

    @property
    def order(self) -> int:
        return self.H.ncols


Observer = Mapping[str, NodeObserver]
"""One entry for each node of the problem, in the problem's order."""


def as_text(M: Matrix) -> list[list[str]]:
    return M.text()


def observer_data(observer: Observer, text: Callable[[Matrix], Any] = as_text) -> dict[str, Any]:
    """The `observer` block of a problem file. Blocks without entries are left out."""
    data: dict[str, Any] = {}
    for name, node in observer.items():
        entry: dict[str, Any] = {}
        for key, blocks in (("F", node.F), ("G", node.G), ("J", node.J)):
            if filled := {j: text(M) for j, M in blocks.items() if 0 not in M.shape}:
                entry[key] = filled
        if node.order:
            entry["H"] = text(node.H)
            if not node.H.nrows:  # an H without rows cannot tell the order
                entry.setdefault("F", {}).setdefault(name, text(node.H.T @ node.H))
            if node.Z is not None:
                entry["Z"] = text(node.Z)
        data[name] = entry
    return data
