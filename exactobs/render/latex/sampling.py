"""How a sampled plant comes from the continuous one."""

from __future__ import annotations

from .prose import Prose

_NAMES = {"A": "@A_c", "B": "@B_c", "Bw": "@B_{w,c}"}


def describe(w: Prose) -> None:
    """It follows the description of the problem's own matrices."""
    sampling = w.problem.sampling
    if sampling is None:
        return
    h = next((x for x in ("h", "T_s") if x not in w.symbols), r"\Delta t")
    period = f"${h}{w.equals(sampling.period)}$"
    w.paragraph()
    if w.problem.stands_in:
        w.say(
            f"The claims are about this plant sampled by a zero-order hold with period {period},",
            rf"whose state matrix is $\exp(@A{h})$ and whose modes are $\exp(s{h})$ for the",
            "eigenvalues $s$ of $@A$. These are algebraic and the period is rational, so none of",
            rf"them, and no difference of two, is a non-zero multiple of $2\pi i/{h}$.",
            "Hence both plants have the same",
            "unobservable and controllable subspaces, and the same stable subspace. Each decided",
            "claim is stated and proved for the continuous plant, and holds for the sampled one.",
        )
        return
    w.say(f"It is the zero-order hold, with period {period}, of the continuous plant with")
    w.show(*(w.matrix(_NAMES[key], M) for key, M in sampling.matrices.items()))
    held = [rf"@A=\exp(@A_c{h})"]
    for key, name in (("B", "@B"), ("Bw", "@B_w")):
        if key in sampling.matrices:
            held.append(rf"{name}=\int_0^{{{h}}}\exp(@A_ct)\,dt\;{_NAMES[key]}")
    w.say("That is,")
    w.show(*held)
    w.say(rf"So the modes are $\exp(\lambda {h})$ for the eigenvalues $\lambda$ of $@A_c$.")
