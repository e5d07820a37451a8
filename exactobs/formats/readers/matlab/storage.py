"""The commands `load` and `clear`, which bring variables in and take them away."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase

from ....errors import InputError
from ....messages import plain
from ..workspace import SingleMatrix, Workspace
from .definitions import Definition
from .syntax import Tokens, arguments_of, string
from .variables import Variables

OpenFile = Callable[[str], Workspace]
"""Gives the variables of a file beside the script."""


class Storage:
    def __init__(self, variables: Variables, open_file: OpenFile) -> None:
        self.variables, self._open_file = variables, open_file
        self.has_left_folder = False

    def load(self, words: list[str], line: int) -> None:
        try:
            file, names = self._opened(words)
        except InputError as error:
            self.variables.hide_all(f"`load`, which failed ({error})", line)
            return
        for owner in {name.partition(".")[0] for name in names} - set(names):
            self.variables.block(owner, line, "is loaded, and is not a matrix")
        for name in names:
            self._store_loaded(name, file, name, line)

    def load_into(self, owner: Definition, words: list[str | None]) -> None:
        """S = load(...) gives a struct of the variables, or the one matrix of a text file."""
        try:
            file, names = self._opened(words)
        except InputError as error:
            owner.obstacle = f"{plain(owner.name)} comes from `load`, which failed ({error})"
            return
        is_table = isinstance(file, SingleMatrix)
        for name in names:
            variable = owner.name if is_table else f"{owner.name}.{name}"
            self._store_loaded(variable, file, name, owner.line)

    def clear(self, words: list[str], command: str, line: int, guard: str) -> None:
        variables = self.variables
        kept: list[str] = []
        if "-except" in words:
            position = words.index("-except")
            words, kept = words[:position], words[position + 1 :]
        if len(words) == 1 and words[0].lstrip("-") in ("all", "variables", "classes"):
            words = []
        if any(word.startswith("-") or word == "global" for word in words + kept):
            variables.hide_all(f"`{command}`, which is not run", line)
            return
        for name in list(variables.latest):
            if _matches(name, words or ["*"]) and not _matches(name, kept):
                if guard:
                    variables.block(name, line, f"is cleared {guard}")
                else:
                    del variables.latest[name]
                    variables.cleared[name] = line
        if not (words or kept or guard):
            variables.opaque = None

    def _opened(self, words: Sequence[str | None]) -> tuple[Workspace, list[str]]:
        """The file that `load` names, and those of its variables that are asked for."""
        given = [word for word in words if word and word not in ("-mat", "-ascii")]
        if None in words or not given or any(word.startswith("-") for word in given):
            raise InputError("its arguments are not plain names")
        if self.has_left_folder:
            raise InputError("the script has changed its folder")
        file, patterns = self._open_file(given[0]), given[1:] or ["*"]
        return file, [name for name in file.places if _matches(name, patterns)]

    def _store_loaded(self, variable: str, file: Workspace, name: str, line: int) -> None:
        serial = next(self.variables.serials)
        self.variables.store(Definition(variable, line, serial, stored=(file, name)))


def command_words(tokens: Tokens) -> list[str] | None:
    """The arguments of `load a b` or load('a', 'b'); None if some argument is not text."""
    if len(tokens) == 1:
        return []
    if tokens[1].kind == "words":
        words = re.findall(r"""'[^']*'|"[^"]*"|[^\s,]+""", tokens[1].text)
        return [word.strip("'\"") for word in words]
    arguments = arguments_of(tokens, tokens[0].text)
    texts = [text for text in map(string, arguments or ()) if text is not None]
    return texts if arguments is not None and len(texts) == len(arguments) else None


def _matches(name: str, patterns: list[str]) -> bool:
    owner = name.partition(".")[0]
    return any(fnmatchcase(owner, pattern.replace("[", "")) for pattern in patterns)
