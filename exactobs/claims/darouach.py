"""Darouach's conditions (4) and (5), and the pencil test that (5) shares with (10)."""

from __future__ import annotations

from ..exact import Matrix, Space, hstack, kernel, separating_vector, vstack
from ..model import Claim, Json, Problem
from .evidence import Pair, space_evidence
from .task import Task


def darouach_rank(task: Task) -> Claim:
    problem = task.problem
    L, C = problem.functions, problem.C
    known, r, p = vstack([L, C, C @ problem.A]), L.nrows, C.nrows
    if (v := separating_vector(L @ problem.A, kernel(known))) is not None:
        return Claim("darouach-rank", False, {}, {"vector": v.flat_text()})
    M = (L @ problem.A).over(known)
    parts = {"M1": range(r), "M2": range(r, r + p), "M3": range(r + p, r + 2 * p)}
    return Claim("darouach-rank", True, {name: M.columns(js).text() for name, js in parts.items()})


def darouach_detectability(task: Task) -> Claim:
    problem = task.problem
    holds, evidence = pencil(problem, problem.functions, vstack([problem.C @ problem.A, problem.C]))
    return Claim("darouach-detectability", holds, {}, evidence)


def pencil(problem: Problem, moving: Matrix, constant: Matrix) -> tuple[bool, Json]:
    """Whether rank [s M - M A; K] = rank [M; K] at every unstable s, for M moving, K constant."""
    space = Space.of(constant)
    E = moving @ space.kernel
    (m, n), rows = E.shape, Space.of(E)
    P = hstack([E, Matrix.eye(m)]).echelon()[0].columns(range(n, n + m))
    Q = hstack([Matrix.units(rows.pivots, n).T, rows.kernel])
    F, k = P @ moving @ problem.A @ space.kernel @ Q, rows.dim
    evidence: Json = {"kernel": space_evidence(space), "P": P.text(), "Q": Q.text(), "rank": k}
    first, below, beside = range(k), range(k, m), range(k, n)
    if not F.block(below, beside).is_zero():
        return False, evidence
    seen = Pair(F.block(first, first), F.block(below, first), problem.discrete)
    evidence["seen"] = seen.evidence
    if not (seen.observed.basis @ F.block(first, beside)).is_zero():
        return False, evidence
    reached = Pair(seen.hidden.K.T, F.block(seen.observed.free, beside).T, problem.discrete)
    evidence |= {"missed": reached.evidence, "stable": reached.hidden.stability}
    return reached.hidden.stable, evidence
