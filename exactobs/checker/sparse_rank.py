"""Lower bounds modulo a prime on the rank of M, M A, M A^2, ..., where M or A is sparse."""

from __future__ import annotations

from collections import deque
from itertools import accumulate, pairwise
from operator import itemgetter, mul
from random import Random

from .base import spend
from .matrix import Mat
from .ranks import primes
from .small import dot
from .sparse import Row, Sparse, cells_of, combination

STEPS_AN_ENTRY = 50


def shows_rank(rank: int, M: Mat, A: Mat | None) -> bool:
    """False says nothing: dense elimination may still show the rank."""
    starts = cells_of(M)
    if not isinstance(A, Sparse):
        return by_some_prime(rank, starts, None, M.n)
    key = rank, tuple(tuple(row.items()) for row in starts)
    if key not in A.ranks_tried:
        A.ranks_tried[key] = by_some_prime(rank, starts, A.cells, M.n)
    return A.ranks_tried[key]


def by_some_prime(rank: int, starts: list[Row], step: list[Row] | None, n: int) -> bool:
    numbers = [x for row in starts + (step or []) for x in row.values()]
    steps = STEPS_AN_ENTRY * (len(numbers) + n)
    for p in primes(Mat([numbers], len(numbers))):
        if by_elimination(starts, step, p, steps) >= rank:
            return True
        if (0 if step is None else by_recurrence(starts, step, p, rank)) >= rank:
            return True
    return False


def by_elimination(starts: list[Row], step: list[Row] | None, p: int, steps: int) -> int:
    """It gives up after so many steps. The pivot is the column that appeared last."""
    basis: dict[int, tuple[int, Row]] = {}  # by pivot: its age, and a row that is 1 there
    first_seen: dict[int, int] = {}
    waiting = deque(starts)
    while waiting:
        v = waiting.popleft()
        while v := {j: r for j, x in v.items() if (r := x % p)}:
            if (steps := steps - len(v)) < 0:
                return len(basis)
            if known := v.keys() & basis.keys():  # the oldest first: no later row brings it back
                pivot = min(known, key=lambda j: basis[j][0])
                v = combination([(1, v), (-v[pivot], basis[pivot][1])])
                continue
            pivot = max(v, key=lambda j: first_seen.setdefault(j, len(first_seen)))
            basis[pivot] = len(basis), combination([(pow(v[pivot], -1, p), v)])
            if step is not None:
                waiting.append(combination((x, step[j]) for j, x in v.items()))
            break
    return len(basis)


def by_recurrence(starts: list[Row], step: list[Row], p: int, enough: int) -> int:
    """For any u and v the numbers u M A^k v obey a recurrence whose order is at most the rank."""
    rng = Random(p)
    rows = [*step, combination((rng.randrange(p), row) for row in starts)]
    operands = itemgetter(*(j for row in rows for j in row), 0, 0)  # it always gives a tuple
    values = [x % p for row in rows for x in row.values()]
    at_ends = itemgetter(0, *accumulate(map(len, rows)))
    v, sequence = [rng.randrange(p) for _ in step], []
    for _ in range(2 * enough):
        spend()
        sums = [0, *accumulate(map(mul, values, operands(v)))]
        v = [(b - a) % p for a, b in pairwise(at_ends(sums))]
        sequence.append(v.pop())
    return least_order(sequence, p)


def least_order(sequence: list[int], p: int) -> int:
    """Of a linear recurrence that the sequence obeys, by the rule of Berlekamp and Massey."""
    rule, before, order, shift, miss_before = [1], [1], 0, 1, 1
    for k in range(len(sequence)):
        if miss := dot(rule, sequence[k::-1]) % p:
            c, old = miss * pow(miss_before, -1, p) % p, rule
            rule = rule + [0] * (shift + len(before) - len(rule))
            corrected = [(x - c * y) % p for x, y in zip(rule[shift:], before)]
            rule[shift : shift + len(before)] = corrected
            if 2 * order <= k:
                before, order, shift, miss_before = old, k + 1 - order, 0, miss
        shift += 1
    return order
