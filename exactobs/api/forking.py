"""Runs work in a copy of this process, which can be ended even inside one long call of FLINT."""

from __future__ import annotations

import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from ..processes import end_with_parent

Send = Callable[[Any], None]

CAN_FORK = sys.platform == "linux"
"""Windows cannot fork, and on macOS the system's libraries do not survive it."""

_SLOW_TO_IMPORT = ("numpy", "scipy.linalg", "scipy.sparse.csgraph", "networkx")
_imported_by_copies: set[str] = set()
"""These are imported here before the next fork, so that a program pays for them twice at most."""


def processor_time() -> float:
    """The seconds that this thread has used, with those of the copies that have ended."""
    used = os.times()
    return time.thread_time() + used.children_user + used.children_system


class Silent(Exception):
    """The copy sent nothing in time."""


class Lost(Exception):
    """The copy ended before its work did, as when memory runs out."""


class Copy:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def receive(self, seconds: float) -> Any:
        """The next thing that the work sent, or None once it is done. Its errors are raised."""
        while not self._connection.poll(min(max(seconds, 0), 3600)):
            if (seconds := seconds - 3600) <= 0:
                raise Silent
        try:
            label, content = self._connection.recv()
        except (EOFError, OSError):
            raise Lost from None
        if label == "error":
            raise content
        if label == "done":
            _imported_by_copies.update(content)
            return None
        return content


@contextmanager
def forked(work: Callable[[Send], None]) -> Iterator[Copy | None]:
    """None if the system has no process to spare. The copy is ended on leaving, however left."""
    for name in sorted(_imported_by_copies):
        import_module(name)
    receiver, sender = Pipe(duplex=False)
    parent, child = os.getpid(), None
    with receiver:
        with sender:
            with suppress(OSError), warnings.catch_warnings():
                # Python warns of other threads' locks. A copy that waits for one is ended in time.
                warnings.simplefilter("ignore", DeprecationWarning)
                child = os.fork()
            if child == 0:
                _work_and_exit(work, sender, parent)
        try:
            yield None if child is None else Copy(receiver)
        finally:
            if child:
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)


def _work_and_exit(work: Callable[[Send], None], sender: Connection, parent: int) -> NoReturn:
    """The copy never returns to its caller, so it runs none of the program's tidying up."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
        end_with_parent(parent)
        work(lambda content: sender.send(("sent", content)))
        sender.send(("done", [name for name in _SLOW_TO_IMPORT if name in sys.modules]))
    except Exception as error:
        if not type(error).__module__.startswith("exactobs.errors"):
            error.add_note(traceback.format_exc())
        try:
            sender.send(("error", error))
        except Exception:  # it cannot be pickled
            sender.send(("error", RuntimeError(traceback.format_exc())))
    finally:
        os._exit(0)
