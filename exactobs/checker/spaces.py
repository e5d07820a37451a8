"""Lemmas on rank and on invariant row spaces.

Ranks are bounded from below modulo a prime, since a minor that is not zero modulo p is not zero.
They are bounded from above by exact identities.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator
from fractions import Fraction
from hashlib import sha256
from math import isqrt
from typing import Any

from .base import fields, indices, integer, items, need, spend
from .matrix import Mat, Number, eye, from_rows, read, sparse_dot, stack


def is_prime(p: int) -> bool:
    """For p > 1."""
    return all(p % d for d in range(2, isqrt(p) + 1))


def primes(*matrices: Mat) -> Iterator[int]:
    """Primes below 2^24: a fixed one, then three drawn from the data, which no input can aim at."""
    yield 16777213
    numbers = (hex(x) for M in matrices for row in M.rows for x in row)
    seed = sha256(",".join(numbers).encode()).digest()
    for k in range(3):
        start = 2**23 + int.from_bytes(seed[4 * k : 4 * k + 4], "big") % 8_000_000
        yield next(filter(is_prime, range(start, 2**24)))


def to_slots(row: list[int], p: int) -> int:
    """Residues in 64-bit slots, which hold a sum of 2^16 products of two residues."""
    return int.from_bytes(array("Q", [x % p for x in row]), sys.byteorder)


def from_slots(packed: int, n: int, p: int) -> list[int]:
    return [x % p for x in memoryview(packed.to_bytes(8 * n, sys.byteorder)).cast("Q")]


def rank_modulo(M: Mat, A: Mat | None, p: int, enough: int) -> int:
    """The rank of M, M A, M A^2, ... modulo p, counted no further than `enough`."""
    n = M.n
    step = [] if A is None else [to_slots(row, p) for row in A.rows]
    basis: list[tuple[int, int]] = []  # a pivot's bit position, and a row that is -1 there
    for start in M.rows:
        v = to_slots(start, p)
        while len(basis) < enough:
            spend()
            for position, row in basis:
                v += (v >> position & 2**64 - 1) % p * row
            reduced = from_slots(v, n, p)
            j = next((j for j in reversed(range(n)) if reduced[j]), None)  # so rows get shorter
            if j is None:
                break
            scale = -pow(reduced[j], -1, p)
            slot = j if sys.byteorder == "little" else n - 1 - j
            basis.append((64 * slot, to_slots([scale * x for x in reduced], p)))
            v = sparse_dot(reduced, step)
            if not v:
                break
    return len(basis)


def has_rank(rank: int, M: Mat, A: Mat | None = None) -> bool:
    """Whether the rows of M, or with A those of M, M A, M A^2, ..., are shown to have this rank."""
    if (field := M.field or (None if A is None else A.field)) is not None:
        return bool(field.has_rank(rank, M, A))
    need(M.n < 2**15, "the matrix is too wide for the slots")  # a slot takes 2 n products
    if M.is_identity:
        return rank <= M.n
    if (M if A is None else A).is_sparse:
        from .sparse_rank import shows_rank

        if shows_rank(rank, M, A):
            return True
    if A is None:
        return any(rank_modulo(M, None, p, rank) >= rank for p in primes(M))
    if (rank, M) not in A.ranks_shown:
        A.ranks_shown[rank, M] = any(rank_modulo(M, A, p, rank) >= rank for p in primes(M, A))
    return A.ranks_shown[rank, M]


def invertible(data: Any, n: int) -> Mat:
    T = read(data, n, n)
    need(has_rank(n, T), "a change of basis is singular")
    return T


class Space:
    """A row space. Its basis W is I at the pivots, and its kernel N is I elsewhere; W N = 0."""

    def __init__(self, evidence: Any, n: int) -> None:
        pivots, rest = fields(evidence, "pivots rest")
        self.pivots = indices(pivots, n)
        self.free = sorted(set(range(n)) - set(self.pivots))
        self.dim = len(self.pivots)
        X = read(rest, self.dim, n - self.dim)
        order = self.pivots + self.free
        unsorted = stack([X.times(-1), eye(X.n)], X.n)
        self.X, self.N = X, unsorted.take(sorted(range(n), key=order.__getitem__))

    def holds(self, M: Mat) -> bool:
        return not M @ self.N

    def hidden(self, A: Mat) -> Mat:
        """The map J with A N = N J. There is one exactly when the space is invariant."""
        moved = A @ self.N
        J = moved.take(self.free)
        need(moved == self.N @ J, "the space is not invariant")
        return J

    def induced(self, A: Mat) -> Mat:
        """The map K with W A = K W, once `hidden` has shown that there is one."""
        return A.take(self.pivots, self.pivots) + self.X @ A.take(self.free, self.pivots)


def row_space(M: Mat, evidence: Any, A: Mat | None = None) -> Space:
    """A space that holds the rows of M and is no larger than they, with their images, span."""
    space = Space(evidence, M.n)
    need(space.holds(M), "the space misses a row that it must hold")
    need(has_rank(space.dim, M, A), "the space is larger than its rows span")
    return space


def closure(M: Mat, A: Mat, evidence: Any) -> tuple[Space, Mat]:
    """<M|A>, the least invariant space that holds the rows of M, and the map on its kernel."""
    basis, minor = fields(evidence, "space minor?")
    if minor is None:
        space = row_space(M, basis, A)
    else:
        space = Space(basis, M.n)
        need(space.holds(M), "the space misses a row that it must hold")
        check_minor(M, A, space.pivots, minor)
    return space, space.hidden(A)


def check_minor(M: Mat, A: Mat, pivots: list[int], evidence: Any) -> None:
    """Rows M_i A^k, one a pivot, whose determinant at the pivots shows them to be independent."""
    labels, shown, value = fields(evidence, "rows matrix value")
    k = integer(len(pivots), 1, 6)
    rows = []
    for i, power in map(items, items(labels)):
        rows.append(M.take([integer(i, 0, M.m - 1)]))
        for _ in range(integer(power, 0, k)):
            rows[-1] @= A
    K = read(shown, k, M.n)
    need(stack(rows, M.n) == K, "the rows of the minor are not those named")
    stated = read([[value]])
    right = determinant(K.take(None, pivots)) == stated
    need(right and stated, "the minor is zero or has another value")


def characteristic(K: Mat) -> list[Number]:
    """det(s I - K), from the leading coefficient down, by the rule of Faddeev and LeVerrier."""
    p: list[Number] = [1]
    M = eye(K.n)
    for k in range(1, K.n + 1):
        M = K @ M
        p.append(M.trace().numbers()[0][0] * Fraction(-1, k))
        M += eye(K.n).times(p[-1])
    return p


def determinant(K: Mat) -> Mat:
    """As a 1 x 1 matrix."""
    value = characteristic(K.times(-1))[-1] if K.field is None else K.field.determinant(K)
    return from_rows([[value]], 1)
