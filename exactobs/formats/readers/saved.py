"""Variables saved by numpy, MATLAB and Octave, as a workspace."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import listed, plain
from ..options import TIMES
from ..reading import Reading
from .arrayfiles import npy_array, npz_variables, with_checked_indices
from .grids import grid
from .matfile import NOT_A_MATRIX, checked_variables, is_version_7_3
from .matio_parent import has_matio, unpacked
from .objects import rows_of
from .octave import octave_variables
from .sparse import is_large_scipy, scipy_matrix
from .statespace import divided_by_E
from .workspace import Workspace

Loaders = dict[str, Callable[[], Any]]
"""For each name, a function that gives its value, so that only what is needed is read."""

_INSTALL = "pip install mat-io"
_CONVERTIBLE = ("tf", "zpk", "idss", "idtf", "genss", "uss", "sparss")


class Saved(Workspace):
    """`objects` has the class of each MATLAB object. The matrices of an ss are named sys.A."""

    def __init__(
        self, loaders: Loaders, kind: str, reading: Reading, objects: dict[str, str] | None = None
    ) -> None:
        self._loaders, self._kind, self._reading = loaders, kind, reading
        self._objects = objects or {}
        self._systems = [name for name, of_class in self._objects.items() if of_class == "ss"]
        self.places = {name: "" for name in loaders if not self._is_within_system(name)}
        self.places |= {f"{system}.{part}": "" for system in self._systems for part in "ABCD"}

    def _is_within_system(self, name: str) -> bool:
        return any(f"{name}.".startswith(f"{system}.") for system in self._systems)

    def matrix(self, name: str) -> Matrix:
        if name in self._objects:
            raise InputError(self._about_object(name))
        if name not in self.places:
            raise InputError(self.missing(name))
        M = self._stored(name, self._reading)
        owner, dot, part = name.rpartition(".")
        if owner in self._systems and part in "AB":
            self._check_system(owner)
            return divided_by_E(self._stored(f"{owner}.E", self._reading), M, owner, self._reading)
        if part == "A":
            self._note_plain_E(f"{owner}{dot}E", M)
        return M

    def time(self, name: str) -> tuple[str, str] | None:
        """From the text `time` that `export` stores, or from the ss whose A this is."""
        owner, dot, _ = name.rpartition(".")
        if owner in self._systems:
            return self._time_of(owner)
        with suppress(InputError):
            if (text := self._text(f"{owner}{dot}time")) in TIMES and name == f"{owner}{dot}A":
                return text, "the saved variable `time`"
        found = {}
        for system in self._systems:
            with suppress(InputError):  # a system that is not needed never spoils the file
                if self._stored(f"{system}.A", Reading()) == self._stored(name, Reading()):
                    domain, evidence = self._time_of(system)
                    found[domain] = evidence
        return found.popitem() if len(found) == 1 else None

    def missing(self, name: str) -> str:
        others = [other for other in self._objects if other not in self._systems]
        return super().missing(name) + (f". {self._about_object(others[0])}" if others else "")

    def _value(self, name: str) -> Any:
        with library_errors(self._kind):
            return self._loaders[name]()

    def _stored(self, name: str, reading: Reading) -> Matrix:
        value = self._value(name)
        if isinstance(value, str):
            raise InputError(NOT_A_MATRIX)
        with library_errors(self._kind):
            if is_large_scipy(value):
                return scipy_matrix(value, reading)
            rows, width = rows_of(value)
        return grid(rows, reading) if rows else Matrix.zeros(0, width)

    def _text(self, name: str) -> str:
        value: Any = self._value(name) if name in self._loaders else ""
        return str(value.item() if getattr(value, "size", 0) == 1 else value)

    def _time_of(self, system: str) -> tuple[str, str]:
        if self._stored(f"{system}.Ts", Reading()).is_zero():
            return "continuous", f"the ss object {plain(system)}, whose Ts is 0"
        return "discrete", f"the ss object {plain(system)}, whose Ts is not 0"

    def _has_entries(self, name: str) -> bool:
        return not self._stored(name, Reading()).is_zero()

    def _check_system(self, system: str) -> None:
        """Tell of, or refuse, what the matrices of an ss leave out."""
        shown = plain(system)
        if 0 not in self._stored(f"{system}.Delay.Internal", Reading()).shape:
            raise InputError(f"{shown} has internal delays; save pade({shown}, N), which has none")
        if any(self._has_entries(f"{system}.Delay.{side}") for side in ("Input", "Output")):
            self._reading.note(f"The input and output delays of {shown} were left out.")

    def _note_plain_E(self, name: str, A: Matrix) -> None:
        """Outside an ss, an E of the size of A may as well be the input of a disturbance."""
        with suppress(InputError):
            if name in self.places and self._stored(name, Reading()).shape == A.shape:
                self._reading.note(
                    f"The file's {plain(name)} was not taken. If the plant is E x' = A x + B u,"
                    " save E\\A and E\\B as A and B."
                )

    def _about_object(self, name: str) -> str:
        shown, of_class = plain(name), plain(self._objects[name])
        if name in self._systems:
            return f"{shown} is an ss object, whose matrices are {shown}.A, {shown}.B and {shown}.C"
        if of_class in _CONVERTIBLE:
            return f"{shown} is a {of_class} object, which is not read; save ss({shown}) instead"
        return f"{shown} is a {of_class} object; save its matrices as plain variables"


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
    return Saved({"array": partial(npy_array, data)}, ".npy", reading)


def npz(data: bytes, reading: Reading) -> Saved:
    with library_errors(".npz"):
        return Saved(npz_variables(data), ".npz", reading)


def octave(text: str, reading: Reading) -> Saved:
    with library_errors("Octave"):
        return Saved(octave_variables(text), "Octave", reading)


def mat(data: bytes, reading: Reading) -> Saved:
    with library_errors(".mat"):
        if 0 in data[:4]:
            return _version_4(data, reading)
        return _version_7_3(data, reading) if is_version_7_3(data) else _version_5(data, reading)


def _version_4(data: bytes, reading: Reading) -> Saved:
    """It has no header and no compression."""
    from scipy.io import loadmat

    found = loadmat(io.BytesIO(data))
    loaders: Loaders = {name: partial(with_checked_indices, x) for name, x in found.items()}
    return Saved(loaders, ".mat", reading)


def _version_5(data: bytes, reading: Reading) -> Saved:
    """Also versions 6 and 7. Only the parts of an ss object need mat-io."""
    from scipy.io import loadmat

    variables, objects = checked_variables(data)
    systems = [name for name, of_class in objects.items() if of_class == "ss"]

    def variable(name: str) -> Any:
        alone = variables[name]()
        if isinstance(alone, str):
            return alone
        return with_checked_indices(loadmat(io.BytesIO(alone), variable_names=["x"])["x"])

    @cache
    def index() -> dict[str, dict[str, Any]]:
        if not has_matio():
            raise InputError(
                f"an ss object ({listed(systems)}) needs the library mat-io: {_INSTALL}. Or in"
                " MATLAB, save the matrices of [A, B, C, D] = ssdata(...)"
            )
        return unpacked(data, {name.partition(".")[0] for name in systems})

    loaders: Loaders = {name: partial(variable, name) for name in variables}
    return Saved(loaders | _system_loaders(systems, index), ".mat", reading, objects)


def _version_7_3(data: bytes, reading: Reading) -> Saved:
    if not has_matio():
        raise InputError(
            f"version 7.3 of .mat needs the library mat-io: {_INSTALL}. Or save the file with -v7"
        )
    index = unpacked(data)
    objects = {name: entry["class"] for name, entry in index.items() if "class" in entry}
    loaders: Loaders = {name: partial(_unpacked_value, lambda: index, name) for name in index}
    return Saved(loaders, ".mat", reading, objects)


def _system_loaders(
    systems: Collection[str], index: Callable[[], dict[str, dict[str, Any]]]
) -> Loaders:
    parts = (*"ABCDE", "Ts", "Delay.Input", "Delay.Output", "Delay.Internal")
    names = [f"{system}.{part}" for system in systems for part in parts]
    return {name: partial(_unpacked_value, index, name) for name in names}


def _unpacked_value(index: Callable[[], dict[str, dict[str, Any]]], name: str) -> Any:
    """The value of a name in the index of `matio_parent`, or the fault of its object."""
    entries = index()
    while name not in entries and "." in name:
        name = name.rpartition(".")[0]
    entry = entries[name]
    if "text" in entry:
        return entry["text"]
    if "file" not in entry:
        raise InputError(plain(entry.get("error", "the object has an unknown layout"), 200))
    data = entry["file"]
    return npz_variables(data)["array"]() if data.startswith(b"PK") else npy_array(data)
