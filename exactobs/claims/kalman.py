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


class _Rows:
    """The rows of T, and the weights that give other rows from them: X with M = X T.

    `both` and `seen` span the observed rows, C A^k. `seen` and `neither` span the unreached rows,
    those w with w A^k B = 0 for all k. Unit rows, `driven`, make up the rest.
    """

    def __init__(self, reached: Space, observed: Space) -> None:
        self._reached, self._observed = reached, observed
        unreached = reached.kernel.T
        # Its kernel has the combinations of unreached rows that are also observed.
        self._apart = apart = Space.of((unreached @ observed.kernel).T)
        self.seen, self.neither = apart.kernel.T @ unreached, unreached.rows(apart.pivots)
        self._of_observed = _Completion(self.seen.columns(observed.pivots))
        self._of_hidden = _Completion(self.neither @ observed.kernel)
        self.both = observed.basis.rows(self._of_observed.added)
        self.driven = Matrix.units([observed.free[k] for k in self._of_hidden.added], observed.n)
        blocks = [self.both, self.driven, self.seen, self.neither]
        self.T, self.sizes = vstack(blocks), [block.nrows for block in blocks]

    def weights_of_seen(self, M: Matrix) -> Matrix:
        """For rows that are observed and unreached. The rows `seen` are I at these places."""
        places = [self._reached.free[k] for k in self._apart.free]
        return self._placed(M.nrows, seen=M.columns(places))

    def weights_of_unreached(self, M: Matrix) -> Matrix:
        neither = M.columns(self._reached.free) @ self._apart.basis.T
        return self.weights_of_seen(M) + self._placed(M.nrows, neither=neither)

    def weights_of_observed(self, M: Matrix) -> Matrix:
        """An observed row is fixed by its entries at the pivots."""
        both, seen = self._of_observed.coordinates(M.columns(self._observed.pivots))
        return self._placed(M.nrows, both=both, seen=seen)

    def weights(self, M: Matrix) -> Matrix:
        """For any rows. Two blocks match them on the hidden states; the rest is observed."""
        driven, neither = self._of_hidden.coordinates(M @ self._observed.kernel)
        rest = self.weights_of_observed(M - driven @ self.driven - neither @ self.neither)
        return rest + self._placed(M.nrows, driven=driven, neither=neither)

    def _placed(self, height: int, **blocks: Matrix) -> Matrix:
        """Side by side, with zeros for the blocks that are not given."""
        places = zip(("both", "driven", "seen", "neither"), self.sizes)
        return hstack(blocks.get(name, Matrix.zeros(height, size)) for name, size in places)


def _by_rows(
    A: Matrix, B: Matrix, C: Matrix, reached: Space, observed: Space
) -> plant.KalmanDecomposition:
    """T is never inverted, since its inverse has very long formulas.

    A keeps observed rows observed and unreached rows unreached, which gives A_bar its zero blocks.
    """
    rows = _Rows(reached, observed)
    images = [
        rows.weights_of_observed(rows.both @ A),
        rows.weights(rows.driven @ A),
        rows.weights_of_seen(rows.seen @ A),
        rows.weights_of_unreached(rows.neither @ A),
    ]
    T, A_bar, C_bar = rows.T, vstack(images), rows.weights_of_observed(C)
    B_bar = vstack([rows.both @ B, rows.driven @ B, Matrix.zeros(len(reached.free), B.ncols)])
    # These hold at every point. Testing them splits any case whose facts do not yet show that.
    if T.rank() < A.nrows or T @ A != A_bar @ T or T @ B != B_bar or C_bar @ T != C:
        raise ArithmeticError("the change of basis does not give these matrices")
    return plant.KalmanDecomposition(T, A_bar, B_bar, C_bar, rows.sizes)


SOLVERS: Solvers = {plant.KALMAN_DECOMPOSITION: kalman_decomposition}
