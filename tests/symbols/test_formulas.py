"""Both arithmetics of formulas, the solver's and the checker's, against sympy and mpmath."""

from fractions import Fraction
from itertools import product
from random import Random

import mpmath
import pytest
import sympy

from exactobs.checker import matrix
from exactobs.checker.base import Rejected
from exactobs.checker.symbols import routh
from exactobs.checker.symbols.case import Case
from exactobs.checker.symbols.names import Names
from exactobs.checker.symbols.substitution import Substitution
from exactobs.exact import Matrix, Poly, characteristic, number_text, parse_number
from exactobs.exact.routh import RouthTest, first_failure
from exactobs.exact.symbols.parsing import parse_condition
from tests.soundness import algebra

SYMBOLS = sympy.symbols("a b c")


def expression(rng, depth, leaves):
    if not depth:
        return rng.choice(leaves)
    left, right = (expression(rng, rng.randrange(depth), leaves) for _ in range(2))
    forms = ["({} + {})", "({} - {})", "{}*{}", "{}/(7 + ({})**2)", "({0})**2", "(-{0})"]
    return rng.choice(forms).format(left, right)


def checker_names(*texts):
    names = Names()
    names.read_problem({"time": "discrete", "A": [["0"]], "C": [[text] for text in texts]})
    return names


@pytest.mark.parametrize("seed", range(20))
def test_a_formula_keeps_its_value_through_both_parsers(seed):
    text = expression(Random(seed), 4, ["a", "b", "c", "2", "(1/3)", "sqrt(2)", "sqrt(6)"])
    printed = number_text(parse_number(text))
    point = dict(zip(SYMBOLS, (sympy.Rational(3, 7), -5, sympy.Rational(11, 2))))
    assert abs((sympy.sympify(text) - sympy.sympify(printed)).subs(point).evalf(50)) < 1e-30
    assert number_text(parse_number(printed)) == printed
    names = checker_names(text, printed)
    assert Case([], Substitution(names, {})).signs(
        names.formula(text) - names.formula(printed)
    ) == {0}


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("cos(pi/4)", "sqrt(2)/2"),
        ("sin(7*pi/6)", "-1/2"),
        ("cos(8*pi/9)", "-cos(pi/9)"),
        ("sin(-w*T)", "-sin(T*w)"),
        ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
        ("sqrt(k/m)**2", "k/m"),
        ("8**(2/3)", "4"),
        ("-(g*M + g*m1)/M/l1", "-g*(M + m1)/(M*l1)"),
    ],
)
def test_formulas_are_written_in_a_plain_form(typed, printed):
    assert number_text(parse_number(typed)) == printed


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("K > 0 and 6 - K > 0", "0 < K < 6"),
        ("l2 - l1 != 0", "l1 != l2"),
        ("2*a + 1 >= 0 or a*b - a*c < 0", "a >= -1/2 or a*(b - c) < 0"),
        ("a**2 - 2 == 0 and 1 < 2", "a**2 == 2"),
    ],
)
def test_conditions_are_written_as_in_a_book(typed, printed):
    assert parse_condition(typed).text == printed


@pytest.mark.parametrize("seed", range(20))
def test_an_enclosure_holds_the_constant_and_is_narrow(seed):
    rng = Random(seed)
    inner = expression(rng, 2, ["pi", "(3/7)", "2", "sqrt(3)", "5**(1/3)"])
    text = rng.choice(["exp(-({})**2/99)", "sin({})", "cos({})", "sqrt(1 + ({})**2)"]).format(inner)
    names = checker_names(text)
    interval = names.enclose(names.formula(text), 200)
    with mpmath.workprec(600):
        scaled = mpmath.mpf(sympy.sympify(text).evalf(150)) * 2**200
        assert interval.low <= scaled <= interval.high
    assert interval.high - interval.low < 2**60


def laplace(M):
    return sympy.expand(M.det(method="laplace"))


@pytest.mark.parametrize("seed", range(15))
def test_determinant_and_characteristic_polynomial(seed):
    rng, s = Random(seed), sympy.Symbol("s")
    n = rng.randint(1, 4)
    rows = [rng.choices(["0", "0", "1", "a", "b - 1", "a/c", "-2"], k=n) for _ in range(n)]
    K, reference = Matrix.of(rows), sympy.Matrix(sympy.sympify(rows))
    assert sympy.cancel(sympy.sympify(number_text(K.determinant())) - laplace(reference)) == 0
    found = sympy.Poly(sympy.sympify(characteristic(K).coefficients), s).as_expr()
    assert sympy.cancel(found - laplace(s * sympy.eye(n) - reference)) == 0


def accepts(rule, *arguments):
    try:
        rule(*arguments)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("discrete", [True, False])
@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5])
def test_routh_agrees_with_counting_the_roots(discrete, degree):
    """Small coefficients put many roots on the boundary, and z = 1 drops the degree."""
    sizes = [-1, Fraction(-1, 2), 0, Fraction(1, 4), 1] if discrete else [-1, 0, 1, 2, 5]
    every = list(product(sizes, repeat=degree))
    for lower in Random(0).sample(every, min(len(every), 120)):
        f = [1, *lower]
        counts = algebra.root_counts([algebra.number(str(c)) for c in f], discrete)
        stable = counts["stable"] == degree
        assert (first_failure([RouthTest(Poly.of(f), discrete)]) is None) == stable
        assert accepts(routh.passes, f, discrete) == stable
        assert any(accepts(routh.fails, f, discrete, k) for k in range(2 * degree)) != stable
    assert matrix.FIELD.get() is None
