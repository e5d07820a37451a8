"""What a person sees of claims about symbols: the report, `check`, and plots."""

import itertools
import json
import re
from fractions import Fraction

import numpy as np
import pytest

import exactobs as xo
from exactobs.exact.symbols.case import Case
from exactobs.exact.symbols.conditions import Comparison
from exactobs.exact.symbols.constants import evaluated
from exactobs.model.cases import Conditional, End, Leaf, with_leaves
from exactobs.model.claim import Claim
from exactobs.render import cases
from exactobs.render.regions.geometry import Region, Status, landmarks
from exactobs.render.terminal.report import SENTENCES, claim_lines
from exactobs.render.terminal.wording import Wording
from tests.support import run

TWO_MODES = ("--A", "[a 0; 0 b]", "--C", "[1 c]", "--time", "discrete")
JURY = ("--A", "[0 1; -b -a]", "--time", "discrete")


def flat(text):
    return " ".join(text.split())


def is_true(condition, point):
    if isinstance(condition, Comparison):
        return Case().decides(evaluated(condition.polynomial, point), condition.signs)
    return (all if condition.every else any)(is_true(part, point) for part in condition.parts)


def test_the_heading_names_every_symbol_and_what_the_entries_need():
    A = "[-k/m 1/(p-1); q kk]"
    shown = flat(
        run(
            "certify", "--A", A, "--assume", "m > 0, k > 0, 0 <= p, p <= 4", "--time", "continuous"
        ).stdout
    )
    heading = "for real kk, p, q and m, k > 0 with 0 <= p <= 4; the entries need p != 1"
    assert heading in shown


def test_constants_alone_give_yes_or_no_and_no_heading():
    shown = run("certify", "--A", "[1-sqrt(2)]", "--time", "discrete").stdout
    assert "stable yes" in shown
    assert "for real" not in shown


def test_a_printed_condition_is_one_line_that_can_be_expected(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    problem = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "C": "[c1 c2 c3]", "time": "continuous"}
    printed = repr(xo.certify(xo.Problem(**problem), "observable"))
    (condition,) = re.findall("exactly when (.*)", printed)
    assert len(condition) > 60
    again = xo.certify(xo.Problem(**problem, expect={"observable": condition}), "observable")
    assert again.expectations == {"observable": "met"}


def test_each_label_is_true_exactly_where_its_words_are():
    """The labels part a grid of points, and the verdict at a point is that of its label."""
    kinds = "stable,observable,detectable,observable-decomposition"
    report = xo.certify(xo.Problem("[a 0; 0 b]", C="[1 c]", time="discrete"), kinds)
    problem, values = report._certificate.problem, [Fraction(k, 2) for k in (-2, 0, 1, 2, 4)]
    for claim in report._certificate.claims:

        def write(piece, sentence=SENTENCES[xo.model.KINDS[claim.kind]]):
            return sentence(Wording(piece.problem), piece.claim)

        groups = cases.worded(cases.pieces(problem, claim), write)
        labels = [cases.where(group, groups, claim) for group in groups]
        for a, b, c in itertools.product(values, values, values[1:3]):
            point = {"a": a, "b": b, "c": c}
            (group,) = [g for g, label in zip(groups, labels) if is_true(label, point)]
            assert any(all(is_true(test, point) for test in p.path) for p in group.members)
            seen = a != b and c != 0
            truth = {"observable": seen, "detectable": seen or abs(b) < 1}
            truth["stable"] = max(abs(a), abs(b)) < 1
            assert group.holds == truth.get(claim.kind, True)


def test_words_that_test_more_than_the_case_knows_divide_it():
    certificate = xo.certify(xo.Problem("[a]", time="continuous"), "stable")._certificate
    (claim,) = certificate.claims

    def write(piece):
        return piece.problem.A.entries()[0][0] == 1

    groups = cases.worded(cases.pieces(certificate.problem, claim), write)
    assert [cases.where(g, groups, claim).text for g in groups if g.words] == ["a == 1"]


def test_cases_are_capped_and_full_shows_all():
    arguments = ("certify", "--A", "diag([a b c d e])", "--time", "continuous")
    short, full = run(*arguments).stdout, run(*arguments, "--full").stdout
    assert "more cases: see certify --full" in short
    assert "--full" not in full
    assert all(f"the mode s = {name} " in flat(full) for name in "abcde")


def test_an_unfinished_claim_shows_only_what_is_settled():
    certificate = xo.certify(xo.Problem("[a]", time="continuous"), "stable")._certificate
    evidence = certificate.claims[0].evidence
    tree = with_leaves(
        evidence.tree, lambda x: x if isinstance(x, Leaf) and x.claim.holds else End()
    )
    unfinished = Conditional(None, [], None, ())
    claim = Claim("stable", None, unfinished, type(evidence)(**vars(evidence) | {"tree": tree}))
    shown = flat(" ".join(claim_lines(certificate.problem, [claim])))
    assert shown.startswith("stable undecided only the cases below are settled")
    assert shown.endswith("if a < 0: yes, every eigenvalue has Re s < 0 (s = a)")


def test_a_symbol_called_s_is_not_the_variable_of_polynomials():
    assert "the mode z = s has Re z >= 0" in xo.stable("[s]", time="continuous").reason


def test_check_shows_the_symbols_the_assumptions_and_the_cases(tmp_path):
    run("certify", *TWO_MODES, "--assume", "c > 0", "-o", tmp_path / "c.json")
    shown = flat(run("check", tmp_path / "c.json").stdout)
    assert "for all real a, b, c with c > 0, every entry defined" in shown
    assert "observable: holds exactly when a != b" in shown
    assert "when a == b: fails dimension = 1" in shown


def test_a_rational_claim_cannot_pose_as_a_tree_in_the_summary(tmp_path):
    data = json.loads(xo.certify(xo.Problem("[2]", time="discrete")).json())
    data["claims"] = [{"kind": "stable", "holds": None, "values": {}, "evidence": {"tree": 1}}]
    (tmp_path / "c.json").write_text(json.dumps(data))
    assert run("check", tmp_path / "c.json").exit_code == 1


def labels(claim):
    (axes,) = claim.plot().axes
    return {text.get_text() for text in axes.texts}


def test_plots_label_the_exceptional_points_and_curves():
    assert labels(xo.stable("[0 1 0; 0 0 1; -K -2 -3]", time="continuous")) == {"0", "6"}
    corners, sides = {"(-2, 1)", "(2, 1)", "(0, -1)"}, {"b = 1", "a + b = -1", "a - b = 1"}
    assert labels(xo.stable("[0 1; -b -a]", time="discrete")) == corners | sides
    assert labels(xo.observable("[0]", "[a^2 + (b-1/2)^2]")) == {"(0, 1/2)"}
    assert labels(xo.observable("[0]", "[a-1; b-2]")) == {"(1, 2)"}
    assert {"≈3.142", "≈9.425"} <= labels(xo.observable("[0]", "[1 + cos(T)]"))


def test_the_drawn_area_is_where_the_eigenvalues_are_stable():
    certificate = xo.certify(xo.Problem("[0 1; -b -a]", time="discrete"))._certificate
    region = Region.of(certificate.problem, certificate.claims[0])
    a, b = np.random.default_rng(0).uniform(-2, 2, (2, 200))
    stable = [max(abs(np.roots([1, x, y]))) < 1 for x, y in zip(a, b)]
    assert list(region.status({"a": a, "b": b}) == Status.HOLDS) == stable
    assert len(landmarks(region.factors, "ab")) == 3


def test_plot_writes_a_picture(tmp_path):
    assert run("certify", *JURY, "--plot", tmp_path / "p.png").exit_code == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "name", "message"),
    [
        (TWO_MODES, "p.png", "has 3: a, b, c; give values to the others, as in --set c=1"),
        (("ring",), "p.png", "the problem has none"),
        (JURY, "p.txt", "use .png, .svg, .pdf"),
        (("ring", "rows"), "p.png", "--plot draws one problem"),
    ],
)
def test_a_plot_that_cannot_be_made_is_an_input_error(tmp_path, arguments, name, message):
    result = run("certify", *arguments, "--plot", tmp_path / name)
    assert result.exit_code == 2
    assert message in flat(result.stderr)
    assert not list(tmp_path.iterdir())
