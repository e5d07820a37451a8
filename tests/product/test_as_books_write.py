"""Poles, expectations and plants, written as a textbook has them."""

import json

import numpy as np
import pytest
import sympy

import exactobs as xo
from tests.support import run

PLANT = {
    "A": "[0 1 0; 0 0 1; -6 -11 -6]",
    "B": "[0; 0; 1]",
    "C": "[4 5 1]",
    "gain": "[0; 0; 0]",
    "time": "continuous",
}
MET, REFUTED, UNUSABLE, UNDECIDED = range(4)


@pytest.mark.parametrize(
    "imaginary", ["2*sqrt(3)j", "2*sqrt(3) i", "j*2*sqrt(3)", "jsqrt(12)", "j(2*sqrt(3))"]
)
def test_the_unit_may_stand_beside_a_root(imaginary):
    plant = PLANT | {"C": "[1 0 0]"}
    made = xo.design(plant, "reduced", poles=f"-2+{imaginary}, -2-{imaginary}")
    assert list(made.gains["1"]) == [-2, 17]


@pytest.mark.parametrize(
    ("kind", "expected", "status"),
    [
        ("zeros", {"polynomial": "(s+1)(s+4)"}, MET),
        ("zeros", {"zeros": [-4, -1]}, MET),
        ("zeros", {"zeros": [-4]}, REFUTED),
        ("zeros", {"polynomial": "1/s"}, UNUSABLE),
        ("error-poles", {"polynomial": "s^3 + 6s^2 + 11s + 6"}, MET),
        ("error-poles", {"polynomial": "(s+1)^3"}, REFUTED),
        ("transfer-function", "(s+4)/(s^2+5s+6)", MET),
        ("transfer-function", "2(s+1)(s+4)/((2s+2)(s+2)(s+3))", MET),
        ("transfer-function", "[1 4]/[1 5 6]", MET),
        ("transfer-function", "(s+4)/(s+2)^2", REFUTED),
        ("transfer-function", "0/(s+2)", REFUTED),
        ("transfer-function", "k/(s+2)", UNUSABLE),
        ("transfer-function", {"numerators": [1, 4], "denominators": "(s+2)(s+3)"}, MET),
        ("transfer-function", {"numerators": [1, 5]}, REFUTED),
        ("jordan-form", {"V": "[1 1 1; -1 -2 -3; 1 4 9]"}, MET),
        ("jordan-form", {"V": "[1 1 1; -1 -2 -3; 1 4 8]"}, UNDECIDED),
        ("jordan-form", {"V": "[1 1; -1 -2]"}, UNDECIDED),
        (
            "jordan-form",
            {"V": "[1 1 1; -1 -2 -3; 1 4 9]", "A_bar": "[-2 0 0; 0 -1 0; 0 0 -3]"},
            UNDECIDED,
        ),
        ("controllable-canonical-form", {"T": "[0 0 1; 0 1 0; 1 0 0]"}, MET),
        (
            "controllable-canonical-form",
            {"A_bar": "[-6 -11 -6; 1 0 0; 0 1 0]", "C_bar": "[1 5 4]"},
            MET,
        ),
        (
            "controllable-canonical-form",
            {"A_bar": "[-6 -11 -6; 1 0 0; 0 1 0]", "C_bar": "[4 5 1]"},
            UNDECIDED,
        ),
        ("controllable-canonical-form", {"A_bar": "[-6 -11 -5; 1 0 0; 0 1 0]"}, REFUTED),
    ],
)
def test_expectations(tmp_path, kind, expected, status):
    path = tmp_path / "plant.json"
    path.write_text(json.dumps(PLANT | {"expect": {kind: expected}}))
    assert run("certify", path, "--claims", kind).exit_code == status


@pytest.mark.parametrize(
    "A",
    [
        "[0 1 0 0; -2 0 1 0; 0 0 0 1; 1 0 -1 0]",  # two masses and two springs
        "[0 1 0 0; -2 -1 1 0; 0 0 0 1; 1 0 -1 -1]",  # damped alike
        "[0 1 0 0; 3 0 1 0; 0 0 0 1; 1 0 2 0]",  # four real roots
        "[0 1 0 0; 0 0 1 0; 0 0 0 1; 2 0 0 0]",
        "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 0 0]",
        "[0 1 0 0; 0 0 1 0; 0 0 0 1; -2 0 -1 0]",
    ],
)
def test_the_jordan_form_of_a_biquadratic(A):
    form = xo.jordan_form(A)
    V, J = (np.array(M.evalf(30), float) for M in (form.V, form.A_bar))
    given = np.array([row.split() for row in A[1:-1].split(";")], float)
    assert np.allclose(np.linalg.solve(V, given @ V), J)
    assert sorted(form.sizes).count(1) == np.sum(abs(np.linalg.eigvals(given).imag) < 1e-9)
    assert not J[np.triu_indices(4, 2)].any()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("G = tf(1, [1 0 0]); Gd = c2d(G, 0.5); [A, B, C, D] = ssdata(Gd);", {}),
        ("s = tf('s'); [A, B, C] = ssdata(c2d(1/s^2, 0.5, 'zoh')); obsv(A, C)", {}),
        ("G = tf(1, [1 0 0]); Gd = c2d(G, 0.5);", {"use": {"A": "Gd.A"}}),
    ],
)
def test_c2d_takes_a_transfer_function(tmp_path, text, options):
    (path := tmp_path / "plant.m").write_text(text)
    found = xo.certify(xo.load(path, **options), claims="transfer-function")["transfer-function"]
    assert sympy.Poly(found.numerators[0][0] * 8).all_coeffs() == [1, 1]
    assert sympy.Poly(found.denominators[0][0]).all_coeffs() == [1, -2, 1]


@pytest.mark.parametrize("plant", ["G = tf(1, [1 0 0]);", "A = [0 1; 0 0]; C = [1 0];"])
def test_a_sampled_controller_is_not_the_plant(tmp_path, plant):
    (path := tmp_path / "plant.m").write_text(f"K = tf(1, [1 9]); Kd = c2d(K, 0.5); {plant}")
    assert xo.load(path).A.shape == (2, 2)
