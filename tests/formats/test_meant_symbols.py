"""Files in which a name could be taken for something else than its author meant."""

import pytest
import sympy as sp

from exactobs import InputError


def entries(M):
    return [sp.sympify(x, {"C": sp.Symbol("C")}) for row in M.text() for x in row]


def paper(rest, first="k", second="m"):
    matrix = rf"\begin{{bmatrix}} 0 & 1 \\ -{first} & -{second} \end{{bmatrix}}"
    return f"$A = {matrix}$,\n{rest}"


@pytest.mark.parametrize(
    "text",
    [
        r"$m = 2\,\mathrm{kg}$, $k = 3$, $g = 9.81$",
        "$m = 2 kg$, $k = 3$, $g = 9.81$",
        r"$k = 2\,m$, $m = 4$",
        r"$k = 9.81\,\mathrm{m\,s^{-2}}$, $m = 2$, $s = 3$",
        r"$m = 2\,[\mathrm{kg}]$, $k = 3$, $g = 9.81$",
        r"$k = 2 [m]$, $m = 4$",
        r"$k = 2\,\mathrm{N/(m\,s)}$, $m = 4$, $N = 3$, $s = 1$",
        "$k = 0.5m$, $m = 4$",
        r"$k = 2 \mathrm{N/m}$, $m = 4$, $N = 3$",
        r"$k = 5$ k$\Omega$",
        r"$k = 10\,\text{mF}$",
        r"$k = 10$ $\mu$F",
        "$k = 30$ degrees",
    ],
)
def test_a_unit_is_neither_multiplied_in_nor_its_scale_dropped(read, text):
    with pytest.raises(InputError, match=r"line 2: .* may be a unit; give one with --set"):
        read("p.tex", paper(text))


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("$k = 2m$, $m = 4$", 8),
        ("$k = 3$ N/m and $m = 4$ kg", 3),
        (r"$k = 3\,\text{N/m}$, $m = 4$ must hold", 3),
        ("$k = 0.5 m_1$, $m = 4$, $m_1 = 6$", 3),
    ],
)
def test_products_and_base_units_are_read(read, text, k):
    assert entries(read("p.tex", paper(text)).A) == [0, 1, -k, -4]


@pytest.mark.parametrize(
    "text",
    [
        r"$k \approx 2.1$",
        "$(k, m) = (1, 2)$",
        "$k$ = 3",
        "$k, m > 0$",
        r"$k \in [1, 2]$",
        r"\begin{tabular}{cc} $k$ & 2 \end{tabular}",
        "where $k$ is 2",
    ],
)
def test_what_a_paper_says_of_a_symbol_is_not_passed_over_in_silence(read, text):
    assert any("Line 2 may give k a value" in x for x in read("p.tex", paper(text)).notes)


def test_the_step_of_a_paper_is_told_from_a_symbol(read):
    assert any("not the step" in x for x in read("p.tex", paper("$x_{k+1} = A x_k$")).notes)
    assert len(read("p.tex", paper("for a spring $k$ and a mass $m$.")).notes) == 1


@pytest.mark.parametrize(
    ("rest", "value"),
    [
        ("m = 2; k = 3; A = double(subs(A));", "-3/2"),
        ("m = 2; k = 3; A = eval(A);", "-3/2"),
        ("m = 2; A = vpa(subs(A));", "-k/2"),
        ("m = 2; A = subs(A); m = 5; k = 1; A = subs(A);", "-1/2"),
        ("k = 2*m; m = 5; A = subs(A);", "-2*m/5"),
        ("m = 2; clear m; A = subs(A);", "-k/m"),
        ("A = double(subs([0 1; 7 0]));", "7"),
        ("A = subs(A, 'k', 4);", "-4/m"),
        ("An = double(subs(A, [m k], [2 3])); sys = ss(An, [0; 1], [1 0], 0);", "-3/2"),
        ("F = subs(A, [m k], [2 3]); F = double(F); obsv(F, [1 0])", "-3/2"),
        ("F = subs(A - [0; 1]*[1 1], k, 1); ss(F, [0; 1], [1 0], 0)", "-k/m"),
    ],
)
def test_values_for_symbols(read, rest, value):
    problem = read("s.m", f"syms m k\nA = [0 1; -k/m 0];\n{rest}")
    assert entries(problem.A) == [0, 1, sp.sympify(value), 0]


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("k = fzero(@f, 1); A = subs(A);", "fzero"),
        ("k = input('k?'); A = subs(A);", "input"),
        ("k = [1 2]; A = subs(A);", "one new value"),
        ("text = ['A = ' char(k)]; eval(text);", "eval"),
        ("A = diff(A, 2);", "must be symbols"),
    ],
)
def test_values_that_cannot_be_followed(read, rest, cause):
    with pytest.raises(InputError, match=cause):
        read("s.m", f"syms m k\nA = [0 1; -k/m 0];\n{rest}")


def test_a_jacobian_is_that_of_sympy(read):
    f = ["y*cos(x)^2/(2 + sin(x*y)) + tan(a*x)", "exp(-x/y)*sqrt(x^2 + a) + (x*y)^(1/3) - pi*x"]
    found = entries(read("s.m", f"syms x y a\nA = jacobian([{'; '.join(f)}], [x y]);").A)
    x, y, a = sp.symbols("x y a")
    point = {x: sp.Rational(2, 3), y: sp.Rational(5, 7), a: sp.Rational(1, 4)}
    for ours, theirs in zip(found, sp.Matrix(f).jacobian([x, y]), strict=True):
        assert abs((ours - theirs).subs(point).evalf(30)) < 1e-25


def test_a_linearized_pendulum(read):
    problem = read(
        "s.m",
        """syms g l positive; syms x1 x2 u
        f = [x2; -g/l*sin(x1) + u*cos(x1)];
        A = jacobian(f, [x1; x2]); B = diff(f, u);
        x1 = pi; x2 = 0; u = 0;
        A = subs(A); B = subs(B); ctrb(A, B)""",
    )
    assert entries(problem.A) + entries(problem.B) == [0, 1, sp.sympify("g/l"), 0, 0, -1]
    assert [x.text for x in problem.assume] == ["g > 0", "l > 0"]


def test_subs_in_one_matrix_leaves_the_symbol_of_another_alone(read):
    problem = read("s.m", "syms k positive\nA = [0 1; -1/k 0]; C = subs([1 k], k, 0);")
    assert entries(problem.C) == [1, 0]
    assert [x.text for x in problem.assume] == ["k > 0"]


def test_a_capacitor_is_no_output_matrix(read):
    for script in ("syms R C; A = -1/(R*C);", "syms C1 C2; A = [-1/C1 0; 0 -1/C2];"):
        assert not read("s.m", script).sensors
    assert not read("s.m", "C1 = 1e-6; C2 = 2e-6; A = [-1/C1 0; 0 -1/C2];").sensors


def test_each_exercise_has_its_own_assumptions(read):
    script = """syms k positive
        A = [0 1; -k 0]; obsv(A, [1 0])
        syms k; assume(k < 0)
        A = [1 1; k 0]; obsv(A, [1 0])"""
    assert [x.text for x in read("s.m", script, use={"A": "A@2"}).assume] == ["k > 0"]
    assert [x.text for x in read("s.m", script).assume] == ["k < 0"]


def test_an_argument_is_shown_as_it_was_typed(read):
    problem = read("s.m", "syms k; A = [0 1; k 0]; k = 2; obsv(subs(A), [1 0])")
    assert "Took A = subs(A) (2 x 2, line 1)" in " ".join(problem.notes)


def test_a_mistyped_name_in_a_script_is_pointed_out(read):
    notes = read("s.m", "syms k; mass = 2; A = [0 1; -k/mas 0];").notes
    (note,) = (x for x in notes if "declares" in x)
    assert note.endswith("declares mas, so it was taken for a symbol; was 'mass' meant?")
