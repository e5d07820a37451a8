"""Immutable data: problems, observers, claims and certificates."""

from .certificate import Certificate
from .claim import NOTHING, AnyClaim, Claim, Json, Kind, Nothing
from .kinds import KINDS
from .observer import NodeObserver, Observer
from .problem import Problem, Row

__all__ = [
    "KINDS",
    "NOTHING",
    "AnyClaim",
    "Certificate",
    "Claim",
    "Json",
    "Kind",
    "NodeObserver",
    "Nothing",
    "Observer",
    "Problem",
    "Row",
]
