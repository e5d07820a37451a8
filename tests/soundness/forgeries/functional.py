"""Functional observability and detectability, and Darouach's conditions."""

from .drafts import NO_ROOTS, NOTHING, everything, honest, spectrum, written

SEEN = honest("functionally-observable", A="[2 0; 0 3]", C="[1 0]", L="[1 0]")
RANK = honest("darouach-rank", A="[1/2 2; 0 3]", C="[0 1]", L="[1 0]")
PENCIL = honest("darouach-detectability", A="[1/2]", C="[0]", L="[1]")
SHIFT = {"A": "[0 1 0 0; 0 0 1 0; 0 0 0 1; 0 0 0 0]", "C": "[1 0 0 0]"}


def detected(wanted, stable, **problem):
    evidence = {"observed": {"space": NOTHING}, "wanted": {"space": wanted}, "stable": stable}
    return written("functionally-detectable", True, {}, evidence, **problem)


def separated(vector):
    return RANK.claim(holds=False, values={}, evidence={"vector": vector})


def reduced(**entries):
    """The pencil said to fail because F22 is not zero."""
    evidence = {"kernel": NOTHING, "P": "[1]", "Q": "[1]", "rank": 0}
    return PENCIL.claim(holds=False, evidence=evidence | entries)


FADING = {
    "observed": {"space": NOTHING},
    "wanted": {"space": everything(1)},
    "stable": spectrum("[0]"),
}

LIES = {
    "a hidden function called observable": (SEEN.about(L="[1 1]"), "is not observable"),
    "a vector that the sensor sees": (SEEN.says(False).evidence(vector="(1 0)"), "must be hidden"),
    "a vector that L ignores": (SEEN.says(False).evidence(vector="(0 1)"), "must be hidden"),
    "an unstable function called detectable": (
        detected(everything(1), spectrum("[2]"), A="[2]"),
        "an unstable hidden mode",
    ),
    "a stable function called undetectable, with no state": (
        written("functionally-detectable", False, {}, {"escape": FADING}, A="[0]"),
        "that move L x are stable",
    ),
    "a function left out": (detected(NOTHING, NO_ROOTS, A="[2]"), "misses a row"),
    "the rank test, which a Jordan block fools": (
        detected({"pivots": [0], "rest": "[0]"}, spectrum("[0]"), A="[0 1; 0 2]", L="[1 0]"),
        "not invariant",
    ),
    "a wrong M1": (RANK.values(M1="[1]"), "L A is not"),
    "an M2 without entries": (RANK.values(M2=[[]]), "rows of 1 entries"),
    "a vector that C sees": (separated("(0 1)"), "does not separate"),
    "a vector of zero": (separated("(0 0)"), "does not separate"),
    "a pencil of too low a rank": (reduced(), "is not diag(I, 0)"),
    "a pencil of negative rank": (reduced(rank=-1), "from 0 to 1"),
    "a pencil of too high a rank": (reduced(rank=2), "from 0 to 1"),
    "a singular P": (
        PENCIL.about(A="[2]").evidence(P="[0]", rank=0, stable=NO_ROOTS),
        "is singular",
    ),
    "a singular Q": (
        PENCIL.about(A="[2]").evidence(Q="[0]", rank=0, stable=NO_ROOTS),
        "is singular",
    ),
    "a rank that drops at an unstable s": (
        PENCIL.about(A="[2]").evidence(stable=spectrum("[2]")),
        "holds is True",
    ),
}

FLAWS = {
    "evidence past F22": (
        honest("darouach-detectability", L="[0 1 0 0]", **SHIFT).evidence(stable=NO_ROOTS),
        "left over",
    ),
    "evidence past F12": (
        honest("darouach-detectability", L="[0 1 0 0; 0 0 1 0]", **SHIFT).evidence(stable=NO_ROOTS),
        "left over",
    ),
}
