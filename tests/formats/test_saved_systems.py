"""MATLAB's ss objects and version 7.3, Octave's text, and formats that are refused by name."""

import random

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import exactobs as xo
from exactobs.errors import InputError
from exactobs.formats import Options, load

A = np.array([[0.1, 2], [0, 3]])
TEXT = [["1/10", "2"], ["0", "3"]]
NONE = np.zeros((0, 0))


@pytest.fixture
def matio():
    return pytest.importorskip("matio")


@pytest.fixture
def write(matio, tmp_path):
    def saved(variables, version):
        matio.save_to_mat(str(tmp_path / "w.mat"), variables, version=version)
        return tmp_path / "w.mat"

    return saved


def opaque(of_class, **properties):
    from matio.utils.matclass import MatlabOpaque

    return MatlabOpaque(properties, of_class)


def ss(a=A, d=0.0, e=NONE, Ts=0.0, lag=0.0, internal=NONE):
    delay = np.empty((1, 1), [(side, object) for side in ("Input", "Output", "Internal")])
    delay[0, 0] = np.array([[lag]]), np.zeros((1, 1)), internal
    b, c = np.array([[0.0], [1]]), np.array([[1.0, 0]])
    parts = {"a": a, "b": b, "c": c, "d": np.array([[d]]), "e": e, "Ts": np.array([[Ts]])}
    return opaque("ss", Data_=opaque("ltipack.ssdata", **parts, Delay=delay))


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_a_descriptor_object_with_all_its_parts(write, version):
    system = ss(d=2.0, e=np.array([[1.0, 1], [0, 2]]), Ts=0.1, lag=3.0)
    problem = load(write({"sys": system, "G": opaque("tf", x=A)}, version))
    assert problem.A.text() == [["1/10", "1/2"], ["0", "3/2"]]
    assert problem.B.text() == [["-1/2"], ["1/2"]]
    assert (problem.C.text(), problem.time, problem.time_assumed) == (
        [["1", "0"]],
        "discrete",
        False,
    )
    for told in ("E of sys was divided out", "D = sys.D (1 x 1)", "delays of sys"):
        assert told in " ".join(problem.notes)


def test_what_cannot_be_read_is_named_and_spoils_nothing_else(write):
    variables = {"flat": ss(e=np.diag([1.0, 0])), "late": ss(internal=np.ones((1, 1)))}
    path = write(variables | {"G": opaque("tf", x=A), "good": ss()}, "v7")
    for name, cause in (("flat.A", "singular E"), ("late.A", "internal delays"), ("G", r"ss\(G\)")):
        with pytest.raises(InputError, match=cause):
            load(path, Options(use={"A": name}))
    problem = load(path, Options(use={"A": "good.A"}))
    assert (problem.A.text(), problem.time) == (TEXT, "continuous")


def test_a_plain_A_has_the_time_of_the_object_that_holds_it(write):
    path = write({"A": A, "sys": ss(), "sampled": ss(a=2 * A, Ts=0.5)}, "v7")
    assert load(path).time == "continuous"


def test_version_7_3(write):
    variables = {"A": scipy.sparse.csc_array(A), "C": np.float32([[0.1, 1]]), "B": A[:, 1:]}
    problem = load(write(variables | {"junk": np.array([["x"]])}, "v7.3"))
    assert (problem.A.text(), problem.C.text()) == (TEXT, [["1/10", "1"]])
    assert problem.B.text() == [["2"], ["3"]]


def test_a_damaged_file_is_an_input_error(write):
    path = write({"A": A}, "v7.3")
    data = path.read_bytes()
    path.write_bytes(data[:600] + random.Random(1).randbytes(len(data) - 600))
    with pytest.raises(InputError, match="may be damaged"):
        load(path)


def test_without_the_library(write, monkeypatch):
    monkeypatch.setattr("exactobs.formats.readers.saved.has_matio", lambda: False)
    for variables, version in (({"sys": ss()}, "v7"), ({"A": A}, "v7.3")):
        with pytest.raises(InputError, match="pip install mat-io"):
            load(write(variables, version))
    assert load(write({"A": A, "sys": ss()}, "v7")).A.text() == TEXT


def test_objects_that_matlab_itself_saved(shared, matio):
    problem = load(shared / "scripts/ss_2_states.mat")
    assert (problem.A.text(), problem.C.text()) == ([["0", "1"], ["0", "-1/40"]], [["1", "0"]])
    assert problem.time == load(shared / "scripts/ss_3_states.mat").time == "continuous"


def test_a_plain_D_or_E_is_not_dropped_in_silence(tmp_path):
    scipy.io.savemat(tmp_path / "w.mat", {"A": A, "D": 1, "E": 2 * np.eye(2)})
    notes = " ".join(load(tmp_path / "w.mat").notes)
    assert "E was not taken" in notes
    assert "feedthrough D was left out" in notes


@pytest.mark.parametrize("suffix", [".mat", ".npz"])
@pytest.mark.parametrize(("name", "time"), [("kalman", "continuous"), ("ring", "discrete")])
def test_an_export_keeps_its_time_domain(tmp_path, suffix, name, time):
    xo.design(name).save(tmp_path / f"o{suffix}")
    problem = load(tmp_path / f"o{suffix}")
    assert (problem.time, problem.time_assumed) == (time, False)


def variable(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


def octave(*variables):
    return "# Created by Octave 9.2.0\n" + "".join(variables)


SIZE = "# rows: 2\n# columns: 2\n"


@pytest.mark.parametrize(
    ("kind", "body", "rows"),
    [
        ("matrix", SIZE + " 0.10000000000000001 2\n 0 3", TEXT),
        ("global matrix", SIZE + " 0.1 2\n -0 3", TEXT),
        ("float matrix", SIZE + " 0.100000001 2\n 0 3", TEXT),
        ("sparse matrix", "# nnz: 3\n" + SIZE + "1 1 0.10000000000000001\n1 2 2\n2 2 3", TEXT),
        ("int32 matrix", "# ndims: 2\n 2 2\n 1\n 2\n 3\n 4", [["1", "3"], ["2", "4"]]),
        ("scalar", "0.29999999999999999", [["3/10"]]),
    ],
)
def test_octaves_numbers_are_binary_floats(read, kind, body, rows):
    assert read("w.mat", octave(variable("A", kind, body))).A.text() == rows


def test_the_members_of_octaves_containers_are_not_variables(read):
    inner = variable("A", "scalar", "7")
    struct = variable("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 1") + inner
    text = octave(
        variable("A", "matrix", SIZE + " 0.1 2\n 0 3"),
        variable("box", "cell", "# rows: 1\n# columns: 2") + struct + inner,
        variable("f", "function handle", "@<anonymous>\n@(x) A * x\n# length: 1") + inner,
        variable("title", "string", "# elements: 1\n# length: 2\nhi"),
        variable("z", "complex scalar", "(1,2)"),
        struct,
        variable("C", "double_range", "# base, limit, increment\n1 2 1"),
    )
    problem = read("w.mat", text)
    assert (problem.A.text(), problem.C.text()) == (TEXT, [["1", "2"]])
    assert read("w.mat", text.replace("\n", "  \n")).A.text() == TEXT
    assert read("w.mat", text, use={"A": "s.A"}).A.text() == [["7"]]
    with pytest.raises(InputError, match="is an Octave cell"):
        read("w.mat", text, use={"A": "box"})


def test_octave_text_that_is_cut_short(read):
    with pytest.raises(InputError, match="than its size says"):
        read("w.mat", octave(variable("A", "matrix", SIZE + " 1 2\n 3")))


def test_the_shared_octave_files(shared):
    tenths = load(shared / "scripts/tenths_text.mat")
    assert tenths.A.text() == [["1/10", "9/10"], ["3/10", "7/10"]]
    assert load(shared / "scripts/sparse_text.mat").A.text() == [["1/10", "0"], ["-2", "3"]]
    assert load(shared / "scripts/struct_text.mat").C.text() == [["1", "0"]]


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("p.py", "Python code.*xo.certify"),
        ("p.ipynb", "Jupyter notebook.*xo.certify"),
        ("p.jl", "Julia.*npzwrite"),
        ("p.yaml", "YAML.*safe_load"),
        ("p.YML", "YAML"),
    ],
)
def test_other_formats_are_named(read, name, told):
    with pytest.raises(InputError, match=told):
        read(name, "A = [[1]]")


@pytest.mark.parametrize("A", ["1/2", "[1/2 1; 0 1/3]"])
@pytest.mark.parametrize("wanted", [0, 1])
def test_to_control_without_measurements_or_estimates(A, wanted):
    pytest.importorskip("control")
    n = A.count(";") + 1
    design = xo.design(xo.Problem(A, C=np.zeros((0, n)), L=np.ones((wanted, n))), "general")
    system, arrays = design.to_control(), design.to_numpy()
    assert (system.A.tolist(), system.C.tolist()) == (arrays["F"].tolist(), arrays["H"].tolist())
    assert system.noutputs == wanted
    assert not system.B.any()
