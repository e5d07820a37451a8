"""Functional observability and functional detectability of L x."""

from __future__ import annotations

from ....model.claim import Claim, Nothing
from ....model.evidence import Detects
from ....model.kinds import functional
from ....model.kinds.functional import ObservedFunctions, Undetected
from ..arguments import escapes
from ..arguments.detection import FUNCTIONAL, detects
from ..arguments.spaces import closure, measured
from ..writer import Writer
from .text import ClaimText, either


def _prove_observable(w: Writer, claim: Claim[Nothing, ObservedFunctions]) -> None:
    space, v = closure(w, measured(w), claim.evidence.observed), claim.evidence.vector
    if not space.free:
        w.say("So $@C@x$ is identically zero only if $@x$ is.")
    elif v is None:
        w.say(
            "A trajectory on which $@C@x$ is identically zero stays in the column space of $@N$,",
            "and $@L@N=@0$. So $@L@x$ is zero on it.",
        )
    else:
        w.say("The unobservable subspace contains")
        w.show(w.matrix("@v", v), end=",")
        w.say("for which")
        w.show(w.matrix("@L@v", w.problem.functions @ v))
        w.say("From this initial state $@C@x$ is identically zero, but $@L@x$ is not.")


def _prove_detectable(w: Writer, claim: Claim[Nothing, Detects | Undetected]) -> None:
    L = w.problem.functions
    if isinstance(claim.evidence, Detects):
        detects(w, measured(w), L, "@L", claim.evidence)
    else:
        escapes.undetected(w, claim.evidence.escape, "$@C$", L, "@L")


TEXTS = (
    ClaimText(
        functional.FUNCTIONALLY_OBSERVABLE,
        "$@L@x$ is functionally observable",
        either(
            "The function $@L@x$ is functionally observable from $@C$.",
            "The function $@L@x$ is not functionally observable from $@C$.",
        ),
        _prove_observable,
        definitions=(FUNCTIONAL,),
        about_functions=True,
    ),
    ClaimText(
        functional.FUNCTIONALLY_DETECTABLE,
        "$@L@x$ is functionally detectable",
        either(
            "The function $@L@x$ is functionally detectable from $@C$.",
            "The function $@L@x$ is not functionally detectable from $@C$.",
        ),
        _prove_detectable,
        definitions=(FUNCTIONAL,),
        about_functions=True,
    ),
)
