"""What an observer's states track: the equation Z K = F Z + G C X, and decoupling."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..exact import Matrix, factorize, hstack, kernel
from ..exact.equations import Equation, solve
from ..exact.modules import component, restriction
from ..model import Json
from .joint import Joint, Tracking


def tracking_evidence(Z: Tracking) -> Json:
    position: dict[Matrix, int] = {}
    index = [position.setdefault(M, len(position)) for M in Z.values()]
    return {"matrices": [M.text() for M in position], "index": index}


def _primary_parts(K: Matrix) -> list[Matrix]:
    """Bases of invariant subspaces, one a factor. The equations split along them."""
    factors = factorize(K)
    return [component(K, factors, [f]) for f, _ in factors]


class _System:
    """The equations for the rows of Z that are not `known`, one unknown an entry."""

    def __init__(self, joint: Joint, X: Matrix, K: Matrix, known: Mapping[int, list[Any]]) -> None:
        self.joint, self.X, self.d, self.known = joint, X, K.nrows, known
        self.states = [s for block in joint.blocks for s in block if s not in known]
        self.first = {state: k * self.d for k, state in enumerate(self.states)}
        drives = {name: (joint.drive(name) @ X).table for name in joint.observer}
        self.equations: list[Equation] = []
        for state in self.states:
            row, drive = list(joint.row(state)), drives[joint.owner[state]][joint.local(state)]
            for t in range(self.d):
                own = {self.first[state] + s: K.table[s][t] for s in range(self.d) if K.table[s][t]}
                self.add(own, [(source, -x) for source, x in row], t, drive[t])

    def add(self, terms: dict[int, Any], row: list[tuple[int, Any]], t: int, value: Any) -> None:
        """The equation: `terms`, plus `row` applied to column t of Z, equals `value`."""
        for source, x in row:
            if source in self.known:
                value -= x * self.known[source][t]
            else:
                terms[self.first[source] + t] = terms.get(self.first[source] + t, 0) + x
        self.equations.append((terms, value))

    def require_estimates(self) -> None:
        for name, node in self.joint.observer.items():
            for h, target in zip(node.H.table, (self.joint.target(name) @ self.X).table):
                row = [(state, x) for state, x in zip(self.joint.states[name], h) if x]
                for t in range(self.d):
                    self.add({}, row, t, target[t])

    def by_node(self, flat: list[Any]) -> Tracking:
        """One row for each state, from d entries each in the order of the unknowns."""

        def row(s: int) -> list[Any]:
            return (
                self.known[s] if s in self.known else flat[self.first[s] : self.first[s] + self.d]
            )

        states = self.joint.states.items()
        return {name: Matrix.from_table([row(s) for s in own], self.d) for name, own in states}


def _assemble(joint: Joint, parts: list[Matrix], pieces: list[Tracking], size: int) -> Tracking:
    inverse = hstack(parts, size).inverse()
    return {
        name: hstack((piece[name] for piece in pieces), node.order) @ inverse
        for name, node in joint.observer.items()
    }


def follow(joint: Joint, lowest: list[int], N: Matrix, K: Matrix) -> Tracking:
    """Extend an invariant subspace N of the plant and the `lowest` states to all the others.

    Their blocks are stable and K has no stable factor, so there is exactly one way.
    """
    n = joint.problem.n
    if len(lowest) == len(joint.owner):
        return {name: N.rows(n + s for s in states) for name, states in joint.states.items()}
    parts, pieces = _primary_parts(K), []
    for basis in parts:
        columns = N @ basis
        known = dict(zip(lowest, columns.table[n:]))
        system = _System(joint, columns.rows(range(n)), restriction(K, basis), known)
        outcome = solve(system.equations, len(system.equations))
        pieces.append(system.by_node(outcome.row.table[0]))
    return _assemble(joint, parts, pieces, K.nrows)


def decouple(joint: Joint) -> tuple[Tracking | None, Json]:
    """Z with Z A = F Z + G C and H Z + J C = L, or else evidence that there is none."""
    observer, n = joint.observer, joint.problem.n
    given = {i: Matrix.zeros(o.order, n) if o.Z is None else o.Z for i, o in observer.items()}
    if all(
        joint.defect(i, given) is None and joint.estimate(i, given) == joint.target(i)
        for i in observer
    ):
        return given, tracking_evidence(given)
    inverses = {H: Matrix.eye(H.ncols).in_terms_of(H) for H in {o.H for o in observer.values()}}
    left = {i: inverse for i, o in observer.items() if (inverse := inverses[o.H]) is not None}
    return _forced(joint, left) if len(left) == len(observer) else _solved(joint)


def _dual(Y: Mapping[str, Matrix], V: Mapping[str, Matrix]) -> tuple[None, Json]:
    Y_text, V_text = ({i: M.text() for i, M in X.items() if not M.is_zero()} for X in (Y, V))
    return None, {"Y": Y_text, "V": V_text}


def _forced(joint: Joint, left: dict[str, Matrix]) -> tuple[Tracking | None, Json]:
    """Where each H has a left inverse, the estimates leave one candidate for Z."""
    n = joint.problem.n
    Z = {name: inverse @ joint.target(name) for name, inverse in left.items()}
    for name, node in joint.observer.items():
        if joint.estimate(name, Z) != joint.target(name):
            N = kernel(node.H.T)
            return _dual({}, {name: joint.target(name).T @ N @ N.T})
    for name, node in joint.observer.items():
        if (defect := joint.defect(name, Z)) is not None:
            a = defect.nonzero_rows()[0]
            b = defect.nonzero_columns()[a][0]
            Y = Matrix.units([b], n).T @ Matrix.units([a], node.order)
            V = {j: Y @ F @ left[j] for j, F in node.F.items()}
            own = joint.problem.A @ Y @ left[name]
            return _dual({name: Y}, V | {name: V[name] - own if name in V else -own})
    return Z, tracking_evidence(Z)


def _solved(joint: Joint) -> tuple[Tracking | None, Json]:
    A = joint.problem.A
    parts, pieces = _primary_parts(A), []
    for X in parts:
        system = _System(joint, X, restriction(A, X), {})
        unknowns, d = len(system.equations), system.d
        system.require_estimates()
        outcome = solve(system.equations, unknowns)
        flat = outcome.row.table[0]
        if not outcome.solved:
            weights, V = iter(range(unknowns, len(flat), d)), {}
            for name, node in joint.observer.items():
                starts = [next(weights) for _ in range(node.H.nrows)]
                V[name] = X @ Matrix.from_table([flat[k : k + d] for k in starts], d).T
            return _dual({name: X @ M.T for name, M in system.by_node(flat).items()}, V)
        pieces.append(system.by_node(flat))
    Z = _assemble(joint, parts, pieces, A.nrows)
    return Z, tracking_evidence(Z)
