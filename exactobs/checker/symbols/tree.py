"""A claim with symbols. Its tree splits on a comparison and its opposite, so it misses no value.

On each path the rule of the claim is run at most once. At the end of the path the case is empty,
or else the `condition` and each `when` have there the truth value that the rule gave.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..base import Rejected, Verdict, agree, brief, fields, integer, items, need, spend, table
from ..matrix import FIELD
from ..problem import Problem
from .case import Case
from .emptiness import is_empty
from .grammar import Comparison, condition
from .matrices import Formulas
from .names import Names
from .ring import Poly, Ratio, monomial_factors
from .signs import ANY, NIL, NONZERO
from .substitution import Substitution

Prove = Callable[[Problem, Any, dict[str, Verdict]], None]

Turns = frozenset[tuple[str, bool]]
"""The text of each split on a path, and whether it is true there."""

Stated = dict[str, list[tuple[Turns, Verdict]]]
"""For each kind, the verdicts and values that its tree has stated, and where."""

CHOICES = ("functional-leader-set", "reduction")
"""The kinds that choose among several answers, where what a later claim means depends on which."""


class Outcome(NamedTuple):
    """What the rule gave on a path, and which of the claim's `cases` states it."""

    holds: bool
    case: int | None


class Path(NamedTuple):
    """All that is known on the way from the root to a node."""

    turns: Turns
    facts: list[Comparison]
    substituted: Substitution
    outcome: Outcome | None

    def turning(self, text: str, test: Comparison, truth: bool) -> Path:
        fact = test if truth else Comparison(test.difference, ANY - test.signs)
        return self._replace(turns=self.turns | {(text, truth)}, facts=[*self.facts, fact])


def has_values(problem: Any, point: Any) -> None:
    """The point meets the assumptions and divides by no zero, so no verdict holds vacuously."""
    free, assumptions = Names(), problem.get("assume", [])
    entries = free.read_problem(problem)
    need(table(point).keys() == free.symbols, "the point does not name exactly the symbols")
    names = Names(point=point)
    case = at_point(names, [*entries, *assumptions])
    need(all(map(case.truth, assumptions)), "the point does not meet the assumptions")


def at_point(names: Names, texts: list[str]) -> Case:
    """The case of a point where these texts are defined, with the laws of their constants."""
    divisors = [x for text in texts for x in names.parsed(text).divisors]
    case = Case([], Substitution(names, {}))
    need(all(case.decides(x, NONZERO) for x in divisors), "the point divides by zero")
    return case


class Tree:
    def __init__(self, problem: Any, claim: Any, prove: Prove, stated: Stated) -> None:
        self.problem, self.prove, self.stated = problem, prove, stated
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
        self.finished = "condition" in self.common
        self.condition = self.common.pop("condition", None)
        self.cases = [table(case) for case in items(self.common.pop("cases", []))]
        self.unproved = set(range(len(self.cases)))

    def verify(self) -> None:
        agree("holds", self.holds, {"True": True, "False": False}.get(self.condition))
        need(self.finished or not self.common, "an unfinished claim has only cases")
        self.walk(self.root, Path(frozenset(), [], Substitution(self.names, {}), None))
        need(not self.unproved, "no leaf proves one of the cases")

    def walk(self, node: Any, path: Path) -> None:
        spend()
        if "if" in table(node):
            text, then, otherwise = fields(node, "if then else")
            test = self.comparison(text)
            self.walk(then, path.turning(text, test, True))
            self.walk(otherwise, path.turning(text, test, False))
            return
        if not (node or self.finished or self.cases):
            return  # nothing is claimed here
        case = Case(path.facts, path.substituted)
        if "empty" in node:
            is_empty(case, fields(node, "empty")[0])
            return
        need(not case.clashes, "a case whose facts clash must be called empty")
        if "solve" in node:
            name, text, then = fields(node, "solve from then")
            self.walk(then, solving(case, path, self.names.slots[name], text))
        elif "claims" in node:
            claims, position, then = fields(node, "claims case? then")
            need(path.outcome is None, "a path has two verdicts")
            outcome = self.outcome(self.run(case, path.turns, items(claims)), path.turns, position)
            if then == {}:  # the same case, which need not be built again
                self.compare(case, outcome)
            else:
                self.walk(then, path._replace(outcome=outcome))
        else:
            fields(node, "")
            self.compare(case, path.outcome)

    def comparison(self, text: Any) -> Comparison:
        """It must be true or false at every point, so it divides only as the problem does."""
        parser = self.names.parsed(text)
        test = condition(parser.result)
        below = (f for x in parser.divisors for f in monomial_factors(x.top)[1])
        if not all(map(self.names.is_never_zero, below)) or not isinstance(test, Comparison):
            raise Rejected("a split must be one comparison, without a division")
        need(not parser.radicands, "a split takes a root that the problem does not")
        return test

    def run(self, case: Case, turns: Turns, claims: list[Any]) -> Verdict:
        """The last claim is of the tree's kind, and rests on those before it.

        Where those make a choice, what it states must also rest on the one that their trees state.
        """
        proved: dict[str, Verdict] = {}
        token = FIELD.set(Formulas(case))
        try:
            P = Problem(self.problem)
            for claim in claims:
                need(table(claim)["kind"] not in proved, "a leaf has a kind twice")
                self.prove(P, claim, proved)
            need(list(proved)[-1:] == [self.kind], "the leaf proves another claim")
            bases = list(proved)[:-1] if self.finished or self.cases else []
            chosen = [kind for kind in bases if kind in CHOICES]
            earlier = proved | {kind: self.stated_within(kind, turns) for kind in chosen}
            if earlier != proved:
                self.prove(P, claims[-1], earlier)
        finally:
            FIELD.reset(token)
        return proved[self.kind]

    def stated_within(self, kind: str, turns: Turns) -> Verdict:
        """A path that makes only some of these turns leads to a case that holds this one."""
        for fewer, verdict in self.stated.get(kind, []):
            spend()
            if fewer <= turns:
                return verdict
        raise Rejected(f"the claim rests on {brief(kind)}, which is not proved before it here")

    def outcome(self, verdict: Verdict, turns: Turns, position: Any) -> Outcome:
        """The verdict and values of a leaf are those that the claim states for it."""
        holds, values = verdict
        own = {}
        if position is not None:
            own = dict(self.cases[integer(position, 0, len(self.cases) - 1)])
            self.unproved.discard(position)
            agree("holds of a case", own.pop("holds"), holds)
            del own["when"]
            need(own.keys().isdisjoint(self.common), "a value is given twice")
        elif self.finished:
            need(not self.cases, "the leaf belongs to no case")
        else:  # nothing is stated about this leaf
            return Outcome(holds, None)
        agree("values", self.common | own, values)
        self.stated.setdefault(self.kind, []).append((turns, verdict))
        return Outcome(holds, position)

    def compare(self, case: Case, outcome: Outcome | None) -> None:
        if self.finished:
            if outcome is None:
                raise Rejected("a case has no verdict")
            same = case.truth(self.condition) is outcome.holds
            need(same, "the condition is not shown to agree with the verdict of a case")
        position = None if outcome is None else outcome.case
        for k, stated in enumerate(self.cases):
            fits = case.truth(stated["when"]) is (k == position)
            need(fits, "a `when` is not shown to fit a case")


def solving(case: Case, path: Path, k: int, text: Any) -> Path:
    """Variable k becomes -b / a, where the text is a x + b, which is zero, and a is not zero."""
    zero = Ratio.of(case.number(text))
    need(case.decides(zero, NIL), "the formula to solve is not zero")
    unit, slot = 1 << 16 * k, 0xFFFF << 16 * k
    need(zero.top.support & slot == unit, "the formula to solve is not linear")
    a = Ratio(Poly({m - unit: c for m, c in zero.top.terms.items() if m & slot}))
    b = Ratio(Poly({m: c for m, c in zero.top.terms.items() if not m & slot}))
    need(case.decides(a, NONZERO), "the coefficient is zero")
    value = -b * a.inverse(case.names.factored(a.top))
    facts = [*path.facts, Comparison(a, NONZERO)]
    solved = path.substituted.solved | {k: value}
    return path._replace(facts=facts, substituted=Substitution(case.names, solved))
