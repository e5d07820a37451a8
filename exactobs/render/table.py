"""A trajectory as CSV."""

from __future__ import annotations

import csv
import io
from fractions import Fraction

from ..exact import number_text
from ..messages import plain
from ..model.trajectory import Trajectory
from .numbers import approximate


def trajectory_csv(trajectory: Trajectory, fractions: bool) -> str:
    """One row a time. A node's name only ever follows a word, so no cell can be a formula."""

    def cell(x: Fraction) -> str:
        return number_text(x) if fractions else approximate(x, 17 if trajectory.exact else 12)

    series = {"x": trajectory.states}
    if trajectory.inputs is not None:
        series["u"] = [v[: trajectory.known_inputs] for v in trajectory.inputs]
        series["w"] = [v[trajectory.known_inputs :] for v in trajectory.inputs]
    for label, by_node in (("estimate", trajectory.estimates), ("error", trajectory.errors)):
        series |= {f"{label}_{plain(node, 10**6)}_": values for node, values in by_node.items()}
    header = [f"{name}{j + 1}" for name, values in series.items() for j in range(len(values[0]))]
    output = io.StringIO()
    csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL if _odd(header) else 0).writerow(
        ["k" if trajectory.discrete else "t", *header]
    )
    for k, time in enumerate(trajectory.times):
        row = (x for values in series.values() for x in values[k])
        output.write(",".join(map(cell, (time, *row))) + "\n")
    return output.getvalue()


def _odd(header: list[str]) -> bool:
    """A spreadsheet may split at a semicolon too, unless the cell is quoted."""
    return any(";" in name for name in header)
