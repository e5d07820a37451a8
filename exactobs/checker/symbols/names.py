"""The variables of a claim: its symbols, and one for each of pi, the roots, exp, sin and cos.

Such a variable is known only by true laws, such as t^2 = 2 and t >= 0, and by an enclosure where
it is a constant. Two spellings of one constant are two variables, which can hide an identity but
never invent one.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any, NamedTuple

from ..base import brief, fields, integer, items, need, spend, table
from ..matrix import FIELD
from ..problem import Problem
from . import enclosures
from .enclosures import Interval
from .grammar import Comparison, Condition, Parser, condition, formula
from .ring import ONE, VARIABLES, Poly, Powers, Ratio, exponents, monomial_factors
from .signs import ANY, NIL, NONNEGATIVE, NONZERO, POSITIVE, Signs, sign_of

PRECISIONS = (96, 384, 1536)
SHORT_INTEGER = re.compile(r"[1-9][0-9]{0,78}")


class Guarded(NamedTuple):
    """A root that the problem does not take. Its `laws` hold where its radicand is not negative."""

    root: Ratio
    radicand: Ratio
    laws: list[Comparison]


class Names:
    """`facts` hold for all the values that the problem allows. Each of `links` has one sign.

    With a `point`, each symbol stands for its value there.
    """

    def __init__(self, order: Any = (), point: Any = None) -> None:
        self.slots: dict[str, int] = {}
        for name in order:  # the order of the variables steers long division, and nothing else
            self.slot(name)
        self.point = point
        self.entries: list[str] = []
        self.symbols: set[str] = set()
        self.values: dict[str, Ratio] = {}
        self.enclosure: dict[int, Callable[[int], Interval]] = {}
        self.constants = 0  # the bits of a monomial that belong to the variables of `enclosure`
        self.facts: list[Comparison] = []
        self.links: list[tuple[Ratio, Ratio]] = []
        self.exponentials: list[tuple[Ratio, Ratio]] = []
        self.in_problem = False
        self.guarded: list[Guarded] = []
        self.divisors: set[Poly] = set()
        self.hints: dict[Poly, int] = {}  # each with its `sample`
        self.ideals: dict[tuple[Poly, ...], Any] = {}  # of the equations that cases share
        self.parsed = cache(lambda text: Parser(text, self))
        self.factored = cache(self._factored)
        self.constant_signs = cache(self._constant_signs)

    def slot(self, name: str) -> int:
        need(self.slots.setdefault(name, len(self.slots)) < VARIABLES, "there are too many names")
        return self.slots[name]

    def variable(self, name: str) -> Ratio:
        self.values[name] = Ratio(Poly.variable(self.slot(name)))
        return self.values[name]

    def constant(self, name: str, enclosure: Callable[[int], Interval]) -> Ratio:
        self.enclosure[self.slot(name)] = enclosure
        self.constants |= 0xFFFF << 16 * self.slot(name)
        return self.variable(name)

    def new(self, name: str, x: Ratio, function: Callable[[Interval], Interval]) -> Ratio:
        """The variable for a function of x."""
        if self.is_constant(x):
            return self.constant(name, cache(lambda bits: function(self.enclose(x, bits))))
        return self.variable(name)

    def read_problem(self, data: Any) -> list[str]:
        """Learn the symbols, and the values that they may take. Returns the text of the entries."""
        self.in_problem, token = True, FIELD.set(self)
        try:
            Problem(data)
        finally:
            FIELD.reset(token)
        for text in items(table(data).get("assume", [])):
            self.facts += comparisons(condition(self.in_domain(text)))
        self.in_problem = False
        return self.entries

    def number(self, text: str) -> int:
        """While the problem is read this stands in for the field, and notes each entry."""
        formula(self.in_domain(text))
        self.entries.append(text)
        return 0

    def in_domain(self, text: str) -> Ratio | Condition:
        """Read a text of the problem, which thereby takes its divisors not to be zero."""
        parser = self.parsed(text)
        for divisor in parser.divisors:
            for f in monomial_factors(divisor.top)[1]:
                if f not in self.divisors:
                    self.divisors.add(f)
                    self.facts.append(Comparison(Ratio(f), NONZERO))
        return parser.result

    def name(self, name: str) -> Ratio:
        if name in self.values:
            return self.values[name]
        if name == "pi":
            return self.constant(name, enclosures.pi)
        if self.point is not None:  # a value may not name a symbol in its turn
            text, point, self.point = self.point[name], self.point, None
            parser = Parser(text, self)
            need(not parser.divisors, "a value of the point divides by a constant")
            self.point = point
            return formula(parser.result)
        need(self.in_problem, f"the problem has no symbol {brief(name)}")
        self.symbols.add(name)
        return self.variable(name)

    def is_constant(self, x: Ratio) -> bool:
        return all(k in self.enclosure for p in (x.top, *x.bottom) for k in p.variables)

    def root(self, name: str, x: Ratio, degree: int) -> Ratio:
        """An entry that takes a root assumes that it can. Evidence must show it: for a constant
        here, and for a polynomial in each case that uses the root. Elsewhere it counts as 0."""
        if name not in self.values:
            if self.is_constant(x):
                need(self.signs_by_enclosure(x) <= NONNEGATIVE, "a radicand may be negative")
            t = self.new(name, x, lambda y: enclosures.root(y, degree))
            laws = [Comparison(t**degree - x, NIL), Comparison(t, NONNEGATIVE)]
            if self.in_problem or self.is_constant(x):
                self.facts += laws
                self.links.append((t, x))
            else:
                need(not x.bottom, "a root in the evidence must be that of a polynomial")
                self.guarded.append(Guarded(t, x, laws))
        return self.values[name]

    def square_root(self, text: str, x: Ratio) -> Ratio:
        """That of an integer is split by its small factors, so that sqrt(6) is sqrt(2) sqrt(3)."""
        if not SHORT_INTEGER.fullmatch(text):
            return self.root(f"sqrt({text})", x, 2)
        n, value = int(text), Ratio(ONE)
        for d in range(2, 1000):
            while n % d == 0:
                n, value = n // d, value * self.root(f"sqrt({d})", Ratio.of(d), 2)
        return value if n == 1 else value * self.root(f"sqrt({n})", Ratio.of(n), 2)

    def function(self, function: str, text: str, x: Ratio) -> Ratio:
        if function == "sqrt":
            return self.square_root(text, x)
        if function != "exp" and text == "pi":
            return Ratio.of(-1 if function == "cos" else 0)
        if f"{function}({text})" not in self.values:
            defined = self.in_problem or all(map(self.is_never_zero, x.bottom))
            need(defined, "an argument may divide by zero")
            (self.exponential if function == "exp" else self.angle)(text, x)
        return self.values[f"{function}({text})"]

    def is_never_zero(self, f: Poly) -> bool:
        constant = self.is_constant(Ratio(f))
        return self.constant_signs(f) <= NONZERO if constant else f in self.divisors

    def exponential(self, text: str, x: Ratio) -> None:
        t = self.new(f"exp({text})", x, enclosures.exp)
        self.facts.append(Comparison(t, POSITIVE))
        self.links.append((t - 1, x))
        if not self.is_constant(x):  # exp is increasing
            self.links += [(t - u, x - y) for u, y in self.exponentials]
            self.exponentials.append((t, x))

    def angle(self, text: str, x: Ratio) -> None:
        cos = self.new(f"cos({text})", x, lambda y: enclosures.cos_and_sin(y)[0])
        sin = self.new(f"sin({text})", x, lambda y: enclosures.cos_and_sin(y)[1])
        self.facts.append(Comparison(sin * sin + cos * cos - 1, NIL))
        if not self.is_constant(x):
            self.facts += [Comparison(t + 1, NONNEGATIVE) for t in (cos, -cos, sin, -sin)]

    def read_identity(self, evidence: Any) -> None:
        """Where x is a sum of multiples of other arguments, relate exp x, or cos x and sin x."""
        function, whole, parts = fields(evidence, "function argument parts")
        need(function in ("exp", "cos"), "an identity is about exp or cos")
        rest, real, imaginary = self.formula(whole), Ratio(ONE), Ratio.of(0)
        own = self.formula(f"{function}({whole})")
        for k, part in map(items, items(parts)):
            rest -= self.formula(part) * integer(k, -360, 360)
            c = self.formula(f"{function}({part})")
            if function == "exp":
                own, real = (own, real * c**k) if k > 0 else (own * c**-k, real)
                continue
            s = self.formula(f"sin({part})") * (1 if k > 0 else -1)
            for _ in range(abs(k)):
                real, imaginary = real * c - imaginary * s, real * s + imaginary * c
        need(not rest.top, "the parts do not add up to the argument")
        self.facts.append(Comparison(own - real, NIL))
        if function == "cos":
            self.facts.append(Comparison(self.formula(f"sin({whole})") - imaginary, NIL))

    def formula(self, text: str) -> Ratio:
        return formula(self.parsed(text).result)

    def _factored(self, p: Poly) -> tuple[int, Powers]:
        """A non-zero p as an integer times powers of the hints, and of what they leave over."""
        c, powers = monomial_factors(p)
        rest = next((f for f in powers if len(f.terms) > 1), None)
        if rest is not None:
            del powers[rest]
            whole = sample(rest)
            for hint in (f for f, value in self.hints.items() if whole % (value or 1) == 0):
                while (quotient := rest.over(hint)) is not None:
                    rest, powers[hint] = quotient, powers.get(hint, 0) + 1
            if rest.support:
                powers[rest] = 1
        return c, powers

    def read_hint(self, text: str) -> None:
        """A polynomial that is worth trying as a factor. It asserts nothing."""
        top = self.formula(text).top
        need(len(top.terms) > 1, "a factor to try must have two terms or more")
        hint = top.primitive()[1]
        self.hints[hint] = sample(hint)

    def enclose(self, x: Ratio, bits: int) -> Interval:
        def of_polynomial(p: Poly) -> Interval:
            total = Interval.of(0, bits)
            for monomial, c in p.terms.items():
                term = Interval.of(c, bits)
                for k, exponent in exponents(monomial):
                    for _ in range(exponent):
                        term *= self.enclosure[k](bits)
                total += term
            return total

        value = of_polynomial(x.top).times(Fraction(1, x.scale))
        for f, exponent in x.bottom.items():
            value *= of_polynomial(f**exponent).inverse()
        return value

    def signs_by_enclosure(self, x: Ratio) -> Signs:
        for bits in PRECISIONS if x.top else ():
            try:
                interval = self.enclose(x, bits)
            except ZeroDivisionError:
                continue
            if interval.low > 0 or interval.high < 0:
                return sign_of(interval.low)
        return ANY if x.top else NIL

    def _constant_signs(self, p: Poly) -> Signs:
        return self.signs_by_enclosure(Ratio(p)) if p.support else sign_of(p.terms[0])

    def text(self, p: Poly) -> str:
        names = list(self.slots)
        return " + ".join(
            "*".join([format_integer(c), *(f"({names[k]})**{e}" for k, e in exponents(monomial))])
            for monomial, c in p.terms.items()
        )


def sample(p: Poly) -> int:
    """The value at one fixed point. That of a factor divides it, which spares most divisions.

    For a high degree it is 0, which rules nothing out.
    """
    if any(exponent > 255 for _, exponent in exponents(p.support)):
        return 0
    value = 0
    for monomial, c in p.terms.items():
        spend()
        value += c * prod((2 * k + 11) ** exponent for k, exponent in exponents(monomial))
    return value


def format_integer(n: int) -> str:
    """As a formula, past Python's limit on the digits of an integer too."""
    if n.bit_length() < 2000:
        return str(n)
    high, low = divmod(n, 10**500)
    return f"({format_integer(high)}*10**500 + {low})"


def comparisons(assumption: Condition) -> list[Comparison]:
    if isinstance(assumption, Comparison):
        return [assumption]
    need(assumption.every, "an assumption cannot have `or`")
    return [link for part in assumption.parts for link in comparisons(part)]
