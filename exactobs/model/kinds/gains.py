"""Claims about the poles that a gain gives: those of a state feedback, and those of an observer."""

from __future__ import annotations

from dataclasses import dataclass

from ...exact import Poly
from ..claim import Kind, Need, Situation
from ..evidence import Spectrum, Stability
from ..observer import total_order
from .needs import AN_OBSERVER, INPUTS

_SMALL_ORDER = 12


@dataclass(frozen=True)
class ClosedLoop:
    """det(s I - A + B K). It is absent where stability is shown without it, as for a large loop."""

    polynomial: Poly | None = None


@dataclass(frozen=True)
class ErrorPoles:
    """det(s I - F), for the F of all nodes together."""

    polynomial: Poly


@dataclass(frozen=True)
class PoleEvidence:
    """The factors and their roots. Without them the checker expands the determinant."""

    spectrum: Spectrum | None = None


def _has_small_observer(given: Situation) -> bool:
    return total_order(given.problem.observer) <= _SMALL_ORDER


A_FEEDBACK = Need("a feedback K", lambda given: given.problem.K is not None)

FEEDBACK = Kind[ClosedLoop, Stability](
    "feedback", needs=(INPUTS, A_FEEDBACK), suits_large_plants=True, has_poles=True
)
ERROR_POLES = Kind[ErrorPoles, PoleEvidence](
    "error-poles",
    needs=(AN_OBSERVER,),
    unasked=_has_small_observer,
    always_holds=True,
    same_in_both_times=True,
    has_poles=True,
)

KINDS = (ERROR_POLES, FEEDBACK)
