"""Why a large sparse matrix is stable or is not, where its signs or its band show it."""

from __future__ import annotations

from ...exact import rational
from ...messages import counted
from ...model.structure import Damped, DiagonalSum, Dominant, Growing, Near, Structure, Sturm
from ..numbers import approximate
from .wording import Wording


def structure_reason(w: Wording, evidence: Structure) -> str:
    every, some = f"every eigenvalue has {w.region}", f"an eigenvalue has {w.unstable}"
    if isinstance(evidence, Dominant):
        return f"{every}, by Gershgorin's discs with weights"
    if isinstance(evidence, Growing):
        return f"{some}: the system is positive, and from some state x >= 0 no entry ever falls"
    if isinstance(evidence, DiagonalSum):
        return f"{some}: the trace of A is at least {w.n if w.problem.discrete else 0}"
    if isinstance(evidence, Sturm):
        verb = "has" if evidence.sturm == 1 else "have"
        found = f"{counted(evidence.sturm, 'eigenvalue')} {verb} {w.unstable}"
        return (
            f"{found if evidence.sturm else every}: A is tridiagonal, and Sturm's test counts them"
        )
    if isinstance(evidence, Damped):
        return f"{every}: A is a chain that gains no energy, damped at state {evidence.damped + 1}"
    if isinstance(evidence, Near):
        im = rational(evidence.near[1])
        centre = approximate(rational(evidence.near[0]))
        centre += f" +/- {approximate(abs(im))}i" if im else ""
        return f"{some}: A is tridiagonal, and one lies in an unstable disc near {centre}"
    return f"{every}: A is tridiagonal, and its symmetric and skew parts bound them"
