"""Stability past the size at which roots are used. Each verdict is planted."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import exactobs as xo
from benchmarks import plants
from exactobs.exact import Matrix
from exactobs.exact.blocks import diagonal_blocks

from ..support import SHARED

N = 32
TIMES = ("discrete", "continuous")


def planted(time, mode, coupling=0, seed=0):
    """A dense matrix with this real mode. Its others are stable, and pushed by `coupling`."""
    rng = Random(seed)
    shift = 0 if time == "discrete" else -1
    modes = [mode] + [Fraction(rng.randint(-700, 700), 1000) + shift for _ in range(N - 1)]
    D = [[modes[i] * (i == j) + coupling * (j == i + 1) for j in range(N)] for i in range(N)]
    u, v = (Matrix.of([[rng.choice((-1, 1, 2)) for _ in range(N)]]) for _ in range(2))
    T = Matrix.eye(N) + u.T @ v * Fraction(1, 37)
    return (T @ Matrix.of(D) @ T.inverse()).fractions()


def decided(A, time):
    report = xo.certify(xo.Problem(A, time=time), "stable")
    claim = json.loads(report.json())["claims"][0]
    assert xo.check(report.json())["stable"].holds is claim["holds"]
    assert "stable" in report.latex()
    return claim["holds"], claim["evidence"], " ".join(report["stable"].reason.split())


@pytest.fixture(autouse=True)
def without_roots(monkeypatch):
    """Planted modes are rational, so a spectrum would be preferred."""
    monkeypatch.setattr("exactobs.claims.evidence._LARGEST_FACTORED", 0)


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize(
    ("beyond", "key"),
    [
        (Fraction(-1, 10), "lyapunov"),
        (Fraction(-1, 10**17), "lyapunov"),
        (0, "state"),
        (Fraction(1, 10**17), "form"),
        (Fraction(1, 100), "form"),
    ],
)
def test_a_mode_on_either_side_of_the_boundary(time, beyond, key):
    holds, evidence, _ = decided(planted(time, beyond + (time == "discrete")), time)
    assert holds is (beyond < 0) and key in evidence
    if holds:  # a multiple of I of that norm would put the mode on the boundary
        assert 0 < Fraction(evidence["margin"]) < -beyond


@pytest.mark.parametrize("time", TIMES)
def test_a_transient_too_large_for_doubles(time):
    holds, evidence, _ = decided(planted(time, Fraction(-1, 2), coupling=2), time)
    assert holds and "lyapunov" in evidence


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize("beyond", [Fraction(-1, 10), Fraction(1, 100)])
def test_states_in_very_different_units(time, beyond):
    A = planted(time, beyond + (time == "discrete"))
    scaled = [[x * Fraction(10) ** (i - j) for j, x in enumerate(row)] for i, row in enumerate(A)]
    holds, evidence, _ = decided(scaled, time)
    assert holds is (beyond < 0) and "factors" not in evidence


def test_the_margin_of_a_symmetric_matrix_is_near_its_distance_from_instability():
    A = np.array(plants.grid(6)["A"]) * 4 - np.eye(36, dtype=int)  # its slowest mode is -1
    _, evidence, reason = decided(A, "continuous")
    assert 0.4 < Fraction(evidence["margin"]) < 1
    assert "Lyapunov function" in reason


def test_a_laplacian_is_refuted_by_its_eigenvector():
    holds, evidence, reason = decided(plants.grid(6)["A"], "continuous")
    assert not holds and evidence["state"] == ["1"] * 36
    assert reason.startswith("the mode s = 0 lies on the imaginary axis: eigenvector")


def test_a_jordan_block_is_read_off_its_diagonal():
    A = plants.jordan(N)["A"]
    assert decided(A, "discrete")[2].endswith("A is triangular")
    A[4][4] = -1
    holds, _, reason = decided(A, "discrete")
    assert not holds and "s = -1 lies on the unit circle: state 5" in reason


@pytest.mark.parametrize(("square", "holds"), [("1/4", True), ("-1", False), ("2", False)])
def test_coupled_blocks(square, holds):
    A = [[0] * N for _ in range(N)]
    for i in range(0, N, 2):
        A[i][i + 1], A[i + 1][i], A[i][0] = 1, square if i == 6 else "-1/3", int(i > 0)
    verdict, evidence, _ = decided(A, "discrete")
    assert verdict is holds and len(evidence["blocks"]) == N // 2


def test_clustered_roots_are_refuted_without_being_parted():
    holds, evidence, _ = decided(plants.mignotte(40)["A"], "discrete")
    assert not holds and "factors" not in evidence


def test_blocks_are_the_strong_components_in_order():
    import networkx as nx

    for seed in range(30):
        graph = nx.gnp_random_graph(12, 0.13, seed, directed=True)
        parts = diagonal_blocks([list(graph[i]) for i in range(12)])
        assert sorted(parts) == sorted(map(sorted, nx.strongly_connected_components(graph)))
        place = {i: k for k, states in enumerate(parts) for i in states}
        assert all(place[i] >= place[j] for i, j in graph.edges)


@pytest.mark.parametrize("name", ["building", "pde", "cdplayer"])
def test_models_from_the_literature(name):
    if not (path := SHARED / "models" / f"{name}.mat").exists():
        pytest.skip("the outside models are absent")
    report = xo.certify(xo.load(path, time="continuous"), "stable")
    assert report["stable"].holds and "A + E is stable too" in str(report)
