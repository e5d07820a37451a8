"""Formats that are not read. Each refusal names the format and shows a way on."""

from __future__ import annotations

from pathlib import Path

from ...errors import InputError

_CALL = "import exactobs as xo; print(xo.certify(xo.Problem(A, C=C, time='continuous')))"
_TIME = "(or time='discrete')"
_JULIA = (
    'Julia code is not read. In Julia, `using NPZ; npzwrite("plant.npz", Dict("A" => A,'
    ' "C" => C))` saves the matrices; then run `exactobs certify plant.npz --time continuous`'
    " (or discrete)"
)
_YAML = (
    "YAML is not read. Write the same keys as TOML or JSON, or from Python: import yaml, exactobs"
    " as xo; print(xo.certify(xo.Problem(**yaml.safe_load(open('FILE')))))"
)
_REFUSALS = {
    ".py": f"Python code is not read, as input is never run. Add to it: {_CALL} {_TIME}",
    ".ipynb": f"a Jupyter notebook is not read. In a Python cell, run: {_CALL} {_TIME}",
    ".jl": _JULIA,
    ".yaml": _YAML,
    ".yml": _YAML,
}


def refuse_foreign(path: Path) -> None:
    if refusal := _REFUSALS.get(path.suffix.lower()):
        raise InputError(refusal)
