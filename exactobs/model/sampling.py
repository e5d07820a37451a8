"""The continuous plant and the period behind a sampled problem."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..exact import Formula, Matrix, Number, number_text

NO_MATRICES = "this needs the matrices of the sampled plant, for which no closed form was found"


@dataclass(frozen=True)
class Sampling:
    """x' = A x + B u + Bw w, with u and w held for each period.

    With `evidence` the problem has the sampled matrices, in discrete time. Without it the problem
    is the continuous plant, which stands for the sampled one in the claims that survive sampling.
    """

    period: Number
    A: Matrix
    B: Matrix | None = None
    Bw: Matrix | None = None
    evidence: str | None = None
    """The `modes` and `factors` of a certificate. As JSON, since they are no entries."""

    @property
    def matrices(self) -> dict[str, Matrix]:
        named = {"A": self.A, "B": self.B, "Bw": self.Bw}
        return {key: M for key, M in named.items() if M is not None}

    @property
    def is_rational(self) -> bool:
        """Whether A and the period are, so that claims carry over."""
        return self.A.is_rational and not isinstance(self.period, Formula)

    def data(self, sampled: dict[str, Any], text: Callable[[Matrix], Any]) -> dict[str, Any]:
        """The keys of a certificate's problem, from those of the plant that the claims see."""
        data = sampled | {"time": "continuous", "sample": number_text(self.period)}
        if self.evidence is not None:
            data |= {key: text(M) for key, M in self.matrices.items()}
            data["held"] = {key: sampled[key] for key in self.matrices} | json.loads(self.evidence)
        return data
