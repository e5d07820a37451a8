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


def _poles(w: Wording, spectrum: Spectrum) -> str:
    """Such as "s = -1, -2 +/- 3 i (twice)". One without a short closed form is rounded, after ~."""
    counts: dict[Poly, int] = {}
    for factor, multiplicity in zip(spectrum.factors, spectrum.multiplicities):
        counts[factor.polynomial] = counts.get(factor.polynomial, 0) + multiplicity
    factors, items = {factor.polynomial: factor for factor in spectrum.factors}, []
    for f, count in list(counts.items())[:_MOST_FACTORS]:
        times = {1: "", 2: " (twice)"}.get(count, f" ({count} times)")
        items += [root + times for text in _roots(w, factors[f]) for root in text.split(", ")]
    more = ", and more in the certificate" * (len(counts) > _MOST_FACTORS)
    return f"s = {', '.join(items)}{more}"


def _determinant(w: Wording, matrix: str, polynomial: Poly) -> str:
    text = w.polynomial(polynomial)
    if text is None:
        return f"det(sI - {matrix}), of degree {polynomial.degree}, is in the certificate"
    return f"det(sI - {matrix}) = {text}"


def _together(first: str, second: str) -> Lines:
    """On one line if that is short, so that a polynomial is seldom broken."""
    return [f"{first}; {second}"] if len(first + second) <= _LONGEST_LINE else [first, second]


def _feedback(w: Wording, claim: Claim[ClosedLoop, Stability]) -> Lines:
    verdict = f"A - BK is {'stable' if claim.holds else 'not stable'}"
    if isinstance(claim.evidence, Spectrum):
        verdict += f", with the poles {_poles(w, claim.evidence)}"
    if claim.values.polynomial is None:
        return [verdict]
    return _together(verdict, _determinant(w, "A + BK", claim.values.polynomial))


def _error_poles(w: Wording, claim: Claim[ErrorPoles, PoleEvidence]) -> Lines:
    polynomial, spectrum = claim.values.polynomial, claim.evidence.spectrum
    if not polynomial.degree:
        return ["none, as the observer has no state"]
    if spectrum is None:
        return [_determinant(w, "F", polynomial)]
    return _together(_poles(w, spectrum), _determinant(w, "F", polynomial))


SENTENCES: Sentences = {gains.FEEDBACK: _feedback, gains.ERROR_POLES: _error_poles}
