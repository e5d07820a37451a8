"""The specification of every kind of claim, one module a family.

`read_claim(problem, data)` turns the JSON of a checked claim into a typed `Claim`, and
`claim_data(claim)` turns it back. `certificate.find(plant.DETECTABLE)` gives a certificate's
claim with the types of its kind. The forms in a union are told apart with `isinstance`.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..claim import AnyClaim, AnyKind, Claim, Json
from ..codec import decode, encode
from ..problem import Problem
from . import (
    consensus,
    forms,
    functional,
    gains,
    leaders,
    observers,
    order,
    plant,
    rates,
    transfer,
    unknown_inputs,
)
from .needs import AN_OBSERVER

_FAMILIES = (
    plant.KINDS,
    forms.KINDS,
    transfer.KINDS,
    functional.KINDS,
    leaders.KINDS,
    unknown_inputs.KINDS,
    observers.KINDS,
    gains.KINDS,
    consensus.KINDS,
    order.KINDS,
    rates.KINDS,
)

KINDS: Mapping[str, AnyKind] = {kind.name: kind for family in _FAMILIES for kind in family}
"""Every kind by its name, in the order of a report."""

ABOUT_THE_OBSERVER = tuple(name for name, kind in KINDS.items() if AN_OBSERVER in kind.needs)
"""What a problem expects of these is dropped when its observer is replaced."""


def read_claim(problem: Problem, data: Json) -> AnyClaim:
    """The typed form of {kind, holds, values, evidence}, which the checker has accepted."""
    kind = KINDS[data["kind"]]
    if "point" in data["evidence"]:  # as the checker tells a tree of cases
        from ..trees import read_conditional

        return read_conditional(problem, data, read_claim)
    if data["holds"] is None:
        return kind.undecided()
    values = decode(kind.values_type, data["values"], problem)
    evidence = decode(kind.evidence_type, data["evidence"], problem)
    return Claim(kind.name, data["holds"], values, evidence)


def values_data(claim: AnyClaim) -> Json:
    """The values of a claim as a certificate has them."""
    if claim.is_tree:
        from ..trees import conditional_data

        return conditional_data(claim.values)
    values: Json = encode(type(claim.values), claim.values)
    return values


def claim_data(claim: AnyClaim) -> Json:
    """A claim as a certificate has it."""
    if claim.is_tree:
        from ..trees import tree_data

        evidence = tree_data(claim.evidence, claim_data)
    else:
        evidence = encode(type(claim.evidence), claim.evidence)
    return {
        "kind": claim.kind,
        "holds": claim.holds,
        "values": values_data(claim),
        "evidence": evidence,
    }
