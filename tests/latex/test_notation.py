"""Numbers, matrices and names as TeX."""

from fractions import Fraction

import pytest

from exactobs.exact import Matrix, Poly, parse_number
from exactobs.model.evidence import Discs
from exactobs.render.latex import document, matrices, numbers
from exactobs.render.latex.escaping import escape
from exactobs.render.roots import near_roots
from tests.latex.tex import checked, words


@pytest.mark.parametrize(
    ("text", "decimal", "tex"),
    [
        ("-3/4", False, r"-\tfrac{3}{4}"),
        ("-3/4", True, "-0.75"),
        ("1/3", True, r"\tfrac{1}{3}"),
        ("1200", False, "1200"),
        ("0", True, "0"),
        ("1/100000", True, "0.00001"),
        ("-1/1000000", True, "-10^{-6}"),
        ("-25000000", False, r"-2.5\cdot10^{7}"),
        ("-3/200000000", True, r"-1.5\cdot10^{-8}"),
        ("1" + "0" * 5000, False, "10^{5000}"),
        ("7" * 5000, False, None),
    ],
    ids=lambda x: str(x)[:12],
)
def test_number(text, decimal, tex):
    assert numbers.number(parse_number(text), decimal) == tex


def test_a_rounded_number_keeps_its_side_of_the_unit_circle():
    assert numbers.equals(1 - Fraction(3, 10**40)) == r"\approx 1-3\cdot10^{-40}"
    assert numbers.equals(Fraction(3**70, 2**70)) == r"\approx 2.1203\cdot10^{12}"


@pytest.mark.parametrize(
    ("coefficients", "polynomial", "roots"),
    [
        (["1", "-1", "-1"], "s^{2}-s-1", r"\tfrac{1}{2}\pm\tfrac{1}{2}\sqrt{5}"),
        (["1", "2", "5"], "s^{2}+2s+5", r"-1\pm2\,\mathrm{i}"),
        (["1", "0", "12"], "s^{2}+12", r"\pm2\sqrt{3}\,\mathrm{i}"),
        (["1", "0", "-1"], "s^{2}-1", r"\pm1"),
    ],
)
def test_quadratics(coefficients, polynomial, roots):
    assert numbers.polynomial(Poly.of(coefficients)) == polynomial
    assert numbers.both_roots(Poly.of(coefficients)) == roots


def test_roots_are_given_to_no_more_places_than_their_discs_warrant():
    centres = [["123456/100000", "1/3"], ["123456/100000", "-1/3"], ["2/3", "0"]]
    roots = near_roots(Discs(Fraction(1, 100), Matrix.of(centres)), discrete=True)
    assert list(map(numbers.near, roots)) == [r"1.23\pm0.33\,\mathrm{i}", "0.67"]


def test_a_common_denominator_is_pulled_out_where_it_helps():
    thirds, mostly_whole = Matrix.of([["1/3", "2/3"], ["-1/6", 0]]), Matrix.of([["1/2", 2]])
    assert matrices.matrix(thirds) == r"\frac{1}{6}\begin{bmatrix}2&4\\ -1&0\end{bmatrix}"
    assert matrices.matrix(mostly_whole) == r"\begin{bmatrix}\tfrac{1}{2}&2\end{bmatrix}"


def test_empty_blocks_draw_no_lines():
    tex = matrices.matrix(Matrix.eye(3), rows=[0, 1, 0, 2], columns=[0, 1, 0, 2])
    assert "{c|cc}" in tex and tex.count(r"\hline") == 1


def test_large_matrices_are_named_if_they_can_be():
    assert matrices.matrix(Matrix.eye(30)) == r"\mathbf{I}_{30}"
    selection = Matrix.units([4, 5, 6, 0], 30)
    assert matrices.matrix(selection) == r"\text{rows 5 to 7, 1 of }\mathbf{I}_{30}"
    assert matrices.matrix(selection * 2) is None


def test_decimals_stay_decimals():
    text = words(document(checked({"A": "[0.25 1.5; 0 0.1]"})))
    assert r"0.25&1.5\\ 0&0.1" in text and "frac" not in text


def test_what_is_too_large_is_cited():
    A = [[str((i * j) % 5) for j in range(30)] for i in range(30)]
    certificate = checked({"A": A})
    cited = (
        rf"$A\in\mathbb{{Q}}^{{30\times30}}$ (see certificate~\texttt{{{certificate.digest[:8]}}})"
    )
    assert cited in words(document(certificate))


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("Boeing 767, flutter", "Boeing 767, flutter"),
        ("5% & #1_a", r"5\% \& \#1\_a"),
        ("\\x^", r"\texttt{\char92}x\texttt{\char94}"),
        ("Zoë α", r"Zo\"{e} $\alpha$"),
        ("a\nж", "a[U+000A][U+0436]"),
        ("a--b", "a-{}-b"),
    ],
)
def test_escape(text, tex):
    assert escape(text) == tex
