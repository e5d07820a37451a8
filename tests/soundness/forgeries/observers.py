"""Whether any observer exists, and whether a given one converges."""

from .drafts import (
    NO_ROOTS,
    NOTHING,
    by_node,
    escape,
    everything,
    honest,
    links,
    spectrum,
    written,
)

LINE = honest("solvable", A="[2]", sensors=by_node("[1]", []), edges=links("12"))
(HUB,) = LINE.last["evidence"]["hubs"]
BLIND = {"observed": {"space": NOTHING}, "wanted": {"space": everything(1)}}


def alone(A, time="discrete", **blocks):
    """One node that measures the one state."""
    node = {key: {"1": M} if key in "FGJ" else M for key, M in blocks.items()}
    return honest("observer", A=A, time=time, C="[1]", observer={"1": node})


def passed_off(draft, Z, **evidence):
    """An observer said to converge and to be decoupled, with z = Z x."""
    tracking = {"matrices": [Z], "index": [0]}
    plain = {"rest": NOTHING, "stable": NO_ROOTS, "tracking": tracking, "decoupling": tracking}
    draft = draft.says(True, nodes={"1": True}, decoupled=True)
    return draft.evidence(**plain | {"failures": []} | evidence)


def block(K):
    return {"matrix": K, "stable": spectrum(K)}


GOOD = alone("[2]", F="[1/2]", G="[3/2]", H="[1]")
ROUNDED = alone("[2]", F="[1/2]", G="[149/100]", H="[1]")
UNSTABLE = alone("[0]", F="[2]", G="[-2]", H="[1]")
CYCLE = alone("[0]", F="[0 2; 2 0]", H="[1 0]", J="[1]")
IDLE = alone("[1/2]", F="[2]", H="[1]", J="[1]")
ONE_OF_TWO = honest(
    "observer", A="[2]", sensors=by_node("[1]", []), observer={"1": {"J": {"1": "[1]"}}}
)
FAILURE = ROUNDED.last["evidence"]["failures"][0]

LIES = {
    "solvable without nodes": (written("solvable", True, {}, {"hubs": []}, A="[2]"), "no nodes"),
    "solvable, with a node blamed": (LINE.values(node="2"), "values is"),
    "a node left out": (LINE.about(edges=links("21")), "a node is left out"),
    "a node without edges left out": (LINE.about(nodes=["1", "2", "3"]), "a node is left out"),
    "a node that wants more than its hub": (
        honest("solvable", A="[2 0; 0 3]", L="[1 0]", C="[1 0]", edges=links("12")).about(
            wants={"2": "[0 1]"}
        ),
        "a node is left out",
    ),
    "a hub that borrows a sensor": (
        LINE.about(edges=links("21")).evidence(hubs=[HUB | {"node": "2"}]),
        "hears other sensors",
    ),
    "a hub that detects nothing": (
        LINE.about(sensors=by_node("[0]", [])).evidence(
            "hubs.0", detects=BLIND | {"stable": spectrum("[2]")}
        ),
        "an unstable hidden mode",
    ),
    "a sensor upstream ignored": (
        LINE.says(False, node="2", sensors=["1"]).claim(
            evidence={"node": "2", "escape": escape("(1)", "1 -2")}
        ),
        "sensors see",
    ),
    "an unstable block": (
        passed_off(UNSTABLE, "[1]", levels=[[1]], blocks=[block("[2]")]),
        "a diagonal block is unstable",
    ),
    "a block passed off as another": (
        passed_off(UNSTABLE, "[1]", levels=[[1]], blocks=[block("[0]")]),
        "not shown to be stable",
    ),
    "an unstable cycle cut into levels": (
        passed_off(CYCLE, "[0; 0]", levels=[[1, 2]], blocks=[block("[0]")]),
        "reads one of a higher level",
    ),
    "a state without a level": (passed_off(UNSTABLE, "[1]", levels=[[]]), "takes one level"),
    "a node without levels": (passed_off(UNSTABLE, "[1]", levels=[]), "malformed (ValueError"),
    "a level below the plant's": (passed_off(UNSTABLE, "[1]", levels=[[-1]]), "an integer from 0"),
    "an unstable plant mode left out": (
        ROUNDED.says(True, nodes={"1": True}).evidence(
            rest=everything(1),
            stable=spectrum("[2]"),
            tracking={"matrices": [[[]]], "index": [0]},
            failures=[],
        ),
        "an unstable mode is left out",
    ),
    "a rounded gain with the exact gain's Z": (passed_off(ROUNDED, "[1]"), "do not follow Z"),
    "a Z that leaves an unstable state at rest": (
        passed_off(IDLE, "[0]", tracking={"matrices": ["[0 0]"], "index": [0]}),
        "Z differs from the subspace",
    ),
    "decoupled, and so said to converge": (
        alone("[3]", F="[2]", G="[1]", H="[1]").says(True, nodes={"1": True}),
        "holds is True",
    ),
    "a failure withheld": (
        ROUNDED.says(True, nodes={"1": True}).evidence(failures=[]),
        "a residual is unexplained",
    ),
    "a converging node blamed": (
        ONE_OF_TWO.values(nodes=by_node(False, False)).evidence(
            "failures.0.errors", **{"1": "(0)"}
        ),
        "does not show",
    ),
    "a failing node left out of the values": (
        ONE_OF_TWO.says(True, nodes={"1": True}),
        "holds is True",
    ),
    "decoupled, though the estimate is biased": (
        alone("[1/2]").values(decoupled=True).evidence(decoupling={"matrices": [[]], "index": [0]}),
        "the estimate is not L x",
    ),
    "coupled by a dual that is no solution": (
        GOOD.values(decoupled=False).evidence(decoupling={"Y": {}, "V": {"1": "[1]"}}),
        "V H is not zero",
    ),
    "coupled by a dual of zero": (
        GOOD.values(decoupled=False).evidence(decoupling={"Y": {}, "V": {}}),
        "contradicts nothing",
    ),
    "too few steps": (alone("[2]", F="[0]", G="[2]", H="[1]").values(steps=0), "'steps' is 0"),
    "steps for a block that only decays": (GOOD.values(steps=0), "values is"),
    "steps for a nilpotent block after one that only decays": (
        alone("[0]", F="[1/2 0; 1 0]", H="[0 1]", J="[1]").values(steps=1),
        "values is",
    ),
    "steps for a plant mode that only decays": (alone("[1/2]").values(steps=0), "values is"),
    "zero errors while a plant mode decays": (
        alone("[1/2]").values(steps=1).evidence(zero_from=1),
        "the plant still shows",
    ),
    "zero errors while a state decays": (
        GOOD.values(steps=2).evidence(zero_from=2),
        "still shows",
    ),
    "zero errors while an idle state decays": (
        alone("[0]", F="[1/2]", H="[1]").values(steps=2).evidence(zero_from=2),
        "an observer's state still shows",
    ),
    "zero errors in continuous time": (
        alone("[2]", "continuous", J="[1]").values(steps=0).evidence(zero_from=0),
        "discrete time only",
    ),
    "steps for a node that fails": (alone("[2]").values(steps=0), "values is"),
    "steps in continuous time": (alone("[2]", "continuous", J="[1]").values(steps=0), "values is"),
    "null for steps": (GOOD.values(steps=None), "values is"),
}

FLAWS = {
    "more steps than states": (
        alone("[0]").values(steps=2).evidence(zero_from=2),
        "an integer from 0 to 1",
    ),
    "a level too high": (GOOD.evidence(levels=[[2**31 + 1]]), "an integer from 0"),
    "a Z too many": (GOOD.evidence("tracking", index=[0, 0]), "malformed (ValueError"),
    "a Z too tall": (
        alone("[2]", G="[2]", H="[1]").evidence("tracking", matrices=["[1; 0]"]),
        "different heights",
    ),
    "a Z for a node without states": (
        alone("[2]", J="[1]").evidence("tracking", matrices=["[0]"]),
        "shapes do not fit",
    ),
    "steps with states at level 0": (
        passed_off(
            alone("[1/2]", F="[2]", H="[0]", J="[1]"),
            "[0]",
            tracking={"matrices": ["[0 1]"], "index": [0]},
            zero_from=None,
        ).values(steps=0),
        "values is",
    ),
    "another initial state of the plant": (
        ROUNDED.evidence("failures.0", x="(0)"),
        "the initial state is another",
    ),
    "another initial state of a node": (
        UNSTABLE.evidence("failures.0", z={}),
        "the initial state is another",
    ),
    "another initial error": (
        ROUNDED.evidence("failures.0", errors={"1": "(7)"}),
        "the initial error is another",
    ),
    "a failure of no node": (
        ROUNDED.evidence(failures=[FAILURE, FAILURE | {"errors": {}}]),
        "names no node",
    ),
}
