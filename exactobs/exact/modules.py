"""How a matrix splits along the factors of its characteristic polynomial."""

from __future__ import annotations

from collections import Counter
from itertools import count
from random import Random

from .matrix import Matrix, vstack
from .polynomials import Factors, Poly, characteristic
from .spaces import kernel, krylov_rank


def cyclic_chains(K: Matrix, factors: Factors) -> list[tuple[list[int], Matrix]]:
    """Rows that split the space into cyclic parts, grouped by the exponents of their polynomial."""
    n, rng = K.nrows, Random(0)
    if not n:
        return []
    for start in (Matrix.units([0], n), Matrix.units([n - 1], n), _random(rng, 1, n, 9)):
        if krylov_rank(start, K) == n:
            return [([e for _, e in factors], start)]
    sizes = [_block_sizes(K, f, e) for f, e in factors]
    depth = max(map(len, sizes))
    groups = Counter(tuple(s[i] if i < len(s) else 0 for s in sizes) for i in range(depth))
    polynomials = [Poly.product(zip((f for f, _ in factors), powers)) for powers in groups]
    # The first is the minimal polynomial. Generic rows from these kernels give a direct sum.
    kernels = [Matrix.eye(n)] + [kernel(p.at(K.T)).T for p in polynomials[1:]]
    for attempt in count(1):
        vectors = [
            N if N.nrows == m else _random(rng, m, N.nrows, 3**attempt) @ N
            for N, m in zip(kernels, groups.values())
        ]
        if krylov_rank(vstack(vectors), K, attempt) == n:
            break
    return [(list(powers), V) for powers, V in zip(groups, vectors)]


def _random(rng: Random, nrows: int, ncols: int, size: int) -> Matrix:
    return Matrix.of(
        [[rng.randint(-size, size) for _ in range(ncols)] for _ in range(nrows)], ncols
    )


def _block_sizes(K: Matrix, f: Poly, multiplicity: int) -> list[int]:
    """The sizes of the Jordan blocks at one root of f, largest first."""
    if multiplicity == 1:
        return [1]
    step = power = f.at(K)
    at_least: list[int] = []
    while (found := sum(at_least)) < multiplicity:
        at_least.append((K.nrows - power.rank()) // f.degree - found)
        power = power @ step
    return [sum(number > i for number in at_least) for i in range(at_least[0])]


def are_similar(K: Matrix, other: Matrix) -> bool:
    """Whether a rational matrix is the square K in another basis."""
    if other.shape != K.shape or characteristic(other) != (p := characteristic(K)):
        return False
    return all(_block_sizes(K, *power) == _block_sizes(other, *power) for power in p.factors())


def component(K: Matrix, factors: Factors, chosen: list[Poly]) -> Matrix:
    """Columns that span the generalised eigenvectors at the roots of the chosen factors."""
    inside = Poly.product((f, e) for f, e in factors if f in chosen)
    if 2 * inside.degree <= K.nrows or not K.is_rational:  # formulas may share roots
        return kernel(inside.at(K))
    outside = Poly.product((f, e) for f, e in factors if f not in chosen)
    return outside.at(K).T.echelon()[0].T


def restriction(K: Matrix, X: Matrix) -> Matrix:
    """J with K X = X J, for independent columns X that span an invariant subspace."""
    return (K @ X).T.over(X.T).T


def nilpotency_index(K: Matrix) -> int | None:
    """The least k > 0 with K^k = 0."""
    if K.trace() or any(characteristic(K).numbers()[1:]):
        return None
    index, power = 1, K
    while not power.is_zero():
        index, power = index + 1, power @ K
    return index
