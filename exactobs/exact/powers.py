"""Stability of a large matrix from its powers, squared in fixed point with a bound on the error."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import log2
from typing import Any

from flint import fmpz_mat

from .matrix import Matrix
from .numbers import rational

_PRECISIONS = (24, 64, 160)


@dataclass(frozen=True)
class Powers:
    """After `squarings`, the norm is below 1 (stable) or the trace at least the size (unstable).

    In continuous time the matrix squared is 2 `inverse` - I, with `inverse` near (I - `step` K)^-1.
    """

    stable: bool
    bits: int
    squarings: int
    step: Fraction | None = None
    inverse: Matrix | None = None


def large_trace(K: Matrix) -> int | None:
    """A small m with |trace K^(2m)| >= n, which puts an eigenvalue on or outside the circle."""
    power = K
    for m in (1, 2, 4)[: K.nrows.bit_length()]:
        power = power @ power
        if abs(rational(power.trace())) >= K.nrows:
            return m
    return None


def decide_by_powers(K: Matrix, discrete: bool) -> Powers | None:
    """None where an eigenvalue is too near the boundary, or the powers lose too many bits."""
    n, step, inverse, error = K.nrows, None, None, Fraction(0)
    if (approximation := _approximated(K)) is None:
        return None
    floats, modes = approximation
    margin = abs(modes).max() - 1 if discrete else modes.real.max() / (abs(modes).max() or 1)
    if abs(margin) < 1e-9:
        return None
    for bits in _PRECISIONS if discrete else _PRECISIONS[:2]:
        M = K
        if not discrete:
            if (guess := _resolvent(floats, modes, bits + 8)) is None:
                return None
            step, inverse = guess
            defect = (Matrix.eye(n) - inverse @ (Matrix.eye(n) - K * step)).norm()
            if defect > Fraction(1, 2):
                continue
            M, error = inverse * 2 - Matrix.eye(n), 4 * defect * inverse.norm()
        if found := _square(M, bits, int(error * 2**bits) + (not discrete)):
            return Powers(found[0], bits, found[1], step, inverse)
    return None


def _square(K: Matrix, bits: int, error: int) -> tuple[bool, int] | None:
    n, one = K.nrows, 1 << bits
    top, bottom = K.raw.numer_denom()
    flat, error = [x // bottom for x in (top * one).entries()], error + n
    for squarings in range(25):
        norm = max(int(sum(map(abs, flat[i * n : (i + 1) * n]))) for i in range(n))
        if norm + error < one:
            return True, squarings
        if abs(sum(flat[:: n + 1])) >= n * (one + error):
            return False, squarings
        if error > norm or norm.bit_length() > 4 * bits + 64:
            break
        M: Any = fmpz_mat(n, n, flat)
        flat = [x >> bits for x in (M * M).entries()]
        error = (2 * norm + error) * error // one + 1 + n
    return None


def _approximated(K: Matrix) -> tuple[Any, Any] | None:
    """K and its eigenvalues in floats, unless they do not fit."""
    import numpy as np

    try:
        floats = np.array([[int(x.p) / int(x.q) for x in row] for row in K.table])
        modes = np.linalg.eigvals(floats)
    except (OverflowError, ValueError):
        return None
    return (floats, modes) if np.isfinite(modes).all() else None


def _resolvent(floats: Any, modes: Any, bits: int) -> tuple[Fraction, Matrix] | None:
    """A step h that suits the eigenvalues, and (I - h K)^-1 to some bits, guessed in floats."""
    import numpy as np

    try:
        with np.errstate(all="raise", under="ignore"):
            middle = (log2(abs(modes).min()) + log2(abs(modes).max())) / 2
            step = Fraction(2) ** -round(middle) * 61 / 64
            inverse = np.linalg.inv(np.eye(len(floats)) - float(step) * floats)
            scaled = [[round(x) for x in row] for row in (inverse * 2.0**bits).tolist()]
    except (ArithmeticError, ValueError):
        return None
    return step, Matrix.from_table(scaled, len(floats)) * Fraction(1, 2**bits)
