"""Numbers, polynomials and their roots as TeX. What is too long to read gives None.

Every exact number in a document or a notebook is typeset by `number`.
"""

from __future__ import annotations

import re
from decimal import ROUND_CEILING, Decimal

from ...exact import Formula, Number, Poly
from ...exact.symbols.formula import is_written
from ..numbers import digit_count, exact_decimal, is_sum, rounded, signed
from ..roots import NearRoot, quadratic_roots
from . import formulas

DIGITS = 22
"""The most digits of a numerator, a denominator or a decimal within a sentence."""

_MOST_ZEROS = 5
"""A longer run of leading or trailing zeros is written as a power of ten."""

_MOST_TERMS = 13
_LONGEST_FORMULA = 600
_LONGEST_DECIMAL = 2000
_LONG_FORMULA = r"\text{(a long formula)}"
_IMAGINARY_UNIT = r"\,\mathrm{i}"


def is_decimal(x: Number) -> bool:
    """Whether it has a finite decimal expansion that is worth working out."""
    if isinstance(x, Formula):
        return False
    return digit_count(x.denominator) <= _LONGEST_DECIMAL and exact_decimal(x) is not None


def number(x: Number, decimal: bool = False, most: int = DIGITS) -> str | None:
    """The exact number, in at most `most` digits a part; with `decimal`, as a decimal if it can."""
    if isinstance(x, Formula):
        fits = len(x.text) <= _LONGEST_FORMULA and not re.search(f"[0-9]{{{most + 1}}}", x.text)
        return formulas.formula(x) if fits else None
    if x.denominator == 1 or (decimal and is_decimal(x)):
        expansion = exact_decimal(x)
        if expansion is not None and (text := _exact_digits(expansion, most)) is not None:
            return text
    if x.denominator == 1 or max(digit_count(x.numerator), digit_count(x.denominator)) > most:
        return None
    sign = "-" if x < 0 else ""
    return rf"{sign}\tfrac{{{abs(x.numerator)}}}{{{x.denominator}}}"


def _exact_digits(value: Decimal, most: int) -> str | None:
    significant, exponent = len(value.as_tuple().digits), value.adjusted()
    zeros = -exponent if exponent < 0 else max(0, exponent + 1 - significant)
    if zeros > _MOST_ZEROS:
        return _scientific(value) if significant <= most else None
    return f"{value:f}" if significant + zeros <= most else None


def _scientific(value: Decimal) -> str:
    negative, digits, _ = value.as_tuple()
    sign, power = "-" if negative else "", f"10^{{{value.adjusted()}}}"
    if digits == (1,):
        return sign + power
    mantissa = Decimal((0, digits, 1 - len(digits)))
    return rf"{sign}{mantissa:f}\cdot{power}"


def approximate(x: Number, digits: int = 5, rounding: str | None = None, smallest: int = -4) -> str:
    """Below 10 to the power `smallest`, a number is written with an exponent."""
    value = rounded(x, digits, rounding)
    return f"{value:f}" if smallest <= value.adjusted() < 6 else _scientific(value)


def upper_bound(x: Number) -> str:
    return approximate(x, 2, ROUND_CEILING, smallest=-2)


def equals(x: Number, decimal: bool = False) -> str:
    """The sign of equality and the number, or of approximation where it is too long."""
    exact = number(x, decimal)
    if exact is None and isinstance(x, Formula) and x.symbols:
        return "=" + _LONG_FORMULA
    return "=" + exact if exact is not None else r"\approx " + _beside_unit_circle(x)


def standing_alone(x: Number, decimal: bool = False) -> str:
    """The number, after a sign of approximation where it is too long."""
    return number(x, decimal) or equals(x, decimal).removeprefix("=")


def _beside_unit_circle(x: Number) -> str:
    """Rounded, but never to 1 or -1 alone, since on which side of them it lies matters."""
    short = rounded(x, 5)
    if abs(short) != 1 or isinstance(x, Formula):
        return approximate(x)
    gap = x - int(short)
    return f"{int(short)}{'+' if gap > 0 else ''}{approximate(gap, 2)}"


def polynomial(f: Poly, decimal: bool = False, unknown: str = "s") -> str | None:
    """A polynomial, from its leading term down."""
    terms = [(f.degree - k, c) for k, c in enumerate(f.numbers()) if is_written(c)]
    if len(terms) > _MOST_TERMS:
        return None
    text = ""
    for exponent, coefficient in terms:
        power = {0: "", 1: unknown}.get(exponent, f"{unknown}^{{{exponent}}}")
        minus, magnitude = signed(coefficient)
        size = number(magnitude, decimal)
        if size is None:
            return None
        if size.startswith("-") or (is_sum(magnitude) and (power or minus)):
            size = formulas.bracketed(size)
        if power and isinstance(magnitude, Formula):
            size += r"\,"
        sign = "-" if minus else "+" if text else ""
        text += sign + ("" if power and size == "1" else size) + power
    return text or "0"


def both_roots(f: Poly, decimal: bool = False) -> str | None:
    """The closed form of the roots of a monic quadratic, where it is short."""
    roots = quadratic_roots(f)
    if roots is None or roots.radicand >= 10**6:
        return None
    unit = rf"\sqrt{{{roots.radicand}}}" if roots.radicand != 1 else ""
    if roots.imaginary:
        unit += _IMAGINARY_UNIT
    centre = "" if roots.centre == 0 else number(roots.centre, decimal)
    scale = "" if roots.scale == 1 and unit else number(roots.scale, decimal)
    if centre is None or scale is None or len(centre + scale) > 40:
        return None
    return rf"{centre}\pm{scale}{unit}"


def near(root: NearRoot) -> str:
    """A real root, or a conjugate pair."""
    if root.im == 0:
        return approximate(root.re)
    real_part = "" if root.re == 0 else approximate(root.re)
    return rf"{real_part}\pm{approximate(root.im)}{_IMAGINARY_UNIT}"
