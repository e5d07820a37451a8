"""Evidence that no real values meet the facts of a case."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from .case import Case
from .factors import Factor
from .formula import Number, is_constant, parts, quotient, together, variable
from .ideals import vanishing_product
from .inequalities import positive_sums
from .points import cuts, in_one_variable, real_roots
from .signs import POSITIVE, ZERO, Signs, plus, sign, times


@dataclass(frozen=True)
class Emptiness:
    """With nothing given, the facts clash. `sum` has terms, each a list of factors, whose signs
    contradict that of their sum. `cuts` separate the roots of the facts about `symbol`."""

    sum: list[list[Number]] | None = None
    symbol: str | None = None
    cuts: list[Number] | None = None


def no_common_root(case: Case) -> Emptiness | None:
    """Two irreducible f and g in one variable are not both zero, since u f + v g = 1."""
    first: dict[str, Factor] = {}
    for g, signs in case.known.items():
        if signs == ZERO and len(g.degrees) == 1:
            (name,) = g.degrees
            if (f := first.setdefault(name, g)) != g:
                _, u, v = in_one_variable(f.raw, name, {}).xgcd(in_one_variable(g.raw, name, {}))
                return Emptiness(
                    sum=[[_formula(u, name), f.formula], [_formula(v, name), g.formula]]
                )
    return None


def _formula(p: Any, name: str) -> Number:
    """One of FLINT's polynomials in one variable."""
    ring = variable(name).top.context()
    return quotient(ring.from_dict({(k,): c for k, c in enumerate(p.coeffs())}))


def prove_empty(case: Case) -> Emptiness | None:
    if case.clashes:
        return Emptiness()
    alone = {name for f in case.known if len(f.degrees) == 1 < len(f.raw) for name in f.degrees}
    for name in sorted(alone):
        if not is_constant(name) and (separating := _no_value_fits(case, name)):
            return Emptiness(symbol=name, cuts=list(separating))
    if (terms := vanishing_product(case)) and _is_impossible(case, terms):
        return Emptiness(sum=terms)
    found = (terms for terms in positive_sums(case) if _is_impossible(case, terms))
    return next((Emptiness(sum=terms) for terms in found), None)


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


def _no_value_fits(case: Case, name: str) -> list[Fraction] | None:
    """Try the facts at each root of their factors in this one variable, and between the roots."""
    lines = {f: in_one_variable(f.raw, name, {}) for f in case.known if list(f.degrees) == [name]}
    roots = real_roots(lines.values())
    separating = cuts([x for x, _ in roots])
    cells = [
        {f: sign(p(fmpq(x.numerator, x.denominator))) for f, p in lines.items()} for x in separating
    ]
    for (_, minimal), left in zip(roots, list(cells)):
        cells.append(left | {f: ZERO for f, p in lines.items() if p % minimal == 0})
    return None if any(_fits(case, cell) for cell in cells) else separating


def _fits(case: Case, cell: dict[Factor, Signs]) -> bool:
    for (signs, powers), allowed in case.constraints:
        for f, exponent in powers.items():
            signs = times(signs, cell.get(f, case.known[f]), exponent)
        if not signs & allowed:
            return False
    return all(signs <= case.known[f] for f, signs in cell.items())
