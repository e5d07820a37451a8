"""The commands. Each loads what it needs when it runs, so that start-up stays short."""

from __future__ import annotations

import atexit
import errno
import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from .. import __version__
from ..errors import CertificateError, InputError, NoObserverError
from ..messages import plain
from .supervision import supervise

_OF_WRITING = (errno.EPIPE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)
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
        except OSError as error:
            status = _system_failed(error)
        ctx.exit(status or 0)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)  # which prints --help and --version
        except OSError as error:
            ctx.exit(_system_failed(error))


def _system_failed(error: OSError) -> int:
    """Readers and writers of files report their own errors; what is left is mostly our output."""
    from ..checker.command import output_failed

    if error.filename is None and error.errno in _OF_WRITING:
        return output_failed(error, "exactobs")
    return complain(InputError(plain(error, 300)))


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
    supervise()
    if sys.stdout is None:  # it was closed before we started
        sys.stdout = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(1_000_000)  # a large problem is millions of objects, and none in a cycle
    atexit.register(gc.freeze)  # Python's last collections would only delay the exit
    commands(prog_name="exactobs")
