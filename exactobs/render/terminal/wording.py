"""What the sentences about all claims have in common."""

from __future__ import annotations

from collections.abc import Callable

from ...model import Claim, Json, Problem
from .notation import Notation


class Wording(Notation):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.notation == "decimal")
        self.problem, self.n = problem, problem.n
        self.boundary = "the unit circle" if problem.discrete else "the imaginary axis"
        self.region = "|s| < 1" if problem.discrete else "Re s < 0"
        self.unstable = "|s| >= 1" if problem.discrete else "Re s >= 0"

    def modes_of(self, factor: Json) -> str:
        return self.mode(factor, self.problem.discrete)

    def first_unstable(self, stability: Json) -> Json | None:
        """A factor with an unstable root, where the evidence is a spectrum."""
        factors = stability.get("factors", [])
        return next(
            (f for f in factors if f["location"]["stable"] < len(f["coefficients"]) - 1), None
        )

    def eigenvalues(self, stability: Json) -> str:
        """The roots of a short spectrum in brackets, or nothing."""
        text = "; ".join(self.roots(f["coefficients"]) for f in stability.get("factors", [])[:9])
        return f" ({text.replace('; s = ', ', ')})" if 0 < len(text) <= 50 else ""

    def witness(self, escape: Json) -> str:
        plain = escape["power"] == 1 and len(escape["factor"]["coefficients"]) == 2
        return f"{'eigenvector' if plain else 'initial state'} {self.vector(escape['state'])}"

    def matrices(self, claim: Claim, *names: str) -> list[str]:
        return [self.matrix(name, claim.values[name]) for name in names]


Sentence = Callable[[Wording, Claim], list[str | list[str]]]
"""The reason for a verdict, then further lines. A list is items that share lines unbroken."""
