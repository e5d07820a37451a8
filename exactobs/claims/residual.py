"""Convergence of an observer whose estimates determine its states: the route for symbols.

Then z can only track one Z x, and all nodes converge exactly when F is stable and the residual
of that Z fades along every motion of the plant. The joint matrix would raise far more cases.
"""

from __future__ import annotations

from ..exact import Matrix, Poly, Space, vstack
from ..model import AnyClaim
from ..model.kinds.observers import OBSERVER, Convergence, Fading, ResidualEvidence
from .evidence import Detection, Map, Pair
from .joint import Joint


def verify_by_residual(joint: Joint) -> AnyClaim | None:
    """None if some H has no left inverse."""
    problem, observer = joint.problem, joint.observer
    inverses = []
    for node in observer.values():
        if (inverse := Matrix.eye(node.order).in_terms_of(node.H)) is None:
            return None
        inverses.append(inverse)
    states = range(len(joint.owner))
    dynamics = Map(Matrix.of(joint.block(states), len(states)), problem.discrete)
    if not dynamics.stable:
        return OBSERVER.claim(False, Convergence(), ResidualEvidence(inverses, dynamics.stability))
    residual = _residual(joint, inverses)
    stable_rows = _blind_to_unstable_modes(problem.A, problem.discrete, residual)
    found = Detection(Pair(problem.A, stable_rows, problem.discrete), residual)
    if not found.holds:
        return OBSERVER.claim(
            False, Convergence(), ResidualEvidence(inverses, None, found.escape())
        )
    others = found.wanted.basis @ Matrix.units(found.pair.observed.free, problem.n)
    space = Space.of(vstack([found.pair.observed.basis, others]))
    fading = Fading(space, Map(space.induced(problem.A), problem.discrete).stability)
    values = Convergence(dict.fromkeys(observer, True), decoupled=residual.is_zero())
    return OBSERVER.claim(
        True, values, ResidualEvidence(inverses, dynamics.stability, None, fading)
    )


def _residual(joint: Joint, inverses: list[Matrix]) -> Matrix:
    """For each node F Z + G C - Z A, then H Z + J C - L."""
    Z = {name: inverse @ joint.target(name) for name, inverse in zip(joint.observer, inverses)}
    rows = []
    for name, node in joint.observer.items():
        driven = sum((F @ Z[j] for j, F in node.F.items()), joint.drive(name))
        rows += [driven - Z[name] @ joint.problem.A, node.H @ Z[name] - joint.target(name)]
    return vstack(rows, joint.problem.n)


def _blind_to_unstable_modes(A: Matrix, discrete: bool, residual: Matrix) -> Matrix:
    """Rows that tend to zero along every motion. A residual that is zero needs none."""
    if not any(residual.pattern()):
        return Matrix.zeros(0, A.nrows)
    modes = Map(A, discrete)
    if not modes.unstable:
        return Matrix.eye(A.nrows)
    return Poly.product(pair for pair in modes.factors if pair[0] in modes.unstable).at(A)
