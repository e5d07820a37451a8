"""An immutable matrix that carries its field, and keeps its shape when it is empty."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from fractions import Fraction
from itertools import chain
from typing import Any

from flint import fmpq, fmpq_mat

from .numbers import Scalar, to_flint, to_fraction, to_number
from .symbols.formula import Number

LARGE = 500**2
"""A matrix with more entries is a SparseMatrix if few of them are not zero."""


class Field(Enum):
    RATIONALS = "Q"
    FORMULAS = "quotients of polynomials in symbols and constants"


def _of_formulas(rows: Iterable[Iterable[Any]], ncols: int) -> Matrix:
    from .formula_matrix import matrix_of

    return matrix_of(rows, ncols)


def _of_cells(cells: list[dict[int, Any]], ncols: int) -> Matrix:
    from .sparse import from_cells

    return from_cells(cells, ncols)


class Matrix:
    """This class serves Q, through FLINT; `raw` and `table` are FLINT's values.

    An entry that is a formula makes a FormulaMatrix, which offers the same methods but for
    `fractions` and `norm`. So code that keeps to the others serves symbols too.
    """

    field = Field.RATIONALS
    is_sparse = False
    __slots__ = ("_hash", "_table", "_text", "raw")

    def __init__(self, raw: Any) -> None:
        self.raw = raw
        self._table: list[list[Any]] | None = None
        self._text: list[list[str]] | None = None
        self._hash: int | None = None

    @staticmethod
    def of(rows: Sequence[Sequence[Scalar]], ncols: int | None = None) -> Matrix:
        """Build from rows of equal length; `ncols` is needed when there may be none."""
        width = len(rows[0]) if ncols is None else ncols
        if len(rows) * width > LARGE:
            from .sparse import from_rows

            if (sparse := from_rows(rows, width)) is not None:
                return sparse
        flat = list(chain.from_iterable(rows))
        try:
            known = {x: to_flint(x) for x in set(flat)}
        except (TypeError, ValueError):
            return _of_formulas(rows, width)
        M = Matrix(fmpq_mat(len(rows), width, [known[x] for x in flat]))
        if 2 * len(known) < len(flat):  # writing each distinct number once saves most of `text`
            written = {x: str(value) for x, value in known.items()}
            M._text = [list(map(written.__getitem__, row)) for row in rows]
        return M

    @staticmethod
    def from_table(rows: Sequence[Sequence[Any]], ncols: int) -> Matrix:
        """Build from integers, or from entries of the `table` of other matrices."""
        try:
            return Matrix(fmpq_mat(len(rows), ncols, list(chain.from_iterable(rows))))
        except TypeError:
            return _of_formulas(rows, ncols)

    @staticmethod
    def zeros(nrows: int, ncols: int) -> Matrix:
        if nrows * ncols > LARGE:
            return _of_cells([{}] * nrows, ncols)
        return Matrix(fmpq_mat(nrows, ncols))

    @staticmethod
    def units(positions: Iterable[int], n: int) -> Matrix:
        """The rows of the n x n identity at `positions`."""
        chosen = list(positions)
        if len(chosen) * n > LARGE:
            return _of_cells([{j: fmpq(1)} for j in chosen], n)
        raw = fmpq_mat(len(chosen), n)
        for i, j in enumerate(chosen):
            raw[i, j] = 1
        return Matrix(raw)

    @staticmethod
    def eye(n: int) -> Matrix:
        return Matrix.units(range(n), n)

    @property
    def is_rational(self) -> bool:
        return self.field is Field.RATIONALS

    @property
    def variables(self) -> frozenset[str]:
        """The names of the symbols and atoms in the entries."""
        return frozenset()

    @property
    def nrows(self) -> int:
        return int(self.raw.nrows())

    @property
    def ncols(self) -> int:
        return int(self.raw.ncols())

    @property
    def shape(self) -> tuple[int, int]:
        return self.nrows, self.ncols

    @property
    def table(self) -> list[list[Any]]:
        if self._table is None:
            flat, n = self.raw.entries(), self.ncols
            self._table = [flat[i * n : (i + 1) * n] for i in range(self.nrows)]
        return self._table

    def text(self) -> list[list[str]]:
        """Rows of strings such as "-3/4". The lists are shared: do not change them."""
        if self._text is None:
            top, bottom = self.raw.numer_denom()
            flat, n = list(map(int, top.entries())), self.ncols
            written = {x: str(fmpq(x, bottom)) for x in set(flat)}
            self._text = [
                [written[x] for x in flat[i * n : (i + 1) * n]] for i in range(self.nrows)
            ]
        return self._text

    def data(self) -> Any:
        """As a certificate holds it."""
        return self.text()

    def cells(self) -> list[dict[int, Any]]:
        """For each row, the non-zero entries of `table` by their columns."""
        return [{j: x for j, x in enumerate(row) if x} for row in self.table]

    def flat_text(self) -> list[str]:
        """The entries of a row or column vector."""
        return list(chain.from_iterable(self.text()))

    def entries(self) -> list[list[Number]]:
        return [list(map(to_fraction, row)) for row in self.table]

    def fractions(self) -> list[list[Fraction]]:
        return [list(map(to_fraction, row)) for row in self.table]

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix.of, (self.text(), self.ncols)

    def __repr__(self) -> str:
        return f"Matrix.of({self.text()}, {self.ncols})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.shape == other.shape and self.raw == other.raw

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((self.ncols, *map(tuple, self.text())))
        return self._hash

    def __add__(self, other: Matrix) -> Matrix:
        return Matrix(self.raw + other.raw)

    def __sub__(self, other: Matrix) -> Matrix:
        return Matrix(self.raw - other.raw)

    def __neg__(self) -> Matrix:
        return Matrix(-self.raw)

    def __matmul__(self, other: Matrix) -> Matrix:
        return Matrix(self.raw * other.raw)

    def __pow__(self, exponent: int) -> Matrix:
        return Matrix(self.raw**exponent)

    def __mul__(self, factor: Scalar | fmpq) -> Matrix:
        try:
            return Matrix(self.raw * to_flint(factor))
        except (TypeError, ValueError):
            c = to_number(factor)
            return _of_formulas(([x * c for x in row] for row in self.entries()), self.ncols)

    @property
    def T(self) -> Matrix:
        return Matrix(self.raw.transpose())

    def is_zero(self) -> bool:
        return bool(self.raw == fmpq_mat(*self.shape))

    def rows(self, chosen: Iterable[int]) -> Matrix:
        table = self.table
        return Matrix.from_table([table[i] for i in chosen], self.ncols)

    def columns(self, chosen: Iterable[int]) -> Matrix:
        js = list(chosen)
        return Matrix.from_table([[row[j] for j in js] for row in self.table], len(js))

    def block(self, rows: Iterable[int], columns: Iterable[int]) -> Matrix:
        table, js = self.table, list(columns)
        return Matrix.from_table([[table[i][j] for j in js] for i in rows], len(js))

    def nonzero_rows(self) -> list[int]:
        return [i for i, row in enumerate(self.table) if any(row)]

    def first_nonzero_row(self) -> int | None:
        """With formulas, the first that is shown not to be zero."""
        return next((i for i, row in enumerate(self.table) if any(row)), None)

    def pattern(self) -> list[list[int]]:
        """For each row, where an entry is not written as 0. This tests no formula."""
        return self.nonzero_columns()

    def nonzero_columns(self) -> list[list[int]]:
        """For each row, where its non-zero entries stand."""
        return [[j for j, x in enumerate(row) if x] for row in self.table]

    def echelon(self) -> tuple[Matrix, list[int]]:
        """The non-zero rows of the reduced echelon form, and their pivot columns."""
        if 0 in self.shape:
            return Matrix.zeros(0, self.ncols), []
        reduced, rank = self.raw.rref()
        return Matrix(reduced).rows(range(rank)), pivot_columns(reduced, rank)

    def reduced(self, first: int | None = None) -> tuple[Matrix, list[int]]:
        """Like `echelon`, but with formulas the pivots are where they raise the fewest questions.

        As many as possible are among the `first` columns.
        """
        return self.echelon()

    def independent_rows(self) -> list[int]:
        """The rows that are no combination of earlier ones."""
        return self.T.echelon()[1]

    def rank(self) -> int:
        return 0 if 0 in self.shape else int(self.raw.numer_denom()[0].rank())

    def inverse(self) -> Matrix:
        return Matrix(self.raw.inv()) if self.nrows else self

    def determinant(self) -> Number:
        return to_fraction(self.raw.det())

    def trace(self) -> Number:
        return to_fraction(sum((self.raw[i, i] for i in range(self.nrows)), fmpq(0)))

    def norm(self) -> Fraction:
        """The largest absolute row sum, which bounds every eigenvalue."""
        sums = (sum(map(abs, row), fmpq(0)) for row in self.table)
        return to_fraction(max(sums, default=fmpq(0)))

    def primitive(self) -> Matrix:
        """The multiple with coprime integer entries whose first non-zero entry is positive."""
        integers = self.raw.numer_denom()[0]
        entries = [x for x in integers.entries() if x]
        if not entries:
            return self
        divisor = abs(entries[0])
        for x in entries:
            divisor = divisor.gcd(x)
        return Matrix(fmpq_mat(integers) / (divisor if entries[0] > 0 else -divisor))

    def in_terms_of(self, other: Matrix) -> Matrix | None:
        """M with self = M other, or None. Over Q it uses the earliest rows of `other` that do."""
        k = other.nrows
        reduced, pivots = vstack([other, self]).T.reduced(k)
        if pivots and pivots[-1] >= k:
            return None
        return reduced.columns(range(k, reduced.ncols)).T @ Matrix.units(pivots, k)

    def over(self, other: Matrix) -> Matrix:
        """M with self = M other, where the caller knows that there is one."""
        M = self.in_terms_of(other)
        if M is None:
            raise ArithmeticError("the rows lie outside the space that should hold them")
        return M


def pivot_columns(reduced: Any, rank: int) -> list[int]:
    """The pivots of a FLINT matrix in echelon form, which `rref` does not return."""
    pivots, j = [], 0
    for i in range(rank):
        while reduced[i, j] == 0:
            j += 1
        pivots.append(j)
        j += 1
    return pivots


def vstack(blocks: Iterable[Matrix], ncols: int | None = None) -> Matrix:
    """One block under the other; `ncols` is needed when there may be none."""
    parts = list(blocks)
    width = parts[0].ncols if ncols is None else ncols
    if any(part.is_sparse for part in parts) and all(part.is_rational for part in parts):
        return _of_cells([row for part in parts for row in part.cells()], width)
    return Matrix.from_table([row for part in parts for row in part.table], width)


def hstack(blocks: Iterable[Matrix], nrows: int | None = None) -> Matrix:
    """One block beside the other; `nrows` is needed when there may be none."""
    return vstack((part.T for part in blocks), nrows).T
