"""Darouach's two conditions for a functional observer whose order is the rank of L."""

from __future__ import annotations

from ....exact import vstack
from ....model.claim import Claim, Nothing
from ....model.evidence import Pencil
from ....model.kinds import functional
from ....model.kinds.functional import DarouachMatrices, SeparatingVector
from ..arguments.pencils import pencil
from ..background import Definition, displayed
from ..matrices import rank_of, stacked
from ..writer import Writer
from .text import ClaimText, either

RankClaim = Claim[DarouachMatrices | Nothing, Nothing | SeparatingVector]

_CONDITIONS = (
    r"Darouach gives two conditions for a functional observer of order $\operatorname{rank}@L$"
    r" (M.~Darouach, ``Existence and design of functional observers for linear systems'',"
    r" \emph{IEEE Trans.\ Automatic Control} 45(5), 940--943, 2000)."
    r" His \emph{rank condition} is"
    + displayed(rank_of("@L@A", "@C@A", "@C", "@L"), "{}=" + rank_of("@C@A", "@C", "@L") + ",")
    + r"and his \emph{detectability condition} is that, for every unstable $s$,"
    + displayed(rank_of("s@L-@L@A", "@C@A", "@C"), "{}=" + rank_of("@C@A", "@C", "@L") + ".")
)
CONDITIONS = Definition(
    _CONDITIONS + "They are (MS~4) and (MS~5), and concern one observer that has all the sensors.",
    for_single_plant=_CONDITIONS,
)


def _state_rank(w: Writer, claim: RankClaim) -> None:
    values = claim.values
    if isinstance(values, Nothing):
        w.say("Darouach's rank condition fails.")
        return
    w.say("Darouach's rank condition holds: $@L@A=@M_1@L+@M_2@C+@M_3@C@A$ with")
    w.show(w.matrix("@M_1", values.M1), w.matrix("@M_2", values.M2), w.matrix("@M_3", values.M3))


def _prove_rank(w: Writer, claim: RankClaim) -> None:
    A, C, L = w.problem.A, w.problem.C, w.problem.functions
    if isinstance(claim.evidence, Nothing):
        w.say("The identity follows by substituting")
        w.show(w.matrix("@L@A", L @ A), w.matrix("@C@A", C @ A))
        w.say("It shows that the rows of $@L@A$ add nothing to those of $@C@A$, $@C$ and $@L$.")
        return
    v = claim.evidence.vector
    w.say("Let")
    w.show(w.matrix("@v", v), end=",")
    w.say("so that")
    w.show(w.matrix("@A@v", A @ v), w.matrix("@L@A@v", L @ A @ v))
    w.say(
        "Then $@C@A$, $@C$ and $@L$ all annihilate $@v$, but $@L@A$ does not. So some row of",
        "$@L@A$ is no combination of their rows, and the rank on the left is the larger.",
    )


def _prove_detectability(w: Writer, claim: Claim[Nothing, Pencil]) -> None:
    p = w.problem
    moving = "@L", p.functions
    constant = stacked("@C@A", "@C"), vstack([p.C @ p.A, p.C], p.n)
    pencil(w, moving, constant, claim.evidence, bool(claim.holds), "the condition")


TEXTS = (
    ClaimText(
        functional.DAROUACH_RANK,
        "Darouach's rank condition holds",
        _state_rank,
        _prove_rank,
        definitions=(CONDITIONS,),
        about_functions=True,
        states_answer=True,
    ),
    ClaimText(
        functional.DAROUACH_DETECTABILITY,
        "Darouach's detectability condition holds",
        either(
            "Darouach's detectability condition holds.", "Darouach's detectability condition fails."
        ),
        _prove_detectability,
        definitions=(CONDITIONS,),
        about_functions=True,
    ),
)
