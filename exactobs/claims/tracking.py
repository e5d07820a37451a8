"""What an observer's states track: the equation Z K = F Z + G C X, solved block by block."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from ..exact import Matrix, Poly, factorize, vstack
from ..model.kinds.observers import Tracking
from .joint import ByNode, Joint


def tracking_evidence(Z: ByNode) -> Tracking:
    """Equal matrices are listed once."""
    position: dict[Matrix, int] = {}
    index = [position.setdefault(M, len(position)) for M in Z.values()]
    return Tracking(list(position), index)


def _sylvester(F: Matrix, K: Matrix) -> Callable[[Matrix], Matrix]:
    """The map from R to the Z with Z K - F Z = R, for F and K with no eigenvalue in common.

    Horner's rule builds Z g(K) - g(F) Z from R, and g(F) = 0 for the characteristic polynomial.
    """
    g = Poly.product(factorize(F))
    inverse, identity = g.at(K).inverse(), Matrix.eye(F.nrows)

    def solve(R: Matrix) -> Matrix:
        total, partial = R, identity
        for c in g.coefficients[1:-1]:
            partial = partial @ F + identity * c
            total = total @ K + partial @ R
        return total @ inverse

    return solve


def follow(joint: Joint, X: Matrix, K: Matrix, known: dict[int, Matrix]) -> ByNode:
    """Z, given some of its rows. The blocks of the others share no eigenvalue with K.

    A network repeats a few rows many times, so each distinct step is done once.
    """
    rows, solver = dict(known), cache(lambda text: _sylvester(Matrix.of(text), K))
    measured = cache(lambda drive, a: drive.rows([a]) @ X)

    @cache
    def step(text: object, inputs: tuple[tuple[tuple[str, Matrix], ...], ...]) -> list[Matrix]:
        sums = (
            Matrix.of([[x for x, _ in terms]]) @ vstack(M for _, M in terms) for terms in inputs
        )
        Z = solver(text)(vstack(sums))
        return [Z.rows([a]) for a in range(Z.nrows)]

    def terms(state: int) -> tuple[tuple[str, Matrix], ...]:
        own = "1", measured(joint.drive(joint.owner[state]), joint.local(state))
        return own, *((str(x), rows[source]) for source, x in joint.row(state) if source in rows)

    for states in joint.blocks:
        if states[0] not in known:
            rows.update(zip(states, step(joint.block(states), tuple(map(terms, states)))))
    return {name: vstack(map(rows.__getitem__, own), K.nrows) for name, own in joint.states.items()}
