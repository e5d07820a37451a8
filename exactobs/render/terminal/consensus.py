"""Sentences about observers of the paper's form (7)."""

from __future__ import annotations

from ...messages import plain
from ...model import Claim, Nothing
from ...model.kinds import consensus
from ...model.kinds.consensus import (
    ConsensusEvidence,
    ConsensusObserver,
    ErrorDynamics,
    NoGains,
    NoGainsEvidence,
)
from .inputs import taken_as_zero, zero_inputs
from .layout import Lines
from .notation import node, node_set
from .wording import Sentences, Wording, unstable_factor

_MOST_NODES = 8


def _error_dynamics(w: Wording, claim: Claim[ErrorDynamics, Nothing]) -> Lines:
    values, C = claim.values, w.problem.C
    equation, matrices = "M e + B1 L x + B2 y", {"M": values.M, "B1": values.B1, "B2": values.B2}
    if not values.B3.is_zero():
        equation, matrices["B3"] = f"{equation} + B3 x", values.B3
    if len(C.nonzero_rows()) < C.nrows:
        equation += ", where y leaves out the zero rows of C"
    left = "e+" if w.problem.discrete else "de/dt"
    if letters := zero_inputs(w):
        equation += f"; for {' = '.join(letters)} = 0"
    return [f"{left} = {equation}", w.in_rows(matrices)]


def _consensus(
    w: Wording, claim: Claim[ConsensusObserver | NoGains, ConsensusEvidence | NoGainsEvidence]
) -> Lines:
    values, evidence = claim.values, claim.evidence
    if isinstance(values, NoGains) and isinstance(evidence, NoGainsEvidence):
        return [_refutation(w, values, evidence), *taken_as_zero(w)]
    assert isinstance(values, ConsensusObserver) and isinstance(evidence, ConsensusEvidence)
    form = "the form (7) with free blocks" if values.alpha is None else "the form (7)"
    order = len(evidence.functions)
    lines: Lines = [f"an observer of order {order} and {form} makes every node converge"]
    for name in list(values.observer)[:_MOST_NODES]:
        lines.append([f"{node(name)}:", *(_gains(w, values, name) or ["no blocks"])])
    if len(values.observer) > _MOST_NODES:
        lines.append("the other nodes are in the certificate")
    return lines + taken_as_zero(w)


def _gains(w: Wording, values: ConsensusObserver, name: str) -> list[str]:
    i = plain(name)
    if values.alpha is None or values.beta is None or values.w is None:
        part = values.observer[name]
        blocks = [w.matrix(f"W_{i},{plain(j)}", M) for j, M in part.F.items()]
        return blocks + [w.matrix(f"beta_{i},{plain(j)}", M) for j, M in part.G.items()]
    beta = values.beta[name]
    return [
        w.matrix("alpha", values.alpha[name]),
        w.matrix("beta", beta) if beta.ncols else "beta = 0",
        *(f"w_{i},{plain(j)} = {w.number(x)}" for j, x in values.w[name].items()),
    ]


def _refutation(w: Wording, values: NoGains, evidence: NoGainsEvidence) -> str:
    if evidence.forced is not None:
        factor = unstable_factor(evidence.forced.stable)
        mode = w.mode(factor) if factor else "an unstable mode"
        group = node_set(evidence.forced.U)
        reason = f"{group} hears no other node, and is forced to repeat {mode}"
    else:
        assert evidence.vector is not None
        state = "state" if evidence.modes is None else "unstable state"
        v = w.vector(evidence.vector)
        reason = f"L and the sensors it hears vanish on the {state} {v}, but LA does not"
    if values.gains == "real":
        return f"{node(values.node)} cannot cope: {reason}; this covers all real gains"
    return (
        f"with rational gains only, {node(values.node)} cannot cope: {reason};"
        " whether irrational gains would serve is undecided"
    )


SENTENCES: Sentences = {
    consensus.ERROR_DYNAMICS: _error_dynamics,
    consensus.CONSENSUS_OBSERVER: _consensus,
    consensus.DECOUPLED_CONSENSUS_OBSERVER: _consensus,
}
