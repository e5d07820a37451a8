"""MATLAB's operators on matrices, with the cost of each bounded before it is done."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import repeat

from ....errors import InputError
from ....exact import Formula, Matrix, Number
from ...entries import arithmetic
from ...limits import (
    MAX_BITS,
    MAX_STATES_WITH_SYMBOLS,
    bits,
    check_bits,
    check_matrix_bits,
    check_size,
)
from ...reading import Reading
from .arrays import Array, whole
from .rows import cells_of


def _add(x: Number, y: Number, reading: Reading) -> Number:
    if not (x and y):
        return x or y
    if isinstance(x, Formula) or isinstance(y, Formula):
        return arithmetic.add(x, y, reading)
    return whole(x + y)


def _multiply(x: Number, y: Number, reading: Reading) -> Number:
    if not (x and y):
        return 0
    if isinstance(x, Formula) or isinstance(y, Formula):
        return arithmetic.multiply(x, y, reading)
    return whole(x * y)


def _divide(x: Number, y: Number, reading: Reading) -> Number:
    if isinstance(x, Formula) or isinstance(y, Formula):
        return arithmetic.divide(x, y, reading)
    if not y:
        raise InputError("division by zero")
    return whole(Fraction(x, y)) if x else 0


def _raise(x: Number, y: Number, reading: Reading) -> Number:
    if isinstance(y, Formula):
        return arithmetic.power(x, y, reading)
    if y.denominator != 1:
        x = arithmetic.root(x, y.denominator, reading)
    k = y.numerator
    if isinstance(x, Formula):
        return arithmetic.power(x, k, reading)
    if k < 0:
        x, k = _divide(1, x, reading), -k
    if x in (0, 1, -1):
        k = k and 2 - k % 2
    check_bits((bits(x) - 1) * k)
    power: Number = x**k
    return power


_ENTRYWISE: dict[str, Callable[..., Number]] = {
    "+": _add,
    "-": lambda x, y, reading: _add(x, -y, reading) if y else x,
    ".*": _multiply,
    "./": _divide,
    ".\\": lambda x, y, reading: _divide(y, x, reading),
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
        largest = max((abs(y.numerator) for y in b.rationals()), default=0)
        height = min(a.height * largest, MAX_BITS) + a.height
    f = partial(_ENTRYWISE[op], reading=reading)
    if _keeps_zeros(op, a, b):
        afford(a.stored + b.stored + nrows, height, reading)
        result = _at_nonzeros(f, a, b)
    else:
        afford(nrows * ncols, height, reading)
        pairs = zip(_spread(a, nrows, ncols), _spread(b, nrows, ncols))
        result = Array([list(map(f, x, y)) for x, y in pairs], ncols)
    if 2 * height >= MAX_BITS:
        check_bits(result.height)
    if op == "./" and not reading.saw_fraction:
        reading.saw_fraction = any(x.denominator != 1 for x in result.rationals())
    return result


def _keeps_zeros(op: str, a: Array, b: Array) -> bool:
    """Whether the operands are sparse or single numbers, and the result is 0 where they are."""
    if a.is_sparse and b.is_sparse:
        return a.shape == b.shape and op in ("+", "-", ".*")
    if a.is_sparse and b.size == 1 and not b.has_formulas:
        return op == ".*" or (op == "./" and b.rows[0][0] != 0)
    if a.size == 1 and b.is_sparse:
        return op == ".*" or (op == "-" and not cells_of(a.rows[0]))
    return False


def _at_nonzeros(f: Callable[[Number, Number], Number], a: Array, b: Array) -> Array:
    if a.size == 1:
        cells = [{j: f(a.rows[0][0], y) for j, y in row.items()} for row in b.cells()]
    elif b.size == 1:
        cells = [{j: f(x, b.rows[0][0]) for j, x in row.items()} for row in a.cells()]
    else:
        pairs = zip(a.cells(), b.cells())
        cells = [{j: f(x.get(j, 0), y.get(j, 0)) for j in x | y} for x, y in pairs]
    return Array.of_cells(cells, max(a.ncols, b.ncols))


def _spread(a: Array, nrows: int, ncols: int) -> Iterator[Sequence[Number]]:
    """The rows of `a`, with a single row or column repeated to the full size."""
    for row in a.rows if a.nrows == nrows else repeat(a.rows[0], nrows):
        yield row if a.ncols == ncols else [row[0]] * ncols


def _product(a: Array, b: Array, reading: Reading) -> Array:
    if a.ncols != b.nrows:
        raise InputError(f"cannot multiply a {a.dimensions} matrix by a {b.dimensions} one")
    check_size(a.nrows, b.ncols)
    if a.has_formulas or b.has_formulas:
        reading.spend(a.size * b.ncols)
        columns = b.T.rows
        return Array(
            [[_dot(row, column, reading) for column in columns] for row in a.rows], b.ncols
        )
    height = a.common_height() + b.common_height() + a.ncols.bit_length()
    check_bits(height // 2)
    if a.is_sparse and b.is_sparse:
        left, right = a.cells(), b.cells()
        afford(sum(len(right[j]) for row in left for j in row), height, reading)
        afford(a.stored + b.stored + a.nrows + b.nrows, height, reading)
    else:
        afford(a.nrows * b.ncols * (2 + a.ncols // 200) + a.stored + b.stored, height, reading)
    return Array.of(a.matrix() @ b.matrix())


def _dot(row: Sequence[Number], column: Sequence[Number], reading: Reading) -> Number:
    total: Number = 0
    for x, y in zip(row, column):
        total = _add(total, _multiply(x, y, reading), reading)
        check_bits(bits(total))
    return total


def _inverse_of_formulas(a: Array, reading: Reading) -> Array:
    """The adjugate over the determinant (Faddeev-LeVerrier), so that nothing else is divided by."""
    n = a.nrows
    if n > MAX_STATES_WITH_SYMBOLS:
        raise InputError(f"a symbolic inverse is past the limit of {MAX_STATES_WITH_SYMBOLS} rows")
    eye = adjugate = Array.of(Matrix.eye(n))
    for k in range(1, n + 1):
        product = _product(a, adjugate, reading)
        trace = _dot([product.rows[i][i] for i in range(n)], [1] * n, reading)
        coefficient = Array.scalar(_multiply(trace, Fraction(1, k), reading))
        if k < n:
            adjugate = binary("-", product, binary("*", coefficient, eye, reading), reading)
    if not coefficient.rows[0][0]:
        raise InputError("the matrix to invert is singular")
    return binary("/", adjugate, coefficient, reading)


def inverse(a: Array, reading: Reading) -> Array:
    if a.nrows != a.ncols:
        raise InputError(f"cannot invert a {a.dimensions} matrix")
    if a.has_formulas:
        return _inverse_of_formulas(a, reading)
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
