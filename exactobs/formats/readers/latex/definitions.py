"""The definitions "name = formula" in a LaTeX document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .formulas import (
    ACCENTS,
    GAPS,
    GREEK,
    SPACES,
    holds_matrix,
    matrix_body,
    solid,
)
from .tree import Item, spelled, split

EQUALS = ("=", r"\coloneqq", r"\triangleq", r"\equiv", r"\doteq")
_BREAKS = ("\\\\", "&", r"\quad", r"\qquad")
_BOUNDARY = re.compile(
    r"""[,.;:$&<>] | \\[\\\[\]()] | \\(?:begin|end)\{.* | \\(?:q?quad|item|par)
      | \\(?:in|approx|[lg]eq?|neq?|text|mbox|intertext|Rightarrow|implies)
      | (?!diag|blkdiag|sqrt|sin|cos|exp)[A-Za-z][a-z]{2,} | if | is | be | of | to | [Ww]e""",
    re.X,
)


_TAKES_WORDS = re.compile(r"\\(?:text|mbox|intertext|begin\{(?:align(?:ed)?at|IEEEeqnarray)\*?\})")


class Definition(NamedTuple):
    """`sides` are the formulas of name = a = b."""

    line: int
    sides: list[list[Item]]


def name_of(items: Sequence[Item]) -> str | None:
    """C_1 for \\mathbf{C}_{1}, and Abar for \\bar A; None for anything but a name."""
    items = solid(items)
    accent = items.pop(0).text[1:] if items and items[0].text in ACCENTS else ""
    found = re.fullmatch(r"(\\?[A-Za-z]+)(?:_(?:\\text)?(\w+))?", spelled(items))
    if not found or (found[1][0] == "\\" and not GREEK.fullmatch(found[1])):
        return None
    if found[2] and len(split(items, ["_"])[-1]) > 1:  # C_1 A is a product
        return None
    return found[1].lstrip("\\") + accent + (f"_{found[2]}" if found[2] else "")


def definitions_in(items: Sequence[Item]) -> Iterator[tuple[str, Definition]]:
    for k, item in enumerate(items):
        if item.inside is not None and any(map(_has_equals, item.inside)):
            yield from definitions_in(matrix_body(item) if item.is_matrix else item.inside)
        if item.text in (r"\underbrace", r"\overbrace"):
            after = solid(items[k + 1 : k + 7])[:3]
            if len(after) == 3 and after[1].text in "_^" and (name := name_of(after[2:])):
                yield name, Definition(item.line, [after[:1]])
    for clause in _clauses(items):
        yield from _equations(split(clause, EQUALS))


def all_clauses(items: Sequence[Item]) -> Iterator[list[list[Item]]]:
    """Every clause of the document, split at its = signs."""
    for item in items:
        if item.inside is not None and any(map(_has_equals, item.inside)):
            yield from all_clauses(matrix_body(item) if item.is_matrix else item.inside)
    for clause in _clauses(items):
        yield split(clause, EQUALS)


def transposed_definitions(clauses: list[list[list[Item]]]) -> Iterator[tuple[str, Definition]]:
    """c^T = [1 0] defines c, and likewise for b, B and C."""
    for left, *rest in clauses:
        found = re.fullmatch(r"([bcBC])\^(?:(?:\\text)?T|\\top)", spelled(solid(left)))
        if found and rest and any(map(holds_matrix, rest[-1])):
            line = solid(left)[0].line
            yield found[1], Definition(line, [[Item("{", line, rest[-1]), Item("'", line)]])


def _has_equals(item: Item) -> bool:
    return item.text in EQUALS or any(map(_has_equals, item.inside or ()))


def _equations(sides: list[list[Item]]) -> Iterator[tuple[str, Definition]]:
    """A = B = [..] defines both; so does A = [..] B = [..], with nothing between."""
    names: list[tuple[str, int]] = []
    formulas: list[list[Item]] = []
    for k, side in enumerate(sides):
        is_last = k == len(sides) - 1
        if not is_last and not formulas and (name := name_of(side)):
            names.append((name, solid(side)[0].line))
            continue
        cut = 0 if is_last else _start_of_next_name(side)
        formulas.append(side[:cut] if cut else side)
        if cut or is_last:
            yield from ((name, Definition(line, formulas)) for name, line in names)
            names, formulas = [], []
        if cut and (name := name_of(side[cut:])):
            names.append((name, solid(side[cut:])[0].line))


def _start_of_next_name(side: list[Item]) -> int:
    """Where B starts in the middle side of A = [..] B = [..]; 0 if the side ends in no name."""
    ends = [k for k, item in enumerate(side) if _ends_matrix(item) or item.text in GAPS]
    return next((k + 1 for k in ends[-8:] if name_of(side[k + 1 :])), 0)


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
        goes_on = after in (*EQUALS, ":", "+", "-", r"\times", r"\cdot")
        dangles = last in (*EQUALS, "+", "-", r"\times", r"\cdot", "^", "_")
        if (text in _BREAKS and (goes_on or dangles)) or (text == ":" and after == "="):
            continue
        if text == "{" and not clause and _TAKES_WORDS.fullmatch(last) and after not in EQUALS:
            continue
        is_list = text == "," and (after[:1].isdigit() or "dots" in after)  # a = 1, 2, 3
        if item.inside is None and _BOUNDARY.fullmatch(text) and not (is_list or dangles):
            yield clause
            clause = []
        else:
            clause.append(item)
        last = last if text in SPACES else text
    yield clause
