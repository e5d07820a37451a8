"""Sentences about the poles of a state feedback, and those of an observer."""

from __future__ import annotations

from ...exact import Poly
from ...model import Claim
from ...model.evidence import Factor, Spectrum, Stability
from ...model.kinds import gains
from ...model.kinds.gains import ClosedLoop, ErrorPoles, PoleEvidence
from .layout import Lines
from .wording import Sentences, Wording

_MOST_FACTORS, _LONGEST_LINE = 12, 60


def _roots(w: Wording, factor: Factor) -> list[str]:
    closed = w.closed_form(factor.polynomial)
    return [f"~{root}" for root in w.near_roots(factor)] if closed is None else [closed]


def _times(count: int) -> str:
    return {1: "", 2: " (twice)"}.get(count, f" ({count} times)")


def _closed_poles(w: Wording, polynomial: Poly | None) -> str:
    """For a problem with formulas, whose evidence has no spectrum: all the roots, or nothing."""
    if w.problem.is_rational or polynomial is None or not 0 < polynomial.degree <= _MOST_FACTORS:
        return ""
    items = []
    for f, count in polynomial.factors():
        if (text := w.closed_form(f)) is None:
            return ""
        items += [root + _times(count) for root in text.split(", ")]
    return f"{w.unknown} = {', '.join(items)}"


def _poles(w: Wording, spectrum: Spectrum) -> str:
    """Such as "s = -1, -2 +/- 3 i (twice)". One without a short closed form is rounded, after ~."""
    counts: dict[Poly, int] = {}
    for factor, multiplicity in zip(spectrum.factors, spectrum.multiplicities):
        counts[factor.polynomial] = counts.get(factor.polynomial, 0) + multiplicity
    factors, items = {factor.polynomial: factor for factor in spectrum.factors}, []
    for f, count in list(counts.items())[:_MOST_FACTORS]:
        texts = _roots(w, factors[f])
        items += [root + _times(count) for text in texts for root in text.split(", ")]
    more = ", and more in the certificate" * (len(counts) > _MOST_FACTORS)
    return f"{w.unknown} = {', '.join(items)}{more}"


def _determinant(w: Wording, matrix: str, polynomial: Poly) -> str:
    text = w.polynomial(polynomial)
    if text is None:
        return f"det({w.unknown}I - {matrix}), of degree {polynomial.degree}, is in the certificate"
    return f"det({w.unknown}I - {matrix}) = {text}"


def _together(first: str, second: str) -> Lines:
    """On one line if that is short, so that a polynomial is seldom broken."""
    return [f"{first}; {second}"] if len(first + second) <= _LONGEST_LINE else [first, second]


def _feedback(w: Wording, claim: Claim[ClosedLoop, Stability]) -> Lines:
    verdict = f"A - BK is {'stable' if claim.holds else 'not stable'}"
    if isinstance(claim.evidence, Spectrum):
        verdict += f", with the poles {_poles(w, claim.evidence)}"
    elif poles := _closed_poles(w, claim.values.polynomial):
        verdict += f", with the poles {poles}"
    if claim.values.polynomial is None:
        return [verdict]
    return _together(verdict, _determinant(w, "A + BK", claim.values.polynomial))


def _error_poles(w: Wording, claim: Claim[ErrorPoles, PoleEvidence]) -> Lines:
    polynomial, spectrum = claim.values.polynomial, claim.evidence.spectrum
    if not polynomial.degree:
        return ["none, as the observer has no state"]
    poles = _closed_poles(w, polynomial) if spectrum is None else _poles(w, spectrum)
    determinant = _determinant(w, "F", polynomial)
    return _together(poles, determinant) if poles else [determinant]


SENTENCES: Sentences = {gains.FEEDBACK: _feedback, gains.ERROR_POLES: _error_poles}
