"""The table of modes: each eigenvalue, whether it is stable, and which of its copies are hidden."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ...exact import Matrix, Poly
from ..claim import Kind
from ..codec import Width
from ..evidence import Closure, Location, Spectrum
from .needs import INPUTS_OR_OUTPUTS

_MOST_STATES_UNASKED = 30


@dataclass(frozen=True, kw_only=True)
class Mode:
    """A factor of the characteristic polynomial. `irreducible` is True, or None if not shown.

    Where formulas leave the `roots` uncounted, `stable` says whether all of them are.
    `pbh_rank` is that of [s I - A; C] at each root, for a plant with outputs.
    """

    factor: Poly
    irreducible: bool | None
    multiplicity: int
    roots: Location | None = None
    stable: bool | None = None
    pbh_rank: int | None = None


@dataclass(frozen=True)
class Copies:
    """How many of the `multiplicity` copies of each root are hidden, and how many in both ways.

    `input_pbh_rank` is that of [s I - A, B]. What needs B or C is absent without it.
    """

    unobservable: int | None = None
    uncontrollable: int | None = None
    neither: int | None = None
    input_pbh_rank: int | None = None


@dataclass(frozen=True)
class Modes:
    """`copies` has an entry for each of the `modes`."""

    modes: list[Mode]
    copies: list[Copies] | None = None


@dataclass(frozen=True, kw_only=True)
class ModeProof:
    """The rows `vectors` generate the unobservable eigenvectors, and `left` the uncontrollable left
    eigenvectors. `primes` show irreducibility."""

    vectors: Matrix | None = None
    left: Matrix | None = None
    primes: list[int]


@dataclass(frozen=True)
class TestedFactors:
    """The characteristic polynomial as a product. For each factor `failing` has the number of a
    test of RouthTest that it fails, or None if it passes them all."""

    polynomials: list[Poly]
    multiplicities: list[int]
    failing: list[int | None]


@dataclass(frozen=True, kw_only=True)
class ModesEvidence:
    """`observed` is <C|A>, with kernel N and hidden map J, and `reached` is <B^T|A^T>, with kernel
    M. `neither` is <M^T N|J>."""

    observed: Closure | None = None
    reached: Closure | None = None
    neither: (
        Annotated[Closure, Width(lambda problem, known: len(known.observed.space.free))] | None
    ) = None
    spectrum: Spectrum | TestedFactors
    modes: list[ModeProof]


MODES = Kind[Modes, ModesEvidence](
    "modes",
    needs=(INPUTS_OR_OUTPUTS,),
    unasked=lambda given: given.problem.n <= _MOST_STATES_UNASKED and given.problem.is_rational,
    one_of_many=("modes", "copies"),
    always_holds=True,
    same_in_both_times=True,
)
