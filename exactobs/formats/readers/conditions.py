"""Comparisons of formulas, joined by `and` and `or`: from text, from a script or from sympy."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ...errors import InputError
from ...exact import Number
from ...exact.symbols.conditions import Condition, all_of, any_of
from ...exact.symbols.signs import NEGATIVE, NONPOSITIVE, SIGNS, Signs, times
from ...messages import quoted
from ..entries import arithmetic
from ..entries.numerals import ascii_signs
from ..entries.symbols import comparison
from ..reading import Reading
from .matlab.evaluator import Evaluator
from .matlab.lexer import statements
from .matlab.parser import parse
from .matlab.syntax import Tokens, arguments_of, outline, spelled, split, top_level

Values = Callable[[Tokens], list[Number]]
"""The entries of one side of a comparison."""

_RELATIONS = {**SIGNS, "=": SIGNS["=="], "~=": SIGNS["!="]}
_PRINTED = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "⩽": "<=", "⩾": ">="})
_CONNECTIVES = {"and": "&", "or": "|", "not": "~"}
_LONGEST = 20_000


def conditions_in(text: str, reading: Reading) -> list[Condition]:
    """Those between the commas of a text. In "m, k > 0" both names are compared."""
    text = ascii_signs(text).translate(_PRINTED)
    if len(text) > _LONGEST:
        raise InputError(f"a condition is past the limit of {_LONGEST:,} characters")
    if re.search(r"[%#]|\.\.\.", text):  # the lexer would skip what follows
        raise InputError(f"{quoted(text)} is not a condition")
    text = re.sub(r"(?<![\w)|])\|([^|<>=&,]+)\|(?=\s*(?:[<>=!]|$))", r"abs(\1)", text)

    def values(tokens: Tokens) -> list[Number]:
        return [Evaluator(reading).value(parse(tokens, script=False)).number("a side")]

    found, waiting = [], list[Tokens]()
    for written in statements(text, script=False):
        tokens = [
            t._replace(kind="op", text=_CONNECTIVES[t.text]) if t.text in _CONNECTIVES else t
            for t in written
        ]
        if outline(tokens) == ["name"] and tokens[0].text.lower() not in ("true", "false"):
            waiting.append(tokens)
            continue
        shares = outline(tokens)[:1] == ["name"] and tokens[1:] and tokens[1].op in _RELATIONS
        each = [[*name, *tokens[1:]] if shares else name for name in waiting]
        found += [condition(x, values, reading) for x in (*each, tokens)]
        waiting = []
    return found + [condition(name, values, reading) for name in waiting]


def condition(tokens: Tokens, values: Values, reading: Reading) -> Condition:
    for sign, join in (("|", any_of), ("&", all_of)):
        parts = split(tokens, sign)
        if len(parts) > 1:
            kept = [parts[0], *filter(None, parts[1:-1]), parts[-1]]  # && is two tokens
            return join([condition(part, values, reading) for part in kept])
    form = outline(tokens)
    if form == ["("]:
        return condition(tokens[1:-1], values, reading)
    if form in (["~", "("], ["!", "("]):
        return ~condition(tokens[1:], values, reading)
    if form == ["name"] and tokens[0].text.lower() in ("true", "false"):
        return all_of([]) if tokens[0].text.lower() == "true" else any_of([])
    relations = [_RELATIONS[t.op] for _, t in top_level(tokens) if t.op in _RELATIONS]
    if not relations:
        raise InputError(f"expected a comparison such as m > 0, found {quoted(spelled(tokens))}")
    links = zip(pairwise(split(tokens, *_RELATIONS)), relations)
    return all_of([_link(left, right, signs, values, reading) for (left, right), signs in links])


def _link(left: Tokens, right: Tokens, signs: Signs, values: Values, reading: Reading) -> Condition:
    """|x| < y becomes -y < x < y, which needs no root."""
    if arguments_of(right, "abs"):
        left, right, signs = right, left, times(signs, NEGATIVE)
    inside = arguments_of(left, "abs") or []
    is_bound = len(inside) == 1 and len(signs - {0}) == 1
    xs, ys = values(inside[0] if is_bound else left), values(right)
    if len(xs) != len(ys) and 1 not in (len(xs), len(ys)):
        raise InputError("the sides of a comparison have different sizes")
    count = max(len(xs), len(ys))
    pairs = zip(xs * (count // max(len(xs), 1)), ys * (count // max(len(ys), 1)))
    if not is_bound:
        return all_of([compared(x, y, signs, reading) for x, y in pairs])
    join = all_of if signs <= NONPOSITIVE else any_of
    return all_of([join([compared(z, y, signs, reading) for z in (-x, x)]) for x, y in pairs])


def compared(x: Number, y: Number, signs: Signs, reading: Reading) -> Condition:
    return comparison(arithmetic.add(x, -y, reading), signs)


def sympy_condition(value: Any, number: Callable[[Any], Number], reading: Reading) -> Condition:
    """A sympy Boolean. `number` reads each side."""
    kind = type(value).__name__
    if getattr(value, "is_Relational", False):
        return compared(number(value.lhs), number(value.rhs), SIGNS[value.rel_op], reading)
    if kind not in ("And", "Or", "Not", "BooleanTrue", "BooleanFalse"):
        raise InputError(f"expected a comparison such as m > 0, found {quoted(str(value))}")
    parts = [sympy_condition(part, number, reading) for part in value.args]
    if kind == "Not":
        return ~parts[0]
    return all_of(parts) if kind in ("And", "BooleanTrue") else any_of(parts)
