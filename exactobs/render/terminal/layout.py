"""Lines that fit the terminal."""

from __future__ import annotations

import shutil
from collections.abc import Iterable

_COLOURS = {"yes": 32, "no": 31, "undecided": 33}


def width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 60), 140)


def paint(word: str, colour: bool, like: str | None = None) -> str:
    code = _COLOURS.get(like or word.strip())
    return f"\x1b[{code}m{word}\x1b[0m" if colour and code else word


def fill(line: str | list[str], room: int) -> list[str]:
    """Break a sentence between words, or a list between its items."""
    words, gap = (line.split(" "), " ") if isinstance(line, str) else (line, "  ")
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(gap) + len(word) > room:
            lines.append("")
        lines[-1] += gap * bool(lines[-1]) + word
    return lines


def hanging(lead: str, indent: int, lines: Iterable[str | list[str]]) -> list[str]:
    """`lead`, which takes `indent` columns, and the lines beside and below it."""
    filled = [part for line in lines for part in fill(line, width() - indent - 1)]
    return [((" " * indent if k else lead) + part).rstrip() for k, part in enumerate(filled)]
