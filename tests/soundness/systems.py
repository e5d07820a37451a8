"""Random systems with symbols: every claim must be decided, and be what numbers give at points."""

import json
from random import Random

import exactobs as xo

from .campaign import Tally, main
from .substitution import claim_at, points

ENTRIES = ["0", "0", "0", "1", "1", "-1", "2", "-2", "1/2"]
POINTS = 12

INVARIANTS = ("dimension", "order", "sizes", "numerators", "denominators", "cancelled")
"""The values that depend on no choice of a basis."""


def random_system(number):
    """Up to 4 states and 3 symbols, with B, L, and one sensor or a network of two."""
    rng = Random(number)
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


def claims_of(report):
    return json.loads(report.json())["claims"]


def trimmed(x):
    """A polynomial whose leading coefficient is a formula has a lower degree at some points."""
    if isinstance(x, list) and len(x) > 1 and x[0] == "0":
        return trimmed(x[1:])
    return [trimmed(part) for part in x] if isinstance(x, list) else x


def agree(stated, plain):
    """A claim by the Hautus test states no dimension, so only what is stated is compared."""
    values = {key: trimmed(x) for key, x in stated["values"].items() if key in INVARIANTS}
    return stated["holds"] is plain["holds"] and values.items() <= plain["values"].items()


def is_rational(point):
    return all(str(x).lstrip("-").replace("/", "").isdigit() for x in point.values())


def compare(number, tally, kinds=None):
    """The default report, or these kinds, against reports on the same system without symbols."""
    certificate = json.loads(xo.certify(random_system(number), kinds).json())
    decided = []
    for claim in certificate["claims"]:
        tally.counts["claims"] += 1
        if "condition" in claim["values"]:
            decided.append(claim)
        else:
            tally.faults.append(f"system {number}: {claim['kind']} is undecided")
    for point, numbers, is_special in points(certificate, POINTS) if decided else ():
        if is_rational(point):
            tally.counts["points"] += 1
            tally.counts["points on a boundary"] += is_special
            plain = claims_of(xo.certify(numbers, [claim["kind"] for claim in decided]))
            by_kind = {claim["kind"]: claim for claim in plain}
            for claim in decided:
                if not agree(claim_at(claim, point)[0], by_kind[claim["kind"]]):
                    tally.faults.append(f"system {number}: {claim['kind']} differs at {point}")


def run(count, seed):
    """Each seed takes the next `count` systems."""
    tally = Tally()
    for number in range(seed * count, (seed + 1) * count):
        tally.counts["systems"] += 1
        compare(number, tally)
    return tally


if __name__ == "__main__":
    main(run, __doc__, 100)
