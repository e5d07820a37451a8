"""Placed poles are exact, and the gains are about as small as floating point makes them."""

from random import Random

import pytest
import sympy

import exactobs as xo
from benchmarks import gains as benchmark
from exactobs.claims.gains import gain
from exactobs.exact import Matrix, Poly, closure, krylov_rows, parse_number

s = sympy.Symbol("s")


def closed_loop(A, C, G):
    return sympy.Matrix((A - G @ C).text()).applyfunc(sympy.sympify)


def test_independent_states_get_a_diagonal_gain():
    plant = xo.Problem("[0 0 0; 0 0 0; 0 0 0]", "[1 0 0; 0 1 0; 0 0 1]", time="continuous")
    assert xo.design(plant, poles=[-20, -30, -40]).gains["1"] == sympy.diag(20, 30, 40)
    assert xo.design(plant, poles=-2).gains["1"] == 2 * sympy.eye(3)


@pytest.mark.parametrize("seed", range(4))
def test_the_norm_is_within_twice_that_of_scipy(seed):
    assert benchmark.compare(10, 2 + seed % 2, seed)[0] < 2


@pytest.mark.parametrize("seed", range(24))
def test_any_poles_are_placed_on_sparse_plants_with_repeated_outputs(seed):
    random, n = Random(seed), 2 + seed % 5
    while True:
        A, C = (
            Matrix.of([[random.choice([0, 0, 0, 1, -1]) for _ in range(n)] for _ in range(height)])
            for height in (n, random.randint(2, 4))
        )
        if closure(C, A).dim == n:
            break
    target = Poly.of([1])
    while target.degree < n:
        f = Poly.of(random.choice([[1, 0], [1, 1], [1, 1], [1, 2, 2], [1, 1, 1], [1, 0, 1, 1]]))
        target = target * f if target.degree + f.degree <= n else target
    F = closed_loop(A, C, gain(A, C, False, target))
    assert F.charpoly(s).all_coeffs() == target.numbers()
    steps = 1 + max(power for _, power in krylov_rows(C, A)[1])
    assert (closed_loop(A, C, gain(A, C, True, "deadbeat")) ** steps).is_zero_matrix


def test_poles_that_are_already_there_need_no_gain():
    A, C = Matrix.of([[-1, 1], [0, -2]]), Matrix.eye(2)
    assert gain(A, C, False, Poly.of([1, 3, 2])).is_zero()


def test_entries_beyond_doubles_are_placed_too():
    A, C = Matrix.of([[10**400, 1, 0], [0, 1, 1], [1, 0, 2]]), Matrix.units([0, 1], 3)
    F = closed_loop(A, C, gain(A, C, False, Poly.of([1, 6, 11, 6])))
    assert F.charpoly(s).all_coeffs() == [1, 6, 11, 6]


@pytest.mark.parametrize("outputs", [[0], [0, 2]])
def test_formulas_are_placed_without_a_question(outputs):
    """Outside a case, any test of a formula would raise."""
    a, b, p = map(parse_number, "abp")
    A, C = Matrix.of([[0, 1, 0], [a, 0, 1], [b, a, b]]), Matrix.units(outputs, 3)
    symbolic = Poly.product([(Poly.of([1, p]), 2), (Poly.of([1, 2]), 1)])
    for discrete, style, wanted in [
        (False, "auto", (s + 1) ** 3),
        (True, "decimal", s**3),
        (False, symbolic, (s + sympy.Symbol("p")) ** 2 * (s + 2)),
    ]:
        F = closed_loop(A, C, gain(A, C, discrete, style))
        assert sympy.expand(F.charpoly(s).as_expr() - wanted) == 0
