"""Stability, observability and detectability of the plant, and their duals."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ....exact import Formula, factorize
from ....model.claim import AnyClaim, Claim, Nothing
from ....model.evidence import Closure, Escape, Routh, Spectrum, Stability
from ....model.kinds import plant
from ....model.kinds.plant import DetectableDimension, Dimension, HiddenModes
from ...cases import Piece
from .. import formulas, matrices, numbers, roots
from ..arguments import routh, spectra
from ..arguments.detection import detectable_pair
from ..arguments.spaces import BY_HAND, Pair, actuated, closure, measured, show_krylov
from ..prose import agree, numeral
from ..writer import Writer
from .text import ClaimText, either, is_the_condition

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


def _stable_at_once(w: Writer, claim: AnyClaim, cases: list[Piece]) -> list[Piece]:
    factors = factorize(w.problem.A)
    routh.characteristic(w, "@A", factors)
    routh.conditions(w, [f for f, _ in factors])
    is_the_condition(w, claim, "all this holds")
    return []


def _observable_at_once(
    w: Writer, claim: AnyClaim, cases: list[Piece], dual: bool = False
) -> list[Piece] | None:
    """With one output the determinant decides. The cases where it is zero keep their proofs."""
    pair, n = _pair(w, dual), w.problem.n
    if pair.M.nrows != 1 or n > BY_HAND or claim.holds is False:
        return None
    _, entries = pair.first_blocks(n)
    determinant = entries.determinant()
    if not isinstance(determinant, Formula) or numbers.number(determinant) is None:
        return None
    w.say(f"The {'controllability' if dual else 'observability'} matrix is square:")
    if (shown := w.matrix(pair.krylov_symbol, entries)).full is not None:
        w.show(shown, end=",")
    w.show(rf"\det{pair.krylov_symbol}={formulas.factored(determinant)}")
    is_the_condition(w, claim, "this is non-zero")
    for piece in (piece for piece in cases if piece.claim.holds):
        inner = w.within(piece)
        with piece.case.assumed():
            inner.recall(
                "closure", (_pair(inner, dual).key, tuple(piece.claim.evidence.space.pivots))
            )
        w.keep_findings(piece, inner)
    return [piece for piece in cases if not piece.claim.holds]


def _state_observable(w: Writer, claim: Claim[Dimension, Closure], dual: bool = False) -> None:
    pair = _pair(w, dual)
    _state_quality(w, pair, pair.observable, claim.values.dimension)


def _prove_observable(w: Writer, claim: Claim[Dimension, Closure], dual: bool = False) -> None:
    pair, n = _pair(w, dual), w.problem.n
    if n <= _WHOLE_MATRIX and 0 < n * pair.M.nrows <= matrices.COLUMNS:
        show_krylov(w, pair)
        pair = replace(pair, krylov_is_shown=True)
    space = closure(w, pair, claim.evidence, reusable=True)
    if w.in_case and len(space.free) == 1 and space.dim:
        fault = "no input reaches" if dual else "the output does not see"
        w.say(f"Here $@N$ is {'a left' if dual else 'an'} eigenvector of $@A$ that {fault}.")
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
    if evidence.counted is not None:
        space = closure(w, pair, evidence.observed, reusable=True)
        w.say(f"The un{pair.observable} modes are the eigenvalues of $@J$.")
        J = pair.oriented(space.hidden(pair.A))
        spectra.stability(w, "@J", J, evidence.hidden, False, dual)
        w.say(f"Hence the pair is not {pair.detectable}.")
        if claim.values.dimension is not None:
            lost = n - claim.values.dimension
            w.say(f"Block by block, the certificate counts ${lost}$ unstable in all.")
        return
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
    elif isinstance(evidence.hidden, Routh):
        space = closure(w, pair, evidence.observed, reusable=True)
        w.say(f"The un{pair.observable} modes are the eigenvalues of $@J$.")
        spectra.stability(w, "@J", pair.oriented(space.hidden(pair.A)), evidence.hidden, False)
        w.say(f"Hence the pair is not {pair.detectable}.")
    if isinstance(evidence.escape, Escape):
        _pbh_witness(w, pair, evidence.escape)


def _pbh_witness(w: Writer, pair: Pair, escape: Escape) -> None:
    """The checker shows that a linear factor annihilates the state, whatever power is given."""
    if escape.factor.polynomial.degree > 1:
        return
    eigenvalue = w.equals(roots.only_root(escape.factor))
    eigenvector = "left eigenvector" if pair.dual else "eigenvector"
    w.say(f"The PBH test fails at ${w.eigenvalue}{eigenvalue}$, on the {eigenvector}")
    w.show(w.matrix("@v", pair.oriented(escape.state)), end=",")
    w.say(f"for which ${pair.times('@A', '@v')}={w.eigenvalue}@v$")
    w.say(f"and ${pair.times(pair.m, '@v')}=@0$.")


TEXTS = (
    ClaimText(
        plant.STABLE,
        "$@A$ is stable",
        either("The matrix $@A$ is stable.", "The matrix $@A$ is not stable."),
        _prove_stable,
        prove_at_once=_stable_at_once,
    ),
    ClaimText(
        plant.OBSERVABLE,
        "$(@A,@C)$ is observable",
        _state_observable,
        _prove_observable,
        prove_at_once=_observable_at_once,
    ),
    ClaimText(plant.DETECTABLE, "$(@A,@C)$ is detectable", _state_detectable, _prove_detectable),
    ClaimText(
        plant.CONTROLLABLE,
        "$(@A,@B)$ is controllable",
        partial(_state_observable, dual=True),
        partial(_prove_observable, dual=True),
        prove_at_once=partial(_observable_at_once, dual=True),
    ),
    ClaimText(
        plant.STABILIZABLE,
        "$(@A,@B)$ is stabilizable",
        partial(_state_detectable, dual=True),
        partial(_prove_detectable, dual=True),
    ),
)
