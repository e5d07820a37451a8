"""What a checked block-triangular form says about single states."""

from __future__ import annotations

from ..exact import Matrix
from ..exact.numbers import rational
from ..model.evidence import Blocks


def unstable_entry(K: Matrix, evidence: Blocks, discrete: bool) -> int | None:
    """A state that is a block of its own, and whose diagonal entry is an unstable eigenvalue."""
    for states in (block.states for block in evidence.blocks if len(block.states) == 1):
        mode = rational(K.block(states, states).trace())
        if abs(mode) >= 1 if discrete else mode >= 0:
            return states[0]
    return None
