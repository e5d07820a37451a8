"""The containers of Python, numpy, scipy, sympy and pandas as rows of entries."""

from __future__ import annotations

from typing import Any

from ...errors import InputError
from ...messages import described
from ..limits import check_size
from .scalars import instance


def is_sequence(value: Any) -> bool:
    if instance(value, "numpy", "ndarray"):
        return bool(value.ndim)
    return isinstance(value, list | tuple | range)


def rows_of(value: Any) -> tuple[list[Any], int]:
    """The rows, and the width to use if there are none. A flat list is one row."""
    if instance(value, "scipy.sparse", "sparray", "spmatrix"):
        check_size(value.shape[0], value.shape[-1] if value.ndim > 1 else 1)
        value = value.toarray()
    elif instance(value, "pandas", "DataFrame"):
        return _frame_rows(value)
    elif instance(value, "pandas", "Series"):
        value = value.to_numpy()
    elif instance(value, "sympy.polys.matrices", "DomainMatrix"):
        value = value.to_Matrix()
    if instance(value, "numpy", "ndarray"):
        return _array_rows(value)
    if instance(value, "sympy", "MatrixBase", "MatrixExpr"):
        if not all(isinstance(size, int) or size.is_Integer for size in value.shape):
            raise InputError("the matrix has a symbolic size")
        check_size(*map(int, value.shape))
        explicit = value if hasattr(value, "tolist") else value.as_explicit()
        return explicit.tolist(), int(value.shape[1])
    if not is_sequence(value):
        return [[value]], 1
    check_size(1, len(value))
    if not any(map(_is_row, value)):
        return [list(value)] if value else [], 0
    return [_row(row, i) for i, row in enumerate(value, 1)], 0


def _frame_rows(frame: Any) -> tuple[list[Any], int]:
    """Column by column, since each has its own type and so its own precision."""
    check_size(*frame.shape)
    if frame.empty:
        return [[] for _ in frame.index], frame.shape[1]
    columns = [_array_rows(column.to_numpy())[0][0] for _, column in frame.items()]
    return [list(row) for row in zip(*columns)], len(columns)


def _is_row(value: Any) -> bool:
    return is_sequence(value) or instance(value, "sympy", "MatrixBase")


def _row(row: Any, i: int) -> Any:
    if isinstance(row, list | tuple | range):
        return row
    if not _is_row(row):
        raise InputError(f"row {i} is {described(row)}, but other rows are lists")
    rows, _ = rows_of(row)
    if len(rows) > 1:
        raise InputError(f"row {i} is itself a matrix; join the blocks first")
    return rows[0] if rows else []


def _array_rows(array: Any) -> tuple[list[Any], int]:
    import numpy as np

    if array.ndim > 2:
        raise InputError(f"the array has {array.ndim} dimensions; a matrix has two")
    if np.ma.is_masked(array):
        raise InputError("the array has masked entries")
    if array.dtype.kind not in "iufcOUb":
        raise InputError("the array does not hold numbers")
    array = np.asarray(array).reshape(0, 0) if array.shape == (0,) else np.atleast_2d(array)
    array = np.asarray(array)
    check_size(*array.shape)
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:  # tolist would widen them
        return [list(row) for row in array], array.shape[1]
    return array.tolist(), array.shape[1]
