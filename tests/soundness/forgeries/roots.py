"""Where eigenvalues lie: spectra, discs, powers, and states that escape."""

from .drafts import escape, factor, spectrum, written

HALF, THREE = factor("1 -1/2"), factor("1 -3")
GOLDEN, TURN = "[0 1; 1 1]", "[0 1; -1 0]"
STABLE, BOUNDARY, BEYOND = (
    {place: int(place == one) for place in ("stable", "boundary", "beyond")}
    for one in ("stable", "boundary", "beyond")
)


def stable(holds, A, evidence, time="discrete"):
    return written("stable", holds, {}, evidence, A=A, time=time)


def chained(holds, A, factors, multiplicities, *chains):
    listed = [{"powers": powers, "vectors": vectors} for powers, vectors in chains]
    evidence = {"factors": factors, "multiplicities": multiplicities, "chains": listed}
    return stable(holds, A, evidence)


def first_factor(holds, A, **entries):
    return stable(holds, A, spectrum(A)).evidence("factors.0", **entries)


def discs(A, place, radius, centres):
    """Both roots are said to lie at one place."""
    location = {name: 2 * count for name, count in place.items()}
    evidence = {"radius": radius, "centres": centres}
    return first_factor(place is STABLE, A, location=location, discs=evidence)


def powers(holds, A, bits=16, squarings=0):
    return stable(holds, A, {"bits": bits, "squarings": squarings})


def cayley(holds, A, step, inverse):
    return (
        powers(holds, A)
        .about(time="continuous")
        .evidence(cayley={"step": step, "inverse": inverse})
    )


def escapes(witness, **problem):
    return written("functionally-detectable", False, {}, {"escape": witness}, **problem)


LIES = {
    "a polynomial that is not the characteristic one": (
        chained(True, "[2]", [HALF], [1], ([1], "[1]")),
        "does not annihilate",
    ),
    "a multiple of the characteristic polynomial": (
        chained(False, "[1/2]", [HALF, THREE], [1, 1], ([1, 1], "[1]")),
        "another degree",
    ),
    "a factor of multiplicity 0": (
        chained(False, "[1/2]", [HALF, THREE], [1, 0], ([1, 0], "[1]")),
        "from 1 to 1",
    ),
    "a factor without a multiplicity": (
        chained(False, "[1/2]", [HALF, THREE], [1], ([1], "[1]")),
        "malformed (ValueError",
    ),
    "a factor in no chain": (
        chained(False, "[1/2 0; 0 1/2]", [HALF, THREE], [1, 1], ([1, 0], "[1 0; 0 1]")),
        "do not add up",
    ),
    "a chain that avoids the unstable mode": (
        chained(True, "[1/2 0; 0 3]", [HALF], [2], ([2], "[1 0]")),
        "do not fill",
    ),
    "a chain from zero": (chained(True, "[2]", [HALF], [1], ([1], "[0]")), "do not fill"),
    "a negative leading coefficient": (
        first_factor(False, "[1/2]", coefficients="(-2 1)", location=BEYOND),
        "must be monic",
    ),
    "a root on the circle called stable": (
        first_factor(True, "[-1]", location=STABLE),
        "'stable' is 1",
    ),
    "a root at 0 called stable in continuous time": (
        stable(True, "[0]", spectrum("[0]", False), "continuous"),
        "holds is True",
    ),
    "two discs around one root": (
        discs(GOLDEN, STABLE, "1/100", "[-618/1000 0; -618/1000 0]"),
        "too close",
    ),
    "discs without roots": (discs(GOLDEN, STABLE, "1/100", "[1/2 0; -1/2 0]"), "may hold no root"),
    "a negative radius": (discs(TURN, STABLE, "-1/8", "[0 1; 0 -1]"), "must be positive"),
    "roots near the circle said to be on it": (
        discs("[0 1; -999/1000 0]", BOUNDARY, "1/100", "[0 1; 0 -1]"),
        "meets the boundary",
    ),
    "nilpotent in continuous time": (
        stable(True, "[0]", {"nilpotent": 1}, "continuous"),
        "not stable in continuous time",
    ),
    "nilpotent, but not": (stable(True, "[1]", {"nilpotent": 1}), "is not zero"),
    "a trace below the size": (stable(False, "[9/10 5; 0 9/10]", {"trace": 1}), "too small"),
    "a large trace in continuous time": (
        stable(False, "[-2]", {"trace": 1}, "continuous"),
        "shows nothing in continuous time",
    ),
    "the trace of the power 0": (stable(False, "[1/2]", {"trace": 0}), "from 1 to 1"),
    "powers in continuous time": (
        powers(True, "[1/2]").about(time="continuous"),
        "takes a Cayley transform",
    ),
    "a Cayley transform in discrete time": (
        cayley(True, "[-1]", "1", "[1/2]").about(time="discrete"),
        "takes a Cayley transform",
    ),
    "a negative step": (cayley(True, "[1]", "-1", "[1/2]"), "step must be positive"),
    "the inverse of a singular matrix": (cayley(True, "[1]", "1", "[1/2]"), "too rough"),
    "an inverse whose error hides the root": (cayley(True, "[0]", "1", "[3/4]"), "decides nothing"),
    "a large norm taken for instability": (powers(False, "[1/2 5; 0 1/2]"), "decides nothing"),
    "powers that only rounding makes small": (
        powers(True, "[1/3 2/3; 2/3 1/3]", bits=4, squarings=6),
        "decides nothing",
    ),
    "an escape along a stable mode": (
        escapes(escape("(1)", "1 -1/2"), A="[1/2]"),
        "mode of the witness is stable",
    ),
    "an escape along a mode that A lacks": (
        escapes(escape("(1)", "1 -2"), A="[1/2]"),
        "does not belong",
    ),
    "a witness of zero": (escapes(escape("(0)", "1 -2"), A="[1/2]"), "does not show"),
    "an escape in plain sight": (escapes(escape("(1)", "1 -2"), A="[2]", C="[1]"), "sensors see"),
    "an escape that is seen one step later": (
        escapes(escape("(0 1)", "1 -2", 2), A="[2 1; 0 2]", C="[1 0]", L="[0 1]"),
        "sensors see",
    ),
    "an escape of which only a stable factor shows": (
        escapes(escape("(1 1)", "1 -5/2 1"), A="[1/2 0; 0 2]", L="[1 0]"),
        "does not show",
    ),
    "an escape of which a stable factor shows twice": (
        escapes(
            escape("(0 1 0 0)", "1 -5/2 1", 2),
            A="[1/2 1 0 0; 0 1/2 0 0; 0 0 0 0; 0 0 0 0]",
            L="[1 0 0 0]",
        ),
        "does not obey",
    ),
}

FLAWS = {
    "another matrix shown": (
        stable(True, "[0]", spectrum("[0]")).evidence(matrix="[1/2]"),
        "not the one meant",
    ),
    "a multiplicity past the size": (
        chained(True, "[1/2]", [HALF], [2], ([2], "[1]")),
        "from 1 to 1",
    ),
    "a negative power in a chain": (
        chained(True, "[1/2]", [HALF], [1], ([-1], "[0]"), ([1], "[1; 1]")),
        "from 0 to 1",
    ),
    "a power past the multiplicity": (
        chained(True, "[1/2]", [HALF], [1], ([1], "[1]"), ([9], [])),
        "from 0 to 1",
    ),
    "a power of no factor": (
        chained(True, "[1/2]", [HALF], [1], ([1, 1], "[1]")),
        "malformed (ValueError",
    ),
    "a constant factor": (first_factor(True, "[0]", coefficients="(1)"), "from 1 to 1"),
    "a factor past the size": (first_factor(True, "[0]", coefficients="(1 0 0)"), "from 1 to 1"),
    "discs for a rational root": (first_factor(True, "[0]", discs={}), "takes no discs"),
    "a radius of 0": (discs(TURN, BOUNDARY, "0", "[0 1; 0 -1]"), "must be positive"),
    "a wide radius": (discs("[0 10; -10 0]", BEYOND, "1", "[0 10; 0 -10]"), "at most 1/4"),
    "nilpotent of index 0": (stable(True, "[0]", {"nilpotent": 0}), "from 1 to 1"),
    "nilpotent past the size": (stable(True, "[0]", {"nilpotent": 2}), "from 1 to 1"),
    "no bits": (powers(True, "[0]", bits=0), "from 1 to 4096"),
    "too many bits": (powers(True, "[0]", bits=4097), "from 1 to 4096"),
    "negative squarings": (powers(True, "[0]", squarings=-1), "from 0 to 64"),
    "too many squarings": (powers(True, "[0]", squarings=65), "from 0 to 64"),
    "powers that explode": (powers(False, "[3]", squarings=15), "grow too large"),
    "an escape of power 0": (escapes(escape("(1)", "1 -2", 0), A="[2]"), "from 1 to 1"),
    "an escape of needless power": (escapes(escape("(1)", "1 -2", 2), A="[2]"), "from 1 to 1"),
}
