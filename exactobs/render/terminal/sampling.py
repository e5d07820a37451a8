"""The matrices of a sampled problem, before and after the hold."""

from __future__ import annotations

from ...exact import Matrix
from ...model.entries import formulas
from ..numbers import approximate
from .layout import Grid, Grids, Lines, hanging, width
from .wording import Wording

_MOST_CHARACTERS = 800


def sampled_lines(w: Wording, shown: list[str]) -> list[str]:
    """`shown` has the problem's own matrices."""
    sampling = w.problem.sampling
    assert sampling is not None
    period = w.number(sampling.period)
    lines = [f"  a zero-order hold with period {period} on the continuous plant"]
    if w.problem.stands_in:
        s, factor = w.unknown, f"({period})" if "/" in period else period
        same = (
            f"The sampled plant has the modes exp({factor} {s}) for this plant's modes {s}, and"
            " the same unobservable and controllable subspaces, as A and the period are rational."
        )
        return [*lines, *hanging("    ", 4, [shown]), *hanging("  ", 2, [same])]
    before = [w.matrix(name, M) for name, M in sampling.matrices.items()]
    lines += [*hanging("    ", 4, [before]), "  gives the sampled plant"]
    own = {"A": w.problem.A, "B": w.problem.B, "Bw": w.problem.Bw}
    held = {name: M for name, M in own.items() if M is not None}
    if all(M.is_rational for M in held.values()):
        return lines + hanging("    ", 4, [shown])
    others = [text for text in shown if text.split()[0] not in held]
    exact = [line for name, M in held.items() for line in _in_full(w, name, M)]
    if all(not x.symbols for M in held.values() for x in formulas(M)):
        exact.append(
            Grids([rounded_grid(name, M) for name, M in held.items() if not M.is_rational])
        )
    return lines + hanging("    ", 4, [*exact, *[others] * bool(others)])


def _in_full(w: Wording, name: str, M: Matrix) -> Lines:
    """In rows where those fit, and else entry by entry unless that would fill the screen."""
    whole = Wording(w.problem, full=True)
    grids = whole.in_rows({name: M})
    cells = grids.grids[0].cells
    if sum(max(map(len, column)) + 2 for column in zip(*cells)) < width() - 14:
        return [grids]
    entries = [
        f"{name}({i}, {j}) = {whole.number(x)}"
        for i, row in enumerate(M.entries(), 1)
        for j, x in enumerate(row, 1)
    ]
    if sum(map(len, entries)) <= _MOST_CHARACTERS:
        return [*entries]
    return [f"{name} is {M.nrows} x {M.ncols}; its formulas are in the certificate"]


def rounded_grid(name: str, M: Matrix) -> Grid:
    cells = [[approximate(x, 6) for x in row] for row in M.entries()]
    return Grid(f"~{name}", cells, f"~{name} is too wide to show")
