"""Observers refuted modulo a prime."""

from .drafts import NO_ROOTS, by_node, escape, links, spectrum, written

ZERO = {"matrix": "[0]", "stable": {"nilpotent": 1}}


def tracking(*matrices):
    return {"matrices": list(matrices), "index": list(range(len(matrices)))}


def leak(*residues, nodes=("1",), prime=7, state="(1)", mode="1 -2"):
    found = {"escape": escape(state, mode), "prime": prime, "residues": tracking(*residues)}
    return found | {"nodes": list(nodes)}


def refuted(observer, leaks, converging=(), A="[2]", **evidence):
    """The plant is x+ = 2 x, each node measures x, and node 1 is heard by node 2."""
    names = list(observer)
    values = {"nodes": {name: name in converging for name in names}, "decoupled": False}
    evidence = {"levels": [[k] for k in map(int, names)], "blocks": [ZERO]} | evidence
    problem = {"A": A, "sensors": dict.fromkeys(names, "[1]"), "observer": observer}
    problem["edges"] = links("12") if len(names) > 1 else []
    return written("observer", False, values, evidence | {"leaks": leaks}, **problem)


def node(name, G="2", H="1", **F):
    """z+ = G y follows z = G x / 2, unless F adds to it."""
    return {"G": {name: f"[{G}]"}, "H": f"[{H}]", "F": {j[1:]: f"[{x}]" for j, x in F.items()}}


RIGHT, WRONG = by_node(node("1")), by_node(node("1", G="4"))
BESIDE = by_node(node("1", G="4"), node("2"))
INTENDED = {"tracking": tracking("[1]", "[1]"), "stable": NO_ROOTS}
ALONE = INTENDED | {"tracking": tracking("[1]")}
UNSTABLE = by_node(node("1", G="-1", _1="3"))
"""It is decoupled, with Z = 1."""

TRUTHS = {
    "a wrong gain": refuted(WRONG, [leak("[9]")]),
    "a right node beside it": refuted(BESIDE, [leak("[2]", "[1]")], "2", intended=INTENDED),
}

LIES = {
    "no leak at all": (refuted(RIGHT, [], "1", intended=ALONE), "no leak has a mode"),
    "a leak into no node": (
        refuted(RIGHT, [leak("[1]", nodes=[])], "1", intended=ALONE),
        "names no node",
    ),
    "an error that is zero": (refuted(RIGHT, [leak("[8]")]), "does not show"),
    "residues that do not follow": (refuted(RIGHT, [leak("[2]")]), "do not follow"),
    "a modulus with a factor in common": (refuted(RIGHT, [leak("[4]", prime=6)]), "not a prime"),
    "a block that vanishes modulo the prime": (refuted(RIGHT, [leak("[2]", prime=2)]), "resonates"),
    "the prime in a denominator": (refuted(RIGHT, [leak("[1/7]")]), "divides a denominator"),
    "an unstable block above level 0": (
        refuted(UNSTABLE, [leak("[1]")], blocks=[{"matrix": "[3]", "stable": spectrum("[3]")}]),
        "block is unstable",
    ),
    "a mode of F for a mode that leaks": (
        refuted(UNSTABLE, [leak("[1]", state="(0 1)", mode="1 -3")], levels=[[0]], blocks=[]),
        "no leak has a mode",
    ),
    "a spared node at level 0": (
        refuted(
            by_node(node("1", G="4"), node("2", G="-1", _2="3")),
            [leak("[2]", "[1]", state="(1 1)")],
            "2",
            levels=[[1], [0]],
            intended=INTENDED | {"stable": spectrum("[3]")},
        ),
        "that follow Z are unstable",
    ),
    "a spared node that reads the wrong one": (
        refuted(
            by_node(node("1", G="4"), node("2", G="1", _1="1")),
            [leak("[2]", "[5]")],
            "2",
            intended=INTENDED,
        ),
        "left unexplained",
    ),
    "a spared node with a wrong estimate": (
        refuted(
            by_node(node("1", G="4"), node("2", H="2")),
            [leak("[2]", "[1]")],
            "2",
            intended=INTENDED,
        ),
        "left unexplained",
    ),
}

FLAWS = {
    "a tracking that nothing reads": (
        refuted(WRONG, [leak("[9]")], intended=7),
        "expected an object",
    ),
    "residues that leave the state at level 0": (
        refuted(
            by_node(node("1", G="0", _1="2")), [leak("[2]", state="(1 1)")], levels=[[0]], blocks=[]
        ),
        "do not follow",
    ),
    "a modulus of 1": (refuted(WRONG, [leak("[2]", prime=1)]), "from 2 to"),
    "a prime too long for the slots": (refuted(WRONG, [leak("[2]", prime=2**31 - 1)]), "from 2 to"),
}
