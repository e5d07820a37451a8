"""Tokens to nested groups and matrices, without what only affects the look."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....errors import InputError
from ...limits import check_depth
from .tokens import Token

_MATRIX = re.compile(r"\\begin\{([pbBvV]?(?:small)?matrix\*?|[pbB]?Nice(?:Matrix|Array)|array)\}")
_LOOKS = re.compile(
    r"""\\(?:left|right|[bB]igg?[lr]?|(?:display|text|script)style|no(?:number|tag|indent)|h(?:dash)?line
    |(?:top|mid|bottom)rule|math(?:bf|rm|it|sf|cal|scr|normal)|text(?:bf|it)|bm|pmb|boldsymbol|bf|rm|it
    |cal|small|footnotesize|scriptsize|ensuremath|num|boxed|limits|operatorname|!)""",
    re.X,
)
_WITH_ARGUMENT = re.compile(r"\\(?:[hv]?phantom|label|tag|cline|(?:text|cell)?color|vspace)")
_CLOSERS = {"{": "}", "(": ")", "[": "]", r"\{": r"\}"}
_SYNONYMS = {r"\lbrack": "[", r"\rbrack": "]", "\\": r"\;", "~": r"\;", r"\hspace": r"\quad"}
_FENCES = ("$", r"\[", r"\]", r"\(", r"\)")


class Item(NamedTuple):
    """A token, or a group whose `text` is its opening bracket or its \\begin."""

    text: str
    line: int
    inside: Sequence[Item] | None = None

    @property
    def is_matrix(self) -> bool:
        return self.inside is not None and self.text.startswith(r"\begin")


def tree(found: Sequence[Token]) -> list[Item]:
    """Brackets that prose leaves unbalanced stay plain tokens."""
    stack: list[tuple[Item, str, list[Item]]] = [(Item("", 0), "", [])]

    def give_up() -> None:
        opener, _, items = stack.pop()
        if opener.text.startswith(r"\begin"):
            raise InputError(f"line {opener.line}: {opener.text} is never closed")
        stack[-1][2].extend([opener, *items])

    before = ""
    for word, line in found:
        text = _SYNONYMS.get(word, word)
        if text in (*_FENCES, "}") or text.startswith((r"\end", r"\par")):
            while stack[-1][1] in (")", "]", r"\}"):
                give_up()
        if word == r"\hspace":
            stack[-1][2].extend([Item(text, line), Item(r"\phantom", line)])
        elif text in _CLOSERS or _MATRIX.fullmatch(text):
            stack.append((Item(text, line), _CLOSERS.get(text) or r"\end" + text[6:], []))
            check_depth(len(stack))
        elif text == stack[-1][1]:
            opener, _, items = stack.pop()
            stack[-1][2].append(opener._replace(inside=_visible(items)))
        elif not _LOOKS.fullmatch(text) and (text != "." or before not in (r"\left", r"\right")):
            stack[-1][2].append(Item(text, line))
        before = text
    while len(stack) > 1:
        give_up()
    return _visible(stack[0][2])


def _visible(items: list[Item]) -> list[Item]:
    kept, skipping = [], False
    for item in items:
        if _WITH_ARGUMENT.fullmatch(item.text):
            skipping = True
        elif skipping:
            skipping = item.text in (" ", "*") or item.text == "["
        else:
            kept.append(item)
    return kept


def split(items: Sequence[Item], separators: Sequence[str]) -> list[list[Item]]:
    parts: list[list[Item]] = [[]]
    for item in items:
        if item.text in separators:
            parts.append([])
        else:
            parts[-1].append(item)
    return parts


def spelled(items: Sequence[Item]) -> str:
    """The text without braces and spaces."""
    return "".join(
        item.text.strip() if item.inside is None else item.text.strip("{") + spelled(item.inside)
        for item in items
    )
