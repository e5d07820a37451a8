"""Matrices by name from LaTeX documents."""

import pytest

from exactobs.errors import InputError
from exactobs.formats import matrix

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
        (f"$A = {M} x$", "line 1: x is a free symbol"),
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


def test_a_derivative_suggests_continuous_time(read):
    notes = read("p.tex", rf"$\dot{{x}} = Ax$ with $A = {M}$").notes
    assert "suggests --time continuous" in notes[1]
