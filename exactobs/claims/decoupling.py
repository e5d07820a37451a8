"""Whether some Z has Z A = F Z + G C and H Z + J C = L, and a dual solution where none has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import Any

from ..exact import Matrix, factorize, hstack, kernel, separating_vector, vstack
from ..exact.equations import Equation, solve
from ..exact.modules import component, restriction
from ..model.kinds.observers import DualSolution
from .joint import ByNode, Joint
from .tracking import follow

Outcome = ByNode | DualSolution
"""Z if there is one, and otherwise the proof that there is none."""


def decouple(joint: Joint) -> Outcome:
    """Try the Z that the observer suggests, then the Z that its estimates force, then solve."""
    observer, n = joint.observer, joint.problem.n
    if not joint.problem.is_rational:
        return _as_one_system(joint)
    given = {i: Matrix.zeros(o.order, n) if o.Z is None else o.Z for i, o in observer.items()}
    if all(
        joint.defect(i, given) is None and joint.estimate(i, given) == joint.target(i)
        for i in observer
    ):
        return given
    inverses = {H: Matrix.eye(H.ncols).in_terms_of(H) for H in {o.H for o in observer.values()}}
    left = {i: inverse for i, o in observer.items() if (inverse := inverses[o.H]) is not None}
    return _forced(joint, left) if len(left) == len(observer) else _by_modes(joint)


def _dual(Y: Mapping[str, Matrix], V: Mapping[str, Matrix]) -> DualSolution:
    return DualSolution(
        Y={name: M for name, M in Y.items() if not M.is_zero()},
        V={name: M for name, M in V.items() if not M.is_zero()},
    )


def _forced(joint: Joint, left: dict[str, Matrix]) -> Outcome:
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
    return Z


def _as_one_system(joint: Joint) -> Outcome:
    """With formulas the factors of A may share roots, so all of Z is solved for at once."""
    A, n, names = joint.problem.A, joint.problem.n, list(joint.observer)
    states = range(size := len(joint.owner))
    F = Matrix.of(joint.block(states), size)
    H = vstack((joint.observer[i].H @ Matrix.units(joint.states[i], size) for i in names), size)
    right = vstack([*map(joint.drive, names), *map(joint.target, names)], n)

    def flat(M: Matrix) -> Matrix:
        return Matrix.of([[x for row in M.entries() for x in row]], M.nrows * n)

    def by_node(row: Matrix, heights: list[int], start: int = 0) -> ByNode:
        (entries,), ends = row.entries(), pairwise(accumulate(heights, initial=start))
        rows = [entries[k : k + n] for k in range(0, len(entries), n)]
        return {name: Matrix.of(rows[a:b], n) for name, (a, b) in zip(names, ends)}

    units = (Matrix.units([a], size).T @ Matrix.units([b], n) for a in states for b in range(n))
    left = vstack((flat(vstack([Z @ A - F @ Z, H @ Z])) for Z in units), right.nrows * n)
    orders = [joint.observer[name].order for name in names]
    if (solution := flat(right).in_terms_of(left)) is not None:
        return by_node(solution, orders)
    weights = separating_vector(flat(right), kernel(left))
    assert weights is not None
    Y = by_node(weights.T, orders)
    V = by_node(weights.T, [joint.observer[name].H.nrows for name in names], size)
    return DualSolution({i: M.T for i, M in Y.items()}, {i: M.T for i, M in V.items()})


def _by_modes(joint: Joint) -> Outcome:
    """The equations split by the factors of A. One that F lacks leaves a single candidate."""
    A, observer = joint.problem.A, joint.observer
    blocks = {joint.block(states) for states in joint.blocks}
    shared = {f for text in blocks for f, _ in factorize(Matrix.of(text))}
    factors, bases, pieces = factorize(A), [], []
    for f, _ in sorted(factors, key=lambda pair: pair[0] in shared):
        X = component(A, factors, [f])
        K, nodes = restriction(A, X), list(observer)
        if f not in shared:
            Z = follow(joint, X, K, {})
            nodes = [i for i in nodes if joint.estimate(i, Z) != joint.target(i) @ X][:1]
        if nodes:
            found = _System(joint, X, K, nodes).solve()
            if isinstance(found, DualSolution):
                return found
            Z = found
        bases.append(X)
        pieces.append(Z)
    inverse = hstack(bases).inverse()
    return {name: hstack(piece[name] for piece in pieces) @ inverse for name in observer}


class _System:
    """The equations on the subspace X that bear on some nodes, one unknown an entry of Z."""

    def __init__(self, joint: Joint, X: Matrix, K: Matrix, nodes: list[str]) -> None:
        self.joint, self.X, self.K, self.nodes = joint, X, K, nodes
        needed, states = {state for name in nodes for state in joint.states[name]}, []
        for block in reversed(joint.blocks):
            if not needed.isdisjoint(block):
                needed.update(joint.sources(block))
                states += block
        self.first = {state: k * K.nrows for k, state in enumerate(reversed(states))}

    def _column(self, row: Iterable[tuple[int, Any]], t: int) -> dict[int, Any]:
        """The terms of a row applied to column t of Z."""
        return {self.first[state] + t: x for state, x in row if x}

    def _equations(self) -> Iterable[Equation]:
        joint = self.joint
        drives = {name: (joint.drive(name) @ self.X).table for name in joint.observer}
        for state, first in self.first.items():
            row = [(source, -x) for source, x in joint.row(state)]
            for t, value in enumerate(drives[joint.owner[state]][joint.local(state)]):
                terms = self._column(row, t)
                for s, entries in enumerate(self.K.table):
                    terms[first + s] = terms.get(first + s, 0) + entries[t]
                yield terms, value
        for name in self.nodes:
            for h, target in zip(joint.observer[name].H.table, (joint.target(name) @ self.X).table):
                for t, value in enumerate(target):
                    yield self._column(zip(joint.states[name], h), t), value

    def solve(self) -> Outcome:
        d, joint = self.K.nrows, self.joint
        outcome = solve(list(self._equations()), d * len(self.first))
        flat = outcome.row.table[0]

        def gathered(starts: Iterable[int | None]) -> Matrix:
            return Matrix.from_table([[0] * d if k is None else flat[k : k + d] for k in starts], d)

        by_node = {name: gathered(map(self.first.get, own)) for name, own in joint.states.items()}
        if outcome.solved:
            return by_node
        # The row weighs the equations: first those of the states, then those of the estimates.
        start, V = d * len(self.first), {}
        for name in self.nodes:
            end = start + d * joint.observer[name].H.nrows
            V[name] = self.X @ gathered(range(start, end, d)).T
            start = end
        return _dual({name: self.X @ M.T for name, M in by_node.items()}, V)
