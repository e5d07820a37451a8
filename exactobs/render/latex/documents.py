"""A certificate as a document: the system, a table of verdicts, and the proofs."""

from __future__ import annotations

import hashlib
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
VERIFIED = (
    r"\xoblock{{Verification.}} Every identity, rank and root count below was checked in exact"
    r" arithmetic against {} Only numbers after ``near'' or $\approx$ are rounded. A matrix too"
    " large to print is cited by the first digits of the certificate's SHA-256."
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
    blocks = [
        heading(title, fragment),
        opening(certificate, claims),
        _verdicts(w, claims),
        wrapped(bold(conventions([certificate], claims))),
        wrapped(VERIFIED.format("a certificate.")) + f"\nThe SHA-256 is {digest(certificate)}",
        *proofs(w, claims),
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


def opening(certificate: Certificate, claims: Sequence[Claim]) -> str:
    """The system, the drawing of its network, and its observer if a claim is about it."""
    problem, kinds = certificate.problem, {claim.kind for claim in claims}
    w = Prose(problem)
    system.describe(w, not kinds <= set(_PLANT_KINDS))
    if problem.source:
        w.paragraph()
        w.say("The source is")
        w.quote(problem.source)
    blocks = [passage(w.parts, certificate.digest), network.drawing(w, _leaders(certificate))]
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
        question = bold(sentence(QUESTIONS[claim.kind]))
        rows.append((question, verdict(claim), rf"\ref{{{w.label(claim.kind)}}}"))
    return typesetting.table((0.62, 0.21, 0.13), rows)


def conventions(certificates: Sequence[Certificate], claims: Sequence[Claim]) -> str:
    """The notation that the proofs share."""
    times = {certificate.problem.time for certificate in certificates}
    regions = {"discrete": "$|s|<1$", "continuous": r"$\operatorname{Re}s<0$"}
    region = regions[min(times)]
    if len(times) > 1:
        region = " and ".join(f"{text} in {time} time" for time, text in regions.items())
    text = [
        rf"\xoblock{{Notation.}} A number $s$ is \emph{{stable}} if {region}, and \emph{{unstable}}",
        "otherwise; a matrix is stable if all its eigenvalues are.",
    ]
    kinds = {claim.kind for claim in claims}
    if kinds - {"stable"}:
        text.append(
            r"The observability matrix $\mathcal{O}(@A,@C)$ stacks $@C$, $@C@A$, $@C@A^2$, \dots;"
            " its kernel is the unobservable subspace."
        )
        if any(len(certificate.problem.sensors) > 1 for certificate in certificates):
            text.append("Row $l$ of $@C_i$ is $@c_{i,l}$.")
        if any(len(certificate.problem.sensors) == 1 for certificate in certificates):
            text.append("For a single node, row $l$ of $@C$ is $@c_l$.")
    if any(certificate.problem.B is not None for certificate in certificates):
        text.append("Trajectories are those of the plant without input.")
    if not kinds <= set(_PLANT_KINDS):
        text.append(f"MS stands for {PAPER}, and (MS~9) for its equation~(9).")
    return " ".join(text)


def digest(certificate: Certificate) -> str:
    """The hash, to end a sentence; a comment repeats it in one piece."""
    groups = r"\allowbreak{}".join(certificate.digest[k : k + 8] for k in range(0, 64, 8))
    return f"\\texttt{{{groups}}}.\n% SHA-256 {certificate.digest}"


def proofs(w: Writer, claims: Sequence[Claim]) -> list[str]:
    """Each claim with its proof, after the definitions and lemmas that it is first to need."""
    blocks = []
    for claim in claims:
        w.background.define(*definitions(claim.kind))
        w.begin(claim.kind)
        state(w, w.certificate, claim)
        text = (
            rf"\xoresult{{Claim}}{{\texttt{{{claim.kind}}}}}\label{{{w.label(claim.kind)}}}"
            f"\n{passage(w.parts, w.certificate.digest)}"
        )
        if claim.holds is not None:
            w.begin(claim.kind)
            PROOFS[claim.kind](w, claim)
            text += f"\n\\xoproof\n{passage(w.parts, w.certificate.digest).lstrip()}\\xoqed"
        w.printed.append(claim.kind)
        blocks += [*w.background.take(), text]
    return blocks
