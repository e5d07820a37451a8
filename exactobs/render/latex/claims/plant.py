"""Stability, observability and detectability of the plant, and their duals."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ....model.claim import Claim, Nothing
from ....model.evidence import Closure, Escape, Spectrum, Stability
from ....model.kinds import plant
from ....model.kinds.plant import DetectableDimension, Dimension, HiddenModes
from .. import matrices, roots
from ..arguments import spectra
from ..arguments.detection import detectable_pair
from ..arguments.spaces import Pair, actuated, closure, measured, show_krylov
from ..prose import agree, numeral
from ..writer import Writer
from .text import ClaimText, either

_WHOLE_MATRIX = 3
"""Up to so many states, Kalman's test shows the whole observability or controllability matrix."""


def _pair(w: Writer, dual: bool) -> Pair:
    return actuated(w) if dual else measured(w)


def _state_quality(w: Writer, pair: Pair, quality: str, dimension: int | None) -> None:
    if dimension == w.problem.n:
        w.say(f"The pair ${pair.name}$ is {quality}.")
    elif dimension is None:
        w.say(f"The pair ${pair.name}$ is not {quality}.")
    else:
        part = f"its {quality} part has dimension~${dimension}$"
        w.say(f"The pair ${pair.name}$ is not {quality}: {part}.")


def _prove_stable(w: Writer, claim: Claim[Nothing, Stability]) -> None:
    spectra.stability(w, "@A", w.problem.A, claim.evidence, bool(claim.holds))


def _state_observable(w: Writer, claim: Claim[Dimension, Closure], dual: bool = False) -> None:
    pair = _pair(w, dual)
    _state_quality(w, pair, pair.observable, claim.values.dimension)


def _prove_observable(w: Writer, claim: Claim[Dimension, Closure], dual: bool = False) -> None:
    pair, n = _pair(w, dual), w.problem.n
    if n <= _WHOLE_MATRIX and 0 < n * pair.M.nrows <= matrices.COLUMNS:
        show_krylov(w, pair)
        pair = replace(pair, krylov_is_shown=True)
    space = closure(w, pair, claim.evidence, reusable=True)
    if not claim.holds:
        w.say(f"By Kalman's test the {pair.observable} part has dimension ${space.dim}<{n}$.")


def _state_detectable(
    w: Writer, claim: Claim[DetectableDimension, HiddenModes], dual: bool = False
) -> None:
    pair = _pair(w, dual)
    dimension = w.problem.n if claim.holds else claim.values.dimension
    _state_quality(w, pair, pair.detectable, dimension)


def _prove_detectable(
    w: Writer, claim: Claim[DetectableDimension, HiddenModes], dual: bool = False
) -> None:
    pair, evidence, n = _pair(w, dual), claim.evidence, w.problem.n
    if evidence.escape is None:
        detectable_pair(w, pair, evidence.observed, evidence.hidden, reusable=True)
        return
    if isinstance(evidence.hidden, Spectrum):
        space = closure(w, pair, evidence.observed, reusable=True)
        J = pair.oriented(space.hidden(pair.A))
        spectra.spectrum(w, "@J", J, evidence.hidden, dual=dual)
        lost = sum(f.location.unstable * times for f, times in spectra.factors_of(evidence.hidden))
        w.say(
            f"The eigenvalues of $@J$ are the un{pair.observable} modes, and with multiplicity",
            f"{numeral(lost)} of them {agree(lost, 'is', 'are')} unstable. So the pair is not",
            f"{pair.detectable}, and its {pair.detectable} part has dimension",
            f"${n}-{lost}={n - lost}$.",
        )
    _pbh_witness(w, pair, evidence.escape)


def _pbh_witness(w: Writer, pair: Pair, escape: Escape) -> None:
    """The checker shows that a linear factor annihilates the state, whatever power is given."""
    if escape.factor.polynomial.degree > 1:
        return
    eigenvalue = w.equals(roots.only_root(escape.factor))
    eigenvector = "left eigenvector" if pair.dual else "eigenvector"
    w.say(rf"The PBH test fails at $\lambda{eigenvalue}$, on the {eigenvector}")
    w.show(w.matrix("@v", pair.oriented(escape.state)), end=",")
    w.say(rf"for which ${pair.times('@A', '@v')}=\lambda@v$ and ${pair.times(pair.m, '@v')}=@0$.")


TEXTS = (
    ClaimText(
        plant.STABLE,
        "$@A$ is stable",
        either("The matrix $@A$ is stable.", "The matrix $@A$ is not stable."),
        _prove_stable,
    ),
    ClaimText(plant.OBSERVABLE, "$(@A,@C)$ is observable", _state_observable, _prove_observable),
    ClaimText(plant.DETECTABLE, "$(@A,@C)$ is detectable", _state_detectable, _prove_detectable),
    ClaimText(
        plant.CONTROLLABLE,
        "$(@A,@B)$ is controllable",
        partial(_state_observable, dual=True),
        partial(_prove_observable, dual=True),
    ),
    ClaimText(
        plant.STABILIZABLE,
        "$(@A,@B)$ is stabilizable",
        partial(_state_detectable, dual=True),
        partial(_prove_detectable, dual=True),
    ),
)
