"""The form of a statement, as far as it can be told without parsing it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .lexer import Token

Tokens = Sequence[Token]

ASSIGNING = re.compile(r"(\.?[-+*/\\^|&])?=")


def top_level(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """The tokens outside all brackets, and the outermost opening brackets."""
    depth = 0
    for k, token in enumerate(tokens):
        if not depth:
            yield k, token
        depth += (token.op in ("(", "[", "{")) - (token.op in (")", "]", "}"))


def split(tokens: Tokens, *operators: str) -> list[Tokens]:
    """The stretches between the given operators, outside all brackets."""
    cuts = [-1, *(k for k, t in top_level(tokens) if t.op in operators), len(tokens)]
    return [tokens[start + 1 : end] for start, end in pairwise(cuts)]


def outline(tokens: Tokens) -> list[str]:
    """The form of an expression without what its brackets hold: ["name", "("] for f(x, y)."""
    return [t.op or t.kind for _, t in top_level(tokens)]


def arguments_at(tokens: Tokens, position: int) -> list[Tokens] | None:
    """The arguments of the call whose name stands at `position`; None if it is no call."""
    if position + 1 >= len(tokens) or tokens[position + 1].op != "(":
        return None
    depth = 0
    for k in range(position + 1, len(tokens)):
        depth += (tokens[k].op in ("(", "[", "{")) - (tokens[k].op in (")", "]", "}"))
        if not depth:
            inside = tokens[position + 2 : k]
            return split(inside, ",") if inside else []
    return None


def arguments_of(tokens: Tokens, name: str) -> list[Tokens] | None:
    """The arguments, if the tokens are exactly a call of `name`."""
    is_call = outline(tokens) == ["name", "("] and tokens[0].text == name
    return arguments_at(tokens, 0) if is_call else None


def string(tokens: Tokens) -> str | None:
    """The text between the quotes, if the tokens are one string."""
    return tokens[0].text[1:-1] if len(tokens) == 1 and tokens[0].kind == "string" else None


def spelled(tokens: Tokens) -> str:
    return "".join(" " * t.spaced + t.text for t in tokens).strip()


def untransposed(tokens: Tokens) -> Tokens | None:
    """X, if the tokens are X', X.' or transpose(X)."""
    form = outline(tokens)
    operands = (["name"], ["grid"], ["("], ["["], ["name", "("])
    if form[-1:] in (["'"], [".'"]) and form[:-1] in operands:
        return tokens[:-1]
    inside = arguments_of(tokens, "transpose") or arguments_of(tokens, "ctranspose")
    return inside[0] if inside else None


def parenthesized(tokens: Tokens, line: int) -> list[Token]:
    return [Token("op", "(", line), *tokens, Token("op", ")", line)]


def _targets(left: Tokens) -> list[str]:
    """The variables on the left of an assignment."""
    if left and left[0].kind == "keyword":  # for k = ..., or for (k = ...)
        return [t.text for t in left if t.kind == "name"][:1]
    inside = left[1:-1] if left and left[0].op == "[" else left
    return [
        t.text
        for k, t in top_level(inside)
        if t.kind == "name" and (not k or inside[k - 1].op != ".")
    ]


def _starts_argument(tokens: Tokens, position: int) -> bool:
    """In plot(x, Color="r"), Color is an option and no variable."""
    return tokens[position - 1].op == "," or (position > 1 and tokens[position - 2].kind == "name")


def assigned(tokens: Tokens) -> list[str]:
    """Every variable that a statement assigns, in MATLAB's ways and in Octave's."""
    names: list[str] = []
    starts = [0]
    for k, token in enumerate(tokens):
        if token.op in ("(", "[", "{"):
            starts.append(k + 1)
        elif token.op in (")", "]", "}"):
            starts.pop()
        elif token.op in (",", ";"):
            starts[-1] = k + 1
        elif ASSIGNING.fullmatch(token.op):
            if len(starts) == 1 or not _starts_argument(tokens, starts[-1]):
                names += _targets(tokens[starts[-1] : k])
            starts[-1] = k + 1
    ends = {"".join(t.op for t in pair) for pair in (tokens[:2], tokens[-2:])}
    if len(tokens) > 2 and ends & {"++", "--"}:
        names += [t.text for t in tokens if t.kind == "name"][:1]
    return names
