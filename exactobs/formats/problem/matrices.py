"""Any supported value to a Matrix, and the check of its shape."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain
from os import PathLike
from typing import Any, cast

from ...errors import InputError
from ...exact import Matrix
from ...messages import counted
from ..limits import check_size
from ..readers.files import matrix_file
from ..readers.grids import grid
from ..readers.labels import Table, frame_labels, in_order
from ..readers.literals import literal
from ..readers.objects import is_sequence, rows_of
from ..readers.scalars import instance
from ..readers.sparse import is_large_scipy, listed_matrix, scipy_matrix
from ..reading import Reading


def read_matrix(value: Any, reading: Reading) -> Matrix:
    """Equal texts and equal lists give one shared Matrix."""
    if isinstance(value, Matrix):
        return value
    key = _key(value)
    if key in reading.known:
        M, is_all_text = reading.known[key]
        # A text equals nothing but a text, whereas 1 equals True and 1.0.
        if is_all_text or _entry_types(value) <= {str, int}:
            return cast(Matrix, M)
    M = _convert(value, reading)
    if isinstance(key, str):
        reading.known[key] = M, True
    elif key is not None and (types := _entry_types(value)) <= {str, int}:
        reading.known[key] = M, types <= {str}
    return M


def _key(value: Any) -> Any:
    """A text or a short list of rows in a form that can be looked up; else None."""
    if isinstance(value, str):
        return value
    if type(value) is not list or len(value) > 200 or not set(map(type, value)) <= {list}:
        return None
    key = tuple(map(tuple, value))
    try:
        hash(key)
    except TypeError:
        return None
    return key


def _entry_types(rows: Any) -> set[type]:
    return set(map(type, chain.from_iterable(rows)))


def _convert(value: Any, reading: Reading) -> Matrix:
    if isinstance(value, str):
        return literal(value, reading)
    if isinstance(value, Mapping) and "columns" in value and "file" not in value:
        return listed_matrix(value, reading)
    if isinstance(value, Mapping | PathLike):
        return matrix_file(value, reading).matrix
    if instance(value, "pandas", "DataFrame"):
        return in_order(Table(object_matrix(value, reading), *frame_labels(value)), reading)
    return object_matrix(value, reading)


def object_matrix(value: Any, reading: Reading) -> Matrix:
    """From lists or a library's array, whatever its labels."""
    if is_large_scipy(value):
        return scipy_matrix(value, reading)
    rows, width = rows_of(value)
    return grid(rows, reading) if rows else Matrix.zeros(0, width)


def shaped(M: Matrix, nrows: int | None, ncols: int | None) -> Matrix:
    """`M`, if it has the sizes that are given. An empty matrix takes any empty shape."""
    r, c = M.shape
    if nrows in (None, r) and ncols in (None, c):
        return M
    may_be_empty = not (nrows and ncols)
    has_no_size_to_keep = max(r, c) <= 1 or 0 in (nrows, ncols)
    if 0 in (r, c) and may_be_empty and has_no_size_to_keep:
        check_size(nrows or 0, ncols or 0)
        return Matrix.zeros(nrows or 0, ncols or 0)
    if nrows is not None and ncols is not None:
        need = f"must be {nrows} x {ncols}"
    else:
        need = "needs " + (counted(nrows, "row") if nrows is not None else "")
        need += counted(ncols, "column") if ncols is not None else ""
    fits = nrows in (None, c) and ncols in (None, r)
    raise InputError(f"is {r} x {c} and {need}" + ("; was its transpose meant?" if fits else ""))


def read_input_matrix(value: Any, n: int, reading: Reading) -> Matrix:
    """B, for which a flat list of n numbers can only be a column."""
    M = read_matrix(value, reading)
    is_flat = is_sequence(value) and len(value) == n and not is_sequence(next(iter(value)))
    return M.T if is_flat and M.shape == (1, n) else shaped(M, n, None)
