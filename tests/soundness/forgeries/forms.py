"""Stability without roots: quadratic forms, one escaping state, and blocks."""

from .drafts import escape, spectrum
from .roots import stable

I2 = "[1 0; 0 1]"
FLOW = "continuous"


def decreasing(A, S, time="discrete", **more):
    return stable(True, A, {"lyapunov": S, **more}, time)


def negative(A, P, x, shift="0", time="discrete", **more):
    return stable(False, A, {"form": P, "shift": shift, "vector": x, **more}, time)


def blocks(holds, A, *parts, time="discrete"):
    """A part is its states, or a pair of them and their evidence."""
    listed = [
        dict(zip(("states", "stable"), part if isinstance(part, tuple) else (part,)))
        for part in parts
    ]
    return stable(holds, A, {"blocks": listed}, time)


LIES = {
    "a form that grows": (decreasing("[2]", "[1]"), "not diagonally dominant"),
    "a form that stays level": (decreasing("[0 1; -1 0]", I2, FLOW), "not diagonally dominant"),
    "a form for the other time domain": (decreasing("[-2]", "[1]"), "not diagonally dominant"),
    "a singular factor that misses the unstable mode": (
        decreasing("[1/2 0; 0 2]", "[1 0; 0 0]"),
        "not diagonally dominant",
    ),
    "a singular factor in continuous time": (
        decreasing("[-1 0; 0 1]", "[1 0]", FLOW),
        "not diagonally dominant",
    ),
    "a factor without rows": (decreasing("[2]", []), "not diagonally dominant"),
    "a decrease that is positive on the diagonal only": (
        decreasing("[-1 2; 2 -1]", I2, FLOW),
        "not diagonally dominant",
    ),
    "weights of both signs": (
        decreasing("[-1 2; 2 -1]", I2, FLOW, weights="(1 -1)"),
        "weight is not positive",
    ),
    "a negative form that grows": (negative("[1/2]", "[-1]", "(1)"), "not diagonally dominant"),
    "a form that is nowhere negative": (negative("[1/2]", "[1]", "(1)"), "not negative at"),
    "a form at the vector 0": (negative("[1/2]", "[1]", "(0)"), "not negative at"),
    "a shift into the stable region": (
        negative("[-1]", "[-1]", "(1)", "-3", FLOW),
        "shift is negative",
    ),
    "a form that is not symmetric": (
        negative("[0 1; -1 -1]", "[-1 -2; 1 0]", "(1 0)", "0", FLOW),
        "not symmetric",
    ),
    "an eigenvector of zero": (stable(False, "[1/2]", escape("(0)", "1 -1")), "does not show"),
    "an eigenvector that is none": (stable(False, "[1/2]", escape("(1)", "1 -1")), "not belong"),
    "blocks that read each other": (blocks(True, "[0 2; 2 0]", [0], [1]), "reads a later one"),
    "a state in no block": (blocks(True, "[0 0; 0 2]", [0]), "each state once"),
    "a block without evidence": (blocks(True, "[0 2; 2 0]", [0, 1]), "not shown to be stable"),
    "a diagonal entry on the circle": (blocks(True, "[0 0; 1 -1]", [0], [1]), "holds is True"),
    "a diagonal entry of 0": (blocks(True, "[0]", [0], time=FLOW), "holds is True"),
    "an unstable block among stable ones": (
        blocks(True, "[0 0 0; 1 0 2; 0 2 0]", [0], ([1, 2], spectrum("[0 2; 2 0]"))),
        "holds is True",
    ),
}

FLAWS = {
    "a margin that reaches the boundary": (
        decreasing("[-1]", "[1]", FLOW, margin="1"),
        "margin is not",
    ),
    "a margin past the circle": (decreasing("[1/2]", "[1]", margin="3/5"), "margin is not"),
    "a negative margin": (decreasing("[1/2]", "[1]", margin="-1"), "margin is not"),
    "an empty block": (blocks(True, "[0]", [0], []), "block is empty"),
    "a block within a block": (
        blocks(True, "[0]", ([0], {"blocks": [{"states": [0]}]})),
        "split again",
    ),
}
