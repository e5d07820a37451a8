"""Node names, which are strings whatever the user called them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from ...errors import InputError
from ...messages import described, hint, quoted, table_of
from ..readers.objects import is_sequence


def node_name(value: object) -> str:
    is_huge = isinstance(value, int) and value.bit_length() > 1000
    if value is None or is_huge or isinstance(value, bool | list | dict | set):
        raise InputError(f"{described(value)} cannot name a node")
    name = str(value)
    if not name.strip():
        raise InputError("a node's name is empty")
    return name if name.isascii() else encodable(name)


def encodable(text: str) -> str:
    """JSON can spell half a surrogate pair, which no file or terminal takes."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{quoted(text)} is not valid Unicode") from None
    return text


def distinct_names(values: Iterable[object]) -> list[str]:
    names: dict[str, None] = {}
    for name in map(node_name, values):
        if name in names:
            raise InputError(f"two nodes have the name {quoted(name)}")
        names[name] = None
    return list(names)


def name_list(value: Any) -> list[str]:
    if not is_sequence(value):
        raise InputError(f"expected a list of nodes, found {described(value)}")
    return distinct_names(value)


def by_node(value: object, nodes: Collection[str] | None = None) -> dict[str, Any]:
    """A table whose keys are nodes; among `nodes`, if those are given."""
    table = table_of(value)
    named = dict(zip(distinct_names(table), table.values()))
    for name in named:
        if nodes is not None and name not in nodes:
            raise InputError(f"there is no node {quoted(name)}{hint(name, nodes)}")
    return named
