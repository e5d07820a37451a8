"""Numbers, vectors, matrices and roots as short plain text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import isqrt

from ...exact import Matrix, number_text
from ...formats.entries.numerals import decimal_text
from ...messages import listed, plain
from ...model import Json

_LONGEST_NUMBER, _LONGEST_MATRIX = 22, 60


def value(text: str) -> Fraction:
    return Matrix.of([[text]]).fractions()[0][0]


def approximate(x: Fraction, digits: int = 4) -> str:
    """Correctly rounded, at any magnitude."""
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    short = context.divide(Decimal(x.numerator), Decimal(x.denominator)).normalize(context)
    return format(short, "f" if -5 <= short.adjusted() < max(digits, 6) else "e")


def near_roots(factor: Json, discrete: bool) -> list[str]:
    """The centres of a factor's discs, the least stable first, and a conjugate pair as one."""
    centres = {(value(a), abs(value(b))) for a, b in factor["discs"]["centres"]}
    ordered = sorted(centres, key=lambda z: (z[0] ** 2 + z[1] ** 2 if discrete else 0, z))
    return [approximate(re) + f" +/- {approximate(im)} i" * bool(im) for re, im in ordered[::-1]]


def node_set(nodes: Iterable[str]) -> str:
    return "{" + listed(nodes) + "}"


def row_set(rows: Mapping[str, Sequence[int]]) -> str:
    """As they are typed: node:row."""
    return listed(f"{node}:{k}" for node, numbers in rows.items() for k in numbers)


def node(name: str) -> str:
    return f"node {plain(name)}"


class Notation:
    def __init__(self, decimal: bool) -> None:
        self.decimal = decimal

    def number(self, text: str) -> str:
        """A long number is rounded, and marked with a tilde."""
        forms = [decimal_text(text), text] if len(text) < 200 else []
        if forms and not self.decimal and len(text) <= max(5, len(forms[0])):
            forms.reverse()
        short = (form for form in forms if len(form) <= _LONGEST_NUMBER)
        return next(short, None) or "~" + approximate(value(text), 6)

    def vector(self, entries: Sequence[str], kept: str = "in the certificate") -> str:
        text = "(" + ", ".join(map(self.number, entries[:31])) + ")"
        if len(text) <= _LONGEST_MATRIX:
            return text
        support = [k for k, x in enumerate(entries) if x != "0"]
        if len(support) <= 3:
            terms = ", ".join(f"x{k + 1} = {self.number(entries[k])}" for k in support)
            return f"({terms}, the rest 0)" if support else "0"
        return f"({len(entries)} entries, {kept})"

    def matrix(self, name: str, rows: Sequence[Sequence[str]]) -> str:
        if not rows or not rows[0]:
            return f"{name} = []"
        if len(rows) * len(rows[0]) <= _LONGEST_MATRIX // 2:
            text = "; ".join(" ".join(map(self.number, row)) for row in rows)
            if len(text) <= _LONGEST_MATRIX:
                return f"{name} = [{text}]"
        return f"{name} is {len(rows)} x {len(rows[0])}"

    def polynomial(self, coefficients: Sequence[str]) -> str:
        degree, text = len(coefficients) - 1, ""
        for power, c in zip(range(degree, -1, -1), coefficients):
            if c != "0" and len(text) <= _LONGEST_MATRIX:
                size, s = self.number(c.lstrip("-")), {0: "", 1: "s"}.get(power, f"s^{power}")
                term = s if size == "1" and s else f"{size} {s}".strip()
                text += (" - " if c[0] == "-" else " + ") + term
        return text[3:] if len(text) <= _LONGEST_MATRIX else f"a factor of degree {degree}"

    def roots(self, coefficients: Sequence[str]) -> str:
        """A closed form where there is a short one, and otherwise the polynomial."""
        if len(coefficients) == 2:
            return f"s = {self.number(number_text(-value(coefficients[1])))}"
        if len(coefficients) == 3 and all(len(c) <= 12 for c in coefficients):
            centre = -value(coefficients[1]) / 2
            square = centre * centre - value(coefficients[2])
            if len(spread := self._square_root(square)) <= _LONGEST_NUMBER:
                return f"s = {self.number(str(centre)) + ' ' if centre else ''}+/- {spread}"
        return f"the roots of {self.polynomial(coefficients)}"

    def _square_root(self, x: Fraction) -> str:
        inside, outside = abs(x.numerator) * x.denominator, Fraction(1, x.denominator)
        for d in (isqrt(inside), *range(2, 1000)):
            while d > 1 and inside % (d * d) == 0:
                inside, outside = inside // (d * d), outside * d
        parts = [self.number(str(outside))] * (outside != 1) + [f"sqrt({inside})"] * (inside != 1)
        return " ".join(parts + ["i"] * (x < 0)) or "1"

    def mode(self, factor: Json, discrete: bool) -> str:
        """A factor by its roots, or by its least stable root where they have no short form."""
        text = self.roots(factor["coefficients"])
        if len(factor["coefficients"]) == 2:
            return f"the mode {text}"
        if text.startswith("s ="):
            return f"the mode pair {text}"
        return f"the mode near s = {near_roots(factor, discrete)[0]} (one of {text})"
