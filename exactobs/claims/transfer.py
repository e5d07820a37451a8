"""A minimal realization, the transfer function, and the invariant zeros."""

from __future__ import annotations

from ..exact import Matrix, Number, Poly, Space, characteristic, hstack, krylov_rows, vstack
from ..exact.formula_matrix import has_several_equations
from ..exact.quotients import as_written, lowest_terms, whole_part
from ..exact.spaces import restricted
from ..model import AnyClaim
from ..model.kinds import transfer
from .evidence import Pair
from .kalman import kalman_decomposition
from .task import Solvers, Task

_LARGEST_TIDIED = 12
"""Up to this order, a minimal realization is in whichever of two bases makes it shorter."""

_LARGEST_DETERMINANT = 8
"""Up to this size, the zeros of a square system matrix come from its determinant."""


def minimal(task: Task) -> AnyClaim:
    """The observable part of the controllable part."""
    problem = task.problem
    if task.inputs.observed.free and task.outputs.observed.free and has_several_equations():
        return _from_kalman(task)
    A, B, C = problem.A, task.inputs.C.T, problem.C
    reached = observed = None
    if (driven := task.inputs.observed).free:
        reached = task.inputs.evidence
        A, B, C = driven.induced(A.T).T, B.rows(driven.pivots), C @ driven.basis.T
    if (seen := task.outputs.observed).free:
        pair = task.outputs if reached is None else Pair(A, C, problem.discrete)
        if reached is not None and seen.generators and not (A.is_rational and C.is_rational):
            pair.observed = restricted(seen, driven.basis.T)
        space, observed = pair.observed, pair.evidence
        A, B, C = space.induced(A), space.basis @ B, C.columns(space.pivots)
    if problem.is_rational and 0 < A.nrows < problem.n and A.nrows <= _LARGEST_TIDIED:
        A, B, C = min(_in_chains(A, B, C), (A, B, C), key=_length)
    values = transfer.Realization(A.nrows, A, B, C)
    return transfer.MINIMAL.claim(A.nrows == problem.n, values, transfer.Removal(reached, observed))


def _from_kalman(task: Task) -> AnyClaim:
    """Its first block. That tests fewer minors, and each one would add to the case's equations."""
    form = kalman_decomposition(task).values
    values = transfer.Realization(form.sizes[0], *form.first_block())
    return transfer.MINIMAL.claim(False, values, transfer.Removal(decomposition=form))


def _in_chains(A: Matrix, B: Matrix, C: Matrix) -> tuple[Matrix, ...]:
    """In the basis B, A B, ..., or for one input in controllable canonical form."""
    T = krylov_rows(B.T, A.T)[0].T
    if B.ncols == 1:
        rising = characteristic(A).numbers()[-2::-1]
        T = T @ Matrix.of([rising[k:] + [0] * k for k in range(A.nrows)])
    inverse = T.inverse()
    return inverse @ A @ T, inverse @ B, C @ T


def _length(matrices: tuple[Matrix, ...]) -> int:
    return sum(len(text) for M in matrices for text in M.flat_text())


def transfer_function(task: Task) -> AnyClaim:
    least = task.earlier(transfer.MINIMAL).values
    A, B, C, D = least.A_min, least.B_min, least.C_min, task.problem.feedthrough
    poles = characteristic(A)
    has_formulas = not all(M.is_rational for M in (A, B, C, D))
    if has_formulas:  # in a special case the plant's own matrices give C A^k B the shorter formulas
        A, B, C = task.problem.A, task.inputs.C.T, task.problem.C

    # The coefficients of the poles times C (s I - A)^-1 B + D, by Horner's rule.
    terms, columns = [D.entries()], B
    for c in poles.numbers()[1:]:
        terms.append((C @ columns + D * c).entries())
        columns = A @ columns + B * c

    markov, rows = [], C
    for _ in range(2 * least.order if has_formulas and D.shape != (1, 1) else 0):
        markov.append((rows @ B).entries())
        rows = rows @ A

    def entry(i: int, j: int) -> tuple[Poly, Poly]:
        top = as_written([term[i][j] for term in terms])
        if D.shape == (1, 1):
            return top, poles
        return lowest_terms(top, poles, [M[i][j] for M in markov])

    entries = [[entry(i, j) for j in range(D.ncols)] for i in range(D.nrows)]
    whole = poles if least.order == task.problem.n else characteristic(task.problem.A)
    values = transfer.TransferFunction(
        numerators=[[top for top, _ in row] for row in entries],
        denominators=[[bottom for _, bottom in row] for row in entries],
        cancelled=whole_part(whole, poles),
    )
    return transfer.TRANSFER_FUNCTION.claim(True, values, transfer.Poles(poles))


def zeros(task: Task) -> AnyClaim:
    problem = task.problem
    F = vstack([hstack([problem.A, task.inputs.C.T]), -hstack([problem.C, problem.feedthrough])])
    states = range(problem.n)
    E = Matrix.units(states, F.nrows).T @ Matrix.units(states, F.ncols)
    if F.nrows == F.ncols <= _LARGEST_DETERMINANT and (p := _determinant(E, F, problem.n)):
        values = transfer.Zeros(p.monic(), F.nrows - problem.n)
        return transfer.ZEROS.claim(True, values, transfer.Determinant(p.numbers()[0]))
    deflation = _deflation(E, F)
    rank = sum(step.constant.dim for step in deflation.steps) + deflation.Z.nrows
    values = transfer.Zeros(characteristic(deflation.Z), rank - problem.n)
    return transfer.ZEROS.claim(True, values, deflation)


def _determinant(E: Matrix, F: Matrix, degree: int) -> Poly:
    """det(s E - F), of at most this degree, from its values at 0, 1, 2, ..."""
    points = range(degree + 1)
    values: list[list[Number]] = [[(E * s - F).determinant()] for s in points]
    powers = Matrix.of([[s**k for k in reversed(points)] for s in points])
    return Poly.trimmed((powers.inverse() @ Matrix.of(values)).T.entries()[0])


def _deflation(E: Matrix, F: Matrix) -> transfer.Deflation:
    """Remove the rows without s, then the columns without s, and so on in turn."""
    steps = []
    while (moving := Space.of(E.T)).free or E.nrows != E.ncols:
        constant = Space.of(moving.kernel.T @ F)
        steps.append(transfer.DeflationStep(E.shape, moving, constant))
        E, F = ((M.rows(moving.pivots) @ constant.kernel).T for M in (E, F))
    return transfer.Deflation(steps, E.inverse() @ F)


SOLVERS: Solvers = {
    transfer.MINIMAL: minimal,
    transfer.TRANSFER_FUNCTION: transfer_function,
    transfer.ZEROS: zeros,
}
