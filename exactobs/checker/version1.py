"""Evidence that only certificates of version 1 hold. Later ones have Lyapunov's in its place."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import fields, integer, need
from .matrix import Mat, eye, rational, read


def stable_by_powers(K: Mat, evidence: Any, discrete: bool) -> bool:
    """Square in fixed point, with a bound on the error, until the norm or the trace decides."""
    bits, squarings, cayley = fields(evidence, "bits squarings cayley?")
    n, one = K.n, 1 << integer(bits, 1, 4096)
    need((cayley is None) == discrete, "continuous time, and it alone, takes a Cayley transform")
    error = 0  # like M, in units of 1 / one
    if cayley is not None:  # K becomes 2 (I - h K)^-1 - I, which maps Re s < 0 onto |s| < 1
        step, inverse = fields(cayley, "step inverse")
        h, X = rational(read([[step]])), rational(read(inverse, n, n))
        need(h.positive(), "the step must be positive")
        R = eye(n) - X @ (eye(n) - K.times(h.numbers()[0][0]))
        need(2 * R.norm() <= R.den, "the inverse is too rough")
        error = 4 * R.norm() * X.norm() * one // (R.den * X.den) + 1
        K = X.times(2) - eye(n)
    M, error = floor(K.times(one)), error + n
    for _ in range(integer(squarings, 0, 64)):
        need((M.norm() + error).bit_length() <= 8192, "the powers grow too large")
        error = (2 * M.norm() + error) * error // one + 1 + n
        M = floor((M @ M).times(Fraction(1, one)))
    if M.norm() + error < one:
        return True
    need(abs(M.trace().rows[0][0]) >= n * (one + error), "the power decides nothing")
    return False


def floor(M: Mat) -> Mat:
    return Mat([[x // M.den for x in row] for row in M.rows], M.n)
