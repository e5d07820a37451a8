"""Whether a given observer's error beats the problem's rate."""

from __future__ import annotations

from typing import Any

from ..claim import Kind, Need
from .needs import AN_OBSERVER
from .observers import OBSERVER, Convergence

_Evidence: Any = OBSERVER.evidence_type
_A_RATE = Need("a `rate`", lambda given: given.problem.rate is not None)

RATE = Kind[Convergence, _Evidence](
    "rate", needs=(AN_OBSERVER, _A_RATE), one_of_many=("steps",), suits_large_plants=True
)
"""Its values and evidence are those of the claim `observer` about the shifted problem."""

KINDS = (RATE,)
