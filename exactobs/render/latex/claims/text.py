"""What a kind of claim must supply in order to be typeset."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic

from ....model import Certificate
from ....model.claim import AnyClaim, Claim, E, Kind, V
from ...cases import Piece
from ..background import Definition
from ..writer import Writer


def yes_or_no(claim: AnyClaim) -> str:
    return "yes" if claim.holds else "no"


def _no_leaders(claim: AnyClaim) -> Sequence[str]:
    return ()


def _case_by_case(w: Writer, claim: AnyClaim, cases: list[Piece]) -> list[Piece] | None:
    return None


def is_the_condition(w: Writer, claim: AnyClaim, subject: str) -> None:
    """The end of an argument for all values, whose `subject` is equivalent to the claim."""
    if claim.holds is None:
        w.say(f"Among the admissible values, {subject} exactly under the stated condition.")
    else:
        w.say(f"For {'all' if claim.holds else 'no'} admissible values {subject}.")


@dataclass(frozen=True)
class ClaimText(Generic[V, E]):
    """The words of one kind of claim. Its functions are given only decided claims.

    A sentence may say only what the checker has verified, or what follows from that. The
    certificate may be anyone's, so nothing follows from how our own solver would have written it.
    """

    kind: Kind[V, E]
    question: str
    """The assertion that a verdict of yes makes true, without a capital or a full stop."""
    state: Callable[[Writer, Claim[V, E]], None]
    """Notebooks show the statement too, so it keeps to TeX that MathJax and KaTeX have."""
    prove: Callable[[Writer, Claim[V, E]], None]
    definitions: tuple[Definition, ...] = ()
    headline: Callable[[Claim[V, E]], str] = yes_or_no
    """The verdict in a table, with the one value that a reader looks for first."""
    leaders: Callable[[Claim[V, E]], Sequence[str]] = _no_leaders
    """The nodes to shade in the drawing of the network."""
    about_functions: bool = False
    """The description of the system must introduce L, even if the user gave none."""
    about_observer: bool = False
    """The description of the system must include the problem's observer."""
    states_answer: bool = False
    """The statement of a yes shows the answer, so that a notebook need add no reason."""
    prove_at_once: Callable[[Writer, AnyClaim, list[Piece]], list[Piece] | None] = _case_by_case
    """With symbols, an argument for many of these cases together. It gives those that are left
    for `prove`, or None if it has said nothing."""

    def verdict(self, certificate: Certificate) -> str:
        claim = certificate.find(self.kind)
        return "undecided" if claim is None else self.headline(claim)

    def write_statement(self, w: Writer) -> None:
        claim = w.certificate.find(self.kind)
        if claim is None:
            w.say(f"It is left undecided whether {self.question}.")
        else:
            self.state(w, claim)


def either(yes: str, no: str) -> Callable[[Writer, AnyClaim], None]:
    """The statement of a claim that has no values."""

    def state(w: Writer, claim: AnyClaim) -> None:
        w.say(yes if claim.holds else no)

    return state
