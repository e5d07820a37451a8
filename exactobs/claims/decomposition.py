"""Changes of basis: observable, Kalman, Lemma 1 and Proposition 2."""

from __future__ import annotations

from dataclasses import dataclass

from ..exact import Matrix, Space, closure, hstack, kernel, vstack
from ..model import Claim, Problem
from .evidence import space_evidence
from .task import Task


def observable_decomposition(task: Task) -> Claim:
    A, C, space = task.problem.A, task.problem.C, task.outputs.observed
    T = vstack([space.basis, Matrix.units(space.free, space.n)])
    inverse = hstack([Matrix.units(space.pivots, space.n).T, space.kernel])
    values = {
        "T": T.text(),
        "A_bar": (T @ A @ inverse).text(),
        "C_bar": (C @ inverse).text(),
        "sizes": [space.dim, space.n - space.dim],
    }
    return Claim("observable-decomposition", True, values)


def extension(basis: Matrix, candidates: Matrix) -> Matrix:
    """The first rows of `candidates` that are independent of the independent rows `basis`."""
    both = vstack([basis, candidates])
    return both.rows(both.independent_rows()[basis.nrows :])


def kalman_decomposition(task: Task) -> Claim:
    """The blocks are: controllable and observable, controllable only, observable only, neither."""
    problem, reached, observed = task.problem, task.inputs.observed, task.outputs.observed
    driven = kernel(observed.basis @ reached.basis.T).T @ reached.basis
    both, neither = extension(driven, reached.basis), extension(driven, observed.kernel.T)
    seen = extension(vstack([both, driven, neither]), Matrix.eye(problem.n))
    blocks = [both, driven, seen, neither]
    inverse = vstack(blocks).T
    T = inverse.inverse()
    values = {
        "T": T.text(),
        "A_bar": (T @ problem.A @ inverse).text(),
        "B_bar": (T @ task.inputs.C.T).text(),
        "C_bar": (problem.C @ inverse).text(),
        "sizes": [block.nrows for block in blocks],
    }
    return Claim("kalman-decomposition", True, values)


@dataclass(frozen=True)
class Reduced:
    """Lemma 1 for rows C* that satisfy (9): Sigma A = A_D Sigma and C* = C_D Sigma."""

    picked: list[int]
    Sigma: Matrix
    A_D: Matrix
    C_D: Matrix


def reduce(A: Matrix, L: Matrix, C: Matrix) -> Reduced:
    both = vstack([L, C])
    picked = both.independent_rows()
    Sigma = both.rows(picked)
    return Reduced(picked, Sigma, (Sigma @ A).over(Sigma), C.over(Sigma))


def leader_blocks(problem: Problem, rows: dict[str, list[int]]) -> list[Matrix]:
    """C*, one block a leader, from row numbers that count from 1."""
    return [problem.sensors[node].rows(k - 1 for k in ks) for node, ks in rows.items()]


def reduction(task: Task) -> Claim:
    problem, leaders = task.problem, task.decided["functional-leader-set"]
    if not leaders.holds:
        return Claim("reduction", False)
    L, n = problem.functions, problem.n
    found = reduce(problem.A, L, vstack(leader_blocks(problem, leaders.values["rows"])))
    N, k = kernel(found.Sigma).T, found.Sigma.nrows
    V = vstack((N.rows([i]).primitive() for i in range(n - k)), n)
    T = vstack([found.Sigma, V])
    below = (V @ problem.A).over(T)
    values = {
        "Sigma": found.Sigma.text(),
        "T": T.text(),
        "A_D": found.A_D.text(),
        "C_D": found.C_D.text(),
        "A_E": below.columns(range(k)).text(),
        "A_F": below.columns(range(k, n)).text(),
    }
    evidence = {
        "functions": [i for i in found.picked if i < L.nrows],
        "measurements": [i - L.nrows for i in found.picked if i >= L.nrows],
        "span": space_evidence(Space.of(L)),
    }
    return Claim("reduction", True, values, evidence)


def sub_states(A: Matrix, sensors: list[Matrix]) -> tuple[Matrix, list[int]]:
    """T_D^-1 and the sizes of Proposition 2: what each sensor adds, then what none observes."""
    basis, sizes = Matrix.zeros(0, A.nrows), []
    for C in [*sensors, Matrix.eye(A.nrows)]:
        new = extension(basis, closure(C, A).basis)
        basis = vstack([basis, new])
        sizes.append(new.nrows)
    return basis, sizes


def multi_sensor_decomposition(task: Task) -> Claim:
    reduced = task.decided["reduction"]
    if not reduced.holds:
        return Claim("multi-sensor-decomposition", False)
    leaders = leader_blocks(task.problem, task.decided["functional-leader-set"].values["rows"])
    Sigma, k = Matrix.of(reduced.values["Sigma"], task.problem.n), len(reduced.values["Sigma"])
    A_D, C_D = (Matrix.of(reduced.values[name], k) for name in ("A_D", "C_D"))
    inverse, sizes = sub_states(A_D, [C.over(Sigma) for C in leaders])
    T = inverse.inverse()
    values = {
        "T_D": T.text(),
        "A_bar": (inverse @ A_D @ T).text(),
        "C_bar": (C_D @ T).text(),
        "sizes": sizes,
    }
    return Claim("multi-sensor-decomposition", True, values)
