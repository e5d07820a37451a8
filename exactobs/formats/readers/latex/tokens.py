"""LaTeX source to tokens, without comments and with the file's own macros expanded."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....errors import InputError
from ...entries.numerals import ascii_signs

_TOKEN = re.compile(
    r"""\\(?:begin|end)\s*\{[A-Za-z*]+\}
      | \\\\\*?(?:\[\s*-?[0-9.]+\s*[a-z]{2}\s*\])?
      | \\[A-Za-z]+ | \\. | \#[1-9]
      | [0-9]++(?:(?:\\,|\{,\})[0-9]++)*+(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)? | \.[0-9]+
      | [A-Za-z]+ | \s+ | .""",
    re.X | re.S,
)
_HIDDEN = re.compile(
    r"""(\\[\\%]) | %[^\n]*
      | \\begin\{(comment|verbatim|lstlisting|minted)\}.*?(?:\\end\{\2\}|\Z)
      | \\iffalse\b.*?(?:\\fi\b|\\else\b|\Z) | \\end\{document\}.*""",
    re.X | re.S,
)
_DEFINING = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\def")
_MAX_EXPANSION = 300_000


class Token(NamedTuple):
    text: str
    line: int


def tokens(source: str) -> list[Token]:
    """Any run of white space is the token " "."""
    text = _HIDDEN.sub(lambda m: m[1] or "\n" * m[0].count("\n"), ascii_signs(source))
    found, line = [], 1
    for word in _TOKEN.findall(text):
        if word.startswith("\\\\"):
            found.append(Token("\\\\", line))
        else:
            found.append(Token(" " if word.isspace() else "".join(word.split()), line))
        line += word.count("\n")
    return _expanded(found) if any(word in text for word in _DEFINING) else found


def _expanded(found: list[Token]) -> list[Token]:
    macros: dict[str, tuple[int, list[Token]]] = {}
    pending, done, budget = found[::-1], [], _MAX_EXPANSION
    while pending:
        token = pending.pop()
        if token.text in _DEFINING:
            _define(pending, macros)
        elif token.text in macros:
            count, body = macros[token.text]
            arguments = {f"#{k + 1}": _argument(pending) for k in range(count)}
            for part in reversed(body):
                new = arguments.get(part.text, [Token(part.text, token.line)])
                pending += reversed(new)
                if (budget := budget - len(new) - 1) < 0:
                    raise InputError(f"line {token.line}: {token.text} expands past the limit")
        else:
            done.append(token)
    return done


def _argument(pending: list[Token]) -> list[Token]:
    """Take one token or braced group off the reversed list. As in TeX, 12 is two tokens."""
    while pending and pending[-1].text == " ":
        pending.pop()
    if pending and pending[-1].text.isalnum() and len(pending[-1].text) > 1:
        text, line = pending.pop()
        pending += [Token(text[1:], line), Token(text[0], line)]
    if not pending or pending[-1].text != "{":
        return [pending.pop()] if pending else []
    taken, depth = [pending.pop()], 1
    while pending and depth:
        taken.append(pending.pop())
        depth += (taken[-1].text == "{") - (taken[-1].text == "}")
    return taken[1:-1]


def _define(pending: list[Token], macros: dict[str, tuple[int, list[Token]]]) -> None:
    if pending and pending[-1].text == "*":
        pending.pop()
    name = "".join(token.text for token in _argument(pending)).strip()
    signature = ""
    while pending and pending[-1].text != "{" and len(signature) < 40:
        signature += pending.pop().text.strip()
    body = _argument(pending)
    if not name.startswith("\\"):
        return
    macros.pop(name, None)
    if re.fullmatch(r"(#[1-9])*", signature):
        macros[name] = signature.count("#"), body
    elif re.fullmatch(r"\[[0-9]\]", signature):
        macros[name] = int(signature[1]), body
