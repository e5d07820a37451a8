"""Lemmas on invariant row spaces. A rank bounds them from below, and identities from above."""

from typing import Any

from .base import fields, indices, integer, items, need
from .small import Mat, determinant, eye, has_rank, read, stack


class Space:
    """A row space. Its basis W is I at the pivots, and its kernel N is I elsewhere; W N = 0."""

    def __init__(self, evidence: Any, n: int) -> None:
        pivots, rest = fields(evidence, "pivots rest")
        self.pivots = indices(pivots, n)
        self.free = sorted(set(range(n)) - set(self.pivots))
        self.dim = len(self.pivots)
        X = read(rest, self.dim, n - self.dim)
        order, unsorted = self.pivots + self.free, stack([X.times(-1), eye(X.n)], X.n)
        self.X, self.N = X, unsorted.take(sorted(range(n), key=order.__getitem__))

    def holds(self, M: Mat) -> bool:
        return not M @ self.N

    def hidden(self, A: Mat) -> Mat:
        """The map J with A N = N J. There is one exactly when the space is invariant."""
        moved = A @ self.N
        J = moved.take(self.free)
        need(moved == self.N @ J, "the space is not invariant")
        return J


def row_space(M: Mat, evidence: Any, A: Mat | None = None, minor: Any = None) -> Space:
    """A space that holds the rows of M and is no larger than they, with their images, span."""
    space = Space(evidence, M.n)
    need(space.holds(M), "the space misses a row that it must hold")
    if minor is None:
        need(has_rank(space.dim, M, A), "the space is larger than its rows span")
    else:
        check_minor(M, A, space.pivots, minor)
    return space


def closure(M: Mat, A: Mat, evidence: Any) -> tuple[Space, Mat]:
    """<M|A>, the least invariant space that holds the rows of M, and the map on its kernel."""
    basis, minor = fields(evidence, "space minor?")
    space = row_space(M, basis, A, minor)
    return space, space.hidden(A)


def check_minor(M: Mat, A: Mat, pivots: list[int], evidence: Any) -> None:
    """Rows M_i A^k, one a pivot, whose determinant at the pivots shows them to be independent."""
    labels, shown, value = fields(evidence, "rows matrix value")
    k = integer(len(pivots), 1, 6)
    rows = []
    for i, power in map(items, items(labels)):
        rows.append(M.take([integer(i, 0, M.m - 1)]))
        for _ in range(integer(power, 0, k)):
            rows[-1] @= A
    K = read(shown, k, M.n)
    need(stack(rows, M.n) == K, "the rows of the minor are not those named")
    found, stated = determinant(K.take(None, pivots)), read([[value]])
    need(found == stated and stated, "the minor is zero or has another value")
