"""Displays for Jupyter."""

import html
import re

import pytest

from exactobs.errors import InputError
from exactobs.render import notebook
from tests.latex.test_compiling import HOSTILE, ring_of, with_observer
from tests.latex.tex import checked, compiled, example, hosted

COMMON_TEX = (
    "mathbf boldsymbol mathrm mathcal mathbb text begin end left right hline tfrac frac sqrt bar "
    "hat det dot psi phi alpha beta Sigma star sum in to ge pm cdot times approx ldots quad qquad "
    "bigl bigr emptyset bullet displaystyle min dfrac zeta"
)
"""Commands that MathJax and KaTeX both have."""


def displays(certificate, form):
    problem = certificate.problem
    yield getattr(notebook, f"problem_{form}")(problem)
    yield getattr(notebook, f"report_{form}")(certificate)
    if problem.observer:
        yield getattr(notebook, f"observer_{form}")(problem)
    for claim in certificate.claims:
        yield getattr(notebook, f"claim_{form}")(certificate, claim.kind)


def samples():
    kalman = {"A": "[1 1 0; -1 1 0; 0 0 0.5]", "B": "[1; 0; 0]", "C": "[1 0 1]"}
    hostile = with_observer(ring_of(0, HOSTILE), "[2; 4]") | {"name": HOSTILE[1]}
    names = ("ring", "ring-biased-observer", "no-leader-set", "minimal-is-not-lowest")
    return [*map(example, names), checked(kalman), checked(hostile)]


def test_only_common_tex_is_used():
    for certificate in samples():
        for text in [*displays(certificate, "markdown"), *displays(certificate, "latex")]:
            assert set(re.findall(r"(?<!\\)\\([A-Za-z]+)", text)) <= set(COMMON_TEX.split())
            assert text.count("$") % 2 == 0 and "@" not in text and "~" not in text


def test_each_twin_is_one_formula_that_tex_accepts():
    formulas = [text for c in samples()[:-1] for text in displays(c, "latex")]
    assert all(f.startswith(r"$\displaystyle ") and f.count("$") == 2 for f in formulas)
    compiled(hosted(rf"x\setbox0\hbox{{{formula}}}" for formula in formulas))


def test_content():
    ring = example("ring-first-order-observer")
    assert r"\begin{bmatrix}\tfrac{1}{2}&2\\ 0&3" in notebook.problem_markdown(ring.problem)
    assert r"\mathbf{F}_{32}=3" in notebook.observer_markdown(ring.problem)
    assert r"\mathbf{M}_1=\tfrac{1}{2}" in notebook.claim_markdown(ring, "darouach-rank")
    row = r"| `stable` | $\mathbf{A}$ is stable | **no** |"
    assert row in notebook.report_markdown(ring).splitlines()


@pytest.mark.parametrize("name", [*HOSTILE[:3], "<img src=x onerror=f()> [a](b) *c* `d` |"])
def test_names_stay_text(name):
    certificate = checked(ring_of(0, [name, "2"]) | {"name": name}, claims=("lowest-order",))
    for text in displays(certificate, "markdown"):
        (quoted, *_) = re.findall("<code>(.*?)</code>", text)
        assert html.unescape(quoted) == name
        assert not re.search(r"[\\$<>*`|\[_]", quoted)


def test_a_large_observer_is_abridged():
    problem = checked(with_observer(ring_of(300), "[2; 3]"), claims=("stable",)).problem
    text = notebook.observer_markdown(problem)
    assert "first 8 of the 300 nodes" in text and len(text) < 3000


def test_what_is_absent_is_an_input_error():
    with pytest.raises(InputError, match="no observer"):
        notebook.observer_markdown(example("ring").problem)
    with pytest.raises(InputError, match="no claim 'observer'"):
        notebook.claim_markdown(example("ring"), "observer")
