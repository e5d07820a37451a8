"""Derivatives of formulas, with which a script linearizes its plant."""

from __future__ import annotations

from ...exact import Formula, Number
from ...exact.symbols.formula import ATOMS, Raw, degrees, quotient, variable
from .arithmetic import Reading, add, cos, divide, multiply, sin


def derivative(x: Number, symbol: str, reading: Reading) -> Number:
    """By the quotient rule, as (top' - x bottom') / bottom."""
    if not isinstance(x, Formula) or symbol not in x.symbols:
        return 0
    top, bottom = (_of_polynomial(p, symbol, reading) for p in (x.top, x.bottom))
    return divide(add(top, multiply(-x, bottom, reading), reading), quotient(x.bottom), reading)


def _of_polynomial(p: Raw, symbol: str, reading: Reading) -> Number:
    total: Number = 0
    for name in degrees(p):
        inner = _of_variable(name, symbol, reading)
        total = add(total, multiply(quotient(p.derivative(name)), inner, reading), reading)
    return total


def _of_variable(name: str, symbol: str, reading: Reading) -> Number:
    if name not in ATOMS or symbol not in ATOMS[name].symbols:
        return int(name == symbol)
    atom = ATOMS[name]
    outer: Number
    if atom.degree:
        outer = divide(variable(name), atom.degree * atom.argument, reading)
    elif atom.function == "sin":
        outer = cos(atom.argument, reading)
    elif atom.function == "cos":
        outer = -sin(atom.argument, reading)
    else:
        outer = variable(name)
    return multiply(outer, derivative(atom.argument, symbol, reading), reading)
