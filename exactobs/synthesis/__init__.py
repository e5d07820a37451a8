"""Observers: designed, simulated, and turned into arrays."""

from .choice import synthesize
from .plan import GAINS, METHODS, DesignOptions, FixedModes, Leader, NotApplicable, Plan

__all__ = [
    "GAINS",
    "METHODS",
    "DesignOptions",
    "FixedModes",
    "Leader",
    "NotApplicable",
    "Plan",
    "synthesize",
]
