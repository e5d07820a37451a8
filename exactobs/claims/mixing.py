"""Weights that make a small component stable when none of its nodes can be stable alone.

This is decentralised static feedback, for which no complete method is known. A seeded search in
floating point suggests weights, and only those that prove stable in exact arithmetic are returned.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from ..exact import Matrix, hstack, vstack
from .evidence import Map, Pair

Mixed = dict[str, tuple[dict[str, Matrix], Matrix]]
"""For each node, its blocks W_ij and the K with sum of W_ij = A - K C for the node's pair."""

_MOST_UNKNOWNS, _STARTS = 64, 6


def mix(pairs: Mapping[str, Pair], parents: Mapping[str, list[str]]) -> Mixed:
    """Empty if nothing is found."""
    r = next(iter(pairs.values())).A.nrows
    count = sum(r * (r * len(parents[node]) + pair.C.nrows) for node, pair in pairs.items())
    if not 0 < count <= _MOST_UNKNOWNS:
        return {}

    def build(values: list[Fraction]) -> tuple[Mixed, Matrix]:
        supply, mixed = iter(values), {}

        def take(width: int) -> Matrix:
            return Matrix.of([[next(supply) for _ in range(width)] for _ in range(r)], width)

        for node, pair in pairs.items():
            W, K = {j: take(r) for j in parents[node]}, take(pair.C.nrows)
            W[node] = pair.A - sum(W.values(), K @ pair.C)
            mixed[node] = W, K
        zero = Matrix.zeros(r, r)
        return mixed, vstack(hstack(W.get(j, zero) for j in pairs) for W, _ in mixed.values())

    origin = build([Fraction(0)] * count)[1]
    directions = [build(unit)[1] - origin for unit in Matrix.eye(count).fractions()]
    for point in _suggestions(origin, directions):
        for digits in (0, 1, 2, 3, 5, 8):
            mixed, W = build([round(Fraction(x), digits) for x in point])
            if Map(W, True).stable:
                return mixed
    return {}


def _suggestions(origin: Matrix, directions: list[Matrix]) -> Iterator[list[float]]:
    """Points x at which origin + sum x_k directions[k] seems stable, from ever higher powers."""
    import numpy as np
    from scipy.optimize import minimize

    try:
        base, *steps = np.array([M.fractions() for M in (origin, *directions)], dtype=float)
    except OverflowError:
        return
    basis, rng = np.array(steps), np.random.default_rng(0)

    def growth(x: Any, squarings: int) -> tuple[float, Any]:
        """log |W^(2^squarings)|^2 and its gradient."""
        powers = [base + np.tensordot(x, basis, 1)]
        for _ in range(squarings):
            powers.append(powers[-1] @ powers[-1])
        size = (powers[-1] ** 2).sum() + 1e-6
        slope = 2 * powers.pop() / size
        for P in reversed(powers):
            slope = slope @ P.T + P.T @ slope
        return np.log(size), np.tensordot(basis, slope, 2)

    for start in range(_STARTS):
        x = rng.normal(size=len(steps)) * start * abs(base).max()
        with np.errstate(all="ignore"):
            for squarings in range(1, 6):
                x = minimize(growth, x, (squarings,), "BFGS", True, options={"maxiter": 60}).x
            W = base + np.tensordot(x, basis, 1)
        if np.isfinite(W).all() and abs(np.linalg.eigvals(W)).max() < 1:
            yield x.tolist()
