"""How fast an observer's error dies out: the claim `rate`, and an estimate of the slowest mode."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

from ..exact import Matrix, closure, factorize, locate, rational, vstack
from ..model import AnyClaim, Problem
from ..model.kinds.observers import ConvergenceEvidence
from ..model.kinds.rates import RATE
from ..model.observer import total_order
from ..model.rates import Shift
from .joint import Joint
from .observers import observer
from .task import Solvers, Task

_MOST_STATES = 60
"""Up to this size a matrix is factored exactly, which rounding cannot disturb."""

Point = tuple[Fraction, Fraction]


def rate(task: Task) -> AnyClaim:
    shifted = Shift.of(task.problem).problem(task.problem)
    return replace(observer(Task(shifted, task.request, task.progress)), kind=RATE.name)


@dataclass(frozen=True)
class Slowest:
    """An estimate of the mode re +/- im i. Unless `of_error` it is the slowest of F."""

    re: Fraction
    im: Fraction
    of_error: bool


def slowest_mode(problem: Problem, claim: AnyClaim) -> Slowest | None:
    """For the problem's observer, given the claim `observer`. None with formulas, if the error has
    no modes, or if the observer is large and the evidence does not split its F into blocks."""
    if not problem.is_rational or problem.observer is None or claim.holds is None:
        return None
    evidence, order = claim.evidence, total_order(problem.observer)
    decoupled = bool(claim.values.decoupled)
    if of_error := order + problem.n * (not decoupled) <= _MOST_STATES:
        matrices = [_error_dynamics(Joint(problem, problem.observer), decoupled)]
    elif isinstance(evidence, ConvergenceEvidence) and all(map(all, evidence.levels)):
        matrices = [block.matrix for block in evidence.blocks]
    else:
        return None
    modes = [mode for K in matrices for mode in _modes(K, problem.discrete)]
    if not modes:
        return None
    re, im = max(modes, key=lambda z: (z[0] ** 2 + z[1] ** 2 if problem.discrete else 0, z))
    return Slowest(re, abs(im), of_error)


def _error_dynamics(joint: Joint, decoupled: bool) -> Matrix:
    """The part of the motion that the errors show."""
    states, size = range(len(joint.owner)), len(joint.owner)
    if decoupled:
        M = Matrix.of(joint.block(states), size)
        rows = (node.H @ Matrix.units(joint.states[i], size) for i, node in joint.observer.items())
    else:
        M, rows = joint.with_plant(states), (joint.error_rows(i) for i in joint.observer)
    return closure(vstack(rows, M.nrows), M).induced(M)


def _modes(K: Matrix, discrete: bool) -> list[Point]:
    if K.nrows > _MOST_STATES:
        import numpy as np

        from ..exact.numerical.floating import doubles

        try:
            roots = np.linalg.eigvals(doubles(K))
            return [(Fraction(z.real), Fraction(z.imag)) for z in roots]
        except (OverflowError, ValueError):
            return []
    found: list[Point] = []
    for f, _ in factorize(K):
        if f.degree == 1:
            found.append((-rational(f.numbers()[1]), Fraction(0)))
        else:
            found += locate(f, discrete).centres
    return found


SOLVERS: Solvers = {RATE: rate}
