"""Complex numbers with rational parts, as poles are given."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from numbers import Complex
from typing import Any

from ...errors import InputError
from ...messages import quoted, within
from ..entries.numerals import UNSIGNED, ascii_signs
from ..reading import Reading
from .scalars import instance, scalar

_TERM = re.compile(r"(?<=[0-9.)ijIJ])\s*(?=[-+])")
_UNIT = re.compile(r"([-+]?)\s*(?:(.*?)\s*\*?\s*[ijIJ](\s*/.*)?|[ijIJ]\s*\*?(.+))")
_JULIA_HEADING = re.compile(r"\A\d+(?:-element|×\d+|\*\d+) [^\n]*:")
_NAME = re.compile(r"\A[^\W\d]\w*\s*=")
_ARRAY_CALL = re.compile(r"(?:\w+\.)?(?:as)?array\((.*?)(?:,\s*dtype=[\w.]+)?\)", re.S)
_JULIA_TYPE = re.compile(r"\A[A-Z]\w*(?:\{[\w{}]+\})?(?=\[)")
_NUMPY_CAST = re.compile(r"\b(?:np|numpy)\.(?:float|complex|int)\d+(?=\()")
_COMMON_FACTOR = re.compile(rf"([-+]?{UNSIGNED})\s*\*\s*(?=\[)|({UNSIGNED}) \*\s*\n|-\s*(?=\[)")
_PRINTED = r"\d+\.\d*(?:e[-+]\d+)?"
_NUMPY_COMPLEX = re.compile(rf"-?{_PRINTED} *[-+] *{_PRINTED} *j")
_REAL_THEN_IMAGINARY = re.compile(r"[^\sijIJ]+\s+[-+][^\s+-]*[ijIJ]")


def pole_list(value: Any) -> tuple[tuple[Fraction, Fraction], ...]:
    """Poles from numbers, or from a list as MATLAB, numpy, Python or Julia writes it."""
    factor = Fraction(1)
    if isinstance(value, str):
        with within("poles"):
            factor, text = _factor_and_list(value)
            value = _items(text)
    elif instance(value, "numpy", "ndarray") and value.size in (1, *value.shape):
        value = list(value.flat)  # a number, a row or a column
    elif not isinstance(value, Iterable):
        value = [value]
    poles = [complex_number(x, "poles") for x in value]
    if not poles:
        raise InputError("poles: give at least one")
    return tuple((factor * real, factor * imaginary) for real, imaginary in poles)


def _factor_and_list(text: str) -> tuple[Fraction, str]:
    """A factor that stands before the whole list, and the list without what surrounds it."""
    text = _JULIA_HEADING.sub("", ascii_signs(text).strip())
    text = _NAME.sub("", text).strip().rstrip(";").strip()
    if call := _ARRAY_CALL.fullmatch(text):
        text = call[1].strip()
    text = _NUMPY_CAST.sub("", _JULIA_TYPE.sub("", text))
    text = re.sub(r"(?<![a-zA-Z])im\b", "j", text).replace("//", "/")
    factor = Fraction(1)
    if found := _COMMON_FACTOR.match(text):
        factor = Fraction(scalar(found[1] or found[2] or "-1", Reading()))
        text = text[found.end() :]
    text = re.sub(r"\]\.?'\Z", "]", text)  # poles come in conjugate pairs, so ' changes nothing
    if text.startswith("(") and text.endswith(")") and re.match(r"\((?:[^()]*|\([^()]*\)),", text):
        text = text[1:-1]  # a tuple
    if not re.fullmatch(r"[^\[\]]*|\[[^\[\]]*\]|\[(?:\s*\[[^\[\]]*\],?)+\s*\]", text):
        raise InputError(f"write {quoted(text)} as one plain list, such as [-1, -2+3j, -2-3j]")
    return factor, re.sub(r"[\[\]]", " ", text).strip()


def _items(text: str) -> list[str]:
    """Spaces separate as in MATLAB: "-1 -2" is two poles, and "-1 - 2i" is one."""
    if not _NUMPY_COMPLEX.sub("", text).strip():  # numpy pads the parts, as in -1. +2.j
        return [item.replace(" ", "") for item in _NUMPY_COMPLEX.findall(text)]
    parts = [part.strip() for part in re.split(r"[,;\n]", text)]
    items = []
    for part in parts:
        if len(parts) > 1 and _REAL_THEN_IMAGINARY.fullmatch(part):
            items.append(part)
            continue
        part = re.sub(r"\([^()]*\)", lambda found: _without_spaces_at("[-+]", found[0]), part)
        part = re.sub(r"\s*([-+])\s+", r"\1", _without_spaces_at(r"[*/^]", part))
        part = re.sub(r"(?<=\()\s+|\s+(?=\))|(?<=[\d.)])\s+(?=[ijIJ](?!\S))", "", part)
        items += part.split()
    return items


def _without_spaces_at(operator: str, text: str) -> str:
    return re.sub(rf"\s*({operator})\s*", r"\1", text)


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
