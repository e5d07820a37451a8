"""The key `sample` and c2d, against scipy, sympy and mpmath."""

import json
from random import Random

import numpy as np
import pytest
import sympy
from scipy.signal import cont2discrete

import exactobs as xo
from exactobs import formats
from tests.soundness.reals import mp
from tests.soundness.sampling import held_at
from tests.soundness.substitution import false_claims

VERDICTS = ["stable", "observable", "detectable", "controllable", "stabilizable"]
CUBIC = {"A": "[0 1 0; 0 0 1; -1 -3 -1]", "B": "[0; 0; 1]", "C": "[1 1 0]", "sample": "0.1"}
LAG = {"A": "[0 1; 0 -1]", "B": "[0; 1]", "C": "[1 0]", "sample": "1"}


def floats(M):
    return np.array(M.evalf(30), dtype=float)


def planted(rng, sizes):
    """Block triangular with blocks of these sizes, some hidden, in other coordinates."""
    n, ends = sum(sizes), np.cumsum(sizes).tolist()
    block = [int(np.searchsorted(ends, i, "right")) for i in range(n)]
    A = sympy.Matrix(n, n, lambda i, j: rng.randint(-2, 1) * (block[i] >= block[j]))
    seen, driven = rng.choice(ends), rng.choice([0, *ends[:-1]])
    B = sympy.Matrix(n, 1, lambda i, j: rng.randint(1, 2) * (1 if i >= driven else 0))
    C = sympy.Matrix(1, n, lambda i, j: rng.randint(1, 2) * (1 if j < seen else 0))
    S = sympy.Matrix(n, n, lambda i, j: rng.randint(-1, 1) if i < j else int(i == j))
    return S * A * S.inv(), S * B, C * S.inv()


@pytest.mark.parametrize("seed", range(12))
def test_the_matrices_are_those_of_scipy(seed):
    rng = Random(seed)
    A, B, C = planted(rng, rng.choice([(1, 1, 1), (2, 1), (2, 2)]))
    Bw = sympy.ones(A.rows, 2)
    problem = xo.Problem(A, C, B=B, Bw=Bw, sample="0.3")
    inputs = floats(B.row_join(Bw))
    Ad, Bd, *_ = cont2discrete((floats(A), inputs, floats(C), np.zeros((1, 3))), 0.3)
    assert np.allclose(floats(problem.A), Ad)
    assert np.allclose(floats(problem.B.row_join(problem.Bw)), Bd)
    assert xo.certify(problem, "observable")["observable"].holds is xo.observable(A, C).holds


def hidden_modes(A, C):
    """By the PBH test, in 60 digits."""
    for s in mp.eig(A, right=False):
        pencil = mp.matrix((A - s * mp.eye(A.rows)).tolist() + C.tolist())
        if min(mp.svd_c(pencil, compute_uv=False)) < 1e-12:
            yield s


@pytest.mark.parametrize("seed", range(10))
def test_the_verdicts_are_those_of_the_sampled_matrices(seed):
    rng = Random(seed)
    A, B, C = planted(rng, rng.choice([(3, 1), (1, 3), (2, 1), (1, 2)]))
    report = xo.certify(xo.Problem(A, C, B=B, sample=2), VERDICTS)
    with mp.workdps(60):
        held = held_at(json.loads(report.json())["problem"], {})
        Ad, Bd, Cd = (mp.matrix(M) for M in (held["A"], held["B"], np.array(C, int).tolist()))
        unseen, undriven = list(hidden_modes(Ad, Cd)), list(hidden_modes(Ad.T, Bd.T))
        decay = [all(abs(s) < 1 - 1e-9 for s in x) for x in (mp.eig(Ad)[0], unseen, undriven)]
    expected = [decay[0], not unseen, decay[1], not undriven, decay[2]]
    assert [report[kind].holds for kind in VERDICTS] == expected


def test_a_formula_is_that_of_sympy():
    a, T = sympy.symbols("a T", positive=True)
    M = sympy.Matrix([[0, 1, 0], [0, -a, 1], [0, 0, 0]])
    problem = xo.Problem(M[:2, :2], B=M[:2, 2], sample=T)
    assert sympy.simplify(problem.A.row_join(problem.B) - (M * T).exp()[:2, :]).is_zero_matrix


def test_the_special_periods_of_an_oscillator():
    problem = xo.Problem("[0 1; -w^2 0]", "[1 0]", sample="T")
    report = xo.certify(problem, "observable")
    assert str(report["observable"].condition) == "Ne(sin(T*w), 0)"
    assert problem.assume == ["T > 0", "w != 0"]
    assert "Assumed w != 0" in problem.notes[0]
    assert false_claims(json.loads(report.json())) == []


@pytest.mark.parametrize(
    ("period", "holds"),
    [("pi", False), ("2*pi", False), ("pi/12", True), ("7*pi/5", True), ("355/113", True)],
)
def test_a_period_that_is_a_constant(period, holds):
    report = xo.certify(xo.Problem("[0 1; -1 0]", "[1 0]", sample=period), "observable")
    assert report["observable"].holds is holds
    assert false_claims(json.loads(report.json())) == []


@pytest.mark.parametrize("A", ["[0 1; -1e40 0]", "[-1e5 1; 0 -1]", np.diag(range(-30, 0))])
def test_rational_data_always_get_verdicts(A):
    n = 2 if isinstance(A, str) else len(A)
    report = xo.certify(xo.Problem(A, [[1] * n], sample=1))
    assert report["observable"].holds is True
    assert "as for the continuous plant" in str(report)


def test_what_does_not_carry_over_is_undecided_or_refused():
    problem = xo.Problem(**CUBIC)
    report = xo.certify(problem, "stable, transfer-function, reconstructible")
    assert [report[x].holds for x in ("stable", "transfer-function")] == [True, None]
    assert "no closed form was found" in " ".join(str(report).split())
    assert problem.time == "discrete"
    for attempt in (lambda: problem.A, lambda: xo.design(problem)):
        with pytest.raises(xo.InputError, match="no closed form"):
            attempt()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (LAG | {"sample": 0}, "must be positive"),
        (LAG | {"sample": "3 - pi"}, "must be positive"),
        (LAG | {"sample": "[1 2]"}, "one number"),
        (LAG | {"sample": "T", "assume": "T < 0"}, "needs T > 0"),
        (LAG | {"time": "discrete"}, "only a continuous plant"),
        ({"tf": "1/(z - 2)", "sample": 1}, "only a continuous plant"),
        (CUBIC | {"sample": "T"}, "degree 3"),
        (CUBIC | {"K": "[1 2 3]"}, "K: .*degree 3"),
        ({"A": "[0 1; -k 0]", "sample": 1}, "sin and cos where k > 0"),
        ({"A": "[a 1; 0 b]", "sample": 1, "assume": "a == b"}, "needs a != b.*--set"),
    ],
)
def test_a_refusal_names_its_cause(given, cause):
    with pytest.raises(xo.InputError, match=cause):
        xo.Problem(**given)


def test_gains_are_those_of_the_sampled_plant():
    held = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]", "sample": 1}
    report = xo.certify(xo.Problem(**held, K="[1 3/2]", gain="[2; 1]"))
    assert report["observer"].steps == 2
    assert str(report["feedback"].polynomial) == "s**2"
    assert xo.certify(xo.Problem(**held, K="[4 4]"))["feedback"].holds is False


@pytest.mark.parametrize("more", [{}, {"sample": "T"}, {"rate": "1/2"}])
def test_a_design_is_certified_for_the_continuous_plant_and_period(more):
    observer = xo.design(xo.Problem(**LAG | more), poles=[0, 0])
    data = json.loads(observer.report.json())
    assert (data["problem"]["time"], data["problem"]["A"][1]) == ("continuous", ["0", "-1"])
    assert xo.check(data)["observer"].holds is True


def test_a_design_with_constants_is_exported_with_its_period(tmp_path):
    observer = xo.design(xo.Problem(**LAG | {"sample": "1/4"}), poles=["1/2", "1/2"])
    observer.save(tmp_path / "observer.npz")
    assert np.allclose(np.poly(np.load(tmp_path / "observer.npz")["F"]), [1, -1, 0.25])
    assert observer.to_control().dt == 0.25


@pytest.mark.parametrize("suffix", [".json", ".toml"])
@pytest.mark.parametrize(
    "given", [CUBIC, LAG | {"gain": "[1; 0]"}, {"A": "[a 1; 0 b]", "B": "[0; 1]", "sample": "T"}]
)
def test_saving_and_checking_keep_the_problem(tmp_path, given, suffix):
    problem = xo.Problem(**given)
    problem.save(path := tmp_path / f"held{suffix}")
    assert "modes" not in path.read_text()
    assert formats.load(path).data() == problem._model.data()
    report = xo.certify(problem, "stable")
    assert xo.check(report.json()).problem._model.data() == problem._model.data()
    assert "zero-order hold" in " ".join(report.latex().split())


PLANT = "A = [0 1; 0 0]; B = [0; 1]; C = [1 0]; s = ss(A, B, C, 0); h = 1/2;\n"


def script(tmp_path, text, **options):
    (path := tmp_path / "s.m").write_text(PLANT + text)
    return formats.load(path, formats.Options(**options))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("d = c2d(s, h); A = d.A; C = d.C;", {}),
        ("d = c2d(s, h); A = d.A;", {"time": "discrete"}),
        ("d = c2d(s, h, 'zoh'); A = d.a; B = d.b; dlqr(A, B, Q, R); ss(A - B*K, B, C, 0, h)", {}),
        ("s = c2d(s, h); [A, B, C, D] = ssdata(s); obsv(A, C); A = A - B*K;", {}),
        ("[A, B, C] = ssdata(c2d(ss(A, B, C, 0), h));", {}),
        ("[A, B] = c2d(A, B, h); obsv(A, C)", {}),
        ("[A, B] = c2d(A, B, h);", {}),
        ("[A, B, C, D] = c2dm(A, B, C, 0, h, 'zoh');", {}),
        ("[F, G] = c2d(A, B, h);", {"use": {"A": "F", "B": "G"}}),
        ("d = c2d(s, h);", {"use": {"A": "d.A"}}),
        ("d = c2d(s, 7); A = d.A;", {"overrides": {"sample": "1/2"}}),
    ],
)
def test_c2d_gives_the_sampled_plant(tmp_path, text, options):
    problem = script(tmp_path, text, **options)
    assert problem.discrete
    assert problem.A.text() == [["1", "1/2"], ["0", "1"]]
    assert (problem.B.text(), problem.C.text()) == ([["1/8"], ["1/2"]], [["1", "0"]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d = c2d(s, h, 'tustin'); A = d.A; obsv(A, C)", "the method 'tustin'"),
        ("[A, B, C, D] = c2dm(A, B, C, 0, h, 'foh');", "the method 'foh'"),
        ("s.InputDelay = 1; d = c2d(s, h); A = d.A;", "a delay"),
        ("d = c2d(c2d(s, h), h); A = d.A; obsv(A, C)", "`c2d`"),
        ("d = c2d(minreal(s), h); A = d.A; obsv(A, C)", "`c2d`"),
        ("d = c2d(s, h); A = d.A; ctrb(A, B)", "this B does not"),
        ("d = c2d(s, -1); A = d.A;", "must be positive"),
    ],
)
def test_what_is_not_a_plain_hold_is_refused(tmp_path, text, cause):
    with pytest.raises(xo.InputError, match=cause):
        script(tmp_path, text)


def test_a_plant_that_keeps_its_name_is_taken_with_a_note(tmp_path):
    problem = script(tmp_path, "[F, G] = c2d(A, B, h); dlqr(F, G, Q, R)")
    assert problem.sampling is None
    assert any("--use A=F takes the result" in note for note in problem.notes)
