"""Evidence about stability that uses the signs or the band of a large sparse matrix K.

For a tridiagonal K, a is the diagonal and q has the products of opposite entries beside it.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..exact import Number


@dataclass(frozen=True)
class Dominant:
    """K is stable: with these positive weights, Gershgorin's discs lie in the stable region."""

    dominant: list[Number]


@dataclass(frozen=True)
class Growing:
    """K is unstable: it is a positive system, and no entry of this state w >= 0 falls."""

    growing: list[Number]


@dataclass(frozen=True)
class DiagonalSum:
    """K is unstable: its trace is at least 0, or in discrete time at least its size."""

    diagonal_sum: Number


@dataclass(frozen=True)
class Sturm:
    """K is tridiagonal with q > 0, and has exactly so many unstable eigenvalues."""

    sturm: int


@dataclass(frozen=True)
class Rectangle:
    """K is tridiagonal and stable. In discrete time these two numbers bound |Re s| and |Im s|."""

    rectangle: list[Number]


@dataclass(frozen=True)
class Damped:
    """K is stable in continuous time: it is tridiagonal, q < 0, a <= 0, and a < 0 at this end."""

    damped: int


@dataclass(frozen=True)
class Near:
    """K is tridiagonal and unstable: it has an eigenvalue in the disc (re, im, radius)."""

    near: list[Number]


Structure = Dominant | Growing | DiagonalSum | Sturm | Rectangle | Damped | Near
