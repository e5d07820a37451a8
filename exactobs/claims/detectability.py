"""Stability, observability and detectability, their duals, and the modes behind them."""

from __future__ import annotations

from ..exact import Matrix, Poly, closure, kernel, locate, separating_vector, vstack
from ..exact.roots import irreducibility_primes
from ..model import Claim, Json
from .evidence import Detection, Map, Pair, location
from .task import Task


def stable(task: Task) -> Claim:
    return Claim("stable", task.dynamics.stable, {}, task.dynamics.stability)


def observable(task: Task) -> Claim:
    return _complete("observable", task.outputs)


def controllable(task: Task) -> Claim:
    return _complete("controllable", task.inputs)


def detectable(task: Task) -> Claim:
    return _stable_when_hidden("detectable", task.outputs)


def stabilizable(task: Task) -> Claim:
    return _stable_when_hidden("stabilizable", task.inputs)


def _complete(kind: str, pair: Pair) -> Claim:
    space = pair.observed
    return Claim(kind, space.dim == space.n, {"dimension": space.dim}, pair.evidence)


def _stable_when_hidden(kind: str, pair: Pair) -> Claim:
    hidden, n = pair.hidden, pair.A.nrows
    if hidden.stable:
        evidence = {"observed": pair.evidence, "hidden": hidden.stability}
        return Claim(kind, True, {"dimension": n}, evidence)
    lost = sum(locate(f, pair.discrete).unstable * e for f, e in hidden.factors)
    escape = Detection(pair, None).escape_evidence()
    evidence = {"observed": pair.evidence, "hidden": hidden.spectrum, "escape": escape}
    return Claim(kind, False, {"dimension": n - lost}, evidence)


def modes(task: Task) -> Claim:
    pair, listed, details = task.outputs, [], []
    for f, multiplicity in task.dynamics.factors:
        hidden = _generators(pair.hidden, f)
        vectors = [(pair.observed.kernel @ u).primitive().flat_text() for u in hidden]
        primes = irreducibility_primes(f)
        details.append({"vectors": vectors, "primes": primes or []})
        listed.append(
            {
                "factor": list(f.coefficients),
                "irreducible": None if primes is None else True,
                "multiplicity": multiplicity,
                "roots": location(f, pair.discrete),
                "pbh_rank": pair.A.nrows - len(vectors),
            }
        )
    evidence = {"observed": pair.evidence, "spectrum": task.dynamics.spectrum, "modes": details}
    return Claim("modes", True, {"modes": listed}, evidence)


def _generators(hidden: Map, f: Poly) -> list[Matrix]:
    """Columns whose chains split the kernel of f(J): one for each eigenvector at a root of f."""
    if all(f != g for g, _ in hidden.factors):
        return []
    N, chosen = kernel(f.at(hidden.K)).T, list[Matrix]()
    while True:
        spanned = closure(vstack(chosen, N.ncols), hidden.K.T)
        if (row := separating_vector(spanned.kernel.T, N.T)) is None:
            return [u.T for u in chosen]
        chosen.append(row.T)


def functionally_observable(task: Task) -> Claim:
    evidence: Json = {"observed": task.outputs.evidence}
    v = separating_vector(task.problem.functions, task.outputs.observed.kernel)
    if v is not None:
        evidence["vector"] = v.flat_text()
    return Claim("functionally-observable", v is None, {}, evidence)


def functionally_detectable(task: Task) -> Claim:
    found = Detection(task.outputs, task.problem.L)
    evidence = found.evidence() if found.holds else {"escape": found.escape_evidence()}
    return Claim("functionally-detectable", found.holds, {}, evidence)
