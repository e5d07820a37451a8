"""Sparse matrices, their ranks, and stability from signs or a band."""

from .drafts import DROP, NOTHING, everything, expand, honest, space, spectrum, written


def listed(text):
    rows = expand(text)
    entries = [[[j, x] for j, x in enumerate(row) if x != "0"] for row in rows]
    return {"columns": len(rows[0]), "rows": entries}


def observable(A, C):
    n = len(expand(A))
    evidence = {"space": everything(n)}
    return written("observable", True, {"dimension": n}, evidence, A=listed(A), C=listed(C))


def shaped(*rows, columns=2):
    return CHAIN.about(A={"columns": columns, "rows": list(rows)})


def stable(A, holds, time="continuous", **evidence):
    return written("stable", holds, {}, evidence, A=A, time=time)


def in_steps(A, holds, **evidence):
    return stable(A, holds, "discrete", **evidence)


def undetectable(A, hidden, dimension=None, **more):
    """Nothing is measured, so the hidden map is A."""
    n = len(expand(A))
    evidence = {"observed": {"space": NOTHING}, "hidden": hidden, "counted": dimension is not None}
    values = {} if dimension is None else {"dimension": dimension}
    return written("detectable", False, values, evidence | more, A=A, C=[["0"] * n])


CHAIN = observable("[0 1; 0 0]", "[1 0]")
WIDE = {"columns": 2**15 + 1, "rows": [[], []]}
BOTH = {"blocks": [{"states": [0]}, {"states": [1, 2], "stable": DROP}]}
TWO_BLOCKS = "[2 0 0; 0 0 2; 0 2 0]"


def with_block(evidence):
    return {"blocks": [{"states": [0]}, {"states": [1, 2], "stable": evidence}]}


TRUTHS = {
    "a chain seen from its end": CHAIN,
    "a chain seen in its middle": observable("[1 1 0; 1 2 1; 0 1 3]", "[0 1 0]"),
    "a hidden mirror image": written(
        "observable",
        False,
        {"dimension": 2},
        {"space": space([0, 1], listed("[1; 0]"))},
        A=listed("[1 1 0; 1 2 1; 0 1 1]"),
        C="[0 1 0]",
    ),
    "discs with weights": stable("[-1 2; 1/4 -1]", True, dominant="(3 1)"),
    "a state that stays": in_steps("[1/2 1/2; 1/2 1/2]", False, growing="(1 1)"),
    "an undamped pair": stable("[0 1; -1 0]", False, diagonal_sum="0"),
    "Sturm's count on the boundary": in_steps("[0 1; 1 0]", False, sturm=2),
    "a rectangle": in_steps("[1/2 1/2; -1/2 1/2]", True, rectangle="(3/5 3/5)"),
    "a damped end": stable("[0 1; -1 -1]", True, damped=1),
    "a root near 1 + i": stable("[1 1; -1 1]", False, near="(1 99/100 1/2)"),
    "a count over blocks": undetectable(TWO_BLOCKS, with_block({"sturm": 2}), 0),
    "a count with a spectrum": undetectable(TWO_BLOCKS, with_block(spectrum("[0 2; 2 0]")), 0),
    "no count": undetectable(TWO_BLOCKS, BOTH),
}

LIES = {
    "a chain seen from its start": (observable("[0 1; 0 0]", "[0 1]"), "is larger"),
    "a mirror image seen": (observable("[1 1 0; 1 2 1; 0 1 1]", "[0 1 0]"), "is larger"),
    "equal modes seen by one sensor": (observable("[1 0; 0 1]", "[1 1]"), "is larger"),
    "a row of I for I": (observable("[1 0; 0 2]", "[1 0]"), "is larger"),
    "a square C for I": (observable("[1 0; 0 2]", "[1 0; 1 0]"), "is larger"),
    "discs with a negative weight": (stable("[1]", True, dominant="(-1)"), "is not positive"),
    "a disc on the axis": (stable("[-1 1; 1 -1]", True, dominant="(1 1)"), "a disc leaves"),
    "a disc on the circle": (in_steps("[-1]", True, dominant="(1)"), "a disc leaves"),
    "growth by a negative entry": (stable("[-1 -2; 2 -1]", False, growing="(1 1)"), "is negative"),
    "growth from zero": (stable("[-1]", False, growing="(0)"), "is zero or"),
    "growth from below": (stable("[-1]", False, growing="(-1)"), "is zero or"),
    "growth that falls": (in_steps("[1/2]", False, growing="(1)"), "falls"),
    "another trace": (stable("[-1]", False, diagonal_sum="1"), "another sum"),
    "a trace below the size": (in_steps("[1/2]", False, diagonal_sum="1/2"), "too small"),
    "a corner outside the band": (
        stable("[-1 0 2; 0 -1 0; 2 0 -1]", True, rectangle=[]),
        "not tridiagonal",
    ),
    "Sturm's test on complex modes": (stable("[1 2; -2 1]", True, sturm=0), "is not positive"),
    "Sturm's test at a zero mode": (stable("[-1 1; 1 -1]", True, sturm=0), "evidence gives 1"),
    "Sturm's test at -1": (in_steps("[-1/2 1/2; 1/2 -1/2]", True, sturm=0), "evidence gives 1"),
    "a rectangle with its corners outside": (
        in_steps("[3/4 3/4; -3/4 3/4]", True, rectangle="(4/5 4/5)"),
        "leaves the unit circle",
    ),
    "a rectangle too low": (in_steps("[0 1; -1 0]", True, rectangle="(1/2 1/2)"), "is passed"),
    "a rectangle too narrow": (in_steps("[-1]", True, rectangle="(1/2 1/2)"), "is passed"),
    "damping in discrete time": (in_steps("[-2]", True, damped=0), "nothing in discrete"),
    "damping of a symmetric chain": (stable("[-1 1; 1 0]", True, damped=0), "may gain energy"),
    "damping against a source": (stable("[-1 1; -1 2]", True, damped=0), "may gain energy"),
    "damping in the middle": (stable("[0 1 0; -1 -1 1; 0 -1 0]", True, damped=1), "no damped end"),
    "damping that is zero": (stable("[0 1; -1 0]", True, damped=0), "no damped end"),
    "a disc across the axis": (stable("[-1]", False, near="(1 0 2)"), "reaches into"),
    "a disc of negative radius": (stable("[-1]", False, near="(0 0 -1)"), "reaches into"),
    "a disc without a root": (stable("[-1]", False, near="(1 0 1)"), "no eigenvalue is shown"),
    "an unstable mode of nothing": (
        honest("detectable", A="[0]", C="[1]")
        .claim(holds=False, values={})
        .evidence(hidden={"diagonal_sum": "0"}, counted=False),
        "has no structure",
    ),
    "stable hidden modes": (undetectable("[1/2]", {"sturm": 0}), "hidden modes are stable"),
    "a block left uncounted": (undetectable(TWO_BLOCKS, BOTH, 2), "has no count"),
    "a trace for a count": (undetectable(TWO_BLOCKS, with_block({"trace": 1}), 2), "counts no"),
}

FLAWS = {
    "an entry twice": (shaped([[1, "0"], [1, "1"]], []), "must increase"),
    "an entry past the last column": (shaped([[2, "1"]], []), "from 0 to 1"),
    "an entry from the end": (shaped([[-1, "1"]], []), "from 0 to 1"),
    "a matrix too wide": (shaped([[1, "1"]], [], columns=3), "another shape"),
    "a matrix too high": (CHAIN.about(B={"columns": 1, "rows": [[]]}), "another shape"),
    "a negative width": (CHAIN.about(B={"columns": -1, "rows": [[], []]}), "from 0 to 32768"),
    "a width that costs no bytes": (CHAIN.about(B=WIDE), "from 0 to 32768"),
    "a sparse matrix within a case": (
        honest("observable", A="[a]", C="[1]").evidence(
            "tree.claims.0.evidence", space=space([0], WIDE)
        ),
        "takes no sparse matrix",
    ),
    "a weight too many": (stable("[-1]", True, dominant="(1 1)"), "expected 1 numbers"),
    "sides in continuous time": (stable("[-1]", True, rectangle="(1 1)"), "expected 0 numbers"),
    "two lemmas at once": (stable("[-1]", True, sturm=0, damped=0), "expected the keys"),
    "a number for counted": (undetectable("[2]", {"sturm": 1}, 0, counted=1), "counted is 1"),
}
