"""Gauss-Jordan elimination on formulas that asks only about the last pivot.

The elimination is free of fractions (Bareiss), so each pivot is a minor of the matrix, and the
earlier ones cancel from the result. The case is split only on the minor that a textbook would show.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from ..deadline import check_time
from .formula import CASE, Formula, Number, Raw, parts, quotient, tidy, together
from .signs import NONZERO, ZERO, Signs

Table = list[list[Number]]


def simplest(x: Number) -> Number:
    case = CASE.get()
    return x if case is None or not isinstance(x, Formula) else case.simplest(x)


def _signs(p: Raw) -> Signs:
    case = CASE.get()
    x = tidy(quotient(p))
    if case is None or not isinstance(x, Formula):
        return NONZERO if x else ZERO
    signs: Signs = case.signs(x)
    return signs


def cleared(table: Table) -> tuple[list[list[Raw]], list[Raw]]:
    """Each row times its common denominator, and those denominators."""
    tops = [x.top for row in table for x in row if isinstance(x, Formula)]
    like = together(*tops)[0] if tops else None
    flat = iter(together(*(p for row in table for x in row for p in parts(x, like))))
    rows, scales = [], []
    for row in table:
        pairs = [(next(flat), next(flat)) for _ in row]
        scale = pairs[0][1]
        for _, bottom in pairs:
            if not bottom.is_one():
                scale *= bottom / scale.gcd(bottom)
        rows.append([top if bottom == scale else top * (scale / bottom) for top, bottom in pairs])
        scales.append(scale)
    return rows, scales


class Elimination:
    """Of a table that has entries. `pivots` maps each pivot's column to its row."""

    def __init__(self, table: Table) -> None:
        self.rows, self.scales = cleared(table)
        self.minor = self.scales[0].context().constant(1)
        self.pivots: dict[int, int] = {}

    def others(self) -> list[int]:
        return [i for i in range(len(self.rows)) if i not in self.pivots.values()]

    def step(self, columns: Iterable[int]) -> bool:
        """Take one more pivot in these columns: a short one, known not to be zero if possible."""
        cells = [(i, j) for j in columns for i in self.others() if not self.rows[i][j].is_zero()]
        cells.sort(key=lambda cell: self._length(*cell))
        chosen = None
        for i, j in cells:
            signs = _signs(self.rows[i][j])
            if signs <= NONZERO:
                chosen = i, j
                break
            if chosen is None and signs != ZERO:
                chosen = i, j
        if chosen is not None:
            self.eliminate(*chosen)
        return chosen is not None

    def _length(self, i: int, j: int) -> tuple[int, int]:
        return len(self.rows[i][j]), int(self.rows[i][j].total_degree())

    def eliminate(self, i: int, j: int) -> None:
        check_time()
        lead, pivot = self.rows[i], self.rows[i][j]
        for k, row in enumerate(self.rows):
            if k != i:
                pairs = zip(row, lead)
                self.rows[k] = [
                    (pivot * x - row[j] * y) / self.minor if x or y else x for x, y in pairs
                ]
        self.minor, self.pivots[j] = pivot, i

    def confirm(self) -> None:
        """The minor is not zero in this case, or else the case must be split."""
        if not tidy(quotient(self.minor)):
            raise ArithmeticError("a pivot is zero")

    def is_echelon(self) -> bool:
        """Whether each row is shown to be zero left of its pivot, or all along if it has none."""
        ends = dict.fromkeys(self.others(), len(self.rows[0]))
        ends |= {i: j for j, i in self.pivots.items()}
        return all(_signs(x) == ZERO for i, end in ends.items() for x in self.rows[i][:end])

    def reduced(self) -> tuple[Table, list[int]]:
        """The rows that have a pivot, scaled to 1 there, and the columns of the pivots."""
        columns = sorted(self.pivots)
        rows = (self.rows[self.pivots[j]] for j in columns)
        return [[simplest(tidy(quotient(x, self.minor))) for x in row] for row in rows], columns


def anywhere(table: Table, groups: Sequence[Sequence[int]]) -> Elimination:
    """With pivots wherever they are simplest, but using up each group of columns in its turn."""
    found = Elimination(table)
    for columns in groups:
        while found.step(columns):
            pass
        found.confirm()
    return found


def from_the_left(table: Table) -> Elimination:
    """With a pivot in each column that may have one. Nothing is asked of the case."""
    found = Elimination(table)
    for j in range(len(table[0])):
        found.step([j])
    return found


def leftmost(table: Table, trial: Elimination | None = None) -> Elimination:
    """With the pivots of the echelon form. `trial` is the result of `from_the_left`, if at hand."""
    found = trial or from_the_left(table)
    found.confirm()
    return found if found.is_echelon() else anywhere(table, [[j] for j in range(len(table[0]))])


def determinant(table: Table) -> Number:
    """Nothing is asked of the case."""
    found = Elimination(table)
    for j in range(len(table)):
        usable = [i for i in found.others() if not found.rows[i][j].is_zero()]
        if not usable:
            return 0
        found.eliminate(min(usable, key=lambda i: len(found.rows[i][j])), j)
    order = list(found.pivots.values())
    inversions = sum(a > b for k, a in enumerate(order) for b in order[k:])
    return simplest(tidy(quotient(found.minor * (-1) ** inversions, prod(found.scales))))
