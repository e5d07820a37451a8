"""Trajectories of a plant and its observer: exact in discrete time, floats in continuous time."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..exact import Matrix, vstack
from ..model import Problem
from ..model.trajectory import Trajectory, Vector


def _entries(column: Matrix) -> Vector:
    return [x for (x,) in column.fractions()]


def _has_settled(errors: Mapping[str, list[Vector]]) -> bool:
    first, last = (
        max((abs(e) for path in errors.values() for e in path[k]), default=0) for k in (0, -1)
    )
    return 100 * last <= first


def iterate(
    problem: Problem, x: Matrix, z: Mapping[str, Matrix], steps: int, rounds: int = 1
) -> Trajectory:
    """Up to `rounds` times `steps` steps: it ends with the first round that settles the error."""
    observer, states = problem.observer or {}, []
    estimates: dict[str, list[Vector]] = {name: [] for name in observer}
    errors: dict[str, list[Vector]] = {name: [] for name in observer}
    for k in range(rounds * steps + 1):
        y, moved = {name: C @ x for name, C in problem.sensors.items()}, {}
        states.append(_entries(x))
        for name, node in observer.items():
            estimate = sum((J @ y[j] for j, J in node.J.items()), node.H @ z[name])
            estimates[name].append(_entries(estimate))
            errors[name].append(_entries(estimate - problem.wanted_by(name) @ x))
            terms = [F @ z[j] for j, F in node.F.items()] + [G @ y[j] for j, G in node.G.items()]
            moved[name] = sum(terms, Matrix.zeros(node.order, 1))
        if k and k % steps == 0 and _has_settled(errors):
            break
        x, z = problem.A @ x, moved
    return Trajectory([Fraction(k) for k in range(len(states))], states, estimates, errors, True)


def integrate(
    problem: Problem,
    x: Matrix,
    z: Mapping[str, Matrix],
    times: list[Fraction],
    Z: list[Matrix] | None,
) -> Trajectory:
    """With the Z of a decoupled observer it follows z - Z x, so that nothing large cancels."""
    import numpy as np
    from scipy import sparse

    from .arrays import floats, stacked

    parts, n = stacked(problem), problem.n
    A, C = sparse.csc_array(floats(problem.A)), sparse.csc_array(floats(problem.C))
    wanted = [floats(problem.wanted_by(name)) for name in z]
    L, start = np.vstack(wanted), vstack(z.values(), 1)
    drive, leak = parts["G"] @ C, parts["J"] @ C - L
    if Z is not None:
        start, drive, leak = start - vstack(Z, n) @ x, drive * 0, leak * 0
    joint = sparse.bmat([[A, None], [drive, parts["F"]]], format="csc")
    with np.errstate(all="ignore"):
        path = _flow(joint, floats(vstack([x, start])).ravel(), float(times[1]), len(times))
        errors = (parts["H"] @ path[:, n:].T + leak @ path[:, :n].T).T
        estimates = errors + path[:, :n] @ L.T
    if not np.isfinite(estimates).all() or not np.isfinite(path).all():
        raise InputError("duration: the trajectory outgrows floating point; choose a shorter one")
    cuts = np.cumsum([len(M) for M in wanted])[:-1]

    def exact(rows: Any) -> list[Vector]:
        return [[Fraction(value) for value in row] for row in rows.tolist()]

    def by_node(table: Any) -> dict[str, list[Vector]]:
        return dict(zip(z, map(exact, np.split(table, cuts, axis=1))))

    return Trajectory(times, exact(path[:, :n]), by_node(estimates), by_node(errors), False)


def _flow(M: Any, start: Any, step: float, count: int) -> Any:
    """The solution of v' = M v at `count` equally spaced times, one row each."""
    import numpy as np
    from scipy.linalg import expm
    from scipy.sparse.linalg import expm_multiply

    if M.shape[0] > 2000:
        return expm_multiply(M, start, start=0, stop=step * (count - 1), num=count)
    advance, path = expm(M.toarray() * step), [start]
    for _ in range(count - 1):
        path.append(advance @ path[-1])
    return np.array(path)
