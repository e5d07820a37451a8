"""The text that Octave's `save` writes by default. Its numbers are printed binary floats."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages import plain
from ..limits import check_depth, check_size

_HEADING = re.compile(r"^[#%] name: (\S+)[ \t]*\n[#%] type: (.*)\n", re.M)
_HAVE_MEMBERS = ("scalar struct", "struct", "class", "function handle", "inline function")
_DENSE = re.compile(r"bool|null_matrix|(?:(?:float|bool|u?int\d+) )?(?:scalar|matrix)")
_CUT_SHORT = "the variable has fewer or more numbers than its size says"


class _Variable(NamedTuple):
    name: str
    kind: str
    body: str

    def header(self, key: str) -> int | None:
        """The number in a line such as "# rows: 2"."""
        found = re.search(rf"^[#%] {key}: (\d{{1,15}})\s*$", self.body, re.M)
        return int(found[1]) if found else None

    def lines(self) -> list[str]:
        return [line for line in self.body.split("\n") if line.strip() and line[0] not in "#%"]

    def shape(self) -> tuple[int, ...]:
        if self.header("ndims") is not None:
            return tuple(map(int, self.lines()[0].split()))
        nrows, ncols = self.header("rows"), self.header("columns")
        return (1, 1) if nrows is None or ncols is None else (nrows, ncols)


def is_octave_text(data: bytes) -> bool:
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return start.startswith(b"# Created by Octave") or bool(
        re.match(rb"(?:#.*\n)?# name: \S+\r?\n# type: ", start)
    )


def octave_variables(text: str) -> dict[str, Callable[[], Any]]:
    """For each name, a function that gives its value. A struct's fields are named s.A."""
    parts = _HEADING.split(text)[1:]
    stream = (
        _Variable(name, kind.strip().removeprefix("global "), body)
        for name, kind, body in zip(parts[::3], parts[1::3], parts[2::3])
    )
    loaders: dict[str, Callable[[], Any]] = {}
    for variable in stream:
        loaders |= _with_members(variable, stream, 0)
    return loaders


def _with_members(
    variable: _Variable, stream: Iterator[_Variable], depth: int
) -> dict[str, Callable[[], Any]]:
    """The members of a struct or a cell follow it in the file, and are taken off `stream`."""
    check_depth(depth)
    count = 0
    if variable.kind == "cell":
        count = math.prod(variable.shape())
    elif variable.kind in _HAVE_MEMBERS:
        count = variable.header("length") or 0
    members: dict[str, Callable[[], Any]] = {}
    for member in islice(stream, count):
        members |= _with_members(member, stream, depth + 1)
    if variable.kind == "scalar struct":
        return {f"{variable.name}.{name}": load for name, load in members.items()}
    return {variable.name: partial(_value, variable)}


def _value(variable: _Variable) -> Any:
    kind = variable.kind
    if kind in ("string", "sq_string"):
        return "\n".join(variable.lines())
    if "complex" in kind:
        raise InputError("is complex; entries must be rational")
    if kind in ("range", "double_range"):
        return _range(variable)
    if kind in ("sparse matrix", "sparse bool matrix"):
        return _sparse(variable)
    if kind in ("diagonal matrix", "float diagonal matrix"):
        return _diagonal(variable)
    if _DENSE.fullmatch(kind):
        return _dense(variable)
    raise InputError(f"is an Octave {plain(kind)}; save its matrices as plain variables")


def _numbers(variable: _Variable, lines: list[str], count: int) -> Any:
    import numpy as np

    words = ["nan" if word == "NA" else word for line in lines for word in line.split()]
    if len(words) != count:
        raise InputError(_CUT_SHORT)
    if "int" in variable.kind:
        return np.array([int(word) for word in words], dtype=object)
    return np.array(words, dtype=np.float32 if "float" in variable.kind else np.float64)


def _matrix_shape(variable: _Variable) -> tuple[int, int]:
    shape = variable.shape()
    if len(shape) != 2:
        raise InputError(f"the array has {len(shape)} dimensions; a matrix has two")
    check_size(*shape)
    return shape


def _dense(variable: _Variable) -> Any:
    shape = _matrix_shape(variable)
    if variable.header("ndims") is None:
        return _numbers(variable, variable.lines(), math.prod(shape)).reshape(shape)
    by_columns = _numbers(variable, variable.lines()[1:], math.prod(shape))
    return by_columns.reshape(shape, order="F")


def _diagonal(variable: _Variable) -> Any:
    import numpy as np

    shape = _matrix_shape(variable)
    diagonal = _numbers(variable, variable.lines(), min(shape))
    M = np.zeros(shape, diagonal.dtype)
    M[range(len(diagonal)), range(len(diagonal))] = diagonal
    return M


def _sparse(variable: _Variable) -> Any:
    """Each line is a row, a column and an entry."""
    import numpy as np

    M = np.zeros(_matrix_shape(variable))
    count = variable.header("nnz") or 0
    for i, j, entry in _numbers(variable, variable.lines(), 3 * count).reshape(count, 3):
        if not (1 <= i <= M.shape[0] and 1 <= j <= M.shape[1]):
            raise InputError("the sparse matrix has an entry outside its size")
        M[int(i) - 1, int(j) - 1] = entry
    return M


def _range(variable: _Variable) -> Any:
    """Only whole numbers: the entries of other ranges depend on how Octave rounds."""
    numbers = _numbers(variable, variable.lines(), 3)
    if not numbers[2] or not all(float(x).is_integer() for x in numbers):
        raise InputError("is a range that is not of whole numbers; save it with `save -v7`")
    first, last, step = map(int, numbers)
    return range(first, last + (1 if step > 0 else -1), step)
