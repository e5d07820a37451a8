"""Exact numbers: integers, fractions and formulas, and their text."""

from __future__ import annotations

import re
from fractions import Fraction

from flint import fmpq

from .symbols.formula import Formula, Number

Scalar = Number | str
"""A number, or the text that `number_text` gives for one."""

_RATIONAL = re.compile(r"-?[0-9]+(/[0-9]+)?")


def to_flint(x: Scalar | fmpq) -> fmpq:
    """Raises TypeError or ValueError for a formula."""
    if isinstance(x, Formula):
        raise TypeError("a formula is not rational")
    return fmpq(x.numerator, x.denominator) if isinstance(x, Fraction) else fmpq(x)


def to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def is_rational_text(text: str) -> bool:
    return _RATIONAL.fullmatch(text) is not None


def to_number(x: Scalar | fmpq) -> Fraction | Formula:
    if isinstance(x, Fraction | Formula):
        return x
    if isinstance(x, str) and not is_rational_text(x):
        from .symbols.parsing import parse_formula

        return to_number(parse_formula(x))
    return to_fraction(to_flint(x))


def number_text(x: Scalar) -> str:
    """Such as "-3/4" or "-k/m", past Python's limit on the digits of an integer too."""
    try:
        return str(to_flint(x))
    except (TypeError, ValueError):
        return str(x)


def parse_number(text: str) -> Number:
    """The inverse of `number_text`."""
    return to_number(text)


def rational(x: Number) -> Fraction:
    """For code that serves Q alone."""
    if isinstance(x, Formula):
        raise TypeError(f"{x} is not rational")
    return Fraction(x)
