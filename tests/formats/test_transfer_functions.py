"""Transfer functions as people type them, as scripts build them and as libraries hold them."""

import random
from contextlib import suppress

import control
import pytest
import scipy.signal
import sympy
from sympy.physics.control import lti

import exactobs as xo
from tests.support import run

s, K, a = sympy.symbols("s K a")
HALF = sympy.Rational(1, 2)


def has(problem, G, order, time):
    """Whether C (s I - A)^-1 B + D is G, at more points than two such quotients can share."""
    G = sympy.Matrix(G if isinstance(G, list) else [[G]])
    A, B, C, D, G = (
        M.xreplace({x: sympy.Integer(ord(x.name)) for x in M.free_symbols - {s}})
        for M in (problem.A, problem.B, problem.C, problem.D, G)
    )
    points = map(sympy.Integer, range(7, 8 + 2 * order))
    errors = (C * (x * sympy.eye(A.rows) - A).LUsolve(B) + D - G.xreplace({s: x}) for x in points)
    is_equal = all(sympy.radsimp(entry).expand() == 0 for E in errors for entry in E)
    return is_equal and (A.rows, problem.time) == (order, time)


LAG = (s + 1) / (s**2 + 3 * s + 2)
ROW = [[1 / (s + 1), 2 / (s + 2)]]
CONTINUOUS = [
    ("3s/((s+1)(s+2))", 3 * s / (s + 1) / (s + 2), 2),
    ("3s/(s+1)(s+2)", 3 * s / (s + 1) / (s + 2), 2),
    ("1/(s+1)^2(s+2)", 1 / (s + 1) ** 2 / (s + 2), 3),
    ("G(s) = 10/[s(s+1)]", 10 / s / (s + 1), 2),
    ("s(s-1)/((s-1)(s**2+s+1))", s / (s**2 + s + 1), 3),
    ("1/s + 1/s^2", (s + 1) / s**2, 2),
    ("(1 + 1/s)/(2 + 1/s)", (s + 1) / (2 * s + 1), 1),
    ("-s^2/(2e-1s^2 + 1)", -5 * s**2 / (s**2 + 5), 2),
    ("1/(s² + 1)", 1 / (s**2 + 1), 2),
    (r"\frac{s+1}{s^{2}+3s+2}", LAG, 2),
    ("K/(s(s+a))", K / s / (s + a), 2),
    ("K/(a s + 1)", K / (a * s + 1), 1),
    ("(s+z)/(s+a)", (s + sympy.Symbol("z")) / (s + a), 1),
    ("1/(s^2+sqrt(2)s+1)", 1 / (s**2 + sympy.sqrt(2) * s + 1), 2),
    ("[1 1]/[1 3 2]", LAG, 2),
    ("[1, 1], [1, 3, 2]", LAG, 2),
    ("tf([1 1], [1 3 2])", LAG, 2),
    ("zpk(-1, [-1+2i, -1-2i], 3)", 3 * (s + 1) / (s**2 + 2 * s + 5), 2),
    (([1, 1], [1, 3, 2]), LAG, 2),
    ((2, [0, 2, 3]), 2 / (2 * s + 3), 1),
    ({"num": "K", "den": "[1 a 0]"}, K / s / (s + a), 2),
    ("[1/(s+1) 2/(s+2)]", ROW, 2),
    ("[1/(s+1), 2 s/(s+2); 0, 1]", [[1 / (s + 1), 2 * s / (s + 2)], [0, 1]], 2),
    ("[1/(s+1); 1/(s^2+3s+2)]", [[1 / (s + 1)], [1 / (s + 1) / (s + 2)]], 2),
    ([["1/(s+1)", {"num": 2, "den": [1, 2]}]], ROW, 2),
    ([[([1], [1, 1]), ([2], [1, 2])]], ROW, 2),
    ({"num": [[[1], [2]]], "den": [[[1, 1], [1, 2]]]}, ROW, 2),
    (control.tf([1, 1], [1, 3, 2]), LAG, 2),
    (control.tf([[[1], [2]]], [[[1, 1], [1, 2]]]), ROW, 2),
    (scipy.signal.lti([1, 1], [1, 3, 2]), LAG, 2),
    (scipy.signal.lti([], [-1 + 2j, -1 - 2j], 3), 3 / (s**2 + 2 * s + 5), 2),
    (lti.TransferFunction(s + 1, s**2 + 3 * s + 2, s), LAG, 2),
    (lti.TransferFunction(K, s, s) * lti.TransferFunction(1, s + a, s), K / s / (s + a), 2),
    (lti.TransferFunctionMatrix.from_Matrix(sympy.Matrix(ROW), s), ROW, 2),
    (sympy.Matrix(ROW), ROW, 2),
]
DISCRETE = [
    ("1/(z - 0.5)", 1 / (s - HALF), 1),
    ("z^-1/(1 - 0.5z^-1)", 1 / (s - HALF), 1),
    ("z^-1 (1 + z^(-1))", (s + 1) / s**2, 2),
    ("z/(z - 1) * z^-1", 1 / (s - 1), 2),
    ("filt(1, [1 -0.5])", s / (s - HALF), 1),
    (control.tf([1], [1, -0.5], 0.1), 1 / (s - HALF), 1),
    (scipy.signal.dlti([1], [1, -0.5]), 1 / (s - HALF), 1),
]


@pytest.mark.parametrize(("given", "G", "order"), CONTINUOUS)
def test_in_s(given, G, order):
    assert has(xo.Problem(tf=given), G, order, "continuous")


@pytest.mark.parametrize(("given", "G", "order"), DISCRETE)
def test_in_z(given, G, order):
    assert has(xo.Problem(tf=given), G, order, "discrete")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("s^2/(s+1)", "improper .degree 2 over degree 1"),
        ([["1/s", "s"]], "row 1, column 2: .* improper"),
        ("exp(-2s)/(s+1)", "a delay"),
        ("e^{-sT}/(s+1)", "a delay"),
        (sympy.exp(-s) / s, "a delay"),
        ("tf(1, [1 1], 'InputDelay', 2)", "a delay"),
        ("1/2s", "ambiguous"),
        ("1/(s^2 + c/m s)", "ambiguous"),
        ("1/(s+1) (s+2)/(s+3)", "ambiguous"),
        ("1/(Ts+1)", r"write T\*s"),
        ("1/(s2+s)", r"write s\^2"),
        ("(s+1)2/s", "a sign is missing"),
        ("5", "constant gain"),
        ("0 s + 1", "constant gain"),
        ("1/(s-s)", "division by zero"),
        ("1/s^0.5", "whole number"),
        ("1/(s+1)^999999999", "past the limit"),
        ("1/((s+1)^150)^150", "past the limit"),
        ("1/(s+a+b+c+d+f+g)^60", "past the limit"),
        ("1/(s+0,5)", "decimals with a point"),
        (["1/s", "1/z"], "in s, and another in z"),
        ([["1/s"], ["1/s", "1"]], "different lengths"),
        ({"num": [1]}, "den is missing"),
        ("zpk([], [1+2i], 1)", "lacks its conjugate"),
        ("__import__('os').getcwd()/s", "cannot read"),
        (control.tf([1], [1, 1], None), "dt is None"),
    ],
)
def test_refusals_name_the_cause(given, words):
    with pytest.raises(xo.InputError, match=f"^tf: .*{words}"):
        xo.Problem(tf=given)


def test_what_conflicts_with_a_transfer_function():
    with pytest.raises(xo.InputError, match="in z, so in discrete time"):
        xo.Problem(tf="1/z", time="continuous")
    with pytest.raises(xo.InputError, match="give tf or C, not both"):
        xo.Problem(tf="1/s", C=1)
    assert xo.Problem(tf=([1], [1, 2]), time="discrete").time == "discrete"


def test_an_object_stands_for_a_problem():
    assert not xo.observable(control.tf([1, 1], [1, 3, 2]))
    assert xo.certify(control.tf([1], [1, 3, 2]))["observable"]


def test_the_report_says_how_the_text_was_read_and_realized():
    printed = " ".join(run("certify", "--tf", "1/s(s+1)").stdout.split())
    assert "/s (s+1) was read as /(s (s+1))" in printed
    assert "A = [0 1; 0 -1] B = [0; 1] C = [1 0]" in printed
    assert "realized in controllable canonical form" in printed


def test_random_text_is_read_or_refused():
    rng = random.Random(1)
    pieces = [*"sssz()()[]{}//**++--^^ ,;.120aK", "s^2", "(s+1)", "z^-1", "\\frac", "exp", "tf("]
    read = 0
    for _ in range(1500):
        with suppress(xo.InputError):
            text = rng.choice(["", "1/"]) + "".join(rng.choices(pieces, k=rng.randint(1, 7)))
            read += bool(xo.Problem(tf=text))
    assert read > 20


def test_products_without_signs_have_the_value_that_they_were_written_for():
    rng = random.Random(2)

    def polynomial(count):
        text, value = "", 1
        for _ in range(count):
            c, d, k = rng.randint(1, 4), rng.randint(-3, 3), rng.randint(1, 2)
            text += rng.choice(["", " "] + ["*"] * bool(text)) + f"({c}s{d:+})" + f"^{k}" * (k - 1)
            value *= (c * s + d) ** k
        return text, value

    for _ in range(8):
        (above, top), (below, bottom) = polynomial(1), polynomial(2)
        problem = xo.Problem(tf=f"-2{above}/({below})")
        assert has(problem, -2 * top / bottom, sympy.degree(bottom, s), "continuous")


@pytest.fixture
def script(tmp_path):
    def load(text):
        (tmp_path / "plant.m").write_text(text)
        return xo.load(tmp_path / "plant.m")

    return load


@pytest.mark.parametrize(
    ("text", "G", "order", "time"),
    [
        ("g = tf([1 1], [1 3 2]); p = ss(g); A = p.A; B = p.B; C = p.C;", LAG, 2, "continuous"),
        ("sys = ss(zpk(-1, [-1 -2], 1, 0.1)); obsv(sys)", LAG, 2, "discrete"),
        ("c = tf(1, [1 0], 1); g = tf([1 0], [1 2]); p = ss(g);", s / (s + 2), 1, "continuous"),
        ("[A, B, C, D] = ssdata(tf({1, 2}, {[1 1], [1 2]}));", ROW, 2, "continuous"),
        (
            "s = tf('s'); G = 1/(s+1); C = 2 + 1/s; T = feedback(C*G, 1);",
            ROW[0][0],
            1,
            "continuous",
        ),
        ("s = tf('s'); g = 1/s; p = ss(g/(1 + g));", 1 / (s + 1), 2, "continuous"),
        ("s = tf('s'); p = ss(feedback(1/s, 2));", 1 / (s + 2), 1, "continuous"),
        ("z = tf('z', 0.1); H = 1/(z - 0.5); H.Name = 'H';", 1 / (s - HALF), 1, "discrete"),
        ("G = tf(1, [2 -1], 1, 'Variable', 'z^-1');", s / (2 * s - 1), 1, "discrete"),
        (
            "[A, B, C, D] = tf2ss([1 1], conv([1 1], poly(-2))); dlqr(A, B, 1, 1)",
            LAG,
            2,
            "discrete",
        ),
        (
            "[n, d] = tfdata(tf([1 1], [1 3 2]), 'v'); [F, G, H] = tf2ss(n, d);",
            LAG,
            2,
            "continuous",
        ),
        ("p = ss(-1, 1, 1, 0); filter = ss(tf(1, [1 2 3]));", 1 / (s + 1), 1, "continuous"),
    ],
)
def test_scripts(script, text, G, order, time):
    assert has(script(text), G, order, time)


def test_tf2ss_has_the_states_of_scipy_and_of_matlab(script):
    problem = script("[A, B, C, D] = tf2ss([0 2 3 0; 2 2 1 1], [2 1 4 8]); obsv(A, C)")
    expected = scipy.signal.tf2ss([[0, 2, 3, 0], [2, 2, 1, 1]], [2, 1, 4, 8])
    for M, N in zip((problem.A, problem.B, problem.C, problem.D), expected):
        assert [[float(x) for x in row] for row in M.tolist()] == N.tolist()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("G = tf(1, [1 1]); G.InputDelay = 2;", "a delay"),
        ("G = tf(1, [1 1]); set(G, 'ioDelay', 2); p = ss(G); A = p.A;", "a delay"),
        ("s = tf('s'); p = ss(exp(-2*s)/(s + 1));", "a delay"),
        ("G = tf(1, [1 1]); G.num = 2;", "changed in a way"),
        ("G = tf(1, [1 1]); for k = 1:2, G = G*G; end", "is changed"),
        ("p = ss(tf([1 0 0], [1 1]));", "improper"),
        ("p = ss(tf(1, [1 1])*tf(1, [1 1], 1));", "continuous and a discrete"),
        ("A = tf(1, [1 1]);", "a transfer function, not a matrix"),
        ("p = ss(minreal(tf(1, [1 1]))); A = p.A;", "cannot be evaluated exactly"),
    ],
)
def test_scripts_that_are_refused(script, text, words):
    with pytest.raises(xo.InputError, match=words):
        script(text)
