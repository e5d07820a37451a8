"""The linear relations from which every decoupled observer is made.

A relation of degree k has rows d_k, ..., d_0 such that the sum of the d_i L A^i lies in the span
of C, ..., C A^k. It is a differential equation for L x, driven by y. One relation for each
function, with independent leading rows, is an observer: its order is the sum of their degrees, and
its poles are the roots of the determinant of their polynomials d(s).
"""

from __future__ import annotations

from functools import cached_property

from ...exact import Matrix, Poly, hstack, kernel, vstack
from ...exact.deadline import check_time
from ...model import NodeObserver
from ..evidence import Pair
from ..gains import Style, gain


def beyond(rows: Matrix, known: Matrix) -> Matrix:
    """The rows that are no combination of `known` and earlier rows."""
    return rows.rows((rows @ kernel(known)).independent_rows())


class Relations:
    """A relation is one flat row d_k, ..., d_0. `L` keeps the functions that y does not give."""

    def __init__(self, A: Matrix, C: Matrix, L: Matrix, discrete: bool) -> None:
        self.A, self.C, self.L, self.discrete = A, C, beyond(L, C), discrete
        self.r = self.L.nrows
        self._unseen: list[Matrix] = [kernel(C)]
        self._bases: dict[int, Matrix] = {}

    def powers(self, M: Matrix, k: int) -> list[Matrix]:
        """M A^k, ..., M A, M."""
        found = [M]
        for _ in range(k):
            found.append(found[-1] @ self.A)
        return found[::-1]

    def unseen(self, k: int) -> Matrix:
        """Columns that span the kernel of C, ..., C A^k."""
        while len(self._unseen) <= k:
            check_time()
            self._unseen.append(kernel(vstack(self.powers(self.C, len(self._unseen)))))
        return self._unseen[k]

    def basis(self, k: int) -> Matrix:
        """Of the relations of degree at most k."""
        if k not in self._bases:
            self._bases[k] = kernel((vstack(self.powers(self.L, k)) @ self.unseen(k)).T).T
        return self._bases[k]

    def degree(self, relation: Matrix) -> int:
        return relation.ncols // self.r - 1

    def coefficients(self, relation: Matrix) -> Matrix:
        """The rows d_k, ..., d_0, one under the other."""
        starts = range(0, relation.ncols, self.r)
        return vstack(relation.columns(range(j, j + self.r)) for j in starts)

    @cached_property
    def least(self) -> list[Matrix]:
        """The observer of least order if stability is set aside, lowest degree first."""
        found, leading, k = list[Matrix](), Matrix.zeros(0, self.r), 0
        while len(found) < self.r:
            basis = self.basis(k := k + 1)
            candidates = basis.columns(range(self.r))
            new = (candidates @ kernel(leading)).independent_rows()
            found += [basis.rows([i]) for i in new]
            leading = vstack([leading, candidates.rows(new)])
        return found

    def times(self, relation: Matrix, f: Poly) -> Matrix:
        """The relation with the polynomial f(s) d(s)."""
        terms = [
            hstack([Matrix.zeros(1, self.r * k), relation * c, Matrix.zeros(1, self.r * rest)])
            for k, c in enumerate(f.numbers())
            for rest in [f.degree - k]
        ]
        return sum(terms[1:], terms[0])

    def states(self, relation: Matrix) -> Matrix:
        """The rows of x that a chain of integrators for this relation holds, by Horner's rule."""
        k, p = self.degree(relation), self.C.nrows
        left = relation @ vstack(self.powers(self.L, k))
        right, own = left.over(vstack(self.powers(self.C, k))), self.coefficients(relation)
        rows = [Matrix.zeros(1, self.A.nrows)]
        for i in range(k):
            measured = right.columns(range(i * p, (i + 1) * p)) @ self.C
            rows.append(rows[-1] @ self.A + own.rows([i]) @ self.L - measured)
        return vstack(rows[1:])

    def tracker(self, relations: list[Matrix]) -> Tracker:
        check_time()
        return Tracker(self, vstack(map(self.states, relations), self.A.nrows))


class Tracker:
    """The observers that track some rows W, where W A lies in the span of W, C and C A.

    They are Darouach's: W A = M1 W + M2 C + M3 C A, and the free part of M1 acts like a gain on
    `pair`. So one of them is stable exactly when the pair is detectable.
    """

    def __init__(self, plant: Relations, rows: Matrix) -> None:
        self.C, self.W = plant.C, beyond(rows, plant.C)
        self.order = self.W.nrows
        known, own = vstack([self.W, self.C, self.C @ plant.A]), range(self.order)
        self._particular, self._free = (self.W @ plant.A).over(known), kernel(known.T).T
        self.pair = Pair(self._particular.columns(own), self._free.columns(own), plant.discrete)

    def observer(self, node: str, L: Matrix, style: Style) -> NodeObserver:
        q, p, pair = self.order, self.C.nrows, self.pair
        M = self._particular - gain(pair.A, pair.C, pair.discrete, style) @ self._free
        M1, M2, M3 = (M.columns(range(a, b)) for a, b in ((0, q), (q, q + p), (q + p, q + 2 * p)))
        weights = L.over(vstack([self.W, self.C]))
        H, J = weights.columns(range(q)), weights.columns(range(q, q + p))
        G, Z = M1 @ M3 + M2, self.W - M3 @ self.C
        return NodeObserver({node: M1}, {node: G}, H, {node: J + H @ M3}, Z)
