"""Honest certificates of shapes that the random problems are too small to have."""

import json
from itertools import pairwise

import pytest

import exactobs as xo
from exactobs import checker
from tests.soundness.forgeries.cases import always
from tests.soundness.forgeries.drafts import honest
from tests.soundness.substitution import false_claims
from tests.support import ROOT


def test_each_node_of_an_unstable_chain_gets_the_least_power():
    """F is one Jordan block, so the first node shows only a state of the highest power."""
    nodes = list("1234567")
    observer = {
        i: {"F": {i: "[2]", j: "[2]"}, "H": "[1]"} for i, j in zip(nodes, nodes[:1] + nodes)
    }
    edges = [[j, i] for j, i in pairwise(nodes)]
    draft = honest("observer", A="[0]", C="[1]", edges=edges, observer=observer)
    draft(checker)
    assert false_claims(draft.data) == []
    failures = draft.last["evidence"]["failures"]
    assert [failure["escape"]["power"] for failure in failures] == [7, 6, 5, 4, 3, 2, 1]


def test_the_example_of_the_manual_is_a_true_certificate():
    page = (ROOT / "docs" / "certificates-symbols.md").read_text("utf-8")
    data = json.loads(page.split("```")[1].removeprefix("text"))
    checker.verify(data)
    assert false_claims(data) == []


@pytest.mark.parametrize("undefined", ["1/(sqrt(4) - 2)", "tan(pi/2)", "sqrt(a*(sqrt(4) - 2) - 1)"])
def test_an_unused_formula_without_a_value_gets_a_clear_error(undefined, tmp_path):
    data = always("True").evidence(factors=[f"a + {undefined}"]).data
    checker.verify(data)
    (path := tmp_path / "hint.json").write_text(json.dumps(data))
    with pytest.raises(xo.CertificateError, match="only `exactobs check` can show it"):
        xo.check(path)
