"""The network, from pairs, an edge list, GraphML, an adjacency matrix or a networkx graph."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages import described, flag, plain, table_of, within
from ..readers.cells import Line, is_number
from ..readers.decoding import decode
from ..readers.edgelists import (
    Pair,
    file_rows,
    has_arrows,
    names_columns,
    row_edges,
    text_edges,
    whole_name,
)
from ..readers.files import FILE_KEYS, file_table, located, matrix_file
from ..readers.objects import is_sequence
from ..readers.saved import library_errors
from ..readers.scalars import instance
from ..readers.tables import Table, layout_of
from ..reading import Reading
from .matrices import read_matrix
from .nodes import distinct_names, node_name

_FORMS = ("file", "list", "adjacency")
_SAVED = (".npy", ".npz", ".mat", ".m", ".tex")


@dataclass(frozen=True)
class Network:
    """`complete` says that the source lists every node, even one without edges."""

    nodes: list[str]
    edges: tuple[Pair, ...]
    complete: bool = False


def _network(pairs: Iterable[Pair], nodes: list[str] | None = None) -> Network:
    edges = dict.fromkeys(pairs)
    names = list(dict.fromkeys(chain.from_iterable(edges))) if nodes is None else nodes
    for name in names:
        node_name(name)
    return Network(names, tuple(e for e in edges if e[0] != e[1]), nodes is not None)


def _both_ways(network: Network) -> Network:
    pairs = dict.fromkeys(e for a, b in network.edges for e in ((a, b), (b, a)))
    return Network(network.nodes, tuple(pairs), network.complete)


def read_network(value: Any, names: list[str] | None, reading: Reading) -> Network:
    """`names` name the rows of an adjacency matrix that has no labels."""
    if not isinstance(value, Mapping):
        return _source(value, False, names, reading)
    given = dict(table_of(value, (*FILE_KEYS, "list", "adjacency", "directed", "transpose")))
    with within("directed"):
        directed = flag(given.pop("directed", True))
    with within("transpose"):
        transpose = flag(given.pop("transpose", False))
    forms = [key for key in _FORMS if key in given]
    if len(forms) != 1 or (forms != ["file"] and len(given) > 1):
        raise InputError("give one of file, list and adjacency; a file's options go with `file`")
    if forms == ["adjacency"]:
        with reading.at("adjacency"):
            network = _adjacency(given["adjacency"], names, reading)
    else:
        network = _source(given.get("list", given), "list" in given, names, reading)
    if transpose:
        network = Network(network.nodes, tuple((b, a) for a, b in network.edges), network.complete)
        reading.note("Every edge was then reversed, as `transpose` asks.")
    if not directed:
        reading.note("Every edge was then taken both ways, as the network is undirected.")
    return network if directed else _both_ways(network)


def _source(value: Any, is_list: bool, names: list[str] | None, reading: Reading) -> Network:
    if instance(value, "networkx", "Graph"):
        return _graph(value)
    if isinstance(value, str):
        return _network(text_edges(value))
    if isinstance(value, Mapping | PathLike):
        path, given = located(value, reading)
        with within(plain(path, 300)):
            return _file(path, given, is_list, names, reading)
    if instance(value, "scipy.sparse", "sparray", "spmatrix"):
        return _adjacency(value, names, reading)
    if (
        not isinstance(value, Iterable)
        or isinstance(value, bytes)
        or getattr(value, "ndim", 1) == 0
    ):
        raise InputError(f"expected a list of [from, to] pairs, found {described(value)}")
    # A set has no order, yet the same input must give the same certificate.
    items = sorted(value, key=repr) if isinstance(value, set | frozenset) else value
    return _network(pair for k, item in enumerate(items, 1) for pair in _item(item, k))


def _item(item: Any, k: int) -> list[Pair]:
    try:
        if isinstance(item, str):
            return text_edges(item)
        if not is_sequence(item) or len(item) != 2:
            raise InputError("expected [from, to]; give an adjacency matrix as {adjacency = ...}")
        a, b = (whole_name(repr(float(x))) if isinstance(x, float) else node_name(x) for x in item)
        return [(a, b)]
    except InputError as error:
        raise InputError(f"edge {k}: {error}") from None


def _graph(graph: Any) -> Network:
    names = dict(zip(graph, distinct_names(graph)))
    network = _network(((names[a], names[b]) for a, b in graph.edges()), list(names.values()))
    return network if graph.is_directed() else _both_ways(network)


def _file(
    path: Path, given: Mapping[str, Any], is_list: bool, names: list[str] | None, reading: Reading
) -> Network:
    data = reading.read_bytes(path)
    if path.suffix.lower() in _SAVED:
        M = file_table(path, data, given, reading).matrix
        rows = [Line(k, list(row)) for k, row in enumerate(M.text(), 1)]
    else:
        text = decode(data)
        if re.match(r"\s*<[?!a-z]", text):
            return _graphml(text, reading)
        if has_arrows(text) or re.match(r"\s*\[", text):
            return _network(text_edges(re.sub(r"(?m)^\s*[#%].*", "", text)))
        rows = file_rows(text, given)
    if not is_list and _is_adjacency(rows):
        with reading.at("adjacency"):
            return _from_table(file_table(path, data, given, reading), names, reading)
    pairs = row_edges(rows, layout_of(given).header, reading)
    reading.note(f"Each row of {plain(path.name)} is an edge from -> to: `to` hears `from`.")
    return _network(pairs)


def _is_adjacency(rows: list[Line]) -> bool:
    """An edge list has two or three columns, so only small square tables are in doubt."""
    if not rows or any(names_columns(line.cells) for line in rows[:10]):
        return False
    width = len(rows[-1].cells)
    if width > 3 or any(line.cells[0] == "" for line in rows[:3]):
        return True
    square = [line.cells for line in rows if all(map(is_number, line.cells))]
    if len(square) == width and all(len(row) == width for row in square):
        values = [[whole_name(x) for x in row] for row in square]
        is_binary = {x for row in values for x in row} <= {"0", "1"}
        is_hollow = all(row[k] == "0" for k, row in enumerate(values))
        if is_binary or is_hollow or not all(x.isdigit() for row in values for x in row[:2]):
            raise InputError(
                "this may be an edge list or an adjacency matrix; use --adjacency or"
                ' {adjacency = {file = "..."}} for a matrix, or head a list with "from,to"'
            )
    return False


def _graphml(text: str, reading: Reading) -> Network:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("XML entities are not read")
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise InputError("the file holds several graphs")
    with library_errors("GraphML"):
        graph = nx.parse_graphml(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    way = "from its source to its target" if graph.is_directed() else "both ways"
    reading.note(f"Each edge of the GraphML file carries information {way}.")
    return _graph(graph)


def _adjacency(value: Any, names: list[str] | None, reading: Reading) -> Network:
    if instance(value, "scipy.sparse", "sparray", "spmatrix") and value.ndim == 2:
        entries = value.tocoo()
        if (entries.data < 0).any() or (entries.data != entries.data).any():
            raise InputError("an entry is negative or not a number")
        return _from_positions(zip(*value.nonzero()), value.shape, None, names, reading)
    if isinstance(value, Mapping | PathLike):
        return _from_table(matrix_file(value, reading), names, reading)
    if instance(value, "numpy", "ndarray") and value.dtype == bool:
        value = value.astype(int)
    return _from_table(Table(read_matrix(value, reading)), names, reading)


def _from_table(table: Table, names: list[str] | None, reading: Reading) -> Network:
    M, rows, columns = table
    if rows and columns and rows != columns and sorted(rows) == sorted(columns):
        raise InputError("the rows and the columns name the nodes in different orders")
    for i, row in enumerate(M.text(), 1):
        if "-" in "".join(row):
            raise InputError(f"row {i} has a negative entry; is this a Laplacian?")
    positions = ((i, j) for i, js in enumerate(M.nonzero_columns()) for j in js)
    return _from_positions(positions, M.shape, rows or columns, names, reading)


def _from_positions(
    positions: Iterable[tuple[int, int]],
    shape: tuple[int, int],
    labels: list[str] | None,
    names: list[str] | None,
    reading: Reading,
) -> Network:
    if shape[0] != shape[1]:
        raise InputError(f"is {shape[0]} x {shape[1]}, but an adjacency matrix is square")
    nodes = distinct_names(labels or names or range(1, shape[0] + 1))
    if len(nodes) != shape[0]:
        raise InputError(f"has {shape[0]} rows, but `nodes` lists {len(nodes)}")
    network = _network(((nodes[i], nodes[j]) for i, j in positions), nodes)
    if set(network.edges) == {(b, a) for a, b in network.edges}:
        reading.note("The adjacency matrix is symmetric, so every link goes both ways.")
    else:
        reading.note(
            "A non-zero entry (i, j) of the adjacency matrix is the edge i -> j: node j hears node"
            " i. For the other convention, add transpose = true or transpose the matrix."
        )
    return network
