"""The forms in which a number can be shown. The terminal and LaTeX spell them differently."""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from ..exact import Formula, Number
from ..exact.symbols.constants import approximation


def rounded(x: Number, digits: int, rounding: str | None = None) -> Decimal:
    """To significant digits, at any magnitude, without trailing zeros.

    `rounding` is a mode of the `decimal` module; by default it is to the nearest.
    """
    x = approximation(x) if isinstance(x, Formula) else x  # of a constant: it has no symbols
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.normalize(context.divide(Decimal(x.numerator), Decimal(x.denominator)))


def exact_decimal(x: Number) -> Decimal | None:
    """The same number as a decimal without trailing zeros, or None if its expansion has no end."""
    if isinstance(x, Formula):
        return None
    places = x.denominator.bit_length()  # no fewer than its factors 2, or its factors 5
    if pow(10, places, x.denominator):
        return None
    return rounded(x, x.numerator.bit_length() + places)


def signed(x: Number) -> tuple[bool, Number]:
    """Whether it is written with a minus sign in front, and the number without that sign."""
    if isinstance(x, Formula):
        minus = x.text.startswith("-") and not (-x).text.startswith("-")
    else:
        minus = x < 0
    return minus, -x if minus else x


def is_sum(x: Number) -> bool:
    """Whether it is written as a sum, and so needs brackets in a product."""
    depth = 0
    for c in x.text if isinstance(x, Formula) else "":
        depth += (c == "(") - (c == ")")
        if c == " " and not depth:
            return True
    return False


def digit_count(k: int) -> int:
    """The number of decimal digits of |k|, however many there are."""
    return Decimal(k).adjusted() + 1


def approximate(x: Number, digits: int = 4) -> str:
    """Correctly rounded plain text, with an exponent if the number is very large or small."""
    short = rounded(x, digits)
    return format(short, "f" if -5 <= short.adjusted() < max(digits, 6) else "e")
