"""Symbols and constants in every kind of input, against sympy's reading of the same formulas."""

import json
import random
from contextlib import suppress

import pytest
import sympy as sp

from exactobs import InputError
from exactobs.exact.symbols.parsing import parse_condition
from exactobs.formats import Options, build, load, problem_text
from exactobs.formats.readers.poles import pole_list

NAMES = {x.name: x for x in sp.symbols("I E S N O Q C gamma beta zeta")}


def same(found, expected):
    """Equal at a point, to 25 digits. Both texts are this file's own, or the reader's output."""
    difference = sp.sympify(str(found), NAMES) - sp.sympify(expected, NAMES, rational=True)
    names = sorted(difference.free_symbols, key=str)
    point = {x: sp.Rational(3 + k, 7 + 3 * k) for k, x in enumerate(names)}
    return abs(difference.subs(point).evalf(40, chop=True)) < 1e-25


def has(M, expected):
    entries = [x for row in M.text() for x in row]
    wanted = expected.split(", ")
    return len(entries) == len(wanted) and all(map(same, entries, wanted))


def assumed(problem):
    return [x.text for x in problem.assume]


@pytest.mark.parametrize("folder", ["symbols", "constants"])
def test_every_exercise_is_read_and_read_again(shared, saved, folder):
    paths = sorted((shared / "exercises" / folder).glob("*.json"))
    assert paths
    for path in paths:
        given, problem = json.loads(path.read_text()), load(path)
        assert has(problem.A, ", ".join(x for row in given["A"] for x in row)), path
        assert len(problem.assume) == len(given.get("assume", []))
        for kind, entry in given["expect"].items():
            if isinstance(entry, str):
                assert parse_condition(problem.expect[kind]["condition"])
        again = load(saved("again.toml", problem_text(problem, ".toml")))
        assert again.data() == problem.data() == build(problem.data()).data()
        assert again.expect == problem.expect


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[a -b]", "a, -b"),
        ("[a - b]", "a - b"),
        ("[1e5 1*e5]", "100000, e5"),
        ("[-a^2 a**-1 a/b/c]", "-a**2, 1/a, a/(b*c)"),
        ("[2*pi*50 np.sqrt(0.9) 8^(1/3) 2^(2/3)]", "100*pi, sqrt(9/10), 2, 2**(2/3)"),
        ("[cos(pi/9) exp(-0.1) sin(w*T) tan(a)]", "cos(pi/9), exp(-1/10), sin(w*T), tan(a)"),
        ("[cosd(30) sinh(a) abs(a-1) abs(1-pi)]", "sqrt(3)/2, sinh(a), abs(a-1), pi - 1"),
        ("[e^(-T) e^0.5]", "exp(-T), exp(1/2)"),
        ("[d e^2]", "d, e**2"),
        ("[ω λ lambda Ω_1]", "omega, lambda_, lambda_, Omega_1"),
        ("[1/I 1/C -R/L]", "1/I, 1/C, -R/L"),
        ("[1 a]*inv([a b; c d])", "(d - a*c)/(a*d - b*c), (a**2 - b)/(a*d - b*c)"),
        (r"\alpha & m_1 & \sqrt{2} & \frac{k}{m}", "alpha, m_1, sqrt(2), k/m"),
        (r"e^{-T} & \cos(\omega T) & 2a & m l^2", "exp(-T), cos(omega*T), 2*a, m*l**2"),
        (r"\sin^2\theta & \cos 2\omega T \sin a", "sin(theta)**2, cos(2*omega*T)*sin(a)"),
        (r"mgl & ml^2 & \sqrt[3]{2} & \sin 30^\circ", "m*g*l, m*l**2, 2**(1/3), 1/2"),
        (r"\Delta t & \lambda & a(b+1) & \frac{1}{RC}", "Delta_t, lambda_, a*(b+1), 1/(R*C)"),
        (r"1-e^{-aT} & \frac{T^2}{2} & \bar a & 2\pi f", "1-exp(-a*T), T**2/2, abar, 2*pi*f"),
    ],
)
def test_formulas(text, expected):
    problem = build({"A": f"eye({expected.count(', ') + 1})", "C": text})
    assert has(problem.C, expected)
    assert build(problem.data()).data() == problem.data()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[i]", "imaginary unit"),
        ("[a*1i]", "complex"),
        ("[Inf]", "not a finite"),
        ("[eps]", "epsilon"),
        ("[2a]", "product with"),
        ("[a(t)]", "cannot be evaluated"),
        ("[log(2)]", "cannot be evaluated"),
        ("[2^a]", "exponent a is not rational"),
        ("[sqrt(1-pi)]", "complex"),
        ("[(-8)^(1/3)]", "complex"),
        ("[1/(sqrt(2)*sqrt(3)-sqrt(6))]", "division by zero"),
        ("[1/(sin(1)^2+cos(1)^2-1)]", "told from zero|division by zero"),
        ("[tan(pi/2)]", "division by zero"),
        ("[sqrt(-1-a^2)]", "contradict"),
        ("[e e^(-T); 0 1]", "both a symbol and"),
        ("[1 2; 3 4] - s*I", "eye"),
        ("A - G*C", "may name a matrix"),
        ("plant", "missing file"),
        ("[p.m]", "no value"),
        (r"0 & I \\ -k & -c", "may be a matrix"),
        (r"A_{11} & 0 \\ 0 & A_{22}", "may be a matrix"),
        (r"\begin{bmatrix} a(t) \end{bmatrix}", "function or a product"),
        (r"\frac{df}{dx}", "derivative"),
        (r"\sin^{-1}(a)", "inverse"),
        (r"\cos\omega T/2", "unclear"),
        ("[a^101]", "limit"),
        ("[(a+b+c+d+f+g)^40]", "terms"),
        ("[exp(1e9)]", "limit"),
        ("[2^(1/1000)]", "limit"),
        ("[sqrt(sqrt(sqrt(sqrt(sqrt(a)))))]", "levels"),
        ("[a*10^1400]", "digits"),
        ("a*eye(21)", "limit of 20"),
        ("pi*eye(101)", "limit of 100"),
        ("[" + "+".join(f"a{k}" for k in range(41)) + "]", "40 symbols"),
        ("[" + "+".join(f"cos({k})" for k in range(1, 32)) + "]", "60 symbols and constants"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        build({"A": text})


@pytest.mark.parametrize(
    ("entry", "given", "expected"),
    [
        ("a", "1 <= a <= 4", ["1 <= a <= 4"]),
        ("k/m", "m, k > 0", ["m > 0", "k > 0"]),
        ("a*b", ["a ~= b", "b = 2"], ["a != b", "b == 2"]),
        ("a", "|a| < 1", ["-1 < a < 1"]),
        ("1/a", [], []),
        ("a/a", [], ["a != 0"]),
        ("0/a", [], ["a != 0"]),
        ("(a^2-1)/(a-1)", [], ["a != 1"]),
        ("(a^2-1)/(a-1)", "a > 1", ["a > 1"]),
        ("1/(1/a)", [], ["a != 0"]),
        ("sqrt(a)^2", [], ["a >= 0"]),
        ("sqrt(k/m)", "k > 0 and m > 0", ["k > 0 and m > 0"]),
        ("a", "1/a >= 0", ["a >= 0", "a != 0"]),
        ("2", "pi > 3", []),
    ],
)
def test_assumptions(entry, given, expected):
    problem = build({"A": [[entry]], "assume": given})
    assert assumed(problem) == expected
    assert build(problem.data()).data() == problem.data()


@pytest.mark.parametrize(
    ("given", "values", "cause"),
    [
        ("a > 0, a < 0", {}, "contradict"),
        ("a > 2, a^2 < 3", {}, "contradict"),
        ("a > b, b > c, c > a", {}, "contradict"),
        ("b == 0", {}, "contradict"),
        ("a > 0 or b > 0", {}, "alternatives"),
        ("a", {}, "expected a comparison"),
        ([True], {}, "Ne"),
        ("1 > 2", {}, "never true"),
        ("a > 0", {"a": "-1"}, "broken by the value of a"),
        ([], {"b": "0"}, "division by zero"),
        ([], {"a": "2*a"}, "defined by itself"),
    ],
)
def test_unusable_assumptions_and_values(given, values, cause):
    with pytest.raises(InputError, match=cause):
        build({"A": "[a/b]", "assume": given}, Options(set=values))


def test_values_for_some_symbols():
    data = {"A": "[w*λ]", "parameters": {"w": "sqrt(k/m)"}, "assume": "m > 0, k > m"}
    data["expect"] = {"stable": "k < m or m < 0"}
    problem = build(data, Options(set={"m": "4", "lambda": "3"}, overrides={"assume": ["k < 9"]}))
    assert has(problem.A, "3*sqrt(k)/2")
    assert assumed(problem) == ["k > 4", "k < 9"]
    assert problem.expect == {"stable": {"condition": "k < 4"}}
    problem = build(data, Options(set={"m": "1", "k": "4", "λ": "3"}))
    assert problem.is_rational
    assert problem.expect == {"stable": {"holds": False}}


def test_a_misspelt_name_shows():
    assert "was 'm1' meant" in build({"A": "[m1]", "assume": "m_1 > 0"}).notes[0]
    with pytest.raises(InputError, match="no symbol l3"):
        build({"A": "[l1]", "expect": {"stable": {"holds": "l1 != l3"}}})


def test_weights_are_assumed_to_be_weights():
    given = {"alpha": "a1,a2,a3", "beta": "b1,b2,0", "w": "[w1 0 1-w1; 1-w2 w2 0; 0 u v]"}
    problem = load("ring", Options(overrides=given))
    assert set(assumed(problem)) == {
        *("w1 >= 0", "w1 <= 1", "w2 >= 0", "w2 <= 1", "u >= 0", "v >= 0", "u + v == 1")
    }
    assert has(problem.observer["1"].F["3"], "a1*(1 - w1)")


def test_sympy_symbols_bring_their_assumptions():
    m, c = sp.Symbol("m", positive=True), sp.Symbol("c", nonnegative=True)
    k, j = sp.Symbol("k", nonzero=True), sp.Symbol("j")
    A = sp.Matrix([[j, sp.E * sp.pi], [-k / m, sp.cos(c) * sp.sqrt(2) * 0.1]])
    problem = build({"A": A, "assume": [m < 2, sp.Ne(k, 1)]})
    assert has(problem.A, "j_, exp(1)*pi, -k/m, cos(c)*sqrt(2)/10")
    assert set(assumed(problem)) == {"m > 0", "c >= 0", "k != 0", "m < 2", "k != 1"}
    with pytest.raises(InputError, match="breaks"):
        build({"A": A, "parameters": {m: -1}})


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (sp.Symbol("n", integer=True), "declared integer"),
        (sp.Symbol("z", imaginary=True), "not declared real"),
        (sp.Symbol("a") + sp.Symbol("a", positive=True), "two different"),
        (sp.Symbol("a") + sp.I, "complex"),
        (sp.Function("f")(sp.Symbol("t")), "cannot be evaluated"),
        (sp.Function("sin")(1), "cannot be evaluated"),
        (sp.Symbol("a b"), "cannot name"),
    ],
)
def test_sympy_refusals(entry, cause):
    with pytest.raises(InputError, match=cause):
        build({"A": [[entry]]})


@pytest.mark.parametrize(
    ("script", "entries", "expected"),
    [
        ("syms m k positive\nsyms c real\nA = [0 1; -k/m c];", "0, 1, -k/m, c", "k > 0, m > 0"),
        ("syms a x positive; assume(a < 0); assumeAlso(a > -1); A = a;", "a", "a < 0, a > -1"),
        ("syms a positive; syms a; A = a;", "a", ""),
        ("syms a b x; assume([a b x] > 0); assume(a, 'clear'); A = a*b;", "a*b", "b > 0"),
        ("syms a; assume(0 < a & a < 1); A = a;", "a", "a > 0, a < 1"),
        ("q = sym('m', 'positive'); A = q*sym('1/3');", "m/3", "m > 0"),
        ("syms m k positive; F = k/m; A = double(subs(F, {m, k}, {2, 3}));", "3/2", ""),
        ("syms m k; A = subs(k/m, [m k], [k m]);", "m/k", "m != 0"),
        ("syms a; A = a; a = 2;", "a", ""),
        ("syms a n integer; syms a; A = a;", "a", ""),
        ("A = [0 1; -k/m -2];", "0, 1, -k/m, -2", ""),
        ("w = 2*pi*50; T = 1e-3; A = cos(w*T);", "cos(pi/10)", ""),
        ("syms m; sys = dss(2, 1, 1, 0, m);", "2/m", ""),
    ],
)
def test_scripts(read, script, entries, expected):
    problem = read("p.m", script)
    assert has(problem.A, entries)
    assert set(assumed(problem)) == set(filter(None, expected.split(", ")))


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("A = [A11 A12; A21 A22];", "may be a matrix"),
        ("F = [1 2; 3 4]; A = F - [0; 1]*K;", "may be a matrix"),
        ("A = [0 1; k 0]; k = 2;", "no value on this line"),
        ("k = 2; clear k; A = [0 1; k 0];", "no value on this line"),
        ("setup; A = [0 1; k 0];", "may come from"),
        ("k = f(2); A = [0 1; k 0];", "cannot be evaluated"),
        ("syms k; if k > 0, A = 1; else, A = 2; end", "inside the `if`"),
        ("syms n integer; A = n;", "declared integer"),
        ("syms a; assume(a < 0 | a > 1); A = a;", "alternatives"),
        ("syms x(t); A = x;", "symbolic function"),
        ("syms F [2 2]; A = F;", "symbolic array"),
        ("syms m; A = subs(m/m, m, 0);", "break m != 0"),
    ],
)
def test_script_refusals(read, script, cause):
    with pytest.raises(InputError, match=cause):
        read("p.m", script)


def test_set_in_a_script(read):
    script = "syms m k; assume(k > m); A = k/m;"
    assert assumed(read("p.m", script, set={"m": "2"})) == ["k > 2"]
    with pytest.raises(InputError, match=r"line 1: .* is broken"):
        read("p.m", script, set={"m": "2", "k": "1"})


def test_papers(read):
    def matrix(entry):
        return rf"\begin{{bmatrix}} 0 & 1 \\ {entry} & 0 \end{{bmatrix}}"

    symbolic = matrix(r"-\omega^2")
    assert has(read("p.tex", rf"$A = {symbolic}$, $\omega = \sqrt{{k/m}}$").A, "0, 1, -k/m, 0")
    assert has(read("p.tex", rf"$A = \frac{{1}}{{m}} {matrix('k')}$").A, "0, 1/m, k/m, 0")
    assert read("p.tex", f"$A = {matrix('k/m')} = {matrix(2)}$").is_rational
    assert has(read("p.tex", f"$A = {matrix(chr(92) + 'pi')} = {matrix(3.14)}$").A, "0, 1, 3.14, 0")
    for text in (rf"$A = {matrix('m')}$, $m = 2\,\mathrm{{kg}}$", f"$A = P {matrix(2)}$"):
        with pytest.raises(InputError, match="has no value"):
            read("p.tex", text)


@pytest.mark.parametrize(
    ("text", "layout", "entries"),
    [
        ("0,1\n-k/m,-c/m", {}, "0, 1, -k/m, -c/m"),
        ("a,b\nc,d", {}, "a, b, c, d"),
        ("alpha 2\n0 sqrt(3)", {}, "alpha, 2, 0, sqrt(3)"),
        ("x1,x2\na,1\n0,b", {}, "a, 1, 0, b"),
        (",x1,x2\nx1,a,1\nx2,0,b", {}, "a, 1, 0, b"),
        ("a1,a2\n1,0", {"header": False}, "a1, a2, 1, 0"),
        ("a1,a2\n1,0", {}, None),
        ("x1,1\nx2,0", {}, None),
    ],
)
def test_tables(saved, text, layout, entries):
    data = {"A": {"file": str(saved("A.csv", text)), **layout}}
    if entries:
        assert has(build(data).A, entries)
    else:
        with pytest.raises(InputError, match="must be square"):
            build(data)


def test_poles():
    a, b = sp.symbols("a b")
    for given in ("-a+b*j, -a-b*i, -sqrt(2)+2j", [-a + b * sp.I, -a - b * sp.I, "-sqrt(2)+2j"]):
        found = [x for pole in pole_list(given) for x in pole]
        assert all(map(same, found, ["-a", "b", "-a", "-b", "-sqrt(2)", "2"]))
    for text in ("a+bj", "1/(a+j)", "a*j*j", "sqrt(j*a)"):
        with pytest.raises(InputError):
            pole_list(text)


WORDS = r"""a b e I j λ pi 0 1 2 0.5 1e3 + - * / ^ ** ( ) [ ] ; , ' : < <= == != ~ & | { } _
    sqrt( exp( sin( tan( abs( inv( subs( \frac \sqrt \cos \alpha \text \\ and or not
    (a-a) ^(1/3) true 'positive' """
PIECES = [*WORDS.split(), "[a 1; 0 b]", " ", " "]


def test_any_text_is_read_or_refused(saved):
    rng, read_count = random.Random(13), 0

    def script(text):
        load(
            saved("p.m", f"syms a b\n{rng.choice(['assume', 'syms ', 'b = sym'])}({text})\nA = a;")
        )

    readers = [
        lambda text: build({"A": text}),
        lambda text: build({"A": "[a*b]", "assume": text}),
        lambda text: build({"A": "[a*b]", "expect": {"stable": {"condition": text}}}),
        lambda text: load(saved("p.m", f"syms a b; A = {text};")),
        lambda text: load(saved("p.tex", rf"$A = \begin{{bmatrix}} {text} \end{{bmatrix}}$")),
        script,
        pole_list,
    ]
    for _ in range(500):
        text = "".join(rng.choices(PIECES, k=rng.randint(1, 5)))
        text += ")" * max(text.count("(") - text.count(")"), 0)
        for reader in readers:
            with suppress(InputError):
                reader(text)
                read_count += 1
    assert 50 < read_count < 3000


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "2", "0.5", "pi", "3"])
    x, y = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    forms = ["({}+{})", "({}-{})", "{}*{}", "{}/({})", "({})**2", "sqrt(({})**2+1)", "cos({})"]
    return rng.choice([*forms, "exp(-({})**2)", "(-{})", "(({})**2+1)**(-2/3)"]).format(x, y)


def test_random_formulas_agree_with_sympy_and_survive_saving():
    rng, count = random.Random(5), 0
    for _ in range(60):
        text = random_formula(rng, 3)
        try:
            problem = build({"A": [[text]]})
        except InputError:
            continue
        assert has(problem.A, text), text
        assert has(build(problem.data()).A, text), text
        count += 1
    assert count > 50
