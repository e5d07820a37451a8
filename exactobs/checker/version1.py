"""What a certificate of version 1 may state, and the evidence that later ones no longer use."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import brief, fields, integer, need, table
from .matrix import Mat, eye, rational, read

PROBLEM_KEYS = "A time B L C nodes sensors edges wants observer name source notation"
KINDS = """stable observable detectable modes observable-decomposition controllable stabilizable
kalman-decomposition functionally-observable functionally-detectable darouach-rank
darouach-detectability feasible-leader-set minimal-leader-sets functional-leader-set lowest-order
leader-set row-set reduction multi-sensor-decomposition solvable observer error-dynamics
consensus-observer decoupled-consensus-observer"""


def check_vocabulary(problem: Any, claims: list[Any]) -> None:
    """So that a program that knows only version 1 overlooks nothing that the verdicts rest on."""
    nodes = table(table(problem).get("observer") or {}).values()
    for given, known in (
        (problem, PROBLEM_KEYS),
        ([block for node in nodes for block in table(node)], "F G H J Z"),
        ([table(claim)["kind"] for claim in claims], KINDS),
    ):
        later = sorted(set(given) - set(known.split()))
        need(not later, f"version 1 has no {brief(later)}")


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
