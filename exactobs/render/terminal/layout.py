"""Lines that fit the terminal."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

_COLOURS = {"yes": 32, "always": 32, "no": 31, "never": 31, "undecided": 33}
_BETWEEN_MATRICES = "   "
_NARROW_INDENT = 4
_WORD = re.compile(r"(?=[^)]{,36}\))\((?:[^\s(),]+, )+[^\s(),]+\)\S*|[^ ]+|(?<= )(?= )")
"""A short vector counts as one word. A second blank gives an empty one, so that it is kept."""


@dataclass(frozen=True)
class Grid:
    """A named matrix: `cells` to show it in rows, if it has any, and a `brief` form for a line."""

    name: str
    cells: Sequence[Sequence[str]]
    brief: str


@dataclass(frozen=True)
class Grids:
    """Matrices that stand side by side where there is room."""

    grids: Sequence[Grid]


@dataclass(frozen=True)
class Indented:
    """Lines that belong together: all but the first are indented.

    A `label` comes first. A sentence shares its line, unless it would only be broken for that.
    """

    lines: Sequence[Line]
    label: str = ""

    def labelled(self, room: int | None = None) -> Sequence[Line]:
        first, *rest = self.lines
        if not self.label:
            return self.lines
        if isinstance(first, str):
            joined = f"{self.label} {first}"
            if room is None or len(fill(joined, room)) <= len(fill(first, room)):
                return [joined, *rest]
        return [self.label, *self.lines]


@dataclass(frozen=True)
class Table:
    """Rows of cells, the first of them the headings, and `brief` sentences that say the same."""

    cells: Sequence[Sequence[str]]
    brief: Sequence[str]


Line = str | list[str] | Grids | Indented | Table
"""A sentence; items that share lines but are never broken; matrices; a group; or a table."""

Lines = list[Line]


def width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 60), 140)


def paint(word: str, colour: bool, like: str | None = None) -> str:
    code = _COLOURS.get(like or word.strip())
    return f"\x1b[{code}m{word}\x1b[0m" if colour and code else word


def fill(line: str | list[str], room: int) -> list[str]:
    """Break a sentence between words, or a list between its items."""
    words, gap = (_WORD.findall(line), " ") if isinstance(line, str) else (line, "  ")
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(gap) + len(word) > room:
            lines.append("")
        lines[-1] += gap + word if lines[-1] else word
    return lines


def one_line(lines: Iterable[Line]) -> str:
    parts = []
    for line in lines:
        if isinstance(line, Grids):
            parts.append(" ".join(grid.brief for grid in line.grids))
        elif isinstance(line, Indented):
            parts.append(one_line(line.labelled()))
        elif isinstance(line, Table):
            parts += line.brief
        else:
            parts.append(line if isinstance(line, str) else " ".join(line))
    return "; ".join(parts)


def hanging(lead: str, indent: int, lines: Iterable[Line]) -> list[str]:
    """`lead`, which takes `indent` columns, and the lines beside and below it."""
    result: list[str] = []
    for line in lines:
        margin = indent
        if isinstance(line, Grids):
            widest = max(len(_in_rows(grid)[0]) for grid in line.grids)
            if indent + widest >= width():  # rather move it to the left than cut it
                margin = min(indent, _NARROW_INDENT)
            parts = _side_by_side(line.grids, width() - margin - 1)
        elif isinstance(line, Indented):
            first, *rest = hanging("", indent + 2, line.labelled(width() - indent - 3))
            result += [(" " * indent if result else lead) + first, *rest]
            continue
        elif isinstance(line, Table):
            parts = _in_columns(line)
            if indent + max(map(len, parts)) >= width():
                margin = min(indent, _NARROW_INDENT)
            if margin + max(map(len, parts)) >= width():
                parts = [part for text in line.brief for part in fill(text, width() - margin - 1)]
        else:
            parts = fill(line, width() - margin - 1)
        if not result:
            result.append(lead + parts.pop(0) if margin == indent else lead)
        result += [" " * margin + part for part in parts]
    return [text.rstrip() for text in result]


def _in_columns(table: Table) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table.cells)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table.cells]


def _in_rows(grid: Grid, columns: range | None = None) -> list[str]:
    """Lines of equal length, for all the columns or for some."""
    if not grid.cells:
        return [grid.brief]
    label, rows = f"{grid.name} = ", grid.cells
    if columns is not None:
        label = f"{grid.name}(:, {columns.start + 1}:{columns.stop}) = "
        rows = [row[columns.start : columns.stop] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    gap = " " if len(rows) == 1 else "  "
    texts = ["[" + gap.join(map(str.rjust, row, widths)) + "]" for row in rows]
    return [label + texts[0], *(" " * len(label) + text for text in texts[1:])]


def _pieces(grid: Grid, room: int) -> list[list[str]]:
    """The matrix whole if it fits, and otherwise a few columns at a time."""
    whole = _in_rows(grid)
    if len(whole[0]) <= room or not grid.cells:
        return [whole]
    pieces, start, count = [], 0, len(grid.cells[0])
    while start < count:
        stop = start + 1
        while stop < count and len(_in_rows(grid, range(start, stop + 1))[0]) <= room:
            stop += 1
        pieces.append(_in_rows(grid, range(start, stop)))
        start = stop
    return pieces


def _side_by_side(grids: Sequence[Grid], room: int) -> list[str]:
    lines: list[str] = []
    band: list[str] = []
    for piece in (piece for grid in grids for piece in _pieces(grid, room)):
        if band and len(band[0]) + len(_BETWEEN_MATRICES) + len(piece[0]) <= room:
            left = len(band[0]) + len(_BETWEEN_MATRICES)
            band = [a.ljust(left) + b for a, b in zip_longest(band, piece, fillvalue="")]
        else:
            lines += band
            band = piece
    return lines + band
