"""Exact pole placement for an observable pair: a gain G that gives A - G C a chosen polynomial.

With several outputs many gains do that. Those of the canonical form are short, but can be huge.
So floating point suggests the eigenvectors of a small gain, these are rounded, and the gain is
solved for exactly. Rounding then costs a little of the norm, and never moves a pole.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import isqrt
from random import Random

from ..exact import (
    Factors,
    Matrix,
    Poly,
    characteristic,
    hstack,
    krylov_rank,
    krylov_rows,
    rational,
    vstack,
)
from ..exact.spaces import luenberger_chains

_MOST_STATES = 60
"""Past this size no eigenvectors are sought: the exact gain would have thousands of digits."""

_MOST_STATES_MENDED = 12
"""Past this size one exact column is longer than a whole gain from eigenvectors."""

_SLACK = Fraction(3, 2)
"""A gain with shorter entries is preferred while its norm is within this factor of the least."""

_GRIDS = (1, 2, 3, 5, 10, 30, 100, 10**3, 10**4, 10**6, 10**9, 10**14)


def placed(A: Matrix, C: Matrix, target: Poly) -> Matrix:
    """With formulas in A, C or the target, it tests only what decides the observability indices."""
    if A.is_rational and C.is_rational and target.is_rational:
        return _small_gain(A, C, target)
    return canonical(A, C, target)


def canonical(A: Matrix, C: Matrix, target: Poly) -> Matrix:
    """Placement in Luenberger's canonical form. For s^n it is deadbeat in the least steps.

    There A - G C shifts each chain q, A q, ..., and G sends the end of a chain wherever we like.
    A chain is closed into the companion matrix of some factors of the target; if none have its
    length, it first runs on into the next chain.
    """
    chains = [chain for chain in luenberger_chains(C, A) if chain]
    factors = target.factors()[::-1] if len(chains) > 1 else [(target, 1)]
    unused = [f for f, count in factors for _ in range(count)]
    images, run = [], list[Matrix]()
    for position, chain in enumerate(chains):
        run += chain
        if (share := _take_share(unused, len(run))) is None:
            images.append(chains[position + 1][0])
        else:
            images.append(-hstack(run) @ Matrix.of([share.coefficients[:0:-1]]).T)
            run = []
    ends = hstack(chain[-1] for chain in chains)
    return (A @ ends - hstack(images)).over(C @ ends)


def _take_share(unused: list[Poly], degree: int) -> Poly | None:
    """A product of this degree, whose factors then leave `unused`. It repeats few of them."""
    repeats = [unused[:k].count(f) for k, f in enumerate(unused)]
    share = []
    for k in sorted(range(len(unused)), key=lambda k: (-unused[k].degree, repeats[k])):
        if unused[k].degree <= degree:
            share.append(unused[k])
            degree -= unused[k].degree
    if degree:
        return None
    for f in share:
        unused.remove(f)
    return Poly.product((f, 1) for f in share)


@lru_cache(maxsize=64)
def _small_gain(A: Matrix, C: Matrix, target: Poly) -> Matrix:
    """The gain with the shortest entries, among those found whose norm is nearly the least."""
    indices = sorted(Counter(i for i, _ in krylov_rows(C, A)[1]).values(), reverse=True)
    found = [canonical(A, C, target)]
    if len(indices) > 1 and A.nrows <= _MOST_STATES:
        blocks = _jordan_blocks(target.factors()[::-1], indices)
        found += [Matrix.zeros(A.nrows, C.nrows)] * (characteristic(A) == target)
        # A longer Jordan block than necessary is more sensitive, and takes longer to die out.
        least = Poly.product(dict(sorted(blocks, key=lambda block: block[1])).items())
        robust = [G for G in found if least.at(A - G @ C).is_zero()]
        found = [*robust, *_by_eigenvectors(A, C, target, blocks)] or found
        if least == target and A.nrows <= _MOST_STATES_MENDED:
            found += _rounded_and_mended(A, C, target, min(found, key=_squared_norm))
    if len(indices) < C.nrows:  # outputs that repeat each other share the work
        basis = C.T.echelon()[0]
        projection = basis.T @ (basis @ basis.T).inverse() @ basis
        found += [G @ projection for G in found]
    allowed = min(map(_squared_norm, found)) * _SLACK**2
    small = (G for G in found if _squared_norm(G) <= allowed)
    return min(small, key=lambda G: sum(len(x.lstrip("-")) for x in G.flat_text()))


def _squared_norm(G: Matrix) -> Fraction:
    return rational((G.T @ G).trace())


def _jordan_blocks(factors: Factors, indices: list[int]) -> Factors:
    """Each factor with the size of each of its blocks, kept as small as Rosenbrock's theorem lets:
    the k largest invariant polynomials need the degree of the k largest observability indices."""
    m = len(indices)
    sizes = {f: [count // m + (k < count % m) for k in range(m)] for f, count in factors}
    for k, needed in enumerate(accumulate(indices)):
        while sum(f.degree * sum(own[: k + 1]) for f, own in sizes.items()) < needed:
            own = min((own for own in sizes.values() if own[k + 1]), key=lambda own: own[k])
            own[m - own.count(0) - 1] -= 1
            own[k] += 1
            own.sort(reverse=True)
    return [(f, size) for f, own in sizes.items() for size in own if size]


def _real_block(f: Poly, size: int) -> Matrix:
    """A real Jordan block for f^size. A pair a + b i with a rational b is [a b; -b a]."""
    d, lower = f.degree, [-rational(c) for c in f.numbers()[:0:-1]]
    cell = [[Fraction(j == i + 1) for j in range(d)] for i in range(d - 1)] + [lower]
    if d == 2 and (square := -lower[0] - lower[1] ** 2 / 4) > 0:
        b = Fraction(isqrt(square.numerator), isqrt(square.denominator))
        cell = [[lower[1] / 2, b], [-square / b, lower[1] / 2]]
    places = range(d * size)
    return Matrix.of(
        [
            [cell[i % d][j % d] if i // d == j // d else int(j == i + d) for j in places]
            for i in places
        ]
    )


def _by_eigenvectors(A: Matrix, C: Matrix, target: Poly, blocks: Factors) -> Iterator[Matrix]:
    """Any H gives a T with T A - F T = H C, and if T is regular then G = T^-1 H has A - G C ~ F."""
    from ..exact.numerical.eigenvectors import suggest

    n, forms = A.nrows, [_real_block(f, size) for f, size in blocks]
    if C.rank() == n:  # then T = I will do
        starts = accumulate((F.nrows for F in forms), initial=0)
        rows = (F @ Matrix.units(range(k, k + F.nrows), n) for F, k in zip(forms, starts))
        yield (A - vstack(rows)).over(C)
    first = _separating_gain(A, C, target)
    moved = A - first @ C
    if (suggestion := suggest(moved, C, forms, first)) is None:
        return
    polynomials = [Poly.product([block]) for block in blocks]
    inverses = {p: p.at(moved).inverse() for p in set(polynomials)}
    for grid in _GRIDS:
        H = suggestion.rounded(grid)
        T = vstack(
            _sylvester_numerator(moved, F, own @ C, p) @ inverses[p]
            for F, own, p in zip(forms, H, polynomials)
        )
        if T.rank() == n:
            yield (G := first + T.inverse() @ vstack(H))
            if _squared_norm(G) <= suggestion.squared_norm * Fraction(5, 4):
                return


def _rounded_and_mended(A: Matrix, C: Matrix, target: Poly, G: Matrix) -> list[Matrix]:
    """Gains near G in which every column is short but one, which restores the poles."""
    leading = len(str(min(int(G.norm()), 10**100)))
    for digits in range(1, 7):
        near = Matrix.of([[round(x, digits - leading) for x in row] for row in G.fractions()])
        moved, outputs = A - near @ C, (Matrix.units([j], C.nrows) for j in range(C.nrows))
        mended = (
            near + canonical(moved, one @ C, target) @ one
            for one in outputs
            if krylov_rank(one @ C, moved) == A.nrows
        )
        if close := [M for M in mended if 9 * _squared_norm(M - G) <= _squared_norm(G)]:
            return close
    return []


def _separating_gain(A: Matrix, C: Matrix, target: Poly) -> Matrix:
    """A gain after which no pole is one of the target's, so that H determines T. Mostly zero."""
    G, random = Matrix.zeros(A.nrows, C.nrows), Random(0)
    ratio = (A.norm() or 1) / C.norm()
    scale = Fraction(2) ** (ratio.numerator.bit_length() - ratio.denominator.bit_length())
    while characteristic(A - G @ C).gcd(target).degree:
        G += Matrix.of([[random.randint(-1, 1) for _ in row] for row in G.table]) * scale
    return G


def _sylvester_numerator(A: Matrix, F: Matrix, right: Matrix, p: Poly) -> Matrix:
    """T p(A), where T A - F T = right and p(F) = 0; by Horner's rule on T p(A) - p(F) T."""
    total = term = right
    for c in p.numbers()[1:-1]:
        term = F @ term + right * c
        total = total @ A + term
    return total
