"""The exercises with symbols and constants, and expectations that are conditions."""

import ast
import json
import re

import pytest
import sympy

import exactobs as xo
from tests.support import SHARED, run, words

FILES = sorted(f for name in ("symbols", "constants") for f in SHARED.glob(f"exercises/{name}/*"))
ABSENT = [pytest.param(None, marks=pytest.mark.skip(reason="../shared is absent"))]
LOOP = {"A": "[0 1 0; 0 0 1; -K -2 -3]", "B": "[0; 0; 1]", "C": "[1 0 0]", "time": "continuous"}


def comparisons(text):
    nodes = ast.walk(ast.parse(text, mode="eval"))
    return sum(len(node.ops) for node in nodes if isinstance(node, ast.Compare))


@pytest.mark.parametrize("path", [pytest.param(f, id=f.stem) for f in FILES] or ABSENT)
def test_an_exercise_gives_the_condition_of_the_book(path):
    expected = json.loads(path.read_text())["expect"]
    report = xo.certify(path, list(expected))
    assert report.expectations == dict.fromkeys(expected, "met")
    for claim in json.loads(xo.check(report.json()).json())["claims"]:
        given = str(expected[claim["kind"]])
        assert comparisons(claim["values"]["condition"]) <= comparisons(given) + 1


def outcome(kind, expected, problem=LOOP):
    return xo.certify(problem | {"expect": {kind: expected}}, kind).expectations[kind]


@pytest.mark.parametrize("text", ["0 < K < 6", "K*(6 - K) > 0", "(K - 3)**2 < 9", "6/K > 1"])
def test_a_condition_is_met_however_it_is_written(text):
    assert outcome("stable", text) == "met"


@pytest.mark.parametrize(
    ("text", "is_wrong_at"),
    [
        ('"0 < K <= 6"', lambda K: K == 6),
        ('"K > 0"', lambda K: K >= 6),
        ('"0 < K < 6 and K**2 != 2"', lambda K: K**2 == 2),
        ("true", lambda K: not 0 < K < 6),
        ("false", lambda K: 0 < K < 6),
    ],
)
def test_a_wrong_condition_gets_a_point_where_it_is_wrong(tmp_path, text, is_wrong_at):
    lines = [f'{key} = "{value}"' for key, value in LOOP.items()]
    (path := tmp_path / "loop.toml").write_text("\n".join([*lines, f"expect.stable = {text}"]))
    result = run("certify", path, "--claims", "stable")
    assert result.exit_code == 1
    value, verdict = re.search(r"at K = (\S+) it (holds|fails)", words(result.stdout)).groups()
    K = sympy.sympify(value)
    assert is_wrong_at(K)
    assert (verdict == "holds") == bool(0 < K < 6)


def test_a_difference_that_has_no_closed_form_is_not_called_met():
    assert outcome("stable", "0 < K < 6 and K**5 - K != 1") == "undecided"


def test_an_expected_value_must_hold_in_the_special_cases_too():
    pair = {"A": "[a 0; 0 b]", "C": "[1 1]", "time": "discrete"}
    assert outcome("observable", {"dimension": 2}, pair) == "refuted"
    assert outcome("observable", {"dimension": 2, "condition": "a != b"}, pair) == "met"
    assert outcome("observable", {"dimension": 2}, pair | {"assume": ["a > b"]}) == "met"


def test_an_expected_formula_is_compared_as_a_number():
    assert outcome("transfer-function", {"denominators": [[[1, 3, 2, "K"]]]}) == "met"
    assert outcome("transfer-function", {"denominators": [[[1, 3, 2, "K**2"]]]}) == "refuted"
    root = LOOP | {"assume": ["K**2 == K"]}
    assert outcome("transfer-function", {"denominators": [[[1, 3, 2, "K**2"]]]}, root) == "met"


def test_another_change_of_basis_is_put_to_the_checker():
    pair = {"A": "[a 0; 1 b]", "C": "[1 0]", "time": "discrete"}
    other = {"T": "[2 0; 0 1]", "A_bar": "[a 0; 1/2 b]", "C_bar": "[1/2 0]"}
    assert outcome("observable-decomposition", other, pair) == "met"
    assert outcome("observable-decomposition", other | {"C_bar": "[1 0]"}, pair) != "met"


def test_whether_a_consensus_observer_exists_depends_on_the_first_mode():
    ring = xo.Problem("[a 2; 0 3]", L="[1 0]", sensors={1: "[0 1]"}, edges="1->2->3->1")
    condition = xo.certify(ring, "consensus-observer")["consensus-observer"].condition
    assert condition.as_set() == sympy.Interval.open(-1, 1)


def test_distinct_real_modes_stay_distinct_under_sampling():
    plant = xo.Problem("[a 0; 0 b]", "[1 1]", time="continuous", sample="T")
    condition = xo.certify(plant, "observable")["observable"].condition
    assert str(condition) == "Ne(a, b)"
