"""Whether an expected condition is the one that a certificate proves. No certificate needs this."""

from __future__ import annotations

from typing import Any

from ..base import need
from .case import Case
from .names import Names
from .tree import Outcome, Tree, at_point, has_values


class _Equivalence(Tree):
    """A tree without rules, in each of whose cases two conditions have the same value."""

    def __init__(self, problem: Any, conditions: tuple[str, str], evidence: Any) -> None:
        values = {"condition": " or ".join(conditions)}
        claim = {"kind": None, "holds": None, "values": values, "evidence": evidence}
        super().__init__(problem, claim, lambda *arguments: None, {})
        self.conditions = conditions

    def compare(self, case: Case, outcome: Outcome | None) -> None:
        answers = set(map(case.truth, self.conditions))
        need(answers in ({True}, {False}), "the conditions are not shown to agree in a case")


def same_condition(problem: Any, conditions: tuple[str, str], evidence: Any) -> None:
    _Equivalence(problem, conditions, evidence).verify()


def differ_at(problem: Any, conditions: tuple[str, str], point: Any) -> None:
    has_values(problem, point)
    names = Names(point=point)
    answers = {at_point(names, [text]).truth(text) for text in conditions}
    need(answers == {True, False}, "the conditions are not shown to differ at the point")
