"""The exact value of a tree."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from enum import Enum
from fractions import Fraction
from itertools import chain

from ....errors import InputError
from ....exact import Formula, Number, rational
from ....exact.symbols.constants import pi
from ....messages import plain
from ...entries import arithmetic
from ...entries.names import GREEK, PI, objection, without_library
from ...limits import bits, check_entries, check_matrix_bits, check_size
from ...reading import Reading
from . import functions
from .arrays import Array, beside, stacked, whole
from .indexing import Index, select
from .lexer import statements
from .operators import afford, binary
from .parser import Node, parse

Variables = Callable[[str], Array | None]

_SMALL_FACTOR = re.compile(rf"(?:[a-dfghk-t]|{'|'.join(sorted(GREEK))})(?:_\w+)?")
"""As in 1/m [0; 1]. Capitals are matrices, and u to z are signals."""


class Free(Enum):
    """Where a name without a value is a symbol. Elsewhere it may be a matrix, or a slip."""

    ANYWHERE = "anywhere"
    IN_ENTRIES = "inside the brackets of a matrix that has no blocks, or as a small factor"
    AMONG_NUMBERS = "in a matrix that also has plain numbers, and no blocks"
    NOWHERE = "nowhere"


def evaluate_text(
    text: str, reading: Reading, variables: Variables | None = None, free: Free = Free.ANYWHERE
) -> Array:
    """The value of one expression, in which names are parameters unless `variables` has them."""
    found = statements(text, script=False)
    if len(found) != 1:
        raise InputError("expected one number or matrix" + (", found several" if found else ""))
    return Evaluator(reading, variables, free).value(parse(found[0], script=False))


class Evaluator:
    def __init__(
        self, reading: Reading, variables: Variables | None = None, free: Free = Free.ANYWHERE
    ) -> None:
        self.reading = reading
        self._variables = variables
        self._free = free
        self._takes_symbols = False
        self._guessed: list[str] = []
        """Each use of a name that was taken for a symbol without being declared."""
        self._ends: list[int] = []

    def value(self, node: Node) -> Array:
        match node.kind:
            case "number":
                if node.text[-1] in "ijIJ":
                    raise InputError(f"{plain(node.text)} is complex; entries must be real")
                return Array.scalar(self.reading.numeral(node.text))
            case "grid":
                return self._grid(node.rows)
            case "group":
                return self.value(node.parts[0])
            case "negative":
                return binary("-", Array.scalar(0), self.value(node.parts[0]), self.reading)
            case "chain":
                return self._chain(node)
            case "range":
                return self._range([self.value(x).number("a bound") for x in node.parts])
            case "matrix":
                return self._copied(self._matrix(node))
            case "name" | "call":
                return self._reference(node)
        raise InputError("a bare colon is only an index")

    def _copied(self, a: Array) -> Array:
        self.reading.spend((a.stored + a.nrows) // 4)
        return a

    def _grid(self, rows: Sequence[Sequence[str]]) -> Array:
        values: dict[str, Number] = {}
        total = 0
        for text in dict.fromkeys(chain.from_iterable(rows)):
            try:
                values[text] = self.reading.numeral(text)
            except InputError as error:
                i = next(i for i, row in enumerate(rows) if text in row)
                raise InputError(
                    f"row {i + 1}, column {rows[i].index(text) + 1}: {error}"
                ) from None
            check_matrix_bits(total := total + bits(values[text]))
        return stacked([Array([[values[text] for text in row]], len(row)) for row in rows])

    def _matrix(self, node: Node) -> Array:
        entries = [entry for row in node.parts for entry in row.parts]
        outer, before = self._takes_symbols, len(self._guessed)
        self._takes_symbols = self._free is Free.IN_ENTRIES or any(map(_is_numeral, entries))
        rows, size = [], 0
        for i, row in enumerate(node.parts, 1):
            rows.append(self._row(i, row))
            check_entries(size := size + rows[-1].size)
        self._takes_symbols = outer
        if self._free is not Free.ANYWHERE and self._guessed[before:] and size != len(entries):
            raise InputError(self._undeclared(self._guessed[before]))
        return stacked(rows)

    def _row(self, i: int, row: Node) -> Array:
        parts, size = [], 0
        for j, entry in enumerate(row.parts, 1):
            try:
                parts.append(self.value(entry))
                check_entries(size := size + parts[-1].size)
            except InputError as error:
                raise InputError(f"row {i}, column {j}: {error}") from None
        return beside(parts)

    def _chain(self, node: Node) -> Array:
        if (exponential := self._exponential(node)) is not None:
            return exponential
        result = self.value(node.parts[0])
        for op, part in zip(node.ops, node.parts[1:]):
            if op == "'":
                result = self._copied(result.T)
                continue
            operand = self.value(part)
            if op in "+-" and result.shape != operand.shape:
                self._check_spreading(min(result, operand, key=lambda a: a.size))
            result = binary(op, result, operand, self.reading)
        return result

    def _check_spreading(self, smaller: Array) -> None:
        """In M - s*I or M - B*K a name is a matrix, and must not be added to every entry."""
        for x in smaller.distinct().values():
            if isinstance(x, Formula) and x.symbols and self._guessed:
                raise InputError(
                    f"{plain(x)} is added to a matrix of another size; a symbol is one number,"
                    " so write eye(n) for an identity, and every other matrix out"
                )

    def _exponential(self, node: Node) -> Array | None:
        """e^x, if e has no value. A whole positive power is that of the symbol e."""
        base, is_power = node.parts[0], list(node.ops) == ["^"]
        if not is_power or base[:2] != ("name", "e") or self._given("e") is not None:
            return None
        written = node.parts[1]
        is_whole = written.kind == "number" and written.text.isdigit()
        if is_whole and self._free is Free.ANYWHERE:
            return None
        exponent = self.value(written).number("the exponent of e")
        self.reading.symbols.has_euler = True
        return Array.scalar(arithmetic.exp(exponent, self.reading))

    def _range(self, given: list[Number]) -> Array:
        if any(isinstance(x, Formula) for x in given):
            raise InputError("the bounds and the step of a range must be rational")
        bounds = list(map(rational, given))
        start, stop, step = bounds[0], bounds[-1], bounds[1] if len(bounds) == 3 else 1
        count = max(Fraction(stop - start, step) // 1 + 1, 0) if step else 0
        check_size(1, count)
        afford(count, bits(start) + bits(step), self.reading)
        first, increment = whole(start), whole(step)
        return Array([[whole(first + k * increment) for k in range(count)]], count)

    def _given(self, name: str) -> Array | Number | None:
        variable = self._variables(name) if self._variables else None
        return self.reading.parameter(name) if variable is None else variable

    def _reference(self, node: Node) -> Array:
        name = node.text
        if name == "end" and node.kind == "name" and self._ends:
            return Array.scalar(self._ends[-1])
        given = self._given(name)
        if isinstance(given, Array):
            if not node.parts:
                return given
            return self._copied(select(given, self.indices(given, node)))
        if given is not None:
            if node.kind == "call":  # a(1) would be an index, which nobody means
                raise InputError(f"{plain(name)} is a number; write a product with *")
            return Array.scalar(given)
        short = without_library(name)
        if short in PI and not node.parts:
            self.reading.symbols.check_allowed(name)
            return Array.scalar(pi)
        if name in functions.NAMES or short in arithmetic.FUNCTIONS:
            arguments = [self.value(x) for x in node.parts]
            return self._copied(functions.call(short, arguments, self.reading))
        if node.kind == "call":
            advice = "; write a product with *" if len(name.rstrip("0123456789_")) == 1 else ""
            raise InputError(f"{plain(name)}(...) cannot be evaluated exactly{advice}")
        return Array.scalar(self._symbol(name))

    def _symbol(self, name: str) -> Formula:
        if why := objection(name):
            raise InputError(why)
        is_factor = self._free is Free.IN_ENTRIES and _SMALL_FACTOR.fullmatch(name)
        is_placed = self._free is Free.ANYWHERE or self._takes_symbols or is_factor
        if self._free is Free.NOWHERE or not is_placed:
            raise InputError(self._undeclared(name))
        self._guessed.append(name)
        return self.reading.symbol(name)

    def _undeclared(self, name: str) -> str:
        shown = plain(name)
        declare = f"declare it with `syms {shown}` or " * (self._free is Free.AMONG_NUMBERS)
        return (
            f"{shown} has no value, and may be a matrix; if it is one number, {declare}give it a"
            f" value with --set {shown}=VALUE"
        )

    def indices(self, a: Array, call: Node) -> list[Index]:
        """The arguments of `call` as indices into `a`."""
        if len(call.parts) not in (1, 2):
            raise InputError("only matrices with two dimensions are read")
        indices: list[Index] = []
        for part, size in zip(call.parts, a.shape if len(call.parts) == 2 else [a.size]):
            self._ends.append(size)
            indices.append(None if part.kind == "all" else self.value(part))
            self._ends.pop()
        return indices


def _is_numeral(node: Node) -> bool:
    return node.kind == "number" or (node.kind == "negative" and _is_numeral(node.parts[0]))
