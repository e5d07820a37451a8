"""Whatever is rendered compiles, stays within the line and resolves its references."""

import random
from functools import cache

import pytest

from exactobs import claims, formats
from exactobs.model import KINDS
from exactobs.render.latex import document
from tests.latex.tex import CASES, TWO_COLUMNS, checked, compiled, dangling, example, hosted
from tests.soundness.problems import draw, rate_problem

ALONE = (
    *("dfo/no-leader-set", "dfo/ring-biased-observer", "papers/mitra-do-fig3"),
    *("peers/harold-minreal-2", "reports/csjl-835", "slicot/ctdsx-1-09"),
)
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the shared cases are absent")


@cache
def case(path):
    return checked(path)


@needs_cases
def test_every_case_fits_two_columns():
    paths = sorted(CASES.glob("*/*.json"))
    assert paths
    compiled(hosted(document(case(path), fragment=True) for path in paths))


@needs_cases
@pytest.mark.parametrize("name", ALONE)
def test_a_case_compiles_alone(name):
    compiled(document(case(CASES / f"{name}.json")))


@cache
def random_certificates():
    drawn = [draw(random.Random(seed)) for seed in range(150)]
    drawn += [rate_problem(random.Random(seed)) for seed in range(12)]  # few beat their rate
    return [claims.decide(formats.build(problem), request) for problem, request in drawn]


def test_random_problems_fit_two_columns():
    """Of many problems, the claims that are the first to bring some wording are compiled."""
    chosen, vocabulary, verdicts = [], set(), set()
    for certificate in random_certificates():
        tex, novel = document(certificate), []
        assert not dangling(tex)
        for claim, text in zip(certificate.claims, tex.split(r"\xoresult{Claim}")[1:], strict=True):
            found = {word for word in text.split() if word.isalpha()}
            if len(found - vocabulary) > 1 or (claim.kind, claim.holds) not in verdicts:
                novel.append(claim.kind)
                vocabulary |= found
                verdicts.add((claim.kind, claim.holds))
        if novel:
            chosen.append(document(certificate, novel, fragment=True))
    always_true = {name for name, kind in KINDS.items() if kind.always_holds}
    assert {kind for kind, holds in verdicts if holds} == set(KINDS)
    assert {kind for kind, holds in verdicts if holds is False} == set(KINDS) - always_true
    compiled(hosted(chosen))


def test_a_claim_selected_alone_refers_to_nothing_else():
    for certificate in random_certificates()[:30]:
        for claim in certificate.claims:
            assert not dangling(document(certificate, [claim.kind]))


def test_fragments_share_a_paper_that_has_its_own_theorems(tmp_path):
    ring = example("ring")
    parts = {
        "first": document(ring, ["detectable", "reduction"], fragment=True),
        "second": document(ring, ["detectable", "solvable"], fragment=True),
        "third": document(example("ring-two-modes"), fragment=True),
    }
    for name, text in parts.items():
        (tmp_path / f"{name}.tex").write_text(text)
    preamble = TWO_COLUMNS.replace("twocolumn", "twocolumn,12pt") + (
        r"\usepackage{amsthm}\newtheorem{theorem}{Theorem}\newtheorem{lemma}{Lemma}"
        r"\newtheorem{claim}{Claim}\newtheorem{fact}{Fact}\def\xofit{mine}\def\mine{mine}"
    )
    unchanged = r"\ifx\xofit\mine\else\error\fi\ifdim\parindent=0pt \error\fi"
    inputs = [rf"\input{{{(tmp_path / name).as_posix()}}}" for name in parts]
    compiled(hosted([*inputs, r"\begin{lemma}Mine.\end{lemma}", unchanged], preamble))


def ring_of(count, names=None):
    names = names or [str(k) for k in range(1, count + 1)]
    return {
        "A": "[1/2 2; 0 3]",
        "L": "[1 0]",
        "sensors": {names[0]: "[0 1]"},
        "edges": [list(edge) for edge in zip(names, names[1:] + names[:1])],
    }


def with_observer(problem, gain):
    """The first node observes the plant, and each other predicts from the one before."""
    first = problem["edges"][0][0]
    observer = {i: {"F": {j: "[1/2 2; 0 3]"}, "H": "[1 0]"} for j, i in problem["edges"]}
    observer[first] = {"F": {first: "[1/2 0; 0 0]"}, "G": {first: gain}, "H": "[1 0]"}
    return problem | {"observer": observer}


HOSTILE = [
    r"\input{/etc/passwd}\end{document}",
    "100% $x$ #1 & {_} ~ @A",
    "^^5cbye ^^M",
    "two\n\nlines\r\x00\x7f",
    "датчик 传感器 αβγ Zoë 😀",
    "W" * 500,
    "%" * 40 + "<|>\"`'--,,",
    "WWWWWWWWWWWW",
    "pump_1-a",
]


def test_hostile_names_stay_text():
    problem = with_observer(ring_of(0, HOSTILE), "[2; 4]")
    texts = []
    for k, name in enumerate(HOSTILE):
        rotated = problem if k == 0 else ring_of(0, [name, "2"])
        texts.append(checked(rotated | {"name": name, "source": name}))
    alone = document(texts[0])
    assert "passwd" in alone and r"\input" not in alone and "^^" not in alone
    assert alone.count(r"\end{document}") == 1
    compiled(alone)
    compiled(hosted(document(c, None if c is texts[0] else ["stable"], True) for c in texts))


def test_large_problems_are_abridged():
    rng = random.Random(1)
    dense = [[f"{rng.randint(-9, 9)}/100" for _ in range(100)] for _ in range(100)]
    every = {str(k): f"[{k} 1]" for k in range(1, 41)}
    asked = ("observer", "solvable", "functional-leader-set", "consensus-observer")
    certificates = [
        checked(with_observer(ring_of(100), "[2; 3]"), claims=asked),
        checked(with_observer(ring_of(14), "[2; 4]"), claims=("observer",)),
        checked(ring_of(16, ["W" * 10 + f"{k:02}" for k in range(16)]), claims=asked[1:]),
        checked(ring_of(40) | {"sensors": every}, claims=("minimal-leader-sets", "lowest-order")),
        checked({"A": dense, "C": [dense[0]]}),
    ]
    fragments = [document(certificate, fragment=True) for certificate in certificates]
    assert max(map(len, fragments)) < 50_000
    compiled(hosted(fragments))


def test_numbers_of_thousands_of_digits_are_described():
    huge = "7" * 5000
    A = [[huge, "1", "0"], ["-1", f"1/{huge}", "0"], ["0", "0", f"{huge}1/{huge}0"]]
    tex = document(checked({"A": A, "C": [["1", huge, "0"]], "L": [["0", "0", huge]]}))
    assert "7" * 70 not in tex and r"\approx 1+" in tex
    compiled(tex)
