"""Short runs of the campaigns, and proof that they can fail."""

from collections import defaultdict
from random import Random

import pytest

from exactobs.checker import summary
from exactobs.model import KINDS
from tests.soundness import agreement, garbling, phrasing, rendering, tampering
from tests.soundness.campaign import Tally
from tests.soundness.forgeries import TRUTHS
from tests.soundness.forgeries.drafts import Draft, honest
from tests.soundness.mutants import switchable
from tests.soundness.substitution import false_claims


def test_solver_checker_and_oracle_agree():
    tally = agreement.run(250, seed=1)
    assert tally.faults == []
    assert all(tally.counts[f"{kind}: True"] for kind in KINDS)
    assert tally.counts["claims with symbols: a condition"] > 5
    assert tally.counts["points on a boundary"] > 20


def test_the_oracle_refuses_every_flipped_verdict():
    for number in range(30):
        data = agreement.certificate("flipped", number)
        decided = [claim for claim in data["claims"] if claim["holds"] is not None]
        for claim in decided:
            claim["holds"] = not claim["holds"]
        assert false_claims(data) == [claim["kind"] for claim in decided]


@pytest.mark.parametrize(
    ("entry", "condition"),
    [
        ("7*a - 3", "True"),
        ("a**3 - 2", "True"),
        ("a*b - 17", "True"),
        ("a - pi", "True"),
        ("7*a - 3", "7*a != 3 and 5*a != 11"),
        ("sqrt(2)*sqrt(3) - sqrt(6)", "True"),
    ],
)
def test_substitution_finds_a_single_wrong_value(entry, condition):
    data = honest("functionally-observable", A="[0]", C=[[entry]]).data
    assert false_claims(data) == []
    holds = {"True": True}.get(condition)
    data["claims"][0] |= {"holds": holds, "values": {"condition": condition}}
    assert false_claims(data) == ["functionally-observable"]


def test_formulas_are_read_as_python_reads_them():
    tally = phrasing.run(600, seed=1)
    assert tally.faults == []
    assert min(tally.counts[key] for key in ("texts read", "texts refused", "signs narrowed")) > 100


def test_accepted_mutants_are_true():
    tally = tampering.run(2000, seed=1)
    assert tally.faults == []
    assert tally.counts["accepted about another problem"] > 50
    assert tally.counts["accepted with symbols or constants"] > 20
    assert tally.counts["accepted as plain"]


@pytest.mark.parametrize("check", ["the space is not invariant", "larger than its rows span"])
def test_tampering_finds_a_planted_hole(check):
    holed, switches = switchable()
    (k,) = (k for k, name in enumerate(switches.names) if check in name)
    ring, tally = honest("observable", A="[1/2 2; 0 3]", C="[0 1]").data, Tally()
    with switches.without(k):
        for seed in range(300):
            tampering.attempt(Random(seed), ring, defaultdict(list), holed, tally)
    assert any("false, yet accepted" in fault for fault in tally.faults)


def test_whatever_is_accepted_is_shown():
    tally = rendering.run(42, seed=1)
    assert tally.faults == []
    assert tally.counts["mutants"] > 25
    assert tally.counts["with symbols or constants"] > 8


def test_evidence_written_by_hand_is_shown():
    drafts = {name: case for name, case in TRUTHS.items() if isinstance(case, Draft)}
    assert len(drafts) > 30
    assert [name for name, x in drafts.items() if rendering.faults_of(x.data, Random(0))] == []


def test_rendering_finds_a_display_that_follows_the_order_of_keys(monkeypatch):
    data = honest("observable-decomposition", A="[1/2 2; 0 3]", C="[0 1]").data
    monkeypatch.setattr(summary, "in_order", lambda value, places: dict(value))
    assert rendering.faults_of(data, Random(0)) == ["the order of keys changes check"]


def test_damaged_files_get_a_clear_answer():
    tally = garbling.run(600, seed=1)
    assert tally.faults == []
    assert all(tally.counts[f"files with exit status {status}"] for status in (0, 1, 2))
