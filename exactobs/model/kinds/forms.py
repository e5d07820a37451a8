"""Claims that surround the rank tests: canonical forms, Gramians, and nilpotent hidden parts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ...exact import Matrix
from ..claim import SIZES, Claim, Kind, Nothing, Test, never
from ..evidence import Closure, Stability
from . import plant
from .needs import DISCRETE_TIME, INPUTS, INPUTS_OR_OUTPUTS, OUTPUTS

Sizes = Annotated[list[int], SIZES]


@dataclass(frozen=True)
class ControllableDecomposition:
    """A_bar = T A T^-1 and B_bar = T B. The sizes are: controllable, uncontrollable."""

    T: Matrix
    A_bar: Matrix
    B_bar: Matrix
    sizes: list[int]


@dataclass(frozen=True, kw_only=True)
class CanonicalForm:
    """Luenberger's form in z = T x. It has a companion block for each input, or for each output,
    of the size in `indices`; that is 0 for one that depends on those before it."""

    T: Matrix
    A_bar: Matrix
    B_bar: Matrix | None = None
    C_bar: Matrix | None = None
    indices: Sizes


@dataclass(frozen=True, kw_only=True)
class JordanForm:
    """The real Jordan form in z = T x, and V = T^-1. A block of a complex pair counts both."""

    T: Matrix
    V: Matrix | None = None
    A_bar: Matrix
    B_bar: Matrix | None = None
    C_bar: Matrix | None = None
    sizes: Sizes


@dataclass(frozen=True)
class Gramians:
    """Of observability and of controllability. An unstable plant has neither."""

    Wo: Matrix | None = None
    Wc: Matrix | None = None


@dataclass(frozen=True)
class HiddenPowers:
    """About the map J on the kernel of `observed`: J^`nilpotent` = 0, or trace J^`trace` != 0.

    With neither, det(s I - J) is a power of s.
    """

    observed: Closure
    nilpotent: int | None = None
    trace: int | None = None


def _unless_proved(stronger: str) -> Test:
    """Nor where discrete time was only assumed, since continuous time has no such claim."""
    return lambda given: not (given.problem.time_assumed or given.decided[stronger].holds)


def _holds_despite_hidden_part(claim: Claim[Nothing, HiddenPowers]) -> bool:
    return bool(claim.holds and claim.evidence.observed.space.free)


RECONSTRUCTIBLE = Kind[Nothing, HiddenPowers](
    "reconstructible",
    needs=(OUTPUTS, DISCRETE_TIME),
    unasked=_unless_proved(plant.OBSERVABLE.name),
    is_news=_holds_despite_hidden_part,
)
NULL_CONTROLLABLE = Kind[Nothing, HiddenPowers](
    "null-controllable",
    needs=(INPUTS, DISCRETE_TIME),
    unasked=_unless_proved(plant.CONTROLLABLE.name),
    is_news=_holds_despite_hidden_part,
)
CONTROLLABLE_DECOMPOSITION = Kind[ControllableDecomposition, Nothing](
    "controllable-decomposition",
    needs=(INPUTS,),
    unasked=lambda given: not given.problem.sensors,
    one_of_many=("T", "A_bar", "B_bar"),
    values_suffice=True,
    always_holds=True,
    same_in_both_times=True,
)
OBSERVABLE_CANONICAL_FORM = Kind[CanonicalForm | Nothing, Closure | Nothing](
    "observable-canonical-form",
    needs=(OUTPUTS,),
    unasked=never,
    one_of_many=("T", "A_bar", "B_bar", "C_bar"),
    values_suffice=True,
    has_conventions=True,
    same_in_both_times=True,
)
CONTROLLABLE_CANONICAL_FORM = Kind[CanonicalForm | Nothing, Closure | Nothing](
    "controllable-canonical-form",
    needs=(INPUTS,),
    unasked=never,
    one_of_many=("T", "A_bar", "B_bar", "C_bar"),
    values_suffice=True,
    has_conventions=True,
    same_in_both_times=True,
)
JORDAN_FORM = Kind[JordanForm, Nothing](
    "jordan-form",
    unasked=never,
    one_of_many=("T", "V", "A_bar", "B_bar", "C_bar"),
    values_suffice=True,
    has_conventions=True,
    always_holds=True,
    if_undecided="a form is sought only if det(s I - A) splits into factors of degree 1 and 2,"
    " and biquadratic ones; with symbols, nested roots may defeat it",
    same_in_both_times=True,
)
GRAMIANS = Kind[Gramians, Stability](
    "gramians",
    needs=(INPUTS_OR_OUTPUTS,),
    unasked=never,
)

KINDS = (
    RECONSTRUCTIBLE,
    NULL_CONTROLLABLE,
    CONTROLLABLE_DECOMPOSITION,
    OBSERVABLE_CANONICAL_FORM,
    CONTROLLABLE_CANONICAL_FORM,
    JORDAN_FORM,
    GRAMIANS,
)
