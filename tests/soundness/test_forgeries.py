import pytest

from exactobs import checker
from tests.soundness import ablation
from tests.soundness.forgeries import FLAWS, LIES, TRUTHS, outcome
from tests.soundness.substitution import false_claims


@pytest.mark.parametrize("name", LIES | FLAWS)
def test_a_forgery_is_rejected_for_its_reason(name):
    case, reason = (LIES | FLAWS)[name]
    assert reason in (outcome(case, checker) or "")


@pytest.mark.parametrize("name", LIES)
def test_the_oracle_sees_through_a_lie(name):
    assert false_claims(LIES[name][0].data)


@pytest.mark.parametrize("name", TRUTHS)
def test_a_truth_is_accepted_and_is_true(name):
    assert outcome(TRUTHS[name], checker) is None
    assert false_claims(TRUTHS[name].data) == []


def test_removing_any_check_fails_a_forgery():
    tally = ablation.run(thorough=False)
    assert tally.faults == []
    assert tally.counts["checks"] > 250
