"""Formulas as text in Python's syntax, factored where that is shorter."""

from __future__ import annotations

import re
from functools import lru_cache
from math import prod
from typing import Any

from flint import fmpq

from .formula import ATOMS, Formula, Number, Raw, degrees, is_constant


def text_of(x: Number) -> str:
    return x.text if isinstance(x, Formula) else str(fmpq(x.numerator, x.denominator))


@lru_cache(maxsize=4096)
def reading_order(name: str) -> tuple[Any, ...]:
    """Constants, then symbols by name with m2 before m10, then functions of symbols."""
    group = 0 if is_constant(name) else 2 if name in ATOMS else 1
    pieces = re.split(r"([0-9]{1,9})", name)
    return group, [int(piece) if k % 2 else piece for k, piece in enumerate(pieces)]


def _power(base: str, exponent: int) -> str:
    if exponent == 1:
        return base
    is_higher_root = base in ATOMS and ATOMS[base].degree > 2
    return f"({base})**{exponent}" if is_higher_root else f"{base}**{exponent}"


def _monomial(powers: dict[str, int]) -> list[str]:
    """Its factors, with the square roots of small primes under one sign."""
    surds = [
        name for name, e in powers.items() if e == 1 and re.fullmatch(r"sqrt\(\d{1,3}\)", name)
    ]
    merged = [f"sqrt({prod(int(name[5:-1]) for name in surds)})"] if surds else []
    others = sorted(powers.keys() - surds, key=reading_order)
    return merged + [_power(name, powers[name]) for name in others]


def ordered_terms(p: Raw) -> list[tuple[dict[str, int], Any]]:
    """Powers and coefficient of each term: by falling degree in the symbols, then by name."""
    names = p.context().names()
    terms = [({n: int(e) for n, e in zip(names, m) if e}, c) for m, c in p.terms()]
    moving = sorted((name for name in degrees(p) if not is_constant(name)), key=reading_order)

    def place(term: tuple[dict[str, int], Any]) -> tuple[Any, ...]:
        exponents = [-term[0].get(name, 0) for name in moving]
        return sum(exponents), exponents, len(term[0]), sorted(map(reading_order, term[0]))

    return sorted(terms, key=place)


def sum_text(p: Raw) -> str:
    """For integer coefficients. A term that is added goes first, if there is one."""
    terms = ordered_terms(p)
    if len(terms) == 2 and terms[0][1] < 0 < terms[1][1]:
        terms.reverse()
    text = ""
    for powers, c in terms:
        factors = [str(abs(c))] * (abs(c) != 1 or not powers) + _monomial(powers)
        text += (" - " if c < 0 else " + ") + "*".join(factors)
    return text[3:] if text.startswith(" +") else "-" + text[3:]


def content(p: Raw) -> Any:
    """The positive fraction that leaves coprime integer coefficients."""
    common = fmpq(0)
    for c in p.coeffs():
        common = common.gcd(c)
    return common


def factor_texts(p: Raw) -> tuple[Any, list[str]]:
    """A fraction, and the factors that it multiplies, each sum in brackets."""
    if p.is_constant():
        return p.leading_coefficient(), []
    scale, factors = p.factor()
    powers = {next(iter(degrees(f))): int(e) for f, e in factors if len(f) == 1}
    sums = []
    for f, exponent in factors:
        if len(f) > 1:
            if ordered_terms(f)[0][1] < 0:
                f, scale = -f, scale * (-1) ** int(exponent)
            sums.append(_power(f"({sum_text(f)})", int(exponent)))
    return scale, _monomial(powers) + sorted(sums, key=lambda text: (len(text), text))


@lru_cache(maxsize=4096)
def formula_text(x: Formula) -> str:
    below, divisors = factor_texts(x.bottom)
    above, factors = factor_texts(x.top)
    factored = _fraction(above / below, factors, divisors)
    if len(x.top) == 1:
        return factored
    scale = content(x.top / below)
    whole = sum_text(x.top / below * scale.q)
    plain = scale.q == 1 and not divisors
    expanded = whole if plain else _fraction(fmpq(1, scale.q), [f"({whole})"], divisors)
    return factored if x.symbols and len(factored) < len(expanded) else expanded


def _fraction(scale: Any, factors: list[str], divisors: list[str]) -> str:
    top = "*".join([str(abs(scale.p))] * (abs(scale.p) != 1 or not factors) + factors)
    bottom = [str(scale.q)] * (scale.q != 1) + divisors
    if bottom:
        top += "/" + (bottom[0] if len(bottom) == 1 else f"({'*'.join(bottom)})")
    return f"-{top}" if scale < 0 else top
