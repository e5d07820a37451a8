"""What the facts of one case show about the sign of a formula.

Everything here finds a set of signs that holds the true one at every point of the case. Where a
case has no point, nothing that it shows can be wrong.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from ..base import load, need, spend
from ..values import Open
from .grammar import Comparison, Condition, condition, formula
from .ring import Poly, Powers, Ratio, exponents
from .signs import ANY, NIL, NONNEGATIVE, NONZERO, Signs, of_power, of_product, of_sum, sign_of
from .substitution import Substitution

Test = Callable[[Ratio, Signs], bool | None]


class Product(NamedTuple):
    """A number as a sign times powers of polynomials. Those of a denominator count as factors."""

    sign: Signs
    powers: Powers


class Case:
    """The points that meet the facts. `substituted` replaces the variables that are solved."""

    def __init__(self, facts: list[Comparison], substituted: Substitution) -> None:
        self.names = names = substituted.names
        self.substituted = substituted
        self.number, self.compared = cache(self._number), cache(self._compared)
        self.known: dict[Poly, Signs] = {}
        self.constraints: list[tuple[Product, Signs]] = []
        self.links: list[tuple[Product, Product]] = []
        self.equations: list[Poly] = []
        self.zeros: list[Poly] = []  # the equations, not reduced by one another
        self.clashes = False
        try:
            self.learn(names.facts + facts, names.links)
            for root, radicand, laws in names.guarded:
                if self.has(self.substituted(radicand), NONNEGATIVE):
                    self.learn(laws, [(root, radicand)])
        except ZeroDivisionError:  # a denominator that the facts call non-zero has become zero
            self.clashes = True

    def learn(self, given: list[Comparison], links: list[tuple[Ratio, Ratio]]) -> None:
        """Sort the facts into `constraints` and `equations`, and find what is `known`."""
        facts = [(self.substituted(x), signs) for x, signs in given]
        for pair in links:
            one, other = (self.product(self.substituted(z)) for z in pair)
            self.links += [(one, other), (other, one)]
        for x, signs in facts:
            self.constraints.append((self.product(x), signs))
            if signs == NIL and (rest := self.reduced(x.top)):
                self.equations.append(rest)
                self.zeros.append(x.top)
                self.constraints.append((self.product(Ratio(rest)), NIL))
        self.propagate()
        vanishing = [f for f, signs in self.known.items() if signs == NIL]
        self.equations += vanishing
        self.zeros += vanishing
        if self.clashes or not self.equations:
            return
        for x, signs in facts:  # each fact again, as the equations shorten it
            shorter = Ratio(self.reduced(x.top), 1, x.bottom)
            self.constraints.append((self.product(shorter), signs))
        self.propagate()

    def reduced(self, p: Poly) -> Poly:
        """What division by the equations leaves. It has the sign of p throughout the case.

        A division that makes it far longer is undone, since a long remainder seldom shows a sign.
        """
        before, longest = None, 2 * len(p.terms) + 60
        while p != before:
            before = p
            for equation in self.equations:
                rest = p.remainder(equation)
                p = rest if len(rest.terms) <= longest else p
        return p

    def product(self, x: Ratio) -> Product:
        if not x.top:
            return Product(NIL, {})
        c, powers = self.names.factored(x.top)
        powers = powers | {f: e + powers.get(f, 0) for f, e in x.bottom.items()}
        return Product(sign_of(c), powers)

    def propagate(self) -> None:
        """Rule out each sign of a factor that leaves some fact no way to hold."""
        before = None
        while not (self.clashes or self.known == before):
            before = dict(self.known)
            linked = [(x, self.of_factors(y)) for x, y in self.links]
            for (sign, powers), allowed in self.constraints + linked:
                self.clashes |= not self.of_factors(Product(sign, powers)) & allowed
                for f, exponent in powers.items():
                    others = self.of_factors(Product(sign, powers | {f: 0}))
                    self.known[f] = self.of_terms(f) & frozenset(
                        s
                        for s in self.known.get(f, ANY)
                        if of_product(of_power(sign_of(s), exponent), others) & allowed
                    )
                    self.clashes |= not self.known[f]

    def of_terms(self, p: Poly) -> Signs:
        """From the signs of the variables, and enclosures of the coefficients."""
        spend()
        coefficients: dict[int, dict[int, int]] = defaultdict(dict)
        for monomial, c in p.terms.items():
            constant = monomial & self.names.constants
            coefficients[monomial - constant][constant] = c
        whole = NIL
        for monomial, terms in coefficients.items():
            is_rational = terms.keys() == {0}
            signs = sign_of(terms[0]) if is_rational else self.names.constant_signs(Poly(terms))
            for k, exponent in exponents(monomial):
                signs = of_product(signs, of_power(self.known.get(Poly.variable(k), ANY), exponent))
            if (whole := of_sum(whole, signs)) == ANY:
                break
        return whole

    def of_factors(self, x: Product) -> Signs:
        signs = x.sign
        for f, exponent in x.powers.items():
            if exponent:
                own = self.known[f] if f in self.known else self.of_terms(f)
                signs = of_product(signs, of_power(own, exponent))
        return signs

    def of_product(self, x: Product) -> Signs:
        """Factor by factor, and as each fact about several factors times what that leaves."""
        signs = self.of_factors(x)
        for fact, allowed in self.constraints if len(signs) > 1 else ():
            if len(fact.powers) > 1:
                rest = x.powers | {f: x.powers.get(f, 0) - e for f, e in fact.powers.items()}
                if all(e >= 0 or self.known[f] <= NONZERO for f, e in rest.items()):
                    left = Product(of_product(x.sign, fact.sign), rest)
                    signs &= of_product(allowed, self.of_factors(left))
        return signs

    def signs(self, x: Ratio) -> Signs:
        """For a formula in which the substitutions have been made."""
        if not x.top:
            return NIL
        signs = self.of_product(self.product(x))
        if len(signs) > 1:
            rest = self.reduced(x.top)
            if rest != x.top:
                signs &= self.of_product(self.product(Ratio(rest, 1, x.bottom)))
            if x.bottom:  # which is not zero, whether or not its factors show that
                signs &= of_product(self.signs(Ratio(x.top)), NONZERO)
        return signs

    def has(self, x: Ratio, wanted: Signs) -> bool | None:
        """Whether x has one of these signs throughout the case, or nowhere in it; else None."""
        signs = self.signs(x)
        return True if signs <= wanted else None if signs & wanted else False

    def vanishes(self, p: Poly) -> bool:
        """Whether the equations together force p to be zero. This is dear, and so is asked last."""
        if not p or not self.zeros:
            return not p
        zeros = tuple(dict.fromkeys(z.primitive()[1] for z in self.zeros))
        if zeros not in self.names.ideals:
            self.names.ideals[zeros] = load("symbols.ideals").Ideal(zeros)
        return bool(self.names.ideals[zeros].has(p))

    def has_after_all(self, x: Ratio, wanted: Signs) -> bool | None:
        """As `has`, but what that leaves open may yet vanish."""
        if (answer := self.has(x, wanted)) is not None:
            return answer
        return 0 in wanted if self.vanishes(x.top) else None

    def decides(self, x: Ratio, wanted: Signs) -> bool:
        if (answer := self.has_after_all(x, wanted)) is None:
            raise Open(self.names.text(x.top))
        return answer

    def parse(self, text: Any) -> Ratio | Condition:
        parser = self.names.parsed(text)
        for divisor in parser.divisors:
            need(self.decides(self.substituted(divisor), NONZERO), "a denominator is zero")
        for radicand in parser.radicands:
            need(self.decides(self.substituted(radicand), NONNEGATIVE), "a radicand is negative")
        return parser.result

    def _number(self, text: Any) -> Ratio | Fraction:
        return self.substituted(formula(self.parse(text))).plain()

    def _compared(self, test: Test, top: Poly, bottom: Any, wanted: Signs) -> bool | None:
        """The conditions of a claim repeat a few comparisons many times."""
        return test(self.substituted(Ratio(top, 1, dict(bottom))), wanted)

    def truth(self, text: Any) -> bool | None:
        """The value of a condition throughout the case, or None if that is not shown."""

        def value(node: Condition, test: Test) -> bool | None:
            if isinstance(node, Comparison):
                x = node.difference
                return self.compared(test, x.top, frozenset(x.bottom.items()), node.signs)
            found: bool | None = node.every
            for part in node.parts:
                if (answer := value(part, test)) is None:
                    found = None
                elif answer != node.every:  # one False settles `and`, and one True settles `or`
                    return answer
            return found

        stated = condition(self.parse(text))
        quick = value(stated, self.has)
        return value(stated, self.has_after_all) if quick is None else quick
