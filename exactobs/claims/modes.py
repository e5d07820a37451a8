"""The table of modes."""

from __future__ import annotations

from ..exact import Matrix, Poly, characteristic, closure, kernel, separating_vector, vstack
from ..exact.coprime import distinct_factors, multiplicity, refined
from ..exact.modules import restriction
from ..exact.roots import irreducibility_primes
from ..exact.routh import RouthTest, first_failure
from ..model import AnyClaim
from ..model.evidence import Closure, Spectrum
from ..model.kinds.modes import MODES, Copies, Mode, ModeProof, Modes, ModesEvidence, TestedFactors
from .evidence import Map, Pair
from .task import Solvers, Task

_MOST_HIDDEN_STATES_COUNTED = 30
"""Past this the copies are not counted: the checker's work grows with the fourth power."""


def modes(task: Task) -> AnyClaim:
    problem = task.problem
    outputs = task.outputs if problem.sensors else None
    inputs = None if problem.B is None else task.inputs
    counted = all(
        len(pair.observed.free) <= _MOST_HIDDEN_STATES_COUNTED for pair in (outputs, inputs) if pair
    )
    if outputs and not counted:
        inputs = None
    pairs = {"unobservable": outputs, "uncontrollable": inputs}
    maps = {name: pair.hidden.K for name, pair in pairs.items() if pair}
    neither = None
    if outputs and inputs:
        J = outputs.hidden.K
        neither = closure(inputs.observed.kernel.T @ outputs.observed.kernel, J)
        maps["neither"] = neither.induced(J)
    hidden = {name: characteristic(J) for name, J in maps.items() if counted}

    spectrum: Spectrum | TestedFactors
    if problem.A.is_rational and all(J.is_rational for J in maps.values()):
        spectrum, factors = task.dynamics.spectrum, task.dynamics.factors
    else:
        spectrum = _tested_factors(task.dynamics, list(maps.values()))
        factors = list(zip(spectrum.polynomials, spectrum.multiplicities))

    listed, proofs, copies = [], [], []
    for k, (f, times) in enumerate(factors):
        vectors, left = (_hidden_vectors(pair, f) if pair else None for pair in (outputs, inputs))
        primes = irreducibility_primes(f) if isinstance(spectrum, Spectrum) else None
        proofs.append(ModeProof(vectors=vectors, left=left, primes=primes or []))
        listed.append(
            Mode(
                factor=f,
                irreducible=None if primes is None else True,
                multiplicity=times,
                roots=spectrum.factors[k].location if isinstance(spectrum, Spectrum) else None,
                stable=None if isinstance(spectrum, Spectrum) else spectrum.failing[k] is None,
                pbh_rank=None if vectors is None else problem.n - vectors.nrows,
            )
        )
        counts = {name: multiplicity(f, p) for name, p in hidden.items()}
        rank = None if left is None else problem.n - left.nrows
        copies.append(Copies(**counts, input_pbh_rank=rank))
    evidence = ModesEvidence(
        observed=outputs.evidence if outputs else None,
        reached=inputs.evidence if inputs else None,
        neither=Closure(neither) if neither else None,
        spectrum=spectrum,
        modes=proofs,
    )
    return MODES.claim(True, Modes(listed, copies if counted else None), evidence)


def _tested_factors(dynamics: Map, hidden: list[Matrix]) -> TestedFactors:
    """With formulas no factor is known to be irreducible. So they are split until the roots of
    each are hidden equally often, and have equally many hidden eigenvectors."""
    p = characteristic(dynamics.K)
    factors = distinct_factors(p)
    for J in hidden:
        factors = refined(factors, characteristic(J))
        for f in [f for f in factors if f.degree > 1]:
            if (eigenvectors := kernel(f.at(J))).ncols:
                factors = refined(factors, characteristic(restriction(J, eigenvectors)))
    failures = [first_failure([RouthTest(f, dynamics.discrete)]) for f in factors]
    return TestedFactors(
        polynomials=factors,
        multiplicities=[multiplicity(f, p) for f in factors],
        failing=[None if failure is None else failure[1] for failure in failures],
    )


def _hidden_vectors(pair: Pair, f: Poly) -> Matrix:
    states = (pair.observed.kernel @ u for u in _generators(pair.hidden, f))
    return vstack((state.primitive().T for state in states), pair.A.nrows)


def _generators(hidden: Map, f: Poly) -> list[Matrix]:
    """Columns whose chains split the kernel of f(J): one for each eigenvector at a root of f."""
    if (
        hidden.K.is_rational
        and f.is_rational
        and all(f.gcd(g).degree == 0 for g, _ in hidden.factors)
    ):
        return []
    N, chosen = kernel(f.at(hidden.K)).T, list[Matrix]()
    while True:
        spanned = closure(vstack(chosen, N.ncols), hidden.K.T)
        if (row := separating_vector(spanned.kernel.T, N.T)) is None:
            return [u.T for u in chosen]
        chosen.append(row.T)


SOLVERS: Solvers = {MODES: modes}
