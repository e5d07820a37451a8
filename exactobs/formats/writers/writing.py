"""A problem as the text of a problem file."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import quoted
from ...model import Problem
from ..entries.numerals import decimal_text

_LINE = 100


def problem_text(problem: Problem, suffix: str) -> str:
    """The problem with its observer and expectations; `suffix` is ".json" or ".toml"."""
    if suffix.lower() not in (".json", ".toml"):
        raise InputError(f"a problem file ends in .json or .toml, not {quoted(suffix)}")
    data = problem.data(lambda M: M)
    if problem.expect:
        data["expect"] = {
            kind: values["holds"] if list(values) == ["holds"] else values
            for kind, values in problem.expect.items()
        }
    writer = _Writer(problem.notation == "decimal")
    if suffix.lower() == ".json":
        return writer.json(data, "") + "\n"
    return "\n".join(writer.toml(data, ())) + "\n"


def _string(text: str) -> str:
    """Valid in JSON and in TOML, which also wants DEL escaped."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _string(key)


class _Writer:
    def __init__(self, decimal: bool) -> None:
        self._entry = cache(decimal_text) if decimal else str
        self._written: dict[tuple[int, str], tuple[Matrix, str]] = {}

    def json(self, value: Any, indent: str) -> str:
        if not isinstance(value, Mapping) or not value:
            return self._value(value, indent, ": ")
        inner = indent + "  "
        items = (f"{inner}{_string(key)}: {self.json(x, inner)}" for key, x in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"

    def toml(self, table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
        nested = {key: x for key, x in table.items() if isinstance(x, Mapping)}
        if path and (len(nested) < len(table) or not table):
            yield f"\n[{'.'.join(map(_key, path))}]"
        for key, value in table.items():
            if key not in nested:
                yield f"{_key(key)} = {self._value(value, '', ' = ')}"
        for key, value in nested.items():
            yield from self.toml(value, (*path, key))

    def _value(self, value: Any, indent: str, equals: str) -> str:
        if isinstance(value, Matrix):
            return self._matrix(value, indent)
        if isinstance(value, list | tuple):
            return _bracketed([self._inline(x, equals) for x in value], indent, False)
        return self._inline(value, equals)

    def _inline(self, value: Any, equals: str) -> str:
        if isinstance(value, Mapping):
            items = (f"{_string(k)}{equals}{self._inline(x, equals)}" for k, x in value.items())
            return "{" + ", ".join(items) + "}"
        if isinstance(value, list | tuple):
            return "[" + ", ".join(self._inline(x, equals) for x in value) + "]"
        return _string(value) if isinstance(value, str) else json.dumps(value)

    def _matrix(self, M: Matrix, indent: str) -> str:
        key = id(M), indent
        if key not in self._written:  # keeping M keeps its id from being used again
            rows = [json.dumps(list(map(self._entry, row))) for row in M.text()]
            self._written[key] = M, _bracketed(rows, indent, len(rows) > 1)
        return self._written[key][1]


def _bracketed(items: list[str], indent: str, one_a_line: bool) -> str:
    if not one_a_line and (len(items) < 2 or sum(map(len, items)) + 2 * len(items) < _LINE - 20):
        return "[" + ", ".join(items) + "]"
    return f"[\n{indent}  " + f",\n{indent}  ".join(items) + f"\n{indent}]"
