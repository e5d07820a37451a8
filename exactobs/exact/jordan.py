"""The real Jordan form of a matrix whose eigenvalues are roots of linear and quadratic factors.

A biquadratic factor is split into two quadratics, whose coefficients have a root in them.
The roots of a quadratic are a +/- r with r^2 = d. A vector x + r y is kept as the pair (x, y), so
no elimination meets r. It enters at the end, as a real number or as i times one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, combinations

from .coprime import distinct_factors, multiplicity
from .matrix import Matrix, vstack
from .polynomials import Poly, characteristic
from .spaces import Space, kernel
from .symbols.constants import power, sqrt
from .symbols.formula import CASE, Formula, Number, fraction, parts, quotient, tidy, together


class NeedsConstants(Exception):
    """The answer to a rational problem has a constant, which can be tested only within a case.

    Its argument, if it has one, is the best answer without constants.
    """


@dataclass(frozen=True)
class Jordan:
    """A V = V J and T V = I."""

    V: Matrix
    T: Matrix
    J: Matrix
    sizes: list[int]


@dataclass(frozen=True)
class _Chain:
    """The rows of `mixing @ vectors` are the columns of V for these Jordan blocks."""

    vectors: Matrix
    mixing: Matrix
    unmixing: Matrix
    blocks: list[Matrix]


def real_jordan_form(A: Matrix) -> Jordan | None:
    """None if the eigenvalues were not all found in closed form."""
    p = characteristic(A)
    factors = distinct_factors(p)
    if any(f.degree > 2 and _as_biquadratic(f) is None for f in factors):
        return None
    chains: list[_Chain] = []
    for f in factors:
        count = multiplicity(f, p)
        for part in _quadratics(f) if f.degree > 2 else [f]:
            chains += (_real_chains if f.degree == 1 else _paired_chains)(A, part, count)
    vectors = vstack((chain.vectors for chain in chains), A.nrows)
    if vectors.nrows < A.nrows:
        return None
    blocks = [block for chain in chains for block in chain.blocks]
    return Jordan(
        V=(_diagonal([chain.mixing for chain in chains]) @ vectors).T,
        T=(vectors.inverse() @ _diagonal([chain.unmixing for chain in chains])).T,
        J=_diagonal(blocks),
        sizes=[block.nrows for block in blocks],
    )


def _as_biquadratic(f: Poly) -> tuple[Number, Number, Number] | None:
    """m, a and b, if f is u^4 + a u^2 + b for u = s - m."""
    if f.degree != 4:
        return None
    _, c3, c2, c1, c0 = f.numbers()
    m = c3 * Fraction(-1, 4)
    odd = c1 + 2 * c2 * m - 8 * m * m * m
    if isinstance(odd, Formula) or odd:  # a formula is not worth a case of its own
        return None
    return m, c2 - 6 * m * m, c0 + m * (c1 + m * (c2 - 3 * m * m))


def _quadratics(f: Poly) -> list[Poly]:
    """The two real factors of a biquadratic with distinct roots."""
    if CASE.get() is None:
        raise NeedsConstants
    shape = _as_biquadratic(f)
    assert shape is not None
    m, a, b = shape
    half = Fraction(1, 2)
    if (discriminant := a * a - 4 * b) > 0:
        root = square_root(discriminant)
        in_u: list[tuple[Number, Number]] = [(0, (a - root) * half), (0, (a + root) * half)]
    else:
        constant = sqrt(b)
        linear = square_root(2 * constant - a)
        in_u = [(linear, constant), (-linear, constant)]
    return [Poly.of([1, p - 2 * m, m * m - p * m + q]) for p, q in in_u]


def _real_chains(A: Matrix, f: Poly, count: int) -> list[_Chain]:
    eigenvalue = Matrix.of([[-f.numbers()[1]]])
    found = []
    for rows in _chains(f.at(A).T, [Matrix.eye(A.nrows)], count):
        same = Matrix.eye(rows.nrows)
        found.append(_Chain(rows, same, same, [_jordan_block(eigenvalue, rows.nrows)]))
    return found


def _paired_chains(A: Matrix, f: Poly, count: int) -> list[_Chain]:
    _, b, c = f.numbers()
    n, a = A.nrows, b * Fraction(-1, 2)
    d = a * a - c
    is_real = d > 0
    square = d if is_real else -d
    r = square_root(square)
    if isinstance(r, Formula) and CASE.get() is None:
        raise NeedsConstants
    half, over_r = Fraction(1, 2), r * (Fraction(1) / square)
    times_r = _kronecker(Matrix.eye(n), Matrix.of([[0, 1], [d, 0]]))  # on (x1, y1, x2, y2, ...)
    step = _kronecker(A.T - Matrix.eye(n) * a, Matrix.eye(2)) - times_r
    found = []
    for pairs in _chains(step, [Matrix.eye(2 * n), times_r], count):
        k = pairs.nrows
        x, y = pairs.columns(range(0, 2 * n, 2)), pairs.columns(range(1, 2 * n, 2))
        if is_real:  # the chains x - r y and x + r y
            mixing = _kronecker(Matrix.of([[1, -r], [1, r]]), Matrix.eye(k))
            inverse = Matrix.of([[half, half], [-half * over_r, half * over_r]])
            blocks = [_jordan_block(Matrix.of([[root]]), k) for root in (a - r, a + r)]
            found.append(_Chain(vstack([x, y]), mixing, _kronecker(inverse, Matrix.eye(k)), blocks))
        else:  # the real and imaginary parts of x + i r y, in turn
            vectors = vstack(part.rows([i]) for i in range(k) for part in (x, y))
            mixing, unmixing = (_diagonal([Matrix.of([[1, 0], [0, s]])] * k) for s in (r, over_r))
            block = _jordan_block(Matrix.of([[a, r], [-r, a]]), k)
            found.append(_Chain(vectors, mixing, unmixing, [block]))
    return found


def _chains(step: Matrix, scalars: list[Matrix], count: int) -> list[Matrix]:
    """Chains of rows, the longest first, of `count` rows in all. `step` takes a row to the one
    before it, and the first to zero. The rows are independent over the span of the `scalars`."""
    width = step.nrows
    kernels, steps = [Matrix.zeros(0, width)], step
    while kernels[-1].nrows < count * len(scalars) and len(kernels) <= count:
        kernels.append(Space.of(kernel(steps.T).T).basis)
        steps = steps @ step
    chains: list[Matrix] = []
    for length in range(len(kernels) - 1, 0, -1):
        taken = [chain.rows([length - 1]) @ s for chain in chains for s in scalars]
        span, basis = vstack([kernels[length - 1], *taken], width), kernels[length]
        singles = [basis.rows([i]) for i in range(basis.nrows)]
        sums = (u + v for u, v in combinations(singles, 2))  # for an r that the entries hold
        for v in (row for rows in (singles, sums) for row in rows):
            if span.nrows == basis.nrows:
                break
            wider = vstack([span, *(v @ s for s in scalars)])
            if wider.rank() == wider.nrows:
                rows = list(accumulate(range(length - 1), lambda row, _: row @ step, initial=v))
                span = wider
                chains.append(vstack(rows[::-1]).primitive())
    return chains


def square_root(x: Number) -> Number:
    """A number of either sign whose square is x > 0, with all square factors outside the root."""
    outside: Number = 1
    inside = x
    if isinstance(x, Formula):
        top, bottom = together(*parts(x))
        content, factors = (top * bottom).factor()
        outside = sqrt(abs(fraction(content))) * power(tidy(quotient(bottom)), -1)
        inside = 1 if content > 0 else -1
        for f, exponent in factors:
            outside *= tidy(quotient(f ** (int(exponent) // 2)))
            inside *= tidy(quotient(f ** (int(exponent) % 2)))
    return outside * sqrt(inside)


def _jordan_block(cell: Matrix, repeats: int) -> Matrix:
    size, k = cell.nrows * repeats, cell.nrows
    above = vstack([Matrix.units(range(k, size), size), Matrix.zeros(k, size)])
    return _diagonal([cell] * repeats) + above


def _kronecker(X: Matrix, Y: Matrix) -> Matrix:
    inner = Y.entries()
    rows = [[x * y for x in left for y in right] for left in X.entries() for right in inner]
    return Matrix.of(rows, X.ncols * Y.ncols)


def _diagonal(blocks: Sequence[Matrix]) -> Matrix:
    size, rows = sum(block.nrows for block in blocks), list[list[Number]]()
    for block in blocks:
        before, after = len(rows), size - len(rows) - block.nrows
        rows += [[*[0] * before, *row, *[0] * after] for row in block.entries()]
    return Matrix.of(rows, size)
