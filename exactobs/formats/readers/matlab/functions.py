"""The built-in functions whose results are exact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ....errors import InputError
from ....exact import Formula, Number, number_text
from ....messages import counted, plain
from ...entries import arithmetic
from ...entries.derivatives import derivative
from ...limits import check_bits, check_size
from ...reading import Reading
from .arrays import Array, beside, stacked, whole
from .operators import afford, binary, inverse
from .rows import WIDE

Arguments = Sequence[Array]


def _sizes(args: Arguments) -> tuple[int, int]:
    """(n), (n, m) or ([n m])."""
    sizes = [max(k, 0) for a in args for k in a.integers("a size")] if args else [1]
    if len(sizes) not in (1, 2):
        raise InputError("only matrices with two dimensions are read")
    check_size(sizes[0], sizes[-1])
    return sizes[0], sizes[-1]


def _offset(args: Arguments) -> int:
    if len(args) < 2:
        return 0
    args[1].number("the second argument")
    return args[1].integers("the second argument")[0]


def _banded(values: Sequence[Number], k: int, nrows: int, ncols: int) -> Array:
    check_size(nrows, ncols)
    rows: list[dict[int, Number]] = [{} for _ in range(nrows)]
    for i, x in enumerate(values):
        rows[i + max(-k, 0)][i + max(k, 0)] = x
    return Array.of_cells(rows, ncols)


def _spdiags(args: Arguments, reading: Reading) -> Array:
    """spdiags(B, d, m, n). An entry's column picks its row of B; if m < n, its own row does."""
    B, offsets, (nrows, ncols) = args[0], args[1].integers("an offset"), _sizes(args[2:])
    if B.ncols != len(offsets) or B.nrows != min(nrows, ncols):
        raise InputError(
            f"spdiags needs a {min(nrows, ncols)} x {len(offsets)} matrix of diagonals"
        )
    if len(set(offsets)) < len(offsets):
        raise InputError("spdiags has a diagonal twice")
    afford(B.size + nrows, B.height, reading)
    rows: list[dict[int, Number]] = [{} for _ in range(nrows)]
    for column, k in enumerate(offsets):
        for i in range(max(-k, 0), min(nrows, ncols - k)):
            rows[i][i + k] = B.rows[i + k if nrows >= ncols else i][column]
    return Array.of_cells(rows, ncols)


def _sparse(args: Arguments, reading: Reading) -> Array:
    """sparse(A), sparse(m, n) or sparse(i, j, v, m, n), where values at one place add up."""
    if len(args) < 3:
        return args[0] if len(args) == 1 else Array.filled(*_sizes(args))
    lists: list[list[Any]] = [a.integers("an index") for a in args[:2]] + [args[2].flat()]
    count = next((len(x) for x in lists if len(x) != 1), 1)
    i, j, values = (x * count if len(x) == 1 else x for x in lists)
    if len(args) == 4 or not len(i) == len(j) == len(values):
        raise InputError("sparse takes equally many rows, columns and values, then both sizes")
    nrows, ncols = _sizes(args[3:]) if args[3:] else (max(i, default=0), max(j, default=0))
    check_size(nrows, ncols)
    afford(count + nrows, args[2].height, reading)
    rows: list[dict[int, Number]] = [{} for _ in range(nrows)]
    for row, column, x in zip(i, j, values):
        if not (1 <= row <= nrows and 1 <= column <= ncols):
            raise InputError("an index of sparse is outside the matrix")
        own = rows[row - 1]
        own[column - 1] = arithmetic.add(own[column - 1], x, reading) if column - 1 in own else x
    return Array.of_cells(rows, ncols)


def _eye(args: Arguments) -> Array:
    nrows, ncols = _sizes(args)
    return _banded([1] * min(nrows, ncols), 0, nrows, ncols)


def _diag(args: Arguments) -> Array:
    a, k = args[0], _offset(args)
    if 1 in a.shape:
        return _banded(a.flat(), k, a.size + abs(k), a.size + abs(k))
    column = [[row[i + k]] for i, row in enumerate(a.rows) if 0 <= i + k < a.ncols]
    return Array(column, 1 if a.size else 0)


def _blkdiag(args: Arguments) -> Array:
    ncols, left = sum(a.ncols for a in args), 0
    check_size(sum(a.nrows for a in args), ncols)
    rows = []
    for a in args:
        rows += [{left + j: x for j, x in row.items()} for row in a.cells()]
        left += a.ncols
    return Array.of_cells(rows, ncols)


def _tiled(a: Array, down: int, across: int) -> Array:
    check_size(a.nrows * down, a.ncols * across)
    return Array([list(row) * across for row in a.rows] * down, a.ncols * across)


def _kron(a: Array, b: Array, reading: Reading) -> Array:
    if a.ncols * b.ncols > WIDE and not (a.has_formulas or b.has_formulas):
        check_size(a.nrows * b.nrows, a.ncols * b.ncols)
        outer, inner = a.cells(), b.cells()
        count = sum(map(len, outer)) * sum(map(len, inner))
        afford(count + a.nrows * b.nrows + a.stored + b.stored, a.height + b.height, reading)
        check_bits(a.height + b.height)
        cells = [
            {j * b.ncols + k: whole(x * y) for j, x in row.items() for k, y in own.items()}
            for row in outer
            for own in inner
        ]
        return Array.of_cells(cells, a.ncols * b.ncols)
    right = _tiled(b, a.nrows, a.ncols)
    wide = ([x for x in row for _ in range(b.ncols)] for row in a.rows)
    left = Array([row for row in wide for _ in range(b.nrows)], right.ncols)
    return binary(".*", left, right, reading)


def _reshape(args: Arguments) -> Array:
    a = args[0]
    if len(args) == 3 and args[1].size + args[2].size == 1:  # [] stands for the missing size
        (given,) = (args[1] if args[1].size else args[2]).integers("a size")
        other = Array.scalar(a.size // given if given else 0)
        args = [a, *(x if x.size else other for x in args[1:])]
    nrows, ncols = _sizes(args[1:])
    if nrows * ncols != a.size:
        raise InputError(f"cannot reshape a {a.dimensions} matrix to {nrows} x {ncols}")
    return Array.by_columns(a.flat(), nrows, ncols)


def _size(args: Arguments) -> Array:
    if len(args) == 1:
        return Array([args[0].shape], 2)
    if _offset(args) not in (1, 2):
        raise InputError("only matrices with two dimensions are read")
    return Array.scalar(args[0].shape[_offset(args) - 1])


def _sum(args: Arguments, reading: Reading) -> Array:
    a = args[0]
    along = _offset(args) if len(args) > 1 else 2 if a.nrows == 1 else 1
    if along not in (1, 2) or not a.size:
        raise InputError("this sum is not supported")
    afford(a.size, a.height, reading)
    a.common_height()  # refuses sums whose denominators would be past the limit
    rows = a.T if along == 1 else a
    if a.has_formulas:
        sums = binary("*", rows, Array.filled(rows.ncols, 1, 1), reading)
    else:
        sums = Array([[sum(row)] for row in rows.rows], 1)
    return sums.T if along == 1 else sums


def _triangle(args: Arguments, sign: int) -> Array:
    a, k = args[0], _offset(args)
    rows = [
        [x if sign * (j - i - k) >= 0 else 0 for j, x in enumerate(row)]
        for i, row in enumerate(a.rows)
    ]
    return Array(rows, a.ncols)


def _toeplitz(args: Arguments) -> Array:
    column, row = args[0].flat(), args[-1].flat()
    check_size(len(column), len(row))
    both, n = [*column[::-1], *row[1:]], len(column)
    return Array([both[n - 1 - i : n - 1 - i + len(row)] for i in range(n)], len(row))


def _each(f: arithmetic.Function, args: Arguments, reading: Reading) -> Array:
    (a,) = args
    afford(a.size, a.height, reading)
    return Array([[f(x, reading) for x in row] for row in a.rows], a.ncols)


def _convolution(args: Arguments, reading: Reading) -> Array:
    """The coefficients of a product of two polynomials."""
    if any(1 not in a.shape or not a.size for a in args):
        raise InputError("conv takes two vectors")
    u, v = (a.flat() for a in args)
    length = len(u) + len(v) - 1
    check_size(len(u), length)
    reading.spend(len(u) * length)
    shifted = Array([[0] * k + v + [0] * (len(u) - 1 - k) for k in range(len(u))], length)
    row = binary("*", Array([u], len(u)), shifted, reading)
    if args[0].nrows == args[1].nrows == 1:
        return row
    if args[0].ncols == args[1].ncols == 1:
        return row.T
    raise InputError("conv of a row and a column is not supported")


def _with_roots(args: Arguments, reading: Reading) -> Array:
    if min(args[0].shape) > 1:
        raise InputError("poly of a matrix is not supported")
    found = Array.scalar(1)
    for root in args[0].flat():
        found = _convolution([Array([[1, -root]], 2), found], reading)
    return found


def _symbol_names(given: Sequence[Number], function: str) -> list[str]:
    names = [x.text for x in given if isinstance(x, Formula) and x.symbols == {x.text}]
    if len(names) != len(given):
        raise InputError(f"the second argument of {function} must be symbols without a value")
    return names


def _jacobian(args: Arguments, reading: Reading) -> Array:
    names = _symbol_names(args[1].flat(), "jacobian")
    if 1 not in args[0].shape:
        raise InputError("jacobian takes a vector of formulas")
    check_size(args[0].size, len(names))
    return Array([[derivative(f, x, reading) for x in names] for f in args[0].flat()], len(names))


def _diff(args: Arguments, reading: Reading) -> Array:
    (name,) = _symbol_names([args[1].number("the second argument of diff")], "diff")
    return _each(lambda f, _: derivative(f, name, reading), args[:1], reading)


def _subs(args: Arguments, reading: Reading) -> Array:
    """subs(M, old, new), where the old are symbols and the new are numbers or formulas."""
    M, old, new = args[0], args[1].flat(), args[2].flat()
    if len(old) != len(new):
        raise InputError("subs needs one new value for each symbol")
    changes = [(x, y) for x, y in zip(old, new) if number_text(x) != number_text(y)]
    names = _symbol_names([x for x, _ in changes], "subs")
    values, symbols = dict(zip(names, (y for _, y in changes))), reading.symbols
    for test in list(symbols.provisos):
        x = arithmetic.substituted(test.polynomial, values, reading)
        symbols.require(x, test.signs, f"the values of subs break {plain(test.text)}")
    symbols.replaced.update(names)
    return _each(lambda x, _: arithmetic.substituted(x, values, reading), [M], reading)


_ANY = 10**6
_UNCHANGING = ("double", "vpa", "full", "sym", "simplify", "expand")
_REARRANGING: dict[str, tuple[int, int, Callable[[Arguments], Array]]] = {
    "eye": (0, 2, _eye),
    "speye": (1, 2, _eye),
    "zeros": (0, 2, lambda args: Array.filled(*_sizes(args))),
    "ones": (0, 2, lambda args: Array.filled(*_sizes(args), 1)),
    "diag": (1, 2, _diag),
    "blkdiag": (1, _ANY, _blkdiag),
    "horzcat": (0, _ANY, beside),
    "vertcat": (0, _ANY, stacked),
    "repmat": (2, 3, lambda args: _tiled(args[0], *_sizes(args[1:]))),
    "reshape": (2, 3, _reshape),
    "toeplitz": (1, 2, _toeplitz),
    "triu": (1, 2, lambda args: _triangle(args, 1)),
    "tril": (1, 2, lambda args: _triangle(args, -1)),
    "flipud": (1, 1, lambda args: Array(args[0].rows[::-1], args[0].ncols)),
    "fliplr": (1, 1, lambda args: Array([row[::-1] for row in args[0].rows], args[0].ncols)),
    "size": (1, 2, _size),
    "numel": (1, 1, lambda args: Array.scalar(args[0].size)),
    "length": (1, 1, lambda args: Array.scalar(args[0].size and max(args[0].shape))),
    **dict.fromkeys(("transpose", "ctranspose"), (1, 1, lambda args: args[0].T)),
    **dict.fromkeys(_UNCHANGING, (1, 1, lambda args: args[0])),
}
_CALCULATING: dict[str, tuple[int, int, Callable[[Arguments, Reading], Array]]] = {
    "kron": (2, 2, lambda args, reading: _kron(args[0], args[1], reading)),
    "inv": (1, 1, lambda args, reading: inverse(args[0], reading)),
    "sum": (1, 2, _sum),
    "spdiags": (4, 4, _spdiags),
    "sparse": (1, 5, _sparse),
    "subs": (3, 3, _subs),
    "jacobian": (2, 2, _jacobian),
    "diff": (2, 2, _diff),
    "conv": (2, 2, _convolution),
    "poly": (1, 1, _with_roots),
    **{name: (1, 1, partial(_each, f)) for name, f in arithmetic.FUNCTIONS.items()},
}
NAMES = frozenset({*_REARRANGING, *_CALCULATING})


def call(name: str, args: Arguments, reading: Reading) -> Array:
    """Apply one of NAMES."""
    if name in _CALCULATING:
        least, most, calculate = _CALCULATING[name]
        if least <= len(args) <= most:
            return calculate(args, reading)
    else:
        least, most, rearrange = _REARRANGING[name]
        if least <= len(args) <= most:
            if name in ("triu", "tril"):
                afford(args[0].size, args[0].height, reading)
            return rearrange(args)
    raise InputError(f"{name} with {counted(len(args), 'argument')} is not supported")
