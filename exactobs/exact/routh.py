"""Stability from the coefficients alone: the Routh-Hurwitz test in Lienard and Chipart's form."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from .matrix import Matrix
from .polynomials import Poly
from .symbols.formula import CASE, Number
from .symbols.signs import POSITIVE


class RouthTest:
    """Of a monic f of degree d. Its tests are numbered: 0 to d are the coefficients, from the
    leading one down, and d + k is the Hurwitz determinant of size k. All are positive if f is
    stable, and f is stable if those that are `needed` are positive."""

    def __init__(self, f: Poly, discrete: bool) -> None:
        self.f, self.discrete, self.degree = f, discrete, f.degree

    @cached_property
    def coefficients(self) -> list[Number]:
        """Those of f, or in discrete time of (s - 1)^d f((s + 1) / (s - 1))."""
        if not self.discrete:
            return self.f.numbers()
        d, plus, minus = self.degree, Poly.of([1, 1]), Poly.of([1, -1])
        powers = [Poly.product([(plus, d - k), (minus, k)]).coefficients for k in range(d + 1)]
        return (Matrix.of([self.f.coefficients]) @ Matrix.of(powers)).entries()[0]

    @property
    def needed(self) -> list[int]:
        d = self.degree
        return sorted({0, *range(d, 0, -2), *range(2 * d - 1, d, -2)})

    def hurwitz(self, size: int) -> Matrix:
        q, d = self.coefficients, self.degree
        places = [[2 * j + 1 - i for j in range(size)] for i in range(size)]
        return Matrix.of([[q[k] if 0 <= k <= d else 0 for k in row] for row in places])

    def value(self, k: int) -> Number:
        if k <= self.degree:
            return self.coefficients[k]
        return self.hurwitz(k - self.degree).determinant()


def first_failure(tests: Sequence[RouthTest]) -> tuple[int, int] | None:
    """A polynomial that is not stable, and its test that fails. Within a case, a coefficient that
    is already known to fail spares every question."""
    case = CASE.get()
    for position, test in enumerate(tests):
        for k, c in enumerate(test.coefficients):
            if case is not None and case.shows(c, POSITIVE) is False:
                return position, k
    for position, test in enumerate(tests):
        for k in test.needed:
            if not test.value(k) > 0:
                return position, k
    return None
