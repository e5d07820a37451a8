"""A time limit that long computations look at between their steps."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

_DEADLINE = ContextVar("deadline", default=inf)


class OutOfTime(Exception):
    """The time limit has passed."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """This replaces any limit that is already in force."""
    token = _DEADLINE.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def time_left() -> float:
    return _DEADLINE.get() - time.monotonic()


def check_time() -> None:
    if time_left() < 0:
        raise OutOfTime
