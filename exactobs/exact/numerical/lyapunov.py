"""Quadratic forms that decide stability: suggested in floating point, and then tested exactly.

The decrease of x'P x along the solutions is the form Q = P - K'P K, or -(K'P + P K) in continuous
time. Solving for Q = I leaves room to round P, since Q need only be diagonally dominant.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from math import log2
from operator import mul
from typing import Any

import numpy as np
from scipy import linalg

from ..deadline import check_time
from ..matrix import Matrix, vstack
from ..numbers import rational
from .floating import Estimate, exact_column, integers
from .refinement import precise_factor, precise_mode

_BITS = (14, 22, 29, 37, 45, 56)
"""To which a matrix is rounded. Shorter numbers make a smaller certificate and a quicker check."""

_PRECISIONS = (192, 512)


@dataclass(frozen=True)
class Decreasing:
    """P = S'S shows that K is stable, and so is K + E for every E of norm below `radius`."""

    S: Matrix
    weights: Matrix | None
    radius: Fraction


@dataclass(frozen=True)
class Negative:
    """Q + `shift` P is positive definite, but P is negative at `vector`. So K is unstable."""

    P: Matrix
    shift: Fraction
    vector: Matrix
    weights: Matrix | None


def decide_by_forms(K: Matrix, estimate: Estimate) -> Decreasing | Negative | None:
    """None where the modes are too near the boundary, or too sensitive, for this method."""
    worst, noise = estimate.beyond().max(), estimate.noise
    with _attempt():
        if worst < -noise and (stable := in_doubles(K, estimate)):
            return stable
    with _attempt():
        if worst > noise and (unstable := _by_shifting(K, estimate)):
            return unstable
    with _attempt():
        if found := _with_one_slow_mode(K, estimate):
            return found
    for precision in _PRECISIONS if abs(worst) > 1000 * noise else ():
        check_time()
        if (S := precise_factor(K, estimate.discrete, precision)) is None:
            break
        if stable := _if_decreasing(K, estimate.discrete, S, None):
            return stable
    return None


def in_doubles(K: Matrix, estimate: Estimate) -> Decreasing | None:
    """Stability by the quickest method. The plain coordinates come first, for the best margin."""
    for array, scales in _coordinates(estimate):
        with _attempt():
            factor = linalg.cholesky(_solved(array, estimate.discrete, 0))
            for S in _roundings(factor):
                if _seems_dominant(array, estimate.discrete, S.T @ S, 0):
                    exact = integers(S * (scales.max() / scales))
                    if found := _if_decreasing(K, estimate.discrete, exact, _weights(scales)):
                        return found
    return None


def _by_shifting(K: Matrix, estimate: Estimate) -> Negative | None:
    """Move the boundary out to where no mode, and no mirror image of one, is near another."""
    discrete, modes = estimate.discrete, estimate.modes
    worst = estimate.beyond().max()
    widest = (1 + worst) ** 2 - 1 if discrete else 2 * worst
    pairs = np.outer(modes, modes.conj()) - 1 if discrete else np.add.outer(modes, modes.conj())
    candidates = [Fraction(f"{widest * k / 10:.2g}") for k in (9, 7, 5, 3)]
    shift = max(candidates, key=lambda shift: abs(pairs - float(shift)).min())
    for array, scales in _coordinates(estimate):
        with _attempt():
            form = _solved(array, discrete, float(shift))
            lowest = np.linalg.eigh(form)[1][:, :1]
            vector = integers(np.rint(lowest * 2.0**40) * (scales / scales.min())[:, None])
            stretch = scales.max() / scales
            for P in _roundings(form):
                if _seems_dominant(array, discrete, P, float(shift)):
                    exact = integers(P * np.outer(stretch, stretch))
                    found = Negative(exact, shift, vector, _weights(scales))
                    if _is_negative(K, discrete, found):
                        return found
    return None


def _with_one_slow_mode(K: Matrix, estimate: Estimate) -> Decreasing | Negative | None:
    """For one real mode within rounding of the boundary, such as a zero mode lost in doubles.

    With the boundary moved out a little, doubles give a P whose Q is near I - c w w', for the
    mode's left eigenvector w. A multiple of w w', in higher precision, restores the I. Its
    coefficient is huge, and has the sign of the verdict.
    """
    discrete, beyond = estimate.discrete, estimate.beyond()
    second, first = np.argsort(beyond)[-2:] if len(beyond) > 1 else (0, 0)
    gap, size = -beyond[second], max(abs(beyond[first]), estimate.noise)
    if gap < 1e6 * size:
        return None
    mode, w, v = precise_mode(K, estimate.K, estimate.modes[first].real)
    rate = 1 - mode * mode if discrete else -2 * mode
    if not rate:
        return None
    form = _solved(estimate.K, discrete, (gap * size) ** 0.5)
    coefficient = float(v @ v) / float(rate)
    one = 2 ** (30 + max(0, round(log2(abs(coefficient) * (1 + np.linalg.norm(estimate.K))))) // 2)
    steep = w.T * (Fraction(abs(coefficient) ** 0.5) * one)
    row = Matrix.of([[round(x) for x in steep.fractions()[0]]])
    if coefficient > 0:
        S = vstack([integers(linalg.cholesky(form) * float(one)), row])
        return _if_decreasing(K, discrete, S, None)
    P = integers(form * float(one) ** 2) - row.T @ row
    found = Negative(P, Fraction(0), exact_column(np.rint(v / abs(v).max() * 2.0**20)), None)
    return found if _is_negative(K, discrete, found) else None


@contextmanager
def _attempt() -> Iterator[None]:
    """Floating point may fail in any way: the next method is then tried."""
    check_time()
    with (
        suppress(ArithmeticError, ValueError),
        np.errstate(all="ignore"),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        yield


def _coordinates(estimate: Estimate) -> Iterator[tuple[Any, Any]]:
    yield estimate.K, np.ones(len(estimate.K))
    if estimate.scales.min() < estimate.scales.max():
        yield estimate.balanced, estimate.scales


def _weights(scales: Any) -> Matrix | None:
    return exact_column(scales / scales.min()) if scales.min() < scales.max() else None


def _solved(K: Any, discrete: bool, shift: float) -> Any:
    """The symmetric P with Q + shift P = I."""
    identity = np.eye(len(K))
    if discrete:
        P = linalg.solve_discrete_lyapunov(K.T / (1 + shift) ** 0.5, identity / (1 + shift))
    else:
        P = linalg.solve_continuous_lyapunov(K.T - identity * shift / 2, -identity)
    return (P + P.T) / 2


def _roundings(M: Any) -> Iterator[Any]:
    """Multiples of M rounded to integers, with ever more bits."""
    return (np.rint(M * (2.0**bits / abs(M).max())) for bits in _BITS)


def _decrease(K: Any, discrete: bool, P: Any) -> Any:
    """For doubles and for exact matrices."""
    moved = P @ K
    return P - K.T @ moved if discrete else -(moved + moved.T)


def _seems_dominant(K: Any, discrete: bool, P: Any, shift: float) -> bool:
    """With half of the diagonal to spare, which keeps half of the margin."""
    Q = _decrease(K, discrete, P) + shift * P
    return bool((abs(Q).sum(axis=1) < 1.5 * Q.diagonal()).all())


def _least_eigenvalue(Q: Matrix, weights: Matrix | None) -> Fraction:
    """Gershgorin's lower bound, where it is positive."""
    n, (top, bottom) = Q.nrows, Q.raw.numer_denom()
    w = [1] * n if weights is None else [int(x) for (x,) in weights.fractions()]
    sizes = list(map(abs, map(int, top.entries())))
    sums = (sum(map(mul, sizes[i * n : (i + 1) * n], w)) for i in range(n))
    least = min(Fraction(2 * int(top[i, i]) * w[i] - total, w[i]) for i, total in enumerate(sums))
    return least / int(bottom)


def _if_decreasing(
    K: Matrix, discrete: bool, S: Matrix, weights: Matrix | None
) -> Decreasing | None:
    P = S.T @ S
    least = _least_eigenvalue(_decrease(K, discrete, P), weights)
    return Decreasing(S, weights, least / (2 * P.norm())) if least > 0 else None


def _is_negative(K: Matrix, discrete: bool, found: Negative) -> bool:
    P, x = found.P, found.vector
    Q = _decrease(K, discrete, P) + P * found.shift
    return rational((x.T @ P @ x).trace()) < 0 < _least_eigenvalue(Q, found.weights)
