"""Lemmas on roots, eigenvalues and growing outputs. A polynomial lists its leading term first."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import Any

from .base import agree, fields, integer, items, load, need, spend, table
from .small import Mat, dot, eye, from_rows, has_rank, numerators, read, stack


def product(powers: Iterable[tuple[list[Any], int]]) -> list[Any]:
    p: list[Any] = [1]
    for f, exponent in powers:
        for _ in range(exponent):
            padded = [0] * (len(f) - 1) + p + [0] * (len(f) - 1)
            p = [dot(f[::-1], padded[k : k + len(f)]) for k in range(len(p) + len(f) - 1)]
    return p


def evaluate(p: list[Any], V: Mat, K: Mat) -> Mat:
    """V p(K), by Horner's rule."""
    result = V.times(p[0])
    for c in p[1:]:
        result = result @ K + V.times(c)
    return result


def companion(p: list[Any]) -> Mat:
    """Multiplication by s modulo p, acting on rows of coefficients of 1, s, s^2, ..."""
    k = len(p) - 1
    last = from_rows([[c * Fraction(-1, p[0]) for c in p[:0:-1]]], k)
    return stack([eye(k).take(range(1, k)), last], k)


class Factor:
    """A polynomial of degree 1 to `most` in integers, `p`, whose roots are simple and placed."""

    def __init__(self, evidence: Any, discrete: bool, most: int) -> None:
        self.text, location, discs = fields(evidence, "coefficients location discs?")
        (self.p,), den = numerators(read([self.text]))
        self.degree = integer(len(self.p) - 1, 1, most)
        need(self.p[0] == den, "a factor must be monic")
        if self.degree == 1:
            need(discs is None, "a rational root takes no discs")
            beyond = abs(self.p[1]) - self.p[0] if discrete else -self.p[1]
            places = ["stable" if beyond < 0 else "beyond" if beyond > 0 else "boundary"]
        else:
            places = locate(self.p, discs, discrete)
        self.location = {place: places.count(place) for place in ("stable", "boundary", "beyond")}
        agree("location", location, self.location)
        self.unstable = self.degree - self.location["stable"]


def locate(p: list[int], evidence: Any, discrete: bool) -> list[str]:
    """Where each root lies, from discs of one radius, far apart, that hold one root each."""
    radius, centres = fields(evidence, "radius centres")
    n = len(p) - 1
    scaled, one = numerators(stack([read([[radius, "0"]]), read(centres, n, 2)], 2))
    (r, _), *points = scaled
    need(0 < 4 * r <= one, "the radius must be positive and at most 1/4")
    for (a, b), (c, d) in combinations(points, 2):
        spend()
        need((a - c) ** 2 + (b - d) ** 2 > 64 * r * r, "two discs are too close")
    spend(n * n * (max(abs(x) for row in scaled for x in row).bit_length() + one.bit_length()))
    homogeneous = [dot([c], [one**k]) for k, c in enumerate(p)]  # `dot` watches the time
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
        inside = a * a + b * b < (one - r) ** 2 if discrete else a < -r
        outside = a * a + b * b > (one + r) ** 2 if discrete else a > r
        need(inside or outside or symmetric, "a disc meets the boundary")
        places.append("stable" if inside else "beyond" if outside else "boundary")
    return places


def stable(K: Mat, evidence: Any, discrete: bool) -> bool:
    """Whether K is stable. Evidence that shows neither this nor the contrary is rejected."""
    if "factors" in table(evidence):
        return not any(f.unstable for f, _ in spectrum(K, evidence, discrete))
    return load("evidence").stable_without_roots(K, evidence, discrete)


def spectrum(K: Mat, evidence: Any, discrete: bool) -> list[tuple[Factor, int]]:
    """The characteristic polynomial, as factors with their multiplicities.

    Rows v with v p(K) = 0, whose degrees add up to n and which generate the whole space,
    make K similar to the direct sum of the companion matrices of the p.
    """
    listed, counts, chains, shown = fields(evidence, "factors multiplicities chains matrix?")
    need(shown is None or read(shown, K.n, K.n) == K, "the matrix shown is not the one meant")
    factors = [Factor(f, discrete, K.n) for f in items(listed)]
    stated = [integer(count, 1, K.n) for count in items(counts)]
    degree = sum(f.degree * count for f, count in zip(factors, stated, strict=True))
    need(degree == K.n, "the factors have another degree than the matrix")
    left, starts = stated, []
    for chain in items(chains):
        powers, vectors = fields(chain, "powers vectors")
        V = read(vectors, None, K.n)
        exponents = [integer(e, 0, most) for e, most in zip(items(powers), stated, strict=True)]
        p = product((f.p, e) for f, e in zip(factors, exponents))
        need(not evaluate(p, V, K), "a polynomial does not annihilate its vectors")
        left = [count - V.m * e for count, e in zip(left, exponents)]
        starts.append(V)
    need(not any(left), "the chains do not add up to the multiplicities")
    need(has_rank(K.n, stack(starts, K.n), K), "the chains do not fill the space")
    return list(zip(factors, stated))


def unstable_polynomial(evidence: Any, discrete: bool, most: int) -> list[Any]:
    """A polynomial with an unstable root, shown by discs or by a condition of Routh's test."""
    if "failing" in table(evidence):
        return load("symbols.routh").unstable_by_routh(evidence, discrete, most)
    f = Factor(evidence, discrete, most)
    need(f.unstable, "the mode of the witness is stable")
    return f.p


class Escape:
    """A state x with f(A)^m x = 0, where f has an unstable root.

    `path` has the columns x, A x, ..., as many as the degree of f^m; later states are their
    combinations. So rows that annihilate `path` stay zero for ever.
    """

    def __init__(self, A: Mat, evidence: Any, discrete: bool) -> None:
        state, factor, power = fields(evidence, "state factor power")
        self.state, self.f = read([state], 1, A.n).T, unstable_polynomial(factor, discrete, A.n)
        self.degree = len(self.f) - 1
        g = product([(self.f, integer(power, 1, A.n // self.degree))])
        states = [self.state.T]
        for _ in g[1:]:
            states.append(states[-1] @ A.T)
        combination = from_rows([g[::-1]], len(g)) @ stack(states, A.n)
        need(not combination, "the witness does not belong to its mode")
        self.path = stack(states[:-1], A.n).T

    def shows_in(self, L: Mat) -> None:
        """L x(t) does not tend to zero, because f is the least polynomial that annihilates it."""
        Y, k = L @ self.path, self.degree
        f = from_rows([self.f[::-1]], k + 1).T
        windows = (Y.take(None, range(t, t + k + 1)) for t in range(Y.n - k))
        need(not any(window @ f for window in windows), "the output does not obey the mode")
        reached = has_rank(k, Y.take(None, range(k)), companion(self.f).T)
        need(reached, "the mode does not show in the output")


def undetected(A: Mat, C: Mat, L: Mat, evidence: Any, discrete: bool) -> None:
    """From some state C x stays zero while L x does not tend to zero."""
    if "observed" in table(evidence):  # with long formulas no such state is written out
        return load("evidence").lasts(A, C, L, evidence, discrete)
    escape = Escape(A, evidence, discrete)
    need(not C @ escape.path, "the sensors see the witness")
    escape.shows_in(L)
