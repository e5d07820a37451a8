"""Random systems with symbols: every claim is decided, and is what the numbers give at points."""

import json
from random import Random

import pytest

import exactobs as xo
from tests.soundness.substitution import claim_at, points

ENTRIES = ["0", "0", "0", "1", "1", "-1", "2", "-2", "1/2"]


def random_system(seed):
    """Up to 4 states and 3 symbols, with B, L, and one sensor or a network of two."""
    rng = Random(seed)
    n, names = rng.randint(2, 4), "abc"[: rng.randint(1, 3)]

    def matrix(rows, columns):
        return [[rng.choice(ENTRIES) for _ in range(columns)] for _ in range(rows)]

    data = {"A": matrix(n, n), "B": matrix(n, rng.choice([1, 1, 2])), "L": matrix(1, n)}
    data["time"] = rng.choice(["discrete", "continuous"])
    if rng.random() < 0.3:
        data["sensors"] = {"1": matrix(1, n), "2": matrix(1, n)}
        data["edges"] = [["1", "2"]] + [["2", "1"]] * rng.randint(0, 1)
        outputs = list(data["sensors"].values())
    else:
        data["C"] = matrix(rng.choice([1, 1, 2]), n)
        outputs = [data["C"]]
    for k in range(len(names) + rng.randint(0, 2)):
        M, x = rng.choice([data["A"]] * 6 + [*outputs, data["B"], data["L"]]), names[k % len(names)]
        row, column = rng.choice(M), rng.randrange(len(M[0]))
        row[column] = rng.choice([x, x, x, f"-{x}", f"{x}+1", f"2*{x}", f"{x}*{rng.choice(names)}"])
    return data


def compared(seed, time_limit=60):
    """The undecided kinds, and how many rational points agreed: in all, and on a boundary."""
    report = xo.certify(random_system(seed), time_limit=time_limit)
    certificate = json.loads(report.json())
    decided = [claim for claim in certificate["claims"] if "condition" in claim["values"]]
    count = on_a_boundary = 0
    for point, numbers, is_special in points(certificate, 12) if decided else ():
        if all(str(x).lstrip("-").replace("/", "").isdigit() for x in point.values()):
            plain = xo.certify(numbers, [claim["kind"] for claim in decided])
            for claim in decided:
                assert claim_at(claim, point)[0]["holds"] is plain[claim["kind"]].holds, point
            count, on_a_boundary = count + 1, on_a_boundary + is_special
    return [kind for kind, claim in report.items() if claim.condition is None], count, on_a_boundary


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 6, 7, 8, 11, 12, 13, 19, 24])
def test_every_claim_is_decided_and_agrees_with_the_numbers(seed):
    undecided, count, _ = compared(seed)
    assert undecided == []
    assert count >= 3


def test_a_case_whose_equations_hide_a_zero_is_no_crash():
    A = "[1/4 0 0; 0 sqrt(2)*a a-pi; 0 sqrt(2)*a 1/4]"
    problem = xo.Problem(A, "[5 -5 2; -2 3 -1]", time="discrete")
    report = xo.certify(problem, "gramians", time_limit=2)
    assert report["gramians"].holds is None  # a condition, or else undecided
