"""Someone else's statement about the symbols, put to the test for all their values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, takewhile
from typing import Generic, TypeVar

from ...exact import Formula, Number, number_text
from ...exact.deadline import OutOfTime
from ...exact.symbols.case import Case
from ...exact.symbols.conditions import Condition
from ...exact.symbols.factors import Factor
from ...exact.symbols.laws import closed, identities
from ...exact.symbols.points import exact_point
from ...model import NOTHING, AnyClaim, Claim, Problem
from ...model.cases import Branch, CaseTree, Conditional, End
from .splitting import Splitter, Work, open_comparison, tree_evidence

T = TypeVar("T")
_TRIES = 40


def truth_in(case: Case, condition: Condition) -> bool:
    """Its value throughout the case. Where it has none, the case is split."""
    while (answer := case.truth(condition)) is None:
        test = open_comparison(case, condition, True, None)
        case.decides(test.polynomial, test.signs)
    return answer


def plain_claim(case: Case, claim: AnyClaim) -> AnyClaim:
    """The verdict and values that a decided claim has in this case, which is split as needed."""
    if not claim.is_tree:
        return claim
    values: Conditional = claim.values
    assert values.condition is not None
    holds = truth_in(case, values.condition)
    alike = [part for part in values.cases if part.holds == holds]
    own = next((part.values for part in alike if truth_in(case, part.when)), values.values)
    return Claim(claim.kind, holds, own, NOTHING)


class Survey(Generic[T]):
    """The answer to a question in each case. `mentioned` are the formulas that it is about.

    The answer is None in a case that could not be settled.
    """

    def __init__(
        self, problem: Problem, mentioned: Iterable[Number], question: Callable[[Case], T]
    ) -> None:
        self.domain, self.question = problem.domain, question
        formulas = (x for x in mentioned if isinstance(x, Formula))
        names = closed([*self.domain.variables, *(v for x in formulas for v in x.variables)])
        self.identities = identities(names, of_constants=True)
        self.root = Case(self.domain.case(self.identities).facts, variables=names)
        self.answers: dict[Case, T | None] = {}
        self.hints: set[Factor] = set()
        self.splitter = Splitter(names)
        self.tree = self.splitter.grow(self.root, Work(self._ask, self._give_up, self.hints))

    def _ask(self, case: Case) -> Branch:
        with case.assumed():
            self.answers[case] = self.question(case)
        return End()

    def _give_up(self, case: Case) -> Branch:
        self.answers[case] = None
        return End()

    def evidence(self) -> CaseTree:
        point = self.domain.point or {}
        return tree_evidence(point, self.identities, self.hints, self.answers, self.tree)

    def points(self, cases: Iterable[Case]) -> Iterator[tuple[Case, dict[str, Number]]]:
        """Short exact values of the symbols in each of these cases, where some are found."""
        cases = list(cases)
        solved = ((case, part) for case in cases for part in self.splitter.solved_parts(case))
        with suppress(OutOfTime):
            for case, part in chain(zip(cases, cases), solved):
                found = (exact_point(part, self.domain.symbols, seed) for seed in range(_TRIES))
                if points := list(takewhile(lambda point: point is not None, found)):
                    yield case, min(filter(None, points), key=_length, default={})


def _length(point: dict[str, Number]) -> int:
    return sum(len(number_text(x)) for x in point.values())
