"""A simulation as a short table of each node's error."""

from __future__ import annotations

from ...exact import Matrix
from ...messages import plain
from ...model import Certificate
from ...model.trajectory import Trajectory
from ..numbers import approximate
from .layout import hanging
from .remarks import warning_lines
from .report import claim_lines, problem_lines
from .wording import Wording

_NODES = 6


def simulation_text(
    certificate: Certificate, trajectory: Trajectory, remarks: list[str], colour: bool = False
) -> str:
    problem, last = certificate.problem, len(trajectory.times) - 1
    w = Wording(problem)
    x = w.vector(Matrix.of([trajectory.states[0]]), "in a CSV output")
    if problem.n > 6 and trajectory.states[0] == list(range(1, problem.n + 1)):
        x = f"(1, 2, ..., {problem.n})"
    if trajectory.exact:
        kind = "The trajectory is exact"
    elif problem.is_rational:
        kind = "Continuous time is an illustration in floating point"
    else:
        kind = "The constants are rounded, so this is an illustration in floating point"
    errors = "the error" if w.alone else "each error"
    story = " ".join([*remarks, f"{kind}. From x = {x}, the largest entry of {errors} is:"])
    nodes = list(trajectory.errors)
    columns = {
        f"node {plain(node, 10)}": [node] for node in nodes[: _NODES if len(nodes) <= _NODES else 3]
    }
    if w.alone:
        columns = {"error": nodes}
    elif len(nodes) > _NODES:
        columns["any node"] = nodes
    table = [["k" if trajectory.discrete else "t", *columns]]
    for k in sorted(
        {*range(min(last, 4) * trajectory.discrete), *(last * j // 6 for j in range(7))}
    ):
        sizes = (
            max(
                (abs(e) for node in group for e in trajectory.errors[node][k]),
                default=trajectory.times[0],
            )
            for group in columns.values()
        )
        table.append(
            [approximate(trajectory.times[k], 6), *(approximate(size, 3) for size in sizes)]
        )
    widths = [max(map(len, column)) + 3 for column in zip(*table)]
    lines = [*problem_lines(problem), "", *claim_lines(problem, certificate.claims, colour)]
    lines += [*warning_lines(certificate.remarks), ""]
    rows = ["".join(map(str.rjust, row, widths)) for row in table]
    return "\n".join(lines + hanging("", 0, [story]) + rows)
