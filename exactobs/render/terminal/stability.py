"""Why A is stable, or is not."""

from __future__ import annotations

from decimal import ROUND_DOWN
from fractions import Fraction

from ...exact import Number, Poly
from ...messages import counted
from ...model import Claim, Nothing
from ...model.evidence import (
    Blocks,
    Escape,
    Factor,
    FailingFactor,
    LargeTrace,
    Location,
    Lyapunov,
    NegativeForm,
    Powers,
    Stability,
)
from ...model.structure import Structure
from ..blocks import unstable_entry
from ..numbers import approximate, rounded
from ..roots import linear_root
from .layout import Lines
from .structure import structure_reason
from .wording import Wording, unstable_factor


def stable_lines(w: Wording, claim: Claim[Nothing, Stability]) -> Lines:
    evidence = claim.evidence
    if isinstance(evidence, Structure):
        return [structure_reason(w, evidence)]
    if not claim.holds:
        return [_instability(w, evidence)]
    reason = f"every eigenvalue has {w.region}"
    if isinstance(evidence, Blocks):
        largest = max(len(block.states) for block in evidence.blocks)
        form = f"block triangular, with blocks of at most {counted(largest, 'state')}"
        return [
            f"{reason}: in some order of the states A is {form if largest > 1 else 'triangular'}"
        ]
    if isinstance(evidence, Lyapunov):
        lines: Lines = [f"{reason}, by a quadratic Lyapunov function"]
        if evidence.margin is not None:
            margin = approximate(Fraction(rounded(evidence.margin, 2, ROUND_DOWN)))
            lines.append(f"A + E is stable too, for every E of 2-norm at most {margin}")
        return lines
    return [reason + w.eigenvalues(evidence)]


def _instability(w: Wording, evidence: Stability) -> str:
    some = f"an eigenvalue has {w.unstable}"
    if isinstance(evidence, LargeTrace | Powers):
        base = "A" if w.problem.discrete else "the Cayley transform of A"
        power = 2 * evidence.trace if isinstance(evidence, LargeTrace) else 2**evidence.squarings
        return f"{some}: {base} to the power {power} has too large a trace"
    if isinstance(evidence, NegativeForm):
        return (
            f"{some}: a quadratic form that is negative at some state keeps decreasing from there"
        )
    if isinstance(evidence, Escape):
        return f"{_unstable_mode(w, evidence.factor)}: {w.witness(evidence)}"
    if factor := unstable_factor(evidence):
        return _unstable_mode(w, factor)
    assert isinstance(evidence, Blocks)
    if (state := unstable_entry(w.problem.A, evidence, w.problem.discrete)) is None:
        return f"{some}: in some order of the states A is block triangular, with an unstable block"
    mode = w.problem.A.block([state], [state]).trace()
    on_boundary = _is_on_boundary(w, mode)
    factor = Factor(Poly.of([1, -mode]), Location(0, int(on_boundary), int(not on_boundary)))
    return f"{_unstable_mode(w, factor)}: state {state + 1} is a diagonal block of its own"


def _is_on_boundary(w: Wording, mode: Number) -> bool:
    return mode in ((1, -1) if w.problem.discrete else (0,))


def _unstable_mode(w: Wording, factor: Factor | FailingFactor) -> str:
    if isinstance(factor, FailingFactor):
        f, test = factor.polynomial, "Jury" if w.problem.discrete else "Routh-Hurwitz"
        if f.degree == 1 and f.is_rational and _is_on_boundary(w, linear_root(f)):
            return f"{w.mode(factor)} lies on {w.boundary}"
        if f.degree == 1:
            return f"{w.mode(factor)} has {w.unstable}"
        return f"{w.polynomial(f) or f'a factor of degree {f.degree}'} fails the {test} test"
    beyond = "outside" if w.problem.discrete else "right of"
    count = factor.location.beyond or factor.location.boundary
    place = beyond if factor.location.beyond else "on"
    verb = "has a root" if w.is_pair(factor) and count == 1 else "lies"
    return f"{w.mode(factor)} {verb} {place} {w.boundary}"
