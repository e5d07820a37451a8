"""Claims about symbols: the values that count, the verdict's condition, and the cases."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from functools import partial

from ...exact import Matrix, Number, Poly
from ...messages import counted
from ...model import KINDS, AnyClaim, Problem
from ..cases import Group, Piece, pieces, scope, where, worded
from .layout import Indented, Lines, hanging
from .wording import Wording

Sentence = Callable[[Wording, AnyClaim], Lines]

_LONGEST_LABEL = 240
_MOST_CASES, _MOST_LINES = 3, 16
"""No further case of a claim is begun after so many, unless all are asked for."""


def scope_lines(problem: Problem) -> list[str]:
    """Every symbol by name, so that a typing error shows."""
    if problem.is_rational or not problem.domain.symbols:
        return []
    values = scope(problem)
    groups = [f"real {', '.join(values.real)}"] * bool(values.real)
    groups += [f"{', '.join(values.positive)} > 0"] * bool(values.positive)
    text = " and ".join(groups)
    if values.assumed:
        text += " with " + ", ".join(condition.text for condition in values.assumed)
    if values.needed:
        text += "; the entries need " + ", ".join(condition.text for condition in values.needed)
    return hanging("for ", 4, [text])


def tree_lines(problem: Problem, claim: AnyClaim, sentence: Sentence, full: bool) -> Lines:
    """Words that fit only some of the values always follow a condition that says which."""
    groups = worded(pieces(problem, claim), partial(_said, sentence, full))
    if claim.holds is not None and len(groups) == 1:
        return _words(groups[0], full)
    lines: Lines = []
    if claim.condition is None:
        settled = "only the cases below are settled" if groups else "no case is settled"
        lines.append(f"{settled}; a longer --time-limit, or values from --set, may finish it")
    elif claim.holds is None:
        lines.append([f"exactly when {claim.condition.text}"])  # in one piece, to be pasted
        if sum(group.holds for group in groups) == 1:
            groups.sort(key=lambda group: not group.holds)
    elif not KINDS[claim.kind].always_holds:
        lines.append("case by case:")
    for shown, group in enumerate(groups):
        is_enough = shown >= _MOST_CASES and len(groups) > _MOST_CASES + 1
        if not full and (is_enough or _height(lines) >= _MOST_LINES):
            return [*lines, f"and {counted(len(groups) - shown, 'more case')}: see certify --full"]
        lines += _case(_label(group, groups, claim, full), _words(group, full))
    return lines


def _said(sentence: Sentence, full: bool, piece: Piece) -> Lines:
    return sentence(Wording(piece.problem, full), piece.claim)


def _label(group: Group[Lines], groups: list[Group[Lines]], claim: AnyClaim, full: bool) -> str:
    is_alone = sum(other.holds == group.holds for other in groups) == 1
    if claim.decided and is_alone and group.holds:
        return "if so:"
    if claim.decided and is_alone and (len(groups) == 2 or group is groups[0]):
        return "if not:"
    has_verdict = claim.holds is None and not KINDS[claim.kind].always_holds
    verdict = (" yes," if group.holds else " no,") * has_verdict
    text = where(group, groups, claim).text
    if len(text) > _LONGEST_LABEL and not full:
        return f"on a long condition (see certify --full):{verdict}"
    return f"if {text}:{verdict}"


def _case(label: str, words: Lines) -> Lines:
    first, *rest = words
    if isinstance(first, str):
        return [Indented([f"{label} {first}", *rest])]
    return [Indented([label, *words])]


def _height(lines: Lines) -> int:
    return len(hanging("", 24, lines))


def _words(group: Group[Lines], full: bool) -> Lines:
    """Where no sentence fits a whole case, its values stand without one."""
    if group.words is not None:
        return group.words
    piece, *others = group.members
    if others:
        return ["the values and the evidence are in the certificate"]
    w, values = Wording(piece.whole, full), piece.claim.values
    named = {field.name: getattr(values, field.name) for field in fields(values)}
    lines: Lines = ["the evidence is in the certificate"]
    for name, x in named.items():
        if isinstance(x, Poly):
            lines.append(f"{name} = {w.polynomial(x) or 'a long polynomial'}")
        elif isinstance(x, Number) and not isinstance(x, bool):
            lines.append(f"{name} = {w.number(x)}")
    matrices = w.in_rows({name: x for name, x in named.items() if isinstance(x, Matrix)})
    return [*lines, matrices] if matrices.grids else lines
