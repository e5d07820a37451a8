"""One claim for all the values of the symbols: its tree of cases, and its condition."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from ...errors import InputError
from ...exact import parse_number
from ...exact.deadline import OutOfTime, time_left, time_limit
from ...exact.symbols.case import Case, Unsettled
from ...exact.symbols.conditions import FALSE, TRUE, Comparison, Condition, compare, comparisons
from ...exact.symbols.factors import Factor
from ...exact.symbols.signs import POSITIVE, ZERO
from ...model import KINDS, NOTHING, AnyClaim, Claim, Problem
from ...model.cases import (
    Branch,
    CaseValues,
    Conditional,
    End,
    Leaf,
    leaves,
    with_leaves,
)
from ...model.kinds import values_data
from .review import Objection, Review
from .shortening import Region, Shortener, plain_condition
from .splitting import Disagreement, Splitter, Work, tree_evidence

Solver = Callable[[Case], list[AnyClaim]]
"""The claim within one case, after those that it rests on."""

_SECONDS_TO_SHORTEN = 15
_MOST_CASES_TO_SHORTEN = 12
_SECONDS_BETWEEN_MESSAGES = 0.1


class Cases:
    """What the claims about one problem share. `review` stands for the checker."""

    def __init__(self, problem: Problem, review: Review, of_constants: bool = False) -> None:
        self.problem, self.domain, self.review = problem, problem.domain, review
        if (point := self.domain.point) is None:
            raise InputError("assume: no values of the symbols were found that meet them all")
        self.point, self.of_constants = point, of_constants
        self.identities = self.domain.identities(of_constants)
        self.root = self.domain.case(self.identities)
        self.splitter = Splitter(self.root.variables)
        self.searches: dict[str, _Search] = {}  # the accepted one of each kind

    def decide(
        self, kind: str, solver: Solver, seconds: float, progress: Callable[[str], None]
    ) -> AnyClaim:
        """Leaves are reviewed one by one only if the checker objects to the whole."""
        with time_limit(seconds):
            try:
                for careful in (False, True):
                    search = _Search(self, kind, solver, careful, progress)
                    if (claim := search.claim()) is not None:
                        self.searches[kind] = search
                        return claim
            except _NeedsIdentities:
                wider = Cases(self.problem, self.review, of_constants=True)
                return wider.decide(kind, solver, time_left(), progress)
        return Claim(kind, None, NOTHING, NOTHING)


class _NeedsIdentities(Exception):
    """A constant may be zero, which takes the identities between constants to show."""


class _Search:
    def __init__(
        self,
        cases: Cases,
        kind: str,
        solver: Solver,
        careful: bool,
        progress: Callable[[str], None],
    ) -> None:
        self.cases, self.kind, self.solver = cases, kind, solver
        self.careful, self.progress = careful, progress
        self.splitter = cases.splitter
        self.hints: set[Factor] = set()
        self.case_of: dict[Branch, Case] = {}
        self.seconds, self.next_message = time_left(), -inf
        bases = [
            cases.searches.get(base.name) for base in KINDS[kind].rests_on or KINDS[kind].refines
        ]
        if (base := bases[-1] if bases else None) is None:
            self.tree = self._grown(cases.root)
        else:  # those splits are needed again, and after a choice the checker insists on them
            self.hints |= base.hints
            self.tree = with_leaves(base.tree, lambda leaf: self._grown(base.case_of[leaf]))

    def _grown(self, case: Case) -> Branch:
        return self.splitter.grow(case, Work(self._solve, self._unfinished, self.hints))

    def _unfinished(self, case: Case) -> Branch:
        self.case_of[end := End()] = case
        return end

    def _failed(self, case: Case) -> Branch:
        """The facts of such a case may clash, or imply more than it shows."""
        return self.splitter.refuted_after_all(case) or self._unfinished(case)

    def _solve(self, case: Case) -> Branch:
        if time.monotonic() > self.next_message:
            self.progress(f"deciding {self.kind}: case {len(self.case_of) + 1}")
            self.next_message = time.monotonic() + _SECONDS_BETWEEN_MESSAGES
        try:
            with case.assumed():
                claims = self.solver(case)
            leaf = Leaf(claims, None, End())
            if leaf.claim.holds is None or (self.careful and not self._passes(case, leaf)):
                return self._failed(case)
        except Unsettled as open_test:
            constant = not open_test.question.polynomial.symbols
            if constant and len(self.cases.domain.identities(True)) > len(self.cases.identities):
                raise _NeedsIdentities from None
            raise
        except (ArithmeticError, AssertionError, LookupError, StopIteration):
            if not case.equations and self.splitter.point(case):
                raise
            return self._failed(case)
        self.case_of[leaf] = case
        return leaf

    def _passes(self, case: Case, leaf: Leaf) -> bool:
        """The checker may come to a sign that the solver never needed. That takes a split too."""
        while True:
            hints = case.useful_factors().union(*(c.useful_factors() for c in case.ancestors()))
            tree = self.splitter.path_to(case, leaf)
            alone = self._claim(Conditional(None, [], None, ()), tree, hints)
            if (objection := self._reviewed(alone)) is None:
                return True
            if objection.polynomial is None:
                return False
            x = parse_number(objection.polynomial)
            case.decides(x, ZERO)
            case.decides(x, POSITIVE)
            if case.useful_factors() <= hints:  # the solver sees the sign, and the checker does not
                if isinstance(test := compare(x, ZERO), Comparison) and not case.has_fact(test):
                    raise Unsettled(test)
                return False

    def _reviewed(self, claim: AnyClaim) -> Objection | None:
        seconds = max(time_left(), self.seconds / 4, 1)
        with time_limit(inf):  # the checker keeps its own time
            return self.cases.review(claim, seconds)

    def _claim(self, values: Conditional, tree: Branch, hints: set[Factor]) -> AnyClaim:
        cases = self.cases
        visited = [cases.root, *self.case_of.values()]
        evidence = tree_evidence(cases.point, cases.identities, hints, visited, tree)
        holds = {TRUE: True, FALSE: False}.get(values.condition)  # type: ignore[arg-type]
        return Claim(self.kind, holds, values, evidence)

    def claim(self) -> AnyClaim | None:
        """With short conditions if the checker accepts them, else with the paths as they are."""
        regions = {leaf: Region(self.case_of[leaf], path) for leaf, path in leaves(self.tree)}
        if not any(isinstance(leaf, Leaf) for leaf in regions):
            return Claim(self.kind, None, NOTHING, NOTHING)
        self.progress(f"deciding {self.kind}: writing the condition of {len(regions)} cases")
        for short in (True, False):
            try:
                claim = self._stated(regions, short)
            except (Disagreement, OutOfTime):
                continue
            if _asks_about_constants(claim.values):
                return Claim(self.kind, None, NOTHING, NOTHING)
            if (objection := self._reviewed(claim)) is None:
                return claim
            if objection.polynomial is not None and not self.careful:
                return None
        return None

    def _stated(self, regions: dict[Leaf | End, Region], short: bool) -> AnyClaim:
        solved = [leaf for leaf in regions if isinstance(leaf, Leaf)]
        finished = len(solved) == len(regions)
        groups, common = _grouped(solved)
        if finished and all(values_data(leaf.claim).keys() <= set(common) for leaf in solved):
            groups = []
        with time_limit(min(max(time_left(), 1), _SECONDS_TO_SHORTEN)):
            shortener = Shortener(self.splitter, self.cases.root, list(regions.values()))

            def condition_of(chosen: Sequence[Leaf], shorten: bool) -> Condition:
                inside = [regions[leaf] for leaf in chosen]
                if shorten or len(inside) in (0, len(regions)):
                    return shortener.condition(inside)
                return plain_condition(inside)

            holding = [leaf for leaf in solved if leaf.claim.holds]
            condition = condition_of(holding, short) if finished else None
            few = len(regions) <= _MOST_CASES_TO_SHORTEN or len(groups) <= 3
            whens = [condition_of(group, short and few) for group in groups]

        def compared(leaf: Leaf | End) -> Branch:
            place = next((k for k, group in enumerate(groups) if leaf in group), None)
            expected = [(when, k == place) for k, when in enumerate(whens)]
            if condition is not None and isinstance(leaf, Leaf):
                expected.append((condition, bool(leaf.claim.holds)))
            then = self.splitter.agreement(regions[leaf].case, expected, hints)
            return Leaf(leaf.claims, place, then) if isinstance(leaf, Leaf) else then

        hints = set(self.hints)
        with time_limit(max(time_left(), _SECONDS_TO_SHORTEN)):
            tree = with_leaves(self.tree, compared)
        cases = [
            CaseValues(when, bool(group[0].claim.holds), group[0].claim.values)
            for when, group in zip(whens, groups)
        ]
        values = Conditional(condition, cases, solved[0].claim.values, common)
        if not finished:
            values = replace(values, values=None, common=())
        return self._claim(values, tree, hints)


def _grouped(solved: list[Leaf]) -> tuple[list[list[Leaf]], tuple[str, ...]]:
    """The leaves that have the same verdict and values, and the values that all of them share."""
    written = [values_data(leaf.claim) for leaf in solved]
    groups: dict[str, list[Leaf]] = {}
    for leaf, values in zip(solved, written):
        groups.setdefault(json.dumps([leaf.claim.holds, values]), []).append(leaf)
    common = [name for name, x in written[0].items() if all(w.get(name) == x for w in written)]
    return list(groups.values()), tuple(common)


def _asks_about_constants(values: Conditional) -> bool:
    """A condition such as `pi + exp(1) == 6` is no answer: an identity has been missed."""
    tests = comparisons(values.condition or TRUE)
    return any(not test.polynomial.symbols for test in tests)
