"""What the campaigns share: their command, and the way to a certificate."""

import argparse
import json
import sys
from collections import Counter
from dataclasses import dataclass, field

from exactobs import claims, formats


@dataclass
class Tally:
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)


def solved(problem, request):
    """The solver's certificate for a problem file, as plain JSON."""
    return json.loads(claims.decide(formats.build(problem), request).text)


def main(run, description, count):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    report(run(arguments.count, arguments.seed))


def report(tally):
    for name, count in sorted(tally.counts.items()):
        print(f"{count:8} {name}")
    print(f"{len(tally.faults):8} faults", *tally.faults, sep="\n")
    sys.exit(bool(tally.faults))
