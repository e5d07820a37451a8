"""A user's text as ASCII LaTeX that prints it, whatever the font encoding, and runs nothing."""

from __future__ import annotations

import unicodedata
from itertools import pairwise

LONGEST = 600
"""Characters of a name that are printed; the certificate has the rest."""

_UNBROKEN = 20
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega"
_MATHS = {
    **{chr(0x3B1 + k): name for k, name in enumerate(_GREEK.split()) if name != "-"},
    **{chr(0x391 + k): name for k, name in enumerate(_CAPITALS.split()) if name != "-"},
    **dict(zip("≤≥≠×→±∞·µ", ("le", "ge", "ne", "times", "to", "pm", "infty", "cdot", "mu"))),
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc")
)
_SPELLED = {
    **{c: rf"\texttt{{\char{ord(c)}}}" for c in '\\{}$^~"<>|@'},
    **{c: "\\" + c for c in "%&#_"},
    **{c: rf"$\{name}$" for c, name in _MATHS.items()},
    **{c: rf"{{\{name}}}" for c, name in zip("ßæÆøØœŒ", ("ss", "ae", "AE", "o", "O", "oe", "OE"))},
    **dict(zip("–—‘’“”−`", ("--", "---", "{`}", "'", "``", "''", "$-$", "{`}"))),
}


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[:LONGEST] + "..."


def escape(text: str, whole: bool = False) -> str:
    """Letters that pdflatex's own fonts lack are given by their code points."""
    words = unicodedata.normalize("NFC", text if whole else shortened(text)).split(" ")
    return " ".join(map(_word, words))


def _word(word: str) -> str:
    """A line may break within a word that could otherwise fill a column."""
    text, run = "", 0
    for before, c in pairwise(" " + word):
        piece = _character(c)
        width = len(piece) if piece == code_point(c) else 2 if c in "MWm%" else 1
        if run + width > _UNBROKEN:
            text, run = text + r"\allowbreak{}", 0
        ligature = before + c in ("--", ",,", "''")
        text, run = text + "{}" * ligature + piece, run + width
        if c == "-" and before.isalnum():
            run = 0
    return text


def _character(c: str) -> str:
    if c in _SPELLED:
        return _SPELLED[c]
    if c.isascii() and c.isprintable():
        return c
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        letter = r"\i" if base == "i" else base
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return code_point(c)
