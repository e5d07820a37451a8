"""The findings of an audit as a document: one table, and then the proofs behind its rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...model import Certificate
from ...model.findings import HOLDS_HERE, PROVED, REFUTED, Finding
from . import documents, typesetting
from .escaping import escape
from .prose import bold, joined
from .typesetting import wrapped
from .writer import Background, Writer

_LEGEND = {
    PROVED: "the statement is about the example itself, and the certificate proves it.",
    HOLDS_HERE: "the statement is general and the example agrees with it, which is no proof.",
    REFUTED: "the statement, as worded in the table, is false of the example.",
}
_FACES = {PROVED: r"\textup", HOLDS_HERE: r"\textit", REFUTED: r"\textbf"}


def audit_document(
    findings: Sequence[Finding], certificates: Mapping[str, Certificate], fragment: bool = False
) -> str:
    """Each finding points to its claims; only the claims that some finding names are proved."""
    cited: dict[str, list[str]] = {}
    for finding in findings:
        cited.setdefault(finding.certificate, []).extend(finding.kinds)
    claims = {name: documents.selected(certificates[name], kinds) for name, kinds in cited.items()}
    used = [certificates[name] for name in cited]
    prefix = documents.label_prefix([*(c.digest for c in used), *map(repr, findings)])
    background = Background(prefix)
    writers = {
        name: Writer(certificates[name], background, f"{prefix}-{k}")
        for k, name in enumerate(cited, 1)
    }
    blocks = [
        documents.heading("An audit of the paper on its own examples", fragment),
        _legend(),
        _table(findings, writers),
    ]
    if used:
        every = [claim for listed in claims.values() for claim in listed]
        blocks.append(wrapped(bold(documents.conventions(used, every))))
        blocks.append(wrapped(documents.VERIFIED.format("the certificate of its example.")))
    for k, (name, w) in enumerate(writers.items(), 1):
        blocks += [
            wrapped(rf"\xohead{{Example {k}: {escape(name)}}}"),
            documents.opening(w.certificate, claims[name]),
            f"The certificate has the SHA-256 {documents.digest(w.certificate)}",
            *documents.proofs(w, claims[name]),
        ]
    return typesetting.file("\n\n".join(blocks), fragment)


def _prose(text: str) -> str:
    """The project's own words, with mathematics between dollar signs."""
    pieces = text.split("$")
    return "".join(f"${x}$" if k % 2 else escape(x, whole=True) for k, x in enumerate(pieces))


def _verdict(words: str) -> str:
    return _FACES.get(words, "") + f"{{{escape(words)}}}"


def _legend() -> str:
    lines = [
        f"The paper is {documents.PAPER}. The table uses its numbers for equations and results;"
        " the claims are those proved after the table. There are three verdicts."
    ]
    lines += [rf"\xoentry{{$\bullet$}}{_verdict(key)}: {text}" for key, text in _LEGEND.items()]
    return "\n".join(map(wrapped, lines))


def _table(findings: Sequence[Finding], writers: Mapping[str, Writer]) -> str:
    rows: list[tuple[str, ...]] = [("Place", "Statement and reason", "Verdict")]
    numbers = {name: k for k, name in enumerate(writers, 1)}
    for finding in findings:
        w = writers[finding.certificate]
        kinds = [claim.kind for claim in w.certificate.claims if claim.kind in finding.kinds]
        references = joined([rf"\ref{{{w.label(kind)}}}" for kind in kinds])
        pointer = (
            f"Example~{numbers[finding.certificate]}, "
            f"{'Claim' if len(kinds) == 1 else 'Claims'}~{references}."
        )
        reason = rf"\par{{\footnotesize {_prose(finding.reason)} {pointer}\par}}\nointerlineskip"
        text = _prose(finding.statement) + reason
        rows.append((_prose(finding.place), text, _verdict(finding.verdict)))
    return typesetting.table((0.19, 0.59, 0.18), rows, ruled=True)
