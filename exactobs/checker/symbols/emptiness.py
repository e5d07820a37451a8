"""Evidence that no real values meet the facts of a case."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import chain, pairwise
from operator import mul
from typing import Any

from ..base import fields, items, need, spend
from ..matrix import read
from .case import Case
from .ring import ONE, Poly, Ratio, spend_on_integer
from .signs import NIL, POSITIVE, Signs, of_power, of_product, of_sum, sign_of


def is_empty(case: Case, evidence: Any) -> None:
    terms, *about_cells = fields(evidence, "sum? symbol? cuts? only?")
    if terms is not None:
        need(about_cells == [None] * 3, "evidence is left over")
        impossible_sum(case, [Counter(items(factors)) for factors in items(terms)])
    elif about_cells != [None] * 3:
        symbol, cuts, only = about_cells
        k = case.names.slots[symbol]
        factors = [f for f in case.known if f.variables == [k]]
        if only is not None:
            named = {case.names.formula(text).top for text in items(only)}
            factors = [f for f in factors if f in named]
        no_cell_fits(case, k, factors, read([items(cuts)]).numbers()[0])
    else:
        need(case.clashes, "the facts do not clash")


def impossible_sum(case: Case, terms: list[Counter[str]]) -> None:
    """The terms, each a list of factors, give their sum a sign that it does not have."""
    for text in chain.from_iterable(terms):  # even where it is not needed, all text is read
        case.names.formula(text)
    if case.clashes:
        return
    total, signs = Ratio.of(0), NIL
    for factors in terms:
        term, own = Ratio(ONE), POSITIVE
        for text, exponent in factors.items():
            factor = Ratio.of(case.number(text))
            term *= factor**exponent
            own = of_product(own, of_power(case.signs(factor), exponent))
        total, signs = total + term, of_sum(signs, own)
    if signs & case.signs(total):
        need(0 not in signs and case.vanishes(total.top), "the sum contradicts nothing")


def no_cell_fits(case: Case, k: int, factors: list[Poly], cuts: list[Fraction]) -> None:
    """The facts fail at each root of these factors in the variable k, and between the roots.

    The cuts are no roots and separate them, so each open interval between roots has a cut.
    """
    if case.clashes:
        return
    need(cuts, "there is no cut, and so no cell to try")
    sequence = cache(lambda p: sturm(p, k))

    def roots(p: Poly, a: Fraction, b: Fraction) -> int:
        return changes(sequence(p), k, a) - changes(sequence(p), k, b)

    cells = [{f: sign_of(value(f, k, x)) for f in factors} for x in cuts]
    need(not any(NIL in cell.values() for cell in cells), "a cut is a root")
    for (a, b), left in zip(pairwise(cuts), list(cells)):  # the root between a and b
        vanishing = [f for f in factors if roots(f, a, b)]
        need(roots(reduce(mul, vanishing, ONE), a, b) == 1, "two cuts do not enclose one root")
        cells.append(left | dict.fromkeys(vanishing, NIL))
    for f in factors:
        far = Fraction(2 << f.bits)  # beyond every root
        need(roots(f, -far, far) == roots(f, cuts[0], cuts[-1]), "a root is left out")
    need(not any(fits(case, cell) for cell in cells), "some value meets the facts")


def fits(case: Case, cell: dict[Poly, Signs]) -> bool:
    """Whether the facts may hold where the factors of `cell` have these signs."""
    for (signs, powers), allowed in case.constraints:
        spend()
        for f, exponent in powers.items():
            signs = of_product(signs, of_power(cell.get(f, case.known[f]), exponent))
        if not signs & allowed:
            return False
    return all(signs <= case.known[f] for f, signs in cell.items())


def value(p: Poly, k: int, x: Fraction) -> int:
    """p(x) times a power of the denominator of x, so it has the sign of p(x)."""
    total, scale, degree = 0, 1, max(p.terms) >> 16 * k
    spend_on_integer(degree * (abs(x.numerator) + x.denominator).bit_length())
    for power in range(degree, -1, -1):
        total = total * x.numerator + p.terms.get(power << 16 * k, 0) * scale
        scale *= x.denominator
    return total


def sturm(p: Poly, k: int) -> list[Poly]:
    """p, its derivative, and then each remainder with the opposite sign."""
    unit = 1 << 16 * k
    sequence, following = [p], Poly({m - unit: c * (m // unit) for m, c in p.terms.items() if m})
    while following:
        c, primitive = following.primitive()
        sequence.append(primitive * Poly({0: 1 if c > 0 else -1}))
        following = sequence[-2].remainder(sequence[-1]) * Poly({0: -1})
    return sequence


def changes(sequence: list[Poly], k: int, x: Fraction) -> int:
    """The changes of sign at x. Between two points they drop by the number of distinct roots."""
    positive = [y > 0 for p in sequence if (y := value(p, k, x))]
    return sum(a != b for a, b in pairwise(positive))
