"""Evidence that no real values meet the facts of a case."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..base import fields, items, need, spend
from ..matrix import rational, read
from .case import Case
from .ring import ONE, Poly, Ratio
from .signs import NIL, POSITIVE, Signs, of_power, of_product, of_sum, sign_of


def is_empty(case: Case, evidence: Any) -> None:
    terms, symbol, cuts = fields(evidence, "sum? symbol? cuts?")
    if case.clashes:
        return
    if terms is not None:
        impossible_sum(case, terms)
    else:
        need(symbol is not None, "the facts do not clash")
        no_cell_fits(case, case.names.slots[symbol], rational(read([cuts])).numbers()[0])


def impossible_sum(case: Case, terms: Any) -> None:
    """The terms, each a list of factors, give their sum a sign that it does not have."""
    total, signs = Ratio.of(0), NIL
    for factors in items(terms):
        term, own = Ratio(ONE), POSITIVE
        for text, exponent in Counter(items(factors)).items():
            factor = Ratio.of(case.number(text))
            term *= factor**exponent
            own = of_product(own, of_power(case.signs(factor), exponent))
        total, signs = total + term, of_sum(signs, own)
    need(not signs & case.signs(total), "the sum contradicts nothing")


def no_cell_fits(case: Case, k: int, cuts: list[Fraction]) -> None:
    """The facts about one variable fail at each root of their factors, and between the roots.

    The cuts are no roots and separate them, so each open interval between roots has a cut.
    """
    factors = [f for f in case.known if f.variables == [k]]
    whole = ONE
    for f in factors:
        whole *= f
    need(cuts and all(value(whole, k, x) for x in cuts), "a cut is a root")
    chain = sturm(whole, k)
    ends = [changes(chain, k, x) for x in cuts]
    need(all(a - b == 1 for a, b in pairwise(ends)), "two cuts do not enclose one root")
    far = Fraction(2 << whole.bits)  # beyond every root
    roots = changes(chain, k, -far) - changes(chain, k, far)
    need(roots == len(cuts) - 1, "a root is left out")
    cells = [{f: sign_of(value(f, k, x).numerator) for f in factors} for x in cuts]
    chains = {f: sturm(f, k) for f in factors}
    for (a, b), left in zip(pairwise(cuts), list(cells)):
        vanishing = [f for f in factors if changes(chains[f], k, a) != changes(chains[f], k, b)]
        cells.append(left | dict.fromkeys(vanishing, NIL))
    need(not any(fits(case, cell) for cell in cells), "some value meets the facts")


def fits(case: Case, cell: dict[Poly, Signs]) -> bool:
    for (signs, powers), allowed in case.constraints:
        spend()
        for f, exponent in powers.items():
            signs = of_product(signs, of_power(cell.get(f, case.known[f]), exponent))
        if not signs & allowed:
            return False
    return all(signs <= case.known[f] for f, signs in cell.items())


def value(p: Poly, k: int, x: Fraction) -> Fraction:
    spend(len(p.terms) * (max(p.terms) >> 16 * k) * (abs(x.numerator) + x.denominator).bit_length())
    return sum((c * x ** (monomial >> 16 * k) for monomial, c in p.terms.items()), Fraction(0))


def sturm(p: Poly, k: int) -> list[Poly]:
    """p, its derivative, and then each remainder with the opposite sign."""
    unit = 1 << 16 * k
    chain, following = [p], Poly({m - unit: c * (m // unit) for m, c in p.terms.items() if m})
    while following:
        c, primitive = following.primitive()
        chain.append(primitive * Poly({0: 1 if c > 0 else -1}))
        following = chain[-2].remainder(chain[-1]) * Poly({0: -1})
    return chain


def changes(chain: list[Poly], k: int, x: Fraction) -> int:
    """The changes of sign at x. Between two points they drop by the number of distinct roots."""
    positive = [y > 0 for p in chain if (y := value(p, k, x))]
    return sum(a != b for a, b in pairwise(positive))
