"""Runs the benchmarks, and prints their tables in Markdown."""

from __future__ import annotations

import argparse
import os
import platform
import tempfile
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from . import accuracy, gains, models, scale, speed, symbols

_BY_NODES = ("feasible-leader-set", "design")


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print("\n| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def _plot(growth: dict[str, dict[int, float]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4), layout="constrained")
    states, nodes = figure.subplots(1, 2)
    for name, seconds in growth.items():
        axes = nodes if name in _BY_NODES else states
        axes.loglog(list(seconds), list(seconds.values()), "o-", label=name)
    states.set(title="observable, on the family hidden", xlabel="states", ylabel="seconds")
    nodes.set(title="Whole commands on networks", xlabel="nodes", ylabel="seconds")
    for axes in (axes for axes in (states, nodes) if axes.lines):
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(path, dpi=100)


def main() -> None:
    names = [target.__name__ for target in speed.TARGETS] + [
        "models",
        "scale",
        "symbols",
        "accuracy",
        "gains",
    ]
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names, metavar="|".join(names))
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    parser.add_argument("--plot", type=Path, metavar="FILE.png", help="draw the growth")
    slicot = Path(__file__).parents[2] / "shared" / "cases" / "slicot"
    parser.add_argument("--cases", type=Path, default=slicot, help="more problems for accuracy")
    parser.add_argument(
        "--models", type=Path, default=slicot.parents[1] / "models", help="a folder of .mat files"
    )
    exercises = slicot.parents[1] / "exercises"
    parser.add_argument("--exercises", type=Path, default=exercises, help="problems with symbols")
    arguments = parser.parse_args()
    libraries = ", ".join(f"{name} {version(name)}" for name in ("python-flint", "sympy", "numpy"))
    print(
        f"{os.cpu_count()} cores ({platform.machine()}),"
        f" Python {platform.python_version()}, {libraries}"
    )
    with tempfile.TemporaryDirectory() as folder:
        run = speed.Run(Path(folder), arguments.quick)
        if chosen := [target for target in speed.TARGETS if target.__name__ in arguments.only]:
            _table(
                ("work", "exactobs", "beside"), (row for target in chosen for row in target(run))
            )
        if "models" in arguments.only:
            _table(models.HEADER, models.rows(arguments.models, run.folder, arguments.quick))
        if "scale" in arguments.only:
            _table(scale.HEADER, scale.rows(run.folder, arguments.quick))
    if arguments.plot:
        _plot(run.growth, arguments.plot)
    if "symbols" in arguments.only:
        _table(symbols.HEADER, symbols.rows(arguments.exercises, arguments.quick))
    if "accuracy" in arguments.only:
        _table(accuracy.HEADER, accuracy.rows(arguments.cases, arguments.quick))
    if "gains" in arguments.only:
        _table(gains.HEADER, gains.rows(arguments.quick))


if __name__ == "__main__":
    main()
