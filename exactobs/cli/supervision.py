"""Stopping the command promptly, whatever it is doing.

Python handles a signal only between two steps of the interpreter, and one call of FLINT can take
minutes. So the command forks at its start. The child does the work. The parent only waits: it
passes a signal on, and kills the child if that has not tidied up and ended within a second.
A file is replaced in one step, so even then none is left half written.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from contextlib import suppress
from types import FrameType
from typing import NoReturn

from ..processes import end_with_parent

_GRACE_SECONDS = 1.0
_CLEAR_SPINNER = "\r\x1b[2K\x1b[?25h"
"""Erases the line, and shows the cursor that the spinner hides."""


def supervise() -> None:
    """Return in the process that is to do the work."""
    if not hasattr(os, "fork") or threading.active_count() > 1:
        return
    stops = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
    stops = [number for number in stops if signal.getsignal(number) != signal.SIG_IGN]
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, a child's status is lost
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, stops)  # until both sides have handlers
    parent = os.getpid()
    try:
        child = os.fork()
    except OSError:  # no process is to be had, so work unsupervised
        child = None
    if child:
        _wait_for(child, stops, mask)
    if child == 0:
        end_with_parent(parent)
    _unwind_on(stops)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _unwind_on(stops: list[signal.Signals]) -> None:
    """Leave by an exception, so that workers are stopped and drafts removed on the way."""

    def leave(number: int, frame: FrameType | None) -> None:
        for stop in stops:  # Ctrl-C comes twice: from the terminal, and from the parent
            signal.signal(stop, lambda number, frame: None)
        sys.exit(128 + number)

    for stop in stops:
        signal.signal(stop, leave)


def _wait_for(child: int, stops: list[signal.Signals], mask: set[int | signal.Signals]) -> NoReturn:
    received: list[int] = []

    def send(number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, number)

    def pass_on(number: int, frame: FrameType | None) -> None:
        if not received:
            received.append(number)
            send(number)
            signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS)

    signal.signal(signal.SIGALRM, lambda number, frame: send(signal.SIGKILL))
    for stop in stops:
        signal.signal(stop, pass_on)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    signal.setitimer(signal.ITIMER_REAL, 0)
    message = _CLEAR_SPINNER if status < 0 and os.isatty(2) else ""
    if status < 0:
        status = 128 + (received[0] if received else -status)
        if not received:
            cause = signal.strsignal(status - 128)
            message += f"exactobs: the work ended on a signal ({cause}); memory may have run out\n"
    if status == 128 + signal.SIGINT:
        message += "exactobs: interrupted\n"
    with suppress(OSError):
        os.write(2, message.encode())
    os._exit(status)
