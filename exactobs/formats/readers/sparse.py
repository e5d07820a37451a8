"""Matrices given by their non-zero entries: scipy's, Matrix Market's and the certificates' own."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...exact.matrix import LARGE
from ...exact.numbers import to_flint
from ...exact.sparse import from_cells
from ...messages import counted, plain, table_of
from ..entries.numerals import SIMPLE
from ..limits import bits, check_matrix_bits, check_size
from ..reading import Reading
from .grids import grid
from .scalars import instance, scalar

Entry = tuple[int, int, Any]
"""A row and a column, both counted from 0, and a value as it was given."""

_HEADER = re.compile(
    r"%%MatrixMarket +matrix +(coordinate|array) +(real|integer|double|pattern)"
    r" +(general|symmetric|skew-symmetric)",
    re.IGNORECASE,
)


def from_entries(shape: tuple[int, int], entries: Sequence[Entry], reading: Reading) -> Matrix:
    """The positions are within the shape, and differ."""
    nrows, ncols = shape
    check_size(nrows, ncols)
    if nrows * ncols <= LARGE:
        rows: list[list[Any]] = [[0] * ncols for _ in range(nrows)]
        for i, j, x in entries:
            rows[i][j] = x
        return grid(rows, reading) if rows else Matrix.zeros(0, ncols)
    known: dict[Any, tuple[Any, int]] = {}
    cells: list[dict[int, Any]] = [{} for _ in range(nrows)]
    total = 0
    for i, j, x in entries:
        if (key := (type(x), x)) not in known:
            try:
                with reading.symbols.forbidden():
                    value = scalar(x, reading)
            except InputError as error:
                raise InputError(f"row {i + 1}, column {j + 1}: {error}") from None
            known[key] = to_flint(value), bits(value)
        number, size = known[key]
        check_matrix_bits(total := total + size)
        if number:
            cells[i][j] = number
    return from_cells(cells, ncols)


def is_large_scipy(value: Any) -> bool:
    """Any other is read as a dense array."""
    if not instance(value, "scipy.sparse", "sparray", "spmatrix") or value.ndim != 2:
        return False
    return bool(value.shape[0] * value.shape[1] > LARGE and value.dtype.kind in "iuf")


def scipy_matrix(value: Any, reading: Reading) -> Matrix:
    """Entries at one position add up, as they do in scipy."""
    check_size(*value.shape)
    listed = value.tocoo(copy=True)
    listed.sum_duplicates()
    is_narrow_float = listed.dtype.kind == "f" and listed.dtype.itemsize != 8
    values = list(listed.data) if is_narrow_float else listed.data.tolist()
    entries = list(zip(listed.row.tolist(), listed.col.tolist(), values))
    return from_entries(value.shape, entries, reading)


def listed_matrix(value: Mapping[str, Any], reading: Reading) -> Matrix:
    """{columns = n, rows = [[[column, number], ...], ...]}, with columns counted from 0."""
    given = table_of(value, ("columns", "rows"))
    width, rows = given.get("columns"), given.get("rows")
    if type(width) is not int or width < 0 or type(rows) is not list:
        raise InputError("a sparse matrix needs the number of its columns, and a list of rows")
    entries = []
    for i, row in enumerate(rows):
        if type(row) is not list or not all(map(_is_pair, row)):
            raise InputError(f"row {i + 1} must be a list of pairs [column, number]")
        columns = [j for j, _ in row]
        if len(set(columns)) < len(columns) or not all(0 <= j < width for j in columns):
            raise InputError(f"row {i + 1} has a column twice, or one outside 0 to {width - 1}")
        entries += [(i, j, x) for j, x in row]
    return from_entries((len(rows), width), entries, reading)


def _is_pair(pair: Any) -> bool:
    is_two = type(pair) is list and len(pair) == 2
    return is_two and type(pair[0]) is int and not isinstance(pair[1], list | dict)


def market_matrix(text: str, reading: Reading) -> Matrix:
    """A Matrix Market file. Its numbers are read as they are written."""
    first, *rest = text.splitlines()
    if not (header := _HEADER.fullmatch(first.strip())):
        raise InputError(f"only a real Matrix Market matrix is read; the header is {plain(first)}")
    layout, field, symmetry = map(str.lower, header.groups())
    lines = [(k, words) for k, x in enumerate(rest, 2) if (words := x.partition("%")[0].split())]
    is_listed = layout == "coordinate"
    if not lines or len(lines[0][1]) != 2 + is_listed:
        raise InputError("the line with the sizes is missing")
    nrows, ncols, *stated = _counts(*lines.pop(0))
    check_size(nrows, ncols)
    is_mirrored, is_skew = symmetry != "general", symmetry == "skew-symmetric"
    if is_mirrored and nrows != ncols:
        raise InputError(f"a {symmetry} matrix must be square")
    in_order = ((i, j) for j in range(ncols) for i in range(j * is_mirrored + is_skew, nrows))
    whole = nrows * (nrows + 1 - 2 * is_skew) // 2 if is_mirrored else nrows * ncols
    if len(lines) != (count := stated[0] if is_listed else whole):
        raise InputError(f"{counted(count, 'entry')} should follow, but there are {len(lines)}")
    found: dict[tuple[int, int], str] = {}
    for number, words in lines:
        words = [*words, "1"] if field == "pattern" else words
        if len(words) != 1 + 2 * is_listed or not SIMPLE.fullmatch(x := words[-1]):
            raise InputError(
                f"line {number}: expected {'a row, a column and ' * is_listed}a number"
            )
        i, j = (k - 1 for k in _counts(number, words[:2])) if is_listed else next(in_order)
        if not (0 <= i < nrows and 0 <= j < ncols) or (is_skew and i == j):
            raise InputError(f"line {number}: the matrix has no entry there")
        if (i, j) in found:
            raise InputError(f"line {number}: the entry is given twice")
        found[i, j] = x
        if is_mirrored:
            found[j, i] = x if not is_skew else x[1:] if x[0] == "-" else "-" + x.lstrip("+")
    return from_entries((nrows, ncols), [(i, j, x) for (i, j), x in found.items()], reading)


def _counts(line: int, words: list[str]) -> list[int]:
    if not all(re.fullmatch("[0-9]{1,12}", word) for word in words):
        raise InputError(f"line {line}: expected whole numbers")
    return list(map(int, words))
