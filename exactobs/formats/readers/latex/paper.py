"""The matrices of a LaTeX document, and the systems that they make."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from ....errors import InputError
from ....exact import Matrix, number_text
from ....messages import listed, plain, within
from ...limits import check_depth
from ...options import TIMES
from ...reading import Reading
from ..matlab.arrays import Array
from ..matlab.evaluator import Free, evaluate_text
from ..workspace import Evidence, Part, System, Workspace
from .definitions import (
    EQUALS,
    Definition,
    all_clauses,
    definitions_in,
    name_of,
    transposed_definitions,
)
from .equations import Equation, equations
from .formulas import (
    SPACES,
    expression,
    holds_matrix,
    matrix_text,
    solid,
)
from .prose import Prose
from .tokens import tokens
from .tree import Item, spelled, split, tree

_WITH_UNIT = re.compile(r"[-+*/^()0-9.]*[0-9)]\*\(*(?!pi\b|sqrt|sin|cos|exp)[^\W\d]")
"""A number and then letters, as in 2 kg."""
_NEAR_LINES = 15
"""How far a state equation may stand before the definition that it introduces."""


class _NoValue(InputError):
    """No side of a definition can be evaluated."""


def latex_matrix(text: str, reading: Reading) -> Matrix:
    """One formula, which may stand in math delimiters and follow "A =", or the cells alone."""
    items = [item for item in tree(tokens(text)) if not _is_fence(item)]
    items = split(items, EQUALS)[-1]
    while items and items[-1].text in (*SPACES, ",", ".", ";"):
        items.pop()
    is_aligned = [item.text for item in solid(items[:2])[:1]] == ["&"]  # A & = & ...
    if is_aligned and text.count("=") == 1:
        items = solid(items)[1:]
    translate = matrix_text if any(x.text in ("&", "\\\\") for x in items) else expression
    written = translate(items, lambda name: name in reading.parameters or name in reading.pending)
    return evaluate_text(written, reading).matrix()


def _is_fence(item: Item) -> bool:
    return item.inside is None and bool(re.fullmatch(r"\$|\\[\[\]()]|\\(begin|end)\{.*", item.text))


class Paper(Workspace):
    def __init__(self, text: str, reading: Reading) -> None:
        self._reading = reading
        self._definitions: dict[str, list[Definition]] = {}
        self._values: dict[str, Array] = {}
        self._open: list[str] = []
        items = tree(tokens(text))
        for name, definition in definitions_in(items):
            self._definitions.setdefault(name, []).append(definition)
        clauses = list(all_clauses(items))
        for name, definition in transposed_definitions(clauses):
            self._definitions.setdefault(name, [definition])
        self._equations = sorted(equations(clauses), key=lambda found: found.line)
        self._unnamed: set[str] = set()
        self._add_unnamed()
        self._words = _time_words(items)
        self._prose = Prose(items)
        reading.symbols.doubts.append(self._prose.doubt)
        self.places = {name: f"line {found[0].line}" for name, found in self._definitions.items()}

    def _add_unnamed(self) -> None:
        """Matrices that stand in the state equations define A, B, C and D, where no name does."""
        written: dict[str, list[Definition]] = {}
        for equation in self._equations:
            for role, formula in equation.coefficients.items():
                is_matrix = any(map(holds_matrix, formula)) or formula[-1].text == "["
                is_number = role == "D" and formula[-1].text[0].isdigit()
                if role != "E" and (is_matrix or is_number):
                    definition = Definition(equation.line, [_without_braces(formula)])
                    written.setdefault(role, []).append(definition)
        if "A" in written and "A" in self._definitions:  # they may belong to another example
            named = {spelled(side) for d in self._definitions["A"] for side in d.sides}
            if lines := [str(d.line) for d in written["A"] if spelled(d.sides[0]) not in named]:
                self.remark = (
                    f"State equations with unnamed matrices were left out: line {listed(lines)}."
                )
                return
        self._unnamed = written.keys() - self._definitions.keys()
        self._definitions = written | self._definitions

    def _lines(self, name: str) -> list[int]:
        return [definition.line for definition in self._definitions.get(name, [])]

    def part(self, reference: str, reading: Reading) -> Part:
        name, at, line = reference.partition("@")
        if at and line.isdigit():
            return Part(name, f"line {line}", lambda: self.matrix(reference))
        return super().part(reference, reading)

    def _coefficient(self, role: str, found: Sequence[Equation]) -> str | None:
        """The defined name that the equations have in a role, as F in x' = F x + G u."""
        names = (name_of(e.coefficients[role]) for e in found if role in e.coefficients)
        return next((name for name in names if name in self._definitions), None)

    def systems(self) -> Sequence[System]:
        """One for each value that A is given, if there are several."""
        if len(self._lines("A")) < 2:
            return []
        lines: dict[str, int] = {}
        for definition in self._definitions.get("A", []):
            if any(any(map(holds_matrix, side)) for side in definition.sides):
                lines.setdefault(spelled(definition.sides[-1]), definition.line)
        return [self._system("A", line) for line in dict.fromkeys(lines.values())]

    def system(self, use: Mapping[str, str]) -> System | None:
        default = "A" if "A" in self._definitions else self._coefficient("A", self._equations)
        name, at, line = use.get("A", default or "").partition("@")
        if name not in self._definitions or (at and line not in map(str, self._lines(name))):
            return None
        return self._system(name, int(line) if at else None)

    def _system(self, name: str, line: int | None) -> System:
        """The system around the state matrix `name`, or around its definition on `line`."""
        start = line or self._lines(name)[0]
        parts = {"A": self.part(f"{name}@{line}" if line else name, self._reading)}
        own = self._equations_of(name, line)
        if descriptor := next((e for e in own if "E" in e.coefficients), None):
            formula = descriptor.coefficients["E"]
            if name_of(formula) in (None, *self._definitions):
                value = Definition(descriptor.line, [formula])
                parts["E"] = Part("E", f"line {value.line}", lambda: self._value(value).matrix())
        nearby = {}
        for role in "BCD":
            companion = self._companion(role, name, own)
            lines = self._lines(companion) if companion else []
            if line and len(lines) > 1:
                references = [f"{companion}@{k}" for k in _nearest(lines, line, self._lines(name))]
                nearby[role] = [self.part(reference, self._reading) for reference in references]
            elif companion and (companion != role or role in ("D", *self._unnamed) or line):
                nearby[role] = [self._oriented(companion, role)]
        timed = own or [e for e in self._equations if e.time]
        evidence = [Evidence(e.time, e.source) for e in timed if e.time] or self._words
        return System(f"line {start}", parts, evidence, nearby, is_named_plant=True)

    def _equations_of(self, name: str, line: int | None) -> list[Equation]:
        """The state equations in this matrix; for one of several definitions, the nearest."""
        stepping = [e for e in self._equations if e.time and "A" in e.coefficients]
        start = line or self._lines(name)[0]
        if inline := [e for e in stepping if e.line == start and not name_of(e.coefficients["A"])]:
            return inline
        own = [e for e in stepping if name_of(e.coefficients["A"]) == name]
        if len({e.time for e in own}) > 1:
            near = [e for e in own if 0 <= start - e.line <= _NEAR_LINES]
            if near and (line or len({e.time for e in near}) == 1):
                return near[-1:]
        return own

    def _companion(self, role: str, state: str, own: Sequence[Equation]) -> str | None:
        """The name of the B, C or D that goes with a state matrix."""
        if state == "A" and role in self._definitions:
            return role
        if stated := self._coefficient(role, own if role == "B" else self._equations):
            is_shared = role != "B" and state != self._coefficient("A", self._equations)
            return None if is_shared else stated
        vectors = self._definitions.get(role.lower(), []) if state == "A" and role != "D" else []
        is_vector = any(any(map(holds_matrix, side)) for d in vectors for side in d.sides)
        return role.lower() if is_vector else None

    def _oriented(self, name: str, role: str) -> Part:
        """A lowercase c is often the column of y = c^T x."""

        def value() -> Matrix:
            M = self.matrix(name)
            return M.T if (name, role) == ("c", "C") and M.ncols == 1 else M

        return Part(name, self.places[name], value)

    def evidence(self, name: str) -> Sequence[Evidence]:
        return [Evidence(e.time, e.source) for e in self._equations if e.time] or self._words

    def matrix(self, name: str) -> Matrix:
        """`name` may be "A@12", the definition of A on line 12."""
        base, _, line = name.partition("@")
        found = [d for d in self._definitions.get(base, []) if line in ("", str(d.line))]
        if not found:
            raise InputError(self.missing(name))
        return self._agreed(base, found).matrix()

    def _agreed(self, name: str, found: list[Definition]) -> Array:
        if name in self._open:
            raise InputError(f"{plain(name)} is defined by itself")
        self._open.append(name)
        try:
            check_depth(4 * len(self._open))
            return self._value(found[0]) if len(found) == 1 else self._repeated(name, found)
        finally:
            self._open.pop()

    def _repeated(self, name: str, found: list[Definition]) -> Array:
        try:
            first, *others = map(self._value, found)
            if all(other.matrix() == first.matrix() for other in others):
                return first
        except InputError:
            pass  # a symbolic definition beside a numeric one is a conflict too
        shown = plain(name)
        advice = f"--set {shown}=VALUE"
        if not self._open[1:]:  # it is asked for itself, not as a part of another formula
            usable = next(filter(self._has_value, reversed(found)), found[-1])
            advice = f"--use {shown}={shown}@{usable.line}"
        if name == "A" and not self._open[1:] and len(self.systems()) > 1:
            advice += ", or take each with --each"
        raise InputError(
            f"{shown} is defined more than once, on lines {listed(str(d.line) for d in found)},"
            f" and not as the same numbers; choose one, as with {advice}"
        )

    def _has_value(self, definition: Definition) -> bool:
        try:
            with self._reading.symbols.forbidden():
                self._value(definition)
        except InputError:
            return False
        return True

    def _value(self, definition: Definition) -> Array:
        """Numbers are preferred: in A = [a b; c d] = [1 2; 3 4] the first side only names them."""
        symbols = self._reading.symbols
        with within(f"line {definition.line}"):
            if len(definition.sides) > 1 and symbols.are_allowed:
                with suppress(_NoValue), symbols.forbidden():
                    return self._last_value(definition.sides)
            return self._last_value(definition.sides)

    def _last_value(self, sides: list[list[Item]]) -> Array:
        """Sides that have no value are passed over; the others must not differ."""
        values, failure = [], "nothing follows the = sign"
        for side in sides:
            self._reading.spend(1000)
            try:
                with self._reading.symbols.on_trial():
                    values.append(self._side_value(side))
            except InputError as error:
                failure = str(error)
        if not values:
            raise _NoValue(failure)
        if any(value.matrix() != values[0].matrix() for value in values[1:]):
            raise InputError("the sides of the equation differ")
        return values[-1]

    def _side_value(self, side: list[Item]) -> Array:
        """A name without a value is a symbol in an entry, and in a formula that an entry uses."""
        text = expression(side, self._is_known)
        is_used_in_entry = len(self._open) > 1 and self._open[-1][0] != "A"
        free = Free.ANYWHERE if is_used_in_entry and not _WITH_UNIT.match(text) else Free.NOWHERE
        if "[" in text:
            free = Free.IN_ENTRIES
        return evaluate_text(text, self._reading, self._variable, free)

    def _is_known(self, name: str) -> bool:
        return name in self._reading.parameters or name in self._definitions

    def _check_units(self, name: str) -> None:
        for definition in self._definitions[name]:
            if unit := self._prose.unit(definition.sides[-1]):
                raise InputError(
                    f"line {definition.line}: {plain(name)} has no value that is a plain number, as"
                    f" {plain(unit)} may be a unit; give one with --set {plain(name)}=VALUE"
                )

    def _variable(self, name: str) -> Array | None:
        if name in self._reading.parameters or name not in self._definitions:
            return None
        if name not in self._values:
            self._check_units(name)
            value = self._agreed(name, self._definitions[name])
            shown = f" = {plain(number_text(value.rows[0][0]))}" if value.size == 1 else ""
            self._reading.note(f"Used {plain(name)}{shown} from {self.places[name]}.")
            if value.has_formulas:  # it is read again each time, with what it assumes
                return value
            self._values[name] = value
        return self._values[name]


def _without_braces(formula: list[Item]) -> list[Item]:
    """The matrix of \\underbrace{...}_{F}, without its label."""
    return formula[1:2] if formula[0].text in (r"\underbrace", r"\overbrace") else formula


def _time_words(items: Sequence[Item]) -> list[Evidence]:
    words = [item for item in items if item.text not in (" ", "-")]
    return [
        Evidence(first.text.lower(), f'the words "{first.text} time" on line {first.line}')
        for first, second in pairwise(words)
        if first.text.lower() in TIMES and second.text.lower() == "time"
    ]


def _nearest(lines: list[int], line: int, state_lines: list[int]) -> list[int]:
    """Of the lines that define a B or a C, the one that goes with the A of `line`."""
    end = min((k for k in state_lines if k > line), default=math.inf)
    after = [k for k in lines if line <= k < end][:1]
    before = [k for k in lines if k <= line][-1:]
    comes_first = lines[0] < state_lines[0] and len(lines) == len(state_lines)
    return (before if comes_first else after) or before
