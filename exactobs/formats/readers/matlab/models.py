"""The value of a tree in which transfer functions occur: tf, zpk, and arithmetic on them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import cast

from ....errors import InputError
from ....exact import Number
from ....exact.quotients import powers_of
from ....messages import plain
from ...reading import Reading
from ..transfer.quotients import DELAY, VARIABLE, Arithmetic, Quotient
from ..transfer.realizing import Transfer, check_shape, form_name, realized
from .arrays import Array
from .evaluator import Evaluator, Free
from .lexer import Token
from .parser import Node
from .syntax import Tokens

Value = Array | Transfer

MAKERS = ("tf", "zpk", "filt")
CONNECTIONS = ("feedback", "series", "parallel")
PART_OF = " of "
"""After A, B, C, D, num or den, it makes a function that no script can name: that part."""

_CELL = "a cell array"
_LABELS = frozenset(
    {"name", "inputname", "outputname", "inputunit", "outputunit", "notes", "displayformat"}
)
_CONTINUOUS, _DISCRETE = "continuous", "discrete"


def scalar_model(g: Quotient, time: str | None = None) -> Transfer:
    return Transfer([[g]], time)


def is_label(name: str) -> bool:
    """Whether a model's property of this name leaves its dynamics alone."""
    return name.lower() in _LABELS


def makes_model(tokens: Tokens) -> bool:
    names = (token.text for token in tokens if token.kind == "name")
    return any(name in MAKERS or name.endswith(PART_OF) for name in names)


def parsable(tokens: Tokens) -> list[Token]:
    """A text as a name in quotes, and a cell array as a call on a matrix."""
    result = []
    for token in tokens:
        line = token.line
        if token.kind == "string":
            result.append(token._replace(kind="name", text=f"'{token.text[1:-1]}'"))
        elif token.op == "{":
            opening = Token("name", _CELL, line, token.spaced)
            result += [opening, Token("op", "(", line), Token("op", "[", line)]
        elif token.op == "}":
            result += [Token("op", "]", line), Token("op", ")", line)]
        else:
            result.append(token)
    return result


def _text(node: Node) -> str | None:
    return node.text[1:-1] if node.kind == "name" and node.text[0] == "'" else None


def _nodes(tree: Node) -> Iterator[Node]:
    yield tree
    for part in tree.parts:
        yield from _nodes(part)


def _common_time(models: Sequence[Transfer]) -> str | None:
    times = {G.time for G in models} - {None}
    if len(times) > 1:
        raise InputError("a continuous and a discrete transfer function are combined")
    return times.pop() if times else None


class ModelEvaluator:
    """What holds no transfer function is left to the Evaluator."""

    def __init__(
        self,
        reading: Reading,
        variables: Callable[[str], Value | None],
        arithmetic: Arithmetic,
        free: Free = Free.ANYWHERE,
    ) -> None:
        self.reading, self._variables, self.arithmetic = reading, variables, arithmetic
        self._numbers = Evaluator(reading, cast(Callable[[str], Array | None], variables), free)
        self._free = free

    def _has_model(self, tree: Node) -> bool:
        for node in _nodes(tree):
            self.reading.spend(1)
            if node.kind in ("name", "call"):
                value = self._variables(node.text)
                is_maker = node.text in (*MAKERS, _CELL) or node.text.endswith(PART_OF)
                if isinstance(value, Transfer) or (value is None and is_maker) or _text(node):
                    return True
        return False

    def value(self, node: Node) -> Value:
        if not self._has_model(node):
            return self._numbers.value(node)
        match node.kind:
            case "group":
                return self.value(node.parts[0])
            case "negative":
                return self._binary("*", Array.scalar(-1), self.value(node.parts[0]))
            case "chain":
                result = self.value(node.parts[0])
                for op, part in zip(node.ops, node.parts[1:]):
                    if op == "'":
                        raise InputError("the transpose of a transfer function is not read")
                    result = self._binary(op, result, self.value(part))
                return result
            case "matrix":
                return self._joined([[self.model(x) for x in row.parts] for row in node.parts])
            case "name" if (known := self._variables(node.text)) is not None:
                return known
            case "call" if self._variables(node.text) is None:
                return self._call(node.text, node.parts)
        raise InputError(f"{plain(node.text or 'a range')} is not read in this place")

    def model(self, node: Node) -> Transfer:
        return self._as_model(self.value(node))

    def quotient(self, node: Node) -> Quotient:
        return self._single(self.model(node), "an entry")

    def array(self, node: Node) -> Array:
        if isinstance(value := self.value(node), Transfer):
            raise InputError("expected numbers, found a transfer function")
        return value

    @staticmethod
    def _as_model(value: Value) -> Transfer:
        if isinstance(value, Transfer):
            return value
        check_shape(value.rows)
        return Transfer([[Quotient(x) for x in row] for row in value.rows])

    @staticmethod
    def _single(G: Transfer, what: str) -> Quotient:
        if G.shape != (1, 1):
            raise InputError(f"{what} must have one input and one output")
        return G.rows[0][0]

    def _joined(self, blocks: list[list[Transfer]]) -> Transfer:
        rows: list[list[Quotient]] = []
        for beside in blocks:
            if len({G.shape[0] for G in beside}) > 1:
                raise InputError("transfer functions side by side have different heights")
            self.reading.spend(sum(G.shape[0] * G.shape[1] for G in beside))
            rows += [
                [g for part in parts for g in part] for parts in zip(*(G.rows for G in beside))
            ]
        check_shape(rows)
        return Transfer(rows, _common_time([G for beside in blocks for G in beside]))

    def _binary(self, op: str, left: Value, right: Value) -> Transfer:
        G, H, do = self._as_model(left), self._as_model(right), self.arithmetic
        time = _common_time([G, H])
        if op == "^":
            if isinstance(right, Transfer):
                raise InputError(DELAY)
            return scalar_model(do.power(self._single(G, "a base"), right.number("a power")), time)
        if op == "-":
            return self._binary("+", G, self._binary("*", Array.scalar(-1), H))
        if op == "/":
            h = self._single(H, "a divisor")
            return Transfer([[do.divided(g, h) for g in row] for row in G.rows], time)
        if op == "+" and G.shape == H.shape:
            return Transfer([list(map(do.added, *pair)) for pair in zip(G.rows, H.rows)], time)
        if op == "*" and (1, 1) in (G.shape, H.shape):
            (((h,),), rows) = (H.rows, G.rows) if H.shape == (1, 1) else (G.rows, H.rows)
            return Transfer([[do.multiplied(g, h) for g in row] for row in rows], time)
        raise InputError(f"`{op}` is not read for transfer functions of these sizes")

    def _call(self, name: str, arguments: Sequence[Node]) -> Value:
        if name == "exp":
            raise InputError(DELAY)
        if name in MAKERS and arguments:
            return self._made(name, list(arguments))
        if name.endswith(PART_OF):
            return self._part(name.removesuffix(PART_OF), arguments[0])
        if name in CONNECTIONS and len(arguments) in (2, 3 if name == "feedback" else 2):
            return self._connected(name, arguments)
        raise InputError(f"`{plain(name)}` of a transfer function cannot be evaluated exactly")

    def _connected(self, name: str, arguments: Sequence[Node]) -> Transfer:
        G, H = map(self.model, arguments[:2])
        if name != "feedback":
            return self._binary("*" if name == "series" else "+", H, G)
        g, h = (self._single(part, "each part of a loop") for part in (G, H))
        sign = self.array(arguments[2]).number("the sign") if arguments[2:] else -1
        if sign not in (1, -1):
            raise InputError("the sign of a loop must be 1 or -1")
        times = self.arithmetic.product
        bottom = times(g.bottom, h.bottom) - sign * times(g.top, h.top)
        loop = self.arithmetic.divided(Quotient(times(g.top, h.bottom)), Quotient(bottom))
        return scalar_model(loop, _common_time([G, H]))

    def _made(self, name: str, arguments: list[Node]) -> Transfer:
        if (letter := _text(arguments[0])) is not None:
            if letter not in ("s", "p", "z", "q"):
                raise InputError(f"the variable '{plain(letter)}' is not read; use 's' or 'z'")
            return scalar_model(VARIABLE, _CONTINUOUS if letter in "sp" else _DISCRETE)
        count = next((k for k, x in enumerate(arguments) if _text(x) is not None), len(arguments))
        given, settings = arguments[:count], self._settings(arguments[count:])
        needed = 3 if name == "zpk" else 2
        if count == 1 and not settings and name != "filt":
            return self.model(given[0])
        if count not in (needed, needed + 1):
            raise InputError(f"`{name}` takes {needed} arguments, and a sample time")
        period = settings.get("ts", given[needed] if given[needed:] else None)
        is_sampled = period is not None and self.array(period).flat() != [0]
        time = _DISCRETE if is_sampled or name == "filt" else _CONTINUOUS
        if name == "zpk":
            top = self.arithmetic.with_roots(self._roots(given[0]))
            top = self.arithmetic.product(self.array(given[2]).number("the gain"), top)
            return scalar_model(
                Quotient(top, self.arithmetic.with_roots(self._roots(given[1]))), time
            )
        variable = _text(settings["variable"]) if "variable" in settings else None
        ascending = name == "filt" or variable in ("z^-1", "q^-1")
        return Transfer(self._ratios(given[0], given[1], ascending), time)

    @staticmethod
    def _settings(arguments: Sequence[Node]) -> dict[str, Node]:
        if len(arguments) % 2:
            raise InputError("a property has no value")
        pairs = zip(arguments[::2], arguments[1::2])
        settings = {(_text(key) or "").lower(): value for key, value in pairs}
        for key in settings:
            if "delay" in key:
                raise InputError(DELAY)
            if key not in ("ts", "variable") and not is_label(key):
                raise InputError(f"the property '{plain(key)}' is not read")
        return {key: value for key, value in settings.items() if not is_label(key)}

    def _cells(self, node: Node) -> list[list[list[Number]]]:
        """Lists of coefficients, of which there is one unless it is a cell array."""
        is_cell = node.kind == "call" and node.text == _CELL
        rows = [row.parts for row in node.parts[0].parts] if is_cell else [[node]]
        check_shape(rows)
        arrays = [[self.array(x) for x in row] for row in rows]
        if any(a.nrows > 1 and a.ncols > 1 for row in arrays for a in row):
            raise InputError("coefficients must be a vector")
        return [[a.flat() for a in row] for row in arrays]

    def _ratios(self, above: Node, below: Node, ascending: bool) -> list[list[Quotient]]:
        """With `ascending`, the coefficients are those of 1, 1/z, 1/z^2, ..."""
        tops, bottoms, do = self._cells(above), self._cells(below), self.arithmetic
        if len(bottoms) == len(bottoms[0]) == 1:
            bottoms = [bottoms[0] * len(row) for row in tops]
        if list(map(len, tops)) != list(map(len, bottoms)):
            raise InputError("there must be a denominator for each numerator")
        pairs = map(zip, tops, bottoms)
        if ascending:
            return [[do.at_reciprocal(do.of(n[::-1], d[::-1])) for n, d in row] for row in pairs]
        return [[do.of(n, d) for n, d in row] for row in pairs]

    def _roots(self, node: Node) -> list[tuple[Number, Number]]:
        """Real and imaginary parts. A root is read as a polynomial in i."""

        def with_unit(tree: Node) -> Node:
            if tree.kind == "number" and tree.text[-1] in "ijIJ":
                parts = [Node("number", tree.text[:-1]), Node("name", "1i")]
                return Node("chain", parts=parts, ops=["*"])
            return tree._replace(parts=list(map(with_unit, tree.parts)))

        def variables(name: str) -> Value | None:
            if isinstance(known := self._variables(name), Transfer):
                raise InputError("a zero or a pole must be a number")
            return scalar_model(VARIABLE) if known is None and name in ("i", "j", "1i") else known

        value = ModelEvaluator(self.reading, variables, self.arithmetic, self._free).value(
            with_unit(node)
        )
        if isinstance(value, Array):
            return [(x, 0) for x in value.flat()]
        roots = []
        for g in (g for row in value.rows for g in row):
            real, imaginary, *higher = [*powers_of(g.top), 0]
            if higher[1:] or len(powers_of(g.bottom)) > 1:
                raise InputError("write a complex zero or pole as a + b*i")
            scale = Fraction(1) / g.bottom
            roots.append((real * scale, imaginary * scale))
        return roots

    def _part(self, part: str, source: Node) -> Array:
        """A matrix of ss(G) or of tf2ss(num, den), or a list of coefficients of tfdata(G, 'v')."""
        do, first = self.arithmetic, source.parts[0]
        if source.text == "tf2ss":
            tops, bottom = self.array(first), self.array(source.parts[1])
            if bottom.nrows != 1:
                raise InputError("the denominator of tf2ss must be a row")
            rows = [[do.of(top, bottom.flat())] for top in tops.rows]
            check_shape(rows)
            G = Transfer(rows)
        else:
            G = self.model(first)
        if source.text == "tfdata":
            g = self._single(G, "the model of tfdata")
            top, below = powers_of(g.top), powers_of(g.bottom)
            length = max(len(top), len(below))
            chosen = top if part == "num" else below
            return Array([(chosen + [0] * length)[:length][::-1]], length)
        M = realized(G, do, first_row=True)[part]
        note = f"`{source.text}` gives the {form_name(G, first_row=True)}, with nothing cancelled."
        if source.text != "tf2ss":
            note = (
                f"The script's transfer function was realized in {form_name(G, first_row=True)},"
                " with nothing cancelled. MATLAB may choose other states; where a pole cancels,"
                " observability depends on that choice."
            )
        self.reading.note(note)
        return Array.of(M)
