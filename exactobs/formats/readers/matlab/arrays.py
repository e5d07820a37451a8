"""MATLAB's matrices over Q, with the cost of each operation bounded before it is done."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, repeat

from ....errors import InputError
from ....exact import Matrix, number_text
from ....messages import counted, plain
from ...entries.numerals import Number, scalar_text
from ...limits import MAX_BITS, bits, check_bits, check_matrix_bits, check_size
from ...reading import Reading


@dataclass(frozen=True)
class Array:
    """Rows are never changed, so arrays share them freely."""

    rows: Sequence[Sequence[Number]]
    ncols: int

    @staticmethod
    def scalar(x: Number) -> Array:
        return Array([[x]], 1)

    @staticmethod
    def filled(nrows: int, ncols: int, x: Number = 0) -> Array:
        check_size(nrows, ncols)
        return Array([[x] * ncols] * nrows, ncols)

    @staticmethod
    def by_columns(values: Sequence[Number], nrows: int, ncols: int) -> Array:
        return Array([values[i::nrows] for i in range(nrows)], ncols)

    @staticmethod
    def of(M: Matrix) -> Array:
        rows = [[whole(x) for x in row] for row in M.fractions()]
        return Array(rows, M.ncols)

    @property
    def nrows(self) -> int:
        return len(self.rows)

    @property
    def shape(self) -> tuple[int, int]:
        return self.nrows, self.ncols

    @property
    def size(self) -> int:
        return self.nrows * self.ncols

    @property
    def dimensions(self) -> str:
        return f"{self.nrows} x {self.ncols}"

    @property
    def T(self) -> Array:
        return Array(list(zip(*self.rows)) if self.rows else [()] * self.ncols, self.nrows)

    def flat(self) -> list[Number]:
        """The entries column by column, as MATLAB counts them."""
        return list(chain.from_iterable(zip(*self.rows)))

    def distinct(self) -> dict[int, Number]:
        """The entries by identity, which is much faster than hashing fractions."""
        found: dict[int, Number] = {}
        for row in {id(row): row for row in self.rows}.values():
            found.update(zip(map(id, row), row))
        return found

    @cached_property
    def height(self) -> int:
        return max(map(bits, self.distinct().values()), default=0)

    def common_height(self) -> int:
        """The bits of the largest entry when all are put over one denominator."""
        denominator = 1
        for q in {x.denominator for x in self.distinct().values()}:
            check_bits((denominator := math.lcm(denominator, q)).bit_length())
        return self.height + denominator.bit_length()

    def number(self, what: str) -> Number:
        if self.size != 1:
            raise InputError(f"{what} must be one number, but is {self.dimensions}")
        return self.rows[0][0]

    def integers(self, what: str) -> list[int]:
        values = self.flat()
        if any(x.denominator != 1 for x in values):
            raise InputError(f"{what} must be a whole number")
        return [x.numerator for x in values]

    def matrix(self) -> Matrix:
        if self.height * self.size > 10**8:
            check_matrix_bits(sum(map(bits, chain.from_iterable(self.rows))))
        texts = {key: scalar_text(x) for key, x in self.distinct().items()}
        return Matrix.of([[texts[id(x)] for x in row] for row in self.rows], self.ncols)


def whole(x: Number) -> Number:
    """Integers as `int`, whose arithmetic is many times faster."""
    return x.numerator if x.denominator == 1 else x


def beside(parts: Sequence[Array]) -> Array:
    parts = _without_empties(parts, [part.nrows for part in parts])
    if len(parts) < 2:
        return parts[0] if parts else Array([], 0)
    for part in parts:
        if part.nrows != parts[0].nrows:
            raise InputError(
                f"cannot put a {part.dimensions} block beside a {parts[0].dimensions} one"
            )
    ncols = sum(part.ncols for part in parts)
    check_size(parts[0].nrows, ncols)
    return Array([list(chain.from_iterable(row)) for row in zip(*(p.rows for p in parts))], ncols)


def stacked(parts: Sequence[Array]) -> Array:
    kept = _without_empties(parts, [part.ncols for part in parts])
    for i, part in enumerate(kept, 1):
        if part.ncols != kept[0].ncols:
            raise InputError(
                f"row {i} has {counted(part.ncols, 'entry')}, but row 1 has {kept[0].ncols}"
            )
    ncols = kept[0].ncols if kept else 0
    check_size(sum(part.nrows for part in kept), ncols)
    return Array([row for part in kept for row in part.rows], ncols)


def _without_empties(parts: Sequence[Array], sizes: list[int]) -> Sequence[Array]:
    return parts if len(set(sizes)) < 2 else [part for part in parts if part.size]


def _add(x: Number, y: Number) -> Number:
    return whole(x + y) if x and y else x or y


def _multiply(x: Number, y: Number) -> Number:
    return whole(x * y) if x and y else 0


def _divide(x: Number, y: Number) -> Number:
    if not y:
        raise InputError("division by zero")
    return whole(Fraction(x, y)) if x else 0


def square_root(x: Number) -> Number:
    shown = f"sqrt({plain(number_text(x))})"
    if x < 0:
        raise InputError(f"{shown} is complex; entries must be rational")
    root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
    if root * root != x:
        raise InputError(f"{shown} is not rational")
    return whole(root)


def _raise(x: Number, y: Number) -> Number:
    if y.denominator == 2:
        x = square_root(x)
    elif y.denominator != 1:
        shown = f"{plain(number_text(x))}^({plain(number_text(y))})"
        raise InputError(f"{shown} is not rational, or cannot be evaluated exactly")
    k = y.numerator
    if k < 0:
        x, k = _divide(1, x), -k
    if x in (0, 1, -1):
        k = k and 2 - k % 2
    check_bits((bits(x) - 1) * k)
    power: Number = x**k
    return power


_ENTRYWISE: dict[str, Callable[[Number, Number], Number]] = {
    "+": _add,
    "-": lambda x, y: _add(x, -y) if y else x,
    ".*": _multiply,
    "./": _divide,
    ".\\": lambda x, y: _divide(y, x),
    ".^": _raise,
}


def binary(op: str, a: Array, b: Array, reading: Reading) -> Array:
    if op in _ENTRYWISE:
        return _entrywise(op, a, b, reading)
    scalars = {"*": 1 in (a.size, b.size), "/": b.size == 1, "\\": a.size == 1}
    if scalars.get(op, a.size == b.size == 1):
        return _entrywise("." + op, a, b, reading)
    if op == "*":
        return _product(a, b, reading)
    if op == "/":
        return _product(a, inverse(b, reading), reading)
    if op == "\\":
        return _product(inverse(a, reading), b, reading)
    return _matrix_power(a, b, reading)


def afford(count: int, height: int, reading: Reading) -> None:
    """Account for `count` new numbers of up to `height` bits."""
    check_matrix_bits(count * height)
    reading.spend(count * (1 + height // 100 + (height // 1000) ** 2))


def _entrywise(op: str, a: Array, b: Array, reading: Reading) -> Array:
    if any(p != q and 1 not in (p, q) for p, q in zip(a.shape, b.shape)):
        raise InputError(f"cannot combine a {a.dimensions} matrix with a {b.dimensions} one")
    nrows, ncols = (q if p == 1 else p for p, q in zip(a.shape, b.shape))
    check_size(nrows, ncols)
    height = a.height + b.height
    if op == ".^":
        largest = max((abs(y.numerator) for y in b.distinct().values()), default=0)
        height = min(a.height * largest, MAX_BITS) + a.height
    afford(nrows * ncols, height, reading)
    f = _ENTRYWISE[op]
    pairs = zip(_spread(a, nrows, ncols), _spread(b, nrows, ncols))
    result = Array([list(map(f, x, y)) for x, y in pairs], ncols)
    if 2 * height >= MAX_BITS:
        check_bits(result.height)
    if op == "./" and not reading.saw_fraction:
        reading.saw_fraction = any(x.denominator != 1 for x in result.distinct().values())
    return result


def _spread(a: Array, nrows: int, ncols: int) -> Iterator[Sequence[Number]]:
    """The rows of `a`, with a single row or column repeated to the full size."""
    for row in a.rows if a.nrows == nrows else repeat(a.rows[0], nrows):
        yield row if a.ncols == ncols else [row[0]] * ncols


def _product(a: Array, b: Array, reading: Reading) -> Array:
    if a.ncols != b.nrows:
        raise InputError(f"cannot multiply a {a.dimensions} matrix by a {b.dimensions} one")
    check_size(a.nrows, b.ncols)
    height = a.common_height() + b.common_height() + a.ncols.bit_length()
    check_bits(height // 2)
    afford(a.nrows * b.ncols * (2 + a.ncols // 200) + a.size + b.size, height, reading)
    return Array.of(a.matrix() @ b.matrix())


def inverse(a: Array, reading: Reading) -> Array:
    if a.nrows != a.ncols:
        raise InputError(f"cannot invert a {a.dimensions} matrix")
    height = a.nrows * (a.common_height() + a.nrows.bit_length())
    check_bits(height)
    afford(2 * a.size, height, reading)
    M = a.matrix()
    if M.rank() < a.nrows:
        raise InputError("the matrix to invert is singular")
    return Array.of(M.inverse())


def _matrix_power(a: Array, b: Array, reading: Reading) -> Array:
    b.number("an exponent")
    (k,) = b.integers("the exponent of a matrix")
    if a.nrows != a.ncols:
        raise InputError(f"cannot raise a {a.dimensions} matrix to a power")
    if abs(k) > MAX_BITS:
        raise InputError(f"the exponent of a matrix is past the limit of {MAX_BITS:,}")
    if not k:
        return Array.of(Matrix.eye(a.nrows))
    result = base = inverse(a, reading) if k < 0 else a
    for digit in bin(abs(k))[3:]:
        result = _product(result, result, reading)
        if digit == "1":
            result = _product(result, base, reading)
    return result
