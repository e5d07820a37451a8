"""Sentences about the functions L x."""

from __future__ import annotations

from ...model import Claim, Nothing
from ...model.evidence import Detects, Pencil
from ...model.kinds import functional
from ...model.kinds.functional import (
    DarouachMatrices,
    ObservedFunctions,
    SeparatingVector,
    Undetected,
)
from .layout import Lines
from .wording import Sentences, Wording, unstable_factor


def _functionally_observable(w: Wording, claim: Claim[Nothing, ObservedFunctions]) -> Lines:
    if (state := claim.evidence.vector) is None:
        return ["the rows of L are combinations of those of C, CA, ..."]
    return [f"the state {w.vector(state)} is unobservable, yet L x is not 0"]


def _functionally_detectable(w: Wording, claim: Claim[Nothing, Detects | Undetected]) -> Lines:
    evidence = claim.evidence
    if isinstance(evidence, Undetected):
        return [w.undetected(evidence.escape)]
    if not evidence.wanted.space.dim:
        return ["no unobservable mode moves L x"]
    return [f"the unobservable modes that move L x are stable{w.eigenvalues(evidence.stable)}"]


def _darouach_rank(
    w: Wording, claim: Claim[DarouachMatrices | Nothing, Nothing | SeparatingVector]
) -> Lines:
    values, evidence = claim.values, claim.evidence
    if isinstance(evidence, SeparatingVector):
        return [f"L, C and CA vanish on {w.vector(evidence.vector)}, but LA does not"]
    assert isinstance(values, DarouachMatrices)
    matrices = w.in_rows({"M1": values.M1, "M2": values.M2, "M3": values.M3})
    return ["L A = M1 L + M2 C + M3 C A", matrices]


def pencil_reason(w: Wording, pencil: str, fixed: str, holds: object, evidence: Pencil) -> str:
    """Whether the matrix called `pencil`, which depends on s, has the rank of `fixed`."""
    if evidence.missed is None or evidence.stable is None:
        return f"{pencil} has a greater rank than {fixed} at almost every s"
    if not evidence.missed.space.free:
        return f"{pencil} has the rank of {fixed} at every s"
    if holds:
        where = f"only where {w.region}{w.eigenvalues(evidence.stable)}"
    elif factor := unstable_factor(evidence.stable):
        where = f"at {w.mode(factor)}"
    else:
        where = f"at some s with {w.unstable}"
    return f"{pencil} loses rank {where}"


def _darouach_detectability(w: Wording, claim: Claim[Nothing, Pencil]) -> Lines:
    return [pencil_reason(w, "[sL - LA; CA; C]", "[L; CA; C]", claim.holds, claim.evidence)]


SENTENCES: Sentences = {
    functional.FUNCTIONALLY_OBSERVABLE: _functionally_observable,
    functional.FUNCTIONALLY_DETECTABLE: _functionally_detectable,
    functional.DAROUACH_RANK: _darouach_rank,
    functional.DAROUACH_DETECTABILITY: _darouach_detectability,
}
