"""Sentences about the plant."""

from __future__ import annotations

from ...exact import Matrix
from ...messages import counted
from ...model import Claim, Nothing
from ...model.evidence import Closure, Escape
from ...model.kinds import plant
from .layout import Lines
from .stability import stable_lines
from .wording import Sentences, Wording, is_eigenvector

_MOST_VECTORS = 6


def _basis(w: Wording, kernel: Matrix) -> str:
    """The columns, or the first few of them."""
    count = kernel.ncols
    vectors = [w.vector(kernel.columns([j])) for j in range(min(count, _MOST_VECTORS))]
    if any("in the certificate" in text for text in vectors):
        return f"{counted(count, 'vector')} in the certificate"
    more = count - len(vectors)
    return ", ".join(vectors) + (f" and {more} more in the certificate" if more else "")


def _observable(w: Wording, claim: Claim[plant.Dimension, Closure]) -> Lines:
    if claim.holds:
        return [f"[C; CA; ...] has full rank {w.n}"]
    rank = f"[C; CA; ...] has rank {claim.values.dimension} of {w.n}"
    kernel = claim.evidence.space.kernel
    if kernel.ncols == 1 and not w.alone:  # the report on a network is long enough
        return [f"{rank}: the state {w.vector(kernel)} is unobservable"]
    return [rank, f"the unobservable subspace is spanned by {_basis(w, kernel)}"]


def _controllable(w: Wording, claim: Claim[plant.Dimension, Closure]) -> Lines:
    """In discrete time some books mean less by the word, so it is said to be about reaching."""
    if claim.holds:
        return [
            f"[B AB ...] has full rank {w.n}" + ": every state is reachable" * w.problem.discrete
        ]
    rank = f"[B AB ...] has rank {claim.values.dimension} of {w.n}"
    rank += ", so not every state is reachable" * w.problem.discrete
    return [rank, f"u does not affect v x, for v = {_basis(w, claim.evidence.space.kernel)}"]


def _detectable(w: Wording, claim: Claim[plant.DetectableDimension, plant.HiddenModes]) -> Lines:
    """Of `stabilizable` too, whose evidence is about the transposed pair."""
    dual, evidence = claim.kind == plant.STABILIZABLE.name, claim.evidence
    hidden = "uncontrollable" if dual else "unobservable"
    if evidence.counted:
        lost = w.n - (dimension := claim.values.dimension or 0)
        modes = f"{counted(lost, 'unstable mode')} {'is' if lost == 1 else 'are'} {hidden}"
        return [f"{modes}; the {claim.kind} part has dimension {dimension} of {w.n}"]
    if (escape := evidence.escape) is None and claim.holds:
        if evidence.observed.space.dim == w.n:
            return [f"no mode is {hidden}"]
        return [f"the {hidden} modes are stable{w.eigenvalues(evidence.hidden)}"]
    if not isinstance(escape, Escape):
        return [f"{w.some_mode(evidence.hidden)} is {hidden}"]
    witness = w.witness(escape)
    if dual:
        noun = "eigenvector" if is_eigenvector(escape) else "vector"
        witness = f"left {noun} {w.vector(escape.state)}"
    reason = f"{w.mode(escape.factor)} is {hidden}: {witness}"
    if claim.values.dimension is not None:
        reason += f"; the {claim.kind} part has dimension {claim.values.dimension} of {w.n}"
    return [reason]


def _observable_decomposition(
    w: Wording, claim: Claim[plant.ObservableDecomposition, Nothing]
) -> Lines:
    values = claim.values
    seen, hidden = values.sizes
    reason = f"z = T x has {counted(seen, 'observable state')}, then {hidden} unobservable"
    return [reason, w.in_rows({"T": values.T, "A_bar": values.A_bar, "C_bar": values.C_bar})]


def _kalman_decomposition(w: Wording, claim: Claim[plant.KalmanDecomposition, Nothing]) -> Lines:
    values = claim.values
    both, driven, seen, neither = values.sizes
    reason = (
        f"z = T x has {both} controllable and observable, {driven} only controllable,"
        f" {seen} only observable, {neither} neither"
    )
    matrices = {"T": values.T, "A_bar": values.A_bar, "B_bar": values.B_bar, "C_bar": values.C_bar}
    return [reason, w.in_rows(matrices)]


SENTENCES: Sentences = {
    plant.STABLE: stable_lines,
    plant.OBSERVABLE: _observable,
    plant.DETECTABLE: _detectable,
    plant.OBSERVABLE_DECOMPOSITION: _observable_decomposition,
    plant.CONTROLLABLE: _controllable,
    plant.STABILIZABLE: _detectable,
    plant.KALMAN_DECOMPOSITION: _kalman_decomposition,
}
