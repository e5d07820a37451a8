"""Compares an `expect` block with a checked certificate.

Some values are one right answer among many: a transformation, the leaders in a tie. If the
expected one is another, it is put to the test itself; where that cannot be done it is undecided.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any, get_args, get_origin

from .. import checker
from ..claims import Request
from ..errors import InputError
from ..exact import Matrix, Poly, parse_number
from ..exact.deadline import time_limit
from ..exact.modules import are_similar
from ..model import KINDS, AnyClaim, Certificate, Json, Problem
from ..model.claim import SIZES, UNORDERED
from ..model.codec import is_number, read_matrix, unwrapped
from ..model.expectation import MET, REFUTED, UNDECIDED, Comparison
from ..model.kinds import claim_data, leaders, order, values_data
from .arguments import leaders_of, rows_of
from .checking import certified
from .conventions import is_reordered, tested_form


def compare(certificate: Certificate, limit: float) -> list[Comparison]:
    expect = certificate.problem.expect
    return [
        _compare(certificate, claim, dict(expect[claim.kind]), limit)
        for claim in certificate.claims
        if claim.kind in expect
    ]


def _compare(certificate: Certificate, claim: AnyClaim, expected: Json, limit: float) -> Comparison:
    if not claim.decided:
        return Comparison(claim.kind, UNDECIDED, "the claim is neither proved nor refuted")
    if claim.is_tree or "condition" in expected:
        with time_limit(limit):
            return _compare_for_all(certificate.problem, claim, expected, limit)
    return _compare_values(claim, expected, lambda: _tested(certificate, claim, expected, limit))


def _compare_for_all(problem: Problem, claim: AnyClaim, expected: Json, limit: float) -> Comparison:
    """Values that come with a condition are expected where it is true; any others, everywhere."""
    from . import conditions

    comparison = Comparison(claim.kind, MET)
    if (condition := conditions.expected_condition(expected)) is not None:
        comparison = conditions.compare_condition(problem, claim, condition)
    given = {name: x for name, x in expected.items() if name not in ("holds", "condition")}
    if not given or comparison.outcome != MET or not claim.is_tree:
        return comparison
    types, unsure = KINDS[claim.kind].value_types, []
    texts = (text for name, x in given.items() if _has_numbers(types[name]) for text in _texts(x))

    def to_be_tested() -> str:
        unsure.append(claim.kind)
        return UNDECIDED

    comparison = conditions.compare_by_case(
        problem,
        claim,
        "condition" in expected,
        list(map(parse_number, texts)),
        lambda plain: _compare_values(plain, given, to_be_tested),
    )
    is_open = unsure and comparison.outcome == UNDECIDED
    if is_open and conditions.serves_everywhere(problem, claim.kind, given, limit):
        return Comparison(claim.kind, MET)
    return comparison


def _compare_values(claim: AnyClaim, expected: Json, test: Callable[[], str]) -> Comparison:
    """`test` gives the outcome where only such values differ as have several right answers."""
    kind = KINDS[claim.kind]
    found, types = {"holds": claim.holds, **values_data(claim)}, {"holds": bool, **kind.value_types}
    differing = [name for name, x in expected.items() if not _same(types[name], x, found.get(name))]
    caveat = kind.caveat(claim.values)
    if caveat is not None and (differing or caveat.value not in expected):
        return Comparison(claim.kind, UNDECIDED, caveat.text)
    if not differing or (differing == ["A_bar"] and is_reordered(claim, expected)):
        return Comparison(claim.kind, MET)
    decisive = [name for name in differing if not _may_differ(claim, name, expected[name])]
    name = (decisive or differing)[0]
    detail = f"expected {name} = {json.dumps(expected[name])}, "
    if found.get(name) is None:
        detail += f"but the claim {'holds' if claim.holds else 'fails'}, and gives no {name}"
    else:
        detail += f"found {json.dumps(found[name])}"
    if decisive:
        return Comparison(claim.kind, REFUTED, detail)
    outcome = test()
    remarks = {MET: "", REFUTED: "; the expected one fails", UNDECIDED: "; both may be right"}
    return Comparison(claim.kind, outcome, "" if outcome == MET else detail + remarks[outcome])


def _same(annotation: Any, expected: Any, found: Any) -> bool:
    """Equality of JSON values, but for the order of a list that the type calls unordered."""
    if found is None or type(expected) is not type(found):
        return False
    if _has_numbers(annotation) and expected != found:
        return _equal_numbers(expected, found)
    if unwrapped(annotation)[0] == dict[str, bool]:  # of the verdicts of the nodes, some will do
        return bool(expected.items() <= found.items())
    return bool(_canonical(annotation, expected) == _canonical(annotation, found))


def _has_numbers(annotation: Any) -> bool:
    """Whether every text in such a value is a number or a formula."""
    kind = unwrapped(annotation)[0]
    if get_origin(kind) in (list, dict):
        return _has_numbers(get_args(kind)[-1])
    return kind in (Matrix, Poly) or is_number(kind)


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    else:
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts(part)


def _equal_numbers(expected: Any, found: Any) -> bool:
    """Two formulas may be equal in the present case, though they are written differently."""
    if isinstance(expected, str):
        try:
            return bool(parse_number(expected) == parse_number(found))
        except ZeroDivisionError:
            return False
    if isinstance(expected, dict):
        keys = expected.keys()
        return keys == found.keys() and all(_equal_numbers(expected[k], found[k]) for k in keys)
    return len(expected) == len(found) and all(map(_equal_numbers, expected, found))


def _canonical(annotation: Any, value: Any) -> Any:
    kind, markers = unwrapped(annotation)
    if get_origin(kind) is dict:
        return {key: _canonical(get_args(kind)[1], entry) for key, entry in value.items()}
    if SIZES in markers:
        return sorted(filter(None, value))
    if UNORDERED in markers:
        return frozenset(_canonical(get_args(kind)[0], entry) for entry in value)
    return value


def _may_differ(claim: AnyClaim, name: str, expected: Any) -> bool:
    """Whether another value than the one found could be right too."""
    values, one_of_many = claim.values, name in KINDS[claim.kind].one_of_many
    if name == "holds":
        return False
    if getattr(values, name, None) is None:  # a yes may leave out an optional value
        return one_of_many and bool(claim.holds) and hasattr(values, name)
    searches = leaders.BestLeaders | leaders.LeaderSet | order.LeastOrder
    if isinstance(values, searches) and values.optimal is False:
        if name == "order":
            return bool(values.bound <= expected <= values.order)
        return one_of_many or name in ("bound", "optimal")
    return one_of_many


def _tested(certificate: Certificate, claim: AnyClaim, expected: Json, limit: float) -> str:
    """Put the expected values themselves to the test, where the kind allows it."""
    kind = KINDS[claim.kind]
    if isinstance(claim.values, leaders.BestLeaders) and claim.values.optimal:
        return _tested_leaders(certificate, claim, expected, limit)
    if not kind.values_suffice:
        return UNDECIDED
    given = {name: x for name, x in expected.items() if name != "holds"}
    if kind.has_conventions:
        return tested_form(certificate, claim, given)
    if given.keys() & set(kind.one_of_many) == {"A_min"} and not claim.is_tree:
        other = read_matrix(given["A_min"], 0)  # its B_min and C_min are then free
        if other.is_rational:
            return MET if are_similar(claim.values.A_min, other) else REFUTED
    bases = {base.name for base in kind.rests_on}
    claims = [claim_data(base) for base in certificate.claims if base.kind in bases]
    claims.append(claim_data(claim) | {"values": values_data(claim) | given})
    try:
        checker.verify(Certificate(certificate.problem, ()).data() | {"claims": claims})
    except checker.Rejected:
        return REFUTED if given.keys() >= set(kind.one_of_many) else UNDECIDED
    return MET


def _tested_leaders(certificate: Certificate, claim: AnyClaim, expected: Json, limit: float) -> str:
    """The expected nodes or rows tie with those found if they reach the same order."""
    problem = certificate.problem
    try:
        rows = rows_of(problem, expected.get("rows"))
        nodes = None if rows else leaders_of(problem, expected["nodes"])
    except InputError:
        return REFUTED
    kind = leaders.ROW_SET if rows else leaders.LEADER_SET
    rival = certified(problem, Request((kind.name,), nodes, rows, limit)).claims[-1]
    values: leaders.RowSet | leaders.LeaderSet = rival.values
    same_nodes = set(expected.get("nodes", values.nodes)) == set(values.nodes)
    competes = values.minimal or claim.kind == leaders.LOWEST_ORDER.name
    if not (rival.holds and same_nodes and competes):
        return REFUTED
    if values.order == claim.values.order:
        return MET
    return UNDECIDED if isinstance(values, leaders.LeaderSet) and not values.optimal else REFUTED
