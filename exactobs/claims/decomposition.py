"""Changes of basis: observable, Lemma 1 and Proposition 2."""

from __future__ import annotations

from dataclasses import dataclass

from ..exact import Matrix, Space, closure, hstack, kernel, vstack
from ..exact.formula_matrix import settle_gram
from ..model import NOTHING, AnyClaim, Nothing, Problem
from ..model.kinds import leaders, plant
from .task import Solvers, Task


def identity(n: int) -> Matrix:
    """Built from its entries, it has its text at once."""
    return Matrix.of([[0] * i + [1] + [0] * (n - 1 - i) for i in range(n)])


def observable_decomposition(task: Task) -> AnyClaim:
    A, C, space = task.problem.A, task.problem.C, task.outputs.observed
    if space.dim == space.n:
        same = plant.ObservableDecomposition(identity(space.n), A, C, [space.n, 0])
        return plant.OBSERVABLE_DECOMPOSITION.claim(True, same, NOTHING)
    T = vstack([space.basis, Matrix.units(space.free, space.n)])
    inverse = hstack([Matrix.units(space.pivots, space.n).T, space.kernel])
    values = plant.ObservableDecomposition(
        T=T, A_bar=T @ A @ inverse, C_bar=C @ inverse, sizes=[space.dim, space.n - space.dim]
    )
    return plant.OBSERVABLE_DECOMPOSITION.claim(True, values, NOTHING)


def extension(basis: Matrix, candidates: Matrix) -> Matrix:
    """Rows of `candidates` that extend the independent rows `basis`: over Q, the first that do."""
    if basis.nrows == basis.ncols:
        return Matrix.zeros(0, basis.ncols)
    both = vstack([basis, candidates])
    return both.rows(both.T.reduced(basis.nrows)[1][basis.nrows :])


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


def reduction(task: Task) -> AnyClaim:
    problem, best = task.problem, task.earlier(leaders.FUNCTIONAL_LEADER_SET).values
    if isinstance(best, Nothing):
        return leaders.REDUCTION.claim(False, NOTHING, NOTHING)
    L, n = problem.functions, problem.n
    found = reduce(problem.A, L, vstack(leader_blocks(problem, best.rows)))
    N, k = kernel(found.Sigma).T, found.Sigma.nrows
    V = vstack((N.rows([i]).primitive() for i in range(n - k)), n)
    T = vstack([found.Sigma, V])
    if not V.is_rational:  # det(V V') divides det T
        settle_gram(V)
    below = (V @ problem.A).over(T)
    values = leaders.Reduction(
        Sigma=found.Sigma,
        T=T,
        A_D=found.A_D,
        C_D=found.C_D,
        A_E=below.columns(range(k)),
        A_F=below.columns(range(k, n)),
    )
    evidence = leaders.RowsOfSigma(
        functions=[i for i in found.picked if i < L.nrows],
        measurements=[i - L.nrows for i in found.picked if i >= L.nrows],
        span=Space.of(L),
    )
    return leaders.REDUCTION.claim(True, values, evidence)


def sub_states(A: Matrix, sensors: list[Matrix]) -> tuple[Matrix, list[int]]:
    """T_D^-1 and the sizes of Proposition 2: what each sensor adds, then what none observes."""
    if not all(M.is_rational for M in (A, *sensors)):
        return _sub_states_of_formulas(A, sensors)
    basis, sizes = Matrix.zeros(0, A.nrows), []
    for C in [*sensors, Matrix.eye(A.nrows)]:
        new = extension(basis, closure(C, A).basis)
        basis = vstack([basis, new])
        sizes.append(new.nrows)
    return basis, sizes


def _sub_states_of_formulas(A: Matrix, sensors: list[Matrix]) -> tuple[Matrix, list[int]]:
    """Each sensor is tried only on the states still `hidden`, so its other minors split no case.

    `A` becomes the map on those states, and the rows `remaining` give their coordinates.
    """
    blocks = []
    hidden = remaining = Matrix.eye(A.nrows)
    for C in sensors:
        seen = closure(C @ hidden, A)
        blocks.append(seen.basis @ remaining)
        A, hidden, remaining = seen.hidden(A), hidden @ seen.kernel, remaining.rows(seen.free)
    blocks.append(remaining)
    return vstack(blocks), [block.nrows for block in blocks]


def multi_sensor_decomposition(task: Task) -> AnyClaim:
    best = task.earlier(leaders.FUNCTIONAL_LEADER_SET).values
    reduced = task.earlier(leaders.REDUCTION).values
    if isinstance(best, Nothing) or isinstance(reduced, Nothing):
        return leaders.MULTI_SENSOR_DECOMPOSITION.claim(False, NOTHING, NOTHING)
    sensors = [C.over(reduced.Sigma) for C in leader_blocks(task.problem, best.rows)]
    inverse, sizes = sub_states(reduced.A_D, sensors)
    T = inverse.inverse()
    values = leaders.MultiSensorDecomposition(
        T_D=T, A_bar=inverse @ reduced.A_D @ T, C_bar=reduced.C_D @ T, sizes=sizes
    )
    return leaders.MULTI_SENSOR_DECOMPOSITION.claim(True, values, NOTHING)


SOLVERS: Solvers = {
    plant.OBSERVABLE_DECOMPOSITION: observable_decomposition,
    leaders.REDUCTION: reduction,
    leaders.MULTI_SENSOR_DECOMPOSITION: multi_sensor_decomposition,
}
