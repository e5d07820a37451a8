"""TOML and JSON text to plain data. Decimals stay text, so that none passes through a float."""

from __future__ import annotations

import json
import re
import tomllib
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from ...errors import InputError
from ...messages import plain, quoted, table_of
from ..entries.numerals import integer

_LONG_KEY = re.compile(r"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+') *+\. *+){40}""", re.M)
_SPACED_KEY = re.compile(r"""^[^\S\n]*+(?:(?:[\w.-]++|"\w++")[^\S\n]*+[=:][^\S\n]*+)?""", re.M)
_JSON_START = re.compile(r"\s*(\{|\[\s*[\[{]|//|/\*)")


def document(text: str) -> Mapping[str, Any]:
    """A problem file or certificate; JSON if it starts as JSON does, else TOML."""
    if not text.strip():
        raise InputError("the file is empty")
    if not text.isascii():  # as text copied from a web page has them around its keys
        text = _SPACED_KEY.sub(lambda found: found[0].replace("\u00a0", " "), text)
    try:
        data = table_of(_json(text) if _JSON_START.match(text) else _toml(text))
    except RecursionError:
        raise InputError("the nesting is too deep") from None
    if data.get("format") != "exactobs-certificate":
        return data
    if not isinstance(data.get("problem"), dict):
        raise InputError("the certificate has no problem")
    return table_of(data["problem"])


def _decimal(written: str) -> str:
    """Without a final .0, which some programs add to node numbers and counts."""
    return written.replace("_", "").removesuffix(".0")


def _json(text: str, parse_int: Callable[[str], int] | None = None) -> object:
    try:
        return json.loads(
            text,
            parse_float=_decimal,
            parse_int=parse_int,
            parse_constant=str,
            object_pairs_hook=_once,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except ValueError:  # an integer is past Python's own limit; the slower hook has none
        return _json(text, integer)


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(key)} is given twice")
    return table


def _toml(text: str) -> object:
    if _LONG_KEY.search(text):  # tomllib needs quadratic memory for these
        raise InputError("the nesting is too deep")
    try:
        return tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {plain(error, 200)}{_advice(text, error)}") from None
    except ValueError:
        raise InputError("an integer is too long for TOML; put it in quotes") from None


def _advice(text: str, error: Exception) -> str:
    found = re.search(r"at line (\d+)", str(error))
    line = text.rstrip().split("\n")[-1] if not found else text.split("\n")[int(found[1]) - 1]
    if re.search("overwrite|twice|Duplicate", str(error)):
        return f"; a key is given twice: {quoted(line.strip())}"
    if re.search("[\u201c\u201d\u2018\u2019]", line):
        return "; use straight quotes"
    if "\\" in line:
        return "; put text with backslashes, such as LaTeX, in single quotes"
    if re.search(r"=\s*[^\s\"'{]", line):
        return '; put text, fractions and MATLAB matrices in quotes, as in A = "[1/2 2; 0 3]"'
    return ""
