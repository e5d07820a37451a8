"""Suggestions for Lyapunov's equation where doubles are too short."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt
from operator import mul
from typing import Any

import numpy as np
from flint import arb_mat, ctx
from scipy import linalg

from ..deadline import check_time
from ..matrix import Matrix
from ..roots import exact_value
from .floating import doubles, exact_column

_NEWTON_STEPS = 6
_MOST_DOUBLINGS = 48


def precise_mode(K: Matrix, array: Any, near: float) -> tuple[Fraction, Matrix, Any]:
    """A simple real eigenvalue and its left eigenvector w, to several times a double's precision;
    and in doubles the right eigenvector v with w'v = 1. `array` is K in doubles."""
    shifted = array - near * np.eye(len(array))
    left, _, right = np.linalg.svd(shifted)
    w, v = left[:, -1], right[-1] / (left[:, -1] @ right[-1])
    jacobian = linalg.lu_factor(np.block([[shifted.T, -w[:, None]], [v, 0]]))
    mode, vector, transposed = Fraction(near), exact_column(w), K.T
    for _ in range(_NEWTON_STEPS):  # the residual is exact, so each step adds some ten digits
        residual = doubles(transposed @ vector - vector * mode)
        step = linalg.lu_solve(jacobian, np.append(residual, 0))
        mode, vector = mode - Fraction(step[-1]), vector - exact_column(step[:-1])
    return mode, vector, v


def seems_stable(K: Matrix, discrete: bool, precision: int) -> bool:
    """Whether the powers fade. This costs far less than the evidence for it."""
    with ctx.workprec(precision):
        start = _discrete_form(K, discrete)
        return start is not None and _squares_until_small(start[0]) is not None


def precise_factor(K: Matrix, discrete: bool, precision: int) -> Matrix | None:
    """S for which the decrease of |S x|^2 is near a multiple of |x|^2; None if K seems unstable.

    P is the sum of M'^k Q M^k, and each step doubles the number of terms.
    """
    with ctx.workprec(precision):
        if (start := _discrete_form(K, discrete)) is None:
            return None
        M, P = start
        least = exact_value(min(P[i, i] for i in range(K.nrows))) / (1 + K.norm()) ** 2
        if (squares := _squares_until_small(M)) is None:
            return None
        for M in squares:
            check_time()
            P = (P + M.transpose() * (P * M).mid()).mid()
        return _cholesky([[exact_value(x) for x in row] for row in P.tolist()], least)


def _discrete_form(K: Matrix, discrete: bool) -> tuple[Any, Any] | None:
    """M and Q, in the working precision. In continuous time M is the Cayley transform of K."""
    M, identity = arb_mat(K.raw).mid(), arb_mat(Matrix.eye(K.nrows).raw)
    if discrete:
        return M, identity
    if K.trace() >= 0:
        return None
    step = -K.nrows / arb_mat(K.raw).trace()
    try:
        X = (identity - M * step).mid().solve(identity, algorithm="approx").mid()
    except ZeroDivisionError:
        return None
    return (X * 2 - identity).mid(), (X.transpose() * X).mid()


def _squares_until_small(M: Any) -> list[Any] | None:
    """M, M^2, M^4, ..., before the first square that is negligible; None if none turns up."""
    n, squares = M.nrows(), []
    for _ in range(_MOST_DOUBLINGS):
        check_time()
        squares.append(M)
        M = (M * M).mid()
        if not abs(M.trace()) < n:
            return None
        if max(abs(x) for x in M.entries()) * n * 16 < 1:
            return squares
    return None


def _cholesky(P: list[list[Fraction]], least: Fraction) -> Matrix:
    """An integer S for which S'S is a multiple of P + E, with E far smaller than `least`."""
    n = len(P)
    largest = max(P[i][i] for i in range(n))
    scale = int(2**20 * n**4 * largest / least**2) + 1
    columns: list[list[int]] = []
    for j in range(n):
        column: list[int] = []
        for i, earlier in enumerate(columns):
            column.append((int(P[i][j] * scale) - sum(map(mul, earlier, column))) // earlier[i])
        square = int(P[j][j] * scale) - sum(map(mul, column, column))
        columns.append([*column, isqrt(max(square, 1))])
    return Matrix.of([column + [0] * (n - len(column)) for column in columns]).T
