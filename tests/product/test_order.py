"""The least order of a functional observer: known figures, planted observers, and designs."""

import json
from fractions import Fraction
from random import Random

import pytest
import sympy

import exactobs as xo
from exactobs.exact import Matrix, hstack, vstack
from tests.soundness.oracle import false_claims
from tests.soundness.order import order_problem
from tests.support import SHARED

KIND = "minimum-order"
CHAIN = {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; 0 0 0 0]", "C": "[1 0 0 0]", "time": "continuous"}


def least(problem, **options):
    return xo.certify(problem, KIND, **options)[KIND]


def planted(seed, functions):
    """The first q states, which y alone drives, are an observer. Then the basis is changed."""
    random, discrete = Random(seed), bool(seed % 2)
    n, p = random.randint(6, 10), random.randint(1, 2)
    q = random.randint(functions, n - p - 1)

    def dense(height, width):
        return Matrix.of([[random.randint(-3, 3) for _ in range(width)] for _ in range(height)])

    def entry(i, j):
        pole = Fraction(random.randint(-9, 9), 10) if discrete else -random.randint(1, 6)
        return pole if i == j else random.randint(-2, 2) * (j > i)

    F, C = Matrix.of([[entry(i, j) for j in range(q)] for i in range(q)]), dense(p, n)
    A = vstack([hstack([F, Matrix.zeros(q, n - q)]) + dense(q, p) @ C, dense(n - q, n)])
    L = dense(functions, q) @ Matrix.units(range(q), n) + dense(functions, p) @ C
    T = Matrix.of(
        [[random.randint(-1, 1) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    )
    matrices = {"A": T.inverse() @ A @ T, "C": C @ T, "L": L @ T}
    time = "discrete" if discrete else "continuous"
    return {key: M.text() for key, M in matrices.items()} | {"time": time}, q


@pytest.mark.parametrize("functions", [1, 2])
@pytest.mark.parametrize("seed", range(8))
def test_a_planted_order_is_reached(seed, functions):
    problem, order = planted(seed, functions)
    claim = least(problem)
    assert claim.bound <= claim.order <= order


@pytest.mark.parametrize("name", ["order-three", "order-four-or-less"])
def test_the_examples_from_research_have_order_three(name):
    path = SHARED / "exercises" / "observers" / f"{name}.json"
    if not path.exists():
        pytest.skip("the folder shared is absent")
    claim = least(path)
    assert (claim.order, claim.optimal) == (3, True)
    assert xo.design(path, "minimum").orders == {"1": 3}


def test_small_problems_are_settled_as_the_oracle_settles_them():
    for seed in range(40):
        report = xo.certify(order_problem(Random(seed))[0], KIND)
        assert false_claims(json.loads(report.json())) == []
        assert not report[KIND] or report[KIND].optimal
        assert xo.check(report.json()).latex() == report.latex()


def test_a_family_without_a_stable_member_is_refuted_case_by_case():
    A = "[0 1 2 2 1; 0 2 1 -1 -1; 0 0 0 -1 0; 1 0 -1 1 2; 2 -1 0 -1 0]"
    problem = xo.Problem(A, "[-1 -1 2 2 0]", L="[-1 1 1 2 0; -1 -1 2 0 1]", time="continuous")
    report = xo.certify(problem, KIND)
    assert "cases" in json.loads(report.json())["claims"][0]["evidence"]["exclusion"]
    claim = xo.check(report.json())[KIND]
    assert (claim.order, claim.optimal) == (4, True)


def test_the_observer_among_the_values_converges():
    problem = CHAIN | {"L": "[0 1 1 0]"}
    checked = xo.certify(problem | {"observer": least(problem).observer}, "observer")["observer"]
    assert checked.holds and checked.decoupled


def test_out_of_time_the_bound_still_holds():
    problem, order = planted(0, 1)
    claim = least(problem, time_limit=1e-9)
    assert claim.bound <= order < claim.order and not claim.optimal
    assert "was found" in claim.reason


def test_an_undetectable_function_has_no_observer():
    problem = xo.Problem("[2 0; 0 3]", "[1 0]", L="[0 1]", time="discrete")
    assert not least(problem)
    with pytest.raises(xo.NoObserverError, match="mode s = 3"):
        xo.design(problem, "minimum")


def test_poles_are_placed_at_the_order_that_allows_them():
    problem, s = CHAIN | {"L": "[0 1 1 0]"}, sympy.Symbol("s")
    for poles, wanted in [(-2, (s + 2) ** 3), ([-1, -2, -3], (s + 1) * (s + 2) * (s + 3))]:
        F = xo.design(problem, "minimum", poles=poles).blocks(1)["F"]["1"]
        assert F.charpoly(s).as_expr() == wanted.expand()
    with pytest.raises(xo.InputError, match="any 3 poles can be placed"):
        xo.design(problem, "minimum", poles=[-1, -2])


def test_with_a_symbol_the_order_is_given_case_by_case():
    problem = {"A": "[0 1 0; 0 a 0; 0 0 -1]", "C": "[1 0 1]", "L": "[0 1 0]", "time": "continuous"}
    values = json.loads(xo.certify(problem, KIND).json())["claims"][0]["values"]
    for a in (-2, -1, 0, 1):
        (case,) = [case for case in values["cases"] if eval(case["when"], {"a": a})]
        found, plain = values | case, least(problem | {"parameters": {"a": a}})
        assert found["bound"] <= plain.order <= found["order"]


def test_the_observer_shown_says_that_it_leaves_out_u():
    plant = {"A": "[2]", "B": "[1]", "C": "[1]", "D": "[1]", "time": "discrete"}
    assert "takes the input u to be 0" in xo.certify(plant, "minimum-order")["minimum-order"].reason
