"""A polynomial matrix with stable roots, sought in floating point: a suggestion, never a verdict.

Each row of the matrix is free within a linear space. The search is local, from seeded starts, so
finding nothing shows nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from ..deadline import check_time
from ..matrix import Matrix
from .floating import doubles

_STARTS, _STEPS = 24, 60
_SHARPNESS = 30
"""The cost is this norm of the roots' moduli, which stands in for their maximum."""


def stabilising_rows(bases: list[Matrix], A: Matrix, discrete: bool) -> Iterator[list[Matrix]]:
    """A row from the span of each basis, with few digits first. A basis is in echelon form, and
    its rows list the coefficients of a row of polynomials, from the highest power down."""
    random = np.random.default_rng(0)
    try:
        floats = [doubles(basis) for basis in bases]
        speed = abs(np.linalg.eigvals(doubles(A))).mean() or 1.0
    except (OverflowError, ValueError):
        return
    for start in range(_STARTS):
        check_time()
        unit = 1.0 if discrete else speed * 2 ** random.normal(0, 2 * start / _STARTS)
        try:
            with np.errstate(all="ignore"):
                found = list(_Family(floats, unit, discrete).descend(random))
        except (ArithmeticError, ValueError):  # a singular matrix, or numbers past doubles
            continue
        for weights in found:
            yield [Matrix.of([row]) @ basis for row, basis in zip(weights, bases)]


class _Family:
    """In continuous time s is measured in `unit`s, and (1 + s) / (1 - s) maps it to the disc."""

    def __init__(self, bases: list[Any], unit: float, discrete: bool) -> None:
        from scipy.linalg import block_diag

        self.r, self.discrete = len(bases), discrete
        degrees = [basis.shape[1] // self.r - 1 for basis in bases]
        scaled = [
            basis * np.repeat(unit ** np.arange(degree, -1.0, -1), self.r)
            for basis, degree in zip(bases, degrees)
        ]
        self.basis = block_diag(*scaled)
        self.orthonormal = block_diag(*(np.linalg.qr(basis.T)[0].T for basis in scaled))
        self.pivots = [np.flatnonzero(row)[0] for row in self.basis]
        self.cuts = list(accumulate(map(len, bases[:-1])))
        self.leading = np.array([0, *accumulate(degree + 1 for degree in degrees[:-1])])
        self.lower = np.setdiff1d(np.arange(sum(degrees) + self.r), self.leading)
        self.tops = self.leading - np.arange(self.r)

    def _moduli(self, coefficients: Any) -> tuple[Any, Any, Any, Any, Any]:
        """Of the roots; then the roots, eigenvectors and free rows of a block companion matrix."""
        rows = coefficients.reshape(-1, self.r)
        inverse = np.linalg.inv(rows[self.leading].T)
        F = np.eye(len(self.lower), k=-1)
        F[self.tops] = -inverse @ rows[self.lower].T
        roots, vectors = np.linalg.eig(F)
        moduli = abs(roots if self.discrete else (1 + roots) / (1 - roots))
        return moduli, roots, vectors, F[self.tops], inverse

    def _cost(self, x: Any) -> tuple[float, Any]:
        moduli, roots, vectors, free, inverse = self._moduli(x @ self.orthonormal)
        weights = (moduli / moduli.max()) ** _SHARPNESS
        slopes = np.nan_to_num(1 / roots if self.discrete else 2 / (1 - roots**2))
        by_F = ((vectors * (slopes * weights / weights.sum())) @ np.linalg.inv(vectors)).real.T
        by_lower = -inverse.T @ by_F[self.tops]
        gradient = np.zeros((len(self.lower) + self.r, self.r))
        gradient[self.lower], gradient[self.leading] = by_lower.T, free @ by_lower.T
        cost = np.log(moduli.max()) + np.log(weights.sum()) / _SHARPNESS
        return cost, self.orthonormal @ gradient.ravel()

    def descend(self, random: Any) -> Iterator[list[list[Fraction]]]:
        """The weights of the bases, rounded as far as keeps half of the margin that was found."""
        from scipy.optimize import minimize

        start = random.standard_normal(len(self.basis))
        x = minimize(self._cost, start, jac=True, method="BFGS", options={"maxiter": _STEPS}).x
        coefficients = x @ self.orthonormal
        if not (radius := self._moduli(coefficients)[0].max()) < 1 - 1e-9:
            return
        weights = coefficients[self.pivots] / self.basis[range(len(x)), self.pivots]
        parts = [part / part[0] for part in np.split(weights, self.cuts)]
        for digits in range(15):
            short = [[Fraction(f"{w:.{digits}e}") for w in part] for part in parts]
            flat = np.array([w for part in short for w in part], dtype=float)
            if 2 * self._moduli(flat @ self.basis)[0].max() <= 1 + radius:
                yield short
                return
