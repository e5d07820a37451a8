"""What a release has promised: the files that it wrote open whole."""

import json

import pytest

import exactobs as xo
from tests.support import ROOT, run

FROZEN = ROOT / "tests" / "frozen"
COMPUTED = {"modes", "observable-decomposition", "kalman-decomposition", "error-dynamics"}
COMPUTED |= {"controllable-decomposition", "jordan-form", "transfer-function", "zeros"}
COMPUTED |= {"error-poles"}
PROBLEMS = [
    pytest.param(opened.with_name(name), stored, id=f"{opened.parent.name}/{name}")
    for opened in sorted(FROZEN.glob("*/opened.json"))
    for name, stored in json.loads(opened.read_text()).items()
]


def certificates(version):
    return (FROZEN / f"version-{version}" / "certificates.jsonl").read_text().splitlines()


@pytest.mark.parametrize(("version", "count"), [(1, 25), (2, 40)])
def test_frozen_certificates_check_and_render(version, count):
    verdicts = set()
    for text in certificates(version):
        assert json.loads(text)["version"] == version
        report = xo.check(text)
        assert "The checker verified" in repr(report)
        assert "\\end{document}" in report.latex()
        verdicts |= {(claim.kind, claim.holds) for claim in report.values()}
    kinds = {kind for kind, holds in verdicts if holds}
    assert len(kinds) == count  # all that the version had
    assert {kind for kind, holds in verdicts if holds is False} == kinds - COMPUTED


@pytest.mark.parametrize("version", [1, 2])
def test_the_problems_of_frozen_certificates_give_the_same_verdicts_today(version):
    for data in map(json.loads, certificates(version)):
        stored = [c for c in data["claims"] if c["holds"] is not None]
        stored = [c for c in stored if c["kind"] not in ("leader-set", "row-set")]
        report = xo.certify(data["problem"], [c["kind"] for c in stored] or ["stable"])
        for claim in stored:
            today = report[claim["kind"]]
            if today.holds and claim["values"].get("gains") == "rational":
                assert "sqrt" in repr(today)  # that no was about rational gains only
            else:
                assert today.holds == claim["holds"]


@pytest.mark.parametrize(("path", "stored"), PROBLEMS)
def test_frozen_problem_files_open_whole(path, stored):
    result = run("certify", path, "--json")
    assert result.exit_code == 0
    assert json.loads(result.stdout)["problem"] == stored
