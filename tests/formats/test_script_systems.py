"""A script's calls say which of its matrices are the plant, and in which time."""

import re

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.io import savemat

from exactobs.cli.certifying import certify
from exactobs.errors import InputError
from exactobs.formats import Options, each_system, load, matrix

PLANT = "A = [1 2; 3 4];\nB = [5; 6];\nC = [7 8];\n"
NAMED = ("1 2; 3 4", "5; 6", "7 8")


def matrices(problem):
    C = problem.C if problem.sensors else None
    return [M and M.text() for M in (problem.A, problem.B, C)]


def written(*texts):
    return [text and matrix(text, "M").text() for text in texts]


@pytest.mark.parametrize(
    "rest",
    [
        "L = place(A', C', [-1 -2])';",
        "At = A.'; Ct = transpose(C); L = acker(At, Ct, p);",
        "Aa = A'; Ba = C'; Ca = B'; dual = ss(Aa, Ba, Ca, 0);",
        "K = lqr(A, B, eye(2), 1); closed = ss(A - B*K, B, eye(2), 0);",
        "K = place(A, B, p); A = A - B*K; closed = ss(A, B, C, 0);",
        "Ao = A - L*C; Bo = [B L]; observer = ss(Ao, Bo, eye(2), 0);",
        "Ai = [A [0; 0]; -C 0]; Bi = [B; 0]; r = rank(ctrb(Ai, Bi));",
        "s = ss(A, B, C, 0); d = c2d(s, 0.1); [F, G, H] = ssdata(d); obsv(F, H)",
        "[Ad, Bd] = c2d(A, B, 0.1); K = dlqr(Ad, Bd, eye(2), 1);",
        "s = ss(A, B, C, 0); full = ss(A, B, eye(2), 0); noisy = ss(A, [B B], C, 0);",
        "s = ss(A, B, C, 0); A = 0; B = 0; C = 0;",
        "s = ss(A, B, C, 0); make_plots",
        "s = ss(A, B, C, 0); clear",
        "obsv(A, C); C = ctrb(A, B);",
        "C = [B, A*B];",
        "G = [1; 1]; L = lqe(A, G, C, 1, 1);",
        "s = ss(A, B, C, 0); K = lqr(s, eye(2), 1, 0); step(s, s, s, s)",
        "s = ss(A, B, C, 0); r = obsv(s.a, s.c); t = s; t.A = s.A - B*[1 1];",
        "[n, d] = ss2tf(A, B, C, 0); [A, B, C] = tf2ss(n, d); obsv(A, C)",
        "ctrb(A, B); for k = 1:3, C(1) = k; end",
    ],
)
def test_the_plant_is_not_displaced(read, rest):
    assert matrices(read("s.m", PLANT + rest)) == written(*NAMED)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("F = [1 2; 3 4]; G = [5; 6]; H = [7 8]; ctrb(F, G); place(F', H', p)", NAMED),
        ("s = ss([1 2; 3 4], [5; 6], [7 8], 0);", NAMED),
        ("a = [1 2; 3 4]; b = [5; 6]; c = [7 8]; [n, d] = ss2tf(a, b, c, 0);", NAMED),
        ("F = [1 2; 3 4]; G = [5; 6]; H = [7 8]; K = [1 1]; ss(F - G*K, G, H, 0)", NAMED),
        ("[A, B] = tf2ss(1, [1 2]); s = ss([1 2; 3 4], [5; 6], [7 8], 0);", NAMED),
        ("A = 2; At = [1 A; 3 4]; s = ss(At, [5; 6], [7 8], 0);", NAMED),
        ("A = [1 2; 3 4]; H = [7 8]; O = [H; H*A];", ("1 2; 3 4", None, "7 8")),
        ("A = [1 2; 3 4]; B = [5; 6]; C = ctrb(A, B);", ("1 2; 3 4", "5; 6", None)),
        ("A = [1 2; 3 4]; L = place(A', [7; 8], p);", ("1 2; 3 4", None, "7 8")),
        (PLANT + "obsv(A, [1 0])", ("1 2; 3 4", "5; 6", "1 0")),
        (PLANT + "Ax = [0 1; 0 0]; Cx = [1 0]; obsv(Ax, Cx)", ("0 1; 0 0", None, "1 0")),
        (PLANT + "A2 = eye(2); B2 = [0; 1]; obsv(A2, C)", ("1 0; 0 1", "0; 1", "7 8")),
        (PLANT + "ctrb(A, B)\nA = 2; B = 3; ctrb(A, B)", ("2", "3", None)),
        (PLANT + "obsv(A, C)\nA(1) = 0;\nobsv(A, C)", ("0 2; 3 4", "5; 6", "7 8")),
        (PLANT + "s = dss(A, B, C, 0, [2 0; 0 1]);", ("1/2 1; 3 4", "5/2; 6", "7 8")),
        (PLANT + "s = ss(A, B, C, 0); set(s, 'e', -eye(2));", ("-1 -2; -3 -4", "-5; -6", "7 8")),
        (PLANT + "s = dss(A, B, C, 0, []);", NAMED),
        (PLANT + "s = ss(A, B, C, 0); s.a(1, 1) = 0;", ("0 2; 3 4", "5; 6", "7 8")),
        ("s = ss([1 2; 3 4], [5; 6], [7 8], 0); [A, B, C, D] = ssdata(s);", NAMED),
    ],
)
def test_the_calls_give_the_matrices(read, script, expected):
    assert matrices(read("s.m", script)) == written(*expected)


@pytest.mark.parametrize(
    ("rest", "time"),
    [
        ("K = lqr(A, B, eye(2), 1);", "continuous"),
        ("K = dlqr(A, B, eye(2), 1);", "discrete"),
        ("L = dlqe(A, B, C, 1, 1);", "discrete"),
        ("P = lyap(A', eye(2));", "continuous"),
        ("P = dlyap(A', eye(2));", "discrete"),
        ("s = tf('s');", "continuous"),
        ("g = tf(1, [1 2], 0.1);", "discrete"),
        ("while t < 1, x = A*x + B*u; end", "discrete"),
        ("Phi = expm(A*t);", "continuous"),
        ("G = C*inv(s*eye(2) - A)*B;", "continuous"),
        ("for k = 1:9, x(:, k+1) = A*x(:, k) + B; end", "discrete"),
        ("for k = 1:9, dx = A*x + B; x = x + h*dx; end", "continuous"),
        ("[t, x] = ode45(@rates, [0 1], x0);", "continuous"),
        ("s = ss(A, B, C, 0, []);", "discrete"),
        ("s = ss(A, B, C, 0, 0);", "continuous"),
        ("s = ss(A, B, C, 0, Ts=0.1);", "discrete"),
        ("s = ss(A - B*K, B, C, 0, -1);", "discrete"),
        (
            "[F, G] = c2d(A, B, 0.1); K = dlqr(F, G, eye(2), 1); d = ss(F, G, C, 0, 0.1);",
            "continuous",
        ),
        ("F = eye(2) + h*A; K = dlqr(F, B, eye(2), 1); ode45(@f, t, x)", "continuous"),
        ("obsv(A, C)\nfunction y = f(x)\ny = ode45(@g, t, x);\nend", "continuous"),
    ],
)
def test_evidence_of_time(read, rest, time):
    problem = read("s.m", PLANT + rest)
    assert (problem.time, problem.time_assumed) == (time, False)


def test_a_discretized_plant_does_not_inherit_continuous_time(read):
    script = "F = [0 1; 0 0]; s = ss(F, [0; 1], [1 0], 0); A = eye(2) + F/10; obsv(A, [1 0])"
    problem = read("s.m", script)
    assert (problem.A.text()[0], problem.time_assumed) == (["1", "1/10"], True)


def test_conflicts_are_told(read):
    assert read("s.m", PLANT + "g = c2d(tf(1, [1 2]), 0.1);").time_assumed
    problem = read("s.m", PLANT + "s = ss(A, B, C, 0);\nK = dlqr(A, B, eye(2), 1);")
    assert problem.time_assumed
    assert (
        "continuous time (ss on line 4) and to discrete time (dlqr on line 5)" in problem.notes[0]
    )
    against = read("s.m", PLANT + "s = ss(A, B, C, 0);", time="discrete")
    assert "though the file points to continuous time" in against.notes[0]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (PLANT + "ctrb(A, B)\nobsv(A, [1 0])\nobsv(A, [0 1])", [("1", "1"), ("1", "0")]),
        ("A = 1; C = 2;\nA = 3; C = 4;", [("1", "2"), ("3", "4")]),
        ("C = 2; A = 1;\nC = 4; A = 3;", [("1", "2"), ("3", "4")]),
        ("A1 = 1; C1 = 2;\nA2 = 3; C2 = 4;", [("1", "2"), ("3", "4")]),
        ("A = 1; C = 2; obsv(A, C), clear\nA = 3; C = 4; obsv(A, C)", [("1", "2"), ("3", "4")]),
        (PLANT + "s = ss(A, B, C, 0); t = ss(A - B*K, B, C, 0);", [("1", "7")]),
        (PLANT, [("1", "7")]),
    ],
)
def test_each_system(saved, script, expected):
    path = saved("s.m", script)
    problems = [load(path, options) for options in each_system(str(path), Options())]
    assert [(p.A.text()[0][0], p.C.text()[0][0]) for p in problems] == expected


def test_what_was_not_taken_is_named(read):
    script = "A = 1;\nC = 2;\nobsv(A, C)\nA = 3;\nC_all = [4; 5];\ns = ss(A, 1, C, 9);"
    notes = " ".join(read("s.m", script).notes)
    for words in ("obsv on line 3; --each", "--use A=A@1", "Not taken: C_all", "D = 9 (1"):
        assert words in notes
    assert read("s.m", script, use={"A": "A@1"}).A.text() == [["1"]]
    assert "also assigned on line 1" in read("s.m", "A = 1;\nA = 2;").notes[2]
    assert len(read("s.m", PLANT + "s = ss(A, B, C, 0);").notes) == 1


def test_an_output_points_to_its_own_system(read):
    script = "A1 = 1; C1 = 2; obsv(A1, C1)\nA2 = 3; C2 = 4; obsv(A2, C2)"
    assert matrices(read("s.m", script, use={"C": "C1"})) == written("1", None, "2")


def test_the_command_reports_on_each(saved):
    path = saved("s.m", "A = [0 1; 0 0];\nobsv(A, [1 0])\nobsv(A, [0 1])")
    result = CliRunner().invoke(certify, [str(path), "--each", "--claims", "observable"])
    verdicts = re.findall(r"^observable +(\w+)", result.output, re.M)
    assert verdicts == ["yes", "no"]
    assert "s.m, obsv on line 3" in result.output


def test_outputs_are_nodes_only_if_they_are_not_alternatives(read):
    script = "A = eye(2); C1 = [1 0]; C2 = [0 1]; obsv(A, C1), obsv(A, C2)\n"
    assert read("s.m", script).single
    assert list(read("s.m", script, overrides={"edges": "1->2"}).sensors) == ["1", "2"]
    assert list(read("s.m", script + "obsv(A, [C1; C2])").sensors) == ["1", "2"]
    assert read("s.m", script, use={"C": "C1"}).C.text() == [["1", "0"]]


@pytest.mark.parametrize(
    ("script", "value"),
    [
        ("k = 2; if k == 1, A = 1; elseif k >= 2 && ~(k > 3), A = 2; else, A = 3; end", "2"),
        ("on = false; A = 1; if on, A = 2; end", "1"),
        ("on = true; A = 1; if on || unknown, if ~on, A = 2; else A = 3; end, end", "3"),
        ("k = 3; switch k, case 1, A = 1; case {2, 3}, A = 2; otherwise, A = 3; end", "2"),
        ("m = 'up'; switch m\ncase 'down'\nA = 1;\notherwise\nA = 2;\nend", "2"),
        ("m = 'up'; if strcmp(m, 'up'), A = 1; else, A = 2; end", "1"),
        ("A = 1; if 0, for k = 1:2, A = 2; end, setup; end", "1"),
        ("A = 1; if 1, return, end, A = 2;", "1"),
        ("A = 1;\ncvx_begin\nvariable P(2,2) symmetric\nminimize(trace(P))\ncvx_end", "1"),
        ("global A\nA = 1; y = f(2);\nfunction y = f(x)\nglobal A\ny = A*x;\nend", "1"),
    ],
)
def test_branches_on_constants_and_harmless_statements(read, script, value):
    assert read("s.m", script).A.text() == [[value]]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("A = 1; k = 0; while x, if k, A = 2; end, k = 1; end", "inside the `if`"),
        ("k = input('?'); if k, A = 1; else, A = 2; end", "--set k=VALUE chooses a branch"),
        ("if x, A = 1; elseif 1, A = 2; end", "inside the `if`"),
        ("global A\nA = 1; f(2);\nfunction f(x)\nglobal A\nA = x;\nend", "`f` may change"),
        ("[A, B, C, D] = zp2ss([], 2, 1); obsv(A, C)", "comes from `zp2ss`.*save"),
        ("F = 1; d = c2d(ss(F, 1, 1, 0), 1, 'foh'); A = d.A;", "`c2d`.*--use A=F@1"),
        ("load absent\nA = [0 1; k 0];", "k may come from `load`.*absent.*--set k=VALUE"),
        ("s = ss(A, B, C, D);", "A is not defined in this file"),
        ("s = ss([0 1; 0 0], [0; 1], [1 0], 0); d = c2d(s, 1, 'foh'); A = d.A;", "`c2d`.*--each"),
        ("g = frd(1, 2); s = ss(g); A = s.A;", "`ss` of `frd`"),
        ("load ../x.mat\nA = k;", "only a file beside the script"),
        (PLANT + "s = ss(A, B, C, 0); if x, s.E = 2*eye(2); end", "s.E is changed inside"),
        (PLANT + "s = dss(A, B, C, 0, [1 0; 0 0]);", "descriptor.*singular"),
    ],
)
def test_a_refusal_names_its_cause(read, script, cause):
    with pytest.raises(InputError, match=cause):
        read("s.m", script)


def test_the_ways_on_work(read):
    branching = "k = input('?'); if k, A = 1; else, A = 2; end"
    assert read("s.m", branching, set={"k": "0"}).A.text() == [["2"]]
    sampled = "F = 1; d = c2d(ss(F, 1, 1, 0), 1); A = d.A;"
    assert read("s.m", sampled, use={"A": "F@1"}).time == "continuous"
    assert read("s.m", "A = 1;\nsetup", use={"A": "A@1"}).A.text() == [["1"]]
    assert read("s.m", "load absent\nA = k;", set={"k": "2"}).A.text() == [["2"]]


@pytest.mark.parametrize(
    "script",
    [
        "load data\nA = k*M;",
        "k = 2; load('data.mat', 'M'); A = k*M;",
        "k = 7; S = load('data'); A = S.k*S.M;",
        "load table.txt\nA = 2*table;",
        "T = load('table.txt'); A = 2*T;",
    ],
)
def test_load_of_a_file_beside_the_script(saved, script):
    folder = saved("table.txt", "1 2\n3 4\n").parent
    savemat(folder / "data.mat", {"k": 2.0, "M": np.array([[1.0, 2], [3, 4]])})
    problem = load(saved("s.m", script))
    assert problem.A.text() == [["2", "4"], ["6", "8"]]
    assert len(problem.files) == 2


def test_slices_in_use(read):
    script = "n = 1;\nP = [1 2; 3 4];\nP = [5 6; 7 8];"
    problem = read("s.m", script, use={"A": "P(1:n, 1:n)", "B": "P@2(1, end)", "C": "P(2, 1)'"})
    assert matrices(problem) == written("5", "2", "7")
    with pytest.raises(InputError, match="no matrix named Q"):
        read("s.m", script, use={"A": "Q(1, 1)"})


@pytest.mark.parametrize(
    ("name", "use", "time", "expected"),
    [
        ("time_dual.m", {}, "continuous", ("-2 0; 1 -3", "1; 0", "1 1")),
        ("redefined.m", {"A": "A@2"}, "discrete", ("1 0; 0 2", None, "1 0")),
        ("two_exercises.m", {"A": "A2"}, "discrete", ("2 0; 0 3", None, "1 0")),
        ("ctrb_named_C.m", {}, "continuous", ("-1 0; 0 -2", "1; 1", "1 0")),
        ("dss.m", {}, "continuous", ("-1 0; 0 2", "1; -1", "1 0")),
        ("fault_loop.m", {}, "discrete", ("1/2 1; 0 1/2", "0; 1", "1 0")),
        ("loads.m", {}, "discrete", ("0 1; -1/2 0", None, "1 0")),
        ("continuation.m", {}, "discrete", ("1 -2; 0 0", None, None)),
        ("packed.mat", {"A": "packed(1:2,1:2)"}, "discrete", ("1/2 0; 0 1/2", None, None)),
    ],
)
def test_the_shared_scripts(shared, name, use, time, expected):
    problem = load(shared / "scripts" / name, Options(use=use))
    assert (problem.time, matrices(problem)) == (time, written(*expected))
