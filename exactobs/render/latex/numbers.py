"""Numbers, polynomials and their roots as TeX. What is too long to read gives None."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal
from fractions import Fraction
from math import isqrt

from ...exact import Matrix, number_text
from ...formats.entries.numerals import decimal_text

DIGITS = 22
"""The most characters of a numerator, a denominator or a decimal within a sentence."""

_ZEROS = 6
_DEGREE = 12


def fraction(text: str) -> Fraction:
    """The value of a certificate's number, however many digits it has."""
    return Matrix.of([[text]]).fractions()[0][0]


def is_decimal(text: str) -> bool:
    return "/" not in decimal_text(text)


def number(x: str | Fraction, decimal: bool = False, most: int = DIGITS) -> str | None:
    text = number_text(x)
    written = decimal_text(text) if decimal else text
    if "/" not in written and (short := _numeral(written, most)) is not None:
        return short
    top, _, bottom = text.lstrip("-").partition("/")
    if not bottom or max(len(top), len(bottom)) > most:
        return None
    return ("-" if text[0] == "-" else "") + rf"\tfrac{{{top}}}{{{bottom}}}"


def _numeral(written: str, most: int) -> str | None:
    """An integer or a decimal, with a power of ten in place of a long run of zeros."""
    sign, (whole, _, places) = "-" * (written[0] == "-"), written.lstrip("-").partition(".")
    digits = (whole + places).strip("0")
    if digits and len(whole + places) - len(digits) >= _ZEROS:
        exponent = len((whole + places).lstrip("0")) - len(places) - 1
        mantissa = "" if digits == "1" else f"{digits[0]}.{digits[1:]}".rstrip(".") + r"\cdot"
        return f"{sign}{mantissa}10^{{{exponent}}}" if len(digits) <= most else None
    return written if len(whole + places) <= most else None


def rounded(x: Fraction, digits: int = 5, rounding: str | None = None, smallest: int = -4) -> str:
    """Below 10 to the power `smallest`, a number is written with an exponent."""
    context = Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN)
    value = context.normalize(context.divide(Decimal(x.numerator), Decimal(x.denominator)))
    if smallest <= value.adjusted() < 6:
        return f"{value:f}"
    mantissa, _, exponent = f"{value:e}".partition("e")
    factor = {"1": "", "-1": "-"}.get(mantissa, mantissa + r"\cdot")
    return f"{factor}10^{{{int(exponent)}}}"


def equals(x: str | Fraction, decimal: bool = False) -> str:
    """The sign of equality and the number, or of approximation where it is too long."""
    exact = number(x, decimal)
    if exact is not None:
        return "=" + exact
    value = fraction(x) if isinstance(x, str) else x
    text = rounded(value)
    if text in ("1", "-1"):  # on which side of the unit circle matters
        gap = value - int(text)
        text += ("+" if gap > 0 else "") + rounded(gap, 2)
    return r"\approx " + text


def polynomial(coefficients: Sequence[str], decimal: bool = False) -> str | None:
    """A monic polynomial in s, from its leading coefficient down."""
    terms = [(k, number(c, decimal)) for k, c in enumerate(reversed(coefficients))]
    terms = [(k, c) for k, c in reversed(terms) if c != "0"]
    text = ""
    for k, c in terms:
        if c is None or len(terms) > _DEGREE + 1:
            return None
        power = "" if k == 0 else "s" if k == 1 else f"s^{{{k}}}"
        size = c.lstrip("-")
        text += ("-" if c[0] == "-" else "+") + ("" if size == "1" and power else size) + power
    return text.lstrip("+")


def quadratic_roots(coefficients: Sequence[str], decimal: bool = False) -> str | None:
    """The closed form of both roots of s^2 + b s + c, where it is short."""
    _, b, c = map(fraction, coefficients)
    gap = b * b / 4 - c
    radicand = abs(gap.numerator) * gap.denominator
    if radicand.bit_length() > 64:
        return None
    outside = isqrt(radicand)
    if outside * outside == radicand:
        radicand = 1
    else:
        outside = 1
        for k in range(2, 100):
            while radicand % (k * k) == 0:
                outside, radicand = outside * k, radicand // (k * k)
    centre, scale = number(-b / 2, decimal), number(Fraction(outside, gap.denominator), decimal)
    if centre is None or scale is None or radicand >= 10**6 or len(centre + scale) > 40:
        return None
    tail = (rf"\sqrt{{{radicand}}}" if radicand > 1 else "") + (r"\,\mathrm{i}" if gap < 0 else "")
    return rf"{'' if centre == '0' else centre}\pm{'' if scale == '1' and tail else scale}{tail}"


def upper_bound(x: Fraction) -> str:
    return rounded(x, 2, ROUND_CEILING, smallest=-2)


def approximate_roots(radius: str, centres: Sequence[Sequence[str]]) -> list[str]:
    """The centres, to no more places than the radius warrants, each conjugate pair once."""
    places = len(number_text(int(1 / fraction(radius)))) - 1
    points = [tuple(rounded(round(fraction(x), places)) for x in centre) for centre in centres]
    written = []
    for re, im in points:
        size = im.lstrip("-")
        paired = (re, size) in points and (re, "-" + size) in points
        if im == "0":
            written.append(re)
        elif not (paired and im[0] == "-"):
            sign = r"\pm" if paired else "-" if im[0] == "-" else "+"
            written.append(rf"{'' if re == '0' else re}{sign}{size}\,\mathrm{{i}}")
    return written
