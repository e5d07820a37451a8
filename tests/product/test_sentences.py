"""What the terminal says, also about valid certificates that our solver would not write."""

import json
import random
import re
from fractions import Fraction

import pytest
import sympy

import exactobs as xo
from exactobs import claims, formats
from exactobs.claims.evidence import factor_evidence
from exactobs.exact import Poly
from exactobs.render.roots import near_roots, quadratic_roots
from exactobs.render.terminal.notation import Notation
from exactobs.render.terminal.report import report_text
from tests.soundness.problems import draw
from tests.support import run


def checked(problem, kind, holds, evidence, values=None):
    claim = {"kind": kind, "holds": holds, "values": values or {}, "evidence": evidence}
    problem = {"time": "discrete"} | problem
    data = {"format": "exactobs-certificate", "version": 1, "problem": problem, "claims": [claim]}
    return xo.check(data)[kind]


def factor(coefficients, stable=0, beyond=0, radius=None, centres=None):
    location = {"stable": stable, "boundary": 0, "beyond": beyond}
    discs = radius and {"radius": radius, "centres": centres}
    return {"coefficients": coefficients.split(), "location": location, "discs": discs}


def cyclic(factors, vector):
    """The spectrum of a matrix whose rows the vector generates."""
    ones = [1] * len(factors)
    chains = [{"powers": ones, "vectors": [vector]}]
    return {"factors": factors, "multiplicities": ones, "chains": chains}


def test_real_roots_are_not_called_complex():
    centres = [["2", "1/1000"], ["4", "-1/1000"], ["-6", "1/1000"]]
    spectrum = cyclic([factor("1 0 -28 48", 0, 3, "1/100", centres)], ["1", "0", "0"])
    A = [["0", "1", "0"], ["0", "0", "1"], ["-48", "28", "0"]]
    reason = checked({"A": A}, "stable", False, spectrum).reason
    assert reason.startswith("the mode near s = -6 (one of")


def test_a_reducible_factor_is_given_by_its_roots():
    both = factor("1 -5/2 1", 1, 1, "1/100", [["1/2", "0"], ["2", "0"]])
    A = [["1/2", "0"], ["0", "2"]]
    reason = checked({"A": A}, "stable", False, cyclic([both], ["1", "1"])).reason
    assert reason == "the mode pair s = 2, 1/2 has a root outside the unit circle"


def test_a_list_of_eigenvalues_is_whole_or_absent():
    A = [["-" + str(i + 1) if i == j else "0" for j in range(10)] for i in range(10)]
    assert xo.stable(A, time="continuous").reason == "every eigenvalue has Re s < 0"
    A = [row[:3] for row in A[:3]]
    assert xo.stable(A, time="continuous").reason.endswith("(s = -3, -2, -1)")


def test_a_root_next_to_the_circle_shows_its_side():
    assert "s = 1 - ~1e-40" in xo.stable("[1 - 10^-40]", time="discrete").reason


def unstable_observer(a, x, decoupling):
    """z+ = 2 z estimates x+ = a x. The witness starts from z = 3 and the given x."""
    observer = {"1": {"F": {"1": [["2"]]}, "H": [["1"]]}}
    mode = factor("1 -2", 0, 1)
    if a != "2":
        mode = factor("1 -5/2 1", 1, 1, "1/100", [["1/2", "0"], ["2", "0"]])
    failure = {
        "escape": {"state": [x, "3"], "factor": mode, "power": 1},
        "x": [x],
        "z": {"1": ["3"]},
        "errors": {"1": [str(3 - int(x))]},
    }
    evidence = {
        "levels": [[0]],
        "blocks": [],
        "rest": {"pivots": [], "rest": []},
        "stable": {"factors": [], "multiplicities": [], "chains": []},
        "tracking": {"matrices": [[["0", "1"]]], "index": [0]},
        "failures": [failure],
        "decoupling": decoupling,
    }
    values = {"nodes": {"1": False}, "decoupled": "index" in decoupling}
    problem = {"A": [[a]], "C": [["1"]], "observer": observer}
    return checked(problem, "observer", False, evidence, values).reason


def test_a_witness_that_moves_the_plant_shows_no_leak():
    tracking = {"matrices": [[["1"]]], "index": [0]}
    assert "unstable error dynamics" in unstable_observer("2", "1", tracking)
    assert "x = 0 " in unstable_observer("2", "-0", tracking)
    dual = {"Y": {"1": [["2/3"]]}, "V": {"1": [["1"]]}}
    assert "leak" not in unstable_observer("1/2", "1", dual)


def test_a_weak_bound_is_not_blamed_on_the_clock():
    data = json.loads(xo.certify("ring", ["lowest-order"]).json())
    (claim,) = data["claims"]
    claim["values"] |= {"bound": 0, "optimal": False}
    claim["evidence"]["search"] |= {"bound": 0, "tree": [["count"]]}
    reason = xo.check(data)["lowest-order"].reason
    assert "lower bound is 0" in reason and "ran out" not in reason
    claim |= {"holds": None, "values": {}, "evidence": {}}
    assert xo.check(data)["lowest-order"].reason == "it is neither proved nor refuted"


def respelt(data):
    """The same JSON with its keys reversed, and without what is only there for a reader."""
    if isinstance(data, list):
        return [respelt(entry) for entry in data]
    if not isinstance(data, dict):
        return data
    spare = {"minor", "matrix"} if "stable" not in data else {"minor"}
    return {key: None if key in spare else respelt(data[key]) for key in reversed(data)}


def test_the_spelling_of_a_certificate_changes_no_value():
    for seed in range(60):
        problem, request = draw(random.Random(seed))
        certificate = claims.decide(formats.build(problem), request)
        data = certificate.data()
        ours, theirs = xo.check(data), xo.check(data | {"claims": respelt(data["claims"])})
        assert repr(ours) == repr(theirs)
        assert repr([c.values for c in ours.values()]) == repr([c.values for c in theirs.values()])
        assert max(map(len, report_text(certificate).splitlines())) < 100


CUBIC = """A = "[0 1 0; 0 0 1; 1 1 1]"
L = "[1 0 0]"
time = "discrete"
edges = "1->2->3->1"
sensors.1 = "[0 1 0]"
[expect]
"""


@pytest.mark.parametrize(
    ("expected", "status"), [("true", 3), ("false", 3), ('{holds = false, gains = "rational"}', 0)]
)
def test_a_refutation_of_rational_gains_settles_nothing_else(tmp_path, expected, status):
    (path := tmp_path / "cubic.toml").write_text(f"{CUBIC}consensus-observer = {expected}\n")
    assert run("certify", path).exit_code == status
    outcome = xo.certify(path).expectations["consensus-observer"]
    assert outcome == ("undecided" if status else "met")


def test_a_state_that_no_estimate_reads_does_not_couple_the_error():
    observer = {1: {"F": {1: "[0 0; 0 1/2]"}, "G": {1: "[1/2; 1]"}, "H": "[1 0]"}}
    claim = xo.certify(xo.Problem("[1/2]", "[1]", observer=observer))["observer"]
    assert claim.holds and not claim.decoupled
    assert "not decoupled" not in claim.reason


def test_a_single_plant_is_reported_in_the_words_of_the_field():
    observer = {1: {"F": {1: "[2]"}, "H": "[1]"}}
    problem = xo.Problem("[1/2 2; 0 3]", "[0 1]", L="[1 0]", observer=observer, time="discrete")
    reports = [xo.certify(problem), xo.design(problem), xo.simulate(problem)]
    for text in map(repr, reports):
        assert not re.search(r"visible|\bd = |\((4|5)\) |node|modes +yes|_1\b", text), text


@pytest.mark.parametrize("columns", [60, 100])
@pytest.mark.parametrize("entry", ["1", "-123456/654321"])
def test_an_answer_of_ten_by_ten_is_shown_whole(monkeypatch, columns, entry):
    monkeypatch.setenv("COLUMNS", str(columns))
    problem = xo.Problem([[entry] * 10] * 10, sympy.eye(10), time="discrete")
    lines = repr(xo.certify(problem)["observable-decomposition"]).splitlines()
    assert max(map(len, lines)) < columns
    cells = " ".join(re.findall(r"\[(.*?)\]", "\n".join(lines))).split()
    assert len(cells) == 300
    assert cells.count(str(Fraction(entry))) >= 100


@pytest.mark.parametrize(
    ("x", "as_fraction", "as_decimal"),
    [
        (Fraction(-3, 4), "-3/4", "-0.75"),
        (Fraction(1, 3), "1/3", "1/3"),
        (Fraction(167, 100), "1.67", "1.67"),
        (1200, "1200", "1200"),
        (Fraction(1, 10**20), "0.00000000000000000001", "0.00000000000000000001"),
        (Fraction(10**5000, 3), "~3.33333e+4999", "~3.33333e+4999"),
    ],
    ids=range(6),
)
def test_numbers(x, as_fraction, as_decimal):
    assert (Notation(False).number(x), Notation(True).number(x)) == (as_fraction, as_decimal)


def test_roots_agree_with_sympy():
    rng, s = random.Random(1), sympy.Symbol("s")
    for _ in range(40):
        lower = [Fraction(rng.randint(-9, 9), rng.randint(1, 4)) for _ in range(rng.randint(2, 5))]
        f, reference = Poly.of([1, *lower]), sympy.Poly([1, *lower], s)
        if not reference.is_irreducible:
            continue
        near = near_roots(factor_evidence(f, True).discs, True)
        assert sum(not root.im for root in near) == reference.count_roots()
        assert sum(2 if root.im else 1 for root in near) == f.degree
        for z in map(complex, reference.nroots()):
            assert min(abs(complex(r.re, r.im) - complex(z.real, abs(z.imag))) for r in near) < 1e-3
        if roots := quadratic_roots(f):
            spread = roots.scale * sympy.sqrt(roots.radicand * (-1 if roots.imaginary else 1))
            assert sympy.expand(reference.as_expr().subs(s, roots.centre + spread)) == 0
