"""Every shortcut reads its first argument, `time` and `assume` in the same way."""

import inspect

import control
import pytest
import sympy

import exactobs as xo
from exactobs.api import shortcuts

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 1]"}
MORE = {"K": "[1 2]", "gain": "[3; 2]", "Bw": "[0; 1]", "L": "[1 0]"}
every = pytest.mark.parametrize("name", shortcuts.__all__)


def taken(function, matrices):
    return {key: M for key, M in matrices.items() if key in inspect.signature(function).parameters}


@every
def test_matrices_a_system_and_a_problem_give_the_same_claim(name):
    ask = getattr(xo, name)
    more = taken(ask, MORE)
    bare = ask(**taken(ask, PLANT), **more, time="discrete")
    system = control.ss([[0, 1], [-2, -3]], [[0], [1]], [[1, 1]], 0, dt=True)
    for other in (
        ask(system, **more),
        ask(xo.Problem(**PLANT, **more, time="discrete")),
        ask(xo.Problem(**PLANT), **more, time="discrete"),
    ):
        assert (other.kind, other.holds) == (name.replace("_", "-"), bare.holds)
        assert bare.values.items() <= other.values.items()


@every
def test_assumptions_and_the_time_are_read(name):
    ask = getattr(xo, name)
    given = taken(ask, PLANT | MORE | {"A": "[0 1; -2 a]"})
    with pytest.raises(xo.InputError, match="contradict"):
        ask(**given, assume="a > 1, a < 0")
    with pytest.raises(xo.InputError, match="time"):
        ask(**given, time="daily")
    with pytest.raises(xo.InputError, match="is in continuous time, but"):
        ask(xo.Problem(**given, time="continuous"), time="discrete")


def test_assumptions_are_added_to_those_of_a_problem():
    a, m = sympy.Symbol("a"), sympy.Symbol("m", positive=True)
    problem = xo.Problem([[a, 0], [0, m]], "[1 1]")
    assert xo.observable(problem, assume="a < 0").holds is True
    assert xo.observable(problem, assume="a < 5").condition == sympy.Ne(a, m)
    assert xo.observable("[a 0; 0 1]", "[1 1]", assume="a < 0").holds is True


def test_a_matrix_replaces_that_of_a_problem():
    problem = xo.Problem("[1 1; 0 p]", "[1 0]", gain="[1; 1]", parameters={"p": 2})
    assert xo.observable(problem).holds is True
    assert xo.observable(problem, "[0 1; 0 p]").holds is False
    assert xo.error_poles(problem, gain="[3; 4]").polynomial == sympy.Symbol("s") ** 2


def test_a_time_that_was_only_assumed_stays_so_or_is_replaced():
    problem = xo.Problem("[-2]", "[0]")
    assert "discrete time was assumed" in repr(xo.detectable(problem, "[0]"))
    assert xo.stable(problem, time="continuous").holds is True


def test_a_sampled_problem_stays_sampled():
    problem = xo.Problem("[0]", B="[1]", sample="1/2")
    assert xo.feedback(problem, K="[2]", time="discrete").polynomial == sympy.Symbol("s")


def test_nilpotence_is_not_asked_in_continuous_time():
    with pytest.raises(xo.InputError, match="needs discrete time"):
        xo.reconstructible("[0]", "[1]", time="continuous")


@pytest.mark.parametrize(
    "plant",
    [control.ss(1, 1, 1, 2), xo.Problem("[1]", "[1]", B="[1]", D=2)],
    ids=["system", "problem"],
)
def test_the_feedthrough_stays_where_it_matters(plant):
    assert xo.transfer_function(plant, C="[3]").numerators == [[2 * sympy.Symbol("s") + 1]]
    assert xo.observable(plant, "[0; 3]").holds is True
    with pytest.raises(xo.InputError, match="D"):
        xo.zeros(plant, C="[0; 3]")
