"""Detectability, modes and decompositions."""

from .drafts import DROP, escape, everything, factor, honest, spectrum, written

DIAGONAL = "[2 0; 0 3]"
LOST = honest("detectable", A="[2]", C="[0]")
MODES = honest("modes", A=DIAGONAL, C="[1 0]")
FIRST, SECOND = MODES.last["values"]["modes"]


def listed(draft, *modes):
    """Each mode is its value, its hidden vectors and its primes."""
    details = [{"vectors": vectors, "primes": primes} for _, vectors, primes in modes]
    draft = draft.values(modes=[value for value, _, _ in modes], copies=DROP)
    return draft.evidence(modes=details)


def one_factor(A, coefficients, primes):
    """The characteristic polynomial of an observable pair, called irreducible."""
    f = factor(coefficients)
    chains = [{"powers": [1], "vectors": "[1 1]"}]
    evidence = {
        "observed": {"space": everything(2)},
        "spectrum": {"factors": [f], "multiplicities": [1], "chains": chains},
    }
    value = {"factor": f["coefficients"], "roots": f["location"], "multiplicity": 1, "pbh_rank": 2}
    draft = written("modes", True, {}, evidence, A=A, C="[1 1]")
    return listed(draft, (value | {"irreducible": True}, [], primes))


def unchanged(sizes, A=DIAGONAL, C="[1 0]"):
    """A decomposition with T = I."""
    values = {"T": "[1 0; 0 1]", "A_bar": A, "C_bar": C, "sizes": sizes}
    return written("observable-decomposition", True, values, {}, A=A, C=C)


def kalman(sizes, B="[1; 0]", **plant):
    return unchanged(sizes, **plant).claim(kind="kalman-decomposition").about(B=B).values(B_bar=B)


LIES = {
    "detectable with an unstable hidden mode": (
        LOST.says(True, dimension=1).evidence(escape=DROP),
        "a hidden mode is unstable",
    ),
    "undetectable with a stable hidden mode": (
        honest("detectable", A="[1/2]", C="[0]").says(False).evidence(escape=escape("(1)", "1 -2")),
        "does not belong",
    ),
    "a stable root counted as lost": (
        honest("detectable", A="[0 1; 1 1]", C="[0 0]").values(dimension=0),
        "'dimension' is 0",
    ),
    "the spectrum of A for that of the hidden map": (
        honest("detectable", A=DIAGONAL, C="[1 0]")
        .values(dimension=0)
        .evidence(hidden=spectrum(DIAGONAL)),
        "another degree",
    ),
    "one root listed as two": (
        listed(honest("modes", A="[2 0; 0 2]", C="[1 0; 0 1]"), *[(FIRST, [], [])] * 2).evidence(
            "spectrum",
            factors=[factor("1 -2")] * 2,
            multiplicities=[1, 1],
            chains=[{"powers": [1, 0], "vectors": "[1 0]"}, {"powers": [0, 1], "vectors": "[0 1]"}],
        ),
        "share a root",
    ),
    "a mode left out": (listed(MODES, (FIRST, [], [])), "malformed (ValueError"),
    "a hidden vector lent to another mode": (
        listed(MODES, (FIRST | {"pbh_rank": 1}, "[0 1]", []), (SECOND, "[0 1]", [])),
        "does not belong",
    ),
    "a hidden vector twice": (
        listed(MODES, (FIRST, [], []), (SECOND | {"pbh_rank": 0}, "[0 1; 0 2]", [])),
        "are dependent",
    ),
    "a hidden vector withheld": (
        listed(MODES, (FIRST, [], []), (SECOND | {"pbh_rank": 2}, [], [])),
        "is missing",
    ),
    "irreducible on no evidence": (one_factor(DIAGONAL, "1 -5 6", []), "'modes' is"),
    "irreducible, though it splits": (one_factor(DIAGONAL, "1 -5 6", [3, 5, 7]), "'modes' is"),
    "a composite modulus": (one_factor(DIAGONAL, "1 -5 6", [4]), "an unusable prime"),
    "a prime too small to count roots": (one_factor(DIAGONAL, "1 -5 6", [2]), "from 3 to 5000"),
    "a prime at which two roots meet": (
        one_factor("[2 0; 0 7]", "1 -9 14", [5]),
        "a repeated factor",
    ),
    "a prime that divides a denominator": (
        one_factor("[2 0; 0 1/5]", "1 -11/5 2/5", [5]),
        "an unusable prime",
    ),
    "a singular T": (
        unchanged([2, 0]).values(T="[1 0; 0 0]", A_bar="[2 1; 0 5]"),
        "is singular",
    ),
    "a wrong A_bar": (unchanged([1, 1]).values(A_bar="[2 0; 0 0]"), "A_bar is not"),
    "a wrong C_bar": (unchanged([1, 1]).values(C_bar="[2 0]"), "C_bar is not"),
    "an empty C_bar": (unchanged([1, 1]).values(C_bar=[]), "of 1 rows, found 0"),
    "a hidden block that feeds the seen one": (unchanged([1, 1], A="[2 1; 0 3]"), "is not zero"),
    "a hidden block that is measured": (unchanged([1, 1], C="[1 1]"), "is not zero"),
    "a seen block that is not observable": (unchanged([2, 0]), "is not observable"),
    "sizes that leave a state out": (unchanged([1, 0], C="[1 1]"), "2 sizes that add up to 2"),
    "three sizes": (unchanged([1, 1, 0]), "2 sizes that add up to 2"),
    "a negative size": (kalman([1, 1, -1, 1]), "from 0 to 2"),
    "a size past the states": (unchanged([3, 0]), "from 0 to 2"),
    "a wrong B_bar": (kalman([1, 0, 0, 1]).values(B_bar="[2; 0]"), "B_bar is not"),
    "a Kalman block wrongly hidden": (kalman([1, 0, 0, 1], C="[1 1]"), "is not zero"),
    "a Kalman block wrongly undriven": (kalman([1, 0, 0, 1], B="[1; 1]"), "is not zero"),
    "a Kalman block wrongly observable": (kalman([1, 0, 1, 0]), "is not observable"),
    "a Kalman block wrongly controllable": (kalman([1, 1, 0, 0]), "is not observable"),
}

FLAWS = {
    "a vector of a mode that the sensor sees": (
        listed(MODES, (FIRST, [], []), (SECOND, "[1 1]", [])),
        "is not hidden",
    ),
    "a costly prime": (one_factor("[0 1; 2 0]", "1 0 -2", [5003]), "from 3 to 5000"),
    "evidence for a decomposition": (unchanged([1, 1]).evidence(x=1), "expected the keys"),
    "evidence for Kalman's": (kalman([1, 0, 0, 1]).evidence(x=1), "expected the keys"),
}
