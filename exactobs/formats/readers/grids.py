"""Rows of entries to a Matrix, converting each distinct entry once."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, filterfalse
from typing import Any

from ...errors import InputError
from ...exact import Formula, Matrix, Scalar
from ...messages import counted
from ..entries.numerals import CANONICAL, scalar_text
from ..limits import bits, check_bits, check_matrix_bits, check_size
from ..reading import Reading
from .scalars import scalar

Rows = Sequence[Sequence[Any]]

_MANY = 2000


def grid(rows: Rows, reading: Reading, lines: Sequence[int] | None = None) -> Matrix:
    """`lines` are the rows' line numbers in a file."""
    width = len(rows[0]) if rows else 0
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(
                f"{_row(i, lines)} has {counted(len(row), 'entry')},"
                f" but {_row(0, lines)} has {width}"
            )
    check_size(len(rows), width)
    kinds = set(map(type, chain.from_iterable(rows)))
    # True equals 1, and 0.1 a long Fraction, so only some mixtures may be merged by equality.
    if kinds <= {str, int} or kinds == {float}:
        return _by_value(rows, width, reading, lines)
    values = [
        [_entry(x, reading, i, j, lines) for j, x in enumerate(row)] for i, row in enumerate(rows)
    ]
    check_matrix_bits(sum(map(bits, chain.from_iterable(values))))
    return Matrix.of(values, width)


def _row(i: int, lines: Sequence[int] | None) -> str:
    return f"line {lines[i]}" if lines else f"row {i + 1}"


def _entry(value: object, reading: Reading, i: int, j: int, lines: Sequence[int] | None) -> Any:
    try:
        return scalar(value, reading)
    except InputError as error:
        raise InputError(f"{_row(i, lines)}, column {j + 1}: {error}") from None


def _by_value(rows: Rows, width: int, reading: Reading, lines: Sequence[int] | None) -> Matrix:
    """Integers and canonical texts pass as they are; each other distinct entry is read once."""
    distinct = dict.fromkeys(chain.from_iterable(rows))
    texts = [x for x in distinct if type(x) is str]
    others: list[Any] = [x for x in distinct if type(x) is float]
    others += filterfalse(CANONICAL.fullmatch, texts)
    check_bits(max((x.bit_length() for x in distinct if type(x) is int), default=0))
    reading.saw_fraction |= any("/" in text for text in texts)
    if not others:
        return Matrix.of(rows, width)
    changed: dict[Any, Scalar] = {}
    if len(others) > _MANY and type(others[0]) is float:
        from ..entries.doubles import unremarkable

        changed |= unremarkable(others)
        first = next(iter(changed), None)  # it is read all the same, so that `reading` sees one
        others = [x for x in others if x is first or x not in changed]
    sizes: dict[Any, int] = {}
    total = 0
    for x in others:
        try:
            value = scalar(x, reading)
        except InputError as error:
            i = next(i for i, row in enumerate(rows) if x in row)
            raise InputError(f"{_row(i, lines)}, column {rows[i].index(x) + 1}: {error}") from None
        if (size := bits(value)) > 200:
            sizes[x] = size
            check_matrix_bits(total := total + size)
        changed[x] = value if isinstance(value, Formula) else scalar_text(value)
    if sizes:
        check_matrix_bits(sum(sizes.get(x, 0) for x in chain.from_iterable(rows)))
    return Matrix.of([list(map(changed.get, row, row)) for row in rows], width)
