"""Darouach's conditions (4) and (5), and the pencil test that (5) shares with (10)."""

from __future__ import annotations

from dataclasses import replace

from ..exact import Matrix, Space, hstack, kernel, separating_vector, vstack
from ..model import NOTHING, AnyClaim, Problem
from ..model.evidence import Pencil
from ..model.kinds.functional import (
    DAROUACH_DETECTABILITY,
    DAROUACH_RANK,
    DarouachMatrices,
    SeparatingVector,
)
from .evidence import Pair
from .task import Solvers, Task


def darouach_rank(task: Task) -> AnyClaim:
    problem = task.problem
    L, C = problem.functions, problem.C
    known, r, p = vstack([L, C, C @ problem.A]), L.nrows, C.nrows
    if (v := separating_vector(L @ problem.A, kernel(known))) is not None:
        return DAROUACH_RANK.claim(False, NOTHING, SeparatingVector(v))
    M = (L @ problem.A).over(known)
    matrices = DarouachMatrices(
        M1=M.columns(range(r)),
        M2=M.columns(range(r, r + p)),
        M3=M.columns(range(r + p, r + 2 * p)),
    )
    return DAROUACH_RANK.claim(True, matrices, NOTHING)


def darouach_detectability(task: Task) -> AnyClaim:
    problem = task.problem
    holds, evidence = pencil(problem, problem.functions, vstack([problem.C @ problem.A, problem.C]))
    return DAROUACH_DETECTABILITY.claim(holds, NOTHING, evidence)


def pencil(problem: Problem, moving: Matrix, constant: Matrix) -> tuple[bool, Pencil]:
    """Whether rank [s M - M A; K] = rank [M; K] at every unstable s, for M moving, K constant.

    On the kernel of K this reads rank (s E - F) = rank E. P and Q bring E to diag(I, 0).
    """
    space = Space.of(constant)
    E = moving @ space.kernel
    m, n = E.shape
    reduced, pivots = hstack([E, Matrix.eye(m)]).reduced(n)
    own = [j for j in pivots if j < n]
    rows = Space.with_pivots(reduced.block(range(len(own)), range(n)), own)
    P = reduced.columns(range(n, n + m))
    Q = hstack([Matrix.units(rows.pivots, n).T, rows.kernel])
    F, k = P @ moving @ problem.A @ space.kernel @ Q, rows.dim
    evidence = Pencil(space, P, Q, k)
    first, below, beside = range(k), range(k, m), range(k, n)
    if not F.block(below, beside).is_zero():
        return False, evidence
    seen = Pair(F.block(first, first), F.block(below, first), problem.discrete)
    evidence = replace(evidence, seen=seen.evidence)
    if not (seen.observed.basis @ F.block(first, beside)).is_zero():
        return False, evidence
    reached = Pair(seen.hidden.K.T, F.block(seen.observed.free, beside).T, problem.discrete)
    evidence = replace(evidence, missed=reached.evidence, stable=reached.hidden.stability)
    return reached.hidden.stable, evidence


SOLVERS: Solvers = {DAROUACH_RANK: darouach_rank, DAROUACH_DETECTABILITY: darouach_detectability}
