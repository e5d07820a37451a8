"""One matrix in a delimited text file."""

import pytest

from exactobs.errors import InputError
from exactobs.formats import build


@pytest.fixture
def as_A(saved):
    return lambda content, **how: build({"A": {"file": saved("m.csv", content), **how}}).A.text()


@pytest.fixture
def as_C(saved):
    def problem(content, n, **how):
        return build({"A": f"eye({n})", "C": {"file": saved("m.csv", content), **how}})

    return problem


@pytest.mark.parametrize(
    "text",
    [
        "0.5,2\n0,-3",
        "0.5, 2\r\n\r\n0, -3\r\n,\r\n",
        "0,5;2\r0;\u22123",
        '"0,5","2"\n"0","-3"',
        "sep=;\n0.5;2\n0;-3",
        "0,5\t2\n0\t-3",
        "  1/2   2\n    0  -3\n",
        "0,5 2\n0 -3",
        "0.5 2 # position\n0 -3 # speed",
        "0.5 2;\n0 -3;",
        "# by savetxt\n5.0e-01 2.0e+00\n0.0e+00 -3.0D+00",
        "Exercise 3\n0.5 2\n0 -3\nSource: page 12",
        "Matrix A, version 2\n\nx1,x2\n0.5,2\n0,-3",
        "Exported,2024-01-02\n0.5,2\n0,-3",
        ",,\n,0.5,2\n,0,-3",
        "A;;\n;x1;x2\nx1;0,5;2\nx2;0;-3",
        "x1,x2\n(m),(s)\n0.5,2\n0,-3",
        "```csv\n0.5,2\n0,-3\n```\n",
        "x1,0.5,2\nx2,0,-3",
        ",0,1\n0,0.5,2\n1,0,-3",
        "0,1\n0.5,2\n0,-3",
        '"","V1","V2"\n"1",0.5,2\n"2",0,-3',
        "id,x1,x2\n1,0.5,2\n2,0,-3",
        "     0  1\n0  0.5  2\n1  0.0 -3",
        "| x1 | x2 |\n|---|---|\n| 0.5 | 2 |\n| 0 | -3 |",
        "[[ 0.5  2. ]\n [ 0.  -3. ]]",
        "A = [1/2 2; 0 -3];",
        "1/2 2; 0 -3",
    ],
)
def test_layouts(as_A, text):
    assert as_A(text) == [["1/2", "2"], ["0", "-3"]]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings(as_A, encoding):
    assert as_A("Übung\n1;2\n3;4".encode(encoding)) == [["1", "2"], ["3", "4"]]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("1.234,5;1,234", "2469/2 617/500"),
        ('"1,234.5","1,234"', "2469/2 1234"),
        ("1\u00a0234,5;2", "2469/2 2"),
        ("1.234,2", "617/500 2"),
        ("1'234.5;2", "2469/2 2"),
    ],
)
def test_one_cell_settles_the_decimal_mark(as_C, text, row):
    assert as_C(text, 2).C.text() == [row.split()]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234;2", "line 1: '1,234' is ambiguous"),
        ("1.234;2", "line 1: '1.234' is ambiguous"),
        ("0,5;0.5", "decimal mark"),
        ("1,2\n,3", "line 2, column 1: the cell is empty"),
        ("1,2\n3,", "line 2 has 1 entry"),
        ("1,2\nnote\n3,4", "line 2"),
        ("NaN,NaN\n1,2", "line 1, column 1: NaN"),
        ("#N/A,1\n1,2", "line 1, column 1"),
        ("1,2\n#DIV/0!,1", "line 2, column 1"),
        ("0,1\n1,tbd", "line 2, column 2: 'tbd' is not a number"),
        ("1,2\n3,1/2/2024", "is a date"),
        ("1,2\n3,02-Jan", "line 2, column 2"),
        ("1,2\n3,50%", "line 2, column 2"),
        ("y1,1,2\nTotal,1,2", "'Total' is no row"),
        ("y1,1\ny2,1,2", "line 2 has 2 entries"),
        ("see note,2\n3,4", "line 1, column 1"),
        ("1,2\n3,(4)", "accountant's negative"),
        ("-,-\n3,4", "line 1, column 1: the entry is missing"),
        ("only words", "no numbers"),
        (b"PK\x03\x04....", "zip|npz"),
    ],
)
def test_refusals(as_C, text, cause):
    with pytest.raises(InputError, match=cause):
        as_C(text, 2)


def test_options_settle_what_is_ambiguous(as_C):
    assert as_C("1,234;2", 2, decimal=",").C.text() == [["617/500", "2"]]
    assert as_C("1,234;2", 2, decimal=".").C.text() == [["1234", "2"]]
    assert as_C("0,5\n1,5", 1, decimal=",").C.text() == [["1/2"], ["3/2"]]
    assert as_C("7,1,2", 2, labels=True).C.text() == [["1", "2"]]
    counted = "0,1,2\n5,6,7"
    assert as_C(counted, 3, header=True).C.nrows == 1
    assert as_C(counted, 3, header=False).C.nrows == 2
    with pytest.raises(InputError, match="may number the columns"):
        as_C(counted, 3)


def test_a_number_in_the_title_does_not_choose_the_delimiter(saved):
    path = saved("B.csv", "Exercise 3\n0,1\n1,0")
    assert build({"A": "eye(2)", "B": path}).B.text() == [["0", "1"], ["1", "0"]]


def test_what_was_skipped_is_told(as_C):
    assert as_C("Outputs\ny1,1,2", 2).notes == (
        "C: skipped line 1 ('Outputs'), the row labels y1.",
    )
    assert as_C("5,6", 2).notes == ()
