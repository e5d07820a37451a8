"""Gains G that make A - G C stable: deadbeat, with given poles, or as short decimals."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import floor, log10

from ..exact import Matrix, Poly, closure
from ..exact.numerical.riccati import kalman_gain
from .evidence import Map
from .placement import canonical, placed

Style = str | Poly
"""Either "auto", "deadbeat" or "decimal", or the characteristic polynomial to achieve."""

_DIGITS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 15, 16, 17, 20, 25, 30, 40, 60, 100, 200)
_SMALL, _MOST_TRIED_EXACTLY = 8, 30


def gain(A: Matrix, C: Matrix, discrete: bool, style: Style = "auto") -> Matrix:
    """A gain that moves the observable modes; the hidden ones stay where they are.

    With formulas every style is exact placement, by default at 0 or in continuous time at -1.
    """
    space = closure(C, A)
    if not space.dim:
        return Matrix.zeros(A.nrows, C.nrows)
    G = _observable_gain(space.induced(A), C.columns(space.pivots), discrete, style)
    return Matrix.units(space.pivots, A.nrows).T @ G


def _observable_gain(A: Matrix, C: Matrix, discrete: bool, style: Style) -> Matrix:
    if isinstance(style, Poly):
        return placed(A, C, style)
    if style == "deadbeat":
        return placed(A, C, _plain_target(A.nrows, discrete=True))
    if not (A.is_rational and C.is_rational):  # no formula can be rounded
        return canonical(A, C, _plain_target(A.nrows, discrete))
    if style == "auto" and discrete and A.nrows <= _SMALL:
        G = canonical(A, C, _plain_target(A.nrows, discrete))
        if all(len(x) <= 8 for x in G.flat_text()):
            return G
    return _decimal(A, C, discrete)


def _plain_target(n: int, discrete: bool) -> Poly:
    """Every pole at 0 in discrete time, and at -1 in continuous time."""
    return Poly.product([(Poly.of([1, 0 if discrete else 1]), n)])


def _decimal(A: Matrix, C: Matrix, discrete: bool) -> Matrix:
    """A Kalman gain, rounded. For a margin, it is one step finer than stability needs."""
    for precision, suggested in _suggestions(A, C, discrete):
        coarser = False
        for digits in (d for d in _DIGITS if 7 * d <= precision):
            G = rounded(suggested, digits)
            error = Map(A - G @ C, discrete)
            stable = (
                error.stable if A.nrows <= _MOST_TRIED_EXACTLY else _seems_stable(error, precision)
            )
            if stable and (coarser or digits >= 15) and error.stable:
                return G
            coarser = stable
    return placed(A, C, _plain_target(A.nrows, discrete))


def _seems_stable(error: Map, precision: int) -> bool:
    from ..exact.numerical.refinement import seems_stable

    return seems_stable(error.K, error.discrete, precision)


def _suggestions(A: Matrix, C: Matrix, discrete: bool) -> Iterator[tuple[int, Matrix]]:
    n, p = A.nrows, C.nrows
    sizes = [C.rows([i]).norm() or 1 for i in range(p)]
    scale = Matrix.of([[1 / Fraction(sizes[i]) * (i == j) for j in range(p)] for i in range(p)])
    C = scale @ C
    if discrete:  # a small plant is asked for poles within 3/4, a large one only for stability
        radius = Fraction(3, 4) if n <= _SMALL else Fraction(1)
        A_d, C_d = A * (1 / radius), C
    else:  # a Cayley transform; this gamma is no eigenvalue
        gamma = Fraction(2) ** round(_log10(A.norm() or Fraction(1)) * 5 / 3)
        while not (shifted := Matrix.eye(n) * gamma - A).determinant():
            gamma += 1
        resolvent = shifted.inverse()
        A_d, C_d = resolvent * (2 * gamma) - Matrix.eye(n), C @ resolvent * gamma
    for precision in (192, 512, 2048):
        if (G := kalman_gain(A_d, C_d, precision)) is None:
            continue
        if discrete:
            yield precision, G @ scale * radius
        elif (loop := Matrix.eye(p) - C @ G * Fraction(1, 2)).determinant():
            yield precision, shifted @ G @ loop.inverse() @ scale * Fraction(1, 2)


def _log10(x: Fraction) -> float:
    return log10(abs(x.numerator)) - log10(x.denominator)


def rounded(G: Matrix, digits: int) -> Matrix:
    """To significant digits; an entry that is negligible beside the rest of its column is zero."""

    def column(entries: list[Fraction]) -> list[Fraction]:
        negligible = max(map(abs, entries)) / 10 ** (2 * digits + 1)
        return [
            round(x, digits - 1 - floor(_log10(x))) if abs(x) > negligible else Fraction(0)
            for x in entries
        ]

    return Matrix.of([column(entries) for entries in G.T.fractions()], G.nrows).T
