"""Lemmas on stability beyond those of a plain certificate, and the way to each."""

from __future__ import annotations

from typing import Any

from .base import Verdict, fields, indices, integer, items, load, need, table
from .matrix import Mat, eye, rational
from .ranks import induced
from .small import dot
from .spaces import closure
from .stability import Escape, stable

STRUCTURE = ("dominant", "growing", "diagonal_sum", "sturm", "rectangle", "damped", "near")


def stable_without_roots(K: Mat, evidence: Any, discrete: bool) -> bool:
    if "polynomials" in evidence:
        return load("symbols.routh").stable_by_routh(K, evidence, discrete)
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
        load("lyapunov").shows_stable(rational(K), evidence, discrete)
        return True
    if "form" in evidence:
        load("lyapunov").shows_unstable(rational(K), evidence, discrete)
        return False
    if "state" in evidence:
        Escape(rational(K), evidence, discrete).shows_in(eye(K.n))
        return False
    if "blocks" in evidence:
        return stable_by_blocks(rational(K), evidence, discrete)
    if not evidence.keys().isdisjoint(STRUCTURE):
        return load("structure").stable_by_structure(rational(K), evidence, discrete)
    return load("version1").stable_by_powers(rational(K), evidence, discrete)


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


def fades(A: Mat, C: Mat, L: Mat, evidence: Any, discrete: bool) -> bool:
    """Whether A is stable on <L, C|A> / <C|A>, which is <L N|J> on the hidden space."""
    observed, wanted, proof = fields(evidence, "observed wanted stable")
    space, J = closure(C, A, observed)
    quotient, _ = closure(L @ space.N, J, wanted)
    return stable(induced(quotient, J), proof, discrete)


def lasts(A: Mat, C: Mat, L: Mat, evidence: Any, discrete: bool) -> None:
    need(not fades(A, C, L, evidence, discrete), "the hidden modes that move L x are stable")


def uncounted(J: Mat, evidence: Any, discrete: bool) -> Verdict:
    need(not stable(J, evidence, discrete), "no hidden mode is unstable")
    return False, {}
