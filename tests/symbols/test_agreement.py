"""Random systems with symbols: every claim is decided, and is what the numbers give at points."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpq_poly

import exactobs as xo
from exactobs.exact import parse_number
from exactobs.exact.symbols.case import Case
from exactobs.exact.symbols.emptiness import prove_empty
from exactobs.exact.symbols.points import cuts, real_roots
from exactobs.exact.symbols.signs import NEGATIVE, POSITIVE
from tests.soundness import systems
from tests.soundness.campaign import Tally


def test_every_claim_is_decided_and_agrees_with_the_numbers():
    tally = systems.run(20, seed=0)
    assert tally.faults == []
    assert tally.counts["points"] > 150
    assert tally.counts["points on a boundary"] > 40


@pytest.mark.parametrize(
    ("number", "kind"),
    [
        (20, "transfer-function"),
        (35, "kalman-decomposition"),
        (50, "minimal"),
        (412, "reduction"),
        (481, "minimal"),
        (911, "feasible-leader-set"),
        (1010, "minimal"),
        (1032, "transfer-function"),
        (1243, "kalman-decomposition"),
        (2049, "detectable"),
        (31253, "transfer-function"),
        (31358, "minimal-leader-sets"),
    ],
)
def test_systems_whose_special_cases_have_several_long_equations(number, kind):
    tally = Tally()
    systems.compare(number, tally, [kind])
    assert tally.faults == []
    assert tally.counts["points"] > 3


def test_the_comparison_notices_another_verdict_or_order():
    stated = {"holds": False, "values": {"order": 2, "numerators": [[["0", "1"]]]}}
    assert systems.agree(stated, {"holds": False, "values": {"order": 2, "numerators": [[["1"]]]}})
    assert not systems.agree(stated, stated | {"holds": True})
    assert not systems.agree(stated, {"holds": False, "values": {"order": 1}})


def test_equations_with_only_complex_solutions_leave_no_condition():
    assert xo.certify(systems.random_system(105), "observable")["observable"].holds is True


def test_a_condition_has_no_part_for_a_case_without_real_points():
    claim = xo.certify(systems.random_system(12), "functionally-observable")
    assert isinstance(claim["functionally-observable"].condition, sympy.Ne)


def test_roots_that_agree_to_a_hundred_digits_are_told_apart():
    polynomials = [fmpq_poly([-2, 0, 0, 1]), fmpq_poly([-2 * 10**100 - 1, 0, 0, 10**100])]
    low, middle, high = cuts([x for x, _ in real_roots(polynomials)])
    assert low**3 < 2 < middle**3 < 2 + Fraction(1, 10**100) < high**3


def test_a_case_whose_equations_hide_a_zero_is_no_crash():
    A = "[1/4 0 0; 0 sqrt(2)*a a-pi; 0 sqrt(2)*a 1/4]"
    problem = xo.Problem(A, "[5 -5 2; -2 3 -1]", time="discrete")
    report = xo.certify(problem, "gramians", time_limit=2)
    assert report["gramians"].holds is None  # a condition, or else undecided


def test_factors_of_high_degree_that_do_not_matter_are_left_out_of_the_cuts():
    facts = [("a**2 - a + 1", NEGATIVE), ("a**9 - 3*a + 1", POSITIVE)]
    why = prove_empty(Case([(parse_number(x), signs) for x, signs in facts]))
    assert (why.cuts, list(map(str, why.only))) == ([0], ["a**2 - a + 1"])
