"""The transfer functions of python-control, scipy and sympy."""

from __future__ import annotations

from functools import reduce
from typing import Any

from ....errors import InputError
from ....exact import Number
from ....messages import plain
from ...limits import check_depth
from ...reading import Reading
from ..scalars import instance, scalar
from .quotients import DELAY, VARIABLE, Arithmetic, Quotient
from .realizing import Transfer, check_shape


def library_transfer(G: Any, reading: Reading) -> Transfer:
    """For an object of which `statespace.is_transfer_function` is true."""
    arithmetic = Arithmetic(reading, by_hand=True)

    def numbers(array: Any) -> list[Number]:
        return [scalar(x, reading) for x in array]

    def with_roots(roots: Any) -> Number:
        return arithmetic.with_roots(list(zip(numbers(roots.real), numbers(roots.imag))))

    if instance(G, "control", "TransferFunction"):
        check_shape(G.num)
        pairs = map(zip, G.num, G.den)
        rows = [[arithmetic.of(numbers(n), numbers(d)) for n, d in row] for row in pairs]
        return Transfer(rows, None if G.dt is None else "discrete" if G.dt else "continuous")
    if instance(G, "scipy.signal", "lti", "dlti"):
        time = "discrete" if instance(G, "scipy.signal", "dlti") else "continuous"
        if instance(G, "scipy.signal", "ZerosPolesGain"):
            top = arithmetic.product(scalar(G.gain, reading), with_roots(G.zeros))
            return Transfer([[Quotient(top, with_roots(G.poles))]], time)
        tops = G.num if G.num.ndim == 2 else [G.num]
        return Transfer([[arithmetic.of(numbers(top), numbers(G.den))] for top in tops], time)
    if not hasattr(G, "is_proper") or not (hasattr(G, "den") and hasattr(G.den, "free_symbols")):
        G = G.doit()  # blocks in series, in parallel or in a loop
    if not hasattr(G, "num") and not hasattr(G, "elem_poles"):
        raise InputError("its blocks are not all transfer functions")
    entries = [[G]] if hasattr(G, "num") else G.args[0]
    check_shape(entries)

    def quotient(g: Any) -> Quotient:
        top, bottom = (sympy_quotient(part, G.var, arithmetic) for part in (g.num, g.den))
        return arithmetic.divided(top, bottom)

    is_discrete = hasattr(G, "sampling_time") or G.var.name == "z"
    rows = [[quotient(g) for g in row] for row in entries]
    return Transfer(rows, "discrete" if is_discrete else "continuous")


def sympy_quotient(x: Any, variable: Any, arithmetic: Arithmetic, depth: int = 0) -> Quotient:
    """Term by term, so that nothing is expanded before its cost is known."""
    check_depth(depth)
    if x == variable:
        return VARIABLE
    if not x.has(variable):
        return Quotient(scalar(x, arithmetic.reading))
    if x.is_Add or x.is_Mul:
        parts = (sympy_quotient(part, variable, arithmetic, depth + 1) for part in x.args)
        return reduce(arithmetic.added if x.is_Add else arithmetic.multiplied, parts)
    if x.is_Pow and not x.exp.has(variable):
        base = sympy_quotient(x.base, variable, arithmetic, depth + 1)
        return arithmetic.power(base, scalar(x.exp, arithmetic.reading))
    if instance(x, "sympy", "exp"):
        raise InputError(DELAY)
    raise InputError(f"{plain(x)} is not a quotient of polynomials in {plain(variable)}")
