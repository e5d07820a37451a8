"""Stability of a large rational matrix, without the roots of its characteristic polynomial."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from ..exact import Matrix, Poly, closure
from ..exact.numbers import rational
from ..model.evidence import (
    Block,
    Blocks,
    BlockStability,
    Escape,
    Factor,
    LargeTrace,
    Location,
    Lyapunov,
    NegativeForm,
)

if TYPE_CHECKING:
    from ..exact.numerical.floating import Estimate
    from ..exact.numerical.lyapunov import Decreasing

Finding = tuple[bool, BlockStability]
"""Whether a matrix is stable, and the evidence."""

_NEAR = 1e-5
"""Relative to the matrix, how near a computed mode must be for an exact one to be sought."""


def by_blocks(
    K: Matrix, discrete: bool, parts: list[list[int]], decide: Callable[[Matrix], Finding]
) -> tuple[bool, Blocks]:
    """The smallest blocks are decided first, and an unstable one alone gets evidence."""
    shown: dict[int, BlockStability] = {}
    known: dict[Matrix, Finding] = {}
    verdict = True
    for states in sorted(parts, key=len):
        block = K.block(states, states)
        if len(states) == 1:
            mode = rational(block.trace())
            verdict, own = abs(mode) < 1 if discrete else mode < 0, {}
        else:
            known[block] = known.get(block) or decide(block)
            verdict, own = known[block][0], {states[0]: known[block][1]}
        shown = shown | own if verdict else own
        if not verdict:
            break
    return verdict, Blocks([Block(states, shown.get(states[0])) for states in parts])


def by_trace(K: Matrix) -> Finding | None:
    """|trace K^(2m)| >= n for a small m puts an eigenvalue on or outside the unit circle."""
    power = K
    for m in (1, 2, 4)[: K.nrows.bit_length()]:
        power = power @ power
        if abs(rational(power.trace())) >= K.nrows:
            return False, LargeTrace(m)
    return None


def by_high_trace(K: Matrix, estimate: Estimate) -> Finding | None:
    """The same at a power that the estimated modes suggest, which may have long entries."""
    import numpy as np

    def seems_large(m: int) -> bool:
        powers = estimate.modes ** (2 * m)
        return bool(abs(powers.sum()) > 2 * K.nrows + abs(powers).sum() / 10)

    with np.errstate(all="ignore"):
        m = next(filter(seems_large, range(1, K.nrows + 1)), None)
    if m is None or abs(rational((K ** (2 * m)).trace())) < K.nrows:
        return None
    return False, LargeTrace(m)


def by_row_sums(K: Matrix, discrete: bool) -> Finding | None:
    """The eigenvector of a Laplacian or a stochastic matrix is known without a search."""
    ones, mode = Matrix.of([[1]] * K.nrows), int(discrete)
    return _on_the_boundary(ones, mode) if K @ ones == ones * mode else None


def _on_the_boundary(eigenvector: Matrix, mode: int) -> Finding:
    return False, Escape(eigenvector, Factor(Poly.of([1, -mode]), Location(0, 1, 0)), 1)


def by_eigenvector(K: Matrix, estimate: Estimate) -> Finding | None:
    """At the real points of the boundary, where conservation laws put a mode."""
    n = K.nrows
    for mode in (1, -1) if estimate.discrete else (0,):
        if abs(estimate.modes - mode).min() <= _NEAR * abs(estimate.balanced).max():
            rows = closure(K - Matrix.eye(n) * mode, Matrix.zeros(n, n))  # found modulo primes
            if rows.free:
                return _on_the_boundary(rows.kernel.columns([0]).primitive(), mode)
    return None


def by_form(K: Matrix, estimate: Estimate) -> Finding | None:
    from ..exact.numerical.lyapunov import Negative, decide_by_forms

    found = decide_by_forms(K, estimate)
    if isinstance(found, Negative):
        return False, NegativeForm(found.P, found.shift, found.vector, found.weights)
    return None if found is None else _with_margin(found)


def by_quick_form(K: Matrix, estimate: Estimate) -> Finding | None:
    """Only a yes, and only if doubles are enough."""
    from ..exact.numerical.lyapunov import in_doubles

    found = in_doubles(K, estimate) if estimate.beyond().max() < -estimate.noise else None
    return None if found is None else _with_margin(found)


def _with_margin(found: Decreasing) -> Finding:
    """The margin has two digits, and is strictly below the radius."""
    unit = Fraction(1)
    while found.radius > 100 * unit:
        unit *= 10
    while found.radius <= 10 * unit:
        unit /= 10
    margin = (-(-found.radius // unit) - 1) * unit
    return True, Lyapunov(found.S, found.weights, margin)
