"""Irrational numbers for the oracle: 600 digits from mpmath, which the product does not use.

A sum whose first 400 digits cancel is taken to be zero. That is a guess, and a safe one for small
problems. Such a number is written as `~` and its digits.
"""

from functools import total_ordering

from mpmath import MPContext

mp = MPContext()
mp.dps = 600
NEGLIGIBLE = 1330  # bits


def approximate(x):
    return x.value if isinstance(x, Real) else mp.mpf(int(x.numerator)) / int(x.denominator)


@total_ordering
class Real:
    def __init__(self, value):
        self.value = mp.mpf(value)

    def __add__(self, other):
        total = self.value + approximate(other)
        return Real(total if mp.mag(total) > mp.mag(self.value) - NEGLIGIBLE else 0)

    def __mul__(self, other):
        return Real(self.value * approximate(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self):
        return Real(-self.value)

    def __abs__(self):
        return Real(abs(self.value))

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __truediv__(self, other):
        return Real(self.value / approximate(other))

    def __rtruediv__(self, other):
        return Real(approximate(other) / self.value)

    def __pow__(self, exponent):
        return Real(self.value**exponent)

    def __bool__(self):
        return bool(self.value)

    def __eq__(self, other):
        return not self - other

    def __lt__(self, other):
        return (self - other).value < 0

    def __str__(self):
        return f"~{self.value}"


def root(x, degree):
    if x < 0:
        raise ArithmeticError("the root of a negative number")
    return Real(mp.root(approximate(x), degree))


def cos(x):
    return Real(mp.cos(approximate(x))) + 1 - 1  # so that what is negligible becomes zero


def sin(x):
    return Real(mp.sin(approximate(x))) + 1 - 1


PI = Real(mp.pi)
FUNCTIONS = {
    "sqrt": lambda x: root(x, 2),
    "exp": lambda x: Real(mp.exp(approximate(x))),
    "cos": cos,
    "sin": sin,
    "tan": lambda x: sin(x) / cos(x),
}
