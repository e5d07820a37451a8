"""Ranks, invariant spaces, and the minors shown to a reader."""

from .drafts import NOTHING, everything, honest, space, written

RING = honest("observable", A="[1/2 2; 0 3]", C="[0 1]")
FULL = honest("observable", A="[1/2 2; 0 3]", C="[1 0]")
SEVEN = [[str(int(i == j)) for j in range(7)] for i in range(7)]


def observed(basis, n=2, **problem):
    k = len(basis["pivots"])
    return written("observable", k == n, {"dimension": k}, {"space": basis}, **problem)


def minor(**entries):
    return FULL.evidence("minor", **entries)


LIES = {
    "a space that misses C": (observed(NOTHING, A="[1 0; 0 2]", C="[1 1]"), "misses a row"),
    "a space too large": (observed(everything(2), A="[1 0; 0 2]", C="[1 0]"), "is larger"),
    "a space from no rows at all": (observed(everything(2), A="[1 0; 0 2]", C=[]), "is larger"),
    "a space that is not invariant": (
        observed(space([0], "[0]"), A="[1 1; 0 2]", C="[1 0]"),
        "not invariant",
    ),
    "a space that is invariant only modulo the checker's prime": (
        observed(space([0], "[0]"), A="[1 16777213; 0 2]", C="[1 0]"),
        "not invariant",
    ),
    "denominators that the checker's prime divides": (
        observed(everything(2), A="[1/16777213 0; 0 1/16777213]", C="[1 1/16777213]"),
        "is larger",
    ),
    "a minor of a space that misses a row": (
        observed(space([0], "[0]"), A="[0 0; 0 0]", C="[1 0; 0 1]").evidence(
            minor={"rows": [[0, 0]], "matrix": "[1 0]", "value": "1"}
        ),
        "misses a row",
    ),
    "a pivot twice": (observed(space([0, 0], [[], []]), A="[1 0; 0 2]", C="[1 0]"), "increase"),
}

FLAWS = {
    "a modulus of the forger's": (RING.evidence(modulus=4), "expected the keys"),
    "true for a pivot": (RING.evidence("space", pivots=[True]), "an integer from 0 to 1"),
    "a pivot from the end": (RING.evidence("space", pivots=[-1]), "an integer from 0 to 1"),
    "a pivot past the end": (RING.evidence("space", pivots=[2]), "an integer from 0 to 1"),
    "an empty basis with a pivot": (RING.evidence("space", rest=[]), "of 1 rows, found 0"),
    "a minor of other rows": (minor(rows=[[0, 1], [0, 0]]), "not those named"),
    "a minor of another value": (minor(value="3"), "zero or has another value"),
    "a minor that is zero": (
        minor(rows=[[0, 0], [0, 0]], matrix="[1 0; 1 0]", value="0"),
        "zero or has another value",
    ),
    "a minor's row from the end": (minor(rows=[[-1, 0], [0, 1]]), "from 0 to 0"),
    "a minor's row past the end": (minor(rows=[[1, 0], [0, 1]]), "from 0 to 0"),
    "a minor's negative power": (minor(rows=[[0, -1], [0, 1]]), "from 0 to 2"),
    "a minor's needless power": (minor(rows=[[0, 0], [0, 3]]), "from 0 to 2"),
    "a minor of size 0": (
        observed(NOTHING, A="[1 0; 0 2]", C=[]).evidence(
            minor={"rows": [], "matrix": [], "value": "1"}
        ),
        "from 1 to 6",
    ),
    "a minor with 7! terms": (
        observed(everything(7), 7, A=SEVEN, C=SEVEN).evidence(
            minor={"rows": [[i, 0] for i in range(7)], "matrix": SEVEN, "value": "1"}
        ),
        "from 1 to 6",
    ),
    "rows so long that residues would overflow their slots": (
        lambda checker: checker.spaces.has_rank(0, checker.matrix.sparse(0, 2**15)),
        "too wide",
    ),
}
