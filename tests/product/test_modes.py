"""The table of modes on planted answers, and the claims around the rank test with symbols."""

import json
from random import Random

import pytest
import sympy

import exactobs as xo
from tests.product.test_forms import disguised
from tests.support import run

TWINS = ("--A", "[2 0; 0 2]", "--time", "continuous", "--claims", "modes")


def words(*arguments):
    result = run("certify", *arguments)
    assert result.exit_code == 0, result.output
    return " ".join(result.stdout.split())


@pytest.mark.parametrize("seed", range(10))
def test_planted_hidden_copies_are_counted(seed):
    """Each state has its own input or none, and its own output or none."""
    rng = Random(seed)
    states = [(rng.choice([-1, 2]), rng.random() < 0.5, rng.random() < 0.5) for _ in range(5)]
    A, B, C = (sympy.diag(*map(int, column)) for column in zip(*states))
    T = disguised(rng, sympy.eye(5) + sympy.eye(5)[1:, :].col_join(sympy.zeros(1, 5)))
    claim = xo.modes(T * A * T.inv(), T * B, C * T.inv(), time="continuous")
    for mode, copies in zip(claim.modes, claim.copies, strict=True):
        own = [(driven, seen) for root, driven, seen in states if [root] == mode["eigenvalues"]]
        uncontrollable = sum(not driven for driven, _ in own)
        assert mode["multiplicity"] == len(own)
        assert copies == {
            "unobservable": sum(not seen for _, seen in own),
            "uncontrollable": uncontrollable,
            "neither": own.count((False, False)),
            "input_pbh_rank": 5 - uncontrollable,
        }


@pytest.mark.parametrize(
    ("B", "both"), [("[1; 0]", "1 copy is both"), ("[0; 1]", "no copy is both")]
)
def test_the_table_says_which_copy_is_hidden(B, both):
    text = words(*TWINS, "--B", B, "--C", "[1 0]")
    assert "stable observable controllable s = 2 2 no 1 of 2 copies 1 of 2 copies" in text
    assert "1 copy is unobservable (PBH rank 1), with the eigenvector (0, 1)" in text
    assert both in text


def test_the_table_has_only_the_columns_that_the_plant_has():
    assert "multiplicity stable controllable s = 2" in words(*TWINS, "--B", "[1; 0]")


def test_a_long_table_is_cut_after_its_hidden_modes():
    n = 20
    claim = xo.modes(sympy.diag(*range(-n, 0)), C=[[1] * (n - 1) + [0]], time="continuous")
    lines = repr(claim).splitlines()
    assert len(lines) == 13
    assert lines[1].split()[:3] == ["s", "=", "-1"]
    assert "9 more factors of det(s I - A), all stable, observable" in lines[-1]


SPRING = {
    "A": "[0 1; -k -c]",
    "B": "[0; 1]",
    "C": "[1 b]",
    "time": "continuous",
}
CHAIN = {"A": "[k 1 0; 0 c 0; 0 0 0]", "B": "[0 0; 1 0; b 1]", "C": "[0 1 b]", "time": "discrete"}
UNIQUE = ("sizes", "indices", "Wo", "Wc")
FORMS = ("observable-canonical-form", "controllable-canonical-form", "controllable-decomposition")


@pytest.mark.parametrize(
    ("plant", "kind"),
    [
        *((SPRING, kind) for kind in (*FORMS, "jordan-form", "gramians", "modes")),
        *(
            (CHAIN, kind)
            for kind in (*FORMS, "jordan-form", "reconstructible", "null-controllable")
        ),
    ],
)
def test_the_case_of_a_point_has_the_answer_for_its_numbers(plant, kind):
    report = xo.certify(plant, [kind])
    assert "\\end{document}" in report.latex()
    assert "undecided" not in repr(report)
    (claim,) = json.loads(report.json())["claims"]
    values = claim["values"]
    for numbers in [(0, 0, 0), (1, 2, 1), (2, 3, 1), (5, 2, 0), (-1, 0, 2), (0, 1, 1), (1, 1, 3)]:
        point = dict(zip("kcb", numbers))
        plain = xo.certify(plant | {"parameters": point}, [kind])[kind]

        def at(text, point=point):
            return sympy.sympify(text, point)

        assert eval(values["condition"], {}, point) == plain.holds
        cases = [case for case in values.get("cases", []) if eval(case["when"], {}, point)]
        stated = values | (cases[0] if cases else {})
        for name in {*UNIQUE} & plain.values.keys():
            if name[0] == "W":
                assert (
                    sympy.Matrix([[at(x) for x in row] for row in stated[name]])
                    == plain.values[name]
                )
            else:
                assert sorted(stated[name]) == sorted(plain.values[name])
        if kind == "modes":
            hidden = [
                sum((len(f) - 1) * c["unobservable"] for f, c in zip(factors, copies))
                for factors, copies in (
                    ([mode["factor"] for mode in stated["modes"]], stated["copies"]),
                    ([mode["eigenvalues"] + [0] for mode in plain.modes], plain.copies),
                )
            ]
            assert hidden[0] == hidden[1]


def test_the_report_leads_with_the_answers_and_fits_a_screen():
    for plant in (("kalman",), ("--A", "[0 1; -k -c]", "--B", "[0; 1]", "--C", "[1 0]")):
        lines = run("certify", *plant, "--time", "continuous").stdout.splitlines()
        names = [line.split()[0] for line in lines[3:] if line[:1].strip() and line[:4] != "for "]
        assert names[:5] == ["stable", "observable", "detectable", "controllable", "stabilizable"]
        assert names[-3:-1] == ["kalman-decomposition", "observable-decomposition"]
        assert len(lines) <= 40


def test_matrices_that_the_screen_has_no_room_for_come_with_full():
    A = str(sympy.diag(*range(1, 8)).tolist())
    plant = (
        "--A",
        A,
        "--B",
        "[1; 1; 1; 1; 0; 0; 0]",
        "--C",
        "[1 1 0 0 1 1 0]",
        "--time",
        "discrete",
    )
    assert words(*plant).count("A_bar") == 1
    assert "then 3 unobservable; for T see certify --full" in words(*plant)
    assert words(*plant, "--full").count("A_bar") == 2


def test_the_whole_unobservable_subspace_is_given():
    claim = xo.observable("[1 1 0; 0 1 0; 0 0 1]", "[0 1 -1]")
    assert "spanned by (1, 0, 0), (0, 1, 1)" in claim.reason
    assert claim.unobservable_subspace.T.tolist() == [[1, 0, 0], [0, 1, 1]]
    assert not hasattr(xo.stable("[0]"), "unobservable_subspace")
