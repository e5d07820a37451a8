"""Random problems: the checker must accept the solver's certificate, and the oracle agree."""

import json
from contextlib import ExitStack, contextmanager
from random import Random
from unittest.mock import patch

from exactobs import checker
from exactobs.claims import evidence, observers
from exactobs.exact import equations

from .campaign import Tally, main, solved
from .oracle import false_claims
from .problems import draw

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


def certificate(seed, number):
    rng = Random(f"{seed}/{number}")
    problem, request = draw(rng)
    with large_routes(rng):
        return solved(problem, request)


def run(count, seed):
    tally = Tally()
    for number in range(count):
        try:
            data = certificate(seed, number)
            checker.verify(data, len(json.dumps(data, separators=(",", ":"))))
        except Exception as error:
            tally.faults.append(f"problem {number}: {error!r}")
            continue
        tally.faults += [f"problem {number}: {kind} is false" for kind in false_claims(data)]
        tally.counts.update(["problems", *["claims"] * len(data["claims"])])
        tally.counts.update(f"{claim['kind']}: {claim['holds']}" for claim in data["claims"])
        text = json.dumps(data["claims"])
        tally.counts.update(f"problems with {key}" for key in RARE if key in text)
    return tally


RARE = ('"squarings"', '"cayley"', '"optimal": false', '"contains"', '["rank"]', '"forced"')
RARE += ('"rational"', '"steps"', '"irreducible": null')

if __name__ == "__main__":
    main(run, __doc__, 10_000)
