"""What kind of file this is, and one matrix from it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages import described, plain, table_of, within
from ..reading import Reading
from .cells import content
from .decoding import decode
from .foreign import refuse_foreign
from .labels import Table, in_order
from .literals import literal
from .octave import is_octave_text
from .sparse import market_matrix
from .tables import LAYOUT_KEYS, table
from .workspace import SingleMatrix, Workspace

FILE_KEYS = ("file", "name", *LAYOUT_KEYS)

_ONLY_NUMBERS = {"header": False, "labels": False}
_LITERAL = re.compile(r"\s*(?:\w+\s*=|[\w.]*\(?\s*[\[{]\s*(?:[-+\d.\[{\]]|$)|\(\s*\()")


def workspace(path: Path, data: bytes, wanted: str, reading: Reading) -> Workspace | None:
    """The file's named matrices, if it is of a kind that has names."""
    from . import saved
    from .latex import Paper
    from .matlab.script import Script

    refuse_foreign(path)
    suffix = path.suffix.lower()
    if data.startswith(b"\x93NUMPY") or suffix == ".npy":
        return saved.npy(data, reading)
    if data.startswith(b"PK\x03\x04") or suffix == ".npz":
        if suffix == ".mlx":
            raise InputError("a live script is not read; save it as a .m file")
        return saved.npz(data, reading)
    if is_octave_text(data):
        return saved.octave(decode(data), reading)
    if data.startswith((b"MATLAB 5.0", b"MATLAB 7.3")) or (suffix == ".mat" and b"\0" in data):
        return saved.mat(data, reading)
    if suffix == ".m":
        return Script(decode(data), wanted, reading, partial(_loaded, path.parent, reading))
    if suffix in (".tex", ".ltx", ".latex"):
        return Paper(decode(data), reading)
    return None


def _loaded(folder: Path, reading: Reading, name: str) -> Workspace:
    """What a script's `load` finds in the script's own folder, or in one below it."""
    relative = Path(name.replace("\\", "/"))
    with within(plain(name)):
        if relative.is_absolute() or ".." in relative.parts or ":" in name:
            raise InputError("only a file beside the script is loaded")
        path = folder / (relative if relative.suffix else f"{relative}.mat")
        if path.suffix.lower() in (".m", ".tex", ".ltx", ".latex"):
            raise InputError("this is no file of saved variables")
        data = reading.read_bytes(path)
        space = workspace(path, data, "", reading)
        return space or SingleMatrix(path.stem, table(decode(data), _ONLY_NUMBERS, reading).matrix)


def located(reference: object, reading: Reading) -> tuple[Path, Mapping[str, Any]]:
    """A Path is taken as it is; {file = "..."} is relative to the problem file."""
    if isinstance(reference, PathLike):
        return Path(reference), {}
    given = table_of(reference, FILE_KEYS)
    name = given.get("file")
    if not isinstance(name, str | PathLike):
        raise InputError(f'expected {{file = "NAME"}}, but the name is {described(name)}')
    return reading.base / name, given


def matrix_file(reference: object, reading: Reading) -> Table:
    path, given = located(reference, reading)
    with within(plain(path, 300)):
        return file_table(path, reading.read_bytes(path), given, reading)


def file_table(path: Path, data: bytes, given: Mapping[str, Any], reading: Reading) -> Table:
    from .latex import Paper
    from .matlab.script import Script

    role = re.sub(r"^sensors\.node ", "C", reading.place)
    name = given.get("name", reading.options.use.get(role))
    if name is not None and not isinstance(name, str):
        raise InputError(f"name: expected text in quotes, found {described(name)}")
    space = workspace(path, data, name or role, reading)
    if space is not None and (space.places or not isinstance(space, Paper | Script)):
        reading.used_names = True
        name = name or _default_name(space, role)
        M = space.value(name, reading)
        if name != role and len(space.places) > 1:
            reading.note(f"Took {plain(role)} = {plain(name)} from {plain(path.name)}.")
        return Table(M)
    if "name" in given:
        raise InputError("this kind of file has no named matrices")
    text = decode(data)
    if text.startswith("%%MatrixMarket"):
        return Table(market_matrix(text, reading))
    if space is not None or r"\begin{" in text or _is_literal(text):
        return Table(literal(text, reading))
    found = table(text, given, reading)
    labels_are_nodes = reading.place.endswith(".adjacency")
    return found if labels_are_nodes else Table(in_order(found, reading))


def _default_name(space: Workspace, role: str) -> str:
    """The key's own name or, unless that is another part of a plant, the only one there is."""
    for name in (role, f"{role[:1]}_{role[1:]}"):
        if name in space.places:
            return name
    if len(space.places) == 1 and (only := next(iter(space.places))) not in tuple("ABCD"):
        return only
    raise InputError(f'{space.missing(role)}. Choose one with {{file = "...", name = "NAME"}}')


def _is_literal(text: str) -> bool:
    lines = [line for _, line in content(text[:10_000])[0]]
    if not lines or lines[0].startswith("sep="):
        return False
    is_titled_table = re.match(r"\s*\w+\s*=\s*[,;]", lines[0])
    is_one_line = len(lines) == 1 and re.search(r"\d +-?\d{1,2}\b.*;.*\d +-?\d", lines[0][:200])
    is_scaled = lines[0].rstrip().endswith("*") and re.match(r"\s*\d", lines[0])
    return bool((_LITERAL.match(lines[0]) and not is_titled_table) or is_one_line or is_scaled)
