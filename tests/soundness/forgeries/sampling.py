"""The step from a continuous plant to its zero-order hold."""

import json

from exactobs.claims import Request

from ..campaign import solved
from .drafts import DROP, Draft, expand, honest


def holding(draft, **entries):
    return draft.about(held=draft.data["problem"]["held"] | entries)


def with_mode(draft, **entries):
    first, *rest = draft.data["problem"]["held"]["modes"]
    return holding(draft, modes=[first | entries, *rest])


def with_quotients(**problem):
    """A draft would take "(x)/(y)" for a vector, so it is written "1*(x)/(y)"."""
    text = json.dumps(solved(expand(problem), Request(claims=("stable",))))
    return Draft(json.loads(text.replace('"(', '"1*(')))


def plain(kind, A, **problem):
    return honest(kind, A=A, time="continuous", **problem)


INTEGRATORS = honest("observable", A="[0 1; 0 0]", B="[0; 1]", C="[1 0]", sample="1/2")
HALF_TURN = honest("observable", A="[0 1; -1 0]", C="[1 0]", sample="pi")
SIXTH = honest("stable", A="[0 1; -1 0]", sample="pi/3")
LAG = honest("controllable", A="[a]", B="[1]", sample="T")
SPRING = honest("observable", A="[0 1; -k/m 0]", C="[1 0]", sample="T", assume="k > 0, m > 0")
CUBIC = honest("observable", A="[0 1 0; 0 0 1; 2 0 0]", C="[1 0 0]", sample="1")
EULER = honest("stable", A="[0]", time="discrete").about(A="[-1]", time="continuous", sample="1")
MODE = {"decay": "0", "angle": "0", "twelfths": 0, "length": 2, "P": "[1]", "Q": "[0]"}
OSCILLATOR = honest("observable", A="[0 1; -1 0]", C="[1 0]", time="continuous", assume="T > 0")

TRUTHS = {
    "a held double integrator": INTEGRATORS,
    "a half turn": HALF_TURN,
    "a turn whose cosine is written in radicals": SIXTH,
    "an angle that divides by a symbol": SPRING,
    "a divisor with several factors": with_quotients(A="[a 1 0; 0 1 1; 0 0 2]", sample="1"),
    "a mode with a constant of its own": with_mode(
        honest("stable", A="[0]", sample="1"), P=[["sqrt(2)*sqrt(2)/2"]]
    ),
    "a verdict that carries over": CUBIC,
}

LIES = {
    "another period": (INTEGRATORS.about(sample="1/3"), "not those of the sampled plant"),
    "an input that is not held": (holding(INTEGRATORS, B="[0; 1/2]"), "not those of the sampled"),
    "a plant that was discrete": (INTEGRATORS.about(time="discrete"), "only a continuous plant"),
    "a series cut short, as Euler's": (
        EULER.about(held={"A": "[0]", "modes": [MODE], "factors": []}),
        "does not belong to its eigenvalue",
    ),
    "a turn that the plant does not make": (
        honest("stable", A="[cos(1)]", time="discrete").about(
            A="[0]",
            time="continuous",
            sample="1",
            held={"A": "[cos(1)]", "modes": [MODE | {"angle": "1", "length": 1}], "factors": []},
        ),
        "does not belong to its eigenvalue",
    ),
    "a frequency at which the period is special": (
        plain("observable", "[0 pi; -pi 0]", C="[1 0]").about(sample="1"),
        "must be rational",
    ),
    "no modes at all": (
        EULER.about(held={"A": "[0]", "modes": [], "factors": []}),
        "do not add up to the identity",
    ),
    "a period of zero": (
        honest("observable", A="[1]", C="[1]", time="discrete").about(
            time="continuous", sample="0", held={"A": "[1]", "modes": [MODE], "factors": []}
        ),
        "not positive",
    ),
    "a special value that is left out in silence": (
        LAG.about(assume=["T > 0"]),
        "does not settle",
    ),
    "time that runs backwards": (plain("stable", "[-1]").about(sample="-1"), "not positive"),
    "a claim that does not carry over": (
        plain("transfer-function", "[0]", B="[1]", C="[1]").about(sample="1"),
        "needs `held`",
    ),
}

FLAWS = {
    "a period that may be special": (OSCILLATOR.about(sample="T"), "must be rational"),
    "sampling in version 1": (CUBIC.top(version=1), "version 1 has no ['sample']"),
    "a held plant without its B": (holding(INTEGRATORS, B=DROP), "malformed"),
    "matrices without a period": (INTEGRATORS.about(sample=DROP), "expected the keys"),
    "an exponent that ends its bracket": (with_mode(HALF_TURN, decay="0)*(0"), "cannot read"),
    "a period that may be negative": (INTEGRATORS.about(sample="T"), "does not settle"),
    "a held C": (holding(INTEGRATORS, C="[0 1]"), "expected the keys"),
    "a held input too many": (holding(INTEGRATORS, B="[1/8 0; 1/2 0]"), "rows of 1 entries"),
    "a condition that need not carry over": (
        plain("darouach-detectability", "[1 0; 0 2]", C="[c 1]", L="[1 0]").about(sample="1"),
        "needs `held`",
    ),
    "a verdict that need not carry over": (
        plain("darouach-detectability", "[1]", C="[1]", L="[1]").about(sample="1"),
        "needs `held`",
    ),
    "too many turns": (with_mode(HALF_TURN, twelfths=10**10), "expected an integer"),
    "too many turns back": (with_mode(HALF_TURN, twelfths=-(10**10)), "expected an integer"),
    "an empty series": (with_mode(INTEGRATORS, length=0), "expected an integer"),
    "a long series": (with_mode(INTEGRATORS, length=10**9), "expected an integer"),
}
