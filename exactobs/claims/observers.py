"""Whether a given observer converges at each node, and the initial states that show it does not.

The joint system is split into an invariant subspace, on which x = X u, z = Z u and u+ = K u,
and a stable remainder. A node converges exactly when its error R u is zero on that subspace.
"""

from __future__ import annotations

from functools import cache

from ..exact import Matrix, Space, closure, kernel, vstack
from ..exact.modules import component, nilpotency_index
from ..model import Claim, Json, Observer, Problem
from .decoupling import decouple
from .evidence import Detection, Map, Pair, space_evidence
from .joint import Joint, Tracking
from .task import Task
from .tracking import follow, tracking_evidence

_LARGEST_SOLVED = 100


class _Levels:
    """Level 0 takes the unstable blocks of F and all that they read; the others get one each."""

    def __init__(self, joint: Joint, all_lowest: bool = False) -> None:
        self.joint = joint
        analyse = cache(lambda text: _stability(Matrix.of(text), joint.problem.discrete))
        self.level = [0] * len(joint.owner)
        self.proofs: dict[tuple[tuple[str, ...], ...], Json] = {}
        self._index: list[tuple[list[int], int | None]] = []
        needed: set[int] = set()
        for level, states in [] if all_lowest else reversed(list(enumerate(joint.blocks, 1))):
            text = joint.block(states)
            if needed.isdisjoint(states) and (proof := analyse(text)) is not None:
                self.proofs[text] = proof
                self._index.append((states, proof.get("nilpotent")))
                for state in states:
                    self.level[state] = level
            else:
                needed.update(source for state in states for source, _ in joint.row(state))
        self.lowest = [state for state, level in enumerate(self.level) if not level]

    def steps(self) -> int | None:
        """When every power of F is zero: the longest chain of blocks, each counting its index."""
        if self.lowest or any(index is None for _, index in self._index):
            return None
        done = [0] * len(self.level)
        for states, index in reversed(self._index):
            sources = (done[source] for state in states for source, _ in self.joint.row(state))
            finish = (index or 0) + max(sources, default=0)
            for state in states:
                done[state] = finish
        return max(done, default=0)

    def evidence(self) -> Json:
        return {
            "levels": [self.level[own.start : own.stop] for own in self.joint.states.values()],
            "blocks": [
                {"matrix": list(map(list, text)), "stable": proof}
                for text, proof in reversed(self.proofs.items())
            ],
        }


def _stability(K: Matrix, discrete: bool) -> Json | None:
    if discrete and (index := nilpotency_index(K)):
        return {"nilpotent": index}
    block = Map(K, discrete)
    return block.stability if block.stable else None


def _without_unstable_modes(M: Matrix, discrete: bool) -> Space:
    """The rows that annihilate every unstable mode of M, and its conjugates."""
    modes = Map(M, discrete)
    return Space.of(kernel(component(M, modes.factors, modes.unstable).T).T)


def _of_converging_nodes(joint: Joint, M: Matrix) -> Space:
    """The closure of the error rows that tend to zero. It avoids solving for Z."""
    errors = [joint.error_rows(name) for name in joint.observer]
    stable = (E for E in errors if Map(closure(E, M).induced(M), joint.problem.discrete).stable)
    return closure(vstack(stable, M.nrows), M)


def verify(problem: Problem, observer: Observer) -> Claim:
    joint, n, discrete = Joint(problem, observer), problem.n, problem.discrete
    Z, decoupling = decouple(joint)
    decoupled, levels = Z is not None, _Levels(joint)
    failures: list[Json] = []
    if Z is not None and not levels.lowest:
        M, rest = problem.A, Space.zero(n)
    else:
        # Solving for Z lengthens numbers with the size of the blocks; a dense pass, with nodes.
        dense = max(map(len, joint.blocks), default=0) * n > _LARGEST_SOLVED and len(observer) <= 4
        levels = _Levels(joint, all_lowest=True) if dense else levels
        M = joint.with_plant(levels.lowest)
        rest = _of_converging_nodes(joint, M) if dense else _without_unstable_modes(M, discrete)
        X, K = rest.kernel.rows(range(n)), rest.hidden(M)
        Z = follow(joint, X, K, {s: rest.kernel.rows([k]) for k, s in enumerate(levels.lowest, n)})
        failures = _failures(joint, X, K, Z)
    failing = {name for failure in failures for name in failure["errors"]}
    values: Json = {"nodes": {i: i not in failing for i in observer}, "decoupled": decoupled}
    if discrete and not failing and not rest.dim and (steps := levels.steps()) is not None:
        values["steps"] = steps
    evidence = levels.evidence() | {
        "rest": space_evidence(rest),
        "stable": Map(rest.induced(M), discrete).stability,
        "tracking": tracking_evidence(Z),
        "failures": failures,
        "decoupling": decoupling,
    }
    return Claim("observer", not failing, values, evidence)


def _failures(joint: Joint, X: Matrix, K: Matrix, Z: Tracking) -> list[Json]:
    """Initial states that cover the failing nodes: with the plant at rest where that is enough."""
    discrete = joint.problem.discrete
    residuals = ((i, joint.estimate(i, Z) - joint.target(i) @ X) for i in joint.observer)
    pending = {name: R for name, R in residuals if not R.is_zero()}
    failures = []
    for silent in (X, Matrix.zeros(0, K.nrows)):
        pair = Pair(K, silent, discrete)
        for name in list(pending):
            if name not in pending or (found := Detection(pair, pending[name])).holds:
                continue
            escape = next(found.escapes())
            u, path = escape.state, escape.path(K)
            others = escape.factor.at(K, path) if escape.power > 1 else path * 0
            shown = [
                i for i, R in pending.items() if (R @ others).is_zero() and not (R @ path).is_zero()
            ]
            states = {i: M @ u for i, M in Z.items()}
            failures.append(
                {
                    "escape": escape.evidence(discrete),
                    "x": (X @ u).flat_text(),
                    "z": {i: z.flat_text() for i, z in states.items() if not z.is_zero()},
                    "errors": {i: (pending.pop(i) @ u).flat_text() for i in shown},
                }
            )
    return failures


def observer(task: Task) -> Claim:
    assert task.problem.observer is not None
    return verify(task.problem, task.problem.observer)
