"""The network, from pairs, an edge list, GraphML, an adjacency matrix or a networkx graph."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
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
from ..readers.labels import Table, frame_labels, is_rearranged, with_columns
from ..readers.objects import is_sequence
from ..readers.scalars import instance
from ..readers.tables import layout_of
from ..reading import Reading
from .graphs import Network, attributed_pairs, from_edge_view, from_graph, is_edge_view
from .matrices import object_matrix, read_matrix
from .nodes import distinct_names, node_name

_FORMS = ("file", "list", "adjacency")
_SAVED = (".npy", ".npz", ".mat", ".m", ".tex")
_LIST_OR_MATRIX = (
    "this may be an edge list or an adjacency matrix; use --adjacency or"
    ' {adjacency = {file = "..."}} for a matrix, or head a list with "from,to"'
)


def read_network(value: Any, names: list[str] | None, reading: Reading) -> Network:
    """`names` name the rows of an adjacency matrix that has no labels."""
    if is_edge_view(value) or not isinstance(value, Mapping):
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
        network = network.reversed()
        reading.note("Every edge was then reversed, as `transpose` asks.")
    if not directed:
        reading.note("Every edge was then taken both ways, as the network is undirected.")
    return network if directed else network.both_ways()


def _source(value: Any, is_list: bool, names: list[str] | None, reading: Reading) -> Network:
    if instance(value, "networkx", "Graph"):
        return from_graph(value, reading)
    if is_edge_view(value):
        return from_edge_view(value, reading)
    if instance(value, "pandas", "DataFrame"):
        return _frame(value, is_list, names, reading)
    if reading.place == "graph" and not is_list and _is_dense_adjacency(value, reading):
        return _adjacency(value, names, reading)
    if isinstance(value, str):
        return Network.of(text_edges(value))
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
    return Network.of(pair for k, item in enumerate(items, 1) for pair in _item(item, k, reading))


def _item(item: Any, k: int, reading: Reading) -> list[Pair]:
    try:
        if isinstance(item, str):
            return text_edges(item)
        attributes = {}
        if is_sequence(item) and len(item) == 3 and isinstance(item[2], dict):  # as in networkx
            *item, attributes = item
        if not is_sequence(item) or len(item) != 2:
            raise InputError("expected [from, to]; give an adjacency matrix as {adjacency = ...}")
        a, b = (whole_name(repr(float(x))) if isinstance(x, float) else node_name(x) for x in item)
        return attributed_pairs(a, b, attributes, reading)
    except InputError as error:
        raise InputError(f"edge {k}: {error}") from None


def _is_dense_adjacency(value: Any, reading: Reading) -> bool:
    """A square `graph` is an adjacency matrix, but one of 2 x 2 may also be two pairs."""
    rows: list[Any] = []
    if isinstance(value, str) and not has_arrows(value):
        rows = [list(pair) for pair in text_edges(value)]
    elif is_sequence(value) or instance(value, "sympy", "MatrixBase"):
        rows = value.tolist() if hasattr(value, "tolist") else list(value)
    if not rows or not all(is_sequence(row) and len(row) == len(rows) for row in rows):
        return False
    if len(rows) != 2:
        return not isinstance(rows[0], tuple)  # (from, to, attributes) is an edge
    if all(isinstance(x, bool) for row in rows for x in row):
        return True
    texts = [[plain(x) for x in row] for row in rows]
    if not all(is_number(x) for row in texts for x in row):
        return False
    if _may_be_adjacency(texts) and not isinstance(rows[0], tuple):
        raise InputError(
            "this 2 x 2 table may be two edges or an adjacency matrix; give it as"
            ' {"list": ...} or as {"adjacency": ...}'
        )
    reading.note('The 2 x 2 table was read as two edges; a matrix is given as {"adjacency": ...}.')
    return False


def _frame(frame: Any, is_list: bool, names: list[str] | None, reading: Reading) -> Network:
    """A DataFrame is an edge list if it has columns such as source and target."""
    header = list(map(str, frame.columns))
    if ends := names_columns(header):
        if frame.iloc[:, list(ends)].isna().to_numpy().any():
            raise InputError("an edge of the table lacks its source or its target")
        cells = [list(map(str, row)) for row in frame.itertuples(index=False)]
        lines = [Line(k, row) for k, row in enumerate([header, *cells])]
        return Network.of(row_edges(lines, None, reading))
    if not is_list and frame.shape[0] == frame.shape[1]:
        if is_rearranged(*frame_labels(frame)) or len(header) > 3:
            return _adjacency(frame, names, reading)
        if len(header) == 3 and not _may_be_adjacency(frame.astype(str).to_numpy().tolist()):
            raise InputError(_LIST_OR_MATRIX)
        if _is_dense_adjacency(frame.to_numpy(), reading):
            return _adjacency(frame, names, reading)
    return _source(frame.to_numpy(), True, names, reading)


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
            return Network.of(text_edges(re.sub(r"(?m)^\s*[#%].*", "", text)))
        rows = file_rows(text, given)
    if not is_list and _is_adjacency(rows):
        with reading.at("adjacency"):
            return _from_table(file_table(path, data, given, reading), names, reading)
    pairs = row_edges(rows, layout_of(given).header, reading)
    if pairs:
        reading.note(f"Each row of {plain(path.name)} is an edge from -> to: `to` hears `from`.")
    else:
        reading.note(f"{plain(path.name)} has no edges at all, so no node hears another.")
    return Network.of(pairs)


def _is_adjacency(rows: list[Line]) -> bool:
    """An edge list has two or three columns, so only small square tables are in doubt."""
    if not rows or any(names_columns(line.cells) for line in rows[:10]):
        return False
    width = len(rows[-1].cells)
    if width > 3 or any(line.cells[0] == "" for line in rows[:3]):
        return True
    square = [line.cells for line in rows if all(map(is_number, line.cells))]
    is_square = len(square) == width and all(len(row) == width for row in square)
    if is_square and _may_be_adjacency(square):
        raise InputError(_LIST_OR_MATRIX)
    return False


def _may_be_adjacency(square: list[list[str]]) -> bool:
    values = [[whole_name(x) for x in row] for row in square]
    is_binary = {x for row in values for x in row} <= {"0", "1"}
    has_zero_diagonal = all(row[k] == "0" for k, row in enumerate(values))
    has_node_numbers = all(x.isdigit() for row in values for x in row[:2])
    return is_binary or has_zero_diagonal or not has_node_numbers


def _graphml(text: str, reading: Reading) -> Network:
    import networkx as nx

    if "<!ENTITY" in text:
        raise InputError("XML entities are not read")
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise InputError("the file holds several graphs")
    from ..readers.saved import library_errors

    with library_errors("GraphML"):
        graph = nx.parse_graphml(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    way = "from its source to its target" if graph.is_directed() else "both ways"
    reading.note(f"Each edge of the GraphML file carries information {way}.")
    return from_graph(graph, reading)


def _adjacency(value: Any, names: list[str] | None, reading: Reading) -> Network:
    if instance(value, "scipy.sparse", "sparray", "spmatrix") and value.ndim == 2:
        entries = value.tocoo()
        if (entries.data < 0).any() or (entries.data != entries.data).any():
            raise InputError("an entry is negative or not a number")
        return _from_positions(zip(*value.nonzero()), value.shape, None, names, reading)
    if isinstance(value, Mapping | PathLike):
        return _from_table(matrix_file(value, reading), names, reading)
    if instance(value, "pandas", "DataFrame"):
        numbers = value.apply(lambda column: column.astype(int) if column.dtype == bool else column)
        table = Table(object_matrix(numbers, reading), *frame_labels(value))
        if not (table.row_labels or table.column_labels or names):
            reading.note("The DataFrame has no labels of its own, so its nodes count from 1.")
        return _from_table(table, names, reading)
    if instance(value, "numpy", "ndarray") and value.dtype == bool:
        value = value.astype(int)
    return _from_table(Table(read_matrix(value, reading)), names, reading)


def _from_table(table: Table, names: list[str] | None, reading: Reading) -> Network:
    if is_rearranged(table.column_labels, table.row_labels):
        table = with_columns(table, table.row_labels)
    M, rows, columns = table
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
    network = Network.of(((nodes[i], nodes[j]) for i, j in positions), nodes)
    if set(network.edges) == {(b, a) for a, b in network.edges}:
        reading.note("The adjacency matrix is symmetric, so every link goes both ways.")
    else:
        reading.note(
            "A non-zero entry (i, j) of the adjacency matrix is the edge i -> j: node j hears node"
            " i. For the other convention, add transpose = true or transpose the matrix."
        )
    return network
