"""The rows of a large array that is mostly zero."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ....exact import Number

WIDE = 500
"""Longer rows of zeros and of bands are sparse."""


class SparseRow(Sequence[Number]):
    """It reads as the whole row, so only code that gains by `cells` needs to know of them."""

    def __init__(self, cells: dict[int, Number], length: int) -> None:
        self.cells, self.length = cells, length

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Number]:
        row: list[Number] = [0] * self.length
        for j, x in self.cells.items():
            row[j] = x
        return iter(row)

    def __getitem__(self, j: Any) -> Any:
        return list(self)[j] if isinstance(j, slice) else self.cells.get(range(self.length)[j], 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))


def cells_of(row: Sequence[Number]) -> dict[int, Number]:
    """By column, the entries that are not written as 0. This tests no formula."""
    if isinstance(row, SparseRow):
        return row.cells
    return {j: x for j, x in enumerate(row) if type(x) is not int or x}


def row_of(cells: dict[int, Number], length: int) -> Sequence[Number]:
    row = SparseRow(cells, length)
    return row if length > WIDE else list(row)
