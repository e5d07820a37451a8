"""A sympy expression as a formula, with the assumptions that its symbols carry."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from ...errors import InputError
from ...exact import Formula, Number, number_text
from ...exact.symbols.conditions import FALSE, Comparison
from ...exact.symbols.constants import pi
from ...exact.symbols.signs import RELATION, UNKNOWN
from ...messages import plain
from ..entries import arithmetic
from ..entries.names import symbol_name
from ..entries.symbols import comparison
from ..limits import check_depth
from ..reading import Reading

_NARROWER_THAN_REAL = ("integer", "rational", "irrational", "algebraic", "transcendental")


def expression(
    value: Any, numeral: Callable[[Any], Number], reading: Reading, depth: int = 0
) -> Number:
    """`numeral` reads a Rational or a Float."""
    check_depth(depth)
    kind = type(value).__name__
    if getattr(value, "is_Rational", False) or getattr(value, "is_Float", False):
        return numeral(value)
    if kind in ("Symbol", "Dummy"):
        return symbol(value, reading)
    if kind == "Pi":
        reading.symbols.check_allowed("pi")
        return pi
    if kind == "Exp1":
        return arithmetic.exp(1, reading)
    if kind == "GoldenRatio":
        return (1 + arithmetic.root(5, 2, reading)) * arithmetic.divide(1, 2, reading)
    if kind == "ImaginaryUnit":
        raise InputError("the entry is complex; entries must be real")
    if kind in ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity"):
        raise InputError(f"{plain(value)} is not a finite number")
    is_function = kind.lower() in arithmetic.FUNCTIONS and type(value).__module__ is not None
    if not is_function and kind not in ("Add", "Mul", "Pow"):
        raise InputError(f"{plain(value)} cannot be evaluated exactly")
    parts = [expression(part, numeral, reading, depth + 1) for part in value.args]
    if is_function:
        return arithmetic.FUNCTIONS[kind.lower()](parts[0], reading)
    operation = {"Add": arithmetic.add, "Mul": arithmetic.multiply, "Pow": arithmetic.power}[kind]
    return reduce(partial(operation, reading=reading), parts)


def symbol(original: Any, reading: Reading) -> Number:
    """The symbol, or the value that it is given."""
    name = original.name
    value = reading.parameter(name)
    if value is None:
        _check_real(original)
        if reading.symbols.originals.setdefault(symbol_name(name), original) != original:
            raise InputError(
                f"two different sympy symbols are named {plain(name)};"
                " make it once, with one set of assumptions"
            )
        value = reading.symbol(name)
    excluded = {1: original.is_positive, 0: original.is_zero, -1: original.is_negative}
    signs = frozenset(sign for sign, is_so in excluded.items() if is_so is not False)
    if signs and signs != UNKNOWN:
        test = comparison(value, signs)
        if test == FALSE:
            raise InputError(
                f"{plain(name)} = {plain(number_text(value))} breaks the symbol's assumption"
                f" {plain(name)} {RELATION[signs]} 0"
            )
        if isinstance(value, Formula) and isinstance(test, Comparison):
            reading.symbols.stated[test] = None
    return value


def _check_real(original: Any) -> None:
    name = plain(original.name)
    if original.is_real is False or (original.is_complex and not original.is_real):
        raise InputError(f"the symbol {name} is not declared real; symbols stand for real numbers")
    for word in () if original.is_zero else _NARROWER_THAN_REAL:
        if getattr(original, f"is_{word}"):
            raise InputError(
                f"the symbol {name} is declared {word}, but a claim is decided for all real"
                " values; leave that assumption out, or give the symbol a value"
            )
