"""Proofs about the functions L x: observability, detectability, Darouach, and solvability."""

from __future__ import annotations

from ....exact import Matrix, vstack
from ....model import Claim, Json
from .. import derived
from ..matrices import stacked
from ..prose import agree, count, sentence
from ..system import SHOWN
from ..writer import Writer
from . import escapes, spectra
from .pencils import pencil
from .spaces import Pair, closure, measured


def functionally_observable(w: Writer, claim: Claim) -> None:
    space = closure(w, measured(w), claim.evidence["observed"])
    if not space.free:
        w.say("So $@C@x$ is identically zero only if $@x$ is.")
    elif claim.holds:
        w.say(
            "A trajectory on which $@C@x$ is identically zero stays in the column space of $@N$,",
            "and $@L@N=@0$. So $@L@x$ is zero on it.",
        )
    else:
        v = derived.column(claim.evidence["vector"])
        w.say("The unobservable subspace contains")
        w.show(w.matrix("@v", v), end=",")
        w.say("for which")
        w.show(w.matrix("@L@v", w.problem.functions @ v))
        w.say("From this initial state $@C@x$ is identically zero, but $@L@x$ is not.")


def detects(w: Writer, pair: Pair, L: Matrix, l: str, evidence: Json) -> None:
    """L x tends to zero whenever the rows of the pair read zero."""
    conclusion = f"${l}@x$ is functionally detectable from ${pair.m}$"
    if where := w.recall("detects", pair.key, L):
        w.say(f"As shown {where}, {conclusion}.")
        return
    if where := w.shown("detectable", pair.key):
        w.say(
            f"The pair ${pair.name}$ is detectable, as shown {where}. So if ${pair.m}@x$ is",
            f"identically zero, then $@x$ tends to zero, and with it ${l}@x$.",
        )
        return
    space = closure(w, pair, evidence["observed"])
    if not space.free:
        w.say(f"So ${pair.m}@x$ is identically zero only if $@x$ is, and {conclusion}.")
        return
    w.say(
        f"If ${pair.m}@x$ is identically zero, then $@x=@N@q$ with ${w.next('@q')}=@J{w.at('@q')}$."
    )
    _decays(w, L @ space.kernel, l, space.hidden(pair.A), evidence)
    w.say(f"Thus {conclusion}.")


def _decays(w: Writer, rows: Matrix, l: str, J: Matrix, evidence: Json) -> None:
    wanted = derived.space(evidence["wanted"]["space"], J.nrows)
    if not wanted.dim:
        w.say(f"As ${l}@N=@0$, the function ${l}@x$ is then zero.")
    elif not wanted.free:
        spectra.stability(w, "@J", J, evidence["stable"])
        w.say(f"Then $@q$ tends to zero, and with it ${l}@x$.")
    else:
        K = wanted.induced(J)
        w.say("The matrices")
        E = rows.columns(wanted.pivots)
        w.show(w.matrix("@W", wanted.basis), w.matrix("@K", K), w.matrix("@E", E), end="")
        w.say(f"satisfy $@W@J=@K@W$ and ${l}@N=@E@W$.")
        spectra.stability(w, "@K", K, evidence["stable"])
        w.say(f"Then $@W@q$, which evolves under $@K$, tends to zero, and with it ${l}@x=@E@W@q$.")


def functionally_detectable(w: Writer, claim: Claim) -> None:
    L = w.problem.functions
    if claim.holds:
        detects(w, measured(w), L, "@L", claim.evidence)
    else:
        escapes.undetected(w, claim.evidence["escape"], "$@C$", L, "@L")


def darouach_rank(w: Writer, claim: Claim) -> None:
    p = w.problem
    if claim.holds:
        w.say("The identity follows by substituting")
        w.show(w.matrix("@L@A", p.functions @ p.A), w.matrix("@C@A", p.C @ p.A))
        w.say("It shows that the rows of $@L@A$ add nothing to those of $@C@A$, $@C$ and $@L$.")
        return
    v = derived.column(claim.evidence["vector"])
    w.say("Let")
    w.show(w.matrix("@v", v), end=",")
    w.say("so that")
    w.show(w.matrix("@A@v", p.A @ v), w.matrix("@L@A@v", p.functions @ p.A @ v))
    w.say(
        "Then $@C@A$, $@C$ and $@L$ all annihilate $@v$, but $@L@A$ does not. So some row of",
        "$@L@A$ is no combination of their rows, and the rank on the left of (MS~4) is the larger.",
    )


def darouach_detectability(w: Writer, claim: Claim) -> None:
    p = w.problem
    constant = stacked("@C@A", "@C"), vstack([p.C @ p.A, p.C], p.n)
    pencil(w, ("@L", p.functions), constant, claim.evidence, bool(claim.holds), "(MS~5)")


def solvable(w: Writer, claim: Claim) -> None:
    if not claim.holds:
        _unsolvable(w, claim)
        return
    hubs, p = claim.evidence["hubs"], w.problem
    for hub in hubs[:SHOWN]:
        name, sensors = hub["node"], hub["sensors"]
        everything = sum(p.sensors[i].nrows for i in sensors) == p.C.nrows
        pair = measured(w)
        if everything:
            w.say(f"Every sensor has a path to node ${w.node(name)}$.")
        else:
            pair = Pair(p.A, p.measured_by(sensors), "@A", r"@C_{\mathcal{S}}")
            w.say(
                f"The nodes with sensors that have a path to node ${w.node(name)}$ form the set",
                rf"$\mathcal{{S}}={w.node_set(sensors)[1:]}; let ${pair.m}$ stack their rows.",
            )
        detects(w, pair, p.wanted_by(name), w.wanted(name), hub["detects"])
        w.paragraph()
    if len(hubs) > SHOWN:
        w.say(f"The certificate does the same for {count(len(hubs) - SHOWN, 'more node')}.")
    if len({hub["node"] for hub in hubs}) < len(p.sensors):
        w.say(
            f"Every other node is reached by a path from {agree(len(hubs), 'this', 'such a')} node",
            "and wants the same function, so it has at least the same sensors upstream.",
        )
    w.say(f"Now apply {w.lemma('solvable')}.")


def _unsolvable(w: Writer, claim: Claim) -> None:
    name, sensors = claim.values["node"], claim.values["sensors"]
    node = f"node ${w.node(name)}$"
    if sensors:
        w.say(f"Only the sensors of {w.nodes(sensors)} have a path to {node}.")
    else:
        w.say(f"No sensor has a path to {node}.")
    L, silent = w.problem.wanted_by(name), "the rows of those sensors" if sensors else ""
    escapes.undetected(w, claim.evidence["escape"], silent, L, w.wanted(name))
    w.say(
        sentence(f"{node} receives the same data on this trajectory as on the zero trajectory,"),
        "and so forms the same estimate. It cannot converge on both.",
    )
