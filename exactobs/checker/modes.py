"""The rule for the table of modes."""

from __future__ import annotations

from math import prod
from typing import Any, NamedTuple

from .base import Verdict, fields, integer, items, load, need, table
from .irreducibility import irreducible
from .matrix import Mat, Number, eye, from_rows, read
from .plant import inputs
from .problem import Problem
from .ranks import characteristic, has_rank, induced
from .spaces import Space, closure
from .stability import Factor, companion, evaluate, product, spectrum


class Mode(NamedTuple):
    """A factor p of the characteristic polynomial, its multiplicity, and its value so far."""

    p: list[Number]
    times: int
    value: dict[str, Any]
    located: Factor | None = None


def modes(P: Problem, values: Any, evidence: Any) -> Verdict:
    """At a root of p, a PBH rank is n less the number of eigenvectors of the hidden map J."""
    names = "observed? reached? neither? spectrum modes"
    observed, reached, neither, eigenvalues, details = fields(evidence, names)
    found = factors(P, eigenvalues)
    p = [prod(mode.p[0] for mode in found), *product((mode.p, 1) for mode in found)[1:]]
    derivative = from_rows([[k * c for k, c in enumerate(p[::-1])][1:]], len(p) - 1)
    need(has_rank(len(p) - 1, derivative, companion(p)), "two factors share a root")
    seen = None if observed is None else closure(P.C, P.A, observed)
    driven = None if reached is None else closure(inputs(P).T, P.A.T, reached)
    copies: list[dict[str, int]] = [{} for _ in found]
    for mode, hidden, detail in zip(found, copies, items(details), strict=True):
        vectors, left, primes = fields(detail, "vectors? left? primes")
        need((vectors is None, left is None) == (not seen, not driven), "vectors without a space")
        need(mode.located or primes == [], "primes serve rational factors only")
        shown = irreducible(mode.located, primes) if mode.located else False
        mode.value["irreducible"], mode.value["multiplicity"] = shown or None, mode.times
        if seen:
            mode.value["pbh_rank"] = P.n - eigenvectors(mode, *seen, vectors)
        if driven:
            hidden["input_pbh_rank"] = P.n - eigenvectors(mode, *driven, left)
    derived = {"modes": [mode.value for mode in found]}
    maps = {
        name: pair[1] for name, pair in (("unobservable", seen), ("uncontrollable", driven)) if pair
    }
    if neither is not None:
        (unseen, J), (unreached, _) = seen, driven  # type: ignore[misc]
        maps["neither"] = induced(closure(unreached.N.T @ unseen.N, J, neither)[0], J)
    if "copies" not in table(values):
        return True, derived
    for name, J in maps.items():
        counts = [integer(entry[name], 0, J.n) for entry in items(values["copies"])]
        need(is_characteristic(J, found, counts), f"the copies that are {name} are miscounted")
        for hidden, count in zip(copies, counts):
            hidden[name] = count
    return True, derived | {"copies": copies}


def factors(P: Problem, evidence: Any) -> list[Mode]:
    """From a spectrum, or from factors that each pass Routh's test or fail a condition of it."""
    if "factors" in table(evidence):
        listed = spectrum(P.A, evidence, P.discrete)
        return [Mode(f.p, e, {"factor": f.text, "roots": f.location}, f) for f, e in listed]
    routh, found = load("symbols.routh"), []
    columns = map(items, fields(evidence, "polynomials multiplicities failing"))
    for text, times, failing in zip(*columns, strict=True):
        p = routh.monic(text, P.n)
        if failing is None:
            routh.passes(p, P.discrete)
        else:
            routh.fails(p, P.discrete, failing)
        found.append(Mode(p, integer(times, 1, P.n), {"factor": text, "stable": failing is None}))
    right = is_characteristic(P.A, found, [mode.times for mode in found])
    need(right, "the modes are not those of the characteristic polynomial")
    return found


def is_characteristic(K: Mat, found: list[Mode], counts: list[int]) -> bool:
    """Whether det(s I - K) is the product of the factors to these powers, but for a constant."""
    powers = [(mode.p, count) for mode, count in zip(found, counts)]
    if sum((len(p) - 1) * count for p, count in powers) != K.n:
        return False
    whole = product(powers)
    return from_rows([whole], K.n + 1) == from_rows([characteristic(K)], K.n + 1).times(whole[0])


def eigenvectors(mode: Mode, space: Space, J: Mat, vectors: Any) -> int:
    """How many independent eigenvectors J has at each root of the mode."""
    V = read(vectors, None, space.N.m)
    U = V.take(None, space.free)
    need(space.N @ U.T == V.T, "a vector of a mode is not hidden")
    need(not evaluate(mode.p, U, J.T), "a vector does not belong to its mode")
    nullity = V.m * (len(mode.p) - 1)
    need(has_rank(nullity, U, J.T), "the vectors of a mode are dependent")
    if V.m < mode.times:  # no root has more eigenvectors than its multiplicity
        need(has_rank(J.n - nullity, evaluate(mode.p, eye(J.n), J)), "a hidden vector is missing")
    return V.m
