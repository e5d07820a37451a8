"""Grows a tree of cases: solve the linear equations, close the empty cases, split the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from random import Random

from ...exact.deadline import OutOfTime, check_time, time_left, time_limit
from ...exact.symbols.case import Case, Unsettled
from ...exact.symbols.conditions import Comparison, Condition, comparisons
from ...exact.symbols.emptiness import Emptiness, no_common_root, prove_empty, vanishing_product
from ...exact.symbols.equations import (
    WORTH_SOLVING,
    Solution,
    consequence,
    is_left_unsolved,
    next_split,
    solution,
    weight,
)
from ...exact.symbols.factors import Factor
from ...exact.symbols.formula import Number, precedence, tidy
from ...exact.symbols.laws import Identity
from ...exact.symbols.points import Point, sample
from ...exact.symbols.signs import ZERO
from ...model.cases import Branch, CaseTree, Empty, End, Solve, Split


@dataclass(frozen=True)
class Work:
    """`finish` is what to do in each case. It raises Unsettled to have the case split first.

    A case is left to `unfinished` where the time runs out, no split helps, or the `weight` of its
    equations is above `heaviest`. `hints` gains what the checker needs.
    """

    finish: Callable[[Case], Branch]
    unfinished: Callable[[Case], Branch]
    hints: set[Factor]
    heaviest: float = inf


_DEEPEST = 80

_SECONDS_TO_REFUTE = 3
"""By solving, before the work is tried. An empty case that is kept only makes the tree larger."""


class Disagreement(Exception):
    """A condition is not shown to have the truth value that was expected, in this case."""

    def __init__(self, case: Case) -> None:
        super().__init__("the condition is not shown to agree")
        self.case = case


class Splitter:
    """It serves all the claims of one problem, and remembers its cases and their points."""

    def __init__(self, variables: Iterable[str], eliminates: bool = False) -> None:
        """One that `eliminates` solves even long equations. That serves to find a point of a case
        or to show that it has none, but would make every formula of a claim long."""
        self.variables, self.eliminates, self.rng = frozenset(variables), eliminates, Random(0)
        self._scout = None if eliminates else Splitter(variables, eliminates=True)
        self.points: list[Point] = [] if self._scout is None else self._scout.points
        self._point: dict[Case, Point | None] = {}
        self._twice: set[Case] = set()
        self._emptiness: dict[Case, Branch | None] = {}
        self._solved: dict[Case, tuple[Solution, Case] | None] = {}
        self._origin: dict[Case, tuple[Case, Comparison | Solution]] = {}

    def path_to(self, case: Case, end: Branch) -> Branch:
        """A tree that has only this one case."""
        while case in self._origin:
            case, step = self._origin[case]
            if isinstance(step, Comparison):
                end = Split(step, end, End())
            else:
                end = Solve(step.name, step.zero, end)
        return end

    def point(self, case: Case) -> Point | None:
        if case not in self._point:
            facts = case.facts[::-1]  # the latest fact is the likeliest to fail
            known = (point for point in reversed(self.points) if point.meets(facts))
            self._point[case] = next(known, None) or self._new_point(case)
        return self._point[case]

    def add_a_point(self, case: Case) -> None:
        """A second one of a case, which refutes more guesses at its condition."""
        if case not in self._twice and self.point(case):
            self._twice.add(case)
            self._new_point(case)

    def _new_point(self, case: Case) -> Point | None:
        if (found := sample(case, self.variables, self.rng, tries=10)) is not None:
            self.points.append(found)
        return found

    def _why_empty(self, case: Case) -> Branch | None:
        """A tree all of whose cases are empty, if one is found."""
        if case not in self._emptiness:
            self._emptiness[case] = None if self.point(case) else self._refuted(case)
        return self._emptiness[case]

    def _refuted(self, case: Case) -> Branch | None:
        if self._scout is None or not is_left_unsolved(case):
            return Empty(why) if (why := prove_empty(case)) else None
        if why := vanishing_product(case):
            return Empty(why)
        if weight(case) <= WORTH_SOLVING:
            with suppress(OutOfTime), time_limit(min(time_left(), _SECONDS_TO_REFUTE)):
                return self._refuted_by_solving(case)
        return None

    def refuted_after_all(self, case: Case) -> Branch | None:
        """For a case in which the work failed. Near a multiple root, rounding can fake a point."""
        if self.point(case) and (why := vanishing_product(case)):
            return Empty(why)
        return self._refuted_by_solving(case)

    def _refuted_by_solving(self, case: Case) -> Branch | None:
        """Equations that have complex solutions must be solved to show that none is real."""
        if self._scout is None or self.point(case):
            return None

        def stop(part: Case) -> Branch:
            check_time()
            raise Disagreement(part)

        hints: set[Factor] = set()
        try:
            refutation = self._scout.grow(case, Work(stop, stop, hints))
        except Disagreement as found:
            self._point[case] = self._scout.point(found.case)
            return None
        case.hints |= hints
        return refutation

    def solved_parts(self, case: Case) -> list[Case]:
        """The parts of a case that may have a point, with the equations solved in each."""
        parts: list[Case] = []

        def keep(part: Case) -> Branch:
            parts.append(part)
            return End()

        (self._scout or self).grow(case, Work(keep, keep, set()))
        return parts

    def _solve(self, case: Case) -> tuple[Solution, Case] | None:
        if case not in self._solved:
            self._solved[case] = None
            if (found := solution(case, self.eliminates)) is not None:
                simpler = case.solving(found.name, found.coefficient, found.value)
                self._solved[case], self._origin[simpler] = (found, simpler), (case, found)
        return self._solved[case]

    def grow(self, case: Case, work: Work, depth: int = 0) -> Branch:
        try:
            if case.clashes:
                return Empty(Emptiness())
            work.hints.update(case.useful_factors())
            check_time()
            if why := no_common_root(case):
                return Empty(why)
            if solved := self._solve(case):
                step, simpler = solved
                return Solve(step.name, step.zero, self.grow(simpler, work, depth))
            if weight(case) > work.heaviest:
                return work.unfinished(case)
            try:
                return self._ended(case, work, depth)
            except Unsettled as open_test:
                test, proof = open_test.question, open_test.proof
            if depth > _DEEPEST or case.has_fact(test):
                return work.unfinished(case)
            return self._split(case, test, proof, work, depth + 1)
        except OutOfTime:
            return work.unfinished(case)
        finally:
            work.hints.update(case.useful_factors())

    def _ended(self, case: Case, work: Work, depth: int) -> Branch:
        """Raises Unsettled if the equations, or else the work, ask for a split first."""
        if (test := next_split(case, self.eliminates)) is not None:
            raise Unsettled(test)
        derived = consequence(case, self.eliminates) if depth <= _DEEPEST else None
        if derived and not case.has_fact(derived.equation):  # one that a fact denies needs no split
            raise Unsettled(derived.equation, derived.terms)
        return self._why_empty(case) or work.finish(case)

    def _split(
        self, case: Case, test: Comparison, proof: list[list[Number]] | None, work: Work, depth: int
    ) -> Branch:
        """The generic side comes first, in case the time runs out."""
        sides: dict[Comparison, Branch] = {}
        if proof is not None:
            sides[~test] = Empty(Emptiness(sum=proof))
            work.hints.update(case.given(~test).useful_factors())
        for side in sorted((test, ~test), key=lambda side: side.signs == ZERO):
            if side not in sides:
                self._origin[case.given(side)] = case, side
                sides[side] = self.grow(case.given(side), work, depth)
        return Split(test, sides[test], sides[~test])

    def agreement(
        self,
        case: Case,
        expected: list[tuple[Condition, bool]],
        hints: set[Factor],
        heaviest: float = inf,
    ) -> Branch:
        """Splits after which each condition is shown to be as expected. Or raise Disagreement."""

        def disagree(part: Case) -> Branch:
            raise Disagreement(part)

        def compare(part: Case) -> Branch:
            answers = [part.truth(condition) for condition, _ in expected]
            if any(answer is (not truth) for answer, (_, truth) in zip(answers, expected)):
                raise Disagreement(part)
            for answer, (condition, truth) in zip(answers, expected):
                if answer is None:
                    test = open_comparison(part, condition, truth, self.point(part))
                    part.decides(test.polynomial, test.signs)
            return End()

        if all(case.truth(condition) is truth for condition, truth in expected):
            hints |= case.useful_factors()
            return End()
        return self.grow(case, Work(compare, disagree, hints, heaviest))

    def agrees(self, case: Case, condition: Condition, truth: bool) -> bool:
        try:
            self.agreement(case, [(condition, truth)], set(), WORTH_SOLVING)
        except Disagreement:
            return False
        return True


def open_comparison(
    case: Case, condition: Condition, truth: bool, point: Point | None
) -> Comparison:
    """One that the value of the condition still depends on: at the point, if that helps."""
    while not isinstance(condition, Comparison):
        parts = [part for part in condition.parts if case.truth(part) is None]
        helpful = [part for part in parts if point and point.satisfies(part) is truth]
        condition = min(helpful or parts, key=lambda part: len(list(comparisons(part))))
    return condition


def tree_evidence(
    point: dict[str, Number],
    identities: list[Identity],
    hints: set[Factor],
    cases: Iterable[Case],
    tree: Branch,
) -> CaseTree:
    """The tree, with what the checker needs in order to follow it through these cases."""
    factors = [f.formula for f in sorted(hints, key=lambda f: f.weight)]
    factors = [x for x in factors if tidy(x) is x]  # not the laws, such as sqrt(2)^2 - 2
    variables = set[str]().union(*(c.variables for c in cases), *(f.variables for f in factors))
    return CaseTree(point, sorted(variables, key=precedence)[::-1], identities, list(factors), tree)
