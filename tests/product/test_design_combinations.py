"""Where the methods of `design` meet unknown inputs, rates and rounding, against numpy."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import exactobs as xo

CHEN_PATTON = {
    "A": "[-1 1 0; -1 0 0; 0 -1 -1]",
    "C": "[1 0 0; 0 0 1]",
    "Bw": "[-1; 0; 0]",
    "time": "continuous",
}


def drawn(random, height, width):
    return np.array([[random.randint(-2, 2) for _ in range(width)] for _ in range(height)])


@pytest.mark.parametrize("seed", range(12))
def test_the_least_order_with_an_unknown_input(seed):
    random = Random(seed)
    shapes = {"A": (4, 4), "C": (3, 4), "Bw": (4, 1), "L": (1, 4)}
    plant = {name: drawn(random, *shape) for name, shape in shapes.items()}
    problem = xo.Problem(**plant, time="continuous")
    if not xo.certify(problem)["unknown-input-observer"]:
        with pytest.raises(xo.NoObserverError, match="whatever w is"):
            xo.design(problem, "minimum")
        return
    made = xo.design(problem, "minimum")
    F, G, H, J = (made.to_numpy()[name] for name in "FGHJ")
    assert len(F) <= 4 - np.linalg.matrix_rank(plant["C"])
    assert (np.linalg.eigvals(F).real < 0).all()
    from_y = H @ np.linalg.solve(3j * np.eye(len(F)) - F, G) + J
    response = np.linalg.solve(3j * np.eye(4) - plant["A"], plant["Bw"])
    assert np.allclose((from_y @ plant["C"] - plant["L"]) @ response, 0)


def test_an_unknown_input_may_raise_the_order_past_the_bound():
    plant = {"A": "[0 1 0; 0 0 1; 0 -2 -3]", "C": "[1 0 0]", "L": "[0 5 2]", "time": "continuous"}
    made = xo.design(plant | {"Bw": "[1; 0; 0]"}, "minimum")
    assert made.orders == {"1": 2}
    assert "below 1 no decoupled observer" in made.reason


@pytest.mark.parametrize("seed", range(6))
def test_a_feedback_beats_the_rate(seed):
    random, discrete = Random(seed), seed % 2
    A, B = drawn(random, 3, 3), drawn(random, 3, 2)
    problem = xo.Problem(A, B=B, time="discrete" if discrete else "continuous")
    made = xo.design(problem, "feedback", gains="decimal", rate="0.2" if discrete else 9)
    poles = np.linalg.eigvals(A - B @ np.array(made.problem.K, float))
    assert abs(poles).max() < 0.2 if discrete else poles.real.max() < -9
    assert made.slowest_mode is None


def test_a_feedback_names_the_mode_that_is_too_slow():
    plant = {"A": "[-1 0; 0 0]", "B": "[0; 1]", "time": "continuous"}
    with pytest.raises(xo.NoObserverError, match="the mode s = -1 is uncontrollable"):
        xo.design(plant, "feedback", rate=2)
    assert "does not test K" in repr(xo.certify(plant | {"K": "[0 1]", "rate": 2}))


def test_the_slowest_mode_in_python():
    assert xo.design(CHEN_PATTON, poles="-5, -1+2j, -1-2j").slowest_mode == pytest.approx(-1 + 2j)
    plant = xo.Problem("[0 1; 0 0]", "[1 0]", B="[0; 1]", gain="[5; 6]", time="continuous")
    assert plant.observer.slowest_mode == -2
    assert xo.design(plant, "feedback", poles=-7).slowest_mode == -2


def test_the_printed_gains_of_an_unknown_input_observer(tmp_path):
    def printed(x):
        if isinstance(x, dict):
            return {key: printed(part) for key, part in x.items() if key != "Z"}
        return list(map(printed, x)) if isinstance(x, list) else f"{float(Fraction(x)):.4f}"

    xo.design(CHEN_PATTON, "reduced", poles="-7/3").problem.save(path := tmp_path / "made.json")
    observer = printed(json.loads(path.read_text())["observer"])
    report = xo.certify(CHEN_PATTON | {"observer": observer}, claims="observer")
    assert not report["observer"]
    assert any("only through the rounding" in text for text in report.warnings)


@pytest.mark.parametrize("method", ["reduced", "minimum"])
def test_an_observer_without_states_shows_no_gain(method):
    made = xo.design(CHEN_PATTON | {"C": "[1 0 0; 0 1 0; 0 0 1]"}, method)
    assert made.orders == {"1": 0} and "= []" not in repr(made)
