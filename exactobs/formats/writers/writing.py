"""A problem as the text of a problem file."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from ...errors import InputError
from ...exact import Matrix
from ...messages import quoted
from ...model import Problem
from ...model.luenberger import luenberger_gain
from ..entries.numerals import decimal_text

_SHORT_LIST = 80
_LIST_OF_SCALARS = re.compile(r"\[\n((?: +[^\s\[\]{][^\n]*,\n)+) *\]")
_LIST_OF_ONE_ROW = re.compile(r"\[\n +(\[[^\n]*\]),\n *\]")


def problem_text(problem: Problem, suffix: str) -> str:
    """The problem with its observer and expectations; `suffix` is ".json" or ".toml"."""
    if suffix.lower() not in (".json", ".toml"):
        raise InputError(f"a problem file ends in .json or .toml, not {quoted(suffix)}")
    data = problem.data(lambda M: M)
    data.pop("held", None)  # it follows from `sample`
    if problem.gain_form and (gain := luenberger_gain(problem)) is not None:
        del data["observer"]
        data["gain"] = gain
    if problem.expect:
        data["expect"] = {
            kind: values["holds"] if list(values) == ["holds"] else values
            for kind, values in problem.expect.items()
        }
    entry = cache(decimal_text) if problem.notation == "decimal" else str
    rows_of = cache(lambda M: _Rows(list(map(entry, row)) for row in M.text()))
    data = _with_rows(data, rows_of)
    return _json(data, "") + "\n" if suffix.lower() == ".json" else _toml(data)


class _Rows(list[list[str]]):
    """The rows of a matrix, each of which gets a line of its own."""


def _with_rows(value: Any, rows_of: Callable[[Matrix], _Rows]) -> Any:
    if isinstance(value, Mapping):
        return {key: _with_rows(x, rows_of) for key, x in value.items()}
    return rows_of(value) if isinstance(value, Matrix) else value


def _toml(data: Mapping[str, Any]) -> str:
    """tomli-w gives every entry a line. Joining them is safe, as it escapes a text's line ends."""
    import tomli_w

    def on_one_line(found: re.Match[str]) -> str:
        entries = [line.strip(" ") for line in found[1].split("\n")[:-1]]
        return "[" + " ".join(entries).removesuffix(",") + "]"

    text = _LIST_OF_SCALARS.sub(on_one_line, tomli_w.dumps(data, indent=2))
    return _LIST_OF_ONE_ROW.sub(r"[\1]", text)


def _json(value: Any, indent: str) -> str:
    """As json.dumps with an indent, except that a row, or a short list, stays on one line."""
    inner = indent + "  "
    if isinstance(value, Mapping) and value:
        lines = [f"{inner}{_inline(key)}: {_json(x, inner)}" for key, x in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if not isinstance(value, list | tuple) or len(value) < 2:
        return _inline(value)
    if not isinstance(value, _Rows) and len(text := _inline(value)) < _SHORT_LIST:
        return text
    return "[\n" + ",\n".join(inner + _inline(x) for x in value) + f"\n{indent}]"


def _inline(value: Any) -> str:
    """DEL is escaped as the other control characters are."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
