"""Observers of a given order to try: exact constructions, and suggestions from floating point."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from ...exact import Matrix, Poly, vstack
from .relations import Relations, Tracker

_MOST_PATTERNS = 4


def patterns(least: list[int], order: int) -> list[list[int]]:
    """Increasing degrees, none below `least`, that add up to the order; the most even first."""

    def completions(j: int, lowest: int, left: int) -> Iterator[list[int]]:
        if j == len(least):
            yield from [[]] * (left == 0)
            return
        for degree in range(left, max(lowest, least[j]) - 1, -1):
            if degree + sum(max(degree, later) for later in least[j + 1 :]) <= left:
                yield from ([degree, *rest] for rest in completions(j + 1, degree, left - degree))

    return list(islice(completions(0, 0, order), _MOST_PATTERNS))


def constructed(
    plant: Relations, degrees: list[int], root: Poly, target: Poly
) -> Iterator[Tracker]:
    """The least relations, each times a power of `root`. Then the same with a last relation that
    gives the poles of `target`, if there is one; and that again after random other relations."""
    raised = [
        plant.times(relation, Poly.product([(root, degree - plant.degree(relation))]))
        for relation, degree in zip(plant.least, degrees)
    ]
    yield plant.tracker(raised)
    attempts, random = [raised[:-1]], Random(0)
    if plant.r > 1:
        bases = map(plant.basis, degrees[:-1])
        attempts.append([Matrix.of([[random.randint(-9, 9) for _ in B.table]]) @ B for B in bases])
    for others in attempts:
        if (last := _completing(plant, others, degrees[-1], target)) is not None:
            yield plant.tracker([*others, last])


def _completing(plant: Relations, others: list[Matrix], degree: int, target: Poly) -> Matrix | None:
    """The determinant is linear in the last relation. It is matched at enough points."""
    basis, r, values = plant.basis(degree), plant.r, []
    for point in range(target.degree + 1):
        at_point = [_powers_of(point, plant.degree(d)) @ plant.coefficients(d) for d in others]
        cofactors = [vstack([*at_point, Matrix.units([j], r)]).determinant() for j in range(r)]
        values.append([point**k * c for k in range(degree, -1, -1) for c in cofactors])
    points = vstack(_powers_of(point, target.degree) for point in range(target.degree + 1))
    wanted = Matrix.of([target.coefficients]) @ points.T
    weights = wanted.in_terms_of(basis @ Matrix.of(values).T)
    return None if weights is None else weights @ basis


def _powers_of(point: int, degree: int) -> Matrix:
    return Matrix.of([[point**k for k in range(degree, -1, -1)]])


def suggested(plant: Relations, degrees: list[int]) -> Iterator[Tracker]:
    """For a rational plant."""
    from ...exact.numerical.stabilising import stabilising_rows

    bases = [plant.basis(degree).echelon()[0] for degree in degrees]
    for relations in stabilising_rows(bases, plant.A, plant.discrete):
        if vstack(d.columns(range(plant.r)) for d in relations).rank() == plant.r:
            yield plant.tracker(relations)
