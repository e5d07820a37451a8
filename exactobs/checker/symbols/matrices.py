"""Matrices of formulas within a case. A test that the case does not settle is a rejection."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, chain, combinations, islice
from operator import matmul
from typing import Any, cast

from ..base import need, spend
from ..matrix import Mat, Number, from_rows
from ..values import Open
from .case import Case, Test
from .ring import ONE, ZERO, Poly, Ratio, common_bottom, total
from .signs import NIL, NONPOSITIVE, NONZERO, Signs

Rows = list[list[Poly]]
Place = tuple[int, int]
MOST_MINORS = 24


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
        """Whether a minor of M, or of M, M A, M A^2, ..., is shown not to be zero.

        The searches go from quick to slow. The last passes over the entries that vanish after all.
        """
        for minors in (
            self.promising_minors(rank, M, A, self.case.has),
            self.first_minors(rank, M, A),
            self.promising_minors(rank, M, A, self.case.has_after_all),
        ):
            unsettled = []
            for minor in minors:
                if self.case.has(Ratio(minor), NONZERO):
                    return True
                unsettled.append(minor)
        if unsettled:
            raise Open(self.case.names.text(unsettled[0]))
        return False

    def promising_minors(self, size: int, M: Mat, A: Mat | None, test: Test) -> Iterator[Poly]:
        """As more and more rows come in."""
        rows: Rows = []
        for block in krylov_blocks(size, M, A):
            rows += cleared(block)
            for way in (self.first_pivot, self.pivot) if len(rows) >= size else ():
                if minor := self.minor(rows, size, partial(way, test=test)):
                    yield minor

    def first_minors(self, size: int, M: Mat, A: Mat | None) -> Iterator[Poly]:
        """A few, in the order of their rows and columns. A small matrix has no others."""
        rows = [row for block in krylov_blocks(size, M, A) for row in cleared(block)]
        every_row = combinations(rows, size) if size <= M.n else ()
        squares = (
            [[row[j] for j in columns] for row in chosen]
            for chosen in every_row
            for columns in combinations(range(M.n), size)
        )
        for square in islice(squares, MOST_MINORS):
            yield self.minor(square, size, partial(self.pivot, test=self.case.has))

    def minor(self, rows: Rows, size: int, pivot: Callable[[Rows], Place | None]) -> Poly:
        """On the way a pivot need not be non-zero in the case."""
        previous = ONE
        for _ in range(size):
            if (place := pivot(rows)) is None:
                return ZERO
            i, j = place
            rows, previous = eliminated(rows, i, j, previous), rows[i][j]
        return previous

    def first_pivot(self, rows: Rows, test: Test) -> Place | None:
        """In the first row that may not be zero, which leads to the minor of a textbook."""
        places = ((i, self.pivot([row], test)) for i, row in enumerate(rows))
        return next(((i, place[1]) for i, place in places if place), None)

    def pivot(self, rows: Rows, test: Test) -> Place | None:
        """The place of the shortest entry that is shown not to be zero, or else that may not be."""
        cells = ((len(p.terms), i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if p)
        places = [(i, j) for _, i, j in sorted(cells)]
        certain = ((i, j) for i, j in places if self.case.has(Ratio(rows[i][j]), NONZERO))
        possible = ((i, j) for i, j in places if not test(Ratio(rows[i][j]), NIL))
        return next(chain(certain, possible), None)


def krylov_blocks(count: int, M: Mat, A: Mat | None) -> Iterable[Mat]:
    return [M] if A is None else accumulate([M] + [A] * (count - 1), matmul)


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


def spelling(x: Number) -> object:
    """Equal spellings mean equal numbers. Unequal ones mean nothing."""
    return (x.top, x.scale, x.bottom) if isinstance(x, Ratio) else x


def times(x: Number, y: Number) -> Number:
    return y * x if isinstance(y, Ratio) else x * y


def added(terms: Sequence[Number]) -> Number:
    if len(terms) < 2:
        return plain(terms[0]) if terms else 0
    if any(isinstance(x, Ratio) for x in terms):
        return total([*map(Ratio.of, terms)]).plain()
    return sum(terms)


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
        differences = (plain(x - y) for x, y in pairs if spelling(x) != spelling(y))
        return not self.field.some(differences, NONZERO)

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
        return from_rows([[plain(x + y) for x, y in zip(*pair)] for pair in pairs], self.n)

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
