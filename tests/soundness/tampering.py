"""Mutated certificates: the checker may only reject one, or accept one that is true."""

import json
from collections import defaultdict
from contextlib import suppress
from importlib import import_module
from random import Random
from unittest.mock import patch

from exactobs import checker, formats
from exactobs.errors import InputError
from exactobs.model import KINDS

from .agreement import POINTS, certificate
from .algebra import QQ, number
from .campaign import Tally, main
from .definitions import Network, System
from .phrasing import reworded
from .problems import AWKWARD
from .substitution import false_claims, has_trees, points, problem_at
from .symbolic import WITH_SYMBOLS, places

BATCH = 60
RESTS_ON = {name: [base.name for base in kind.rests_on] for name, kind in KINDS.items()}
STRANGERS = [None, True, False, 0, 1, -1, 1.0, 2**70, "", "0", "1", "1/0", "x", [], [[]], {}]


def copy(value):
    return json.loads(json.dumps(value))


def slots(holder, key, name=None):
    """Each place within holder[key] that holds a value, with the path since the last key."""
    name = key if isinstance(key, str) else f"{name}[]"
    yield holder, key, name
    value = holder[key]
    if isinstance(value, dict | list):
        for inner in list(value) if isinstance(value, dict) else range(len(value)):
            yield from slots(value, inner, name)


def is_number(value):
    return isinstance(value, str) and checker.base.NUMBER.fullmatch(value) is not None


def mapped(value, change):
    if isinstance(value, list):
        return [mapped(x, change) for x in value]
    return str(change(number(value))) if is_number(value) else value


def numeric(rng, value):
    """The same change to one number, or to a whole vector or matrix."""
    c = rng.choice([1, -1, 2, QQ(1, 2), -2, 3, QQ(1, 1000), rng.choice(AWKWARD)])
    changes = [lambda x: x + c, lambda x: x * c, lambda x: c, lambda x: 0, lambda x: x and 1 / x]
    return mapped(value, rng.choice(changes))


def reshaped(rng, value):
    """A list with an entry fewer, more or moved; or a matrix with a column fewer or more."""
    i, j = rng.randrange(len(value)), rng.randrange(len(value))
    swapped = list(value)
    swapped[i], swapped[j] = value[j], value[i]
    options = [value[:i] + value[i + 1 :], value[: i + 1] + value[i:], swapped, value[:i], []]
    if all(type(x) is int for x in value):
        options.append(sorted({*value, rng.randrange(6)}))
    if all(isinstance(row, list) for row in value):
        options += [[row[:-1] for row in value], [[*row, "0"] for row in value]]
        options += [list(map(list, zip(*value)))]
    return copy(rng.choice(options))


def pruned(rng, node):
    """A node of a tree with a step left out, its sides exchanged, or one of them called empty."""
    sides = [key for key in ("then", "else") if key in node]
    side, other = rng.choice(sides), node[rng.choice(sides)]
    exchanged = node | dict(zip(sides, map(node.get, reversed(sides))))
    return copy(rng.choice([other, other, exchanged, node | {side: {"empty": {}}}, {}]))


def other_values(rng, problem):
    """A problem with symbols, about more values or with another formula."""
    entries = list(places(problem))
    if isinstance(problem, dict) and "assume" in problem and rng.random() < 0.3:
        del problem["assume"]
    elif entries:
        row, j = rng.choice([(r, j) for r, j in entries if not is_number(r[j])] or entries)
        old = str(row[j])
        row[j] = rng.choice([reworded(rng, old), rng.choice(WITH_SYMBOLS).format(f"({old})")])


def changed(rng, value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + rng.choice([1, 1, -1, -1, 2, -value])
    if value in ("discrete", "continuous"):
        return "discrete" if value == "continuous" else "continuous"
    if isinstance(value, list) and value:
        return reshaped(rng, value) if rng.random() < 0.7 else numeric(rng, value)
    if isinstance(value, dict) and "then" in value and rng.random() < 0.8:
        return pruned(rng, value)
    if isinstance(value, str) and not is_number(value) and rng.random() < 0.9:
        return reworded(rng, value)
    if isinstance(value, dict) and value:
        rest = dict(value)
        taken = rest.pop(rng.choice(list(value)))
        return rng.choice([rest, rest, rest | {rng.choice(["1", "2", "3", "vector"]): taken}])
    return numeric(rng, value) if is_number(value) else copy(rng.choice(STRANGERS))


def mutate(rng, data, donors):
    """One change in place. Returns where it was made."""
    claim = rng.choice(data["claims"])
    part = rng.choices(["problem", "evidence", "values", "holds", "kind"], [50, 38, 9, 2, 1])[0]
    if part == "kind":
        claim["kind"] = rng.choice(list(KINDS))
        return part
    if part == "problem" and has_trees(data) and rng.random() < 0.4:
        other_values(rng, data["problem"])
        return part
    by_name = defaultdict(list)  # so that a lone count is hit as often as a large matrix is
    for slot in slots(data if part == "problem" else claim, part):
        by_name[slot[2]].append(slot)
    entries = [name for name in by_name if name.endswith("[][]")]
    names = entries if entries and rng.random() < 0.4 else list(by_name)
    if part == "problem" and rng.random() < 0.6:  # other numbers in the same shapes
        holder, key, _ = rng.choice(by_name[rng.choice(list(by_name))])
        holder[key] = numeric(rng, holder[key])
        return part
    holder, key, name = rng.choice(by_name[rng.choice(names)])
    choice = rng.random()
    if choice < 0.2 and donors[name]:
        holder[key] = copy(rng.choice(donors[name]))
    else:
        holder[key] = copy(rng.choice(STRANGERS)) if choice > 0.93 else changed(rng, holder[key])
    return part


def unadorned(claim):
    """Without what is shown only for a reader, which would give many changes away."""
    for holder, key, _ in list(slots(claim := copy(claim), "evidence")):
        if key == "minor" or (key == "matrix" and "factors" in holder):
            del holder[key]
    return claim


def conform(data, under_test):
    """Restate the verdicts and values as the rules derive them, as a careful forger would.

    In a tree that is done at each leaf.
    """
    general = import_module(f"{under_test.__name__}.general")
    prove = general.prove

    def restate(P, claim, proved):
        with patch.object(under_test.certificate, "agree", lambda *_: None):
            prove(P, claim, proved)
        claim["holds"], claim["values"] = copy(proved[claim["kind"]])

    with (
        patch.object(under_test.certificate, "verify_plain", side_effect=under_test.Rejected),
        patch.object(general, "prove", restate),
        suppress(under_test.Rejected),
    ):
        under_test.verify(data, 10**4)


def meaning(problem):
    S = System(problem)
    network = Network(S, S.data["observer"]) if "observer" in S.data else None
    observer = network and (network.joint, network.errors)
    graph = [(i, S.neighbours(i), S.sensors[i], S.wants[i]) for i in S.nodes]
    return S.discrete, S.A, "B" in S.data and S.B.rows, S.L, graph, observer


def reads_alike(data):
    """Reports read the problem of a certificate anew, and must show the one that was checked."""
    try:
        again = formats.build(data["problem"]).data()
    except InputError:
        return True
    if all(is_number(row[j]) for row, j in places(data["problem"])):
        return meaning(again) == meaning(data["problem"])
    return all(meaning(problem_at(again, at)) == meaning(there) for at, there, _ in points(data, 2))


def attempt(rng, honest, donors, under_test, tally):
    kind = rng.choice(honest["claims"])["kind"]
    kept = [c for c in honest["claims"] if c["kind"] in (kind, *RESTS_ON.get(kind, ()))]
    kept = list(map(unadorned, kept)) if rng.random() < 0.8 else kept
    original = honest | {"claims": kept}
    data = copy(original)
    while json.dumps(data) == json.dumps(original):  # as text, so that true is not 1
        parts = [mutate(rng, data, donors) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
    is_worth_it = not has_trees(original) or rng.random() < 0.25  # a tree is slow to check twice
    if is_worth_it and not {"values", "holds"} & set(parts):
        conform(data, under_test)
    tally.counts.update(["mutants", f"mutants first changed in {parts[0]}"])
    tally.counts["mutants with symbols or constants"] += has_trees(original)
    try:
        loaded = under_test.verify(data, len(json.dumps(data)))
    except under_test.Rejected:
        tally.counts["rejected"] += 1
        return
    tally.counts["accepted"] += 1
    tally.counts["accepted as plain"] += not loaded
    tally.counts["accepted with symbols or constants"] += has_trees(data)
    moved = data["problem"] != honest["problem"]
    tally.counts["accepted about another problem"] += moved
    tally.counts["accepted with another verdict or value"] += any(
        (a["holds"], a["values"]) != (b["holds"], b["values"]) for a, b in zip(data["claims"], kept)
    )
    if false_claims(data, count=POINTS):
        tally.faults.append(f"false, yet accepted: {json.dumps(data)}")
    elif moved and not reads_alike(data):
        tally.faults.append(f"read in two ways: {json.dumps(data['problem'])}")


def run(count, seed, under_test=checker):
    tally, donors = Tally(), defaultdict(list)
    for k in range(count):
        if k % BATCH == 0:
            honest = certificate(f"tampering {seed}", k // BATCH)
            for holder, key, name in [*slots(honest, "claims"), *slots(honest, "problem")]:
                donors[name] = [*donors[name][-30:], holder[key]]
        try:
            attempt(Random(f"{seed}/{k}"), honest, donors, under_test, tally)
        except Exception as error:
            tally.faults.append(f"mutant {k}: {error!r}")
    return tally


if __name__ == "__main__":
    main(run, __doc__, 100_000)
