"""Edges written as text: arrows, pairs in brackets, or the rows of a file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from ...errors import InputError
from ...messages import counted, listed, quoted, within
from ..entries.numerals import DECIMAL, numeral
from ..reading import Reading
from .cells import Line, cells, content, is_number, without_blanks
from .tables import layout_of

Pair = tuple[str, str]

_ARROW = re.compile(r"(<-+>|-+>|<-+|--|→|←|↔)")
_SOURCES = re.compile(r"(?i)(from|source|src|sender|tail|start|origin|parent|von)([ _]?(node|id))?")
_TARGETS = re.compile(
    r"(?i)(to|target|dst|dest(ination)?|receiver|head|end|child|nach)([ _]?(node|id))?"
)
_WEIGHTS = re.compile(r"(?i)(edge[ _]?)?weights?|w|value|strength|gewicht")
_ATTRIBUTES = re.compile(r""" \{(?:.*?['"]weight['"]: *(?:np\.\w+\()?([^,})\s]+))?.*""")


def text_edges(text: str) -> list[Pair]:
    """From "1->2, 2<->3", "[1 2; 2 3]" or "[(1, 2), (2, 3)]"."""
    if _ARROW.search(text):
        items = re.split(r"[,;\n]", text.strip().removeprefix("[").removesuffix("]"))
        return [pair for item in items if item.strip() for pair in _chain(item)]
    items = re.split(r"[;\n\[\](){}]", text)
    if len(items) == 1 and re.search(r"\w\s+\w", text):
        items = text.split(",")
    pairs = []
    for item in items:
        names = [name.strip("'\"") for name in re.findall(r"""'[^']*'|"[^"]*"|[^\s,]+""", item)]
        if len(names) not in (0, 2) or (len(items) == 1 and re.search(r"\w[-=>:]+\w", item)):
            raise InputError(
                f"{quoted(item.strip())} is not a pair of nodes; write 1->2, or 1<->2 for both"
                " ways, and give an adjacency matrix as `adjacency`"
            )
        pairs += [(names[0], names[1])] if names else []
    return pairs


def _chain(item: str) -> Iterator[Pair]:
    parts = [part.strip().strip("'\"") for part in _ARROW.split(item)]
    if len(parts) < 3 or not all(parts) or any(re.search(r"\s", x) for x in parts[2:-1:2]):
        raise InputError(f"cannot read the edge {quoted(item.strip())}; write 1->2, 2->3")
    for a, arrow, b in zip(parts[::2], parts[1::2], parts[2::2]):
        if arrow[-1] in ">→↔" or arrow == "--":
            yield a, b
        if arrow[0] in "<←↔" or arrow == "--":
            yield b, a


def file_rows(text: str, given: Mapping[str, Any]) -> list[Line]:
    numbered, declared = content(text)
    # networkx writes "1 2 {'weight': 0.5}", of whose attributes only the weight is kept.
    numbered = [(k, _ATTRIBUTES.sub(r" \1", line)) for k, line in numbered]
    sample = [line for _, line in numbered[-20:]]
    votes = {d: sum(d in line.strip() for line in sample) for d in "\t;,|"}
    likely = max(votes, key=votes.__getitem__)
    delimiter = layout_of(given).delimiter or declared
    delimiter = delimiter or (likely if 2 * votes[likely] >= len(sample) else " ")
    rows = without_blanks(Line(k, cells(line, delimiter)) for k, line in numbered)
    margin = min((next(k for k, x in enumerate(row.cells) if x) for row in rows), default=0)
    return [Line(k, row[margin:]) for k, row in rows]


def has_arrows(text: str) -> bool:
    lines = content(text)[0]
    return bool(lines) and all(_ARROW.search(line) for _, line in lines)


def names_columns(row: list[str]) -> tuple[int, int] | None:
    """Where a header puts the sources and the targets."""
    found = [[k for k, x in enumerate(row) if names.fullmatch(x)] for names in (_SOURCES, _TARGETS)]
    return (found[0][0], found[1][0]) if all(found) else None


def row_edges(rows: list[Line], header: bool | None, reading: Reading) -> list[Pair]:
    """Each row is from, to and perhaps a weight, unless a header names the columns."""
    for k, line in enumerate(rows[:10] if header is not False else ()):
        if columns := names_columns(line.cells):
            weight = next((j for j, x in enumerate(line.cells) if _WEIGHTS.fullmatch(x)), None)
            if unused := [x for j, x in enumerate(line.cells) if j not in (*columns, weight)]:
                reading.note(f"These columns of the edges were not read: {listed(unused)}.")
            return _pairs(rows[k + 1 :], columns, weight, len(line.cells), reading)
    if header is not False:
        rows = rows[_heading_length(rows, bool(header), reading) :]
    return _pairs(rows, (0, 1), 2, 3, reading)


def _heading_length(rows: list[Line], told: bool, reading: Reading) -> int:
    uses = Counter(x for line in rows for x in line.cells[:2])
    numbered = bool(rows) and all(map(is_number, rows[-1].cells[:2]))
    start = 0
    for number, row in rows[:-1][:10]:
        is_alone = all(uses[x] == 1 for x in row[:2]) and not is_number(row[0])
        if len(row) == len(rows[-1].cells) and not numbered and not told:
            if is_alone and len(rows) > 2:
                raise InputError(
                    f"line {number} may be a header or an edge; name the columns `from` and `to`,"
                    ' or say which with {file = "...", header = true} or header = false'
                )
            break
        if not (is_alone or told):
            break
        reading.note(f"edges: skipped line {number} ({quoted(' '.join(row))}).")
        start += 1
        if told and len(row) == len(rows[-1].cells):
            break
    return start


def _pairs(
    rows: list[Line], columns: tuple[int, int], weight: int | None, width: int, reading: Reading
) -> list[Pair]:
    pairs = []
    for number, row in rows:
        if not max(columns) < len(row) <= width or not all(row[k] for k in columns):
            raise InputError(f"line {number} has {counted(len(row), 'cell')}; an edge is from, to")
        a, b = (whole_name(row[k]) for k in columns)
        if weight is not None and weight < len(row):
            with within(f"line {number}"):
                if not is_number(row[weight]):
                    raise InputError(f"the weight {quoted(row[weight])} is not a number")
            pairs += weighted_pairs(a, b, row[weight], reading)
        else:
            pairs.append((a, b))
    return pairs


def weighted_pairs(a: str, b: str, weight: str, reading: Reading) -> list[Pair]:
    """The edge or, if its weight is 0, two loops, which are no edges but keep its nodes."""
    reading.note("The weights of the edges were ignored, except that 0 means no edge.")
    digits = re.split("[eEdD/]", weight)[0]
    is_zero = is_number(weight) and not re.search("[1-9]", digits)
    return [(a, a), (b, b)] if is_zero else [(a, b)]


def whole_name(name: str) -> str:
    """Node 1 for the 1.0 or 1.000e+00 that an array of floats is saved with."""
    if re.fullmatch(r"\d{1,15}\.0+|\d\.\d{1,30}e\+0\d", name) and DECIMAL.fullmatch(name):
        value = numeral(name).value
        return str(value.numerator) if value.denominator == 1 else name
    return name
