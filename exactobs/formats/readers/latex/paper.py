"""The definitions "name = formula" in a LaTeX document."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError
from ....exact import Matrix, number_text
from ....messages import listed, plain, within
from ...limits import check_depth
from ...options import TIMES
from ...reading import Reading
from ..matlab.arrays import Array
from ..matlab.evaluator import evaluate_text
from ..workspace import Evidence, Part, System, Workspace
from .equations import Equation, equations
from .formulas import (
    ACCENTS,
    GAPS,
    GREEK,
    SPACES,
    expression,
    holds_matrix,
    matrix_body,
    matrix_text,
    solid,
)
from .tokens import tokens
from .tree import Item, spelled, split, tree

_EQUALS = ("=", r"\coloneqq", r"\triangleq", r"\equiv", r"\doteq")
_BREAKS = ("\\\\", "&", r"\quad", r"\qquad")
_BOUNDARY = re.compile(
    r"""[,.;:$&<>] | \\[\\\[\]()] | \\(?:begin|end)\{.* | \\(?:q?quad|item|par)
      | \\(?:in|approx|[lg]eq?|neq?|text|mbox|intertext|Rightarrow|implies)
      | (?!diag|blkdiag|sqrt|sin|cos|exp)[A-Za-z][a-z]{2,} | if | is | be | of | to | [Ww]e""",
    re.X,
)


_NEAR_LINES = 15
"""How far a state equation may stand before the definition that it introduces."""
_TAKES_WORDS = re.compile(r"\\(?:text|mbox|intertext|begin\{(?:align(?:ed)?at|IEEEeqnarray)\*?\})")


class _Definition(NamedTuple):
    """`sides` are the formulas of name = a = b."""

    line: int
    sides: list[list[Item]]


def latex_matrix(text: str, reading: Reading) -> Matrix:
    """One formula, which may stand in math delimiters and follow "A =", or the cells alone."""
    items = [item for item in tree(tokens(text)) if not _is_fence(item)]
    items = split(items, _EQUALS)[-1]
    while items and items[-1].text in (*SPACES, ",", ".", ";"):
        items.pop()
    is_aligned = [item.text for item in solid(items[:2])[:1]] == ["&"]  # A & = & ...
    if is_aligned and text.count("=") == 1:
        items = solid(items)[1:]
    translate = matrix_text if any(x.text in ("&", "\\\\") for x in items) else expression
    return evaluate_text(translate(items, reading.parameters.__contains__), reading).matrix()


def _is_fence(item: Item) -> bool:
    return item.inside is None and bool(re.fullmatch(r"\$|\\[\[\]()]|\\(begin|end)\{.*", item.text))


class Paper(Workspace):
    def __init__(self, text: str, reading: Reading) -> None:
        self._reading = reading
        self._definitions: dict[str, list[_Definition]] = {}
        self._values: dict[str, Array] = {}
        self._open: list[str] = []
        items = tree(tokens(text))
        for name, definition in _definitions(items):
            self._definitions.setdefault(name, []).append(definition)
        clauses = list(_sides(items))
        for name, definition in _transposed_definitions(clauses):
            self._definitions.setdefault(name, [definition])
        self._equations = sorted(equations(clauses), key=lambda found: found.line)
        self._unnamed: set[str] = set()
        self._add_unnamed()
        self._words = _time_words(items)
        self.places = {name: f"line {found[0].line}" for name, found in self._definitions.items()}

    def _add_unnamed(self) -> None:
        """Matrices that stand in the state equations define A, B, C and D, where no name does."""
        written: dict[str, list[_Definition]] = {}
        for equation in self._equations:
            for role, formula in equation.coefficients.items():
                is_matrix = any(map(holds_matrix, formula)) or formula[-1].text == "["
                is_number = role == "D" and formula[-1].text[0].isdigit()
                if role != "E" and (is_matrix or is_number):
                    definition = _Definition(equation.line, [_without_braces(formula)])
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
        names = (_name(e.coefficients[role]) for e in found if role in e.coefficients)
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
            if _name(formula) in (None, *self._definitions):
                value = _Definition(descriptor.line, [formula])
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
        if inline := [e for e in stepping if e.line == start and not _name(e.coefficients["A"])]:
            return inline
        own = [e for e in stepping if _name(e.coefficients["A"]) == name]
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

    def _agreed(self, name: str, found: list[_Definition]) -> Array:
        if name in self._open:
            raise InputError(f"{plain(name)} is defined by itself")
        self._open.append(name)
        try:
            check_depth(4 * len(self._open))
            return self._value(found[0]) if len(found) == 1 else self._repeated(name, found)
        finally:
            self._open.pop()

    def _repeated(self, name: str, found: list[_Definition]) -> Array:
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

    def _has_value(self, definition: _Definition) -> bool:
        try:
            self._value(definition)
        except InputError:
            return False
        return True

    def _value(self, definition: _Definition) -> Array:
        """The last side that has a value; the others may be symbolic, but must not differ."""
        values, failure = [], InputError("nothing follows the = sign")
        with within(f"line {definition.line}"):
            for side in definition.sides:
                self._reading.spend(1000)
                try:
                    text = expression(side, self._is_known)
                    values.append(evaluate_text(text, self._reading, self._variable))
                except InputError as error:
                    failure = error
            if not values:
                raise failure
            if any(value.matrix() != values[0].matrix() for value in values[1:]):
                raise InputError("the sides of the equation differ")
        return values[-1]

    def _is_known(self, name: str) -> bool:
        return name in self._reading.parameters or name in self._definitions

    def _variable(self, name: str) -> Array | None:
        if name in self._reading.parameters or name not in self._definitions:
            return None
        if name not in self._values:
            value = self._values[name] = self._agreed(name, self._definitions[name])
            shown = f" = {plain(number_text(value.rows[0][0]))}" if value.size == 1 else ""
            self._reading.note(f"Used {plain(name)}{shown} from {self.places[name]}.")
        return self._values[name]


def _name(items: Sequence[Item]) -> str | None:
    """C_1 for \\mathbf{C}_{1}, and Abar for \\bar A; None for anything but a name."""
    items = solid(items)
    accent = items.pop(0).text[1:] if items and items[0].text in ACCENTS else ""
    found = re.fullmatch(r"(\\?[A-Za-z]+)(?:_(?:\\text)?(\w+))?", spelled(items))
    if not found or (found[1][0] == "\\" and not GREEK.fullmatch(found[1])):
        return None
    if found[2] and len(split(items, ["_"])[-1]) > 1:  # C_1 A is a product
        return None
    return found[1].lstrip("\\") + accent + (f"_{found[2]}" if found[2] else "")


def _definitions(items: Sequence[Item]) -> Iterator[tuple[str, _Definition]]:
    for k, item in enumerate(items):
        if item.inside is not None and any(map(_has_equals, item.inside)):
            yield from _definitions(matrix_body(item) if item.is_matrix else item.inside)
        if item.text in (r"\underbrace", r"\overbrace"):
            after = solid(items[k + 1 : k + 7])[:3]
            if len(after) == 3 and after[1].text in "_^" and (name := _name(after[2:])):
                yield name, _Definition(item.line, [after[:1]])
    for clause in _clauses(items):
        yield from _equations(split(clause, _EQUALS))


def _sides(items: Sequence[Item]) -> Iterator[list[list[Item]]]:
    """Every clause of the document, split at its = signs."""
    for item in items:
        if item.inside is not None and any(map(_has_equals, item.inside)):
            yield from _sides(matrix_body(item) if item.is_matrix else item.inside)
    for clause in _clauses(items):
        yield split(clause, _EQUALS)


def _transposed_definitions(clauses: list[list[list[Item]]]) -> Iterator[tuple[str, _Definition]]:
    """c^T = [1 0] defines c, and likewise for b, B and C."""
    for left, *rest in clauses:
        found = re.fullmatch(r"([bcBC])\^(?:(?:\\text)?T|\\top)", spelled(solid(left)))
        if found and rest and any(map(holds_matrix, rest[-1])):
            line = solid(left)[0].line
            yield found[1], _Definition(line, [[Item("{", line, rest[-1]), Item("'", line)]])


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


def _has_equals(item: Item) -> bool:
    return item.text in _EQUALS or any(map(_has_equals, item.inside or ()))


def _equations(sides: list[list[Item]]) -> Iterator[tuple[str, _Definition]]:
    """A = B = [..] defines both; so does A = [..] B = [..], with nothing between."""
    names: list[tuple[str, int]] = []
    formulas: list[list[Item]] = []
    for k, side in enumerate(sides):
        is_last = k == len(sides) - 1
        if not is_last and not formulas and (name := _name(side)):
            names.append((name, solid(side)[0].line))
            continue
        cut = 0 if is_last else _start_of_next_name(side)
        formulas.append(side[:cut] if cut else side)
        if cut or is_last:
            yield from ((name, _Definition(line, formulas)) for name, line in names)
            names, formulas = [], []
        if cut and (name := _name(side[cut:])):
            names.append((name, solid(side[cut:])[0].line))


def _start_of_next_name(side: list[Item]) -> int:
    """Where B starts in the middle side of A = [..] B = [..]; 0 if the side ends in no name."""
    ends = [k for k, item in enumerate(side) if _ends_matrix(item) or item.text in GAPS]
    return next((k + 1 for k in ends[-8:] if _name(side[k + 1 :])), 0)


def _ends_matrix(item: Item) -> bool:
    return item.is_matrix or (item.text in ("[", "(") and item.inside is not None)


def _clauses(items: Sequence[Item]) -> Iterator[list[Item]]:
    """The stretches between punctuation, line breaks and words."""
    following = [""] * len(items)  # the next thing after each that is not layout
    for k in range(len(items) - 2, -1, -1):
        text = items[k + 1].text
        following[k] = following[k + 1] if text in (*SPACES, *_BREAKS) else text
    clause: list[Item] = []
    last = ""
    for item, after in zip(items, following):
        text = item.text
        goes_on = after in (*_EQUALS, ":", "+", "-", r"\times", r"\cdot")
        dangles = last in (*_EQUALS, "+", "-", r"\times", r"\cdot", "^", "_")
        if (text in _BREAKS and (goes_on or dangles)) or (text == ":" and after == "="):
            continue
        if text == "{" and not clause and _TAKES_WORDS.fullmatch(last) and after not in _EQUALS:
            continue
        is_list = text == "," and (after[:1].isdigit() or "dots" in after)  # a = 1, 2, 3
        if item.inside is None and _BOUNDARY.fullmatch(text) and not (is_list or dangles):
            yield clause
            clause = []
        else:
            clause.append(item)
        last = last if text in SPACES else text
    yield clause
