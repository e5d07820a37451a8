"""Complex numbers, whose parts may be formulas, as poles are given."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from fractions import Fraction
from numbers import Complex
from typing import Any

from ...errors import InputError
from ...exact import Formula, Number, rational
from ...exact.symbols.formula import ATOMS, coefficients, degrees, quotient
from ...messages import quoted, within
from ..entries.names import GREEK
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


_UNIT_NAME = "imaginary_unit"
_LONE_UNIT = re.compile(r"(?<![\w.])(?:([0-9.]+(?:[eE][-+]?[0-9]+)?)\s*)?[ijIJ](?!\w)")
_UNIT_BESIDE_A_FACTOR = re.compile(r"(?<=\))\s*([ijIJ])(?!\w)|(?<![\w.])[ijIJ](?=\(|sqrt\()")
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")

Pole = tuple[Number, Number]


def pole_list(value: Any, reading: Reading | None = None) -> tuple[Pole, ...]:
    """Poles from numbers, or from a list as MATLAB, numpy, Python or Julia writes it.

    `reading` has the values of any parameters, and learns what the poles assume.
    """
    factor = Fraction(1)
    if isinstance(value, str):
        with within("poles"):
            factor, text = _factor_and_list(value)
            value = _items(text)
    elif instance(value, "numpy", "ndarray") and value.size in (1, *value.shape):
        value = list(value.flat)  # a number, a row or a column
    elif not isinstance(value, Iterable):
        value = [value]
    poles = [_pole(x, "poles", reading or Reading()) for x in value]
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
    text = re.sub(r"(?<![a-zA-Z_])im\b", "j", text).replace("//", "/")
    factor = Fraction(1)
    if found := _COMMON_FACTOR.match(text):
        factor = rational(scalar(found[1] or found[2] or "-1", Reading()))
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
    with reading.symbols.forbidden():
        real, imaginary = _pole(obj, place, reading)
    return rational(real), rational(imaginary)


def _pole(obj: Any, place: str, reading: Reading) -> Pole:
    with within(place):
        if isinstance(obj, str):
            real, imaginary = _text(ascii_signs(obj).strip(), reading)
        elif instance(obj, "sympy", "Expr") and obj.free_symbols:
            sympy = sys.modules["sympy"]
            in_unit = obj.xreplace({sympy.I: sympy.Symbol(_UNIT_NAME)})
            real, imaginary = _by_unit(scalar(in_unit, reading), str(obj), reading)
        elif instance(obj, "sympy", "Expr"):
            real, imaginary = (scalar(part, reading) for part in obj.as_real_imag())
        elif isinstance(obj, Complex) and not isinstance(obj, bool):
            real, imaginary = scalar(obj.real, reading), scalar(obj.imag, reading)
        else:
            real, imaginary = scalar(obj, reading), 0
    return Fraction(1) * real, Fraction(1) * imaginary


def _formula(text: str, reading: Reading) -> Pole:
    """The imaginary unit is read as one more symbol."""
    for word in _WORD.findall(text):
        is_short = re.fullmatch(r"[A-Za-z]\d*[ij]|j[A-Za-z]\d*|[ij][0-9]+", word)
        is_greek = word[:-1] in GREEK and word[-1] in "ij"
        if (is_short or is_greek) and word not in ("pi", "Pi", "xi"):
            raise InputError(f"{quoted(word)} may be a name or imaginary; write a product with *")
    spelt = _UNIT_BESIDE_A_FACTOR.sub(lambda found: "*j" if found[1] else "j*", text)
    spelt = _LONE_UNIT.sub(
        lambda found: f"{found[1]}*{_UNIT_NAME}" if found[1] else _UNIT_NAME, spelt
    )
    try:
        return _by_unit(scalar(spelt, reading), text, reading)
    except InputError as error:
        raise InputError(str(error).replace(_UNIT_NAME, "j")) from None


def _by_unit(x: Number, text: str, reading: Reading) -> Pole:
    reading.symbols.names.pop(_UNIT_NAME, None)
    reading.symbols.originals.pop(_UNIT_NAME, None)
    if not isinstance(x, Formula):
        return x, 0
    inner = [ATOMS[name].symbols for name in x.variables & ATOMS.keys()]
    inner += [test.polynomial.symbols for test in reading.symbols.provisos]
    if degrees(x.top).get(_UNIT_NAME, 0) > 1 or any(_UNIT_NAME in names for names in inner):
        raise InputError(f"write {quoted(text)} in the form a+b*j")
    if _UNIT_NAME not in x.variables:
        return x, 0
    real, imaginary = (quotient(p, x.bottom) for p in coefficients(x.top, _UNIT_NAME))
    return real, imaginary


def _text(text: str, reading: Reading) -> Pole:
    if any(not re.fullmatch(r"[ijIJ][0-9]*", word) for word in _WORD.findall(text)):
        return _formula(text, reading)
    if not re.search("[ijIJ]", text) or re.search("[a-zA-Z]{2}", text):
        return scalar(text, reading), 0
    with reading.symbols.forbidden():
        return _numerals(text, reading)


def _numerals(text: str, reading: Reading) -> Pole:
    if re.fullmatch(r"\([^()]*\)", text):
        text = text[1:-1].strip()
    if len(text) > 1000 or re.search(r"\([^)]*[-+ijIJ]|\^|\*\*|[0-9.]\s+[0-9.]", text):
        raise InputError(f"write {quoted(text)} in the form 1/2+1/3j")
    real: Number = 0
    imaginary: Number = 0
    for term in filter(None, _TERM.split(text)):
        if found := _UNIT.fullmatch(term):
            sign, factor, divisor, after = found.groups("")
            imaginary += scalar(f"{sign}{factor or after or 1}{divisor}", reading)
        else:
            real += scalar(term, reading)
    return real, imaginary
