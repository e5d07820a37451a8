"""The arithmetic of a plain check: small matrices of fractions, and Gaussian elimination."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm, prod
from operator import add, mul
from typing import Any

from .base import NUMBER, PLAIN, items, load, need, spend

Mat = Any  # in a plain check a Small; otherwise a matrix of `matrix.py`, with the same methods


class Small:
    def __init__(self, rows: list[list[Fraction]], n: int) -> None:
        spend()
        self.rows, self.m, self.n = rows, len(rows), n
        sizes = (abs(x.numerator) + x.denominator for row in rows for x in row)
        need(max(sizes, default=0).bit_length() <= 4096, "an entry is too long to be quick")

    def __eq__(self, other: Mat) -> bool:
        return (self.n, self.rows) == (other.n, other.rows)

    def __bool__(self) -> bool:
        return any(map(any, self.rows))

    @property
    def T(self) -> Mat:
        return Small([[row[j] for row in self.rows] for j in range(self.n)], self.m)

    def take(self, rows: Sequence[int] | None, columns: Sequence[int] | None = None) -> Mat:
        chosen = self if rows is None else Small([self.rows[i] for i in rows], self.n)
        return chosen if columns is None else chosen.T.take(columns).T

    def times(self, c: Fraction | int) -> Mat:
        return Small([[c * x for x in row] for row in self.rows], self.n)

    def __add__(self, other: Mat) -> Mat:
        need((self.m, self.n) == (other.m, other.n), "matrices of different shapes are added")
        return Small([list(map(add, a, b)) for a, b in zip(self.rows, other.rows)], self.n)

    def __matmul__(self, other: Mat) -> Mat:
        need(self.n == other.m, "matrices whose shapes do not fit are multiplied")
        columns = other.T.rows
        return from_rows([[dot(row, column) for column in columns] for row in self.rows], other.n)


def dot(a: Sequence[Any], b: Sequence[Any]) -> Any:
    spend()
    return sum(map(mul, a, b))


def from_rows(rows: list[list[Any]], n: int) -> Mat:
    if not PLAIN.get():
        return load("matrix").from_rows(rows, n)
    return Small([list(map(Fraction, row)) for row in rows], n)


def read(data: Any, m: int | None = None, n: int | None = None) -> Mat:
    """A matrix from rows of strings, of height m and width n where these are given."""
    if type(data) is dict:
        return load("sparse").read_sparse(data, m, n)
    rows = [items(row) for row in items(data)]
    width = n if n is not None else len(rows[0]) if rows else 0
    need(m in (None, len(rows)), f"expected a matrix of {m} rows, found {len(rows)}")
    need(all(len(row) == width for row in rows), f"expected rows of {width} entries")
    if not PLAIN.get():
        return load("matrix").from_text(rows, width)
    need(max(len(rows), width) <= 11, "the matrix is too large to be plain")
    need(all(len(x) <= 600 and NUMBER.fullmatch(x) for r in rows for x in r), "not plain")
    return from_rows(rows, width)


def numerators(M: Mat) -> tuple[list[list[int]], int]:
    """The entries as integers over their least common denominator."""
    if not PLAIN.get():
        return load("matrix").rational(M).rows, M.den
    den = lcm(*(x.denominator for row in M.rows for x in row))
    return [[int(x * den) for x in row] for row in M.rows], den


def stack(blocks: Sequence[Mat], n: int) -> Mat:
    if not PLAIN.get():
        return load("matrix").stack(blocks, n)
    need(all(block.n == n for block in blocks), "matrices of different widths are combined")
    return Small([row for block in blocks for row in block.rows], n)


def eye(n: int) -> Mat:
    if not PLAIN.get():
        return load("matrix").eye(n)
    return from_rows([[int(i == j) for j in range(n)] for i in range(n)], n)


def pivots(M: Mat) -> Iterator[Fraction]:
    """Of Gaussian elimination, each with the sign of moving its row to the top."""
    for j in range(M.n):
        if (i := next((i for i, row in enumerate(M.rows) if row[j]), None)) is not None:
            top, others = M.rows[i], M.rows[:i] + M.rows[i + 1 :]
            yield (-1) ** i * top[j]
            M = Small([[x - row[j] / top[j] * y for x, y in zip(row, top)] for row in others], M.n)


def has_rank(rank: int, M: Mat, A: Mat | None = None) -> bool:
    """Whether the rows of M, or with A those of M, M A, M A^2, ..., have at least this rank."""
    if not PLAIN.get():
        return load("ranks").has_rank(rank, M, A)
    blocks = [M]
    while len(list(pivots(stack(blocks, M.n)))) < rank:
        if A is None or len(blocks) >= rank:
            return False
        blocks.append(blocks[-1] @ A)
    return True


def determinant(K: Mat) -> Mat:
    """As a 1 x 1 matrix."""
    if not PLAIN.get():
        return load("ranks").determinant(K)
    return from_rows([[prod(pivots(K)) if has_rank(K.n, K) else 0]], 1)
