"""The warning that an observer may fail only through the rounding of its gains."""

import random
import re

import pytest
import sympy as sp

import exactobs as xo

REACTOR = {
    "A": "[-3.6 0 0 0; 0 -3.6702 0 0.0702; 0 0 -36.2588 0.2588; 0 0.6344 0.7781 -1.4125]",
    "B": "[1 0 0; 0 1 0; 0 0 1; 0 0 0]",
    "C": "[1 0 0 0; 0 1 0 0; 0 0 1 0]",
    "Bw": "[1; 20.758; 0; 0]",
    "time": "continuous",
}


def warning(problem):
    report = xo.certify(problem, "observer")
    assert report["observer"].holds is False
    return " ".join(text for text in report.warnings if "observer" in text)


def printed(M, places):
    return [[f"{float(x):.{places}f}" for x in row] for row in M.tolist()]


def textbook_observer():
    """Chen and Patton's construction, with exact blocks."""
    plant = xo.Problem(**REACTOR)
    A, B, C, E = plant.A, plant.B, plant.C, plant.Bw
    J = E * (C * E).pinv()
    T, K = sp.eye(4) - J * C, 10 * C.T
    F = T * A - K * C
    return {"F": F, "G": K + F * J, "H": sp.eye(4), "J": J, "U": T * B}


def with_observer(plant, blocks):
    node = {key: {"1": M} if key in "FGJ" else M for key, M in blocks.items()}
    return plant | {"observer": {"1": node}}


def test_the_residual_is_the_one_that_a_reader_computes():
    exact = textbook_observer()
    assert xo.certify(with_observer(REACTOR, exact), "observer")["observer"].holds
    blocks = {key: printed(M, 4) for key, M in exact.items()}
    text = warning(with_observer(REACTOR, blocks))
    assert "may fail only through the rounding of its gains" in text
    assert "(an estimate)" in text
    assert "error dynamics F are stable" in text
    plant, J = xo.Problem(**REACTOR), sp.Matrix(blocks["J"]).applyfunc(lambda x: round(x * 10**4))
    true = max(abs((sp.eye(4) - J / 10**4 * plant.C) * plant.Bw))
    assert true <= float(re.search(r"\|Z Bw\| <= ([\d.e-]+)", text)[1]) <= 1.1 * true


@pytest.mark.parametrize("key", "FGJU")
def test_a_misprint_is_not_put_down_to_rounding(key):
    exact = textbook_observer()
    exact[key][1, 0] += sp.Rational(1, 50)
    assert not warning(with_observer(REACTOR, {k: printed(M, 4) for k, M in exact.items()}))


def test_a_wrong_observer_with_short_gains_is_not():
    assert not warning("ring-biased-observer")


def test_gains_computed_in_doubles():
    blocks = {
        k: [[float(x) for x in r] for r in M.tolist()] for k, M in textbook_observer().items()
    }
    assert "in doubles" in warning(with_observer(REACTOR, blocks))


def test_rounded_functional_observers_are_recognised():
    """Planted: Z is arbitrary and has fewer rows than the state, and H is not square."""
    for seed in range(8):
        rng = random.Random(seed)

        def drawn(m, n, rng=rng):
            return sp.Matrix(m, n, lambda i, j: sp.Rational(rng.randint(-20, 20), 7))

        Z, C, F, G, H = drawn(2, 4), drawn(2, 4), drawn(2, 2) / 7, drawn(2, 2), drawn(1, 2)
        A = Z.col_join(C).inv() * (F * Z + G * C).col_join(drawn(2, 4) + 9 * C)
        plant = {"A": A, "C": C, "L": H * Z, "time": "discrete"}
        blocks = {"F": printed(F, 4), "G": printed(G, 3), "H": printed(H, 4)}
        assert "for some Z" in warning(with_observer(plant, blocks)), seed
        assert not warning(with_observer(plant, blocks | {"G": printed(G * 1.05, 3)})), seed


def test_unstable_error_dynamics_are_named():
    plant = {"A": "[2]", "C": "[1]", "time": "continuous"}
    text = warning(with_observer(plant, {"F": "[0.3333]", "G": "[1.667]", "H": "[1]"}))
    assert "F are unstable" in text
    assert "fail only" not in text


def test_a_gain():
    """With the gain (1/3, 0), w would not reach the first error."""
    plant = {"A": "[-1 1/3; 0 -2]", "C": "[0 1]", "L": "[1 0]", "Bw": "[0; 1]"}
    plant["time"] = "continuous"
    assert "|L F Bw| <= 0.000034" in warning(plant | {"gain": "[0.3333; 0]"})
    assert not warning(plant | {"gain": "[0.3343; 0]"})
    edge = {"A": "[1.23452]", "C": "[1]", "time": "continuous"}
    assert "within rounding of stable ones" in warning(edge | {"gain": "[1.2345]"})
    assert not warning(edge | {"gain": "[1.2344]"})


def test_the_warning_goes_with_the_observer_alone():
    blocks = {key: printed(M, 4) for key, M in textbook_observer().items()}
    report = xo.certify(with_observer(REACTOR, blocks), "stable,observer")
    assert "F are stable" in " ".join(report.warnings)
    assert "rounding of its gains" in " ".join(repr(report["observer"]).split())
    assert "gains" not in repr(report["stable"]) + report["stable"]._repr_markdown_()
