"""The commands: what they print, write and exit with."""

import hashlib
import json
import signal
import subprocess
import sys

import pytest

from benchmarks import families
from tests.support import ROOT, run, words

COMMAND = [sys.executable, "-m", "exactobs"]


def problem_file(tmp_path, **keys):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({"A": "[1 0; 0 1]", "C": "[1 1]"} | keys))
    return path


def test_the_ring_fits_a_screen():
    result = run("certify", "ring")
    lines = result.stdout.splitlines()
    assert result.exit_code == 0
    assert len(lines) <= 30
    assert max(map(len, lines)) <= 100
    assert "Expectations met: 12 of 12" in result.stdout


def test_the_report_gives_reasons_and_notes(tmp_path):
    text = words(run("certify", problem_file(tmp_path, L="[1 0; 2 0]")).stdout)
    assert "the mode s = 1 is unobservable: eigenvector (1, -1)" in text
    assert "L has dependent rows, so its rank r = 1" in text


@pytest.mark.parametrize(
    ("A", "shown"),
    [
        ("[0 1; 1 1]", "s = 1/2 +/- 1/2 sqrt(5): 1 stable, 1 unstable"),
        ("[0 -1; 1 0]", "s = +/- i: on the boundary"),
        ("[0 -8; 1 0]", "s = +/- 2 sqrt(2) i: unstable"),
        ("[0 1 0; 0 0 1; 1 1 0]", "the roots of s^3 - s - 1: 2 stable, 1 unstable"),
    ],
)
def test_closed_forms(A, shown):
    assert shown in words(run("certify", "--A", A, "--C", "[]").stdout)


def test_large_matrices_are_shown_by_size(tmp_path):
    result = run("certify", problem_file(tmp_path, **families.hidden(32, 0)))
    assert "A is 32 x 32" in result.stdout
    assert len(result.stdout.splitlines()) < 20


def test_a_set_of_ones_own():
    text = words(run("certify", "rows-split", "--leaders", "1,2", "--rows", "2:1").stdout)
    assert "{1, 2} is feasible but not minimal" in text
    assert "(9) fails" in text
    assert "(10) holds" in text


TIE = {"A": "[2]", "C": None, "sensors": {"1": "[1]", "2": "[1]", "3": "[0]"}}
DAROUACH = {"A": "[2]", "C": "[1]", "L": "[1]"}


@pytest.mark.parametrize(
    ("keys", "expect", "status"),
    [
        ({}, {"observable": False}, 0),
        ({}, {"observable": True}, 1),
        ({}, {"detectable": {"holds": False, "dimension": 2}}, 1),
        ({}, {"functional-leader-set": {"order": 2}}, 1),
        (TIE, {"functional-leader-set": {"nodes": ["2"]}}, 0),
        (TIE, {"functional-leader-set": {"rows": {"2": [1]}, "order": 1}}, 0),
        (TIE, {"functional-leader-set": {"nodes": ["3"]}}, 1),
        (TIE, {"functional-leader-set": {"nodes": ["1", "2"]}}, 1),
        (TIE, {"lowest-order": {"nodes": ["1", "2"]}}, 0),
        (TIE, {"minimal-leader-sets": {"sets": [[2], [1]]}}, 0),
        (TIE, {"minimal-leader-sets": {"sets": [[1]]}}, 1),
        (DAROUACH, {"darouach-rank": {"M1": "[0]", "M2": "[0]", "M3": "[1]"}}, 0),
        (DAROUACH, {"darouach-rank": {"M1": "[0]", "M2": "[0]", "M3": "[2]"}}, 1),
        (DAROUACH, {"darouach-rank": {"M1": "[0]"}}, 3),
    ],
)
def test_expectations_set_the_exit_status(keys, expect, status, tmp_path):
    result = run("certify", problem_file(tmp_path, **keys, expect=expect))
    assert result.exit_code == status
    assert ("REFUTED" in result.stdout) == (status == 1)


def test_undecided_counts_only_when_asked_for(tmp_path):
    path = problem_file(tmp_path, C=None, **families.cover(9, 0))
    assert run("certify", path, "--time-limit", 0).exit_code == 0
    assert run("certify", path, "--time-limit", 0, "--claims", "minimal-leader-sets").exit_code == 3
    path = problem_file(
        tmp_path, C=None, **families.cover(9, 0), expect={"lowest-order": {"optimal": True}}
    )
    assert run("certify", path, "--time-limit", 0).exit_code == 3


def test_claims_brings_only_what_they_rest_on():
    data = json.loads(run("certify", "ring", "--claims", "reduction,stable", "--json").stdout)
    assert [c["kind"] for c in data["claims"]] == ["stable", "functional-leader-set", "reduction"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["certify", "ring", "--claims", "stabel"], "was stable meant"),
        (["certify", "ring", "--claims", "controllable"], "needs B"),
        (["certify", "kalman", "--claims", "consensus-observer"], "needs discrete time"),
        (["certify", "ring", "--rows", "1:2"], "node 1 has no row 2"),
        (["certify", "ring", "--rows", "1"], "NODE:ROW"),
        (["certify", "ring", "--time-limit", "nan"], "time limit"),
        (["certify", "rign"], "was 'ring' meant"),
        (["certify"], "give a problem file"),
        (["check", "absent.json"], "No such file"),
        (["design", "ring", "-o", "d.txt"], "use .json"),
        (["simulate", "ring", "--x0", "1 2 3"], "vector of 2 entries"),
        (["simulate", "ring", "--steps", "0"], "steps"),
        (["export", "ring", "-o", "d.mat"], "no observer"),
        (["examples", "rign"], "was 'ring' meant"),
        (["hunt", "--refute", "observer"], "hunt"),
        (["latex", "ring", "--pdf"], "FILE.tex"),
    ],
)
def test_unusable_input_exits_2(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_bad_file_does_not_stop_the_others_and_nothing_is_half_saved(tmp_path):
    result = run("certify", "ring", "absent.toml", "rows", "--json", "-o", tmp_path / "c.json")
    assert result.exit_code == 2
    assert [json.loads(x)["problem"]["name"] for x in result.stdout.splitlines()] == [
        "ring",
        "rows",
    ]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["certify", "design", "latex", "simulate"])
def test_an_input_is_never_replaced(command, tmp_path):
    path = problem_file(tmp_path, A="[0 1; 0 0]")
    before = path.read_bytes()
    assert run(command, path, "-o", path).exit_code == 2
    assert path.read_bytes() == before


def test_no_observer_exits_1_and_writes_nothing(tmp_path):
    result = run("design", "no-leader-set", "--method", "paper", "-o", tmp_path / "d.json")
    assert result.exit_code == 1
    assert "no leader set is feasible" in result.stderr
    assert not list(tmp_path.iterdir())


def test_names_stay_text(tmp_path):
    name = "\x1b[31m\x07[bold]"
    path = problem_file(
        tmp_path, name=name, A="[2]", C=None, sensors={name: "[1]"}, edges=[[name, "b"]]
    )
    run("certify", path, "-o", tmp_path / "c.json")
    for arguments in (
        ["certify", path],
        ["design", path],
        ["simulate", path],
        ["check", tmp_path / "c.json"],
    ):
        text = run(*arguments).stdout
        assert "[bold]" in text
        assert text.replace("\n", "").isprintable()


def test_the_checker_as_one_file_needs_nothing_installed(tmp_path):
    program, good, bad = (tmp_path / name for name in ("checker.pyz", "good.json", "bad.json"))
    assert run("checker", "-o", program).exit_code == 0
    assert run("certify", "ring", "-o", good).exit_code == 0
    bad.write_text(good.read_text().replace('"holds":false', '"holds":true', 1))
    for path, status, text in (
        (good, 0, hashlib.sha256(good.read_bytes()).hexdigest()),
        (bad, 1, "REJECTED"),
        (program, 2, "not JSON"),
    ):
        alone = subprocess.run(
            [sys.executable, "-I", "-S", program, path],
            capture_output=True,
            text=True,
            cwd=tmp_path,
        )
        assert alone.returncode == run("check", path).exit_code == status
        assert text in alone.stdout + alone.stderr
    assert run("latex", bad).exit_code == 1
    assert run("latex", good).stdout == run("latex", "ring").stdout


def test_several_certificates_in_one_file(tmp_path):
    run("certify", "ring", "rows", "-o", tmp_path / "c.jsonl")
    assert run("check", tmp_path / "c.jsonl").stdout.count("verified") == 2


def test_the_same_input_gives_the_same_bytes(monkeypatch):
    outputs = set()
    for seed in ("1", "2"):
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        names = ["ring-biased-observer", "minimal-is-not-lowest", "ring-two-modes", "kalman"]
        outputs.add(subprocess.check_output([*COMMAND, "certify", *names, "--json"], cwd=ROOT))
    assert len(outputs) == 1


def test_examples_are_listed_and_printed(tmp_path):
    assert "ring-two-modes" in run("examples").stdout
    (tmp_path / "mine.toml").write_text(run("examples", "ring").stdout)
    assert run("certify", tmp_path / "mine.toml").stdout == run("certify", "ring").stdout


def test_a_closed_pipe_ends_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "certify", *["ring"] * 100], cwd=ROOT, **pipes) as process:
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 141


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_long_work_shows_progress_and_an_interrupt_ends_it_cleanly(jobs):
    line = [
        *COMMAND,
        "hunt",
        "--given",
        "observable",
        "--refute",
        "detectable",
        "--tries",
        "100000000",
        "--jobs",
        jobs,
    ]
    default = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True, cwd=ROOT, **default) as process:
        assert any("hunting" in progress for progress in process.stderr)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert process.returncode == 130
    assert "Traceback" not in rest
