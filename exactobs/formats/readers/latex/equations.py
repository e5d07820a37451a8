"""State equations in a paper: the time domain that they show, and the matrices in them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .formulas import GREEK, matrix_body, solid
from .tree import Item, spelled

_STATE = r"(?P<x>[xzXqe]|\\xi|\\eta|\\zeta)"
_ANY_STATE = rf"(?P<x>[A-Za-z]|{GREEK.pattern})"
_ACCENT = r"(?:\\(?:vec|underline|bar|tilde|hat|widehat|[dD]elta))?"
_INDEX = r"(?:_\w)?"
_X_OF_T = rf"{_ACCENT}(?!s$){_ANY_STATE}(?:_\w{{1,3}}?)?(?:\(t)?"
_D = r"(?:\\text)?\\?d"
_NEXT = r"[_(\[]+(?:\w,)?[ktnij]\+1"
# The left sides as `spelled` gives them: without braces, spaces and closing brackets.
_LEFT_SIDES = [
    (re.compile(rf"(?P<E>[EM])?{form}"), time, what)
    for form, time, what in (
        (rf"{_ACCENT}\\dot{_X_OF_T}", "continuous", "the derivative"),
        (rf"\\[td]?frac{_D}{_X_OF_T}{_D}t", "continuous", "the derivative"),
        (rf"\\[td]?frac{_D}{_D}t{_X_OF_T}", "continuous", "the derivative"),
        (rf"{_STATE}{_INDEX}(?:'|\^\\prime)\(t", "continuous", "the derivative"),
        (rf"{_ACCENT}{_STATE}{_INDEX}{_NEXT}", "discrete", "the difference equation"),
        (rf"{_ACCENT}{_STATE}{_INDEX}\^\+", "discrete", "the difference equation"),
    )
]
_OUTPUT = re.compile(r"(?:\\vec|\\underline)?[yY](?:[_(\[][ktnij])?")
_PRESENT = re.compile(r"[xX][_(\[][ktn]")
_INSTANT = re.compile(r"[ktnij](?:-1)?")
_DECORATIONS = (r"\vec", r"\underline")


class Equation(NamedTuple):
    """`time` is None for an output equation. `coefficients` are by role: A, B and E, or C and D."""

    line: int
    time: str | None
    source: str
    coefficients: dict[str, list[Item]]


def equations(clauses: Iterable[list[list[Item]]]) -> list[Equation]:
    """The state and output equations among clauses that are split at their = signs."""
    found: list[Equation] = []
    state = "x"
    for sides in clauses:
        left = solid(sides[0])
        while left and left[0].text in (r"\{", "(") and left[0].inside is None:
            left = left[1:]
        if len(sides) < 2 or not left:
            continue
        line, is_column = left[0].line, left[-1].is_matrix
        text = _first_entry(left[-1]) if is_column else spelled(left)
        if re.search(r"[xX][_(\[][ktn]-1", spelled(sides[-1])) and _PRESENT.fullmatch(text):
            text += "+1"  # x(k) = A x(k-1) is the same equation one step earlier
        if _OUTPUT.fullmatch(text):
            found.append(Equation(line, None, "", _coefficients(sides[-1], state, "CD")))
        for pattern, time, what in _LEFT_SIDES:
            if match := pattern.fullmatch(text) or _derivative_of_column(pattern, left):
                is_plant = "hat" not in text and (is_column or not re.search(r"_\d", text))
                coefficients = _coefficients(sides[-1], match["x"], "AB") if is_plant else {}
                state = match["x"] if "A" in coefficients else state
                if match["E"] or (is_column and left[0].is_matrix and len(left) > 1):
                    coefficients["E"] = [left[0]._replace(text=match["E"] or left[0].text)]
                found.append(Equation(line, time, f"{what} on line {line}", coefficients))
                break
        else:
            found += _descriptor(left, sides[-1])
    return found


def _derivative_of_column(pattern: re.Pattern[str], left: list[Item]) -> re.Match[str] | None:
    """d/dt before a column of states."""
    if not left[-1].is_matrix or any(item.is_matrix for item in left[:-1]):
        return None
    return pattern.fullmatch(spelled(left[:-1]) + _first_entry(left[-1]))


def _descriptor(left: list[Item], right: list[Item]) -> list[Equation]:
    """An equation whose left side starts with a matrix that is written out."""
    if not left[0].is_matrix or len(left) < 2:
        return []
    rest = [item for item in left if not item.is_matrix]
    inner = [found for found in equations([[rest, right]]) if found.time]
    return [e._replace(coefficients={**e.coefficients, "E": left[:1]}) for e in inner]


def _first_entry(column: Item) -> str:
    body = matrix_body(column)
    end = next((k for k, item in enumerate(body) if item.text in ("\\\\", "&")), len(body))
    return spelled(solid(body[:end]))


def _coefficients(side: Sequence[Item], state: str, roles: str) -> dict[str, list[Item]]:
    """What multiplies the state and the input, if each stands in just one term of the sum."""
    factors: dict[str, list[list[Item]]] = {state: [], "u": []}
    for term in _terms(solid(side)):
        coefficient, variable = _factored(term)
        if variable in factors:
            factors[variable].append(coefficient)
        elif state in re.findall(r"\\[A-Za-z]+|.", " ".join(_words(term))):
            return {}  # a delay or a nonlinear term
    by_role = zip(roles, factors.values())
    return {role: found[0] for role, found in by_role if len(found) == 1 and found[0]}


def _words(items: Sequence[Item]) -> Iterator[str]:
    for item in items:
        yield from _words(item.inside) if item.inside is not None else [item.text]


def _terms(items: list[Item]) -> list[list[Item]]:
    terms: list[list[Item]] = [[]]
    for item in items:
        if item.text in ("+", "-") and terms[-1]:
            terms.append([])
        if item.text != "+":
            terms[-1].append(item)
    return terms


def _factored(term: list[Item]) -> tuple[list[Item], str]:
    """The coefficient and the variable of a term such as M x(t), Ax_k or M [x_1; x_2]."""
    items = list(term)
    if items and items[-1].text in ("(", "[") and _INSTANT.fullmatch(spelled(items[-1:])[1:]):
        items.pop()
    elif len(items) > 2 and items[-2].text == "_" and _INSTANT.fullmatch(spelled(items[-1:])):
        del items[-2:]
    if not items:
        return [], ""
    last = items.pop()
    variable = spelled([last])
    if last.is_matrix:
        variable = re.sub(r"[_(\[].*", "", _first_entry(last))
    if last.inside is None and variable.isalpha() and len(variable) == 2:  # Ax is one token
        items.append(last._replace(text=variable[0]))
        variable = variable[1]
    while items and items[-1].text in (r"\cdot", *_DECORATIONS):
        items.pop()
    return items, variable
