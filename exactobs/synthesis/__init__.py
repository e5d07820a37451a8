"""Observers: designed, simulated, and turned into arrays."""

from .choice import synthesize
from .plan import GAINS, METHODS, Leader, NotApplicable, Plan, Wishes

__all__ = ["GAINS", "METHODS", "Leader", "NotApplicable", "Plan", "Wishes", "synthesize"]
