"""MATLAB's objects and version 7.3, through the optional library mat-io.

Its compiled parts can crash on a damaged file, so it runs in a process of its own, which hands
back plain arrays.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages import plain
from ..limits import MAX_UNPACKED_BYTES

_SECONDS = 120


def has_matio() -> bool:
    return find_spec("matio") is not None


def unpacked(data: bytes, names: Iterable[str] = ()) -> dict[str, dict[str, Any]]:
    """The index that `matio_child` describes, with the bytes of each file for its name."""
    with tempfile.TemporaryDirectory(prefix="exactobs-") as folder:
        path = Path(folder, "input.mat")
        path.write_bytes(data)
        _run([str(path), folder, str(MAX_UNPACKED_BYTES), *names])
        index: dict[str, dict[str, Any]] = json.loads(Path(folder, "index.json").read_text())
        for entry in index.values():
            if "file" in entry:
                entry["file"] = Path(folder, entry["file"]).read_bytes()
    return index


def _run(arguments: list[str]) -> None:
    program = Path(__file__).with_name("matio_child.py")
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-W", "ignore", str(program), *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves memory
            timeout=_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"mat-io did not finish reading the file in {_SECONDS} seconds") from None
    if done.returncode:
        lines = done.stderr.decode(errors="replace").strip().splitlines()
        cause = plain(lines[-1], 120) if lines and done.returncode > 0 else "mat-io crashed on it"
        raise InputError(f"not a readable .mat file, which may be damaged: {cause}")
