"""Whatever the checker accepts must be shown without a crash, whatever the order of its keys."""

import json
import re
import traceback
from collections import defaultdict
from functools import partial
from hashlib import sha256
from pathlib import Path
from random import Random

import exactobs
from exactobs import checker
from exactobs.checker.summary import summary
from exactobs.errors import InputError
from tests.latex.tex import dangling, words

from . import tampering
from .agreement import certificate
from .campaign import Tally, main

BATCH, MOST_TRIES = 6, 40
BROKEN_SENTENCE = re.compile(
    r"\bNone\b|@|\$\$| [.,] |modulo \.|consist of ,|\\xoshow\{\}|\bno times"
)
LABEL_PREFIX = r"(?<=xo-)[0-9a-f]{8}"


def shuffled(value, rng):
    if isinstance(value, list):
        return [shuffled(x, rng) for x in value]
    if not isinstance(value, dict):
        return value
    return {key: shuffled(value[key], rng) for key in rng.sample(list(value), len(value))}


def reordered(data, rng):
    """Without `nodes`, the order of the `sensors` is that of the nodes, so it has to stay."""
    again, problem = shuffled(data, rng), data["problem"]
    if not (problem.get("sensors") or {}).keys() <= {*(problem.get("nodes") or ())}:
        again["problem"]["sensors"] = problem["sensors"]
    return again


def displays(data):
    """All that the terminal, LaTeX and a notebook show, without the hashes of the bytes."""
    content = json.dumps(data).encode()
    report, digest = exactobs.check(content), sha256(content).hexdigest()
    shown = [report, report.problem, *report.values()]
    texts = {
        "check": [*summary(data), *summary(data, full=True)],
        "terminal": [*map(repr, shown)],
        "values": [repr((claim.values, claim.cases)) for claim in report.values()],
        "LaTeX": [report.latex()],
        "notebook": [text for x in shown for text in (x._repr_markdown_(), x._repr_latex_())],
    }
    hashes = re.compile("|".join([*re.findall(".{8}", digest), LABEL_PREFIX]))
    return {name: hashes.sub("", "\n".join(lines)) for name, lines in texts.items()}


def faults_of(data, rng):
    shown, again = displays(data), displays(reordered(data, rng))
    faults = [f"the order of keys changes {name}" for name in shown if shown[name] != again[name]]
    faults += [f"LaTeX lacks the label {label}" for label in dangling(shown["LaTeX"])]
    faults += [f"LaTeX has {text!r}" for text in BROKEN_SENTENCE.findall(words(shown["LaTeX"]))]
    return faults + ["the terminal has None"] * bool(re.search(r"\bNone\b", shown["terminal"]))


def thinned(rng, data):
    """A key is dropped, or is given as null: the solver writes more than the checker asks for."""
    part = rng.choice(["problem", "values", "values", "evidence", "evidence"])
    whole = data if part == "problem" else data["claims"][-1]
    keyed = [slot for slot in tampering.slots(whole, part) if isinstance(slot[0], dict)][1:]
    if keyed:
        name = rng.choice(sorted({name for _, _, name in keyed}))
        everywhere, as_null = rng.random() < 0.7, rng.random() < 0.4
        for holder, key, _ in [slot for slot in keyed if slot[2] == name][
            : None if everywhere else 1
        ]:
            holder[key] = None
            if not as_null:
                del holder[key]


def widened(rng, data):
    """The problem gains a key that the claim may ignore, with a value or as null."""
    problem = data["problem"]
    n, ones = len(problem["A"]), [["1"]] * len(problem["A"])
    extras = {"B": ones, "Bw": ones, "K": [["1"] * n], "L": [["0"] * n], "C": [["1"] * n]}
    extras |= {"D": [["1"]], "rate": rng.choice(["1/2", "2", "0"]), "assume": [], "edges": []}
    extras |= {"wants": {}, "observer": {}, "name": "x", "notation": "decimal", "nodes": ["1"]}
    key = rng.choice(list(extras))
    problem.setdefault(key, rng.choice([extras[key], extras[key], extras[key], None]))


def as_trees(rng, data):
    """Plain claims become trees with one leaf, perhaps under a split or about a respelt problem."""
    if tampering.has_trees(data):
        return
    plain = tampering.copy(data["claims"])
    for k, claim in enumerate(data["claims"]):
        tree = {"claims": plain[: k + 1], "then": {}}
        if rng.random() < 0.3:
            tree = {"if": "pi > 3", "then": tree, "else": {"empty": {}}}
        claim["values"] = {"condition": str(claim["holds"]), **claim["values"]}
        claim["evidence"] = {
            "point": {},
            "order": [],
            "identities": [],
            "factors": [],
            "tree": tree,
        }
    if rng.random() < 0.3:
        data["problem"]["A"][0][0] += rng.choice([" + 0", " + 0*pi", " + pi - pi"])


def accepted_mutant(rng, honest, donors):
    """One claim with those that it rests on, so changed that the checker still accepts it."""
    for _ in range(MOST_TRIES):
        kind = rng.choice(honest["claims"])["kind"]
        kinds = (kind, *tampering.RESTS_ON.get(kind, ()))
        claims = [tampering.unadorned(c) for c in honest["claims"] if c["kind"] in kinds]
        data = tampering.copy(honest | {"claims": claims})
        before, tampered = json.dumps(data), partial(tampering.mutate, donors=donors)
        rng.choices([tampered, thinned, widened, as_trees], [50, 42, 5, 3])[0](rng, data)
        if json.dumps(data) != before:
            tampering.conform(data, checker)
            try:
                checker.verify(data, len(before))
            except checker.Rejected:
                continue
            return data
    return honest


def run(count, seed):
    """The first of each batch is the solver's own certificate."""
    tally, donors = Tally(), defaultdict(list)
    for k in range(count):
        rng = Random(f"{seed}/{k}")
        if k % BATCH == 0:
            data = honest = certificate(f"rendering {seed}", k // BATCH)
            for holder, key, name in tampering.slots(honest, "claims"):
                donors[name] = [*donors[name][-30:], holder[key]]
        else:
            data = accepted_mutant(rng, honest, donors)
        tally.counts["certificates"] += 1
        tally.counts["mutants"] += data is not honest
        tally.counts["with symbols or constants"] += tampering.has_trees(data)
        try:
            faults = faults_of(data, rng)
        except InputError as error:
            faults = [f"the reader refuses the problem: {error}"]
        except Exception as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
            faults = [f"{error!r} in {Path(last.filename).name}:{last.lineno}"]
        tally.faults += [f"certificate {k}: {fault}: {json.dumps(data)}" for fault in faults]
    return tally


if __name__ == "__main__":
    main(run, __doc__, 1500)
