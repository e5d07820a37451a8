"""Canonical forms, Gramians, and hidden parts that are nilpotent."""

from .cases import END, always, by_cases, leaf, split
from .drafts import DROP, everything, honest, written

I2, I3 = "[1 0; 0 1]", "[1 0 0; 0 1 0; 0 0 1]"
FADING = honest("reconstructible", A="[0 1; 0 0]", C="[0 0]")
LASTING = honest("null-controllable", A="[0 1; 1 0]", B="[0; 0]")
OBSERVER_FORM = honest("observable-canonical-form", A="[1 2; 3 4]", B="[1; 0]", C="[1 1]")
GRAMIANS = honest("gramians", A="[1/2 1; 0 1/3]", B="[0; 1]", C="[1 0]")
FLOW = honest("gramians", time="continuous", A="[-1 1; 0 -2]", B="[0; 1]", C="[1 0]")
UNSTABLE = honest("gramians", A="[2]", C="[3]")


def decomposed(sizes, A="[2 0; 0 3]", B="[1; 0]"):
    values = {"T": I2, "A_bar": A, "B_bar": B, "sizes": sizes}
    return written("controllable-decomposition", True, values, {}, A=A, B=B)


def observer_form(indices, A, C, T=I2):
    """The plant is said to be in the form already."""
    values = {"T": T, "A_bar": A, "C_bar": C, "indices": indices}
    return written("observable-canonical-form", True, values, {}, A=A, C=C)


def jordan(sizes, A, T=I2):
    return written("jordan-form", True, {"T": T, "A_bar": A, "sizes": sizes}, {}, A=A)


def roots_of_a(*assume, root="sqrt(a)"):
    """That [0 1; a 0] has the real eigenvalues +/- sqrt(a)."""
    values = {
        "T": [[root, "1"], [f"-{root}", "1"]],
        "A_bar": [[root, "0"], ["0", f"-{root}"]],
        "sizes": [1, 1],
    }
    tree = leaf("jordan-form", True, {}, **values)
    problem = {"A": "[0 1; a 0]", "assume": list(assume)}
    point = {"a": "-1" if assume == ("a < 0",) else "1"}
    return by_cases("jordan-form", "True", tree, point, values, **problem).evidence(
        order=["a", root]
    )


TRUTHS = {
    "a root that only the answer takes": roots_of_a("a > 0"),
    "the same root as a power": roots_of_a("a > 0", root="a**(1/2)"),
}

LIES = {
    "real eigenvalues by the root of a negative symbol": (roots_of_a("a < 0"), "is negative"),
    "the same by a power": (roots_of_a("a < 0", root="a**(1/2)"), "is negative"),
    "not reconstructible, by a trace that is zero": (
        FADING.says(False).evidence(nilpotent=DROP, trace=1),
        "the trace shows nothing",
    ),
    "null-controllable, by a power that is not zero": (
        LASTING.says(True).evidence(trace=DROP, nilpotent=2),
        "not shown to be nilpotent",
    ),
    "null-controllable, on no evidence": (
        LASTING.says(True).evidence(trace=DROP),
        "not shown to be nilpotent",
    ),
    "reconstructible in continuous time": (FADING.about(time="continuous"), "about discrete time"),
    "a reached block that is not": (decomposed([2, 0]), "is not observable"),
    "an unreached block that is driven": (decomposed([1, 1], A="[2 0; 1 3]"), "is not zero"),
    "a decomposition by a singular T": (
        decomposed([1, 1]).values(T="[1 0; 0 0]"),
        "is singular",
    ),
    "a form with a wrong A_bar": (OBSERVER_FORM.values(A_bar="[0 1; 1 5]"), "A_bar is not T"),
    "a form with a wrong B_bar": (OBSERVER_FORM.values(B_bar="[7; 7]"), "B_bar is not"),
    "a form with a wrong C_bar": (OBSERVER_FORM.about(C="[2 2]"), "C_bar is not"),
    "no form for an observable pair": (
        OBSERVER_FORM.claim(holds=False, values={}, evidence={"space": everything(2)}),
        "the rank is full",
    ),
    "a companion block without its ones": (
        observer_form([2], "[0 1; 0 1]", "[0 1]"),
        "not in companion form",
    ),
    "an output that reads within a block": (
        observer_form([2], "[0 1; 1 1]", "[1 1]"),
        "not in companion form",
    ),
    "a block that its output does not read": (
        observer_form([2], "[0 1; 1 1]", "[0 0]"),
        "does not start at its own",
    ),
    "an index given to the dependent row": (
        observer_form([0, 2], "[0 1; 1 1]", "[0 1; 0 1]"),
        "does not start at its own",
    ),
    "too few indices": (observer_form([2], "[0 1; 1 1]", "[0 1; 0 1]"), "2 sizes that add up"),
    "a controllable form that is the observable one": (
        observer_form([2], "[0 2; 1 3]", "[0 1]")
        .claim(kind="controllable-canonical-form")
        .about(B="[0; 1]")
        .values(B_bar="[0; 1]"),
        "not in companion form",
    ),
    "a defective matrix called diagonal": (jordan([1, 1], "[2 1; 0 2]"), "not in real Jordan"),
    "a diagonal matrix called defective": (jordan([2], "[2 0; 0 2]"), "not in real Jordan"),
    "two eigenvalues in one block": (jordan([2], "[2 1; 0 3]"), "not in real Jordan"),
    "a real pair called complex": (jordan([2], "[0 1; 1 0]"), "not in real Jordan"),
    "half a complex cell": (jordan([3], "[0 1 1; -1 0 0; 0 0 0]", I3), "has an odd size"),
    "an empty Jordan block": (jordan([1, 0, 1], "[2 0; 0 3]"), "malformed (IndexError"),
    "a Jordan form by T = 0": (
        jordan([1, 1], I2, "[0 0; 0 0]").about(A="[2 1; 0 2]").values(V=I2),
        "V is not the inverse",
    ),
    "a wrong Wo": (GRAMIANS.values(Wo=I2), "Wo does not solve"),
    "a wrong Wc": (FLOW.values(Wc=FLOW.last["values"]["Wo"]), "Wc does not solve"),
    "the Gramian of an unstable plant": (UNSTABLE.says(True, Wo="[-3]"), "holds is True"),
    "a third Gramian": (GRAMIANS.values(Wx=GRAMIANS.last["values"]["Wo"]), "expected the keys"),
}

FLAWS = {
    "a split on a root that may not exist": (
        always("True", then=split("sqrt(a) > 1", END, END)),
        "a split takes a root",
    ),
    "a root of a quotient": (always("True").evidence(order=["sqrt(1/a)"]), "of a polynomial"),
    "evidence for both verdicts": (LASTING.evidence(nilpotent=1), "the trace shows nothing"),
    "a costly power": (FADING.evidence(nilpotent=10**9), "from 1 to 2"),
    "evidence for a controllable decomposition": (
        decomposed([1, 1]).evidence(x=1),
        "expected the keys",
    ),
    "evidence for a Jordan form": (jordan([2], "[2 1; 0 2]").evidence(x=1), "expected the keys"),
}
