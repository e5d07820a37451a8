"""Evidence about sets of rows of C: valid sets, cores, and the trees of a search.

A set is *valid* if it is not empty and meets (9) and (10). A *core* meets every valid set.
Rows are positions in the stacked C, counted from 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any

from ..exact import Space
from .codec import Form, Width
from .evidence import Closure, Escape, Stability, Vector


@dataclass(frozen=True)
class ValidRows:
    """`span` is the invariant row space of L and the rows. The pair on it is detectable."""

    rows: list[int]
    span: Space
    observed: Annotated[Closure, Width(lambda problem, known: known.span.dim)]
    stable: Stability


@dataclass(frozen=True)
class Deletion:
    """L and every remaining row annihilate v, while `rows` do not annihilate A v."""

    vector: Vector
    rows: list[int]


@dataclass(frozen=True)
class Core:
    """Every valid set has one of `rows`. After the deletions, the other rows fail (9) by `vector`,
    or fail (10) by `escape`, or none is left. Both reasons may be given."""

    rows: list[int]
    deletions: list[Deletion]
    vector: Vector | None = None
    escape: Escape | None = None


@dataclass(frozen=True, slots=True)
class CountLeaf:
    """The bound follows from the free rows included, and one more row for each of these cores."""

    cores: list[int]


@dataclass(frozen=True, slots=True)
class RankLeaf:
    """The bound follows from the dimension of <L, included rows|A>."""


@dataclass(frozen=True, slots=True)
class ContainsLeaf:
    """The nodes included contain those of the valid rows at this position of a list."""

    position: int


Leaf = CountLeaf | RankLeaf | ContainsLeaf


def _write_search_entry(entry: int | Leaf) -> Any:
    if isinstance(entry, int):
        return entry
    if isinstance(entry, CountLeaf):
        return ["count", *entry.cores]
    return ["rank"] if isinstance(entry, RankLeaf) else ["contains", entry.position]


def _read_search_entry(data: Any) -> int | Leaf:
    if isinstance(data, int):
        return data
    if data[0] == "count":
        return CountLeaf(data[1:])
    return RankLeaf() if data[0] == "rank" else ContainsLeaf(data[1])


SearchTree = Annotated[
    list[int | Leaf],
    Form(
        lambda tree: [_write_search_entry(entry) for entry in tree],
        lambda data, problem, width: [_read_search_entry(entry) for entry in data],
    ),
]
"""In preorder. An integer is the position of a core, on whose rows the tree branches."""

NodeTree = Annotated[
    list[int | ContainsLeaf],
    Form(
        lambda tree: [e if isinstance(e, int) else [e.position] for e in tree],
        lambda data, problem, width: [e if isinstance(e, int) else ContainsLeaf(*e) for e in data],
    ),
]
"""The same, where the tree branches on the nodes of each core."""


@dataclass(frozen=True)
class LowerBound:
    """No valid set has an order below `bound`. The rows `free` are independent modulo <L|A>,
    which is `base`. A ContainsLeaf points into `smaller`."""

    bound: int
    base: Closure
    free: list[int]
    smaller: list[ValidRows]
    tree: SearchTree


@dataclass(frozen=True)
class SearchEvidence:
    """The best set found, and a bound on all its rivals."""

    best: ValidRows
    cores: list[Core]
    search: LowerBound
