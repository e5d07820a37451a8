"""Statements and proofs about symbols, made from the ordinary words of a kind for each case."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...exact.symbols.case import Unsettled
from ...model import AnyClaim, Certificate
from ...model.kinds import values_data
from ..cases import Group, Piece, pieces, where, worded
from . import formulas
from .claims.text import ClaimText
from .prose import Display, Part, count, sentence
from .writer import Writer

Text = ClaimText[Any, Any]
Words = Group[list[Part]]

_MOST_CASES = 8
_LONGEST_IN_A_TABLE = 60


def verdict(text: Text, certificate: Certificate) -> str:
    """For a table. It may hold mathematics."""
    claim = certificate.get(text.kind.name)
    if claim is None or not claim.is_tree:
        return text.verdict(certificate)
    if claim.condition is None:
        return "undecided"
    if claim.holds is None:
        is_short = len(claim.condition.text) <= _LONGEST_IN_A_TABLE
        return f"iff {formulas.condition(claim.condition)}" if is_short else "on a condition"
    headline, *others = {text.headline(p.claim) for p in pieces(certificate.problem, claim)}
    if others and text.kind.always_holds:
        return "by cases"
    if others:
        headline = "yes" if claim.holds else "no"
    if not certificate.problem.domain.symbols or text.kind.always_holds:
        return headline
    return {"yes": "always", "no": "never"}.get(headline, headline)


def state(w: Writer, text: Text) -> None:
    """The statement of any claim, be it a tree or not."""
    claim = w.certificate.get(text.kind.name)
    if claim is None or not claim.is_tree:
        text.write_statement(w)
        return
    groups, _ = _written(w, pieces(w.problem, claim), text.state)
    has_symbols = bool(w.problem.domain.symbols)
    if claim.holds is not None and len(groups) == 1 and groups[0].words is not None:
        w.say("For all admissible values:" * has_symbols)
        w.parts += groups[0].words
        return
    shown = groups
    if claim.condition is None:
        w.say(f"It is left undecided for exactly which values {text.question}.")
        w.say("These cases are settled." * bool(groups))
    elif claim.holds is None:
        w.say(f"{sentence(text.question)} if and only if {formulas.condition(claim.condition)}.")
        shown = [group for group in groups if _says_more(text, group)]
    else:
        w.say(f"For {'all' if claim.holds else 'no'} admissible values, {text.question}.")
    for group in shown[:_MOST_CASES]:
        w.entry()
        condition = where(group, groups, claim)
        w.say("If so:" if condition is claim.condition else f"If {formulas.condition(condition)}:")
        w.parts += group.words or [f"{_answer(group)}, with the values in the certificate."]
    if len(shown) > _MOST_CASES:
        w.entry()
        w.say(f"The certificate has {count(len(shown) - _MOST_CASES, 'more case')}.")


def _answer(group: Words) -> str:
    return "It holds" if group.holds else "It does not hold"


def _says_more(text: Text, group: Words) -> bool:
    """Whether the statement of these cases adds something to their verdict."""
    if any(isinstance(part, Display) for part in group.words or ()):
        return True
    has_values = any(values_data(piece.claim) for piece in group.members)
    return has_values and (text.states_answer or not group.holds)


def prove(w: Writer, text: Text, claim: AnyClaim) -> None:
    """For all values at once where the kind has such an argument, and else case by case."""
    every = pieces(w.problem, claim)
    left = _overview(w, text, claim, every) if claim.decided and len(every) > 1 else None
    if left is not None and not left:
        return
    groups, writers = _written(w, every if left is None else left, text.prove)
    argued = [
        Group[list[Part]](bool(p.claim.holds), None, [p]) for p in every if left and p not in left
    ]
    is_whole = claim.decided and left is None
    if is_whole and len(groups) > 1:
        w.say(f"The admissible values fall into {count(len(groups), 'case')}.")
    for number, group in enumerate(groups[:_MOST_CASES], 1):
        if not is_whole or len(groups) > 1:
            w.paragraph()
            label = f"Case {number}" if len(groups) > 1 else "Case"
            condition = formulas.condition(where(group, [*groups, *argued], claim))
            w.say(rf"\emph{{{label}:}} {condition}.")
        w.parts += group.words or [f"{_answer(group)}, by the evidence in the certificate."]
        for piece in group.members:
            if piece in writers:
                w.keep_findings(piece, writers[piece])
    if len(groups) > _MOST_CASES:
        w.paragraph()
        w.say(f"The certificate settles {count(len(groups) - _MOST_CASES, 'more case')} likewise.")
    if is_whole and claim.holds is None:
        w.paragraph()
        w.say("Together, the cases in which it holds are those of the stated condition.")


def _overview(w: Writer, text: Text, claim: AnyClaim, every: list[Piece]) -> list[Piece] | None:
    """The cases that are left to argue after the kind's own argument, or None if it has none."""
    before = list(w.parts)
    try:
        with w.problem.domain.case(claim.evidence.identities).assumed():
            return text.prove_at_once(w, claim, every)
    except Unsettled:
        w.parts = before
        return None


def _written(
    w: Writer, cases: Sequence[Piece], words: Callable[[Writer, AnyClaim], None]
) -> tuple[list[Words], dict[Piece, Writer]]:
    writers = {}

    def write(piece: Piece) -> list[Part]:
        inner = w.within(piece)
        words(inner, piece.claim)
        writers[piece] = inner
        return inner.parts

    return worded(cases, write), writers
