"""Rules for the poles that a gain gives: those of a state feedback, and those of an observer."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import Rejected, Verdict, fields, need, table
from .matrix import Number, from_rows, read
from .observers import given_observer, whole_F
from .problem import Problem
from .ranks import characteristic
from .stability import Factor, product, spectrum, stable


def feedback(P: Problem, values: Any, evidence: Any) -> Verdict:
    """A - B K is stable. Evidence that factors its characteristic polynomial gives that too."""
    if P.B is None or P.K is None:
        raise Rejected("the problem has no feedback K")
    closed = P.A - P.B @ P.K
    if "factors" in table(evidence):
        factors = spectrum(closed, evidence, P.discrete)
        return not any(f.unstable for f, _ in factors), stated(values, monic_product(factors))
    holds = stable(closed, evidence, P.discrete)
    return holds, stated(values, characteristic(closed)) if "polynomials" in evidence else {}


def error_poles(P: Problem, values: Any, evidence: Any) -> Verdict:
    """The characteristic polynomial of the whole F: from its factors, or else by expanding it."""
    F, (factors,) = whole_F(given_observer(P)), fields(evidence, "spectrum?")
    if factors is None:
        return True, stated(values, characteristic(F))
    return True, stated(values, monic_product(spectrum(F, factors, P.discrete)))


def monic_product(factors: list[tuple[Factor, int]]) -> list[Number]:
    p = product((f.p, count) for f, count in factors)
    return [Fraction(c, p[0]) for c in p]


def stated(values: Any, p: list[Number]) -> dict[str, Any]:
    (coefficients,) = fields(values, "polynomial")
    given = read([coefficients], 1, len(p))
    need(given == from_rows([p], len(p)), "the characteristic polynomial is another")
    return {"polynomial": coefficients}
