"""Definitions 1 to 3: feasible, minimal and functional leader sets, and the user's own sets."""

from __future__ import annotations

import time

from ..exact import Space, separating_vector, vstack
from ..model import Claim, Json
from .darouach import pencil
from .evidence import space_evidence
from .rowsets import Core, mask, members
from .search import Search, Tree, branches, numbered_tree, shrunk
from .task import Task

_FEW_ROWS = 12


def _obstruction(task: Task) -> Json | None:
    outcome = task.row_sets.test(task.row_sets.everything)
    return {"obstruction": outcome.evidence} if isinstance(outcome, Core) else None


def feasible_leader_set(task: Task) -> Claim:
    if obstruction := _obstruction(task):
        return Claim("feasible-leader-set", False, {}, obstruction)
    sets = task.row_sets
    rows = sets.survivors(sets.everything)
    if rows.bit_count() <= _FEW_ROWS:  # a reader would rather see only those that are needed
        rows = sets.trimmed(rows)
    return Claim("feasible-leader-set", True, {}, sets.proof(rows))


def functional_leader_set(task: Task) -> Claim:
    return _best("functional-leader-set", task, minimal_only=True)


def lowest_order(task: Task) -> Claim:
    rival = task.decided.get("functional-leader-set")
    if not rival or not rival.holds:
        return _best("lowest-order", task, minimal_only=False)
    if rival.values["optimal"] and not rival.evidence["search"]["smaller"]:
        # That search never set a case aside for not being minimal, so it covers every set.
        return Claim("lowest-order", True, rival.values, rival.evidence)
    return _best("lowest-order", task, False, start=mask(rival.evidence["best"]["rows"]))


def _best(kind: str, task: Task, minimal_only: bool, start: int = 0) -> Claim:
    if obstruction := _obstruction(task):
        return Claim(kind, False, {}, obstruction)
    values, evidence = Search(task, task.row_sets.everything, minimal_only, start).run()
    return Claim(kind, True, {"nodes": list(values["rows"]), **values}, evidence)


def minimal_leader_sets(task: Task) -> Claim:
    """Branch on cores, as sets of nodes, until each case contains a minimal leader set."""
    if obstruction := _obstruction(task):
        return Claim("minimal-leader-sets", False, {"sets": []}, obstruction)
    sets, deadline = task.row_sets, time.monotonic() + task.request.time_limit
    names = list(task.problem.sensors)
    number = {name: k for k, name in enumerate(names)}

    def as_nodes(rows: int) -> int:
        return mask(number[name] for name in sets.nodes_of(rows))

    cores = {as_nodes(core.rows): core for core in sets.first_cores}
    found: list[int] = []
    tree: Tree = []
    pending = [(0, 0)]
    while pending:
        if time.monotonic() > deadline:
            return Claim("minimal-leader-sets", None)
        included, excluded = pending.pop()
        missed = [core for core in cores if not core & included]
        inside = None if missed else next((s for s in found if not s & ~included), None)
        if not missed and inside is None:
            nodes = [names[k] for k in members(included)]
            outcome = sets.test(sets.rows_of(nodes))
            if isinstance(outcome, Core):
                core = shrunk(sets, outcome, deadline)
                missed = [as_nodes(core.rows)]
                cores[missed[0]] = core
            else:
                found.append(inside := as_nodes(sets.rows_of(sets.minimal_nodes(nodes))))
                task.progress(f"minimal leader sets: {len(found)} so far")
        if inside is not None:
            tree.append([inside])
        else:
            tree.append(choice := min(missed, key=lambda core: (core & ~excluded).bit_count()))
            pending += [case[:2] for case in branches(choice, included, excluded)]
    found.sort(key=lambda s: (s.bit_count(), members(s)))
    rank, position = {s: k for k, s in enumerate(found)}, dict[int, int]()
    listed = [[names[k] for k in members(s)] for s in found]
    evidence = {
        "sets": [sets.proof(sets.survivors(sets.rows_of(nodes))) for nodes in listed],
        "tree": [e if isinstance(e, int) else [rank[e[0]]] for e in numbered_tree(tree, position)],
        "cores": [cores[core].evidence for core in position],
    }
    return Claim("minimal-leader-sets", True, {"sets": listed}, evidence)


def _conditions(task: Task, rows: int) -> tuple[int, dict[str, bool], Json]:
    """The rank of L with exactly these rows, and (9) and (10), each on its own."""
    problem = task.problem
    C = problem.C.rows(members(rows))
    both = vstack([problem.functions, C])
    span = Space.of(both)
    tenth, proof = pencil(problem, both, C)
    evidence: Json = {"span": space_evidence(span), "pencil": proof}
    if (v := separating_vector(both @ problem.A, span.kernel)) is not None:
        evidence["vector"] = v.flat_text()
    return span.dim, {"rank_condition": v is None, "detectability_condition": tenth}, evidence


def _standing(task: Task, nodes: list[str]) -> tuple[bool, bool, Json]:
    """Whether the nodes are a feasible leader set, and a minimal one."""
    sets = task.row_sets
    if isinstance(outcome := sets.test(sets.rows_of(nodes)), Core):
        return False, False, {"cores": [outcome.evidence]}
    least = sets.minimal_nodes(nodes)
    cores = [core.evidence for core in sets.minimality(nodes)] if least == nodes else []
    proof = sets.proof(sets.survivors(sets.rows_of(least)))
    return True, least == nodes, {"cores": cores, "valid": proof}


def row_set(task: Task) -> Claim:
    sets, asked = task.row_sets, set(task.request.rows or ())
    rows = mask(i for i, row in enumerate(task.problem.rows) if row in asked)
    nodes = sets.nodes_of(rows)
    order, met, tests = _conditions(task, rows)
    _, minimal, status = _standing(task, nodes)
    values = {"nodes": nodes, "rows": sets.numbered(rows), "order": order, **met}
    evidence = {"rows": members(rows), "conditions": tests, "standing": status}
    return Claim("row-set", all(met.values()), {**values, "minimal": minimal}, evidence)


def leader_set(task: Task) -> Claim:
    asked = set(task.request.leaders or ())
    chosen = {k: node for k, node in enumerate(task.problem.sensors) if node in asked}
    nodes = list(chosen.values())
    rows = task.row_sets.rows_of(nodes)
    rank, met, tests = _conditions(task, rows)
    feasible, minimal, status = _standing(task, nodes)
    values: Json = {"nodes": nodes, "rank": rank, **met, "minimal": minimal}
    evidence: Json = {"nodes": list(chosen), "conditions": tests, "standing": status}
    if feasible:
        best, evidence["search"] = Search(task, rows, minimal_only=False).run()
        values |= best
    return Claim("leader-set", feasible, values, evidence)
