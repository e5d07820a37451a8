"""The findings of an audit as a document: one table, and then the proofs behind its rows."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...model import Certificate
from ...model.findings import HOLDS_HERE, PROVED, REFUTED, Finding
from . import documents, typesetting
from .background import PAPER, Background
from .escaping import escape
from .prose import joined
from .typesetting import wrapped
from .writer import Writer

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
    examples = "\n\n".join(_examples(writers, claims))
    blocks = [
        documents.heading("An audit of the paper on its own examples", fragment),
        _legend(),
        _table(findings, writers, narrow=fragment) if findings else "",
        documents.conventions(used, examples) if findings else "",
        examples,
    ]
    return typesetting.file("\n\n".join(blocks), fragment)


def _examples(writers: Mapping[str, Writer], claims: Mapping[str, list[str]]) -> Iterator[str]:
    """A system that comes again is not described again, nor is a fact about it proved again."""
    first: dict[str, tuple[int, Writer]] = {}
    for k, (name, w) in enumerate(writers.items(), 1):
        system = replace(w.problem, name=None, source=None, observer=None)
        number, earlier = first.setdefault(json.dumps(system.data()), (k, w))
        w.inherit(earlier)
        yield wrapped(rf"\xohead{{Example {k}: {escape(name)}}}")
        same_as = f"Example~{number}" if number < k else ""
        yield documents.opening(w.certificate, claims[name], same_as)
        yield f"The certificate has the SHA-256 {documents.digest(w.certificate)}"
        yield from documents.proofs(w, claims[name])


def _prose(text: str) -> str:
    """The project's own words, with mathematics between dollar signs."""
    pieces = text.split("$")
    return "".join(f"${x}$" if k % 2 else escape(x, whole=True) for k, x in enumerate(pieces))


def _verdict(words: str) -> str:
    return _FACES.get(words, "") + f"{{{escape(words)}}}"


def _legend() -> str:
    lines = [
        f"The paper is {PAPER}. The table uses its numbers for equations and results;"
        " the claims are those proved after the table. There are three verdicts."
    ]
    lines += [rf"\xoentry{{$\bullet$}}{_verdict(key)}: {text}" for key, text in _LEGEND.items()]
    return "\n".join(map(wrapped, lines))


def _table(findings: Sequence[Finding], writers: Mapping[str, Writer], narrow: bool) -> str:
    """A `narrow` table, for a column, puts the place at the head of the statement."""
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
        reason = rf"\strut\endgraf\footnotesize {_prose(finding.reason)} {pointer}"
        text = _prose(finding.statement) + reason
        rows.append((_prose(finding.place), text, _verdict(finding.verdict)))
    if narrow:
        merged = [(rf"\textit{{{place}.}} {text}", verdict) for place, text, verdict in rows[1:]]
        return typesetting.table((0.72, 0.25), [rows[0][1:], *merged], ruled=True)
    return typesetting.table((0.17, 0.61, 0.17), rows, ruled=True)
