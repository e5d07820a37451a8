"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from ..claims import Request
from ..messages import plain

problem = click.argument("source", metavar="[PROBLEM]", required=False)
claims = click.option("--claims", metavar="A,B", help="Only these claims, and what they rest on.")
leaders = click.option("--leaders", metavar="1,2", help="A set of nodes of your own.")
rows = click.option("--rows", metavar="1:1,1:2", help="A set of rows of your own, as NODE:ROW.")
time_limit = click.option(
    "--time-limit",
    type=float,
    default=Request.time_limit,
    show_default=True,
    metavar="SECONDS",
    help="For each claim. A search then gives its best so far; any other claim is undecided.",
)
jobs = click.option(
    "--jobs", type=click.IntRange(1, 256), default=1, metavar="N", help="Run in N processes."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
fragment = click.option("--fragment", is_flag=True, help="Write a file to \\input, not a document.")
pdf = click.option("--pdf", is_flag=True, help="Also compile it, with pdflatex.")


def output(metavar: str, text: str, required: bool = False) -> Callable[[Any], Any]:
    return click.option("-o", "--output", metavar=metavar, required=required, help=text)


def outputs(metavar: str, text: str) -> Callable[[Any], Any]:
    """The same option, for a command that can write several files."""
    return click.option("-o", "--output", "outputs", metavar=metavar, multiple=True, help=text)


def wrote(*paths: object) -> None:
    for path in paths:
        click.echo(f"Wrote {plain(path, 300)}.", err=True)
