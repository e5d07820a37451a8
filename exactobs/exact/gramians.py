"""Lyapunov's equation, by the theorem of Cayley and Hamilton: products, then one n x n system."""

from __future__ import annotations

from .deadline import check_time
from .matrix import Matrix
from .polynomials import characteristic


def lyapunov(A: Matrix, Q: Matrix, discrete: bool) -> Matrix:
    """X with A^T X + X A + Q = 0, or with A^T X A - X + Q = 0 in discrete time. A is stable.

    The equation moves a factor A^T from the left of X to its right. Doing so throughout
    p(A^T) X = 0, for the characteristic polynomial p, leaves X M = R.
    """
    p, n = characteristic(A).numbers(), A.nrows
    M, R, term = Matrix.eye(n), Matrix.zeros(n, n), Q
    if discrete:  # (A^T)^k X A^k = X - S, where S is the sum of the first k terms of the series
        M, S = M * p[-1], R
        for c in p[-2::-1]:
            check_time()
            S, term = S + term, A.T @ term @ A
            M, R = M @ A + Matrix.eye(n) * c, R @ A + S * c
    else:  # by Horner's rule; what has been summed so far is X M - R
        for c in p[1:]:
            check_time()
            M, R = Matrix.eye(n) * c - A @ M, A.T @ R + Q @ M
    return R.over(M)
