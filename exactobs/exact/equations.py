"""Linear equations: a solution, or weights that add them up to a contradiction."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import Any

from flint import fmpq, fmpq_mat

from .matrix import Matrix
from .spaces import kernel, separating_vector

Equation = tuple[dict[int, Any], Any]
"""The coefficient of each unknown, and the right-hand side, as entries of a Matrix's `table`."""

_DENSE = 100


@dataclass(frozen=True)
class Outcome:
    """A row with the value of each unknown if `solved`, else with the weight of each equation."""

    solved: bool
    row: Matrix


def solve(equations: list[Equation], unknowns: int) -> Outcome:
    """A large system should be sparse, with each equation bringing in the next unknowns."""
    terms = sum(len(coefficients) for coefficients, _ in equations)
    dense = unknowns <= _DENSE or 20 * terms > unknowns * len(equations)
    return (_solve_dense if dense else _solve_sparse)(equations, unknowns)


def _solve_dense(equations: list[Equation], unknowns: int) -> Outcome:
    raw = fmpq_mat(unknowns, len(equations))
    for k, (terms, _) in enumerate(equations):
        for unknown, c in terms.items():
            raw[unknown, k] = c
    left, right = Matrix(raw), Matrix.from_table([[b for _, b in equations]], len(equations))
    if (solution := right.in_terms_of(left)) is not None:
        return Outcome(True, solution)
    weights = separating_vector(right, kernel(left))
    assert weights is not None
    return Outcome(False, weights.T)


def _solve_sparse(equations: list[Equation], unknowns: int) -> Outcome:
    reduced: list[Equation] = []
    history: list[list[tuple[int, Any]]] = []  # the multiples of reduced equations taken from each
    defined_by: dict[int, int] = {}
    for k, (given, b) in enumerate(equations):
        terms, used = dict(given), []
        pending = [(defined_by[u], u) for u in terms if u in defined_by]
        heapify(pending)
        while pending:
            j, unknown = heappop(pending)
            if multiple := terms[unknown] / reduced[j][0][unknown]:
                for u, c in reduced[j][0].items():
                    if u not in terms and u in defined_by:
                        heappush(pending, (defined_by[u], u))
                    terms[u] = terms.get(u, 0) - multiple * c
                b -= multiple * reduced[j][1]
                used.append((j, multiple))
        terms = {u: c for u, c in terms.items() if c}
        reduced.append((terms, b))
        history.append(used)
        if terms:
            defined_by[max(terms)] = k
        elif b:
            return Outcome(False, _weights(history, len(equations)))
    values = [fmpq(0)] * unknowns
    for unknown, k in reversed(defined_by.items()):
        terms, b = reduced[k]
        values[unknown] = (b - sum(c * values[u] for u, c in terms.items())) / terms[unknown]
    return Outcome(True, Matrix.from_table([values], unknowns))


def _weights(history: list[list[tuple[int, Any]]], total: int) -> Matrix:
    """The last reduced equation as a combination of the given ones."""
    weights = [fmpq(int(k == len(history) - 1)) for k in range(total)]
    for k in reversed(range(len(history))):
        for j, multiple in history[k] if weights[k] else ():
            weights[j] -= multiple * weights[k]
    return Matrix.from_table([weights], total)
