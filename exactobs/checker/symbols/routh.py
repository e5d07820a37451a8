"""Stability from the coefficients alone: the Routh-Hurwitz test in Lienard and Chipart's form."""

from __future__ import annotations

from typing import Any

from ..base import fields, integer, items, need
from ..matrix import Mat, Number, eye, from_rows, read
from ..ranks import characteristic, determinant
from ..stability import product


def monic(coefficients: Any, most: int) -> list[Number]:
    row = read([coefficients])
    integer(row.n - 1, 1, most)
    need(row.take(None, [0]) == eye(1), "a factor must be monic")
    return [1, *row.numbers()[0][1:]]


def half_plane(f: list[Number], discrete: bool) -> list[Number]:
    """In discrete time (s - 1)^d f((s + 1) / (s - 1)), kept at length d + 1.

    Its first coefficient is f(1), which is positive if f is stable. So a drop in degree fails
    the test like any other coefficient that is not positive.
    """
    if not discrete:
        return f
    d = len(f) - 1
    powers = from_rows([product([([1, 1], d - k), ([1, -1], k)]) for k in range(d + 1)], d + 1)
    return (from_rows([f], d + 1) @ powers).numbers()[0]


def tested(q: list[Number], k: int) -> Mat:
    """Up to the degree d, coefficient k. Past it, the Hurwitz determinant of size k - d."""
    d = len(q) - 1
    if k <= d:
        return from_rows([[q[k]]], 1)
    places = [[2 * j + 1 - i for j in range(k - d)] for i in range(k - d)]
    rows = [[q[place] if 0 <= place <= d else 0 for place in row] for row in places]
    return determinant(from_rows(rows, k - d))


def passes(f: list[Number], discrete: bool) -> None:
    """Every other coefficient from the last, the first, and every other determinant."""
    q, d = half_plane(f, discrete), len(f) - 1
    for k in (0, *range(d, 0, -2), *range(2 * d - 1, d, -2)):
        need(tested(q, k).positive(), "a condition of Routh's test fails")


def fails(f: list[Number], discrete: bool, k: Any) -> None:
    """If f were stable, every coefficient and every determinant would be positive."""
    value = tested(half_plane(f, discrete), integer(k, 0, 2 * len(f) - 3))
    need(not value.positive(), "the condition of Routh's test is met")


def polynomial_of(K: Mat) -> list[Number]:
    """det(s I - K), which for a triangular K is quickly had from the diagonal."""
    if len({i < j for i, j, _ in K.entries if i != j}) == 2:
        return characteristic(K)
    return product([([1, row[i] * -1], 1) for i, row in enumerate(K.numbers())])


def stable_by_routh(K: Mat, evidence: Any, discrete: bool) -> bool:
    """The characteristic polynomial as a product. `failing` names a factor and its condition."""
    listed, counts, failing = fields(evidence, "polynomials multiplicities failing?")
    factors = [monic(f, K.n) for f in items(listed)]
    powers = [(f, integer(e, 1, K.n)) for f, e in zip(factors, items(counts), strict=True)]
    need(sum((len(f) - 1) * e for f, e in powers) == K.n, "the factors have another degree")
    same = from_rows([product(powers)], K.n + 1) == from_rows([polynomial_of(K)], K.n + 1)
    need(same, "the factors are not those of the characteristic polynomial")
    if failing is None:
        for f in factors:
            passes(f, discrete)
        return True
    position, k = items(failing)
    fails(factors[integer(position, 0, len(factors) - 1)], discrete, k)
    return False


def unstable_by_routh(evidence: Any, discrete: bool, most: int) -> list[Number]:
    coefficients, k = fields(evidence, "coefficients failing")
    f = monic(coefficients, most)
    fails(f, discrete, k)
    return f
