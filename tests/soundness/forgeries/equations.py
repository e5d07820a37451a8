"""Zeros that several equations force only together."""

from .cases import always, by_cases, leaf, never
from .drafts import everything, space

CURVES = ("a**2 + b**2 == 2", "a*b == 1")
"""They touch at (1, 1) and (-1, -1)."""

ZERO = "a**3 - 2*a + b"
"""a times the first equation less b times the second. Long division by them leaves it as it is."""

HIGH = "(a**1000)**20*(b**1000)**20"


def sensors(C, dimension, basis):
    tree = leaf("observable", dimension == 2, {"space": basis}, dimension=dimension)
    values = {"dimension": dimension}
    problem = {"A": "[0 0; 0 0]", "C": C, "assume": list(CURVES)}
    return by_cases("observable", str(dimension == 2), tree, values=values, **problem)


def past_the_highest_degree():
    """The last equation is 0 over the integers once it is divided, but not modulo the prime. No
    other equation may take its place, least of all the first, whose degree is 2^16 - 1."""
    prime, names = 1073741789, list("cabduvxys")
    f, g, h = f"({prime}*u**3 + x*s)", f"({prime}*v**3 + y*s)", "(y*u**3 - x*v**3)"
    return always(
        f"({prime} + {h})*(c**2*a**2*b - d**3) == 0",
        "c == (a**1000)**32*a**767*(b**1000)**32*b**767*d",
        *(f"{x} == 0" for x in (f, g, f"{f} + {g} + {h}")),
        entries=names,
        point=dict.fromkeys(names, "0") | {"d": "1"},
    ).evidence(order=names)


TRUTHS = {
    "a condition that two equations give": always(f"{ZERO} == 0 and b**3 - 2*b + a == 0", *CURVES),
    "an entry that two equations make zero": sensors([["1", ZERO]], 1, space([0], "[0]")),
    "a product that two equations make zero": never(
        "a - b != 0", {"sum": [["a - b"] * 2]}, *CURVES
    ),
    "equations that have no common solution": never("a + b == 1", {"sum": [["1"]]}, *CURVES),
    "a term that a division brings in": always(f"a**4*({ZERO}) + a*b == 1", *CURVES),
    "a zero in which leading terms cancel": always(
        "a**2 == b**2", "a*b == c", "b*c == a", "a*c == b", entries=("a", "b", "c")
    ),
    "cuts for the one factor that matters": never(
        "a**2 - a + 1 <= 0", {"symbol": "a", "cuts": ["0"], "only": ["a**2 - a + 1"]}, "a**3 < 2"
    ),
    "a zero times the prime": always(f"1073741789*({ZERO}) == 0", *CURVES),
}

LIES = {
    "a member that the prime alone gives": (past_the_highest_degree(), "not the same modulo"),
    "a zero at only one of the solutions": (always("a == 1", *CURVES), "not shown to agree"),
    "a zero that is called positive": (always(f"{ZERO} > 0", *CURVES), "not shown to agree"),
    "a zero modulo the prime alone": (
        always("a*b - b + 1073741789*a == 0", "a*b == b", "a**2 == b**2"),
        "not shown to agree",
    ),
    "a rank from an entry that is zero": (
        sensors([["1", "0"], ["0", ZERO]], 2, everything(2)),
        "larger than its rows span",
    ),
    "a product that is not zero": (
        never("a + b != 0", {"sum": [["a + b"] * 3]}, *CURVES),
        "contradicts nothing",
    ),
    "a zero product of factors that may be zero": (
        never("a > 0", {"sum": [["a - b"] * 2]}, *CURVES),
        "contradicts nothing",
    ),
}

FLAWS = {
    "a degree that would upset the order": (
        always(f"{HIGH} == 1", "a**30 == 1", "(b**1000)**21 == 1"),
        "too high for the equations",
    ),
}
