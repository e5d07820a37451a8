"""Lemmas on where the eigenvalues of a matrix lie, and on outputs that do not tend to zero."""

from __future__ import annotations

from typing import Any

from . import lyapunov
from .base import fields, indices, integer, items, need, table
from .matrix import Mat, Number, column, dot, eye, from_rows, rational, read, stack
from .polynomials import Factor, companion, evaluate, product
from .spaces import closure, has_rank

Spectrum = list[tuple[Factor, int]]
STRUCTURE = ("dominant", "growing", "diagonal_sum", "sturm", "rectangle", "damped", "near")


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
    if "lyapunov" in evidence:
        lyapunov.shows_stable(rational(K), evidence, discrete)
        return True
    if "form" in evidence:
        lyapunov.shows_unstable(rational(K), evidence, discrete)
        return False
    if "state" in evidence:
        Escape(rational(K), evidence, discrete).shows_in(eye(K.n))
        return False
    if "blocks" in evidence:
        return stable_by_blocks(rational(K), evidence, discrete)
    if not evidence.keys().isdisjoint(STRUCTURE):
        from .structure import stable_by_structure

        return stable_by_structure(rational(K), evidence, discrete)
    from .version1 import stable_by_powers

    return stable_by_powers(rational(K), evidence, discrete)


def stable_by_blocks(K: Mat, evidence: Any, discrete: bool) -> bool:
    """In this order of the states K is block triangular, so it has its blocks' eigenvalues."""
    blocks = [fields(block, "states stable?") for block in items(*fields(evidence, "blocks"))]
    order = [i for states, _ in blocks for i in indices(states, K.n)]
    need(sorted(order) == list(range(K.n)), "the blocks do not hold each state once")
    verdicts, end = set(), 0
    for states, shown in blocks:
        need(states, "a block is empty")
        end += len(states)
        need(not K.take(states, order[end:]), "a block reads a later one")
        block = K.take(states, states)
        if shown is not None:
            need("blocks" not in table(shown), "a block is split again")
            verdicts.add(stable(block, shown, discrete))
        elif len(states) == 1:
            (mode,) = block.numbers()[0]
            verdicts.add(abs(mode) < 1 if discrete else mode < 0)
    if False in verdicts:
        return False
    complete = all(len(states) == 1 or shown is not None for states, shown in blocks)
    need(complete, "a block is not shown to be stable")
    return True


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


def fades(A: Mat, C: Mat, L: Mat, evidence: Any, discrete: bool) -> bool:
    """Whether A is stable on <L, C|A> / <C|A>, which is <L N|J> on the hidden space."""
    observed, wanted, proof = fields(evidence, "observed wanted stable")
    space, J = closure(C, A, observed)
    quotient, _ = closure(L @ space.N, J, wanted)
    return stable(quotient.induced(J), proof, discrete)


def undetected(A: Mat, C: Mat, L: Mat, evidence: Any, discrete: bool) -> None:
    """From some state C x stays zero while L x does not tend to zero."""
    if "observed" in table(evidence):  # with long formulas no such state is written out
        need(not fades(A, C, L, evidence, discrete), "the hidden modes that move L x are stable")
        return
    escape = Escape(A, evidence, discrete)
    need(not C @ escape.path, "the sensors see the witness")
    escape.shows_in(L)
