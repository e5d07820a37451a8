"""Lyapunov's theorem for both verdicts. It takes exact products, and no inverse or root."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import fields, need
from .matrix import Mat, column, rational, read
from .small import dot


def shows_stable(K: Mat, evidence: Any, discrete: bool) -> None:
    """x' P x = |S x|^2 is never negative and strictly decreases, which a singular S cannot do."""
    factor, weights, margin = fields(evidence, "lyapunov weights? margin?")
    S = rational(read(factor, None, K.n))
    P = S.T @ S
    least = least_eigenvalue(decrease(K, P, discrete), weights)
    if margin is not None:
        radius = number(margin)
        need(0 < 2 * radius * P.norm() < least * P.den, "the margin is not one that is shown")


def shows_unstable(K: Mat, evidence: Any, discrete: bool) -> None:
    """If K were stable, then P would be positive definite."""
    form, shift, vector, weights = fields(evidence, "form shift vector weights?")
    P, x = rational(read(form, K.n, K.n)), rational(column(vector, K.n))
    need(P == P.T, "the form is not symmetric")
    need(number(shift) >= 0, "the shift is negative")
    least_eigenvalue(decrease(K, P, discrete) + P.times(number(shift)), weights)
    need((x.T @ P @ x).rows[0][0] < 0, "the form is not negative at the vector")


def number(text: Any) -> Fraction:
    return Fraction(rational(read([[text]])).numbers()[0][0])


def decrease(K: Mat, P: Mat, discrete: bool) -> Mat:
    """The form by which x' P x falls. K stands on the left of each product: it may be sparse."""
    moved = K.T @ P
    return P - K.T @ moved.T if discrete else (moved + moved.T).times(-1)


def least_eigenvalue(Q: Mat, weights: Any) -> Fraction:
    """A positive lower bound for a symmetric Q, from Gershgorin's discs of W^-1 Q W."""
    w = [1] * Q.n if weights is None else rational(read([weights], 1, Q.n)).rows[0]
    need(min(w, default=1) > 0, "a weight is not positive")
    lowest_points = (
        Fraction(2 * row[i] * w[i] - dot([*map(abs, row)], w), w[i]) for i, row in enumerate(Q.rows)
    )
    least = min(lowest_points, default=Fraction(1)) / Q.den
    need(least > 0, "the decrease is not diagonally dominant")
    return least
