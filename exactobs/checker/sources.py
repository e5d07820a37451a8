"""Which files of the checker a verification relied on. Nothing here decides anything."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from importlib import resources

RELATIVE_IMPORT = re.compile(r"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source(file: str) -> str:
    path = resources.files(__package__)
    for part in file.split("/"):
        path /= part
    return path.read_text("utf-8")


@cache
def imported_by(file: str) -> list[str]:
    """The files that it imports at its top. Functions reach others through `base.load` alone."""
    folders = file.split("/")[:-1]
    files = ["/".join([*folders, "__init__.py"])]
    for dots, module, names in RELATIVE_IMPORT.findall(source(file)):
        start = folders[: len(folders) + 1 - len(dots)]
        for name in [module] if module else re.findall(r"\w+", names):
            files.append("/".join([*start, *name.split(".")]) + ".py")
    return files


def relied_on(loaded: Iterable[str]) -> dict[str, int]:
    """Each file with its number of lines, from the modules that `verify` returned."""
    pending = ["__init__.py", *(module.replace(".", "/") + ".py" for module in loaded)]
    lines: dict[str, int] = {}
    while pending:
        if (file := pending.pop()) not in lines:
            lines[file] = source(file).count("\n")
            pending += imported_by(file)
    return dict(sorted(lines.items()))
