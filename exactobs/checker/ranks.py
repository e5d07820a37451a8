"""Linear algebra for matrices of any size: ranks, determinants and induced maps.

Ranks are bounded from below modulo a prime, since a minor that is not zero modulo p is not zero.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator
from fractions import Fraction
from hashlib import sha256
from math import isqrt
from typing import Any

from .base import load, need, spend
from .matrix import Mat, Number, eye, from_rows, read, sparse_dot
from .spaces import Space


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
        sparse_rank = load("sparse_rank")
        if sparse_rank.shows_rank(rank, M, A):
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


def induced(space: Space, A: Mat) -> Mat:
    """The map K with W A = K W, once `space.hidden` has shown that there is one."""
    return A.take(space.pivots, space.pivots) + space.X @ A.take(space.free, space.pivots)
