"""Random matrices are printed in each syntax and read back; damaged files never crash a reader.

EXACTOBS_FUZZ sets the number of damaged files of each kind.
"""

import io
import json
import os
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

from exactobs.errors import InputError
from exactobs.formats import build, complex_number, examples, load, matrix, problem_text

ROUNDS = int(os.environ.get("EXACTOBS_FUZZ", "80"))


def random_rows(rng, decimal):
    def entry():
        bottom = 10 ** rng.randrange(3) if decimal else rng.choice([1, 1, 3, 7, 10**25 + 1])
        return Fraction(rng.choice([0, 1, rng.randint(-999, 999)]), bottom)

    width = rng.randint(1, 12 if decimal else 4)
    return [[entry() for _ in range(width)] for _ in range(rng.randint(1, 4))]


def joined(rows, across, down, show=str):
    return down.join(across.join(map(show, row)) for row in rows)


def decimal(x):
    return str(Decimal(x.numerator) / x.denominator)


def matlab(rows, rng):
    def entry(x):
        forms = [f"{x}", f"({x})", f"{x} + 1 - 1", f"{x}*2/2", f"{x - 1}+1", f"-({-x})'"]
        return rng.choice(forms)

    across, down = rng.choice([" ", ", ", "\t", " ...\n "]), rng.choice([";", "\n", "; % c\n"])
    return f"[{joined(rows, across, down, entry)}]"


def latex(rows, rng):
    mode = rng.choice([{}, {"mat_delim": "("}, {"mat_str": "array"}, {"fold_short_frac": True}])
    return sympy.latex(sympy.Matrix(rows), **mode)


PRINTERS = {
    "matlab": (False, matlab),
    "latex": (False, latex),
    "bare": (False, lambda rows, rng: joined(rows, rng.choice([" ", ",", "\t"]), "\n")),
    "python": (False, lambda rows, _: repr(rows)),
    "sympy": (False, lambda rows, _: repr(sympy.Matrix(rows))),
    "json": (False, lambda rows, _: json.dumps([list(map(str, row)) for row in rows], indent=1)),
    "numpy-str": (True, lambda rows, _: str(np.array(rows, float))),
    "numpy-repr": (True, lambda rows, _: repr(np.array(rows, float))),
    "fortran": (
        True,
        lambda rows, _: joined(rows, " ", "\n", lambda x: f"{float(x):E}".replace("E", "D")),
    ),
}


@pytest.mark.parametrize("syntax", PRINTERS)
def test_printed_matrices_read_back(syntax):
    rng = random.Random(syntax)
    is_decimal, printer = PRINTERS[syntax]
    for _ in range(60):
        rows = random_rows(rng, is_decimal)
        text = printer(rows, rng)
        assert matrix(text, "C").fractions() == rows, text


def test_scripts_and_papers_read_back(read):
    rng = random.Random(1)
    for _ in range(40):
        rows = random_rows(rng, False)
        n = len(rows[0])
        script = f"A = eye({n});\nM = {matlab(rows, rng)}';\nC = M(1:end, :).';"
        assert read("s.m", script).C.fractions() == rows, script
        paper = rf"Take $A = I_{n}$ and \[ C = {latex(rows, rng)}. \]"
        assert read("p.tex", paper).C.fractions() == rows, paper


def test_spreadsheets_read_back(saved):
    rng = random.Random(2)
    for _ in range(150):
        rows = random_rows(rng, True)
        n = len(rows[0])
        delimiter, mark = rng.choice([",.", ";,", ";.", "\t.", "\t,", " ."][: 6 if n > 1 else 1])
        lines = [[decimal(x).replace(".", mark) for x in row] for row in rows]
        header = [[f"x{j}" for j in range(n)]] * rng.randrange(2)
        if rng.randrange(2):
            lines = [[f"y{i}", *row] for i, row in enumerate(lines)]
            header = [["", *row] for row in header]
        title = [["Output matrix"], [""]] * rng.randrange(2)
        text = joined(title + header + lines, delimiter, rng.choice(["\n", "\r\n"]))
        path = saved("C.csv", text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert build({"A": f"eye({n})", "C": path}).C.fractions() == rows, text


def binary(save, *args, **keywords):
    stream = io.BytesIO()
    save(stream, *args, **keywords)
    return stream.getvalue()


ARRAYS = {"A": np.eye(2) / 3, "B": np.ones((2, 1), "int8"), "C1": np.ones((1, 2), "float32")}
MAT = {**ARRAYS, "C2": scipy.sparse.csc_matrix(np.eye(2)), "s": {"A": np.eye(1), "t": "x"}}
SCRIPT = """function A = f()
k = 2^-1; % c
A = [k -2; 0 3]' * inv(eye(2)) + diag([1 2]); A(end+1, :) = 1:2; A(3, :) = [];
[n, m] = size(A); if n > 1, disp('it''s'), end
C1 = kron(ones(1, n), 2) ./ [1 ...
  2]; B = reshape(A(:, 1), [], 1); clear k
sys = ss(A, B, C1, 0, 1);
end"""
PAPER = r"""\newcommand{\m}[1]{\begin{bmatrix}#1\end{bmatrix}} With $a_1 = 2$,
\[ \mathbf{A} &= \frac12\m{1 & a_1^{2} \\ 0{,}5 & \sqrt4}^T + I_2, \quad C_1 = [0 \; 1],
B = \left(\begin{array}{c} 1 \\ 2\times10^{-1} \end{array}\right) \]"""
CONSENSUS = """A = "[a 2; 0 3]"\nC = [0, 1.5]\nL = "[1 0]"\nedges = "1<->2"\nparameters.a = "1/2"
consensus = {alpha = "1,2", beta = [1, 2], w = {1 = {1 = 1}, 2 = {1 = 1}}}"""
SEEDS = {
    "p.toml": examples()["ring-biased-observer"].encode(),
    "q.toml": CONSENSUS.encode(),
    "p.json": problem_text(load("ring-biased-observer"), ".json").encode(),
    "s.m": SCRIPT.encode(),
    "p.tex": PAPER.encode(),
    "w.mat": binary(scipy.io.savemat, MAT),
    "z.mat": binary(scipy.io.savemat, MAT, do_compression=True),
    "4.mat": binary(scipy.io.savemat, {**ARRAYS, "C2": MAT["C2"]}, format="4"),
    "o.mat": b"# Created by Octave\n# name: A\n# type: matrix\n# rows: 1\n# columns: 1\n 1\n",
    "w.npz": binary(np.savez, **ARRAYS),
    "a.npy": binary(np.save, np.eye(2)),
    "a.csv": b'sep=;\nTitle 1;;\n;x1;x2\nx1;"0,5";1.234,5\nx2;0;3\n;;\n',
    "b.csv": b"# c\n,0,1\n0,0.333333,2e0\n1,1/2,3\n",
    "e.edges": b"from,to,weight\n1,2,1\n2,3,0.5\n",
    "f.edges": b",a,b\na,0,1\nb,1,0\n",
    "g.edges": "\n".join(nx.generate_graphml(nx.path_graph(2))).encode(),
}
PIECES = [
    *(bytes([c]) for c in b"[](){}'\"\\,;:.=%#&$^_-+*/ \t\n\x00\xff019eijxA"),
    *(
        b"...",
        b"end",
        b"1e400",
        b"99999",
        b"[]",
        b"{}",
        b"true",
        b"null",
        b"\\frac",
        b"\\\\",
        b"->",
    ),
    *(c.encode() for c in "²٣−é\u2028"),
]


def damaged(data, rng):
    data = bytearray(data)
    is_binary = b"\0" in data
    for _ in range(rng.randint(1, 4)):
        i, j = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        if is_binary and rng.random() < 0.9:
            data[i : i + 1] = [rng.choice([0, 1, 5, 14, 255, rng.randrange(256)])]
        else:
            new = rng.choice([b"", rng.choice(PIECES), rng.choice(PIECES), data[j : j + 9]])
            data[i : i + rng.choice([0, 0, 1, 1, 3, 20])] = new
    return bytes(data)


def survives(function, *args):
    """Whether the input was read. Anything but a printable InputError fails the test."""
    try:
        function(*args)
    except InputError as error:
        assert str(error).isprintable(), args
        return False
    return True


@pytest.mark.parametrize("name", SEEDS)
def test_damaged_files_give_a_problem_or_an_input_error(saved, name):
    def attempt(data):
        path = saved(name, data)
        problem = build({"A": 1, "edges": path}) if name.endswith(".edges") else load(path)
        assert all(note.isprintable() for note in problem.notes)
        assert build(problem.data()).data() == problem.data()

    rng = random.Random(name)
    attempt(SEEDS[name])
    outcomes = [survives(attempt, damaged(SEEDS[name], rng)) for _ in range(ROUNDS)]
    assert not all(outcomes)


@pytest.mark.parametrize("syntax", PRINTERS)
def test_damaged_text_gives_a_matrix_or_an_input_error(syntax):
    rng = random.Random(syntax)
    is_decimal, printer = PRINTERS[syntax]
    seeds = [printer(random_rows(rng, is_decimal), rng).encode() for _ in range(10)]
    texts = [damaged(rng.choice(seeds), rng).decode(errors="replace") for _ in range(ROUNDS)]
    assert not all([survives(matrix, text, "A") for text in texts])  # noqa: C419


def test_random_words_give_a_value_or_an_input_error():
    rng = random.Random(3)
    readers = [
        matrix,
        complex_number,
        lambda x, _: build({"A": [[x]]}),
        lambda x, _: build({"A": 1, "edges": x}),
    ]
    texts = [b"".join(rng.choices(PIECES, k=rng.randint(0, 5))) for _ in range(ROUNDS)]
    outcomes = {survives(f, x.decode(errors="replace"), "x") for x in texts for f in readers}
    assert outcomes == {True, False}


def test_any_value_under_any_key_gives_a_problem_or_an_input_error():
    rng = random.Random(4)
    values = [None, True, 0, -1, 10**5000, 1.5, "", "1", "x", [], [[]], [1], [[1]], [[1, 2]], {}]
    values += [{"1": x} for x in values] + [{"file": x} for x in values] + [[x] for x in values]

    def places(data):
        for key in range(len(data)) if isinstance(data, list) else data:
            yield data, key
            if isinstance(data[key], dict | list):
                yield from places(data[key])

    plain = json.loads(SEEDS["p.json"]) | {"wants": {"1": [[1, 0]]}, "parameters": {"a": 1}}
    gains = {"alpha": [1, 1, 1], "beta": [1, 1, 1], "w": {i: {i: 1} for i in "123"}}
    outcomes = set()
    for _ in range(2 * ROUNDS):
        data = json.loads(
            json.dumps(rng.choice([plain, plain | {"observer": None, "consensus": gains}]))
        )
        holder, key = rng.choice(list(places(data)))
        holder[key] = rng.choice(values)
        outcomes.add(survives(build, data))
    assert outcomes == {True, False}
