"""A LaTeX formula as a MATLAB expression, with every product and bracket made explicit."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Sequence

from ....errors import InputError
from ....messages import plain, quoted, within
from ...entries.numerals import DECIMAL, SIMPLE
from ...limits import check_depth
from .tree import Item, spelled, split

GAPS = (r"\,", r"\;", r"\:", r"\quad", r"\qquad", r"\enspace")
SPACES = (" ", *GAPS)
GREEK = re.compile(
    r"\\(?i:alpha|beta|gamma|delta|(var)?(epsilon|theta|rho|phi)|zeta|eta|kappa|lambda|mu|nu|xi|pi"
    r"|sigma|tau|chi|psi|omega|ell)"
)
ACCENTS = (r"\bar", r"\hat", r"\tilde", r"\overline", r"\widehat", r"\widetilde")
_OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/", r"\cdot": "*", r"\times": "*", r"\div": "/"}
_FRACTIONS = re.compile(r"\\(?:[tdcs]|nice)?frac")
_TRANSPOSES = re.compile(r"(?:\\text)?T|\\top|\\intercal|\\prime|\\ast|[*']")

Known = Callable[[str], bool]


def expression(items: Sequence[Item], known: Known) -> str:
    """`known` tells the names that have a value, such as Ts, from products of letters."""
    if len(items) == 1 and DECIMAL.fullmatch(items[0].text):
        return items[0].text
    return _Formula(items, known).text()


def solid(items: Sequence[Item]) -> list[Item]:
    return [item for item in items if item.text not in SPACES]


def matrix_body(item: Item) -> list[Item]:
    """The inside of an environment, without its options and the layout of its columns."""
    body = deque(item.inside or ())
    is_array = "array" in item.text.lower()  # \begin{array}[t]{cc}
    is_starred = "*" in item.text  # \begin{bmatrix*}[r]
    openers = "[{" if is_array else "[" * is_starred
    for opener in openers:
        while body and body[0].text == " ":
            body.popleft()
        if body and body[0].text == opener:
            is_entry = spelled([body[0]]).strip("[")[:1].isdigit()
            if not is_entry:
                body.popleft()
    return list(body)


def matrix_text(items: Sequence[Item], known: Known) -> str:
    """Cells between & and \\\\."""
    rows = [row for row in split(items, ("\\\\", r"\cr")) if solid(row)]
    return _joined([split(row, ["&"]) for row in rows], known)


def _joined(rows: list[list[list[Item]]], known: Known) -> str:
    lines = []
    for i, row in enumerate(rows, 1):
        cells = []
        for j, cell in enumerate(row, 1):
            with within(f"row {i}, column {j}"):
                if not (items := solid(cell)):
                    raise InputError("the entry is empty; write 0 for a zero")
                text = expression(items, known)
            cells.append(text if SIMPLE.fullmatch(text) else f"({text})")
        lines.append(",".join(cells))
    return "[" + ";".join(lines) + "]"


def _numeral(text: str) -> str:
    """With 1\\,000 as a thousand and 0{,}5 as a half."""
    if re.fullmatch(r"[1-9]\d{0,2}(\\,\d{3})+(\.\d+)?", text):
        return text.replace("\\,", "")
    if re.fullmatch(r"\d+\{,\}\d+", text) and not re.fullmatch(r"[1-9]\d{0,2}\{,\}\d{3}", text):
        return text.replace("{,}", ".")
    if not DECIMAL.fullmatch(text):
        raise InputError(f"the comma or space in {quoted(text)} is ambiguous; write plain digits")
    return text


def _is_numeral(item: Item) -> bool:
    return bool(re.match(r"\.?[0-9]", item.text))


def _row_cells(items: Sequence[Item]) -> list[list[Item]]:
    """The entries of [0, 1], [0 \\quad 1] or [0 1]."""
    if any(item.text in (",", "&") for item in items):
        return split(items, (",", "&"))
    cells: list[list[Item]] = [[]]
    for k, item in enumerate(items):
        if item.text in SPACES:
            continue
        gap = items[k - 1].text if k and cells[-1] else ""
        if gap in SPACES and cells[-1][-1].text not in (*_OPERATORS, "^", "_"):
            is_wide = any(x.text in GAPS for x in items[max(k - 2, 0) : k])
            is_sign = item.text in "+-" and k + 1 < len(items) and items[k + 1].text not in SPACES
            is_value = item.text not in _OPERATORS and (is_wide or _is_numeral(item))
            if is_sign or (is_value and not _FRACTIONS.fullmatch(cells[-1][-1].text)):
                cells.append([])
        cells[-1].append(item)
    return cells


class _Formula:
    def __init__(self, items: Sequence[Item], known: Known) -> None:
        self.items, self.known = deque(solid(items)), known
        self.depth = 0

    def text(self) -> str:
        parts: list[str] = []
        last: Item | None = None  # the operand before, unless an operator came since
        while self.items:
            item = self.items[0]
            if item.text in _OPERATORS:
                parts.append(_OPERATORS[self.items.popleft().text])
                last = None
            elif _is_void(item) or (item.text == "." and last and _is_numeral(last)):  # as in 2.
                self.items.popleft()
            else:
                if last is not None:
                    self._check_product(last, item, parts)
                    parts.append("*")
                parts.append(self._scripted(self._operand()))
                last = item
        return "".join(parts)

    @staticmethod
    def _check_product(last: Item, item: Item, parts: list[str]) -> None:
        if _is_numeral(item) or (item.text == "{" and re.match("[-+0-9.]", spelled([item]))):
            raise InputError(f"{quoted(spelled([item]))} follows a value without an operator")
        if _is_numeral(last) and _FRACTIONS.fullmatch(item.text):
            raise InputError("a number before a fraction may be a mixed number or a product")
        if parts[-2:-1] == ["/"] and not holds_matrix(item):
            raise InputError("a product after / is ambiguous; use \\frac or parentheses")

    def _argument(self) -> list[Item]:
        """A braced group or, as in TeX, a single character."""
        if not self.items:
            raise InputError("the formula ends too early")
        item = self.items.popleft()
        if item.text == "{" and item.inside is not None:
            return list(item.inside)
        if item.text[0].isalnum() and len(item.text) > 1:
            self.items.appendleft(item._replace(text=item.text[1:]))
            return [item._replace(text=item.text[0])]
        return [item]

    def _follows(self, text: str) -> bool:
        """Take the next item if it is `text`, and say whether it was."""
        if not self.items or self.items[0].text != text:
            return False
        self.items.popleft()
        return True

    def _inner(self, items: Sequence[Item]) -> str:
        return expression(items, self.known)

    def _operand(self) -> str:
        item = self.items.popleft()
        text = item.text
        if item.inside is not None:
            return self._group(item, item.inside)
        if _is_numeral(item):
            if text == "0" and self._follows("_"):
                return self._sized("zeros", spelled(self._argument()))
            return _numeral(text)
        if _FRACTIONS.fullmatch(text):
            top, bottom = self._inner(self._argument()), self._inner(self._argument())
            return f"(({top})/({bottom}))"
        if text == r"\sqrt" and not (self.items and self.items[0].text == "["):
            return f"sqrt({self._inner(self._argument())})"
        if text in (r"\text", r"\mbox", *ACCENTS):
            self.depth += 1
            check_depth(self.depth)
            suffix = text[1:] if text in ACCENTS else ""
            self.items.appendleft(Item(spelled(self._argument()) + suffix or "?", item.line))
            return self._name(self.items.popleft().text) if suffix else self._operand()
        if text in ("diag", r"\diag", "blkdiag") and self.items and self.items[0].inside:
            cells = split(self.items.popleft().inside or (), [","])
            return f"blkdiag({','.join(map(self._inner, cells))})"
        if GREEK.fullmatch(text):
            return self._name(text[1:])
        if text.isalpha():
            if len(text) == 2 and not self.known(text):
                self.items.appendleft(item._replace(text=text[1]))
                text = text[0]
            return self._name(text)
        if "dots" in text or text == ".":
            raise InputError(f"{plain(text)} stands for entries that were left out; write them all")
        if text in (r"\sin", r"\cos", r"\tan", r"\exp", r"\log", r"\ln"):
            return f"{text[1:]}(0)"  # the evaluator refuses it by name
        raise InputError(f"cannot read {quoted(text)}")

    def _name(self, name: str) -> str:
        index = spelled(self._argument()) if self._follows("_") else ""
        if name == "I" and index and not self.known(f"I_{index}"):
            return self._sized("eye", index)
        index = re.sub(r"\\text|[\\,]", "", index)
        full = name + index if not index or self.known(name + index) else f"{name}_{index}"
        if not full.isidentifier():
            raise InputError(f"cannot read {quoted(full)}")
        return full

    @staticmethod
    def _sized(function: str, size: str) -> str:
        if not re.fullmatch(r"\w+((\\times|,)\w+)?", size):
            raise InputError(f"cannot read the size {quoted(size)}")
        return function + "(" + size.replace(r"\times", ",") + ")"

    def _group(self, item: Item, inside: Sequence[Item]) -> str:
        if item.is_matrix:
            if item.text.lower().startswith(r"\begin{v"):
                raise InputError(f"{item.text} is a determinant or a norm, not a matrix")
            return matrix_text(matrix_body(item), self.known)
        if item.text == "{":
            if len(halves := split(inside, [r"\over"])) == 2:
                return f"(({self._inner(halves[0])})/({self._inner(halves[1])}))"
            if [x.text.isalpha() for x in solid(inside)] == [True]:  # \mathbf{C}_1
                self.items.appendleft(solid(inside)[0])
                return self._operand()
        elif not any(map(holds_matrix, inside)):
            rows = [_row_cells(row) for row in split(inside, (";", "\\\\")) if solid(row)]
            if len(rows) > 1 or (rows and len(rows[0]) > 1):
                return _joined(rows, self.known)
        elif (
            any(x.text in (*GAPS, ",", "&") for x in inside) and sum(map(holds_matrix, inside)) > 1
        ):
            raise InputError("matrices side by side may be blocks or a product")
        return f"({self._inner(inside)})"

    def _scripted(self, text: str) -> str:
        """With the powers and transposes that follow it."""
        while self.items and self.items[0].text in ("^", "'", "_"):
            mark = self.items.popleft()
            script = [mark] if mark.text == "'" else self._argument()
            if mark.text == "_":
                if not text.endswith(("]", "])")) or r"\times" not in spelled(script):
                    raise InputError(f"cannot read the subscript {quoted(spelled(script))}")
            elif _TRANSPOSES.fullmatch(spelled(script)) and ("[" in text or text[0].isupper()):
                text += "'"
            else:
                text += f"^({self._inner(script)})"
        return text


def _is_void(item: Item) -> bool:
    return item.text == "{" and item.inside is not None and not solid(item.inside)


def holds_matrix(item: Item) -> bool:
    return item.is_matrix or any(map(holds_matrix, item.inside or ()))
