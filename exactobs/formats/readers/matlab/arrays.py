"""MATLAB's matrices, and how brackets join them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain

from ....errors import InputError
from ....exact import Formula, Matrix, Number
from ....exact.numbers import to_flint, to_fraction
from ....exact.sparse import from_cells
from ....messages import counted
from ...entries.numerals import scalar_text
from ...limits import (
    bits,
    check_bits,
    check_matrix_bits,
    check_size,
)
from .rows import WIDE, SparseRow, cells_of, row_of


@dataclass(frozen=True)
class Array:
    """Rows are never changed, so arrays share them freely."""

    rows: Sequence[Sequence[Number]]
    ncols: int

    @staticmethod
    def scalar(x: Number) -> Array:
        return Array([[x]], 1)

    @staticmethod
    def filled(nrows: int, ncols: int, x: Number = 0) -> Array:
        check_size(nrows, ncols)
        is_zero = type(x) is int and not x
        return Array([row_of({}, ncols) if is_zero else [x] * ncols] * nrows, ncols)

    @staticmethod
    def of_cells(cells: Sequence[dict[int, Number]], ncols: int) -> Array:
        return Array([row_of(row, ncols) for row in cells], ncols)

    @staticmethod
    def by_columns(values: Sequence[Number], nrows: int, ncols: int) -> Array:
        return Array([values[i::nrows] for i in range(nrows)], ncols)

    @staticmethod
    def of(M: Matrix) -> Array:
        if M.is_sparse:
            cells = [{j: whole(to_fraction(x)) for j, x in row.items()} for row in M.cells()]
            return Array.of_cells(cells, M.ncols)
        rows = [[whole(x) for x in row] for row in M.entries()]
        return Array(rows, M.ncols)

    @property
    def nrows(self) -> int:
        return len(self.rows)

    @property
    def shape(self) -> tuple[int, int]:
        return self.nrows, self.ncols

    @property
    def size(self) -> int:
        return self.nrows * self.ncols

    @cached_property
    def stored(self) -> int:
        """The entries that take room and time."""
        if self.ncols <= WIDE:
            return self.size
        return sum(len(row.cells if isinstance(row, SparseRow) else row) for row in self.rows)

    @property
    def is_sparse(self) -> bool:
        return 2 * self.stored < self.size

    def cells(self) -> list[dict[int, Number]]:
        return list(map(cells_of, self.rows))

    @property
    def dimensions(self) -> str:
        return f"{self.nrows} x {self.ncols}"

    @property
    def T(self) -> Array:
        if self.is_sparse:
            columns: list[dict[int, Number]] = [{} for _ in range(self.ncols)]
            for i, row in enumerate(self.cells()):
                for j, x in row.items():
                    columns[j][i] = x
            return Array.of_cells(columns, self.nrows)
        return Array(list(zip(*self.rows)) if self.rows else [()] * self.ncols, self.nrows)

    def flat(self) -> list[Number]:
        """The entries column by column, as MATLAB counts them."""
        return list(chain.from_iterable(zip(*self.rows)))

    def distinct(self) -> dict[int, Number]:
        """The entries by identity, which is much faster than hashing fractions."""
        found: dict[int, Number] = {}
        for row in {id(row): row for row in self.rows}.values():
            values = row
            if isinstance(row, SparseRow):
                values = [*row.cells.values(), *[0] * (len(row.cells) < len(row))]
            found.update(zip(map(id, values), values))
        return found

    @cached_property
    def height(self) -> int:
        return max(map(bits, self.distinct().values()), default=0)

    @cached_property
    def has_formulas(self) -> bool:
        return any(isinstance(x, Formula) for x in self.distinct().values())

    def rationals(self) -> list[int | Fraction]:
        """The distinct entries that are not formulas."""
        return [x for x in self.distinct().values() if not isinstance(x, Formula)]

    def common_height(self) -> int:
        """The bits of the largest entry when all are put over one denominator."""
        denominator = 1
        for q in {x.denominator for x in self.rationals()}:
            check_bits((denominator := math.lcm(denominator, q)).bit_length())
        return self.height + denominator.bit_length()

    def number(self, what: str) -> Number:
        if self.size != 1:
            raise InputError(f"{what} must be one number, but is {self.dimensions}")
        return self.rows[0][0]

    def integers(self, what: str) -> list[int]:
        values = [x for x in self.flat() if not isinstance(x, Formula) and x.denominator == 1]
        if len(values) < self.size:
            raise InputError(f"{what} must be a whole number")
        return [x.numerator for x in values]

    def matrix(self) -> Matrix:
        if self.is_sparse and not self.has_formulas:
            rows = self.cells()
            check_matrix_bits(sum(bits(x) for row in rows for x in row.values()))
            exact = [{j: to_flint(x) for j, x in row.items() if x} for row in rows]
            return from_cells(exact, self.ncols)
        if self.height * self.size > 10**8:
            check_matrix_bits(sum(map(bits, chain.from_iterable(self.rows))))
        texts = {
            key: x if isinstance(x, Formula) else scalar_text(x)
            for key, x in self.distinct().items()
        }
        return Matrix.of([[texts[id(x)] for x in row] for row in self.rows], self.ncols)


def whole(x: Number) -> Number:
    """Integers as `int`, whose arithmetic is many times faster."""
    return x if isinstance(x, Formula) or x.denominator != 1 else x.numerator


def beside(parts: Sequence[Array]) -> Array:
    parts = _without_empties(parts, [part.nrows for part in parts])
    if len(parts) < 2:
        return parts[0] if parts else Array([], 0)
    for part in parts:
        if part.nrows != parts[0].nrows:
            raise InputError(
                f"cannot put a {part.dimensions} block beside a {parts[0].dimensions} one"
            )
    ncols = sum(part.ncols for part in parts)
    check_size(parts[0].nrows, ncols)
    if any(part.is_sparse for part in parts):
        cells: list[dict[int, Number]] = [{} for _ in parts[0].rows]
        for part, left in zip(parts, accumulate((part.ncols for part in parts), initial=0)):
            for row, own in zip(cells, part.cells()):
                row.update((left + j, x) for j, x in own.items())
        return Array.of_cells(cells, ncols)
    return Array([list(chain.from_iterable(row)) for row in zip(*(p.rows for p in parts))], ncols)


def stacked(parts: Sequence[Array]) -> Array:
    kept = _without_empties(parts, [part.ncols for part in parts])
    for i, part in enumerate(kept, 1):
        if part.ncols != kept[0].ncols:
            raise InputError(
                f"row {i} has {counted(part.ncols, 'entry')}, but row 1 has {kept[0].ncols}"
            )
    ncols = kept[0].ncols if kept else 0
    check_size(sum(part.nrows for part in kept), ncols)
    return Array([row for part in kept for row in part.rows], ncols)


def _without_empties(parts: Sequence[Array], sizes: list[int]) -> Sequence[Array]:
    return parts if len(set(sizes)) < 2 else [part for part in parts if part.size]
