"""Plants that are hard in the way real ones are: sparse, stiff, or close to the boundary."""

from __future__ import annotations

from fractions import Fraction
from random import Random
from typing import Any

Data = dict[str, Any]


def _unit(position: int, n: int) -> list[int]:
    return [int(j == position) for j in range(n)]


def _driven_and_measured(name: str, time: str, A: list[list[Any]]) -> Data:
    """The input enters at the last state, and the sensor reads the first."""
    n = len(A)
    B = [[x] for x in _unit(n - 1, n)]
    return {"name": name, "time": time, "A": A, "B": B, "C": [_unit(0, n)]}


def grid(side: int) -> Data:
    """Diffusion on a square grid: A is minus its Laplacian, so 0 is an eigenvalue."""
    n = side * side
    A = [[0] * n for _ in range(n)]
    across = [(i, i + 1) for i in range(n) if (i + 1) % side]
    for i, j in across + [(i, i + side) for i in range(n - side)]:
        A[i][j] = A[j][i] = 1
        A[i][i] -= 1
        A[j][j] -= 1
    return _driven_and_measured(f"grid-{side}", "continuous", A)


def jordan(n: int, digits: int = 200) -> Data:
    """One Jordan block at 1 - 10^-digits, which is stable."""
    mode = str(1 - Fraction(1, 10**digits))
    A = [[mode if j == i else int(j == i + 1) for j in range(n)] for i in range(n)]
    return _driven_and_measured(f"jordan-{n}", "discrete", A)


def mignotte(n: int, a: int = 10**10) -> Data:
    """The companion matrix of s^n - 2 (a s - 1)^2: two roots differ by about a^-(n/2 + 1)."""
    last = [2, -4 * a, 2 * a * a] + [0] * (n - 3)
    A = [_unit(i + 1, n) for i in range(n - 1)] + [last]
    return _driven_and_measured(f"mignotte-{n}", "discrete", A)


def swing(machines: int, seed: int = 0) -> Data:
    """Damped machines on a ring with chords, in doubles, which lose the mode at 0."""
    rng, m = Random(seed), machines
    ties = [(i, (i + 1) % m) for i in range(m)] + [rng.sample(range(m), 2) for _ in range(m // 2)]
    inertia = [rng.uniform(2, 10) for _ in range(m)]
    A = [[float(j == m + i) for j in range(2 * m)] for i in range(2 * m)]
    for ends in ties:
        stiffness = rng.uniform(1, 5)
        for i, j in (ends, ends[::-1]):
            A[m + i][j] += stiffness / inertia[i]
            A[m + i][i] -= stiffness / inertia[i]
    for i in range(m):
        A[m + i][m + i] = -rng.uniform(1, 2) / inertia[i]
    return _driven_and_measured(f"swing-{2 * m}", "continuous", A)
