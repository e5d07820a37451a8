"""Evidence that no real values meet the facts of a case."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from .case import Case
from .factors import Factor
from .formula import Number, degrees, is_constant, parts, quotient, together, variable
from .ideals import Ideal
from .inequalities import positive_sums
from .points import HIGHEST_DEGREE, cuts, in_one_variable, real_roots
from .signs import NONZERO, POSITIVE, ZERO, Signs, plus, sign, times

_MOST_BITS = 90_000
"""The checker would not read longer integers, and one call of FLINT for them can take minutes."""

_LOW_DEGREE = 6
"""Above it a factor is left out if it can be, since Sturm's sequence for it may be long."""


@dataclass(frozen=True)
class Emptiness:
    """With nothing given, the facts clash. `sum` has terms, each a list of factors, whose signs
    contradict that of their sum. `cuts` separate the roots of the facts about `symbol`, or
    those of `only` these factors."""

    sum: list[list[Number]] | None = None
    symbol: str | None = None
    cuts: list[Number] | None = None
    only: list[Number] | None = None


def no_common_root(case: Case) -> Emptiness | None:
    """Two irreducible f and g in one variable are not both zero, since u f + v g = 1."""
    first: dict[str, Factor] = {}
    for g, signs in case.known.items():
        if signs == ZERO and len(g.degrees) == 1:
            (name,) = g.degrees
            if (f := first.setdefault(name, g)) != g and _resultant_bits(f, g) < _MOST_BITS:
                _, u, v = in_one_variable(f.raw, name, {}).xgcd(in_one_variable(g.raw, name, {}))
                return Emptiness(
                    sum=[[_formula(u, name), f.formula], [_formula(v, name), g.formula]]
                )
    return None


def _resultant_bits(f: Factor, g: Factor) -> int:
    """About the length of the coefficients of u and v."""
    bits = max(c.height_bits() for p in (f, g) for c in p.raw.coeffs())
    return int(bits * (f.raw.total_degree() + g.raw.total_degree()))


def _formula(p: Any, name: str) -> Number:
    """One of FLINT's polynomials in one variable."""
    ring = variable(name).top.context()
    return quotient(ring.from_dict({(k,): c for k, c in enumerate(p.coeffs())}))


def prove_empty(case: Case) -> Emptiness | None:
    if case.clashes:
        return Emptiness()
    alone = {name for f in case.known if len(f.degrees) == 1 < len(f.raw) for name in f.degrees}
    for name in sorted(alone):
        if not is_constant(name) and (why := _no_value_fits(case, name)):
            return why
    found = (Emptiness(sum=terms) for terms in positive_sums(case) if _is_impossible(case, terms))
    return vanishing_product(case) or next(found, None)


def vanishing_product(case: Case) -> Emptiness | None:
    """The equations force a product of factors to be zero, although none of them is."""
    if not case.zeros:
        return None
    ideal, involved = case.ideal(), {name for f in case.zeros for name in degrees(f.raw)}
    nonzero = [f for f, signs in case.known.items() if signs <= NONZERO]
    nonzero = sorted((f for f in nonzero if involved & f.degrees.keys()), key=lambda f: f.weight)

    # The product of the first is zero but at some points, so it stays short as it gains factors.
    first = _fewest(ideal.section, [], nonzero)
    if first is not None and (others := _fewest(ideal, first, nonzero)) is not None:
        return Emptiness(sum=[[f.formula for f in first + others] or [1]])
    for f in nonzero:  # an algebraic number that is zero has a conjugate whose sign is plain
        if all(map(is_constant, f.degrees)) and 0 in case.of_terms(f):
            exact = Ideal([zero.raw for zero in case.zeros], case.variables, exact=True)
            if (found := exact.multiple_of(f.raw)) and case.shows(found[1], NONZERO):
                return Emptiness(sum=[[*[f.formula] * found[0], found[1]]])
    return None


def _fewest(ideal: Ideal, first: list[Factor], factors: list[Factor]) -> list[Factor] | None:
    """Some of the factors, each up to three times, whose product with the first is in the ideal."""

    def vanishes(chosen: list[Factor]) -> bool:
        return ideal.has_product(f.raw for f in first + chosen)

    if not vanishes(factors * 3):
        return None
    chosen = next(factors * k for k in range(4) if vanishes(factors * k))
    for k in reversed(range(len(chosen))):
        if vanishes(chosen[:k] + chosen[k + 1 :]):
            del chosen[k]
    return chosen


def _is_impossible(case: Case, terms: list[list[Number]]) -> bool:
    total: Number = 0
    signs = ZERO
    for factors in terms:
        own = POSITIVE
        polynomials = together(*(parts(x)[0] for x in factors))
        term = polynomials[0] ** 0
        for p in polynomials:
            term *= p
        keyed = {str(x): x for x in factors}
        for text, exponent in Counter(map(str, factors)).items():
            own = times(own, case.signs(keyed[text]), exponent)
        total, signs = total + quotient(term), plus(signs, own)
    return not signs & case.signs(total)


def _no_value_fits(case: Case, name: str) -> Emptiness | None:
    """Try the facts at each root of their factors in this one variable, and between the roots."""
    every = [f for f in case.known if list(f.degrees) == [name]]
    usable = (f for f in every if f.degrees[name] <= HIGHEST_DEGREE)
    lines = {f: in_one_variable(f.raw, name, {}) for f in usable}
    roots = real_roots(lines.values())
    separating = cuts([x for x, _ in roots])
    cells = [
        {f: sign(p(fmpq(x.numerator, x.denominator))) for f, p in lines.items()} for x in separating
    ]
    for (_, minimal), left in zip(roots, list(cells)):
        alike = (f for f, p in lines.items() if p.degree() == minimal.degree())  # all irreducible
        cells.append(left | {f: ZERO for f in alike if lines[f] % minimal == 0})
    if any(_fits(case, cell) for cell in cells):
        return None
    needed = set(lines)
    for f in sorted(lines, key=lambda f: -f.degrees[name]):
        if f.degrees[name] > _LOW_DEGREE:
            fewer = ({g: cell[g] for g in needed - {f}} for cell in cells)
            needed -= set() if any(_fits(case, cell) for cell in fewer) else {f}
    if len(needed) == len(every):
        return Emptiness(symbol=name, cuts=list(separating))
    kept = [f for f in lines if f in needed]
    separating = cuts([x for x, _ in real_roots(lines[f] for f in kept)])
    return Emptiness(symbol=name, cuts=list(separating), only=[f.formula for f in kept])


def _fits(case: Case, cell: dict[Factor, Signs]) -> bool:
    for (signs, powers), allowed in case.constraints:
        for f, exponent in powers.items():
            signs = times(signs, cell.get(f, case.known[f]), exponent)
        if not signs & allowed:
            return False
    return all(signs <= case.known[f] for f, signs in cell.items())
