"""Formulas, conditions and proofs about symbols, as LaTeX."""

import re
from dataclasses import replace

import pytest

import exactobs as xo
from exactobs.exact import parse_number
from exactobs.exact.symbols.parsing import parse_condition
from exactobs.render.latex import document, formulas
from tests.latex.tex import CASES, claim_text, compiled, dangling, hosted

EXERCISES = CASES.parent / "exercises"


def proof(kind, A, **more):
    return claim_text(xo.certify(xo.Problem(A, **more), kind).latex(), kind)


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("-k1/m_2", r"-\frac{k_1}{m_2}"),
        ("2*zeta*omega_n", r"2{\omega}_n {\zeta}"),
        ("lambda**2 + Kp*x10", r"\mathit{Kp}\,x_{10}+{\lambda}^{2}"),
        ("sqrt(2)/2", r"\frac{\sqrt{2}}{2}"),
        ("2**(1/3)", r"2^{1/3}"),
        ("exp(-T)**2", r"(\mathrm{e}^{-T})^{2}"),
        ("sin(w)**2", r"\sin^{2}(w)"),
        ("input + a_b_c", r"a_{\mathrm{b\_c}}+\mathit{input}"),
        ("s", r"\mathsf{s}"),
    ],
)
def test_formulas(text, tex):
    assert formulas.formula(parse_number(text)) == tex


def test_a_condition_keeps_its_brackets():
    condition = parse_condition("(a*(b - c) != 0 and 0 < K < 6) or sin(T) == 0")
    assert formulas.condition(condition) == r"($a (b-c)\ne 0$ and $0<K<6$) or $\sin(T)=0$"


def test_observability_rests_on_the_factored_determinant_and_an_eigenvector():
    text = proof("observable", "[a 0; 0 b]", C="[1 c]", time="discrete")
    assert r"\det\mathcal{O}(A,C)=-c (a-b)" in text
    assert text.count("is an eigenvector of $A$") == 2


def test_stability_rests_on_the_tests_of_routh_and_of_jury():
    assert r"\Delta_{2}=6-K>0" in proof("stable", "[0 1 0; 0 0 1; -K -2 -3]", time="continuous")
    jury = proof("stable", "[0 1; -b -a]", time="discrete")
    assert all(x in jury for x in ("f(1)=a+b+1>0", "f(-1)=-a+b+1>0", "1-f(0)=1-b>0"))


def test_words_for_one_case_follow_its_condition():
    text = proof("detectable", "[a 0; 0 2]", C="[0 1]", time="continuous")
    _, stable, unstable = re.split(r"\\emph\{Case \d:\}", text)
    assert stable.startswith(" $a<0$.")
    assert "is not detectable" not in stable
    assert unstable.startswith(r" $a\ge 0$.")
    assert "is not detectable" in unstable


def test_an_observer_rests_on_its_residual():
    observer = {"1": {"F": {"1": "[f]"}, "G": {"1": "[g]"}, "H": "[1]"}}
    text = proof("observer", "[2]", C="[1]", observer=observer, time="discrete")
    assert "RN=f+g-2" in text
    assert "$-1<f<1$" in text


def test_a_deadbeat_error_without_nilpotent_blocks_is_not_argued_from_them():
    certificate = xo.design(xo.Problem("[1 1; 0 1]", C="[1 0]", time="discrete"), poles=[0, 0])
    certificate = certificate.report._certificate
    claim = certificate.get("observer")
    claim = replace(claim, evidence=replace(claim.evidence, zero_from=claim.values.steps))
    text = claim_text(document(replace(certificate, claims=(claim,))), "observer")
    assert "Multiplied out, its matrix is zero" in text
    assert "nilpotent" not in text


@pytest.mark.skipif(not EXERCISES.is_dir(), reason="the shared exercises are absent")
def test_the_exercises_fit_two_columns():
    fragments = []
    for folder in ("symbols", "constants"):
        for path in sorted((EXERCISES / folder).glob("*.json")):
            problem = xo.load(path)
            fragments.append(xo.certify(problem, list(problem._model.expect)).latex(fragment=True))
    assert fragments
    assert not any(map(dangling, fragments))
    compiled(hosted(fragments))
