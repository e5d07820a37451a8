"""The independent checker: standard library only, and no code shared with the solver.

Read it in this order. Arithmetic: base, matrix. Lemmas: spaces, polynomials, stability, rowsets.
The problem: problem. Rules: plant, functional, leaders, observers, consensus. The driver:
certificate, command. docs/certificates.md gives the mathematics of each.
"""

from .base import Open, Rejected
from .certificate import Unreadable, parse, verify

__all__ = ["Open", "Rejected", "Unreadable", "parse", "verify"]
