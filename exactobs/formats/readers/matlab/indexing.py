"""Slices, and assignment to them. An index is an Array, or None for a bare colon."""

from __future__ import annotations

from collections.abc import Sequence

from ....errors import InputError
from ....exact import Number
from ...limits import MAX_ENTRIES, check_size
from .arrays import Array
from .rows import SparseRow

Index = Array | None


def _positions(index: Index, size: int, may_grow: bool = False) -> Sequence[int]:
    if index is None:
        return range(size)
    positions = [k - 1 for k in index.integers("an index")]
    if min(positions, default=0) < 0:
        raise InputError("an index must be at least 1")
    if max(positions, default=-1) >= (MAX_ENTRIES if may_grow else size):
        raise InputError(f"an index is past the {'limit' if may_grow else f'size {size}'}")
    return positions


def select(a: Array, indices: Sequence[Index]) -> Array:
    if len(indices) == 2:
        rows, columns = map(_positions, indices, a.shape)
        check_size(len(rows), len(columns))
        if indices[1] is None:
            return Array([a.rows[i] for i in rows], a.ncols)
        return Array([[a.rows[i][j] for j in columns] for i in rows], len(columns))
    (index,) = indices
    values = [a.rows[k % a.nrows][k // a.nrows] for k in _positions(index, a.size)]
    if index is None:
        shape = len(values), 1
    elif 1 in a.shape and 1 in index.shape and a.size != 1:  # a vector keeps its direction
        shape = (1, len(values)) if a.nrows == 1 else (len(values), 1)
    else:
        shape = index.shape
    check_size(*shape)
    return Array.by_columns(values, *shape)


def assign(a: Array, indices: Sequence[Index], value: Array) -> Array:
    if len(indices) == 1:
        return _assign_linear(a, indices[0], value)
    extent = a.shape
    if extent == (0, 0):  # a colon then takes its length from the value
        is_line = 1 in value.shape and any(k is not None and k.size == 1 for k in indices)
        extent = (value.size, value.size) if is_line else value.shape
    rows, columns = (_positions(k, size, True) for k, size in zip(indices, extent))
    shape = len(rows), len(columns)
    check_size(*shape)
    if value.size == 1:
        value = Array.filled(*shape, value.rows[0][0])
    elif 1 in shape and value.shape == shape[::-1]:
        value = value.T
    if value.shape != shape:
        raise InputError(
            f"cannot assign a {value.dimensions} matrix to {shape[0]} x {shape[1]} places"
        )
    grown = _grown(a, max(rows, default=-1) + 1, max(columns, default=-1) + 1)
    result = list(grown.rows)
    for i, source in zip(rows, value.rows):
        if isinstance(old := result[i], SparseRow):
            result[i] = SparseRow(old.cells | dict(zip(columns, source)), len(old))
            continue
        result[i] = row = list(old)
        for j, x in zip(columns, source):
            row[j] = x
    return Array(result, grown.ncols)


def _grown(a: Array, nrows: int, ncols: int) -> Array:
    nrows, ncols = max(nrows, a.nrows), max(ncols, a.ncols)
    check_size(nrows, ncols)
    padding = [0] * (ncols - a.ncols)
    rows = [[*row, *padding] for row in a.rows] if padding else a.rows
    return Array([*rows, *[[0] * ncols] * (nrows - a.nrows)], ncols)


def _assign_linear(a: Array, index: Index, value: Array) -> Array:
    positions = _positions(index, a.size, True)
    values = value.flat() * (len(positions) if value.size == 1 else 1)
    if len(values) != len(positions):
        raise InputError(f"cannot assign {len(values)} values to {len(positions)} places")
    if (size := max(positions, default=-1) + 1) > a.size:
        if a.nrows > 1 and a.ncols != 1:
            raise InputError(f"one index cannot extend a {a.dimensions} matrix")
        a = _grown(a, size, 1) if a.nrows > 1 else _grown(a if a.size else Array([], 0), 1, size)
    flat: list[Number] = a.flat()
    for k, x in zip(positions, values):
        flat[k] = x
    return Array.by_columns(flat, *a.shape)


def delete(a: Array, indices: Sequence[Index]) -> Array:
    """A(2, :) = [] and its like."""
    if len(indices) == 1 and 1 in a.shape and indices[0] is not None:
        indices = [None, indices[0]] if a.nrows == 1 else [indices[0], None]
    if len(indices) == 1 or None not in indices:
        raise InputError("only whole rows or columns can be deleted")
    if indices[1] is not None:
        return delete(a.T, indices[::-1]).T
    gone = set(_positions(indices[0], a.nrows))
    return Array([row for i, row in enumerate(a.rows) if i not in gone], a.ncols)
