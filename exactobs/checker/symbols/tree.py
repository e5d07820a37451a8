"""A claim with symbols. Its tree splits on a comparison and its opposite, so it misses no value.

On each path the rule of the claim is run at most once. At the end of the path the case is empty,
or else the `condition` and each `when` have there the truth value that the rule gave.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..base import Rejected, Verdict, agree, fields, integer, items, need, spend, table
from ..matrix import FIELD
from ..problem import Problem
from .case import Case
from .emptiness import is_empty
from .grammar import Comparison, condition
from .matrices import Formulas
from .names import Names
from .ring import Poly, Ratio
from .signs import ANY, NIL, NONZERO

Prove = Callable[[Problem, Any, dict[str, Verdict]], None]
Facts = list[Comparison]
Solved = dict[int, Ratio]


class Outcome(NamedTuple):
    """What the rule gave on a path, and which of the claim's `cases` states it."""

    holds: bool
    case: int | None


def has_values(problem: Any, point: Any) -> None:
    """The point meets the assumptions and divides by no zero, so no verdict holds vacuously."""
    texts, assumptions = Names().read_problem(problem), problem.get("assume", [])
    names = Names(point=table(point))
    for text in (*texts, *assumptions):
        names.parsed(text)
    case = Case(names, [], {})
    for text in texts:
        case.number(text)
    need(all(map(case.truth, assumptions)), "the point does not meet the assumptions")


class Tree:
    def __init__(self, problem: Any, claim: Any, prove: Prove) -> None:
        self.problem, self.prove = problem, prove
        self.kind, self.holds, values, evidence = fields(claim, "kind holds values evidence")
        keys = "point order identities factors tree"
        point, order, identities, hints, self.root = fields(evidence, keys)
        has_values(problem, point)
        self.names = Names(items(order))
        self.names.read_problem(problem)
        for name in order:  # the laws of each constant are then known in every case
            self.names.formula(name)
        for identity in items(identities):
            self.names.read_identity(identity)
        for text in items(hints):
            self.names.read_hint(text)
        self.common = dict(table(values))
        self.condition = self.common.pop("condition", None)
        self.cases = [table(case) for case in items(self.common.pop("cases", []))]
        self.unproved = set(range(len(self.cases)))

    def verify(self) -> None:
        constant = {"True": True, "False": False}
        agree("holds", self.holds, constant.get(self.condition))
        need(self.condition is not None or not self.common, "an unfinished claim has only cases")
        self.walk(self.root, [], {}, None)
        need(not self.unproved, "no leaf proves one of the cases")

    def walk(self, node: Any, facts: Facts, solved: Solved, outcome: Outcome | None) -> None:
        spend()
        if "if" in table(node):
            text, then, otherwise = fields(node, "if then else")
            parser = self.names.parsed(text)
            test = condition(parser.result)
            if parser.divisors or not isinstance(test, Comparison):
                raise Rejected("a split must be one comparison, without a division")
            opposite = Comparison(test.difference, ANY - test.signs)
            self.walk(then, [*facts, test], solved, outcome)
            self.walk(otherwise, [*facts, opposite], solved, outcome)
            return
        if not node and self.condition is None and not self.cases:
            return  # nothing is claimed here
        case = Case(self.names, facts, solved)
        if "empty" in node:
            is_empty(case, fields(node, "empty")[0])
            return
        need(not case.clashes, "a case whose facts clash must be called empty")
        if "solve" in node:
            name, text, then = fields(node, "solve from then")
            k = self.names.slots[name]
            coefficient, value = solution(case, k, Ratio.of(case.number(text)))
            facts = [*facts, Comparison(coefficient, NONZERO)]
            self.walk(then, facts, solved | {k: value}, outcome)
        elif "claims" in node:
            claims, position, then = fields(node, "claims case? then")
            need(outcome is None, "a path has two verdicts")
            outcome = self.run(case, items(claims), position)
            if then == {}:
                self.compare(case, outcome)
            else:
                self.walk(then, facts, solved, outcome)
        else:
            fields(node, "")
            self.compare(case, outcome)

    def run(self, case: Case, claims: list[Any], position: Any) -> Outcome:
        """The last claim is of the tree's kind, and rests on those before it."""
        proved: dict[str, Verdict] = {}
        token = FIELD.set(Formulas(case))
        try:
            P = Problem(self.problem)
            for claim in claims:
                need(table(claim)["kind"] not in proved, "a leaf has a kind twice")
                self.prove(P, claim, proved)
        finally:
            FIELD.reset(token)
        need(list(proved)[-1:] == [self.kind], "the leaf proves another claim")
        holds, values = proved[self.kind]
        if position is not None:
            stated = dict(self.cases[integer(position, 0, len(self.cases) - 1)])
            self.unproved.discard(position)
            agree("holds of a case", stated.pop("holds"), holds)
            del stated["when"]
            need(stated.keys().isdisjoint(self.common), "a value is given twice")
            agree("values", self.common | stated, values)
        elif self.condition is not None:
            need(not self.cases, "the leaf belongs to no case")
            agree("values", self.common, values)
        return Outcome(holds, position)

    def compare(self, case: Case, outcome: Outcome | None) -> None:
        if self.condition is not None:
            if outcome is None:
                raise Rejected("a case has no verdict")
            same = case.truth(self.condition) is outcome.holds
            need(same, "the condition is not shown to agree with the verdict of a case")
        for k, stated in enumerate(self.cases):
            belongs = outcome is not None and outcome.case == k
            need(case.truth(stated["when"]) is belongs, "a `when` is not shown to fit a case")


def solution(case: Case, k: int, zero: Ratio) -> tuple[Ratio, Ratio]:
    """a and -b / a, where a x + b is shown to be zero and a is shown not to be."""
    need(case.decides(zero, NIL), "the formula to solve is not zero")
    unit, slot = 1 << 16 * k, 0xFFFF << 16 * k
    need(zero.top.support & slot == unit, "the formula to solve is not linear")
    a = Ratio(Poly({m - unit: c for m, c in zero.top.terms.items() if m & slot}))
    b = Ratio(Poly({m: c for m, c in zero.top.terms.items() if not m & slot}))
    need(case.decides(a, NONZERO), "the coefficient is zero")
    return a, -b * a.inverse(case.names.factored(a.top))
