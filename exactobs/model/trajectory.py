"""What a simulation records."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

Vector = list[Fraction]


@dataclass(frozen=True)
class Trajectory:
    """One vector for each time; estimates and errors by node. Unless `exact`, they are rounded."""

    times: list[Fraction]
    states: list[Vector]
    estimates: dict[str, list[Vector]]
    errors: dict[str, list[Vector]]
    exact: bool
    discrete: bool
    inputs: list[Vector] | None = None
    """u and then w, where any was applied. Each is held until the next time."""
    known_inputs: int = 0
    """How many of them are u."""
