"""Values for some of the variables, which all the cases below a `solve` share."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import cache

from .names import Names
from .ring import Poly, Ratio, exponents, total


class Substitution:
    """`solved` gives the variables that are replaced, each in terms of those solved after it."""

    def __init__(self, names: Names, solved: dict[int, Ratio]) -> None:
        self.names, self.solved = names, solved
        self.replaced = sum(0xFFFF << 16 * k for k in solved)
        self.value_of = cache(lambda k: self(solved[k]))
        self.polynomial = cache(self._polynomial)

    def __call__(self, x: Ratio) -> Ratio:
        if not (x.bottom or x.top.support & self.replaced):
            return x
        value = self.polynomial(x.top) * Fraction(1, x.scale)
        for f, exponent in x.bottom.items():
            divisor = self.polynomial(f)
            if not divisor.top:
                raise ZeroDivisionError("a denominator is zero in this case")
            value *= divisor.inverse(self.names.factored(divisor.top)) ** exponent
        return value

    def _polynomial(self, p: Poly) -> Ratio:
        groups: dict[int, dict[int, int]] = defaultdict(dict)
        for monomial, c in p.terms.items():
            groups[monomial & self.replaced][monomial & ~self.replaced] = c
        parts = []
        for monomial, terms in groups.items():
            term = Ratio(Poly(terms))
            for k, exponent in exponents(monomial):
                term *= self.value_of(k) ** exponent
            parts.append(term)
        return Ratio.of(total(parts).plain())
