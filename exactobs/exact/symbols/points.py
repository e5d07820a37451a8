"""Points within a case. They only suggest: a case with a point is not worth trying to prove empty.

Here atoms that depend on symbols count as free variables that obey their laws, as they do in
proofs. `exact_point` finds values of the symbols alone, and tests them exactly.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import floor
from random import Random
from typing import Any

from flint import ctx, fmpq, fmpq_poly

from ..deadline import check_time
from .case import Case, Unsettled
from .conditions import Comparison, Condition
from .constants import approximation, evaluated, pi, sqrt
from .factors import Factor, Product, product
from .formula import ATOMS, Formula, Number, Raw, fraction, is_constant, variable
from .laws import Fact
from .printing import reading_order
from .signs import UNKNOWN, ZERO, Signs, sign, times

HIGHEST_DEGREE = 150
"""Of a factor whose roots are tried. Past it, finding them can take minutes."""

_NEGLIGIBLE = fmpq(1, 10**35)
_SIZES = [Fraction(*pair) for pair in ((1, 1), (2, 1), (3, 1), (1, 2), (5, 1), (1, 7), (23, 1))]


def _flint(x: Fraction) -> Any:
    return fmpq(x.numerator, x.denominator)


class Point:
    """Once a value is `rounded`, a polynomial that is negligible there counts as zero."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self._minimal: dict[str, Any] = {}
        self.rounded = False
        self._signs: dict[Factor, Signs] = {}
        self._of_formulas: dict[tuple[str, str], Signs] = {}

    def assign(self, name: str, x: Number, minimal: Any = None) -> None:
        """With a `minimal` polynomial, x stands for the nearest root of that."""
        self.values[name], self._minimal[name] = _flint(approximation(x)), minimal
        self.rounded |= isinstance(x, Formula) or (minimal is not None and minimal.degree() > 1)

    def exact(self, name: str) -> Number:
        """A root of a short quadratic as a formula; any other value as it is stored."""
        x, f = fraction(self.values[name]), self._minimal[name]
        if f is None or f.degree() != 2 or f.numer().height_bits() > 30:
            return x
        centre = fraction(-f[1] / f[2] / 2)
        spread = sqrt(centre**2 - fraction(f[0] / f[2]))
        return centre + spread if x > centre else centre - spread

    def at(self, p: Raw) -> Any:
        return p(*(self.values.get(name, 0) for name in p.context().names()))

    def sign_of_value(self, value: Any) -> Signs:
        return ZERO if self.rounded and abs(value) < _NEGLIGIBLE else sign(value)

    def trimmed(self, p: Any) -> Any:
        """A leading coefficient that only rounding keeps from zero would give a huge false root."""
        while p and self.sign_of_value(p.leading_coefficient()) == ZERO:
            p = p.truncate(p.degree())
        return p

    def of_factor(self, f: Factor) -> Signs:
        if f not in self._signs:
            for name in f.degrees.keys() - self.values.keys():
                if not is_constant(name):
                    return UNKNOWN
                self.assign(name, variable(name))
            self._signs[f] = self.sign_of_value(self.at(f.raw))
        return self._signs[f]

    def signs(self, x: Number) -> Signs:
        if not isinstance(x, Formula):
            return sign(x)
        if (signs := self._of_formulas.get(x.key)) is None:
            signs, powers = product(x)
            for f, exponent in powers.items():
                signs = times(signs, self.of_factor(f), exponent)
            self._of_formulas[x.key] = signs
        return signs

    def meets(self, facts: Iterable[Fact]) -> bool:
        return all(self.signs(x) <= allowed for x, allowed in facts)

    def satisfies(self, condition: Condition) -> bool:
        if isinstance(condition, Comparison):
            return self.signs(condition.polynomial) <= condition.signs
        return (all if condition.every else any)(map(self.satisfies, condition.parts))


def in_one_variable(p: Raw, name: str, values: Mapping[str, Any]) -> Any:
    """With values for all the other variables."""
    names = p.context().names()
    k, rest = names.index(name), p.subs({n: values[n] for n in names if n != name and n in values})
    powers = {monomial[k]: c for monomial, c in rest.terms()}
    return fmpq_poly([powers.get(e, 0) for e in range(max(powers, default=0) + 1)])


def real_roots(polynomials: Iterable[Any]) -> list[tuple[Fraction, Any]]:
    """The distinct roots in order, each with its irreducible polynomial.

    They have 200 bits, or as many more as make each error small beside the gaps between them.
    """
    factors = {str(f): f for p in polynomials if p.degree() > 0 for f, _ in p.factor()[1]}
    bits = 200
    while True:
        found = [(*root, f) for f in factors.values() for root in _roots_with_errors(f, bits)]
        found.sort(key=lambda root: root[0])
        apart = all(16 * (e + d) < y - x for (x, e, _), (y, d, _) in pairwise(found))
        if apart and all(16 * error < 1 for _, error, _ in found):
            return [(x, f) for x, _, f in found]
        check_time()
        bits *= 2


def _roots_with_errors(f: Any, bits: int) -> list[tuple[Fraction, Fraction]]:
    if f.degree() == 1:
        return [(fraction(-f[0] / f[1]), Fraction(0))]
    with ctx.workprec(bits):
        balls = [z.real for z, _ in f.complex_roots() if z.imag.is_zero()]
        return [(_dyadic(ball.mid()), _dyadic(ball.rad())) for ball in balls]


def _dyadic(x: Any) -> Fraction:
    mantissa, exponent = x.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def between(low: Fraction, high: Fraction) -> Fraction:
    """A short fraction well inside an interval."""
    margin, denominator = (high - low) / 8, 1
    low, high = low + margin, high - margin
    if low <= 0 <= high or low >= high:
        return max(low, min(Fraction(0), high))
    if high < 0:
        return -between(-high - margin, -low + margin)
    while (x := Fraction(floor(low * denominator) + 1, denominator)) > high:
        denominator *= 2
    return x


def cuts(roots: list[Fraction]) -> list[Fraction]:
    """A number in each of the open intervals that the roots leave."""
    if not roots:
        return [Fraction(0)]
    inner = [between(a, b) for a, b in pairwise(roots)]
    return [Fraction(floor(roots[0]) - 1), *inner, Fraction(floor(roots[-1]) + 2)]


def _candidates(polynomials: list[Any], rng: Random) -> Iterator[tuple[Fraction, Any]]:
    """Values between the roots, and only then the roots, with the polynomials of those."""
    roots = real_roots(polynomials)
    places = [x for x, _ in roots] or [Fraction(0)]
    size = rng.choice(_SIZES)
    inside = [Fraction(floor(places[0])) - size, -Fraction(floor(-places[-1])) + size]
    for a, b in pairwise(places):
        start = a + (b - a) * rng.choice((0, 0, 1, 4, 7, 9)) / 10
        inside.append(between(start, start + (b - start) / rng.choice((1, 1, 10))))
    rng.shuffle(inside)
    rng.shuffle(roots)
    yield from ((x, None) for x in inside)
    yield from roots


def _is_possible(case: Case, signs: Mapping[Factor, Signs]) -> bool:
    def of_product(x: Product) -> Signs:
        total = x.sign
        for f, exponent in x.powers.items():
            total = times(total, signs[f], exponent)
        return total

    return all(of_product(x) & allowed for x, allowed in case.constraints) and all(
        of_product(x) & of_product(y) for x, y in case.links
    )


def _attempt(case: Case, names: list[str], rng: Random) -> Point | None:
    """Choose the variables one by one, each so as to meet the facts that it completes."""
    point, signs = Point(), dict(case.known)
    for name in filter(is_constant, case.variables):
        point.assign(name, variable(name))
    for name in names:
        ready = [f for f in case.known if f.degrees.keys() - point.values.keys() == {name}]
        lines = {f: point.trimmed(in_one_variable(f.raw, name, point.values)) for f in ready}
        zeros = [p for f, p in lines.items() if signs[f] == ZERO and p.degree() > 0]
        deciding = zeros[:1] or list(lines.values())
        for x, minimal in _candidates([p for p in deciding if p.degree() <= HIGHEST_DEGREE], rng):
            point.assign(name, x, minimal)
            here = {f: point.sign_of_value(p(point.values[name])) for f, p in lines.items()}
            if all(here[f] <= signs[f] for f in here) and _is_possible(case, signs | here):
                signs |= here
                break
        else:
            return None
    for name, value in reversed(case.solved.items()):
        if isinstance(value, Formula):
            if point.sign_of_value(point.at(value.bottom)) == ZERO:
                return None
            value = fraction(point.at(value.top) / point.at(value.bottom))
        if not is_constant(name):
            point.assign(name, value)
    return point if point.meets(case.facts) else None


def sample(case: Case, symbols: Iterable[str], rng: Random, tries: int) -> Point | None:
    """A point of the case, with a value for each of `symbols` too, if one turns up."""
    every = case.variables.union(symbols) - case.solved.keys()
    names = sorted((name for name in every if not is_constant(name)), key=reading_order)
    for _ in range(tries if len(names) > 1 else 1):
        check_time()
        rng.shuffle(names)
        if (point := _attempt(case, names, rng)) is not None:
            return point
    return None


def exact_point(case: Case, symbols: list[str], seed: int = 0) -> dict[str, Number] | None:
    """Values of the symbols at which every fact of the case is shown to hold."""
    rng, arguments = Random(seed), set[str]()
    for name in case.variables & ATOMS.keys():
        arguments |= ATOMS[name].symbols
    angles = [pi * Fraction(k, 2) for k in (1, 2, 4, -2)] + [pi * Fraction(1, 3)]
    for attempt in range(300 if arguments else 30):
        if (point := sample(case, symbols, rng, 3)) is None:
            if attempt > 10:
                return None
            continue
        values = {name: point.exact(name) for name in symbols}
        if attempt % 3:  # the values that were chosen for the atoms are not their true ones
            choices: list[Number] = [*_SIZES, *angles, 1, 1, 1, 0, -1]
            values |= {name: rng.choice(choices) for name in sorted(arguments) if name in values}
        with suppress(ZeroDivisionError, ValueError, Unsettled):
            found = Case()
            if all(found.shows(evaluated(x, values), signs) for x, signs in case.facts):
                for name in case.variables:
                    evaluated(variable(name), values)
                return values
    return None
