"""The Kalman decomposition.

Its blocks are: controllable and observable, controllable only, observable only, and neither. Here
they are called `both`, `driven`, `seen` and `neither`.
"""

from __future__ import annotations

from ..exact import Matrix, Space, hstack, kernel, vstack
from ..model import NOTHING, AnyClaim
from ..model.kinds import plant
from .decomposition import extension, identity
from .task import Solvers, Task


def kalman_decomposition(task: Task) -> AnyClaim:
    A, B, C, n = task.problem.A, task.inputs.C.T, task.problem.C, task.problem.n
    reached, observed = task.inputs.observed, task.outputs.observed
    if reached.dim == observed.dim == n:
        values = plant.KalmanDecomposition(identity(n), A, B, C, [n, 0, 0, 0])
    elif A.is_rational and B.is_rational and C.is_rational:
        values = _by_columns(A, B, C, reached, observed)
    else:
        values = _by_rows(A, B, C, reached, observed)
    return plant.KALMAN_DECOMPOSITION.claim(True, values, NOTHING)


def _by_columns(
    A: Matrix, B: Matrix, C: Matrix, reached: Space, observed: Space
) -> plant.KalmanDecomposition:
    """As in a textbook: the columns of T^-1 are bases of the four parts."""
    driven = kernel(observed.basis @ reached.basis.T).T @ reached.basis
    both, neither = reached.basis, observed.kernel.T
    if driven.nrows:
        both, neither = extension(driven, both), extension(driven, neither)
    seen = extension(vstack([both, driven, neither]), Matrix.eye(A.nrows))
    blocks = [both, driven, seen, neither]
    inverse = vstack(blocks).T
    T = inverse.inverse()
    sizes = [block.nrows for block in blocks]
    return plant.KalmanDecomposition(T, T @ A @ inverse, T @ B, C @ inverse, sizes)


class _Completion:
    """Independent rows, and the unit rows at `added` that make them a basis."""

    def __init__(self, rows: Matrix) -> None:
        self._space = Space.of(rows)
        if self._space.dim < rows.nrows:
            raise ArithmeticError("the rows are dependent")
        self.added = self._space.free
        self._inverse = rows.columns(self._space.pivots).inverse()

    def coordinates(self, M: Matrix) -> tuple[Matrix, Matrix]:
        """Of M in that basis: the weights of the unit rows, and those of the given rows."""
        return M @ self._space.kernel, M.columns(self._space.pivots) @ self._inverse


def _by_rows(
    A: Matrix, B: Matrix, C: Matrix, reached: Space, observed: Space
) -> plant.KalmanDecomposition:
    """The rows of T are chosen, and T is never inverted, since its inverse has very long formulas.

    The rows `both` and `seen` span the observed rows. The rows `seen` and `neither` span those
    that no input reaches. A keeps each of these two spaces, so T A is written in them separately.
    """
    n, hidden, unreached = A.nrows, observed.kernel, reached.kernel.T
    overlap = Space.of((unreached @ hidden).T)
    seen, neither = overlap.kernel.T @ unreached, unreached.rows(overlap.pivots)
    inside, outside = _Completion(seen.columns(observed.pivots)), _Completion(neither @ hidden)
    both = observed.basis.rows(inside.added)
    driven = Matrix.units([observed.free[k] for k in outside.added], n)
    sizes = [block.nrows for block in (both, driven, seen, neither)]

    def side_by_side(*blocks: Matrix | None) -> Matrix:
        height = next(M.nrows for M in blocks if M is not None)
        return hstack(Matrix.zeros(height, k) if M is None else M for M, k in zip(blocks, sizes))

    def of_observed(M: Matrix) -> Matrix:
        of_both, of_seen = inside.coordinates(M.columns(observed.pivots))
        return side_by_side(of_both, None, of_seen, None)

    def of_any(M: Matrix) -> Matrix:
        of_driven, of_neither = outside.coordinates(M @ hidden)
        rest = M - of_neither @ neither  # the rows `driven` are zero at the pivots
        return side_by_side(None, of_driven, None, of_neither) + of_observed(rest)

    moved_seen, moved_neither = ((M @ A).columns(reached.free) for M in (seen, neither))
    images = [
        of_observed(both @ A),
        of_any(driven @ A),
        side_by_side(None, None, moved_seen.columns(overlap.free), None),
        side_by_side(
            None, None, moved_neither.columns(overlap.free), moved_neither @ overlap.basis.T
        ),
    ]
    T, A_bar, C_bar = vstack([both, driven, seen, neither]), vstack(images), of_observed(C)
    B_bar = vstack([both @ B, driven @ B, Matrix.zeros(unreached.nrows, B.ncols)])
    # These hold at every point. To ask splits the case where its equations do not yet show it.
    if T.rank() < n or T @ A != A_bar @ T or T @ B != B_bar or C_bar @ T != C:
        raise ArithmeticError("the change of basis does not give these matrices")
    return plant.KalmanDecomposition(T, A_bar, B_bar, C_bar, sizes)


SOLVERS: Solvers = {plant.KALMAN_DECOMPOSITION: kalman_decomposition}
