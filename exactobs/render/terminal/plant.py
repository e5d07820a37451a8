"""Sentences about the plant."""

from __future__ import annotations

from ...messages import counted, listed
from ...model import Claim, Nothing
from ...model.evidence import Closure, Location
from ...model.kinds import plant
from .layout import Lines
from .stability import stable_lines
from .wording import Sentences, Wording, is_eigenvector


def _observable(w: Wording, claim: Claim[plant.Dimension, Closure]) -> Lines:
    if claim.holds:
        return [f"[C; CA; ...] has full rank {w.n}"]
    state = w.vector(claim.evidence.space.kernel.columns([0]))
    rank = f"[C; CA; ...] has rank {claim.values.dimension} of {w.n}"
    return [f"{rank}: the state {state} is unobservable"]


def _controllable(w: Wording, claim: Claim[plant.Dimension, Closure]) -> Lines:
    if claim.holds:
        return [f"[B AB ...] has full rank {w.n}"]
    row = w.vector(claim.evidence.space.kernel.columns([0]))
    rank = f"[B AB ...] has rank {claim.values.dimension} of {w.n}"
    return [f"{rank}: no input affects w x, for w = {row}"]


def _detectable(w: Wording, claim: Claim[plant.DetectableDimension, plant.HiddenModes]) -> Lines:
    """Of `stabilizable` too, whose evidence is about the transposed pair."""
    dual, evidence = claim.kind == plant.STABILIZABLE.name, claim.evidence
    hidden = "uncontrollable" if dual else "unobservable"
    if (escape := evidence.escape) is None:
        if evidence.observed.space.dim == w.n:
            return [f"no mode is {hidden}"]
        return [f"the {hidden} modes are stable{w.eigenvalues(evidence.hidden)}"]
    witness = w.witness(escape)
    if dual:
        noun = "eigenvector" if is_eigenvector(escape) else "vector"
        witness = f"left {noun} {w.vector(escape.state)}"
    reason = f"{w.mode(escape.factor)} is {hidden}: {witness}"
    if claim.values.dimension is not None:
        reason += f"; the {claim.kind} part has dimension {claim.values.dimension} of {w.n}"
    return [reason]


def _where(roots: Location) -> str:
    counts = {"stable": roots.stable, "on the boundary": roots.boundary, "unstable": roots.beyond}
    places = [place for place, count in counts.items() if count]
    if len(places) == 1:
        return places[0]
    return ", ".join(f"{counts[place]} {place}" for place in places)


def _modes(w: Wording, claim: Claim[plant.Modes, plant.ModesEvidence]) -> Lines:
    lines: Lines = []
    for mode, factor in zip(claim.values.modes, claim.evidence.spectrum.factors):
        times = f" ({mode.multiplicity} times)" if mode.multiplicity > 1 else ""
        seen = "observable" if mode.pbh_rank == w.n else "unobservable"
        rank = f"PBH rank {mode.pbh_rank} of {w.n}"
        lines.append(f"{w.roots(mode.factor)}{times}: {_where(mode.roots)}; {rank}, {seen}")
        if w.closed_form(mode.factor) is None:
            lines.append(f"near s = {listed(w.near_roots(factor), 4)}")
    return lines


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
    plant.MODES: _modes,
    plant.OBSERVABLE_DECOMPOSITION: _observable_decomposition,
    plant.CONTROLLABLE: _controllable,
    plant.STABILIZABLE: _detectable,
    plant.KALMAN_DECOMPOSITION: _kalman_decomposition,
}
