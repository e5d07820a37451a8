"""The keys about inputs and gains: D, Bw, K and `gain`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...exact import Matrix, vstack
from ...messages import plain
from ...model import Observer, Problem
from ...model.luenberger import luenberger_observer
from ..reading import Reading
from .matrices import read_input_matrix, read_matrix, shaped
from .nodes import by_node


def with_inputs(problem: Problem, data: Mapping[str, Any], reading: Reading) -> Problem:
    """The problem with its D, Bw and K. It must have its B and its nodes already."""
    found = {}
    for key, read in (("D", _feedthrough), ("Bw", _unknown_inputs), ("K", _feedback)):
        if key in data:
            with reading.at(key):
                found[key] = read(data[key], problem, reading)
    return replace(problem, D=found.get("D"), Bw=found.get("Bw"), K=found.get("K"))


def read_gain(value: object, problem: Problem, reading: Reading) -> Observer:
    if not problem.C.nrows:
        raise InputError("needs C, since it multiplies y - C xhat")
    if len(problem.sensors) > 1:
        raise InputError("is for a plant with one C; on a network, give an `observer`")
    gain = read_input_matrix(value, problem.n, reading)
    return luenberger_observer(problem, shaped(gain, problem.n, problem.C.nrows))


def _unknown_inputs(value: object, problem: Problem, reading: Reading) -> Matrix:
    return read_input_matrix(value, problem.n, reading)


def _feedback(value: object, problem: Problem, reading: Reading) -> Matrix:
    if problem.B is None:
        raise InputError("needs B, through which the feedback u = -K x acts")
    return shaped(read_matrix(value, reading), problem.B.ncols, problem.n)


def _feedthrough(value: object, problem: Problem, reading: Reading) -> Matrix | None:
    """A row for each row of the stacked C, or a table with a matrix for some nodes. None if 0."""
    if isinstance(value, Mapping) and ("file" not in value or "file" in problem.sensors):
        given, blocks = by_node(value, problem.sensors), []
        for name, C in problem.sensors.items():
            with reading.at(f"node {plain(name)}"):
                blocks.append(_rows_of_D(given.get(name, 0), C.nrows, problem, reading))
        D = vstack(blocks, problem.inputs)
    else:
        D = _rows_of_D(value, problem.C.nrows, problem, reading)
    return D if any(D.pattern()) else None


def _rows_of_D(value: object, outputs: int, problem: Problem, reading: Reading) -> Matrix:
    """As in MATLAB, the number 0 stands for the zero matrix."""
    D = read_matrix(value, reading)
    is_zero = not any(D.pattern())
    if is_zero and (max(D.shape) <= 1 or not problem.inputs or not problem.sensors):
        return Matrix.zeros(outputs, problem.inputs)
    if problem.B is None or not problem.sensors:
        raise InputError("needs B and C, since y = C x + D u")
    if problem.inputs == 1 and D.shape == (1, outputs):
        return read_input_matrix(value, outputs, reading)
    return shaped(D, outputs, problem.inputs)
