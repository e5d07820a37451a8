"""Matrices of any size. A rational one is integer rows over one denominator, in lowest terms.

Within a case of a claim with symbols, `symbols/` supplies another field and a subclass of Mat.
The rules use only what both classes offer. There a test such as `if M` or `M == N` has a third
outcome, which is a rejection: what is not shown to be zero never counts as non-zero.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress
from math import gcd, inf, lcm
from operator import mul
from typing import Any

from . import small
from .base import load, need, spend
from .values import ratio

Number = Any
"""An int, a Fraction, or a formula. A formula can be added and multiplied, but not tested."""

FIELD = ContextVar[Any]("field", default=None)
"""The field in which entries are read: None for Q."""

WORDS = {1: "b", 2: "h", 4: "i", 8: "q"}
"""The widths in bytes of the signed integers that `struct` converts a whole row at a time."""


LARGE = 500**2
"""A matrix with more entries that is mostly zero is kept as in `sparse.py`."""


class Mat:
    field: Any = None
    is_sparse = False

    def __init__(self, rows: list[list[int]], n: int, den: int = 1) -> None:
        common = den
        for row in rows:
            if common > 1:
                spend()
                common = gcd(common, *row)
        self.rows = rows if common == 1 else [[x // common for x in row] for row in rows]
        self.m, self.n, self.den = len(rows), n, den // common

    @cached_property
    def key(self) -> tuple[Any, ...]:
        return self.n, self.den, tuple(map(tuple, self.rows))

    @cached_property
    def digest(self) -> int:
        return hash(self.key)

    def __hash__(self) -> int:
        return self.digest

    def __eq__(self, other: object) -> bool:
        spend()
        return self.key == other.key if isinstance(other, Mat) else NotImplemented

    def __bool__(self) -> bool:
        """Whether some entry is not zero."""
        spend()
        return any(map(any, self.rows))

    @cached_property
    def T(self) -> Mat:
        return Mat([*map(list, zip(*self.rows))] or [[]] * self.n, self.m, self.den)

    @cached_property
    def bits(self) -> int:
        return max(map(abs, chain.from_iterable(self.rows)), default=0).bit_length()

    @cached_property
    def entries(self) -> list[tuple[int, int, Number]]:
        """Row, column and value of each entry that may not be zero."""
        cells = ((i, j, x) for i, row in enumerate(self.rows) for j, x in enumerate(row) if x)
        return [(i, j, Fraction(x, self.den)) for i, j, x in cells]

    @cached_property
    def is_identity(self) -> bool:
        """Whether it is written as I. This tests no formula."""
        if self.field is not None or self.m != self.n or self.den != 1:
            return False
        return all(row[i] == 1 and row.count(0) == self.n - 1 for i, row in enumerate(self.rows))

    @cached_property
    def ranks_shown(self) -> dict[tuple[int, Mat], bool]:
        """For (rank, M), whether M, M self, ... have that rank. Several claims ask the same."""
        return {}

    def numbers(self) -> list[list[Number]]:
        return [[Fraction(x, self.den) for x in row] for row in self.rows]

    def nonzero_rows(self) -> list[int]:
        return [i for i, row in enumerate(self.rows) if any(row)]

    def positive(self) -> bool:
        """Whether every entry is above zero."""
        return all(x > 0 for row in self.rows for x in row)

    def take(self, rows: Iterable[int] | None = None, columns: Sequence[int] | None = None) -> Mat:
        chosen = self.rows if rows is None else [self.rows[i] for i in rows]
        if columns is None or list(columns) == list(range(self.n)):
            if chosen == self.rows:
                return self
            return Mat(chosen, self.n, self.den)
        return Mat([[row[j] for j in columns] for row in chosen], len(columns), self.den)

    def times(self, c: Number) -> Mat:
        if not isinstance(c, int | Fraction):
            return from_rows([[c * x for x in row] for row in self.numbers()], self.n)
        top = c.numerator
        spend(self.m * self.n * (self.bits + top.bit_length()))
        return Mat([[top * x for x in row] for row in self.rows], self.n, self.den * c.denominator)

    def __add__(self, other: Mat) -> Mat:
        need(self.m == other.m, "matrices of different heights are added")
        both = stack([self, other], self.n)
        pairs = zip(both.rows[: self.m], both.rows[self.m :])
        return Mat([[x + y for x, y in zip(*pair)] for pair in pairs], self.n, both.den)

    def __sub__(self, other: Mat) -> Mat:
        return self + other.times(-1)

    def __matmul__(self, other: Mat) -> Mat:
        need(self.n == other.m, "matrices whose shapes do not fit are multiplied")
        if self.is_identity or other.is_identity:
            return other if self.is_identity else self
        # Every entry of the product lies strictly within 2^(8 width - 1) of zero.
        width = (self.bits + other.bits + self.n.bit_length()) // 8 + 1
        width = min((size for size in WORDS if size >= width), default=width)
        spend(max(self.m, other.m) * other.n * (8 * width + 64))
        if min(self.m, other.n) < 8 or self.bits > 1000:
            rows = [[sparse_dot(row, column) for column in other.T.rows] for row in self.rows]
        else:  # one long integer for each row of `other` lets Python's integers do the inner loop
            packed = [pack(row, width) for row in other.rows]
            rows = [unpack(sparse_dot(row, packed), width, other.n) for row in self.rows]
        return Mat(rows, other.n, self.den * other.den)

    def norm(self) -> int:
        """The largest absolute row sum of the numerators."""
        return max((sum(map(abs, row)) for row in self.rows), default=0)

    def trace(self) -> Mat:
        return Mat([[sum(row[i] for i, row in enumerate(self.rows))]], 1, self.den)


def sparse_dot(a: Sequence[int], b: Sequence[int]) -> int:
    """It skips the zeros of `a`, since adding even 0 to a long integer copies it."""
    spend()
    return sum(map(mul, filter(None, a), compress(b, a)))


def offsets(width: int, n: int) -> int:
    """2^(8 width - 1) in each of n slots: adding it makes every slot non-negative.

    Flipping these bits then gives each slot in two's complement.
    """
    return int.from_bytes((bytes(width - 1) + b"\x80") * n, "little")


def pack(row: list[int], width: int) -> int:
    """The sum of row[j] 256^(width j)."""
    if width in WORDS:
        slots = struct.pack(f"<{len(row)}{WORDS[width]}", *row)
    else:
        slots = b"".join([x.to_bytes(width, "little", signed=True) for x in row])
    signs = offsets(width, len(row))
    return (int.from_bytes(slots, "little") ^ signs) - signs


def unpack(packed: int, width: int, n: int) -> list[int]:
    signs = offsets(width, n)
    slots = ((packed + signs) ^ signs).to_bytes(width * n, "little")
    if width in WORDS:
        return list(struct.unpack(f"<{n}{WORDS[width]}", slots))
    starts = range(0, width * n, width)
    return [int.from_bytes(slots[j : j + width], "little", signed=True) for j in starts]


def common_denominator(dens: Iterable[int], count: int) -> int:
    den = 1
    for d in set(dens):
        den = lcm(den, d)
        spend(count * (den.bit_length() + 64))
    return den


def read(data: Any, m: int | None = None, n: int | None = None) -> Mat:
    """`small.read`, which outside a plain check returns a Mat of this file."""
    return small.read(data, m, n)


def from_text(rows: list[list[Any]], width: int) -> Mat:
    if (field := FIELD.get()) is not None:
        return from_rows([[field.number(text) for text in row] for row in rows], width)
    ratios = {text: ratio(text) for text in dict.fromkeys(chain.from_iterable(rows))}
    den = common_denominator((bottom for _, bottom in ratios.values()), len(rows) * width)
    value = {text: top * (den // bottom) for text, (top, bottom) in ratios.items()}
    return Mat([[value[text] for text in row] for row in rows], width, den)


def rational(M: Mat) -> Mat:
    """For the lemmas that work on numerators and denominators."""
    need(M.field is None, "this evidence serves rational numbers only")
    return M


def column(data: Any, n: int) -> Mat:
    return read([data], 1, n).T


def stack(blocks: Sequence[Mat], n: int) -> Mat:
    need(all(block.n == n for block in blocks), "matrices of different widths are combined")
    if any(block.field is not None for block in blocks):
        return from_rows([row for block in blocks for row in block.numbers()], n)
    if any(block.is_sparse for block in blocks):
        return load("sparse").stacked(blocks, n)
    den = common_denominator((block.den for block in blocks), n * sum(b.m for b in blocks))
    rows = []
    for block in blocks:
        spend()
        k = den // block.den
        rows += block.rows if k == 1 else [[k * x for x in row] for row in block.rows]
    return Mat(rows, n, den)


def from_rows(rows: list[list[Number]], n: int) -> Mat:
    """The matrix with these entries: a rational one if they all are."""
    if not all(isinstance(x, int | Fraction) for row in rows for x in row):
        return FIELD.get().matrix(rows, n)
    den = common_denominator((x.denominator for row in rows for x in row), len(rows) * n)
    return Mat([[x.numerator * (den // x.denominator) for x in row] for row in rows], n, den)


def sparse(m: int, n: int, entries: Sequence[tuple[int, int, Number]] = ()) -> Mat:
    """The matrix with x at (i, j) for each (i, j, x), and zero elsewhere."""
    most_dense = max(LARGE, 20 * len(entries)) if FIELD.get() is None else inf
    if m * n > most_dense:
        return load("sparse").from_entries(m, n, entries)
    spend(64 * m * n)
    rows: list[list[Number]] = [[0] * n for _ in range(m)]
    if FIELD.get() is not None:
        for i, j, x in entries:
            rows[i][j] = x
        return from_rows(rows, n)
    den = common_denominator((x.denominator for _, _, x in entries), m * n)
    for i, j, x in entries:
        rows[i][j] = x.numerator * (den // x.denominator)
    return Mat(rows, n, den)


def eye(n: int) -> Mat:
    return sparse(n, n, [(i, i, 1) for i in range(n)])


def total(terms: Iterable[Mat], m: int, n: int) -> Mat:
    return sum(terms, sparse(m, n))
