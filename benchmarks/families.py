"""Seeded problems whose answers are planted, then disguised by an integer change of basis."""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations, product
from random import Random
from typing import Any

import numpy as np

Data = dict[str, Any]
"""A problem file."""


def _thousandths(rng: Random, height: int, width: int) -> Any:
    drawn = [rng.randrange(-999, 1000) for _ in range(height * width)]
    return np.array(drawn, dtype=object).reshape(height, width)


def _disguise(rng: Random, A: Any, rows: Any, shears: int) -> None:
    """Replace A by T A T^-1 and `rows` by rows T^-1, for a product T of elementary shears."""
    for _ in range(shears):
        target, source = rng.sample(range(len(A)), 2)
        sign = rng.choice((1, -1))
        A[target] += sign * A[source]
        A[:, source] -= sign * A[:, target]
        rows[:, source] -= sign * rows[:, target]


def _written(M: Any, denominator: int = 1) -> list[list[str]]:
    text = {x: str(Fraction(x, denominator)) for x in set(M.flat)}
    return [[text[x] for x in row] for row in M]


def _ring(count: int) -> list[tuple[str, str]]:
    return [(str(k + 1), str((k + 1) % count + 1)) for k in range(count)]


def hidden(states: int, seed: int) -> Data:
    """Dense, with two outputs and a quarter of the modes hidden.

    The hidden modes are stable, except that an odd seed puts the pair 3/5 +/- 4i/5 among them.
    """
    rng, visible = Random(seed), states - states // 4
    A, C = _thousandths(rng, states, states), _thousandths(rng, 2, states)
    A[:visible, visible:] = C[:, visible:] = 0
    A[visible:, visible:] = np.tril(A[visible:, visible:])
    if seed % 2:
        A[-2:, -2:] = [[600, -800], [800, 600]]
    _disguise(rng, A, C, 2 * states)
    return {"name": f"hidden-{states}-{seed}", "A": _written(A, 1000), "C": _written(C, 1000)}


def dense(states: int, outputs: int, seed: int) -> Data:
    """Independent three-digit entries: observable, and far from stable."""
    rng = Random(seed)
    A, C = _thousandths(rng, states, states), _thousandths(rng, outputs, states)
    return {"name": f"dense-{states}-{seed}", "A": _written(A, 1000), "C": _written(C, 1000)}


def triples(sets: int, seed: int) -> list[tuple[int, ...]]:
    """For each element, the three sets that hold it. Seed 0 gives the lines of AG(k, 3)."""
    if seed:
        rng = Random(seed)
        return [tuple(rng.sample(range(sets), 3)) for _ in range(2 * sets)]
    points = np.array(list(product(range(3), repeat=round(np.log(sets) / np.log(3)))))
    return [t for t in combinations(range(sets), 3) if not (points[list(t)].sum(0) % 3).any()]


def cover(sets: int, seed: int) -> Data:
    """Set cover: the order of the functional leader set is the elements plus the least cover."""
    elements = triples(sets, seed)
    m, n = len(elements), len(elements) + sets
    A, rows = np.diag(np.arange(2, n + 2)).astype(object), np.eye(n, dtype=int).astype(object)
    for element, holders in enumerate(elements):
        rows[[m + k for k in holders], element] = 1
    _disguise(Random(seed), A, rows, n)
    sensors = {str(k + 1): _written(rows[m + k : m + k + 1]) for k in range(sets)}
    problem = {"name": f"cover-{sets}-{seed}", "A": _written(A), "L": _written(rows[:m])}
    return problem | {"sensors": sensors, "edges": _ring(sets)}


def _cascade(rng: Random) -> tuple[Any, Any]:
    """Four unstable blocks of four states drive two wanted ones; six more do not matter."""
    A, rows = _thousandths(rng, 24, 24), np.eye(24, dtype=int).astype(object)
    for i in range(24):
        A[i, (i // 4 + 1) * 4 if i < 16 else i + 1 :] = 0
        A[i, i] += 2000 * (i < 16)
    _disguise(rng, A, rows, 48)
    return A, rows


def network(nodes: int, seed: int) -> Data:
    """A ring with chords, on which four nodes sense one block each. The order is 18."""
    rng = Random(seed)
    A, rows = _cascade(rng)
    chords = [tuple(str(k + 1) for k in rng.sample(range(nodes), 2)) for _ in range(2 * nodes)]
    leaders = rng.sample(range(1, nodes + 1), 4)
    return {
        "name": f"network-{nodes}-{seed}",
        "A": _written(A, 1000),
        "L": _written(rows[16:18]),
        "sensors": {str(i): _written(rows[4 * k : 4 * k + 4]) for k, i in enumerate(leaders)},
        "edges": sorted({*_ring(nodes), *chords}),
    }


def crowd(nodes: int, seed: int) -> Data:
    """The plant of `network`, where every node senses one row. A third of the rows are useless."""
    rng = Random(seed)
    A, rows = _cascade(rng)
    mixtures = _thousandths(rng, nodes, 24)
    mixtures[:, 22:] = 0
    for k in range(nodes):  # a useless row sees state 22, which states beyond any sensor drive
        mixtures[k, 16 : 22 if k % 3 else 21] = 0
    sensors = {str(k + 1): [row] for k, row in enumerate(_written(mixtures @ rows))}
    problem = {"name": f"crowd-{nodes}-{seed}", "A": _written(A, 1000), "L": _written(rows[16:18])}
    return problem | {"sensors": sensors, "edges": _ring(nodes)}
