"""What the proofs say."""

import hashlib
import random

import pytest

import exactobs as xo
from exactobs import checker
from exactobs.errors import InputError
from exactobs.model import KINDS, Certificate
from exactobs.model.certificate import read_certificate
from exactobs.render.latex import document
from exactobs.render.latex.claims import TEXTS
from tests.latex.tex import checked, claim_text, compiled, dangling, example, hosted, words

RING = {"A": "[1/2 2; 0 3]", "L": "[1 0]", "C": "[0 1]"}
GOLDEN = {"A": "[0 1; 1 1]", "L": "[1 0]", "sensors": {"1": []}}
CUBIC = {"A": "[0 1 0; 0 0 1; 1 1 1]", "L": "[1 0 0]", "sensors": {"1": []}}

WORDING = [
    (RING, "stable", [r"$\tfrac{1}{2}$, inside the unit circle; $3$, outside", "is not stable"]),
    (RING, "observable", [r"$N=[\,1\ \ 0\,]^T$ and $J=\tfrac{1}{2}$", "$CN=0$ and $AN=NJ$"]),
    (RING, "modes", [r"$s=\tfrac{1}{2}$, inside the unit circle; rank $1$", "; rank $2$"]),
    (RING, "darouach-rank", [r"M_1=\tfrac{1}{2}", "M_2=2", "M_3=0"]),
    (RING, "observable-decomposition", [r"{c|c}3&0\\ \hline 2&\tfrac{1}{2}"]),
    (RING, "reduction", [r"claim \texttt{functional-leader-set} of certificate", "is valid"]),
    ({"A": "[1 1; 0 1]", "C": "[2 0]"}, "observable", [r"2&0\\ 2&2", "determinant is $4$"]),
    (
        {"A": "[1 1; 0 1]", "B": "[0; 2]"},
        "controllable",
        [r"\allowbreak AB", r"0&2\\ 2&2", "is $-4$"],
    ),
    (
        {"A": "[2 0; 1 3]", "B": "[0; 1]"},
        "stabilizable",
        [r"fails at $\lambda=2$, on the left eigenvector $v=[\,1\ \ 0\,]$", "$vB=0$"],
    ),
    (
        {"A": "[0 1; -1 0]", "time": "continuous"},
        "stable",
        [r"s^{2}+1", r"$s=\pm\,\mathrm{i}$, both on the imaginary axis"],
    ),
    ({"A": "[0 1 0; 0 0 1; 1 1 0]"}, "stable", ["s^{3}-s-1", "$1.3247$", r"Fact~\ref"]),
    (
        {"A": "[1 1 0; 0 1 1; 0 0 1]", "C": "[0 0 1]", "L": "[0 1 0]"},
        "functionally-detectable",
        [r"(A-\lambda" + "I)^{2}v=0", r"Lx[k]=\lambda^kLv"],
    ),
    (GOLDEN, "functionally-detectable", [r"\tfrac{1}{2}\pm\tfrac{1}{2}\sqrt{5}", "recurrence"]),
    (CUBIC, "consensus-observer", ["with rational gains", "irrational gains", "}(c)"]),
    ("ring", "consensus-observer", [r"\alpha_{3}=3", "w_{32}=1", "every node converges"]),
    ("ring", "decoupled-consensus-observer", [r"\mathcal{N}_{3}=\{2,3\}$", "$LAv=2$"]),
    ("ring-two-modes", "consensus-observer", [r"(s-2)(s-3)", "}(b)"]),
    ("ring-biased-observer", "observer", ["at node $3$, and only", r"R_{3}v=-\tfrac{2}{3}"]),
    ("ring-first-order-observer", "error-dynamics", [r"0\\ 0\\ \tfrac{5}{2}", r"0\\ 0\\ -2"]),
    ("no-leader-set", "feasible-leader-set", [r"$v=[\,0\ \ 0\ \ 1\,]^T$", "no set of rows"]),
    ("minimal-is-not-lowest", "functional-leader-set", [r"r^\star=3", "not minimal"]),
    ("minimal-is-not-lowest", "lowest-order", ["is $2$, reached by the rows $c_{1,1}$ and"]),
]


@pytest.mark.parametrize(("problem", "kind", "phrases"), WORDING, ids=[w[1] for w in WORDING])
def test_wording(problem, kind, phrases):
    text = claim_text(document(checked(problem, claims=(kind,)), [kind]), kind)
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_every_kind_has_a_question_and_a_proof():
    assert set(TEXTS) == set(KINDS)


def test_a_document_opens_with_the_system_the_network_and_the_verdicts():
    ring = example("ring")
    tex = document(ring)
    marks = [r"A=\begin{bmatrix}\tfrac{1}{2}&2", r"\node[leader] (n0)", "Verdict", r"\xoproof"]
    places = [words(tex).index(mark) for mark in marks]
    assert places == sorted(places)
    assert tex.count(r"\node[leader]") == 1 and tex.count(r"\draw[->]") == 3
    assert hashlib.sha256(ring.text.encode()).hexdigest() in tex
    assert "modulo" not in tex


def test_a_ring_is_drawn_round_the_circle():
    edges = [["1", "2"], ["2", "3"], ["3", "4"], ["4", "1"]]
    tex = document(checked({"A": "[1]", "sensors": {"1": "[1]", "3": "[1]"}, "edges": edges}))
    assert all(rf"\draw[->] (n{k}) to (n{(k + 1) % 4});" in tex for k in range(4))


def test_later_proofs_refer_to_earlier_ones():
    tex = document(example("ring"))
    assert words(tex).count("$CN=0$") == 1
    assert "-observable}" in claim_text(tex, "detectable")
    assert "$CN=0$" in claim_text(document(example("ring"), ["detectable"]), "detectable")


def test_a_lemma_is_printed_once_and_only_if_used():
    assert words(document(example("ring"))).count(r"\xoresult{Fact}{valid sets}") == 1
    assert "{Fact}" not in words(document(example("ring"), ["stable", "darouach-rank"]))


@pytest.mark.parametrize("kinds", [["observer"], ["nonsense"], []])
def test_a_selection_must_name_claims_of_the_certificate(kinds):
    with pytest.raises(InputError, match="claim"):
        document(example("ring"), kinds)


def test_an_undecided_claim_has_no_proof():
    certificate = Certificate(
        example("ring").problem, tuple(kind.undecided() for kind in KINDS.values())
    )
    text = words(document(certificate))
    assert text.count("It is left undecided whether") == len(KINDS)
    assert r"\xoproof" not in text


def test_an_unfinished_search_claims_no_optimum():
    certificate = checked("minimal-is-not-lowest", claims=("functional-leader-set",), time_limit=0)
    assert certificate.claims[0].values.optimal is False
    text = claim_text(document(certificate), "functional-leader-set")
    assert "left open" in text and "is a functional leader set" not in text


def test_only_a_factor_shown_irreducible_is_called_so():
    def modes(A):
        return claim_text(document(checked({"A": A, "C": "[1 0 0 0]"}), ["modes"]), "modes")

    assert "irreducible" in modes("[0 1 0 0; 0 0 1 0; 0 0 0 1; 1 1 0 0]")
    assert "rreducib" not in modes("[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 0 0]")


def without(evidence, keys):
    """Optional evidence, given as null or left out."""
    if isinstance(evidence, list):
        return [without(x, keys) for x in evidence]
    if not isinstance(evidence, dict):
        return evidence
    kept = {
        k: without(x, keys) for k, x in evidence.items() if k != "matrix" or "stable" in evidence
    }
    return {k: None if k in keys else x for k, x in kept.items()}


def test_optional_evidence_may_be_absent():
    full = example("no-leader-set")
    bare = [c | {"evidence": without(c["evidence"], {"minor"})} for c in full.data()["claims"]]
    certificate = read_certificate(full.problem, bare)
    checker.verify(certificate.data())
    text = claim_text(document(certificate), "observable")
    assert "determinant" not in text and "three independent rows" in text


def dense(scale, shift=0, time="discrete", **inputs):
    rng, n = random.Random(2), 42
    A = [[f"{rng.randint(-9, 9) + shift * (i == j)}/{scale}" for j in range(n)] for i in range(n)]
    return {"A": A, "time": time, **inputs}


def test_stability_of_a_large_matrix_says_what_was_bounded():
    texts = []
    for problem, kind, phrase in (
        (dense(100), "stable", r"applied to $A$ with $\sigma=0$, is dominant"),
        (dense(10), "stable", r"|\operatorname{tr}A^{4}|\ge42"),
        (dense(33), "stable", "$x^TPx<0$"),
        (dense(10, -100, "continuous"), "stable", "lemma-lyapunov-continuous}, applied to $A$"),
        (dense(100, B=[[0]] * 42), "stabilizable", "applied to $J^T$"),
    ):
        texts.append(document(checked(problem, claims=(kind,)), [kind], True))
        assert phrase in words(texts[-1])
    assert not dangling("".join(texts))
    compiled(hosted(texts))


def test_stability_by_powers_says_what_was_bounded():
    """Only certificates of version 1 have this evidence."""

    def by_powers(problem, kind="stable", **powers):
        data = checked(problem, claims=(kind,)).data() | {"version": 1}
        (claim,) = data["claims"]
        claim["evidence"] = powers if kind == "stable" else claim["evidence"] | {"hidden": powers}
        return xo.check(data).latex(fragment=True)

    small, large = (
        by_powers(dense(100), bits=24, squarings=1),
        by_powers(dense(33), bits=64, squarings=5),
    )
    cayley = {"step": "1", "inverse": [["1/2"]]}
    damped = by_powers({"A": "[-1]", "time": "continuous"}, bits=24, squarings=0, cayley=cayley)
    dual = by_powers(dense(100, B=[[0]] * 42), "stabilizable", bits=24, squarings=1)
    assert r"\|A^q\|_\infty<1" in words(small)
    assert r"|\operatorname{tr}A^q|\ge42" in words(large)
    assert r"\Gamma=(I+hA)(I-hA)^{-1}" in words(damped)
    assert r"\|J^q\|_1<1" in words(dual)
    assert not dangling(small + large + damped)
    compiled(hosted([small, large, damped]))
