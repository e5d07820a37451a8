"""Small random problems for a hunt, and the simpler neighbours of one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

from ..exact import Matrix
from ..model import Problem

_DIAGONAL = ("0", "1/2", "1/2", "-1/2", "1", "-1", "2", "2", "3", "-2")
_ENTRIES = ("1", "1", "1", "-1", "2")
_SIMPLEST = (0, 1, -1, 2, -2, 3, Fraction(1, 2), Fraction(-1, 2))


def candidate(rng: Random, states: int, nodes: int, time: str, inputs: bool) -> Problem:
    """Sparse, with repeated and boundary eigenvalues: that is where implications fail."""
    n, count = (max(rng.randint(1, most), rng.randint(1, most)) for most in (states, nodes))
    density = rng.choice((0.25, 0.4, 0.6))

    def entry(chance: float) -> str:
        return rng.choice(_ENTRIES) if rng.random() < chance else "0"

    def rows(height: int) -> Matrix:
        drawn = [[entry(density) for _ in range(n)] for _ in range(height)]
        for row in (row for row in drawn if set(row) == {"0"}):
            row[rng.randrange(n)] = "1"
        return Matrix.of(drawn, n)

    below = rng.choice((0, 0, density))
    A = [
        [rng.choice(_DIAGONAL) if i == j else entry(density if i < j else below) for j in range(n)]
        for i in range(n)
    ]
    names = [str(k + 1) for k in range(count)]
    sensors = {i: rows(rng.choice((1, 1, 2) if i == "1" else (0, 0, 1, 2))) for i in names}
    ring = set(zip(names, names[1:] + names[:1])) if rng.random() < 0.7 else set()
    extra = rng.choice((0, 0.2) if ring else (0.3, 0.6))
    edges = tuple(e for e in permutations(names, 2) if rng.random() < extra or e in ring)
    B = rows(rng.choice((1, 1, 2))).T if inputs else None
    return Problem(Matrix.of(A), time, B, rows(rng.choice((1, 1, 2))), sensors, edges=edges)


def simpler(problem: Problem) -> Iterator[Problem]:
    """Each has fewer states, nodes, rows or edges, or one simpler entry; so shrinking ends."""
    for k in range(problem.n if problem.n > 1 else 0):
        yield _without_state(problem, [j for j in range(problem.n) if j != k])
    for node in problem.sensors if len(problem.sensors) > 1 else ():
        yield _without_node(problem, node)
    edges = problem.edges or ()
    for edge in edges:
        yield replace(problem, edges=tuple(e for e in edges if e != edge))
    for node, C in problem.sensors.items():
        for M in _simpler_matrices(C, fewest=0):
            yield replace(problem, sensors={**problem.sensors, node: M})
    yield from (replace(problem, L=M) for M in _simpler_matrices(problem.functions, fewest=1))
    yield from (replace(problem, A=M) for M in _simpler_matrices(problem.A, fewest=problem.n))
    if problem.B is not None:
        yield from (replace(problem, B=M.T) for M in _simpler_matrices(problem.B.T, fewest=1))


def _without_state(problem: Problem, kept: list[int]) -> Problem:
    return replace(
        problem,
        A=problem.A.block(kept, kept),
        B=None if problem.B is None else problem.B.rows(kept),
        L=problem.functions.columns(kept),
        sensors={node: C.columns(kept) for node, C in problem.sensors.items()},
    )


def _without_node(problem: Problem, gone: str) -> Problem:
    """Paths through the node become edges, and the others are numbered afresh."""
    name = {i: str(k + 1) for k, i in enumerate(i for i in problem.sensors if i != gone)}
    edges = set(problem.edges or ())
    kept = (
        (name[j], name[i])
        for j, i in permutations(name, 2)
        if (j, i) in edges or {(j, gone), (gone, i)} <= edges
    )
    return replace(problem, sensors={name[i]: problem.sensors[i] for i in name}, edges=tuple(kept))


def _simpler_matrices(M: Matrix, fewest: int) -> Iterator[Matrix]:
    for i in range(M.nrows if M.nrows > fewest else 0):
        yield M.rows(k for k in range(M.nrows) if k != i)
    for i, row in enumerate(M.fractions()):
        for j, x in enumerate(row):
            for value in _SIMPLEST[: _SIMPLEST.index(x)] if x in _SIMPLEST else _SIMPLEST:
                entries = M.fractions()
                entries[i][j] = Fraction(value)
                yield Matrix.of(entries)
