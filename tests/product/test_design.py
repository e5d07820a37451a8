"""Designs, confirmed from their files by a simulation and by numpy, not by the product."""

import json
from fractions import Fraction
from itertools import permutations
from random import Random

import numpy as np
import pytest
import sympy

import exactobs as xo
from benchmarks import families
from tests.support import errors


def written(design, tmp_path):
    design.save(tmp_path / "design.json")
    return json.loads((tmp_path / "design.json").read_text())


def random_problem(rng, time):
    n, names = rng.randint(1, 4), [str(k + 1) for k in range(rng.randint(1, 5))]

    def rows(count):
        return [[rng.choice((0, 0, 0, 1, 1, -1)) for _ in range(n)] for _ in range(count)]

    A = rows(n)
    for i in range(n):
        A[i][i] = rng.choice(("0", "1/2", "-1/2", "1", "2", "-1", "3"))
        A[i][:i] = A[i][:i] if rng.random() < 0.3 else [0] * i
    density = rng.choice((0.2, 0.4, 0.7))
    problem = {
        "A": A,
        "time": time,
        "sensors": {i: rows(rng.choice((1, 2) if i == "1" else (0, 1, 1, 2))) for i in names},
        "edges": [e for e in permutations(names, 2) if rng.random() < density],
    }
    if rng.random() < 0.8:
        problem["L"] = rows(rng.randint(1, 2))
    if rng.random() < 0.5:
        problem["wants"] = {i: rows(1) for i in names if rng.random() < 0.7}
    return problem


def whole(data, key, heights, widths):
    """One block matrix for the network, in sympy."""
    M = sympy.zeros(sum(heights.values()), sum(widths.values()))
    top, left = ({i: sum(list(s.values())[:k]) for k, i in enumerate(s)} for s in (heights, widths))
    for i, node in data["observer"].items():
        blocks = {i: node[key]} if key == "H" and key in node else node.get(key, {})
        for j, block in blocks.items():
            for (a, b), x in np.ndenumerate(np.array(block, dtype=object)):
                M[top[i] + a, left[j] + b] = sympy.Rational(x)
    return M


def assert_tracks(data):
    """z - Z x obeys a stable F alone, and the estimates are L x where it is zero."""
    n, sensors = len(data["A"]), data.get("sensors") or {"1": data["C"]}

    def matrix(rows):
        return sympy.Matrix(len(rows), n, [sympy.Rational(x) for row in rows for x in row])

    wanted = [
        data.get("wants", {}).get(i, data.get("L", np.eye(n, dtype=int).tolist())) for i in sensors
    ]
    tracked = {i: node.get("Z", []) for i, node in data["observer"].items()}
    q, p = ({i: len(M) for i, M in table.items()} for table in (tracked, sensors))
    r = dict(zip(sensors, map(len, wanted)))
    Z, C, L = (
        matrix([row for M in ms for row in M])
        for ms in (tracked.values(), sensors.values(), wanted)
    )
    F = whole(data, "F", q, q)
    assert Z * matrix(data["A"]) == F * Z + whole(data, "G", q, p) * C
    assert whole(data, "H", r, q) * Z + whole(data, "J", r, p) * C == L
    roots = [
        z
        for f, _ in F.charpoly().factor_list()[1]
        for z in np.roots(np.array(f.all_coeffs(), float))
    ]
    assert all((abs(z) - 1 if data["time"] == "discrete" else z.real) < -1e-9 for z in roots)


def assert_local(data):
    links = {tuple(edge) for edge in data.get("edges", [])}
    for i, node in data["observer"].items():
        assert all(j == i or (j, i) in links for j in node.get("F", {}))
        assert {*node.get("G", {}), *node.get("J", {})} <= {i}


@pytest.mark.parametrize("time", ["discrete", "continuous"])
@pytest.mark.parametrize("method", ["auto", "general"])
def test_design_succeeds_exactly_when_solvable(time, method, tmp_path):
    rng, outcomes = Random(f"{time}{method}"), []
    for _ in range(120):
        problem = random_problem(rng, time)
        outcomes.append(bool(xo.certify(problem, "solvable")["solvable"]))
        if not outcomes[-1]:
            with pytest.raises(xo.NoObserverError):
                xo.design(problem, method)
            continue
        data = written(xo.design(problem, method), tmp_path)
        assert_local(data)
        assert_tracks(data)
    assert 25 < sum(outcomes) < 100


def test_errors_vanish_in_simulation_and_deadbeat_keeps_its_promise(tmp_path):
    rng, promises = Random(5), 0
    for _ in range(120):
        problem = random_problem(rng, "discrete")
        if not xo.certify(problem, "solvable")["solvable"]:
            continue
        design = xo.design(problem, "general", gains="deadbeat")
        history = errors(written(design, tmp_path), 40, rng)
        peak = max(max(step.values()) for step in history)
        assert max(history[-1].values()) <= peak / 100
        if (steps := design.report["observer"].values.get("steps")) is not None:
            promises += 1
            assert not any(error for step in history[steps:] for error in step.values())
    assert promises > 15


def test_the_paper_on_a_network_of_100(tmp_path):
    design = xo.design(families.network(100, 1))
    assert design.method == "paper"
    assert set(design.orders.values()) == {18}
    assert [len(tree) for tree in design.trees.values()] == [99] * 4
    data = written(design, tmp_path)
    assert_local(data)
    assert xo.certify(data, "observer")["observer"]


def test_a_rounded_block_in_a_large_design_leaks_downstream_only(tmp_path):
    design = xo.design(families.network(30, 2))
    data = written(design, tmp_path)
    trees = design.trees.values()
    leaf = next(i for i in data["nodes"][4:] if all(i not in tree.values() for tree in trees))
    block = data["observer"][leaf]["F"][leaf]
    block[17][0] = str(Fraction(block[17][0]) + Fraction(1, 1000))
    claim = xo.certify(data, "observer")["observer"]
    assert [i for i, converges in claim.nodes.items() if not converges] == [leaf]
    assert not claim.decoupled
    assert "leaks in" in claim.reason


def test_the_ring():
    design = xo.design("ring")
    assert design.gains == {"1": sympy.Matrix([[3]])}
    assert design.trees == {"1": {"2": "1", "3": "2"}}
    assert "s = 1/2: stable, but no gain here moves them" in repr(design)


def test_the_choice_of_rows_sets_the_order():
    assert xo.design("rows", "paper").orders == {"1": 2}
    assert xo.design("rows", rows="1:1,1:2").orders == {"1": 3}
    assert xo.design("minimal-is-not-lowest").orders == {"1": 3, "2": 3}
    assert xo.design("minimal-is-not-lowest", leaders=[1, 2]).orders == {"1": 2, "2": 2}
    with pytest.raises(xo.NoObserverError, match="not feasible"):
        xo.design("rows-split", leaders="2")


def test_general_drops_sensors_and_gives_followers_the_predictor():
    sensors = {1: "[1 1 0]", 2: "[0 0 1]"}
    problem = xo.Problem(
        "[2 0 0; 0 3 0; 0 0 4]",
        L="[1 0 0]",
        sensors=sensors,
        edges=[(1, 2), (2, 1), (2, 3), (3, 4)],
    )
    design = xo.design(problem)
    assert (design.method, design.orders) == ("general", {"1": 2, "2": 2, "3": 1, "4": 1})
    assert list(design.gains) == ["1"]
    assert "not strongly connected" in design.reason


def test_a_node_combines_estimates_from_two_sources(tmp_path):
    wants = {1: [], 2: [], 3: "[1 1]"}
    problem = xo.Problem(
        "[2 0; 0 2]", sensors={1: "[1 0]", 2: "[0 1]"}, edges=[(1, 3), (2, 3)], wants=wants
    )
    design = xo.design(problem)
    assert design.orders == {"1": 1, "2": 1, "3": 2}
    assert xo.simulate(design, 5).errors["3"][-1] == 0


def test_darouach_has_order_r_and_may_use_the_measurement_directly(tmp_path):
    design = xo.design(xo.Problem("[1 0; 0 -1]", "[1 1]", L="[1 0; 2 0]"))
    assert (design.method, design.orders) == ("centralized", {"1": 1})
    assert design.blocks(1)["J"]
    assert_tracks(written(design, tmp_path))
    assert xo.design("ring", "centralized").orders == {"1": 1}
    with pytest.raises(xo.NoObserverError, match="darouach-rank fails"):
        xo.design("no-leader-set", "centralized")


@pytest.mark.parametrize(
    ("time", "poles"),
    [
        ("discrete", ["1/2"] * 5),
        ("discrete", ["1/3+1/4j", "1/3-1/4j", "1/3+1/4j", "1/3-1/4j", "0"]),
        ("continuous", ["-1", "-2+1j", "-2-1j", "-3", "-3"]),
    ],
)
@pytest.mark.parametrize("outputs", [1, 2, 3])
def test_poles_are_placed_exactly(time, poles, outputs):
    data = families.dense(5, outputs, 1) | {"time": time}
    data["C"] += [data["C"][0], ["0"] * 5]
    F, s = xo.design(data, poles=poles).blocks(1)["F"]["1"], sympy.Symbol("s")
    roots = [sympy.S(pole.replace("j", "*I")) for pole in poles]
    assert F.charpoly(s).as_expr() == sympy.prod(s - z for z in roots).expand()


def test_poles_are_shared_among_the_leaders():
    sensors = {1: "[1 0 0]", 2: "[0 1 0]"}
    problem = xo.Problem("[2 0 0; 0 2 1; 0 0 3]", sensors=sensors, edges=[(1, 2), (2, 1)])
    F = xo.design(problem, poles="0.1+0.2j, 0.1-0.2j, 0.5").to_numpy()["F"]
    assert np.allclose(np.poly(F), np.poly([0.1 + 0.2j, 0.1 - 0.2j, 0.5, 0, 0, 0]))


def test_deadbeat_takes_the_observability_index():
    assert xo.design(families.dense(6, 2, 1), gains="deadbeat").report["observer"].steps == 3


@pytest.mark.parametrize("time", ["discrete", "continuous"])
def test_default_gains_stay_short_decimals(time, tmp_path):
    data = written(xo.design(families.dense(24, 3, 1) | {"time": time}), tmp_path)
    gains = [x for row in data["observer"]["1"]["G"]["1"] for x in row]
    assert all("/" not in x and len(x.strip("-0.").replace(".", "")) <= 8 for x in gains)
    A, G, C = (
        np.array(M, dtype=float) for M in (data["A"], data["observer"]["1"]["G"]["1"], data["C"])
    )
    modes = np.linalg.eigvals(A - G @ C)
    assert (abs(modes) < 1 if time == "discrete" else modes.real < 0).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"poles": "2"}, "2 is not stable"),
        ({"poles": "0.1+0.1j"}, "without its conjugate"),
        ({"poles": "0, 0.5"}, "2 are given, but the gains move 1"),
        ({"poles": "0", "gains": "deadbeat"}, "not both"),
        ({"method": "general", "leaders": "1"}, "method paper"),
        ({"method": "best"}, "expected one of"),
        ({"leaders": "7"}, "no node '7'"),
    ],
)
def test_unusable_wishes(options, message):
    with pytest.raises(xo.InputError, match=message):
        xo.design("ring", **options)


def test_deadbeat_needs_discrete_time():
    with pytest.raises(xo.InputError, match="discrete time only"):
        xo.design("kalman", gains="deadbeat")
