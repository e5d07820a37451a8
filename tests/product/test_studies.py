"""The audit, hunts, and work shared among processes or a cluster."""

from collections import Counter
from functools import partial

import pytest

import exactobs as xo
from exactobs.api.workers import results
from exactobs.studies import statements
from tests.support import run, square_or_die, words

HUNT = [
    "hunt",
    "--given",
    "darouach-rank,darouach-detectability,solvable",
    "--refute",
    "consensus-observer",
]
RARE = [
    "hunt",
    "--given",
    "functional-leader-set,not-detectable,not-darouach-rank",
    "--refute",
    "stable",
    "--tries",
    90,
]


def test_the_audit_keeps_its_three_verdicts_apart():
    audit = xo.audit()
    verdicts = Counter((f.place, f.verdict) for f in audit.findings)
    refuted = {place for place, verdict in verdicts if verdict.startswith("refuted")}
    assert refuted == {"Proposition 1", "Remark 2", "Remark 3"}
    assert verdicts["After (11)", "proved"] == 6
    assert verdicts["Proposition 1, decoupled reading", "proved"] == 1
    assert verdicts["Proposition 1, on the two-mode plant", "proved"] == 1
    for place in ("Lemma 1", "Proposition 2", "Theorem 1", "Remark 6", "Footnote to Remark 5"):
        assert verdicts[place, "holds on this example"] == 2
    assert all(set(f.kinds) <= audit.reports[f.certificate].keys() for f in audit.findings)


def test_the_audit_follows_its_certificates(monkeypatch):
    example = statements._example
    swapped = {"ring-two-modes": "ring", "minimal-is-not-lowest": "rows-split"}
    monkeypatch.setattr(statements, "_example", lambda name: example(swapped.get(name, name)))
    verdicts = {f.place: f.verdict for f in xo.audit().findings}
    assert verdicts["Proposition 1, on the two-mode plant"].startswith("refuted")
    assert verdicts["Remark 3"] == "holds on this example"


def test_the_audit_saves_certificates_that_check(tmp_path):
    result = run("audit", "-o", tmp_path / "audit")
    assert result.exit_code == 0
    assert "\\" not in result.stdout
    files = sorted((tmp_path / "audit").iterdir())
    assert len(files) > 10
    assert run("check", *files).exit_code == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_hunt_finds_and_shrinks_a_counterexample(seed, tmp_path):
    path = tmp_path / "found.toml"
    assert run(*HUNT, "--states", 3, "--nodes", 3, "--seed", seed, "-o", path).exit_code == 0
    report = xo.certify(path)
    assert list(report.expectations.values()) == ["met"] * 4
    assert report["consensus-observer"].gains == "real"
    assert report.problem.A.rows <= 3
    assert all(abs(x) <= 3 for x in report.problem.A)


def test_finding_nothing_is_not_a_proof(tmp_path):
    result = run(
        "hunt",
        "--given",
        "observable",
        "--refute",
        "detectable",
        "--tries",
        50,
        "-o",
        tmp_path / "x.toml",
    )
    assert "No counterexample among 50 systems" in result.stdout
    assert "proves nothing" in words(result.stdout)
    assert not list(tmp_path.iterdir())


def test_a_negated_claim():
    found = xo.hunt("not-stable,controllable", "observable", time="continuous")
    assert [c.holds for c in found.report.values()] == [False, False, True]


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed", reason="Dask is an extra")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        **options,
    ) as local:
        yield local.scheduler_address


@pytest.mark.parametrize(
    "arguments",
    [
        [*HUNT, "--seed", 4],
        RARE,
        ["certify", "ring", "absent", "kalman", "ring-two-modes", "--json"],
    ],
    ids=["found", "not-found", "certify"],
)
def test_results_do_not_depend_on_the_workers(arguments, cluster):
    alone = run(*arguments)
    for options in (["--jobs", 2], ["--scheduler", cluster]):
        shared = run(*arguments, *options)
        assert (shared.exit_code, shared.stdout) == (alone.exit_code, alone.stdout)


@pytest.mark.parametrize("where", ["processes", "cluster"])
def test_a_lost_worker_loses_no_result(where, cluster, tmp_path):
    work = partial(square_or_die, marker=tmp_path / "died")
    found = results(work, range(30), 2, cluster if where == "cluster" else None)
    assert list(found) == [k * k for k in range(30)]
    assert (tmp_path / "died").exists()
