"""The input signals of a simulation, from what the user gives."""

from __future__ import annotations

from typing import Any

from .. import formats, model
from ..errors import InputError
from ..exact import Matrix, hstack
from ..model.inputs import Inputs
from ..model.kinds.observers import InputEvidence
from ..model.observer import uses_input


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


def given(problem: model.Problem, u: Any, w: Any) -> tuple[Matrix | None, Matrix | None]:
    """The user's u and w, as rows."""
    if u is not None and not problem.inputs:
        raise InputError("input: the plant has no B")
    if w is not None and not _unknown(problem):
        raise InputError("disturbance: the plant has no Bw")
    return (
        None if u is None else signal(u, "input", problem.inputs),
        None if w is None else signal(w, "disturbance", _unknown(problem)),
    )


def applied(problem: model.Problem, u: Matrix | None, w: Matrix | None) -> Matrix | None:
    """The rows (u, w). One that is absent is 0, and the shorter one holds its last row."""
    if u is None and w is None:
        return None
    u = Matrix.zeros(1, problem.inputs) if u is None else u
    w = Matrix.zeros(1, _unknown(problem)) if w is None else w
    steps = range(max(u.nrows, w.nrows))
    return hstack(M.rows(min(k, M.nrows - 1) for k in steps) for M in (u, w))


def square_wave(problem: model.Problem, steps: int) -> Matrix | None:
    """A w that switches between 1 and -1: each entry at a pace of its own."""
    if not (size := _unknown(problem)):
        return None
    signs = [[(-1) ** (k * (2 * j + 4) // steps) for j in range(size)] for k in range(steps)]
    return Matrix.of(signs)


def about(problem: model.Problem, u: Matrix | None, w: Matrix | None) -> list[str]:
    """Sentences on the user's signals."""
    remarks = [
        f"The {name} is {'constant' if rows.nrows == 1 else 'the one given'}."
        for name, rows in (("input u", u), ("unknown input w", w))
        if rows is not None
    ]
    if u is not None and not uses_input(problem.observer or {}):
        remarks.append("The observer has no block U or V, so it does not allow for u.")
    return remarks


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
