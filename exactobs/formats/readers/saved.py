"""Variables saved by numpy, MATLAB and Octave. Sizes are checked first; pickles are refused."""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import plain
from ..limits import MAX_UNPACKED_BYTES, check_size
from ..reading import Reading
from .grids import grid
from .matfile import checked_variables
from .objects import rows_of
from .workspace import Workspace


class Saved(Workspace):
    def __init__(self, loaders: dict[str, Callable[[], Any]], kind: str, reading: Reading) -> None:
        self._loaders, self._kind, self._reading = loaders, kind, reading
        self.places = dict.fromkeys(loaders, "")

    def matrix(self, name: str) -> Matrix:
        if name not in self._loaders:
            raise InputError(self.missing(name))
        with library_errors(self._kind):
            rows, width = rows_of(self._loaders[name]())
        return grid(rows, self._reading) if rows else Matrix.zeros(0, width)


@contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """The libraries' readers raise, and warn of, almost anything when a file is damaged."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        cause = plain(error, 120) or type(error).__name__
        raise InputError(f"not a readable {kind} file: {cause}") from None


def npy(data: bytes, reading: Reading) -> Saved:
    return Saved({"array": partial(_array, data)}, ".npy", reading)


def _array(data: bytes) -> Any:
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


def npz(data: bytes, reading: Reading) -> Saved:
    with library_errors(".npz"):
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
            return _array(file.read(members[name].file_size))

    def sparse() -> Any:
        from scipy.sparse import load_npz

        for name in members:
            member(name)
        check_size(*map(int, member("shape")))
        return _sound(load_npz(io.BytesIO(data)))

    if {"format", "shape", "data"} <= members.keys():
        return Saved({"array": sparse}, ".npz", reading)
    return Saved({name: partial(member, name) for name in members}, ".npz", reading)


def _sound(value: Any) -> Any:
    """scipy trusts the indices of a sparse matrix unless it is asked to check them."""
    if hasattr(value, "check_format"):
        pointers = value.indptr
        if (pointers[1:] < pointers[:-1]).any():
            raise InputError("the sparse matrix is damaged")
        value.check_format(full_check=True)
    return value


def mat(data: bytes, reading: Reading) -> Saved:
    with library_errors(".mat"):
        from scipy.io import loadmat

        if 0 in data[:4]:  # version 4, which has no header and no compression
            found = loadmat(io.BytesIO(data))
            return Saved({name: partial(_sound, x) for name, x in found.items()}, ".mat", reading)
        variables = checked_variables(data)

    def variable(name: str) -> Any:
        return _sound(loadmat(io.BytesIO(variables[name]()), variable_names=["x"])["x"])

    return Saved({name: partial(variable, name) for name in variables}, ".mat", reading)


def octave(text: str, reading: Reading) -> Saved:
    """The text that Octave's `save` writes by default."""
    parts = re.split(r"^# name: (\S+)\n# type: (.*)\n", text, flags=re.M)[1:]
    loaders: dict[str, Callable[[], Any]] = {}
    for name, kind, body in zip(parts[::3], parts[1::3], parts[2::3]):
        if "struct" in kind or kind in ("cell", "class"):
            raise InputError(f"{plain(name)} is a {plain(kind)}; save the file with `save -v7`")
        loaders[name] = partial(_octave_rows, kind.removeprefix("global "), body)
    return Saved(loaders, "Octave", reading)


def _octave_rows(kind: str, body: str) -> list[list[str]]:
    rows = [line.split() for line in body.split("\n") if line.strip() and line[0] != "#"]
    if kind == "diagonal matrix":
        nrows, ncols = (int(x) for x in re.findall(r"^# (?:rows|columns): (\d+)", body, re.M))
        check_size(nrows, ncols)
        return [[rows[i][0] if i == j else "0" for j in range(ncols)] for i in range(nrows)]
    if kind not in ("matrix", "scalar") or "# ndims" in body:
        raise InputError(f"Octave's text form of a {plain(kind)} is not read; use `save -v7`")
    return rows
