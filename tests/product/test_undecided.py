"""A claim that is undecided is never taken for a no."""

import pytest

import exactobs as xo
from exactobs.claims import catalogue
from exactobs.model import KINDS
from tests.support import words

PLANT = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]", "time": "continuous"}


@pytest.fixture
def undecide(monkeypatch):
    def undecide(name):
        kind = KINDS[name]
        monkeypatch.setitem(catalogue.SOLVERS, kind, lambda task: kind.undecided())

    return undecide


@pytest.mark.parametrize(
    ("problem", "method", "kind"),
    [
        (PLANT, "centralized", "detectable"),
        (PLANT, "reduced", "detectable"),
        (PLANT, "feedback", "stabilizable"),
        (PLANT, "general", "solvable"),
        (PLANT, "minimum", "minimum-order"),
        (PLANT | {"L": "[0 1]"}, "centralized", "darouach-rank"),
        (PLANT | {"Bw": "[1; 1]"}, "auto", "unknown-input-observer"),
        (PLANT | {"rate": 2}, "general", "solvable"),
        ("ring", "paper", "functional-leader-set"),
    ],
)
def test_a_design_says_that_one_may_exist(problem, method, kind, undecide):
    assert xo.design(problem, method).method
    undecide(kind)
    with pytest.raises(xo.NoObserverError) as raised:
        xo.design(problem, method)
    assert f"one may exist. The claim {kind} is undecided" in str(raised.value)


def test_the_next_method_is_tried_without_ruling_out_the_first(undecide):
    undecide("functional-leader-set")
    made = xo.design("ring")
    assert made.method == "general"
    assert "paper was not used, as functional-leader-set is undecided" in words(repr(made))


def test_a_shortcut_is_neither_true_nor_false(undecide):
    undecide("detectable")
    with pytest.raises(xo.UndecidedError):
        bool(xo.detectable(PLANT["A"], PLANT["C"], time="continuous"))


def test_a_consensus_observer_with_no_free_gain_gets_no_false_no():
    """In one case the node has no choice left, so there is nothing to search for."""
    A = "[14 -5 8; cos(2*a) 8 -12; a**2 13 -20]"
    problem = {"A": A, "L": "[0 0 a]", "sensors": {"1": "[1 -1 1; 1 0 0]"}, "time": "discrete"}
    report = xo.certify(problem | {"assume": "a != 0"}, "consensus-observer", time_limit=2)
    assert xo.check(report.json())["consensus-observer"].holds is not True
