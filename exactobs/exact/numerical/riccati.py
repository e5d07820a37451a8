"""The steady Kalman gain in floating point of any precision: a suggestion, never a verdict."""

from __future__ import annotations

from typing import Any

from flint import arb_mat, ctx

from ..matrix import Matrix
from ..roots import exact_value


def kalman_gain(A: Matrix, C: Matrix, precision: int) -> Matrix | None:
    """G with A - G C inside the unit circle, by doubling; None if the precision is too low."""

    def solve(M: Any, right: Any) -> Any:
        return M.mid().solve(right.mid(), algorithm="approx").mid()

    with ctx.workprec(precision):
        a, c, one = (arb_mat(M.raw).mid() for M in (A, C, Matrix.eye(A.nrows)))
        power, gram, P = a.transpose(), (c.transpose() * c).mid(), one
        try:
            for _ in range(64):
                W = solve(one + gram * P, one)
                step = (W * power).mid()
                P = (P + power.transpose() * (P * step).mid()).mid()
                gram = (gram + (power * (W * gram).mid()).mid() * power.transpose()).mid()
                power = (power * step).mid()
                size = max(abs(x) for x in power.entries())
                if not size < 2**precision:
                    return None
                if size * 2**40 < 1:
                    S = arb_mat(Matrix.eye(C.nrows).raw) + c * P * c.transpose()
                    gain = solve(S, c * P * a.transpose()).transpose()
                    return Matrix.of([[exact_value(x) for x in row] for row in gain.tolist()])
        except ZeroDivisionError:
            return None
    return None
