"""Options that several commands share."""

from __future__ import annotations

import click

problem = click.argument("source", metavar="[PROBLEM]", required=False)
claims = click.option("--claims", metavar="A,B", help="Only these claims, and what they rest on.")
leaders = click.option("--leaders", metavar="1,2", help="A set of nodes of your own.")
rows = click.option("--rows", metavar="1:1,1:2", help="A set of rows of your own, as NODE:ROW.")
time_limit = click.option(
    "--time-limit", type=float, default=60, metavar="SECONDS", help="For each search [default: 60]."
)
jobs = click.option(
    "--jobs", type=click.IntRange(1, 256), default=1, metavar="N", help="Run in N processes."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
fragment = click.option("--fragment", is_flag=True, help="Write a file to \\input, not a document.")
pdf = click.option("--pdf", is_flag=True, help="Also compile it, with pdflatex.")
