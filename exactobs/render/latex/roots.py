"""Words for the checked factors of a polynomial, and for where their roots lie."""

from __future__ import annotations

from ...exact import Number
from ...model.evidence import Factor, FailingFactor, Location
from ..roots import linear_root, near_roots
from . import numbers
from .prose import LISTED, Prose, count, joined, numeral

_DISCRETE = ("inside the unit circle", "on the unit circle", "outside the unit circle")
_CONTINUOUS = (
    "in the open left half-plane",
    "on the imaginary axis",
    "in the open right half-plane",
)


def only_root(factor: Factor | FailingFactor) -> Number:
    """The root of a linear factor."""
    return linear_root(factor.polynomial)


def where(w: Prose, location: Location) -> str:
    counts = location.stable, location.boundary, location.beyond
    places = zip(counts, _DISCRETE if w.discrete else _CONTINUOUS)
    found = [(number, place) for number, place in places if number]
    if len(found) > 1:
        return joined([f"{numeral(number)} {place}" for number, place in found])
    number, place = found[0]
    return {1: "", 2: "both "}.get(number, "all ") + place


def written(w: Prose, factor: Factor | FailingFactor) -> str | None:
    """The polynomial, unless it is too long."""
    return numbers.polynomial(factor.polynomial, w.decimal)


def named(w: Prose, factor: Factor | FailingFactor) -> str:
    """What follows "the factor" in a sentence."""
    text = written(w, factor)
    return f"${text}$" if text else f"of degree {factor.polynomial.degree}"


def closed_form(w: Prose, factor: Factor) -> str | None:
    """The roots of a quadratic factor, where they are short."""
    return numbers.both_roots(factor.polynomial, w.decimal)


def roots(w: Prose, factor: Factor) -> str:
    """A noun phrase: the roots, exact where that is short, and where they lie."""
    degree, place = factor.polynomial.degree, where(w, factor.location)
    if degree == 1:
        return f"the root $s{w.equals(only_root(factor))}$, {place}"
    if (exact := closed_form(w, factor)) is not None:
        return f"the roots $s={exact}$, {place}"
    if degree > LISTED or factor.discs is None:
        return f"{count(degree, 'root')}, {place}"
    near = [f"${numbers.near(root)}$" for root in near_roots(factor.discs, w.discrete)]
    return f"{count(degree, 'root')}, near {joined(near)}, {place}"
