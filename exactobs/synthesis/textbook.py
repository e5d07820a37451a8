"""Two designs of the textbook: the reduced-order observer, and state feedback."""

from __future__ import annotations

from dataclasses import replace

from ..claims import Request
from ..claims.evidence import Pair
from ..errors import InputError
from ..exact import Matrix, vstack
from ..model import NodeObserver, Problem
from .centralized import as_one_node
from .placing import placed_gain
from .plan import Certify, DesignOptions, Leader, Plan, required


def reduced(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """In the coordinates x_a = y and x_b, the error of x_b moves under A_bb - gain A_ab.

    x_b consists of the entries of x that are no pivots of C, and z tracks x_b - gain y.
    """
    problem, remark = as_one_node(problem)
    found = certify(problem, Request(("detectable",)))
    required(found, "detectable fails")
    (node,), C, n = problem.sensors, problem.C, problem.n
    select = Matrix.units(C.independent_rows(), C.nrows)
    measured = select @ C
    pivots = measured.reduced()[1]
    others = [k for k in range(n) if k not in pivots]
    T = vstack([measured, Matrix.units(others, n)], n)
    a, b, inverse = range(measured.nrows), range(measured.nrows, n), T.inverse()
    A = T @ problem.A @ inverse
    pair = Pair(A.block(b, b), A.block(a, b), problem.discrete)
    gain = placed_gain(pair, options, "unobservable")
    F = pair.A - gain @ pair.C
    G = (F @ gain + A.block(b, a) - gain @ A.block(a, a)) @ select
    wanted = problem.wanted_by(node) @ inverse
    H = wanted.columns(b)
    J = (wanted.columns(a) + H @ gain) @ select
    blocks = [{} if 0 in M.shape else {node: M} for M in (F, G, J)]
    Z = T.rows(b) - gain @ measured if others else None
    part = NodeObserver(blocks[0], blocks[1], H, blocks[2], Z)
    reason = "the plant is detectable and y gives the whole state"
    if others:
        names = ", ".join(f"x_{k + 1}" for k in others)
        reason = f"the plant is detectable; z + K_e y estimates ({names}), and y gives the rest"
    leader = Leader(node, {node: list(range(1, C.nrows + 1))}, gain @ select, {})
    designed = replace(problem, observer={node: part})
    return Plan(designed, "reduced", reason + remark, (leader,), pair.hidden.factors)


def feedback(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """K is the transposed gain of the dual pair. The problem keeps any observer that it has."""
    if problem.B is None:
        raise InputError("the method feedback needs B")
    kept = {kind: values for kind, values in problem.expect.items() if kind != "feedback"}
    problem = replace(problem, K=None, expect=kept)
    assert problem.B is not None
    found = certify(problem, Request(("stabilizable",)))
    required(found, "no feedback stabilizes the plant")
    pair = Pair(problem.A.T, problem.B.T, problem.discrete)
    K = placed_gain(pair, options, "uncontrollable").T
    reason = "the plant is stabilizable, so a state feedback u = -K x serves"
    return Plan(replace(problem, K=K), "feedback", reason, fixed=pair.hidden.factors)
