"""Where nobody gave the time domain, the verdicts that hang on it are named."""

import json
import re
from random import Random

import pytest

import exactobs as xo
from exactobs.api import time_domain
from tests.support import run, words

PLANT = ["--A", "[-2 0; 0 -3]", "--C", "[1 0]"]
CHANGED = "stable and detectable would hold"


def named(report):
    """The verdicts that the warning foretells for continuous time."""
    found = {}
    for kinds, verb in re.findall(
        r"(?:time,|;) ([^;.]*?) would (hold|fail)", "".join(report.warnings)
    ):
        found |= dict.fromkeys(re.split(", | and ", kinds), verb == "hold")
    return found


def test_the_warning_names_just_the_verdicts_that_differ():
    rng, warned = Random(0), 0
    for _ in range(30):
        modes = [rng.choice(["-2", "-1/2", "1/2", "0", "3"]) for _ in range(2)]
        given = {
            "A": [[modes[0], rng.randint(0, 1)], [0, modes[1]]],
            "B": [[1], [rng.randint(0, 1)]],
            "L": [[1, rng.randint(0, 1)]],
            "sensors": {1: [[rng.randint(0, 1), 1]]},
            "edges": [(1, 2)],
        }
        assumed = xo.certify(xo.Problem(**given))
        other = xo.certify(xo.Problem(**given, time="continuous"), list(assumed))
        differing = {k: other[k].holds for k in assumed if other[k].holds != assumed[k].holds}
        assert named(assumed) == differing
        assert bool(assumed.warnings) == bool(differing)
        warned += bool(differing)
    assert 5 < warned < 30


@pytest.mark.parametrize("command", [["certify"], ["certify", "--json"], ["latex"]])
def test_commands_warn_unless_the_time_is_given(command):
    result = run(*command, *PLANT)
    assert CHANGED in words(result.stdout if command == ["certify"] else result.stderr)
    assert "--time" in result.output
    assert "was assumed" not in run(*command, *PLANT, "--time", "discrete").output


def test_a_claim_shows_the_warning_only_if_it_is_about_that_claim():
    report = xo.certify(xo.Problem("[-2 0; 0 -3]", "[1 0]"))
    for shown in (report, report["detectable"]):
        assert CHANGED in words(repr(shown))
        assert CHANGED in shown._repr_markdown_()
    assert "assumed" not in repr(report["observable"])
    assert "stable would hold" in words(repr(xo.stable("[-2]")))


def test_designs_and_their_refusals_warn():
    for command in ("design", "simulate"):
        assert "observer would fail" in words(run(command, "--A", "[2]", "--C", "[1]").stdout)
    refused = run("design", *PLANT)
    assert refused.exit_code == 1
    assert "solvable would hold" in refused.stderr


def test_a_claim_of_discrete_time_only_does_not_hide_the_others():
    report = xo.certify(xo.Problem("[-2]", "[1]"), ["stable", "consensus-observer"])
    assert named(report) == {"stable": True}


def test_a_large_problem_is_not_solved_twice(monkeypatch):
    monkeypatch.delattr(time_domain, "decide")
    A = [[-2 * (i == j) for j in range(31)] for i in range(31)]
    problem = xo.Problem(A, [[1] * 31])
    (warning,) = xo.certify(problem, "stable").warnings
    assert "was assumed" in warning and "would" not in warning
    assert xo.certify(problem, "observable").warnings == []


def test_a_verdict_that_the_checker_rejects_is_not_foretold(monkeypatch):
    def decide(problem, request):
        certificate = solve(problem, request)
        object.__setattr__(certificate.claims[0], "holds", True)
        return certificate

    solve = time_domain.decide
    monkeypatch.setattr(time_domain, "decide", decide)
    (warning,) = xo.certify(xo.Problem("[2]")).warnings
    assert "would" not in warning


def test_saving_says_that_it_states_the_time(tmp_path, caplog):
    xo.Problem("[2]", time="discrete").save(tmp_path / "given.json")
    assert not caplog.text
    xo.Problem("[2]").save(tmp_path / "assumed.json")
    assert "only assumed" in caplog.text
    assert json.loads((tmp_path / "assumed.json").read_text())["time"] == "discrete"
