"""Immutable data: problems, observers, claims and certificates."""

from .certificate import KINDS, Certificate, Claim, Json
from .observer import NodeObserver, Observer
from .problem import Problem, Row

__all__ = ["KINDS", "Certificate", "Claim", "Json", "NodeObserver", "Observer", "Problem", "Row"]
