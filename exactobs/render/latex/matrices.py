"""Matrices as TeX that pdflatex, MathJax and KaTeX all typeset."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, chain
from math import lcm

from ...exact import Formula, Matrix, Number
from . import formulas
from .numbers import DIGITS, is_decimal, number

ROWS, COLUMNS = 20, 16
"""The largest matrix that is printed. TeX measures those within it against the line."""

_WIDTH, _DIGITS = 150, 60


def shape(M: Matrix) -> str:
    return rf"{M.nrows}\times{M.ncols}"


def matrix(
    M: Matrix, decimal: bool = False, rows: Sequence[int] = (), columns: Sequence[int] = ()
) -> str | None:
    """None if it is too large. `rows` and `columns` are the sizes of blocks to rule off."""
    has_block_lines = bool(rows) and max(M.shape) <= COLUMNS
    if max(M.shape) > 4 and M.is_rational and not has_block_lines:
        if M.is_zero():
            return rf"\mathbf{{0}}_{{{shape(M)}}}"
        if M.nrows == M.ncols and M == Matrix.eye(M.nrows):
            return rf"\mathbf{{I}}_{{{M.nrows}}}"
    if M.nrows > ROWS or M.ncols > COLUMNS:
        return (_selection(M, "row") or _selection(M.T, "column")) if M.is_rational else None
    decimal = decimal and all(is_decimal(x) for x in _flat(M) if not isinstance(x, Formula))
    denominator = 1 if decimal or not M.is_rational else _common_denominator(M)
    entries = (M if denominator == 1 else M * denominator).entries()
    cells = [[number(x, decimal, _DIGITS) or "" for x in row] for row in entries]
    if any("" in row for row in cells):
        return None
    if sum(max(map(_width, column)) for column in zip(*cells)) > _WIDTH:
        return None
    if M.shape == (1, 1):
        return cells[0][0]
    factor = rf"\frac{{1}}{{{number(denominator)}}}" if denominator > 1 else ""
    return factor + _array(cells, _cuts(rows), _cuts(columns))


def inline(M: Matrix, decimal: bool = False) -> str | None:
    """A number or a short vector, no taller than a line of text."""
    if min(M.shape) != 1 or max(M.shape) > 5:
        return None
    cells = [number(x, decimal) or "" for x in _flat(M)]
    if not all(cells) or sum(map(_width, cells)) > 20:
        return None
    if len(cells) == 1:
        return cells[0]
    # The braces keep TeX from taking a minus sign for a subtraction.
    gap = r"\ \ " if M.is_rational else r"\quad "
    spaced = gap.join(f"{{{cell}}}" if cell.startswith("-") else cell for cell in cells)
    return rf"[\,{spaced}\,]" + ("^T" if M.nrows > 1 else "")


def _flat(M: Matrix) -> list[Number]:
    return list(chain.from_iterable(M.entries()))


def _selection(M: Matrix, line: str) -> str | None:
    """Rows of the identity, by their numbers, if these come in a few runs."""
    places = M.nonzero_columns()
    if any(len(row) != 1 for row in places) or M != Matrix.units(chain(*places), M.ncols):
        return None
    runs: list[list[int]] = []
    for (j,) in places:
        if runs and runs[-1][-1] == j:
            runs[-1][1:] = [j + 1]
        else:
            runs.append([j + 1])
    listed = ", ".join(" to ".join(map(str, run)) for run in runs)
    words = rf"\text{{{line}{'s' * (M.nrows > 1)} {listed} of }}\mathbf{{I}}_{{{M.ncols}}}"
    return words if len(runs) <= 8 else None


def _width(cell: str) -> int:
    """Roughly, in characters, with the gap. A fraction counts by its longer part."""
    if re.search("[A-Za-z]", re.sub(r"\\tfrac|\\cdot", "", cell)):
        return 2 + formulas.width(cell)
    return 2 + max(map(len, cell.replace(r"\tfrac", "").replace(r"\cdot", ".").split("}{")))


def _common_denominator(M: Matrix) -> int:
    """Worth pulling out where most entries are fractions and none grows much by it."""
    entries = [x for row in M.fractions() for x in row if x != 0]
    fractions = [x for x in entries if x.denominator > 1]
    if len(fractions) < 2 or 2 * len(fractions) < len(entries):
        return 1
    common = lcm(*(x.denominator for x in fractions))
    largest = max(abs(part) for x in entries for part in (x.numerator, x.denominator))
    grown = max(common, *(abs(int(x * common)) for x in entries))
    return common if grown <= 30 * largest and grown < 10**DIGITS else 1


def _cuts(sizes: Sequence[int]) -> set[int]:
    return set(accumulate(sizes)) - {0, sum(sizes)}


def _array(cells: list[list[str]], above: set[int], before: set[int]) -> str:
    lines = [r"\hline " * (i in above) + "&".join(row) for i, row in enumerate(cells)]
    has_fractions = any(r"\frac" in line for line in lines)
    body = (r"\\[3pt] " if has_fractions else r"\\ ").join(lines)
    if not above and not before and len(cells[0]) <= 10:  # the limit of amsmath's matrices
        return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}"
    layout = "".join("|" * (j in before) + "c" for j in range(len(cells[0])))
    return rf"\left[\begin{{array}}{{{layout}}}{body}\end{{array}}\right]"


def stacked(*names: str) -> str:
    """Named blocks, one under the other."""
    return r"\begin{bmatrix}" + r"\\ ".join(names) + r"\end{bmatrix}"


def rank_of(*names: str) -> str:
    """The rank of named blocks, one under the other."""
    return r"\operatorname{rank}" + stacked(*names)


def beside(*names: str) -> str:
    return r"\begin{bmatrix}" + "&".join(names) + r"\end{bmatrix}"
