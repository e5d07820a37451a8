"""Entries and conditions: a small part of Python's syntax, parsed and never evaluated."""

from __future__ import annotations

import keyword
import re
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base import Rejected, brief, need, spend
from ..values import natural
from .ring import Ratio, monomial_factors, total
from .signs import RELATIONS, Signs

if TYPE_CHECKING:
    from .names import Names

TOKEN = re.compile(r"[0-9]+|[A-Za-z][A-Za-z0-9_]*|\*\*|[<>=!]=|[^ ]", re.DOTALL)
FUNCTIONS = ("sqrt", "exp", "sin", "cos", "tan")
KEYWORDS = frozenset(keyword.kwlist) - {"True", "False"}
"""No names: Python would read `not - a` otherwise than as a difference, and `lambda` not at all."""
LARGEST_EXPONENT = 1000


class Comparison(NamedTuple):
    difference: Ratio
    signs: Signs


class Junction(NamedTuple):
    """`and` if `every`, else `or`. So without parts it is True or False."""

    every: bool
    parts: list[Comparison | Junction]


Condition = Comparison | Junction


class Parser:
    """One method for each level of precedence. `divisors` gathers all that is divided by, and
    `radicands` all that stands under a root which the problem does not take."""

    def __init__(self, text: Any, names: Names) -> None:
        need(type(text) is str, f"expected a formula as text, found {brief(text)}")
        self.tokens: list[str] = [*TOKEN.findall(text), ""]
        self.names, self.position = names, 0
        self.complaint = f"cannot read the formula {brief(text)}"
        self.divisors: list[Ratio] = []
        self.radicands: list[Ratio] = []
        self.result = self.junction("or")
        self.expect("")

    def accept(self, *tokens: str) -> str | None:
        if self.tokens[self.position] not in tokens:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def expect(self, token: str) -> None:
        need(self.accept(token) is not None, self.complaint)

    def since(self, start: int) -> str:
        return "".join(self.tokens[start : self.position])

    def junction(self, word: str) -> Ratio | Condition:
        parts: list[Ratio | Condition] = []
        while not parts or self.accept(word):
            parts.append(self.junction("and") if word == "or" else self.chain())
        return parts[0] if len(parts) == 1 else Junction(word == "and", [*map(condition, parts)])

    def chain(self) -> Ratio | Condition:
        left, links = self.sum(), list[Condition]()
        while relation := self.accept(*RELATIONS):
            right = self.sum()
            links.append(Comparison(formula(left) - formula(right), RELATIONS[relation]))
            left = right
        return left if not links else links[0] if len(links) == 1 else Junction(True, links)

    def sum(self) -> Ratio | Condition:
        terms = [self.product()]
        while sign := self.accept("+", "-"):
            term = formula(self.product())
            terms.append(term if sign == "+" else -term)
        return terms[0] if len(terms) == 1 else total([*map(formula, terms)])

    def product(self) -> Ratio | Condition:
        value = self.signed()
        while operator := self.accept("*", "/"):
            factor = formula(self.signed())
            value = formula(value) * (factor if operator == "*" else self.inverse(factor))
        return value

    def inverse(self, x: Ratio) -> Ratio:
        need(x.top, "a formula divides by zero")
        if x.top.support:
            self.divisors.append(Ratio(x.top))
        return x.inverse(monomial_factors(x.top))

    def noted(self, x: Ratio) -> Ratio:
        self.radicands += [radicand for root, radicand, _ in self.names.guarded if root is x]
        return x

    def signed(self) -> Ratio | Condition:
        return -formula(self.signed()) if self.accept("-") else self.power()

    def power(self) -> Ratio | Condition:
        start = self.position
        value, base = self.atom(), self.since(start)
        if not self.accept("**"):
            return value
        exponent = formula(self.signed()).plain()
        if not isinstance(exponent, Fraction):
            raise Rejected("an exponent must be a rational number")
        count, degree = abs(exponent.numerator), exponent.denominator
        need(max(count, degree) <= LARGEST_EXPONENT, "an exponent is too large")
        if degree > 1:
            value = self.noted(self.names.root(f"{base}**(1/{degree})", formula(value), degree))
        return (self.inverse(formula(value)) if exponent < 0 else formula(value)) ** count

    def atom(self) -> Ratio | Condition:
        spend()
        if self.accept("("):
            value = self.junction("or")
            self.expect(")")
            return value
        if truth := self.accept("True", "False"):
            return Junction(truth == "True", [])
        if function := self.accept(*FUNCTIONS):
            self.expect("(")
            start = self.position
            argument, text = formula(self.sum()), self.since(start)
            self.expect(")")
            if function != "tan":
                return self.noted(self.names.function(function, text, argument))
            sin, cos = (self.names.function(name, text, argument) for name in ("sin", "cos"))
            return sin * self.inverse(cos)
        token = self.tokens[self.position]
        readable = token.isascii() and token[:1].isalnum() and token not in KEYWORDS
        need(readable, self.complaint)
        self.position += 1
        return Ratio.of(natural(token)) if token.isdigit() else self.names.name(token)


def formula(x: Ratio | Condition) -> Ratio:
    if not isinstance(x, Ratio):
        raise Rejected("expected a formula, found a condition")
    return x


def condition(x: Ratio | Condition) -> Condition:
    if isinstance(x, Ratio):
        raise Rejected("expected a condition, found a formula")
    return x
