"""How the solver hears from the checker, with which it shares no code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ...model import AnyClaim


@dataclass(frozen=True)
class Objection:
    """Why a claim was not accepted. `polynomial` is one whose sign a case leaves open, if any."""

    reason: str
    polynomial: str | None = None


Review = Callable[[AnyClaim, float], Objection | None]
"""Checks a claim about the problem within so many seconds. None means that it is accepted."""


def accept(claim: AnyClaim, seconds: float) -> None:
    """The review of a caller that checks only the finished certificate."""
