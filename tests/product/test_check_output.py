"""What `check` shows of a certificate."""

import json

import exactobs as xo
from exactobs.checker.summary import SCREENFUL, is_decided, summary
from tests.support import run, words


def checked(tmp_path, problem, *options):
    xo.certify(problem, "stable").save(tmp_path / "c.json")
    text = run("check", tmp_path / "c.json", *options).stdout
    return json.loads((tmp_path / "c.json").read_text())["problem"], text


def test_a_problem_that_fits_a_screen_is_shown_whole(tmp_path):
    A = [[f"{i + 1}/{j + 11}" for j in range(8)] for i in range(8)]
    sensors = {f"sensor {k}": [A[k]] for k in range(4)}
    problem, text = checked(tmp_path, xo.Problem(A, sensors=sensors, nodes=["idle", *sensors]))
    for key in ("A", "nodes"):
        assert f"{key} = {json.dumps(problem[key])}" in words(text)
    for node, C in problem["sensors"].items():
        assert f'sensors["{node}"] = {json.dumps(C)}' in words(text)
    assert "--full" not in text


def test_a_larger_one_is_cut_and_says_how_to_see_the_rest(tmp_path):
    given = xo.Problem([[i * (j == i) for j in range(60)] for i in range(60)], [[1] * 60])
    problem, text = checked(tmp_path, given)
    assert len(text.partition("  decided by")[0].splitlines()) <= SCREENFUL + 4
    assert "--full" in text and "(60 x 60)" in text
    assert f"C = {json.dumps(problem['C'])}" in words(text)
    assert f"A = {json.dumps(problem['A'])}" in words(checked(tmp_path, given, "--full")[1])


def test_any_key_is_shown_and_a_condition_is_an_answer():
    problem = {"A": [["a"]], "time": "discrete", "assume": ["a > 0"]}
    claim = {"kind": "stable", "holds": None, "values": {"condition": "a < 1"}}
    lines = summary({"problem": problem, "claims": [claim]})
    assert lines[-2:] == ['    assume = ["a > 0"]', "  stable: holds exactly when a < 1"]
    assert is_decided(claim)
    assert not is_decided(claim | {"values": {}})
