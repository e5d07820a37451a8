"""Minimality, the transfer function and the zeros."""

from .drafts import DROP, everything, honest

WHOLE = {"A": "[1 0; 0 2]", "B": "[1; 1]", "C": "[1 1]"}
HIDDEN = WHOLE | {"C": "[1 0]"}
TALL = WHOLE | {"C": "[1 0; 1 1]"}
SHARED_ZERO = {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 1; 2 2]"}

MINIMAL, REDUCED = honest("minimal", **WHOLE), honest("minimal", **HIDDEN)
G, CANCELLED = honest("transfer-function", **WHOLE), honest("transfer-function", **HIDDEN)
COLUMN = honest("transfer-function", **TALL)
SQUARE, DEFLATED = honest("zeros", **WHOLE), honest("zeros", **SHARED_ZERO)
DEGENERATE = honest("zeros", A="[1]", B="[0]", C="[0]")

FOUR_PARTS = {"A": "[1 0 0 0; 0 2 0 0; 0 0 3 0; 0 0 0 4]", "B": "[1; 1; 0; 0]", "C": "[1 0 1 0]"}
KALMAN = honest("kalman-decomposition", **FOUR_PARTS).last["values"]
FIRST_BLOCK = honest("minimal", **FOUR_PARTS).claim(evidence={"decomposition": KALMAN})

SYMBOLIC = honest("transfer-function", **TALL | {"A": "[a 0; 0 a+1]"})
UNCANCELLED = {
    "numerators": [["(1 -a-1)"], ["(2 -2*a-1)"]],
    "denominators": [["(1 -2*a-1 a**2+a)"]] * 2,
}

TWO_HIDDEN = honest("transfer-function", A="[a 0 0; 0 2 0; 0 0 3]", B="[1; 0; 0]", C="[1 0 0]")


def cancelling(polynomial):
    stated = TWO_HIDDEN.values(cancelled=polynomial)
    return stated.evidence("tree.claims.3.values", cancelled=polynomial)


TRUTHS = {"the first block of a Kalman decomposition": FIRST_BLOCK}

LIES = {
    "a first block that holds a hidden mode": (
        FIRST_BLOCK.evidence("decomposition", sizes=[2, 0, 1, 1]).values(
            order=2, A_min="[1 0; 0 2]", B_min="[1; 1]", C_min="[1 0]"
        ),
        "not observable",
    ),
    "the second block kept": (FIRST_BLOCK.values(A_min="[2]"), "another transfer function"),
    "a hidden mode called minimal": (REDUCED.says(True), "holds is True"),
    "a realization with a state too many": (
        REDUCED.values(order=2, A_min="[1 0; 0 2]", B_min="[1; 1]", C_min="[1 0]"),
        "has order 1",
    ),
    "the plant's own matrices with a lower order": (MINIMAL.values(order=1), "of 1 rows"),
    "a negative order": (MINIMAL.values(order=-1), "from 0 to 2"),
    "an order above the plant's": (MINIMAL.values(order=3), "from 0 to 2"),
    "the wrong mode kept": (REDUCED.values(A_min="[2]"), "another transfer function"),
    "a realization that differs only in its last term": (
        honest("minimal", A="[0 1; 0 0]", B="[0; 1]", C="[1 0]").values(A_min="[0 1; 1 0]"),
        "another transfer function",
    ),
    "a realization without C": (
        honest("minimal", A="[1]", B="[1]", sensors={"1": "[1]"}).values(C_min=None),
        "expected a list",
    ),
    "a wrong numerator": (G.values(numerators=[["(2 -4)"]]), "not that of G"),
    "a feedthrough left out": (G.about(D="[1]"), "not that of G"),
    "a fit to the first terms": (
        G.values(numerators=[["(2)"]], denominators=[["(1 -3/2)"]]),
        "not that of G",
    ),
    "a denominator that is not monic": (
        G.values(numerators=[["(4 -6)"]], denominators=[["(2 -6 4)"]]),
        "must be monic",
    ),
    "a common factor": (
        CANCELLED.values(numerators=[["(1 -2)"]], denominators=[["(1 -3 2)"]]),
        "from 0 to 1",
    ),
    "a common factor in one entry": (
        COLUMN.values(
            numerators=[["(1 -2)"], ["(2 -3)"]], denominators=[["(1 -3 2)"], ["(1 -3 2)"]]
        ),
        "lowest terms",
    ),
    "a common factor that is a formula": (
        SYMBOLIC.values(**UNCANCELLED).evidence("tree.claims.3.values", **UNCANCELLED),
        "lowest terms",
    ),
    "a common factor with one output": (
        honest("transfer-function", **WHOLE | {"B": "[1 1; 0 1]"}).values(
            numerators=[["(1 -2)", "(2 -3)"]], denominators=[["(1 -3 2)", "(1 -3 2)"]]
        ),
        "lowest terms",
    ),
    "a common factor in a square matrix": (
        honest("transfer-function", A="[1]", B="[1 0]", C="[1; 0]").values(
            denominators=[["(1 -1)", "(1)"], ["(1)", "(1 -1)"]]
        ),
        "lowest terms",
    ),
    "a wrong copy of a repeated mode": (
        honest("transfer-function", **HIDDEN | {"A": "[1 0; 0 1]"}).values(cancelled="(1 -3)"),
        "other modes",
    ),
    "an entry too many": (G.values(numerators=[["(2 -3)", "(1)"]]), "1 x 1 polynomials"),
    "a pole called cancelled": (
        CANCELLED.values(cancelled="(1 -1)").evidence(poles="(1 -2)"),
        "the poles are not",
    ),
    "a cancelled mode left out": (CANCELLED.values(cancelled="(1)"), "other modes"),
    "a cancelled mode that is none": (CANCELLED.values(cancelled="(1 -3)"), "other modes"),
    "with formulas, cancelled modes that have only the right sum": (
        cancelling("(1 -5 4)"),
        "other modes",
    ),
    "with formulas, the first terms of the cancelled modes": (cancelling("(1 -5)"), "other modes"),
    "with formulas, a cancelled mode too many": (cancelling("(1 -5 6 0)"), "other modes"),
    "a wrong zero": (SQUARE.values(polynomial="(1 -1)"), "another polynomial"),
    "a determinant that is zero": (
        DEGENERATE.values(normal_rank=1).claim(evidence={"leading": "0"}),
        "determinant not zero",
    ),
    "the determinant of a tall matrix": (
        DEFLATED.values(normal_rank=2).claim(evidence={"leading": "1"}),
        "must be square",
    ),
    "a tall pencil taken for a square one": (
        honest("zeros", A="[1]", B=[[]], C="[1]")
        .values(polynomial="(1 -1)")
        .claim(evidence={"steps": [], "Z": "[1]"}),
        "singular pencil",
    ),
    "a wrong normal rank": (DEFLATED.values(normal_rank=2), "normal_rank"),
    "a wrong zero of a tall system": (DEFLATED.values(polynomial="(1 2)"), "not that of Z"),
    "a wrong Z": (DEFLATED.values(polynomial="(1 2)").evidence(Z="[-2]"), "E Z is not F"),
    "a singular pencil taken for a regular one": (
        DEGENERATE.values(polynomial="(1 -1)", normal_rank=1).claim(
            evidence={"steps": [], "Z": "[1 0; 0 0]"}
        ),
        "singular pencil",
    ),
}

FLAWS = {
    "a first block that rests on nothing": (
        FIRST_BLOCK.top(claims=[FIRST_BLOCK.last]),
        "controllable",
    ),
    "evidence for a removal that is none": (
        MINIMAL.evidence(reached={"space": everything(2)}),
        "nothing is to be removed",
    ),
    "a step of another size": (DEFLATED.evidence("steps.0", shape=[3, 3]), "shape is"),
    "a removal without evidence": (REDUCED.evidence(observed=DROP), "expected an object"),
    "a numerator that begins with 0": (G.values(numerators=[["(0 2 -3)"]]), "begins with 0"),
    "a numerator without a coefficient": (
        honest("transfer-function", A="[1]", B="[0]", C="[1]").values(numerators=[[[]]]),
        "is empty",
    ),
    "a numerator of too high a degree": (G.values(numerators=[["(1 0 2 -3)"]]), "too high"),
}
