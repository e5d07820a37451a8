"""Lemmas on where the eigenvalues of a matrix lie, and on outputs that do not tend to zero."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .base import fields, integer, items, need, table
from .matrix import Mat, Number, column, dot, eye, from_rows, rational, read, stack
from .polynomials import Factor, companion, evaluate, product
from .spaces import has_rank

Spectrum = list[tuple[Factor, int]]


def stable(K: Mat, evidence: Any, discrete: bool) -> bool:
    """Whether K is stable. Evidence that shows neither this nor the contrary is rejected."""
    if "factors" in table(evidence):
        return not any(f.unstable for f, _ in spectrum(K, evidence, discrete))
    if "polynomials" in evidence:
        from .symbols.routh import stable_by_routh

        return stable_by_routh(K, evidence, discrete)
    if "nilpotent" in evidence:
        (index,) = fields(evidence, "nilpotent")
        need(discrete, "a nilpotent matrix is not stable in continuous time")
        need(not raised(K, index), "the power of the matrix is not zero")
        return True
    if "trace" in evidence:  # the trace of the square of M needs no further product
        M = raised(rational(K), fields(evidence, "trace")[0])
        need(discrete, "a large trace shows nothing in continuous time")
        need(abs(sum(map(dot, M.rows, M.T.rows))) >= K.n * M.den**2, "the trace is too small")
        return False
    return stable_by_powers(rational(K), evidence, discrete)


def raised(K: Mat, exponent: Any) -> Mat:
    power = K
    for bit in bin(integer(exponent, 1, K.n))[3:]:
        power = power @ power @ K if bit == "1" else power @ power
    return power


def spectrum(K: Mat, evidence: Any, discrete: bool) -> Spectrum:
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


def stable_by_powers(K: Mat, evidence: Any, discrete: bool) -> bool:
    """Square in fixed point, with a bound on the error, until the norm or the trace decides."""
    bits, squarings, cayley = fields(evidence, "bits squarings cayley?")
    n, one = K.n, 1 << integer(bits, 1, 4096)
    need((cayley is None) == discrete, "continuous time, and it alone, takes a Cayley transform")
    error = 0  # like M, in units of 1 / one
    if cayley is not None:  # K becomes 2 (I - h K)^-1 - I, which maps Re s < 0 onto |s| < 1
        step, inverse = fields(cayley, "step inverse")
        h, X = rational(read([[step]])), rational(read(inverse, n, n))
        need(h.positive(), "the step must be positive")
        R = eye(n) - X @ (eye(n) - K.times(h.numbers()[0][0]))
        need(2 * R.norm() <= R.den, "the inverse is too rough")
        error = 4 * R.norm() * X.norm() * one // (R.den * X.den) + 1
        K = X.times(2) - eye(n)
    M, error = floor(K.times(one)), error + n
    for _ in range(integer(squarings, 0, 64)):
        need((M.norm() + error).bit_length() <= 8192, "the powers grow too large")
        error = (2 * M.norm() + error) * error // one + 1 + n
        M = floor((M @ M).times(Fraction(1, one)))
    if M.norm() + error < one:
        return True
    need(abs(M.trace().rows[0][0]) >= n * (one + error), "the power decides nothing")
    return False


def floor(M: Mat) -> Mat:
    return Mat([[x // M.den for x in row] for row in M.rows], M.n)


def unstable_polynomial(evidence: Any, discrete: bool, most: int) -> list[Number]:
    """A polynomial with an unstable root, shown by discs or by a condition of Routh's test."""
    if "failing" in table(evidence):
        from .symbols.routh import unstable_by_routh

        return unstable_by_routh(evidence, discrete, most)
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
        self.state, self.f = column(state, A.n), unstable_polynomial(factor, discrete, A.n)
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
    escape = Escape(A, evidence, discrete)
    need(not C @ escape.path, "the sensors see the witness")
    escape.shows_in(L)
