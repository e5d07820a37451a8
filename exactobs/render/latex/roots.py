"""Words for the checked factors of a polynomial, and for where their roots lie."""

from __future__ import annotations

from collections.abc import Mapping

from ...model import Json
from . import numbers
from .prose import Prose, count, joined, numeral

_WORDS = {
    True: ("inside the unit circle", "on the unit circle", "outside the unit circle"),
    False: ("in the open left half-plane", "on the imaginary axis", "in the open right half-plane"),
}
PLACES = ("stable", "boundary", "beyond")


def degree(factor: Json) -> int:
    return len(factor["coefficients"]) - 1


def unstable(factor: Json) -> int:
    """How many roots are not stable."""
    return degree(factor) - int(factor["location"]["stable"])


def root(w: Prose, factor: Json) -> str:
    """The root of a linear factor, after its sign of equality or approximation."""
    return w.equals(-numbers.fraction(factor["coefficients"][1]))


def where(w: Prose, location: Mapping[str, int]) -> str:
    found = [(location[key], words) for key, words in zip(PLACES, _WORDS[w.discrete])]
    found = [(k, words) for k, words in found if k]
    if len(found) > 1:
        return joined([f"{numeral(k)} {words}" for k, words in found])
    k, words = found[0]
    return ("" if k == 1 else "both " if k == 2 else "all ") + words


def written(w: Prose, factor: Json) -> str | None:
    return numbers.polynomial(factor["coefficients"], w.decimal)


def closed_form(w: Prose, factor: Json) -> str | None:
    return (
        numbers.quadratic_roots(factor["coefficients"], w.decimal) if degree(factor) == 2 else None
    )


def roots(w: Prose, factor: Json) -> str:
    """A noun phrase: the roots, exact where that is short, and where they lie."""
    place = where(w, factor["location"])
    if degree(factor) == 1:
        return f"the root $s{root(w, factor)}$, {place}"
    if (exact := closed_form(w, factor)) is not None:
        return f"the roots $s={exact}$, {place}"
    if degree(factor) > 12:
        return f"{degree(factor)} roots, {place}"
    near = [f"${z}$" for z in numbers.approximate_roots(**factor["discs"])]
    return f"{count(degree(factor), 'root')}, near {joined(near)}, {place}"
