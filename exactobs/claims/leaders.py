"""Definitions 1 to 3: feasible, minimal and functional leader sets, and the user's own sets."""

from __future__ import annotations

import time
from dataclasses import replace

from ..exact import Space, separating_vector, vstack
from ..model import NOTHING, AnyClaim, Kind, Nothing
from ..model.kinds.leaders import (
    FEASIBLE_LEADER_SET,
    FUNCTIONAL_LEADER_SET,
    LEADER_SET,
    LOWEST_ORDER,
    MINIMAL_LEADER_SETS,
    ROW_SET,
    BestLeaders,
    Conditions,
    Infeasible,
    LeaderSet,
    LeaderSetEvidence,
    MinimalSets,
    MinimalSetsEvidence,
    RowSet,
    RowSetEvidence,
    Standing,
)
from ..model.rowsets import ContainsLeaf, SearchEvidence
from .darouach import pencil
from .rowsets import KnownCore, mask, members
from .search import Case, Numbering, Search, shrunk
from .task import Solvers, Task

_FEW_ROWS = 12


def _infeasible(task: Task) -> Infeasible | None:
    """The reason why no set of rows is valid, if none is."""
    outcome = task.row_sets.test(task.row_sets.everything)
    return Infeasible(outcome.evidence) if isinstance(outcome, KnownCore) else None


def feasible_leader_set(task: Task) -> AnyClaim:
    if reason := _infeasible(task):
        return FEASIBLE_LEADER_SET.claim(False, NOTHING, reason)
    sets = task.row_sets
    rows = sets.survivors(sets.everything)
    if rows.bit_count() <= _FEW_ROWS:  # a reader would rather see only those that are needed
        rows = sets.trimmed(rows)
    return FEASIBLE_LEADER_SET.claim(True, NOTHING, sets.proof(rows))


def functional_leader_set(task: Task) -> AnyClaim:
    return _best(FUNCTIONAL_LEADER_SET, task, minimal_only=True)


def lowest_order(task: Task) -> AnyClaim:
    """The search among minimal sets, if it has run, gives the answer or a good start."""
    start = 0
    if FUNCTIONAL_LEADER_SET.name in task.decided:
        earlier = task.earlier(FUNCTIONAL_LEADER_SET)
        values, evidence = earlier.values, earlier.evidence
        if isinstance(values, BestLeaders) and isinstance(evidence, SearchEvidence):
            if values.optimal and not evidence.search.smaller:
                # That search never set a case aside for not being minimal, so it covers every set.
                return LOWEST_ORDER.claim(True, values, evidence)
            start = mask(evidence.best.rows)
    return _best(LOWEST_ORDER, task, minimal_only=False, start=start)


def _best(
    kind: Kind[BestLeaders | Nothing, SearchEvidence | Infeasible],
    task: Task,
    minimal_only: bool,
    start: int = 0,
) -> AnyClaim:
    if reason := _infeasible(task):
        return kind.claim(False, NOTHING, reason)
    values, evidence = Search(task, task.row_sets.everything, minimal_only, start).run()
    return kind.claim(True, values, evidence)


def minimal_leader_sets(task: Task) -> AnyClaim:
    if reason := _infeasible(task):
        return MINIMAL_LEADER_SETS.claim(False, MinimalSets([]), reason)
    return _Enumeration(task).run()


class _Enumeration:
    """Branch on cores until each case contains a minimal leader set. Masks are sets of nodes."""

    def __init__(self, task: Task) -> None:
        self.task, self.sets = task, task.row_sets
        self.deadline = time.monotonic() + task.request.time_limit
        self.names = list(task.problem.sensors)
        self.position = {name: k for k, name in enumerate(self.names)}
        self.cores = {self._owners(core.rows): core for core in self.sets.first_cores}
        self.found: list[int] = []

    def _owners(self, rows: int) -> int:
        return mask(self.position[name] for name in self.sets.nodes_of(rows))

    def _named(self, nodes: int) -> list[str]:
        return [self.names[k] for k in members(nodes)]

    def run(self) -> AnyClaim:
        tree: list[int | ContainsLeaf] = []
        pending = [Case(0, 0)]
        while pending:
            if time.monotonic() > self.deadline:
                return MINIMAL_LEADER_SETS.undecided()
            case = pending.pop()
            tree.append(entry := self._step(case))
            if isinstance(entry, int):
                pending += [child for child, _ in case.split(entry)]
        return self._claim(tree)

    def _step(self, case: Case) -> int | ContainsLeaf:
        """A minimal set within the nodes included, or else a core that they miss."""
        if missed := [core for core in self.cores if not core & case.included]:
            return min(missed, key=case.count_choices)
        for k, known in enumerate(self.found):
            if not known & ~case.included:
                return ContainsLeaf(k)
        nodes = self._named(case.included)
        outcome = self.sets.test(self.sets.rows_of(nodes))
        if isinstance(outcome, KnownCore):
            core = shrunk(self.sets, outcome, self.deadline)
            self.cores[self._owners(core.rows)] = core
            return self._owners(core.rows)
        self.found.append(mask(self.position[name] for name in self.sets.minimal_nodes(nodes)))
        self.task.progress(f"minimal leader sets: {len(self.found)} so far")
        return ContainsLeaf(len(self.found) - 1)

    def _claim(self, tree: list[int | ContainsLeaf]) -> AnyClaim:
        """List the sets, the smallest first, and make the tree point into the lists."""
        ordered = sorted(self.found, key=lambda nodes: (nodes.bit_count(), members(nodes)))
        place = {nodes: k for k, nodes in enumerate(ordered)}
        cores = Numbering()
        numbered: list[int | ContainsLeaf] = []
        for entry in tree:
            if isinstance(entry, int):
                numbered.append(cores.number(entry))
            else:
                numbered.append(ContainsLeaf(place[self.found[entry.position]]))
        sets, listed = self.sets, [self._named(nodes) for nodes in ordered]
        evidence = MinimalSetsEvidence(
            sets=[sets.proof(sets.survivors(sets.rows_of(nodes))) for nodes in listed],
            tree=numbered,
            cores=[self.cores[core].evidence for core in cores.used],
        )
        return MINIMAL_LEADER_SETS.claim(True, MinimalSets(listed), evidence)


def _conditions(task: Task, rows: int) -> tuple[bool, bool, Conditions]:
    """Whether exactly these rows meet (9), and whether (10), each on its own."""
    problem = task.problem
    C = problem.C.rows(members(rows))
    both = vstack([problem.functions, C])
    span = Space.of(both)
    detectable, proof = pencil(problem, both, C)
    v = separating_vector(both @ problem.A, span.kernel)
    return v is None, detectable, Conditions(span, proof, v)


def _standing(task: Task, nodes: list[str]) -> tuple[bool, bool, Standing]:
    """Whether the nodes are a feasible leader set, and whether a minimal one."""
    sets = task.row_sets
    if isinstance(outcome := sets.test(sets.rows_of(nodes)), KnownCore):
        return False, False, Standing([outcome.evidence])
    least = sets.minimal_nodes(nodes)
    cores = [core.evidence for core in sets.minimality(nodes)] if least == nodes else []
    proof = sets.proof(sets.survivors(sets.rows_of(least)))
    return True, least == nodes, Standing(cores, proof)


def row_set(task: Task) -> AnyClaim:
    sets, asked = task.row_sets, set(task.request.rows or ())
    rows = mask(i for i, row in enumerate(task.problem.rows) if row in asked)
    nodes = sets.nodes_of(rows)
    invariant, detectable, conditions = _conditions(task, rows)
    _, minimal, standing = _standing(task, nodes)
    values = RowSet(nodes, sets.numbered(rows), conditions.span.dim, invariant, detectable, minimal)
    evidence = RowSetEvidence(members(rows), conditions, standing)
    return ROW_SET.claim(invariant and detectable, values, evidence)


def leader_set(task: Task) -> AnyClaim:
    asked = set(task.request.leaders or ())
    chosen = {k: node for k, node in enumerate(task.problem.sensors) if node in asked}
    nodes = list(chosen.values())
    rows = task.row_sets.rows_of(nodes)
    invariant, detectable, conditions = _conditions(task, rows)
    feasible, minimal, standing = _standing(task, nodes)
    values, search = LeaderSet(nodes, conditions.span.dim, invariant, detectable, minimal), None
    if feasible:
        best, search = Search(task, rows, minimal_only=False).run()
        values = replace(
            values, rows=best.rows, order=best.order, optimal=best.optimal, bound=best.bound
        )
    evidence = LeaderSetEvidence(list(chosen), conditions, standing, search)
    return LEADER_SET.claim(feasible, values, evidence)


SOLVERS: Solvers = {
    FEASIBLE_LEADER_SET: feasible_leader_set,
    MINIMAL_LEADER_SETS: minimal_leader_sets,
    FUNCTIONAL_LEADER_SET: functional_leader_set,
    LOWEST_ORDER: lowest_order,
    LEADER_SET: leader_set,
    ROW_SET: row_set,
}
