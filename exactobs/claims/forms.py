"""Canonical forms, Gramians, and hidden parts that are nilpotent."""

from __future__ import annotations

from typing import Any

from ..exact import Matrix, characteristic, hstack, vstack
from ..exact.gramians import lyapunov
from ..exact.jordan import real_jordan_form
from ..exact.modules import nilpotency_index
from ..exact.spaces import luenberger_chains
from ..model import NOTHING, AnyClaim, Kind, Nothing, Problem
from ..model.kinds import forms
from .evidence import Pair
from .task import Solvers, Task


def reconstructible(task: Task) -> AnyClaim:
    return _nilpotent_when_hidden(forms.RECONSTRUCTIBLE, task.outputs)


def null_controllable(task: Task) -> AnyClaim:
    return _nilpotent_when_hidden(forms.NULL_CONTROLLABLE, task.inputs)


def _nilpotent_when_hidden(kind: Kind[Nothing, forms.HiddenPowers], pair: Pair) -> AnyClaim:
    """By Newton's identities, trace J^k is first non-zero where the coefficient k of J's
    characteristic polynomial is."""
    J = pair.hidden.K
    if J.is_rational and J.trace():
        return kind.claim(False, NOTHING, forms.HiddenPowers(pair.evidence, trace=1))
    for k, c in enumerate(characteristic(J).numbers()[1:], 1):
        if c:
            return kind.claim(False, NOTHING, forms.HiddenPowers(pair.evidence, trace=k))
    index = nilpotency_index(J) if J.is_rational and J.nrows else None
    return kind.claim(True, NOTHING, forms.HiddenPowers(pair.evidence, nilpotent=index))


def controllable_decomposition(task: Task) -> AnyClaim:
    space = task.inputs.observed
    T = vstack([Matrix.units(space.pivots, space.n), space.kernel.T])
    inverse = vstack([space.basis, Matrix.units(space.free, space.n)]).T
    values = forms.ControllableDecomposition(
        T=T,
        A_bar=T @ task.problem.A @ inverse,
        B_bar=T @ task.inputs.C.T,
        sizes=[space.dim, space.n - space.dim],
    )
    return forms.CONTROLLABLE_DECOMPOSITION.claim(True, values, NOTHING)


def _plant_in(problem: Problem, T: Matrix, inverse: Matrix) -> dict[str, Any]:
    """B_bar and C_bar in z = T x, as far as the plant has them."""
    return {
        "B_bar": None if problem.B is None else T @ problem.B,
        "C_bar": problem.C @ inverse if problem.sensors else None,
    }


def observable_canonical_form(task: Task) -> AnyClaim:
    return _canonical_form(task, task.outputs, dual=False)


def controllable_canonical_form(task: Task) -> AnyClaim:
    return _canonical_form(task, task.inputs, dual=True)


def _canonical_form(task: Task, pair: Pair, dual: bool) -> AnyClaim:
    kind = forms.CONTROLLABLE_CANONICAL_FORM if dual else forms.OBSERVABLE_CANONICAL_FORM
    if pair.observed.free:
        return kind.claim(False, NOTHING, pair.evidence)
    chains = luenberger_chains(pair.C, pair.A)
    basis, indices = hstack([q for chain in chains for q in chain]), list(map(len, chains))
    T, inverse = (basis.T, basis.inverse().T) if dual else (basis.inverse(), basis)
    plant = _plant_in(task.problem, T, inverse)
    values = forms.CanonicalForm(T=T, A_bar=T @ task.problem.A @ inverse, indices=indices, **plant)
    return kind.claim(True, values, NOTHING)


def jordan_form(task: Task) -> AnyClaim:
    if (found := real_jordan_form(task.problem.A)) is None:
        return forms.JORDAN_FORM.undecided()
    plant = _plant_in(task.problem, found.T, found.V)
    values = forms.JordanForm(T=found.T, V=found.V, A_bar=found.J, sizes=found.sizes, **plant)
    return forms.JORDAN_FORM.claim(True, values, NOTHING)


def gramians(task: Task) -> AnyClaim:
    problem, dynamics = task.problem, task.dynamics
    if not dynamics.stable:
        return forms.GRAMIANS.claim(False, forms.Gramians(), dynamics.stability)
    values = forms.Gramians(
        Wo=_gramian(task.outputs) if problem.sensors else None,
        Wc=None if problem.B is None else _gramian(task.inputs),
    )
    return forms.GRAMIANS.claim(True, values, dynamics.stability)


def _gramian(pair: Pair) -> Matrix:
    return lyapunov(pair.A, pair.C.T @ pair.C, pair.discrete)


SOLVERS: Solvers = {
    forms.RECONSTRUCTIBLE: reconstructible,
    forms.NULL_CONTROLLABLE: null_controllable,
    forms.CONTROLLABLE_DECOMPOSITION: controllable_decomposition,
    forms.OBSERVABLE_CANONICAL_FORM: observable_canonical_form,
    forms.CONTROLLABLE_CANONICAL_FORM: controllable_canonical_form,
    forms.JORDAN_FORM: jordan_form,
    forms.GRAMIANS: gramians,
}
