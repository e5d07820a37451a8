"""Shows on standard error what long work is doing. Short work shows nothing."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..claims import Progress, quiet


@contextmanager
def display(enabled: bool = True) -> Iterator[Progress]:
    """A spinner on a terminal; elsewhere, a line every few seconds."""
    if not enabled:
        yield quiet
        return
    latest, done, start = ["reading"], threading.Event(), time.monotonic()

    def status() -> str:
        return f"{latest[0]} ({time.monotonic() - start:.0f} s)"

    def show() -> None:
        if not sys.stderr.isatty():
            while not done.wait(3):
                print(status(), file=sys.stderr, flush=True)
        elif not done.wait(0.7):
            from rich.console import Console
            from rich.text import Text

            with Console(stderr=True).status(Text(status())) as spinner:
                while not done.wait(0.2):
                    spinner.update(Text(status()))

    def report(message: str) -> None:
        latest[0] = message

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield report
    finally:
        done.set()
        thread.join()
