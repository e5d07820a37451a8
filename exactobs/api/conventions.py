"""Judges an expected canonical form, which may follow another book than ours does."""

from __future__ import annotations

from contextlib import suppress
from itertools import accumulate, combinations

from .. import checker
from ..exact import Matrix
from ..exact.modules import are_similar
from ..model import AnyClaim, Certificate, Json
from ..model.codec import fields_of, read_matrix
from ..model.expectation import MET, REFUTED, UNDECIDED
from ..model.kinds import claim_data, values_data
from ..model.kinds.forms import JordanForm


def is_reordered(claim: AnyClaim, expected: Json) -> bool:
    """Whether a Jordan form, expected without its basis, has the blocks found in another order."""
    form = claim.values
    if not isinstance(form, JordanForm) or not expected.keys() <= {"holds", "A_bar", "sizes"}:
        return False
    J = read_matrix(expected["A_bar"], 0)
    if J.shape != form.A_bar.shape:
        return False
    left = [range(end - size, end) for end, size in zip(accumulate(form.sizes), form.sizes)]
    order: list[int] = []
    for block in left * len(left):
        place = range(len(order), len(order) + len(block))
        if block in left and _fits(J, place, form.A_bar.block(block, block)):
            left.remove(block)
            order += block
    return not left and J == form.A_bar.block(order, order)


def _fits(J: Matrix, place: range, block: Matrix) -> bool:
    """Whether J has this block there, and nothing to the right of it."""
    beyond = range(place.stop, J.nrows)
    return J.block(place, place) == block and J.block(place, beyond).is_zero()


def tested_form(certificate: Certificate, claim: AnyClaim, given: Json) -> str:
    """Met if the checker accepts it, and refuted if its A_bar is A in no basis at all.

    An optional value that is not expected may belong only to the T found, so it may be left out.
    """
    problem, found = certificate.problem, values_data(claim)
    record: type = type(claim.values)
    optional = [field.key for field in fields_of(record) if field.optional]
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
