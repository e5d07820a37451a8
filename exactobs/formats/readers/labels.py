"""A matrix whose rows and columns may have labels, and the order that the labels give."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ...exact import Matrix
from ...messages import listed
from ..reading import Reading

Labels = list[str] | None


class Table(NamedTuple):
    matrix: Matrix
    row_labels: Labels = None
    column_labels: Labels = None


def frame_labels(frame: Any) -> tuple[Labels, Labels]:
    """Those of a DataFrame. The 0, 1, ... that pandas supplies by itself are no labels."""

    def labels(index: Any) -> Labels:
        is_default = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
        return None if is_default else list(map(str, index))

    return labels(frame.index), labels(frame.columns)


def is_rearranged(labels: Labels, order: Labels) -> bool:
    """Whether both have the same distinct labels, in any order."""
    if not labels or not order:
        return False
    return sorted(labels) == sorted(order) and len(set(labels)) == len(labels)


def _by_number(labels: Labels) -> Labels:
    """The labels in order, if they are one word with each of the numbers 1 to n, or 0 to n-1."""
    found = [re.fullmatch(r"(\D+)([0-9]{1,9})", label) for label in labels or ()]
    numbered = {int(match[2]): match for match in found if match}
    if len(numbered) != len(found) or len({match[1] for match in numbered.values()}) != 1:
        return None
    if sorted(numbered) not in (list(range(len(found))), list(range(1, len(found) + 1))):
        return None
    return [numbered[k][0] for k in sorted(numbered)]


def with_columns(table: Table, order: Labels) -> Table:
    M, rows, columns = table
    if not columns or not order or columns == order:
        return table
    position = {label: j for j, label in enumerate(columns)}
    return Table(M.T.rows([position[label] for label in order]).T, rows, order)


def in_order(table: Table, reading: Reading) -> Matrix:
    """The matrix, with labelled states in the order that they have in A.

    That is the order of A's row labels. Without those, labels such as x2, x1 go by their numbers.
    """
    _, rows, columns = table
    states = None if reading.place == "A" else reading.state_labels
    known = (order for order in (states, rows) if is_rearranged(columns, order))
    ordered = with_columns(table, next(known, None) or _by_number(columns))
    if ordered.column_labels != columns:
        _tell("columns", columns, ordered.column_labels, reading)
        if reading.place == "A" and not rows:
            reading.note("A: its rows have no labels, and were left in their order.")
    if reading.place == "A":
        reading.state_labels = ordered.column_labels or rows
        if _by_number(rows) not in (None, rows):
            reading.note(f"A: its rows were kept in the order {listed(rows or ())}.")
    if reading.place != "B":
        return ordered.matrix
    order = states if is_rearranged(rows, states) else _by_number(rows)
    if order not in (None, rows):
        _tell("rows", rows, order, reading)
    return with_columns(Table(ordered.matrix.T, None, rows), order).matrix.T


def _tell(side: str, labels: Labels, order: Labels, reading: Reading) -> None:
    reading.note(
        f"{reading.place}: the {side} {listed(labels or ())} were put in the order"
        f" {listed(order or ())}."
    )
