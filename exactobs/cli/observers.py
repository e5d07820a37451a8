"""exactobs design, simulate and export."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import click

from .. import formats
from ..api.designing import design_options, designed
from ..api.observer import Observer
from ..api.problem import Problem as PublicProblem
from ..api.progress import display
from ..api.simulation import PICTURES, simulated
from ..errors import InputError
from ..messages import plain
from ..model import Problem
from ..render.terminal.layout import hanging
from ..synthesis import GAINS, METHODS
from . import colour
from . import options as shared
from .inputs import problem_from, problem_options, text_or_file


def _check(outputs: Iterable[str], suffixes: tuple[str, ...], problem: Problem) -> None:
    for output in outputs:
        formats.check_output(output, problem.files)
        if Path(output).suffix.lower() not in (*suffixes, ""):
            raise InputError(f"cannot write {plain(output, 300)}: use {', '.join(suffixes)}")


@click.command()
@shared.problem
@shared.outputs(
    "FILE.json", "Write the problem with its observer (.json, .toml), or its arrays (.mat, .npz)."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="reduced has the order n - rank C, minimum seeks the least, and feedback gives K.",
)
@click.option(
    "--gains",
    type=click.Choice(GAINS),
    default="auto",
    show_default=True,
    help="Without --poles: poles at 0 in discrete time, or a rounded Kalman gain.",
)
@click.option("--poles", metavar="LIST", help='Such as "0.5, 0.1+0.2j, 0.1-0.2j"; one is repeated.')
@shared.leaders
@shared.rows
@shared.time_limit
@problem_options
def design(
    source: str | None,
    outputs: tuple[str, ...],
    method: str,
    gains: str,
    poles: str | None,
    leaders: str | None,
    rows: str | None,
    time_limit: float,
    options: formats.Options,
) -> None:
    """Design and certify an observer or a state feedback."""
    with display() as progress:
        names = tuple(re.findall(r"[^\W\d]\w*", poles or ""))
        problem = problem_from(source, replace(options, used_elsewhere=names))
        _check(outputs, (".json", ".toml", ".mat", ".npz"), problem)
        choices = design_options(problem, method, gains, poles, leaders, rows, time_limit)
        made = designed(problem, choices, progress)
        progress("writing")
        for output in outputs:
            made.save(output)
    click.echo(made._text(colour()))
    shared.wrote(*outputs)


@click.command()
@shared.problem
@shared.outputs(
    "FILE", "Write the trajectory (.csv) or its plot (.png, .svg, .pdf); may be repeated."
)
@click.option("--steps", type=int, metavar="N", help="[default: 30 to 240; 200 in continuous time]")
@click.option("--duration", metavar="T", help="In continuous time [default: 10].")
@click.option("--x0", metavar="VECTOR", help="The plant's initial state [default: 1, 2, ..., n].")
@click.option(
    "--z0", metavar="NODE=VECTOR", multiple=True, help="A node's initial state [default: 0]."
)
@click.option(
    "--input", "u", metavar="U", help='"step", a constant vector, or a matrix with a row a step.'
)
@click.option("--disturbance", metavar="W", help="The unknown input w, in the same forms.")
@click.option("--fractions", is_flag=True, help="Exact fractions in the CSV, not 17 digits.")
@problem_options
def simulate(
    source: str | None,
    outputs: tuple[str, ...],
    steps: int | None,
    duration: str | None,
    x0: str | None,
    z0: tuple[str, ...],
    u: str | None,
    disturbance: str | None,
    fractions: bool,
    options: formats.Options,
) -> None:
    """Run an observer, and tabulate or plot each node's error."""
    if not all("=" in item for item in z0):
        raise click.UsageError("--z0 takes NODE=VECTOR")
    starts = {node: vector for node, _, vector in (item.rpartition("=") for item in z0)}
    with display() as progress:
        problem = problem_from(source, options)
        signals = [x if x is None or x == "step" else text_or_file(x) for x in (u, disturbance)]
        read = (x.resolve() for x in signals if isinstance(x, Path))  # no output may replace them
        problem = replace(problem, files=(*problem.files, *read))
        _check(outputs, (".csv", *PICTURES), problem)
        run = simulated(problem, steps, x0, starts or None, duration, progress, *signals)
        progress("writing")
        for output in outputs:
            run.save(output, fractions=fractions)
    click.echo(run._text(colour()))
    shared.wrote(*outputs)


@click.command()
@shared.problem
@shared.output("FILE.mat", "A .mat or .npz file.", required=True)
@problem_options
def export(source: str | None, output: str, options: formats.Options) -> None:
    """Write an observer's matrices for MATLAB or numpy."""
    problem = problem_from(source, options)
    if Path(output).suffix.lower() not in (".mat", ".npz"):
        raise InputError(f"cannot write {plain(output, 300)}: use .mat or .npz")
    if problem.observer is None:
        raise InputError("the problem has no observer; `exactobs design` makes one")
    if note := Observer(PublicProblem._of(problem))._export(output):
        click.echo("\n".join(hanging("", 0, [note])))
    shared.wrote(output)
