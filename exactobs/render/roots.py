"""The roots of a checked factor: in closed form, or as near as its discs place them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from ..exact import Number, Poly, rational
from ..model.evidence import Discs

_LARGEST_SQUARE_SOUGHT = 1000
_MOST_BITS_UNDER_A_ROOT = 160


def linear_root(f: Poly) -> Number:
    """The root of a monic polynomial of degree 1."""
    return -f.numbers()[1]


@dataclass(frozen=True)
class QuadraticRoots:
    """centre +/- scale sqrt(radicand), where the square root is times i if `imaginary`."""

    centre: Number
    scale: Number
    radicand: int
    imaginary: bool


def quadratic_roots(f: Poly) -> QuadraticRoots | None:
    """The roots of a monic f of degree 2. None for another degree, formulas or long numbers."""
    if f.degree != 2 or not f.is_rational:
        return None
    _, b, c = map(rational, f.numbers())
    centre = Fraction(-b, 2)
    square = centre * centre - c
    radicand = abs(square.numerator) * square.denominator
    if radicand.bit_length() > _MOST_BITS_UNDER_A_ROOT:
        return None
    outside = 1
    for d in (isqrt(radicand), *range(2, _LARGEST_SQUARE_SOUGHT)):
        while radicand and d > 1 and radicand % (d * d) == 0:
            radicand //= d * d
            outside *= d
    return QuadraticRoots(centre, Fraction(outside, square.denominator), radicand, square < 0)


@dataclass(frozen=True)
class NearRoot:
    """A real root near `re` if `im` is 0, and otherwise a conjugate pair near re +/- im i."""

    re: Fraction
    im: Fraction


def near_roots(discs: Discs, discrete: bool) -> list[NearRoot]:
    """Every root, the least stable first, rounded to the places that the radius warrants.

    A root is real exactly when its disc meets the real axis. Its conjugate is then a root within
    3 r of the centre, and as the centres are more than 8 r apart it is the same root. For the
    same reason the centre of any other root is more than 3 r from the axis.
    """
    radius, places = discs.radius, 0
    while Fraction(1, 10**places) > 4 * radius:
        places += 1
    centres = [
        (Fraction(re), Fraction(im if im > radius else 0))
        for re, im in discs.centres.fractions()
        if im >= -radius
    ]
    centres.sort(key=lambda z: (z[0] ** 2 + z[1] ** 2 if discrete else 0, z), reverse=True)
    return [NearRoot(round(re, places), round(im, places)) for re, im in centres]
