"""Decimal numerals to exact numbers and back, past Python's limit on digits too."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError
from ...exact import number_text
from ...messages import plain
from ..limits import MAX_DIGITS, MAX_EXPONENT

Number = int | Fraction

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
DECIMAL = re.compile(rf"[-+]?{UNSIGNED}")
SIMPLE = re.compile(rf"[-+]?{UNSIGNED}(?:/[0-9]+)?")
CANONICAL = re.compile(rf"-?[0-9]{{1,{MAX_DIGITS}}}(?:/[1-9][0-9]{{0,{MAX_DIGITS - 1}}})?")
"""What `Matrix.of` takes as it is."""

_EXPONENT = re.compile("[eEdD]")
_LOOK_ALIKES = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " "),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff"),
        **dict.fromkeys("\u00d7\u00b7\u22c5\u2217", "*"),
        **dict.fromkeys("\u2044\u2215\u00f7", "/"),
        **dict.fromkeys("\u2018\u2019\u2032", "'"),
        **dict.fromkeys("\u2026\u22ef\u22ee\u22f1", "..."),
        **{chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
    }
)


class Numeral(NamedTuple):
    """The number `digits` * 10^`exponent`, with the digits as they were written."""

    digits: int
    exponent: int

    @property
    def value(self) -> Number:
        power: int = 10 ** abs(self.exponent)
        return self.digits * power if self.exponent >= 0 else Fraction(self.digits, power)


def ascii_signs(text: str) -> str:
    """Replace the minus signs, spaces and operators that come with pasted text."""
    return text if text.isascii() else text.translate(_LOOK_ALIKES)


def integer(digits: str) -> int:
    """The integer with these digits, which may follow a sign."""
    if len(digits) <= 600:  # the least limit that Python can be set to is 640
        return int(digits)
    if digits[0] in "+-":
        return integer(digits[1:]) * (-1 if digits[0] == "-" else 1)
    if len(digits) > MAX_DIGITS:
        raise InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")
    half = len(digits) // 2
    power: int = 10**half
    return integer(digits[:-half]) * power + integer(digits[-half:])


def numeral(text: str) -> Numeral:
    """Read a text that matches DECIMAL."""
    mantissa, *rest = _EXPONENT.split(text)
    exponent = integer(rest[0]) if rest else 0
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"the exponent of {plain(text)} is past the limit of {MAX_EXPONENT:,}")
    whole, _, decimals = mantissa.partition(".")
    return Numeral(integer(whole + decimals), exponent - len(decimals))


def scalar_text(x: Number) -> str:
    """A text that `Matrix.of` takes, which it hashes much faster than a Fraction."""
    p, q = x.numerator, x.denominator
    return f"{p}/{q}" if p.bit_length() + q.bit_length() < 2000 else number_text(x)


def decimal_text(text: str) -> str:
    """The canonical "-3/4" as "-0.75"; unchanged if its expansion is endless or very long."""
    top, _, bottom = text.partition("/")
    if not bottom or len(text) > 2000 or not CANONICAL.fullmatch(text):
        return text
    q = integer(bottom)
    places = q.bit_length()
    factor, remainder = divmod(10**places, q)
    if remainder:
        return text
    digits = number_text(abs(integer(top)) * factor).rjust(places + 1, "0")
    sign = "-" if top[0] == "-" else ""
    return f"{sign}{digits[:-places]}.{digits[-places:].rstrip('0')}"
