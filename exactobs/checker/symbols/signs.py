"""Sets of the signs -1, 0 and 1 that a number may have."""

from __future__ import annotations

from functools import cache

Signs = frozenset[int]

RELATIONS = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
}
ANY = frozenset({-1, 0, 1})
NIL, NONZERO, NEGATIVE, NONPOSITIVE, POSITIVE, NONNEGATIVE = RELATIONS.values()


def sign_of(x: int) -> Signs:
    return POSITIVE if x > 0 else NEGATIVE if x < 0 else NIL


@cache
def of_product(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


def of_power(a: Signs, exponent: int) -> Signs:
    """For an exponent that is not 0."""
    return a if exponent % 2 else frozenset(map(abs, a))


@cache
def of_sum(a: Signs, b: Signs) -> Signs:
    if any(x * y < 0 for x in a for y in b):
        return ANY
    return frozenset(x or y for x in a for y in b)
