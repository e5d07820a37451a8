"""Decimals that seem to stand for another number: printed doubles and rounded fractions."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from ...exact import number_text
from ...messages import counted, plain
from .numerals import Number, Numeral, decimal_text, numeral

_DOUBLE_DIGITS = 10**15
_MOST_DIGITS = 10**60


def shortest(written: Numeral) -> Numeral | None:
    """The shortest decimal of the double that prints as `written`, if that is another number."""
    digits, exponent = written
    if not _DOUBLE_DIGITS <= abs(digits) < _MOST_DIGITS or digits % 10**8 == 0:
        return None
    x = float(f"{digits}e{exponent}")
    if not math.isfinite(x) or not x or (short := numeral(repr(x))) == written:
        return None
    while digits % 10 == 0:  # some programs pad 17 digits with zeros
        digits, exponent = digits // 10, exponent + 1
    if numeral(f"{x:.{len(str(abs(digits))) - 1}e}") != (digits, exponent):
        return None
    return short if short.value != written.value else None


def without_noise(written: Numeral) -> Number | None:
    """0.3 for 0.30000000000000004: a much shorter decimal within a few units of a double."""
    digits, exponent = written
    if not _DOUBLE_DIGITS <= abs(digits) < 10**20 or exponent >= 0:
        return None
    near = round(digits, 10 - len(str(abs(digits))))
    if near != digits and abs(near - digits) * 10**15 <= abs(digits):
        return Numeral(near, exponent).value
    return None


def _tolerance(digits: int) -> int:
    """How far, in last places, rounding or truncation may have moved a double or a decimal."""
    return 1 + abs(digits) // (2 * 10**15) if abs(digits) < 10**20 else 1


@cache
def _largest_denominator(places: int) -> int:
    """Small enough that few decimals with so many places lie near a fraction by accident."""
    return 0 if places < 4 else (9, 13, 31, 100, 300, 1000)[min(places, 9) - 4]


def _places(written: Numeral) -> int:
    """The decimal places, leading zeros aside."""
    if abs(written.digits) >= _MOST_DIGITS:
        return 0
    return min(-written.exponent, len(str(abs(written.digits))))


def rounded_from(written: Numeral) -> Fraction | None:
    """The simple fraction with an endless expansion of which `written` gives the first digits."""
    places = _places(written)
    if places < 4:
        return None
    digits, scale = abs(written.digits), 10**places
    slack, limit = _tolerance(digits), _largest_denominator(places)
    # So good an approximation p/q is a convergent of the continued fraction. Euclid's algorithm
    # gives their denominators, and its remainder is the error |digits q - p scale|.
    q, q_before, error, error_before = 1, 0, digits % scale, scale
    while error >= slack * q:
        whole, rest = divmod(error_before, error)
        q, q_before, error, error_before = whole * q + q_before, q, rest, error
        if q > limit:
            return None
    if 10**10 % q == 0:  # the expansion ends
        return None
    sign = -1 if written.digits < 0 else 1
    leading_zeros = -written.exponent - places
    return Fraction(sign * round(Fraction(digits * q, scale)), q * 10**leading_zeros)


@cache
def _chance(places: int) -> float:
    """About how likely a measured value of this length is to pass for a rounded fraction."""
    return 0.4 * _largest_denominator(places) ** 2 / 10.0**places if places >= 4 else 0.0


def _unpadded(written: Numeral) -> Numeral:
    digits, exponent = written
    while 0 < abs(digits) < _MOST_DIGITS and exponent < 0 and digits % 10 == 0:
        digits, exponent = digits // 10, exponent + 1
    return Numeral(digits, exponent)


@dataclass
class Rounding:
    """Reads decimals in one of the modes of `Options.floats`, and keeps what it must tell."""

    mode: str
    doubles: dict[tuple[str, str], Number] = field(default_factory=dict)
    rounded: dict[tuple[str, str], Number] = field(default_factory=dict)
    accidents: float = 0.0
    """How many of the decimals so far would look like rounded fractions by chance."""

    def read(self, text: str, place: str, is_shortest: bool = False) -> Number:
        written = numeral(text)
        if abs(written.digits) < 1000:
            return written.value
        short = None if is_shortest or text.lstrip("+-").isdigit() else shortest(written)
        if short is not None:
            self.doubles[place, text] = short.value
        best = short or written
        meant = without_noise(best) or rounded_from(best)
        if meant is None and best.digits % 10 == 0:
            meant = rounded_from(_unpadded(best))
        self.accidents += _chance(_places(best))
        if meant is not None:
            self.rounded[place, text] = meant
            if self.mode == "snap":
                return meant
        return (written if self.mode == "written" else best).value

    def notes(self) -> list[str]:
        notes = []
        if self.doubles and self.mode == "written":
            notes.append(
                f"Some entries look like printed doubles ({_some(self.doubles, 'for')}). The"
                " verdicts are about the numbers as written; --floats shortest reads each as the"
                " shortest decimal of its double."
            )
        elif self.doubles:
            notes.append(
                f"Printed doubles were read as their shortest decimals"
                f" ({_some(self.doubles, 'as')})."
            )
        if self.mode == "snap":
            notes += [f"Snapped {_change(key, x, 'to')}." for key, x in self.rounded.items()]
        elif len(self.rounded) > 20 * self.accidents:  # many more than chance explains
            notes.append(
                f"Some entries look rounded ({_some(self.rounded, 'for')}). The verdicts are about"
                " the numbers as written; --floats snap replaces them and lists each change."
            )
        return notes


def _change(key: tuple[str, str], meant: Number, word: str) -> str:
    place, text = key
    return f"{plain(text)} {word} {plain(decimal_text(number_text(meant)))} in {place}"


def _some(changes: dict[tuple[str, str], Number], word: str) -> str:
    shown = [_change(key, changes[key], word) for key in list(changes)[:3]]
    rest = len(changes) - len(shown)
    return ", ".join(shown) + (f" and {counted(rest, 'other')}" if rest else "")
