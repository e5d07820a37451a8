"""The poles of a given state feedback, and those of a given observer."""

from __future__ import annotations

from ....exact import Poly
from ....model.claim import Claim
from ....model.evidence import Stability
from ....model.kinds.gains import ERROR_POLES, FEEDBACK, ClosedLoop, ErrorPoles, PoleEvidence
from .. import derived, numbers
from ..arguments import spectra
from ..background import Definition
from ..prose import Formula
from ..writer import Writer
from .text import ClaimText

POLES = Definition(
    r"The \emph{error poles} of an observer are the eigenvalues of the matrix $@F=[@F_{ij}]$ of"
    " all nodes together. They govern the difference of any two runs of the observer on the same"
    " signals.",
    for_single_plant=(
        r"The \emph{error poles} of an observer are the eigenvalues of $@F$. They govern the"
        " difference of any two runs of the observer on the same signals."
    ),
)


def _determinant(w: Writer, name: str, polynomial: Poly) -> Formula:
    left, text = rf"\det(s@I-{name})", numbers.polynomial(polynomial, w.decimal)
    return Formula(text and f"{left}={text}", rf"{left}\text{{ of degree }}{polynomial.degree}")


def _state_feedback(w: Writer, claim: Claim[ClosedLoop, Stability]) -> None:
    assert w.problem.K is not None
    w.say("Under the feedback $@u=-@K@x$ with")
    w.show(w.matrix("@K", w.problem.K), end=",")
    verdict = f"the closed loop $@A-@B@K$ is {'stable' if claim.holds else 'not stable'}"
    if claim.values.polynomial is None:
        w.say(f"{verdict}.")
    else:
        w.say(f"{verdict}, and")
        w.show(_determinant(w, "@A+@B@K", claim.values.polynomial))


def _prove_feedback(w: Writer, claim: Claim[ClosedLoop, Stability]) -> None:
    problem = w.problem
    assert problem.B is not None
    assert problem.K is not None
    closed = problem.A - problem.B @ problem.K
    w.say("The closed loop has the state matrix")
    w.show(w.matrix("@A_K=@A-@B@K", closed))
    spectra.stability(w, "@A_K", closed, claim.evidence, bool(claim.holds))


def _state_poles(w: Writer, claim: Claim[ErrorPoles, PoleEvidence]) -> None:
    if not claim.values.polynomial.degree:
        w.say("The given observer has no state, and so no error poles.")
        return
    w.say("The error poles of the given observer are the roots of")
    w.show(_determinant(w, "@F", claim.values.polynomial))


def _prove_poles(w: Writer, claim: Claim[ErrorPoles, PoleEvidence]) -> None:
    nodes, n = w.problem.observer or {}, w.problem.n
    states = [(name, k) for name, node in nodes.items() for k in range(node.order)]
    if not states:
        w.say("The matrix $@F$ is empty.")
        return
    own = range(n, n + len(states))
    F = derived.joint_block(w.problem, nodes, states).block(own, own)
    w.say("Here" if w.single_plant else "With the nodes in order,")
    w.show(w.matrix("@F", F))
    if claim.evidence.spectrum is None:
        w.say("Expanding the determinant gives the polynomial.")
    else:
        spectra.spectrum(w, "@F", F, claim.evidence.spectrum)


TEXTS = (
    ClaimText(
        ERROR_POLES,
        "the error poles of the given observer are known",
        _state_poles,
        _prove_poles,
        definitions=(POLES,),
        about_functions=True,
        about_observer=True,
        states_answer=True,
    ),
    ClaimText(
        FEEDBACK,
        "the given feedback stabilizes the plant",
        _state_feedback,
        _prove_feedback,
        states_answer=True,
    ),
)
