"""Whether the error beats a rate: convergence, after a change of variables."""

from __future__ import annotations

from dataclasses import replace

from ....model import AnyClaim
from ....model.kinds.observers import OBSERVER
from ....model.kinds.rates import RATE
from ....model.rates import Shift
from ..writer import Writer
from . import observer
from .text import ClaimText

_CONVERGENCE = next(text for text in observer.TEXTS if text.kind is OBSERVER)


def _weight(w: Writer) -> str:
    return r"\rho^{-k}" if w.discrete else r"e^{\alpha t}"


def _state(w: Writer, claim: AnyClaim) -> None:
    assert w.problem.rate is not None
    letter = r"\rho" if w.discrete else r"\alpha"
    errors = "The error" if w.single_plant else "Every node's error"
    if claim.holds:
        verdict = f"{errors}, multiplied by ${_weight(w)}$, tends to zero from every initial state."
    else:
        verdict = f"Multiplied by ${_weight(w)}$, some error of the observer does not tend to zero."
    w.say(f"Let ${letter}{w.equals(w.problem.rate)}$.", verdict)


def _prove(w: Writer, claim: AnyClaim) -> None:
    shifted = Shift.of(w.problem).problem(w.problem)
    if w.discrete:
        change = r"every matrix in a state equation divided by $\rho$"
    else:
        own = "@F" if w.single_plant else "@F_{ii}"
        change = rf"$\alpha@I$ added to $@A$ and to {'' if w.single_plant else 'each '}${own}$"
    w.say(
        f"Multiply every signal by ${_weight(w)}$. The products obey the same equations, with",
        f"{change}. In the rest of this proof the letters stand for these new signals and",
        "matrices, so the question is whether the new observer converges. Now",
    )
    w.show(w.matrix("@A", shifted.A))
    # The same bytes, so that the proof still points to this certificate.
    certificate = replace(w.certificate, problem=shifted, original=w.certificate.content)
    inner = Writer(certificate, w.background, w.prefix)
    inner.begin(w.kind, proving=True)
    _CONVERGENCE.prove(inner, claim)
    w.parts += inner.parts


TEXTS = (
    ClaimText(
        RATE,
        "the given observer's error beats the given rate",
        _state,
        _prove,
        definitions=_CONVERGENCE.definitions,
        about_functions=True,
        about_observer=True,
    ),
)
