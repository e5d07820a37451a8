"""The one form that every observer takes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..exact import Matrix


@dataclass(frozen=True)
class NodeObserver:
    """A node that runs z+ = sum F[j] z_j + sum G[j] y_j + U u.

    Its estimate is H z + sum J[j] y_j + V u.
    Absent blocks are zero. `H` is always there, and its width is the node's order.
    `Z`, if given, suggests that z tracks Z x; no verdict relies on it.
    """

    F: Mapping[str, Matrix]
    G: Mapping[str, Matrix]
    H: Matrix
    J: Mapping[str, Matrix]
    Z: Matrix | None = None
    U: Matrix | None = None
    V: Matrix | None = None

    @property
    def order(self) -> int:
        return self.H.ncols


Observer = Mapping[str, NodeObserver]
"""One entry for each node of the problem, in the problem's order."""


def total_order(observer: Observer | None) -> int:
    """The number of states at all the nodes together."""
    return sum(node.order for node in (observer or {}).values())


def uses_input(observer: Observer) -> bool:
    """With a U or V at any node it must converge for every u. Without, u is taken to be 0."""
    return any(node.U is not None or node.V is not None for node in observer.values())


def as_text(M: Matrix) -> Any:
    return M.data()


def observer_data(observer: Observer, text: Callable[[Matrix], Any] = as_text) -> dict[str, Any]:
    """The `observer` block of a problem file. An F, G or J without entries is left out."""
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
        entry |= {key: text(M) for key, M in (("U", node.U), ("V", node.V)) if M is not None}
        data[name] = entry
    return data
