"""The residuals of an observer's equations, exactly, and whether its digits allow them.

Floating point judges what the digits allow, and suggests Z and a stable neighbour. What a Finding
holds is computed exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ...exact import Matrix, hstack, vstack
from ...exact.numerical.floating import doubles
from ...model import Problem
from ...model.luenberger import luenberger_gain
from ...model.observer import total_order, uses_input
from ..evidence import Map
from .digits import Digits

_MOST_UNKNOWNS, _MOST_STATES, _MOST_STATES_SEARCHED = 600, 60, 12
_SECOND_ORDER = 1.1
"""The bounds are of first order in the rounding errors, so they are widened by this factor."""


@dataclass(frozen=True)
class Finding:
    """`residuals` has the largest entry of each that is not zero, by its formula.

    They are those of Z = `tracked`, or else of some Z. A stable neighbour is an F that is stable,
    and whose gains are within the allowance of those given.
    """

    digits: Digits
    residuals: dict[str, Fraction]
    tracked: str | None
    is_stable: bool
    has_stable_neighbour: bool


class _Blocks(NamedTuple):
    """Of all nodes together."""

    F: Matrix
    G: Matrix
    H: Matrix
    J: Matrix
    U: Matrix
    V: Matrix


def _stacked(problem: Problem, entry: Callable[[Matrix], Matrix]) -> _Blocks:
    nodes, m = problem.observer or {}, problem.inputs
    orders = {name: node.order for name, node in nodes.items()}
    outputs = {name: C.nrows for name, C in problem.sensors.items()}

    def row(blocks: Mapping[str, Matrix | None], height: int, widths: Mapping[str, int]) -> Matrix:
        given = {j: entry(M) for j, M in blocks.items() if M is not None}
        return hstack(given.get(j, Matrix.zeros(height, width)) for j, width in widths.items())

    rows = [
        (
            *(row(x.F, x.order, orders), row(x.G, x.order, outputs)),
            *(row({name: x.H}, x.H.nrows, orders), row(x.J, x.H.nrows, outputs)),
            *(row({"u": x.U}, x.order, {"u": m}), row({"u": x.V}, x.H.nrows, {"u": m})),
        )
        for name, x in nodes.items()
    ]
    return _Blocks(*map(vstack, zip(*rows)))


def _exact(array: Any) -> Matrix:
    return Matrix.of([list(map(Fraction, row)) for row in array.tolist()], array.shape[1])


def _largest(named: Mapping[str, Matrix]) -> dict[str, Fraction]:
    nonzero = {name: M for name, M in named.items() if not M.is_zero()}
    return {name: max(abs(x) for row in M.fractions() for x in row) for name, M in nonzero.items()}


class _Equations:
    """If they hold for some Z, then z - Z x moves under F alone and the error is H (z - Z x)."""

    def __init__(self, problem: Problem, digits: Digits) -> None:
        self.problem, self.blocks = problem, _stacked(problem, lambda M: M)
        self.allowed = _stacked(problem, digits.allowance)
        self.L = vstack(map(problem.wanted_by, problem.sensors))
        self.Bw = Matrix.zeros(problem.n, 0) if problem.Bw is None else problem.Bw
        self.B = problem.B if uses_input(problem.observer or {}) else None

    def residuals(self, Z: Matrix) -> dict[str, Matrix]:
        (F, G, H, J, U, V), p = self.blocks, self.problem
        named = {"F Z + G C - Z A": F @ Z + G @ p.C - Z @ p.A}
        named |= {"H Z + J C - L": H @ Z + J @ p.C - self.L, "Z Bw": Z @ self.Bw}
        if self.B is not None:
            GD, JD = ("", "") if p.D is None else (" + G D", " + J D")
            named[f"U{GD} - Z B"] = U + G @ p.feedthrough - Z @ self.B
            named[f"V{JD}"] = V + J @ p.feedthrough
        return named

    def _flat(self, Z: Matrix) -> Any:
        return np.concatenate([doubles(M).ravel() for M in self.residuals(Z).values()])

    def _slopes(self) -> Any:
        """How the residuals depend on Z, all taken row by row."""
        F, H, A = map(doubles, (self.blocks.F, self.blocks.H, self.problem.A))
        I_q, I_n = np.eye(len(F)), np.eye(len(A))
        parts = [np.kron(F, I_n) - np.kron(I_q, A.T), np.kron(H, I_n)]
        parts.append(np.kron(I_q, doubles(self.Bw).T))
        if self.B is not None:
            parts.append(-np.kron(I_q, doubles(self.B).T))
            parts.append(np.zeros((len(H) * self.B.ncols, len(F) * len(A))))
        return np.vstack(parts)

    def _bounds(self, Z: Matrix) -> Any:
        F, G, H, J, U, V = map(doubles, self.allowed)
        size, C, D = (abs(doubles(M)) for M in (Z, self.problem.C, self.problem.feedthrough))
        parts = [F @ size + G @ C, H @ size + J @ C, np.zeros((len(F), self.Bw.ncols))]
        parts += [] if self.B is None else [U + G @ D, V + J @ D]
        return np.concatenate([part.ravel() for part in parts])

    def fitted(self) -> Matrix | None:
        """A Z whose residuals are within the bounds, entry by entry, if one is found."""
        from scipy.optimize import linprog

        slopes, shape = self._slopes(), (self.blocks.F.nrows, self.problem.n)
        Z = Matrix.zeros(*shape)
        for _ in range(2 if slopes.size else 0):  # the second step mends the first one's rounding
            Z -= _exact(np.linalg.lstsq(slopes, self._flat(Z), rcond=None)[0].reshape(shape))
        bounds, left = self._bounds(Z), self._flat(Z)
        if not (unit := bounds.max(initial=0)):
            return None if left.any() else Z
        room = -bounds[:, None] / unit
        best = linprog(
            [0] * slopes.shape[1] + [1],
            np.block([[slopes, room], [-slopes, room]]),
            np.concatenate([-left, left]) / unit,
            bounds=[(None, None)] * slopes.shape[1] + [(0, _SECOND_ORDER)],
        )
        return Z + _exact(best.x[:-1].reshape(shape) * unit) if best.success else None

    def forced(self) -> Matrix | None:
        """The only Z with H Z + J C = L, if H is invertible."""
        H = self.blocks.H
        if not H.nrows == H.ncols == H.rank():
            return None
        return H.inverse() @ (self.L - self.blocks.J @ self.problem.C)


def _has_stable_neighbour(F: Matrix, allowed: Matrix, right: Matrix, discrete: bool) -> bool:
    """Whether a search finds a stable F + E `right` with E within the allowance."""
    from scipy.optimize import minimize

    if F.nrows > _MOST_STATES_SEARCHED or allowed.is_zero():
        return False
    centre, room, factor = map(doubles, (F, allowed, right))

    def excess(steps: Any) -> float:
        roots = np.linalg.eigvals(centre + room * steps.reshape(room.shape) @ factor)
        return float(abs(roots).max() - 1 if discrete else roots.real.max())

    box, options = [(-0.999, 0.999)] * room.size, {"maxfev": 2000}
    best = minimize(excess, np.zeros(room.size), method="Powell", bounds=box, options=options)
    return Map(F + _exact(room * best.x.reshape(room.shape)) @ right, discrete).stable


def _of_blocks(problem: Problem) -> Finding | None:
    nodes = (problem.observer or {}).values()
    parts = (M for x in nodes for M in (*x.F.values(), *x.G.values(), x.H, *x.J.values(), x.U, x.V))
    if not (digits := Digits(M for M in parts if M is not None)).look_rounded:
        return None
    equations = _Equations(problem, digits)
    if (fitted := equations.fitted()) is None:
        return None
    F, forced = equations.blocks.F, equations.forced()
    residuals = _largest(equations.residuals(fitted if forced is None else forced))
    is_stable = Map(F, problem.discrete).stable
    is_near = is_stable or _has_stable_neighbour(
        F, equations.allowed.F, Matrix.eye(F.nrows), problem.discrete
    )
    tracked = None if forced is None else "H^-1 (L - J C)"
    return Finding(digits, residuals, tracked, is_stable, is_near)


def _of_gain(problem: Problem, gain: Matrix) -> Finding | None:
    """F follows from the gain. Then w reaches no error exactly when every L F^k Bw is zero."""
    if not (digits := Digits([gain])).look_rounded:
        return None
    F, allowed = problem.A - gain @ problem.C, digits.allowance(gain)
    L, residuals = problem.wanted_by(next(iter(problem.sensors))), dict[str, Fraction]()
    if problem.Bw is not None:
        moved = list(accumulate(range(problem.n - 1), lambda M, _: F @ M, initial=problem.Bw))
        seen = [doubles(L @ F**k) for k in range(problem.n)]
        measured, room = [doubles(problem.C @ M) for M in moved], doubles(allowed)
        for k, M in enumerate(moved):
            slopes = np.zeros((L.nrows, problem.n, problem.C.nrows, M.ncols))
            for a in range(k):
                slopes += np.multiply.outer(seen[a], measured[k - 1 - a])
            bound = np.einsum("rijw,ij->rw", abs(slopes), room)
            if (abs(doubles(L @ M)) > _SECOND_ORDER * bound).any():
                return None
            power = "F" if k == 1 else f"F^{k}"
            residuals = residuals or _largest({f"L {power} Bw": L @ M})
    is_stable = Map(F, problem.discrete).stable
    is_near = is_stable or _has_stable_neighbour(F, allowed, -problem.C, problem.discrete)
    return Finding(digits, residuals, "I", is_stable, is_near)


def within_digits(problem: Problem) -> Finding | None:
    """For a rational problem with an observer. None unless its digits allow its residuals."""
    order = total_order(problem.observer)
    if order > _MOST_STATES or order * problem.n > _MOST_UNKNOWNS:
        return None
    gain = luenberger_gain(problem)
    return _of_blocks(problem) if gain is None else _of_gain(problem, gain)
