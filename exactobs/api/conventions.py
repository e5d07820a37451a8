"""Judges an expected canonical form, which may follow another book than ours does."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations

from .. import checker
from ..exact.modules import are_similar
from ..model import AnyClaim, Certificate, Json
from ..model.codec import fields_of, read_matrix
from ..model.expectation import MET, REFUTED, UNDECIDED
from ..model.kinds import claim_data, values_data


def tested_form(certificate: Certificate, claim: AnyClaim, given: Json) -> str:
    """Met if the checker accepts it, and refuted if its A_bar is A in no basis at all.

    An optional value that is not expected may belong only to the T found, so it may be left out.
    """
    problem, found = certificate.problem, values_data(claim)
    optional = [field.key for field in fields_of(type(claim.values)) if field.optional]
    for size in range(len(optional) + 1):
        for left_out in combinations(optional, size):
            values = {name: x for name, x in found.items() if name not in left_out} | given
            rival = claim_data(claim) | {"values": values}
            with suppress(checker.Rejected):
                checker.verify(Certificate(problem, ()).data() | {"claims": [rival]})
                return MET
    if "A_bar" in given and problem.A.is_rational:
        A_bar = read_matrix(given["A_bar"], 0)
        if A_bar.is_rational and not are_similar(problem.A, A_bar):
            return REFUTED
    return UNDECIDED
