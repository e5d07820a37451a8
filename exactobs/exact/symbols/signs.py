"""Sets of the signs -1, 0 and 1 that a number may have, and their arithmetic."""

from __future__ import annotations

from functools import cache
from typing import Any

Signs = frozenset[int]

ZERO, POSITIVE, NEGATIVE = frozenset({0}), frozenset({1}), frozenset({-1})
NONZERO, NONNEGATIVE, NONPOSITIVE = POSITIVE | NEGATIVE, POSITIVE | ZERO, NEGATIVE | ZERO
UNKNOWN = NONZERO | ZERO

RELATION = {
    ZERO: "==",
    NONZERO: "!=",
    NEGATIVE: "<",
    NONPOSITIVE: "<=",
    POSITIVE: ">",
    NONNEGATIVE: ">=",
}
SIGNS = {relation: signs for signs, relation in RELATION.items()}


def sign(x: Any) -> Signs:
    """Of a rational number."""
    if x == 0:
        return ZERO
    return POSITIVE if x > 0 else NEGATIVE


@cache
def times(a: Signs, b: Signs, exponent: int = 1) -> Signs:
    """The signs of x y^exponent. For a negative exponent y must not be zero."""
    return frozenset(x * y ** abs(exponent) for x in a for y in b)


@cache
def plus(a: Signs, b: Signs) -> Signs:
    sums = (x + y for x in a for y in b)
    opposed = (1 in a and -1 in b) or (-1 in a and 1 in b)
    return UNKNOWN if opposed else frozenset(max(-1, min(total, 1)) for total in sums)
