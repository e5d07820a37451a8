"""The independent checker: standard library only, and no code shared with the solver.

For a plain certificate read base, small, spaces, stability, plant and certificate.
Any other goes on to general, problem, matrix, ranks, and the files that `check` names for it.
"""

from .base import Rejected
from .certificate import Unreadable, parse, verify

__all__ = ["Rejected", "Unreadable", "parse", "verify"]
