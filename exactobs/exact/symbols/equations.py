"""What to do with the equations of a case. Only linear ones are ever solved."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from ..deadline import check_time
from .case import Case
from .conditions import Comparison, compare
from .factors import Factor, product
from .formula import (
    ATOMS,
    Formula,
    Number,
    Raw,
    coefficients,
    degrees,
    is_constant,
    quotient,
    together,
    variable,
)
from .laws import laws
from .printing import reading_order
from .signs import NONZERO, UNKNOWN, ZERO

_MOST_TERMS, _LARGEST_DEGREE = 400, 40
"""Of a remainder in Euclid's algorithm. Each step can double the degree."""

_LIGHT, WORTH_SOLVING = 4, 24
"""Bounds on `weight`: for equations that are always solved, and for those that are solved in search
of a point."""

_MOST_TERMS_OF_A_VALUE, _LARGEST_DEGREE_OF_A_VALUE = 8, 3


class Solution(NamedTuple):
    """`zero` is `coefficient` times (the variable `name` less `value`)."""

    zero: Number
    name: str
    coefficient: Number
    value: Number


def _equations(case: Case) -> list[Factor]:
    """The factors that are zero, but for laws such as sin^2 + cos^2 = 1."""
    atoms = [name for name in case.variables if name in ATOMS]
    of_laws = {f for atom in atoms for x, _ in laws(atom)[0] for f in product(x).powers}
    kept = {f for f in of_laws if len(f.raw) > 1 and f.raw.total_degree() > 1}
    return [f for f, signs in case.known.items() if signs == ZERO and f not in kept]


def _linear(case: Case) -> list[Solution]:
    """Each way to solve an equation, with plain coefficients and late names first."""
    found = []
    inside = {name for atom in case.variables if atom in ATOMS for name in ATOMS[atom].symbols}
    for f in _equations(case):
        for name in sorted(f.degrees, key=reading_order, reverse=True):
            if f.degrees[name] == 1 and (not is_constant(name) or not f.formula.symbols):
                constant, slope = coefficients(f.raw, name)
                cost = name in inside, int(slope.total_degree()), len(slope), len(constant)
                value = quotient(-constant, slope)
                found.append((cost, Solution(f.formula, name, quotient(slope), value)))
    return [step for _, step in sorted(found, key=lambda pair: pair[0])]


def weight(case: Case) -> int:
    """The product of the degrees of several equations, which bounds that of their resultant."""
    equations = [f for f in _equations(case) if f.degrees.keys().isdisjoint(ATOMS)]
    lowest = sorted(int(f.raw.total_degree()) for f in equations)
    names = {name for f in equations for name in f.degrees}
    return prod(lowest[: len(names)]) if len(equations) > 1 else 1


def solution(case: Case, at_any_length: bool) -> Solution | None:
    """The best variable to replace. A long value would raise the degree of all that follows."""
    usable = (step for step in _linear(case) if at_any_length or _is_short(step, case))
    return next((step for step in usable if case.shows(step.coefficient, NONZERO)), None)


def _is_short(step: Solution, case: Case) -> bool:
    x = step.value
    if not isinstance(x, Formula) or not x.variables.isdisjoint(ATOMS):
        return True
    if x.bottom.is_one() and (x.degree == 1 or len(x.variables) == 1):
        return True
    is_small = x.size <= _MOST_TERMS_OF_A_VALUE and x.degree <= _LARGEST_DEGREE_OF_A_VALUE
    return is_small and weight(case) <= _LIGHT


def is_left_unsolved(case: Case) -> bool:
    """Whether a case that has no short step left has a long one."""
    return weight(case) > _LIGHT or solution(case, at_any_length=True) is not None


def next_split(case: Case, at_any_length: bool) -> Comparison | None:
    """A split that makes an equation simpler: a b = 0 on a, and a^2 + b^2 = 0 on a too."""
    for fact, allowed in case.constraints:
        if allowed == ZERO and case.of_factors(fact) != ZERO:
            return _is_zero(next(f for f in fact.powers if 0 in case.known[f]).formula)
    for f, signs in case.known.items():
        if signs == ZERO and len(f.raw) > 1 and case.of_terms(f) not in (UNKNOWN, ZERO):
            for _, powers in f.terms:
                if all(case.known.get(v) != ZERO for v, _ in powers):
                    return _is_zero(
                        next(variable(v.key) for v, _ in powers if _may_vanish(case, v))
                    )
    if len(_equations(case)) > 1 and (at_any_length or weight(case) <= _LIGHT):
        for step in _linear(case):
            if case.shows(step.coefficient, NONZERO) is None:
                return case.question(step.coefficient, NONZERO)
    return None


class Consequence(NamedTuple):
    """An equation that follows from the others, since they make the `terms` add up to zero."""

    equation: Comparison
    terms: list[list[Number]]


def consequence(case: Case, at_any_length: bool) -> Consequence | None:
    """One that is of the first degree, or else leads towards a linear one."""
    for x in case.ideal().linear_members() if len(case.zeros) > 1 else ():
        is_usable = isinstance(x, Formula) and x.variables.isdisjoint(ATOMS)
        if is_usable and not case.has_fact(test := _is_zero(x)):
            return Consequence(test, [[x]])
    return _euclid(case) if at_any_length or weight(case) <= _LIGHT else None


def _euclid(case: Case) -> Consequence | None:
    """A step of Euclid's algorithm on two equations, which leads towards a linear one.

    It pays only where the equations leave single points: a curve would get a high degree.
    """
    equations = [f for f in _equations(case) if f.degrees.keys().isdisjoint(ATOMS)]
    names, choices = sorted({name for f in equations for name in f.degrees}), []
    for name in names if len(equations) >= len(names) > 1 else ():
        having = [(f.degrees[name], f.weight, f) for f in equations if name in f.degrees]
        if len(having) > 1:
            having.sort(key=lambda entry: entry[:2])
            choices.append(([degree for degree, _, _ in having], name, [f for *_, f in having]))
    if not choices:
        return None
    _, name, (divisor, *others) = min(choices, key=lambda choice: choice[:2])
    for f in others:
        top, bottom = together(f.raw, divisor.raw)
        if (division := _pseudo_division(top, bottom, name)) is None:
            continue
        scale, multiple, rest = division
        x = quotient(rest)
        if not isinstance(x, Formula) or x.size > _MOST_TERMS or x.degree > _LARGEST_DEGREE:
            continue
        if case.signs_by_division(x) != ZERO:
            multiples = [quotient(-scale), f.formula], [quotient(multiple), divisor.formula]
            return Consequence(_is_zero(x), [[x], *multiples])
    return None


def _pseudo_division(f: Raw, g: Raw, name: str) -> tuple[Raw, Raw, Raw] | None:
    """u, v and the remainder u f - v g, whose degree in the variable is below that of g.

    None once the remainder is far longer than any that is kept.
    """
    x = together(variable(name).top, g)[0]
    u, v, rest, lead, degree = g**0, g * 0, f, coefficients(g, name)[-1], degrees(g)[name]
    while (excess := degrees(rest).get(name, 0) - degree) >= 0:
        check_time()
        if len(rest) > 4 * _MOST_TERMS:
            return None
        first = coefficients(rest, name)[-1]
        common = first.gcd(lead)
        scale, step = lead / common, first / common * x**excess
        u, v, rest = u * scale, v * scale + step, rest * scale - step * g
    return u, v, rest


def _may_vanish(case: Case, f: Factor) -> bool:
    return 0 in case.known.get(f, UNKNOWN)


def _is_zero(x: Number) -> Comparison:
    test = compare(x, ZERO)
    assert isinstance(test, Comparison)
    return test
