"""Sentences about whether some observer converges whatever w is."""

from __future__ import annotations

from ...exact import Matrix, hstack
from ...model import Certificate, Claim, Nothing
from ...model.evidence import Factor
from ...model.hearing import lags_of
from ...model.kinds import functional, leaders
from ...model.kinds.unknown_inputs import (
    UNKNOWN_INPUT_OBSERVER,
    AllServed,
    Obstacle,
    Unannounced,
    UnstableZero,
)
from ..unknown_inputs import states_from_rest
from .layout import Lines, hanging
from .notation import node, node_set
from .wording import Sentences, Wording, is_eigenvector

_MOST_STEPS = 4


def _wanted(w: Wording, name: str) -> str:
    return "x" if w.problem.L is None and name not in w.problem.wants else "L x"


def _exists(w: Wording, evidence: AllServed) -> Lines:
    if len(w.problem.sensors) > 1:
        return ["on this graph, some observer converges at every node whatever w is"]
    (name,) = w.problem.sensors
    detects = evidence.served[0].detects
    lines: Lines = [f"some observer of {_wanted(w, name)} converges whatever w is"]
    if detects.wanted.space.dim and (modes := w.eigenvalues(detects.stable)):
        lines.append(f"the one found has fixed poles, which are stable{modes}")
    return lines


def _rank(w: Wording, name: str, inputs: Matrix) -> Lines:
    problem, steps, wanted = w.problem, inputs.nrows, _wanted(w, name)
    lags, states = lags_of(problem, name), states_from_rest(problem, inputs)
    heard = "it shows in y" if w.alone else f"{node(name)} can hear of it"
    lines: Lines = [f"the rank condition fails: w can move {wanted} before {heard}"]
    value = w.vector(problem.wanted_by(name) @ states[-1])
    if steps == 1 and w.alone:
        rows, v = "Bw" if wanted == "x" else "[C Bw; L Bw]", w.vector(inputs.T)
        moved = "Bw v" if wanted == "x" else "L Bw v"
        lines.append(f"rank C Bw < rank {rows}: v = {v} has C Bw v = 0, but {moved} = {value}")
        return lines
    values = [w.vector(inputs.rows([k]).T) for k in range(min(steps, _MOST_STEPS))]
    given = ", ".join(values + ["..."] * (steps > _MOST_STEPS))
    silent = "y" if w.alone else "all that has reached the node"
    if problem.discrete:
        effect = f"w = {given} gives {wanted} = {value} at step {steps}, when {silent} is still 0"
    else:
        signal = f"w = {given}" if steps == 1 else f"a w with the derivatives {given} at 0"
        power = "t" if steps == 1 else f"t^{steps}/{steps}!"
        effect = f"{signal} gives {wanted} = {value} {power} + ..., but {silent} is of higher order"
    lines.append(f"from rest, {effect}")
    path = hstack(states)
    if late := [j for j, lag in lags.items() if lag and any((problem.sensors[j] @ path).pattern())]:
        lines.append(f"what {node_set(late)} measured comes late, through other nodes' states")
    return lines + _no_edges(w)


def _no_edges(w: Wording) -> Lines:
    is_unlinked = w.problem.edges is None and len(w.problem.sensors) > 1
    return ["the problem gives no edges, so each node hears only itself"] * is_unlinked


def _zero(w: Wording, name: str, evidence: UnstableZero) -> Lines:
    escape, heard = evidence.escape, list(evidence.rows.lags)
    zero = w.mode(escape.factor).removeprefix("the mode ")
    if isinstance(escape.factor, Factor) and w.is_pair(escape.factor):
        zero = f"among {w.roots(escape.factor.polynomial)}"
    where, silent = "", "y stays"
    if not w.alone:
        sensors = f"the sensors of {node_set(heard)}" if heard else "no sensor"
        where, silent = f"{node(name)} hears {sensors}; there ", "what it hears stays"
    x, first = w.vector(escape.state), w.vector(evidence.feedback @ escape.state)
    if is_eigenvector(escape):
        growth = f"{w.unknown}^k" if w.problem.discrete else f"e^({w.unknown} t)"
        motion = f"along x = {x} {growth}, with w = {first} {growth}"
    else:
        motion = f"from x = {x}, with a w that starts at {first}"
    return [
        f"{where}an unstable zero of (A, Bw, C) moves {_wanted(w, name)}: {zero}",
        f"{motion}, {silent} 0",
        *_no_edges(w),
    ]


def _unknown_input_observer(
    w: Wording, claim: Claim[Nothing | Obstacle, AllServed | Unannounced | UnstableZero]
) -> Lines:
    values, evidence = claim.values, claim.evidence
    if isinstance(evidence, AllServed):
        return _exists(w, evidence)
    assert isinstance(values, Obstacle)
    if isinstance(evidence, Unannounced):
        return _rank(w, values.node, evidence.inputs)
    return _zero(w, values.node, evidence)


def left_out_lines(certificate: Certificate) -> list[str]:
    """The claims about estimates that do not say so themselves."""
    silent = {kind.name for kind in (*functional.KINDS, *leaders.KINDS)}
    if certificate.problem.Bw is None or silent.isdisjoint(c.kind for c in certificate.claims):
        return []
    note = (
        "the claims about L x, Darouach's conditions and leader sets take w to be 0. Whether an"
        " observer can ignore w is the claim unknown-input-observer."
    )
    return hanging("note: ", 6, [note])


SENTENCES: Sentences = {UNKNOWN_INPUT_OBSERVER: _unknown_input_observer}
