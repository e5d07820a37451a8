"""The audit as a document."""

from functools import cache

import exactobs
from exactobs.model.findings import HOLDS_HERE, PROVED, REFUTED, Finding
from exactobs.render.latex import audit_document
from tests.latex.tex import compiled, dangling, example, hosted, words


@cache
def audit():
    return exactobs.audit()


def test_the_audit_compiles_alone_and_in_two_columns():
    compiled(audit().latex())
    compiled(hosted([audit().latex(fragment=True)]))


def test_every_finding_has_a_row_that_points_to_its_proofs():
    tex = audit().latex()
    table = words(tex).partition("Notation.")[0]
    rows = table.split(r"\xorow")[2:]
    assert len(rows) == len(audit().findings)
    for row, finding in zip(rows, audit().findings):
        assert finding.verdict in row
        assert all(f"-{kind}}}" in row for kind in finding.kinds)
    assert not dangling(tex)
    assert all(
        verdict in table.partition(r"\xorow")[0] for verdict in (PROVED, HOLDS_HERE, REFUTED)
    )


def test_only_what_is_cited_is_proved_and_a_system_is_described_once():
    certificates = {"a": example("ring"), "b": example("ring-first-order-observer"), "c": None}
    findings = [
        Finding("(6)", "$A$ is 100% unstable.", PROVED, "See $s=3$.", "a", ("stable",)),
        Finding("(7)", "It converges.", PROVED, "At each node.", "b", ("stable", "observer")),
    ]
    text = words(audit_document(findings, certificates))
    assert r"$A$ is 100\% unstable." in text
    assert text.count(r"\xoresult{Claim}") == 3
    assert text.count("Consider the") == text.count("is triangular") == 1
    assert "The system is that of Example~1." in text
