"""The input signals of a simulation, from what the user gives."""

from __future__ import annotations

from typing import Any

from .. import formats, model
from ..errors import InputError
from ..exact import Matrix, hstack
from ..model.inputs import Inputs
from ..model.kinds.observers import InputEvidence


def signal(value: Any, place: str, size: int) -> Matrix:
    """A row for each step, of which the last is held: from "step", a vector, or a table."""
    if isinstance(value, str) and value.strip().lower() == "step":
        return Matrix.of([[1] * size], size)
    M = formats.matrix(value, place)
    if M.ncols != size and (M.shape == (size, 1) or (size == 1 and M.nrows == 1)):
        M = M.T
    if M.ncols != size or not M.nrows or not M.is_rational:
        raise InputError(
            f'{place}: expected "step", or numbers with a column for each of the {size} inputs'
            f" and a row for each step; found {M.nrows} x {M.ncols}"
        )
    return M


def applied(problem: model.Problem, u: Any) -> Matrix | None:
    """The rows (u, w) for the user's u, with w = 0."""
    if u is None:
        return None
    if not problem.inputs:
        raise InputError("input: the plant has no B")
    rows = signal(u, "input", problem.inputs)
    return hstack([rows, Matrix.zeros(rows.nrows, _unknown(problem))])


def disturbing(problem: model.Problem, evidence: InputEvidence | None) -> tuple[Matrix, str] | None:
    """The row (u, w) of a unit step that is shown to disturb an error, and that input's name."""
    if evidence is None or not evidence.disturbances:
        return None
    letter, number = Inputs(problem).named(evidence.disturbances[0].input)
    position = (number or 1) - 1 + (problem.inputs if letter == "w" else 0)
    step = Matrix.units([position], problem.inputs + _unknown(problem))
    return step, letter if number is None else f"{letter}_{number}"


def _unknown(problem: model.Problem) -> int:
    return 0 if problem.Bw is None else problem.Bw.ncols
