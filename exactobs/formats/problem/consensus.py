"""The paper's (7), z_i+ = alpha_i sum_j w_ij z_j + beta_i sum_j y_j, as an observer."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from typing import Any

from ...errors import InputError
from ...exact import Formula, Matrix, Number, number_text
from ...exact.symbols.conditions import FALSE, Comparison
from ...exact.symbols.signs import NONNEGATIVE, ZERO, Signs
from ...messages import counted, listed, plain, table_of, within
from ...model import NodeObserver, Observer, Problem
from ..entries.symbols import comparison
from ..readers.objects import is_sequence
from ..readers.scalars import scalar
from ..reading import Reading
from .matrices import read_matrix, shaped
from .nodes import by_node
from .observers import check_link, filled

KEYS = ("alpha", "beta", "w")


def read_consensus(value: object, problem: Problem, reading: Reading) -> Observer:
    table = table_of(value, KEYS)
    if missing := [key for key in KEYS if table.get(key) is None]:
        raise InputError(f"alpha, beta and w go together; {' and '.join(missing)} not given")
    if not problem.sensors:
        raise InputError("an observer needs nodes; give C or sensors")
    r = problem.functions.nrows
    if any(L != problem.functions for L in problem.wants.values()):
        raise InputError("the consensus form needs the same L at every node; remove `wants`")
    with reading.at("alpha"):
        alpha = _gains(table["alpha"], problem, reading)
    with reading.at("beta"):
        beta = _gains(table["beta"], problem, reading)
    with reading.at("w"):
        w = _weights(table["w"], problem, reading)
    if not all(isinstance(table[key], Mapping) for key in KEYS):
        _tell_order(list(problem.sensors), reading)
    eye = Matrix.eye(r)
    observer = {}
    for i in problem.sensors:
        with within(f"alpha: node {plain(i)}"):
            a = _block(alpha[i], r, r)
        with within(f"beta: node {plain(i)}"):
            G = _output_gains(beta[i], i, problem)
        F = {j: a * weight for j, weight in w[i].items()}
        observer[i] = NodeObserver(filled(F), filled(G), eye, {})
    return observer


def _tell_order(nodes: list[str], reading: Reading) -> None:
    """Nodes with sensors come first, which the writer of a list may not expect."""
    if nodes != sorted(nodes, key=lambda name: (len(name), name)):
        reading.note(f"The lists for alpha, beta and w follow the node order {listed(nodes)}.")


def _is_file(value: Any) -> bool:
    return isinstance(value, PathLike) or (
        isinstance(value, Mapping) and isinstance(value.get("file"), str)
    )


def _gains(value: Any, problem: Problem, reading: Reading) -> dict[str, Matrix]:
    nodes = problem.sensors
    if isinstance(value, Mapping) and not _is_file(value):
        given = by_node(value, nodes)
        if missing := [i for i in nodes if i not in given]:
            raise InputError(f"node {plain(missing[0])} has no value")
        values = [given[i] for i in nodes]
    elif is_sequence(value) and getattr(value, "ndim", 1) != 2:
        values = list(value)
    else:
        values = _split(value, reading) if len(nodes) > 1 else [value]
    if len(values) != len(nodes):
        raise InputError(f"has {counted(len(values), 'value')} for {counted(len(nodes), 'node')}")
    gains = {}
    for i, gain in zip(nodes, values):
        with reading.at(f"node {plain(i)}"):
            gains[i] = read_matrix(gain, reading)
    return gains


def _split(value: Any, reading: Reading) -> list[Any]:
    """The items of "1/2, [1 0; 0 1], 3", or the entries of a vector."""
    if isinstance(value, str):
        items, depth, start = [], 0, 0
        for k, c in enumerate(value):
            depth += (c in "([{") - (c in ")]}")
            if c == "," and not depth:
                items.append(value[start:k])
                start = k + 1
        if items:
            return [*items, value[start:]]
    M = read_matrix(value, reading)
    if 1 not in M.shape:
        raise InputError(f"is {M.nrows} x {M.ncols}; give a list with one value for each node")
    return [x for row in M.entries() for x in row]


def _block(gain: Matrix, nrows: int, ncols: int) -> Matrix:
    """A scalar stands for a multiple of the identity, and 0 for a zero of any shape."""
    if gain.shape == (1, 1) and gain.is_zero():
        return Matrix.zeros(nrows, ncols)
    if gain.shape == (1, 1) and nrows == ncols:
        return Matrix.eye(nrows) * gain.trace()
    return shaped(gain, nrows, ncols)


def _output_gains(beta: Matrix, i: str, problem: Problem) -> dict[str, Matrix]:
    counts = {j: problem.sensors[j].nrows for j in (i, *problem.parents[i])}
    sensing = [j for j, count in counts.items() if count]
    if not sensing or beta.is_zero():
        return {}
    for j in sensing:
        if counts[j] != counts[sensing[0]]:
            raise InputError(
                f"the measurements of nodes {plain(sensing[0])} and {plain(j)} cannot be added:"
                f" they have {counts[sensing[0]]} and {counts[j]} rows"
            )
    return dict.fromkeys(sensing, _block(beta, problem.functions.nrows, counts[sensing[0]]))


def _weights(value: Any, problem: Problem, reading: Reading) -> dict[str, dict[str, Number]]:
    nodes = problem.sensors
    rows: dict[str, Any]
    if isinstance(value, Mapping) and not _is_file(value):
        rows = by_node(value, nodes)
    else:
        names = list(nodes)
        W = shaped(read_matrix(value, reading), len(names), len(names))
        table = W.text() if W.is_rational else W.table
        rows = {
            i: {names[j]: row[j] for j in columns}
            for i, row, columns in zip(names, table, W.nonzero_columns())
        }
    weights = {}
    for i in nodes:
        with reading.at(f"node {plain(i)}"):
            row = {j: scalar(x, reading) for j, x in by_node(rows.get(i, {}), nodes).items()}
            weights[i] = _stochastic(row, i, {i, *problem.parents[i]}, reading)
    return weights


def _stochastic(
    row: dict[str, Number], i: str, heard: set[str], reading: Reading
) -> dict[str, Number]:
    """Weights with symbols are assumed to be what weights are."""
    row = {j: x for j, x in row.items() if x}
    for j, x in row.items():
        if not _may_have(x, NONNEGATIVE, reading):
            raise InputError(f"the weight of node {plain(j)} is negative")
        check_link(j, i, heard)
    total = sum(row.values())
    if not _may_have(total - 1, ZERO, reading):
        raise InputError(f"the weights sum to {plain(number_text(total))}, not 1")
    if isinstance(total, Formula):
        reading.note(f"The weights of node {plain(i)} sum to {plain(total)}, taken to be 1.")
    return row


def _may_have(x: Number, signs: Signs, reading: Reading) -> bool:
    test = comparison(x, signs)
    if isinstance(test, Comparison):
        reading.symbols.stated[test] = None
    return test != FALSE
