"""Switch off each check of the checker in turn: some forgery must then have another outcome."""

from collections import defaultdict

from .campaign import Tally, report
from .forgeries import FLAWS, LIES, TRUTHS, outcome
from .mutants import switchable

EFFECTS = (
    "a false claim is accepted",
    "a flawed certificate is accepted",
    "a true claim is rejected",
    "the reason changes",
)
CASES = LIES | FLAWS | {name: (case, None) for name, case in TRUTHS.items()}


def effects(name, checker):
    """How the test of this forgery fails, if it does."""
    case, reason = CASES[name]
    try:
        found = outcome(case, checker)
    except Exception:
        return {EFFECTS[2 if reason is None else 3]}
    if reason is None:
        return set() if found is None else {EFFECTS[2]}
    if found is None:
        return {EFFECTS[name in FLAWS]}
    return set() if reason in found else {EFFECTS[3]}


def run(thorough=True):
    """Unless `thorough`, the first test that fails will do for each check."""
    (checker, switches), tally = switchable(), Tally()
    reaching = defaultdict(list)
    for name in CASES:
        switches.reached.clear()
        if effects(name, checker):
            tally.faults.append(f"fails with every check on: {name}")
            continue
        for distance, k in enumerate(reversed(switches.reached)):
            reaching[k].append((distance, name))
    for k, check in enumerate(switches.names):
        found = set()
        with switches.without(k):
            for _, name in sorted(reaching[k]):
                found |= effects(name, checker)
                if EFFECTS[0] in found or (found and not thorough):
                    break
        tally.counts["checks"] += 1
        if found:
            tally.counts[f"checks without which {min(found, key=EFFECTS.index)}"] += 1
        else:
            tally.faults.append(f"survives: {check}")
    tally.counts.update({"lies": len(LIES), "flaws": len(FLAWS), "truths": len(TRUTHS)})
    return tally


if __name__ == "__main__":
    report(run())
