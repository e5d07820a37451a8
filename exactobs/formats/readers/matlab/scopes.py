"""A script's own statements, and those of each function in the file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ....errors import InputError
from .lexer import ENDS, Token, statements

_OPENERS = frozenset(
    {"if", "for", "parfor", "while", "switch", "try", "do", "spmd", "unwind_protect", "arguments"}
)


class Statement(NamedTuple):
    """`guard` says why the statement might not run exactly once, if that is so."""

    tokens: list[Token]
    guard: str


@dataclass
class Scope:
    header: list[Token] = field(default_factory=list)
    body: list[Statement] = field(default_factory=list)
    nested: list[Scope] = field(default_factory=list)
    blocks: list[Token] = field(default_factory=list)
    early_exit: str = ""
    finished: bool = False

    @property
    def signature(self) -> list[str]:
        """The function's name and inputs."""
        start = next((k for k, t in enumerate(self.header) if t.op == "="), 0)
        return [t.text for t in self.header[start:] if t.kind == "name"]

    def add(self, tokens: list[Token], word: str) -> None:
        if word in _OPENERS:
            self.blocks.append(tokens[0])
        if not self.finished:
            self.body.append(Statement(tokens, self._guard()))
        if word == "until" and self.blocks:
            self.blocks.pop()
        if word in ("return", "exit", "quit"):
            self.finished |= not self.blocks
            self.early_exit = f"after the `{word}` on line {tokens[0].line}"

    def _guard(self) -> str:
        if not self.blocks:
            return self.early_exit
        return f"inside the `{self.blocks[-1].text}` of line {self.blocks[-1].line}"


def _word(tokens: list[Token]) -> str:
    """The keyword that starts a statement. A few act as such only when they stand alone."""
    first = tokens[0]
    alone = len(tokens) == 1 and first.text in ("arguments", "exit", "quit")
    return first.text if first.kind == "keyword" or alone else ""


def scopes(text: str) -> list[Scope]:
    """The script first, even if it has no statements, then the functions in their order."""
    found = statements(text, script=True)
    words = list(map(_word, found))
    closed = sum(w in ENDS or w == "until" for w in words) > sum(w in _OPENERS for w in words)
    every = [Scope()]
    stack = every[:]
    for tokens, word in zip(found, words):
        if word == "classdef":
            raise InputError(f"line {tokens[0].line}: a class definition cannot be read")
        if word == "function":
            if not closed:  # functions without `end` last until the next one
                del stack[1:]
            every.append(Scope(tokens))
            for outer in stack[1:]:
                outer.nested.append(every[-1])
            stack.append(every[-1])
        elif word not in ENDS:
            stack[-1].add(tokens, word)
        elif stack[-1].blocks:
            stack[-1].blocks.pop()
        elif len(stack) > 1:
            stack.pop()
        else:
            raise InputError(f"line {tokens[0].line}: this `{word}` closes nothing")
        if len(stack) > 20:
            raise InputError(f"line {tokens[0].line}: the functions are nested too deeply")
    for scope in every:
        for block in scope.blocks:
            raise InputError(f"line {block.line}: this `{block.text}` has no `end`")
    return every
