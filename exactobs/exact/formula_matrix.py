"""Matrices over the field of formulas. Within a case, each test may ask for a split."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations
from math import comb, prod
from typing import Any, cast

from .deadline import check_time
from .matrix import Field, Matrix, vstack
from .numbers import Scalar, number_text, to_number
from .symbols.case import Unsettled
from .symbols.conditions import Comparison, compare
from .symbols.elimination import (
    Elimination,
    Table,
    anywhere,
    cleared,
    determinant,
    from_the_left,
    leftmost,
    simplest,
)
from .symbols.equations import weight
from .symbols.factors import product
from .symbols.formula import CASE, Formula, Number, is_written, quotient, tidy, together
from .symbols.printing import content, ordered_terms
from .symbols.signs import NONZERO

_ZERO = Fraction(0)

_MOST_SQUARES = 20

_FEWEST_ROWS = 6
"""So many rows of a Krylov matrix cost less to form than it does to test fewer."""


def matrix_of(rows: Iterable[Iterable[Any]], ncols: int) -> Matrix:
    """With the entries simplified by the case. It is a rational matrix if they then all are."""
    check_time()
    table = [[simplest(to_number(x)) for x in row] for row in rows]
    if any(isinstance(x, Formula) for row in table for x in row):
        return FormulaMatrix(table, ncols)
    return Matrix.of(table, ncols)


def has_several_equations() -> bool:
    """In the present case. The laws of constants do not count."""
    return (case := CASE.get()) is not None and weight(case) > 1


def any_nonzero(entries: Iterable[Number]) -> bool:
    """An entry that is known not to be zero spares the question about the others."""
    case, formulas = CASE.get(), []
    for x in entries:
        if isinstance(x, Formula):
            formulas.append(x)
        elif x:
            return True
    if case is not None and any(case.shows(x, NONZERO) for x in formulas):
        return True
    return any(sorted(formulas, key=lambda x: (x.degree, x.size)))


def _sparse(M: Matrix) -> list[dict[int, Number]]:
    return [{j: x for j, x in enumerate(row) if is_written(x)} for row in M.entries()]


def _times(x: Number, y: Number) -> Number:
    """Most entries of the matrices at hand are 0 or 1."""
    if not isinstance(x, Formula) and x == 1:
        return y
    return x if not isinstance(y, Formula) and y == 1 else x * y


def _sum(terms: Iterator[Number]) -> Number:
    return sum(terms, next(terms, _ZERO))


def _product(M: Matrix, N: Matrix) -> Matrix:
    if M.ncols != N.nrows:
        raise ValueError("the shapes do not fit")
    columns = _sparse(N.T)
    rows = (
        [_sum(_times(x, column[k]) for k, x in row.items() if k in column) for column in columns]
        for row in _sparse(M)
    )
    return matrix_of(rows, N.ncols)


class FormulaMatrix(Matrix):
    """Some entry is a formula. It mixes with rational matrices, and has no `raw`."""

    __slots__ = ("_entries", "_ncols")
    field = Field.FORMULAS

    def __init__(self, table: Table, ncols: int) -> None:
        self._entries, self._ncols = table, ncols
        self._text = self._hash = None

    @property
    def nrows(self) -> int:
        return len(self._entries)

    @property
    def ncols(self) -> int:
        return self._ncols

    @property
    def table(self) -> list[list[Any]]:
        return self._entries

    def entries(self) -> Table:
        return [list(row) for row in self._entries]

    def text(self) -> list[list[str]]:
        if self._text is None:
            self._text = [list(map(number_text, row)) for row in self._entries]
        return self._text

    @property
    def variables(self) -> frozenset[str]:
        formulas = (x for row in self._entries for x in row if isinstance(x, Formula))
        return frozenset().union(*(x.variables for x in formulas))

    def fractions(self) -> list[list[Fraction]]:
        raise TypeError("the matrix is not rational")

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self._entries)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.shape == other.shape and (self - other).is_zero()

    def __add__(self, other: Matrix) -> Matrix:
        pairs = zip(self._entries, other.entries(), strict=True)
        rows = ([x + y for x, y in zip(*pair, strict=True)] for pair in pairs)
        return matrix_of(rows, self.ncols)

    __radd__ = __add__

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __rsub__(self, other: Matrix) -> Matrix:
        return -self + other

    def __neg__(self) -> Matrix:
        return FormulaMatrix([[-x for x in row] for row in self._entries], self.ncols)

    def __matmul__(self, other: Matrix) -> Matrix:
        return _product(self, other)

    def __rmatmul__(self, other: Matrix) -> Matrix:
        return _product(other, self)

    def __pow__(self, exponent: int) -> Matrix:
        power = Matrix.eye(self.nrows)
        for _ in range(exponent):
            power = power @ self
        return power

    def __mul__(self, factor: Scalar | Any) -> Matrix:
        c = to_number(factor)
        return matrix_of(([x * c for x in row] for row in self._entries), self.ncols)

    @property
    def T(self) -> Matrix:
        return FormulaMatrix([list(column) for column in zip(*self._entries)], self.nrows)

    def is_zero(self) -> bool:
        return not any_nonzero(x for row in self._entries for x in row)

    def nonzero_rows(self) -> list[int]:
        return [i for i, row in enumerate(self._entries) if any_nonzero(row)]

    def first_nonzero_row(self) -> int | None:
        if self.is_zero():
            return None
        case = CASE.get()
        for i, row in enumerate(self._entries):
            if any(case.shows(x, NONZERO) if case else x for x in row):
                return i
        raise AssertionError("a matrix that is not zero has an entry that is shown not to be")

    def pattern(self) -> list[list[int]]:
        return [list(row) for row in _sparse(self)]

    def echelon(self) -> tuple[Matrix, list[int]]:
        rows, pivots = leftmost(self._entries).reduced()
        return matrix_of(rows, self.ncols), pivots

    def reduced(self, first: int | None = None) -> tuple[Matrix, list[int]]:
        split = self.ncols if first is None else first
        found = anywhere(self._entries, [range(split), range(split, self.ncols)])
        rows, pivots = found.reduced()
        return matrix_of(rows, self.ncols), pivots

    def independent_rows(self) -> list[int]:
        return sorted(leftmost(self.T.entries()).pivots)

    def rank(self) -> int:
        return len(anywhere(self._entries, [range(self.ncols)]).pivots)

    def inverse(self) -> Matrix:
        if (inverse := Matrix.eye(self.nrows).in_terms_of(self)) is None:
            raise ZeroDivisionError("the matrix is singular")
        return inverse

    def determinant(self) -> Number:
        return determinant(self._entries)

    def trace(self) -> Number:
        return simplest(sum(row[i] for i, row in enumerate(self._entries)))

    def norm(self) -> Fraction:
        raise TypeError("the matrix is not rational")

    def primitive(self) -> Matrix:
        """Without denominators, and without the common factors that are known not to be zero."""
        (flat,), _ = cleared([[x for row in self._entries for x in row]])
        written = [p for p in flat if not p.is_zero()]
        common, scale = written[0], content(written[0])
        for p in written:
            common, scale = common.gcd(p), scale.gcd(content(p))
        case = CASE.get()
        known = [
            f.raw**exponent
            for f, exponent in product(quotient(common)).powers.items()
            if case is not None and case.shows(f.formula, NONZERO)
        ]
        divisor = prod(together(common * 0 + scale, *known))
        divisor, *flat = together(divisor, *flat)
        if ordered_terms(next(p for p in flat if not p.is_zero()) / divisor)[0][1] < 0:
            divisor = -divisor
        scaled = iter(tidy(quotient(p / divisor)) for p in flat)
        return matrix_of(([next(scaled) for _ in row] for row in self._entries), self.ncols)


def settle_gram(V: Matrix) -> None:
    """Have the case learn that det(V V') is not zero, for independent rows V.

    It is the sum of the squares of V's minors (Cauchy-Binet), which its terms seldom show.
    """
    case = CASE.get()
    if case is None or comb(V.ncols, V.nrows) > _MOST_SQUARES:
        return
    minors = [V.columns(c).determinant() for c in combinations(range(V.ncols), V.nrows)]
    gram = _sum(x * x for x in minors)
    test = compare(gram, NONZERO)
    is_open = isinstance(test, Comparison) and case.shows(gram, NONZERO) is None
    if is_open and any(case.shows(x, NONZERO) for x in minors):
        raise Unsettled(cast(Comparison, test), [[x, x] for x in minors])


def leftmost_basis(M: Matrix) -> tuple[list[int], list[int]]:
    """The first rows that are a basis, and the columns of a minor of them that is not zero."""
    pivots = {} if 0 in M.shape else leftmost(M.T.entries()).pivots
    return sorted(pivots), sorted(pivots.values())


def krylov_basis(M: Matrix, A: Matrix) -> tuple[Matrix, list[tuple[int, int]], list[int]]:
    """The first rows M_i A^k that are a basis of <M|A>, their (i, k), and the columns of a minor.

    Only that last minor is tested, however many powers it takes to reach it.
    """
    rows = frontier = M

    def suffices(found: Elimination) -> bool:
        """The rows have full rank, or their last power adds nothing."""
        return len(found.pivots) == A.nrows or all(j < rows.nrows - M.nrows for j in found.pivots)

    while True:
        if rows.nrows >= min(A.nrows, _FEWEST_ROWS):
            trial = from_the_left(columns := rows.T.entries())
            if suffices(trial) and suffices(found := leftmost(columns, trial)):
                kept = sorted(found.pivots)
                labels = [(j % M.nrows, j // M.nrows) for j in kept]
                return rows.rows(kept), labels, sorted(found.pivots.values())
        frontier = frontier @ A
        rows = vstack([rows, frontier])
