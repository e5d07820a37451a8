"""MATLAB scripts are read, never run."""

import pytest

from exactobs.errors import InputError
from exactobs.formats import matrix

A = "A = [1 2; 3 4];\n"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (A + "%{\nA = 5;\n%{\n%}\nA = 6;\n%}\n", "1 2; 3 4"),
        (A + "%{ not a block\nA = 5;\n%}", "5"),
        (A + "disp('50% of A = 0; it''s'); A = A'; % A = 7", "1 3; 2 4"),
        (A + 's = "a % b \' c"; A = 2*A;', "2 4; 6 8"),
        (A + "x = [A' 'A = 5']; hold on, format long; A(1) = 0", "0 2; 3 4"),
        (A + "A(end, end) = 9; A(1, :) = [7; 8];", "7 8; 3 9"),
        (A + "A(end+1, end+1) = 5;", "1 2 0; 3 4 0; 0 0 5"),
        (A + "A(1, :) = []; A(:, end) = [];", "3"),
        (A + "A = A([2 1], end:-1:1);", "4 3; 2 1"),
        (A + "A = reshape(A(:)', [], 2) + A(3);", "3 4; 5 6"),
        (A + "A = A^2' - A.^2;", "6 11; 1 6"),
        (A + "A = inv(A) * A^-1 * A / A \\ eye(2);", "7 10; 15 22"),
        (A + "[n, m] = size(A); A = eye(n + m - size(A, 1));", "1 0; 0 1"),
        (A + "A += 1; # Octave", "2 3; 4 5"),
        (A + "A = A - [1 2];", "0 0; 2 2"),
        ("A(2, 2) = 1;", "0 0; 0 1"),
        ("A = []; A(:, 1) = [1 2]; A = [A, [3; 4]];", "1 3; 2 4"),
        ("A = 2^3^2;", "64"),
        ("a = 2; A = [a -a; a - a a'];", "2 -2; 0 2"),
        ("a = 2; A = [a (1); a(1) -a^2];", "2 1; 2 -4"),
        ("A = [1 ... the rest is a comment ]\n -2\n 3 -...\n 1 4];", "1 -2; 2 4"),
        ("A = blkdiag(1, kron([1 2], [1; 3]));", "1 0 0; 0 1 2; 0 3 6"),
        ("A = diag([5 6], -1) + tril(ones(3), -2);", "0 0 0; 5 0 0; 1 6 0"),
        ("A = toeplitz([1 2], [1 3]) .* repmat([1 2], 2, 1);", "1 6; 2 2"),
        ("eye = [5 6]; A = eye(2);", "6"),
        ("p.m = 2; A = 1/p.m;", "1/2"),
        ("x = rand(3); t = 0:1e-9:1; for k = 1:3, x(k) = A(k); end\n" + A, "1 2; 3 4"),
        ("load data\nsetup\nA = rand;\n" + A + "S = load('x'); clear x; figure", "1 2; 3 4"),
        (A + "if A(1) == 1, disp(1), end\nplot(x, A=2); b.A = 0;", "1 2; 3 4"),
        (A + "return\nA = 5;", "1 2; 3 4"),
        (A + "clear all\nA(1, 1) = 5;", "5"),
        (A + "clearvars -except A", "1 2; 3 4"),
        (A + "y = f(A);\nfunction A = f(A)\n A = 0;\nend", "1 2; 3 4"),
        ("function [A, C] = plant()\n" + A + "function g\nA = 0;", "1 2; 3 4"),
        ("function main\nx = 1;\nend\nfunction A = plant\n" + A + "end", "1 2; 3 4"),
        ("F = [1 2; 3 4]; sys = ss(F, [0; 1], [1 0], 0); F = 0;", "1 2; 3 4"),
    ],
)
def test_the_value_that_matlab_gives(read, script, expected):
    assert read("s.m", script).A.text() == matrix(expected, "A").text()


@pytest.mark.parametrize(
    "statement",
    [
        "for i = 1:2, A(i, i) = 0; end",
        "for i = 1:2 A(i, i) = 0; end",
        "for A = 1:2, end",
        "if x A = 0; end",
        "if (x) [A, B] = f(); end",
        "if x, y = 1; else A = 0; end",
        "while x, clear A, end",
        "try A = 0; catch, end",
        "switch x, case 'a', A = 0; end",
        "if x, return, end, A = 0;",
        "[A, B, C, D] = ssdata(sys);",
        "[~, A] = eig(A);",
        "A = expm(A);",
        "A(A > 1) = 0;",
        "A{1} = 0;",
        "A++;",
        "k = rand; A = k*A;",
        "eval('A = 0');",
        "x = evalc('A = 0');",
        "load plant.mat",
        "load('plant.mat');",
        "run other",
        "other_script",
        "other_script();",
        "if x other_script; end",
        "clear -regexp ^A",
        "global A; A = 1; change(1);",
        "syms k(t); A(1) = k;",
        "clear; load x; A(1, 1) = 2;",
        "A = diag(A);\nfunction d = diag(A)\nd = 0;\nend",
        "f(1);\nfunction f(x)\nassignin('caller', 'A', x);\nend",
        "A = A(3, 1);",
        "A = [1 2",
        "A = 2^-1^2;",
    ],
)
def test_what_may_change_a_needed_matrix_is_refused_by_line(read, statement):
    with pytest.raises(InputError, match="line 2"):
        read("s.m", A + statement)


def test_a_nested_function_shares_its_parents_variables(read):
    with pytest.raises(InputError, match="line 3: A is shared"):
        read("s.m", "function f\n" + A + "g();\nfunction g\nA = 0;\nend\nend")


def test_set_gives_inputs_and_replaces_variables(read):
    script = "function A = plant(k)\nm = 2;\nA = k/m;"
    with pytest.raises(InputError, match="--set k=VALUE"):
        read("s.m", script)
    assert read("s.m", script, set={"k": "3", "m": "4"}).A.text() == [["3/4"]]


def test_an_override_replaces_what_cannot_be_evaluated(read):
    assert read("s.m", A + "C = rand(1, 2);", overrides={"C": "0 1"}).C.text() == [["0", "1"]]
    assert read("s.m", A + "B = rand(2, 1);", use={"B": "none"}).B is None


@pytest.mark.parametrize(
    ("call", "time"),
    [
        ("sys = ss(A, B, C, 0);", "continuous"),
        ("d = c2d(ss(A, B, C, 0), 0.1);", "continuous"),
        ("sys = ss(A, B, C, 0, 'StateName', {'a', 'b'});", "continuous"),
        ("sys = ss(A, B, C, 0, Ts);", "discrete"),
        ("sys = ss(A, B, C, 0, 'Ts', 1);", "discrete"),
        ("sys = ss(A, B, C, 0); sys.Ts = 1;", "discrete"),
        ("sys = ss(2*A, B, C, 0);", "continuous"),
    ],
)
def test_the_time_domain_is_told(read, call, time):
    call = "B = [0; 1]; C = [1 0];" + call
    problem = read("s.m", A + call)
    assert problem.time == time
    assert f"Time is {time}, from " in problem.notes[0]
    assert read("s.m", A + call, time="discrete").time == "discrete"


def test_matrices_written_inside_ss(read):
    problem = read("s.m", A + "sys = ss(A, [0; 1], [1 0], 0);")
    assert (problem.B.shape, problem.C.text()) == ((2, 1), [["1", "0"]])


def test_l_is_taken_only_when_asked(read):
    problem = read("s.m", A + "L = [1 0];")
    assert problem.L is None
    assert "--use L=L" in problem.notes[1]
    assert read("s.m", A + "L = [1 0];", use={"L": "L"}).L.text() == [["1", "0"]]


def test_numbered_outputs_are_nodes(read):
    both = A + "C10 = [0 1]; C_2 = [1 0];"
    assert list(read("s.m", both + "C = [C_2; C10];").sensors) == ["2", "10"]
    assert read("s.m", A + "C1 = 1e-6; C = [1/C1 0];").single
    assert list(read("s.m", A + "H1 = [0 1]; H2 = [];", use={"C": "H"}).sensors) == ["1", "2"]
    assert read("s.m", both + "C = [1 1];", use={"C": "C"}).single
    with pytest.raises(InputError, match="both C and C_2, C10"):
        read("s.m", both + "C = [1 1];")


def test_only_needed_numbers_are_called_rounded(read):
    assert len(read("s.m", A + "x = 0.333333;").notes) == 1
    assert "1/3" in read("s.m", "x = 0.333333; A = 2*x;").notes[1]


def test_a_long_chain_of_assignments(read):
    script = "A = 0;\n" + "A = A + 1;\n" * 1500
    assert read("s.m", script).A.text() == [["1500"]]
