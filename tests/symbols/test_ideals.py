"""What equations force to be zero: the solver and the checker against sympy's Groebner bases."""

from random import Random

import pytest
import sympy

from exactobs import checker
from exactobs.checker.symbols import ideals
from exactobs.checker.symbols.names import Names
from exactobs.exact import parse_number
from exactobs.exact.symbols.formula import parts
from exactobs.exact.symbols.ideals import Ideal
from tests.soundness.forgeries.cases import never

X = sympy.symbols("a b c")


def polynomial(rng, degree):
    def term():
        return rng.choice([-3, -2, -1, 1, 2, 5]) * sympy.prod(rng.choices([1, *X], k=degree))

    return rng.choice(X) ** (degree + 1) + term() + term() + term()


@pytest.mark.parametrize("seed", range(30))
def test_membership_is_that_of_sympy(seed):
    rng = Random(seed)
    equations = [polynomial(rng, rng.randint(1, 2)) for _ in range(rng.randint(2, 4))]
    basis = sympy.groebner(equations, *X, order="grevlex", domain="QQ")
    members = [*basis.exprs, sum(polynomial(rng, 1) * f for f in equations)]
    names = Names()
    names.read_problem({"time": "discrete", "A": [["a*b*c"]]})
    checkers = ideals.Ideal(tuple(names.formula(str(f)).top for f in equations))
    solvers = Ideal([parse_number(str(f)).top for f in equations], frozenset("abc"))
    for p in (*members, *(member + rng.choice([1, *X]) for member in members)):
        text, is_member = str(sympy.expand(p)), basis.contains(p)
        assert checkers.has(names.formula(text).top) is is_member
        assert solvers.has(parts(parse_number(text))[0]) is is_member


def test_a_leading_coefficient_may_be_a_multiple_of_the_checkers_prime():
    names = Names()
    names.read_problem({"time": "discrete", "A": [["a*b"]]})
    equations = (names.formula(text).top for text in (f"{ideals.PRIME}*a**2 - b", "b**3 - 1"))
    ideal = ideals.Ideal(tuple(equations))
    assert ideal.has(names.formula("b**6 - 1").top)
    assert not ideal.has(names.formula("b").top)


def test_the_checker_looks_at_its_allowance_even_where_nothing_divides(monkeypatch):
    names, looks = Names(), []
    names.read_problem({"time": "discrete", "A": [["a*b"]]})
    p = names.formula("(a + 1)**50").top
    monkeypatch.setattr(ideals, "spend", lambda *bits: looks.append(bits))
    assert ideals.remainder(p, []) == (p, set())
    assert len(looks) > 50


def test_the_checker_looks_at_its_allowance_for_each_pair(monkeypatch):
    names, looks = Names(), []
    names.read_problem({"time": "discrete", "A": [["a*b"]]})
    ideal = ideals.Ideal(tuple(names.formula(f"a**{k}*b**{39 - k}").top for k in range(40)))
    monkeypatch.setattr(ideals, "spend", lambda *bits: looks.append(bits))
    ideal.grow()
    assert len(looks) > len(ideal.waiting) == 40 * 39 // 2


@pytest.mark.parametrize("seed", range(3))
def test_the_checkers_basis_is_sympys_for_the_equations_made_homogeneous(seed):
    """That is what keeps its integers short."""
    rng, t = Random(seed), sympy.Symbol("t")
    equations = [sympy.expand(polynomial(rng, 2) * rng.choice(X) + 1) for _ in range(2)]
    names = Names(["a", "b", "c"])
    names.read_problem({"time": "discrete", "A": [["a*b*c"]]})
    ideal = ideals.Ideal(tuple(names.formula(str(f)).top for f in equations))
    while ideal.waiting:
        ideal.grow()
    homogeneous = [sympy.Poly(f, *X).homogenize(t).as_expr() for f in equations]
    basis = sympy.groebner(homogeneous, *X, t, order="grevlex", domain="QQ").exprs
    expected = {names.formula(str(f.subs(t, 1))).top.primitive()[1] for f in basis}
    assert {member.polynomial for member in ideal.made(ideal.basis)} == expected


def test_a_sum_whose_sign_is_plain_needs_no_basis(monkeypatch):
    asked = []
    monkeypatch.setattr(ideals.Ideal, "has", lambda ideal, p: asked.append(p))
    terms = {"sum": [["-a - b"], ["a + b - 1"]]}
    checker.verify(never("a + b < 0", terms, "a + b >= 1", "a*b == 1").data)
    assert asked == []
