"""The commands. Each loads what it needs when it runs, so that start-up stays short."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from .. import __version__
from ..errors import CertificateError, InputError, NoObserverError

_COMMANDS = {
    "certify": "certifying",
    "check": "checking",
    "checker": "checking",
    "latex": "proofs",
    "design": "observers",
    "simulate": "observers",
    "export": "observers",
    "audit": "studies",
    "hunt": "studies",
    "examples": "studies",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f".{_COMMANDS[cmd_name]}", __name__), cmd_name
        )
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except (InputError, CertificateError, NoObserverError) as error:
            status = complain(error)
        except MemoryError:
            status = complain(InputError("the problem does not fit in memory"))
        except KeyboardInterrupt:
            click.echo("exactobs: interrupted", err=True)
            status = 130
        except BrokenPipeError:  # the reader has left; keep Python from flushing to it again
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = 141
        ctx.exit(status or 0)


def complain(error: Exception) -> int:
    """Print the error, and return its exit status."""
    click.echo(f"exactobs: {error}", err=True)
    return 2 if isinstance(error, InputError) else 1


def colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR")


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="exactobs")
def commands() -> None:
    """Prove claims about observers of linear systems, in exact arithmetic.

    Try: exactobs certify ring

    Exit status: 0 done, whatever the verdicts; 1 an expectation is refuted, a certificate is
    rejected or the observer does not exist; 2 unusable input; 3 something asked for is undecided.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(1_000_000)  # a large problem is millions of objects, and none in a cycle
    commands(prog_name="exactobs")
