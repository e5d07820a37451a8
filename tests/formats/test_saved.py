"""Files of numpy, MATLAB and Octave."""

import io
import struct
import zipfile
import zlib

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from exactobs.errors import InputError
from exactobs.formats import build

A = np.array([[0.1, 2], [0, 3]])
TEXT = [["1/10", "2"], ["0", "3"]]


def written(save, *args, **keywords):
    stream = io.BytesIO()
    save(stream, *args, **keywords)
    return stream.getvalue()


@pytest.mark.parametrize("how", [{}, {"do_compression": True}, {"format": "4"}])
@pytest.mark.parametrize("form", [np.array, np.float32, np.complex128, scipy.sparse.csc_matrix])
def test_mat_files(read, form, how):
    variables = {"A": form(A), "C1": np.array([[0, 1]], "uint8"), "C2": np.zeros((0, 0)), "s": "x"}
    problem = read("w.mat", written(scipy.io.savemat, variables, **how))
    assert problem.A.text() == TEXT
    assert [C.shape for C in problem.sensors.values()] == [(1, 2), (0, 2)]
    assert "shortest decimals" in problem.notes[-1]


def test_the_fields_of_a_struct(read):
    problem = read("w.mat", written(scipy.io.savemat, {"sys": {"A": A, "C": A[:1], "name": "x"}}))
    assert (problem.A.text(), problem.C.text()) == (TEXT, TEXT[:1])


def test_octaves_text(read):
    text = (
        "# Created by Octave 9\n# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2\n"
        "\n# name: C\n# type: matrix\n# rows: 1\n# columns: 2\n 0 1\n"
    )
    problem = read("w.mat", text)
    assert (problem.A.text(), problem.C.text()) == ([["1", "0"], ["0", "2"]], [["0", "1"]])


def test_numpy_files(read, saved):
    archive = written(np.savez_compressed, F=A, C=np.array([0, 1]), junk=np.array([{}]))
    assert read("w.npz", archive, use={"A": "F"}).A.text() == TEXT
    for reference in (
        {"file": saved("w.npz", archive), "name": "F"},
        {"file": saved("a.npy", written(np.save, np.asfortranarray(A).astype(">f4")))},
        {"file": saved("s.npz", written(scipy.sparse.save_npz, scipy.sparse.csr_matrix(A)))},
    ):
        problem = build({"A": reference})
        assert problem.A.text() == TEXT
        assert problem.files == (reference["file"].resolve(),)


def bomb_npz():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("A.npy", b"x")
        archive.infolist()[0].file_size = 2**31 - 1
    return stream.getvalue()


def bomb_mat():
    plain = written(scipy.io.savemat, {"A": A})
    packed = zlib.compress(struct.pack("<II", 14, 2**31) + plain[136:])
    return plain[:128] + struct.pack("<II", 15, len(packed)) + packed


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("w.npz", written(np.savez, A=np.array([{}])), "pickled"),
        ("w.npz", written(np.savez, A=np.zeros((2, 2, 2))), "3 dimensions"),
        ("w.npz", written(np.savez, F=A), "no matrix named A; the file has F"),
        ("w.npz", bomb_npz(), "past the limit"),
        ("w.npy", written(np.save, A)[:-9], "not a readable|cut short"),
        ("w.mat", bomb_mat(), "past the limit"),
        ("w.mat", written(scipy.io.savemat, {"A": A * 1j}), "is complex"),
        ("w.mat", written(scipy.io.savemat, {"A": A * np.nan}), "not a finite"),
        ("w.mat", written(scipy.io.savemat, {"A": "text"}), "cell or text"),
        ("w.mat", written(scipy.io.savemat, {"A": A})[:-9], "cut short"),
        ("w.mat", b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM", "damaged|mat-io"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_refusals(read, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(name, content)
