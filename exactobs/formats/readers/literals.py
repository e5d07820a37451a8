"""A matrix written as text: MATLAB, Python and numpy prints, bare rows or LaTeX."""

from __future__ import annotations

import re

from ...errors import InputError
from ...exact import Matrix
from ...messages import quoted
from ..entries.names import words_in
from ..entries.numerals import UNSIGNED, ascii_signs
from ..limits import check_depth
from ..reading import Reading
from .grids import grid
from .labels import in_order
from .matlab.evaluator import evaluate_text
from .matlab.lexer import numeral_rows
from .tables import table

_NAMED = re.compile(r"[^\W\d]\w*\s*:?=(?!=)")
_WRAPPER = re.compile(r"(?:\w+\.)?(?:(?:as)?array|(?:as)?matrix|mat|tensor|\w*Matrix)\s*\(")
_KEYWORDS = re.compile(r",\s*(?:dtype\s*=\s*[\w.'\"<]+|shape\s*=\s*\([\d, ]*\))\s*(?=,|$)")
_RATIO = re.compile(r"\b(?:\w+\.)?(?:Fraction|Rational)\(\s*(-?\d+)\s*,\s*(\d+)\s*\)")
_CAST = re.compile(r"\b(?:\w+\.)?(?:Fraction|Rational|Decimal|Integer|S|u?int\d*|float\d*)\(")
_QUOTED = re.compile(r"""(?<=[\[(,\s])(['"])([^'"\[\],;\n]+)\1""")
_NESTED = re.compile(r"\[\s*+(?:\[[^\[\];]*+\]\s*+,?\s*+)++\]")
_ELISION = re.compile(r"\.\.\.[^\S\n]*+[^\s%]|^[^\S\n]*+\.\.\.", re.M)
_SCALE = re.compile(rf"({UNSIGNED})[^\S\n]*\*[^\S\n]*\n")
_MATRIX_CALL = re.compile(r"\[|\b(?:eye|zeros|ones|diag|blkdiag|kron)\(")


def literal(text: str, reading: Reading) -> Matrix:
    text = ascii_signs(text).replace("\r\n", "\n").replace("\r", "\n")
    if "\x08egin" in text:
        raise InputError("\\begin lost its backslash; use single quotes in TOML, r'...' in Python")
    if "\\begin" in text or re.search(r"\\[a-zA-Z]{2}|&", re.sub(r"[%#].*", "", text)):
        from .latex import latex_matrix

        return latex_matrix(text, reading)
    if "\t" in text and not re.search(r"[\[(;=]", text) and re.search(r"\d,\d|^\s*[^\W\d]", text):
        return in_order(table(text, {}, reading), reading)  # cells copied from a spreadsheet
    text = _unwrapped(text.strip())
    if _ELISION.search(text):
        raise InputError("'...' stands for entries that were left out; print the whole matrix")
    if re.search(r"\d%|#[A-Z]+[/!?]", text):
        raise InputError("a percentage or a spreadsheet's error value is not a number")
    if _is_list_of_rows(text):
        return _evaluated(_from_nested(text), reading)
    if scale := _SCALE.match(text):  # MATLAB prints a common factor above the rows
        return _evaluated(f"{scale[1]}*[{text[scale.end() :]}\n]", reading)
    _check_commas(text)
    if not _MATRIX_CALL.search(text) or re.search(r"\]\s*[;\n]\s*\[", text):
        _check_bare_names(text, reading)
        text = f"[{text}\n]"
    return _evaluated(text, reading)


def _check_bare_names(text: str, reading: Reading) -> None:
    """Outside brackets, a name may be that of a matrix, or of a file that is not there."""
    if "[" in text or re.search(r"[;\n]", text):
        return
    matrices = re.findall(r"(?<![\w.])[ABCI](?![\w(])", text)
    words = words_in(text, 4) if reading.place == "A" else []
    for name in (*matrices, *words):
        if name not in reading.parameters:
            meaning = (
                "a matrix, which an entry cannot use" if name in matrices else "a missing file"
            )
            raise InputError(
                f"{quoted(name)} may name {meaning}; if it is a symbol, put the entries in brackets"
            )


def _evaluated(text: str, reading: Reading) -> Matrix:
    is_bracketed = text[0] == "[" and text[-1] == "]"
    if is_bracketed and (rows := numeral_rows(text[1:-1])) is not None:
        return grid(rows, reading)
    return evaluate_text(text, reading).matrix()


def _unwrapped(text: str) -> str:
    """Without "A =", np.array(...) and their like, and with every list in square brackets."""
    if named := _NAMED.match(text):
        text = text[named.end() :].strip()
    text = text.rstrip("; \t\n")
    if (wrapper := _WRAPPER.match(text)) and text.endswith(")"):
        text = _KEYWORDS.sub("", text[wrapper.end() : -1]).strip()
        if re.fullmatch(r"""(['"])[^'"]*\1""", text):
            return text[1:-1].strip()
    if re.search(r"""[({'"]""", text):
        text = _CAST.sub("(", _RATIO.sub(r"(\1/\2)", text))
        text = _square_brackets(_QUOTED.sub(r"(\2)", text))
    return text


def _square_brackets(text: str) -> str:
    """Braces, and parentheses that hold a list and not a call's arguments, as brackets."""
    letters = list(text.replace("{", "[").replace("}", "]"))
    opened: list[tuple[int, bool]] = []
    for found in re.finditer(r"[()\[\],;]|(?<=\d)\s+(?=\d)", "".join(letters)):
        k, sign = found.start(), found[0]
        if sign in "([":
            opened.append((k, False))
            check_depth(len(opened))
        elif opened and sign in ")]":
            start, is_list = opened.pop()
            is_call = start and (letters[start - 1].isalnum() or letters[start - 1] == "_")
            if is_list and not is_call and letters[start] + sign == "()":
                letters[start], letters[k] = "[]"
        elif opened and (sign in ",;" or opened[-1][0] == 0):
            opened[-1] = opened[-1][0], True
    return "".join(letters)


def _is_list_of_rows(text: str) -> bool:
    """Python's [[1, 2], [3, 4]], and not MATLAB's columns side by side, which break lines."""
    if not _NESTED.fullmatch(text):
        return False
    has_row_a_line = re.search(r"\][^\S\n]*+,?[^\S\n]*+\n[\s,]*+\[", text)
    has_bare_break = re.search(r"[\w.)][^\S\n]*+\n\s*+[^\s\],]", text)
    return bool(has_row_a_line or not has_bare_break or text.count("[") == 2)


def _from_nested(text: str) -> str:
    """A list of rows, each of which may be wrapped over several lines, as a MATLAB literal."""
    text = re.sub(r"[%#].*", "", text)
    if "..." in text:
        raise InputError("'...' stands for entries that were left out; print the whole matrix")
    rows = re.findall(r"\[([^\[\]]*)\]", text[1:-1])
    if any(row.strip() for row in rows):
        for i, row in enumerate(rows, 1):
            if not row.strip():
                raise InputError(f"row {i} is empty")
    return "[" + ";".join(rows).replace("\n", " ") + "]"


def _check_commas(text: str) -> None:
    """In "0,5 2" the comma may be a decimal mark, as the space already separates."""
    if "," not in text or not re.search(r"\d,\d", text):
        return
    for row in re.split(r"[;\n\[\]]", re.sub(r"\([^()]*\)|[%#].*", "x", text)):
        if re.search(r"\d,\d", row) and re.search(r"\d\s+-?\d", row):
            raise InputError(
                f"in {quoted(row.strip())}, a comma may be a decimal mark or a separator;"
                " write decimals with a point, and separate entries in one way"
            )
