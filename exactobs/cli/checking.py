"""exactobs check, and exactobs checker."""

from __future__ import annotations

import click

from ..checker.command import FULL_HELP, TIME_LIMIT_HELP, check_files


@click.command()
@click.argument("certificates", metavar="CERT...", nargs=-1, required=True)
@click.option("--time-limit", type=click.FloatRange(0), metavar="SECONDS", help=TIME_LIMIT_HELP)
@click.option("--full", is_flag=True, help=FULL_HELP)
def check(certificates: tuple[str, ...], time_limit: float | None, full: bool) -> int:
    """Verify certificates with the checker alone."""
    return check_files(list(certificates), time_limit, full)


@click.command()
@click.option("-o", "--output", metavar="FILE.pyz", required=True, help="Where to write it.")
def checker(output: str) -> None:
    """Write the checker as one file, for a referee."""
    from ..api.checking import standalone_checker
    from ..formats import write_file
    from ..messages import plain

    write_file(output, standalone_checker())
    click.echo(
        f"Wrote {plain(output, 300)}. Run it with Python 3.11 or later; unzip it to read it."
    )
