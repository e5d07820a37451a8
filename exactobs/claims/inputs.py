"""Whether the inputs reach the errors of an observer that converges without them.

A node converges for every input exactly when the transfer function from the inputs to its error
is zero. A yes is a subspace that the inputs never leave and on which the error is zero. A no is
the first Markov parameter that is not zero.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from operator import matmul

from ..exact import closure, vstack
from ..model import AnyClaim
from ..model.inputs import Inputs
from ..model.kinds.observers import (
    OBSERVER,
    Disturbance,
    InputEvidence,
    ResidualEvidence,
    Response,
    Subspace,
    Tracking,
)
from .joint import ByNode, Joint
from .tracking import tracking_evidence

_MOST_DENSE_STATES = 400
"""Of the plant and the observer together. Past it, only the first disturbed nodes are sought."""

_LONGEST_SEARCH = 50


def with_inputs(joint: Joint, claim: AnyClaim) -> AnyClaim:
    """The claim for every input, from the claim for no input."""
    inputs = Inputs(joint.problem)
    converging = [name for name, good in (claim.values.nodes or {}).items() if good]
    if not converging:
        return claim
    if (evidence := _evidence(joint, inputs, claim, converging)) is None:
        if claim.holds:
            return OBSERVER.undecided()
        return replace(claim, values=replace(claim.values, nodes=None))
    disturbed = {name for found in evidence.disturbances for name in found.responses}
    nodes = {name: good and name not in disturbed for name, good in claim.values.nodes.items()}
    is_complete = evidence.tracking is not None or not any(nodes.values())
    values = replace(
        claim.values,
        nodes=nodes if is_complete else None,
        steps=None if disturbed else claim.values.steps,
    )
    return OBSERVER.claim(all(nodes.values()), values, replace(claim.evidence, inputs=evidence))


def _evidence(
    joint: Joint, inputs: Inputs, claim: AnyClaim, nodes: list[str]
) -> InputEvidence | None:
    Z, times, plant = _decoupling(joint, claim), cache(matmul), inputs.plant
    if Z is not None and all(times(Z[i], plant) == inputs.driven(i) for i in Z):
        # The usual case: z - Z x moves as it does without inputs.
        disturbed = [name for name in nodes if not inputs.direct(name).is_zero()]
        return InputEvidence(_disturbances(joint, inputs, disturbed, 0), None, tracking_evidence(Z))
    size = joint.problem.n + len(joint.owner)
    is_large = size > _MOST_DENSE_STATES
    if is_large or not joint.problem.is_rational:  # with symbols a subspace raises many cases
        steps = _LONGEST_SEARCH if is_large else size
        if found := _disturbances(joint, inputs, nodes, steps, first_only=True):
            return InputEvidence(found)
        if is_large:
            return None
    subspace, Z = _reached(joint, inputs)
    disturbed = [
        name
        for name in nodes
        if not inputs.direct(name).is_zero()
        or joint.estimate(name, Z) != joint.target(name) @ subspace.X
    ]
    found = _disturbances(joint, inputs, disturbed, size)
    if len(disturbed) == len(nodes):
        return InputEvidence(found)
    return InputEvidence(found, subspace, tracking_evidence(Z))


def _decoupling(joint: Joint, claim: AnyClaim) -> ByNode | None:
    """The Z of a decoupled observer."""
    evidence = claim.evidence
    if isinstance(evidence, ResidualEvidence):
        pairs = zip(joint.observer, evidence.inverses)
        return {i: left @ joint.target(i) for i, left in pairs} if claim.values.decoupled else None
    if not isinstance(tracking := evidence.decoupling, Tracking):
        return None
    return {name: tracking.matrices[k] for name, k in zip(joint.observer, tracking.index)}


def _reached(joint: Joint, inputs: Inputs) -> tuple[Subspace, ByNode]:
    """The states of plant and observer that the inputs reach from rest."""
    n, dynamics = joint.problem.n, joint.with_plant(range(len(joint.owner)))
    entry = vstack([inputs.plant, *map(inputs.driven, joint.observer)], inputs.count)
    space = closure(entry.T, dynamics.T)
    basis = space.basis.T
    Z = {name: basis.rows(n + k for k in own) for name, own in joint.states.items()}
    return Subspace(basis.rows(range(n)), space.induced(dynamics.T).T, entry.rows(space.pivots)), Z


def _disturbances(
    joint: Joint, inputs: Inputs, nodes: list[str], steps: int, first_only: bool = False
) -> list[Disturbance]:
    """For each of these nodes, the input that reaches its error soonest."""
    found: dict[int, dict[str, Response]] = {}
    waiting = dict.fromkeys(nodes)
    for delay, errors in zip(range(steps + 1), _markov_parameters(joint, inputs)):
        for name in list(waiting):
            if (position := errors[name].T.first_nonzero_row()) is not None:
                response = Response(delay, errors[name].columns([position]))
                found.setdefault(position, {})[name] = response
                del waiting[name]
                if first_only and not joint.problem.is_rational:
                    break
        if not waiting or (found and first_only):
            break
    return [Disturbance(position, responses) for position, responses in found.items()]


def _markov_parameters(joint: Joint, inputs: Inputs) -> Iterator[ByNode]:
    """Each node's error, step by step after a pulse from rest; a column for each input."""
    observer = joint.observer
    yield {name: inputs.direct(name) for name in observer}
    x, z = inputs.plant, {name: inputs.driven(name) for name in observer}
    while True:
        yield {name: node.H @ z[name] - joint.target(name) @ x for name, node in observer.items()}
        z = {
            name: sum((F @ z[j] for j, F in node.F.items()), joint.drive(name) @ x)
            for name, node in observer.items()
        }
        x = joint.problem.A @ x
