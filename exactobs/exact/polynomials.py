"""Polynomials in s over Q or over the formulas, and those that belong to a matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest
from typing import Any

from flint import fmpq_poly

from .matrix import Matrix, vstack
from .numbers import Scalar, is_rational_text, number_text, to_flint, to_number
from .spaces import krylov_rows
from .symbols.elimination import cleared, simplest
from .symbols.formula import (
    ATOMS,
    Number,
    coefficients,
    degrees,
    quotient,
    tidy,
    together,
    variable,
)


@dataclass(frozen=True)
class Poly:
    """By the text of its coefficients, from the leading one down. The zero polynomial has none.

    So `==` says whether two are written alike. Within a case, `not (p - q)` says if they are equal.
    """

    coefficients: tuple[str, ...]

    @staticmethod
    def wrap(raw: Any) -> Poly:
        return Poly(tuple(map(str, raw.coeffs()[::-1])))

    @staticmethod
    def of(coefficients: Sequence[Scalar]) -> Poly:
        """The leading coefficient must not be zero."""
        return Poly(tuple(map(number_text, coefficients)))

    @staticmethod
    def trimmed(coefficients: Sequence[Number]) -> Poly:
        """Without the leading coefficients that are zero."""
        first = next((k for k, c in enumerate(coefficients) if c), len(coefficients))
        return Poly.of([simplest(c) for c in coefficients[first:]])

    @staticmethod
    def with_root(re: Number, im: Number = 0) -> Poly:
        """The real monic polynomial of least degree that has the root re + im i."""
        return Poly.of([1, -2 * re, re * re + im * im] if im else [1, -re])

    @staticmethod
    def product(powers: Iterable[tuple[Poly, int]]) -> Poly:
        whole = Poly(("1",))
        for f, exponent in powers:
            for factor in [Poly.wrap(f.raw**exponent)] if f.is_rational else [f] * exponent:
                whole = factor if whole.coefficients == ("1",) else whole * factor
        return whole

    @cached_property
    def is_rational(self) -> bool:
        return all(map(is_rational_text, self.coefficients))

    @cached_property
    def raw(self) -> Any:
        """FLINT's form of a rational polynomial."""
        return fmpq_poly([to_flint(c) for c in self.coefficients[::-1]])

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def numbers(self) -> list[Number]:
        """The coefficients, from the leading one down."""
        return [to_number(c) for c in self.coefficients]

    def at(self, K: Matrix, V: Matrix | None = None) -> Matrix:
        """p(K), or p(K) V."""
        start = Matrix.eye(K.nrows) if V is None else V
        lead, *lower = self.raw.coeffs()[::-1] if self.is_rational else self.numbers()
        result: Matrix = start * lead
        for c in lower:
            result = K @ result + start * c
        return result

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: Poly) -> Poly:
        pairs = zip_longest(self.numbers()[::-1], other.numbers()[::-1], fillvalue=Fraction(0))
        return Poly.trimmed([a + b for a, b in pairs][::-1])

    def __sub__(self, other: Poly) -> Poly:
        return self + other * Poly(("-1",))

    def __mul__(self, other: Poly) -> Poly:
        if self.is_rational and other.is_rational:
            return Poly.wrap(self.raw * other.raw)
        if not self or not other:
            return Poly(())
        terms: list[Number] = [0] * (self.degree + other.degree + 1)
        for i, a in enumerate(self.numbers()):
            for j, b in enumerate(other.numbers()):
                terms[i + j] += a * b
        return Poly.of([simplest(c) for c in terms])

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        if self.is_rational and other.is_rational:
            whole, rest = divmod(self.raw, other.raw)
            return Poly.wrap(whole), Poly.wrap(rest)
        found, left = long_division(self.numbers(), other.numbers())
        return Poly.of(found), Poly.trimmed(left)

    def monic(self) -> Poly:
        return divmod(self, Poly(self.coefficients[:1]))[0] if self else self

    def gcd(self, other: Poly) -> Poly:
        """Monic, unless both are zero."""
        if self.is_rational and other.is_rational:
            return Poly.wrap(self.raw.gcd(other.raw))
        a, b = self, other
        while b:
            a, b = b, divmod(a, b)[1]
        return a.monic()

    def factors(self) -> Factors:
        """The monic factors. Over Q they are irreducible. With formulas they are so only for
        generic values: within a case two may share a root, and one may split further."""
        if self.is_rational:
            monic = [(f / f.leading_coefficient(), e) for f, e in self.raw.factor()[1]]
            monic.sort(key=lambda pair: (pair[0].degree(), [-c for c in pair[0].coeffs()[::-1]]))
            return [(Poly.wrap(f), int(e)) for f, e in monic]
        (row,), _ = cleared([self.numbers()[::-1]])
        s, *row = together(variable(UNKNOWN_NAME).top, *row)
        found = []
        whole = sum((c * s**k for k, c in enumerate(row)), s * 0)
        for f, exponent in whole.factor()[1]:
            if UNKNOWN_NAME in degrees(f):
                parts = coefficients(f, UNKNOWN_NAME)[::-1]
                monic_parts = [simplest(tidy(quotient(c, parts[0]))) for c in parts]
                found.append((Poly.of(monic_parts), int(exponent)))
        return sorted(found, key=lambda pair: (pair[0].degree, pair[0].coefficients))


Factors = list[tuple[Poly, int]]

UNKNOWN_NAME = "_s"
"""The variable of a polynomial that is held as a formula. No symbol has such a name."""


def _diagonal_factors(K: Matrix) -> list[Poly]:
    """Of a triangular matrix, s less each entry of the diagonal. Any other has none."""
    sides = {i < j for i, row in enumerate(K.pattern()) for j in row if i != j}
    return [Poly.of([1, -row[i]]) for i, row in enumerate(K.entries()) if len(sides) < 2]


def characteristic(K: Matrix) -> Poly:
    """det(s I - K). For formulas by the rule of Faddeev and LeVerrier, which tests nothing."""
    if K.is_rational:
        return Poly.wrap(K.raw.charpoly()) if K.nrows else Poly(("1",))
    if diagonal := _diagonal_factors(K):
        return Poly.product((f, 1) for f in diagonal)
    found: list[Number] = [1]
    M = identity = Matrix.eye(K.nrows)
    for k in range(1, K.nrows + 1):
        M = K @ M
        found.append(M.trace() * Fraction(-1, k))
        M = M + identity * found[-1]
    return Poly.of(found)


def companion(f: Poly) -> Matrix:
    """For a monic f: ones above the diagonal, and minus its lower coefficients in the last row."""
    shift = Matrix.units(range(1, f.degree), f.degree)
    return vstack([shift, -Matrix.of([f.coefficients[:0:-1]])])


def factorize(K: Matrix) -> Factors:
    """The factors of the characteristic polynomial, and their multiplicities."""
    diagonal = [] if K.is_rational else _diagonal_factors(K)
    if not diagonal or not K.variables.isdisjoint(ATOMS):  # conjugates may give a rational factor
        return characteristic(K).factors()
    return sorted(Counter(diagonal).items(), key=lambda pair: pair[0].coefficients)


def annihilator(K: Matrix, v: Matrix) -> Poly:
    """The monic p of least degree with p(K) v = 0, for a column v that is not zero."""
    chain, _ = krylov_rows(v.T, K.T)
    last = chain.rows([chain.nrows - 1]) @ K.T
    (lower,) = (-last).over(chain).entries()
    return Poly.of([1, *lower[::-1]])


def long_division(top: list[Number], bottom: list[Number]) -> tuple[list[Number], list[Number]]:
    """The coefficients of the quotient and of the remainder, each from the leading one down."""
    left, (lead, *lower), found = list(top), bottom, []
    while len(left) > len(lower):
        found.append(simplest(left.pop(0) * (Fraction(1) / lead)))
        for k, c in enumerate(lower):
            left[k] -= found[-1] * c
    return found, left
