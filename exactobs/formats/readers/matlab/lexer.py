"""MATLAB text to statements of tokens, without comments and continuations."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....errors import InputError
from ...entries.numerals import SIMPLE
from ...limits import check_depth

HEADERS = frozenset({"if", "elseif", "while", "for", "parfor", "switch", "case", "catch", "until"})
"""Keywords whose line may go on with another statement, even without a comma."""
ENDS = frozenset(
    {"end", "endif", "endfor", "endparfor", "endwhile", "endswitch", "endfunction"}
    | {"end_try_catch", "end_unwind_protect"}
)
_ALONE = ENDS | {"else", "otherwise", "try", "do", "return", "break", "continue", "spmd"}
_ALONE |= {"unwind_protect", "unwind_protect_cleanup"}
_KEYWORDS = HEADERS | _ALONE | {"function", "global", "persistent", "classdef"}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}

_TOKEN = re.compile(
    r"""(?P<space>[^\S\n]+|\.\.\.[^\n]*\n?)
      | (?P<comment>[%\#][^\n]*)
      | (?P<number>(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?
                   (?:[ijIJ]\b)?)
      | (?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)*)
      | (?P<op>\.?[-+*/\\^|&]=(?!=)|[=~!<>]=|\.?\*\*|\.[*/\\^']|.|\n)""",
    re.X,
)
_STRING = re.compile(r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+\"""")
_ESCAPED_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*+"')
_BLOCK_MARK = re.compile(r"^[^\S\n]*[%#]([{}])[^\S\n]*$", re.M)
_COMMAND = re.compile(
    r"""[^\S\n]++(?![=(,;%\#]|\.\.\.|[-+*/\\^.<>=~!&|:]+[\s=])"""
    r"""((?:\((?:[^()%\n]|\([^()%\n]*+\))*+\)|[^,;%'"\n]|'[^'\n]*'|"[^"\n]*")++)"""
)
"""The words after a command, as in `hold on`. A comma ends them, except inside parentheses."""
_GRID = re.compile(r"\[((?:[-+0-9eEdD/\s,;]++|\.\.\.[^\n]*+\n|\.(?!\.\.))*+)\]")


class Token(NamedTuple):
    """`kind` is number, name, string, op, keyword, grid, or words (a command's arguments)."""

    kind: str
    text: str
    line: int
    spaced: bool = False
    rows: list[list[str]] | None = None

    @property
    def op(self) -> str:
        return self.text if self.kind == "op" else ""

    @property
    def ends_value(self) -> bool:
        return self.kind not in ("op", "keyword") or self.op in (")", "]", "}", "'", ".'")


def statements(text: str, script: bool) -> list[list[Token]]:
    """Keywords and commands such as `hold on` exist only in a `script`."""
    lexer = _Lexer(text, script)
    try:
        return lexer.run()
    except InputError as error:
        raise InputError(f"line {lexer.line}: {error}" if script else str(error)) from None


def numeral_rows(body: str) -> list[list[str]] | None:
    """The rows of a literal that holds nothing but numerals, which is most of any large file."""
    if "..." in body.rpartition("\n")[2]:
        return None
    body = re.sub(r"\.\.\.[^\n]*\n", " ", body)
    if "," in body and re.search(r"(?:^|[,;\n])[^\S\n]*+,", body):
        return None
    lines = body.replace(",", " ").replace(";", "\n").split("\n")
    rows = [row for row in map(str.split, lines) if row]
    return rows if all(map(SIMPLE.fullmatch, set().union(*rows))) else None


class _Lexer:
    def __init__(self, text: str, script: bool) -> None:
        self.text, self.script = text, script
        self.position, self.line, self.spaced = 0, 1, False
        self.open: list[Token] = []
        self.current: list[Token] = []
        self.done: list[list[Token]] = []

    def run(self) -> list[list[Token]]:
        while found := _TOKEN.match(self.text, self.position):
            kind, text = found.lastgroup, found[0]
            if kind == "space":
                self._space(text)
            elif kind == "comment":
                self._comment(found.end())
            elif kind == "name":
                self._name(text)
            elif kind == "number":
                self._emit("number", text)
            else:
                self._operator(text)
        if self.open:
            self.line = self.open[-1].line
            raise InputError(f"'{self.open[-1].text}' is never closed")
        self._finish()
        return self.done

    def _skip(self, end: int) -> None:
        self.line += self.text.count("\n", self.position, end)
        self.position, self.spaced = end, True

    def _space(self, text: str) -> None:
        """A continuation does not part a sign from its number: [a -... 2] has two entries."""
        after_sign = bool(self.current) and self.current[-1].op in ("+", "-") and not self.spaced
        self._skip(self.position + len(text))
        if after_sign and text.startswith("..."):
            self.spaced = False

    def _emit(self, kind: str, text: str, rows: list[list[str]] | None = None) -> None:
        self.current.append(Token(kind, text, self.line, self.spaced, rows))
        self._skip(self.position + len(text))
        self.spaced = False

    def _finish(self) -> None:
        if self.current:
            self.done.append(self.current)
            self.current = []

    def _comment(self, end: int) -> None:
        start = self.text.rfind("\n", 0, self.position) + 1
        first = _BLOCK_MARK.match(self.text, start)
        if first is None or first[1] != "{":
            self._skip(end)
            return
        depth = 0
        for mark in _BLOCK_MARK.finditer(self.text, start):
            depth += 1 if mark[1] == "{" else -1
            if not depth:
                self._skip(mark.end())
                return
        raise InputError("the block comment is never closed")

    def _after_value(self) -> bool:
        return bool(self.current) and self.current[-1].ends_value

    def _leave_header(self) -> None:
        """In `if x A = 1`, the name A starts a statement."""
        if not self.open and self._after_value():
            first = self.current[0]
            if first.kind == "keyword" and first.text in HEADERS:
                self._finish()

    def _name(self, name: str) -> None:
        is_field = bool(self.current) and self.current[-1].op == "."
        if not self.script or self.open or is_field:
            self._emit("name", name)
        elif name in _KEYWORDS:
            self._finish()
            self._emit("keyword", name)
            if name in _ALONE:
                self._finish()
        else:
            self._leave_header()
            self._emit("name", name)
            if len(self.current) == 1 and (words := _COMMAND.match(self.text, self.position)):
                self._emit("words", words[0])

    def _operator(self, text: str) -> None:
        in_row = bool(self.open) and self.open[-1].text != "("
        if text == '"' or (text == "'" and (not self._after_value() or (in_row and self.spaced))):
            self._string()
        elif text in _CLOSERS:
            self._opening(text)
        elif text in _CLOSERS.values():
            if not self.open or _CLOSERS[self.open.pop().text] != text:
                raise InputError(f"'{text}' closes nothing")
            self._emit("op", text)
        elif text in ("\n", ";", ",") and not self.open:
            self._finish()
            self._skip(self.position + 1)
        elif text == "\n" and not in_row:
            self._skip(self.position + 1)
        elif text == "!" and self.script and not self.current:  # a line for the shell
            end = self.text.find("\n", self.position)
            self._skip(len(self.text) if end < 0 else end)
        else:
            self._emit("op", text)

    def _string(self) -> None:
        escaped = _ESCAPED_STRING.match(self.text, self.position)  # Octave's "a \" b"
        found = escaped or _STRING.match(self.text, self.position)
        if escaped and '\\"' in escaped[0] and escaped[0].count('"') % 2:
            rest = self.text[escaped.end() : self.text.find("\n", escaped.end()) + 1 or None]
            if rest.count('"') % 2:  # MATLAB's "C:\", with another string after it
                found = _STRING.match(self.text, self.position)
        if found is None:
            raise InputError("a string is never closed")
        self._emit("string", found[0])

    def _opening(self, text: str) -> None:
        if text == "[":
            self._leave_header()
            grid = _GRID.match(self.text, self.position)
            if grid and (rows := numeral_rows(grid[1])) is not None:
                self._emit("grid", grid[0], rows)
                return
        self._emit("op", text)
        self.open.append(self.current[-1])
        check_depth(len(self.open))
