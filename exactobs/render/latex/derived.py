"""The matrices that the checker forms from a certificate on its way. Only products and blocks."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ...exact import Matrix, hstack, vstack
from ...model import NodeObserver, Observer, Problem
from ...model.evidence import Escape, Pencil
from ...model.kinds.observers import Tracking


def ranges(sizes: Iterable[int]) -> list[range]:
    """Consecutive ranges of these sizes."""
    return [range(a, b) for a, b in pairwise([0, *accumulate(sizes)])]


def without_zero_rows(M: Matrix) -> Matrix:
    """A formula stays, though it may be zero."""
    return M.rows(i for i, row in enumerate(M.pattern()) if row)


def images(M: Matrix, A: Matrix, count: int) -> list[Matrix]:
    """M, M A, M A^2, ..., so many of them."""
    return list(accumulate(range(count - 1), lambda last, _: last @ A, initial=M))


def path(A: Matrix, escape: Escape) -> Matrix:
    """The columns x, A x, ... that span the trajectory of an escape."""
    length = escape.power * escape.factor.polynomial.degree
    return vstack(images(escape.state.T, A.T, length)).T


def is_triangular(K: Matrix) -> bool:
    places = [(i, j) for i, row in enumerate(K.pattern()) for j in row]
    return all(i <= j for i, j in places) or all(i >= j for i, j in places)


def is_identity(M: Matrix) -> bool:
    return M.is_rational and M == Matrix.eye(M.nrows)


def nodes_of(problem: Problem, rows: Iterable[int]) -> list[str]:
    """The nodes that own these rows of C."""
    return list(dict.fromkeys(problem.rows[i][0] for i in rows))


@dataclass(frozen=True)
class NormalForm:
    """s M - M A on the columns N, brought by P and Q to s diag(I, 0) - F."""

    N: Matrix
    P: Matrix
    Q: Matrix
    F: Matrix
    rank: int

    @staticmethod
    def of(A: Matrix, M: Matrix, pencil: Pencil) -> NormalForm:
        N, P, Q = pencil.kernel.kernel, pencil.P, pencil.Q
        return NormalForm(N, P, Q, P @ M @ A @ N @ Q, pencil.rank)

    def block(self, i: int, j: int) -> Matrix:
        """F11, F12, F21 or F22."""
        rows, columns = (ranges([self.rank, size - self.rank]) for size in self.F.shape)
        return self.F.block(rows[i - 1], columns[j - 1])


def identity_of(nodes: Observer) -> Hashable:
    """Equal for observers that have the same blocks."""
    return tuple(
        (name, node.H, *(frozenset(blocks.items()) for blocks in (node.F, node.G, node.J)))
        for name, node in nodes.items()
    )


def _total(terms: Iterable[Matrix], nrows: int, ncols: int) -> Matrix:
    return sum(terms, Matrix.zeros(nrows, ncols))


def measured(problem: Problem, gains: Mapping[str, Matrix], height: int) -> Matrix:
    """The sum of gain[j] C_j."""
    return _total((M @ problem.sensors[j] for j, M in gains.items()), height, problem.n)


def joint_block(problem: Problem, nodes: Observer, states: Sequence[tuple[str, int]]) -> Matrix:
    """The state matrix of the plant together with these states of the observer."""
    rows = [hstack([problem.A, Matrix.zeros(problem.n, len(states))])]
    for name, a in states:
        node = nodes[name]
        F = {j: block.rows([a]).entries()[0] for j, block in node.F.items()}
        read_here = [F[j][b] if j in F else 0 for j, b in states]
        driven = measured(problem, node.G, node.order).rows([a])
        rows.append(hstack([driven, Matrix.of([read_here])]))
    return vstack(rows)


def tracking(problem: Problem, evidence: Tracking) -> dict[str, Matrix]:
    """Each node's Z."""
    return {name: evidence.matrices[k] for name, k in zip(problem.sensors, evidence.index)}


def residual(problem: Problem, name: str, node: NodeObserver, X: Matrix, Z: Matrix) -> Matrix:
    """R with the error R q, where x = X q and z = Z q."""
    return node.H @ Z + (measured(problem, node.J, node.H.nrows) - problem.wanted_by(name)) @ X


def forced_tracking(
    problem: Problem, nodes: Observer, inverses: Sequence[Matrix]
) -> tuple[dict[str, Matrix], Matrix]:
    """The only Z that left inverses of each H allow, and its residual, with the checker's rows."""
    target = {i: problem.wanted_by(i) - measured(problem, o.J, o.H.nrows) for i, o in nodes.items()}
    Z = {name: inverse @ target[name] for name, inverse in zip(nodes, inverses)}
    rows = []
    for name, node in nodes.items():
        driven = sum((F @ Z[j] for j, F in node.F.items()), measured(problem, node.G, node.order))
        rows += [driven - Z[name] @ problem.A, node.H @ Z[name] - target[name]]
    return Z, vstack(rows, problem.n)


def pairing(
    problem: Problem, nodes: Observer, Y: Mapping[str, Matrix], V: Mapping[str, Matrix]
) -> Matrix:
    """The sum of Y G C + V (L - J C), whose trace refutes decoupling."""
    terms = [M @ measured(problem, nodes[i].G, M.ncols) for i, M in Y.items()]
    terms += [
        M @ (problem.wanted_by(i) - measured(problem, nodes[i].J, M.ncols)) for i, M in V.items()
    ]
    return _total(terms, problem.n, problem.n)


def drift(problem: Problem, node: NodeObserver) -> Matrix:
    """What the plant feeds into the error of a node whose state is its estimate."""
    L = problem.functions
    mixed = _total((F @ L for F in node.F.values()), L.nrows, problem.n)
    return mixed + measured(problem, node.G, L.nrows) - L @ problem.A
