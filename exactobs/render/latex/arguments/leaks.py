"""The argument that a large observer fails, from single modes followed modulo a prime."""

from __future__ import annotations

from ....model.kinds.observers import LeakEvidence
from ..writer import Writer

_LEAKS_ARGUED = 3


def failing_by_leaks(w: Writer, evidence: LeakEvidence) -> list[str]:
    return w.in_order({name for leak in evidence.leaks for name in leak.nodes})


def refuted(w: Writer, evidence: LeakEvidence) -> None:
    low = sum(level == 0 for levels in evidence.levels for level in levels)
    driver = f"the plant and ${low}$ of the observer's states drive" if low else "the plant drives"
    w.say(
        f"In the order of the states that the certificate gives, {driver}",
        "a block triangular system whose diagonal blocks $@B$ are shown there to be stable. Take a",
        "motion of the former under a matrix $@K$ whose characteristic polynomial $f$ has an",
        "unstable root. If every $f(@B)$ is invertible modulo a prime $p$, then the equation",
        "$@Z@K=@F@Z+@G@C@X$ has one solution that extends this motion, and its residues modulo $p$",
        "are the only ones that solve it there. Wherever the other states start, each error then",
        "approaches $@R@u$, where $@u$ moves under $@K$. If $(@K,@R)$ is observable modulo $p$, it",
        "is so exactly, and the error does not tend to zero.",
    )
    for leak in evidence.leaks[:_LEAKS_ARGUED]:
        where = "" if w.single_plant else f" at {w.nodes(w.in_order(set(leak.nodes)))}"
        w.say(
            "The certificate gives such a motion and its residues, with $f$ of degree",
            f"${leak.escape.factor.polynomial.degree}$ and $p={leak.prime}$, which show{where}.",
        )
    if evidence.leaks[_LEAKS_ARGUED:]:
        w.say("It gives the remaining ones likewise.")
    w.say(
        "For one of these $f(@F)$ is invertible, so a matrix that decoupled the observer would",
        "give that one solution, with $@R=@0$. Hence there is none.",
    )
    if len(failing_by_leaks(w, evidence)) < len(w.problem.sensors):
        w.say(
            "The estimate of any other node depends only on states with stable dynamics, at which",
            "the equations of decoupling hold, with a $@Z$ from the certificate.",
            "So it converges.",
        )
