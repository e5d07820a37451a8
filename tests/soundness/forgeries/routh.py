"""Routh's test, and the residual test of an observer. Neither needs symbols."""

from .cases import by_cases, leaf, routh
from .drafts import DROP, NO_ROOTS, NOTHING, escape, everything, factor, space, spectrum, written


def companion(coefficients):
    tail = [str(-int(c)) for c in coefficients.split(", ")[:0:-1]]
    n = len(tail)
    return [*([str(int(j == i + 1)) for j in range(n)] for i in range(n - 1)), tail]


def stable(holds, f, time="continuous", failing=DROP):
    evidence = routh(f, failing=failing)
    return written("stable", holds, {}, evidence, A=companion(f), time=time).top(version=2)


def hidden(x, witness, proof):
    """That [x] is not detectable without a sensor."""
    evidence = {"observed": {"space": NOTHING}, "hidden": proof, "escape": witness}
    return written("detectable", False, {}, evidence, A=[[x]], C=[]).top(version=2)


def by_residual(holds, F="0", G="2", H="[1]", A="[2]", C="[1]", L=DROP, **evidence):
    """By default the deadbeat observer of x+ = 2 x."""
    node = {"F": {"1": [[F]]}, "G": {"1": [[G]]}, "H": H}
    values = {"nodes": {"1": True}, "decoupled": evidence.pop("decoupled", True)} if holds else {}
    evidence = {"inverses": ["[1]"], **evidence}
    draft = written("observer", holds, values, evidence, A=A, C=C, L=L, observer={"1": node})
    return draft.top(version=2)


def fading(basis, K):
    proof = spectrum(K) if K else NO_ROOTS
    return {"dynamics": spectrum("[0]"), "fading": {"space": basis, "stable": proof}}


def conjugates():
    """An irrational row need not annihilate the conjugate of a mode that it annihilates."""
    modes = [{"factor": factor("1 -1 -1"), "power": 1, "primes": [3]}]
    evidence = {"node": "1", "vector": "(0 1)", "modes": modes}
    values = {"node": "1", "gains": "rational"}
    tree = leaf("consensus-observer", False, evidence, **values)
    problem = {"A": "[0 1; 1 1]", "L": [["sqrt(2)", "0"]], "C": [], "time": "discrete"}
    return by_cases("consensus-observer", "False", tree, values=values, **problem)


def hidden_mode(coefficients, failing, A="[0 1; -1 0]", vector="(0 1)", **more):
    """That no observer (7) estimates the first state, by a mode whose roots are all unstable."""
    mode = {"factor": {"coefficients": coefficients, "failing": failing}, "power": 1} | more
    evidence = {"node": "1", "vector": vector, "modes": [mode]}
    values = {"node": "1", "gains": "real"}
    draft = written("consensus-observer", False, values, evidence, A=A, L="[1 0]", C=[])
    return draft.top(version=2)


CUBIC = stable(True, "1, 2, 3, 1")
SLOW = stable(False, "1, 1, 1, 2", failing=[0, 5])
DEADBEAT = by_residual(True, **fading(NOTHING, []))
LEAKING = by_residual(False, G="1", escape=escape("(1)", "1 -2"))
GROWING = by_residual(False, F="2", G="0", dynamics=spectrum("[2]"))

TRUTHS = {
    "a stable cubic": CUBIC,
    "a cubic with positive coefficients that is unstable": SLOW,
    "a stable quintic": stable(True, "1, 5, 10, 10, 5, 1"),
    "a stable polynomial of degree 6": stable(True, "1, 6, 15, 20, 15, 6, 1"),
    "a pair on the circle": hidden_mode("(1 0 1)", 1),
    "a deadbeat observer": DEADBEAT,
    "an observer that leaks": LEAKING,
    "an observer that is unstable": GROWING,
}

LIES = {
    "positive coefficients alone": (stable(True, "1, 1, 1, 2"), "test fails"),
    "a quartic with positive coefficients": (stable(True, "1, 1, 1, 2, 2"), "test fails"),
    "roots on the axis": (stable(True, "1, 1, 1, 1"), "test fails"),
    "a root at 1, where the degree drops": (stable(True, "1, -1", "discrete"), "test fails"),
    "a root at 1 beside one at 0": (stable(True, "1, -1, 0", "discrete"), "test fails"),
    "a root at -1": (stable(True, "1, 1", "discrete"), "test fails"),
    "a condition that is met": (CUBIC.says(False).evidence(failing=[0, 5]), "is met"),
    "a determinant past the last": (CUBIC.says(False).evidence(failing=[0, 7]), "from 0 to 5"),
    "the factors of another matrix": (
        SLOW.says(True).claim(evidence=CUBIC.last["evidence"]),
        "not those",
    ),
    "a factor that is not monic": (
        stable(False, "1, 1", failing=[0, 0]).evidence(polynomials=[["-1", "1"]]),
        "monic",
    ),
    "a factor that is absent": (
        stable(False, "1, 1", failing=[1, 1]).evidence(
            polynomials=[["1", "1"], ["1", "-1"]], multiplicities=[1, 0]
        ),
        "from 1 to 1",
    ),
    "a factor without a multiplicity": (
        stable(False, "1, 1", failing=[1, 1]).evidence(polynomials=[["1", "1"], ["1", "-1"]]),
        "malformed",
    ),
    "a witness that is stable": (
        written(
            "functionally-detectable",
            False,
            {},
            {"escape": escape("(1)", "1 0") | {"factor": {"coefficients": "(1 0)", "failing": 0}}},
            A="[0]",
            C=[],
        ),
        "is met",
    ),
    "no left inverse of H": (
        by_residual(False, inverses=["[2]"], escape=escape("(1)", "1 -2")),
        "no left inverse",
    ),
    "a residual that is zero": (by_residual(False, escape=escape("(1)", "1 -2")), "does not show"),
    "a residual outside the space": (
        by_residual(True, G="1", decoupled=False, **fading(NOTHING, [])),
        "misses a row",
    ),
    "a residual that grows": (
        by_residual(True, G="1", decoupled=False, **fading(everything(1), "[2]")),
        "may not fade",
    ),
    "a residual in a space that is not invariant": (
        by_residual(
            True,
            G="1",
            A="[0 1; 0 2]",
            C="[1 1]",
            L="[1 0]",
            decoupled=False,
            **fading(space([0], "[0]"), "[0]"),
        ),
        "not invariant",
    ),
}

FLAWS = {
    "a factor of degree 0": (CUBIC.evidence(polynomials=[["1"]]), "from 1 to 3"),
    "a factor of too high a degree": (CUBIC.evidence(polynomials=[["1"] * 5]), "from 1 to 3"),
    "a multiplicity that is too high": (CUBIC.evidence(multiplicities=[4]), "from 1 to 3"),
    "factors of too high a degree": (CUBIC.evidence(multiplicities=[2]), "another degree"),
    "a condition from the end": (SLOW.evidence(failing=[0, -1]), "from 0 to 5"),
    "a factor from the end": (SLOW.evidence(failing=[-1, 5]), "from 0 to 0"),
    "a factor past the end": (SLOW.evidence(failing=[1, 5]), "from 0 to 0"),
    "a witness beside hidden modes that are stable": (
        hidden("2", escape("(1)", "1 -2"), routh("1, -2")),
        "test fails",
    ),
    "a quadratic with a stable root": (
        hidden_mode("(1 -2 0)", 0, A="[0 1; 0 2]"),
        "has real roots",
    ),
    "primes for a mode in formulas": (hidden_mode("(1 0 1)", 1, primes=[3]), "left over"),
    "a mode in formulas to the power 0": (hidden_mode("(1 0 1)", 1, power=0), "from 1 to 2"),
    "a mode in formulas to a high power": (hidden_mode("(1 0 1)", 1, power=3), "from 1 to 2"),
    "an inverse too many": (DEADBEAT.evidence(inverses=["[1]"] * 2), "malformed"),
    "a witness and dynamics": (LEAKING.evidence(dynamics={}), "left over"),
    "a witness and fading": (LEAKING.evidence(fading={}), "left over"),
    "unstable dynamics and fading": (GROWING.evidence(fading={}), "left over"),
    "conjugates in a problem that is not rational": (conjugates(), "conjugates are of no use"),
    "discs about the roots of a formula": (
        by_cases(
            "stable",
            "True",
            leaf(
                "stable",
                True,
                spectrum("[0]") | {"factors": [factor("1 0") | {"coefficients": "(1 a)"}]},
            ),
            A="[a]",
        ),
        "rational numbers only",
    ),
}
