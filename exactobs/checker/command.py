"""The checker as a command: what each certificate establishes, about which problem."""

from __future__ import annotations

import argparse
import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

from .base import Rejected
from .certificate import Unreadable, parse, verify
from .sources import relied_on
from .summary import is_decided, summary, wrapped

TIME_LIMIT_HELP = "For each certificate [default: grows with its size]."
FULL_HELP = "Show the whole problem and every value, however long."


def documents(content: bytes) -> list[bytes]:
    """A file holds one certificate, or one a line."""
    lines = [line for line in content.splitlines(keepends=True) if line.strip()]
    several = len(lines) > 1 and all(x[:1] + x[-1:] == b"{}" for x in map(bytes.strip, lines))
    return lines if several else [content]


def reading_list(loaded: set[str]) -> list[str]:
    lines = relied_on(loaded)
    return [
        *wrapped(f"  decided by {sum(lines.values())} lines of the checker: {', '.join(lines)}"),
        "  (not counted: reading the command line and the file, and printing this)",
    ]


def check_file(path: str, seconds: float | None, full: bool = False) -> int:
    """Print the outcome. Returns 0 if verified, 1 if rejected, 2 if unusable, 3 if undecided."""
    label, status = path if path.isprintable() else ascii(path), 0
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        print(f"{label}: {error.strerror}", file=sys.stderr)
        return 2
    for text in documents(content):
        try:
            data = parse(text)
            loaded = verify(data, len(text), seconds)
        except Unreadable as error:
            print(f"{label}: {error}", file=sys.stderr)
            return 2
        except Rejected as error:
            print(f"{label}: REJECTED: {error}", file=sys.stderr)
            return 1
        decided = sum(map(is_decided, data["claims"]))
        print(f"{label}: verified {decided} of {len(data['claims'])} claims")
        print(f"  SHA-256 {hashlib.sha256(text).hexdigest()}")
        print("\n".join([*summary(data, full), *reading_list(loaded)]), flush=True)
        status = status if decided else 3
    return status


def check_files(paths: list[str], seconds: float | None = None, full: bool = False) -> int:
    return worst_status({check_file(path, seconds, full) for path in paths})


def worst_status(statuses: set[int]) -> int:
    """Of several files: unusable comes before rejected, and that before undecided."""
    return next((status for status in (2, 1, 3) if status in statuses), 0)


def output_failed(error: OSError, program: str) -> int:
    """Say so in one line, unless the reader has left, and return the exit status."""
    reader_left = isinstance(error, BrokenPipeError)
    if not reader_left:
        with suppress(OSError):
            print(f"{program}: cannot write the output: {error.strerror}", file=sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:  # keep Python from trying again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return 141 if reader_left else 2


def main() -> None:
    parser = argparse.ArgumentParser(description="Verify exactobs certificates.")
    parser.add_argument("certificates", nargs="+", metavar="CERT")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=TIME_LIMIT_HELP)
    parser.add_argument("--full", action="store_true", help=FULL_HELP)
    try:
        try:
            arguments = parser.parse_args()
            sys.exit(check_files(arguments.certificates, arguments.time_limit, arguments.full))
        finally:
            print(end="", flush=True)  # --help is still in the buffer
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(output_failed(error, parser.prog))
