"""The matrices of a sampled problem, before and after the hold."""

from __future__ import annotations

from .layout import hanging
from .wording import Wording


def sampled_lines(w: Wording, shown: list[str]) -> list[str]:
    """`shown` has the problem's own matrices."""
    sampling = w.problem.sampling
    assert sampling is not None
    period = w.number(sampling.period)
    lines = [f"  a zero-order hold with period {period} on the continuous plant"]
    if w.problem.stands_in:
        s, factor = w.unknown, period if period.isdigit() else f"({period})"
        same = (
            f"The sampled plant has the modes exp({factor} {s}) for this plant's modes {s}, and"
            " the same unobservable and controllable subspaces, as A and the period are rational."
        )
        return [*lines, *hanging("    ", 4, [shown]), *hanging("  ", 2, [same])]
    before = [w.matrix(name, M) for name, M in sampling.matrices.items()]
    lines += [*hanging("    ", 4, [before]), "  gives the sampled plant"]
    return lines + hanging("    ", 4, [shown])
