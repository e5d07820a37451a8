"""numpy's .npy and .npz files. Sizes are checked first, and pickles are refused."""

from __future__ import annotations

import io
import math
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

from ...errors import InputError
from ..limits import MAX_UNPACKED_BYTES, check_size


def npy_array(data: bytes) -> Any:
    from numpy.lib import format as npy_format

    stream = io.BytesIO(data)
    is_first = npy_format.read_magic(stream) == (1, 0)
    read = npy_format.read_array_header_1_0 if is_first else npy_format.read_array_header_2_0
    shape, _, dtype = read(stream)
    if dtype.hasobject:
        raise InputError("the array holds pickled objects, which are never loaded; save numbers")
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise InputError("the array is cut short")
    return npy_format.read_array(io.BytesIO(data), allow_pickle=False)


def npz_variables(data: bytes) -> dict[str, Callable[[], Any]]:
    """For each name, a function that gives its array. scipy's sparse file has one, "array"."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = {m.filename[:-4]: m for m in archive.infolist() if m.filename.endswith(".npy")}
    if not members:
        raise InputError("the file is a zip archive or a workbook; save the sheet as CSV")

    def member(name: str) -> Any:
        if members[name].file_size > MAX_UNPACKED_BYTES:
            raise InputError("the array unpacks past the limit of 256 MiB")
        if members[name].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the array is not compressed as numpy does it")
        with archive.open(members[name]) as file:
            return npy_array(file.read(members[name].file_size))

    def sparse() -> Any:
        from scipy.sparse import load_npz

        for name in members:
            member(name)
        check_size(*map(int, member("shape")))
        return with_checked_indices(load_npz(io.BytesIO(data)))

    if {"format", "shape", "data"} <= members.keys():
        return {"array": sparse}
    return {name: partial(member, name) for name in members}


def with_checked_indices(value: Any) -> Any:
    """scipy trusts the indices of a sparse matrix unless it is asked to check them."""
    if hasattr(value, "check_format"):
        pointers = value.indptr
        if (pointers[1:] < pointers[:-1]).any():
            raise InputError("the sparse matrix is damaged")
        value.check_format(full_check=True)
    return value
