"""Designs with symbols, judged by sympy from the gains that they give."""

import pytest
import sympy

import exactobs as xo
from tests.support import run, words

a, c, k, m, p, q, s, w = sympy.symbols("a c k m p q s w")


def plain(expression):
    """In symbols without assumptions."""
    return expression.xreplace({x: sympy.Symbol(x.name) for x in expression.free_symbols})


def has_poles(M, polynomial):
    return sympy.cancel((s * sympy.eye(M.rows) - plain(M)).det() - polynomial) == 0


def test_symbolic_poles_are_placed_and_the_condition_is_exact():
    A, C = sympy.Matrix([[0, 1], [-k, -c]]), sympy.Matrix([[a, 1]])
    made = xo.design(xo.Problem(A, C, time="continuous"), poles="p, q")
    assert has_poles(A - plain(made.gains["1"]) * C, (s - p) * (s - q))
    condition = plain(made.condition)
    good = {a: 1, c: 1, k: 1, p: -1, q: -2}
    assert condition.subs(good)
    assert not condition.subs(good | {q: 0})
    assert not condition.subs(good | {c: 2})  # (1, -1) is then an unobservable eigenvector


def test_a_feedback_takes_a_complex_pair_of_symbols():
    A, B = sympy.Matrix([[0, 1], [a, 0]]), sympy.Matrix([0, 1 / m])
    made = xo.design(xo.Problem(A, B=B, time="continuous"), "feedback", poles="-p+w*i, -p-w*i")
    assert has_poles(A - B * plain(made.gains["K"]), (s + p) ** 2 + w**2)
    assert plain(made.condition).subs({p: 1, w: 0, m: 1, a: 5})
    assert not plain(made.condition).subs({p: -1, w: 1, m: 1, a: 5})


def test_a_mode_that_cannot_move_limits_where_the_design_is_valid():
    result = run("design", "--A", "[a 1; 0 2]", "--C", "[0 1]", "--time", "discrete")
    assert "valid where -1 < a < 1" in words(result.stdout)


def test_a_design_that_exists_only_for_one_value_says_so():
    made = xo.design(xo.Problem("[2 0; 0 3]", "[0 1]", L="[a-1 1]", time="discrete"))
    assert plain(made.condition) == sympy.Eq(a, 1)


def test_followers_in_continuous_time_converge_for_every_value():
    ring = xo.Problem("[a 1; 0 c]", sensors={1: "[1 0]"}, edges="1->2->3->1", time="continuous")
    assert xo.design(ring).report["observer"].holds is True


def test_no_observer_is_said_to_exist_only_if_that_holds_for_every_value():
    with pytest.raises(xo.NoObserverError, match="no observer exists: the mode s = 2"):
        xo.design(xo.Problem("[2 1; 0 a]", "[0 1]", time="discrete"))


def test_poles_that_are_never_stable_are_refused():
    with pytest.raises(xo.InputError, match="poles: no values"):
        xo.design(xo.Problem("[a]", "[1]", time="continuous"), poles="p**2")


def test_poles_keep_their_sympy_symbols_and_assumptions():
    slow, free = sympy.Symbol("slow", negative=True), sympy.Symbol("free")
    plant = xo.Problem("[0 1; 0 0]", "[1 0]", time="continuous")
    made = xo.design(plant, poles=iter([slow, free]))
    assert made.condition == (free < 0)
    assert list(made.gains["1"]) == [-slow - free, slow * free]
    with pytest.raises(xo.InputError, match="stable"):
        xo.design(plant, poles=[-slow, free])


def test_set_gives_a_value_to_a_name_that_only_the_poles_have(tmp_path):
    plant = "--A", "[0 1; 0 0]", "--C", "[1 0]", "--time", "continuous", "--poles", "-p, -2*p"
    run("design", *plant, "--set", "p=3", "-o", str(tmp_path / "made.json"))
    found = xo.certify(tmp_path / "made.json")["error-poles"].values["polynomial"]
    assert plain(found) == s**2 + 9 * s + 18
