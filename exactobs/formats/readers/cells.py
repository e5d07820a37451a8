"""Delimited text to rows of cells, and numbers as spreadsheets write them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import InputError
from ...messages import plain, quoted
from ..entries.numerals import SIMPLE

_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
_MARKED = {
    mark: re.compile(
        rf"[-+]?(?:[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+(?:[{mark}][0-9]*)?"
        rf"|(?:[0-9]+(?:[{mark}][0-9]+)?|[{mark}][0-9]+){_EXPONENT})"
    )
    for mark, group in (".,", ",.")
}
_COMMENT = re.compile(r"\s*(?:%|//|#(?![A-Z/0]+[!?]|N/?[AV]\b|#*[,;\t]|#{3,}\s*$))")
_DELIMITERS = ("\t", ";", "|", " ", ",")


class Line(NamedTuple):
    number: int
    cells: list[str]


def content(text: str) -> tuple[list[tuple[int, str]], str | None]:
    """The numbered lines that are neither blank nor comments, and Excel's declared separator."""
    lines = [
        (k, x) for k, x in enumerate(text.split("\n"), 1) if x.strip() and not _COMMENT.match(x)
    ]
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[;,]*', lines[0][1].strip(" "))):
        return lines[1:], declared[1]
    return lines, None


def cells(line: str, delimiter: str) -> list[str]:
    line = line.partition(" # ")[0]
    if delimiter in " ,":
        line = line.rstrip().removesuffix(";")  # as rows end in MATLAB
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        return list(map(str.strip, line.split(delimiter)))
    try:
        return list(
            map(str.strip, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
        )
    except (csv.Error, ValueError, TypeError) as error:
        raise InputError(f"cannot split {quoted(line)} into cells: {plain(error)}") from None


def is_number(cell: str) -> bool:
    return bool(
        SIMPLE.fullmatch(cell) or _MARKED["."].fullmatch(cell) or _MARKED[","].fullmatch(cell)
    )


def find_delimiter(lines: list[str]) -> str:
    """The one that splits off the most digits in cells that are numbers."""
    sample = lines if len(lines) <= 30 else lines[:15] + lines[-15:]

    def score(delimiter: str) -> int:
        rows = [cells(line[:2000], delimiter) for line in sample]
        numbers = [x for row in rows if len(row) > 1 for x in row if is_number(x)]
        return sum(c.isdigit() for x in numbers for c in x)

    best = max(_DELIMITERS, key=score)
    if score(best):
        return best
    of_symbols = (x for x in ("\t", ";", ",", " ") if all(x in line.strip() for line in sample))
    has_digit_cell = any(is_number(line.strip()) for line in sample)
    return (
        best
        if has_digit_cell or not re.search("[A-Za-z]", "".join(sample[-1:]))
        else next(of_symbols, best)
    )


def without_blanks(lines: Iterable[Line]) -> list[Line]:
    """Without empty rows, and empty cells at the end of a row."""
    kept = []
    for line in lines:
        while line.cells and not line.cells[-1]:
            line.cells.pop()
        if line.cells:
            kept.append(line)
    return kept


def plain_numbers(lines: list[Line], delimiter: str, mark: str | None) -> dict[str, str]:
    """Cells with a decimal comma or grouped digits, each with its plain form."""
    distinct = {cell for line in lines for cell in line.cells}
    doubtful = {x for x in distinct if ("," in x or " " in x or "'" in x) and is_number(x)}
    if not doubtful and mark != "," and delimiter != ";":
        return {}
    marked = {x for x in distinct if not x.isdigit() and "/" not in x and is_number(x)}
    mark = mark or _decimal_mark(list(located(lines, marked)), delimiter)
    for number, cell in located(lines, {x for x in marked if not _fits(x, mark)}):
        raise InputError(
            f"line {number}: {quoted(cell)} is not a number with the decimal mark '{mark}'"
        )
    table = str.maketrans({",": None, ".": None, " ": None, "'": None} | {mark: "."})
    return {x: x.translate(table) for x in marked}


def _fits(cell: str, mark: str) -> bool:
    return bool(_MARKED[mark].fullmatch(cell) or (mark == "." and SIMPLE.fullmatch(cell)))


def located(lines: list[Line], wanted: set[str]) -> Iterator[tuple[int, str]]:
    """Where each of the wanted cells first stands."""
    left = set(wanted)
    for line in lines:
        for cell in line.cells if left else ():
            if cell in left:
                left.remove(cell)
                yield line.number, cell


def _decimal_mark(found: list[tuple[int, str]], delimiter: str) -> str:
    """One cell such as 0,5 settles the file; 1,234 alone does not."""
    for _, cell in found:
        if _fits(cell, ".") != _fits(cell, ","):
            return "." if _fits(cell, ".") else ","
    for number, cell in found:
        if "," in cell or ("." in cell and delimiter == ";"):
            raise InputError(
                f"line {number}: {quoted(cell)} is ambiguous, as its mark may separate decimals or"
                ' thousands; say which with {file = "...", decimal = ","} or decimal = "."'
            )
    return "."
