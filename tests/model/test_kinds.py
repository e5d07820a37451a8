"""The facts that a specification states about its kind are true."""

import random

import exactobs as xo
from exactobs.checker.sampling import CARRIED_OVER
from exactobs.model import KINDS


def test_the_checker_carries_over_the_claims_that_survive_sampling():
    assert {name for name, kind in KINDS.items() if kind.survives_sampling} == set(CARRIED_OVER)


def test_a_verdict_that_is_the_same_in_both_times_is_so():
    rng = random.Random(0)

    def matrix(rows, columns):
        return [[rng.choice([0, 0, 0, "1/2", -2]) for _ in range(columns)] for _ in range(rows)]

    same = [name for name, kind in KINDS.items() if kind.same_in_both_times]
    for _ in range(12):
        keys = {"A": matrix(2, 2), "B": matrix(2, 1), "C": matrix(1, 2), "gain": matrix(2, 1)}
        discrete, continuous = (
            {kind: claim.holds for kind, claim in xo.certify(keys | {"time": t}, same).items()}
            for t in ("discrete", "continuous")
        )
        assert discrete == continuous
