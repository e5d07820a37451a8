"""Whether a given observer converges at each node, and the initial states that show it does not.

The joint system is split into an invariant subspace, on which x = X u, z = Z u and u+ = K u,
and a stable remainder. A node converges exactly when its error R u is zero on that subspace.

F is block-triangular, and most of its diagonal blocks are stable. Each of those is proved stable
on its own, so only the plant and the remaining states ("level 0") are analysed as one matrix.
"""

from __future__ import annotations

from ..exact import Matrix, Space, closure, kernel, vstack
from ..exact.modules import component
from ..model import AnyClaim, Observer, Problem
from ..model.evidence import Escape
from ..model.inputs import Inputs
from ..model.kinds.observers import (
    OBSERVER,
    Convergence,
    ConvergenceEvidence,
    DualSolution,
    Failure,
)
from ..model.observer import total_order
from .deadbeat import with_steps
from .decoupling import decouple
from .evidence import Detection, Map, Pair, escape_path
from .inputs import with_inputs
from .joint import ByNode, Joint
from .levels import Levels
from .residual import verify_by_residual
from .task import Solvers, Task
from .tracking import follow, tracking_evidence

_MOST_UNKNOWNS_A_BLOCK, _MOST_NODES_AS_ONE_MATRIX = 100, 4

_MOST_STATES_REFUTED_EXACTLY = 200
"""Of the whole observer. Past this the witnesses are too long to be read, and slow to find."""


def _without_unstable_modes(M: Matrix, discrete: bool) -> Space:
    """The rows that annihilate every unstable mode of M, and its conjugates."""
    modes = Map(M, discrete)
    return Space.of(kernel(component(M, modes.factors, modes.unstable).T).T)


def _of_converging_nodes(joint: Joint, M: Matrix) -> Space:
    """The closure of the error rows that tend to zero. It avoids solving for Z."""
    converging = []
    for name in joint.observer:
        E = joint.error_rows(name)
        error_dynamics = closure(E, M).induced(M)
        if Map(error_dynamics, joint.problem.discrete).stable:
            converging.append(E)
    return closure(vstack(converging, M.nrows), M)


def _is_cheaper_as_one_matrix(joint: Joint) -> bool:
    """Solving for Z lengthens numbers with the size of the blocks; one matrix, with the nodes."""
    unknowns = max(map(len, joint.blocks), default=0) * joint.problem.n
    return unknowns > _MOST_UNKNOWNS_A_BLOCK and len(joint.observer) <= _MOST_NODES_AS_ONE_MATRIX


def verify(problem: Problem, observer: Observer) -> AnyClaim:
    """Without inputs."""
    claim = None if problem.is_rational else verify_by_residual(Joint(problem, observer))
    return claim or verify_jointly(problem, observer)


def verify_jointly(problem: Problem, observer: Observer) -> AnyClaim:
    """M moves the plant and level 0; the subspace is the kernel of `rest`."""
    joint, n, discrete = Joint(problem, observer), problem.n, problem.discrete
    outcome, levels = decouple(joint), Levels(joint, all_lowest=not problem.is_rational)
    failures: list[Failure] = []
    if not isinstance(outcome, DualSolution) and not levels.lowest:
        # The usual case: z - Z x moves under the stable F, and the error is H (z - Z x).
        M, rest, Z = problem.A, Space.zero(n), outcome
    else:
        if as_one_matrix := not problem.is_rational or _is_cheaper_as_one_matrix(joint):
            levels = Levels(joint, all_lowest=True)
        M = joint.with_plant(levels.lowest)
        if as_one_matrix:
            rest = _of_converging_nodes(joint, M)
        else:
            rest = _without_unstable_modes(M, discrete)
        X, K = rest.kernel.rows(range(n)), rest.hidden(M)
        known = {state: rest.kernel.rows([k]) for k, state in enumerate(levels.lowest, n)}
        if as_one_matrix:
            Z = {i: rest.kernel.rows(n + s for s in own) for i, own in joint.states.items()}
        else:
            Z = follow(joint, X, K, known)
        failures = _failures(joint, X, K, Z)
    failing = {name for failure in failures for name in failure.errors}
    values = Convergence(
        nodes={name: name not in failing for name in observer},
        decoupled=not isinstance(outcome, DualSolution),
        steps=levels.steps() if discrete and not failing and not rest.dim else None,
    )
    evidence = ConvergenceEvidence(
        levels=levels.by_node(),
        blocks=levels.distinct_blocks(),
        rest=rest,
        stable=Map(rest.induced(M), discrete).stability,
        tracking=tracking_evidence(Z),
        failures=failures,
        decoupling=outcome if isinstance(outcome, DualSolution) else tracking_evidence(outcome),
    )
    return OBSERVER.claim(not failing, values, evidence)


def _failures(joint: Joint, X: Matrix, K: Matrix, Z: ByNode) -> list[Failure]:
    """Initial states that cover the failing nodes: with the plant at rest where that is enough."""
    residuals = {name: joint.estimate(name, Z) - joint.target(name) @ X for name in joint.observer}
    unexplained = {name: R for name, R in residuals.items() if not R.is_zero()}
    failures = []
    for kept_zero in (X, Matrix.zeros(0, K.nrows)):  # first x = X u = 0, then any u
        pair = Pair(K, kept_zero, joint.problem.discrete)
        for name in list(unexplained):
            if name not in unexplained or (found := Detection(pair, unexplained[name])).holds:
                continue
            escape = found.escape()
            u = escape.state
            states = {node: M @ u for node, M in Z.items()}
            moving = {node: z for node, z in states.items() if not z.is_zero()}
            failing = _following(escape, K, unexplained)
            errors = {node: unexplained.pop(node) @ u for node in failing}
            failures.append(Failure(escape, X @ u, moving, errors))
    return failures


def _following(escape: Escape, K: Matrix, residuals: ByNode) -> list[str]:
    """The nodes whose error from this state is not zero, and is annihilated by the factor."""
    path = escape_path(escape, K)
    left_over = escape.factor.polynomial.at(K, path) if escape.power > 1 else path * 0
    return [
        name
        for name, R in residuals.items()
        if (R @ left_over).is_zero() and not (R @ path).is_zero()
    ]


def _refuted_by_leaks(problem: Problem, observer: Observer) -> AnyClaim | None:
    order = total_order(observer)
    if order <= _MOST_STATES_REFUTED_EXACTLY or not problem.is_rational:
        return None
    from .leaks import refute

    claim = refute(Joint(problem, observer))
    leaves_inputs_open = (
        claim is not None and Inputs(problem).count and any(claim.values.nodes.values())
    )
    return None if leaves_inputs_open else claim


def observer(task: Task) -> AnyClaim:
    assert task.problem.observer is not None
    if (refuted := _refuted_by_leaks(task.problem, task.problem.observer)) is not None:
        return refuted
    claim = verify(task.problem, task.problem.observer)
    claim = with_steps(task.problem, task.problem.observer, claim)
    if not Inputs(task.problem).count:
        return claim
    return with_inputs(Joint(task.problem, task.problem.observer), claim)


SOLVERS: Solvers = {OBSERVER: observer}
