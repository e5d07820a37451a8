"""Factors whose roots are simple and distinct, within a case of the symbols too."""

from __future__ import annotations

from .polynomials import Poly


def distinct_factors(p: Poly) -> list[Poly]:
    """Monic, with each root of p once, and such that the roots of each have one multiplicity."""
    if p.is_rational:
        return [f for f, _ in p.factors()]
    found: list[Poly] = []
    for f, _ in p.factors():
        f = _without_common_roots(f, _derivative(f))
        for earlier in found:
            f = _without_common_roots(f, earlier)
        if f.degree:
            found.append(f)
    return refined(found, p)


def refined(factors: list[Poly], p: Poly) -> list[Poly]:
    """Split such factors further, until the roots of each have one multiplicity in p."""
    parts = []
    for f in factors:
        rest = p
        while f.degree:
            common = f.gcd(rest)
            if common.degree < f.degree:
                parts.append(divmod(f, common)[0])
            f, rest = common, divmod(rest, common)[0]
    return parts


def multiplicity(f: Poly, p: Poly) -> int:
    """How often f divides p, which is not zero."""
    count = 0
    while p.degree >= f.degree and not (division := divmod(p, f))[1]:
        count, p = count + 1, division[0]
    return count


def _without_common_roots(f: Poly, other: Poly) -> Poly:
    return divmod(f, f.gcd(other))[0] if f.degree else f


def _derivative(f: Poly) -> Poly:
    return Poly.of([c * (f.degree - k) for k, c in enumerate(f.numbers()[:-1])])
