"""Irreducible polynomials over Q, and where their roots lie."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any

from flint import ctx, fmpz, nmod_poly

from .deadline import check_time
from .polynomials import Poly

PLACES = ("stable", "boundary", "beyond")


@dataclass(frozen=True)
class Roots:
    """Where each root lies. Unless it is rational, each has a disc that holds it alone."""

    places: tuple[str, ...]
    radius: Fraction | None = None
    centres: tuple[tuple[Fraction, Fraction], ...] = ()

    @property
    def unstable(self) -> int:
        return len(self.places) - self.places.count("stable")


@lru_cache(maxsize=4096)
def locate(f: Poly, discrete: bool) -> Roots:
    """The roots of a monic irreducible f. Only a symmetric f has one on the boundary."""
    c = f.raw.coeffs()
    if f.degree == 1:
        beyond = abs(c[0]) - 1 if discrete else -c[0]
        return Roots((PLACES[(beyond >= 0) + (beyond > 0)],))
    symmetric = c == c[::-1] if discrete else not any(c[-2::-2])
    digits, r = 4, 10 ** len(str(8 * f.degree))
    balls = _Balls(f.raw.numer())
    while True:  # centres are within r / 4n of their roots, in units of 1 / one
        one = r * 10**digits
        points = balls.rounded(one)
        places = tuple(_place(a, b, r, one, discrete) for a, b in points)
        gaps = ((a - x) ** 2 + (b - y) ** 2 for (a, b), (x, y) in combinations(points, 2))
        if (symmetric or "boundary" not in places) and min(gaps) > 64 * r * r:
            centres = tuple((Fraction(a, one), Fraction(b, one)) for a, b in points)
            return Roots(places, Fraction(r, one), centres)
        digits *= 2


def _place(a: int, b: int, r: int, one: int, discrete: bool) -> str:
    size = a * a + b * b
    if size < (one - r) ** 2 if discrete else a < -r:
        return "stable"
    return "beyond" if (size > (one + r) ** 2 if discrete else a > r) else "boundary"


def exact_value(x: Any) -> Fraction:
    """The midpoint of a real ball."""
    mantissa, exponent = x.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


class _Balls:
    """Enclosures of the roots. Parting a cluster is slow and leaves them far tighter than was
    asked, so they are kept for as long as they serve."""

    def __init__(self, f: Any) -> None:
        self._f, self._precision = f, 0
        self._parts: list[tuple[Any, Any]] = []

    def rounded(self, one: int) -> list[tuple[int, int]]:
        """Real and imaginary parts in units of 1 / one, each wrong by less than 1."""
        while not self._are_within(Fraction(1, 4 * one)):
            check_time()
            self._precision = max(2 * self._precision, one.bit_length() + 40)
            with ctx.workprec(self._precision):
                self._parts = [(z.real, z.imag) for z, _ in self._f.complex_roots()]
        points = [
            (round(exact_value(x) * one), round(exact_value(y) * one)) for x, y in self._parts
        ]
        return sorted(points, key=lambda point: (point[0], -point[1]))

    def _are_within(self, error: Fraction) -> bool:
        radii = [exact_value(x.rad()) for pair in self._parts for x in pair]
        return bool(radii) and max(radii) < error


def irreducibility_primes(f: Poly) -> list[int] | None:
    """Primes whose factor degrees rule out every proper factor; s^4 + 1, for one, has none."""
    integers, possible, primes = f.raw.numer(), set(range(1, f.degree)), []
    for p in range(f.degree + 1, min(f.degree + 600, 5000)):
        if not possible:
            break
        if not fmpz(p).is_prime() or integers[f.degree] % p == 0:
            continue
        factors, sums = nmod_poly(integers, p).factor()[1], {0}
        for g, _ in factors:
            sums |= {s + g.degree() for s in sums}
        if all(e == 1 for _, e in factors) and possible - sums:
            possible &= sums
            primes.append(p)
    return None if possible else primes
