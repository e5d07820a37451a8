"""Matrices by name from LaTeX documents."""

import pytest

from exactobs.errors import InputError
from exactobs.formats import Options, each_system, load, matrix

M = r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"
N = r"\begin{bmatrix} 1 & 0 \\ 0 & 0 \end{bmatrix}"
ROW = r"\begin{bmatrix} 0 & 1 \end{bmatrix}"


@pytest.mark.parametrize(
    "text",
    [
        rf"Let $A = {M}$ and $C = [0 \;\; 1]$, for $s \in [0, 1)$.",
        rf"\[ \bm{{A}} := {M} \in \mathbb{{R}}^{{2 \times 2}}; \quad C \triangleq (0, 1). \]",
        rf"\begin{{align}} A &= {M}, \label{{a}} \\ C &= {ROW} \nonumber \end{{align}}",
        rf"\begin{{eqnarray}} A & = & {M} \\ C & = & [0~1] \end{{eqnarray}}",
        rf"$A = {M} C = {ROW}$",
        rf"$A = {M} \text{{ and }} C = {ROW}$",
        rf"$$\begin{{array}}{{ll}} A = {M} & C = {ROW} \end{{array}}$$",
        rf"$\bar A = {N}, CA = {N}, A^2 = {N}, sI - A = {N}, A = {M}, C = {ROW}, C_1 A = {ROW}$",
        rf"% $A = {N}$" + "\n" + rf"\iffalse $A = {N}$ \fi 50\% $A = {M}, C = [0\ 1]$",
        rf"$A = {M}$ and again $A = {M}$, $C = {ROW}$ \end{{document}} $A = {N}$",
        rf"\begin{{align}} A &= {M} - {N} \\ &\quad + {N} \\ C &= {ROW} \end{{align}}",
        rf"$A = e^{{Ft}} = {M}$, $C = \begin{{bmatrix}} 0 \\ 1 \end{{bmatrix}}^\top$",
        rf"$x^+ = \underbrace{{{M}}}_{{A}} x$, $y = \underbrace{{{ROW}}}_C x$",
        r"\newcommand{\bmat}[1]{\begin{bmatrix}#1\end{bmatrix}} \def\bA{\mathbf{A}}"
        r"$\bA = \bmat{1 & 2 \\ 3 & 4}, C = \bmat{0 & 1}$",
        rf"With $k = 2$, $A = \begin{{bmatrix}} 1 & k \\ 3 & 2k \end{{bmatrix}}$, $C = {ROW}$",
    ],
)
def test_definitions(read, text):
    problem = read("p.tex", text)
    assert problem.A.text() == matrix(M, "A").text()
    assert problem.C.text() == [["0", "1"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"$A = {M}$\n$A = {N}$", "on lines 1, 2.*--use A=A@2"),
        (f"$A = {M}$\n$A = k{N}$", "--use A=A@1"),
        (f"$A = {M} x$", "line 1: x has no value"),
        (f"$A = {M} = {N}$", "sides of the equation differ"),
        (f"For $k = 1, 2$, $A = k{M}$", "cannot read ','"),
        (f"$k = 1$ or $k = 2$, $A = k{M}$", "--set k=VALUE"),
        (f"$A = 2A + {M}$", "defined by itself"),
        (rf"$\hat A = {M}$", "no matrix named A; the file has Ahat"),
        (r"$A = \begin{bmatrix} 1 & 2 $", "never closed"),
        (r"\def\a{\a\a} $A = \a$", "past the limit"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read("p.tex", text)


def test_one_of_several_definitions_is_chosen_by_its_line(read):
    assert read("p.tex", f"$A = {M}$\n$A = {N}$", use={"A": "A@2"}).A.rank() == 1


@pytest.mark.parametrize(
    ("equation", "time"),
    [
        (r"\dot{x} = Ax", "continuous"),
        (r"\dot{\mathbf{x}}(t) &= A\mathbf{x}(t) + Bu(t)", "continuous"),
        (r"\frac{dx}{dt} = Ax", "continuous"),
        (r"\frac{\mathrm{d}}{\mathrm{d}t} x(t) = A x(t)", "continuous"),
        (r"\begin{cases} \dot x_1 = x_2 \\ \dot x_2 = u \end{cases}", "continuous"),
        (r"\left\{ \begin{array}{l} \dot\theta = \omega \end{array} \right.", "continuous"),
        (r"x'(t) = A x(t)", "continuous"),
        (r"x_{k+1} = A x_k", "discrete"),
        (r"x(t + 1) = A x(t)", "discrete"),
        (r"\bm{x}[n+1] = A \bm{x}[n]", "discrete"),
        (r"x^+ = Ax", "discrete"),
        (r"x(k) = A x(k-1)", "discrete"),
        (r"\dot x = A_c x, \quad x_{k+1} = A x_k", "discrete"),
        (r"\dot x = A x, \quad x_{k+1} = A_d x_k", "continuous"),
        (r"x$ is in continuous-time $y", "continuous"),
    ],
)
def test_the_state_equation_tells_the_time(read, equation, time):
    problem = read("p.tex", f"${equation}$ with $A = {M}$")
    assert (problem.time, problem.time_assumed) == (time, False)
    assert f"Time is {time}, from the " in problem.notes[0]


def test_dots_and_comments_tell_no_time(read):
    assert read("p.tex", f"% $\\dot x = Ax$\n$\\dots = 0$, $A = {M}$").time_assumed


def test_equations_that_conflict_are_both_named(read):
    problem = read("p.tex", "$\\dot x = Ax$ or\n$x_{k+1} = Ax_k$" + f" with $A = {M}$")
    assert problem.time_assumed
    assert "derivative on line 1" in problem.notes[0]
    assert "difference equation on line 2" in problem.notes[0]


COLUMN = r"\begin{bmatrix} 5 \\ 6 \end{bmatrix}"
STATES = r"\begin{bmatrix} \theta \\ \omega \end{bmatrix}"
RATES = r"\begin{bmatrix} \dot\theta \\ \dot\omega \end{bmatrix}"


@pytest.mark.parametrize(
    "text",
    [
        rf"$\dot x = {M} x + {COLUMN} u, \quad y = {ROW} x$",
        rf"\begin{{align}} x(k+1) &= {M} x(k) + {COLUMN} u(k) \\ y(k) &= [0\ 1] x(k) \end{{align}}",
        rf"$${RATES} = {M} {STATES} + {COLUMN} u(t)$$ $$y = {ROW} {STATES}$$",
        rf"$\frac{{d}}{{dt}} {STATES} = {M} {STATES} + {COLUMN} u$, $y = {ROW} {STATES}$",
        rf"$\dot{{\vec x}} = {M} \cdot \vec{{x}} + {COLUMN} u$, $y = {ROW} \vec{{x}}$",
        rf"$\dot x = Fx + Gu$, $y = Hx$ with $F = {M}, G = {COLUMN}, H = {ROW}$",
        rf"$A = {M}, b = {COLUMN}, c = \begin{{bmatrix}} 0 \\ 1 \end{{bmatrix}}$",
        rf"$A = {M}, b = {COLUMN}, c^T = {ROW}$",
        rf"$\dot x = A_1 x$, $A_1 = {M}, B_1 = {COLUMN}, C_1 = {ROW}, A_2 = {N}, C_2 = [1\ 0]$",
        rf"$\dot x = \underbrace{{{M}}}_{{A}} x + {COLUMN} u$, $y = {ROW} x$",
    ],
)
def test_matrices_get_their_roles_from_the_equations(read, text):
    problem = read("p.tex", text)
    assert problem.A.text() == [["1", "2"], ["3", "4"]]
    assert (problem.B.text(), problem.C.text()) == ([["5"], ["6"]], [["0", "1"]])


@pytest.mark.parametrize("rest", [rf"+ {N} x(t - \tau)", r"+ f(x)", f"+ {N} x"])
def test_an_equation_with_more_terms_in_the_state_gives_no_matrix(read, rest):
    with pytest.raises(InputError, match="no matrix named A"):
        read("p.tex", rf"$\dot x = {M} x {rest}$")


def test_a_feedthrough_is_not_dropped_in_silence(read):
    notes = read("p.tex", rf"$\dot x = {M} x$, $y = {ROW} x + 2u$").notes
    assert "feedthrough D (line 1) was left out" in notes[1]


def test_a_descriptor_is_divided_out_or_refused(read):
    twice = r"\begin{bmatrix} 2 & 0 \\ 0 & 1 \end{bmatrix}"
    for text in (rf"$E \dot x = Ax$, $A = {M}, E = {twice}$", rf"${twice} \dot x = {M} x$"):
        assert read("p.tex", text).A.text() == [["1/2", "1"], ["3", "4"]]
    with pytest.raises(InputError, match="singular"):
        read("p.tex", rf"$E \dot x = Ax$, $A = {M}, E = {N}$")


def test_each_example_has_its_own_output_and_time(saved):
    first = f"$\\dot x = Ax$,\n$A = {M}$,\n$C = {ROW}$.\n"
    path = saved("p.tex", first + f"$x_{{k+1}} = Ax_k$,\n$A = {N}$,\n$C = [1\\ 0]$")
    found = [load(path, options) for options in each_system(str(path), Options())]
    assert [(p.time, p.A.rank(), p.C.text()) for p in found] == [
        ("continuous", 2, [["0", "1"]]),
        ("discrete", 1, [["1", "0"]]),
    ]
    assert load(path, Options(use={"A": "A@2"})).C.text() == [["0", "1"]]
