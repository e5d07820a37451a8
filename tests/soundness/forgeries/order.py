"""The least order of a decoupled observer."""

from .drafts import DROP, NO_ROOTS, factor, honest, space, spectrum

KIND = "minimum-order"

FIRST = honest(KIND, A="[2 0; 0 1/2]", C="[1 0]", L="[0 1]")
"""Its one state follows the hidden mode 1/2."""

ANY_POLE = honest("stable", A="[-a1]")


def node(**blocks):
    return FIRST.values(observer={"1": FIRST.last["values"]["observer"]["1"] | blocks})


def claimed(draft, bound, levels=(), exclusion=DROP):
    optimal = bound == draft.last["values"]["order"]
    return draft.values(bound=bound, optimal=optimal).evidence(
        levels=list(levels), exclusion=exclusion
    )


def level(power, states, f=None):
    return {"power": power, "states": states} | ({"factor": factor(f)} if f else {})


def excluded(states, **more):
    return claimed(FIRST, 2, exclusion={"order": 1, "states": states, **more})


NONE = honest(KIND, A="[2 0; 0 3]", C="[1 0]", L="[0 1]")

LIES = {
    "no observer of a function that is measured": (NONE.about(C="[0 1]"), "sensors see"),
    "no observer without any outputs": (NONE.about(C=DROP), "takes outputs"),
    "an order with unknown inputs": (FIRST.about(Bw="[0; 1]"), "no Bw"),
    "an order that a node does not want": (FIRST.about(wants={"1": "[1 1]"}), "one L"),
    "a Z that the state does not track": (node(G={"1": "[1]"}), "Z A is not"),
    "an estimate of something else": (node(H="[2]"), "L is not"),
    "an unstable observer of least order": (
        node(F={"1": "[3]"}).about(A="[2 0; 0 3]").evidence(stable=spectrum("[3]")),
        "F is unstable",
    ),
    "an observer without its state": (
        FIRST.values(order=0, bound=0, observer={"1": {}}).evidence(stable=NO_ROOTS, levels=[]),
        "L is not",
    ),
    "an input block in the least observer": (node(U=[[]]), "expected the keys"),
    "a bound above the evidence": (FIRST.values(bound=2, optimal=False), "'bound' is 2"),
    "states that the sensors see": (claimed(FIRST, 2, [level(1, "[1 1]")]), "sensors see"),
    "a state that L has seen before": (claimed(FIRST, 2, [level(1, "[0 1]")]), "before its power"),
    "one state counted twice": (claimed(FIRST, 2, [level(0, "[0 1; 0 2]")]), "the states apart"),
    "a stable mode as an obstacle": (claimed(FIRST, 2, [level(1, "[0 1]", "1 -1/2")]), "is stable"),
    "states of another mode": (claimed(FIRST, 2, [level(1, "[0 1]", "1 -2")]), "follow the mode"),
    "a mode that L does not see": (claimed(FIRST, 2, [level(1, "[0 0]", "1 -2")]), "modes apart"),
    "an equation that a stable polynomial meets": (excluded("[0 1]"), "both signs"),
    "an equation 0 = 0": (excluded("[0 0]"), "both signs"),
    "equations that were not derived": (
        excluded("[0 1]", equations=space([1], "[2]"), cases={}),
        "misses a row",
    ),
    "cases in which some polynomial is stable": (
        excluded([], equations=space([], []), cases=ANY_POLE.last["evidence"]),
        "not shown to agree",
    ),
}

FLAWS = {
    "a negative power": (claimed(FIRST, 0, [level(-1, [])]), "from 0 to 2"),
    "a power past the states": (claimed(FIRST, 0, [level(3, [])]), "from 0 to 2"),
    "a family of degree 0": (excluded("[0 1]", order=0), "from 1 to 2"),
    "a family of a degree past the states": (excluded("[0 1]", order=3), "from 1 to 2"),
    "equations without cases": (excluded("[0 1]", equations=space([], [])), "a trace takes"),
    "half a group of states": (
        claimed(FIRST, 0, [level(0, "[0 1]", "1 0 -2")]),
        "whole groups",
    ),
    "a trace of a matrix that is not square": (excluded("[0 1; 0 1]"), "one state for each"),
    "a family whose polynomials are not monic": (
        excluded("[0 1]", equations=space([0], "[2]"), cases={}),
        "must be free",
    ),
}
