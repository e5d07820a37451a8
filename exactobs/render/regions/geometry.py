"""Where a checked condition is true, in floating point: for drawing, never for deciding.

A condition can change only where one of its irreducible factors is zero. There that factor is
given the sign 0 outright, so a single point or curve is not lost to rounding.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np

from ...exact import Formula, Number, number_text
from ...exact.symbols.conditions import (
    Comparison,
    Condition,
    all_of,
    any_of,
    comparisons,
)
from ...exact.symbols.constants import power
from ...exact.symbols.factors import Factor, product
from ...exact.symbols.formula import ATOMS, coefficients, degrees, quotient, together
from ...model import AnyClaim, Problem
from ..cases import scope

Array = Any
Values = Mapping[str, Array]

_ROUNDING = 1e-7
"""A sum counts as zero if it is below this fraction of the size of its terms."""

_LONGEST_LABEL, _MOST_ZEROS = 14, 500
_MOST_DEGREE_TO_INTERSECT = 64


class Status(IntEnum):
    EXCLUDED = 0
    FAILS = 1
    HOLDS = 2
    UNDECIDED = 3


def evaluate(x: Number, values: Values) -> Array:
    if not isinstance(x, Formula):
        return float(x)
    return sum(_terms(x.top, values)) / sum(_terms(x.bottom, values))


def _terms(p: Any, values: Values) -> list[Array]:
    names = p.context().names()
    known = {name: _variable(name, values) for name in degrees(p)}
    return [
        reduce(np.multiply, (known[n] ** int(e) for n, e in zip(names, powers) if e), float(c))
        for powers, c in p.terms()
    ]


def _variable(name: str, values: Values) -> Array:
    if name not in ATOMS:
        return values[name]
    atom = ATOMS[name]
    if atom.function == "pi":
        return np.pi
    argument = evaluate(atom.argument, values)
    if atom.degree:
        return np.power(argument, 1 / atom.degree)
    return {"exp": np.exp, "sin": np.sin, "cos": np.cos}[atom.function](argument)


def vanishes(f: Factor, values: Values, rounding: float = _ROUNDING) -> Array:
    terms = _terms(f.raw, values)
    size = sum(map(np.abs, terms)) if is_polynomial(f) else 1 + sum(map(np.abs, terms))
    return np.abs(sum(terms)) <= rounding * size


def is_polynomial(f: Factor) -> bool:
    """Whether no symbol stands inside a function."""
    return not any(name in ATOMS and ATOMS[name].symbols for name in f.degrees)


@dataclass(frozen=True)
class Region:
    """Where one claim `holds` and `fails`, among the values that are `admitted`."""

    admitted: Condition
    holds: Condition
    fails: Condition

    @staticmethod
    def of(problem: Problem, claim: AnyClaim) -> Region:
        admitted = all_of([*problem.assume, *scope(problem).needed])
        if claim.condition is not None:
            return Region(admitted, claim.condition, ~claim.condition)
        cases = claim.values.cases if claim.is_tree else []
        yes, no = (any_of(c.when for c in cases if c.holds is holds) for holds in (True, False))
        return Region(admitted, yes, no)

    @property
    def factors(self) -> list[Factor]:
        tests = (t for c in (self.holds, self.fails, self.admitted) for t in comparisons(c))
        found = (f for test in tests for f in product(test.polynomial).powers)
        return [f for f in dict.fromkeys(found) if f.formula.symbols]

    def status(self, values: Values, zero: Collection[Factor] = ()) -> Array:
        """At each of the points. The factors `zero` are zero there, whatever rounding says."""
        shape = np.broadcast(*values.values()).shape
        signs: dict[Factor, Array] = dict.fromkeys(zero, 0)

        def sign(f: Factor) -> Array:
            if f not in signs:
                signs[f] = np.sign(evaluate(f.formula, values))
                if zero and not is_polynomial(f):  # it may share a curve, as sin x with 1 + cos x
                    signs[f] = np.where(vanishes(f, values, 1e-4), 0, signs[f])
            return signs[f]

        def truth(condition: Condition) -> Array:
            if isinstance(condition, Comparison):
                whole = product(condition.polynomial)
                powers = (sign(f) ** e for f, e in whole.powers.items())
                return np.isin(reduce(np.multiply, powers, min(whole.sign)), list(condition.signs))
            join = np.logical_and if condition.every else np.logical_or
            return reduce(join, map(truth, condition.parts), np.bool_(condition.every))

        tests = [~truth(self.admitted), truth(self.holds), truth(self.fails)]
        outcomes = [Status.EXCLUDED, Status.HOLDS, Status.FAILS]
        return np.select([np.broadcast_to(t, shape) for t in tests], outcomes, Status.UNDECIDED)


@dataclass(frozen=True)
class Coordinate:
    """`label` is exact, unless it begins with the sign of approximation."""

    value: float
    label: str

    @staticmethod
    def near(value: float) -> Coordinate:
        return Coordinate(value, f"≈{value:.4g}")


def real_roots(p: Number, name: str) -> list[Coordinate]:
    """Of a polynomial in this one symbol."""
    found = []
    for f in product(p).powers:
        if name not in f.degrees or f.formula.symbols != {name} or not is_polynomial(f):
            continue
        low_to_high = [quotient(c) for c in coefficients(f.raw, name)]
        if len(low_to_high) == 2:
            root = -low_to_high[0] * power(low_to_high[1], -1)
            value, label = float(evaluate(root, {})), number_text(root).replace("**", "^")
            is_short = len(label) <= _LONGEST_LABEL
            found.append(Coordinate(value, label) if is_short else Coordinate.near(value))
        else:
            roots = np.roots([evaluate(c, {}) for c in reversed(low_to_high)])
            found += [Coordinate.near(z.real) for z in roots if abs(z.imag) <= 1e-7 * abs(z)]
    return found


def zeros_between(f: Factor, name: str, low: float, high: float) -> list[Coordinate]:
    """Of a factor in one symbol. With functions, where it changes sign or just touches zero."""
    if is_polynomial(f):
        return [root for root in real_roots(f.formula, name) if low <= root.value <= high]
    x, others = np.linspace(low, high, 20_001), dict.fromkeys(f.formula.symbols, 1.0)
    y = evaluate(f.formula, others | {name: x})
    size, found = np.abs(y), []
    dips = (size[1:-1] <= size[:-2]) & (size[1:-1] < size[2:])
    for k in np.flatnonzero(dips)[:_MOST_ZEROS] + 1:
        fine = np.linspace(x[k - 1], x[k + 1], 20_001)
        best = fine[np.argmin(np.abs(evaluate(f.formula, others | {name: fine})))]
        if y[k - 1] * y[k + 1] < 0 or vanishes(f, others | {name: best}):
            found.append(Coordinate.near(0.0 if abs(best) < 1e-8 * (high - low) else float(best)))
    return found


Point = tuple[Coordinate, Coordinate]


def landmarks(factors: Iterable[Factor], names: Sequence[str]) -> list[Point]:
    """In the plane: where two polynomial curves meet, and where one turns, or is a lone point."""
    curves = [f.raw for f in factors if is_polynomial(f)]
    pairs = list(combinations(curves, 2))
    pairs += [(p, p.derivative(name)) for p in curves for name in names if name in degrees(p)]
    found: dict[tuple[float, ...], Point] = {}
    for p, q in (together(*pair) for pair in pairs):
        for point in _common_zeros(p, q, names):
            found.setdefault(tuple(float(f"{c.value:.7g}") for c in point), point)
    return list(found.values())


def _common_zeros(p: Any, q: Any, names: Sequence[str]) -> list[Point]:
    if not 0 < p.total_degree() * q.total_degree() <= _MOST_DEGREE_TO_INTERSECT:
        return []
    roots = []
    for name, other in (names, names[::-1]):
        alone = [r for r in (p, q) if other not in degrees(r)]
        roots.append(real_roots(quotient(alone[0] if alone else p.resultant(q, other)), name))
    return [
        (x, y)
        for x in roots[0]
        for y in roots[1]
        if all(vanishes(Factor("", r), dict(zip(names, (x.value, y.value)))) for r in (p, q))
    ]


def intercepts(factors: Iterable[Factor], name: str) -> list[float]:
    """Where the polynomial curves meet the axis of this symbol."""
    found = []
    for f in filter(is_polynomial, factors):
        on_axis = f.raw.subs(dict.fromkeys(f.formula.symbols - {name}, 0))
        found += [root.value for root in real_roots(quotient(on_axis), name)]
    return found


def telling(region: Region, places: Array, names: Sequence[str]) -> Array:
    """Of the points in the rows of `places`, those at the edge of where the claim holds.

    All of them if there is none. Curves also cross far from that edge, where nothing changes.
    """
    if not len(places):
        return places
    gaps = (np.diff(np.unique(column)) for column in places.T)
    reach = [min(gap[gap > 1e-9 * gap.sum()], default=1.0) / 100 for gap in gaps]
    turns = np.linspace(0.01, 0.01 + 2 * np.pi, 360, endpoint=False)
    ring = np.column_stack([np.cos(turns), np.sin(turns)]) * reach

    def is_at_edge(at: Array) -> bool:
        values = dict(zip(names, at))
        zero = [f for f in region.factors if vanishes(f, values)]
        near = {int(region.status(values, zero)), *region.status(dict(zip(names, (at + ring).T)))}
        return Status.HOLDS in near and len(near) > 1

    chosen = [at for at in places if is_at_edge(at)]
    return np.array(chosen) if chosen else places


def _first_zeros(f: Factor, name: str) -> list[float]:
    """The least few that are positive, or else negative, with any other symbol at 1."""
    found: list[float] = []
    for reach in (sign * 10.0**k for sign in (1, -1) for k in range(-3, 4)):
        if len(found) < 2 and not (found and reach < 0):
            zeros = zeros_between(f, name, min(reach, 0), max(reach, 0))
            found = sorted((zero.value for zero in zeros), key=abs)[:2] or found
    return found


def window(marks: Collection[float], factors: Iterable[Factor], name: str) -> tuple[float, float]:
    """A range that shows the marks with a margin, and some turns of a function of the symbol."""
    for f in factors:
        if not is_polynomial(f) and name in f.formula.symbols:
            marks = [*marks, 0, *_first_zeros(f, name)]
    low, high = min(marks, default=0.0), max(marks, default=0.0)
    margin = 0.4 * (high - low) if high - low > 1e-9 * abs(high) else abs(high) or 2.0
    return low - margin, high + margin
