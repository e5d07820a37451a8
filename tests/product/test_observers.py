"""Typed-in observers, observers of the form (7), simulation and export."""

import csv
import json
from fractions import Fraction
from random import Random

import networkx as nx
import numpy as np
import pytest
import scipy.io
import sympy

import exactobs as xo
from exactobs.claims.evidence import Pair
from exactobs.claims.mixing import mix
from exactobs.exact import Matrix
from tests.support import errors, run

RING = [(1, 2), (2, 3), (3, 1)]


def luenberger(F, G):
    observer = {1: {"F": {1: F}, "G": {1: G}, "H": [[1]]}}
    return xo.certify(xo.Problem([[2]], [[1]], observer=observer))["observer"]


def test_the_two_ways_to_fail_are_told_apart():
    assert luenberger("0.33", "1.67").decoupled
    leak, unstable = luenberger("0.33", "1.7"), luenberger("1.5", "0.5")
    assert not leak
    assert "the mode s = 2 of the plant leaks in" in leak.reason
    assert "e = (3/167)" in leak.reason  # z = 1.7 x / (2 - 0.33)
    assert not unstable
    assert unstable.decoupled
    assert "unstable error dynamics" in unstable.reason


def test_a_missing_link_is_named():
    with pytest.raises(xo.InputError, match="1 -> 3"):
        xo.Problem(
            [[2]], sensors={1: [[1]]}, edges=RING, observer={3: {"F": {1: [[2]]}, "H": [[1]]}}
        )


def test_an_unsolvable_problem_names_node_sensors_and_mode():
    problem = xo.Problem("[2 0; 0 3]", sensors={1: "[1 0]", 2: "[0 1]"}, edges=[(1, 2)])
    claim = xo.certify(problem)["solvable"]
    assert (claim.holds, claim.node, claim.sensors) == (False, "1", ["1"])
    assert "s = 3" in claim.reason


def test_the_counterexample_to_proposition_1_has_the_stated_error():
    """e3[k+1] = 3 e2[k] + (5/2) (x1[0] - (4/5) x2[0]) 2^-k."""
    found = xo.simulate(
        "ring-first-order-observer", 12, x0=[7, 5], z0={1: [1], 2: [2], 3: [3]}
    ).errors
    for k in range(12):
        assert found["3"][k + 1] == 3 * found["2"][k] + sympy.Rational(5, 2) * 3 / 2**k


def test_typed_weights_give_the_papers_matrices():
    weights = {"alpha": ["1/2", "1/2", 3], "beta": [2, 2, 0], "w": "[1 0 0; 1 0 0; 0 1 0]"}
    sensors = {1: "[0 1]", 2: "[0 0]", 3: "[0 0]"}
    report = xo.certify(
        xo.Problem("[1/2 2; 0 3]", L="[1 0]", sensors=sensors, edges=RING, consensus=weights)
    )
    half, dynamics = sympy.Rational(1, 2), report["error-dynamics"]
    assert report["observer"]
    assert dynamics.M.tolist() == [[half, 0, 0], [half, 0, 0], [0, 3, 0]]
    assert (list(dynamics.B1), list(dynamics.B2)) == ([0, 0, 5 * half], [0, 0, -2])


def consensus(A, C, L, graph):
    problem = xo.Problem(A, L=L, sensors={0: C}, graph=graph)
    return xo.certify(problem, "consensus-observer,decoupled-consensus-observer")


@pytest.mark.parametrize("size", [2, 3, 4, 9])
@pytest.mark.parametrize("shape", ["ring", "star"])
def test_rings_and_stars(size, shape):
    """Only a node that does not hear the sensor is in trouble, and then only with two modes."""
    graph = nx.cycle_graph(size, nx.DiGraph) if shape == "ring" else nx.star_graph(size - 1)
    all_hear = shape == "star" or size == 2
    one = consensus("[1/3 5; 0 -2]", "[0 1]", "[1 0]", graph)
    assert "alpha" in one["consensus-observer"].values
    assert bool(one["decoupled-consensus-observer"]) == all_hear
    data = json.loads(one.json())
    observer = data["claims"][0]["values"]["observer"]
    assert max(errors(data["problem"] | {"observer": observer}, 60, Random(0))[-1].values()) < 1e-9
    two = consensus("[1/2 1 1; 0 2 0; 0 0 3]", "[0 1 0; 0 0 1]", "[1 0 0]", graph)[
        "consensus-observer"
    ]
    assert bool(two) == all_hear
    assert all_hear or (two.node, two.gains) == ("2", "real")


def test_a_refutation_says_when_it_is_only_about_rational_gains():
    """The real root of s^3 - s^2 - s - 1 would serve node 2 as its alpha."""
    graph = nx.cycle_graph(3, nx.DiGraph)
    claim = consensus("[0 1 0; 0 0 1; 1 1 1]", "[0 1 0]", "[1 0 0]", graph)["consensus-observer"]
    assert (claim.holds, claim.gains) == (False, "rational")
    assert "rational gains only" in claim.reason


def test_the_golden_ratio_serves_where_no_rational_gain_does():
    graph = nx.cycle_graph(3, nx.DiGraph)
    claim = consensus("[0 1; 1 1]", "[0 1]", "[1 0]", graph)["consensus-observer"]
    assert claim.holds is True
    assert sympy.expand(claim.alpha["2"][0]) == sympy.GoldenRatio.rewrite(sympy.sqrt).expand()


def test_nodes_that_are_unstable_alone_can_be_stable_together():
    """Node 1 is forced to the row sum 2 and node 2 to 3; W = [6 -4; 9 -6] is one answer."""
    pairs = {i: Pair(Matrix.of([[s]]), Matrix.zeros(0, 1), True) for i, s in (("1", 2), ("2", 3))}
    found = mix(pairs, {"1": ["2"], "2": ["1"]})
    W = np.array([[float(found[i][0][j].fractions()[0][0]) for j in pairs] for i in pairs])
    assert np.allclose(W.sum(1), [2, 3])
    assert abs(np.linalg.eigvals(W)).max() < 1


def test_simulation_is_exact_where_doubles_diverge():
    path = xo.simulate("ring-first-order-observer", 200)
    assert path.exact
    assert path.states[200, 1] == 2 * 3**200
    assert 0 < abs(path.errors["3"][200]) < 1e-55


@pytest.mark.parametrize(
    ("pole", "steps", "taken"),
    [("1/2", None, 30), ("9/10", None, 60), ("999/1000", None, 240), ("9/10", 7, 7), (3, None, 30)],
)
def test_a_default_run_waits_for_a_converging_error_to_settle(pole, steps, taken):
    observer = {1: {"F": {1: [[pole]]}, "G": {1: [[2 - Fraction(pole)]]}, "H": [[1]]}}
    assert xo.simulate(xo.Problem([[2]], [[1]], observer=observer), steps).times[-1] == taken


def test_a_long_start_is_not_said_to_be_in_the_certificate():
    problem = xo.Problem(np.zeros((40, 40), int), np.eye(1, 40, dtype=int))
    assert "From x = (1, 2, ..., 40)," in repr(xo.simulate(problem, 1))
    assert "From x = (40 entries, in a CSV" in repr(xo.simulate(problem, 1, x0=[[123] * 40]))


def test_a_plot_draws_a_ring_in_order_and_no_network_for_one_node():
    ring = [(1, 2), (2, 3), (3, 4), (4, 1)]
    problem = xo.Problem([[2]], sensors={1: [[1]], 3: [[1]]}, graph=nx.DiGraph(ring))
    assert [name.get_text() for name in xo.simulate(problem).plot().axes[1].texts] == list("1234")
    assert len(xo.simulate("kalman").plot().axes) == 1


@pytest.mark.parametrize("B", [None, [[1]]])
def test_an_observer_of_a_plant_with_an_input_says_that_it_takes_none(B):
    observer = {1: {"F": {1: [[0]]}, "G": {1: [[2]]}, "H": [[1]]}}
    report = xo.certify(xo.Problem([[2]], [[1]], B=B, edges=[], observer=observer))
    assert report["observer"].holds
    assert repr(report).count("takes the input u to be 0") == bool(B)
    assert (r"take $\mathbf{u}=\mathbf{0}$" in " ".join(report.latex().split())) == bool(B)


def test_a_failing_observer_starts_from_its_witness():
    path = xo.simulate("ring-biased-observer", 5)
    assert path.errors["1"].is_zero_matrix
    assert path.errors["3"][5] == 3**5 * path.errors["3"][0] != 0


def test_continuous_time_is_an_illustration_without_false_divergence():
    path = xo.simulate(
        xo.design(xo.Problem([[5]], [[1]], time="continuous"), poles=[-1]), 20, duration=20
    )
    assert not path.exact
    assert "illustration" in repr(path)
    assert float(path.errors["1"][20]) == pytest.approx(-np.exp(-20))


def test_a_coupled_observer_in_continuous_time():
    observer = {1: {"F": {1: [[-1]]}, "H": [[1]]}}
    path = xo.simulate(
        xo.Problem([[-2]], [[1]], time="continuous", observer=observer), 4, duration=1, z0={1: [3]}
    )
    assert float(path.errors["1"][4]) == pytest.approx(3 * np.exp(-1) - np.exp(-2))


def test_files_from_the_command(tmp_path):
    name = '=cmd|"$x$;\n'
    xo.Problem([[2]], sensors={name: [[1]]}, edges=[(name, "b")], name="$a_").save(
        tmp_path / "p.json"
    )
    outputs = [tmp_path / f"run.{suffix}" for suffix in ("csv", "png", "svg", "pdf")]
    options = [x for path in outputs for x in ("-o", path)]
    assert (
        run(
            "simulate", tmp_path / "p.json", "--steps", 3, "--x0", "1/3", "--fractions", *options
        ).exit_code
        == 0
    )
    header, *rows = csv.reader(outputs[0].read_text().splitlines())
    assert all(cell[0].isalpha() for cell in header)
    assert [Fraction(row[1]) for row in rows] == [Fraction(2**k, 3) for k in range(4)]
    assert rows[-1][-2:] == ["0", "0"]
    assert [path.read_bytes()[:4] for path in outputs[1:]] == [b"\x89PNG", b"<?xm", b"%PDF"]


def test_export(tmp_path):
    design = xo.design("ring")
    arrays = design.to_numpy()
    assert arrays["F"][2:4, :4].tolist() == [[3, 0, 0, 0], [0, 0, 2, 0.5]]
    assert [arrays[name].shape for name in "FGHJ"] == [(6, 6), (6, 3), (3, 6), (3, 3)]
    design.save(tmp_path / "d.json")
    for suffix, read in ((".mat", scipy.io.loadmat), (".npz", np.load)):
        assert run("export", tmp_path / "d.json", "-o", tmp_path / f"d{suffix}").exit_code == 0
        assert all((read(tmp_path / f"d{suffix}")[name] == arrays[name]).all() for name in "FGHJ")
    system = design.to_control()
    assert system.dt is True
    assert (arrays["F"] == system.A).all()
    assert xo.design("kalman").to_control().dt == 0
