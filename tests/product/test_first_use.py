"""What a newcomer meets where features cross: long reports, constants, and misplaced words."""

import csv
import os
import subprocess
import sys
from math import exp, pi, sqrt

import numpy as np
import pytest

import exactobs as xo
from exactobs.render.terminal import cases
from exactobs.render.terminal.layout import Indented, fill, hanging
from tests.support import ROOT, run, words

MOTOR = (
    *("--A", "[0 1 0; 0 -b/J K/J; 0 -K/L -R/L]", "--B", "[0; 0; 1/L]", "--C", "[1 0 0]"),
    *("--time", "continuous", "--assume", "J, L, R > 0, b >= 0"),
)
SERVO = ("--tf", "1/(s(s+1))", "--sample", "0.1")


@pytest.fixture(autouse=True)
def terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")


def test_a_report_with_symbols_fits_a_screen_and_keeps_every_condition():
    arguments = ("certify", "--tf", "K(s+a)/(s(s+1)(s+2))")
    short, full = run(*arguments).stdout, run(*arguments, "--full").stdout
    assert len(short.splitlines()) <= 40 < len(full.splitlines())
    conditions = [words(line) for line in full.splitlines() if "exactly when" in line]
    assert len(conditions) == 3
    assert all(line in words(short) for line in conditions)
    assert "G(s) = K (s + a) / (s (s + 1)(s + 2))" in short
    assert "the unobservable subspace is spanned by (1, -1, 1)" in short
    assert "For the reasons behind every condition, see certify --full." in short


def test_a_shortened_decomposition_still_gives_its_generic_case():
    shown = words(run("certify", *MOTOR).stdout)
    generic = "if K != 0: T = I: every state is observable"
    assert f"observable-decomposition {generic} and 1 more case: see certify --full" in shown


def test_a_case_with_a_long_condition_is_called_generic_only_if_it_is(monkeypatch):
    monkeypatch.setattr(cases, "_LONGEST_LABEL", 0)
    shown = words(repr(xo.detectable("[a 0; 0 -1]", "[c 1]", time="continuous")))
    assert "in the generic case: yes, no mode is unobservable" in shown
    assert shown.count("generic") == 1
    assert "for some values: yes, the unobservable modes are stable" in shown
    assert shown.endswith("for exactly where each case lies, see certify --full")


def test_lines_break_after_a_label_and_outside_short_vectors():
    assert fill("the eigenvector (1, 0, -1); more", 22) == ["the eigenvector", "(1, 0, -1); more"]
    assert fill("two  blanks (a, b c)", 99) == ["two  blanks (a, b c)"]
    formula = " + ".join("x" * 22)
    assert hanging("", 0, [Indented([formula], "if the label is long:")])[1] == f"  {formula}"
    assert hanging("", 0, [Indented(["x + x"], "if so:")]) == ["if so: x + x"]


def test_a_design_with_symbols_names_its_poles_and_indents_a_long_gain():
    shown = run("design", *MOTOR, "--poles=-p").stdout
    assert "s = -p (3 times)" in shown
    lines = shown.splitlines()
    k = next(k for k, line in enumerate(lines) if "G(2) =" in line)
    assert lines[k + 1].startswith(" " * (lines[k].index("G") + 2))


def test_a_symbol_called_s_is_not_the_variable_of_the_poles():
    shown = run("design", "--A", "[0]", "--C", "[1]", "--time", "continuous", "--poles=-s").stdout
    assert "z = -s; det(zI - F) = z + s" in shown


def test_constants_come_with_decimals():
    e = exp(-0.1)
    numerator = f"{e - 0.9:.6g} z + {1 - 1.1 * e:.6g}"
    shown = run("certify", *SERVO).stdout
    assert f"~G(z) = ({numerator}) / (z^2 - {1 + e:.6g} z + {e:.6g})" in shown
    assert "the mode s = 1 lies on the unit circle" in shown
    assert f"~G = [{1 + e:.6g}] [{e * e / (1 - e):.6g}]" in words(run("design", *SERVO).stdout)


def test_an_unknown_input_observer_shows_its_gain_once_and_w_keeps_one_meaning():
    plant = ("--A", "[-1 1 0; -1 0 0; 0 -1 -1]", "--B", "[0; 1; 0]", "--Bw", "[-1; 0; 0]")
    plant += ("--C", "[1 0 0; 0 0 1]", "--time", "continuous")
    assert run("design", *plant).stdout.count("G = [") == 1
    assert "u does not affect v x, for v = (1, 0, 1)" in run("certify", *plant).stdout


@pytest.mark.parametrize("gain", ["[1; 2]", "[1; -pi]", "[sqrt(3); 0]"])
def test_a_simulation_rounds_constants(gain):
    problem = xo.Problem("[0 sqrt(2); -pi 1]", "[1 0]", B="[0; 1]", gain=gain, time="discrete")
    result = xo.simulate(problem, 6, x0=[1, 2], u=[3])
    A, x, error = np.array([[0, sqrt(2)], [-pi, 1]]), np.array([1, 2]), np.array([-1, -2])
    G = {"[1; 2]": [1, 2], "[1; -pi]": [1, -pi], "[sqrt(3); 0]": [sqrt(3), 0]}[gain]
    for _ in range(6):
        x, error = A @ x + [0, 3], (A - np.outer(G, [1, 0])) @ error
    assert np.allclose(np.array(result.states[6, :], float), x)
    assert np.allclose(np.array(result.errors["1"][6, :], float), error)
    assert not result.exact
    assert "The constants are rounded" in words(repr(result))


@pytest.mark.parametrize("time", ["discrete", "continuous"])
def test_rounding_lets_no_growing_state_into_a_decoupled_error(time):
    plant = xo.Problem("[2*pi sqrt(2); 0 7]", "[1 0]", B="[1; sqrt(3)]", time=time)
    result = xo.simulate(plant, u="step")
    assert abs(result.states[-1, 0]) > 1e20
    assert abs(result.errors["1"][-1, 0]) < 0.01


def test_a_sampled_plant_is_simulated_step_by_step(tmp_path):
    assert run("simulate", *SERVO, "-o", tmp_path / "run.csv").exit_code == 0
    rows = list(csv.DictReader((tmp_path / "run.csv").open()))
    assert rows[10]["k"] == "10"
    assert float(rows[10]["x2"]) == pytest.approx(2 * exp(-1))


def test_an_expected_value_that_the_claim_lacks_is_not_called_null(tmp_path):
    (tmp_path / "p.toml").write_text(
        'time = "continuous"\nA = "[1]"\nC = "[1]"\n[expect]\ngramians = {Wo = "[1]"}'
    )
    shown = words(run("certify", tmp_path / "p.toml").stdout)
    assert "null" not in shown
    assert "but the claim fails, and gives no Wo" in shown


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("observable-form", "observable-canonical-form"), ("kalman", "kalman-decomposition")],
)
def test_a_claim_is_suggested_by_its_words(typed, meant):
    assert f"was {meant} meant?" in run("certify", "ring", "--claims", typed).stderr


def test_the_spinner_erases_itself():
    pty = pytest.importorskip("pty")
    program = (
        "import sys; from exactobs.api.progress import display\n"
        "with display() as show: show('working'); sys.stdin.read()"
    )
    screen, device = pty.openpty()
    options = {"stdin": subprocess.PIPE, "cwd": ROOT, "env": os.environ | {"TERM": "xterm"}}
    with subprocess.Popen([sys.executable, "-c", program], stderr=device, **options) as process:
        os.close(device)
        shown = b""
        while b"working" not in shown:
            shown += os.read(screen, 4096)
        process.stdin.close()
        while not shown.endswith(b"\x1b[1A\x1b[2K"):  # up one line, and erase it
            shown += os.read(screen, 4096)
    os.close(screen)
    assert shown.count(b"\n") == 1


def test_symbols_that_would_look_alike_are_typeset_as_typed():
    claim = xo.observable("[m1 0; 0 m_1]", "[k1 1]")
    for tex in (claim.latex(), claim._repr_markdown_()):
        assert r"\mathit{m1}" in tex
        assert r"\mathit{m\_1}" in tex
        assert "k_1" in tex
    assert r"\mathit{m1}" not in xo.observable("[m1 0; 0 m2]", "[1 1]").latex()


def test_a_proof_by_cases_cites_the_claims_on_its_own_pages():
    tex = words(run("latex", *MOTOR, "--claims", "minimal").stdout)
    assert r"It is observable by Claim~\ref" in tex


def test_latex_says_that_a_file_holds_several_certificates(tmp_path):
    run("certify", "ring", "rows", "-o", tmp_path / "both.json")
    assert "it holds 2 certificates, one a line" in run("latex", tmp_path / "both.json").stderr


def test_hunt_tells_a_mistyped_claim_from_one_that_it_does_not_take():
    assert "was 'detectable' meant?" in run("hunt", "--refute", "detectible").stderr
    assert "does not take the claim feedback" in run("hunt", "--refute", "feedback").stderr
