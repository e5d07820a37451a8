"""Exercises with symbols or constants: the whole report, and what sympy says of one claim."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import exactobs as xo

from .timing import command

HEADER = ("exercise", "report", "× `certify ring`", "claim", "exactobs", "sympy", "its time")

FAMILY = (
    *("certify", "ring", "--alpha", "a1,a2,a3", "--beta", "b1,b2,0", "--claims", "observer"),
    *("--w", "[w1 0 1-w1; 1-w2 w2 0; 0 1-w3 w3]"),
)
_SYMPY_SECONDS = 60
_SYMPY = """
import sys, time, sympy, exactobs
from sympy.physics.control import StateSpace, TransferFunction
problem, kind, s = exactobs.load(sys.argv[1]), sys.argv[2], sympy.Dummy("s")
A, B, C, n = problem.A, problem.B, problem.C, problem.A.rows
start = time.perf_counter()
if kind == "observable":
    answer = StateSpace(A, sympy.zeros(n, 1), C, sympy.zeros(C.rows, 1)).is_observable()
elif kind == "controllable":
    answer = StateSpace(A, B, sympy.zeros(1, n), sympy.zeros(1, B.cols)).is_controllable()
else:
    answer = TransferFunction(1, (s * sympy.eye(n) - A).det(), s).is_stable()
print(answer, f"{time.perf_counter() - start:.2g} s", sep="\\n")
"""


def _sympy_says(path: Path, kind: str) -> list[str]:
    """Its answer, and the time of that call alone."""
    line = [sys.executable, "-c", _SYMPY, str(path), kind]
    try:
        run = subprocess.run(line, capture_output=True, text=True, timeout=_SYMPY_SECONDS)
    except subprocess.TimeoutExpired:
        return ["no answer", f"over {_SYMPY_SECONDS} s"]
    return ["an error", ""] if run.returncode else run.stdout.splitlines()


def _compared(path: Path) -> list[str]:
    """On the first claim that the exercise asks and that sympy has a test for."""
    data = json.loads(path.read_text())
    tests = ["observable", "controllable"] + ["stable"] * (data.get("time") == "continuous")
    asked = [kind for kind in data["expect"] if kind in tests]
    asked.sort(key=lambda kind: isinstance(data["expect"][kind], bool))
    kind = asked[0] if asked else next(iter(data["expect"]))
    (claim,) = json.loads(xo.certify(path, kind).json())["claims"]
    theirs = _sympy_says(path, kind) if asked else ["has no test", ""]
    return [kind, f"`{claim['values']['condition']}`", *theirs]


def rows(folder: Path, quick: bool) -> Iterator[list[str]]:
    repeats = 1 if quick else 3
    ring = command("certify", "ring", repeats=repeats).seconds

    def timed(*arguments: object) -> list[str]:
        seconds = command(*arguments, repeats=repeats).seconds
        return [f"{seconds:.2f} s", f"{seconds / ring:.1f}"]

    files = [path for part in ("symbols", "constants") for path in sorted(folder.glob(f"{part}/*"))]
    for path in files[:1] if quick else files:
        yield [path.stem, *timed("certify", path), *_compared(path)]
    if not quick:
        yield [
            "the ring's eight gains and weights",
            *timed(*FAMILY),
            "observer",
            "",
            "has no test",
            "",
        ]
