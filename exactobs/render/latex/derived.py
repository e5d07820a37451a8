"""The matrices that the checker forms from a certificate on its way. Only products and blocks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ...exact import Matrix, Space, hstack, vstack
from ...model import Json, NodeObserver, Observer, Problem


def read(rows: Sequence[Sequence[str]], width: int | None = None) -> Matrix:
    """`width` is needed where there may be no rows and the matrix is not square."""
    return Matrix.of(rows, len(rows[0]) if rows else width or 0)


def column(entries: Sequence[str]) -> Matrix:
    return Matrix.of([entries], len(entries)).T


def space(evidence: Json, n: int) -> Space:
    return Space(evidence["pivots"], read(evidence["rest"], n - len(evidence["pivots"])))


def ranges(sizes: Iterable[int]) -> list[range]:
    return [range(a, b) for a, b in pairwise([0, *accumulate(sizes)])]


def without_zero_rows(M: Matrix) -> Matrix:
    return M.rows(M.nonzero_rows())


def images(M: Matrix, A: Matrix, count: int) -> list[Matrix]:
    """M, M A, M A^2, ..., so many of them."""
    return list(accumulate(range(count - 1), lambda last, _: last @ A, initial=M))


def path(A: Matrix, escape: Json) -> Matrix:
    """The columns x, A x, ... that span the trajectory of an escape."""
    length = escape["power"] * (len(escape["factor"]["coefficients"]) - 1)
    return vstack(images(column(escape["state"]).T, A.T, length)).T


def is_triangular(K: Matrix) -> bool:
    places = [(i, j) for i, row in enumerate(K.nonzero_columns()) for j in row]
    return all(i <= j for i, j in places) or all(i >= j for i, j in places)


def is_identity(M: Matrix) -> bool:
    return M == Matrix.eye(M.nrows)


def positions(problem: Problem, rows: Mapping[str, Sequence[int]]) -> list[int]:
    """Where in C the rows stand that a claim's values give by node."""
    return [i for i, (name, k) in enumerate(problem.rows) if k + 1 in rows.get(name, ())]


def nodes_of(problem: Problem, rows: Iterable[int]) -> list[str]:
    return list(dict.fromkeys(problem.rows[i][0] for i in rows))


@dataclass(frozen=True)
class Pencil:
    """s M - M A on the columns N, brought by P and Q to s diag(I, 0) - F."""

    N: Matrix
    P: Matrix
    Q: Matrix
    F: Matrix
    rank: int

    @staticmethod
    def of(A: Matrix, M: Matrix, evidence: Json) -> Pencil:
        N, P, Q = (
            space(evidence["kernel"], A.nrows).kernel,
            read(evidence["P"]),
            read(evidence["Q"]),
        )
        return Pencil(N, P, Q, P @ M @ A @ N @ Q, evidence["rank"])

    def block(self, i: int, j: int) -> Matrix:
        """F11, F12, F21 or F22."""
        rows, columns = (ranges([self.rank, size - self.rank]) for size in self.F.shape)
        return self.F.block(rows[i - 1], columns[j - 1])


def observer(problem: Problem, data: Json, order: int) -> Observer:
    """An observer of the form (7), from the values of a claim."""

    def node(entry: Json) -> NodeObserver:
        F = {j: read(M, order) for j, M in (entry.get("F") or {}).items()}
        G = {j: read(M, problem.sensors[j].nrows) for j, M in (entry.get("G") or {}).items()}
        H = entry.get("H")
        return NodeObserver(
            F, G, read(H, order) if H else Matrix.zeros(problem.functions.nrows, order), {}
        )

    return {name: node(data.get(name, {})) for name in problem.sensors}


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
        read_here = [node.F[j].text()[a][b] if j in node.F else "0" for j, b in states]
        driven = measured(problem, node.G, node.order).rows([a])
        rows.append(hstack([driven, Matrix.of([read_here])]))
    return vstack(rows)


def tracking(problem: Problem, evidence: Json, width: int) -> dict[str, Matrix]:
    """Each node's Z."""
    matrices = [read(M, width) for M in evidence["matrices"]]
    return {name: matrices[k] for name, k in zip(problem.sensors, evidence["index"])}


def residual(problem: Problem, name: str, node: NodeObserver, X: Matrix, Z: Matrix) -> Matrix:
    """R with the error R u, where x = X u and z = Z u."""
    return node.H @ Z + (measured(problem, node.J, node.H.nrows) - problem.wanted_by(name)) @ X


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
