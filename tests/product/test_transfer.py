"""Minimality, transfer functions and zeros, against sympy, python-control and the oracle."""

import json
import random
from fractions import Fraction

import control
import numpy as np
import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

import exactobs as xo
from tests.soundness.oracle import false_claims
from tests.support import SHARED, run

s = sympy.Symbol("s")
KINDS = ["transfer-function", "zeros"]


def drawn(seed):
    """Sparse, so that hidden modes, zeros and degenerate systems are all common."""
    rng = random.Random(seed)
    n, m, p = rng.randint(1, 4), rng.choice([1, 1, 2, 3]), rng.choice([1, 1, 2, 3])

    def matrix(rows, columns, density):
        return sympy.Matrix(rows, columns, lambda *_: rng.randint(-2, 2) * (rng.random() < density))

    return matrix(n, n, 0.7), matrix(n, m, 0.7), matrix(p, n, 0.7), matrix(p, m, 0.3)


def report_on(A, B, C, D):
    return xo.certify(xo.Problem(A, C, B=B, D=D, time="continuous"), KINDS)


@pytest.mark.parametrize("seed", range(40))
def test_seeded_systems_agree_with_sympy_and_the_oracle(seed):
    A, B, C, D = drawn(seed)
    report = report_on(A, B, C, D)
    assert false_claims(json.loads(report.json())) == []
    field = sympy.QQ.frac_field(s)
    pencil, b, c, d = (
        DomainMatrix.from_Matrix(M).convert_to(field) for M in (s * sympy.eye(A.rows) - A, B, C, D)
    )
    G, found = (c * pencil.inv() * b + d).to_Matrix(), report["transfer-function"]
    for (i, j), entry in np.ndenumerate(np.array(G)):
        top, bottom = (sympy.Poly(part, s) for part in sympy.fraction(entry))
        assert found.denominators[i][j] == bottom.monic().as_expr()
        assert found.numerators[i][j] == (top.as_expr() / bottom.LC()).expand()


def test_seeded_systems_agree_with_python_control():
    compared = 0
    for seed in range(100, 160):
        A, B, C, D = drawn(seed)
        report = report_on(A, B, C, D)
        least, zeros = report["minimal"], report["zeros"]
        plant = control.ss(*(np.array(M, dtype=float) for M in (A, B, C, D)))
        hankel = control.obsv(plant.A, plant.C) @ control.ctrb(plant.A, plant.B)
        assert least.order == np.linalg.matrix_rank(hankel)
        if least.order:
            parts = (least.A_min, least.B_min, least.C_min, D)
            reduced = control.ss(*(np.array(M, dtype=float) for M in parts))
            assert np.allclose(reduced(0.3 + 0.7j), plant(0.3 + 0.7j))
        if D.rows == D.cols == zeros.normal_rank:  # the others need slycot
            finite = [z for z in plant.zeros() if abs(z) < 1e4]
            ours = np.array(sympy.Poly(zeros.polynomial, s).all_coeffs(), dtype=float)
            assert np.allclose(np.poly(finite), ours, atol=1e-6)
            compared += 1
    assert compared > 10


@pytest.mark.parametrize(
    "tf",
    ["(s+a)/((s+1)(s+b))", "(a s+b)/(s^2+s)", "[1/(s+a); b/(s+1)]", "[1/(s+a), (s+b)/(s^2-1)]"],
)
def test_the_case_of_each_point_has_the_values_of_that_plant(tf):
    claims = json.loads(xo.certify(xo.Problem(tf=tf), KINDS).json())["claims"]
    data = json.loads(xo.certify(xo.Problem(tf=tf), "controllable").json())["problem"]

    def at(point, value):
        if isinstance(value, list):
            return [at(point, part) for part in value]
        return str(Fraction(eval(value, dict(point)))) if isinstance(value, str) else value

    for point in ({"a": Fraction(a), "b": Fraction(b)} for a in (-1, 0, 1, 2) for b in (-1, 0, 1)):
        problem = data | {key: at(point, data[key]) for key in "ABC"}
        for claim in claims[2:]:
            values = dict(claim["values"])
            holds = eval(values.pop("condition"), dict(point))
            cases = [case for case in values.pop("cases", []) if eval(case["when"], dict(point))]
            (case,) = cases or [{}]
            values |= {key: x for key, x in case.items() if key not in ("when", "holds")}
            plain = claim | {"holds": holds, "values": {k: at(point, x) for k, x in values.items()}}
            assert false_claims({"problem": problem, "claims": [plain]}) == [], point


@pytest.mark.parametrize(
    ("tf", "words"),
    [
        ("(2s+8)/(s^3+3s^2+2s)", "G(s) = 2 (s + 4) / (s (s + 1)(s + 2))"),
        ("-4/((5s+6)(s+1)^2)", "G(s) = -4 / ((s + 1)^2 (5 s + 6))"),
        ("(1-s)/(2s)", "G(s) = -(s - 1) / (2 s)"),
        ("(z-0.2)/(z^2-0.7z+0.1)", "G(z) = 1 / (z - 0.5); 1 mode is cancelled: z = 0.2"),
        ("1/(m s^2+c s+k)", "G(s) = 1 / (m s^2 + c s + k)"),
        ("(a+b)/(s+1)", "G(s) = (a + b) / (s + 1)"),
        ("(s+a)/((s+1)(s+2))", "if a == 1: G(s) = 1 / (s + 2)"),
    ],
)
def test_the_transfer_function_is_printed_in_factors(tf, words):
    assert words in xo.transfer_function(tf=tf).reason


def test_a_degenerate_system_has_zeros_below_its_normal_rank():
    zeros = xo.zeros(tf="[(s+3)/(s+1), 0; 0, 0]")
    assert (zeros.polynomial, zeros.normal_rank) == (s + 3, 1)
    assert "degenerate" in zeros.reason


@pytest.mark.parametrize(
    ("expected", "outcome"),
    [
        ({"A_min": "[-1 0; 0 -2]", "B_min": "[1; 1]", "C_min": "[1 -1]"}, "met"),
        ({"A_min": "[-1 0; 0 -2]", "B_min": "[1; 1]", "C_min": "[1 1]"}, "refuted"),
        ({"A_min": "[-1 0; 0 -2]"}, "met"),
        ({"A_min": "[-1 0; 0 -3]"}, "refuted"),
        ({"A_min": "[-1]"}, "refuted"),
        ({"B_min": "[1; 1]"}, "undecided"),
        ({"order": 3}, "refuted"),
    ],
)
def test_any_equivalent_realization_may_be_expected(expected, outcome):
    problem = xo.Problem(tf="(s+3)/((s+1)(s+2)(s+3))", expect={"minimal": expected})
    assert xo.certify(problem).expectations == {"minimal": outcome}


def test_an_expected_state_matrix_must_have_the_same_jordan_blocks():
    problem = xo.Problem(tf="1/(s+1)^2", expect={"minimal": {"A_min": "[-1 0; 0 -1]"}})
    assert xo.certify(problem).expectations == {"minimal": "refuted"}


def test_only_a_small_transfer_function_runs_unasked():
    small, large = (xo.certify(xo.Problem(tf=f"1/(s+1)^{n}")) for n in (8, 9))
    assert "transfer-function" in small
    assert "transfer-function" not in large
    assert large["minimal"]


@pytest.mark.parametrize(
    "name",
    [
        "cancelling",
        "defective",
        "hidden-pole",
        "one-zero",
        "seven-states",
        "two-by-two",
        "weighted-plant",
    ],
)
def test_the_textbook_exercises(name):
    path = SHARED / "exercises" / "textbook" / f"{name}.json"
    if not path.exists():
        pytest.skip("the folder shared is absent")
    assert set(xo.certify(path).expectations.values()) == {"met"}
    assert run("latex", str(path)).exit_code == 0
