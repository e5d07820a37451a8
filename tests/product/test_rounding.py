"""A warning stands next to each verdict that may rest on the last digits, and next to no other."""

import re

import numpy as np
import pytest

import exactobs as xo
from benchmarks import plants

THIRDS = "[0.3333 0.3333 0.3333; 0.3333 0.3333 0.3333; 0.3333 0.3333 0.3333]"
TURN = np.array([[np.cos(0.3), -np.sin(0.3)], [np.sin(0.3), np.cos(0.3)]])


def doubted(*matrices, time="discrete", **named):
    text = " ".join(str(xo.certify(xo.Problem(*matrices, time=time, **named))).split())
    return set(re.findall(r"rounding may decide ([\w-]+) \(an estimate\)", text))


@pytest.mark.parametrize("machines", [3, 16])
def test_a_zero_mode_lost_in_doubles(machines):
    assert doubted(plants.swing(machines)["A"], time="continuous") == {"stable"}


def test_modes_that_rounding_moves_off_the_circle():
    assert doubted(THIRDS) == doubted(TURN) == {"stable"}


def test_a_mode_that_only_rounding_makes_observable():
    for modes, kinds in (([0.5, 0.2], []), ([0.5, 2.5], ["detectable"])):
        A = TURN @ np.diag(modes) @ TURN.T
        C = TURN.T[:1] * 1.7
        assert xo.observable(A, C).holds
        assert doubted(A, C=C) == {"observable", *kinds}
    assert {"controllable", "stabilizable"} <= doubted(A.T, B=C.T)


def test_modes_that_only_rounding_keeps_apart():
    assert doubted(np.diag([0.3, 0.1 + 0.2]), C=[[1, 1]]) == {"observable"}


def test_a_hidden_mode_within_rounding_of_the_boundary():
    A = np.zeros((3, 3))
    A[:2, :2] = TURN
    assert doubted(A, C=[[0, 0, 1]]) == {"stable", "detectable"}


@pytest.mark.parametrize(
    ("A", "time"),
    [
        ("[1/3 2/3; 2/3 1/3]", "discrete"),  # exact
        ("[0.1 0.9; 0.3 0.7]", "discrete"),  # as typed
        ("[0.999999 1; 0 0.5]", "discrete"),
        (TURN * 0.999, "discrete"),
        (np.array([[0, 1], [0, -np.pi]]), "continuous"),  # an integrator stays one
        (np.array([[-np.pi * 1e-9, 1], [0, -np.pi * 1e3]]), "continuous"),
    ],
)
def test_firm_verdicts_get_no_warning(A, time):
    assert doubted(A, C=[[1, 0]], time=time) == set()


def test_a_clearly_unstable_mode_settles_it():
    A = np.diag([0, 0, 2.5])
    A[:2, :2] = TURN
    assert doubted(A) == set()


def test_random_plants_get_no_warning():
    rng = np.random.default_rng(1)
    for n in (2, 5, 9, 14):
        A, B, C = (rng.normal(size=shape) for shape in ((n, n), (n, 1), (1, n)))
        assert doubted(A, B=B, C=C) == set()


def test_the_warning_is_not_saved():
    assert "rounding may" not in str(xo.check(xo.certify(xo.Problem(THIRDS)).json()))
