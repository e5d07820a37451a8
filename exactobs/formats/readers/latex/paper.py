"""The definitions "name = formula" in a LaTeX document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....errors import InputError
from ....exact import Matrix, number_text
from ....messages import listed, plain, within
from ...limits import check_depth
from ...reading import Reading
from ..matlab.arrays import Array
from ..matlab.evaluator import evaluate_text
from ..workspace import Workspace
from .formulas import ACCENTS, GREEK, SPACES, expression, matrix_body, matrix_text, solid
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
    if solid(items[:2])[:1] and solid(items)[0].text == "&" and text.count("=") == 1:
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
        for name, definition in _definitions(tree(tokens(text))):
            self._definitions.setdefault(name, []).append(definition)
        self.places = {name: f"line {found[0].line}" for name, found in self._definitions.items()}
        if re.search(r"\\dot\s*\{?\s*(\\\w+\s*\{?\s*)?x", text) and not reading.options.time:
            self.remark = "The text has a derivative of x, which suggests --time continuous."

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
        advice = (
            f"--set {shown}=VALUE" if self._open[1:] else f"--use {shown}={shown}@{found[-1].line}"
        )
        raise InputError(
            f"{shown} is defined more than once, on lines {listed(str(d.line) for d in found)},"
            f" and not as the same numbers; choose one, as with {advice}"
        )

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
        ends = [j for j, x in enumerate(side) if _ends_matrix(x) or x.text in SPACES[1:]]
        cut = next((j + 1 for j in ends[-8:] if _name(side[j + 1 :])), 0) if not is_last else 0
        formulas.append(side[:cut] if cut else side)
        if cut or is_last:
            yield from ((name, _Definition(line, formulas)) for name, line in names)
            names, formulas = [], []
        if cut and (name := _name(side[cut:])):
            names.append((name, solid(side[cut:])[0].line))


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
