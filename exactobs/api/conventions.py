"""Judges an expected canonical form, which may follow another book than ours does."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate, combinations, pairwise

from .. import checker
from ..exact import Matrix
from ..exact.modules import are_similar
from ..model import AnyClaim, Certificate, Json, Problem
from ..model.codec import fields_of, read_matrix
from ..model.expectation import MET, REFUTED, UNDECIDED
from ..model.kinds import claim_data, values_data
from ..model.kinds.forms import CanonicalForm, JordanForm

_MATRICES = ("T", "V", "A_bar", "B_bar", "C_bar")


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
    for reading in _readings(problem, claim, given):
        for size in range(len(optional) + 1):
            for left_out in combinations(optional, size):
                values = {name: x for name, x in found.items() if name not in left_out} | reading
                rival = claim_data(claim) | {"values": values}
                with suppress(checker.Rejected):
                    checker.verify(Certificate(problem, ()).data() | {"claims": [rival]})
                    return MET
    if "A_bar" in given and problem.A.is_rational:
        A_bar = read_matrix(given["A_bar"], 0)
        if A_bar.is_rational and not are_similar(problem.A, A_bar):
            return REFUTED
    return UNDECIDED


def _readings(problem: Problem, claim: AnyClaim, given: Json) -> Iterator[Json]:
    """As given; with what its basis implies; and a companion form with its states in reverse."""
    yield given
    matrices = {name: read_matrix(x, 0) for name, x in given.items() if name in _MATRICES}
    if not problem.is_rational or not all(M.is_rational for M in matrices.values()):
        return
    matrices = _implied(problem, matrices) | matrices
    known = values_data(claim).keys() | given.keys()
    matrices = {name: M for name, M in matrices.items() if name in known}
    values = given | {name: _data(M) for name, M in matrices.items()}
    if isinstance(claim.values, JordanForm) and "A_bar" in matrices:
        sizes = _block_sizes(matrices["A_bar"])
        if sorted(given.get("sizes", sizes)) == sorted(sizes):
            values["sizes"] = sizes
    yield values
    if isinstance(claim.values, CanonicalForm):
        yield values | {name: _data(_reversed(name, M)) for name, M in matrices.items()}


def _implied(problem: Problem, given: dict[str, Matrix]) -> dict[str, Matrix]:
    """The plant in the coordinates of an expected T, or V = T^-1."""
    basis = given.get("T", given.get("V"))
    if basis is None or basis.shape != problem.A.shape or basis.rank() < problem.n:
        return {}
    T, V = (basis, basis.inverse()) if "T" in given else (basis.inverse(), basis)
    implied = {"T": T, "V": V, "A_bar": T @ problem.A @ V, "C_bar": problem.C @ V}
    return implied if problem.B is None else implied | {"B_bar": T @ problem.B}


def _block_sizes(J: Matrix) -> list[int]:
    """Of the diagonal blocks, if J is in Jordan form."""
    n = min(J.shape)
    cuts = [k for k in range(n + 1) if J.block(range(k), range(k, n)).is_zero()]
    return [end - start for start, end in pairwise(cuts)]


def _reversed(name: str, M: Matrix) -> Matrix:
    """With the new states listed from the last to the first."""
    if name != "C_bar":
        M = M.rows(range(M.nrows)[::-1])
    return M.columns(range(M.ncols)[::-1]) if name in ("A_bar", "C_bar") else M


def _data(M: Matrix) -> list[list[str]]:
    return [list(row) for row in M.text()]
