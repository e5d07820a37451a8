"""Matrices that keep only their non-zero entries. A dense certificate of few states needs none."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import Any

from .base import fields, indices, integer, items, need, spend
from .matrix import FIELD, LARGE, Mat, Number, common_denominator
from .values import ratio

Row = dict[int, int]
"""The numerators that are not zero, by column."""


class Sparse(Mat):
    """What has no version here works on the dense `rows`, which are paid for when first used."""

    is_sparse = True

    def __init__(self, cells: list[Row], n: int, den: int = 1) -> None:
        common = den
        for row in cells:
            spend()
            common = gcd(common, *row.values())
        self.cells = [{j: x // common for j, x in row.items() if x} for row in cells]
        self.m, self.n, self.den = len(cells), n, den // common
        self.ranks_tried: dict[Any, bool] = {}

    @cached_property
    def rows(self) -> list[list[int]]:  # type: ignore[override]
        spend(64 * self.m * self.n)
        rows = [[0] * self.n for _ in self.cells]
        for row, cells in zip(rows, self.cells):
            for j, x in cells.items():
                row[j] = x
        return rows

    __hash__ = Mat.__hash__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mat):
            return NotImplemented
        return (self.n, self.den, self.cells) == (other.n, other.den, cells_of(other))

    def __bool__(self) -> bool:
        return any(self.cells)

    @cached_property
    def T(self) -> Mat:
        spend(512 * self.n)
        columns: list[Row] = [{} for _ in range(self.n)]
        for i, row in enumerate(self.cells):
            for j, x in row.items():
                columns[j][i] = x
        return Sparse(columns, self.m, self.den)

    @cached_property
    def entries(self) -> list[tuple[int, int, Number]]:
        rows = enumerate(self.cells)
        return [(i, j, Fraction(x, self.den)) for i, row in rows for j, x in row.items()]

    @cached_property
    def is_identity(self) -> bool:
        units = (row == {i: self.den} for i, row in enumerate(self.cells))
        return self.m == self.n and all(units)

    def take(self, rows: Iterable[int] | None = None, columns: Sequence[int] | None = None) -> Mat:
        chosen = self.cells if rows is None else [self.cells[i] for i in rows]
        if columns is None:
            return Sparse(chosen, self.n, self.den)
        place = dict(zip(columns, range(len(columns))))
        if len(place) < len(columns):
            return Sparse(chosen, self.n, self.den).T.take(columns).T
        kept = [{place[j]: x for j, x in row.items() if j in place} for row in chosen]
        return Sparse(kept, len(columns), self.den)

    def times(self, c: Number) -> Mat:
        rows = [combination([(c.numerator, row)]) for row in self.cells]
        return Sparse(rows, self.n, self.den * c.denominator)

    def __matmul__(self, other: Mat) -> Mat:
        return product(self, other)

    def __rmatmul__(self, other: Mat) -> Mat:
        return product(other, self)


def cells_of(M: Mat) -> list[Row]:
    if isinstance(M, Sparse):
        return M.cells
    return [{j: x for j, x in enumerate(row) if x} for row in M.rows]


def combination(terms: Iterable[tuple[int, Row]]) -> Row:
    """The sum of these multiples of rows. It may hold zeros."""
    total: Row = {}
    for c, row in terms:
        spend(len(row) * c.bit_length())
        for j, x in row.items():
            total[j] = total.get(j, 0) + c * x
    return total


def product(M: Mat, N: Mat) -> Mat:
    """The dense product is quicker with a large dense factor, and refuses shapes that differ."""
    if M.n != N.m or any(X.m * X.n > LARGE for X in (M, N) if not X.is_sparse):
        return Mat.__matmul__(M, N)
    right = cells_of(N)
    rows = [combination((x, right[j]) for j, x in row.items()) for row in cells_of(M)]
    return Sparse(rows, N.n, M.den * N.den)


def stacked(blocks: Sequence[Mat], n: int) -> Mat:
    den = common_denominator((block.den for block in blocks), 1)
    rows = [combination([(den // M.den, row)]) for M in blocks for row in cells_of(M)]
    return Sparse(rows, n, den)


def from_entries(m: int, n: int, entries: Sequence[tuple[int, int, Number]]) -> Mat:
    spend(512 * m)
    rows: list[Row] = [{} for _ in range(m)]
    den = common_denominator((x.denominator for _, _, x in entries), len(entries))
    for i, j, x in entries:
        rows[i][j] = x.numerator * (den // x.denominator)
    return Sparse(rows, n, den)


def read_sparse(data: Any, m: int | None, n: int | None) -> Mat:
    """Every row is listed, with its entries as [column, number]: so height costs bytes."""
    columns, rows = fields(data, "columns rows")
    need(FIELD.get() is None, "a case takes no sparse matrix")
    width, entries = integer(columns, 0, 2**15), []
    need(m in (None, len(items(rows))) and n in (None, width), "a sparse matrix has another shape")
    for i, row in enumerate(rows):
        pairs = [items(pair) for pair in items(row)]
        indices([j for j, _ in pairs], width)
        entries += [(i, j, Fraction(*ratio(text))) for j, text in pairs]
    return from_entries(len(rows), width, entries)
