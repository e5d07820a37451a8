"""Sentences about observers: whether one exists, and whether a given one converges."""

from __future__ import annotations

from ...messages import counted, listed, plain
from ...model import Claim, Json
from .notation import node, node_set
from .plant import Lines, hidden_escape
from .wording import Sentence, Wording


def _solvable(w: Wording, claim: Claim) -> Lines:
    if claim.holds:
        return ["every node can detect its functions from the sensors that reach it"]
    sensors = claim.values["sensors"]
    hears = f"only the sensors of {node_set(sensors)}" if sensors else "no sensor"
    return [
        f"{node(claim.values['node'])} hears {hears}; {hidden_escape(w, claim.evidence['escape'])}"
    ]


def _failure(w: Wording, failure: Json) -> Lines:
    mode, errors = w.modes_of(failure["escape"]["factor"]), failure["errors"]
    who = f"{'node' if len(errors) == 1 else 'nodes'} {listed(errors)}"
    at_rest = set(failure["x"]) == {"0"}
    cause = f"unstable error dynamics, with {mode}" if at_rest else f"{mode} of the plant leaks in"
    start = [f"z_{plain(i)} = {w.vector(z)}" for i, z in list(failure["z"].items())[:4]]
    if len(failure["z"]) > 4:
        start.append("(the rest is in the certificate)")
    elif len(failure["z"]) < len(w.problem.sensors):
        start.append("other z = 0" if start else "z = 0")
    residuals = [f"e_{plain(i)} = {w.vector(e)}" for i, e in list(errors.items())[:4]]
    return [
        f"{who}: {cause}",
        ["start from", f"x = {'0' if at_rest else w.vector(failure['x'])}", *start],
        ["the error then follows that mode, from" if at_rest else "residual on it", *residuals],
    ]


def _observer(w: Wording, claim: Claim) -> Lines:
    values = claim.values
    coupling = f"the error is {'' if values['decoupled'] else 'not '}decoupled from the plant"
    if claim.holds:
        steps = f", and is 0 after {counted(values['steps'], 'step')}" if "steps" in values else ""
        return [f"every node converges from every initial state; {coupling}{steps}"]
    good = [name for name, converges in values["nodes"].items() if converges]
    summary = f"only {node_set(good)} {'converges' if len(good) == 1 else 'converge'}"
    failures = claim.evidence["failures"]
    lines: Lines = [f"{summary if good else 'no node converges'}; {coupling}"]
    lines += [line for failure in failures[:3] for line in _failure(w, failure)]
    return lines + [f"and {len(failures) - 3} more in the certificate"] * (len(failures) > 3)


def _error_dynamics(w: Wording, claim: Claim) -> Lines:
    direct = any(x != "0" for row in claim.values["B3"] for x in row)
    names = ("M", "B1", "B2", "B3")[: 3 + direct]
    return ["e+ = M e + B1 L x + B2 y" + " + B3 x" * direct, w.matrices(claim, *names)]


def _consensus(w: Wording, claim: Claim) -> Lines:
    return _weights(w, claim) if claim.holds else [_refutation(w, claim)]


def _weights(w: Wording, claim: Claim) -> Lines:
    values, r = claim.values, len(claim.evidence["functions"])
    form = "the form (7)" if "alpha" in values else "the form (7) with free blocks"
    lines: Lines = [f"an observer of order {r} and {form} makes every node converge"]
    for name, blocks in list(values["observer"].items())[:8]:
        i = plain(name)
        if "alpha" in values:
            beta = values["beta"][name]
            parts = [w.matrix("alpha", values["alpha"][name])]
            parts.append(w.matrix("beta", beta) if any(beta) else "beta = 0")
            parts += [f"w_{i},{plain(j)} = {w.number(x)}" for j, x in values["w"][name].items()]
        else:
            named = (("W", blocks.get("F") or {}), ("beta", blocks.get("G") or {}))
            parts = [w.matrix(f"{s}_{i},{plain(j)}", M) for s, by in named for j, M in by.items()]
        lines.append([f"{node(name)}:", *parts])
    return lines + ["the other nodes are in the certificate"] * (len(values["observer"]) > 8)


def _refutation(w: Wording, claim: Claim) -> str:
    evidence, who = claim.evidence, node(claim.values["node"])
    if evidence.get("forced") is None:
        state = "state" if evidence.get("modes") is None else "unstable state"
        v = w.vector(evidence["vector"])
        reason = f"L and the sensors it hears vanish on the {state} {v}, but LA does not"
    else:
        factor = w.first_unstable(evidence["forced"]["stable"])
        mode = w.modes_of(factor) if factor else "an unstable mode"
        nodes = node_set(evidence["forced"]["U"])
        reason = f"{nodes} hears no other node, and is forced to repeat {mode}"
    covered = "all real gains" if claim.values["gains"] == "real" else "rational gains only"
    return f"{who} cannot cope: {reason}; this covers {covered}"


SENTENCES: dict[str, Sentence] = {
    "solvable": _solvable,
    "observer": _observer,
    "error-dynamics": _error_dynamics,
    "consensus-observer": _consensus,
    "decoupled-consensus-observer": _consensus,
}
