"""A transfer function as people type it, such as 3s/((s+1)(s+2)). MATLAB's parser reads it once
the products have their signs."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ....errors import InputError
from ....messages import plain, quoted
from ...entries.numerals import ascii_signs
from ...limits import check_depth
from ...reading import Reading
from ..matlab.lexer import Token, statements
from ..matlab.models import ModelEvaluator, Value, scalar_model
from ..matlab.parser import parse
from .quotients import DELAY, VARIABLE, Arithmetic, Quotient

TIME_OF = {"s": "continuous", "z": "discrete"}
MAX_LENGTH = 100_000

_FUNCTIONS = frozenset({"sqrt", "exp", "sin", "cos", "tan", "log", "ln", "abs"})
_WORDS = frozenset({"cos", "abs", "eps", "mass", "loss"})
"""Names that end in s, and are no product with it."""

_NAME = re.compile(r"(?<![^\W\d])(?<!_)(?:(?<![0-9.])|(?![eE][-+]?[0-9]))[^\W\d]\w*")
_LABEL = re.compile(r"[^\W\d]\w*\s*(?:\(\s*[sz]\s*\))?\s*:?=")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_BETWEEN_ENTRIES = re.compile(r"(?<=[\w.)\]}])\s+(?=[\w.(\[{\\]|[-+]\S)")
_DELAY = re.compile(r"(?<![A-Za-z_])(?:exp\s*\(|e\s*(?:\^|\*\*)\s*[({]?)[^()]*s(?![a-z])")


def normalized(text: str) -> str:
    """Without "G(s) =", and with the signs of a keyboard for those of print and of LaTeX."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the text is past the limit of {MAX_LENGTH:,} characters")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", text)
    text = re.sub(r"\\left|\\right|\\[,;!]|\$", "", ascii_signs(text)).strip().rstrip(";")
    text = re.sub(r"\\cdot|\\times|[·×⋅]", "*", text)
    label = _LABEL.match(text)
    return text[label.end() :].strip() if label else text


def names_in(text: str) -> list[str]:
    return _NAME.findall(text)


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """At the separators that are outside all brackets."""
    depth, masked = 0, []
    for letter in text:
        depth -= letter in ")]}"
        masked.append(letter if depth <= 0 else "_")
        depth += letter in "([{"
        check_depth(depth)
    cuts = [0, *(k for found in separator.finditer("".join(masked)) for k in found.span())]
    return [text[a:b].strip() for a, b in zip(cuts[::2], [*cuts[1::2], len(text)])]


def _is_bracketed(text: str) -> bool:
    return (
        text[:1] + text[-1:] == "[]"
        and len(_split(text, re.compile(r"\]"))) == 2
        and (not _split(text, re.compile(r"\]"))[1])
    )


def nested(text: str) -> Any:
    """A matrix or a list in brackets as lists of texts; any other text as it is. Spaces part the
    entries only of a row that has no commas."""
    if not _is_bracketed(text):
        return text
    rows = []
    for row in filter(None, _split(text[1:-1], re.compile(r";|(?<![,\s])[^\S\n]*\n"))):
        entries = _split(row.rstrip(","), re.compile(","))
        rows.append(
            [nested(x) for x in (entries if entries[1:] else _split(row, _BETWEEN_ENTRIES))]
        )
    return rows[0] if len(rows) == 1 else rows


def coefficient_lists(text: str) -> list[Any] | None:
    """The two lists of "[1 1]/[1 3 2]" or "[1 1], [1 3 2]", for a text without s or z."""
    parts = _split(text, re.compile(r"[/,;]|(?<=\])\s+(?=\[)"))
    if len(parts) != 2 or not _is_bracketed(parts[1]):
        return None
    return [nested(part) for part in parts]


def check_names(text: str, variable: str, reading: Reading) -> None:
    """Refuse a delay, and a name such as Ts that may be a product without its sign."""
    if variable == "s" and _DELAY.search(text):
        raise InputError(DELAY)
    for name in names_in(text):
        if name == variable or name in _WORDS or name in reading.parameters or "_" in name:
            continue
        if re.fullmatch(rf"{variable}[0-9]+", name):
            raise InputError(f"{plain(name)} is ambiguous; write {variable}^{name[1:]} for a power")
        if found := re.fullmatch(rf"(\w+){variable}|{variable}([A-Z]\w*)", name):
            other = plain(found[1] or found[2])
            raise InputError(
                f"{plain(name)} is ambiguous; write {other}*{variable} for a product, or"
                f" {other}_{variable} for one symbol"
            )


def typed_quotient(text: str, variable: str, reading: Reading) -> Quotient:
    if not text:
        raise InputError("the entry is empty; write 0 for a zero")
    if stray := re.search(r"""[%#;:,'"=]|\.\.\.""", text):
        advice = "; write decimals with a point, and a matrix in brackets" * (stray[0] == ",")
        raise InputError(f"cannot read {quoted(stray[0])} in {quoted(text)}{advice}")
    check_names(text, variable, reading)
    text = re.sub(r"\\[dt]?frac", " frac_ ", text).translate(str.maketrans("[]\n", "() "))
    tokens = _with_signs(_without_latex(statements(text, script=False)[0]), variable, reading)
    # In powers of 1/z alone, that is the variable: so z^-1/(1 - z^-1) has one state, not two.
    after = [tokens[k + 1 : k + 4] for k, token in enumerate(tokens) if token.text == variable]
    is_reciprocal = all(re.match(r"(\^|\*\*)\(?-", "".join(t.text for t in x)) for x in after)
    arithmetic = Arithmetic(reading, by_hand=True)
    meaning = Quotient(1, VARIABLE.top) if is_reciprocal else VARIABLE
    known: Callable[[str], Value | None] = {variable: scalar_model(meaning)}.get
    g = ModelEvaluator(reading, known, arithmetic).quotient(parse(tokens, script=False))
    return arithmetic.at_reciprocal(g) if is_reciprocal else g


def _without_latex(tokens: Sequence[Token]) -> list[Token]:
    """Braces as parentheses, and frac{a}{b} as ((a)/(b))."""
    result: list[Token] = []
    endings: list[str] = []  # what stands for the closing brace of each open one
    for token in tokens:
        signs = ""
        if token.op == "{":
            before = result[-1].text if result else ""
            if before in ("frac_", "over_"):
                result.pop()
            signs = {"frac_": "((", "over_": "/("}.get(before, "(")
            endings.append({"frac_": ")o", "over_": "))"}.get(before, ")"))
        elif token.op == "}":
            signs = endings.pop()
        else:
            result.append(token)
        result += [Token("op", "over_" if sign == "o" else sign, 1) for sign in signs]
    if any(token.text in ("frac_", "over_") for token in result):
        raise InputError("\\frac needs two arguments in braces")
    return result


def _factors(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """Each sign between terms or factors alone, and each factor with its power."""
    k = 0
    while k < len(tokens):
        start, k = k, _end_of_primary(tokens, k)
        while k < len(tokens) and tokens[k].op in ("^", "**") and tokens[k - 1].ends_value:
            k += 1
            while k < len(tokens) and tokens[k].op in ("+", "-"):
                k += 1
            k = _end_of_primary(tokens, k)
        yield list(tokens[start:k])


def _end_of_primary(tokens: Sequence[Token], k: int) -> int:
    if k + 1 < len(tokens) and tokens[k].text in _FUNCTIONS and tokens[k + 1].op == "(":
        k += 1
    depth = 0
    for end in range(k, len(tokens)):
        depth += (tokens[end].op == "(") - (tokens[end].op == ")")
        if depth <= 0:
            return end + 1
    return len(tokens)


def _with_signs(tokens: Sequence[Token], variable: str, reading: Reading) -> list[Token]:
    """Factors side by side get a * between them, and after a / they go into one denominator."""
    runs: list[list[list[Token]]] = []  # the factors side by side, or one sign
    for factor in _factors(tokens):
        if runs and factor[-1].ends_value and runs[-1][-1][-1].ends_value:
            if factor[0].kind == "number":
                raise InputError(f"a sign is missing before {plain(factor[0].text)}")
            runs[-1].append(factor)
        else:
            runs.append([factor])
    result: list[Token] = []
    signs = ["", *(run[0][0].op for run in runs), ""]
    for k, run in enumerate(runs):
        product = [t for f in run for t in (_sign("*"), *_inside(f, variable, reading))][1:]
        before = next((sign for sign in signs[k::-1] if sign not in ("+", "-")), "")
        is_divisor = before == "/" and not runs[k - 1][-1][-1].ends_value
        if is_divisor and run[1:]:
            _check_divisor(run, signs[k + 2], variable, reading)
            product = [_sign("("), *product, _sign(")")]
        result += product
    return result


def _inside(factor: list[Token], variable: str, reading: Reading) -> list[Token]:
    """The factor, with signs within each of its parentheses."""
    result, k = [], 0
    while k < len(factor):
        end = _end_of_primary(factor, k) if factor[k].op == "(" else k + 1
        if end > k + 1:
            inner = _with_signs(factor[k + 1 : end - 1], variable, reading)
            result += [factor[k], *inner, factor[end - 1]]
        else:
            result.append(factor[k])
        k = end
    return result


def _check_divisor(run: list[list[Token]], after: str, variable: str, reading: Reading) -> None:
    """Nobody means (1/s)(s + 1) by 1/s(s + 1), but many mean (k/m) s by k/m s."""
    first, *others = ("".join(token.text for token in factor) for factor in run)
    rest = " ".join(others)
    written, whole = plain(f"/{first} {rest}"), plain(f"/({first} {rest})")
    if after == "/" or all(token.text != variable for token in run[0]):
        raise InputError(
            f"{written} is ambiguous; write {whole} to divide by it all, or"
            f" {plain(f'/{first} * {rest}')}"
        )
    reading.note(f"In tf, {written} was read as {whole}.")


def _sign(text: str) -> Token:
    return Token("op", text, 1)
