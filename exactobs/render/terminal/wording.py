"""What the sentences about all claims have in common.

A sentence may say only what the checker's rule establishes. The certificate may be another
solver's: a factor may be reducible, a witness need not be the simplest, and optional evidence may
be absent.
"""

from __future__ import annotations

from collections.abc import Callable

from ...model import AnyClaim, Problem
from ...model.claim import AnyKind
from ...model.evidence import (
    Blocks,
    Detects,
    Escape,
    Factor,
    FailingFactor,
    Routh,
    Spectrum,
    Stability,
)
from ..roots import near_roots
from .layout import Lines
from .notation import Notation, near_root

_MOST_FACTORS_LISTED, _LONGEST_LIST = 9, 50


class Wording(Notation):
    def __init__(self, problem: Problem, full: bool = False) -> None:
        taken = () if problem.is_rational else problem.domain.symbols
        s = next((letter for letter in ("s", "z", "lambda") if letter not in taken), "_s")
        super().__init__(problem.notation == "decimal", full, s)
        self.problem, self.n = problem, problem.n
        self.alone = problem.single and len(problem.sensors) == 1
        """The user gave one plant with its C, and so knows of no node."""
        self.boundary = "the unit circle" if problem.discrete else "the imaginary axis"
        self.region = f"|{s}| < 1" if problem.discrete else f"Re {s} < 0"
        self.unstable = f"|{s}| >= 1" if problem.discrete else f"Re {s} >= 0"

    def near_roots(self, factor: Factor) -> list[str]:
        """The least stable first. A factor of degree 1 has none, since its root is exact."""
        if factor.discs is None:
            return []
        return [near_root(root) for root in near_roots(factor.discs, self.problem.discrete)]

    def is_pair(self, factor: Factor) -> bool:
        """Whether `mode` names two roots."""
        return factor.polynomial.degree == 2 and self.closed_form(factor.polynomial) is not None

    def mode(self, factor: Factor | FailingFactor) -> str:
        """A factor by its roots, or by its least stable root where they have no short form."""
        roots = self.roots(factor.polynomial)
        if factor.polynomial.degree == 1:
            return f"the mode {roots}"
        if isinstance(factor, FailingFactor):
            f = factor.polynomial
            return f"an unstable root of {self.polynomial(f) or f'a factor of degree {f.degree}'}"
        if self.is_pair(factor):
            return f"the mode pair {roots}"
        return f"the mode near {self.unknown} = {self.near_roots(factor)[0]} (one of {roots})"

    def eigenvalues(self, stability: Stability) -> str:
        """All the roots of a short spectrum in brackets, or nothing."""
        factors = stability.polynomials if isinstance(stability, Routh) else []
        if isinstance(stability, Spectrum):
            factors = [factor.polynomial for factor in stability.factors]
        if len(factors) > _MOST_FACTORS_LISTED:
            return ""
        distinct = dict.fromkeys(factors)
        closed = [text for f in distinct if (text := self.closed_form(f)) is not None]
        parts = [f"{self.unknown} = " + ", ".join(closed)] if closed else []
        parts += [self.roots(f) for f in distinct if self.closed_form(f) is None]
        text = "; ".join(parts)
        return f" ({text})" if 0 < len(text) <= _LONGEST_LIST else ""

    def witness(self, escape: Escape) -> str:
        noun = "eigenvector" if is_eigenvector(escape) else "initial state"
        return f"{noun} {self.vector(escape.state)}"

    def some_mode(self, stability: Stability) -> str:
        """Of a matrix that is not stable."""
        factor = unstable_factor(stability)
        return "an unstable mode" if factor is None else self.mode(factor)

    def undetected(self, escape: Escape | Detects) -> str:
        """For an escape that some sensors do not see, and that shows in L x."""
        if isinstance(escape, Detects):
            return f"{self.some_mode(escape.stable)} is unobservable but moves L x"
        return f"{self.mode(escape.factor)} is unobservable but moves L x: {self.witness(escape)}"


def is_eigenvector(escape: Escape) -> bool:
    return escape.power == 1 and escape.factor.polynomial.degree == 1


def unstable_factor(stability: Stability) -> Factor | FailingFactor | None:
    """A factor with an unstable root, where the evidence names one."""
    if isinstance(stability, Routh) and stability.failing is not None:
        position, test = stability.failing
        return FailingFactor(stability.polynomials[position], test)
    if isinstance(stability, Escape):
        return stability.factor
    if isinstance(stability, Blocks):
        shown = (block.stable for block in stability.blocks if block.stable is not None)
        return next(filter(None, map(unstable_factor, shown)), None)
    factors = stability.factors if isinstance(stability, Spectrum) else []
    return next((factor for factor in factors if factor.location.unstable), None)


Sentences = dict[AnyKind, Callable[[Wording, AnyClaim], Lines]]
"""For each kind of a family: the reason for a decided claim's verdict, then further lines."""
