"""Claims about symbols: the values that count, the verdict's condition, and the cases."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields

from ...exact import Matrix, Number, Poly
from ...exact.symbols.signs import NONZERO
from ...messages import counted
from ...model import KINDS, AnyClaim, Problem
from ..cases import Group, pieces, scope, where, worded
from .layout import Indented, Lines, hanging
from .wording import Wording

Sentence = Callable[[Wording, AnyClaim], Lines]

_LONGEST_LABEL = 240
_GENERIC, _SOMEWHERE = "in the generic case", "for some values"
"""These stand for a longer condition."""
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
    groups = _groups(problem, claim, sentence, full)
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
        lines.append("for a reason that depends on the case:")
    for shown, group in enumerate(groups):
        is_enough = shown >= _MOST_CASES and len(groups) > _MOST_CASES + 1
        if not full and (is_enough or _height(lines) >= _MOST_LINES):
            return [*lines, _more(len(groups) - shown)]
        lines.append(_case(group, groups, claim, full))
    labels = [line.label for line in lines if isinstance(line, Indented)]
    if any(label.startswith((_GENERIC, _SOMEWHERE)) for label in labels):
        lines.append("for exactly where each case lies, see certify --full")
    return lines


def terse_lines(problem: Problem, claim: AnyClaim, sentence: Sentence) -> Lines:
    """Of a decided claim: only its condition, or if it has none to give, its first case."""
    if claim.holds is None and claim.condition is not None:
        return [[f"exactly when {claim.condition.text}"]]
    first, *others = groups = _groups(problem, claim, sentence, full=False)
    if not others:
        return _words(first, full=False)
    if not KINDS[claim.kind].always_holds:
        return [f"in each of {counted(len(groups), 'case')}: see certify --full"]
    return [_case(first, groups, claim, full=False), _more(len(others))]


def _groups(
    problem: Problem, claim: AnyClaim, sentence: Sentence, full: bool
) -> list[Group[Lines]]:
    return worded(pieces(problem, claim), lambda p: sentence(Wording(p.problem, full), p.claim))


def _more(count: int) -> str:
    return f"and {counted(count, 'more case')}: see certify --full"


def _case(group: Group[Lines], groups: list[Group[Lines]], claim: AnyClaim, full: bool) -> Indented:
    words = _words(group, full)
    is_alone = sum(other.holds == group.holds for other in groups) == 1
    if claim.decided and is_alone and group.holds:
        return Indented(words, "if so:")
    if claim.decided and is_alone and (len(groups) == 2 or group is groups[0]):
        return Indented(words, "if not:")
    has_verdict = claim.holds is None and not KINDS[claim.kind].always_holds
    verdict = (" yes," if group.holds else " no,") * has_verdict
    text = where(group, groups, claim).text
    if full or len(text) <= _LONGEST_LABEL:
        return Indented(words, f"if {text}:{verdict}")
    is_generic = any(all(test.signs == NONZERO for test in p.path) for p in group.members)
    place = _GENERIC if is_generic else _SOMEWHERE
    return Indented(words, f"{place}:{verdict}")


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
