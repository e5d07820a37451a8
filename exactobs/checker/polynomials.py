"""Lemmas on polynomials: where the roots lie, and irreducibility.

A polynomial is a list of numbers, the leading coefficient first. That is 1, or in a Factor the
positive integer that clears all denominators.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import Any

from .base import agree, fields, integer, items, need, spend
from .matrix import Mat, Number, dot, eye, rational, read, sparse, stack
from .spaces import is_prime, rank_modulo

PLACES = ("stable", "boundary", "beyond")


def product(powers: Iterable[tuple[list[Number], int]]) -> list[Number]:
    p: list[Number] = [1]
    for f, exponent in powers:
        for _ in range(exponent):
            padded = [0] * (len(f) - 1) + p + [0] * (len(f) - 1)
            p = [dot(f[::-1], padded[k : k + len(f)]) for k in range(len(p) + len(f) - 1)]
    return p


def evaluate(p: list[Number], V: Mat, K: Mat) -> Mat:
    """V p(K), by Horner's rule."""
    result = V.times(p[0])
    for c in p[1:]:
        result = result @ K + V.times(c)
    return result


def companion(p: list[Number]) -> Mat:
    """Multiplication by s modulo p, acting on rows of coefficients of 1, s, s^2, ..."""
    k = len(p) - 1
    last = [(k - 1, j, p[k - j] * Fraction(-1, p[0])) for j in range(k)]
    return sparse(k, k, [(j, j + 1, 1) for j in range(k - 1)] + last)


class Factor:
    """A polynomial of degree 1 to `most` with simple roots, counted by where they lie."""

    def __init__(self, evidence: Any, discrete: bool, most: int) -> None:
        self.text, location, discs = fields(evidence, "coefficients location discs?")
        monic = rational(read([self.text]))
        self.p, self.degree = monic.rows[0], integer(monic.n - 1, 1, most)
        need(self.p[0] == monic.den, "a factor must be monic")
        if self.degree == 1:
            need(discs is None, "a rational root takes no discs")
            beyond = abs(self.p[1]) - self.p[0] if discrete else -self.p[1]
            places = [PLACES[(beyond >= 0) + (beyond > 0)]]
        else:
            places = locate(self.p, discs, discrete)
        self.location = {place: places.count(place) for place in PLACES}
        agree("location", location, self.location)
        self.unstable = self.degree - self.location["stable"]


def locate(p: list[int], evidence: Any, discrete: bool) -> list[str]:
    """Where each root lies, from discs of one radius, far apart, that hold one root each."""
    radius, centres = fields(evidence, "radius centres")
    n = len(p) - 1
    scaled = rational(stack([read([[radius, "0"]]), read(centres, n, 2)], 2))
    (r, _), *points = scaled.rows
    one = scaled.den
    need(0 < 4 * r <= one, "the radius must be positive and at most 1/4")
    for (a, b), (c, d) in combinations(points, 2):
        spend()
        need((a - c) ** 2 + (b - d) ** 2 > 64 * r * r, "two discs are too close")
    spend(n * n * (scaled.bits + one.bit_length()))
    homogeneous, scale = [], 1
    for c in p:
        spend()
        homogeneous.append(c * scale)
        scale *= one
    # With this symmetry the mirror image of a root is a root. If a disc meets the boundary, the
    # image lies within 7 r of the centre, so it is the same root, which is then on the boundary.
    symmetric = p[::-1] in (p, [-c for c in p]) if discrete else not any(p[1::2])
    places = []
    for a, b in points:
        x = y = dx = dy = 0
        for c in homogeneous:
            spend()
            dx, dy = dx * a - dy * b + x, dx * b + dy * a + y
            x, y = x * a - y * b + c, x * b + y * a
        # Some root lies within n |p(z) / p'(z)| of any z.
        need(n * n * (x * x + y * y) <= r * r * (dx * dx + dy * dy), "a disc may hold no root")
        size = a * a + b * b
        inside, outside = (
            (size < (one - r) ** 2, size > (one + r) ** 2) if discrete else (a < -r, a > r)
        )
        need(inside or outside or symmetric, "a disc meets the boundary")
        places.append("stable" if inside else "beyond" if outside else "boundary")
    return places


def irreducible(f: Factor, primes: Any) -> bool:
    """Whether no degree of a proper factor over Q fits the factors modulo each of the primes."""
    possible = set(range(1, f.degree))
    for p in items(primes):
        need(is_prime(integer(p, f.degree + 1, 5000)) and f.p[0] % p, "an unusable prime")
        sums = {0}
        for degree in degrees_modulo(f.p, p):
            sums |= {s + degree for s in sums}
        possible &= sums
    return not possible


def degrees_modulo(f: list[int], p: int) -> list[int]:
    """The degrees of the irreducible factors of f modulo p, from the Frobenius map Q."""
    n = len(f) - 1
    tail = [-c * pow(f[0], -1, p) % p for c in f[:0:-1]]
    rows, power = [], [1] + [0] * (n - 1)
    for _ in range(n):  # row i of Q is s^(p i) modulo f
        spend()
        rows.append(power)
        for _ in range(p):
            power = [(x + power[-1] * c) % p for x, c in zip([0, *power], tail)]
    Q = Mat(rows, n)
    need(rank_modulo(Q, None, p, n) == n, "the polynomial has a repeated factor modulo a prime")
    degrees: list[int] = []
    M, k = eye(n), 1
    while 2 * k <= n - sum(degrees):  # the trace of Q^k counts the roots in the field GF(p^k)
        M = Mat([[x % p for x in row] for row in (M @ Q).rows], n)
        new = M.trace().rows[0][0] % p - sum(d for d in degrees if k % d == 0)
        degrees += [k] * (new // k)
        k += 1
    left = n - sum(degrees)  # too small for two factors of degree k or more
    return [*degrees, left] if left else degrees
