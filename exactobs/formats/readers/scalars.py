"""One entry: a text, or a number of Python, numpy or sympy."""

from __future__ import annotations

import re
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any

from ...errors import InputError
from ...exact import Formula, Number
from ...messages import described, plain, quoted
from ..entries.numerals import DECIMAL, SIMPLE, ascii_signs
from ..limits import bits, check_bits
from ..reading import Reading
from .expressions import expression, symbol
from .matlab.arrays import Array
from .matlab.evaluator import evaluate_text


def instance(value: object, module: str, *names: str) -> bool:
    """Whether `value` has one of a library's types, without importing the library."""
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in names)


def scalar(value: Any, reading: Reading) -> Number:
    if isinstance(value, str):
        return _text(ascii_signs(value).strip(), reading)
    if isinstance(value, float):
        return reading.binary_float(float.__repr__(value))
    if type(value) in (int, Fraction):
        return _ratio(value.numerator, value.denominator, reading)
    if isinstance(value, Formula):
        return value
    if isinstance(value, bool) or instance(value, "numpy", "bool_", "timedelta64"):
        raise InputError(f"{plain(value).lower()} is not a number")
    if instance(value, "numpy", "floating"):  # the shortest form in its own precision
        return reading.binary_float(sys.modules["numpy"].format_float_positional(value, trim="0"))
    if isinstance(value, Decimal):
        if not DECIMAL.fullmatch(str(value)):
            raise InputError(f"{plain(value)} is not a finite number")
        return reading.numeral(str(value))
    if instance(value, "sympy", "Basic"):
        return _symbolic(value, reading)
    if isinstance(value, Rational):
        return _ratio(int(value.numerator), int(value.denominator), reading)
    if isinstance(value, Complex):
        if value.imag:
            raise InputError(f"{plain(value)} is complex; entries must be real")
        return scalar(value.real, reading)
    raise InputError(f"expected a number, found {described(value)}")


def _ratio(p: int, q: int, reading: Reading) -> Number:
    check_bits(max(bits(p), bits(q)))
    reading.saw_fraction |= q != 1
    return p if q == 1 else Fraction(p, q)


def _text(text: str, reading: Reading) -> Number:
    if SIMPLE.fullmatch(text):
        return reading.numeral(text)
    if not text:
        raise InputError("the entry is empty; write 0 for a zero")
    if text.lower() in ("n/a", "na", "-", "?"):
        raise InputError(f"the entry is missing ({quoted(text)})")
    if re.fullmatch(r"[-+]?[0-9.]*,[0-9.,]+", text):
        raise InputError(f"{quoted(text)} has a comma; write decimals with a point, ungrouped")
    if re.search(r"[%#;:\n]|\.\.\.", text):  # the lexer would take these for comments or breaks
        raise InputError(f"{quoted(text)} is not a number")
    if re.search(r"\\[a-zA-Z]|[{$]", text):
        from .latex import latex_matrix

        M = latex_matrix(text, reading)
        return Array.of(M).number(quoted(text))
    return evaluate_text(text, reading).number(quoted(text))


def _sympy_float(value: Any, reading: Reading) -> Number:
    """The shortest decimal in the float's own precision, which is 24 bits for a float32."""
    precision = value._prec
    if precision > 53 or not (value.is_zero or 1e-300 < abs(value) < 1e300):
        return scalar(str(value), reading)
    x = float(value)
    for digits in range(1, 17) if precision < 53 else ():
        shorter = f"{x:.{digits}g}"
        if float(sys.modules["sympy"].Float(shorter, precision=precision)) == x:
            return scalar(float(shorter), reading)
    return scalar(x, reading)


def _symbolic(value: Any, reading: Reading) -> Number:
    if value.is_Rational:
        return _ratio(int(value.p), int(value.q), reading)
    if value.is_Float:
        return _sympy_float(value, reading)
    given = {s: symbol(s, reading) for s in sorted(value.free_symbols, key=str) if s.is_Symbol}
    if given and not any(isinstance(x, Formula) for x in given.values()):
        rational = sys.modules["sympy"].Rational  # sympy knows more functions, such as floor
        with_values = value.xreplace({s: rational(x) for s, x in given.items()})
        if with_values.is_Rational or with_values.is_Float:
            return _symbolic(with_values, reading)
    return expression(value, lambda numeral: _symbolic(numeral, reading), reading)
