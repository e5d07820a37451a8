"""Inputs that reach an observer's error, and the poles of given gains."""

from .drafts import DROP, by_node, honest, links

PLANT = {"A": "[2]", "B": "[1]", "C": "[1]"}


def deadbeat(**blocks):
    return {"F": {"1": "[0]"}, "G": {"1": "[2]"}, "H": "[1]", **blocks}


RIGHT = honest("observer", **PLANT, observer=by_node(deadbeat(U="[1]")))
WRONG = honest("observer", **PLANT, observer=by_node(deadbeat(U="[3]")))
BLIND = honest("observer", **PLANT, observer=by_node(deadbeat()))
DIRECT = honest("observer", **PLANT, observer=by_node(deadbeat(U="[1]", V="[1]")))
UNSTABLE = {"F": {"2": "[2]"}, "H": "[1]", "U": "[3]"}
MIXED = honest(
    "observer", **PLANT, edges=links("12"), observer=by_node(deadbeat(U="[3]"), UNSTABLE)
)
HALF_SAFE = honest(
    "observer", **PLANT, edges=links("12"), observer=by_node(deadbeat(U="[1]"), {"U": []})
)
DIVERGING = honest(
    "observer", **PLANT, observer=by_node({"F": {"1": "[2]"}, "H": "[1]", "U": "[1]"})
)
# The estimate is 0, which the second state tends to unless an input moves it.
FADING = {"A": "[1/2 0; 0 1/2]", "C": "[0 0]", "L": "[0 1]", "observer": {"1": {}}}
SPARED = honest("observer", **FADING, Bw="[1; 0]")
LOOP = honest("feedback", **PLANT, K="[3/2]")
POLES = honest("error-poles", **PLANT, observer=by_node(deadbeat()))


def response(delay, error, node="1", position=0):
    return {"input": position, "responses": {node: {"delay": delay, "error": [error]}}}


def disturbed(draft, *found):
    return draft.evidence(inputs={"disturbances": list(found)})


def says_disturbed(draft, *found):
    return disturbed(draft, *found).says(False, nodes={"1": False}, steps=DROP)


LIES = {
    "a wrong U": (RIGHT.about(observer=by_node(deadbeat(U="[3]"))), "take an observer out"),
    "a D that U ignores": (RIGHT.about(D="[1]"), "take an observer out"),
    "a V that shows in the estimate": (
        RIGHT.about(observer=by_node(deadbeat(U="[1]", V="[1]"))),
        "has a feedthrough",
    ),
    "silence about w": (BLIND.about(Bw="[1]"), "nothing shows what the inputs do"),
    "silence about u": (
        BLIND.about(observer=by_node(deadbeat(U="[0]"))),
        "nothing shows what the inputs do",
    ),
    "w outside the subspace": (SPARED.about(Bw="[1; 1]"), "take the plant out"),
    "a subspace that the plant leaves": (
        honest("observer", **FADING | {"A": "[1/2 0; 1 1/2]"})
        .about(Bw="[1; 0]")
        .evidence(inputs=SPARED.last["evidence"]["inputs"]),
        "does not move within",
    ),
    "a subspace that the error sees": (
        SPARED.about(Bw="[0; 1]").evidence("inputs.subspace", X="[0; 1]"),
        "through the states",
    ),
    "a disturbance that is zero": (says_disturbed(RIGHT, response(1, "0")), "does not reach"),
    "a disturbance that is made up": (says_disturbed(RIGHT, response(1, "2")), "is another"),
    "a failing node that no input reaches, called converging": (
        HALF_SAFE.says(True, nodes=by_node(True, True)),
        "holds is True",
    ),
    "steps despite a disturbance": (WRONG.values(steps=1), "values is"),
    "another closed loop": (LOOP.values(polynomial="(1 0)"), "polynomial is another"),
    "another K": (LOOP.about(K="[0]"), "not the one meant"),
    "a feedback that is not there": (LOOP.about(K=DROP), "has no feedback"),
    "other error poles": (POLES.values(polynomial="(1 1)"), "polynomial is another"),
    "other error poles, expanded": (
        POLES.values(polynomial="(1 1)").claim(evidence={}),
        "polynomial is another",
    ),
}

FLAWS = {
    "evidence about no input": (disturbed(BLIND), "inputs is left over"),
    "evidence about inputs where no node converges": (disturbed(DIVERGING), "inputs is left over"),
    "a response that is not the first": (disturbed(DIRECT, response(1, "0")), "earlier"),
    "an input that is not there": (disturbed(WRONG, response(1, "2", position=1)), "from 0 to 0"),
    "an endless delay": (disturbed(WRONG, response(10**9, "2")), "from 0 to 2"),
    "a disturbance of no node": (disturbed(WRONG, {"input": 0, "responses": {}}), "names no node"),
    "a disturbance of a failing node": (
        disturbed(MIXED, response(1, "2"), response(1, "2", node="2")),
        "fails without any input",
    ),
    "a subspace without tracking": (WRONG.evidence("inputs", subspace={}), "subspace is left over"),
}
