"""Conditions, cases and formulas as a Python user gets them."""

import pickle

import numpy as np
import pytest
import sympy as sp

import exactobs as xo
from exactobs.api.symbolic import _roots
from exactobs.exact import Poly
from tests.support import run


def test_the_condition_is_in_the_users_own_symbols():
    m, a = sp.Symbol("m", positive=True), sp.Symbol("lambda", real=True)
    A = sp.Matrix([[a, 0], [0, 1 / m]])
    problem = xo.Problem(A, [[1, 1]], time="discrete")
    claim = xo.certify(problem, "observable")["observable"]
    assert (problem.A, problem.symbols, claim.holds) == (A, [a, m], None)
    for point in ({a: 2, m: sp.Rational(1, 2)}, {a: 2, m: 2}, {a: 0, m: 1}):
        rank = sp.Matrix([[1, 1], [a, 1 / m]]).subs(point).rank()
        assert claim.condition.subs(point) == (rank == 2)
        (case,) = (case for case in claim.cases if case.when.subs(point))
        assert (case.dimension, case["holds"]) == (rank, rank == 2)
    with pytest.raises(xo.UndecidedError, match="exactly when"):
        bool(claim)
    with pytest.raises(AttributeError, match="cases"):
        _ = claim.dimension
    assert set(claim.values) == {"condition", "cases"}
    assert pickle.loads(pickle.dumps(claim)).condition == claim.condition


def test_plain_verdicts_have_a_condition_and_one_case():
    for A in ("[1/2]", "[1/sqrt(2)]", "[1/(2+a^2)]"):
        claim = xo.stable(A, time="discrete")
        assert claim
        assert claim.condition is sp.true
        assert [(case.when, case.holds) for case in claim.cases] == [(sp.true, True)]


def test_values_with_formulas():
    problem = xo.Problem("[s 2; 0 3]", "[1 b]", time="discrete")
    report = xo.certify(problem, "observable-decomposition")
    for case in report["observable-decomposition"].cases:
        point = {"s": 5, "b": 1} if case.when.subs({"s": 5, "b": 1}) else {"s": 5, "b": 2}
        assert (case.T * problem.A - case.A_bar * case.T).subs(point).is_zero_matrix


def test_roots_of_a_factor_with_symbols():
    s = sp.Symbol("s")
    roots = _roots(Poly(("1", "-s", "2")), xo.Problem("[s]")._model)
    assert (sp.expand(sum(roots)), sp.expand(roots[0] * roots[1])) == (s, 2)


def test_poles_use_the_values_of_the_problem():
    problem = xo.Problem("[a]", "[1]", parameters={"a": 2}, time="continuous")
    assert xo.design(problem, poles="-3*a").blocks(1)["F"]["1"] == sp.Matrix([[-6]])


def test_saving_and_checking(tmp_path):
    problem = xo.Problem("[(a^2-1)/(a-1) sqrt(k); 0 λ]", assume="k < 4", time="continuous")
    problem.save(tmp_path / "p.toml")
    report = xo.certify(tmp_path / "p.toml", "stable")
    checked = xo.check(report.json())
    assert (checked.problem.A, checked.problem.assume) == (problem.A, problem.assume)
    assert checked["stable"].condition == report["stable"].condition


def test_what_needs_numbers():
    def with_gain(g):
        observer = {1: {"F": {1: f"[1/2 - {g}]"}, "G": {1: f"[{g}]"}, "H": 1}}
        return xo.Problem("[1/2]", "[1]", observer=observer, time="discrete")

    assert np.allclose(with_gain("sqrt(2)").observer.to_numpy()["G"], 2**0.5)
    for action in (with_gain("g").observer.to_numpy, lambda: xo.simulate(with_gain("g"))):
        with pytest.raises(xo.InputError, match="--set g=VALUE"):
            action()


def test_the_time_warning_compares_conditions():
    (warning,) = xo.certify(xo.Problem("[a]"), "stable").warnings
    assert "stable would hold exactly when a < 0" in warning
    assert not xo.certify(xo.Problem("[2]", "[c]"), "detectable").warnings


def test_a_condition_is_an_answer():
    flags = ["--A", "[a]", "--assume", "a > 0", "--time", "discrete", "--claims", "stable"]
    result = run("certify", *flags, "--json")
    assert result.exit_code == 0
    assert '"condition":"a < 1"' in result.stdout
