"""Random problems: the checker must accept the solver's certificate, and the oracle agree."""

import json
from contextlib import ExitStack, contextmanager
from random import Random
from unittest.mock import patch

from exactobs import checker
from exactobs.claims import evidence, observers
from exactobs.errors import InputError
from exactobs.exact import equations

from .campaign import Tally, main, solved
from .problems import draw
from .substitution import false_claims
from .symbolic import draw_symbolic

POINTS = 8
THRESHOLDS = (
    (equations, "_DENSE"),
    (observers, "_MOST_UNKNOWNS_A_BLOCK"),
    (evidence, "_ALWAYS_BY_ROOTS"),
    (evidence, "_LARGEST_FACTORED"),
    (evidence, "_MOST_STATES_BY_HAND"),
)


@contextmanager
def large_routes(rng):
    """Often send a small problem down some of the routes that the solver keeps for large ones."""
    with ExitStack() as stack:
        for module, name in THRESHOLDS if rng.random() < 0.4 else ():
            if rng.random() < 0.7:
                stack.enter_context(patch.object(module, name, 0))
        yield


def is_symbolic(number):
    return number % 3 == 2


def certificate(seed, number):
    """Every third has symbols or constants."""
    rng = Random(f"{seed}/{number}")
    while is_symbolic(number):
        try:
            return solved(*draw_symbolic(rng))
        except InputError as error:  # a formula may spoil what a claim needs, such as H = I
            if " needs " not in str(error):
                raise
    problem, request = draw(rng)
    with large_routes(rng):
        return solved(problem, request)


def verdict(claim):
    if claim["holds"] is not None:
        return claim["holds"]
    return "a condition" if "condition" in claim["values"] else "undecided"


def run(count, seed):
    tally = Tally()
    for number in range(count):
        try:
            data = certificate(seed, number)
            checker.verify(data, len(json.dumps(data, separators=(",", ":"))))
        except Exception as error:
            tally.faults.append(f"problem {number}: {error!r}")
            continue
        false = false_claims(data, tally.counts, POINTS)
        tally.faults += [f"problem {number}: {kind} is false" for kind in false]
        tally.counts.update(["problems", *["claims"] * len(data["claims"])])
        tally.counts.update(f"{claim['kind']}: {verdict(claim)}" for claim in data["claims"])
        if is_symbolic(number):
            tally.counts["problems with symbols or constants"] += 1
            tally.counts.update(f"claims with symbols: {verdict(c)}" for c in data["claims"])
        text = json.dumps(data["claims"])
        tally.counts.update(f"problems with {key}" for key in RARE if key in text)
    return tally


RARE = ('"squarings"', '"cayley"', '"optimal": false', '"contains"', '["rank"]', '"forced"')
RARE += ('"rational"', '"steps"', '"irreducible": null', '"solve"', '"sum"', '"cuts"', '"inverses"')

if __name__ == "__main__":
    main(run, __doc__, 10_000)
