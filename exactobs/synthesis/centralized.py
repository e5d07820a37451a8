"""Designs for one node that has every measurement: Darouach's observer, and Luenberger's."""

from __future__ import annotations

from dataclasses import replace

from ..claims import Request
from ..claims.evidence import Pair
from ..claims.gains import gain
from ..exact import Matrix, kernel, vstack
from ..model import NodeObserver, Problem
from .plan import Certify, DesignOptions, Leader, NotApplicable, Plan
from .poles import styles


def centralized(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    remark = ""
    if len(problem.sensors) > 1:
        if problem.wants:
            raise NotApplicable("the nodes want different functions")
        problem = replace(problem, sensors={"1": problem.C}, single=True, edges=None, expect={})
        remark = "; the network is replaced by one node that has every measurement"
    (node,) = problem.sensors
    L = problem.wants.get(node, problem.L)
    for kind in ("detectable",) if L is None else ("darouach-rank", "darouach-detectability"):
        found = certify(replace(problem, L=L, wants={}), Request((kind,)))
        if not found.claims[-1].holds:
            raise NotApplicable(f"{kind} fails", found)
    if L is None:
        reason = "the plant is detectable, so a Luenberger observer serves"
        pair = Pair(problem.A, problem.C, problem.discrete)
        G, identity = _gain(pair, options), Matrix.eye(problem.n)
        part = NodeObserver({node: problem.A - G @ problem.C}, {node: G}, identity, {}, identity)
    else:
        reason = "Darouach's conditions hold, so the order is the rank of L"
        part, pair = _darouach(problem, node, L, options)
    leader = Leader(node, {node: list(range(1, problem.C.nrows + 1))}, part.G[node], {})
    designed = replace(problem, observer={node: part})
    return Plan(designed, "centralized", reason + remark, (leader,), pair.hidden.factors)


def _gain(pair: Pair, options: DesignOptions) -> Matrix:
    (style,) = styles(options, [pair.observed.dim], pair.discrete)
    return gain(pair.A, pair.C, pair.discrete, style)


def _darouach(
    problem: Problem, node: str, L: Matrix, options: DesignOptions
) -> tuple[NodeObserver, Pair]:
    """A solution of L A = M1 L + M2 C + M3 C A with M1 stable; z tracks L x - M3 y."""
    basis, C = L.rows(L.independent_rows()), problem.C
    known, r, p = vstack([basis, C, C @ problem.A]), basis.nrows, C.nrows
    particular, free = (basis @ problem.A).over(known), kernel(known.T).T
    pair = Pair(particular.columns(range(r)), free.columns(range(r)), problem.discrete)
    M = particular - _gain(pair, options) @ free
    M1, M2, M3 = (M.columns(range(a, b)) for a, b in ((0, r), (r, r + p), (r + p, r + 2 * p)))
    H = L.over(basis)
    J = {} if M3.is_zero() else {node: H @ M3}
    return NodeObserver({node: M1}, {node: M1 @ M3 + M2}, H, J, basis - M3 @ C), pair
