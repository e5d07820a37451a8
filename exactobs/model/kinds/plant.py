"""Claims about the plant: stability, observability, their duals, and decompositions."""

from __future__ import annotations

from dataclasses import dataclass

from ...exact import Matrix
from ..claim import Kind, Nothing
from ..evidence import Closure, Detects, Escape, Stability
from .modes import MODES
from .needs import INPUTS, OUTPUTS


@dataclass(frozen=True)
class Dimension:
    """Of the observable or the controllable part."""

    dimension: int


@dataclass(frozen=True)
class DetectableDimension:
    """The number of states, less the unstable eigenvalues that are unobservable (or, for
    `stabilizable`, uncontrollable)."""

    dimension: int | None = None


@dataclass(frozen=True)
class HiddenModes:
    """`hidden` is about A on the kernel of `observed`. A no has `escape`, or for a large
    hidden part `counted`, which says whether `hidden` counts the unstable eigenvalues."""

    observed: Closure
    hidden: Stability
    escape: Escape | Detects | None = None
    counted: bool | None = None


@dataclass(frozen=True)
class ObservableDecomposition:
    """A_bar = T A T^-1 and C_bar = C T^-1. The sizes are: observable, unobservable."""

    T: Matrix
    A_bar: Matrix
    C_bar: Matrix
    sizes: list[int]


@dataclass(frozen=True)
class KalmanDecomposition:
    """The sizes are: controllable and observable, controllable only, observable only, neither."""

    T: Matrix
    A_bar: Matrix
    B_bar: Matrix
    C_bar: Matrix
    sizes: list[int]

    def first_block(self) -> tuple[Matrix, Matrix, Matrix]:
        """A, B and C of the part that is controllable and observable."""
        kept = range(self.sizes[0])
        return self.A_bar.rows(kept).columns(kept), self.B_bar.rows(kept), self.C_bar.columns(kept)


STABLE = Kind[Nothing, Stability]("stable", survives_sampling=True, suits_large_plants=True)
OBSERVABLE = Kind[Dimension, Closure](
    "observable",
    needs=(OUTPUTS,),
    same_in_both_times=True,
    survives_sampling=True,
    suits_large_plants=True,
)
DETECTABLE = Kind[DetectableDimension, HiddenModes](
    "detectable", needs=(OUTPUTS,), survives_sampling=True, suits_large_plants=True
)
OBSERVABLE_DECOMPOSITION = Kind[ObservableDecomposition, Nothing](
    "observable-decomposition",
    needs=(OUTPUTS,),
    one_of_many=("T", "A_bar", "C_bar"),
    values_suffice=True,
    always_holds=True,
    same_in_both_times=True,
)
CONTROLLABLE = Kind[Dimension, Closure](
    "controllable",
    needs=(INPUTS,),
    same_in_both_times=True,
    survives_sampling=True,
    suits_large_plants=True,
)
STABILIZABLE = Kind[DetectableDimension, HiddenModes](
    "stabilizable", needs=(INPUTS,), survives_sampling=True, suits_large_plants=True
)
KALMAN_DECOMPOSITION = Kind[KalmanDecomposition, Nothing](
    "kalman-decomposition",
    needs=(INPUTS, OUTPUTS),
    refines=(CONTROLLABLE,),
    one_of_many=("T", "A_bar", "B_bar", "C_bar"),
    values_suffice=True,
    always_holds=True,
    same_in_both_times=True,
)

KINDS = (
    STABLE,
    OBSERVABLE,
    DETECTABLE,
    MODES,
    OBSERVABLE_DECOMPOSITION,
    CONTROLLABLE,
    STABILIZABLE,
    KALMAN_DECOMPOSITION,
)
