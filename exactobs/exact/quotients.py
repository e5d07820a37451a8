"""Quotients of polynomials in s: in lowest terms, and factored as a textbook prints them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .matrix import Matrix
from .polynomials import UNKNOWN_NAME, Factors, Poly, long_division
from .symbols.elimination import cleared, simplest
from .symbols.formula import (
    Formula,
    Number,
    coefficients,
    degrees,
    is_written,
    parts,
    quotient,
    tidy,
    together,
    variable,
)
from .symbols.printing import content, ordered_terms

UNKNOWN = variable(UNKNOWN_NAME)


def degree_of(p: Number) -> int:
    """In UNKNOWN. That of zero is 0."""
    return degrees(p.top).get(UNKNOWN_NAME, 0) if isinstance(p, Formula) else 0


def powers_of(p: Number) -> list[Number]:
    """The coefficients of a polynomial in UNKNOWN, from the constant term up."""
    if not isinstance(p, Formula) or not degree_of(p):
        return [p]
    return [tidy(quotient(c, p.bottom)) for c in coefficients(p.top, UNKNOWN_NAME)]


def extent(p: Number) -> tuple[int, int]:
    """The number of terms, and the bits of the longest coefficient."""
    numbers = [c for part in parts(p) for c in part.coeffs()]
    return len(numbers), max(int(c.height_bits()) for c in numbers)


def cofactors(a: Number, b: Number) -> tuple[Number, Number]:
    """Both without their common factors. Neither may be zero."""
    top, bottom = parts(a * Fraction(1) / b)
    return quotient(top), quotient(bottom)


def as_written(numbers: Sequence[Number]) -> Poly:
    """Without the leading coefficients that are written as 0, but for the last. This tests no
    formula, so the leading one may vanish for some values."""
    simple = [simplest(c) for c in numbers]
    first = next((k for k, c in enumerate(simple) if is_written(c)), len(simple) - 1)
    return Poly.of(simple[first:])


def _divided(top: Poly, bottom: Poly) -> tuple[Poly, list[Number]]:
    """The quotient by a monic polynomial, and all the coefficients of the remainder."""
    divisor = bottom.numbers()
    whole, left = long_division([0] * (len(divisor) - 1) + top.numbers(), divisor)
    return as_written(whole), left


def whole_part(top: Poly, bottom: Poly) -> Poly:
    """The quotient by a monic polynomial. It tests no formula, as the remainder would."""
    if top.is_rational and bottom.is_rational:
        return divmod(top, bottom)[0]
    return _divided(top, bottom)[0]


def lowest_terms(top: Poly, bottom: Poly, markov: Sequence[Number] = ()) -> tuple[Poly, Poly]:
    """For a monic `bottom`. With formulas it needs `markov`: the coefficients of 1/s, 1/s^2, ... in
    top / bottom, twice as many as the degree of `bottom`.

    The least degree of a denominator is the size of the largest leading minor of their Hankel
    matrix that is not zero. Nothing but those minors is tested.
    """
    if top.is_rational and bottom.is_rational:
        common = top.gcd(bottom)
        return _divided(top, common)[0], _divided(bottom, common)[0]
    for f, exponent in bottom.factors():
        for _ in range(exponent):
            smaller, remainder = _divided(top, f)
            if any(is_written(simplest(c)) for c in remainder):
                break
            top, bottom = smaller, whole_part(bottom, f)

    def hankel(rows: Iterable[int], width: int) -> Matrix:
        return Matrix.of([markov[k : k + width] for k in rows])

    sizes = range(bottom.degree, 0, -1)
    degree = next((k for k in sizes if hankel(range(k), k).determinant()), 0)
    if degree == bottom.degree:
        return top, bottom
    least = Poly.of([1])
    if degree:
        weights = hankel([degree], degree).over(hankel(range(degree), degree))
        least = Poly.of([1, *(-weights).entries()[0][::-1]])
    return whole_part(top, whole_part(bottom, least)), least


@dataclass(frozen=True)
class Factored:
    """`gain` times the factors above the line, over `divisor` times those below it."""

    gain: Number
    above: Factors
    divisor: Number
    below: Factors


def factored(top: Poly, bottom: Poly, monic: bool) -> Factored:
    """Each factor is without denominators, or with `monic` a rational one is monic."""
    if top.coefficients == ("0",):
        return Factored(0, [], 1, [])
    (gain, above), (divisor, below) = _factors(top, monic), _factors(bottom, monic)
    a, b, c, d = together(*parts(gain), *parts(divisor))
    scale = quotient(a * d, b * c)
    if monic and not isinstance(scale, Formula):
        return Factored(scale, above, 1, below)
    upper, lower = parts(scale)
    ratio = content(upper) / content(lower)
    upper, lower = upper / content(upper) * ratio.p, lower / content(lower) * ratio.q
    sign = 1 if ordered_terms(lower)[0][1] > 0 else -1
    return Factored(quotient(upper * sign), above, quotient(lower * sign), below)


def _factors(f: Poly, monic: bool) -> tuple[Number, Factors]:
    (row,), (common,) = cleared([f.numbers()[::-1]])
    s, common, *row = together(UNKNOWN.top, common, *row)
    scale, factors = sum((c * s**k for k, c in enumerate(row)), s * 0).factor()
    constant, found = s * 0 + scale, []
    for g, exponent in factors:
        if UNKNOWN_NAME not in degrees(g):
            constant *= g**exponent
            continue
        lead, *_ = terms = coefficients(g, UNKNOWN_NAME)[::-1]
        size = ordered_terms(lead)[0][1]
        unit = size if monic and lead.is_constant() else 1 if size > 0 else -1
        constant *= unit**exponent
        found.append((Poly.of([tidy(quotient(c / unit)) for c in terms]), int(exponent)))
    return tidy(quotient(constant, common)), sorted(found, key=_place)


def _place(power: tuple[Poly, int]) -> tuple[int, bool, int, tuple[str, ...]]:
    """s itself first, and then the shorter factors."""
    texts = power[0].coefficients
    return len(texts), texts[-1] != "0", len("".join(texts).replace("-", "")), texts
