"""Evidence that many claims share: one type for each lemma of docs/certificates.md."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ..exact import Matrix, Number, Poly, Space
from .codec import Form, Key, Width
from .structure import Structure

Vector = Annotated[
    Matrix,
    Form(lambda v: v.flat_text(), lambda texts, problem, width: Matrix.of([texts], len(texts)).T),
]
"""A matrix of one column, written as a flat list."""

Square = Annotated[Matrix, Width(lambda problem, known: 0)]


@dataclass(frozen=True)
class Minor:
    """`matrix` has the row M_i A^k for each (i, k) of `rows`, and the minor `value` != 0."""

    rows: list[tuple[int, int]]
    matrix: Matrix
    value: Number


@dataclass(frozen=True)
class Closure:
    """<M|A>, the least A-invariant row space that holds the rows of M."""

    space: Space
    minor: Minor | None = None


@dataclass(frozen=True)
class Location:
    """How many roots are stable, on the boundary of stability, and beyond it."""

    stable: int
    boundary: int
    beyond: int

    @property
    def unstable(self) -> int:
        return self.boundary + self.beyond


@dataclass(frozen=True)
class Discs:
    """Each row (re, im) of `centres` has one root within `radius`. A root near the real axis may
    be real though its centre is not."""

    radius: Number
    centres: Matrix


@dataclass(frozen=True)
class Factor:
    """A monic polynomial with simple roots. It is not checked to be irreducible."""

    polynomial: Annotated[Poly, Key("coefficients")]
    location: Location
    discs: Discs | None = None


@dataclass(frozen=True)
class Chain:
    """The rows `vectors` are annihilated by the product of the factors to these `powers`."""

    powers: list[int]
    vectors: Matrix


def _degree(factors: list[Factor], multiplicities: list[int]) -> int:
    return sum(f.polynomial.degree * count for f, count in zip(factors, multiplicities))


_OF_THE_MATRIX = Width(lambda problem, known: _degree(known.factors, known.multiplicities))


@dataclass(frozen=True)
class Spectrum:
    """The characteristic polynomial of a matrix. Two factors may share a root, or be equal."""

    factors: list[Factor]
    multiplicities: list[int]
    chains: Annotated[list[Chain], _OF_THE_MATRIX]
    matrix: Square | None = None


@dataclass(frozen=True)
class Nilpotent:
    """This power of the matrix is zero, so it is stable in discrete time. A lower one may be."""

    nilpotent: int


@dataclass(frozen=True)
class LargeTrace:
    """|trace K^(2 m)| >= n for m = `trace`, so K is unstable in discrete time."""

    trace: int


@dataclass(frozen=True)
class Cayley:
    """`inverse` is close to the inverse of I - `step` K."""

    step: Number
    inverse: Square


@dataclass(frozen=True)
class Powers:
    """Repeated squaring in fixed point, until the norm or the trace decides either way.

    Only certificates of version 1 have it.
    """

    bits: int
    squarings: int
    cayley: Cayley | None = None


@dataclass(frozen=True)
class Routh:
    """The characteristic polynomial as a product, whose factors all pass Routh's test; or else
    `failing` has the position of one, and the number of its test that fails (see RouthTest)."""

    polynomials: list[Poly]
    multiplicities: list[int]
    failing: tuple[int, int] | None = None


@dataclass(frozen=True)
class FailingFactor:
    """A monic polynomial that fails this test of RouthTest. So some root is unstable, and nothing
    is known of the others."""

    polynomial: Annotated[Poly, Key("coefficients")]
    failing: int


@dataclass(frozen=True)
class Escape:
    """A state x with f(A)^power x = 0, where the factor f has an unstable root."""

    state: Vector
    factor: Factor | FailingFactor
    power: int


@dataclass(frozen=True)
class Lyapunov:
    """K is stable: for P = S'S, the decrease of x'P x is diagonally dominant with these `weights`.

    So is every K + E with a spectral norm of E up to `margin`.
    """

    S: Annotated[Square, Key("lyapunov")]
    weights: Vector | None = None
    margin: Number | None = None


@dataclass(frozen=True)
class NegativeForm:
    """K is unstable: the decrease of x'P x, plus `shift` times P, is diagonally dominant with
    these `weights`, yet x'P x < 0 at `vector`."""

    P: Annotated[Square, Key("form")]
    shift: Number
    vector: Vector
    weights: Vector | None = None


BlockStability = (
    Spectrum
    | Nilpotent
    | LargeTrace
    | Powers
    | Routh
    | Lyapunov
    | NegativeForm
    | Escape
    | Structure
)


@dataclass(frozen=True)
class Block:
    """A diagonal block. It has no evidence if it is one number, or if another block is unstable."""

    states: list[int]
    stable: BlockStability | None = None


@dataclass(frozen=True)
class Blocks:
    """No state reads one of a later block, so the eigenvalues are those of the blocks."""

    blocks: list[Block]


Stability = BlockStability | Blocks


@dataclass(frozen=True)
class Detects:
    """<C|A> with kernel N and hidden map J; <L N|J>; and that J is stable on the latter."""

    observed: Closure
    wanted: Annotated[Closure, Width(lambda problem, known: len(known.observed.space.free))]
    stable: Stability


@dataclass(frozen=True)
class Pencil:
    """Decides whether rank [s M - M A; K] = rank [M; K] at every unstable s.

    Without `stable` the ranks differ at almost every s. With it, they differ at the eigenvalues
    of the matrix that it is about.
    """

    kernel: Space
    P: Square
    Q: Square
    rank: int
    seen: Annotated[Closure, Width(lambda problem, known: known.rank)] | None = None
    missed: Annotated[Closure, Width(lambda problem, known: len(known.seen.space.free))] | None = (
        None
    )
    stable: Stability | None = None
