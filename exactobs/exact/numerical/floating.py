"""A matrix and its eigenvalues in doubles. They suggest evidence, and decide nothing."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpz_mat

from ..matrix import Matrix

EPSILON = 2.0**-52


def doubles(M: Matrix) -> Any:
    """Raises OverflowError for an entry past their range."""
    top, bottom = M.raw.numer_denom()
    denominator = int(bottom)
    return np.array([int(x) / denominator for x in top.entries()]).reshape(M.shape)


def integers(array: Any) -> Matrix:
    """The nearest integers to a matrix of doubles."""
    entries = list(map(int, np.rint(array).ravel().tolist()))
    return Matrix(fmpq_mat(fmpz_mat(len(array), array.shape[1], entries)))


def exact_column(vector: Any) -> Matrix:
    return Matrix.of([[Fraction(x)] for x in vector.tolist()], 1)


@dataclass(frozen=True)
class Estimate:
    """`balanced` is D^-1 K D for D = diag(`scales`), which are powers of 2."""

    K: Any
    balanced: Any
    scales: Any
    modes: Any
    discrete: bool

    @staticmethod
    def of(K: Matrix, discrete: bool) -> Estimate | None:
        """None where the numbers do not fit in doubles."""
        from scipy.linalg.lapack import dgebal

        try:
            array = doubles(K)
            balanced, _, _, scales, _ = dgebal(array, scale=1, permute=0)
            modes = np.linalg.eigvals(balanced)
        except (OverflowError, ValueError):
            return None
        fits = np.isfinite(modes).all() and abs(array).max() < 1e100
        return Estimate(array, balanced, scales, modes, discrete) if fits else None

    def beyond(self, modes: Any = None) -> Any:
        """How far each mode is past the boundary of stability; negative if it is stable."""
        modes = self.modes if modes is None else modes
        return abs(modes) - 1 if self.discrete else modes.real

    @property
    def noise(self) -> float:
        """About how far the rounding of the entries moves a mode that is well conditioned."""
        return 8 * EPSILON * float(np.linalg.norm(self.balanced))
