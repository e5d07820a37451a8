"""The oracle's judge of the table of modes."""

import json

from .algebra import (
    ONE,
    above,
    at,
    characteristic,
    derivative,
    divide,
    eye,
    gcd,
    irreducible_factors,
    kernel,
    number,
    observability,
    pencil_diagonal,
    rank,
    root_counts,
    times,
    unstable_roots,
)


def pbh_rank(A, C, f):
    diagonal = pencil_diagonal(eye(A.n), A, C)
    parts = irreducible_factors(f)
    (found,) = {sum(bool(divide(d, g)[1]) for d in diagonal) for g, _ in parts}
    return found


def hidden_copies(A, C, f):
    """The dimension of the unobservable generalised eigenvectors at each root of f."""
    O = observability(C, A)
    parts = [g for g, _ in irreducible_factors(f)]
    (found,) = {(A.n - rank(O, at(times(*[g] * A.n), A))) // (len(g) - 1) for g in parts}
    return found


def unreached(S):
    return kernel(observability(S.B.T, S.A.T)).T


def copies(S, f, names):
    """Those hidden in both ways are the unobservable ones, less those that are reached too."""
    counts = {
        "unobservable": lambda: hidden_copies(S.A, S.C, f),
        "uncontrollable": lambda: hidden_copies(S.A.T, S.B.T, f),
        "neither": lambda: (
            hidden_copies(S.A, S.C, f) - hidden_copies(S.A, above([S.C, unreached(S)], S.n), f)
        ),
        "input_pbh_rank": lambda: pbh_rank(S.A.T, S.B.T, f),
    }
    return {name: counts[name]() for name in names}


def mode(S, f, stated):
    irreducible = [g for g, _ in irreducible_factors(f)] == [f]
    true = {
        "factor": stated["factor"],
        "irreducible": None if stated["irreducible"] is None else irreducible or "reducible",
        "multiplicity": max(1, int(stated["multiplicity"])),
        "roots": root_counts(f, S.discrete),
        "stable": not unstable_roots(f, S.discrete),
    }
    if "pbh_rank" in stated:
        true["pbh_rank"] = pbh_rank(S.A, S.C, f)
    del true["stable" if "roots" in stated else "roots"]
    return true


def modes(S, holds, values):
    listed = values["modes"]
    factors = [[number(c) for c in stated["factor"]] for stated in listed]
    true = {"modes": [mode(S, f, stated) for f, stated in zip(factors, listed)]}
    if "copies" in values:
        true["copies"] = [copies(S, *pair) for pair in zip(factors, values["copies"], strict=True)]
    whole = times(*(f for f, stated in zip(factors, listed) for _ in range(stated["multiplicity"])))
    distinct = gcd(times(*factors), derivative(times(*factors))) == [ONE]
    same = json.dumps(values, sort_keys=True) == json.dumps(true, sort_keys=True)
    return holds and same and distinct and whole == characteristic(S.A)
