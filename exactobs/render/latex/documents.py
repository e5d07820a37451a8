"""A certificate as a document: the system, a table of verdicts, and the proofs."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Sequence

from ...errors import InputError
from ...model import Certificate
from . import cases, network, system, typesetting
from .background import PAPER, Background
from .claims import TEXTS
from .escaping import escape
from .formulas import naming
from .prose import Prose, bold, sentence
from .typesetting import passage, wrapped
from .writer import Writer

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
"""Each sentence is printed if its pattern occurs in the document."""

_VERIFIED = (
    r"\xoblock{Verification.} Every identity, rank and root count below comes from a certificate"
    r" that was checked in exact arithmetic. Only numbers after ``near'' or $\approx$ are rounded."
    " A matrix that is too large to print is given by its size, with the first digits of the"
    " certificate's SHA-256."
)
_CASES = (
    " The checker has also verified that the cases of each decided claim cover all admissible"
    " values, and that the claim's condition agrees with them. A formula for all cases"
    " at once, such as a determinant, is computed exactly from the checked problem."
)


def document(
    certificate: Certificate, kinds: Sequence[str] | None = None, fragment: bool = False
) -> str:
    """The proofs of a checked certificate, or of its claims `kinds`, as LaTeX."""
    kinds = selected(certificate, kinds)
    prefix = label_prefix([certificate.digest, *kinds])
    w = Writer(certificate, Background(prefix), prefix)
    name = certificate.problem.name
    title = "Certified claims" + (f": {escape(name)}" if name else "")
    with naming(certificate.problem):
        verdicts, body = _verdicts(w, kinds), "\n\n".join(proofs(w, kinds))
        described = opening(certificate, kinds)
    notation = conventions([certificate], verdicts + body)
    blocks = [
        heading(title, fragment),
        described,
        verdicts,
        f"{notation}\nThe whole hash is {digest(certificate)}",
        body,
    ]
    return typesetting.file("\n\n".join(blocks), fragment)


def selected(certificate: Certificate, kinds: Iterable[str] | None) -> list[str]:
    """These kinds, or else all, in the order of the certificate."""
    present = [claim.kind for claim in certificate.claims]
    wanted = present if kinds is None else list(kinds)
    if not wanted:
        raise InputError("the list of claims is empty")
    for kind in wanted:
        if kind not in present:
            raise InputError(f"the certificate has no claim {kind!r}; it has {', '.join(present)}")
    return [kind for kind in present if kind in wanted]


def label_prefix(contents: Iterable[str]) -> str:
    """Differs between documents that differ, so that their labels do not clash in one paper."""
    return "xo-" + hashlib.sha256(" ".join(contents).encode()).hexdigest()[:8]


def heading(title: str, fragment: bool) -> str:
    return wrapped(rf"\xohead{{{title}}}" if fragment else rf"\xohead{{\Large {title}}}\medskip")


def opening(certificate: Certificate, kinds: Sequence[str], same_as: str = "") -> str:
    """The system, the drawing of its network, and its observer if a claim is about it.

    `same_as` names an earlier place where this system is described.
    """
    problem, texts = certificate.problem, [TEXTS[kind] for kind in kinds]
    w, drawing = Prose(problem), ""
    if same_as:
        w.say(f"The system is that of {same_as}.")
    else:
        if problem.source:
            w.say("Source:")
            w.quote(problem.source)
            w.paragraph()
        system.describe(w, any(text.about_functions for text in texts))
        drawing = network.drawing(w, _leaders(certificate))
    blocks = [passage(w.parts, certificate.digest), drawing]
    if problem.observer is not None and any(text.about_observer for text in texts):
        w = Prose(problem)
        system.observer(w, problem.observer)
        blocks.append(passage(w.parts, certificate.digest))
    return "\n\n".join(filter(None, blocks))


def _leaders(certificate: Certificate) -> Sequence[str]:
    """Those of the first claim that names any, in the order of a report."""
    for text in TEXTS.values():
        claim = certificate.find(text.kind)
        if claim is not None and (nodes := text.leaders(claim)):
            return nodes
    return ()


def _verdicts(w: Writer, kinds: Sequence[str]) -> str:
    rows: list[tuple[str, ...]] = [("Statement", "Verdict", "Claim")]
    for kind in kinds:
        question = r"\hangindent1em " + bold(sentence(TEXTS[kind].question))
        rows.append(
            (question, cases.verdict(TEXTS[kind], w.certificate), rf"\ref{{{w.label(kind)}}}")
        )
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
    has_symbols = any(Prose(certificate.problem).symbols for certificate in certificates)
    verified = _VERIFIED + _CASES * has_symbols
    return "\n\n".join(wrapped(bold(text)) for text in (" ".join(notation), verified))


def digest(certificate: Certificate) -> str:
    """The hash, to end a sentence; a comment repeats it in one piece."""
    groups = r"\allowbreak{}".join(certificate.digest[k : k + 8] for k in range(0, 64, 8))
    return f"\\texttt{{{groups}}}.\n% SHA-256 {certificate.digest}"


def proofs(w: Writer, kinds: Sequence[str]) -> list[str]:
    """Each claim with its proof, after the definitions and lemmas that it is first to need."""
    blocks, digest = [], w.certificate.digest
    for kind in kinds:
        text = TEXTS[kind]
        for definition in text.definitions:
            w.background.define(definition, w.single_plant)
        w.begin(kind, proving=False)
        cases.state(w, text)
        lines = [
            rf"\xoresult{{Claim}}{{\texttt{{{kind}}}}}\label{{{w.label(kind)}}}",
            passage(w.parts, digest),
        ]
        w.begin(kind, proving=True)
        if (claim := w.certificate.get(kind)) is not None and claim.is_tree:
            cases.prove(w, text, claim)
        elif claim is not None and claim.decided:
            text.prove(w, claim)
        if w.parts:
            lines += [r"\xoproof", passage(w.parts, digest).lstrip() + r"\xoqed"]
        w.printed.append(kind)
        blocks += [*w.background.take(), "\n".join(lines)]
    return blocks
