"""Formulas and conditions, from the text that certificates hold. The text is never run as code."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from flint import fmpz

from . import constants
from .conditions import FALSE, TRUE, Comparison, Condition, Junction, all_of, any_of, compare
from .formula import CASE, Formula, Number, variable
from .signs import SIGNS

TOKEN = re.compile(r"[0-9]+|[A-Za-z][A-Za-z0-9_]*|\*\*|[<>=!]=|\S")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
FUNCTIONS = {
    "sqrt": constants.sqrt,
    "exp": constants.exp,
    "sin": constants.sin,
    "cos": constants.cos,
    "tan": constants.tan,
}
_WORDS: dict[str, Number | Condition] = {"True": TRUE, "False": FALSE, "pi": constants.pi}


def parse_formula(text: str) -> Number:
    """Raises ValueError if it is none. No limit is set here on the work that the text asks for."""
    return _number(_parsed(text))


def parse_condition(text: str) -> Condition:
    return _condition(_parsed(text))


@lru_cache(maxsize=8192)
def _parsed(text: str) -> Number | Condition:
    token = CASE.set(None)  # a text means the same in every case
    try:
        reader = _Reader(text)
        value = reader.disjunction()
        reader.expect("")
    finally:
        CASE.reset(token)
    return value


def _number(x: Number | Condition) -> Number:
    if isinstance(x, Comparison | Junction):
        raise ValueError("expected a formula, found a condition")
    return x


def _condition(x: Number | Condition) -> Condition:
    if not isinstance(x, Comparison | Junction):
        raise ValueError("expected a condition, found a formula")
    return x


class _Reader:
    def __init__(self, text: str) -> None:
        self.tokens: list[str] = ["", *reversed(TOKEN.findall(text))]

    def take(self, *choices: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in choices else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise ValueError(f"expected {token or 'the end'}, found {self.tokens[-1] or 'the end'}")

    def disjunction(self) -> Number | Condition:
        parts = [self.conjunction()]
        while self.take("or"):
            parts.append(self.conjunction())
        return parts[0] if len(parts) == 1 else any_of(map(_condition, parts))

    def conjunction(self) -> Number | Condition:
        parts = [self.comparison()]
        while self.take("and"):
            parts.append(self.comparison())
        return parts[0] if len(parts) == 1 else all_of(map(_condition, parts))

    def comparison(self) -> Number | Condition:
        sides, relations = [self.sum()], []
        while relation := self.take(*SIGNS):
            relations.append(SIGNS[relation])
            sides.append(self.sum())
        if not relations:
            return sides[0]
        differences = (a - b for a, b in pairwise(map(_number, sides)))
        return all_of(map(compare, differences, relations))

    def sum(self) -> Number | Condition:
        value = self.product()
        while operator := self.take("+", "-"):
            term = _number(self.product())
            value = _number(value) + (term if operator == "+" else -term)
        return value

    def product(self) -> Number | Condition:
        value = self.power()
        while operator := self.take("*", "/"):
            factor = _number(self.power())
            value = _number(value) * constants.power(factor, 1 if operator == "*" else -1)
        return value

    def power(self) -> Number | Condition:
        if self.take("-"):
            return -_number(self.power())
        base = self.primary()
        if not self.take("**"):
            return base
        if isinstance(exponent := _number(self.power()), Formula):
            raise ValueError("an exponent must be a rational number")
        return constants.power(_number(base), exponent)

    def primary(self) -> Number | Condition:
        if function := self.take("(", *FUNCTIONS):
            if function != "(":
                self.expect("(")
            value = self.disjunction()
            self.expect(")")
            return value if function == "(" else FUNCTIONS[function](_number(value))
        token = self.tokens[-1]
        if token.isascii() and token.isdigit():
            return Fraction(int(fmpz(self.tokens.pop())))
        if not _NAME.fullmatch(token) or token in ("and", "or"):
            raise ValueError(f"expected a number or a name, found {token or 'the end'}")
        self.tokens.pop()
        return _WORDS[token] if token in _WORDS else variable(token)
