"""What a design is asked for, and what it reports besides the observer."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..claims import Request
from ..exact import Factors, Matrix, Number
from ..exact.symbols.conditions import FALSE, Condition, all_of
from ..model import AnyClaim, Certificate, Problem, Row

METHODS = ("auto", "paper", "general", "centralized", "minimum", "reduced", "feedback")
GAINS = ("auto", "deadbeat", "decimal")

Pole = tuple[Number, Number]
Certify = Callable[[Problem, Request], Certificate]
"""Decides claims and has them checked; a design rests on checked claims only."""


@dataclass(frozen=True)
class DesignOptions:
    method: str = "auto"
    gains: str = "auto"
    poles: tuple[Pole, ...] | None = None
    leaders: tuple[str, ...] | None = None
    rows: tuple[Row, ...] | None = None
    time_limit: float = 60.0

    @property
    def moves_all(self) -> bool:
        """Whether stable modes should be moved too, where a sensor allows it."""
        return self.gains == "deadbeat" or self.poles is not None


@dataclass(frozen=True)
class Leader:
    """A node that corrects a sub-state with `gain`, from these rows (counted from 1, by node).

    Each node in `tree` gives its parent there the consensus weight 1 for that sub-state. In
    continuous time it is pulled towards the parent with the strength `coupling`.
    """

    node: str
    rows: Mapping[str, list[int]]
    gain: Matrix
    tree: Mapping[str, str]
    coupling: int | None = None


@dataclass(frozen=True)
class Plan:
    """`problem` holds the observer, or the feedback. `fixed` are the modes that no gain moves."""

    problem: Problem
    method: str
    reason: str
    leaders: tuple[Leader, ...] = ()
    fixed: Factors = field(default_factory=list)
    predictors: tuple[str, ...] = ()
    provisos: tuple[Condition, ...] = ()
    """What formulas for the gains need, such as that their denominators are not zero."""

    def validity(self, verified: Certificate) -> Condition:
        """For which of the values that the user allowed the design is defined and serves."""
        return all_of([*self.provisos, verified.claims[0].condition or FALSE])


class FixedModes(Exception):
    """The user gave more poles than the gains move, as the roots of `factors` stay where they are.

    `cause` says why they stay, in words that follow "is".
    """

    def __init__(self, factors: Factors, cause: str, given: int, moved: int) -> None:
        super().__init__(f"{given} poles are given, but the gains move {moved}")
        self.factors, self.cause, self.given, self.moved = factors, cause, given, moved


class NotApplicable(Exception):
    """A method cannot serve this problem. `certificate` ends with the claim that says why."""

    def __init__(self, reason: str, certificate: Certificate | None = None) -> None:
        super().__init__(reason)
        self.reason, self.certificate = reason, certificate


class Unanswered(NotApplicable):
    """The claim that a method needs is undecided, so the method may or may not apply."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__(f"{certificate.claims[-1].kind} is undecided", certificate)


def required(found: Certificate, otherwise: str) -> AnyClaim:
    """The last claim, which must hold. `otherwise` is what follows from its refutation."""
    claim = found.claims[-1]
    if claim.holds is None:
        raise Unanswered(found)
    if not claim.holds:
        raise NotApplicable(otherwise, found)
    return claim
