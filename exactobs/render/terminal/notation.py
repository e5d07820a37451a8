"""Numbers, vectors, matrices and roots as short plain text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from math import inf

from ...exact import Formula, Matrix, Number, Poly, number_text
from ...exact.symbols.formula import is_written
from ...messages import listed, plain
from ..numbers import approximate, exact_decimal, is_sum, signed
from ..roots import NearRoot, linear_root, quadratic_roots
from .layout import Grid, Grids

_LONGEST_NUMBER, _LONGEST_MATRIX = 22, 60
_LONGEST_PLAIN_FRACTION, _LONGEST_FORMULA = 5, 70
_MOST_IN_ROWS = 12
"""A matrix is shown in rows if it has no more rows than this, and no more columns."""


def node_set(nodes: Iterable[str]) -> str:
    return "{" + listed(nodes) + "}"


def row_set(rows: Mapping[str, Sequence[int]]) -> str:
    """As they are typed: node:row."""
    return listed(f"{node}:{k}" for node, numbers in rows.items() for k in numbers)


def node(name: str) -> str:
    return f"node {plain(name)}"


def nodes(names: Sequence[str]) -> str:
    return node(names[0]) if len(names) == 1 else f"nodes {listed(names)}"


def near_root(root: NearRoot) -> str:
    real_part = approximate(root.re)
    return f"{real_part} +/- {approximate(root.im)} i" if root.im else real_part


class Notation:
    def __init__(self, decimal: bool, full: bool = False, unknown: str = "s") -> None:
        """With `full` no formula is too long. `unknown` is the variable of polynomials."""
        self.decimal, self.full, self.unknown = decimal, full, unknown

    def number(self, x: Number) -> str:
        """Every exact number that is printed comes through here. A long one is rounded, after ~."""
        if isinstance(x, Formula):
            return self._formula(x)
        if x.denominator == 1 and abs(x.numerator) < 1000:  # most entries
            return str(x.numerator)
        forms = []
        if max(x.numerator.bit_length(), x.denominator.bit_length()) <= 4 * _LONGEST_NUMBER:
            forms.append(fraction := number_text(x))
            if (exact := exact_decimal(x)) is not None:
                decimal = format(exact, "f")
                is_shorter = len(fraction) > max(_LONGEST_PLAIN_FRACTION, len(decimal))
                forms.insert(0 if self.decimal or is_shorter else 1, decimal)
        for form in forms:
            if len(form) <= _LONGEST_NUMBER:
                return form
        return "~" + approximate(x, 6)

    def _formula(self, x: Formula) -> str:
        text = x.text.replace("**", "^")
        if self.full or len(text) <= _LONGEST_FORMULA:
            return text
        return "<long formula>" if x.symbols else "~" + approximate(x, 6)

    def _room(self, is_rational: bool) -> float:
        """The longest vector, matrix or polynomial that stands in a sentence."""
        if is_rational:
            return _LONGEST_MATRIX
        return inf if self.full else 1.5 * _LONGEST_MATRIX

    def vector(self, v: Matrix, kept: str = "in the certificate") -> str:
        """Of a row or a column. `kept` says where to find one that is too long."""
        entries = [x for row in v.entries() for x in row]
        text = "(" + ", ".join(map(self.number, entries[: _LONGEST_MATRIX // 2])) + ")"
        if len(text) <= self._room(v.is_rational) and len(entries) <= _LONGEST_MATRIX // 2:
            return text
        support = [k for k, x in enumerate(entries) if is_written(x)]
        if not support:
            return "0"
        if len(support) <= 3 < len(entries):
            terms = ", ".join(f"entry {k + 1} is {self.number(entries[k])}" for k in support)
            return f"({terms}, the rest 0)"
        return text if len(entries) <= 3 else f"({len(entries)} entries, {kept})"

    def matrix(self, name: str, M: Matrix) -> str:
        """On one line, or else just its size."""
        if 0 in M.shape:
            return f"{name} = []"
        if M.nrows * M.ncols <= _LONGEST_MATRIX // 2:
            text = "; ".join(" ".join(row) for row in self._cells(M))
            if len(text) <= self._room(M.is_rational):
                return f"{name} = [{text}]"
        return f"{name} is {M.nrows} x {M.ncols}"

    def in_rows(self, matrices: Mapping[str, Matrix]) -> Grids:
        """Matrices that are an answer, by their names."""
        grids = []
        for name, M in matrices.items():
            fits = 0 not in M.shape and max(M.shape) <= _MOST_IN_ROWS
            grids.append(Grid(name, self._cells(M) if fits else (), self.matrix(name, M)))
        return Grids(grids)

    def _cells(self, M: Matrix) -> list[list[str]]:
        """Blanks part the entries, so a formula has none."""
        return [[re.sub(" ([+-]) ", r"\1", self.number(x)) for x in row] for row in M.entries()]

    def polynomial(self, f: Poly) -> str | None:
        """In s, unless it is too long."""
        text = ""
        for power, c in zip(range(f.degree, -1, -1), f.numbers()):
            if not is_written(c):
                continue
            s = {0: "", 1: self.unknown}.get(power, f"{self.unknown}^{power}")
            minus, size = signed(c)
            factor = self.number(size)
            is_quotient = isinstance(size, Formula) and "/" in factor
            if factor.startswith("-") or (is_sum(size) and (s or minus)) or (is_quotient and s):
                factor = f"({factor})"
            term = s if factor == "1" and s else f"{factor} {s}".strip()
            if text:
                text += f" - {term}" if minus else f" + {term}"
            else:
                text = f"-{term}" if minus else term
            if len(text) > self._room(f.is_rational):
                return None
        return text or "0"

    def closed_form(self, f: Poly) -> str | None:
        """The roots of a monic f, such as "1/2 +/- 3 i", where they have a short form."""
        if f.degree == 1:
            return self._root(linear_root(f))
        if (roots := quadratic_roots(f)) is None:
            return None
        if roots.radicand == 1 and not roots.imaginary:
            larger, smaller = roots.centre + roots.scale, roots.centre - roots.scale
            return f"{self._root(larger)}, {self._root(smaller)}"
        parts = [] if roots.scale == 1 else [self.number(roots.scale)]
        if roots.radicand != 1:
            parts.append(f"sqrt({roots.radicand})")
        if roots.imaginary:
            parts.append("i")
        spread = " ".join(parts)
        if len(spread) > _LONGEST_NUMBER or max(map(len, f.coefficients)) > 12:
            return None
        return f"{self.number(roots.centre)} +/- {spread}" if roots.centre else f"+/- {spread}"

    def _root(self, x: Number) -> str:
        """A root that would be rounded onto the unit circle shows on which side it lies."""
        if isinstance(x, Formula):
            return self.number(x)
        text, nearest = self.number(x), 1 if x > 0 else -1
        if text != f"~{nearest}":
            return text
        gap = x - nearest
        if gap > 0:
            return f"{nearest} + ~{approximate(gap, 2)}"
        return f"{nearest} - ~{approximate(-gap, 2)}"

    def roots(self, f: Poly) -> str:
        """A closed form where there is a short one, and otherwise the polynomial."""
        if (closed := self.closed_form(f)) is not None:
            return f"{self.unknown} = {closed}"
        return f"the roots of {self.polynomial(f) or f'a factor of degree {f.degree}'}"
