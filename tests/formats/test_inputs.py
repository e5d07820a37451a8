"""The keys D, Bw, K and gain, and the blocks U and V."""

import control
import numpy as np
import pytest
import scipy.io

import exactobs as xo
from exactobs import formats

PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "time": "continuous"}


@pytest.mark.parametrize("suffix", [".json", ".toml"])
def test_every_key_is_saved_and_certified(tmp_path, suffix):
    problem = xo.Problem(**PLANT, D=2, Bw=[1, 0], K=[3, 4], gain=[5, 6])
    problem.save(path := tmp_path / f"p{suffix}")
    assert "gain" in path.read_text()
    assert xo.load(path)._model == problem._model
    checked = xo.check(xo.certify(problem, "stable").json()).problem
    assert [M.tolist() for M in (checked.D, checked.Bw, checked.K)] == [[[2]], [[1], [0]], [[3, 4]]]
    (node,) = checked._model.observer.values()
    assert node.F["1"].text() == [["-5", "1"], ["-8", "-3"]]
    assert node.U.text() == [["-10"], ["-11"]]


def test_D_on_a_network_is_stacked_or_by_node():
    network = {"A": "[1]", "B": "[1 1]", "sensors": {"a": "[1]", "b": "[2; 3]"}}
    by_node = xo.Problem(**network, D={"b": "[1 2; 3 4]"})
    assert by_node._model == xo.Problem(**network, D="[0 0; 1 2; 3 4]")._model
    assert xo.Problem(**network, D=0)._model == xo.Problem(**network)._model


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"D": "[1 2]"}, "D: is 1 x 2 and must be 1 x 1"),
        ({"D": 1, "B": None}, "D: needs B and C"),
        ({"K": "[1; 2]"}, "K: is 2 x 1 and must be 1 x 2; was its transpose"),
        ({"K": "[1 2]", "B": None}, "K: needs B"),
        ({"Bw": "[1 2]"}, "Bw: is 1 x 2"),
        ({"gain": "[1 2; 3 4]"}, "gain: is 2 x 2 and must be 2 x 1"),
        ({"gain": "[1; 2]", "C": None}, "gain: needs C"),
        ({"gain": "[1; 2]", "edges": "1->2"}, "on a network"),
        ({"gain": "[1; 2]", "observer": {}}, "observer or gain, not both"),
        ({"L": "[1; 2]"}, "--gain"),
        ({"observer": {1: {"V": "[1; 2]"}}, "B": None}, "V: multiplies the input"),
        ({"observer": {1: {"V": "[1]"}}}, "V: is 1 x 1 and must be 2 x 1"),
    ],
)
def test_a_key_that_does_not_fit_is_named(keys, words):
    with pytest.raises(xo.InputError, match=words):
        xo.Problem(**PLANT | keys)


def test_D_comes_with_a_system_unless_its_B_or_C_is_replaced(tmp_path):
    system = control.ss([[1]], [[1]], [[1]], [[7]])
    assert xo.Problem(system).D.tolist() == [[7]]
    other = xo.Problem(system, C="[1; 2]")
    assert other.D.is_zero_matrix
    assert "was left out" in other.notes[0]
    scipy.io.savemat(tmp_path / "w.mat", {"A": 1, "B": 1, "C": np.ones((2, 1)), "D": [[3], [4]]})
    assert xo.load(tmp_path / "w.mat").D.tolist() == [[3], [4]]


def test_a_script_gives_gains_only_when_told(tmp_path):
    path = tmp_path / "s.m"
    path.write_text("A=[0 1;0 0]; B=[0;1]; C=[1 0]; D=[1 2 3]; K=[1 2]; L=[3;4]; E=[1;0]; Bw=E;")
    plain = formats.load(path)
    assert (plain.D, plain.K, plain.Bw, plain.observer) == (None,) * 4
    for words in ("feedthrough D (line 1) was left out", "--use K=K", "--use gain=L"):
        assert words in " ".join(plain.notes)
    told = xo.load(path, use={"K": "K", "gain": "L", "Bw": "E"})
    assert (told.K.tolist(), told.Bw.tolist()) == ([[1, 2]], [[1], [0]])
    assert told.observer.blocks(1)["G"]["1"].tolist() == [[3], [4]]
