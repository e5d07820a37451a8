"""Whether the problem's own observer converges, and whether it is decoupled from the plant."""

from __future__ import annotations

from ....model import Observer
from ....model.claim import AnyClaim, Claim
from ....model.inputs import Inputs
from ....model.kinds.observers import (
    OBSERVER,
    Convergence,
    DualSolution,
    LeakEvidence,
    ObserverEvidence,
    ResidualEvidence,
)
from ...cases import Piece
from .. import derived
from ..arguments import inputs, leaks, residual
from ..arguments.convergence import CONVERGES, converges, failing_nodes
from ..background import Definition, displayed
from ..system import NEIGHBOURS, per_node
from ..writer import Writer
from .text import ClaimText, is_the_condition

_WHOLE_STATE = (
    " These equations concern every state of the observer, even one that no estimate reads. So"
    " the error alone may be independent of the plant although they have no solution."
)
DECOUPLED = Definition(
    r"An observer is \emph{decoupled} from the plant if there are matrices $@Z_i$ with, at every"
    " node,"
    + displayed(
        "@Z_i@A=" + NEIGHBOURS + r"(@F_{ij}@Z_j+@G_{ij}@C_j),\quad",
        "@L_i=@H_i@Z_i+" + NEIGHBOURS + "@J_{ij}@C_j.",
    )
    + "Then $@z-@Z@x$ evolves under $@F=[@F_{ij}]$ alone, and determines the errors."
    + _WHOLE_STATE,
    for_single_plant=(
        r"An observer is \emph{decoupled} from the plant if some matrix $@Z$ has"
        " $@Z@A=@F@Z+@G@C$ and $@L=@H@Z+@J@C$, where $@J=@0$ unless the estimate has a term"
        " $@J@y$. Then $@z-@Z@x$ evolves under $@F$ alone, and determines the error." + _WHOLE_STATE
    ),
)


ObserverClaim = Claim[Convergence, ObserverEvidence]


def _holds_unforced(claim: ObserverClaim) -> bool:
    """For a residual: inputs are looked at only if the observer converges without them."""
    return bool(claim.holds) or claim.evidence.inputs is not None


def _state(w: Writer, claim: ObserverClaim) -> None:
    if not claim.holds:
        inputs.setting(w)
    _state_unforced(w, claim)
    inputs.state(w, claim.evidence.inputs, bool(claim.holds))


def _state_unforced(w: Writer, claim: ObserverClaim) -> None:
    evidence = claim.evidence
    if isinstance(evidence, ResidualEvidence) and not _holds_unforced(claim):
        w.say(f"The given observer fails to converge{'' if w.single_plant else ' at some node'}.")
        return
    if isinstance(evidence, LeakEvidence):
        failing = leaks.failing_by_leaks(w, evidence)
    else:
        failing = [] if isinstance(evidence, ResidualEvidence) else failing_nodes(w, evidence)
    if w.single_plant:
        w.say(f"The given observer {'does not converge' if failing else 'converges'}.")
    elif not failing:
        w.say("The given observer converges at every node.")
    elif len(failing) == len(w.problem.sensors):
        w.say("The given observer converges at no node.")
    else:
        w.say(f"The given observer fails to converge at {w.nodes(failing)}, and only there.")
    if claim.values.steps is not None:
        errors = "The error" if w.single_plant else "Every error"
        w.say(rf"{errors} is exactly zero for $k\ge{claim.values.steps}$.")
    if claim.values.decoupled:
        w.say("The observer is decoupled from the plant.")
    else:
        w.say("The observer's state, taken as a whole, is not decoupled from the plant.")


def _prove_at_once(w: Writer, claim: AnyClaim, cases: list[Piece]) -> list[Piece] | None:
    """Where H is rational, the left inverses of one case serve in all."""
    if Inputs(w.problem).count:  # the conditions below leave them out
        return None
    evidence = cases[0].claim.evidence
    if not isinstance(evidence, ResidualEvidence) or not residual.conditions(w, evidence.inverses):
        return None
    is_the_condition(w, claim, "all this holds")
    return []


def _prove(w: Writer, claim: ObserverClaim) -> None:
    inputs.setting(w)
    _prove_unforced(w, claim)
    inputs.prove(w, claim.evidence.inputs)


def _prove_unforced(w: Writer, claim: ObserverClaim) -> None:
    nodes, evidence = w.problem.observer or {}, claim.evidence
    if isinstance(evidence, ResidualEvidence):
        residual.converges(w, evidence, _holds_unforced(claim))
        return
    if isinstance(evidence, LeakEvidence):
        leaks.refuted(w, evidence)
        return
    in_full = converges(w, nodes, evidence)
    if claim.values.steps is not None:
        _deadbeat(w, claim.values.steps, by_blocks=evidence.zero_from is None)
    w.paragraph()
    if isinstance(evidence.decoupling, DualSolution):
        _not_decoupled(w, nodes, evidence.decoupling)
        return
    Z = derived.tracking(w.problem, evidence.decoupling)
    formulas = per_node(w, "@Z", Z)
    if not formulas:
        w.say(f"The equations of decoupling hold with empty $@Z{w.i}$.")
    elif in_full and not evidence.rest.dim and Z == derived.tracking(w.problem, evidence.tracking):
        w.say(f"The equations of decoupling hold with the same $@Z{w.i}$.")
    else:
        w.say("Finally, the equations of decoupling hold with")
        w.show(*formulas)


def _deadbeat(w: Writer, steps: int, by_blocks: bool) -> None:
    if not by_blocks:
        w.say(
            f"The error at step ${steps}$ is a linear function of the initial states of the plant",
            "and the observer. Multiplied out, its matrix is zero. Any later step is step",
            f"${steps}$ from another initial state, so the error stays zero.",
        )
        return
    if not steps:
        w.say("With no state to settle, the error is zero from the start.")
        return
    w.say(
        "The diagonal blocks of $@F$ are nilpotent. Along any chain of blocks, each of which",
        f"reads the one before, their indices add up to at most ${steps}$.",
        "So from that step on $@z-@Z@x$ is zero, and with it the error.",
    )


def _not_decoupled(w: Writer, nodes: Observer, dual: DualSolution) -> None:
    """A solution of the dual equations, against which any Z would give a trace of zero."""
    wanted = f"@L{w.i}"
    if any(node.J for node in nodes.values()):
        wanted = f"({wanted}-{w.over_neighbours(f'@J{w.ij}@C{w.j}')})"
    driven = w.over_neighbours(f"@G{w.ij}@C{w.j}")
    v = r"@\Theta" if any(node.V is not None for node in nodes.values()) else "@V"
    terms = rf"\Bigl(@Y{w.i}{driven}+{v}{w.i}{wanted}\Bigr)"
    Y, V = per_node(w, "@Y", dual.Y), per_node(w, v, dual.V)
    w.say("To see that the observer is not decoupled, let")
    w.show(*Y, *V, end=",")
    if w.single_plant:
        if not (Y and V):
            w.say(f"and let ${v if Y else '@Y'}$ be zero,")
        w.say(
            f"so that $@A@Y-@Y@F+{v}@H=@0$. If the equations of decoupling had a solution, then",
            "multiplying this by $@Z$ and taking the trace would give",
        )
        w.show(rf"\operatorname{{tr}}{terms}=0")
    else:
        w.say(
            f"and let any other $@Y_i$ or ${v}_i$ be zero. They satisfy",
            rf"$@A@Y_j-\sum_i@Y_i@F_{{ij}}+{v}_j@H_j=@0$ at every node $j$. If the equations of",
            "decoupling had a solution, then multiplying these by $@Z_j$, summing over $j$ and",
            "taking the trace would give",
        )
        w.show(rf"\operatorname{{tr}}\sum_i{terms}=0")
    trace = derived.pairing(w.problem, nodes, dual.Y, dual.V).trace()
    w.say(f"But this trace is {w.value(trace)}.")


TEXTS = (
    ClaimText(
        OBSERVER,
        "the given observer converges",
        _state,
        _prove,
        definitions=(CONVERGES, DECOUPLED),
        about_functions=True,
        about_observer=True,
        states_answer=True,
        prove_at_once=_prove_at_once,
    ),
)
