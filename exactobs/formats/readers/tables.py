"""One matrix in a CSV, TSV or text file, among titles, labels and empty rows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages import flag, listed, one_of, quoted, within
from ..entries.names import GREEK, words_in
from ..entries.numerals import ascii_signs
from ..reading import Reading
from .cells import (
    Line,
    cells,
    content,
    find_delimiter,
    is_number,
    located,
    plain_numbers,
    without_blanks,
)
from .grids import grid
from .labels import Table

LAYOUT_KEYS = ("delimiter", "decimal", "header", "labels")

_FAILED_VALUE = re.compile(
    r"(?i)[-+]?(nan|inf|infinity|n/?a|null|none|true|false|pi|#\S+|[-?*]+|\.\.\.|(sqrt|exp|sin|cos)\(.*)"
    r"|[-+(=$]*\.?[0-9][^a-z]*[a-z]?[^a-z]*"
)
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}( .*)?|\d+:\d\d(:\d\d)?")
_TRAPS = (
    (_DATE, "is a date or a time, not a number"),
    (re.compile(r"\(\s*[0-9.,]+\s*\)"), "may be an accountant's negative; write a minus sign"),
    (re.compile(r"[0-9.,]+-"), "has its sign at the end; write it first"),
)
"""Cells that would pass for arithmetic."""
_FORMULA = re.compile(r"[-+(]*+[\w.]++(?:[ )]*+[-+*/^(][-+*( ]*+[\w.]++)*+\)*+")
_INDEX_NAME = re.compile(
    r"(?i)|id|index|idx|rows?|nodes?|states?|sensors?|outputs?|#|n[or]\.?|unnamed: 0"
)
_SUMMARY = re.compile(r"(?i)(grand )?(total|sum|summe|mean|average)s?:?")


class _Layout(NamedTuple):
    delimiter: str | None
    decimal: str | None
    header: bool | None
    labels: bool | None


def layout_of(given: Mapping[str, Any]) -> _Layout:
    values: list[Any] = []
    for key, choices in zip(LAYOUT_KEYS, (",;\t |:", ".,", "", "")):
        value = given.get(key)
        with within(key):
            if value is not None:
                value = one_of(value, tuple(choices)) if choices else flag(value)
        values.append(value)
    return _Layout(*values)


def table(text: str, given: Mapping[str, Any], reading: Reading) -> Table:
    """`given` may settle any of LAYOUT_KEYS."""
    layout = layout_of(given)
    numbered, declared = content(ascii_signs(_without_group_spaces(text)))
    delimiter = layout.delimiter or declared or _guessed_delimiter(text, numbered, layout)
    lines = without_blanks(Line(k, cells(line, delimiter)) for k, line in numbered)
    if (symbolic := _all_formulas(lines, layout, reading)) is not None:
        return symbolic
    above, body, below = _parts(_without_margin(lines), delimiter, reading)
    if not body:
        raise InputError("there are no numbers")
    is_size_line: bool | None = False
    if layout.header is None and _starts_with_its_size(above, body):
        is_size_line = _is_size_line(body, reading)
    size_lines = [body.pop(0)] if is_size_line else []
    if _has_numeric_header(above, body, layout.header, reading):
        above.append(body.pop(0))
    header = above[-1].cells if above else None
    labels = None
    has_labels = _has_labels(header, body, reading) if layout.labels is None else layout.labels
    if has_labels:
        labels = [line.cells.pop(0) for line in body]
    _check_body(body, labels or [], reading)
    _tell_skipped([*above, *size_lines, *below], labels, reading)
    _tell_doubts(body, delimiter, layout, reading)
    plain = plain_numbers(body, delimiter, layout.decimal)
    rows = [[plain.get(x, x) for x in line.cells] if plain else line.cells for line in body]
    M = grid(rows, reading, [line.number for line in body])
    names = header[-M.ncols :] if header and len(header) - M.ncols in (0, 1) else None
    if is_size_line is None:
        raise InputError(
            f"line {body[0].number} may give the size of the matrix or be one of its rows;"
            ' say which with {file = "...", header = true} or header = false'
        )
    return Table(M, labels, names)


def _is_formula(cell: str, reading: Reading) -> bool:
    """Such as -k/m or alpha_1, unlike a word or a date."""
    words = [word for word in words_in(cell, 3) if word not in reading.parameters]
    return not words and len(cell) < 1000 and bool(_FORMULA.fullmatch(cell))


def _all_formulas(lines: list[Line], layout: _Layout, reading: Reading) -> Table | None:
    """The cells as they stand, if names in the first row or column cannot be headings or labels.

    They cannot if the user says so, or if the matrix has its size only with them.
    """
    body = lines[1:] if layout.header else lines
    if not body or layout.labels or layout.decimal == "," or len(body) * len(body[0].cells) > 10**4:
        return None
    rows = [line.cells for line in body]
    width, column = len(rows[0]), [row[0] for row in rows]
    may_be_header = layout.header is None and not _has_values(rows[0], reading)
    may_be_labels = not any(_is_value(x, reading) for x in column)
    may_be_title = reading.wants_square and any(x.rstrip("_0123456789") in GREEK for x in rows[0])
    if all(_has_values(row, reading) for row in rows) and not (may_be_labels or may_be_title):
        return None
    if any(len(row) != width or not all(_is_formula(x, reading) for x in row) for row in rows):
        return None
    may_be_labels &= layout.labels is None
    if reading.wants_square:
        edges = [rows[0]] * may_be_header + [column] * may_be_labels
        is_plain = len(rows) == width and not any(_may_name_states(x, rows) for x in edges)
    elif reading.place == "B":
        is_plain = len(rows) == reading.n and (width == 1 or not may_be_labels)
    else:
        is_plain = width == reading.n and (len(rows) == 1 or not may_be_header)
    if not is_plain and (may_be_header or may_be_labels or layout.header is None):
        return None
    _check_body(body, [], reading)
    _tell_skipped(lines[: len(lines) - len(body)], None, reading)
    return Table(grid(rows, reading, [line.number for line in body]))


def _may_name_states(edge: list[str], rows: list[list[str]]) -> bool:
    """Bare names along a side of a table that has numbers too."""
    return all(x.isidentifier() for x in edge) and any(is_number(x) for row in rows for x in row)


def _guessed_delimiter(text: str, numbered: list[tuple[int, str]], layout: _Layout) -> str:
    has_other_separators = re.search(r"\d[\t |]", text)
    if layout.decimal == "," and not has_other_separators:
        return ";"
    return find_delimiter([line for _, line in numbered])


def _without_group_spaces(text: str) -> str:
    """A no-break space before three digits groups them, whatever the delimiter."""
    return (
        text if text.isascii() else re.sub(r"(?<=\d)[\u00a0\u202f\u2009](?=\d{3}(?!\d))", "'", text)
    )


def _without_margin(lines: list[Line]) -> list[Line]:
    """Without the empty columns to the left of the numbers, and the rules of a Markdown table."""
    lines = [x for x in lines if not all(re.fullmatch(r":?-{3,}:?|={3,}|", c) for c in x.cells)]
    numeric = [line.cells for line in lines if any(map(is_number, line.cells))]
    margin = min((next(k for k, x in enumerate(row) if x) for row in numeric), default=0)
    return [Line(k, row if any(row[:margin]) else row[margin:]) for k, row in lines]


def _is_value(cell: str, reading: Reading) -> bool:
    """A number, or what stands in for one and must be evaluated or refused, never skipped."""
    if is_number(cell) or (_FAILED_VALUE.fullmatch(cell) and not _DATE.fullmatch(cell)):
        return True
    if cell.startswith("-") and _is_formula(cell, reading):
        return True
    names = re.findall(r"[^\W\d]\w*", cell)
    return bool(names) and all(name in reading.parameters for name in names)


def _has_values(row: list[str], reading: Reading) -> bool:
    """Beside words, a dash is a missing unit and not a missing number."""
    solid = [x for x in row if x != "-"]
    return any(_is_value(x, reading) for x in solid) or ("-" in row and not any(solid[1:]))


def _parts(
    lines: list[Line], delimiter: str, reading: Reading
) -> tuple[list[Line], list[Line], list[Line]]:
    """The lines above the matrix, its own, and those below it."""
    filled = [k for k, line in enumerate(lines) if _has_values(line.cells, reading)]
    if not filled:
        return lines, [], []
    start, stop = filled[0], filled[-1] + 1
    typical = lines[filled[len(filled) // 2]].cells  # a row that is surely the matrix's
    while start < stop - 1 and _is_title(lines[start].cells, typical, delimiter == " ", reading):
        start += 1
    while stop > start + 1 and _is_title(lines[stop - 1].cells, typical, False, reading):
        stop -= 1
    for k in range(stop, len(lines)):
        if len(lines[k].cells) == len(typical) and all(len(x) < 4 for x in lines[k].cells):
            stop = k + 1  # a row of symbols
    return lines[:start], lines[start:stop], lines[stop:]


def _is_title(row: list[str], typical: list[str], is_prose: bool, reading: Reading) -> bool:
    """Words with a number among them, such as "Exercise 3", unlike a row with a bad cell."""
    if not _has_values(row, reading):
        return True
    if row is typical or (is_number(row[0]) and sum(map(is_number, row)) * 2 >= len(row)):
        return False
    if not any(re.search(r"[^\W\d]{3}", x) and not _is_value(x, reading) for x in row):
        return False
    if _is_value(typical[0], reading):
        return len(row) != len(typical) or (is_prose and 2 * sum(map(is_number, row)) <= len(row))
    same_stem = row[0].rstrip("0123456789") == typical[0].rstrip("0123456789")
    return not same_stem and len(row) != len(typical)


def _is_numbering(values: list[str]) -> bool:
    """Whether the values are 0, 1, 2, ... or 1, 2, 3, ..."""
    return values in ([str(k + start) for k in range(len(values))] for start in (0, 1))


def _starts_with_its_size(above: list[Line], body: list[Line]) -> bool:
    """Whether the first line of numbers is the number of rows and of columns of the rest."""
    if len(body) < 2:
        return False
    width = len(body[1].cells)
    if above and len(above[-1].cells) == width == 2 and not any(map(is_number, above[-1].cells)):
        return False  # under a heading for each column, the rows begin
    return body[0].cells == [str(len(body) - 1), str(width)]


def _is_size_line(body: list[Line], reading: Reading) -> bool | None:
    """For a first line that has the size of the rest; None if it could as well be a row."""
    nrows, width = len(body) - 1, len(body[1].cells)
    if reading.wants_square:
        return nrows == width
    if reading.place == "B":
        return nrows == reading.n
    return None if width == 2 else True


def _has_numeric_header(
    above: list[Line], body: list[Line], told: bool | None, reading: Reading
) -> bool:
    """Whether the first row of numbers only numbers or names the columns, as pandas' does."""
    if len(body) < 2 or told is False:
        return False
    first, width = body[0].cells, len(body[1].cells)
    has_text_header = bool(above) and len(above[-1].cells) >= max(width - 1, 2)
    if told or has_text_header:
        return bool(told) and not has_text_header
    column = [line.cells[0] for line in body[1:]]
    if not is_number(first[0]) and len(first) == width:  # a corner above the labels
        same_labels = sorted(first[1:]) == sorted(column)
        is_labels = _is_numbering(column) or same_labels or not any(map(is_number, column))
        is_corner = not first[0] or _INDEX_NAME.fullmatch(first[0])
        return bool(is_labels and is_corner and (_is_numbering(first[1:]) or same_labels))
    if not _is_numbering(first):
        return False
    if len(first) == width - 1:
        return _is_numbering(column) or not any(map(is_number, column))
    if reading.wants_square:
        return len(body) == width + 1
    if first[0] == "0" and width > 2:
        raise InputError(
            f"line {body[0].number} may number the columns or be a row of the matrix;"
            ' say which with {file = "...", header = true} or header = false'
        )
    if width > 2 or first == ["0", "1"]:
        reading.note(
            f"{reading.place}: line {body[0].number} ({listed(first, 4)}) was read as a row;"
            " header = true would skip it."
        )
    return False


def _has_labels(header: list[str] | None, body: list[Line], reading: Reading) -> bool:
    column = [line.cells[0] for line in body]
    if all(x and not _is_value(x, reading) for x in column):
        return True
    if header is None or len(body[0].cells) < 2:
        return False
    width = len(body[0].cells)
    if len(header) == width - 1 and (width > 2 or header == ["0"]):
        return _is_numbering(column) or column == header
    if len(header) != width:
        return False
    is_index = _is_numbering(column) or sorted(column) == sorted(header[1:])
    return not header[0] or (is_index and bool(_INDEX_NAME.fullmatch(header[0])))


def _check_body(body: list[Line], labels: list[str], reading: Reading) -> None:
    for line, label in zip(body, labels):
        if _SUMMARY.fullmatch(label):
            raise InputError(
                f"line {line.number}: {quoted(label)} is no row of a matrix; remove it"
            )
    for number, row in body:
        if "" in row:
            place = f"line {number}, column {row.index('') + 1}"
            raise InputError(f"{place}: the cell is empty; write 0 for a zero")
    distinct = {x for line in body for x in line.cells}
    named = filter(re.compile("[A-Za-z]{3}").search, distinct)
    wordy = {
        x
        for x in named
        if not _FAILED_VALUE.fullmatch(x) and set(words_in(x, 3)) - reading.parameters.keys()
    }
    for number, cell in located(body, wordy):
        column = next(line for line in body if line.number == number).cells.index(cell) + 1
        raise InputError(
            f"line {number}, column {column}: {quoted(cell)} is not a number; in a table, the name"
            " of a symbol has one or two letters before any index, or is that of a Greek letter"
        )
    for pattern, cause in _TRAPS:
        odd = {x for x in filter(pattern.fullmatch, distinct) if not is_number(x)}
        for number, cell in located(body, odd):
            raise InputError(f"line {number}: {quoted(cell)} {cause}")


def _tell_skipped(lines: list[Line], labels: list[str] | None, reading: Reading) -> None:
    parts = [f"line {line.number} ({quoted(' '.join(line.cells).strip())})" for line in lines[:3]]
    parts += [f"{len(lines) - 3} more lines"] if len(lines) > 3 else []
    parts += [f"the row labels {listed(labels, 3)}"] if labels else []
    if parts:
        reading.note(f"{reading.place}: skipped {', '.join(parts)}.")


def _tell_doubts(body: list[Line], delimiter: str, layout: _Layout, reading: Reading) -> None:
    """Only B may have either of two widths, so that no check of its shape would notice."""
    if reading.place == "B" and delimiter == "," and not (layout.delimiter or layout.decimal):
        pairs = [line.cells for line in body]
        if all(
            len(row) == 2 and row[0].lstrip("-").isdigit() and row[1].isdigit() for row in pairs
        ):
            reading.note('B: commas were read as separators; decimal = "," reads one column.')
