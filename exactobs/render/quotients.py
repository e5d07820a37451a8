"""A transfer function as a textbook prints it. The terminal and LaTeX spell the pieces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..exact import Factors, Number, Poly
from ..exact.quotients import factored
from ..model import Problem
from .numbers import is_sum


def variable_of(problem: Problem) -> str:
    """s, or z in discrete time, unless a symbol has that name."""
    taken = () if problem.is_rational else problem.domain.symbols
    letters = "zqwvx" if problem.discrete else "spwvx"
    return next((letter for letter in letters if letter not in taken), letters[0])


@dataclass(frozen=True)
class Spelling:
    """`polynomial` gives None for one that is too long. `power` formats base and exponent."""

    polynomial: Callable[[Poly], str | None]
    power: str
    gap: str


@dataclass(frozen=True)
class Side:
    """The text above or below the line, and what says whether it needs brackets beside a slash."""

    text: str
    is_sum: bool
    is_product: bool


def sides(top: Poly, bottom: Poly, monic: bool, spelling: Spelling) -> tuple[Side, Side] | None:
    """Numerator and denominator in factors, or None if one is too long."""
    found = factored(top, bottom, monic)
    above, below = (
        _side(found.gain, found.above, spelling),
        _side(found.divisor, found.below, spelling),
    )
    return None if above is None or below is None else (above, below)


def _is_sum(f: Poly) -> bool:
    terms = [text for text in f.coefficients if text != "0"]
    return len(terms) > 1 or (f.degree == 0 and is_sum(f.numbers()[0]))


def _side(gain: Number, factors: Factors, spelling: Spelling) -> Side | None:
    constant = Poly.of([gain])
    sign = "-" if factors and constant.coefficients == ("-1",) else ""
    if not factors or constant.coefficients not in (("1",), ("-1",)):
        factors = [(constant, 1), *factors]
    stands_alone = not sign and len(factors) == 1 and factors[0][1] == 1
    text = ""
    for f, exponent in factors:
        if (piece := spelling.polynomial(f)) is None:
            return None
        if _is_sum(f) and not stands_alone:
            piece = f"({piece})"
        piece = spelling.power.format(piece, exponent) if exponent > 1 else piece
        text += piece if not text or text[-1] + piece[0] == ")(" else spelling.gap + piece
    first = factors[0][0]
    is_product = len(factors) > 1 or not first.is_rational
    return Side(sign + text, stands_alone and _is_sum(first), is_product)
