"""Matrices of formulas within a case. A test that the case does not settle is a rejection."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from operator import matmul
from typing import Any, cast

from ..base import need, spend
from ..matrix import Mat, Number, from_rows
from ..values import Open
from .case import Case
from .ring import ONE, Poly, Ratio, common_bottom, total
from .signs import NIL, NONPOSITIVE, NONZERO, Signs

Rows = list[list[Poly]]
Place = tuple[int, int]


class Formulas:
    """The field of a case."""

    def __init__(self, case: Case) -> None:
        self.case, self.number = case, case.number

    def matrix(self, rows: list[list[Number]], n: int) -> Mat:
        return FormulaMat(self, rows, n)

    def some(self, entries: Iterable[Number], wanted: Signs) -> bool:
        """Whether some entry has one of these signs."""
        unsettled = []
        for x in map(Ratio.of, entries if 0 in wanted else filter(is_written, entries)):
            if answer := self.case.has(x, wanted):
                return True
            if answer is None:
                unsettled.append(x)
        return any(self.case.decides(x, wanted) for x in unsettled)

    def determinant(self, K: Mat) -> Number:
        rows, value, previous = cleared(K), Ratio(ONE), ONE
        for row in K.numbers():
            value *= Ratio(ONE, *common_bottom([*map(Ratio.of, row)]))
        while rows:
            if not (usable := [i for i, row in enumerate(rows) if row[0]]):
                return 0
            i = min(usable, key=lambda i: len(rows[i][0].terms))
            value *= (-1) ** i
            rows, previous = eliminated(rows, i, 0, previous), rows[i][0]
        return (value * Ratio(previous)).plain()

    def has_rank(self, rank: int, M: Mat, A: Mat | None) -> bool:
        """Whether a minor of M, or of M, M A, M A^2, ..., is shown not to be zero."""
        unsettled = list[Poly]()
        for thorough in (False, True):
            unsettled.clear()
            for minor in self.minors(rank, M, A, thorough):
                if self.case.has(Ratio(minor), NONZERO):
                    return True
                unsettled.append(minor)
        if unsettled:
            raise Open(self.case.names.text(unsettled[0]))
        return False

    def minors(self, size: int, M: Mat, A: Mat | None, thorough: bool) -> Iterator[Poly]:
        """Promising ones. On the way a pivot need not be non-zero in the case."""
        rows: Rows = []
        for block in [M] if A is None else accumulate([M] + [A] * (size - 1), matmul):
            rows += cleared(block)
            for way in (self.first_pivot, self.pivot) if len(rows) >= size else ():
                left, minor = rows, ONE
                for _ in range(size):
                    if (place := way(left, thorough)) is None:
                        break
                    i, j = place
                    left, minor = eliminated(left, i, j, minor), left[i][j]
                else:
                    yield minor

    def first_pivot(self, rows: Rows, thorough: bool) -> Place | None:
        """In the first row that may not be zero, which leads to the minor of a textbook."""
        places = ((i, self.pivot([row], thorough)) for i, row in enumerate(rows))
        return next(((i, place[1]) for i, place in places if place), None)

    def pivot(self, rows: Rows, thorough: bool) -> Place | None:
        """The place of the shortest entry that is shown not to be zero, or else that may not be."""
        cells = ((len(p.terms), i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if p)
        doubtful = []
        for _, i, j in sorted(cells):
            signs = self.case.signs(Ratio(rows[i][j]))
            if signs <= NONZERO:
                return i, j
            if signs != NIL:
                doubtful.append((i, j))
        left = ((i, j) for i, j in doubtful if not (thorough and self.case.vanishes(rows[i][j])))
        return next(left, None)


def cleared(M: Mat) -> Rows:
    """Each row times its common denominator, which is not zero."""
    rows = []
    for numbers in M.numbers():
        row = [*map(Ratio.of, numbers)]
        scale, bottom = common_bottom(row)
        rows.append([x.top_over(scale, bottom) for x in row])
    return rows


def eliminated(rows: Rows, i: int, j: int, previous: Poly) -> Rows:
    """Bareiss's step. Each new entry is a minor of the first matrix, so the division is exact."""

    def entry(row: list[Poly], k: int) -> Poly:
        multiple = (rows[i][j] * row[k]).plus(row[j] * rows[i][k], -1)
        return cast(Poly, multiple.over(previous))

    others = rows[:i] + rows[i + 1 :]
    return [[entry(row, k) for k in range(len(row)) if k != j] for row in others]


def plain(x: Number) -> Number:
    return x.plain() if isinstance(x, Ratio) else x


def is_written(x: Number) -> bool:
    return isinstance(x, Ratio) or bool(x)


def is_alike(x: Number, y: Number) -> bool:
    """Whether the two are written in the same way."""
    if isinstance(x, Ratio) and isinstance(y, Ratio):
        return (x.top, x.scale, x.bottom) == (y.top, y.scale, y.bottom)
    return not (isinstance(x, Ratio) or isinstance(y, Ratio) or x != y)


def times(x: Number, y: Number) -> Number:
    return y * x if isinstance(y, Ratio) else x * y


def added(terms: list[Number]) -> Number:
    if len(terms) > 1 and any(isinstance(x, Ratio) for x in terms):
        return total([*map(Ratio.of, terms)]).plain()
    return plain(sum(terms[1:], terms[0])) if terms else 0


class FormulaMat(Mat):
    """It has no `rows` and no `den`, so a lemma for Q alone cannot be misled by it."""

    field: Formulas

    def __init__(self, field: Formulas, table: list[list[Number]], n: int) -> None:
        self.field, self.table, self.m, self.n = field, table, len(table), n

    @cached_property
    def key(self) -> tuple[Any, ...]:
        ratios = (Ratio.of(x) for row in self.table for x in row)
        return self.n, *((x.top, x.scale, frozenset(x.bottom.items())) for x in ratios)

    __hash__ = Mat.__hash__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mat):
            return NotImplemented
        if (self.m, self.n) != (other.m, other.n):
            return False
        pairs = zip(chain(*self.table), chain(*other.numbers()))
        return not self.field.some((plain(x - y) for x, y in pairs if not is_alike(x, y)), NONZERO)

    def __bool__(self) -> bool:
        return self.field.some((x for row in self.table for x in row), NONZERO)

    def nonzero_rows(self) -> list[int]:
        return [i for i, row in enumerate(self.table) if self.field.some(row, NONZERO)]

    def positive(self) -> bool:
        return not self.field.some((x for row in self.table for x in row), NONPOSITIVE)

    @cached_property
    def T(self) -> Mat:
        return from_rows([[row[j] for row in self.table] for j in range(self.n)], self.m)

    @cached_property
    def entries(self) -> list[tuple[int, int, Number]]:
        cells = ((i, j, x) for i, row in enumerate(self.table) for j, x in enumerate(row))
        return [(i, j, x) for i, j, x in cells if Ratio.of(x).top]

    def numbers(self) -> list[list[Number]]:
        return self.table

    def take(self, rows: Iterable[int] | None = None, columns: Sequence[int] | None = None) -> Mat:
        chosen = self.table if rows is None else [self.table[i] for i in rows]
        kept = range(self.n) if columns is None else columns
        return from_rows([[row[j] for j in kept] for row in chosen], len(kept))

    def times(self, c: Number) -> Mat:
        return from_rows([[plain(times(c, x)) for x in row] for row in self.table], self.n)

    def __add__(self, other: Mat) -> Mat:
        need((self.m, self.n) == (other.m, other.n), "matrices of different shapes are added")
        pairs = zip(self.table, other.numbers())
        return from_rows(
            [[added([*filter(is_written, xy)]) for xy in zip(*pair)] for pair in pairs], self.n
        )

    __radd__ = __add__

    def __matmul__(self, other: Mat) -> Mat:
        return product(self, other)

    def __rmatmul__(self, other: Mat) -> Mat:
        return product(other, self)

    def trace(self) -> Mat:
        diagonal = (row[i] for i, row in enumerate(self.table))
        return from_rows([[plain(sum(diagonal, Fraction(0)))]], 1)


def product(M: Mat, N: Mat) -> Mat:
    need(M.n == N.m, "matrices whose shapes do not fit are multiplied")
    right = [[(j, y) for j, y in enumerate(row) if is_written(y)] for row in N.numbers()]
    rows = []
    for row in M.numbers():
        terms: list[list[Number]] = [[] for _ in range(N.n)]
        for x, entries in zip(row, right):
            spend()
            for j, y in entries if is_written(x) else ():
                terms[j].append(times(x, y))
        rows.append([*map(added, terms)])
    return from_rows(rows, N.n)
