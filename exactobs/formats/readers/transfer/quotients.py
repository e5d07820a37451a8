"""A quotient of polynomials as it was written, with the cost of each operation bounded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ....errors import InputError
from ....exact import Number
from ....exact.quotients import UNKNOWN, cofactors, degree_of, extent, powers_of
from ....exact.symbols.signs import NONZERO
from ...limits import check_bits
from ...reading import Reading

MAX_DEGREE = 200
MAX_TERMS = 5_000
DELAY = "a delay has no state-space model of finite order; replace it by a Pade approximation"


@dataclass(frozen=True)
class Quotient:
    """Both parts are polynomials in UNKNOWN. A factor that they share stays in both."""

    top: Number
    bottom: Number = 1


VARIABLE = Quotient(UNKNOWN)


class Arithmetic:
    """By hand, sums and compound fractions are put over the least common denominator. MATLAB
    multiplies the denominators unless they are equal, and so leaves more to cancel."""

    def __init__(self, reading: Reading, by_hand: bool) -> None:
        self.reading, self._by_hand = reading, by_hand

    def product(self, a: Number, b: Number) -> Number:
        if degree_of(a) + degree_of(b) > MAX_DEGREE:
            raise InputError(f"the degree is past the limit of {MAX_DEGREE}")
        (terms, bits), (other_terms, other_bits) = extent(a), extent(b)
        check_bits(bits + other_bits)
        self.reading.spend(50 + terms * other_terms * (1 + (bits + other_bits) // 256))
        result = a * b
        if extent(result)[0] > MAX_TERMS:
            raise InputError(f"a polynomial is past the limit of {MAX_TERMS:,} terms")
        return result

    def polynomial(self, coefficients: Sequence[Number]) -> Number:
        """From the leading coefficient down."""
        if not coefficients:
            raise InputError("a list of coefficients is empty")
        value: Number = 0
        for c in coefficients:
            value = self.product(value, UNKNOWN) + c
        return value

    def of(self, top: Sequence[Number], bottom: Sequence[Number]) -> Quotient:
        return self.divided(Quotient(self.polynomial(top)), Quotient(self.polynomial(bottom)))

    def with_roots(self, roots: Sequence[tuple[Number, Number]]) -> Number:
        """The monic polynomial with these roots, each a real and an imaginary part."""
        left = list(roots)
        value: Number = 1
        while left:
            real, imaginary = left.pop()
            factor = UNKNOWN - real
            if imaginary:
                if (real, -imaginary) not in left:
                    raise InputError("a complex zero or pole lacks its conjugate")
                left.remove((real, -imaginary))
                factor = self.product(factor, factor) + self.product(imaginary, imaginary)
            value = self.product(value, factor)
        return value

    def added(self, x: Quotient, y: Quotient) -> Quotient:
        if x.bottom == y.bottom:
            return Quotient(self.product(x.top + y.top, 1), x.bottom)
        b, d = self._without_common_factors(x.bottom, y.bottom)
        return Quotient(self.product(x.top, d) + self.product(y.top, b), self.product(x.bottom, d))

    def multiplied(self, x: Quotient, y: Quotient) -> Quotient:
        return Quotient(self.product(x.top, y.top), self.product(x.bottom, y.bottom))

    def divided(self, x: Quotient, y: Quotient) -> Quotient:
        if not y.top:
            raise InputError("division by zero")
        if not degree_of(y.top):
            self.reading.symbols.require(y.top, NONZERO, "division by zero")
        b, d = self._without_common_factors(x.bottom, y.bottom)
        return Quotient(self.product(x.top, d), self.product(b, y.top))

    def _without_common_factors(self, b: Number, d: Number) -> tuple[Number, Number]:
        self.reading.spend(extent(b)[0] * extent(d)[0])
        return cofactors(b, d) if self._by_hand else (b, d)

    def power(self, x: Quotient, exponent: Number) -> Quotient:
        if not isinstance(exponent, int | Fraction) or exponent.denominator != 1:
            raise InputError("a power of s or z must be a whole number")
        if abs(exponent.numerator) > MAX_DEGREE:
            raise InputError(f"the degree is past the limit of {MAX_DEGREE}")
        result = Quotient(1)
        for _ in range(abs(exponent.numerator)):
            result = self.multiplied(result, x)
        return result if exponent >= 0 else self.divided(Quotient(1), result)

    def at_reciprocal(self, x: Quotient) -> Quotient:
        """A quotient in 1/z as one in z, with no more powers of z than that takes."""
        length = max(degree_of(x.top), degree_of(x.bottom)) + 1
        top, bottom = (powers_of(p) + [0] * (length - degree_of(p) - 1) for p in (x.top, x.bottom))
        return self.of(top, bottom)
