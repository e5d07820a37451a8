"""The exact value of a tree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain

from ....errors import InputError
from ....messages import plain
from ...entries.numerals import Number
from ...limits import bits, check_entries, check_matrix_bits, check_size
from ...reading import Reading
from . import functions
from .arrays import Array, afford, beside, binary, stacked, whole
from .indexing import Index, select
from .lexer import statements
from .parser import Node, parse

Variables = Callable[[str], Array | None]

_TRANSCENDENTAL = frozenset(
    {"exp", "expm", "log", "ln", "log2", "log10", "sin", "cos", "tan", "sind", "cosd", "tand"}
    | {"asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "deg2rad", "c2d"}
)


def evaluate_text(text: str, reading: Reading, variables: Variables | None = None) -> Array:
    """The value of one expression, in which names are parameters unless `variables` has them."""
    found = statements(text, script=False)
    if len(found) != 1:
        raise InputError("expected one number or matrix" + (", found several" if found else ""))
    return Evaluator(reading, variables).value(parse(found[0], script=False))


class Evaluator:
    def __init__(self, reading: Reading, variables: Variables | None = None) -> None:
        self.reading = reading
        self._variables = variables
        self._ends: list[int] = []

    def value(self, node: Node) -> Array:
        match node.kind:
            case "number":
                if node.text[-1] in "ijIJ":
                    raise InputError(f"{plain(node.text)} is complex; entries must be rational")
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
        self.reading.spend((a.size + a.nrows) // 4)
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
        rows, size = [], 0
        for i, row in enumerate(node.parts, 1):
            rows.append(self._row(i, row))
            check_entries(size := size + rows[-1].size)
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
        result = self.value(node.parts[0])
        for op, part in zip(node.ops, node.parts[1:]):
            if op == "'":
                result = self._copied(result.T)
            else:
                result = binary(op, result, self.value(part), self.reading)
        return result

    def _range(self, bounds: list[Number]) -> Array:
        start, stop, step = bounds[0], bounds[-1], bounds[1] if len(bounds) == 3 else 1
        count = max(Fraction(stop - start, step) // 1 + 1, 0) if step else 0
        check_size(1, count)
        afford(count, bits(start) + bits(step), self.reading)
        return Array([[whole(start + k * step) for k in range(count)]], count)

    def _reference(self, node: Node) -> Array:
        name = node.text
        if name == "end" and node.kind == "name" and self._ends:
            return Array.scalar(self._ends[-1])
        variable = self._variables(name) if self._variables else None
        if variable is None and (parameter := self.reading.parameter(name)) is not None:
            if node.kind == "call":  # a(1) would be an index, which nobody means
                raise InputError(f"{plain(name)} is a number; write a product with *")
            return Array.scalar(parameter)
        if variable is not None:
            if not node.parts:
                return variable
            return self._copied(select(variable, self.indices(variable, node)))
        if name in functions.NAMES:
            arguments = [self.value(x) for x in node.parts]
            return self._copied(functions.call(name, arguments, self.reading))
        raise InputError(_why_unknown(name, node.kind == "call"))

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


def _why_unknown(name: str, is_call: bool) -> str:
    shown, last = plain(name), name.rpartition(".")[2]
    if is_call and last == "sqrt":
        return f"{shown}(...) is not rational in general"
    if last in _TRANSCENDENTAL:
        return f"{shown}(...) is not rational in general, and cannot be evaluated exactly"
    if last in ("pi", "Pi", "π"):
        return f"{shown} is not rational"
    if last.lower() in ("nan", "inf", "infinity"):
        return f"{shown} is not a finite number"
    if last.lower() in ("true", "false", "none", "null"):
        return f"{shown} is not a number"
    if is_call or name in ("rand", "randn", "eps"):
        return f"{shown} cannot be evaluated exactly"
    imaginary = " or the imaginary unit" if name in ("i", "j", "I") else ""
    return (
        f"{shown} is a free symbol{imaginary}; entries must be rational."
        f" Give it a value in `parameters` or with --set {shown}=VALUE"
    )
