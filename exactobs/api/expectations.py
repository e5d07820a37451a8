"""Compares an `expect` block with a checked certificate.

Some values are one right answer among many: a transformation, the leaders in a tie. If the
expected one is another, it is put to the test itself; where that cannot be done it is undecided.
"""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

from .. import checker
from ..claims import Request
from ..errors import InputError
from ..model import Certificate, Claim, Json
from ..model.expectation import MET, REFUTED, UNDECIDED, Comparison
from .arguments import leaders_of, rows_of
from .checking import certified

_SEARCHES = ("functional-leader-set", "lowest-order")
_ONE_OF_MANY = ("node", "sensors", "steps", "observer", "alpha", "beta", "w", "gains", "rows")
_WHOLLY_IN_VALUES = (
    "darouach-rank",
    "observable-decomposition",
    "kalman-decomposition",
    "error-dynamics",
)


def compare(certificate: Certificate, time_limit: float) -> list[Comparison]:
    expect = certificate.problem.expect
    return [
        _compare(certificate, claim, dict(expect[claim.kind]), time_limit)
        for claim in certificate.claims
        if claim.kind in expect
    ]


def _compare(certificate: Certificate, claim: Claim, expected: Json, limit: float) -> Comparison:
    if claim.holds is None:
        return Comparison(claim.kind, UNDECIDED, "the claim is neither proved nor refuted")
    found = {"holds": claim.holds, **claim.values}
    differing = [name for name, x in expected.items() if not _same(name, x, found.get(name))]
    if not differing:
        return Comparison(claim.kind, MET)
    decisive = [name for name in differing if not _may_differ(claim, name, expected[name])]
    name = (decisive or differing)[0]
    detail = f"expected {name} = {json.dumps(expected[name])}, found {json.dumps(found.get(name))}"
    if decisive:
        return Comparison(claim.kind, REFUTED, detail)
    outcome = _tested(certificate, claim, expected, limit)
    remarks = {MET: "", REFUTED: "; the expected one fails", UNDECIDED: "; both may be right"}
    return Comparison(claim.kind, outcome, "" if outcome == MET else detail + remarks[outcome])


def _same(name: str, expected: Any, found: Any) -> bool:
    if found is None or type(expected) is not type(found):
        return False
    if name == "sets":
        return set(map(frozenset, expected)) == set(map(frozenset, found))
    if name == "nodes" and isinstance(found, dict):
        return all(found.get(node) == x for node, x in expected.items())
    if name in ("nodes", "sensors"):
        return set(expected) == set(found)
    if name == "rows":
        return {i: set(ks) for i, ks in expected.items()} == {i: set(ks) for i, ks in found.items()}
    return bool(expected == found)


def _may_differ(claim: Claim, name: str, expected: Any) -> bool:
    values = claim.values
    if name not in values:
        return name in ("steps", "alpha", "beta", "w") and bool(claim.holds)
    if values.get("optimal") is False and name in ("order", "bound", "optimal"):
        return name != "order" or values["bound"] <= expected <= values["order"]
    if claim.kind == "multi-sensor-decomposition" or name == "modes":
        return True
    chosen = name in _ONE_OF_MANY or (name == "nodes" and claim.kind in _SEARCHES)
    return name[0].isupper() or (chosen and claim.kind != "row-set")


def _tested(certificate: Certificate, claim: Claim, expected: Json, limit: float) -> str:
    if claim.kind in _SEARCHES and claim.values["optimal"]:
        return _tested_leaders(certificate, claim, expected, limit)
    given = {name: x for name, x in expected.items() if name != "holds"}
    matrices = {name for name in claim.values if name[0].isupper()}
    if claim.kind not in _WHOLLY_IN_VALUES:
        return UNDECIDED
    rival = replace(claim, values=claim.values | given)
    try:
        checker.verify(Certificate(certificate.problem, (rival,)).data())
    except checker.Rejected:
        return REFUTED if matrices <= given.keys() else UNDECIDED
    return MET


def _tested_leaders(certificate: Certificate, claim: Claim, expected: Json, limit: float) -> str:
    """The expected nodes or rows tie with those found if they reach the same order."""
    problem = certificate.problem
    try:
        rows = rows_of(problem, expected.get("rows"))
        nodes = None if rows else leaders_of(problem, expected["nodes"])
    except InputError:
        return REFUTED
    request = Request(("row-set" if rows else "leader-set",), nodes, rows, limit)
    rival = certified(problem, request).claims[-1]
    same_nodes = _same("nodes", expected.get("nodes", rival.values["nodes"]), rival.values["nodes"])
    if not (
        rival.holds and same_nodes and (rival.values["minimal"] or claim.kind == "lowest-order")
    ):
        return REFUTED
    if rival.values["order"] == claim.values["order"]:
        return MET
    return REFUTED if rival.values.get("optimal", True) else UNDECIDED
