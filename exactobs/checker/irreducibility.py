"""A lemma that shows a polynomial to be irreducible over Q, from its factors modulo primes."""

from __future__ import annotations

from typing import Any

from .base import integer, items, need, spend
from .matrix import Mat, eye
from .ranks import is_prime, rank_modulo
from .stability import Factor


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
