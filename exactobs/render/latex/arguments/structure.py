"""Arguments about the stability of a large sparse matrix, from its signs or its band."""

from __future__ import annotations

from ....model.structure import Damped, DiagonalSum, Dominant, Growing, Near, Structure, Sturm
from ..writer import Writer


def by_structure(w: Writer, name: str, size: int, evidence: Structure, dual: bool) -> None:
    """If `dual`, the evidence is for the transpose, which has the same trace and band."""
    matrix = f"{name}{'^T' if dual else ''}"
    if isinstance(evidence, Dominant):
        w.say(
            r"The certificate gives a diagonal $@W$ with positive entries for which every",
            rf"Gershgorin disc of $@W^{{-1}}{matrix}@W$ lies in the stable region.",
        )
    elif isinstance(evidence, Growing):
        entries = "No entry" if w.discrete else "No entry off the diagonal"
        w.say(
            f"{entries} of ${name}$ is negative, so its motions keep the order of their states.",
            rf"The certificate gives $@w\ge@0$, not zero, with ${matrix}@w\ge"
            f"{'@w' if w.discrete else '@0'}$. No entry of the motion from $@w$ ever falls.",
        )
    elif isinstance(evidence, DiagonalSum):
        w.say(
            rf"The ${size}$ eigenvalues add up to $\operatorname{{tr}}{name}\ge"
            f"{size if w.discrete else 0}$, so one has real part at least ${int(w.discrete)}$."
        )
    else:
        w.say(
            f"The matrix ${name}$ is tridiagonal. With its diagonal entries $a_k$, and the",
            "products $q_k$ of opposite entries beside them, its leading characteristic minors",
            rf"obey $p_k=({w.eigenvalue}-a_k)p_{{k-1}}-q_kp_{{k-2}}$.",
        )
        _tridiagonal(w, size, evidence)


def _tridiagonal(w: Writer, size: int, evidence: Structure) -> None:
    if isinstance(evidence, Sturm):
        points = r"\pm1" if w.discrete else "0"
        w.say(
            "Every $q_k$ is positive, so the eigenvalues are real and the $p_k$ are a Sturm",
            f"sequence. Its exact signs at ${points}$ show that the number",
            f"of unstable eigenvalues is ${evidence.sturm}$.",
        )
        return
    if isinstance(evidence, Near):
        w.say(
            f"A polynomial $p$ of degree ${size}$ has a root within ${size}|p(z)/p'(z)|$ of any",
            "$z$. At the $z$ of the certificate, exact evaluation of the last minor puts that root",
            "in a disc with no stable point.",
        )
        return
    w.say(
        "So it has the eigenvalues of a symmetric $@S$, with the $a_k$ and the positive $q_k$,",
        "plus a skew $@N$ with the negative $q_k$. At a unit eigenvector $@v$ of their sum, the",
        "eigenvalue has real part $@v^*@S@v$ and imaginary part $-i@v^*@N@v$.",
    )
    if isinstance(evidence, Damped):
        w.say(
            rf"Here all $q_k<0$, all $a_k\le0$, and $a_{{{evidence.damped + 1}}}<0$. No",
            "eigenvector of such a chain is zero at an end, so the real part is negative.",
        )
    elif w.discrete:
        w.say(
            r"The leading minors of $\alpha@I\pm@S$ and $\beta@I-i@N$ are positive for the",
            r"$\alpha$ and $\beta$ of the certificate, and $\alpha^2+\beta^2\le1$.",
        )
    else:
        w.say("The leading minors of $-@S$ are positive, so the real part is negative.")
