"""What a paper says of a name beside its definitions: units, and statements that are not read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from .formulas import GAPS, SPACES, holds_matrix, solid
from .tree import Item, spelled

_GAP = re.compile("|".join(map(re.escape, GAPS)))
_BASE = r"(?:Hz|Pa|rad|sec|[Oo]hms?|\\Omega|[msgNFHVAWJ])"
_PREFIX = r"(?:[GMkcmunpµμ]|\\mu)"
_UNIT = rf"{_PREFIX}?{_BASE}(?:\^-?\d)?"
_IN_UNITS = re.compile(
    rf"[-+0-9.e^/()]*[0-9](?:\\times10\^-?\d+)?[(\[]?((?:{_UNIT}[/*(]{{0,2}}){{1,5}})"
)
_SCALED = re.compile(
    rf"[ \[(]*((?!kg)(?:\\mu ?|{_PREFIX}){_BASE}|deg(?:rees?)?|°|rpm|grams?|\\%|per ?cent)(?![\w^])"
)
_STATEMENT = r"(?:[^=<>&.\n]{0,16}?(?:[=<>&]|\\(?:approx|sim|simeq|[lg]eq?|in)(?![a-z]))| +is)"
_NUMBER = r"[ (\[{]{0,6}-?\d+(?:\.\d+)?(?:, ?-?\d+(?:\.\d+)?[\])])?"


class Prose:
    def __init__(self, items: Sequence[Item]) -> None:
        self._items = items

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {id(item): k for k, item in enumerate(self._items)}

    def unit(self, formula: Sequence[Item]) -> str | None:
        """A unit that would be misread as a product, as in 2 kg, or that scales the number."""
        written = solid(formula)
        if not written or any(map(holds_matrix, written)):
            return None
        text = _GAP.sub("", spelled(written)).replace(r"\cdot", "*")
        if found := _IN_UNITS.fullmatch(text):
            start = next(k for k, item in enumerate(formula) if item is written[0])
            is_multiple = re.fullmatch(r"\d+\*?[A-Za-z](\^\d)?", text)  # M = 2m
            after_number = formula[start + 1 : start + 2]
            is_set_off = any(x.text in (*GAPS, "{", "[") for x in after_number)
            if not is_multiple or is_set_off:
                return found[1]
        position = self._positions.get(id(written[-1]))
        if position is None or not text[-1:].isdigit():
            return None
        found = _SCALED.match(_flat(self._items[position + 1 : position + 12]))
        return found[1] if found else None

    @cached_property
    def _lines(self) -> dict[int, str]:
        lines: dict[int, list[Item]] = {}
        for item in self._items:
            lines.setdefault(item.line, []).append(item)
        return {line: _flat(items) for line, items in lines.items()}

    def doubt(self, symbol: str) -> str | None:
        """Where the paper may give this symbol a value or a range, or count time with it."""
        name = rf"(?<![A-Za-z\\_])\\?{re.escape(symbol.rstrip('_'))}(?!\w)"
        step = re.compile(rf"[a-z](?:_|\(|\[){re.escape(symbol)} ?\+ ?1[\])]?[ &]*=")
        statement = re.compile(rf"[(\[]?{name}{_STATEMENT}{_NUMBER}")
        for line, text in self._lines.items():
            if symbol != "t" and step.search(text):
                return (
                    f"The {symbol} in the entries is a real symbol, and not the step of line"
                    f" {line}: the plant is taken not to vary."
                )
            if statement.search(text):
                return (
                    f"Line {line} may give {symbol} a value or a range, which was not read;"
                    " --set gives a value, and --assume a range."
                )
        return None


def _flat(items: Sequence[Item]) -> str:
    """The text without matrices, fences and braces."""
    return "".join(map(_shown, items))


def _shown(item: Item) -> str:
    if item.is_matrix:
        return "\n"
    if item.inside is not None:
        closer = {"(": ")", "[": "]"}.get(item.text, "")
        return (item.text if closer else "") + _flat(item.inside) + closer
    if item.text in ("$", r"\(", r"\)", r"\text", r"\mbox"):
        return ""
    return " " if item.text in SPACES else item.text
