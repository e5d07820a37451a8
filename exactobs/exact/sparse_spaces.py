"""The least invariant row space <M|A> of a sparse A, without any dense matrix."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from heapq import heapify, heappop, heappush
from itertools import accumulate, count
from random import Random

from flint import fmpq, fmpz, fmpz_mod_poly_ctx

from .matrix import Matrix
from .spaces import Space
from .sparse import Row, combination, from_cells

_STEPS_AN_ENTRY, _LAST_TRY = 40, 20
"""Elimination gets so many steps for each entry of the input, and at last this many times more."""


class _FillsIn(Exception):
    """The rows have become too dense, or their entries too long."""


class _Basis:
    """Each row is 1 at its pivot, and 0 at the pivots of earlier rows."""

    def __init__(self, steps: float, pivot_of: Callable[[Row], int]) -> None:
        self.rows: list[tuple[int, Row]] = []
        self._position: dict[int, int] = {}
        self._costs: dict[int, float] = {}
        """By pivot, the steps that one use of a row takes: long numbers cost more."""
        self._steps, self._pivot_of = steps, pivot_of

    def _reduced(self, given: Row) -> Row:
        v, position = dict(given), self._position
        pending = [position[j] for j in v if j in position]
        heapify(pending)
        while pending:
            pivot, row = self.rows[heappop(pending)]
            if c := v[pivot]:
                self._steps -= self._costs[pivot] + len(row) * _cost(c)
                if self._steps < 0:
                    raise _FillsIn
                for j, x in row.items():
                    if j not in v and j in position:
                        heappush(pending, position[j])
                    v[j] = v.get(j, 0) - c * x
        return {j: x for j, x in v.items() if x}

    def add(self, given: Row) -> Row | None:
        """The new row of the basis, or None if the given one depends on the others."""
        if not (v := self._reduced(given)):
            return None
        pivot = self._pivot_of(v)
        self._position[pivot] = len(self.rows)
        self.rows.append((pivot, row := combination([(1 / v[pivot], v)])))
        self._costs[pivot] = len(row) + sum(map(_cost, row.values()))
        self._steps -= self._costs[pivot]
        if self._steps < 0:
            raise _FillsIn
        return row


def _cost(x: fmpq) -> float:
    return float((x.height_bits() // 300) ** 1.3)


def _allowance(*matrices: Matrix) -> int:
    return _STEPS_AN_ENTRY * sum(len(row) + 1 for M in matrices for row in M.cells())


def independent_rows(M: Matrix) -> list[int] | None:
    """None if elimination fills the matrix in."""
    basis = _Basis(_allowance(M), min)
    try:
        return [i for i, row in enumerate(M.cells()) if basis.add(row)]
    except _FillsIn:
        return None


def sparse_closure(M: Matrix, A: Matrix) -> Space | None:
    """None if neither way below succeeds."""
    steps = _allowance(M, A)
    return (
        _by_elimination(M, A, steps)
        or _by_recurrence(M, A)
        or _by_elimination(M, A, _LAST_TRY * steps)
    )


def _by_elimination(M: Matrix, A: Matrix, steps: int) -> Space | None:
    """The pivot is the column that appeared last, so a chain of states causes no fill."""
    first_seen: dict[int, int] = {}

    def newest(v: Row) -> int:
        return max(v, key=lambda j: first_seen.setdefault(j, len(first_seen)))

    basis, pending, rows_of_A = _Basis(steps, newest), deque(M.cells()), A.cells()
    try:
        while pending and len(basis.rows) < A.nrows:
            if row := basis.add(pending.popleft()):
                pending.append(combination((x, rows_of_A[j]) for j, x in row.items()))
        if len(basis.rows) == len(first_seen):
            return _of_coordinates(first_seen, A.nrows)
        return _echelon_form([row for _, row in basis.rows], A.nrows, steps)
    except _FillsIn:
        return None


def _of_coordinates(states: Iterable[int], n: int) -> Space:
    pivots = sorted(states)
    return Space(pivots, from_cells([{}] * len(pivots), n - len(pivots)))


def _echelon_form(rows: list[Row], n: int, steps: int) -> Space:
    """Forward to find the leftmost pivots, then backward to clear the entries above them."""
    forward, backward = _Basis(steps, min), _Basis(steps, min)
    for row in sorted(rows, key=max, reverse=True):  # else a shared column leads through them all
        forward.add(row)
    for _, row in sorted(forward.rows, key=lambda pair: -pair[0]):
        backward.add(row)
    pivots = [pivot for pivot, _ in reversed(backward.rows)]
    return Space.with_pivots(from_cells([row for _, row in reversed(backward.rows)], n), pivots)


def _by_recurrence(M: Matrix, A: Matrix) -> Space | None:
    """All the states that have a path to M, if the rank is their number.

    The sequence u M A^k v obeys a linear recurrence whose order is the rank, so the least order of
    one modulo a prime is a lower bound (Wiedemann).
    """
    import numpy as np

    outputs, rows, rng = M.cells(), A.cells(), Random(0)
    states = {j for row in outputs for j in row}
    pending = list(states)
    while pending:
        pending += (new := rows[pending.pop()].keys() - states)
        states |= new
    denominators = {x.q for row in (*outputs, *rows) for x in row.values()}
    primes = (p for p in count(2**31 - 1, -2) if fmpz(p).is_prime())
    p = next(p for p in primes if all(q % p for q in denominators))
    rows = [*rows, combination((rng.randrange(p), row) for row in outputs)]
    columns = np.array([j for row in rows for j in row], dtype=np.int64)
    residues = [int(x.p % p) * pow(int(x.q), -1, p) % p for row in rows for x in row.values()]
    values, ends = np.array(residues, dtype=np.int64), np.array([0, *accumulate(map(len, rows))])
    v, sequence = np.array([rng.randrange(p) for _ in rows], dtype=np.int64), []
    for _ in range(2 * len(states)):
        v = np.diff(np.concatenate(([0], np.cumsum(values * v[columns] % p)))[ends]) % p
        sequence.append(int(v[-1]))
    order = fmpz_mod_poly_ctx(p).minpoly(sequence).degree()
    return _of_coordinates(states, A.nrows) if order == len(states) else None
