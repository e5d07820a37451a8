"""The frame of a certificate, its problem, its numbers, and its allowances."""

import json
from itertools import count
from unittest.mock import patch

from .drafts import DROP, by_node, honest, links, written

STABLE = honest("stable", A="[1/2]")
HIDDEN = honest("observable", A="[1/2 2; 0 3]", C="[0 1]")
SEEN = honest("observable", A="[1 0; 0 2]", C="[1 1]")
DIRECT = honest("observer", A="[2]", C="[1]", observer={"1": {"J": {"1": "[1]"}}})
UNDECIDED = STABLE.claim(holds=None, evidence={})


def text(old, new):
    edited = json.dumps(STABLE.data).replace(old, new)
    return lambda checker: checker.verify(checker.parse(edited))


def while_memory_grows(checker):
    with patch.object(checker.base, "peak_memory", count(0, 2**30).__next__):
        STABLE(checker)


def while_memory_fails(checker):
    with patch.object(checker.plant, "read", side_effect=MemoryError):
        STABLE(checker)


LIES = {
    "a flipped verdict": (STABLE.says(False), "holds is False, but the evidence gives True"),
    "1 for true": (STABLE.says(1), "holds is 1"),
    "a changed value": (HIDDEN.values(dimension=0), "'dimension' is 0"),
    "true for 1": (HIDDEN.values(dimension=True), "'dimension' is True"),
    "1.0 for 1": (HIDDEN.values(dimension=1.0), "'dimension' is 1.0"),
    "a value that nothing checks": (HIDDEN.values(margin="1"), "values is"),
    "a value left out": (HIDDEN.values(dimension=DROP), "values is {}"),
    "values in a list": (HIDDEN.claim(values=[1]), "values is [1]"),
    "evidence moved to another problem": (STABLE.about(A="[2]"), "not the one meant"),
    "the wrong time domain": (STABLE.about(time="continuous"), "'stable' is 1"),
    "an unknown time domain": (STABLE.about(time="Discrete"), "time must be"),
    "an unknown kind": (STABLE.claim(kind="optimal"), "unknown or comes twice"),
    "evidence for the dual": (SEEN.about(B="[1; 0]").claim(kind="controllable"), "not those named"),
    "controllable without B": (SEEN.claim(kind="controllable"), "has no B"),
    "an observer that is not there": (DIRECT.about(observer=DROP), "has no observer"),
    "an observer without nodes": (
        DIRECT.about(C=DROP, observer={}).values(nodes={}),
        "needs nodes",
    ),
    "an observer that uses a link backwards": (
        DIRECT.about(edges=links("21"), observer=by_node(*[{"J": {"1": "[1]"}}] * 2)),
        "a link that is absent",
    ),
    "a row of A left out": (SEEN.about(A="[1 0]"), "rows of 1 entries"),
    "a ragged A": (SEEN.about(A="[1 0; 0 2 1]"), "rows of 2 entries"),
    "a short B": (SEEN.about(B="[1]").claim(kind="controllable"), "of 2 rows, found 1"),
    "a zero denominator": (STABLE.about(A="[1/0]"), "divides by zero"),
    "true for an entry": (STABLE.about(A=[[True]]), "expected a formula as text"),
}

FLAWS = {
    "another format": (STABLE.top(format="other"), "not a certificate"),
    "a list for a certificate": (lambda checker: checker.verify([]), "not a certificate"),
    "not JSON": (text("}", ""), "not JSON"),
    "a key twice": (text('"holds": true', '"holds": false, "holds": true'), "a key twice"),
    "an unknown version": (STABLE.top(version=3), "unknown version 3"),
    "true for the version": (STABLE.top(version=True), "unknown version True"),
    "an unknown input in version 1": (STABLE.top(version=1).about(Bw="[1]"), "has no ['Bw']"),
    "a block for u in version 1": (
        STABLE.top(version=1).about(C="[1]", observer={"1": {"V": [[]]}}),
        "has no ['V']",
    ),
    "a later kind in version 1": (STABLE.top(version=1).claim(kind="gramians"), "no ['gramians']"),
    "an unknown key": (STABLE.top(verified=True), "expected the keys"),
    "no claims": (STABLE.top(claims=[]), "there are no claims"),
    "a claim twice": (STABLE.top(claims=[STABLE.last] * 2), "comes twice"),
    "a claim after its undecided twin": (
        STABLE.top(claims=[UNDECIDED.last, STABLE.last]),
        "comes twice",
    ),
    "a claim without evidence": (STABLE.claim(evidence=DROP), "malformed (KeyError"),
    "an undecided claim with a value": (UNDECIDED.values(dimension=1), "an undecided claim"),
    "an undecided claim with both": (UNDECIDED.values(x=1).evidence(x=1), "an undecided claim"),
    "a list for an object": (STABLE.claim(evidence=["factors"]), "expected an object"),
    "text for a row": (STABLE.about(A=["0"]), "expected a list"),
    "a negative denominator": (STABLE.top(version=1).about(A="[-1/-2]"), "expected a number"),
    "digits of another script": (STABLE.about(A="[\u0661/2]"), "cannot read the formula"),
    "an empty A": (written("stable", True, {}, {"bits": 1, "squarings": 0}, A=[]), "no rows"),
    "a name that is not text": (STABLE.about(name=["x"]), "a label must be text"),
    "an unknown notation": (STABLE.about(notation="roman"), "unknown notation"),
    "both C and sensors": (SEEN.about(sensors=by_node("[0 0]")), "exclude each other"),
    "a node named 1 beside '1'": (SEEN.about(nodes=[1]), "names must be text"),
    "a node twice": (STABLE.about(nodes=["1", "1"]), "the same name"),
    "a blank name": (STABLE.about(nodes=[" "]), "name is empty"),
    "half a surrogate pair": (STABLE.about(name="\ud800"), "not valid Unicode"),
    "half a pair in a node's name": (STABLE.about(nodes=["\ud800"]), "not valid Unicode"),
    "wants of an unknown node": (SEEN.about(wants={"2": "[1 0]"}), "an unknown node"),
    "an observer at an unknown node": (SEEN.about(observer={"2": {}}), "an unknown node"),
    "a misshapen Z": (SEEN.about(observer={"1": {"Z": "[1 0]"}}), "of 0 rows, found 1"),
    "no time to check": (lambda checker: checker.verify(STABLE.data, seconds=0), "out of time"),
    "a step too large": (
        written("stable", False, {}, {"trace": 1}, A={"columns": 4000, "rows": [[]] * 4000}),
        "a step needs too much memory",
    ),
    "steps that add up to too much memory": (while_memory_grows, "too much memory in all"),
    "memory that runs out": (while_memory_fails, "out of memory"),
    "blocks of different widths": (
        lambda checker: checker.matrix.stack([checker.matrix.eye(1)], 2),
        "different widths",
    ),
}
