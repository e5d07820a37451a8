"""Files, built-in examples and Python values to problems, matrices and numbers."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from importlib import resources
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..exact import Matrix, rational
from ..messages import hint, plain, within
from ..model import Problem
from .options import DEFAULTS, Options
from .problem.assembly import assemble
from .problem.matrices import read_matrix, shaped
from .problem.parameters import read_parameters
from .problem.selection import NUMBERED_STATE, problem_data
from .readers.decoding import decode, is_legacy
from .readers.documents import document
from .readers.files import file_table, workspace
from .readers.scalars import scalar
from .readers.workspace import Workspace
from .reading import Reading

_ONE_MATRIX = (".csv", ".tsv", ".npy", ".mtx")


def examples() -> dict[str, str]:
    """The built-in problems by name, as TOML text."""
    files = (resources.files(__package__) / "builtin").iterdir()
    texts = {f.name[:-5]: f.read_text("utf-8") for f in files if f.name.endswith(".toml")}
    return dict(sorted(texts.items()))


def load(source: str | os.PathLike[str], options: Options = DEFAULTS) -> Problem:
    """Read a file or, where there is none of that name, a built-in example."""
    path = Path(source)
    reading = Reading(options, path.parent)
    with within(plain(os.fspath(source), 300)):
        if os.path.exists(path) and not (path.is_dir() and str(source) in examples()):
            return assemble(_file_data(path, reading), reading)
        return assemble(document(_example(path)), reading)


def _file_data(path: Path, reading: Reading) -> Mapping[str, Any]:
    data = reading.read_bytes(path)
    if path.suffix.lower() in _ONE_MATRIX:
        with reading.at("A"):
            return {"A": file_table(path, data, {}, reading).matrix}
    if (space := _workspace(path, data, reading)) is not None:
        return problem_data(space, path.name, reading)
    if is_legacy(data):
        reading.note("The file is not UTF-8; its names were read as Windows-1252.")
    return document(decode(data))


def _workspace(path: Path, data: bytes, reading: Reading) -> Workspace | None:
    if path.suffix.lower() in (".toml", ".json"):
        return None
    parameters = reading.options.overrides.get("parameters") or {}
    if path.suffix.lower() == ".m":  # its branches depend on them
        read_parameters(parameters, reading)
    space = workspace(path, data, reading.options.use.get("A", "A"), reading)
    if space is not None:
        read_parameters(parameters, reading)
    return space


def each_system(source: str, options: Options) -> list[Options]:
    """The options that load each system of a file, in order. Most files have one."""
    path = Path(source)
    if "A" in options.use or "A" in options.overrides or not path.is_file():
        return [options]
    reading = Reading(options, path.parent)
    try:
        space = _workspace(path, reading.read_bytes(path), reading)
        count = len(space.systems()) if space else 0
    except InputError:
        return [options]  # loading will report it
    if count or space is None or "A" in space.places:
        return [replace(options, system=k) for k in range(count)] or [options]
    names = filter(NUMBERED_STATE.fullmatch, space.places)
    return [replace(options, use={**options.use, "A": name}) for name in names] or [options]


def _example(path: Path) -> str:
    known = examples()
    if str(path) in known:
        return known[str(path)]
    try:
        beside = [str(path.parent / name) for name in sorted(os.listdir(path.parent))]
    except (OSError, ValueError):
        beside = []
    close = hint(str(path), [*known, *beside])
    advice = close if close.endswith("?") else "; `exactobs examples` lists those"
    raise InputError(f"no such file or built-in example{advice}")


def build(
    data: Mapping[str, Any], options: Options = DEFAULTS, base: Path | None = None
) -> Problem:
    """Validate the keys of a problem file, `graph` and `system`. Files are relative to `base`."""
    return assemble(data, Reading(options, base))


def of_certificate(data: Mapping[str, Any]) -> Problem:
    """The problem of a certificate that the checker has accepted."""
    if "sample" not in data:
        return build(data)
    from .problem.sampling import as_certified

    return as_certified(data)


def matrix(obj: object, place: str, ncols: int | None = None) -> Matrix:
    reading = Reading()
    with reading.at(place), reading.symbols.forbidden():
        return shaped(read_matrix(obj, reading), None, ncols)


def number(obj: object, place: str) -> Fraction:
    reading = Reading()
    with within(place), reading.symbols.forbidden():
        return rational(scalar(obj, reading))
