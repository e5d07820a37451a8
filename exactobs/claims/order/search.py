"""The claim `minimum-order`: cheap steps first, until the order found meets the bound."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from ...exact import Matrix, Poly, characteristic, closure, vstack
from ...exact.deadline import OutOfTime, time_limit
from ...exact.symbols.formula import CASE
from ...model import NOTHING, AnyClaim
from ...model.kinds.functional import Undetected
from ...model.kinds.order import MINIMUM_ORDER, Exclusion, LeastOrder, Level, OrderEvidence, centre
from ..evidence import Detection, Map
from ..task import Solvers, Task
from .bounds import mode_levels, needed, rank_levels, widths
from .candidates import constructed, patterns, suggested
from .family import Family
from .relations import Relations, Tracker


class Search:
    """For functions that are detectable. `best` is at all times an observer that can be stable."""

    def __init__(self, task: Task) -> None:
        self.task, problem = task, task.problem
        self.L = problem.functions
        self.plant = Relations(problem.A, problem.C, self.L, problem.discrete)
        self.best = Tracker(self.plant, closure(vstack([self.L, problem.C]), problem.A).basis)
        self.levels = [Level(0, self._first_states())] if self.plant.r else []
        self.exclusion: Exclusion | None = None
        self._root = Poly.of([1, 0 if problem.discrete else 1])

    def _first_states(self) -> Matrix:
        N = self.plant.unseen(0).T
        return N.rows((N @ self.plant.L.T).independent_rows())

    @cached_property
    def forced(self) -> Poly:
        """The unobservable modes that move L x. Every decoupled observer has them as poles."""
        return characteristic(Detection(self.task.outputs, self.L).quotient.K)

    @property
    def bound(self) -> int:
        return max(sum(widths(self.levels)), self.exclusion.order + 1 if self.exclusion else 0)

    def _gap(self) -> range:
        return range(self.bound, self.best.order)

    def patterns(self, order: int) -> list[list[int]]:
        counts = widths(self.levels)
        least = [sum(width > j for width in counts) for j in reversed(range(self.plant.r))]
        return patterns(least, order)

    def _takes(self, tracker: Tracker) -> bool:
        if better := tracker.order < self.best.order and tracker.pair.hidden.stable:
            self.best = tracker
        return better

    def run(self) -> None:
        """With symbols there are only the exact steps, and the time limit is that of the tree."""
        if CASE.get() is not None:
            self._exact_steps()
            return
        with suppress(OutOfTime), time_limit(self.task.request.time_limit):
            self._exact_steps()
            self._exclude_by_signs()
            self._search_in_floats()
            self._decide_by_cases()

    def count_ranks(self) -> None:
        if self._gap():
            self.levels += rank_levels(self.plant)

    def constructions(self, target: Poly) -> Iterator[Tracker]:
        """Of the target's degree. Some aim at its roots, and none need be stable."""
        for degrees in self.patterns(target.degree)[:2]:
            yield from constructed(self.plant, degrees, self._root, target)

    def _exact_steps(self) -> None:
        self.count_ranks()
        for order in self._gap():
            self.task.progress(f"seeking an observer of order {order}")
            free = Poly.product([(self._root, max(order - self.forced.degree, 0))])
            if any(map(self._takes, self.constructions(self.forced * free))):
                break
        k = 1
        while self._gap() and k <= len(widths(self.levels)):
            self.levels += mode_levels(self.plant, k)
            k += 1

    def _exclude_by_signs(self) -> None:
        for order in reversed(self._gap()):
            if found := Family(self.plant, self.L, order).by_signs():
                self.exclusion = found
                return

    def _search_in_floats(self) -> None:
        for order in self._gap():
            self.task.progress(f"seeking an observer of order {order}")
            for degrees in self.patterns(order):
                if any(map(self._takes, suggested(self.plant, degrees))):
                    return

    def _decide_by_cases(self) -> None:
        for order in reversed(self._gap()):
            self.task.progress(f"deciding whether order {order} is possible")
            family = Family(self.plant, self.L, order)
            if (member := family.general_member()) is None:
                continue
            if (stable := family.stable_member(member)) is not None:
                if self.plant.r == 1:
                    self._takes(self.plant.tracker([stable]))
            elif self.task.ask and (found := family.by_cases(member, self.task.ask)):
                self.exclusion = found
                return


def minimum_order(task: Task) -> AnyClaim:
    try:
        return _decided(task)
    except ArithmeticError:
        if CASE.get() is None:
            raise
        # Under several non-linear equations a zero can go unseen, and ranks then disagree.
        return MINIMUM_ORDER.undecided()


def _decided(task: Task) -> AnyClaim:
    problem = task.problem
    detection = Detection(task.outputs, problem.L)
    if not detection.holds:
        return MINIMUM_ORDER.claim(False, NOTHING, Undetected(detection.refutation()))
    search, node = Search(task), centre(problem)
    search.run()
    observer, bound = search.best.observer(node, search.L, "auto"), search.bound
    values = LeastOrder(observer.order, bound, observer.order == bound, {node: observer})
    stable = Map(observer.F[node], problem.discrete).stability
    levels = [] if search.exclusion else needed(search.levels)
    return MINIMUM_ORDER.claim(True, values, OrderEvidence(stable, levels, search.exclusion))


SOLVERS: Solvers = {MINIMUM_ORDER: minimum_order}
