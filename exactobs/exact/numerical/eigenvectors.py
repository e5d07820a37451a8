"""Eigenvectors that give a small gain, found in floating point: a suggestion, never a verdict.

The free parameter is H in T A - F T = H C, as in Bhattacharyya and de Souza's method. Quasi-Newton
steps lower the norm of the gain T^-1 H, and with less weight the condition number of T.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..matrix import Matrix
from .floating import doubles

_CONDITION_WEIGHT = 0.25
_STARTS, _STEPS = 3, 150


@dataclass(frozen=True)
class Suggestion:
    """The rows of H for each diagonal block of F, and the size of the gain that they give."""

    blocks: list[Any]
    squared_norm: Fraction

    def rounded(self, grid: int) -> list[Matrix]:
        """As integers up to `grid`. Scaling the rows of a block leaves the gain as it is."""
        scaled = (np.rint(H / abs(H).max() * grid) for H in self.blocks)
        return [Matrix.of([[int(x) for x in row] for row in H]) for H in scaled]


def suggest(A: Matrix, C: Matrix, forms: list[Matrix], offset: Matrix) -> Suggestion | None:
    """For a small `offset` + T^-1 H. None where doubles cannot hold the problem."""
    from scipy.optimize import minimize

    random = np.random.default_rng(0)
    try:
        with np.errstate(all="ignore"):
            family = _Family(doubles(A), doubles(C), list(map(doubles, forms)), doubles(offset))
            starts = random.standard_normal((_STARTS, A.nrows * C.nrows))
            options = {"maxiter": _STEPS, "ftol": 1e-6}
            runs = [
                minimize(family.cost, x, jac=True, method="L-BFGS-B", options=options)
                for x in starts
            ]
            best = min(runs, key=lambda run: run.fun).x
            T, H = family.matrices(best)
            size = Fraction(float(np.sum((family.offset + np.linalg.solve(T, H)) ** 2)))
    except (OverflowError, ValueError):
        return None
    blocks = [H[rows] for rows, _, _ in family.parts]
    return Suggestion(blocks, size) if all(block.any() for block in blocks) else None


class _Family:
    """Every (T, H), from one row of parameters for each row of T."""

    def __init__(self, A: Any, C: Any, forms: list[Any], offset: Any) -> None:
        self.offset, self.parts, start = offset, [], 0
        for F in forms:
            one = np.eye(len(F))
            sylvester = np.kron(one, A.T) - np.kron(F, np.eye(len(A)))
            to_T = np.linalg.solve(sylvester, np.kron(one, C.T))
            # Parameters that are orthonormal in T make the descent far quicker.
            _, sizes, axes = np.linalg.svd(np.pad(to_T, ((0, to_T.shape[1]), (0, 0))), False)
            to_H = axes.T * np.where(sizes > 1e-14 * sizes[0], 1 / sizes, 0)
            self.parts.append((slice(start, start + len(F)), to_T @ to_H, to_H))
            start += len(F)

    def matrices(self, x: Any) -> tuple[Any, Any]:
        n = len(self.offset)
        X = x.reshape(n, -1)
        T = np.concatenate([to_T @ X[rows].ravel() for rows, to_T, _ in self.parts])
        H = np.concatenate([to_H @ X[rows].ravel() for rows, _, to_H in self.parts])
        return T.reshape(n, n), H.reshape(n, -1)

    def cost(self, x: Any) -> tuple[float, Any]:
        """log |G|^2 + weight log (|T|^2 |T^-1|^2) in Frobenius norms, and its gradient."""
        T, H = self.matrices(x)
        inverse = np.linalg.pinv(T) if not np.linalg.slogdet(T)[0] else np.linalg.inv(T)
        step = inverse @ H
        G = self.offset + step
        gain, direct, inverted = (np.vdot(M, M) + 1e-300 for M in (G, T, inverse))
        by_H = 2 * inverse.T @ G / gain
        by_condition = T / direct - inverse.T @ inverse @ inverse.T / inverted
        by_T = 2 * _CONDITION_WEIGHT * by_condition - by_H @ step.T
        gradient = [
            by_T[rows].ravel() @ to_T + by_H[rows].ravel() @ to_H for rows, to_T, to_H in self.parts
        ]
        cost = np.log(gain) + _CONDITION_WEIGHT * np.log(direct * inverted)
        return cost, np.concatenate(gradient)
