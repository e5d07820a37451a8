"""Pictures of where the claims about one or two symbols hold."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..messages import listed, plain
from ..model import AnyClaim, Problem


def picture_format(path: str) -> str:
    """By the end of the file's name."""
    from ..render.plot import FORMATS

    form = Path(path).suffix.lower()[1:]
    if form not in FORMATS:
        raise InputError(f"cannot write {plain(path, 300)}: use .{', .'.join(FORMATS)}")
    return form


def check_plottable(problem: Problem) -> None:
    """It needs no verdict, so a mistake is told before the work begins."""
    symbols = [] if problem.is_rational else problem.domain.symbols
    if not symbols:
        raise InputError(
            "a plot needs one or two symbols without a value, and the problem has none;"
            " write a name for an entry, or leave one out of --set"
        )
    if len(symbols) > 2:
        raise InputError(
            f"a plot needs one or two symbols without a value, and the problem has"
            f" {len(symbols)}: {listed(symbols, 20)}; give values to the others,"
            f" as in --set {symbols[-1]}=1 (in Python, the parameters of load)"
        )


def plotted(problem: Problem, claims: Sequence[AnyClaim]) -> Any:
    """A matplotlib figure, of claims that have been checked."""
    check_plottable(problem)
    from ..render.regions.drawing import figure

    try:
        return figure(problem, claims)
    except OverflowError:
        raise InputError("the condition has numbers that are too large to plot") from None
