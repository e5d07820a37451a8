"""Rates in `certify` and `design`, the slowest mode, and observers rounded to doubles."""

from random import Random

import numpy as np
import pytest

import exactobs as xo
from tests.support import run

RING = {"edges": "1->2, 2->3, 3->1"}


def modes(observer):
    return np.linalg.eigvals(observer.to_numpy()["F"])


@pytest.mark.parametrize(
    ("time", "gain", "beaten", "met", "mode"),
    [
        ("continuous", "[5; 6]", "1.99", "2", "-2"),
        ("discrete", "[-5/6; 1/6]", "0.51", "1/2", "1/2"),
    ],
)
def test_a_rate_must_be_beaten_strictly(time, gain, beaten, met, mode):
    plant = {"A": "[0 1; 0 0]", "C": "[1 0]", "gain": gain, "time": time}
    assert xo.certify(plant | {"rate": beaten})["rate"]
    report = xo.check(xo.certify(plant | {"rate": met}).json())
    assert report["observer"] and not report["rate"]
    assert f"the mode s = {mode}" in report["rate"].reason
    assert "Multiply every signal" in report["rate"].latex()


def test_a_slow_mode_of_the_plant_that_leaks_in_counts():
    observer = {"1": {"F": {"1": "[-5]"}, "H": "[1]"}}
    plant = {"A": "[-1]", "C": "[0]", "observer": observer, "time": "continuous"}
    assert not xo.certify(plant | {"rate": 2})["rate"]
    assert "slowest mode of the error: near s = -1 " in repr(xo.certify(plant))


@pytest.mark.parametrize("seed", range(12))
def test_designs_beat_the_rate(seed):
    random, discrete = Random(seed), seed % 2

    def draw(height):
        return [[random.randint(-3, 3) for _ in range(3)] for _ in range(height)]

    problem = {"A": draw(3), "B": [[1], [0], [2]], "L": draw(1)}
    problem |= (
        {"time": "discrete", "rate": "0.3"} if discrete else {"time": "continuous", "rate": 7}
    )
    if seed % 3:
        made = xo.design(problem | RING | {"sensors": {1: draw(1), 3: draw(1)}}, gains="decimal")
    else:
        made = xo.design(problem | {"C": draw(1)}, "minimum")
    assert made.report["rate"] and made.report["observer"].decoupled
    assert abs(modes(made)).max() < 0.3 if discrete else modes(made).real.max() < -7


def test_the_method_changes_where_a_fixed_mode_is_too_slow():
    """Node 1 alone is a leader set, but leaves the mode 1/2 where it is."""
    plant = {"A": "[2 0; 0 1/2]", "sensors": {1: "[1 0]", 2: "[0 1]"}, "time": "discrete"} | RING
    assert "near s = 0.5 " in repr(xo.design(plant, poles=0))
    assert abs(modes(xo.design(plant, rate="1/4"))).max() < 0.25
    with pytest.raises(xo.NoObserverError, match="no gain of it moves the mode s = 1/2"):
        xo.design(plant, leaders="1", rate="1/4")


def test_a_design_names_the_mode_that_prevents_the_rate():
    plant = xo.Problem("[1 0; 0 -2]", "[1 0]", time="continuous")
    assert xo.design(plant, rate=1).report["rate"]
    with pytest.raises(xo.NoObserverError, match=r"no observer has .* the mode s = -2 moves"):
        xo.design(plant, rate=3)
    with pytest.raises(xo.InputError, match="too slow for the rate"):
        xo.design(plant, rate=1, poles=-1)


@pytest.mark.parametrize("method", ["centralized", "reduced", "general"])
def test_a_rate_that_the_poles_beat_changes_nothing(method):
    plant = xo.Problem("[1 1 0; 0 1 1; 0 0 1]", "[1 0 0]", B="[0; 0; 1]", time="discrete")
    plain, fast = (xo.design(plant, method, poles="0.1", rate=rate) for rate in (None, "1/2"))
    assert fast.gains == plain.gains


@pytest.mark.parametrize(("time", "rate"), [("discrete", 2), ("continuous", -2), ("discrete", "a")])
def test_a_rate_out_of_range_is_refused(time, rate):
    with pytest.raises(xo.InputError, match="rate"):
        xo.Problem("[1]", "[1]", time=time, rate=rate)


def test_export_tells_an_unstable_F_from_a_residual(tmp_path, caplog):
    """With one output and close modes, the gain is huge, and so is the effect of rounding it."""
    A = np.diag([f"1.0000{k}" for k in range(1, 7)]).tolist()
    close = xo.Problem([[x or 0 for x in row] for row in A], [[1] * 6], time="continuous")
    xo.design(close, poles="-1/3").save(tmp_path / "close.npz")
    assert "rounded to doubles, the observer no longer converges" in caplog.text
    caplog.clear()
    for pole, words in [("-1/3", "leaves a residual of about"), ("-2", "converges (checked)")]:
        plant = xo.Problem("[1 1; 0 1]", "[1 0]", time="continuous")
        xo.design(plant, poles=pole).save(tmp_path / "observer.json")
        result = run("export", tmp_path / "observer.json", "-o", tmp_path / "observer.mat")
        assert words in " ".join(result.output.split())
    assert not caplog.text


def test_a_design_with_a_symbol_beats_the_rate():
    plant = xo.Problem("[0 1; a 0]", "[1 0]", time="continuous")
    assert xo.design(plant, rate=3).report["rate"].holds


def test_a_rate_says_which_inputs_it_covers():
    plant = {"A": "[2]", "B": "[1]", "C": "[1]", "time": "discrete", "rate": "1/2"}

    def reason(**blocks):
        observer = {"1": {"F": {"1": "[0]"}, "G": {"1": "[2]"}, "H": "[1]", **blocks}}
        return xo.certify(plant | {"observer": observer}, "rate")["rate"].reason

    assert "takes the input u to be 0" in reason()
    assert reason(U="[1]").endswith("from every initial state, for every u")
    assert "u disturbs the error" in reason(U="[3]")
