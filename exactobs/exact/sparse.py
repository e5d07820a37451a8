"""A large rational matrix that is mostly zero, kept as its non-zero entries."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from .matrix import LARGE, Matrix
from .numbers import Scalar, to_flint, to_fraction
from .symbols.formula import Number

Row = dict[int, Any]
"""The non-zero entries of a row by their columns, as FLINT's rationals."""

SPARSITY = 20
"""At most one entry in so many of a sparse matrix is not zero."""

_SMALL = 100**2
"""A part of a sparse matrix is dense up to so many entries."""

_ZEROS = frozenset({0, "0", "0/1"})


class SparseMatrix(Matrix):
    """Made by `from_cells`. An operation without a sparse version works on the dense `raw`."""

    is_sparse = True
    __slots__ = ("_cells", "_ncols", "_raw")

    def __init__(self, cells: list[Row], ncols: int) -> None:
        self._cells, self._ncols, self._raw = cells, ncols, None
        self._table = self._text = self._hash = None

    @property
    def raw(self) -> Any:
        if self._raw is None:
            self._raw = _dense(self._cells, self._ncols)
        return self._raw

    @property
    def nrows(self) -> int:
        return len(self._cells)

    @property
    def ncols(self) -> int:
        return self._ncols

    def cells(self) -> list[Row]:
        return self._cells

    def _filled(self, zero: Any, convert: Any) -> list[list[Any]]:
        rows = [[zero] * self._ncols for _ in self._cells]
        for row, cells in zip(rows, self._cells):
            for j, x in cells.items():
                row[j] = convert(x)
        return rows

    @property
    def table(self) -> list[list[Any]]:
        if self._table is None:
            self._table = self._filled(fmpq(0), fmpq)
        return self._table

    def text(self) -> list[list[str]]:
        if self._text is None:
            self._text = self._filled("0", str)
        return self._text

    def data(self) -> Any:
        rows = [[[j, str(row[j])] for j in sorted(row)] for row in self._cells]
        return {"columns": self._ncols, "rows": rows}

    def entries(self) -> list[list[Number]]:
        return self._filled(Fraction(0), to_fraction)

    def fractions(self) -> list[list[Fraction]]:
        return self._filled(Fraction(0), to_fraction)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_data, (self.data(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or not other.is_rational:
            return NotImplemented if isinstance(other, Matrix) else False
        return self.shape == other.shape and self._cells == other.cells()

    __hash__ = Matrix.__hash__

    def __add__(self, other: Matrix) -> Matrix:
        if not other.is_rational:
            return other + self
        if not other.is_sparse or self.shape != other.shape:
            return super().__add__(other)
        pairs = zip(self._cells, other.cells())
        return from_cells([combination(((1, a), (1, b))) for a, b in pairs], self._ncols)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, factor: Scalar | fmpq) -> Matrix:
        try:
            c = to_flint(factor)
        except (TypeError, ValueError):
            return super().__mul__(factor)
        return from_cells([combination([(c, row)]) for row in self._cells], self._ncols)

    def __matmul__(self, other: Matrix) -> Matrix:
        return _product(self, other)

    def __rmatmul__(self, other: Matrix) -> Matrix:
        return _product(other, self)

    @property
    def T(self) -> Matrix:
        columns: list[Row] = [{} for _ in range(self._ncols)]
        for i, row in enumerate(self._cells):
            for j, x in row.items():
                columns[j][i] = x
        return SparseMatrix(columns, self.nrows)

    def is_zero(self) -> bool:
        return not any(self._cells)

    def rows(self, chosen: Iterable[int]) -> Matrix:
        return from_cells([self._cells[i] for i in chosen], self._ncols)

    def columns(self, chosen: Iterable[int]) -> Matrix:
        return self.block(range(self.nrows), chosen)

    def block(self, rows: Iterable[int], columns: Iterable[int]) -> Matrix:
        js = list(columns)
        place = {j: k for k, j in enumerate(js)}
        if len(place) < len(js):
            return super().block(rows, js)
        kept = [{place[j]: x for j, x in self._cells[i].items() if j in place} for i in rows]
        return from_cells(kept, len(js))

    def nonzero_rows(self) -> list[int]:
        return [i for i, row in enumerate(self._cells) if row]

    def first_nonzero_row(self) -> int | None:
        return next(iter(self.nonzero_rows()), None)

    def nonzero_columns(self) -> list[list[int]]:
        return [sorted(row) for row in self._cells]

    def independent_rows(self) -> list[int]:
        from .sparse_spaces import independent_rows

        found = independent_rows(self)
        return super().independent_rows() if found is None else found

    def trace(self) -> Number:
        return to_fraction(sum((row.get(i, 0) for i, row in enumerate(self._cells)), fmpq(0)))


def from_cells(cells: list[Row], ncols: int) -> Matrix:
    """Sparse if it is not small and is mostly zero. The rows are shared: do not change them."""
    size = len(cells) * ncols
    if size > _SMALL and SPARSITY * sum(map(len, cells)) <= size:
        return SparseMatrix(cells, ncols)
    return Matrix(_dense(cells, ncols))


def from_data(data: Any) -> Matrix:
    """From the sparse form of a certificate that the checker has accepted."""
    rows = [{j: x for j, text in row if (x := to_flint(text))} for row in data["rows"]]
    return from_cells(rows, data["columns"])


def from_rows(rows: Sequence[Sequence[Any]], ncols: int) -> Matrix | None:
    """None unless the entries are rational and mostly zero."""
    room, cells = len(rows) * ncols // SPARSITY, []
    for row in rows:
        try:
            places = [j for j, x in enumerate(row) if x not in _ZEROS]
            if (room := room - len(places)) < 0:
                return None
            cells.append({j: x for j in places if (x := to_flint(row[j]))})
        except (TypeError, ValueError):
            return None
    return SparseMatrix(cells, ncols)


def combination(terms: Iterable[tuple[Any, Row]]) -> Row:
    """The sum of these multiples of rows."""
    total: Row = {}
    for c, row in terms:
        for j, x in row.items():
            total[j] = total.get(j, 0) + c * x
    return {j: x for j, x in total.items() if x}


def _dense(cells: list[Row], ncols: int) -> Any:
    raw = fmpq_mat(len(cells), ncols)
    for i, row in enumerate(cells):
        for j, x in row.items():
            raw[i, j] = x
    return raw


def _product(M: Matrix, N: Matrix) -> Matrix:
    """With a large dense factor FLINT is quicker."""
    if not (M.is_rational and N.is_rational):
        return Matrix(M.raw) @ N if M.is_rational else M @ Matrix(N.raw)
    if M.ncols != N.nrows or any(X.nrows * X.ncols > LARGE and not X.is_sparse for X in (M, N)):
        return Matrix(M.raw * N.raw)
    right = N.cells()
    rows = [combination((x, right[j]) for j, x in row.items()) for row in M.cells()]
    return from_cells(rows, N.ncols)
