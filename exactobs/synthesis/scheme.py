"""The paper's update rules, for the nodes of one strongly connected component."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise

from ..claims.decomposition import sub_states
from ..claims.evidence import Map
from ..claims.gains import Style, gain
from ..claims.network import Network
from ..exact import Matrix, vstack
from ..model import NodeObserver, Problem, Row
from .plan import Leader


@dataclass(frozen=True)
class Source:
    """Rows of C that a node uses: its own, and others' as estimated by its parent `via[row]`."""

    node: str
    rows: list[Row]
    via: Mapping[Row, str]


def measured(problem: Problem, rows: list[Row]) -> Matrix:
    return vstack((problem.sensors[node].rows([k]) for node, k in rows), problem.n)


def coupling(K: Matrix) -> int:
    """A gamma that leaves every eigenvalue of K - gamma I to the left of -gamma / 2."""
    gamma = 1
    while not Map(K - Matrix.eye(K.nrows) * Fraction(gamma, 2), discrete=False).stable:
        gamma *= 2
    return gamma


def following(K: Matrix, discrete: bool) -> tuple[Matrix, Matrix, int | None]:
    """The blocks on a node's own estimate and on its parent's, by which it tracks the map K."""
    if discrete:
        return K * 0, K, None
    if not K.is_rational:  # no number is a strong enough coupling for all values, but K + I is
        return -Matrix.eye(K.nrows), K + Matrix.eye(K.nrows), None
    pull = Matrix.eye(K.nrows) * (gamma := coupling(K))
    return K - pull, pull, gamma


class Scheme:
    """Proposition 2 on the invariant rows Sigma: each source leads one sub-state of z = Z x."""

    def __init__(self, problem: Problem, Sigma: Matrix, sources: list[Source]) -> None:
        self.problem, self.sources = problem, sources
        A_D = (Sigma @ problem.A).over(Sigma)
        outputs = [measured(problem, source.rows) for source in sources]
        inverse, sizes = sub_states(A_D, [C.over(Sigma) for C in outputs])
        self.Z = inverse @ Sigma
        self.A_bar = inverse @ A_D @ inverse.inverse()
        self.C_bar = [C.over(self.Z) for C in outputs]
        *self.blocks, rest = (range(a, b) for a, b in pairwise([0, *accumulate(sizes)]))
        self.A_U = self.A_bar.block(rest, rest)
        self.estimate: Callable[[Matrix], Matrix] = cache(lambda L: L.over(self.Z))

    def build(
        self,
        network: Network,
        nodes: list[str],
        styles: Iterator[Style],
        observer: dict[str, NodeObserver],
    ) -> list[Leader]:
        """Add the nodes to `observer`, which already has those upstream."""
        problem, k = self.problem, self.Z.nrows
        total = cache(lambda *terms: sum(terms[1:], terms[0]))  # equal nodes share their blocks
        F: dict[str, dict[str, list[Matrix]]] = {i: defaultdict(list) for i in nodes}
        G: dict[str, dict[str, Matrix]] = defaultdict(dict)
        common, leaders = self.A_bar, []
        for source, block, C, style in zip(self.sources, self.blocks, self.C_bar, styles):
            A_jj, select = self.A_bar.block(block, block), Matrix.units(block, k)
            G_j = gain(A_jj, C.columns(block), problem.discrete, style)
            own, heard, gamma = following(A_jj, problem.discrete)
            common -= select.T @ (A_jj - own) @ select
            tree, passed = network.tree(source.node) if block else {}, select.T @ heard @ select
            for child, parent in tree.items():
                F[child][parent].append(passed)
            i, correction = source.node, select.T @ G_j
            F[i][i].append(select.T @ (A_jj - own) @ select - correction @ C)
            for position, row in enumerate(source.rows):
                column = correction.columns([position])
                if row in source.via:
                    Z = observer[source.via[row]].Z
                    assert Z is not None
                    F[i][source.via[row]].append(column @ measured(problem, [row]).over(Z))
                else:
                    term = column @ Matrix.units([row[1]], problem.sensors[i].nrows)
                    G[i][i] = G[i][i] + term if G[i] else term
            rows: dict[str, list[int]] = {}
            for node, number in source.rows:
                rows.setdefault(node, []).append(number + 1)
            leaders.append(Leader(i, rows, G_j, tree, gamma))
        for i in nodes:
            F[i][i].append(common)
            blocks = {j: total(*F[i][j]) for j in (i, *problem.parents[i]) if j in F[i]}
            H = self.estimate(problem.wanted_by(i))
            observer[i] = NodeObserver(blocks, G.get(i, {}), H, {}, self.Z)
        return leaders
