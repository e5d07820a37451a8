"""Arithmetic on formulas, within the limits. It notes where each result is defined."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Protocol

from flint import fmpz

from ...errors import InputError
from ...exact import Formula, Number, number_text
from ...exact.symbols import constants
from ...exact.symbols.conditions import TRUE
from ...exact.symbols.formula import ATOMS, degrees, parts, variable
from ...exact.symbols.signs import NEGATIVE, NONNEGATIVE, NONZERO
from ...messages import plain
from ..limits import (
    MAX_ARGUMENT,
    MAX_DEGREE,
    MAX_FORMULA_DIGITS,
    MAX_NESTING,
    MAX_TERMS,
    MAX_VARIABLES,
)
from .symbols import Symbols, comparison

_STEPS = 300
"""What an operation on formulas costs at least, in steps on small rational numbers."""
_MOST_TERMS_ON_THE_WAY = 300_000
_TOO_MANY_TERMS = f"a formula is past the limit of {MAX_TERMS:,} terms"


class Reading(Protocol):
    """What the arithmetic needs of the reading of a problem."""

    symbols: Symbols

    def spend(self, steps: int) -> None: ...


def _size(x: Number) -> int:
    return x.size if isinstance(x, Formula) else 1


def _shown(x: Number) -> str:
    return plain(number_text(x))


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise InputError(f"a formula is past the limit of degree {MAX_DEGREE}")


def _check_digits(x: Number) -> None:
    height = max((c.height_bits() for p in parts(x) for c in p.coeffs()), default=0)
    if height > MAX_FORMULA_DIGITS * 3322 // 1000:
        raise InputError(
            f"a number in a formula is past the limit of {MAX_FORMULA_DIGITS:,} digits"
        )


def _checked(x: Number) -> Number:
    if not isinstance(x, Formula):
        return x.numerator if x.denominator == 1 else x
    _check_degree(x.degree)
    if x.size > MAX_TERMS:
        raise InputError(_TOO_MANY_TERMS)
    if len(x.variables) > MAX_VARIABLES:
        raise InputError(f"a formula is past the limit of {MAX_VARIABLES} symbols and constants")
    _check_digits(x)
    return x


def _afford_product(x: Number, y: Number, reading: Reading) -> None:
    if _size(x) * _size(y) > _MOST_TERMS_ON_THE_WAY:
        raise InputError(_TOO_MANY_TERMS)
    reading.spend(_STEPS + _size(x) * _size(y) + 5 * (_size(x) + _size(y)))
    for one, other in ((x, y), (y, x)):
        if isinstance(one, Formula) and isinstance(other, Formula) and len(other.bottom) > 1:
            # Cancelling can lengthen a formula: (a^9 - 1)/(a - 1) has nine terms.
            above, below = degrees(one.top), degrees(other.bottom)
            spans = (max(above.get(name, 0) - d, 0) + 1 for name, d in below.items())
            if prod(spans) > _MOST_TERMS_ON_THE_WAY:
                raise InputError(_TOO_MANY_TERMS)


def add(x: Number, y: Number, reading: Reading) -> Number:
    if any(isinstance(z, Formula) and not z.bottom.is_one() for z in (x, y)):
        _afford_product(x, y, reading)
    else:
        reading.spend(_STEPS + 5 * (_size(x) + _size(y)))
    return _checked(x + y)


def multiply(x: Number, y: Number, reading: Reading) -> Number:
    _afford_product(x, y, reading)
    return _checked(x * y)


def divide(x: Number, y: Number, reading: Reading) -> Number:
    reading.symbols.require(y, NONZERO, "division by zero")
    if isinstance(y, Formula) and len(y.top) > 1 and not y.symbols and len(y.variables) > 6:
        raise InputError("a denominator is past the limit of 6 different constants")
    return multiply(x, _checked(constants.power(y, -1)), reading)


def power(x: Number, y: Number, reading: Reading) -> Number:
    if isinstance(y, Formula):
        raise InputError(f"the exponent {_shown(y)} is not rational; only exp(...) may have one")
    if y.denominator != 1:
        x = root(x, y.denominator, reading)
    count = abs(y.numerator)
    if count > MAX_DEGREE and not (isinstance(x, int) and abs(x) <= 1):
        raise InputError(f"an exponent in a formula is past the limit of {MAX_DEGREE}")
    base = divide(1, x, reading) if y < 0 else x
    if not isinstance(base, Formula):
        _check_digits(base)
        return _checked(base**count)
    result: Number = 1
    for _ in range(count):
        result = multiply(result, base, reading)
    return result


def rational_root(x: int | Fraction, degree: int) -> int | Fraction | None:
    if x < 0 or degree > MAX_DEGREE:
        return x if x in (0, 1) else None
    top, bottom = (int(fmpz(n).root(degree)) for n in (x.numerator, x.denominator))
    if (top**degree, bottom**degree) != (x.numerator, x.denominator):
        return None
    return top if bottom == 1 else Fraction(top, bottom)


def root(x: Number, degree: int, reading: Reading) -> Number:
    if not isinstance(x, Formula) and (exact := rational_root(x, degree)) is not None:
        return exact
    if degree > MAX_DEGREE:
        raise InputError(f"the denominator of an exponent is past the limit of {MAX_DEGREE}")
    shown = f"sqrt({_shown(x)})" if degree == 2 else f"({_shown(x)})^(1/{degree})"
    if degree > 2 and shown.startswith("(e)"):  # it would be read back as exp(1/3)
        raise InputError(f"{shown} is ambiguous; write exp(1/{degree}), or rename the symbol e")
    reading.symbols.check_allowed(shown)
    reading.symbols.require(x, NONNEGATIVE, f"{shown} is complex; entries must be real")
    _check_argument(x, reading)
    if not isinstance(x, Formula):
        _check_digits(x.numerator * x.denominator ** (degree - 1))
    return _checked(constants.power(x, Fraction(1, degree)))


def _nesting(x: Number) -> int:
    names = x.variables & ATOMS.keys() - {"pi"} if isinstance(x, Formula) else ()
    return max((1 + _nesting(ATOMS[name].argument) for name in names), default=0)


def _check_argument(x: Number, reading: Reading) -> None:
    reading.spend(10 * _STEPS * _size(x))
    _check_digits(x)
    if _nesting(x) >= MAX_NESTING:
        raise InputError(f"roots, exp, sin and cos are past the limit of {MAX_NESTING} levels")


def _transcendental(name: str, function: Callable[[Number], Number]) -> Function:
    def value(x: Number, reading: Reading) -> Number:
        _check_argument(x, reading)
        is_constant = not (isinstance(x, Formula) and x.symbols)
        if is_constant and abs(constants.approximation(x, 2000)) > MAX_ARGUMENT:
            raise InputError(f"the argument of {name} is past the limit of {MAX_ARGUMENT:,}")
        if isinstance(result := function(x), Formula):
            reading.symbols.check_allowed(f"{name}({_shown(x)})")
        return _checked(result)

    return value


Function = Callable[[Number, Reading], Number]
exp = _transcendental("exp", constants.exp)
sin = _transcendental("sin", constants.sin)
cos = _transcendental("cos", constants.cos)


def absolute(x: Number, reading: Reading) -> Number:
    if isinstance(x, Formula) and x.symbols:
        return root(multiply(x, x, reading), 2, reading)
    return -x if comparison(x, NEGATIVE) == TRUE else x


def _tan(x: Number, reading: Reading) -> Number:
    return divide(sin(x, reading), cos(x, reading), reading)


def _radians(x: Number, reading: Reading) -> Number:
    return multiply(x, constants.pi / 180, reading)


def _hyperbolic(x: Number, sign: int, reading: Reading) -> Number:
    rising = exp(x, reading)
    total = add(rising, multiply(sign, constants.power(rising, -1), reading), reading)
    return multiply(total, Fraction(1, 2), reading)


FUNCTIONS: dict[str, Function] = {
    "sqrt": lambda x, reading: root(x, 2, reading),
    "abs": absolute,
    "exp": exp,
    "sin": sin,
    "cos": cos,
    "tan": _tan,
    "cot": lambda x, reading: divide(cos(x, reading), sin(x, reading), reading),
    "sec": lambda x, reading: divide(1, cos(x, reading), reading),
    "csc": lambda x, reading: divide(1, sin(x, reading), reading),
    "deg2rad": _radians,
    "sind": lambda x, reading: sin(_radians(x, reading), reading),
    "cosd": lambda x, reading: cos(_radians(x, reading), reading),
    "tand": lambda x, reading: _tan(_radians(x, reading), reading),
    "sinh": lambda x, reading: _hyperbolic(x, -1, reading),
    "cosh": lambda x, reading: _hyperbolic(x, 1, reading),
    "tanh": lambda x, reading: divide(
        _hyperbolic(x, -1, reading), _hyperbolic(x, 1, reading), reading
    ),
}


def substituted(x: Number, values: dict[str, Number], reading: Reading) -> Number:
    """x with values for some symbols, all at once and within the limits."""
    if not isinstance(x, Formula) or x.symbols.isdisjoint(values):
        return x
    known = {name: _variable_value(name, values, reading) for name in x.variables}
    halves = []
    for p in parts(x):
        total: Number = 0
        for monomial, c in p.terms():
            term: Number = Fraction(int(c.p), int(c.q))
            for name, count in zip(p.context().names(), monomial):
                if count:
                    term = multiply(term, power(known[name], int(count), reading), reading)
            total = add(total, term, reading)
        halves.append(total)
    return divide(halves[0], halves[1], reading)


def _variable_value(name: str, values: dict[str, Number], reading: Reading) -> Number:
    if name not in ATOMS or ATOMS[name].symbols.isdisjoint(values):
        return values.get(name, variable(name))
    atom = ATOMS[name]
    argument = substituted(atom.argument, values, reading)
    if atom.degree:
        return root(argument, atom.degree, reading)
    return FUNCTIONS[atom.function](argument, reading)
