"""The poles of a given state feedback, and those of a given observer."""

from __future__ import annotations

from ..exact import Matrix, Poly
from ..exact.polynomials import characteristic
from ..model import AnyClaim
from ..model.evidence import Routh, Spectrum
from ..model.kinds.gains import ERROR_POLES, FEEDBACK, ClosedLoop, ErrorPoles, PoleEvidence
from .evidence import Map
from .joint import Joint
from .task import Solvers, Task

_MOST_POLES_LISTED = 40


def feedback(task: Task) -> AnyClaim:
    problem = task.problem
    assert problem.B is not None
    assert problem.K is not None
    loop = Map(problem.A - problem.B @ problem.K, problem.discrete)
    if loop.K.is_rational and problem.n <= _MOST_POLES_LISTED:
        return FEEDBACK.claim(
            not loop.unstable, ClosedLoop(Poly.product(loop.factors)), loop.spectrum
        )
    is_factored = isinstance(loop.stability, Spectrum | Routh)
    polynomial = characteristic(loop.K) if is_factored else None
    return FEEDBACK.claim(loop.stable, ClosedLoop(polynomial), loop.stability)


def error_poles(task: Task) -> AnyClaim:
    """With formulas nothing is tested, so the claim has one case."""
    assert task.problem.observer is not None
    joint = Joint(task.problem, task.problem.observer)
    states = range(len(joint.owner))
    F = Map(Matrix.of(joint.block(states), len(states)), task.problem.discrete)
    if not F.K.is_rational:
        return ERROR_POLES.claim(True, ErrorPoles(characteristic(F.K)), PoleEvidence())
    return ERROR_POLES.claim(True, ErrorPoles(Poly.product(F.factors)), PoleEvidence(F.spectrum))


SOLVERS: Solvers = {ERROR_POLES: error_poles, FEEDBACK: feedback}
