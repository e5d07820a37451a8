"""The `observer` block: each node's order is inferred, then every shape is checked."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import plain, table_of, within
from ...model import NodeObserver, Observer, Problem
from ..limits import check_size
from ..reading import Reading
from .matrices import read_matrix, shaped
from .nodes import by_node


@dataclass
class _Blocks:
    F: dict[str, Matrix]
    G: dict[str, Matrix]
    J: dict[str, Matrix]
    H: Matrix | None
    Z: Matrix | None
    U: Matrix | None
    V: Matrix | None


def read_observer(value: object, problem: Problem, reading: Reading) -> Observer:
    if not problem.sensors:
        raise InputError("an observer needs nodes; give C or sensors")
    entries = by_node(value, problem.sensors)
    given = {}
    for i in problem.sensors:
        with reading.at(f"node {plain(i)}"):
            entry = entries.get(i)
            given[i] = _blocks({} if entry is None else entry, i, problem, reading)
    orders = _orders(given)
    zeros = cache(_zeros)
    observer = {}
    for i, blocks in given.items():
        with within(f"node {plain(i)}"):
            observer[i] = _node(i, blocks, orders, problem, zeros)
    return observer


def _zeros(nrows: int, ncols: int) -> Matrix:
    check_size(nrows, ncols)
    return Matrix.zeros(nrows, ncols)


def check_link(j: str, i: str, heard: set[str]) -> None:
    if j not in heard:
        raise InputError(f"uses the link {plain(j)} -> {plain(i)}, which the network lacks")


def _blocks(entry: object, i: str, problem: Problem, reading: Reading) -> _Blocks:
    table = {k: v for k, v in table_of(entry, tuple("FGHJZUV")).items() if v is not None}
    heard = {i, *problem.parents[i]}
    linked: dict[str, dict[str, Matrix]] = {"F": {}, "G": {}, "J": {}}
    own = {}
    for key, value in table.items():
        with reading.at(key):
            if key in "UV" and problem.B is None:
                raise InputError("multiplies the input u, and the plant has no B")
            if key not in linked:
                own[key] = read_matrix(value, reading)
                continue
            for j, block in by_node(value, problem.sensors).items():
                check_link(j, i, heard)
                try:
                    linked[key][j] = read_matrix(block, reading)
                except InputError as error:
                    raise InputError(f"block {plain(j)}: {error}") from None
    return _Blocks(linked["F"], linked["G"], linked["J"], *map(own.get, "HZUV"))


def _orders(given: dict[str, _Blocks]) -> dict[str, int]:
    """A node's own blocks tell its order; failing that, the width of a listener's F does."""
    orders = {}
    for i, blocks in given.items():
        own = [blocks.F.get(i), *blocks.F.values(), *blocks.G.values(), blocks.Z, blocks.U]
        sizes = [M.nrows for M in own if M is not None and M.ncols]
        orders[i] = sizes[0] if sizes else blocks.H.ncols if blocks.H is not None else 0
    for blocks in given.values():
        for j, F in blocks.F.items():
            orders[j] = orders[j] or F.ncols
    return orders


def _node(
    i: str, blocks: _Blocks, orders: dict[str, int], problem: Problem, zeros: Any
) -> NodeObserver:
    order, wanted = orders[i], problem.wanted_by(i).nrows
    F = {j: _fit(M, order, orders[j], "F", j) for j, M in blocks.F.items()}
    G = {j: _fit(M, order, problem.sensors[j].nrows, "G", j) for j, M in blocks.G.items()}
    J = {j: _fit(M, wanted, problem.sensors[j].nrows, "J", j) for j, M in blocks.J.items()}
    H = zeros(wanted, order) if blocks.H is None else _fit(blocks.H, wanted, order, "H")
    Z = None if blocks.Z is None else _fit(blocks.Z, order, problem.n, "Z")
    U = None if blocks.U is None else _fit(blocks.U, order, problem.inputs, "U")
    V = None if blocks.V is None else _fit(blocks.V, wanted, problem.inputs, "V")
    if order and not wanted:  # as a problem file has to write it, to show the order
        F.setdefault(i, zeros(order, order))
    return NodeObserver(filled(F), filled(G), H, filled(J), Z if order else None, U, V)


def _fit(M: Matrix, nrows: int, ncols: int, key: str, j: str | None = None) -> Matrix:
    if M.shape == (nrows, ncols):
        return M
    with within(key if j is None else f"{key}: block {plain(j)}"):
        return shaped(M, nrows, ncols)


def filled(blocks: dict[str, Matrix]) -> dict[str, Matrix]:
    return {j: M for j, M in blocks.items() if 0 not in M.shape}
