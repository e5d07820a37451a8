"""Canonical forms, Jordan forms and Gramians, against planted answers, sympy and python-control."""

import json
from random import Random

import control
import numpy as np
import pytest
import sympy

import exactobs as xo
from tests.support import ROOT, run

TEXTBOOK = ROOT.parent / "shared" / "exercises" / "textbook"


def integers(rng, m, n):
    return sympy.Matrix(m, n, lambda i, j: rng.randint(-3, 3))


def disguised(rng, A):
    """A similar matrix with integer entries."""
    T = sympy.eye(A.rows)
    for _ in range(2 * A.rows if A.rows > 1 else 0):
        i, j = rng.sample(range(A.rows), 2)
        T[i, :] += rng.choice([1, -1]) * T[j, :]
    return T * A * T.inv()


def floats(M):
    return np.array(M, dtype=float)


@pytest.mark.parametrize("seed", range(12))
def test_companion_forms_are_those_of_python_control_in_reverse(seed):
    rng = Random(seed)
    n = rng.randint(1, 4)
    A, B, C = integers(rng, n, n), integers(rng, n, 1), integers(rng, 1, n)
    plant = control.ss(floats(A), floats(B), floats(C), 0)
    for ours, theirs, test in (
        (
            xo.controllable_canonical_form(A, B, C),
            control.reachable_form,
            control.ctrb(plant.A, plant.B),
        ),
        (
            xo.observable_canonical_form(A, C, B),
            control.observable_form,
            control.obsv(plant.A, plant.C),
        ),
    ):
        assert ours.holds == (np.linalg.matrix_rank(test) == n)
        if ours:
            form, T = theirs(plant)
            assert np.allclose(floats(ours.T)[::-1], T)
            assert np.allclose(floats(ours.A_bar)[::-1, ::-1], form.A)
            assert np.allclose(floats(ours.B_bar)[::-1], form.B)
            assert np.allclose(floats(ours.C_bar)[:, ::-1], form.C)


def test_a_dependent_row_of_C_has_the_index_zero():
    claim = xo.observable_canonical_form("[0 1 0; 0 0 0; 0 0 5]", "[1 0 0; 2 0 0; 0 0 1]")
    assert claim.indices == [2, 0, 1]
    assert "by output: 2, 0, 1 (0 for a row of C" in claim.reason


s = sympy.Symbol("s")
FACTORS = [s, s - 2, 2 * s + 1, s**2 + 1, s**2 + 2 * s + 5, s**2 - s - 1, s**2 + s + 1, s**2 - 3]


def planted_blocks(f, power):
    """The size of each real Jordan block of the companion matrix of f^power, with its first row."""
    roots = sympy.solve(f)
    if roots[0].is_real:
        return [(power, root, 0) for root in roots]
    return [(2 * power, sympy.re(roots[0]), abs(sympy.im(roots[0])))]


@pytest.mark.parametrize("seed", range(20))
def test_a_planted_jordan_form_is_recovered(seed):
    rng = Random(seed)
    pool = rng.sample(FACTORS, 2)
    parts = [(rng.choice(pool), rng.choice([1, 1, 2])) for _ in range(rng.randint(1, 3))]
    companions = [sympy.Matrix.companion(sympy.Poly(f**k, s).monic()) for f, k in parts]
    A = disguised(rng, sympy.diag(*companions))
    claim = xo.jordan_form(A)
    J, found, first = claim.A_bar, [], 0
    for size in claim.sizes:
        found.append((size, J[first, first], -J[first + 1, first] if size > 1 else 0))
        first += size

    def rounded(blocks):
        return sorted((k, round(float(a), 9), round(float(b), 9)) for k, a, b in blocks)

    assert rounded(found) == rounded(block for part in parts for block in planted_blocks(*part))
    assert (A * claim.V - claim.V * J).expand().is_zero_matrix
    assert (claim.T * claim.V).expand() == sympy.eye(A.rows)


def test_a_jordan_form_with_surds_is_checked_from_its_file(tmp_path):
    path = tmp_path / "golden.json"
    given = ("--A", "[0 1; 1 1]", "--claims", "jordan-form")
    assert "sqrt(5)" in run("certify", *given, "-o", path).stdout
    assert run("check", path).exit_code == 0
    assert "\\sqrt{5}" in xo.check(path).latex()
    with pytest.raises(xo.CertificateError):
        xo.check(path.read_text().replace("sqrt(5)", "sqrt(7)"))


def test_an_irreducible_cubic_leaves_the_jordan_form_undecided():
    claim = xo.jordan_form("[0 1 0; 0 0 1; 1 1 0]")
    assert claim.holds is None
    assert "degree 1 and 2" in claim.reason


@pytest.mark.parametrize("seed", range(12))
def test_gramians_are_those_of_python_control(seed):
    rng = Random(seed)
    n, discrete = rng.randint(1, 6), seed % 2
    A, B, C = integers(rng, n, n), integers(rng, n, 2), integers(rng, 2, n)
    A = A / (3 * n + 1) if discrete else A - (3 * n + 1) * sympy.eye(n)
    claim = xo.gramians(A, B, C, time="discrete" if discrete else "continuous")
    solve = control.dlyap if discrete else control.lyap
    assert np.allclose(floats(claim.Wc), solve(floats(A), floats(B * B.T)))
    assert np.allclose(floats(claim.Wo), solve(floats(A.T), floats(C.T * C)))


def test_an_unstable_plant_has_no_gramians_though_the_equation_has_a_solution():
    claim = xo.gramians("[1]", C="[1]", time="continuous")
    assert (claim.holds, claim.values) == (False, {})


@pytest.mark.parametrize(
    ("A", "time", "shown"),
    [
        ("[0 0; 0 2]", "discrete", True),
        ("[1/2 0; 0 2]", "discrete", False),
        ("[0 0; 0 2]", "continuous", False),
        ("[0 1; 1 2]", "discrete", False),
    ],
)
def test_the_weaker_claims_run_unasked_where_they_differ(A, time, shown):
    report = xo.certify({"A": A, "B": "[0; 1]", "C": "[0 1]", "time": time})
    assert ("reconstructible" in report, "null-controllable" in report) == (shown, shown)


@pytest.mark.parametrize(
    ("kind", "expected", "status"),
    [
        ("jordan-form", {"sizes": [1, 1]}, 0),
        ("jordan-form", {"sizes": [2]}, 1),
        ("jordan-form", {"A_bar": "[-1 0; 0 -2]"}, 0),
        ("jordan-form", {"A_bar": "[-1 1; 0 -2]"}, 3),
        ("jordan-form", {"A_bar": "[-1 0; 0 -1]"}, 1),
        ("jordan-form", {"T": "[1 1; 2 1]", "A_bar": "[-2 0; 0 -1]"}, 0),
        ("jordan-form", {"T": "[6 3; 1 1]", "A_bar": "[-1 0; 0 -2]"}, 0),
        ("jordan-form", {"T": "[1 1; -1 -2]", "A_bar": "[-1 0; 0 -2]"}, 3),  # x = T z
        ("controllable-canonical-form", {"A_bar": "[-3 -2; 1 0]"}, 0),  # the states in reverse
        ("controllable-canonical-form", {"A_bar": "[0 1; -2 -4]"}, 1),
        ("observable-canonical-form", {"indices": [1, 1]}, 1),
        ("observable-canonical-form", {"indices": [2]}, 0),
        ("gramians", {"Wc": "[1/12 0; 0 1/6]"}, 0),
        ("gramians", {"Wc": "[1/12 0; 0 1/7]"}, 1),
    ],
)
def test_another_right_answer_is_not_refuted(kind, expected, status, tmp_path):
    plant = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0; 2 0]", "time": "continuous"}
    (path := tmp_path / "plant.json").write_text(json.dumps(plant | {"expect": {kind: expected}}))
    assert run("certify", path).exit_code == status


@pytest.mark.skipif(not TEXTBOOK.is_dir(), reason="the shared exercises are absent")
@pytest.mark.parametrize("name", ["gramians", "nilpotent"])
def test_an_exercise_gives_its_results(name):
    assert run("certify", TEXTBOOK / f"{name}.json").exit_code == 0
