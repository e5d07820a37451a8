"""A certificate as a document: the system, a table of verdicts, and the proofs."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Sequence

from ...errors import InputError
from ...model import KINDS, Certificate, Claim
from . import network, system, typesetting
from .escaping import escape
from .proofs import PROOFS, definitions
from .prose import Prose, bold, sentence
from .statements import QUESTIONS, state, verdict
from .typesetting import passage, wrapped
from .writer import Background, Writer

PAPER = (
    r"A.~Mitra and S.~Sundaram, \emph{Distributed Functional Observers for LTI Systems},"
    " arXiv:1705.10891v1"
)
_NOTATION = {
    r"\\mathcal{O}|unobservable": (
        r"The observability matrix $\mathcal{O}(@A,@C)$ stacks $@C$, $@C@A$, $@C@A^2$, \dots;"
        " its kernel is the unobservable subspace."
    ),
    r"\\mathcal{C}": (
        r"The controllability matrix $\mathcal{C}(@A,@B)$ has the columns of $@B$, $@A@B$,"
        " $@A^2@B$, and so on."
    ),
    r"{c}_{[^ $]*,\d+}": "Row $l$ of $@C_i$ is $@c_{i,l}$.",
    r"{c}_{\d+}": "Row $l$ of $@C$ is $@c_l$.",
    "PBH": "PBH is the rank test of Popov, Belevitch and Hautus.",
    r"\bMS\b": f"MS stands for {PAPER}, and (MS~9) for its equation~(9).",
}
_VERIFIED = (
    r"\xoblock{Verification.} Every identity, rank and root count below comes from a certificate"
    r" that was checked in exact arithmetic. Only numbers after ``near'' or $\approx$ are rounded."
    " A matrix that is too large to print is given by its size, with the first digits of the"
    " certificate's SHA-256."
)
_PLANT_KINDS = tuple(KINDS)[: tuple(KINDS).index("functionally-observable")]


def document(
    certificate: Certificate, kinds: Sequence[str] | None = None, fragment: bool = False
) -> str:
    """The proofs of a checked certificate, or of its claims `kinds`, as LaTeX."""
    claims = selected(certificate, kinds)
    prefix = label_prefix([certificate.digest, *(claim.kind for claim in claims)])
    w = Writer(certificate, Background(prefix), prefix)
    name = certificate.problem.name
    title = "Certified claims" + (f": {escape(name)}" if name else "")
    verdicts, body = _verdicts(w, claims), "\n\n".join(proofs(w, claims))
    notation = conventions([certificate], verdicts + body)
    blocks = [
        heading(title, fragment),
        opening(certificate, claims),
        verdicts,
        f"{notation}\nThe whole hash is {digest(certificate)}",
        body,
    ]
    return typesetting.file("\n\n".join(blocks), fragment)


def selected(certificate: Certificate, kinds: Iterable[str] | None) -> list[Claim]:
    """The claims of these kinds, in the order of the certificate."""
    if kinds is None:
        return list(certificate.claims)
    wanted, present = list(kinds), [claim.kind for claim in certificate.claims]
    if not wanted:
        raise InputError("the list of claims is empty")
    for kind in wanted:
        if kind not in present:
            raise InputError(f"the certificate has no claim {kind!r}; it has {', '.join(present)}")
    return [claim for claim in certificate.claims if claim.kind in wanted]


def label_prefix(contents: Iterable[str]) -> str:
    """Differs between documents that differ, so that their labels do not clash in one paper."""
    return "xo-" + hashlib.sha256(" ".join(contents).encode()).hexdigest()[:8]


def heading(title: str, fragment: bool) -> str:
    return wrapped(rf"\xohead{{{title}}}" if fragment else rf"\xohead{{\Large {title}}}\medskip")


def opening(certificate: Certificate, claims: Sequence[Claim], same_as: str = "") -> str:
    """The system, the drawing of its network, and its observer if a claim is about it.

    `same_as` names an earlier place where this system is described.
    """
    problem, kinds = certificate.problem, {claim.kind for claim in claims}
    w, drawing = Prose(problem), ""
    if same_as:
        w.say(f"The system is that of {same_as}.")
    else:
        if problem.source:
            w.say("Source:")
            w.quote(problem.source)
            w.paragraph()
        system.describe(w, not kinds <= set(_PLANT_KINDS))
        drawing = network.drawing(w, _leaders(certificate))
    blocks = [passage(w.parts, certificate.digest), drawing]
    if problem.observer is not None and kinds & {"observer", "error-dynamics"}:
        w = Prose(problem)
        system.observer(w, problem.observer)
        blocks.append(passage(w.parts, certificate.digest))
    return "\n\n".join(filter(None, blocks))


def _leaders(certificate: Certificate) -> list[str]:
    for kind in ("functional-leader-set", "lowest-order", "leader-set"):
        if (claim := certificate.get(kind)) is not None and claim.holds:
            return list(claim.values["nodes"])
    return []


def _verdicts(w: Writer, claims: Sequence[Claim]) -> str:
    rows: list[tuple[str, ...]] = [("Statement", "Verdict", "Claim")]
    for claim in claims:
        question = r"\hangindent1em " + bold(sentence(QUESTIONS[claim.kind]))
        rows.append((question, verdict(claim), rf"\ref{{{w.label(claim.kind)}}}"))
    return typesetting.table((0.56, 0.24, 0.17), rows)


def conventions(certificates: Sequence[Certificate], body: str) -> str:
    """The notation that `body` uses, and what stands behind it."""
    times = {certificate.problem.time for certificate in certificates}
    regions = {"discrete": "$|s|<1$", "continuous": r"$\operatorname{Re}s<0$"}
    region = regions[min(times)]
    if len(times) > 1:
        region = " and ".join(f"{text} in {time} time" for time, text in regions.items())
    notation = [
        rf"\xoblock{{Notation.}} A number $s$ is \emph{{stable}} if {region},",
        r"and \emph{unstable} otherwise; a matrix is stable if all its eigenvalues are.",
        *(text for pattern, text in _NOTATION.items() if re.search(pattern, body)),
    ]
    if "trajector" in body and any(c.problem.B is not None for c in certificates):
        notation.append("Trajectories are those of the plant without input.")
    return "\n\n".join(wrapped(bold(text)) for text in (" ".join(notation), _VERIFIED))


def digest(certificate: Certificate) -> str:
    """The hash, to end a sentence; a comment repeats it in one piece."""
    groups = r"\allowbreak{}".join(certificate.digest[k : k + 8] for k in range(0, 64, 8))
    return f"\\texttt{{{groups}}}.\n% SHA-256 {certificate.digest}"


def proofs(w: Writer, claims: Sequence[Claim]) -> list[str]:
    """Each claim with its proof, after the definitions and lemmas that it is first to need."""
    blocks = []
    for claim in claims:
        w.background.define(*definitions(claim.kind))
        w.begin(claim.kind, proving=False)
        state(w, w.certificate, claim)
        text = (
            rf"\xoresult{{Claim}}{{\texttt{{{claim.kind}}}}}\label{{{w.label(claim.kind)}}}"
            f"\n{passage(w.parts, w.certificate.digest)}"
        )
        if claim.holds is not None:
            w.begin(claim.kind, proving=True)
            PROOFS[claim.kind](w, claim)
            text += f"\n\\xoproof\n{passage(w.parts, w.certificate.digest).lstrip()}\\xoqed"
        w.printed.append(claim.kind)
        blocks += [*w.background.take(), text]
    return blocks
