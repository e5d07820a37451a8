"""Branch and bound over sets of rows. The finished tree is the certificate of optimality.

Every valid set has a row of every core. So the search takes a core that the rows chosen so far
miss, and splits into cases by which of its rows a set has. A case ends in a leaf once no set in it
can have a lower order than the best one known. Sets are bit masks, as in `rowsets`.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from ..exact import krylov_rank
from ..model.kinds.leaders import BestLeaders
from ..model.rowsets import ContainsLeaf, CountLeaf, Leaf, LowerBound, RankLeaf, SearchEvidence
from .evidence import Pair
from .rowsets import KnownCore, RowSets, has_row, mask, members
from .task import Task

Tree = list[int | Leaf]
"""In preorder. During the search, a branch and a CountLeaf name their cores by their masks."""

_LARGEST_SHRUNK = 200
_CASES_BETWEEN_MESSAGES = 512
_SHARE_OF_TIME_FOR_THE_OPTIMUM = 0.8


class Case(NamedTuple):
    """All the sets that have every member of `included` and no member of `excluded`."""

    included: int
    excluded: int

    def count_choices(self, core: int) -> int:
        """In how many ways a set of this case can meet the core."""
        return (core & ~self.excluded).bit_count()

    def split(self, core: int) -> Iterator[tuple[Case, int]]:
        """Cases by the first member of the core that a set has, each with that member.

        The last comes first, so that a stack gives them back in order.
        """
        choices = core & ~self.excluded
        for i in reversed(members(choices)):
            member = 1 << i
            earlier = choices & (member - 1)
            yield Case(self.included | member, self.excluded | earlier), i


class Numbering:
    """Numbers things from 0 in the order of their first use, so evidence lists only those used."""

    def __init__(self) -> None:
        self.used: dict[int, int] = {}

    def number(self, thing: int) -> int:
        return self.used.setdefault(thing, len(self.used))


def shrunk(sets: RowSets, core: KnownCore, deadline: float) -> KnownCore:
    """A smaller core branches less. Move rows out of it, by halves, while the rest still fail."""
    if core.tight or core.rows.bit_count() > _LARGEST_SHRUNK:
        return core
    pending = [members(core.rows)]
    while pending and time.monotonic() < deadline:
        rows = [i for i in pending.pop() if has_row(core.rows, i)]
        outside = sets.everything & ~core.rows
        outcome = sets.test(outside | mask(rows))
        if isinstance(outcome, KnownCore):
            core = outcome
        elif len(rows) > 1:
            half = len(rows) // 2
            pending += [rows[:half], rows[half:]]
    return core


class Search:
    """The valid set of lowest order among `allowed`; with `minimal_only`, as in Definition 3.

    A valid set R has the order dim <L, R|A>. That is the dimension of <L|A>, which every set
    needs, plus what R adds to it. The lower bounds are on what is added.
    """

    def __init__(self, task: Task, allowed: int, minimal_only: bool, start: int = 0) -> None:
        problem, sets = task.problem, task.row_sets
        self.task, self.sets, self.allowed, self.minimal_only = task, sets, allowed, minimal_only
        self.base = Pair(problem.A, problem.functions, problem.discrete)  # <L|A>
        self.C_modulo_base = problem.C @ self.base.observed.kernel
        self.free = mask(self.C_modulo_base.independent_rows())  # each of these adds at least 1
        self.added_by_row = cache(lambda i: self._added(1 << i))
        self.cores = sorted({core.rows for core in sets.first_cores}, key=int.bit_count)
        self.minimal_sets: list[tuple[set[str], int]] = []  # nodes, each with valid rows of theirs
        self.best, self.order = start, sets.order(start) if start else problem.n + 1
        self._consider(sets.greedy(allowed))

    def run(self) -> tuple[BestLeaders, SearchEvidence]:
        """If the optimum is not proved in time, the time left goes to raising a lower bound."""
        start, limit = time.monotonic(), self.task.request.time_limit
        tree = self._tree(self.order, start + _SHARE_OF_TIME_FOR_THE_OPTIMUM * limit)
        bound = self.order
        if tree is None:
            bound, leaf = self._counted(Case(0, ~self.allowed), self.cores)
            tree = [leaf]
            while bound < self.order and (deeper := self._tree(bound + 1, start + limit)):
                bound, tree = min(bound + 1, self.order), deeper
        rows = self.sets.numbered(self.best)
        values = BestLeaders(list(rows), rows, self.order, bound == self.order, bound)
        return values, self._evidence(bound, tree)

    def _tree(self, target: int, deadline: float) -> Tree | None:
        """A tree that proves the bound min(target, best order); None if the time runs out."""
        tree: Tree = []
        pending = [(Case(0, ~self.allowed), 0)]
        while pending:
            if tree and time.monotonic() > deadline:
                return None
            if (len(tree) + 1) % _CASES_BETWEEN_MESSAGES == 0:
                self.task.progress(f"searching: {len(tree):,} cases, best order {self.order}")
            case, most_added = pending.pop()
            entry = self._step(case, most_added, min(target, self.order), deadline)
            tree.append(entry)
            if isinstance(entry, int):
                for child, row in case.split(entry):
                    pending.append((child, most_added + self.added_by_row(row)))
        return tree

    def _step(self, case: Case, most_added: int, target: int, deadline: float) -> int | Leaf:
        """A leaf that settles this case, or a core to branch on. Cheap tests come first.

        `most_added` is an upper bound on what the rows included add, which spares computing it.
        """
        missed = [core for core in self.cores if not core & case.included]
        open_rows = ~case.excluded
        missed.sort(key=lambda core: (core & open_rows).bit_count())
        if missed and not missed[0] & open_rows:
            return missed[0]  # no set of this case meets that core: a branch without children
        bound, leaf = self._counted(case, missed)
        if bound >= target:
            return leaf
        needed = target - self.base.observed.dim
        if most_added >= needed and self._added(case.included) >= needed:
            return RankLeaf()
        if not_minimal := self._not_minimal(case.included):
            return not_minimal
        return missed[0] if missed else self._examine(case.included, deadline)

    def _counted(self, case: Case, missed: Iterable[int]) -> tuple[int, CountLeaf]:
        """A bound from the free rows included, and from disjoint cores of free rows yet to meet."""
        taken, open_rows, disjoint = ~self.free, ~case.excluded, []
        for core in missed:
            choices = core & open_rows
            if not choices & taken:
                taken |= choices
                disjoint.append(core)
        added = (case.included & self.free).bit_count() + len(disjoint)
        return self.base.observed.dim + added, CountLeaf(disjoint)

    def _added(self, rows: int) -> int:
        """dim <L, rows|A> - dim <L|A>."""
        return krylov_rank(self.C_modulo_base.rows(members(rows)), self.base.hidden.K)

    def _not_minimal(self, rows: int) -> ContainsLeaf | None:
        """A leaf if the nodes of these rows strictly contain a known minimal leader set."""
        if not self.minimal_sets or rows.bit_count() < 2:
            return None
        nodes = set(self.sets.nodes_of(rows))
        for k, (known, _) in enumerate(self.minimal_sets):
            if known < nodes:
                return ContainsLeaf(k)
        return None

    def _examine(self, rows: int, deadline: float) -> int | Leaf:
        """The rows meet every known core: they hold a valid set, or yield a new core."""
        outcome = self.sets.test(rows)
        if isinstance(outcome, KnownCore):
            self.cores.append(shrunk(self.sets, outcome, deadline).rows)
            return self.cores[-1]
        self._consider(outcome)
        return self._not_minimal(rows) or RankLeaf()

    def _consider(self, valid: int) -> None:
        """Learn from a valid set: a better best, or a minimal leader set strictly within it."""
        if self.minimal_only:
            nodes = self.sets.minimal_nodes(self.sets.nodes_of(valid))
            if nodes != self.sets.nodes_of(valid):
                valid = self.sets.greedy(self.sets.rows_of(nodes))
            if all(known != set(nodes) for known, _ in self.minimal_sets):
                self.minimal_sets.append((set(nodes), valid))
        if self.sets.order(valid) < self.order:
            self.best = self.sets.trimmed(valid)
            self.order = self.sets.order(self.best)

    def _evidence(self, bound: int, tree: Tree) -> SearchEvidence:
        """List the cores and the minimal sets that the tree uses, and name them by position."""
        cores, smaller = Numbering(), Numbering()
        numbered: Tree = []
        for entry in tree:
            if isinstance(entry, int):
                numbered.append(cores.number(entry))
            elif isinstance(entry, CountLeaf):
                numbered.append(CountLeaf([cores.number(core) for core in entry.cores]))
            elif isinstance(entry, ContainsLeaf):
                numbered.append(ContainsLeaf(smaller.number(entry.position)))
            else:
                numbered.append(entry)
        if self.minimal_only:
            for core in self.sets.minimality(self.sets.nodes_of(self.best)):
                cores.number(core.rows)
        known = {core.rows: core.evidence for core in self.sets.cores}
        lower_bound = LowerBound(
            bound=bound,
            base=self.base.evidence,
            free=members(self.free),
            smaller=[self.sets.proof(self.minimal_sets[k][1]) for k in smaller.used],
            tree=numbered,
        )
        return SearchEvidence(
            self.sets.proof(self.best), [known[rows] for rows in cores.used], lower_bound
        )
