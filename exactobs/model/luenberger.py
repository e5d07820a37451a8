"""The textbook's observer xhat+ = A xhat + B u + gain (y - C xhat - D u), in the one form."""

from __future__ import annotations

from ..exact import Matrix
from .observer import NodeObserver, Observer
from .problem import Problem


def luenberger_observer(problem: Problem, gain: Matrix) -> Observer:
    """For a problem with one node, which estimates L xhat."""
    (name,) = problem.sensors
    F, G = {name: problem.A - gain @ problem.C}, {name: gain} if gain.ncols else {}
    U = None if problem.B is None else problem.B - gain @ problem.feedthrough
    return {name: NodeObserver(F, G, problem.wanted_by(name), {}, Matrix.eye(problem.n), U)}


def luenberger_gain(problem: Problem) -> Matrix | None:
    """The gain, if the problem's observer is written in exactly this form."""
    if problem.observer is None or len(problem.observer) != 1:
        return None
    ((name, node),) = problem.observer.items()
    if name not in node.F or name not in node.G or node.order != problem.n:
        return None
    wanted = luenberger_observer(problem, node.G[name])[name]
    same = [(node.F[name], wanted.F[name]), (node.H, wanted.H)]
    if wanted.U is not None:
        if node.U is None:
            return None
        same.append((node.U, wanted.U))
    direct = [*node.J.values(), *([] if node.V is None else [node.V])]
    differences = [*direct, *(M - N for M, N in same)]
    return None if any(any(M.pattern()) for M in differences) else node.G[name]
