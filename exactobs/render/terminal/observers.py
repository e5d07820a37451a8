"""Sentences about observers: whether one exists, and whether a given one converges."""

from __future__ import annotations

from ...exact import Matrix
from ...messages import plain
from ...model import Claim, Nothing
from ...model.kinds import observers
from ...model.kinds.observers import (
    Convergence,
    ConvergenceEvidence,
    Failure,
    Hubs,
    Leak,
    LeakEvidence,
    ObserverEvidence,
    ResidualEvidence,
    StarvedEvidence,
    StarvedNode,
)
from .inputs import disturbances, every_input, input_left_out, taken_as_zero
from .layout import Lines
from .notation import node, node_set, nodes
from .wording import Sentences, Wording, unstable_factor

_MOST_FAILURES, _MOST_VECTORS = 3, 4

ObserverClaim = Claim[Convergence, ConvergenceEvidence]
AnyObserverClaim = Claim[Convergence, ObserverEvidence]


def _solvable(w: Wording, claim: Claim[Nothing | StarvedNode, Hubs | StarvedEvidence]) -> Lines:
    values, evidence = claim.values, claim.evidence
    if isinstance(values, StarvedNode) and isinstance(evidence, StarvedEvidence):
        reason = w.undetected(evidence.escape)
        if not w.alone:
            heard = f"only the sensors of {node_set(values.sensors)}" if values.sensors else None
            reason = f"{node(values.node)} hears {heard or 'no sensor'}; there {reason}"
    elif w.alone:
        reason = "L x can be detected from the outputs"
    else:
        reason = "every node can detect its functions from the sensors that reach it"
    return [reason, *taken_as_zero(w, u=False)]  # an observer can allow for any u that it knows


def _cause(w: Wording, claim: ObserverClaim, failure: Failure) -> str:
    """A witness in which the plant moves shows no cause by itself."""
    mode = w.mode(failure.escape.factor)
    if failure.x.is_zero() or claim.values.decoupled:
        return f"unstable error dynamics, with {mode}"
    F_is_stable = all(level > 0 for levels in claim.evidence.levels for level in levels)
    return f"{mode} of the plant leaks in" if F_is_stable else f"the error follows {mode}"


def _vectors(w: Wording, letter: str, by_node: dict[str, Matrix]) -> list[str]:
    items = []
    for name, v in list(by_node.items())[:_MOST_VECTORS]:
        items.append(f"{letter if w.alone else f'{letter}_{plain(name)}'} = {w.vector(v)}")
    if len(by_node) > _MOST_VECTORS:
        items.append("(the rest is in the certificate)")
    return items


def _failure(w: Wording, claim: ObserverClaim, failure: Failure) -> Lines:
    cause = _cause(w, claim, failure)
    start = ["start from", f"x = {'0' if failure.x.is_zero() else w.vector(failure.x)}"]
    start += _vectors(w, "z", failure.z)
    if not failure.z:
        start.append("z = 0")
    elif len(failure.z) <= _MOST_VECTORS and len(failure.z) < len(w.problem.sensors):
        start.append("other z = 0")
    return [
        cause if w.alone else f"{nodes(list(failure.errors))}: {cause}",
        start,
        ["the error then never dies out; it starts at", *_vectors(w, "e", failure.errors)],
    ]


def _leak(w: Wording, leak: Leak) -> Lines:
    state, mode = leak.escape.state, w.mode(leak.escape.factor)
    x = state.rows(range(w.n))
    if state.nrows == w.n:
        cause, z = f"{mode} of the plant leaks in", "any z"
    else:
        cause = "unstable error dynamics, with" if x.is_zero() else "the error follows"
        cause, z = f"{cause} {mode}", "the z in the certificate"
    return [
        cause if w.alone else f"{nodes(w.problem.in_order(set(leak.nodes)))}: {cause}",
        f"start from x = {w.vector(x)} and {z}; the error then never dies out",
    ]


def _coupling(w: Wording, decoupled: bool) -> str:
    """If some H is not invertible, the fault may lie with a state that no estimate reads."""
    if decoupled:
        return "the error is decoupled from the plant"
    readouts = {part.H for part in (w.problem.observer or {}).values()}
    if all(H.nrows == H.ncols == H.rank() for H in readouts):
        return "the error is not decoupled from the plant"
    return "no Z has both Z A = F Z + G C and H Z + J C = L"


def _who_converges(w: Wording, claim: AnyObserverClaim) -> str:
    if claim.holds:
        who = "the estimate" if w.alone else "every node"
        return f"{who} converges from every initial state{every_input(w)}"
    if w.alone or claim.values.nodes is None:
        return "the error does not always tend to 0"
    good = [name for name, converges in claim.values.nodes.items() if converges]
    if not good:
        return f"no node converges from every initial state{every_input(w)}"
    return f"only {node_set(good)} {'converges' if len(good) == 1 else 'converge'}"


def _residual_cause(w: Wording, evidence: ResidualEvidence) -> str:
    """Of a no. An escape is a mode that the only possible z = Z x does not follow."""
    if evidence.escape is not None:
        return f"{w.mode(evidence.escape.factor)} of the plant is not tracked"
    factor = evidence.dynamics and unstable_factor(evidence.dynamics)
    return "F is unstable" + (f", with {w.mode(factor)}" if factor else "")


def _observer(w: Wording, claim: AnyObserverClaim) -> Lines:
    values, evidence = claim.values, claim.evidence
    disturbed = disturbances(w, evidence.inputs)
    if isinstance(evidence, ResidualEvidence) and not claim.holds:
        return [*(disturbed or [_residual_cause(w, evidence)]), *input_left_out(w)]
    facts = [_who_converges(w, claim)]
    if values.steps is not None:
        facts.append(f"the error is 0 from step {values.steps} on")
    if values.decoupled is not None and not disturbed:
        facts.append(_coupling(w, values.decoupled))
    lines: Lines = ["; ".join(facts)]
    if isinstance(evidence, ResidualEvidence):
        return lines + input_left_out(w)
    if isinstance(evidence, LeakEvidence):
        lines += [line for leak in evidence.leaks[:_MOST_FAILURES] for line in _leak(w, leak)]
        if len(evidence.leaks) > _MOST_FAILURES:
            lines.append(f"and {len(evidence.leaks) - _MOST_FAILURES} more in the certificate")
        return lines + disturbed + input_left_out(w)
    failures = evidence.failures
    for failure in failures[:_MOST_FAILURES]:
        lines += _failure(w, Claim(claim.kind, claim.holds, values, evidence), failure)
    if len(failures) > _MOST_FAILURES:
        lines.append(f"and {len(failures) - _MOST_FAILURES} more in the certificate")
    return lines + disturbed + input_left_out(w)


SENTENCES: Sentences = {observers.SOLVABLE: _solvable, observers.OBSERVER: _observer}
