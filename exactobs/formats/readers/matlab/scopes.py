"""A script's own statements, and those of each function in the file."""

from __future__ import annotations

from dataclasses import dataclass, field

from ....errors import InputError
from .lexer import ENDS, Token, statements

OPENERS = frozenset(
    {"if", "for", "parfor", "while", "switch", "try", "do", "spmd", "unwind_protect", "arguments"}
)


@dataclass
class Scope:
    header: list[Token] = field(default_factory=list)
    body: list[list[Token]] = field(default_factory=list)
    nested: list[Scope] = field(default_factory=list)
    blocks: list[Token] = field(default_factory=list)
    """Those that are open while the file is being divided."""

    @property
    def signature(self) -> list[str]:
        """The function's name and inputs."""
        start = next((k for k, t in enumerate(self.header) if t.op == "="), 0)
        return [t.text for t in self.header[start:] if t.kind == "name"]

    def add(self, tokens: list[Token], word: str) -> None:
        if word in OPENERS:
            self.blocks.append(tokens[0])
        elif (word in ENDS or word == "until") and self.blocks:
            self.blocks.pop()
        self.body.append(tokens)


def keyword(tokens: list[Token]) -> str:
    """The keyword that starts a statement. A few act as such only when they stand alone."""
    first = tokens[0]
    alone = len(tokens) == 1 and first.text in ("arguments", "exit", "quit")
    return first.text if first.kind == "keyword" or alone else ""


def scopes(text: str) -> list[Scope]:
    """The script first, even if it has no statements, then the functions in their order."""
    found = statements(text, script=True)
    words = list(map(keyword, found))
    ends = sum(word in ENDS or word == "until" for word in words)
    functions_have_ends = ends > sum(word in OPENERS for word in words)
    every = [Scope()]
    stack = every[:]
    for tokens, word in zip(found, words):
        if word == "classdef":
            raise InputError(f"line {tokens[0].line}: a class definition cannot be read")
        if word == "function":
            if not functions_have_ends:  # then each lasts until the next
                del stack[1:]
            every.append(Scope(tokens))
            for outer in stack[1:]:
                outer.nested.append(every[-1])
            stack.append(every[-1])
        elif word not in ENDS or stack[-1].blocks:
            stack[-1].add(tokens, word)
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
