"""Compares an expectation with a claim about symbols, for all their values at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from .. import checker
from ..checker.symbols.equivalence import differ_at, same_condition
from ..claims import Request
from ..claims.cases.comparing import Survey, plain_claim, truth_in
from ..claims.cases.solving import Cases
from ..claims.catalogue import SOLVERS
from ..claims.task import Task, quiet
from ..exact import Number, number_text
from ..exact.symbols.case import Case
from ..exact.symbols.conditions import FALSE, TRUE, Condition, comparisons
from ..exact.symbols.parsing import parse_condition
from ..model import KINDS, AnyClaim, Json, Problem
from ..model.cases import Conditional
from ..model.codec import decode
from ..model.entries import mapped
from ..model.expectation import MET, REFUTED, UNDECIDED, Comparison
from ..model.kinds import claim_data, values_data
from ..model.trees import tree_data
from .checking import Reviewer


def expected_condition(expected: Json) -> Condition | None:
    if "condition" in expected:
        return parse_condition(expected["condition"])
    return {True: TRUE, False: FALSE, None: None}[expected.get("holds")]


def compare_condition(problem: Problem, claim: AnyClaim, expected: Condition) -> Comparison:
    """The checker verifies either outcome: that the two agree everywhere, or differ at a point."""
    found = claim.condition
    assert found is not None
    if found == expected:
        return Comparison(claim.kind, MET)
    texts = found.text, expected.text
    survey = Survey(
        problem,
        _polynomials(found, expected),
        lambda case: truth_in(case, found) == truth_in(case, expected),
    )
    doubtful = [case for case, agrees in survey.answers.items() if not agrees]
    evidence = tree_data(survey.evidence(), claim_data)
    if not doubtful and _is_accepted(same_condition, problem, texts, evidence):
        return Comparison(claim.kind, MET)
    detail = f"expected {_phrase(expected)}, but it {_phrase(found, 'holds')}"
    for case, point in survey.points(doubtful):
        written = {name: number_text(x) for name, x in point.items()}
        if _is_accepted(differ_at, problem, texts, written):
            if not point:
                return Comparison(claim.kind, REFUTED, detail)
            holds = {True: "it holds", False: "it fails", None: "the two differ"}[case.truth(found)]
            return Comparison(claim.kind, REFUTED, f"at {_values(point)} {holds}; {detail}")
    return Comparison(claim.kind, UNDECIDED, f"neither shown to agree nor to differ: {detail}")


def _phrase(condition: Condition, verb: str = "") -> str:
    if condition in (TRUE, FALSE):
        return f"{'always' if condition == TRUE else 'never'} {verb}".strip()
    return f"{verb} exactly when {condition.text}" if verb else condition.text


def _values(point: dict[str, Number]) -> str:
    return ", ".join(f"{name} = {number_text(x)}" for name, x in point.items())


def _polynomials(*conditions: Condition) -> Iterator[Number]:
    return (test.polynomial for condition in conditions for test in comparisons(condition))


def _is_accepted(rule: Callable[..., None], problem: Problem, *arguments: Any) -> bool:
    try:
        rule(problem.data(), *arguments)
    except checker.Rejected:
        return False
    return True


def compare_by_case(
    problem: Problem,
    claim: AnyClaim,
    where_it_holds: bool,
    mentioned: list[Number],
    compare: Callable[[AnyClaim], Comparison],
) -> Comparison:
    """`compare` is given the plain claim of each case, or only of those where the claim holds."""
    values: Conditional = claim.values
    assert values.condition is not None
    condition = values.condition

    def in_case(case: Case) -> Comparison:
        if where_it_holds and not truth_in(case, condition):
            return Comparison(claim.kind, MET)
        return compare(plain_claim(case, claim))

    whens = (part.when for part in values.cases)
    survey = Survey(problem, [*mentioned, *_polynomials(condition, *whens)], in_case)
    unmet = {case: x for case, x in survey.answers.items() if x is None or x.outcome != MET}
    refuted = {case: x for case, x in unmet.items() if x is not None and x.outcome == REFUTED}
    for case, point in survey.points(refuted):
        place = f"at {_values(point)}: " if point else ""
        return Comparison(claim.kind, REFUTED, place + refuted[case].detail)
    if not unmet:
        return Comparison(claim.kind, MET)
    detail = next((x.detail for x in unmet.values() if x), "the values could not be compared")
    return Comparison(claim.kind, UNDECIDED, detail)


def serves_everywhere(problem: Problem, name: str, given: Json, seconds: float) -> bool:
    """Whether the checker accepts these values in place of the solver's, wherever it holds."""
    kind = KINDS[name]

    def rival(case: Case) -> list[AnyClaim]:
        own = SOLVERS[kind](Task(problem.domain.within(case), Request()))
        if not own.holds:
            return [own]
        values = decode(kind.values_type, values_data(own) | given, problem)
        return [replace(own, values=mapped(values, case.simplest))]

    if kind.rests_on or not kind.values_suffice:
        return False
    return Cases(problem, Reviewer(problem)).decide(name, rival, seconds, quiet).decided
