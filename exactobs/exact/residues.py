"""Sylvester's equation modulo a prime, where its exact solution would have very long entries."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import nmod_mat

from .matrix import Matrix
from .polynomials import Poly

Residues = list[list[int]]


def _reduced(M: Matrix, p: int) -> Any:
    top, bottom = M.raw.numer_denom()
    if not bottom % p:
        raise ZeroDivisionError("the prime divides a denominator")
    return nmod_mat(top, p) * pow(int(bottom), -1, p)


def _listed(M: Any) -> Residues:
    return [list(map(int, row)) for row in M.tolist()]


def residues(M: Matrix, p: int) -> Residues:
    """Raises ZeroDivisionError if p divides a denominator."""
    return _listed(_reduced(M, p))


def rank_modulo(rows: Residues, K: Matrix, p: int) -> int:
    """Of R, R K, R K^2, ..."""
    block, step, flat = nmod_mat(rows, p), _reduced(K, p), []
    for _ in range(K.nrows):
        flat += block.entries()
        block *= step
    return int(nmod_mat(len(rows) * K.nrows, K.nrows, flat, p).rank())


def sylvester(F: Matrix, K: Matrix, f: Poly, p: int) -> Callable[[Residues], Residues]:
    """The map from R to the Z with Z K - F Z = R modulo p, where f(K) = 0.

    Horner's rule builds Z f(K) - f(F) Z from R. Raises ZeroDivisionError if f(F) is singular.
    """
    inverse, step = -_reduced(f.at(F), p).inv(), _reduced(K, p)
    partials = [_reduced(Poly(f.coefficients[:k]).at(F), p) for k in range(2, f.degree + 1)]

    def solve(rows: Residues) -> Residues:
        total = R = nmod_mat(rows, p)
        for partial in partials:
            total = total * step + partial * R
        return _listed(inverse * total)

    return solve
