"""Intervals that hold pi, roots, exp, sin and cos. Every rounding is outwards."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from math import ceil, floor

from ..base import need, spend
from .ring import spend_on_integer


class Interval:
    """The real numbers from low / 2^bits to high / 2^bits."""

    def __init__(self, low: int, high: int, bits: int) -> None:
        spend_on_integer(max(low.bit_length(), high.bit_length()))
        self.low, self.high, self.bits = low, high, bits

    @staticmethod
    def of(x: Fraction | int, bits: int) -> Interval:
        return Interval(floor(x * 2**bits), ceil(x * 2**bits), bits)

    @property
    def size(self) -> int:
        return max(-self.low, self.high)

    def __add__(self, other: Interval) -> Interval:
        return Interval(self.low + other.low, self.high + other.high, self.bits)

    def __mul__(self, other: Interval) -> Interval:
        ends = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(min(ends) >> self.bits, -(-max(ends) >> self.bits), self.bits)

    def times(self, c: Fraction | int) -> Interval:
        low, high = sorted((self.low * c, self.high * c))
        return Interval(floor(low), ceil(high), self.bits)

    def widened(self, radius: int) -> Interval:
        return Interval(self.low - radius, self.high + radius, self.bits)

    def inverse(self) -> Interval:
        if self.low <= 0 <= self.high:
            raise ZeroDivisionError("the interval holds zero")
        square = 4**self.bits
        return Interval(square // self.high, -(-square // self.low), self.bits)


@cache
def pi(bits: int) -> Interval:
    """The sum of 2 k! / (1 3 ... (2k + 1)). Each term is at most half of the one before."""
    total, term = Interval.of(0, bits), Interval.of(2, bits)
    for k in range(1, bits + 2):
        total, term = total + term, term.times(Fraction(k, 2 * k + 1))
    return total.widened(2 * term.size)


def root(x: Interval, degree: int) -> Interval:
    """For a number that is known not to be negative."""
    low, high = (max(end, 0) << x.bits * (degree - 1) for end in (x.low, x.high))
    return Interval(integer_root(low, degree), integer_root(high, degree) + 1, x.bits)


def integer_root(n: int, degree: int) -> int:
    """The largest r with r^degree <= n, bit by bit."""
    r = 0
    for bit in range(n.bit_length() // degree, -1, -1):
        spend()
        if (r | 1 << bit) ** degree <= n:
            r |= 1 << bit
    return r


def taylor(x: Interval) -> tuple[list[Interval], int]:
    """With y = x / 2^h below 1/2: the sums of y^k / k! for each k modulo 4, and h."""
    halvings = max(x.size.bit_length() - x.bits + 1, 0)
    need(halvings <= 64, "the argument of exp, sin or cos is too large")
    y = x.times(Fraction(1, 2**halvings))
    sums, term, k = [Interval.of(0, x.bits)] * 4, Interval.of(1, x.bits), 0
    while term.size > 4:
        sums[k % 4] += term
        k += 1
        term = (term * y).times(Fraction(1, k))
    return [part.widened(2 * term.size) for part in sums], halvings  # the rest halves each time


def exp(x: Interval) -> Interval:
    (a, b, c, d), halvings = taylor(x)
    need(x.high < 2**14 << x.bits, "the argument of exp is too large")
    value = a + b + c + d
    for _ in range(halvings):
        value *= value
    return value


def cos_and_sin(x: Interval) -> tuple[Interval, Interval]:
    (a, b, c, d), halvings = taylor(x)
    cos, sin = a + c.times(-1), b + d.times(-1)
    for _ in range(halvings):
        cos, sin = cos * cos + (sin * sin).times(-1), (cos * sin).times(2)
        if max(cos.size, sin.size) > 2 << x.bits:  # all precision is lost
            return (Interval.of(0, x.bits).widened(1 << x.bits),) * 2
    return cos, sin
