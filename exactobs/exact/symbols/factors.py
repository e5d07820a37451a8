"""Formulas as products of irreducible polynomials. A case knows the signs of such factors."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from .constants import constant_signs
from .formula import Formula, Number, Raw, degrees, is_constant, quotient
from .signs import Signs, sign


@dataclass(frozen=True)
class Factor:
    """Irreducible over Q, with coprime integer coefficients. A variable's key is its name."""

    key: str
    raw: Raw = field(default=None, compare=False)

    def __hash__(self) -> int:
        return hash(self.key)

    @cached_property
    def formula(self) -> Formula:
        return Formula(self.raw, self.raw.context().constant(1))

    @cached_property
    def degrees(self) -> dict[str, int]:
        return degrees(self.raw)

    @cached_property
    def weight(self) -> tuple[int, int, str]:
        """Lighter factors are asked about first."""
        return int(self.raw.total_degree()), len(self.raw), self.key

    @cached_property
    def terms(self) -> list[tuple[Signs, list[tuple[Factor, int]]]]:
        """For each monomial in the non-constants: the sign of its coefficient, and its powers."""
        ring = self.raw.context()
        fixed = [is_constant(name) for name in ring.names()]
        groups: dict[Any, dict[Any, Any]] = defaultdict(dict)
        for monomial, c in self.raw.terms():
            moving = tuple(0 if is_fixed else e for e, is_fixed in zip(monomial, fixed))
            groups[moving][tuple(e - m for e, m in zip(monomial, moving))] = c
        return [
            (
                constant_signs(quotient(ring.from_dict(coefficient))),
                [(Factor(name), int(e)) for name, e in zip(ring.names(), moving) if e],
            )
            for moving, coefficient in groups.items()
        ]


class Product(NamedTuple):
    """Enough of a formula to tell its sign. The denominator's factors count like the others."""

    sign: Signs
    powers: dict[Factor, int]


def product(x: Number) -> Product:
    if not isinstance(x, Formula):
        return Product(sign(x), {})
    if x.factored is None:
        x.factored = _product(Factor(repr(x.key), x))
    found: Product = x.factored
    return found


@lru_cache(maxsize=20_000)
def _product(keyed: Factor) -> Product:
    powers: dict[Factor, int] = defaultdict(int)
    scale = 1
    for p in (keyed.raw.top, keyed.raw.bottom):
        c, factors = p.factor()
        scale *= c
        for f, exponent in factors:
            powers[_shared(Factor(str(f), f))] += int(exponent)
    return Product(sign(scale), dict(sorted(powers.items(), key=lambda item: item[0].weight)))


@lru_cache(maxsize=20_000)
def _shared(f: Factor) -> Factor:
    """The first factor with this key, so that its terms are worked out once."""
    return f
