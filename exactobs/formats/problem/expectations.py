"""The `expect` block, in the form that a claim's values have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ...messages import described, flag, hint, plain, quoted, table_of, within
from ...model import KINDS
from ..limits import check_depth
from ..reading import Reading
from .matrices import read_matrix
from .nodes import by_node, encodable, name_list, node_name

_COUNTS = ("dimension", "order", "bound", "rank")
_FLAGS = ("holds", "optimal", "minimal", "decoupled", "rank_condition", "detectability_condition")


def read_expectations(value: object, reading: Reading) -> dict[str, dict[str, Any]]:
    aside = reading.aside()
    expect = {}
    for kind, entry in table_of(value).items():
        if kind not in KINDS:
            raise InputError(f"unknown claim {quoted(str(kind))}{hint(str(kind), KINDS)}")
        with within(kind):
            given = entry if isinstance(entry, Mapping) else {"holds": flag(entry)}
            expect[kind] = _values(table_of(given, ("holds", *KINDS[kind])), aside)
    return expect


def _values(given: Mapping[str, Any], reading: Reading) -> dict[str, Any]:
    values = {}
    for name, value in given.items():
        if value is not None:
            with within(name):
                values[name] = _value(name, value, reading)
    return values


def _value(name: str, value: Any, reading: Reading) -> Any:
    if name in _FLAGS:
        return flag(value)
    if name in _COUNTS:
        return _count(value)
    if name[0].isupper():  # as the names of all matrices are
        return [list(row) for row in read_matrix(value, reading).text()]
    if name == "node":
        return node_name(value)
    if name == "nodes" and isinstance(value, Mapping):
        return {node: flag(x) for node, x in by_node(value).items()}
    if name in ("nodes", "sensors"):
        return name_list(value)
    if name == "sets":
        return [name_list(nodes) for nodes in _list(value)]
    if name == "rows":
        return {node: list(map(_count, _list(rows))) for node, rows in by_node(value).items()}
    return _plain_data(value, 0)


def _list(value: object) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected a list, found {described(value)}")
    return list(value)


def _count(value: object) -> int:
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 18:
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int) or not 0 <= value < 2**63:
        raise InputError(f"expected a count, found {described(value)}")
    return value


def _plain_data(value: object, depth: int) -> Any:
    check_depth(depth)
    if isinstance(value, Mapping):
        return {key: _plain_data(x, depth + 1) for key, x in by_node(value).items()}
    if isinstance(value, list | tuple):
        return [_plain_data(x, depth + 1) for x in value]
    if isinstance(value, str):
        return encodable(value)
    if isinstance(value, int) and value.bit_length() < 64:
        return value
    raise InputError(f"{plain(described(value))} is not a value that a claim can have")
