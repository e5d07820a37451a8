"""A LaTeX formula as a MATLAB expression, with every product and bracket made explicit."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Sequence

from ....errors import InputError
from ....messages import plain, quoted, within
from ...entries.names import GREEK as GREEK_NAMES
from ...entries.numerals import DECIMAL, SIMPLE
from ...limits import check_depth
from .tree import Item, spelled, split

GAPS = (r"\,", r"\;", r"\:", r"\quad", r"\qquad", r"\enspace")
SPACES = (" ", *GAPS)
GREEK = re.compile(
    r"\\(?i:alpha|beta|gamma|delta|(var)?(epsilon|theta|rho|phi)|zeta|eta|kappa|lambda|mu|nu|xi|pi"
    r"|sigma|tau|chi|psi|omega|ell|iota|upsilon)"
)
ACCENTS = (r"\bar", r"\hat", r"\tilde", r"\overline", r"\widehat", r"\widetilde")
_OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/", r"\cdot": "*", r"\times": "*", r"\div": "/"}
_FRACTIONS = re.compile(r"\\(?:[tdcs]|nice)?frac")
_TRANSPOSES = re.compile(r"(?:\\text)?T|\\top|\\intercal|\\prime|\\ast|[*']")
_FUNCTIONS = re.compile(r"\\?(sin|cos|tan|cot|sec|csc|sinh|cosh|tanh|exp|log|ln)")
_BLOCK = re.compile(r"[-+]?(A(?:bar|hat|tilde)?(?:_\w+)?|[BC](?:_\w+)?|I)'?")
"""An entry that is such a name alone is a block."""
_LONGEST_PRODUCT = 3
_ONE_NAME = ("Ts", "dt")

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
                if (block := _BLOCK.fullmatch(text)) and not known(block[1]):
                    raise InputError(f"{block[1]} has no value, and may be a matrix; write it out")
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
                self._check_no_call(parts[-1])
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

    def _check_no_call(self, name: str) -> None:
        """a(t) changes with time, and is no product."""
        if name.isidentifier() and self.items and self.items[0].text in ("(", "["):
            inside = spelled(self.items[0].inside or ())
            if re.fullmatch(r"\\?[A-Za-z]+(_\w+)?(,.*)?", inside) and not self.known(name):
                raise InputError(f"{plain(name)}({plain(inside)}) may be a function or a product")

    def _function(self, name: str) -> str:
        """\\sin^2(x), or \\cos \\omega T with the letters and digits up to the next function."""
        power = self._inner(self._argument()) if self._follows("^") else ""
        if power and not power.isdigit():
            raise InputError(f"{name} to the power {plain(power)} may be its inverse")
        if self.items and self.items[0].inside is not None:
            argument = self._inner(self.items.popleft().inside or ())
        else:
            taken: list[Item] = []
            while self.items and not (
                _FUNCTIONS.fullmatch(self.items[0].text) or self.items[0].text in _OPERATORS
            ):
                taken.append(self.items.popleft())
            is_divided = bool(self.items) and self.items[0].text == "/"
            if not taken or is_divided or any(x.text in ("(", "[") or x.is_matrix for x in taken):
                raise InputError(f"the argument of {name} is unclear; put it in parentheses")
            argument = self._inner(taken)
        return f"({name}({argument})^{power})" if power else f"{name}({argument})"

    def _root(self) -> str:
        has_degree = bool(self.items) and self.items[0].text == "["
        degree = self._inner(self.items.popleft().inside or ()) if has_degree else ""
        radicand = self._inner(self._argument())
        return f"(({radicand})^(1/({degree})))" if has_degree else f"sqrt({radicand})"

    def _letters(self, item: Item, is_text: bool) -> str:
        """As TeX sets them, ml is a product, unless it has a value or stands in \\text."""
        text = item.text
        is_name = is_text or text in (*_ONE_NAME, *GREEK_NAMES, "pi") or self.known(text)
        if len(text) > 1 and not is_name:
            if len(text) > _LONGEST_PRODUCT:
                raise InputError(f"{quoted(text)} may be a word or a product; use \\text or spaces")
            self.items.appendleft(item._replace(text=text[1:]))
            text = text[0]
        if text == "e" and not self.known("e") and self._follows("^"):
            exponent = self._inner(self._argument())
            if not exponent.isdigit():
                return f"(e^({exponent}))"
            raise InputError(f"e^{exponent} may be exp({exponent}) or the power of a symbol e")
        return self._name(text)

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

    def _operand(self, is_text: bool = False) -> str:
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
            if re.match(r"d\*", top) and re.match(r"d\*|dt$", bottom):
                raise InputError("a derivative cannot be evaluated exactly")
            return f"(({top})/({bottom}))"
        if text == r"\sqrt":
            return self._root()
        if (function := _FUNCTIONS.fullmatch(text)) and not self.known(text):
            return self._function(function[1])
        if text in (r"\text", r"\mbox", *ACCENTS):
            self.depth += 1
            check_depth(self.depth)
            suffix = text[1:] if text in ACCENTS else ""
            self.items.appendleft(Item(spelled(self._argument()) + suffix or "?", item.line))
            return self._name(self.items.popleft().text) if suffix else self._operand(True)
        if text in ("diag", r"\diag", "blkdiag") and self.items and self.items[0].inside:
            cells = split(self.items.popleft().inside or (), [","])
            return f"blkdiag({','.join(map(self._inner, cells))})"
        if text == r"\Delta" and self.items and self.items[0].text in ("t", "T"):
            is_product = self.known("Delta")
            return "Delta" if is_product else self._name(f"Delta_{self.items.popleft().text}")
        if GREEK.fullmatch(text):
            return self._name(text[1:])
        if text.isalpha():
            return self._letters(item, is_text)
        if "dots" in text or text == ".":
            raise InputError(f"{plain(text)} stands for entries that were left out; write them all")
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
            elif spelled(script) == r"\circ":
                text = f"deg2rad({text})"
            elif _TRANSPOSES.fullmatch(spelled(script)) and not self.known(spelled(script)):
                raise InputError(f"cannot read the mark {quoted(spelled(script))} on {plain(text)}")
            else:
                text += f"^({self._inner(script)})"
        return text


def _is_void(item: Item) -> bool:
    return item.text == "{" and item.inside is not None and not solid(item.inside)


def holds_matrix(item: Item) -> bool:
    return item.is_matrix or any(map(holds_matrix, item.inside or ()))
