"""Observers of order r at every node, in the form (7): z_i+ = sum W_ij z_j + sum beta_ij y_j.

All nodes converge exactly when W is stable and each node's residual
(sum of W_ij) L + sum beta_ij C_j - L A is zero on the unstable subspace. The second condition is
linear, and confines S_i = sum of W_ij to an affine set. The first is then a matter of routing.
"""

from __future__ import annotations

from collections import Counter, deque
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property

from ..exact import Factors, Matrix, Number, Poly, hstack, kernel, locate, separating_vector, vstack
from ..exact.jordan import NeedsConstants
from ..exact.modules import component
from ..exact.roots import irreducibility_primes
from ..exact.symbols.constants import sqrt
from ..exact.symbols.formula import CASE
from ..model import NOTHING, AnyClaim, NodeObserver
from ..model.kinds.consensus import (
    CONSENSUS_OBSERVER,
    DECOUPLED_CONSENSUS_OBSERVER,
    ERROR_DYNAMICS,
    ConsensusEvidence,
    ConsensusObserver,
    ErrorDynamics,
    ForcedBlock,
    NoGains,
    NoGainsEvidence,
    UnstableMode,
)
from .evidence import Map, Pair, is_stable, unstable_factor
from .gains import gain
from .mixing import mix
from .network import Network
from .observers import verify_jointly
from .task import Solvers, Task


@dataclass(frozen=True)
class _Freedom:
    """[S beta] = `particular` - K `free`, for any K, makes a node's residual zero on X."""

    particular: Matrix
    free: Matrix

    @property
    def pair(self) -> Pair:
        r = range(self.particular.nrows)
        return Pair(self.particular.columns(r), self.free.columns(r), discrete=True)

    def as_root(self) -> Matrix | None:
        """A choice whose S is stable, so that the node needs no other."""
        pair = self.pair
        if Map(pair.A, True).stable:
            return self.particular
        return (
            self.particular - gain(pair.A, pair.C, True) @ self.free if pair.hidden.stable else None
        )


@dataclass(frozen=True)
class _Choice:
    W: dict[str, Matrix]
    gains: Matrix
    """[S beta]."""


def _real_factors(f: Poly) -> list[Poly]:
    """The two linear factors of an unstable quadratic with real roots; any other f as it is."""
    if f.degree != 2 or is_stable(f, True):
        return [f]
    _, b, c = f.numbers()
    if (discriminant := b * b - 4 * c) < 0:
        return [f]
    return [Poly.of([1, (b + side * sqrt(discriminant)) * Fraction(1, 2)]) for side in (1, -1)]


def _has_no_stable_root(f: Poly) -> bool:
    """For an unstable factor. With formulas, a quadratic that is left has conjugate roots."""
    return locate(f, True).unstable == f.degree if f.is_rational else f.degree <= 2


class _Question:
    def __init__(self, task: Task, decoupled: bool) -> None:
        self.task, self.problem, self.decoupled = task, task.problem, decoupled
        self.kind = DECOUPLED_CONSENSUS_OBSERVER if decoupled else CONSENSUS_OBSERVER
        self.functions = self.problem.functions.independent_rows()
        self.L = self.problem.functions.rows(self.functions)
        self.H = self.problem.functions.over(self.L)
        self.network = Network(self.problem)
        self.sources = [c for c, e in zip(self.network.components, self.network.entries) if not e]
        self.with_formulas = CASE.get() is not None
        self.freedom = cache(self._freedom)
        self.as_root = cache(_Freedom.as_root)

    def neighbours(self, node: str) -> list[str]:
        """Those that sense, the node included."""
        return [j for j in (node, *self.problem.parents[node]) if self.problem.sensors[j].nrows]

    def outputs(self, node: str, literal: bool) -> Matrix:
        """What beta multiplies: each neighbour's y, or as in (7) their sum."""
        blocks = [self.problem.sensors[j] for j in self.neighbours(node)]
        if not literal:
            return vstack(blocks, self.problem.n)
        if len({C.nrows for C in blocks}) != 1:
            return Matrix.zeros(0, self.problem.n)
        return sum(blocks[1:], blocks[0])

    def _freedom(self, C: Matrix, X: Matrix) -> _Freedom | None:
        known = vstack([self.L, C]) @ X
        particular = (self.L @ self.problem.A @ X).in_terms_of(known)
        return None if particular is None else _Freedom(particular, kernel(known.T).T)

    def subspace(self, factors: list[Poly]) -> Matrix:
        if self.decoupled:
            return Matrix.eye(self.problem.n)
        return component(self.problem.A, self.factors, factors)

    @cached_property
    def factors(self) -> Factors:
        """Where entries may be formulas, a quadratic is split if its roots are real."""
        found: Counter[Poly] = Counter()
        for f, multiplicity in self.task.dynamics.factors:
            for part in _real_factors(f) if self.with_formulas else [f]:
                found[part] += multiplicity
        return list(found.items())

    def decide(self) -> AnyClaim:
        factors = [] if self.decoupled else self.factors
        unstable = [f for f, _ in factors if not is_stable(f, True)]
        pure = [f for f in unstable if _has_no_stable_root(f)]
        provable = pure
        if not self.with_formulas:
            provable = [f for f in unstable if f in pure or irreducibility_primes(f) is not None]
        for chosen in [pure] if pure == provable else [pure, provable]:
            if reason := self._refutation(self.subspace(chosen)):
                return self._refuted(reason, chosen, pure)
        for literal in (True, False):
            if choices := self._choices(self.subspace(unstable), literal):
                return self._found(choices, literal)
        return self.kind.undecided()

    def _refutation(self, X: Matrix) -> NoGainsEvidence | None:
        """Why no gains make every residual zero on X and W stable. The caller adds the modes."""
        problem, freedoms = self.problem, {}
        for node in problem.sensors:
            C = self.outputs(node, literal=False)
            if (found := self.freedom(C, X)) is None:
                v = separating_vector(self.L @ problem.A, X @ kernel(vstack([self.L, C]) @ X))
                assert v is not None
                return NoGainsEvidence(node=node, vector=v, modes=None)
            freedoms[node] = found
        for nodes in self.sources:  # a subspace on which every S_i acts alike, whatever the choice
            pairs = [freedoms[node].pair for node in nodes]
            S = pairs[0].A
            common = Pair(S, vstack(M for pair in pairs for M in (pair.C, pair.A - S)), True)
            if not common.hidden.stable:
                forced = self._forced(nodes, common, X)
                return NoGainsEvidence(node=nodes[0], forced=forced, modes=None)
        return None

    def _forced(self, nodes: list[str], common: Pair, X: Matrix) -> ForcedBlock:
        V, U = common.observed.kernel, {}
        for node in nodes:
            C = self.outputs(node, literal=False)
            images = vstack([V, Matrix.zeros(C.nrows, V.ncols)])
            U[node] = X @ images.T.over((vstack([self.L, C]) @ X).T).T
        return ForcedBlock(self.H @ V, common.hidden.K, common.hidden.stability, U)

    def _refuted(self, reason: NoGainsEvidence, factors: list[Poly], pure: list[Poly]) -> AnyClaim:
        """`pure` are the factors without a stable root. Any other limits it to rational gains."""
        multiplicity = dict(self.factors) if factors else {}
        modes = []
        for f in factors:
            primes = None if f in pure else irreducibility_primes(f)
            modes.append(UnstableMode(unstable_factor(f, True), multiplicity[f], primes))
        values = NoGains(reason.node, "real" if factors == pure else "rational")
        return self.kind.claim(False, values, replace(reason, modes=modes or None))

    def _choices(self, X: Matrix, literal: bool) -> dict[str, _Choice] | None:
        """Nodes that can stand alone do; the others follow them along shortest paths."""
        problem, r = self.problem, range(self.L.nrows)
        following, chosen = {}, {}
        for node in problem.sensors:
            C = self.outputs(node, literal)
            # Where it can, a node cancels the plant altogether.
            options = [f for Y in (Matrix.eye(problem.n), X) if (f := self.freedom(C, Y))]
            if not options:
                return None
            following[node] = options
            roots = (found for f in options if (found := self.as_root(f)) is not None)
            if (root := next(roots, None)) is not None:
                chosen[node] = _Choice({node: root.columns(r)}, root)
        for nodes in self.sources:
            if chosen.keys().isdisjoint(nodes):
                freedoms = {node: following[node][-1] for node in nodes}
                if literal or not (mixed := self._mixed(freedoms)):
                    return None
                chosen |= mixed
        queue = deque(chosen)
        while queue:
            parent = queue.popleft()
            for node in self.network.graph.successors(parent):
                if node not in chosen:
                    gains = following[node][0].particular
                    chosen[node] = _Choice({parent: gains.columns(r)}, gains)
                    queue.append(node)
        return {node: chosen[node] for node in problem.sensors}

    def _mixed(self, freedoms: dict[str, _Freedom]) -> dict[str, _Choice]:
        pairs = {node: freedom.pair for node, freedom in freedoms.items()}
        if not all(pair.A.is_rational and pair.C.is_rational for pair in pairs.values()):
            return {}  # that search runs in floating point
        found = mix(pairs, self.problem.parents)
        return {
            node: _Choice(W, freedoms[node].particular - K @ freedoms[node].free)
            for node, (W, K) in found.items()
        }

    def _found(self, choices: dict[str, _Choice], literal: bool) -> AnyClaim:
        r, observer, betas = self.L.nrows, {}, {}
        for node, choice in choices.items():
            beta = betas[node] = choice.gains.columns(range(r, choice.gains.ncols))
            G, start = {}, 0
            for j in self.neighbours(node) if beta.ncols else ():
                width = self.problem.sensors[j].nrows
                G[j] = beta.columns(range(start, start + width))
                start += 0 if literal else width
            G = {j: M for j, M in G.items() if not M.is_zero()}
            observer[node] = NodeObserver(choice.W, G, self.H, {})
        values = ConsensusObserver(observer)
        if literal:
            alpha = {node: choice.gains.columns(range(r)) for node, choice in choices.items()}
            w: dict[str, dict[str, Number]]
            w = {node: dict.fromkeys(choice.W, 1) for node, choice in choices.items()}
            values = ConsensusObserver(observer, alpha, betas, w)
        proof = verify_jointly(replace(self.problem, observer=observer), observer).evidence
        return self.kind.claim(True, values, ConsensusEvidence(self.functions, proof))


def consensus_observer(task: Task) -> AnyClaim:
    """Where rational gains fail only for their conjugates, square roots may serve."""
    question = _Question(task, decoupled=False)
    claim = question.decide()
    is_settled = claim.decided and CONSENSUS_OBSERVER.caveat(claim.values) is None
    if not (is_settled or question.with_formulas):
        unstable = task.dynamics.unstable
        if any(f.degree == 2 and not _has_no_stable_root(f) for f in unstable):
            raise NeedsConstants(claim)
    return claim


def decoupled_consensus_observer(task: Task) -> AnyClaim:
    return _Question(task, decoupled=True).decide()


def error_dynamics(task: Task) -> AnyClaim:
    """The paper's (8). B3 is zero where L A is a combination of L and C, as it is there."""
    problem, observer = task.problem, task.problem.observer or {}
    L, r, n = problem.functions, problem.functions.nrows, problem.n
    measured = problem.C.nonzero_rows()
    signals = vstack([L, problem.C.rows(measured), Matrix.eye(n)])
    plant, M, B = (L @ problem.A).over(signals), [], []
    for node in observer.values():
        M.append(hstack(node.F.get(j, Matrix.zeros(r, r)) for j in observer))
        G = hstack(node.G.get(j, Matrix.zeros(r, C.nrows)) for j, C in problem.sensors.items())
        S = sum(node.F.values(), Matrix.zeros(r, r))
        B.append(hstack([S, G.columns(measured), Matrix.zeros(r, n)]) - plant)
    p, stacked = r + len(measured), vstack(B)
    values = ErrorDynamics(
        M=vstack(M),
        B1=stacked.columns(range(r)),
        B2=stacked.columns(range(r, p)),
        B3=stacked.columns(range(p, p + n)),
    )
    return ERROR_DYNAMICS.claim(True, values, NOTHING)


SOLVERS: Solvers = {
    ERROR_DYNAMICS: error_dynamics,
    CONSENSUS_OBSERVER: consensus_observer,
    DECOUPLED_CONSENSUS_OBSERVER: decoupled_consensus_observer,
}
