"""Branch and bound over sets of rows. The finished tree is the certificate of optimality."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ..exact import krylov_rank
from ..model import Json
from .evidence import Pair
from .rowsets import Core, RowSets, members
from .task import Task

Leaf = list[Any]
Tree = list[int | Leaf]
"""In preorder. A branch is the mask of its core; `numbered_tree` turns masks into positions."""

_LARGEST_SHRUNK = 200


def branches(core: int, included: int, excluded: int) -> Iterator[tuple[int, int, int]]:
    """Cases by the first member of the core that a set has, last case first, with that member."""
    choices = core & ~excluded
    for i in reversed(members(choices)):
        yield included | 1 << i, excluded | choices & (1 << i) - 1, i


def numbered_tree(tree: Tree, position: dict[int, int]) -> Tree:
    """Replace each core by its position in `position`, which grows to hold those that are used."""

    def number(core: int) -> int:
        return position.setdefault(core, len(position))

    def convert(entry: int | Leaf) -> int | Leaf:
        if isinstance(entry, int):
            return number(entry)
        return ["count", *map(number, entry[1:])] if entry[0] == "count" else entry

    return [convert(entry) for entry in tree]


def shrunk(sets: RowSets, core: Core, deadline: float) -> Core:
    """A smaller core branches less. Move rows out of it, by halves, while the rest still fail."""
    pending = [] if core.tight or core.rows.bit_count() > _LARGEST_SHRUNK else [members(core.rows)]
    while pending and time.monotonic() < deadline:
        rows = [i for i in pending.pop() if core.rows >> i & 1]
        outcome = sets.test(sets.everything & ~core.rows | sum(1 << i for i in rows))
        if isinstance(outcome, Core):
            core = outcome
        elif len(rows) > 1:
            pending += [rows[: len(rows) // 2], rows[len(rows) // 2 :]]
    return core


class Search:
    """The valid set of lowest order among `allowed`; with `minimal_only`, as in Definition 3."""

    def __init__(self, task: Task, allowed: int, minimal_only: bool, start: int = 0) -> None:
        problem, sets = task.problem, task.row_sets
        self.task, self.sets, self.allowed, self.minimal_only = task, sets, allowed, minimal_only
        self.base = Pair(problem.A, problem.functions, problem.discrete)
        self.beyond = problem.C @ self.base.observed.kernel
        self.free = sum(1 << i for i in self.beyond.independent_rows())
        self.reach = cache(lambda i: krylov_rank(self.beyond.rows([i]), self.base.hidden.K))
        self.cores = sorted({core.rows for core in sets.first_cores}, key=int.bit_count)
        self.smaller: list[tuple[set[str], int]] = []  # minimal leader sets, each with valid rows
        self.best, self.order = 0, problem.n + 1
        if start:
            self.best, self.order = start, sets.order(start)
        self._consider(sets.greedy(allowed))

    def _consider(self, valid: int) -> None:
        """Learn from a valid set: a better best, or a minimal leader set strictly within it."""
        if self.minimal_only:
            nodes = self.sets.minimal_nodes(self.sets.nodes_of(valid))
            if nodes != self.sets.nodes_of(valid):
                valid = self.sets.greedy(self.sets.rows_of(nodes))
            if all(known != set(nodes) for known, _ in self.smaller):
                self.smaller.append((set(nodes), valid))
        if self.sets.order(valid) < self.order:
            self.best = self.sets.trimmed(valid)
            self.order = self.sets.order(self.best)

    def _counted(self, included: int, excluded: int, missed: Iterable[int]) -> tuple[int, Leaf]:
        """A bound from the free rows included, and from disjoint cores that are still to meet."""
        used, leaf = ~self.free, list[Any](["count"])
        for core in missed:
            if not core & ~excluded & used:
                used |= core & ~excluded
                leaf.append(core)
        return self.base.observed.dim + (included & self.free).bit_count() + len(leaf) - 1, leaf

    def _step(
        self, included: int, excluded: int, reach: int, target: int, deadline: float
    ) -> int | Leaf:
        """A leaf that bounds this case by min(target, best order), or a core to branch on."""
        missed = [core for core in self.cores if not core & included]
        missed.sort(key=lambda core: (core & ~excluded).bit_count())
        if missed and not missed[0] & ~excluded:
            return missed[0]
        bound, leaf = self._counted(included, excluded, missed)
        if bound >= (target := min(target, self.order)):
            return leaf
        gap = target - self.base.observed.dim
        if reach >= gap and self._rank(included) >= gap:
            return ["rank"]
        if missed and (self.smaller == [] or included.bit_count() < 2):
            return missed[0]
        return self._contained(included) or (
            missed[0] if missed else self._examine(included, deadline)
        )

    def _rank(self, included: int) -> int:
        return krylov_rank(self.beyond.rows(members(included)), self.base.hidden.K)

    def _contained(self, included: int) -> Leaf | None:
        nodes = set(self.sets.nodes_of(included))
        inside = (k for k, (known, _) in enumerate(self.smaller) if known < nodes)
        return next((["contains", k] for k in inside), None)

    def _examine(self, included: int, deadline: float) -> int | Leaf:
        """The rows meet every known core: they hold a valid set, or yield a new core."""
        outcome = self.sets.test(included)
        if isinstance(outcome, Core):
            self.cores.append(shrunk(self.sets, outcome, deadline).rows)
            return self.cores[-1]
        self._consider(outcome)
        return self._contained(included) or ["rank"]

    def _tree(self, target: int, deadline: float) -> Tree | None:
        """A tree that proves min(target, best order); None if the time runs out."""
        tree: Tree = []
        pending = [(0, ~self.allowed, 0)]
        while pending:
            if tree and time.monotonic() > deadline:
                return None
            if len(tree) % 512 == 511:
                self.task.progress(f"searching: {len(tree):,} cases, best order {self.order}")
            included, excluded, reach = pending.pop()
            tree.append(entry := self._step(included, excluded, reach, target, deadline))
            if isinstance(entry, int):
                cases = branches(entry, included, excluded)
                pending += [(has, lacks, reach + self.reach(i)) for has, lacks, i in cases]
        return tree

    def run(self) -> tuple[Json, Json]:
        """Values and evidence. The last fifth of the time goes to raising a bound from below."""
        start, limit = time.monotonic(), self.task.request.time_limit
        tree = self._tree(self.order, start + 0.8 * limit)
        bound = self.order
        if tree is None:
            bound, leaf = self._counted(0, ~self.allowed, self.cores)
            tree = [leaf]
            while bound < self.order and (deeper := self._tree(bound + 1, start + limit)):
                bound, tree = min(bound + 1, self.order), deeper
        return self.values(bound), self._evidence(bound, tree)

    def values(self, bound: int) -> Json:
        rows = self.sets.numbered(self.best)
        return {"rows": rows, "order": self.order, "optimal": bound == self.order, "bound": bound}

    def _evidence(self, bound: int, tree: Tree) -> Json:
        position: dict[int, int] = {}
        tree = numbered_tree(tree, position)
        if self.minimal_only:
            for core in self.sets.minimality(self.sets.nodes_of(self.best)):
                position.setdefault(core.rows, len(position))
        used: dict[int, int] = {}
        for entry in tree:
            if isinstance(entry, list) and entry[0] == "contains":
                entry[1] = used.setdefault(entry[1], len(used))
        known = {core.rows: core.evidence for core in self.sets.cores}
        search = {
            "bound": bound,
            "base": self.base.evidence,
            "free": members(self.free),
            "smaller": [self.sets.proof(self.smaller[k][1]) for k in used],
            "tree": tree,
        }
        cores = [known[rows] for rows in position]
        return {"best": self.sets.proof(self.best), "cores": cores, "search": search}
