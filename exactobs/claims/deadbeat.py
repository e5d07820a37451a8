"""Errors that are zero after some steps, although the observer's states are not deadbeat."""

from __future__ import annotations

from dataclasses import replace

from ..exact import closure, vstack
from ..exact.modules import nilpotency_index
from ..model import AnyClaim, Observer, Problem
from ..model.kinds.observers import ConvergenceEvidence
from ..model.observer import total_order
from .joint import Joint

_MOST_STATES = 100
"""Of the plant and the observer together, which are taken as one dense matrix."""


def with_steps(problem: Problem, observer: Observer, claim: AnyClaim) -> AnyClaim:
    """Add `steps` to a convergent observer's claim if the modes that the errors show are all 0."""
    if not (problem.discrete and claim.holds and claim.values.steps is None):
        return claim
    order = total_order(observer)
    if problem.n + order > _MOST_STATES or not isinstance(claim.evidence, ConvergenceEvidence):
        return claim
    joint = Joint(problem, observer)
    M = joint.with_plant(range(order))
    errors = closure(vstack(joint.error_rows(name) for name in observer), M)
    steps = nilpotency_index(errors.induced(M)) if errors.dim else 0
    if steps is None:
        return claim
    values, evidence = replace(claim.values, steps=steps), replace(claim.evidence, zero_from=steps)
    return replace(claim, values=values, evidence=evidence)
