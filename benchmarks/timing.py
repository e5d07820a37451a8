"""Clocks for functions and for whole commands."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss / 1024)
"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """The least wall time of some calls, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def python(*arguments: object, repeats: int = 3) -> Cost:
    """The fastest run of a new interpreter.

    A small launcher starts it, because a child's peak memory begins at its parent's.
    """
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    line = [sys.executable, "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    costs = []
    for _ in range(repeats):
        status, *cost = subprocess.check_output(line, env=environment, text=True).split()
        if status != "0":
            raise RuntimeError(f"{arguments} exited with {status}")
        costs.append(Cost(*map(float, cost)))
    return min(costs)


def command(*arguments: object, repeats: int = 3) -> Cost:
    return python("-m", "exactobs", *arguments, repeats=repeats)


def saved(problem: dict[str, Any], folder: Path) -> Path:
    path = folder / f"{problem['name']}.json"
    path.write_text(json.dumps(problem))
    return path
