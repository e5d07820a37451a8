"""Formulas and conditions as TeX, made from the text that a certificate holds for them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import NamedTuple

from ...exact import Formula
from ...exact.symbols.conditions import Condition
from ...exact.symbols.parsing import TOKEN
from ...exact.symbols.printing import factor_texts
from ...model import Problem

_GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi"
    " pi rho varrho sigma tau upsilon phi varphi chi psi omega"
    " Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_RELATIONS = {"==": "=", "!=": r"\ne ", "<=": r"\le ", ">=": r"\ge ", "<": "<", ">": ">"}
_FUNCTIONS = ("sqrt", "exp", "sin", "cos", "tan")

_WIDEST_BOX = 40
"""In characters. A longer fraction, root or bracket is written so that a line can break in it."""

_LONGEST_NAME = 20
_AS_TYPED: ContextVar[frozenset[str]] = ContextVar("as_typed", default=frozenset())


def symbol(name: str) -> str:
    """Such as m_1 for m1, and a Greek letter for its name. The symbol s is set apart from the
    variable s of polynomials."""
    return _word(name, "mathit") if name in _AS_TYPED.get() else _as_in_a_book(name)


@contextmanager
def naming(problem: Problem) -> Iterator[None]:
    """Meanwhile, symbols of this problem that would look alike, as m1 and m_1, are set as typed."""
    names = () if problem.is_rational else problem.domain.symbols
    uses = Counter(map(_as_in_a_book, names))
    token = _AS_TYPED.set(frozenset(name for name in names if uses[_as_in_a_book(name)] > 1))
    try:
        yield
    finally:
        _AS_TYPED.reset(token)


def _as_in_a_book(name: str) -> str:
    parts = re.fullmatch(r"([A-Za-z]+)(?:_?([0-9]+)|_([A-Za-z0-9][A-Za-z0-9_]*))?", name)
    if parts is None or len(name) > _LONGEST_NAME:
        return _word(name, "mathit")
    stem, digits, label = parts.groups()
    if name == "s":
        return r"\mathsf{s}"
    subscript = digits or (label and _word(label, "mathrm"))
    if not subscript:
        return _word(stem, "mathit")
    return _word(stem, "mathit") + (f"_{subscript}" if len(subscript) == 1 else f"_{{{subscript}}}")


def _word(word: str, font: str) -> str:
    if word in _GREEK.split():
        return rf"{{\{word}}}"
    letters = word.replace("_", r"\_")
    return word if len(word) == 1 else rf"\{font}{{{letters}}}"


def formula(x: Formula) -> str:
    return from_text(x.text)


def factored(x: Formula) -> str:
    """As a product of irreducible factors, even where it is shorter multiplied out."""
    (above, factors), (below, divisors) = factor_texts(x.top), factor_texts(x.bottom)
    scale = above / below
    top = [str(abs(scale.p))] * (abs(scale.p) != 1 or not factors) + factors
    if len(top) == 1 and scale == 1 and not divisors and top[0][0] + top[0][-1] == "()":
        return formula(x)
    bottom = [str(scale.q)] * (scale.q != 1) + divisors
    return from_text("-" * (scale < 0) + "/".join(["*".join(top), *bottom]))


def from_text(text: str) -> str:
    """For a formula or a chain of comparisons, as `exact` prints them."""
    return _Reader(text).comparison()


def condition(where: Condition) -> str:
    """Part of a sentence: comparisons between dollar signs, joined by words."""
    words = re.split(r"( and | or )", where.text)
    for k in range(0, len(words), 2):
        excess = words[k].count("(") - words[k].count(")")
        opening, closing = max(excess, 0), max(-excess, 0)
        inner = words[k][opening : len(words[k]) - closing]
        tex = {"True": "0=0", "False": r"0\ne0"}.get(inner) or from_text(inner)
        words[k] = f"{'(' * opening}${tex}${')' * closing}"
    return "".join(words)


def width(tex: str) -> int:
    """Roughly, in characters. A fraction counts by its longer part, and a script by half."""
    text = re.sub(r"[_^]\{(\w?)\w?\}", r"\1", tex)
    text = re.sub(r"\\(math[a-z]+|left|right|Big[lr])", "", text)
    text = re.sub(r"\\(?!frac)[A-Za-z]+ ?", "x", text)
    while True:
        shorter = re.sub(
            r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda found: max(found.groups(), key=len), text
        )
        shorter = re.sub(r"(?<!frac)(?<!\})\{([^{}]*)\}", r"\1", shorter)
        if shorter == text:
            return len(re.sub(r"\\frac|[{}_^]", "", text))
        text = shorter


def bracketed(tex: str) -> str:
    if r"\frac" not in tex:
        return f"({tex})"
    return rf"\left({tex}\right)" if width(tex) <= _WIDEST_BOX else rf"\Bigl({tex}\Bigr)"


class _Factor(NamedTuple):
    tex: str
    bare: str
    """Without the brackets around it, if it has any."""


def _juxtaposed(factors: list[_Factor]) -> str:
    text = factors[0].tex
    for before, factor in pairwise(factors):
        if factor.tex[0].isdigit():
            text += r"\cdot"
        elif r"\mathit" in before.tex + factor.tex:
            text += r"\,"
        text += " " * text[-1].isalpha() + factor.tex
    return text


def _whole(factors: list[_Factor]) -> str:
    return factors[0].bare if len(factors) == 1 else _juxtaposed(factors)


class _Reader:
    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(TOKEN.findall(text))]

    def take(self, *choices: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in choices else None

    def comparison(self) -> str:
        text = self.sum()
        while relation := self.take(*_RELATIONS):
            text += _RELATIONS[relation] + self.sum()
        return text

    def sum(self) -> str:
        text = (self.take("-") or "") + self.product()
        while sign := self.take("+", "-"):
            text += sign + self.product()
        return text

    def product(self) -> str:
        above, below = [self.power()], list[_Factor]()
        while operator := self.take("*", "/"):
            (above if operator == "*" else below).append(self.power())
        if not below:
            return _juxtaposed(above)
        top, bottom = _whole(above), _whole(below)
        if max(width(top), width(bottom)) <= _WIDEST_BOX:
            return rf"\frac{{{top}}}{{{bottom}}}"
        divisor = below[0].tex if len(below) == 1 else f"({bottom})"
        return rf"{_juxtaposed(above)}/\allowbreak {divisor}"

    def power(self) -> _Factor:
        base = self.primary()
        if not self.take("**"):
            return base
        exponent = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", self.primary().bare)
        if base.tex.startswith((r"\sin", r"\cos")):
            text = f"{base.tex[:4]}^{{{exponent}}}{base.tex[4:]}"
        else:
            is_power = base.tex.startswith(r"\mathrm{e}")
            text = f"{bracketed(base.tex) if is_power else base.tex}^{{{exponent}}}"
        return _Factor(text, text)

    def primary(self) -> _Factor:
        opening = self.take("(", *_FUNCTIONS)
        if opening is None:
            token = self.tokens.pop()
            text = token if token.isdigit() else symbol(token)
            return _Factor(text, text)
        if opening != "(":
            self.take("(")
        inner = self.sum()
        self.take(")")
        if opening == "(":
            return _Factor(bracketed(inner), inner)
        text = _applied(opening, inner)
        return _Factor(text, text)


def _applied(function: str, argument: str) -> str:
    is_short = width(argument) <= _WIDEST_BOX
    if function == "sqrt":
        return rf"\sqrt{{{argument}}}" if is_short else rf"\surd({argument})"
    if function == "exp" and is_short and r"\frac" not in argument:
        return rf"\mathrm{{e}}^{{{argument}}}"
    return rf"\{function}{bracketed(argument)}"
