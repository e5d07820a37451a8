"""Designs for one node that has every measurement: Darouach's observer, and Luenberger's."""

from __future__ import annotations

from dataclasses import replace

from ..claims import Request
from ..claims.evidence import Pair
from ..exact import Matrix, kernel, vstack
from ..model import NodeObserver, Problem
from .placing import placed_gain
from .plan import Certify, DesignOptions, Leader, NotApplicable, Plan, required


def as_one_node(problem: Problem) -> tuple[Problem, str]:
    """The problem with one node, and words to add to the reason if it had more."""
    if len(problem.sensors) == 1:
        return problem, ""
    if problem.wants:
        raise NotApplicable("the nodes want different functions")
    merged = replace(problem, sensors={"1": problem.C}, single=True, edges=None, expect={})
    return merged, "; the network is replaced by one node that has every measurement"


def centralized(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    problem, remark = as_one_node(problem)
    (node,) = problem.sensors
    L = problem.wants.get(node, problem.L)
    for kind in ("detectable",) if L is None else ("darouach-rank", "darouach-detectability"):
        found = certify(replace(problem, L=L, wants={}), Request((kind,)))
        required(found, f"{kind} fails")
    if L is None:
        reason = "the plant is detectable, so a Luenberger observer serves"
        pair = Pair(problem.A, problem.C, problem.discrete)
        G, identity = placed_gain(pair, options, "unobservable"), Matrix.eye(problem.n)
        part = NodeObserver({node: problem.A - G @ problem.C}, {node: G}, identity, {}, identity)
    else:
        reason = "Darouach's conditions hold, so the order is the rank of L"
        part, pair = _darouach(problem, node, L, options)
    leader = Leader(node, {node: list(range(1, problem.C.nrows + 1))}, part.G[node], {})
    designed = replace(problem, observer={node: part})
    return Plan(designed, "centralized", reason + remark, (leader,), pair.hidden.factors)


def _darouach(
    problem: Problem, node: str, L: Matrix, options: DesignOptions
) -> tuple[NodeObserver, Pair]:
    """A solution of L A = M1 L + M2 C + M3 C A with M1 stable; z tracks L x - M3 y."""
    basis, C = L.rows(L.independent_rows()), problem.C
    known, r, p = vstack([basis, C, C @ problem.A]), basis.nrows, C.nrows
    particular, free = (basis @ problem.A).over(known), kernel(known.T).T
    pair = Pair(particular.columns(range(r)), free.columns(range(r)), problem.discrete)
    M = particular - placed_gain(pair, options, "fixed at this order") @ free
    M1, M2, M3 = (M.columns(range(a, b)) for a, b in ((0, r), (r, r + p), (r + p, r + 2 * p)))
    H = L.over(basis)
    J = {} if M3.is_zero() else {node: H @ M3}
    return NodeObserver({node: M1}, {node: M1 @ M3 + M2}, H, J, basis - M3 @ C), pair
