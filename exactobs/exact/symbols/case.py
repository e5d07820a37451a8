"""A case: some facts about the symbols, and the signs that follow from them at a glance.

The checker reasons in the same few ways, so what a case shows here is also shown there. Anything
deeper takes a split, one side of which is then proved to be empty.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from math import prod

from .conditions import Comparison, Condition, compare
from .factors import Factor, Product, product
from .formula import (
    ATOMS,
    CASE,
    Formula,
    Number,
    Raw,
    context,
    precedence,
    quotient,
    replaced,
    together,
)
from .ideals import Ideal, ideal_of
from .laws import Fact, closed, increasing, laws
from .printing import content
from .signs import NEGATIVE, NONZERO, POSITIVE, UNKNOWN, ZERO, Signs, plus, sign, times

Key = tuple[str, str]


class Unsettled(Exception):
    """The case must be split on this comparison before the work can go on.

    If it is known to be true, `proof` is a sum of products that its opposite would contradict.
    """

    def __init__(self, question: Comparison, proof: list[list[Number]] | None = None) -> None:
        super().__init__(question)
        self.question, self.proof = question, proof

    def __str__(self) -> str:
        return f"it depends on whether {self.question.text}"


class Case:
    """`solved` has values for some variables, to be put in one after the other.

    `hints` gathers the factors that the checker will need, as it cannot find them itself.
    """

    def __init__(
        self,
        facts: Sequence[Fact] = (),
        solved: Mapping[str, Number] | None = None,
        variables: Iterable[str] = (),
        parent: Case | None = None,
    ) -> None:
        self.facts, self.solved, self.parent = tuple(facts), dict(solved or {}), parent
        self.hints: set[Factor] = set()
        self._parts: dict[tuple[object, ...], Case] = {}
        is_alike = parent is not None and len(parent.solved) == len(self.solved)
        self._values: dict[Key, Number] = parent._values if parent and is_alike else {}
        formulas = (x for x, _ in facts if isinstance(x, Formula))
        self.variables = closed([*variables, *(name for x in formulas for name in x.variables)])
        self._learn()

    def given(self, *comparisons: Comparison) -> Case:
        if comparisons not in self._parts:
            facts = [*self.facts, *((c.polynomial, c.signs) for c in comparisons)]
            self._parts[comparisons] = Case(facts, self.solved, self.variables, self)
        return self._parts[comparisons]

    def ancestors(self) -> Iterator[Case]:
        """The ever larger cases that this one was split from."""
        case = self.parent
        while case is not None:
            yield case
            case = case.parent

    def has_equations_of(self, other: Case) -> bool:
        """Whether formulas are simplified here as they are in that ancestor."""
        mine = self.zeros, len(self.solved), self.variables
        return mine == (other.zeros, len(other.solved), other.variables)

    def has_fact(self, test: Comparison) -> bool:
        """Whether this comparison or its opposite is among the facts, as it is written."""
        sides = (test.signs, UNKNOWN - test.signs)
        formulas = ((x, signs) for x, signs in self.facts if isinstance(x, Formula))
        return any(x.key == test.polynomial.key and signs in sides for x, signs in formulas)

    def useful_factors(self) -> set[Factor]:
        return self.hints | {f for f in self.known if len(f.raw) > 1}

    def solving(self, name: str, coefficient: Number, value: Number) -> Case:
        if (step := (name, str(coefficient), str(value))) not in self._parts:
            facts = [*self.facts, (coefficient, NONZERO)]
            self._parts[step] = Case(facts, self.solved | {name: value}, self.variables, self)
        return self._parts[step]

    @contextmanager
    def assumed(self) -> Iterator[None]:
        token = CASE.set(self)
        try:
            yield
        finally:
            CASE.reset(token)

    def value(self, x: Number) -> Number:
        """With the substitutions made."""
        if not isinstance(x, Formula) or x.variables.isdisjoint(self.solved):
            return x
        if x.key not in self._values:
            self._values[x.key] = replaced(x, self.solved)
        return self._values[x.key]

    def _learn(self) -> None:
        self._ring = context(self.variables)
        self.known: dict[Factor, Signs] = {}
        self.constraints: list[tuple[Product, Signs]] = []
        self.links: list[tuple[Product, Product]] = []
        self.equations: list[Raw] = []
        self.zeros: tuple[Factor, ...] = ()  # the equations, not reduced by one another
        self.clashes = False
        self._signs: dict[Key, Signs] = {}
        facts: list[Fact] = []
        links = increasing(self.variables)
        for name in sorted(self.variables & ATOMS.keys(), key=precedence, reverse=True):
            facts += laws(name)[0]
            links += laws(name)[1]
        try:
            for pair in links:
                one, other = (product(self.value(z)) for z in pair)
                self.links += [(one, other), (other, one)]
            facts = [(self.value(x), signs) for x, signs in (*facts, *self.facts)]
        except ZeroDivisionError:  # a denominator that the facts call non-zero has become zero
            self.clashes = True
            return
        zeros = []
        for x, signs in facts:
            self.constraints.append((product(x), signs))
            if signs == ZERO and isinstance(x, Formula) and (rest := self.remainder(x.top)) != 0:
                self.equations.append(rest)
                zeros.append(x.top / content(x.top) * (1 if x.top.coefficient(0) > 0 else -1))
                self.constraints.append((product(quotient(rest)), ZERO))
        self._propagate()
        vanishing = [f for f, signs in self.known.items() if signs == ZERO]
        self.equations += [f.raw for f in vanishing]
        self.zeros = tuple(dict.fromkeys([*(Factor(str(p), p) for p in zeros), *vanishing]))
        if self.equations and not self.clashes:
            self.constraints += [(product(self.reduced(x)), signs) for x, signs in facts]
            self._propagate()

    def remainder(self, p: Raw) -> Raw:
        """On division by the equations, for as long as that changes it.

        A division that makes it far longer is undone, as it is in the checker.
        """
        p, *equations = together(p, *self.equations)
        longest = 2 * len(p) + 60
        while True:
            before = p
            for equation in equations:
                rest = p % equation
                p = rest if len(rest) <= longest else p
            if p == before:
                return p

    def ideal(self, names: frozenset[str] = frozenset()) -> Ideal:
        """Of the equations, among the polynomials in the case's variables and these."""
        return ideal_of(self.zeros, self.variables | names)

    def _vanishes(self, x: Number) -> bool:
        """Remainders on division by several equations are not unique, and can miss a zero."""
        return len(self.zeros) > 1 and isinstance(x, Formula) and self.ideal(x.variables).has(x.top)

    def reduced(self, x: Number) -> Number:
        """The same number throughout the case, with its numerator reduced by the equations."""
        if not self.equations or not isinstance(x, Formula):
            return x
        return quotient(*together(self.remainder(x.top), x.bottom))

    def simplest(self, x: Number) -> Number:
        """x, or an equal formula that is much shorter.

        A remainder hides the factors whose signs are known, so a small gain is not worth it.
        """
        if not isinstance(x, Formula):
            return x
        if x.top.context() is not self._ring:
            self._meet(x)
            x = x.in_ring(self._ring) if x.variables <= self.variables else x
        if not self.equations and x.variables.isdisjoint(self.solved):
            return x
        x = self.value(x)
        short = Fraction(0) if self._vanishes(x) else self.reduced(x)
        if not isinstance(short, Formula) or not isinstance(x, Formula):
            return short
        is_worth_it = len(short.top) <= 2 or bool(x.variables & ATOMS.keys())
        return short if is_worth_it and short.size < x.size else x

    def _meet(self, x: Formula) -> None:
        """Learn the laws of any atoms that are new."""
        if not x.variables <= self.variables and (x.variables - self.variables) & ATOMS.keys():
            self.variables = closed(self.variables | x.variables)
            self._learn()

    def _propagate(self) -> None:
        """Narrow the signs of the factors until each is possible under every fact."""
        changed = True
        while changed and not self.clashes:
            changed = False
            linked = [(x, self.of_factors(y)) for x, y in self.links]
            for fact, allowed in self.constraints + linked:
                if not fact.powers and not fact.sign & allowed:
                    self.clashes = True
                for f, exponent in fact.powers.items():
                    others = self.of_factors(Product(fact.sign, fact.powers | {f: 0}))
                    before = self.known.get(f, UNKNOWN)
                    possible = {s for s in before if times(others, sign(s), exponent) & allowed}
                    self.known[f] = self.of_terms(f) & possible
                    changed |= self.known[f] != before
                    self.clashes |= not self.known[f]

    def of_terms(self, f: Factor) -> Signs:
        total = ZERO
        for signs, powers in f.terms:
            for variable, exponent in powers:
                signs = times(signs, self.known.get(variable, UNKNOWN), exponent)
            if (total := plus(total, signs)) == UNKNOWN:
                break
        return total

    def of_factor(self, f: Factor) -> Signs:
        return self.known[f] if f in self.known else self.of_terms(f)

    def of_factors(self, x: Product) -> Signs:
        signs = x.sign
        for f, exponent in x.powers.items():
            if exponent:
                signs = times(signs, self.of_factor(f), exponent)
        return signs

    def _of_product(self, x: Product) -> Signs:
        """A fact about a product, such as a b > 0, helps where the factors' own signs do not."""
        sums = {f: e for f, e in x.powers.items() if len(f.raw) > 1}
        if sum(sums.values()) > 1:
            self.hints.update(f for f, e in sums.items() if e > 1 or self.of_factor(f) != UNKNOWN)
        signs = self.of_factors(x)
        for fact, allowed in self.constraints:
            if len(signs) > 1 and len(fact.powers) > 1:
                rest = x.powers | {f: x.powers.get(f, 0) - e for f, e in fact.powers.items()}
                if all(e >= 0 or self.known[f] <= NONZERO for f, e in rest.items()):
                    signs &= times(
                        allowed, self.of_factors(Product(times(x.sign, fact.sign), rest))
                    )
        return signs

    def signs(self, x: Number) -> Signs:
        """The signs that x is not shown to lack."""
        if not isinstance(x, Formula):
            return sign(x)
        if x.key not in self._signs:
            signs = self.signs_by_division(x)
            self._signs[x.key] = ZERO if ZERO < signs and self._vanishes(self.value(x)) else signs
        return self._signs[x.key]

    def signs_by_division(self, x: Formula) -> Signs:
        """Those that its factors, and the factors of its remainder, leave."""
        self._meet(x)
        value = self.value(x)
        signs = self._of_product(product(value))
        if len(signs) > 1 and self.equations:
            signs &= self._of_product(product(self.reduced(value)))
        return signs

    def shows(self, x: Number, wanted: Signs) -> bool | None:
        """Whether x has one of these signs throughout the case, or nowhere in it; else None."""
        signs = self.signs(x)
        if signs <= wanted:
            return True
        return None if signs & wanted else False

    def decides(self, x: Number, wanted: Signs) -> bool:
        if (answer := self.shows(x, wanted)) is None:
            raise Unsettled(self.question(x, wanted))
        return answer

    def question(self, x: Number, wanted: Signs) -> Comparison:
        """A comparison that brings an unsettled test nearer to its answer."""
        found = product(self.simplest(x))
        open_signs = [f for f, e in found.powers.items() if e % 2 and NONZERO <= self.of_factor(f)]
        if wanted not in (ZERO, NONZERO) and NONZERO <= self.signs(x) and open_signs:
            if len({name for f in open_signs for name in f.degrees}) == 1:
                del open_signs[1:]  # in one symbol the factors give the ends of intervals
            rest = self.of_factors(Product(found.sign, found.powers | dict.fromkeys(open_signs, 0)))
            strict = wanted if 0 not in wanted else UNKNOWN - wanted
            side = times(strict, NEGATIVE if -1 in rest and 1 not in rest else POSITIVE)
            asked = compare(quotient(prod(together(*(f.raw for f in open_signs)))), side)
        else:
            vanishing = [f for f in found.powers if 0 in self.of_factor(f)]
            asked = compare(vanishing[0].formula, ZERO)
        assert isinstance(asked, Comparison)
        return asked

    def truth(self, condition: Condition) -> bool | None:
        """Its value throughout the case, or None if that is not shown."""
        if isinstance(condition, Comparison):
            return self.shows(condition.polynomial, condition.signs)
        found: bool | None = condition.every
        for part in condition.parts:
            if (answer := self.truth(part)) is None:
                found = None
            elif answer != condition.every:
                return answer
        return found
