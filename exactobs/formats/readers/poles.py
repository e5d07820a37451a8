"""Complex numbers with rational parts, as poles are given."""

from __future__ import annotations

import re
from fractions import Fraction
from numbers import Complex
from typing import Any

from ...errors import InputError
from ...messages import quoted, within
from ..entries.numerals import ascii_signs
from ..reading import Reading
from .scalars import instance, scalar

_TERM = re.compile(r"(?<=[0-9.)ijIJ])\s*(?=[-+])")
_UNIT = re.compile(r"([-+]?)\s*(?:(.*?)\s*\*?\s*[ijIJ](\s*/.*)?|[ijIJ]\s*\*?(.+))")


def complex_number(obj: Any, place: str) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts. In text, 1/3j is a third of j, as people mean it."""
    reading = Reading()
    with within(place):
        if isinstance(obj, str):
            return _text(ascii_signs(obj).strip(), reading)
        if instance(obj, "sympy", "Expr") and not obj.free_symbols:
            real, imaginary = obj.as_real_imag()
        elif isinstance(obj, Complex) and not isinstance(obj, bool):
            real, imaginary = obj.real, obj.imag
        else:
            real, imaginary = obj, 0
        return Fraction(scalar(real, reading)), Fraction(scalar(imaginary, reading))


def _text(text: str, reading: Reading) -> tuple[Fraction, Fraction]:
    if not re.search("[ijIJ]", text) or re.search("[a-zA-Z]{2}", text):
        return Fraction(scalar(text, reading)), Fraction(0)
    if re.fullmatch(r"\([^()]*\)", text):
        text = text[1:-1].strip()
    if len(text) > 1000 or re.search(r"\([^)]*[-+ijIJ]|\^|\*\*|[0-9.]\s+[0-9.]", text):
        raise InputError(f"write {quoted(text)} in the form 1/2+1/3j")
    real = imaginary = Fraction(0)
    for term in filter(None, _TERM.split(text)):
        if found := _UNIT.fullmatch(term):
            sign, factor, divisor, after = found.groups("")
            imaginary += scalar(f"{sign}{factor or after or 1}{divisor}", reading)
        else:
            real += scalar(term, reading)
    return real, imaginary
