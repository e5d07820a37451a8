"""Claims about the way from input to output: minimality, the transfer function, and its zeros."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ...exact import Matrix, Number, Poly, Space
from ..claim import Kind, Situation, never
from ..codec import Width
from ..evidence import Closure
from .needs import INPUTS, OUTPUTS
from .plant import CONTROLLABLE, OBSERVABLE, KalmanDecomposition

_MOST_STATES, _MOST_ENTRIES = 8, 9
"""The transfer function of a plant up to this size runs unasked."""

_MOST_STATES_WITH_SYMBOLS, _MOST_ENTRIES_WITH_SYMBOLS, _MOST_SYMBOLS = 4, 2, 6
"""Each way in which a pole can cancel is a case, so with symbols a small plant is smaller."""


@dataclass(frozen=True)
class Realization:
    """With the plant's own D, it has the plant's transfer function."""

    order: int
    A_min: Annotated[Matrix, Width(lambda problem, known: known.order)]
    B_min: Annotated[Matrix, Width(lambda problem, known: problem.inputs)]
    C_min: Annotated[Matrix, Width(lambda problem, known: known.order)]


_OF_THE_REACHED = Width(
    lambda problem, known: known.reached.space.dim if known.reached else problem.n
)


@dataclass(frozen=True)
class Removal:
    """`reached` is <B^T|A^T>, and is left out for a controllable plant. `observed` is <C|A> of
    the controllable part, and is left out for an observable plant. In place of both there may be a
    `decomposition`, whose first block is the part that is kept."""

    reached: Closure | None = None
    observed: Annotated[Closure, _OF_THE_REACHED] | None = None
    decomposition: KalmanDecomposition | None = None


@dataclass(frozen=True)
class TransferFunction:
    """For each output and input, G in lowest terms. The polynomial 0 has one coefficient.

    A numerator's leading coefficient may be a formula that vanishes for some values. The roots of
    `cancelled` are the eigenvalues of A that a minimal realization lacks.
    """

    numerators: list[list[Poly]]
    denominators: list[list[Poly]]
    cancelled: Poly


@dataclass(frozen=True)
class Poles:
    """The characteristic polynomial of a minimal realization."""

    poles: Poly


@dataclass(frozen=True)
class Zeros:
    """The monic gcd of the largest non-zero minors of P(s) = [s I - A, -B; C, D]. Their size is
    n + `normal_rank`, which is the rank of the transfer function at almost every s."""

    polynomial: Poly
    normal_rank: int


@dataclass(frozen=True)
class Determinant:
    """P(s) is square, and its determinant is `leading` times the polynomial."""

    leading: Number


@dataclass(frozen=True)
class DeflationStep:
    """For a pencil s E - F: the span of the columns of E, and that of the rows which have no s."""

    shape: tuple[int, int]
    moving: Annotated[Space, Width(lambda problem, known: known.shape[0])]
    constant: Annotated[Space, Width(lambda problem, known: known.shape[1])]


@dataclass(frozen=True)
class Deflation:
    """After the steps, each followed by a transposition, E is invertible and E Z = F."""

    steps: list[DeflationStep]
    Z: Annotated[Matrix, Width(lambda problem, known: 0)]


def _is_small(given: Situation) -> bool:
    problem = given.problem
    entries = problem.C.nrows * problem.inputs
    if problem.is_rational:
        return problem.n <= _MOST_STATES and 0 < entries <= _MOST_ENTRIES
    return (
        problem.n + entries <= _MOST_STATES_WITH_SYMBOLS + 1
        and 0 < entries <= _MOST_ENTRIES_WITH_SYMBOLS
        and len(problem.domain.symbols) <= _MOST_SYMBOLS
    )


MINIMAL = Kind[Realization, Removal](
    "minimal",
    needs=(INPUTS, OUTPUTS),
    rests_on=(OBSERVABLE, CONTROLLABLE),
    one_of_many=("A_min", "B_min", "C_min"),
    values_suffice=True,
    same_in_both_times=True,
)
TRANSFER_FUNCTION = Kind[TransferFunction, Poles](
    "transfer-function",
    needs=(INPUTS, OUTPUTS),
    unasked=_is_small,
    rests_on=(OBSERVABLE, CONTROLLABLE, MINIMAL),
    always_holds=True,
    same_in_both_times=True,
)
ZEROS = Kind[Zeros, Determinant | Deflation](
    "zeros", needs=(INPUTS, OUTPUTS), unasked=never, always_holds=True, same_in_both_times=True
)

KINDS = (MINIMAL, TRANSFER_FUNCTION, ZEROS)
