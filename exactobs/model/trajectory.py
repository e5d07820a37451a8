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
