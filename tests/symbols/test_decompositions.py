"""Decompositions with symbols: planted sizes, and the oracle's opinion at sampled points."""

import json
from random import Random

import pytest
import sympy

import exactobs as xo
from tests.soundness.substitution import false_claims
from tests.soundness.systems import random_system

COUPLED = {0: (0, 2), 1: (0, 1, 2, 3), 2: (2,), 3: (2, 3)}
"""For each of Kalman's four parts, those that may act on it."""


def decided(problem, kind):
    """The values of the last claim in its generic case."""
    certificate = json.loads(xo.certify(problem, [kind]).json())
    values = certificate["claims"][-1]["values"]
    assert "condition" in values
    assert false_claims(certificate, count=8) == []
    return values | next(iter(values.get("cases", [])), {})


def texts(M):
    return [[str(x) for x in row] for row in M.expand().tolist()]


def planted(sizes, rng):
    """In Kalman's form with distinct modes, one of them a symbol, and then in another basis."""
    part = [k for k, size in enumerate(sizes) for _ in range(size)]
    n = len(part)
    A = sympy.diag(sympy.Symbol("a"), *range(2, n + 1))
    for i in range(n):
        for j in range(n):
            if part[i] != part[j] and part[j] in COUPLED[part[i]]:
                A[i, j] = rng.choice([0, 7, 11])
    B, C = sympy.Matrix([int(k < 2) for k in part]), sympy.Matrix([[1 - k % 2 for k in part]])
    S = sympy.eye(n)
    for _ in range(n):
        i, j = rng.sample(range(n), 2)
        S[i, :] += S[j, :]
    return {
        "time": "discrete",
        "A": texts(S * A * S.inv()),
        "B": texts(S * B),
        "C": texts(C * S.inv()),
    }


@pytest.mark.parametrize(
    "sizes", [[1, 1, 1, 1], [2, 1, 1, 1], [1, 1, 2, 1], [1, 0, 1, 2], [0, 2, 2, 0], [0, 0, 0, 2]]
)
def test_kalman_finds_the_planted_parts(sizes):
    assert decided(planted(sizes, Random(0)), "kalman-decomposition")["sizes"] == sizes


def test_kalman_stays_short_where_one_mode_is_both_hidden_and_unreached():
    """With T found by inversion, the entries of A_bar here have over 5,000 characters."""
    claim = json.loads(xo.certify(random_system(4823), "kalman-decomposition").json())["claims"][0]
    cases = [case for case in claim["values"]["cases"] if case["sizes"] == [3, 0, 0, 1]]
    assert "condition" in claim["values"]
    assert 0 < max(len(x) for case in cases for row in case["A_bar"] for x in row) < 1000


def test_a_multiple_root_with_a_constant_does_not_leave_an_empty_case_open():
    A = """[0, 1, 1, 2, -2, 6; -1, 3, 0, 0, 0, 0; 2, -2, 1, 1, b, -1;
            0, 0, 0, sqrt(2), 0, 0; 0, 0, 0, 1, a, 0; 0, 0, 0, 1, -1, 6]"""
    problem = {"time": "continuous", "A": A, "B": "[2; -2; 3; 0; 0; 0]", "C": "[-1 -1 -1 1 -1 1]"}
    assert decided(problem, "kalman-decomposition")["sizes"] == [2, 1, 2, 1]


def test_a_sign_that_only_the_solver_sees_is_given_a_split():
    A = """[a - 6*r + 8, 8 - 5*r, 0, 0, a - r*a - 10*r + 16;
            r*a - 4, 3*r, 0, -1, r*a - 2*a - 4 + 5*r; 1 - r, 1, 3, 2, 4 - 4*r;
            8, 2 - 4*r, 0, 5, 8 - 9*r; 4*r, r - 4, 0, 0, 4*r - 4]"""
    given = {"A": A, "B": "[-r; -r - 1; -1; -r; -1]", "C": "[-r - 1, 1, 0, -1, 1 + r]"}
    problem = {key: text.replace("r", "sqrt(2)") for key, text in given.items()}
    assert decided(problem | {"time": "continuous"}, "kalman-decomposition")["sizes"] == [
        2,
        1,
        1,
        1,
    ]


def test_each_leader_gets_what_those_before_it_leave_hidden():
    sensors = {"1": "[1 1 0 0]", "2": "[0 b 1 0]", "3": "[1 0 1 1]"}
    problem = {"time": "discrete", "A": "[2 0 0 0; a 3 0 0; 0 0 3 0; 0 0 0 3]", "sensors": sensors}
    assert decided(problem, "multi-sensor-decomposition")["sizes"] == [2, 1, 1, 0]
