"""What the campaigns share: their command, and the way to a certificate."""

import argparse
import json
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from itertools import repeat

from exactobs import claims, formats
from exactobs.api.checking import Reviewer


@dataclass
class Tally:
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)


def solved(problem, request):
    """The solver's certificate for a problem file, as plain JSON."""
    built = formats.build(problem)
    return json.loads(claims.decide(built, request, review=Reviewer(built)).text)


def main(run, description, count):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="each takes a share, and the next seed")
    arguments = parser.parse_args()
    seeds = range(arguments.seed, arguments.seed + arguments.jobs)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        parts = list(pool.map(run, repeat(arguments.count // arguments.jobs), seeds))
    faults = [f"seed {seed}, {fault}" for seed, part in zip(seeds, parts) for fault in part.faults]
    report(Tally(sum((part.counts for part in parts), Counter()), faults))


def report(tally):
    for name, count in sorted(tally.counts.items()):
        print(f"{count:8} {name}")
    print(f"{len(tally.faults):8} faults", *tally.faults, sep="\n")
    sys.exit(bool(tally.faults))
