"""Rules for Definitions 1 to 3, Lemma 1 and Proposition 2."""

from __future__ import annotations

from itertools import permutations
from typing import Any

from .base import Rejected, Verdict, fields, indices, items, need, spend, table
from .decompositions import hides, observes, split
from .functional import outside, pencil
from .matrix import Mat, read, stack
from .problem import Problem
from .ranks import invertible
from .rowsets import (
    core,
    leaves,
    lower_bound,
    mask,
    members,
    minimal,
    nodes_of,
    refuted,
    row_set,
    rows_of,
    valid,
)
from .spaces import row_space
from .values import pick


def infeasible(P: Problem, evidence: Any) -> bool:
    """Whether the evidence is an empty core, which shows that no set of rows is valid."""
    if "obstruction" not in table(evidence):
        return False
    need(not core(P, fields(evidence, "obstruction")[0]), "some rows escape the obstruction")
    return True


def feasible_leader_set(P: Problem, values: Any, evidence: Any) -> Verdict:
    if infeasible(P, evidence):
        return False, {}
    valid(P, evidence)
    return True, {}


def numbered(P: Problem, rows: int) -> dict[str, list[int]]:
    """Rows as the user names them: by node, counted from 1."""
    named: dict[str, list[int]] = {}
    for name, number in (P.rows[i] for i in members(rows)):
        named.setdefault(name, []).append(number)
    return named


def best_rows(P: Problem, evidence: Any, allowed: int, minimal_only: bool) -> dict[str, Any]:
    """The values of a search: a valid set, and a bound that none of its rivals is below."""
    best, obstructions, search = fields(evidence, "best cores search")
    rows, order = valid(P, best)
    need(not rows & ~allowed, "a row belongs to another node")
    cores = [core(P, c) for c in items(obstructions)]
    if minimal_only:
        minimal(P, nodes_of(P, rows), cores)
    bound = lower_bound(P, search, cores, ~allowed, minimal_only)
    return {"rows": numbered(P, rows), "order": order, "optimal": bound == order, "bound": bound}


def lowest_order(P: Problem, values: Any, evidence: Any, minimal_only: bool = False) -> Verdict:
    if infeasible(P, evidence):
        return False, {}
    found = best_rows(P, evidence, mask(range(P.C.m)), minimal_only)
    return True, {"nodes": list(found["rows"]), **found}


def minimal_leader_sets(P: Problem, values: Any, evidence: Any) -> Verdict:
    """Feasible sets, none within another, such that every feasible set contains one of them."""
    if infeasible(P, evidence):
        return False, {"sets": []}
    proofs, obstructions, tree = fields(evidence, "sets cores tree")
    sets = [nodes_of(P, valid(P, proof)[0]) for proof in items(proofs)]
    need(sets, "the list is empty")
    position = {name: k for k, name in enumerate(P.sensors)}
    masks = [mask(position[name] for name in nodes) for nodes in sets]
    for a, b in permutations(masks, 2):
        spend()
        need(a & ~b, "one set contains another")
    cores = [mask(position[name] for name in nodes_of(P, core(P, c))) for c in items(obstructions)]
    for included, _, (hint,) in leaves(tree, cores):
        need(not pick(masks, hint) & ~included, "a leaf does not contain its set")
    return True, {"sets": sets}


def conditions(P: Problem, rows: int, evidence: Any) -> tuple[int, dict[str, bool]]:
    """The rank of L with these rows, and (9) and (10), each on its own."""
    span, vector, proof = fields(evidence, "span vector? pencil")
    C = P.C.take(members(rows))
    both = stack([P.L, C], P.n)
    space = row_space(both, span)
    if vector is None:
        space.hidden(P.A)
    else:
        outside(both @ P.A, both, vector)
    tenth = pencil(P, both, C, proof)
    return space.dim, {"rank_condition": vector is None, "detectability_condition": tenth}


def standing(P: Problem, nodes: list[str], evidence: Any) -> tuple[bool, bool]:
    """Whether the nodes form a feasible leader set, and whether a minimal one."""
    obstructions, proof = fields(evidence, "cores valid?")
    cores = [core(P, c) for c in items(obstructions)]
    if proof is None:
        refuted(rows_of(P, nodes), cores)
        return False, False
    used = nodes_of(P, valid(P, proof)[0])
    need(set(used) <= set(nodes), "a row belongs to another node")
    if used == nodes:
        minimal(P, nodes, cores)
    return True, used == nodes


def row_set_asked(P: Problem, values: Any, evidence: Any) -> Verdict:
    listed, tests, status = fields(evidence, "rows conditions standing")
    rows = row_set(P, listed)
    need(rows, "a set of rows must not be empty")
    order, met = conditions(P, rows, tests)
    nodes = nodes_of(P, rows)
    derived = {"nodes": nodes, "rows": numbered(P, rows), "order": order, **met}
    return all(met.values()), {**derived, "minimal": standing(P, nodes, status)[1]}


def leader_set_asked(P: Problem, values: Any, evidence: Any) -> Verdict:
    listed, tests, status, search = fields(evidence, "nodes conditions standing search?")
    names = list(P.sensors)
    nodes = [names[k] for k in indices(listed, len(names))]
    rank, met = conditions(P, rows_of(P, nodes), tests)
    feasible, least = standing(P, nodes, status)
    found = {} if search is None else best_rows(P, search, rows_of(P, nodes), False)
    need(bool(found) == feasible, "feasible nodes come with their best rows")
    return feasible, {"nodes": nodes, "rank": rank, **met, "minimal": least, **found}


def earlier(proved: dict[str, Verdict], kind: str) -> Verdict:
    if kind not in proved:
        raise Rejected(f"the claim rests on {kind}, which is not proved before it")
    return proved[kind]


def leader_rows(P: Problem, leaders: dict[str, Any]) -> list[Mat]:
    """C*, one block a leader."""
    return [P.sensors[i].take(k - 1 for k in leaders["rows"][i]) for i in leaders["nodes"]]


def reduction(P: Problem, values: Any, evidence: Any, proved: dict[str, Verdict]) -> Verdict:
    """Lemma 1. That (A_D, C_D) is detectable is (10), which the leader set has shown."""
    exists, leaders = earlier(proved, "functional-leader-set")
    if not exists:
        fields(evidence, "")
        return False, {}
    Sigma, T, A_D, C_D, A_E, A_F = fields(values, "Sigma T A_D C_D A_E A_F")
    functions, measurements, span = fields(evidence, "functions measurements span")
    C, n, k = stack(leader_rows(P, leaders), P.n), P.n, leaders["order"]
    top = P.L.take(indices(functions, P.L.m))
    need(row_space(top, span).holds(P.L), "the first rows of Sigma do not span L")
    Sigma, T = read(Sigma, k, n), invertible(T, n)
    picked = stack([top, C.take(indices(measurements, C.m))], n)
    need(Sigma == picked == T.take(range(k)), "Sigma is not the rows named, or not the top of T")
    V = T.take(range(k, n))
    need(not Sigma @ V.T, "V does not span the null space of Sigma")
    need(read(A_D, k, k) @ Sigma == Sigma @ P.A, "Sigma A is not A_D Sigma")
    need(read(C_D, C.m, k) @ Sigma == C, "C* is not C_D Sigma")
    below = read(A_E, n - k, k) @ Sigma + read(A_F, n - k, n - k) @ V
    need(below == V @ P.A, "V A is not A_E Sigma + A_F V")
    return True, values


def multi_sensor(P: Problem, values: Any, evidence: Any, proved: dict[str, Verdict]) -> Verdict:
    """Proposition 2: each leader observes its block, and no later block reaches it."""
    fields(evidence, "")
    exists, reduced = earlier(proved, "reduction")
    if not exists:
        return False, {}
    T, A_bar, C_bar, sizes = fields(values, "T_D A_bar C_bar sizes")
    A_D, leaders = read(reduced["A_D"]), leader_rows(P, proved["functional-leader-set"][1])
    C_D, k = read(reduced["C_D"]), A_D.n
    T, A, C = invertible(T, k), read(A_bar, k, k), read(C_bar, C_D.m, k)
    need(A_D @ T == T @ A, "A_bar is not T_D^-1 A_D T_D")
    need(C_D @ T == C, "C_bar is not C_D T_D")
    outputs = split([M.m for M in leaders], len(leaders), C.m)
    for rows, block in zip(outputs, split(sizes, len(leaders) + 1, k)):
        hides(A, C.take(rows), [*block], [*range(block.stop, k)])
        if block.start:
            observes(A.take(block, block), C.take(rows, block), len(block))
        else:  # the same rank, with shorter entries
            observes(A_D, C_D.take(rows), len(block))
    return True, values
