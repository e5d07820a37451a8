"""Polynomials in several variables, and their quotients.

A monomial is one integer, with 16 bits for the exponent of each variable. So monomials are
multiplied by adding them, and their order as integers is the lexicographic one.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, reduce
from heapq import heapify, heappop, heappush
from math import gcd, lcm
from operator import or_
from typing import Any

from ..base import need, spend

VARIABLES = 64
GUARD = sum(1 << 16 * k + 15 for k in range(VARIABLES))
"""The top bit of every exponent. It stays clear, so that no exponent spills into the next."""


def exponents(monomial: int) -> Iterator[tuple[int, int]]:
    """Each variable that occurs, with its exponent."""
    for variable in range((monomial.bit_length() + 15) // 16):
        if exponent := monomial >> 16 * variable & 0xFFFF:
            yield variable, exponent


def divides(small: int, large: int) -> bool:
    """An exponent of `small` that is too large borrows the guard bit above it."""
    return ((large | GUARD) - small) & GUARD == GUARD


def spend_on_integer(bits: int) -> None:
    """A few characters can ask for a long integer, and a gcd takes the square of its length."""
    spend(bits * bits // 16)


class Poly:
    """`terms` has the non-zero integer coefficients. Truth and equality are those of `terms`."""

    def __init__(self, terms: dict[int, int]) -> None:
        self.terms = terms if all(terms.values()) else {m: c for m, c in terms.items() if c}
        self.support = reduce(or_, self.terms, 0)
        self.bits = reduce(or_, map(abs, self.terms.values()), 0).bit_length()
        self.digest = 0
        need(not self.support & GUARD, "a degree is too high")

    @staticmethod
    @cache
    def variable(k: int) -> Poly:
        return Poly({1 << 16 * k: 1})

    @property
    def variables(self) -> list[int]:
        return [variable for variable, _ in exponents(self.support)]

    def __hash__(self) -> int:
        self.digest = self.digest or hash(frozenset(self.terms.items()))
        return self.digest

    def __eq__(self, other: object) -> bool:
        return self.terms == other.terms if isinstance(other, Poly) else NotImplemented

    def __bool__(self) -> bool:
        return bool(self.terms)

    def plus(self, other: Poly, multiple: int = 1) -> Poly:
        spend()
        terms = dict(self.terms)
        for monomial, c in other.terms.items():
            terms[monomial] = terms.get(monomial, 0) + multiple * c
        return Poly(terms)

    def __mul__(self, other: Poly) -> Poly:
        short, long = (self, other) if len(self.terms) < len(other.terms) else (other, self)
        spend_on_integer(self.bits + other.bits)
        size = self.bits + other.bits + 1000  # of one term in memory
        terms: dict[int, int] = {}
        for a, x in short.terms.items():
            spend((len(terms) + len(long.terms)) * size)
            for b, y in long.terms.items():
                terms[a + b] = terms.get(a + b, 0) + x * y
        return Poly(terms)

    def __pow__(self, exponent: int) -> Poly:
        power = ONE
        for _ in range(exponent):
            power *= self
        return power

    def primitive(self) -> tuple[int, Poly]:
        """c and p with self = c p, where p has coprime coefficients and a positive leading one."""
        spend()
        c = gcd(*self.terms.values())
        if self.terms[max(self.terms)] < 0:
            c = -c
        return c, self if c == 1 else Poly({m: x // c for m, x in self.terms.items()})

    def divided(self, divisor: Poly, exactly: bool) -> tuple[Poly, Poly] | None:
        """q and r with k self = q divisor + r for an integer k > 0, by long division.

        With `exactly`, k is 1 and r is 0, or else the result is None.
        """
        lead = max(divisor.terms)
        first = divisor.terms[lead]
        rest, quotient = dict(self.terms), dict[int, int]()
        pending = [-monomial for monomial in rest]
        heapify(pending)
        while pending:
            monomial = -heappop(pending)
            if not rest[monomial]:
                continue
            if not divides(lead, monomial):
                if exactly:
                    return None
                continue
            if rest[monomial] % first:
                if exactly:
                    return None
                scale = abs(first) // gcd(first, rest[monomial])
                rest = {m: c * scale for m, c in rest.items()}
                quotient = {m: c * scale for m, c in quotient.items()}
            shift, c = monomial - lead, rest[monomial] // first
            spend_on_integer(c.bit_length() + divisor.bits)
            spend((len(rest) + len(divisor.terms)) * (c.bit_length() + divisor.bits + 1000))
            quotient[shift] = c
            for m, x in divisor.terms.items():
                if m + shift not in rest:
                    need(not (m + shift) & GUARD, "a degree is too high in a division")
                    heappush(pending, -m - shift)
                rest[m + shift] = rest.get(m + shift, 0) - c * x
        return Poly(quotient), Poly(rest)

    def over(self, divisor: Poly) -> Poly | None:
        """The quotient, if the division is exact."""
        if not self:
            return self
        if not divides(min(divisor.terms), min(self.terms)):
            return None
        found = self.divided(divisor, exactly=True)
        return None if found is None else found[0]

    def remainder(self, divisor: Poly) -> Poly:
        """Up to a positive factor, this equals self wherever the divisor is zero."""
        found = self.divided(divisor, exactly=False)
        return self if found is None else found[1]


ZERO, ONE = Poly({}), Poly({0: 1})
Powers = dict[Poly, int]


def monomial_factors(p: Poly) -> tuple[int, Powers]:
    """A non-zero p as an integer times powers of variables and of one primitive polynomial."""
    c, rest = p.primitive()
    powers, common = {}, 0
    for k in p.variables:
        if exponent := min(m >> 16 * k & 0xFFFF for m in p.terms):
            powers[Poly.variable(k)] = exponent
            common += exponent << 16 * k
    if len(rest.terms) > 1:
        powers[Poly({m - common: x for m, x in rest.terms.items()})] = 1
    return c, powers


class Ratio:
    """top / (scale * the product of `bottom`), with scale > 0. It has no truth value."""

    def __init__(self, top: Poly, scale: int = 1, bottom: Powers | None = None) -> None:
        common = gcd(scale, *top.terms.values()) if scale > 1 else 1
        self.top = Poly({m: c // common for m, c in top.terms.items()}) if common > 1 else top
        self.scale, self.bottom = scale // common, (bottom or {}) if top else {}

    @staticmethod
    def of(x: Any) -> Ratio:
        return x if isinstance(x, Ratio) else Ratio(Poly({0: x.numerator}), x.denominator)

    def plain(self) -> Ratio | Fraction:
        """In lower terms, and a Fraction if no variable is left."""
        if self.top.support and not self.bottom:
            return self
        top, bottom = self.top, {}
        for f, exponent in self.bottom.items():
            for left in range(exponent, 0, -1):
                if (quotient := top.over(f)) is None:
                    bottom[f] = left
                    break
                top = quotient
        if top.support or bottom:
            return Ratio(top, self.scale, bottom)
        return Fraction(top.terms.get(0, 0), self.scale)

    def top_over(self, scale: int, bottom: Powers) -> Poly:
        """The numerator over a multiple of the denominator."""
        top = self.top if scale == self.scale else self.top * Poly({0: scale // self.scale})
        for f, exponent in bottom.items():
            if missing := exponent - self.bottom.get(f, 0):
                top *= f**missing
        return top

    def __add__(self, other: Any) -> Ratio:
        return total([self, Ratio.of(other)]) if isinstance(other, Ratio) or other else self

    def __mul__(self, other: Any) -> Ratio:
        if not isinstance(other, Ratio) and other in (0, 1):
            return self if other else Ratio(ZERO)
        other = Ratio.of(other)
        if (scale := self.scale * other.scale) > 1:
            spend_on_integer(scale.bit_length())
        bottom = self.bottom | {f: e + self.bottom.get(f, 0) for f, e in other.bottom.items()}
        return Ratio(self.top * other.top, scale, bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Ratio:
        spend()
        return Ratio(Poly({m: -c for m, c in self.top.terms.items()}), self.scale, self.bottom)

    def __sub__(self, other: Any) -> Ratio:
        return self + -Ratio.of(other)

    def __rsub__(self, other: Any) -> Ratio:
        return -self + Ratio.of(other)

    def __pow__(self, exponent: int) -> Ratio:
        power = self if exponent else Ratio(ONE)
        for digit in bin(exponent)[3:]:
            power = power * power * self if digit == "1" else power * power
        return power

    def inverse(self, factors: tuple[int, Powers]) -> Ratio:
        """1 / self, given the factors of the numerator."""
        c, powers = factors
        top = Ratio(Poly({0: 1 if c > 0 else -1})).top_over(self.scale, self.bottom)
        return Ratio(top, abs(c), powers)

    def __bool__(self) -> bool:
        raise TypeError("only a case can test a formula")

    def __eq__(self, other: object) -> bool:
        raise TypeError("only a case can compare formulas")


def common_bottom(ratios: list[Ratio]) -> tuple[int, Powers]:
    scale, bottom = 1, dict[Poly, int]()
    for x in ratios:
        if scale % x.scale:
            scale = lcm(scale, x.scale)
            spend_on_integer(scale.bit_length())
        for f, exponent in x.bottom.items():
            bottom[f] = max(exponent, bottom.get(f, 0))
    return scale, bottom


def total(ratios: list[Ratio]) -> Ratio:
    """The sum, in one pass however many there are."""
    if len(ratios := [x for x in ratios if x.top.terms]) == 1:
        return ratios[0]
    scale, bottom = common_bottom(ratios)
    terms: dict[int, int] = {}
    for x in ratios:
        spend()
        for monomial, c in x.top_over(scale, bottom).terms.items():
            terms[monomial] = terms.get(monomial, 0) + c
    return Ratio(Poly(terms), scale, bottom)
