"""Designs and simulations with inputs, and given gains, against sympy and python-control."""

import json
import random

import control
import numpy as np
import pytest
import scipy.io
import sympy

import exactobs as xo
from tests.support import ROOT, run

OGATA = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0]", "time": "continuous"}
s = sympy.Symbol("s")


def plant(seed, time="continuous"):
    """Controllable and observable, with a feedthrough."""
    rng = random.Random(seed)
    n, m, p = rng.randint(3, 4), rng.randint(1, 2), rng.randint(1, 2)
    while True:
        A, B, C, D = (
            sympy.Matrix(rows, columns, lambda *_: rng.randint(-2, 2))
            for rows, columns in ((n, n), (n, m), (p, n), (p, m))
        )
        reached = sympy.Matrix.hstack(*(A**k * B for k in range(n)))
        seen = sympy.Matrix.vstack(*(C * A**k for k in range(n)))
        if reached.rank() == seen.rank() == n:
            return xo.Problem(A, C, B=B, D=D, time=time)


def coefficients(claim):
    return sympy.Poly(claim.polynomial).all_coeffs()


def floats(M):
    return np.array(M.tolist(), dtype=float)


@pytest.mark.parametrize("seed", range(6))
def test_a_designed_feedback_has_its_poles(seed):
    problem = plant(seed)
    poles = [-1 + 2j, -1 - 2j, -3, -4][: problem.A.rows]
    made = xo.design(problem, "feedback", poles=poles)
    K = made.problem.K
    polynomial = (problem.A - problem.B * K).charpoly(s).all_coeffs()
    assert polynomial == [round(c) for c in np.poly(poles)] == coefficients(made.report["feedback"])
    if K.rows == 1:
        assert np.allclose(floats(K), control.place(floats(problem.A), floats(problem.B), poles))


@pytest.mark.parametrize("method", ["centralized", "reduced", "general"])
@pytest.mark.parametrize("seed", range(4))
def test_a_design_in_series_with_its_plant_gives_the_state(seed, method):
    problem = plant(seed)
    made = xo.design(problem, method, poles=-2)
    n, m = problem.B.shape
    order = n - problem.C.rank() * (method == "reduced")
    assert made.orders == {"1": order}
    assert coefficients(made.report["error-poles"]) == list(map(round, np.poly([-2] * order)))
    A, B, C, D = map(floats, (problem.A, problem.B, problem.C, problem.D))
    y_and_u = control.ss(A, B, np.vstack([C, np.zeros((m, n))]), np.vstack([D, np.eye(m)]))
    estimate, state = made.to_control(inputs=True) * y_and_u, control.ss(A, B, np.eye(n), 0)
    assert np.allclose(estimate(0.3 + 1.7j), state(0.3 + 1.7j))


def test_the_reduced_observer_has_the_gain_of_the_book():
    made = xo.design(xo.Problem(**OGATA), "reduced", poles=[-10, -10])
    assert made.gains["1"].tolist() == [[14], [5]]


@pytest.mark.parametrize("C", ["[1 2; 2 4]", "[1 0; 1 1]", "[0 3]"])
def test_the_reduced_order_is_n_less_the_rank(C):
    problem = xo.Problem("[0 1; 2 0]", C, B="[1; 1]", D=0, time="discrete")
    made = xo.design(problem, "reduced")
    assert made.orders == {"1": 2 - problem.C.rank()}
    assert "for every u" in repr(made)


def test_every_node_of_a_network_allows_for_u_and_D():
    ring = xo.load("ring")
    problem = xo.Problem(
        ring.A, B="[1; 2]", D={1: 3, 2: 1}, L=ring.L, sensors=ring.sensors, edges=ring.edges
    )
    made = xo.design(problem)
    assert all("U" in made.blocks(node) for node in "123")
    forced, free = xo.simulate(made, 6, u=[1, -4, 9]), xo.simulate(made, 6)
    assert forced.errors == free.errors
    assert forced.states[1, :].T == ring.A * free.states[0, :].T + problem.B


def test_a_large_network_shows_its_first_disturbed_node():
    count, follower = 450, {"H": 1, "U": 1}
    observer = {k: {"F": {k - 1: 2}, **follower} for k in range(2, count)}
    observer[1] = {"G": {1: 2}, **follower}
    observer[7] = observer[7] | {"U": 5}
    edges = [(k - 1, k) for k in range(2, count)]
    problem = xo.Problem([[2]], B=[[1]], sensors={1: [[1]]}, edges=edges, observer=observer)
    claim = xo.certify(problem, "observer")["observer"]
    assert claim.holds is False
    assert "u disturbs the error of node 7" in repr(claim)


@pytest.mark.parametrize("time", ["discrete", "continuous"])
def test_a_simulation_follows_python_control(time):
    problem = plant(1, time)
    n, m = problem.B.shape
    blind = {1: {"F": {1: sympy.eye(n) / -2}, "G": {1: problem.C.T}, "H": sympy.eye(n)}}
    blind[1]["J"] = {1: problem.C.T}
    given = {key: getattr(problem, key) for key in "ABCD"}
    problem = xo.Problem(**given, observer=blind, time=time)
    u = np.array([[k * (-1) ** j for j in range(m)] for k in (1, 0, 3, -2, 5)])
    duration = 2 if time == "continuous" else None
    found = xo.simulate(problem, u=u, x0=[0] * n, duration=duration)
    system = control.ss(*map(floats, given.values()), dt=time == "discrete")
    joint = problem.observer.to_control() * system
    held = joint.sample(0.5) if duration else joint
    wanted = control.forced_response(held, U=u.T, squeeze=False).outputs.T
    assert np.allclose(floats(found.estimates["1"]), wanted)
    assert np.array_equal(floats(found.inputs), u)


def test_a_disturbed_observer_is_run_with_its_input():
    problem = xo.Problem("[1/2]", "[1]", B="[1]", Bw="[0 3]", gain="[1/2]", time="discrete")
    assert "w_2 gives e = (-3) at step 1" in " ".join(repr(xo.certify(problem)).split())
    assert list(xo.simulate(problem, 3).errors["1"]) == [0, -3, -3, -3]
    assert xo.design(problem).report["observer"].holds


@pytest.mark.parametrize(
    ("method", "words"),
    [("auto", "unobservable"), ("reduced", "unobservable"), ("feedback", "uncontrollable")],
)
def test_a_mode_that_cannot_move_is_named(method, words):
    problem = xo.Problem("[0 1 0; 0 0 0; 0 0 -7]", "[1 0 0]", B="[0; 1; 0]", time="continuous")
    movable = [-1] if method == "reduced" else [-1, -2]
    with pytest.raises(xo.InputError, match=f"the mode s = -7 is {words}"):
        xo.design(problem, method, poles=[*movable, -3])
    listed, left_out = (xo.design(problem, method, poles=p) for p in ([*movable, -7], movable))
    assert listed.gains == left_out.gains


def test_an_unstable_mode_that_cannot_move_is_named():
    with pytest.raises(xo.NoObserverError, match="s = 7"):
        xo.design(xo.Problem("[0 0; 0 7]", B="[1; 0]", time="continuous"), "feedback")


def test_a_controller_and_an_observer_end_in_one_file(tmp_path):
    flags = [x for key, value in OGATA.items() for x in (f"--{key}", value)]
    first, second, saved = (tmp_path / name for name in ("k.toml", "both.json", "both.mat"))
    assert run("design", *flags, "--method", "feedback", "--poles=-1", "-o", first).exit_code == 0
    assert run("design", first, "--poles=-5", "-o", second, "-o", saved).exit_code == 0
    report = xo.certify(second)
    assert coefficients(report["feedback"]) == [1, 3, 3, 1]
    assert coefficients(report["error-poles"]) == [1, 15, 75, 125]
    arrays = scipy.io.loadmat(saved)
    assert np.array_equal(arrays["U"], arrays["B"])
    assert np.array_equal(arrays["K"], floats(report.problem.K))


def test_arrays_keep_their_four_keys_unless_inputs_are_asked_for(caplog):
    made = xo.design(xo.Problem(**OGATA))
    assert list(made.to_numpy(inputs=True)) == list("FGHJUV")
    assert not caplog.text
    assert (list(made.to_numpy()), made.to_control().ninputs) == (list("FGHJ"), 1)
    assert "inputs=True" in caplog.text


@pytest.mark.parametrize(
    ("poles", "outcome"), [("-1+2j, -1-2j", "met"), ([-1, -1], "refuted"), ([-1], "refuted")]
)
def test_poles_can_be_expected(poles, outcome):
    keys = {"gain": "[2; 5]", "expect": {"error-poles": {"poles": poles}}, "time": "continuous"}
    report = xo.certify(xo.Problem("[0 1; 0 0]", "[1 0]", **keys), "error-poles")
    assert list(report.expectations.values()) == [outcome]


def test_gains_may_be_symbols():
    keys = {"B": "[0; 1]", "Bw": "[0; c]", "gain": "[a; b]", "K": "[k 1]", "time": "continuous"}
    report = xo.certify(
        xo.Problem("[0 1; 0 0]", "[1 0]", **keys), "observer, feedback, error-poles"
    )
    assert str(report["error-poles"].polynomial) == "a*s + b + s**2"
    for point in ((1, 1, 0, 1), (1, 1, 2, -1), (-1, 1, 0, 0), (1, 0, 0, 2)):
        at = dict(zip("abck", point))
        for kind, true in (("observer", min(point[:2]) > 0 == at["c"]), ("feedback", at["k"] > 0)):
            condition = report[kind].condition
            assert bool(condition.subs({x: at[x.name] for x in condition.free_symbols})) is true
    assert "unit step" in report.latex()


def test_the_exercise_on_feedback_and_observer():
    path = ROOT.parent / "shared" / "exercises" / "textbook" / "feedback-and-observer.json"
    if not path.exists():
        pytest.skip("the shared exercises are absent")
    expectations = xo.certify(path).expectations
    assert expectations == dict.fromkeys(json.loads(path.read_text())["expect"], "met")


@pytest.mark.parametrize(
    ("B", "kept"), [(None, False), ("[1 0; 0 1; 0 0]", False), ("[0; 0; 1]", True)]
)
def test_a_design_can_be_given_to_a_plant_with_other_inputs(B, kept):
    problem = xo.Problem(**OGATA | {"B": B}, observer=xo.design(OGATA))
    assert xo.certify(problem, "observer")["observer"].holds
    assert ("U" in problem.observer.blocks(1)) == kept
    assert ("U and V were left out" in repr(problem)) != kept


def test_a_design_for_another_B_of_the_same_size_is_judged_whole():
    problem = xo.Problem(**OGATA | {"B": "[0; 1; 0]"}, observer=xo.design(OGATA))
    assert xo.certify(problem, "observer")["observer"].holds is False
