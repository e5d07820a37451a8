"""Every expectation of the outside cases, and a design for each that is solvable."""

import json

import pytest

import exactobs as xo
from exactobs.formats import examples
from tests.support import shared_cases


@pytest.mark.parametrize("path", shared_cases())
def test_expectations_are_met_by_a_certificate_that_checks_again(path):
    expected = json.loads(path.read_text())["expect"]
    report = xo.certify(path)
    assert report.expectations == dict.fromkeys(report.expectations, "met")
    claims = {
        claim["kind"]: claim for claim in json.loads(xo.check(report.json()).json())["claims"]
    }
    for kind, entry in expected.items():
        found = {"holds": claims[kind]["holds"], **claims[kind]["values"]}
        wanted = entry if isinstance(entry, dict) else {"holds": entry}
        assert {name: found[name] for name in wanted} == wanted, kind
    assert all(claim.reason for claim in report.values())


@pytest.mark.parametrize("path", shared_cases())
def test_a_design_exists_exactly_when_the_problem_is_solvable(path):
    problem = xo.load(path)
    if not problem.nodes:
        with pytest.raises(xo.InputError, match="needs C or sensors"):
            xo.design(problem)
    elif xo.certify(problem, "solvable")["solvable"]:
        assert xo.design(problem).report["observer"].decoupled
    else:
        with pytest.raises(xo.NoObserverError, match="no observer exists"):
            xo.design(problem)


@pytest.mark.parametrize("name", examples())
def test_built_in_examples_meet_their_expectations(name):
    assert set(xo.certify(name).expectations.values()) == {"met"}
