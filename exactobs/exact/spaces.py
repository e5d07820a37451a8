"""Row spaces, and the least invariant one that holds given rows, by the modular route."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import count, islice
from math import isqrt
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, nmod_mat

from .matrix import Matrix, pivot_columns, vstack


class Space:
    """A row space. Its basis is I at the pivots and `rest` elsewhere: over Q, the echelon form."""

    def __init__(self, pivots: list[int], rest: Matrix) -> None:
        self.pivots, self.rest = pivots, rest
        self.dim, self.n = len(pivots), len(pivots) + rest.ncols
        self.free = sorted(set(range(self.n)) - set(pivots))
        self.generators: tuple[Matrix, list[tuple[int, int]]] | None = None
        """Of a closure: its `krylov_rows`, if they were found on the way."""

    @staticmethod
    def of(M: Matrix) -> Space:
        return Space.with_pivots(*M.reduced())

    @staticmethod
    def with_pivots(reduced: Matrix, pivots: list[int]) -> Space:
        """From a basis that is I at the pivots."""
        return Space(pivots, reduced.columns(sorted(set(range(reduced.ncols)) - set(pivots))))

    @staticmethod
    def zero(n: int) -> Space:
        return Space([], Matrix.zeros(0, n))

    def _interleaved(self, at_pivots: Matrix, at_free: Matrix) -> Matrix:
        order = self.pivots + self.free
        return vstack([at_pivots, at_free]).rows(sorted(range(self.n), key=order.__getitem__))

    @cached_property
    def basis(self) -> Matrix:
        return self._interleaved(Matrix.eye(self.dim), self.rest.T).T

    @cached_property
    def kernel(self) -> Matrix:
        """The columns that the space annihilates, with I at the free coordinates."""
        return self._interleaved(-self.rest, Matrix.eye(len(self.free)))

    def holds(self, M: Matrix) -> bool:
        return (M @ self.kernel).is_zero()

    def hidden(self, A: Matrix) -> Matrix:
        """J with A kernel = kernel J, for an invariant space."""
        return A if not self.dim else A.rows(self.free) @ self.kernel

    def induced(self, A: Matrix) -> Matrix:
        """K with basis A = K basis, for an invariant space."""
        if not self.free:
            return A
        return A.block(self.pivots, self.pivots) + self.rest @ A.block(self.free, self.pivots)

    def is_invariant(self, A: Matrix) -> bool:
        moved = A @ self.kernel
        return moved == self.kernel @ (Matrix.units(self.free, self.n) @ moved)


def kernel(M: Matrix) -> Matrix:
    return Space.of(M).kernel


def separating_vector(X: Matrix, N: Matrix) -> Matrix | None:
    """A column of N that X does not annihilate, scaled to coprime integers."""
    column = (X @ N).T.first_nonzero_row()
    return None if column is None else N.columns([column]).primitive()


def _primes() -> Iterator[int]:
    return (p for p in count(2**62 - 57, -2) if fmpz(p).is_prime())


def _modulo(M: Matrix, p: int) -> Any:
    return nmod_mat(M.raw.numer_denom()[0], p)


def _krylov_modulo(M: Matrix, A: Matrix, p: int) -> tuple[Any, int]:
    """Rows of the form M_i A^k that span <M|A> modulo p, and their rank.

    Each round appends powers until there are n rows, and keeps the independent ones. Once a row
    M_i A^k depends on earlier rows, so do its later images, and it is followed no further.
    """
    n, step = A.nrows, _modulo(A, p)
    frontier = _modulo(M, p)  # the next power of the rows that are still followed
    entries: list[Any] = []  # of the rows so far, one row after the other

    def entries_of(chosen: list[int]) -> list[Any]:
        return [x for i in chosen for x in entries[i * n : (i + 1) * n]]

    while True:
        followed = frontier.nrows()
        while len(entries) < n * n:
            entries += frontier.entries()
            frontier *= step
        rows = nmod_mat(len(entries) // n, n, entries, p)
        independent = pivot_columns(*rows.transpose().rref())
        of_last_power = [i for i in independent if i >= rows.nrows() - followed]
        if not of_last_power or len(independent) == n:
            return rows, len(independent)
        frontier = nmod_mat(len(of_last_power), n, entries_of(of_last_power), p) * step
        entries = entries_of(independent)


def krylov_rank(M: Matrix, A: Matrix, attempt: int = 0) -> int:
    """A lower bound on the dimension of <M|A>, exact unless the attempt's prime is unlucky."""
    if not (M.is_rational and A.is_rational):
        return closure(M, A).dim
    p = next(islice(_primes(), attempt, None))
    return 0 if 0 in M.shape else _krylov_modulo(M, A, p)[1]


def closure(M: Matrix, A: Matrix) -> Space:
    """<M|A>: found modulo primes, lifted to Q, and returned only once it is verified exactly."""
    n = A.nrows
    if not (M.is_rational and A.is_rational):
        return _closure_of_formulas(M, A)
    if M.is_zero():
        return Space.zero(n)
    if A.is_sparse:
        from .sparse_spaces import sparse_closure

        if (sparse := sparse_closure(M, A)) is not None:
            return sparse
    best: tuple[int, list[int]] = (1, [])  # minus the rank, and the pivots: the least is right
    residues: list[int] = []  # of the entries of the echelon form, modulo `modulus`
    modulus = primes_used = 0
    for p in _primes():
        rows, rank = _krylov_modulo(M, A, p)
        if rank == n:
            return Space(list(range(n)), Matrix.zeros(n, 0))
        reduced = rows.rref()[0]
        pivots = pivot_columns(reduced, rank)
        free = sorted(set(range(n)) - set(pivots))
        if (-rank, pivots) > best:  # an unlucky prime loses rank or moves a pivot to the right
            continue
        if (-rank, pivots) < best:  # the primes so far were unlucky
            best, residues = (-rank, pivots), [0] * (rank * len(free))
            modulus, primes_used = 1, 0
        found = [int(reduced[i, j]) for i in range(rank) for j in free]
        residues = _chinese_remainders(residues, modulus, found, p)
        modulus, primes_used = modulus * p, primes_used + 1
        is_time_to_try = primes_used.bit_count() == 1  # after 1, 2, 4, ... primes
        if is_time_to_try and (entries := small_fractions(residues, modulus)) is not None:
            space = Space(pivots, Matrix(fmpq_mat(rank, len(free), entries)))
            if space.holds(M) and space.is_invariant(A):
                return space
    raise AssertionError("the primes never end")


def _chinese_remainders(old: list[int], modulus: int, new: list[int], p: int) -> list[int]:
    """The numbers that are `old` modulo `modulus`, and `new` modulo p."""
    inverse = pow(modulus, -1, p)
    return [a + modulus * ((b - a) * inverse % p) for a, b in zip(old, new)]


def _closure_of_formulas(M: Matrix, A: Matrix) -> Space:
    from .formula_matrix import has_several_equations, krylov_basis

    if 0 in M.shape:
        return Space.zero(A.nrows)
    space = _generated(*krylov_basis(M, A))
    # Several equations can force this without showing it. Testing it then splits the case.
    if has_several_equations() and not (space.holds(M) and space.is_invariant(A)):
        raise ArithmeticError("the closure is not invariant")
    return space


def restricted(space: Space, N: Matrix) -> Space:
    """<M N|J> from the closure <M|A> of formulas, where A N = N J.

    The rows M_i A^k N equal M_i N J^k, but lack the many denominators of the powers of J.
    """
    from .formula_matrix import leftmost_basis

    assert space.generators is not None
    rows, labels = space.generators
    kept, pivots = leftmost_basis(images := rows @ N)
    return _generated(images.rows(kept), [labels[k] for k in kept], pivots)


def _generated(rows: Matrix, labels: list[tuple[int, int]], pivots: list[int]) -> Space:
    """Of independent rows, whose minor at the pivots is not zero."""
    if free := sorted(set(range(rows.ncols)) - set(pivots)):
        space = Space(pivots, rows.columns(free).T.over(rows.columns(pivots).T).T)
    else:
        space = Space(pivots, Matrix.zeros(rows.ncols, 0))
    space.generators = rows, labels
    return space


def small_fractions(residues: list[int], modulus: int) -> list[fmpq] | None:
    """The small fractions with these residues. They mostly share one denominator."""
    bound, den, fractions = isqrt(modulus // 2), 1, {}
    for a in dict.fromkeys(residues):
        top = (a * den + bound) % modulus - bound
        if top > bound:
            r0, top, t0, den = modulus, a, 0, 1
            while top > bound:
                q = r0 // top
                r0, top, t0, den = top, r0 - q * top, den, t0 - q * den
            if abs(den) > bound:
                return None
        fractions[a] = fmpq(top, den)
    return [fractions[a] for a in residues]


def krylov_rows(M: Matrix, A: Matrix) -> tuple[Matrix, list[tuple[int, int]]]:
    """The first rows M_i A^k, by k and then i, that are a basis of <M|A>, with their (i, k)."""
    if 0 not in M.shape and not (M.is_rational and A.is_rational):
        from .formula_matrix import krylov_basis

        return krylov_basis(M, A)[:2]
    rows, labels = Matrix.zeros(0, A.ncols), list[tuple[int, int]]()
    frontier, names = M, [(i, 0) for i in range(M.nrows)]
    while names and rows.nrows < A.nrows:
        both = vstack([rows, frontier])
        new = [i - rows.nrows for i in both.independent_rows()[rows.nrows :]]
        rows, labels = vstack([rows, frontier.rows(new)]), labels + [names[i] for i in new]
        frontier, names = frontier.rows(new) @ A, [(names[i][0], names[i][1] + 1) for i in new]
    return rows, labels


def luenberger_chains(C: Matrix, A: Matrix) -> list[list[Matrix]]:
    """For each row of C the columns q, A q, ... of the observable form. The pair is observable.

    Its q is 1 on the last of that row's `krylov_rows` and 0 on all others, so C sees only the ends
    of the chains. A row that depends on those before it has an empty chain.
    """
    rows, labels = krylov_rows(C, A)
    last = {i: position for position, (i, _) in enumerate(labels)}
    starts = Matrix.units(last.values(), A.nrows).over(rows.T).T
    chains: list[list[Matrix]] = [[] for _ in range(C.nrows)]
    for column, (i, position) in enumerate(last.items()):
        chains[i].append(starts.columns([column]))
        for _ in range(labels[position][1]):
            chains[i].append(A @ chains[i][-1])
    return chains
