"""Which names are symbols, and how each is spelt in a certificate."""

from __future__ import annotations

import keyword
import re
import unicodedata

from ...errors import InputError
from ...messages import plain, quoted

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_GREEK_LETTER = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_LIBRARIES = ("np", "numpy", "math", "sp", "sym", "sympy", "scipy")

GREEK = frozenset(
    """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda lamda mu nu xi rho sigma tau
    upsilon phi chi psi omega""".split()  # noqa: SIM905
)
PI = ("pi", "Pi", "π")
_INFINITE = ("nan", "inf", "infinity", "infty", "oo", "zoo")
_NO_NUMBERS = ("true", "false", "none", "null", "na", "missing", "end", "and", "or", "not")
_INEXACT = ("rand", "randn", "realmax", "realmin", "intmax", "intmin", "flintmax", "now", "ans")
_FUNCTIONS = frozenset(
    """abs blkdiag cos cosd cosh cot csc ctranspose deg2rad diag double exp expand eye fliplr flipud
    full horzcat inv kron length numel ones repmat reshape sec simplify sin sind sinh size sparse
    spdiags speye sqrt subs sum sym tan tand tanh toeplitz transpose tril triu vertcat zeros
    log ln""".split()  # noqa: SIM905
)


def without_library(name: str) -> str:
    """pi for np.pi."""
    library, _, last = name.rpartition(".")
    return last if library in _LIBRARIES else name


def words_in(text: str, letters: int) -> list[str]:
    """The names of so many letters or more that look like prose: no Greek letter or function."""
    found = re.findall(rf"(?<![\w.])[A-Za-z]{{{letters},}}", text)
    return [word for word in found if word.lower() not in GREEK and word not in _FUNCTIONS]


def objection(name: str) -> str | None:
    """Why a name that has no value, and was not declared, is not taken for a symbol."""
    shown, last = plain(name), name.rpartition(".")[2]
    if last.lower() in _INFINITE:
        return f"{shown} is not a finite number"
    if last.lower() in _NO_NUMBERS:
        return f"{shown} is not a number"
    if name in _INEXACT:
        return f"{shown} cannot be evaluated exactly"
    if name in _FUNCTIONS:
        return f"{shown} is a function; put its argument in parentheses, or rename the symbol"
    if name == "eps":
        return "eps cannot be evaluated exactly; if it is a symbol, name it epsilon"
    if name in ("i", "j"):
        return (
            f"{name} may be the imaginary unit, and entries must be real;"
            f" rename it, or give it a value with --set {name}=VALUE"
        )
    if "." in name:
        return f"{shown} has no value; give it one in `parameters` or with --set {shown}=VALUE"
    return None


def spelling(name: str) -> str:
    """A name of Python in ASCII: alpha_1 for \\alpha_{1}, and lambda_ for lambda."""
    spelt = name
    if not _NAME.fullmatch(name):
        spelt = "".join(map(_latin, unicodedata.normalize("NFKC", re.sub(r"[\\{}]", "", name))))
    return f"{spelt}_" if keyword.iskeyword(spelt) or spelt in PI or objection(spelt) else spelt


def symbol_name(name: str) -> str:
    spelt = spelling(name)
    if not _NAME.fullmatch(spelt):
        raise InputError(
            f"{quoted(name)} cannot name a symbol; use up to 40 Latin or Greek letters, digits"
            " and _, starting with a letter"
        )
    return spelt


def _latin(letter: str) -> str:
    if not (greek := _GREEK_LETTER.fullmatch(unicodedata.name(letter, ""))):
        return letter
    word = greek[2].replace("LAMDA", "LAMBDA")
    return word.lower() if greek[1] == "SMALL" else word.capitalize()
