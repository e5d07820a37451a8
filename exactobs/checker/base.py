"""How the checker refuses, how it reads plain JSON values, and what it may spend."""

import re
import reprlib
import sys
import time
from contextvars import ContextVar
from importlib import import_module
from math import inf
from typing import Any

Verdict = tuple[bool, dict[str, Any]]  # whether a claim holds, and all its values
NUMBER = re.compile(r"(-?)([0-9]+)(?:/([1-9][0-9]*))?")
PLAIN = ContextVar("plain", default=False)  # whether the check must do without `load`


class Rejected(Exception):
    """The certificate does not prove what it says."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def peak_memory() -> int:
    """The most bytes that this process has held, where the system tells."""
    if sys.platform == "win32":
        return 0
    from resource import RUSAGE_SELF, getrusage

    return getrusage(RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


class Allowance:
    """What a certificate of `size` bytes may use: time, bits for one step, and bytes in all."""

    def __init__(self, size: float, seconds: float | None) -> None:
        seconds = 5 + size / 2000 if seconds is None else seconds
        self.deadline = time.thread_time() + seconds
        self.step = 2**29 + 1000 * max(size, 2000 * (seconds - 5))  # more time brings more room
        self.memory = peak_memory() + self.step / 2
        self.next_look, self.loaded = time.monotonic(), set[str]()


ALLOWANCE, UNLIMITED = ContextVar[Allowance]("allowance"), Allowance(inf, None)


def spend(bits: int = 0) -> None:
    """Call before each step whose cost the certificate controls, with the size of its result."""
    limit = ALLOWANCE.get(UNLIMITED)
    need(bits <= limit.step, "a step needs too much memory; --time-limit allows more")
    if time.monotonic() >= limit.next_look:  # asking the system costs more than most steps do
        need(time.thread_time() < limit.deadline, "out of time; --time-limit allows more")
        need(peak_memory() <= limit.memory, "too much memory in all; --time-limit allows more")
        limit.next_look = time.monotonic() + 0.005


def load(module: str) -> Any:
    """The only way from a running function to a file that its own does not import at the top."""
    need(not PLAIN.get(), "the certificate is not plain")
    ALLOWANCE.get(UNLIMITED).loaded |= {module}
    return import_module(f".{module}", __package__)


def brief(x: object) -> str:
    """A value from the certificate, safe to print."""
    text = reprlib.repr(x).encode("ascii", "backslashreplace").decode()
    return text if len(text) <= 60 else text[:57] + "..."


def agree(name: str, stated: Any, derived: Any) -> None:
    """Equality of JSON values, under which true is not 1."""
    if stated is derived:
        return
    if type(stated) is type(derived) is dict and stated.keys() == derived.keys():
        for key in derived:
            agree(brief(key), stated[key], derived[key])
        return
    equal = type(stated) is type(derived) and stated == derived
    need(equal, f"{name} is {brief(stated)}, but the evidence gives {brief(derived)}")
    if type(derived) is list:
        for pair in zip(stated, derived):
            agree(name, *pair)


def table(x: Any) -> dict[str, Any]:
    need(type(x) is dict, f"expected an object, found {type(x).__name__}")
    return x


def items(x: Any) -> list[Any]:
    need(type(x) is list, f"expected a list, found {type(x).__name__}")
    return x


def fields(x: Any, names: str) -> list[Any]:
    """The entries of an object that has no others. A name ending in ? may be absent: None."""
    keys = [name.rstrip("?") for name in names.split()]
    need(table(x).keys() <= set(keys), f"expected the keys {keys}, found {brief(list(x))}")
    return [x.get(key) if name != key else x[key] for name, key in zip(names.split(), keys)]


def integer(x: Any, low: int, high: int) -> int:
    need(type(x) is int and low <= x <= high, f"expected an integer from {low} to {high}")
    return x


def indices(x: Any, count: int) -> list[int]:
    """Increasing positions among `count` things."""
    chosen = [integer(i, 0, count - 1) for i in items(x)]
    need(chosen == sorted(set(chosen)), "positions must increase")
    return chosen
