"""Conditions on symbols: comparisons joined by `and` and `or`, written as a textbook would."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from .formula import Formula, Number, Raw, degrees, fraction, is_constant, parts, quotient
from .printing import content, factor_texts, ordered_terms, sum_text, text_of
from .signs import NEGATIVE, POSITIVE, RELATION, UNKNOWN, Signs, sign, times


@dataclass(frozen=True)
class Comparison:
    """That a polynomial has one of some signs. `compare` writes equal ones alike."""

    polynomial: Formula = field(compare=False)
    key: str = field(repr=False)
    signs: Signs

    def with_signs(self, signs: Signs) -> Comparison:
        return Comparison(self.polynomial, self.key, signs)

    def __invert__(self) -> Comparison:
        return self.with_signs(UNKNOWN - self.signs)

    @property
    def sides(self) -> tuple[str, str]:
        return _sides(self.polynomial)

    @property
    def text(self) -> str:
        return f"{self.sides[0]} {RELATION[self.signs]} {self.sides[1]}"


@dataclass(frozen=True)
class Junction:
    """All of the parts if `every`, and else some. So without parts it is TRUE or FALSE."""

    every: bool
    parts: tuple[Condition, ...] = ()

    def __invert__(self) -> Junction:
        return Junction(not self.every, tuple(~part for part in self.parts))

    @property
    def text(self) -> str:
        if not self.parts:
            return str(self.every)
        if self.every:
            return " and ".join(_chained(self.parts))
        return " or ".join(f"({p.text})" if " and " in p.text else p.text for p in self.parts)


Condition = Comparison | Junction
TRUE, FALSE = Junction(True), Junction(False)


def compare(x: Number, signs: Signs) -> Condition:
    """That x has one of these signs, where it is defined."""
    if not isinstance(x, Formula):
        return TRUE if sign(x) <= signs else FALSE
    top = x.top if signs == times(signs, NEGATIVE) else x.top * x.bottom
    if top.is_constant():
        return compare(fraction(top.leading_coefficient()), signs)
    top /= content(top)
    if ordered_terms(top)[0][1] < 0:
        top, signs = -top, times(signs, NEGATIVE)
    return Comparison(Formula(top, top.context().constant(1)), str(top), signs)


def _joined(every: bool, conditions: Iterable[Condition]) -> Condition:
    flat: dict[Condition, None] = {}
    for part in conditions:
        alike = isinstance(part, Junction) and part.every == every
        flat |= dict.fromkeys(part.parts if isinstance(part, Junction) and alike else [part])
    if Junction(not every) in flat:
        return Junction(not every)
    return next(iter(flat)) if len(flat) == 1 else Junction(every, tuple(flat))


def all_of(conditions: Iterable[Condition]) -> Condition:
    return _joined(True, conditions)


def any_of(conditions: Iterable[Condition]) -> Condition:
    return _joined(False, conditions)


def comparisons(condition: Condition) -> Iterator[Comparison]:
    if isinstance(condition, Comparison):
        yield condition
    else:
        for part in condition.parts:
            yield from comparisons(part)


@lru_cache(maxsize=4096)
def _sides(x: Formula) -> tuple[str, str]:
    """K < 6, l1 != l2, a*(b - c) > 0, or a sum against the terms that have no symbol."""
    p = x.top
    moving = [name for name in degrees(p) if not is_constant(name)]
    fixed = p.subs(dict.fromkeys(moving, 0)) if moving else p - p
    rest, terms = p - fixed, ordered_terms(p)
    if len(rest) == 1 and not fixed.is_zero():
        scale = rest.leading_coefficient()
        return sum_text(rest / scale), text_of(quotient(-fixed / scale))
    if len(p) > 1 and (product := _product(p)):
        return product, "0"
    if len(terms) == 2 and terms[1][1] < 0:
        first = next(term for term in _terms(p) if term.leading_coefficient() > 0)
        return sum_text(first), sum_text(first - p)
    return (fixed != 0 and _product(rest)) or sum_text(rest), text_of(quotient(-fixed))


def _terms(p: Raw) -> list[Raw]:
    return [p.context().from_dict({monomial: c}) for monomial, c in p.terms()]


def _product(p: Raw) -> str | None:
    """p in factors, if it has several and no sign is left over."""
    scale, factors = factor_texts(p)
    if scale < 0 or (len(factors) == 1 and factors[0].endswith(")")):
        return None
    return "*".join([str(scale)] * (scale != 1) + factors)


def _chained(conditions: tuple[Condition, ...]) -> Iterator[str]:
    """The parts of a conjunction, with a lower and an upper bound on one thing as 0 < K < 6."""
    bounds = [c for c in conditions if isinstance(c, Comparison) and len(c.signs - {0}) == 1]
    upper = {c.sides[0]: c for c in bounds if NEGATIVE <= c.signs}
    lower = {c.sides[0]: c for c in bounds if POSITIVE <= c.signs}
    for part in conditions:
        if isinstance(part, Junction):
            yield f"({part.text})"
        elif part.sides[0] not in upper.keys() & lower.keys():
            yield part.text
        elif part == (low := lower[part.sides[0]]):
            relation = RELATION[times(low.signs, NEGATIVE)]
            yield f"{low.sides[1]} {relation} {upper[part.sides[0]].text}"
        elif part != upper[part.sides[0]]:
            yield part.text


def bound(comparison: Comparison) -> tuple[str, Fraction] | None:
    """The variable and the number, if it compares the one with the other."""
    top, _ = parts(comparison.polynomial)
    if list(degrees(top).values()) != [1]:
        return None
    (name,) = degrees(top)
    offset = top.subs({name: 0})
    value = Fraction(0) if offset.is_zero() else fraction(offset.leading_coefficient())
    return name, -value / fraction(top.leading_coefficient())
