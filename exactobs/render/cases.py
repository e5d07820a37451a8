"""A claim about symbols, taken apart for display: the values that count, and the cases.

The words for a case are the ordinary words of its kind, written while the case is assumed. So a
test that they make holds throughout the case, or else the case is divided further.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Generic, TypeVar

from ..exact import Formula
from ..exact.symbols.case import Case, Unsettled
from ..exact.symbols.conditions import (
    FALSE,
    TRUE,
    Comparison,
    Condition,
    Junction,
    all_of,
    any_of,
    bound,
    compare,
)
from ..exact.symbols.formula import ATOMS, coefficients, degrees, quotient
from ..exact.symbols.laws import Identity
from ..exact.symbols.signs import NONNEGATIVE, NONZERO, POSITIVE, UNKNOWN
from ..model import AnyClaim, Problem
from ..model.cases import Conditional, Leaf, Path, Steps, is_empty, routes
from ..model.domain import Domain

T = TypeVar("T")

_MOST_DIVISIONS = 3
"""How often a case is divided in search of words that fit all of it."""


@dataclass(frozen=True)
class Scope:
    """The values of the symbols that every verdict is about.

    Each symbol is `positive` or `real`. `assumed` has the user's other assumptions, and `needed`
    what more it takes for every entry to be defined.
    """

    real: list[str]
    positive: list[str]
    assumed: list[Condition]
    needed: list[Condition]


def scope(problem: Problem) -> Scope:
    domain = problem.domain
    positive, assumed = {}, []
    for assumption in problem.assume:
        if (name := _positive_symbol(assumption)) in domain.symbols:
            positive[name] = True
        else:
            assumed.append(assumption)
    roots = (ATOMS[name] for name in domain.variables if name in ATOMS and ATOMS[name].degree)
    facts = [(x, NONZERO) for x in domain.denominators]
    facts += [(atom.argument, NONNEGATIVE) for atom in roots if isinstance(atom.argument, Formula)]
    given = Case([(test.polynomial, test.signs) for test in domain.assumptions])
    needed = [compare(x, signs) for x, signs in facts if not given.shows(x, signs)]
    real = [name for name in domain.symbols if name not in positive]
    return Scope(real, list(positive), _with_intervals(assumed), list(dict.fromkeys(needed)))


def _with_intervals(assumed: list[Condition]) -> list[Condition]:
    """A lower and an upper bound on one symbol go together, so that they read 0 <= w <= 1."""
    groups: dict[object, list[Condition]] = {}
    for condition in assumed:
        limit = bound(condition) if isinstance(condition, Comparison) else None
        groups.setdefault(limit[0] if limit else condition, []).append(condition)
    return [all_of(group) for group in groups.values()]


def _positive_symbol(condition: Condition) -> str:
    if not isinstance(condition, Comparison) or condition.signs != POSITIVE:
        return ""
    name, value = bound(condition) or ("", 0)
    return name if value == 0 else ""


@dataclass(frozen=True, eq=False)
class Piece:
    """A settled case. Among the values that count, it is where all of `path` is true."""

    whole: Problem
    leaf: Leaf
    path: Path
    make_case: Callable[[], Case]

    @cached_property
    def case(self) -> Case:
        return self.make_case()

    @cached_property
    def problem(self) -> Problem:
        """With the substitutions of the case made."""
        return self.whole.domain.within(self.case)

    @property
    def claim(self) -> AnyClaim:
        return self.leaf.claim

    def given(self, test: Comparison) -> Piece:
        return replace(self, path=(*self.path, test), make_case=lambda: self.case.given(test))


def pieces(problem: Problem, claim: AnyClaim) -> list[Piece]:
    """The settled cases of a tree, those with the fewest equations first."""
    root = _root(problem.domain, *claim.evidence.identities)

    def equations(piece: Piece) -> int:
        return sum(test.signs == {0} for test in _narrowed(piece.path))

    settled = [
        Piece(problem, leaf, path, partial(_case_after, root, steps))
        for leaf, path, steps in routes(claim.evidence.tree)
        if isinstance(leaf, Leaf) and leaf.claim.decided and not is_empty(leaf.then)
    ]
    return sorted(settled, key=equations)


@lru_cache(maxsize=2)
def _root(domain: Domain, *identities: Identity) -> Case:
    """The claims about a problem have many cases in common, and a case remembers its parts."""
    return domain.case(list(identities))


def _case_after(case: Case, steps: Steps) -> Case:
    for step in steps:
        if isinstance(step, Comparison):
            case = case.given(step)
            continue
        zero = case.value(step.zero)
        if isinstance(zero, Formula) and degrees(zero.top).get(step.name) == 1:
            constant, slope = coefficients(zero.top, step.name)
            case = case.solving(step.name, quotient(slope), quotient(-constant, slope))
    return case


@dataclass
class Group(Generic[T]):
    """Cases that have the same verdict and the same words, or None if no words fit them."""

    holds: bool
    words: T | None
    members: list[Piece] = field(default_factory=list)


def worded(cases: Sequence[Piece], write: Callable[[Piece], T]) -> list[Group[T]]:
    """What `write` gives in each case, with equal results together."""
    groups: list[Group[T]] = []
    for piece in cases:
        for part, words in _attempts(piece, write, _MOST_DIVISIONS) or [(piece, None)]:
            holds = bool(part.claim.holds)
            group = next((g for g in groups if (g.holds, g.words) == (holds, words)), None)
            if group is None:
                groups.append(group := Group(holds, words))
            group.members.append(part)
    return groups


def _attempts(
    piece: Piece, write: Callable[[Piece], T], divisions: int
) -> Sequence[tuple[Piece, T | None]] | None:
    try:
        with piece.case.assumed():
            return [(piece, write(piece))]
    except Unsettled as open_test:
        question = open_test.question
    except ArithmeticError:  # the case is empty, though the tree does not say so
        return None
    if not divisions or not question.polynomial.symbols:
        return None
    found: list[tuple[Piece, T | None]] = []
    for test in sorted((question, ~question), key=lambda test: 0 in test.signs):
        if not (side := piece.given(test)).case.clashes:
            if (more := _attempts(side, write, divisions - 1)) is None:
                return None
            found += more
    alike = found and all(words == found[0][1] for _, words in found)
    return [(piece, found[0][1])] if alike else found


def where(group: Group[T], groups: Sequence[Group[T]], claim: AnyClaim) -> Condition:
    """Exactly where the group's cases lie. `groups` must cover all that is settled.

    A condition that the certificate states is preferred, as it is short.
    """
    values: Conditional = claim.values
    others = [piece for other in groups if other is not group for piece in other.members]
    if values.condition is not None and all(p.claim.holds != group.holds for p in others):
        return values.condition if group.holds else ~values.condition
    place, *more = {piece.leaf.case for piece in group.members}
    if place is not None and not more and all(piece.leaf.case != place for piece in others):
        return values.cases[place].when
    return union(group.members)


def union(members: Sequence[Piece]) -> Condition:
    """The paths of these cases, joined, and without the comparisons that plainly follow."""
    root = _root(members[0].whole.domain)

    def both(test: Comparison, rest: Condition) -> Condition:
        joined = all_of([test, rest])
        parts = joined.parts if isinstance(joined, Junction) and joined.every else (joined,)
        tests = _narrowed(tuple(part for part in parts if isinstance(part, Comparison)))
        return all_of([*_pruned(root, tests), *(p for p in parts if isinstance(p, Junction))])

    def either(paths: list[Path]) -> Condition:
        if not paths or () in paths:
            return TRUE if paths else FALSE
        test = paths[0][0]
        sides = [(t, either([p[1:] for p in paths if p[0] == t])) for t in (test, ~test)]
        (_, then), (_, otherwise) = sides
        if then == otherwise:
            return then
        if TRUE in (then, otherwise):
            return any_of(t if rest == TRUE else rest for t, rest in sides)
        return any_of(both(*side) for side in sides)

    return either([piece.path for piece in members])


def _narrowed(path: Path) -> list[Comparison]:
    """One comparison for each polynomial, as a > 0 for a >= 0 and a != 0."""
    narrow: dict[str, Comparison] = {}
    for test in path:
        signs = test.signs & (narrow[test.key].signs if test.key in narrow else UNKNOWN)
        if not signs:
            return list(path)
        narrow[test.key] = test.with_signs(signs)
    return list(narrow.values())


def _pruned(root: Case, tests: list[Comparison]) -> list[Comparison]:
    for test in tests[:]:
        rest = [other for other in tests if other != test]
        if root.given(*rest).truth(test) or any(_is_tighter(other, test) for other in rest):
            tests = rest
    return tests


def _is_tighter(one: Comparison, other: Comparison) -> bool:
    """Of two bounds on one variable, as a > 1 implies a > -1."""
    (name, here), (other_name, there) = bound(one) or ("", 0), bound(other) or ("", 0)
    side = 1 if here > there else -1
    return name == other_name and here != there and side in other.signs and -side not in one.signs
