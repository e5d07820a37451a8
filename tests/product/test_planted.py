"""Large problems whose answers are known by construction."""

import json
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import sympy

import exactobs as xo
from benchmarks import families
from exactobs.exact import Matrix, closure
from exactobs.exact.spaces import _primes


@pytest.mark.parametrize(("n", "seed"), [(8, 0), (9, 1), (48, 2), (64, 3)])
def test_hidden_modes(n, seed):
    report = xo.certify(families.hidden(n, seed))
    assert report["observable"].dimension == n - n // 4
    assert bool(report["detectable"]) == (seed % 2 == 0)
    assert report["detectable"].dimension == n - 2 * (seed % 2)


@pytest.mark.parametrize("time", ["discrete", "continuous"])
@pytest.mark.parametrize("stable", [True, False])
def test_large_dense_stability_rests_on_powers(time, stable):
    """Rows that are diagonally dominant, so Gershgorin's discs give the answer."""
    n, rng = 45, Random(1)
    A = [[Fraction(rng.randint(-9, 9), 1000) for _ in range(n)] for _ in range(n)]
    for i in range(n):
        A[i][i] = Fraction(-1, 2) if stable or i else Fraction(2)
    report = xo.certify(xo.Problem(A, time=time))
    assert bool(report["stable"]) == stable
    assert "factors" not in json.loads(report.json())["claims"][0]["evidence"]


def test_a_large_permutation_has_its_modes_on_the_circle():
    n = 48
    A = [[int(j == (i + 1) % n) for j in range(n)] for i in range(n)]
    report = xo.certify(xo.Problem(A, [[1] * n]))
    assert not report["stable"]
    assert report["detectable"].dimension == 1


@pytest.mark.parametrize(("sets", "seed"), [(9, 0), (8, 1), (10, 2), (12, 3)])
def test_set_cover(sets, seed):
    elements = families.triples(sets, seed)
    subsets = (set(c) for size in range(sets + 1) for c in combinations(range(sets), size))
    covers = [s for s in subsets if all(s.intersection(t) for t in elements)]
    report = xo.certify(families.cover(sets, seed))
    for kind in ("functional-leader-set", "lowest-order"):
        assert report[kind].order == len(elements) + len(covers[0])
        assert report[kind].optimal
    known = set(map(frozenset, covers))
    minimal = {s for s in known if not any(s - {k} in known for k in s)}
    found = {frozenset(int(i) - 1 for i in s) for s in report["minimal-leader-sets"].sets}
    assert found == minimal


def test_a_search_without_time_reports_its_best_and_a_bound():
    report = xo.certify(families.cover(9, 0), time_limit=0)
    best = report["functional-leader-set"]
    assert best.bound < 17 <= best.order
    assert best.optimal is False
    assert "not proved least" in best.reason
    with pytest.raises(xo.UndecidedError):
        bool(report["minimal-leader-sets"])


def test_many_sensing_nodes():
    report = xo.certify(families.crowd(90, 1), "feasible-leader-set,functional-leader-set")
    assert report["feasible-leader-set"]
    assert (report["functional-leader-set"].order, report["functional-leader-set"].optimal) == (
        18,
        True,
    )


def test_closure_survives_unlucky_primes_and_long_numbers():
    primes = _primes()
    unlucky = next(primes) * next(primes) * next(primes)
    A = Matrix.of([[0, unlucky, 0], [0, 0, 0], [0, 0, 1]])
    assert closure(Matrix.of([[1, 0, 0]]), A).dim == 2
    row = Matrix.of([[unlucky, 7**900, 1]])
    assert closure(row, Matrix.eye(3)).basis == row * Fraction(1, unlucky)


def test_numbers_past_the_digit_limit_go_through_every_stage(tmp_path):
    tiny = Fraction(1, 10**5000)
    report = xo.certify(xo.Problem([[1 - tiny, 1], [0, 1 + tiny]], [[0, 1]]))
    assert not report["stable"]
    assert report["detectable"]
    report.save(tmp_path / "c.json")
    assert "observable" in repr(xo.check(tmp_path / "c.json"))


def test_modes_agree_with_sympy():
    A = sympy.diag(sympy.Matrix([[0, 1], [1, 1]]), sympy.Matrix([[0, -1], [1, 0]]), 2, 2, 2)
    C = sympy.Matrix([[1, 0, 0, 0, 1, 0, 0]])
    modes = xo.certify(xo.Problem(A, C), "modes")["modes"].modes
    found = {s: (m["multiplicity"], m["pbh_rank"]) for m in modes for s in m["eigenvalues"]}
    assert len(found) == len(A.eigenvals())
    for s, (multiplicity, rank) in found.items():
        assert (A.charpoly().as_expr().subs("lambda", s)).expand() == 0
        assert multiplicity == (3 if s == 2 else 1)
        assert rank == (s * sympy.eye(7) - A).col_join(C).rank(simplify=True)
