"""The cases of a checked search tree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple


class Case(NamedTuple):
    """The sets that have all of `included` and none of `avoided`, and why they are no better."""

    included: frozenset[int]
    avoided: frozenset[int]
    leaf: list[Any]


def cases(
    tree: Sequence[Any], cores: Sequence[Iterable[int]], excluded: Iterable[int] = ()
) -> list[Case]:
    """The leaves of a tree in preorder, where an integer splits on the first member of a core."""
    found, pending = [], [(frozenset[int](), frozenset(excluded))]
    for entry in tree:
        included, avoided = pending.pop()
        if isinstance(entry, list):
            found.append(Case(included, avoided, entry))
            continue
        choices = sorted(set(cores[entry]) - avoided)
        for k in reversed(range(len(choices))):
            pending.append((included | {choices[k]}, avoided.union(choices[:k])))
    return found


def branchings(tree: Sequence[Any]) -> list[int]:
    """The cores on which the tree splits."""
    return list(dict.fromkeys(entry for entry in tree if isinstance(entry, int)))
