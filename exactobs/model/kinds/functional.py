"""Claims about the functions L x, Darouach's conditions among them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ...exact import Matrix
from ..claim import Kind, Nothing, Situation
from ..codec import Width
from ..evidence import Closure, Detects, Escape, Pencil, Square, Vector

_ONE_COLUMN_AN_OUTPUT = Width(lambda problem, known: problem.C.nrows)


@dataclass(frozen=True)
class ObservedFunctions:
    """<C|A>. A no has a `vector` in its kernel that L does not annihilate."""

    observed: Closure
    vector: Vector | None = None


@dataclass(frozen=True)
class Undetected:
    """From this state the outputs stay zero, and L x does not tend to zero.

    A Detects whose map is not stable shows that there is such a state, without naming one.
    """

    escape: Escape | Detects


@dataclass(frozen=True)
class DarouachMatrices:
    """L A = M1 L + M2 C + M3 C A."""

    M1: Square
    M2: Annotated[Matrix, _ONE_COLUMN_AN_OUTPUT]
    M3: Annotated[Matrix, _ONE_COLUMN_AN_OUTPUT]


@dataclass(frozen=True)
class SeparatingVector:
    """L, C and C A annihilate it, and L A does not."""

    vector: Vector


def _has_L(given: Situation) -> bool:
    return given.problem.L is not None


FUNCTIONALLY_OBSERVABLE = Kind[Nothing, ObservedFunctions](
    "functionally-observable",
    unasked=_has_L,
    same_in_both_times=True,
    survives_sampling=True,
    suits_large_plants=True,
)
FUNCTIONALLY_DETECTABLE = Kind[Nothing, Detects | Undetected](
    "functionally-detectable", unasked=_has_L, survives_sampling=True, suits_large_plants=True
)
DAROUACH_RANK = Kind[DarouachMatrices | Nothing, Nothing | SeparatingVector](
    "darouach-rank",
    unasked=_has_L,
    one_of_many=("M1", "M2", "M3"),
    values_suffice=True,
    same_in_both_times=True,
)
DAROUACH_DETECTABILITY = Kind[Nothing, Pencil]("darouach-detectability", unasked=_has_L)

KINDS = (FUNCTIONALLY_OBSERVABLE, FUNCTIONALLY_DETECTABLE, DAROUACH_RANK, DAROUACH_DETECTABILITY)
