"""Every sentence is true of any valid certificate, not only of those that our solver writes."""

import json
import re
from collections import defaultdict
from functools import cache
from random import Random

import pytest
import sympy

import exactobs
from exactobs.model.findings import PROVED, Finding
from exactobs.render.latex import audit_document
from tests.latex.tex import checked, claim_text, compiled, hosted, words
from tests.soundness import agreement
from tests.soundness.rendering import accepted_mutant
from tests.support import SHARED

BLAME_PLANT = "unstable mode of the plant"
BLAME_OBSERVER = "the observer's own dynamics are unstable"


def data_of(problem, *kinds):
    """The solver's certificate, as JSON that may be changed."""
    return json.loads(checked(problem, claims=kinds or None).text)


def said(data, kind):
    """The statement and the proof of a claim, once the checker has accepted the certificate."""
    return claim_text(exactobs.check(data).latex(), kind)


@cache
def honest(number):
    return agreement.certificate("sentences", number)


def test_leaders_keep_their_sub_states_when_keys_are_sorted():
    problem = {
        "A": "[2 1 0; 0 3 0; 0 0 5]",
        "sensors": {"pump": "[1 0 0]", "fan": "[0 0 1]"},
        "edges": [["pump", "fan"]],
    }
    kind = "multi-sensor-decomposition"
    text = said(json.dumps(data_of(problem, kind), sort_keys=True), kind)
    assert r"$\mathrm{pump}$ and $\mathrm{fan}$ observe, in turn, sub-states of sizes $2$" in text


def test_accepted_mutants_compile():
    mutants = [accepted_mutant(Random(k), honest(k), defaultdict(list)) for k in range(12)]
    compiled(hosted(exactobs.check(data).latex(fragment=True) for data in mutants))


def test_a_node_without_a_state_is_set_in_the_residual_test():
    observer = {"1": {"J": {"1": "[1/a]"}}}
    problem = {"A": "[a 1; 0 2]", "C": "[a 0]", "L": "[1 0]", "observer": observer}
    data = data_of(problem | {"time": "discrete"}, "observer")
    assert '"inverses": [[]]' in json.dumps(data)
    assert "The given observer converges." in said(data, "observer")


def test_a_symbol_that_cancels_is_left_out_or_else_is_named():
    data = data_of({"A": "[a]", "time": "continuous"}, "stable")
    data["problem"]["A"] = [["a + b - b"]]
    (claim,) = data["claims"]
    claim["evidence"]["point"]["b"] = "0"
    claim["evidence"]["order"].append("b")
    assert "$a<0$" in said(data, "stable")
    claim["evidence"]["factors"].append("a + b")
    with pytest.raises(exactobs.CertificateError, match=r"it is verified, but.*no symbol 'b'"):
        exactobs.check(data)


def drifting_observer(pole):
    """The observer z+ = 3 z, which ignores the scalar plant."""
    return {"A": [[pole]], "C": "[1]", "observer": {"1": {"F": {"1": "[3]"}, "H": "[1]"}}}


def test_a_moving_plant_is_not_blamed_for_an_unstable_observer():
    data = data_of(drifting_observer("3"), "observer")
    failure = data["claims"][0]["evidence"]["failures"][0]
    failure["escape"]["state"] = ["1", "5"]
    failure |= {"x": ["1"], "z": {"1": ["5"]}, "errors": {"1": ["4"]}}
    text = said(data, "observer")
    assert BLAME_PLANT not in text and "at rest" not in text and BLAME_OBSERVER in text


def test_no_cause_is_named_where_none_follows():
    data = data_of(drifting_observer("2"), "observer")
    (failure,) = data["claims"][0]["evidence"]["failures"]
    location = {"stable": 0, "boundary": 0, "beyond": 1}
    factor = {"coefficients": ["1", "-2"], "location": location}
    failure["escape"] = {"state": ["1", "0"], "factor": factor, "power": 1}
    failure |= {"x": ["1"], "z": {}, "errors": {"1": ["-1"]}}
    text = said(data, "observer")
    assert BLAME_PLANT not in text and "own dynamics" not in text


def test_the_plant_is_blamed_when_the_observer_is_stable():
    assert BLAME_PLANT in said(data_of("ring-biased-observer", "observer"), "observer")


def test_a_state_that_no_estimate_reads_is_not_held_against_the_error():
    node = {"F": {"1": "[0 0; 0 1/3]"}, "G": {"1": "[1/3; 1]"}, "H": "[1 0]"}
    text = said(data_of({"A": "[1/3]", "C": "[1]", "observer": {"1": node}}), "observer")
    assert "The given observer converges." in text
    assert not re.search(r"errors? (is|are) not decoupled", text)


def test_real_roots_are_not_called_complex_for_their_centres():
    data = data_of({"A": "[0 1 0; 0 0 1; -1 16 0]"}, "stable")
    centres = [["-403/100", "1/50"], ["6/100", "-1/50"], ["397/100", "1/50"]]
    data["claims"][0]["evidence"]["factors"][0]["discs"] = {"radius": "1/5", "centres": centres}
    text = said(data, "stable")
    assert "three roots, near $-4$, $4$ and $0.1$" in text
    assert r"\mathrm{i}" not in text


def test_primes_are_named_only_where_they_show_something():
    data = data_of("ring-two-modes", "consensus-observer")
    claim = data["claims"][0]
    claim["values"]["gains"] = "rational"
    for mode in claim["evidence"]["modes"]:
        mode["primes"] = []
    text = said(data, "consensus-observer")
    assert "modulo" not in text and "irreducible" not in text


def test_a_bound_of_zero_is_not_explained():
    data = data_of("minimal-is-not-lowest", "lowest-order")
    claim = data["claims"][0]
    claim["values"] |= {"bound": 0, "optimal": False}
    claim["evidence"]["search"] |= {"bound": 0, "tree": [["count"]]}
    text = said(data, "lowest-order")
    assert "left open" in text and "below" not in text and "ran out" not in text


def test_a_case_of_the_search_may_hold_no_valid_set():
    """A needless split on all the rows gives two cases without the row that every set needs."""
    data = data_of("minimal-is-not-lowest", "functional-leader-set")
    evidence = data["claims"][0]["evidence"]
    cores, search = evidence["cores"], evidence["search"]
    needed = [core["rows"] for core in cores].index([0])
    cores.append({"rows": [0, 1, 2], "deletions": []})
    search["tree"] = [len(cores) - 1, *search["tree"], ["count", needed], ["count", needed]]
    text = said(data, "functional-leader-set")
    assert text.count("no valid set falls in this case") == 2 and "emptyset" not in text


def test_a_minor_beyond_the_observability_matrix_is_shown_by_itself():
    data = data_of({"A": "[2 1; 0 3]", "C": "[1 0]"}, "observable")
    minor = {"rows": [[0, 1], [0, 2]], "matrix": [["2", "1"], ["4", "5"]], "value": "6"}
    data["claims"][0]["evidence"]["minor"] = minor
    text = said(data, "observable")
    assert r"2&1\\ 4&5" in text and "Their determinant is $6$" in text


def test_a_failing_observer_that_comes_twice_is_not_said_to_converge():
    certificates = dict.fromkeys("ab", checked("ring-biased-observer", claims=("observer",)))
    findings = [Finding("(7)", "It fails.", PROVED, "See.", name, ("observer",)) for name in "ab"]
    assert "this observer converges" not in words(audit_document(findings, certificates))


SHARED_ROWS = [
    ("sorted-keys", r"$\mathrm{b}$ and $\mathrm{a}$ observe", r"$\mathrm{a}$ and $\mathrm{b}$ obs"),
    ("stable-plant-leaks", BLAME_OBSERVER, BLAME_PLANT),
    ("decoupled-leaks", BLAME_OBSERVER, BLAME_PLANT),
    ("minus-zero", BLAME_OBSERVER, BLAME_PLANT),
    ("real-roots", "three roots, near", r"\mathrm{i}"),
    ("no-primes", "with rational gains", "modulo"),
    ("bound-zero", "left open", "ran out"),
]


@pytest.mark.skipif(not (SHARED / "certificates").is_dir(), reason="../shared is absent")
@pytest.mark.parametrize(("name", "true", "untrue"), SHARED_ROWS, ids=[r[0] for r in SHARED_ROWS])
def test_shared_certificates(name, true, untrue):
    text = words(exactobs.check(SHARED / "certificates" / f"{name}.json").latex())
    assert true in text and untrue not in text


def test_a_single_plant_has_no_nodes_and_no_equation_numbers():
    node = {"F": {"1": "[1/2 0; 0 0]"}, "G": {"1": "[2; 4]"}, "H": "[1 0]", "J": {"1": "[1]"}}
    problem = {"A": "[1/2 2; 0 3]", "B": "[0; 1]", "C": "[0 1]", "L": "[1 0]"}
    report = exactobs.check(data_of(problem | {"observer": {"1": node}}))
    text = words(report.latex())
    assert not re.search(r"\b[Nn]odes?\b|\bMS\b|_\{?i|_\{11\}=", text)
    assert "M.~Darouach" in text
    assert text.count("$u=0$") == 1 and "without input" not in text


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", ["observable", "controllable"])
def test_kalmans_test_on_three_states_shows_the_whole_matrix(kind, seed):
    rng, n = Random(seed), 2 + seed % 2
    A, C = (sympy.Matrix(m, n, lambda *_: rng.choice([0, 0, 1, -2])) for m in (n, 1 + seed % 3))
    whole = sympy.Matrix.vstack(*(C * A**k for k in range(n)))
    problem = {"A": A.tolist(), "C": C.tolist()}
    if kind == "controllable":
        problem, whole = {"A": A.T.tolist(), "B": C.T.tolist()}, whole.T
    problem = {key: [list(map(str, row)) for row in rows] for key, rows in problem.items()}
    text = said(data_of(problem, kind), kind)
    if whole.is_zero_matrix:
        assert f"nothing is {kind}" in text
        return
    assert r"\\ ".join("&".join(map(str, row)) for row in whole.tolist()) in text
    if determinant := re.search(r"(?:Its|Their) determinant is \$(-?\d+)\$", text):
        places = re.search(r"take (?:rows|columns) ([\d, and]+)", text)
        lines = [int(k) - 1 for k in re.findall(r"\d+", places[1])] if places else range(n)
        rows = whole.T if kind == "controllable" else whole
        assert rows.extract(list(lines), list(range(n))).det() == int(determinant[1])
