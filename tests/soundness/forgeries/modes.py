"""The hidden copies of a mode, and modes that are located by Routh's test."""

from .drafts import DROP, everything, honest, written

TWINS = honest("modes", A="[2 0; 0 2]", B="[1; 0]", C="[1 0]")
(COPIES,) = TWINS.last["values"]["copies"]
TWO = honest("modes", A="[2 0; 0 3]", B="[1; 0]")


def copies(**changes):
    return TWINS.values(copies=[COPIES | changes])


def by_routh(factor, failing, times=1, primes=(), A="[2]"):
    mode = {"factor": factor, "stable": failing is None, "irreducible": None, "multiplicity": times}
    evidence = {
        "observed": {"space": everything(1)},
        "spectrum": {"polynomials": [factor], "multiplicities": [times], "failing": [failing]},
        "modes": [{"vectors": [], "primes": list(primes)}],
    }
    return written("modes", True, {"modes": [mode | {"pbh_rank": 1}]}, evidence, A=A, C="[1]")


LIES = {
    "an unobservable copy left out": (copies(unobservable=0), "unobservable are miscounted"),
    "two hidden copies for one": (copies(neither=0), "neither are miscounted"),
    "a negative count": (copies(uncontrollable=-1), "from 0 to 1"),
    "the uncontrollable copy of another mode": (
        TWO.values(
            copies=[
                {"uncontrollable": 1, "input_pbh_rank": 2},
                {"uncontrollable": 0, "input_pbh_rank": 1},
            ]
        ),
        "uncontrollable are miscounted",
    ),
    "a left eigenvector withheld": (
        copies(input_pbh_rank=2).evidence("modes.0", left=[]),
        "is missing",
    ),
    "an unstable mode that passes": (by_routh("(1 -2)", None), "Routh's test fails"),
    "a stable mode that fails": (by_routh("(1 -1/2)", 0, A="[1/2]"), "Routh's test is met"),
    "a mode of another matrix": (by_routh("(1 -3)", 0), "not those of the characteristic"),
    "a mode that is none": (
        by_routh("(1 -2)", 0)
        .evidence(
            "spectrum", polynomials=["(1 -2)", "(1 -3)"], multiplicities=[1, 0], failing=[0, 0]
        )
        .values(modes=[]),
        "from 1 to 1",
    ),
    "a mode too often": (by_routh("(1 -2)", 0, times=2), "from 1 to 1"),
}

FLAWS = {
    "vectors without their space": (
        TWINS.values(copies=DROP).evidence(reached=DROP, neither=DROP),
        "vectors without a space",
    ),
    "a test too many": (
        by_routh("(1 -2)", 0).evidence("spectrum", failing=[0, 0]),
        "malformed (ValueError",
    ),
    "primes for a factor without discs": (by_routh("(1 -2)", 0, primes=[3]), "primes serve"),
}
