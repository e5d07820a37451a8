"""Python values, and rounded data."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.signal
import scipy.sparse
import sympy

from exactobs.errors import InputError
from exactobs.formats import Options, build, complex_number, matrix

ROWS = [[0.1, 2], [0, 3]]
SYSTEM = (ROWS, [[0], [1]], [[1, 0]], [[0]])


@pytest.mark.parametrize(
    "value",
    [
        ROWS,
        ((Fraction(1, 10), Decimal("2.0")), ("0", np.int8(3))),
        np.array(ROWS),
        np.array(ROWS, "float32"),
        np.array(ROWS, "float16"),
        np.array(ROWS, complex),
        np.array(ROWS, object),
        list(np.array(ROWS)),
        scipy.sparse.coo_array(ROWS),
        scipy.sparse.csr_matrix(ROWS).todense(),
        sympy.Matrix(ROWS),
        sympy.ImmutableSparseMatrix([[sympy.Rational(1, 10), 2], [0, 3]]),
    ],
)
def test_containers(value):
    assert matrix(value, "A").text() == [["1/10", "2"], ["0", "3"]]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ([[1, True]], "column 2: true is not a number"),
        ([[1, None]], "column 2: expected a number"),
        ([[1, [2]]], "column 2: expected a number"),
        ([[1], 2], "row 2"),
        ([[float("inf")]], "not a finite"),
        ([[Decimal("NaN")]], "not a finite"),
        ([[1j]], "complex"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
        (np.eye(2, dtype=bool), "not a number"),
        (sympy.Matrix([[sympy.Symbol("k")]]), "k is not rational"),
        (sympy.Matrix([[sympy.sqrt(2)]]), r"sqrt\(2\) is not rational"),
        (sympy.Matrix([[sympy.I]]), "complex"),
        (object(), "expected a number"),
    ],
)
def test_refusals(value, cause):
    with pytest.raises(InputError, match=cause):
        matrix(value, "A")


def test_a_known_block_does_not_excuse_an_equal_boolean():
    with pytest.raises(InputError, match="node 2"):
        build({"A": 1, "sensors": {1: [[1]], 2: [[True]]}})


def test_symbols_take_the_values_of_parameters():
    A = sympy.Matrix([[sympy.Symbol("k") / 2]])
    assert build({"A": A, "parameters": {"k": "1/3"}}).A.text() == [["1/6"]]
    assert complex_number(sympy.I / 3 + 1, "pole") == (1, Fraction(1, 3))


def test_a_flat_list_is_a_row_except_for_b():
    problem = build({"A": ROWS, "B": np.array([0, 1]), "C": [0, 1]})
    assert (problem.B.shape, problem.C.shape) == ((2, 1), (1, 2))


def test_state_space_systems_bring_their_time_domain():
    from sympy.physics.control import StateSpace

    control = pytest.importorskip("control")
    for system, time in [
        (control.ss(*SYSTEM), "continuous"),
        (control.ss(*SYSTEM, dt=0.1), "discrete"),
        (control.ss(*SYSTEM, dt=True), "discrete"),
        (scipy.signal.StateSpace(*SYSTEM), "continuous"),
        (scipy.signal.StateSpace(*SYSTEM, dt=1), "discrete"),
        (StateSpace(*map(sympy.Matrix, SYSTEM)), "continuous"),
    ]:
        problem = build({"A": system})
        assert (problem.time, problem.C.text()) == (time, [["1", "0"]])
    undecided = control.ss(*SYSTEM, dt=None)
    assert build({"system": undecided, "time": "continuous"}).time == "continuous"
    for data, cause in [
        ({"system": undecided}, "dt is None"),
        ({"system": control.ss(*SYSTEM), "time": "discrete"}, "in continuous time"),
        ({"system": control.frd([1], [1])}, "expected a StateSpace"),
    ]:
        with pytest.raises(InputError, match=cause):
            build(data)


def test_plain_input_loads_no_heavy_library():
    code = (
        "import sys; from exactobs.formats import load; load('ring');"
        "print(sorted({'numpy', 'scipy', 'sympy', 'networkx'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("text", "mode", "meant"),
    [
        ("0.333333", "snap", "1/3"),
        ("-0.6667", "snap", "-2/3"),
        ("0.666666", "snap", "2/3"),
        ("0.0833333", "snap", "1/12"),
        ("3.142857", "snap", "22/7"),
        ("0.3333333333333333", "snap", "1/3"),
        ("3.333333333333333148e-01", "snap", "1/3"),
        ("0.30000000000000004", "snap", "3/10"),
        ("0.9999999999999999", "snap", "1"),
        ("0.10000000000000001", "shortest", "1/10"),
        ("2.999999999999999889e-01", "shortest", "3/10"),
    ],
)
def test_rounded_entries_are_read_as_written_unless_asked(text, mode, meant):
    problem = build({"A": text})
    assert problem.A.trace() == Fraction(text)
    assert f"--floats {mode}" in problem.notes[-1]
    changed = build({"A": text}, Options(floats=mode))
    assert changed.A.text() == [[meant]]
    assert text in changed.notes[-1]


@pytest.mark.parametrize(
    "text",
    ["0.33", "0.333", "0.125", "9.81", "0.9999", "1.000001", "3.14159", "333333/1000000", "1e-20"],
)
def test_ordinary_decimals_raise_no_alarm(text):
    problem = build({"A": text}, Options(floats="snap"))
    assert (problem.A.trace(), problem.notes) == (Fraction(text), ())


def test_a_coincidence_among_measured_values_raises_no_alarm():
    row = [f"0.{k}" for k in range(1421, 1521)]
    assert "0.1429" in row
    assert build({"A": "eye(100)", "C": row}).notes == ()
