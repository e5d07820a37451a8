"""A short condition for some of the cases of a tree, as a textbook would state it.

Each case is a conjunction of comparisons. It is widened, by dropping or weakening one comparison
after another, for as long as it provably meets none of the other cases.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import prod

from ...exact.deadline import OutOfTime, time_left
from ...exact.symbols.case import Case
from ...exact.symbols.conditions import (
    FALSE,
    TRUE,
    Comparison,
    Condition,
    all_of,
    any_of,
    bound,
    compare,
    comparisons,
)
from ...exact.symbols.factors import product
from ...exact.symbols.formula import ATOMS, quotient, replaced, together, variable
from ...exact.symbols.points import Point
from ...exact.symbols.printing import reading_order
from ...exact.symbols.signs import NEGATIVE, NONZERO, POSITIVE, UNKNOWN, ZERO, times
from .splitting import Splitter

Conjunction = tuple[Comparison, ...]


@dataclass(frozen=True, eq=False)
class Region:
    """A leaf of the tree, and the comparisons that set it apart from the others."""

    case: Case
    path: Conjunction


def plain_condition(regions: Sequence[Region]) -> Condition:
    return any_of(all_of(region.path) for region in regions)


def length(condition: Condition) -> int:
    return len(list(comparisons(condition)))


def _weight(test: Comparison) -> tuple[int, int]:
    return test.polynomial.degree, test.polynomial.size


class Shortener:
    def __init__(self, splitter: Splitter, root: Case, regions: Sequence[Region]) -> None:
        self.splitter, self.root, self.regions = splitter, root, regions
        self._home: dict[Point, Region | None] = {}
        self._known: dict[frozenset[Region], Condition] = {}
        self._weakened: dict[Comparison, Comparison] = {}
        with suppress(OutOfTime):
            for region in regions if len(regions) > 1 else ():
                splitter.add_a_point(region.case)

    def condition(self, inside: Sequence[Region]) -> Condition:
        """True in these regions, and false in all the others."""
        key = frozenset(inside)
        outside = [region for region in self.regions if region not in key]
        if not inside or not outside:
            return TRUE if inside else FALSE
        if key not in self._known:
            found = self._cover(inside, outside)
            if length(found) > 2:
                found = min(found, ~self._cover(outside, inside), key=length)
            self._known[key], self._known[frozenset(outside)] = found, ~found
        return self._known[key]

    def _points(self, regions: Sequence[Region]) -> list[Point]:
        for point in self.splitter.points[len(self._home) :]:
            homes = (r for r in self.regions if all(map(point.satisfies, r.path)))
            self._home[point] = next(homes, None)
        wanted = set(regions)
        return [point for point, home in self._home.items() if home in wanted]

    def _is(self, truth: bool, condition: Condition, regions: Sequence[Region]) -> bool:
        """Whether the condition is proved to have this value in all the regions."""
        if time_left() < 0 or any(p.satisfies(condition) != truth for p in self._points(regions)):
            return False
        return all(self.splitter.agrees(region.case, condition, truth) for region in regions)

    def _cover(self, inside: Sequence[Region], outside: Sequence[Region]) -> Condition:
        parts: list[Conjunction] = []
        for region in sorted(inside, key=lambda r: sum(t.signs == ZERO for t in r.path)):
            if not parts or not self._is(True, any_of(map(all_of, parts)), [region]):
                parts.append(self._widened(region.path, outside))
        for part in sorted(parts, key=len, reverse=True):
            others = [other for other in parts if other is not part]
            if others and self._is(True, any_of(map(all_of, others)), inside):
                parts = others
        for k in range(len(parts)):
            for test in parts[k]:
                parts[k] = self._plainer(parts, k, test, inside, outside)
        return _factored(parts)

    def _plainer(
        self,
        parts: list[Conjunction],
        k: int,
        test: Comparison,
        inside: Sequence[Region],
        outside: Sequence[Region],
    ) -> Conjunction:
        """Part k, with a plainer comparison in the place of `test` if one serves as well."""
        for other in self._plain_rivals(test):
            part = tuple(dict.fromkeys(other if t == test else t for t in parts[k]))
            whole = any_of(map(all_of, [*parts[:k], part, *parts[k + 1 :]]))
            if self._is(True, whole, inside) and self._is(False, all_of(part), outside):
                return part
        return parts[k]

    def _plain_rivals(self, test: Comparison) -> Iterator[Comparison]:
        """The equation that was weakened to no purpose; c > 0 for c != 0; a symbol's sign."""
        if test in self._weakened:
            yield self._weakened[test]
        if len(left := test.signs & self.root.signs(test.polynomial)) == 1 < len(test.signs):
            yield test.with_signs(left)
        yield from self._on_arguments(test)
        symbols = test.polynomial.symbols
        is_in_one_symbol = len(symbols) == 1 and symbols == test.polynomial.variables
        if test.signs not in (ZERO, NONZERO) and not is_in_one_symbol:
            for name in sorted(symbols):
                for signs in _STRICT:
                    rival = compare(variable(name), signs)
                    if isinstance(rival, Comparison) and self.root.truth(rival) is None:
                        yield rival

    def _on_arguments(self, test: Comparison) -> Iterator[Comparison]:
        """Such as a != b for exp(T a) != exp(T b)."""
        own = product(test.polynomial).powers.keys()
        linked = (other for one, other in self.root.links if one.powers.keys() == own)
        for f in (
            f for other in linked for f in other.powers if f.degrees.keys().isdisjoint(ATOMS)
        ):
            for signs in dict.fromkeys([test.signs, times(test.signs, NEGATIVE)]):
                if isinstance(rival := compare(f.formula, signs), Comparison):
                    yield rival

    def _widened(self, tests: Conjunction, outside: Sequence[Region]) -> Conjunction:
        def is_safe(trial: Sequence[Comparison]) -> bool:
            return self._is(False, all_of(trial), outside)

        kept = list(tests)
        for test in sorted(tests, key=_weight, reverse=True):
            if is_safe(trial := [t for t in kept if t is not test]):
                kept = trial
        if (trial := _with_values(kept)) != kept and is_safe(trial):
            kept = trial
        for k, test in enumerate(kept):
            others = kept[:k] + kept[k + 1 :]
            with suppress(OutOfTime):
                for trial_test in self._alternatives(test, others):
                    if is_safe([*others, trial_test]):
                        kept[k] = trial_test
                        if trial_test.key == test.key and test.signs == ZERO:
                            self._weakened[trial_test] = test
                        break
        changed = kept != [t for t in tests if t in kept]
        return self._widened(tuple(dict.fromkeys(kept)), outside) if changed else tuple(kept)

    def _alternatives(self, test: Comparison, others: Sequence[Comparison]) -> list[Comparison]:
        """The test without the factors whose sign the others give, or with a sign more."""
        case, found = self.root.given(*others), []
        if case.clashes:
            return []
        signs, powers = product(test.polynomial)
        open_factors = {f: e for f, e in powers.items() if case.of_factor(f) not in _STRICT}
        if open_factors and open_factors != powers:
            for f in powers.keys() - open_factors.keys():
                signs = times(signs, case.of_factor(f), powers[f])
            rest = quotient(prod(together(*(f.raw**e for f, e in open_factors.items()))))
            found.append(compare(rest, times(test.signs, signs)))
        for extra in sorted(UNKNOWN - test.signs, key=abs) if len(test.signs) == 1 else ():
            gained = case.given(test.with_signs(frozenset({extra})))
            if not self.splitter.agrees(gained, TRUE, False):
                found.append(test.with_signs(test.signs | {extra}))
        return [x for x in found if isinstance(x, Comparison)]


_STRICT = (POSITIVE, NEGATIVE)


def _with_values(tests: list[Comparison]) -> list[Comparison]:
    """With a == 3 among them, the others have 3 in the place of a."""
    values = dict(filter(None, (bound(test) for test in tests if test.signs == ZERO)))
    values = {name: x for name, x in values.items() if name not in ATOMS}
    rewritten = (t if bound(t) else compare(replaced(t.polynomial, values), t.signs) for t in tests)
    return [test for test in rewritten if isinstance(test, Comparison)]


def _reading(test: Comparison) -> tuple[object, ...]:
    return (
        test.polynomial.degree,
        len(test.polynomial.variables),
        sorted(map(reading_order, test.polynomial.variables)),
    )


def _factored(parts: Sequence[Conjunction]) -> Condition:
    """The `or` of the parts, with a comparison that several share taken out in front."""
    counts = Counter(test for part in parts for test in part)
    shared, count = counts.most_common(1)[0] if counts else (None, 0)
    if shared is None or count < 2:
        return any_of(all_of(sorted(part, key=_reading)) for part in parts)
    having = [tuple(t for t in part if t != shared) for part in parts if shared in part]
    lacking = [part for part in parts if shared not in part]
    return any_of([all_of([shared, _factored(having)]), _factored(lacking)])
