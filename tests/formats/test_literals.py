"""Matrices and numbers written as text."""

from fractions import Fraction

import pytest

from exactobs.errors import InputError
from exactobs.formats import Options, build, complex_number, matrix, number

PLANT = [["1/2", "2"], ["0", "-3"]]


@pytest.mark.parametrize(
    "text",
    [
        "[1/2 2; 0 -3]",
        "[.5, 2.;\n 0, -3;];",
        "A = [1/2, 2\n 0, -3]",
        "[1 - 1/2 +2; 0 -3]",
        "[5D-1 2e0 % the first row\n 0 ... \n \u22123]",
        "[1 4; 0 -6]/2",
        "[1/2 0; 2 -3]'",
        "[[1/2; 0], [2; -3]]",
        "[1/2 2]\n[0 -3]",
        "diag([1/2 -3]) + [0 2; 0 0]",
        "1/2 2; 0 -3",
        "0.5, 2\r\n0, -3\r\n",
        "0,5\t2\n0\t-3",
        "(1/2 2; 0 -3)",
        "A =\n\n   1.0e+03 *\n\n  0.0005  0.0020\n  0  -0.0030\n",
        "[[0.5, 2], [0, -3]]",
        "[[0.5,\n 2], [0,\n -3]]",
        "[[0.5\n 0] [2\n -3]]",
        "[\n  [0.5, 2],\n  [0, -3],\n]",
        "[[ 0.5  2. ]\n [ 0.  -3. ]]",
        "[[ 0.5\n  2. ]\n [ 0.\n -3. ]]",
        "array([[ 0.5,  2. ],\n       [ 0. , -3. ]], dtype=float32)",
        "np.matrix('0.5 2; 0 -3')",
        "Matrix([\n[1/2, 2],\n[0, -3]])",
        "[[Fraction(1, 2), Decimal('2')], [np.float64(0.0), '-3']]",
        '[["1/2", "2"], ["0", "-3"]]',
        "((0.5, 2), (0, -3))",
        "[(2**-1, 2), (0, -3)]",
        "{{1/2, 2}, {0, -3}}",
        r"\begin{bmatrix} \frac12 & 2 \\ 0 & -3 \end{bmatrix}",
        r"$$A = \frac{1}{2}\begin{pmatrix} 1 & 4 \\[2pt] 0 & -6 \\ \end{pmatrix}.$$",
        r"\left[\begin{array}{r|r} 0{,}5 & \phantom{-}2 \\ \hline 0 & {-3} \end{array}\right]",
        r"\begin{bmatrix*}[r] {1 \over 2} & 0 \\ \sqrt4 & -3 \end{bmatrix*}^{\mathsf{T}}",
        r"\begin{bmatrix} 5\times10^{-1} & 2 \\ 0 & -\dfrac{6}{2} \end{bmatrix}_{2\times2}",
        r"\begin{bmatrix} -\tfrac12 & 2 \\ 0 & -4 \end{bmatrix} + I_2",
        r"1/2 & 2 \\ 0 & -3",
    ],
)
def test_every_way_to_write_one_matrix(text):
    assert matrix(text, "A").text() == PLANT


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("[1 -2]", "1 -2"),
        ("[1 - 2]", "-1"),
        ("[1-2]", "-1"),
        ("[1- 2]", "-1"),
        ("[1 -2*3 + 1]", "1 -5"),
        ("[1 (2) (3 -1)]", "1 2 2"),
        ("[1 / 2 -2^2 2^-1]", "1/2 -4 1/2"),
        ("[1 - -2 --3]", "3 3"),
        ("[6/2*3 2\\1 1./[2 4]]", "9 1/2 1/2 1/4"),
        ("[1:3 0:.5:1]", "1 2 3 0 1/2 1"),
        ("[sqrt(9/4) 4^.5 1/2e1]", "3/2 2 1/20"),
        (r"[0 \quad -1]", "0 -1"),
        (r"\left(0,\ \tfrac12\right)", "0 1/2"),
        (r"\begin{bmatrix} 1\,000 & 1 - 2 \end{bmatrix}", "1000 -1"),
    ],
)
def test_spacing_and_precedence(text, row):
    assert matrix(text, "C").text() == [row.split()]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1 2; 3]", "row 2 has 1 entry"),
        ("[1 2; 3 sqrt(2)]", r"row 2, column 2: sqrt\(2\) is not rational"),
        ("[pi 1]", "pi is not rational"),
        ("[1 k]", "k is not rational"),
        ("[1+2i 0]", "2i is complex"),
        ("[NaN 1]", "NaN is not a finite"),
        ("[1/0]", "division by zero"),
        ("[1,,2]", "cannot read ','"),
        ("[2a 1]", "write a product with"),
        ("[1 2", "never closed"),
        ("[0,5 2]", "decimal mark"),
        ("5% 3%", "percentage"),
        ("[[0 1 2 ... 7 8 9]]", "left out"),
        ("[[1 2]\n ...\n [3 4]]", "left out"),
        ("[2^3^2]", "tower"),
        ("[9^(9^(9^9))]", "past the limit"),
        ("[1e999999999]", "past the limit"),
        ("[" + "ones(3000);" * 300 + "]", "past the limit"),
        ("zeros(10^6)", "past the limit"),
        ("ones(3000)*10^50000", "past the limit"),
        ("[" + "(" * 5000 + "1" + ")" * 5000 + "]", "nesting"),
        ("__import__('os').getcwd()", "cannot read|cannot be evaluated"),
        ("[1 \x1b]", r"'\\x1b'"),
        ("\begin{bmatrix} 1 \\end{bmatrix}", "lost its backslash"),
        (r"\begin{bmatrix} 1 & \cdots & 0 \end{bmatrix}", "left out"),
        (r"\begin{bmatrix} 1 & \\ 0 & 1 \end{bmatrix}", "row 1, column 2: the entry is empty"),
        (r"\begin{bmatrix} 1\frac12 \end{bmatrix}", "mixed number"),
        (r"\begin{bmatrix} 2^10 \end{bmatrix}", "without an operator"),
        (r"\begin{bmatrix} 1{,}234 \end{bmatrix}", "ambiguous"),
        (r"\begin{bmatrix} \sqrt{2} \end{bmatrix}", "not rational"),
        (r"\begin{bmatrix} \alpha \end{bmatrix}", "alpha is not rational"),
        (r"\begin{vmatrix} 1 \end{vmatrix}", "determinant"),
    ],
    ids=lambda x: x[:30],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^A: .*({cause})"):
        matrix(text, "A")


@pytest.mark.parametrize("entry", ["5%", "7 % 2", "1 2", "1,5", "1;2", "", "1:3", "[1 2]", "1_0"])
def test_an_entry_is_one_number(entry):
    with pytest.raises(InputError, match="row 1, column 2"):
        matrix([[1, entry]], "C")


def test_parameters_and_their_overrides():
    data = {"A": [["a/b", "b"], [0, r"2a\alpha"]], "parameters": {"a": 1, "b": "2*a", "alpha": 3}}
    assert build(data).A.text() == [["1/2", "2"], ["0", "6"]]
    assert build(data, Options(set={"a": "1/3"})).A.text() == [["1/2", "2/3"], ["0", "2"]]
    with pytest.raises(InputError, match="no entry uses 'alpa'; was 'alpha' meant"):
        build(data, Options(set={"alpa": "1"}))


def test_numbers_past_pythons_limit_on_digits():
    assert number("9" * 20_000, "x") == 10**20_000 - 1
    assert number("0." + "0" * 9_999 + "1", "x") == Fraction(1, 10**10_000)
    assert number("10^10000", "x") == 10**10_000
    with pytest.raises(InputError, match="100,000 digits"):
        matrix([["1" * 100_001]], "A")


@pytest.mark.parametrize(
    ("value", "real", "imaginary"),
    [
        ("1/2+1/3j", "1/2", "1/3"),
        ("0.1 - 0.2i", "1/10", "-1/5"),
        ("(-1e-1+1e-2j)", "-1/10", "1/100"),
        ("-j/2 + 1", "1", "-1/2"),
        ("1/2 + 3*I/4", "1/2", "3/4"),
        ("1 + j0.5", "1", "1/2"),
        ("-1/2", "-1/2", "0"),
        (0.1 - 0.2j, "1/10", "-1/5"),
        (Fraction(1, 3), "1/3", "0"),
    ],
)
def test_poles(value, real, imaginary):
    assert complex_number(value, "pole") == (Fraction(real), Fraction(imaginary))


@pytest.mark.parametrize("value", ["(1+2j)/3", "1 2j", "jj", "nan", True, None, "2j*3"])
def test_unreadable_poles(value):
    with pytest.raises(InputError, match=r"^pole: "):
        complex_number(value, "pole")
