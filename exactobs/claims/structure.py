"""Stability of a large sparse matrix, from its signs or its band."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import hypot
from typing import Any

from ..exact import Matrix, rational
from ..exact.blocks import diagonal_blocks
from ..exact.numbers import to_flint
from ..exact.tridiagonal import Band
from ..model.evidence import Block, Blocks, BlockStability, Spectrum, Stability
from ..model.structure import Damped, DiagonalSum, Dominant, Growing, Near, Rectangle, Sturm
from .stability import Finding


def by_structure(K: Matrix, discrete: bool) -> Finding | None:
    """For a matrix that splits into no blocks. Exact tests come before those that need floats."""
    band = Band.of(K)
    if band and (count := _sturm(band, discrete)):
        return not count.sturm, count
    if (trace := rational(K.trace())) >= (K.nrows if discrete else 0):
        return False, DiagonalSum(trace)
    if found := _by_weights(K, discrete, [Fraction(1)] * K.nrows):
        return found
    if band and not discrete and (found := _by_energy(band)):
        return found
    import numpy as np

    with suppress(ArithmeticError, ValueError, RuntimeError), np.errstate(all="ignore"):
        if band and discrete and (found := _by_rectangle(band)):
            return found
        if band and (disc := band.unstable_disc(discrete)):
            return False, Near(list(disc))
        return _by_weights(K, discrete, _equilibrium(K, discrete))
    return None


def _sturm(band: Band, discrete: bool) -> Sturm | None:
    if any(x <= 0 for x in band.q[1:]):
        return None
    below = band.negated().at_or_above(1) if discrete else 0
    return Sturm(band.at_or_above(int(discrete)) + below)


def _by_energy(band: Band) -> Finding | None:
    if max(band.q[1:]) < 0 and max(band.a) <= 0 and min(band.a[0], band.a[-1]) < 0:
        return True, Damped(0 if band.a[0] < 0 else len(band.a) - 1)
    return None if band.symmetric_part().at_or_above(0) else (True, Rectangle([]))


def _by_rectangle(band: Band) -> Finding | None:
    right, top = band.symmetric_part(), band.skew_part()
    sides = max(right.largest(), right.negated().largest()), top.largest()
    if (slack := 1 - hypot(*sides)) <= 0:
        return None
    unit = Fraction(1, 2 ** int(8 / slack).bit_length())
    width, height = ((Fraction(side) // unit + 2) * unit for side in sides)
    bounds = (right, width), (right.negated(), width), (top, height)
    if width**2 + height**2 > 1 or any(part.at_or_above(bound) for part, bound in bounds):
        return None
    return True, Rectangle([width, height])


def _comparison(K: Matrix, discrete: bool) -> list[dict[int, Any]]:
    """|K| - I; in continuous time |K|, where the diagonal keeps its signs."""
    rows = [{j: abs(x) for j, x in row.items()} for row in K.cells()]
    for i, (row, own) in enumerate(zip(rows, K.cells())):
        row[i] = row.get(i, 0) - 1 if discrete else own.get(i, 0)
    return rows


def _equilibrium(K: Matrix, discrete: bool) -> list[Fraction]:
    """Roughly the w that the comparison matrix takes to (-1, ..., -1).

    It is positive if that matrix is stable. Otherwise its negative part grows.
    """
    import numpy as np
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    rows = enumerate(_comparison(K, discrete))
    x, i, j = zip(*((float(x), i, j) for i, row in rows for j, x in row.items()))
    w = splu(csc_array((x, (i, j)), K.shape)).solve(-np.ones(K.nrows))
    return [Fraction(x) for x in w.tolist()]


def _by_weights(K: Matrix, discrete: bool, w: list[Fraction]) -> Finding | None:
    def excess(weights: list[Fraction]) -> list[Any]:
        exact = list(map(to_flint, weights))
        return [sum(x * exact[j] for j, x in row.items()) for row in _comparison(K, discrete)]

    if min(w) > 0 and max(excess(w)) < 0:
        return True, Dominant(list(w))
    rows = enumerate(K.cells())
    if any(x < 0 for i, row in rows for j, x in row.items() if discrete or i != j):
        return None
    state = w if min(w) > 0 else [max(-x, Fraction(0)) for x in w]
    return (False, Growing(list(state))) if any(state) and min(excess(state)) >= 0 else None


def counting(
    K: Matrix, discrete: bool, decide: Callable[[Matrix], Finding]
) -> tuple[int, Stability] | None:
    """The number of unstable eigenvalues, if the evidence for each diagonal block gives one."""
    total, blocks = 0, []
    for states in diagonal_blocks(K.pattern()):
        block = K.block(states, states)
        shown: BlockStability | None = None
        if len(states) == 1:
            mode = rational(block.trace())
            total += abs(mode) >= 1 if discrete else mode >= 0
        elif (band := Band.of(block)) and (count := _sturm(band, discrete)):
            total, shown = total + count.sturm, count
        else:
            is_stable, shown = decide(block)
            if isinstance(shown, Spectrum):
                powers = zip(shown.factors, shown.multiplicities)
                total += sum(f.location.unstable * times for f, times in powers)
            elif not is_stable:
                return None
        blocks.append(Block(states, shown))
    alone = blocks[0].stable if len(blocks) == 1 else None
    return total, alone or Blocks(blocks)
