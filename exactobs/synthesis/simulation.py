"""Trajectories of a plant and its observer: exact for rational numbers in discrete time.

A `signal` has a row (u, w) for each step. Its last row is held from then on.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..exact import Matrix, hstack, vstack
from ..model import Problem
from ..model.trajectory import Trajectory, Vector


def _entries(column: Matrix) -> Vector:
    return [x for (x,) in column.fractions()]


def _has_settled(errors: Mapping[str, list[Vector]]) -> bool:
    first, last = (
        max((abs(e) for path in errors.values() for e in path[k]), default=0) for k in (0, -1)
    )
    return 100 * last <= first


def _entry(problem: Problem) -> Matrix:
    """[B Bw]"""
    return hstack([M for M in (problem.B, problem.Bw) if M is not None], problem.n)


def _recorded(trajectory: Trajectory, problem: Problem, signal: Matrix | None) -> Trajectory:
    if signal is None:
        return trajectory
    rows = signal.fractions()
    inputs = [rows[min(k, len(rows) - 1)] for k in range(len(trajectory.times))]
    return replace(trajectory, inputs=inputs, known_inputs=problem.inputs)


def iterate(
    problem: Problem,
    x: Matrix,
    z: Mapping[str, Matrix],
    steps: int,
    rounds: int = 1,
    signal: Matrix | None = None,
) -> Trajectory:
    """Up to `rounds` times `steps` steps: it ends with the first round that settles the error."""
    observer, states = problem.observer or {}, []
    estimates: dict[str, list[Vector]] = {name: [] for name in observer}
    errors: dict[str, list[Vector]] = {name: [] for name in observer}
    entry = _entry(problem)
    held = Matrix.zeros(1, entry.ncols) if signal is None else signal
    for k in range(rounds * steps + 1):
        v = held.rows([min(k, held.nrows - 1)]).T
        u = v.rows(range(problem.inputs))
        y, moved = {name: C @ x for name, C in problem.sensors.items()}, {}
        if problem.D is not None:
            y = {name: y[name] + D @ u for name, D in problem.feedthroughs.items()}
        states.append(_entries(x))
        for name, node in observer.items():
            estimate = sum((J @ y[j] for j, J in node.J.items()), node.H @ z[name])
            if node.V is not None:
                estimate += node.V @ u
            estimates[name].append(_entries(estimate))
            errors[name].append(_entries(estimate - problem.wanted_by(name) @ x))
            terms = [F @ z[j] for j, F in node.F.items()] + [G @ y[j] for j, G in node.G.items()]
            moved[name] = sum(terms, Matrix.zeros(node.order, 1) if node.U is None else node.U @ u)
        if k and k % steps == 0 and _has_settled(errors):
            break
        x, z = problem.A @ x + entry @ v, moved
    times = [Fraction(k) for k in range(len(states))]
    return _recorded(Trajectory(times, states, estimates, errors, True, True), problem, signal)


def _forcing(problem: Problem, Z: list[Matrix] | None) -> tuple[Matrix, Matrix]:
    """How (u, w) drives x and z, or x and z - Z x, and what it adds to the estimates."""
    entry, D, on_states, direct = _entry(problem), problem.feedthroughs, [], []
    u = Matrix.units(range(problem.inputs), entry.ncols)

    def added(rows: int, own: Matrix | None, on_y: Mapping[str, Matrix]) -> Matrix:
        start = Matrix.zeros(rows, problem.inputs) if own is None else own
        return sum((M @ D[j] for j, M in on_y.items()), start) @ u

    for k, node in enumerate((problem.observer or {}).values()):
        driven = added(node.order, node.U, node.G)
        on_states.append(driven if Z is None else driven - Z[k] @ entry)
        direct.append(added(node.H.nrows, node.V, node.J))
    return vstack([entry, *on_states]), vstack(direct, entry.ncols)


def integrate(
    problem: Problem,
    x: Matrix,
    z: Mapping[str, Matrix],
    times: list[Fraction],
    Z: list[Matrix] | None,
    signal: Matrix | None = None,
) -> Trajectory:
    """In floating point. With the Z of a decoupled observer it follows z - Z x, so that nothing
    large cancels and rounding lets no plant state into the error."""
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
    first, step = floats(vstack([x, start])).ravel(), float(times[1])
    with np.errstate(all="ignore"):
        entry, held, passed = np.zeros((len(first), 0)), np.zeros((len(times), 0)), 0
        if signal is not None:
            entry, direct = map(floats, _forcing(problem, Z))
            held = floats(signal)[np.minimum(np.arange(len(times)), signal.nrows - 1)]
            passed = held @ direct.T
        if problem.discrete:
            path = _stepped(joint, entry, first, held)
        elif signal is None:
            path = _flow(joint, first, step, len(times))
        else:
            path = _forced_flow(joint, entry, first, step, held)
        errors = (parts["H"] @ path[:, n:].T + leak @ path[:, :n].T).T + passed
        estimates = errors + path[:, :n] @ L.T
    if not np.isfinite(estimates).all() or not np.isfinite(path).all():
        place = "steps" if problem.discrete else "duration"
        raise InputError(f"{place}: the trajectory outgrows floating point; choose a shorter one")
    cuts = np.cumsum([len(M) for M in wanted])[:-1]

    def exact(rows: Any) -> list[Vector]:
        return [[Fraction(value) for value in row] for row in rows.tolist()]

    def by_node(table: Any) -> dict[str, list[Vector]]:
        return dict(zip(z, map(exact, np.split(table, cuts, axis=1))))

    tables = exact(path[:, :n]), by_node(estimates), by_node(errors)
    run = Trajectory(times, *tables, exact=False, discrete=problem.discrete)
    return _recorded(run, problem, signal)


def _stepped(M: Any, entry: Any, start: Any, inputs: Any) -> Any:
    """The solution of v+ = M v + entry u, for one row of `inputs` at each step."""
    import numpy as np

    path = [start]
    for u in inputs[:-1]:
        path.append(M @ path[-1] + entry @ u)
    return np.array(path)


def _forced_flow(M: Any, entry: Any, start: Any, step: float, inputs: Any) -> Any:
    """The solution of v' = M v + entry u, where u is held at one row of `inputs` for each step."""
    import numpy as np
    from scipy import sparse
    from scipy.linalg import expm
    from scipy.sparse.linalg import expm_multiply

    size, count = entry.shape
    still = sparse.csc_array((count, count))
    whole = sparse.bmat([[M, sparse.csc_array(entry)], [None, still]], format="csc") * step
    advance, path = expm(whole.toarray()) if size <= 2000 else None, [start]
    for u in inputs[:-1]:
        both = np.concatenate([path[-1], u])
        path.append((expm_multiply(whole, both) if advance is None else advance @ both)[:size])
    return np.array(path)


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
