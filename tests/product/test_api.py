"""The Python interface."""

import json
import subprocess
import sys
from dataclasses import replace

import networkx as nx
import pytest
import sympy

import exactobs as xo
from exactobs.checker.general import rules
from exactobs.claims.catalogue import SOLVERS
from exactobs.model import KINDS
from exactobs.render.terminal.report import SENTENCES
from tests.support import ROOT


def test_a_claim_is_its_verdict():
    assert xo.detectable("[1/2 2; 0 3]", [[0, 1]])
    assert not xo.detectable("[1/2 2; 0 3]", [[0, 1]], time="continuous")
    assert not xo.observable("[1/2 2; 0 3]", [[0, 1]])
    assert xo.controllable("[0 1; 0 0]", "[0; 1]").dimension == 2
    assert not xo.stabilizable("[1 0; 0 0]", "[0; 1]")
    assert xo.stable([[0.5]])
    assert not xo.functionally_observable("[0 0; 0 2]", "[0 1]", "[1 0]")
    assert xo.functionally_detectable("[0 0; 0 2]", "[0 1]", "[1 0]")


def test_values_are_sympy_matrices_that_satisfy_their_identities():
    graph = nx.DiGraph([("a", "b"), ("b", "a")])
    A = sympy.Matrix([[0, 2, 0], [3, 0, 0], [1, 1, 5]])
    problem = xo.Problem(A, sensors={"b": [[0, 1, 0]]}, L=[[1, 0, 0]], graph=graph)
    report = xo.certify(problem)
    r, d = report["reduction"], report["darouach-rank"]
    assert isinstance(r.A_D, sympy.Matrix)
    assert r.T * A * r.T.inv() == sympy.Matrix([[r.A_D, sympy.zeros(2, 1)], [r.A_E, r.A_F]])
    assert problem.L * A == d.M1 * problem.L + d.M2 * problem.C + d.M3 * problem.C * A
    assert report["functional-leader-set"].rows == {"b": [1]}


def test_empty_blocks_keep_their_shape():
    reduction = xo.certify("ring")["reduction"]
    assert (reduction.A_E.shape, reduction.A_F.shape) == ((0, 2), (0, 0))
    assert xo.certify(xo.Problem("[1 0; 0 1]", []))["observable-decomposition"].C_bar.shape == (
        0,
        2,
    )


def test_a_report_cannot_be_changed_through_its_values():
    report = xo.certify("ring")
    report["minimal-leader-sets"].sets[0].append("2")
    assert report["minimal-leader-sets"].sets == [["1"]]


def test_check_takes_a_path_text_or_data(tmp_path):
    report = xo.certify("ring")
    report.save(path := tmp_path / "ring.cert.json")
    data = json.loads(path.read_text())
    for form in (
        path,
        str(path),
        path.read_bytes(),
        json.dumps(data, indent=1, sort_keys=True),
        data,
    ):
        assert xo.check(form)["functional-leader-set"].order == 2
    data["claims"][0]["holds"] = True
    with pytest.raises(xo.CertificateError, match="stable"):
        xo.check(data)
    with pytest.raises(xo.InputError, match="No such file"):
        xo.check(tmp_path / "absent")


def test_a_wrong_solver_gives_no_verdict(monkeypatch):
    honest = SOLVERS[KINDS["stable"]]
    monkeypatch.setitem(SOLVERS, KINDS["stable"], lambda task: replace(honest(task), holds=True))
    with pytest.raises(xo.CertificateError, match="no verdict"):
        xo.stable([[2]])


def test_a_design_can_be_given_to_another_problem():
    observer = xo.design(xo.Problem([[2]], [[1]]))
    assert xo.certify(xo.Problem([[2]], [[1]], observer=observer))["observer"]
    assert not xo.certify(xo.Problem([[3]], [[1]], observer=observer))["observer"]


def test_objects_display_as_mathematics():
    report = xo.certify("ring")
    for shown in (report, report["detectable"], report.problem, xo.design("ring")):
        assert "$" in shown._repr_markdown_()
        assert shown._repr_latex_().startswith("$")


def test_every_kind_has_a_solver_a_rule_and_a_sentence():
    assert list(KINDS) == list(rules({}))
    assert set(KINDS.values()) == SOLVERS.keys() == SENTENCES.keys()


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import exactobs.checker.command", "flint click exactobs.exact exactobs.model"),
        ("import exactobs as xo; repr(xo.certify('ring'))", "sympy numpy scipy matplotlib"),
    ],
)
def test_heavy_libraries_load_only_when_used(code, absent):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert not set(absent.split()) & set(loaded)
