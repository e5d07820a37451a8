"""The full report on sparse, stiff and nearly marginal plants, beside what doubles alone cost."""

from __future__ import annotations

import json
import os
import resource
import signal
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from scipy.io import savemat

from . import plants
from .timing import saved

HEADER = ("plant", "states", "exactobs", "yardstick", "ratio", "python-control")

_TIMEOUT_SECONDS = 120
_LOAD = """
import sys
from scipy import io, linalg, sparse
data = io.loadmat(sys.argv[1])
A, B, C = (sparse.coo_array(data[name]).toarray().astype(float) for name in "ABC")
"""
_YARDSTICK = _LOAD + "linalg.eigvals(A), linalg.hessenberg(A), linalg.hessenberg(A.T)"
_CONTROL = (
    _LOAD
    + """
import control
system = control.ss(A, B, C, 0)
system.poles(), control.minreal(system, verbose=False)
"""
)


def _processor_seconds(*arguments: object, repeats: int) -> float | None:
    """The least that a new interpreter uses, with its children. None if it is out of time."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # idle threads spin
    line, costs = [sys.executable, *map(str, arguments)], []
    for _ in range(repeats):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        with subprocess.Popen(
            line, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as child:
            try:
                _, errors = child.communicate(timeout=_TIMEOUT_SECONDS)
            except subprocess.TimeoutExpired:
                child.send_signal(signal.SIGTERM)
                return None
        if child.returncode:
            raise RuntimeError(f"{arguments} exited with {child.returncode}: {errors}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        costs.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(costs)


def _text(seconds: float | None) -> str:
    return f"over {_TIMEOUT_SECONDS} s" if seconds is None else f"{seconds:.2f} s"


def _row(
    source: Path, doubles: Path, options: list[str], stable: bool | None, output: Path, repeats: int
) -> tuple[str, ...]:
    """`stable` is the right verdict, where the construction gives it."""
    command = ("-m", "exactobs", "certify", source, *options, "-o", output)
    ours = _processor_seconds(*command, repeats=repeats)
    states = ""
    if ours is not None:
        certificate = json.loads(output.read_text())
        verdicts = {claim["kind"]: claim["holds"] for claim in certificate["claims"]}
        if None in verdicts.values() or stable not in (None, verdicts["stable"]):
            raise RuntimeError(f"the timed run on {source.name} gave a wrong answer, or none")
        states = str(len(certificate["problem"]["A"]))
    floor, peer = _processor_seconds("-c", _YARDSTICK, doubles, repeats=repeats), "needs slycot"
    if find_spec("slycot"):
        peer = _text(_processor_seconds("-c", _CONTROL, doubles, repeats=repeats))
    ratio = f"{ours / floor:.1f}" if ours and floor else ""
    return source.stem, states, _text(ours), _text(floor), ratio, peer


def rows(models: Path, folder: Path, quick: bool) -> Iterator[tuple[str, ...]]:
    """`models` holds .mat files of stable plants in continuous time; it may be absent."""
    output, repeats = folder / "out.json", 1 if quick else 3
    for path in [] if quick else sorted(models.glob("*.mat")):
        yield _row(path, path, ["--time", "continuous"], True, output, repeats)
    generated = [(plants.grid(6 if quick else 20), False)]
    if not quick:
        generated += [(plants.swing(118), None), (plants.jordan(100), True)]
        generated += [(plants.mignotte(40), False)]
    for data, stable in generated:
        doubles = folder / "doubles.mat"
        exact = {name: [list(map(Fraction, row)) for row in data[name]] for name in "ABC"}
        savemat(doubles, {name: np.array(M, dtype=float) for name, M in exact.items()})
        yield _row(saved(data, folder), doubles, [], stable, output, repeats)
