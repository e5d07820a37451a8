"""Evidence that no decoupled observer has a lower order."""

from __future__ import annotations

from collections.abc import Iterator

from ...exact import Matrix, Poly, closure, hstack, kernel, vstack
from ...exact.deadline import check_time
from ...exact.polynomials import companion
from ...model.kinds.order import Level
from ..evidence import is_stable, unstable_factor
from .relations import Relations


def rank_levels(plant: Relations) -> list[Level]:
    """At each power k, the states that L A^k tells apart and that nothing before it sees."""
    degrees, levels = [plant.degree(relation) for relation in plant.least], []
    for k in sorted({degree - 1 for degree in degrees}):
        newest, *earlier = plant.powers(plant.L, k)
        states = plant.unseen(k) @ kernel(vstack(earlier, newest.ncols) @ plant.unseen(k))
        chosen = (newest @ states).T.independent_rows()
        levels.append(Level(k, vstack(states.columns([j]).primitive().T for j in chosen)))
    return levels


def mode_levels(plant: Relations, k: int) -> Iterator[Level]:
    """The unstable points at which the relations of degree up to k lose rank."""
    if not plant.basis(k).nrows:
        return
    for f, _ in _pivot_product(plant, k).factors():
        if not is_stable(f, plant.discrete) and (states := _mode_states(plant, k, f)).nrows:
            yield Level(k, states, unstable_factor(f, plant.discrete))


def _pivot_product(plant: Relations, k: int) -> Poly:
    """A minor of the relations after Euclid's algorithm. It is zero wherever their rank drops."""
    basis, product = plant.basis(k), Poly.of([1])
    relations = (plant.coefficients(basis.rows([i])) for i in range(basis.nrows))
    rows = [[Poly.trimmed(column) for column in d.T.entries()] for d in relations]
    for j in range(plant.r):
        while len(live := sorted((row for row in rows if row[j]), key=lambda x: x[j].degree)) > 1:
            check_time()
            pivot, row = live[:2]
            quotient = divmod(row[j], pivot[j])[0]
            row[:] = [a - quotient * b for a, b in zip(row, pivot)]
        if live:
            rows.remove(live[0])
            product *= live[0][j].monic()
    return product


def _mode_states(plant: Relations, k: int, f: Poly) -> Matrix:
    """Groups V of deg f states, unseen up to C A^k, with L A^i V = L V S^i for i <= k, where S is
    the companion matrix of f. As many groups as L tells apart."""
    N, d, n = plant.unseen(k), f.degree, plant.A.nrows
    S = companion(f)
    powers = plant.powers(plant.L, k)
    later, earlier = vstack(powers[:-1]) @ N, vstack(powers[1:]) @ N
    equations = vstack(
        hstack(later * int(i == j) - earlier * x for i, x in enumerate(column))
        for j, column in enumerate(S.T.entries())
    )
    solutions, groups = kernel(equations), list[Matrix]()
    for j in range(solutions.ncols):
        check_time()
        solution, m = solutions.columns([j]).primitive(), N.ncols
        trial = [*groups, hstack(N @ solution.rows(range(i * m, i * m + m)) for i in range(d))]
        size = d * len(trial)
        shift = vstack(S @ Matrix.units(range(i, i + d), size) for i in range(0, size, d))
        if closure(plant.L @ hstack(trial), shift).dim == size:
            groups = trial
    return hstack(groups, n).T


def widths(levels: list[Level]) -> list[int]:
    """For each k, how many of an observer's relations must have a degree above k."""
    last = max((level.power for level in levels), default=-1)
    return [max(x.width for x in levels if x.power >= k) for k in range(last + 1)]


def needed(levels: list[Level]) -> list[Level]:
    """Without those that a later one, at least as wide, makes redundant."""
    kept: list[Level] = []
    for level in sorted(levels, key=lambda x: (-x.power, -x.width, x.factor is not None)):
        if not kept or level.width > kept[-1].width:
            kept.append(level)
    return kept[::-1]
