"""exp(M T) in closed form, where the eigenvalues are roots of linear and quadratic factors.

The space is split by the projectors on the eigenvalues, which are polynomials in M. So no pivot is
chosen, and nothing is divided by but the differences of eigenvalues. Call it outside any case.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .jordan import square_root
from .matrix import Matrix
from .polynomials import Factors, Poly
from .symbols.constants import cos, exp, pi, sin
from .symbols.formula import Formula, Number
from .symbols.printing import text_of


@dataclass(frozen=True)
class Mode:
    """Z = P + i Q has Z (M T - s)^length = 0, for s = decay + i (angle + twelfths pi/12).

    The P of all modes add up to I. The angle is written as cos and sin have it in a formula.
    """

    decay: Number
    angle: Number
    twelfths: int
    length: int
    P: Matrix
    Q: Matrix


@dataclass(frozen=True)
class _Pair:
    """The matrix X + r Y, where r^2 = d."""

    X: Matrix
    Y: Matrix
    d: Number

    def __matmul__(self, other: _Pair) -> _Pair:
        X, Y = self.X @ other.X + self.Y @ other.Y * self.d, self.X @ other.Y + self.Y @ other.X
        return _Pair(X, Y, self.d)

    def __pow__(self, exponent: int) -> _Pair:
        return self if exponent == 1 else self @ self ** (exponent - 1)

    def complement(self) -> _Pair:
        return _Pair(Matrix.eye(self.X.nrows) - self.X, -self.Y, self.d)


def modes_of(
    M: Matrix, factors: Factors, T: Number, is_positive: Callable[[Number], bool]
) -> list[Mode]:
    """`factors` are those of det(s I - M). `is_positive` tells real roots from complex ones."""
    modes, zero = [], Matrix.zeros(*M.shape)
    for f, count in factors:
        others = Poly.product((g, k) for g, k in factors if g != f)
        if f.degree == 1:
            root = -f.numbers()[1]
            scale = Fraction(1) / others.at(Matrix.of([[root]])).trace()
            E = _projector(_Pair(others.at(M) * scale, zero, 0), count)
            modes.append(Mode(root * T, 0, 0, count, E.X, zero))
            continue
        _, b, c = f.numbers()
        a = b * Fraction(-1, 2)
        d = a * a - c
        is_real = is_positive(d)
        r, E = square_root(d if is_real else -d), _on_one_root(M, others, a, d, count)
        if is_real:
            modes += [Mode((a + x) * T, 0, 0, count, E.X + E.Y * x, zero) for x in (-r, r)]
        else:  # the conjugate adds the same real part
            sign, angle, twelfths = _reduced(r * T)
            modes.append(Mode(a * T, angle, twelfths, count, E.X * 2, E.Y * (2 * sign * r)))
    return modes


def _projector(near: _Pair, count: int) -> _Pair:
    """From a polynomial in M that is 1 at the eigenvalue, and zero on the other eigenspaces."""
    return (near.complement() ** count).complement()


def _on_one_root(M: Matrix, others: Poly, a: Number, d: Number, count: int) -> _Pair:
    """The projector for the eigenvalue a + r, where r^2 = d."""
    identity, half = Matrix.eye(M.nrows), Fraction(1, 2)
    (x, _), (y, _) = others.at(Matrix.of([[a, d], [1, a]])).entries()  # it is x + r y there
    rest = others.at(M) * (Fraction(1) / (x * x - d * y * y))
    not_conjugate = _Pair(identity * half, (M - identity * a) * (half / d), d)
    return _projector(_Pair(rest * x, rest * -y, d) @ not_conjugate**count, count)


def _reduced(w: Number) -> tuple[int, Number, int]:
    """A sign, and that sign times w as an angle plus twelfths of pi."""
    turns = w / pi
    if isinstance(turns, Formula):
        sign = -1 if text_of(w).startswith("-") and not text_of(-w).startswith("-") else 1
        return sign, w * sign, 0
    if (turns * 12).denominator == 1:
        return 1, 0, int(turns * 12)
    quarters = round(2 * turns)
    left = turns - Fraction(quarters, 2)
    sign = 1 if left > 0 else -1
    return sign, pi * abs(left), 6 * sign * quarters


def exponential(N: Matrix, modes: list[Mode]) -> Matrix:
    """exp N, from the modes of N = M T."""
    total = Matrix.zeros(*N.shape)
    for mode in modes:
        P, Q, a = mode.P, mode.Q, mode.decay
        w = mode.angle + pi * Fraction(mode.twelfths, 12)
        for k in range(1, mode.length + 1):
            total = total + (P * cos(w) - Q * sin(w)) * exp(a)
            P, Q = (
                (P @ N - P * a + Q * w) * Fraction(1, k),
                (Q @ N - Q * a - P * w) * Fraction(1, k),
            )
    return total
