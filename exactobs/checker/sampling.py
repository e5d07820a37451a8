"""A continuous plant behind a zero-order hold. Only a problem with `sample` loads this file.

With `held`, the claims are about the discrete plant that it states, which is verified here.
Without it they are checked on the continuous plant, and only those that carry over are allowed.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import Rejected, brief, fields, integer, items, load, need, table
from .matrix import FIELD, Mat, eye, read, sparse, stack
from .values import NotRational

CARRIED_OVER = (
    *("stable", "observable", "detectable", "controllable", "stabilizable"),
    *("functionally-observable", "functionally-detectable"),
)
TWELFTH = "(sqrt(6) + sqrt(2))/4", "(sqrt(6) - sqrt(2))/4"
"""The cosine and sine of pi/12."""


def blocks(plant: Any) -> list[str]:
    return [key for key in ("A", "B", "Bw") if plant.get(key) is not None]


def plant_of_claims(problem: Any) -> Any:
    """The problem that the rules see. What it leaves out is read too, for its symbols."""
    need(problem["time"] == "continuous", "only a continuous plant can be sampled")
    rest = {key: x for key, x in problem.items() if key not in ("sample", "held")}
    read([[problem["sample"]]])
    if "held" not in problem:
        return rest
    held = table(problem["held"])
    fields(held, " ".join([*blocks(problem), "modes", "factors"]))
    for key in blocks(problem):
        read(held[key], len(problem["A"]), read(problem[key], len(problem["A"])).n)
    return rest | {key: held[key] for key in blocks(problem)} | {"time": "discrete"}


def check_sampling(problem: Any, claims: list[Any]) -> None:
    """For a well-formed problem."""
    if "held" in problem:
        check_held(problem)
        return
    try:
        read(problem["A"])
        need(read([[problem["sample"]]]).positive(), "the period is not positive")
    except NotRational:
        raise Rejected("without `held`, A and the period must be rational") from None
    for claim in claims:
        silent = claim["holds"] is None and claim["values"] == {}
        need(silent or claim["kind"] in CARRIED_OVER, f"{brief(claim['kind'])} needs `held`")


def check_held(problem: Any) -> None:
    """At all the values that the problem allows without `held`, which so excludes none."""
    names, held = load("symbols.names").Names(), problem["held"]
    names.read_problem({key: x for key, x in problem.items() if key != "held"})
    for text in items(held["factors"]):
        names.read_hint(text)
    for mode in items(held["modes"]):  # a case knows the laws of the constants met before it
        decay, angle, twelfths, *_ = fields(mode, "decay angle twelfths length P Q")
        names.formula(decay), names.formula(angle)  # so each is one whole argument
        for text in [*exponential(decay, angle), *(("pi", *TWELFTH) if twelfths else ())]:
            names.formula(text)
    for M in [
        *(held[key] for key in blocks(problem)),
        *(x[k] for x in held["modes"] for k in "PQ"),
    ]:
        for text in (text for row in items(M) for text in items(row)):
            names.formula(text)
    case = load("symbols.case").Case([], load("symbols.substitution").Substitution(names, {}))
    token = FIELD.set(load("symbols.matrices").Formulas(case))
    try:
        need(read([[problem["sample"]]]).positive(), "the period is not positive")
        n = len(problem["A"])
        G, E = (stack([read(x[key]).T for key in blocks(problem)], n).T for x in (problem, held))
        G = G.times(case.number(problem["sample"]))
        start = end = sparse(n, G.n)
        for mode in held["modes"]:
            start, end = start + read(mode["P"], n, G.n), end + moved(mode, G, case.number)
        need(start == eye(G.n).take(range(n)), "the modes do not add up to the identity")
        need(end == E, "the held matrices are not those of the sampled plant")
    finally:
        FIELD.reset(token)


def exponential(decay: str, angle: str) -> list[str]:
    turn = ["1", "0"] if angle == "0" else [f"cos({angle})", f"sin({angle})"]
    return ["1" if decay == "0" else f"exp({decay})", *turn]


def moved(mode: Any, G: Mat, number: Any) -> Mat:
    """The real part of Z exp N, where Z = P + i Q, and N is G with zero rows below it.

    As Z (N - s)^length = 0 for s = a + i w, the series of Z exp(N - s) ends there.
    """
    P, Q = (read(mode[key], G.m, G.n) for key in "PQ")
    a, w = number(mode["decay"]), number(mode["angle"])
    size, cos, sin = map(number, exponential(mode["decay"], mode["angle"]))
    if twelfths := integer(mode["twelfths"], -(10**9), 10**9):
        w, (c, s) = w + number("pi/12") * twelfths, map(number, TWELFTH)
        for _ in range(twelfths % 24):
            cos, sin = cos * c - sin * s, cos * s + sin * c
    total = sparse(G.m, G.n)
    for k in range(1, integer(mode["length"], 1, G.m + 1) + 1):
        total = total + P.times(size * cos) - Q.times(size * sin)
        PN, QN = (M.take(None, range(G.m)) @ G for M in (P, Q))
        P, Q = PN - P.times(a) + Q.times(w), QN - Q.times(a) - P.times(w)
        P, Q = P.times(Fraction(1, k)), Q.times(Fraction(1, k))
    need(not P and not Q, "a mode does not belong to its eigenvalue")
    return total
