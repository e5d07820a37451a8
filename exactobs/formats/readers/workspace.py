"""A file that holds matrices by name: a script, a paper, or saved variables."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError
from ...exact import Matrix
from ...messages import listed, plain
from ..reading import Reading
from .matlab.arrays import Array
from .matlab.evaluator import Free, evaluate_text

_NAME_AT_LINE = re.compile(r"[\w.]+@[0-9]+")
_LIKELY_NAME = re.compile(r"[ABC](?:[_0-9]\w*|[a-z]{1,3}[0-9]*)?")


class Evidence(NamedTuple):
    """A time domain, and what in the file points to it, such as "lqr on line 4"."""

    time: str
    source: str


@dataclass(frozen=True)
class Part:
    """One matrix of a system. Its value is worked out only when it is asked for."""

    name: str
    place: str
    value: Callable[[], Matrix]
    other_lines: Sequence[int] = ()
    """Where the file gives the same name another value."""


@dataclass
class System:
    """Matrices that a file puts together, by their roles A, B, C, D and E."""

    place: str
    parts: dict[str, Part]
    evidence: Sequence[Evidence] = ()
    nearby: dict[str, list[Part]] = field(default_factory=dict)
    """For a role that the file does not state, the matrices whose names suggest it, best first."""
    is_named_plant: bool = False
    """Whether its A is the one that the names alone give, so that C1, C2, ... may be its nodes."""
    derived: Sequence[str] = ()
    """The places of the systems that are made from it, such as closed loops."""
    period: Part | None = None
    """If the system is the zero-order hold of the plant in `parts`, its period."""
    sampled_inputs: Sequence[str] = ()
    """The file's names for the B of that hold."""
    sampled_as: Sequence[str] = ()
    """If the file samples this system, a name of the sampled A."""


class Workspace(ABC):
    places: dict[str, str]
    """Each name, with where it is defined if the file has lines."""
    remark = ""
    """What the user should know about the file as a whole."""
    way_on = ""
    """What the user can always do about a matrix that cannot be evaluated."""

    @abstractmethod
    def matrix(self, name: str) -> Matrix:
        """The value of a name, which is worked out only now."""

    def value(self, reference: str, reading: Reading) -> Matrix:
        """The value of a name, or of an expression in names such as the slice M(1:2, :)."""
        if reference in self.places or not re.search(r"[(\[']", reference):
            return self.matrix(reference)
        # A@12 is no MATLAB, so it goes through the evaluator under another name.
        spelled = {x.replace("@", "_on_line_"): x for x in _NAME_AT_LINE.findall(reference)}

        def variable(name: str) -> Array | None:
            if name in spelled or name in self.places:
                return Array.of(self.matrix(spelled.get(name, name)))
            if reference.startswith(name + "(") and name not in ("eye", "zeros", "ones"):
                raise InputError(self.missing(name))
            return None

        text = _NAME_AT_LINE.sub(lambda found: found[0].replace("@", "_on_line_"), reference)
        return evaluate_text(text, reading, variable, Free.NOWHERE).matrix()

    def part(self, reference: str, reading: Reading) -> Part:
        place = self.places.get(reference, "")
        return Part(reference, place, lambda: self.value(reference, reading))

    def time(self, name: str) -> tuple[str, str] | None:
        """The time domain that is stored with the state matrix `name`, and where."""
        return None

    def evidence(self, name: str) -> Sequence[Evidence]:
        """All that points to a time domain for the state matrix `name`. It may conflict."""
        stored = self.time(name)
        return [Evidence(*stored)] if stored else []

    def systems(self) -> Sequence[System]:
        """Every system that the file tells apart, in order."""
        return []

    def system(self, use: Mapping[str, str]) -> System | None:
        """The system that is meant, given --use; None where only the names can tell."""
        return None

    def likely_matrices(self) -> list[str]:
        """The names that look like those of a plant's matrices."""
        return [name for name in self.places if _LIKELY_NAME.fullmatch(name)]

    def missing(self, name: str) -> str:
        found = f"the file has {listed(self.places, 20)}" if self.places else "the file has none"
        return f"there is no matrix named {plain(name)}; {found}"


def sibling(state: str, role: str) -> str:
    """The name that goes with that of a state matrix: C_big with A_big, sys.b with sys.a."""
    owner, dot, last = state.rpartition(".")
    if last.startswith("A"):
        return owner + dot + role + last[1:]
    return owner + dot + role.lower() if last == "a" else ""


class SingleMatrix(Workspace):
    """A table of numbers, which MATLAB's `load` names after its file."""

    def __init__(self, name: str, M: Matrix) -> None:
        self.places = {name: ""}
        self._matrix = M

    def matrix(self, name: str) -> Matrix:
        return self._matrix
