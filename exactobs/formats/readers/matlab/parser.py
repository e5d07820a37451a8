"""Tokens to a tree, by MATLAB's rules for precedence and for spaces inside brackets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....errors import InputError
from ....messages import plain, quoted
from ...limits import check_depth
from .lexer import Token

_END = Token("op", "the end", 0, True)
_PRODUCTS = ("*", "/", "\\", ".*", "./", ".\\")
_POWERS = ("^", ".^", "**", ".**")


class Node(NamedTuple):
    """A "chain" applies `ops` from left to right, so a long sum is no deeper than a short one."""

    kind: str
    text: str = ""
    parts: Sequence[Node] = ()
    ops: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


def parse(tokens: Sequence[Token], script: bool) -> Node:
    parser = _Parser(tokens, script)
    tree = parser.expression()
    if parser.next is not _END:
        raise parser.unexpected()
    return tree


class _Parser:
    def __init__(self, tokens: Sequence[Token], script: bool) -> None:
        self.tokens, self.script = [*tokens, _END, _END], script
        self.position = self.depth = 0
        self.in_row = False

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def unexpected(self) -> InputError:
        token, before = self.next, self.tokens[self.position - 1]
        if token is _END:
            return InputError("the expression ends too early")
        if token.kind == "string":
            return InputError(f"{plain(token.text)} is text, not a number")
        after = f" after {quoted(before.text)}" if self.position else ""
        product = (
            before.ends_value and not token.spaced and (token.kind == "name" or token.op == "(")
        )
        advice = "; write a product with *" if product else ""
        return InputError(f"cannot read {quoted(token.text)}{after}{advice}")

    def expression(self) -> Node:
        parts = [self.sum()]
        while self.next.op == ":" and len(parts) < 3:
            self.take()
            parts.append(self.sum())
        return parts[0] if len(parts) == 1 else Node("range", parts=parts)

    def sum(self) -> Node:
        return self.chain(("+", "-"), self.product)

    def product(self) -> Node:
        return self.chain(_PRODUCTS, self.signed)

    def chain(self, operators: Sequence[str], operand: Callable[[], Node]) -> Node:
        parts, ops = [operand()], []
        while self.next.op in operators and not self.sign_starts_entry():
            ops.append(self.take().op)
            parts.append(operand())
        return Node("chain", parts=parts, ops=ops) if ops else parts[0]

    def sign_starts_entry(self) -> bool:
        """[1 -2] has two entries; [1 - 2] and [1-2] have one."""
        token, following = self.tokens[self.position : self.position + 2]
        return self.in_row and token.op in ("+", "-") and token.spaced and not following.spaced

    def signed(self, operand: Callable[[], Node] | None = None) -> Node:
        negative = False
        while self.next.op in ("+", "-"):
            negative ^= self.take().op == "-"
        tree = (operand or self.power)()
        return Node("negative", parts=[tree]) if negative else tree

    def power(self) -> Node:
        parts, ops = [self.primary()], []
        may_repeat = True
        while self.next.op in (*_POWERS, "'", ".'"):
            op = self.take().op
            if op not in _POWERS:
                ops.append("'")
                parts.append(Node("nothing"))
                continue
            if not may_repeat:  # MATLAB, Python and mathematics all differ here
                raise InputError("a tower of powers is ambiguous; use parentheses")
            may_repeat = self.script and self.next.op not in ("+", "-")
            ops.append(op.replace("**", "^"))
            parts.append(self.signed(self.primary))
        return Node("chain", parts=parts, ops=ops) if ops else parts[0]

    def primary(self) -> Node:
        if self.next.kind not in ("number", "grid", "name") and self.next.op not in ("(", "["):
            raise self.unexpected()
        token = self.take()
        if token.kind == "name" and self.next.op == "(" and not (self.in_row and self.next.spaced):
            self.take()
            return Node("call", token.text, self.nested(self.arguments, ")"))
        if token.op == "(":
            return Node("group", parts=self.nested(lambda: [self.expression()], ")"))
        if token.op == "[":
            return Node("matrix", parts=self.nested(self.matrix_rows, "]"))
        return Node(token.kind, "" if token.rows is not None else token.text, rows=token.rows or ())

    def nested(self, inside: Callable[[], list[Node]], closer: str) -> list[Node]:
        outer, self.in_row = self.in_row, closer == "]"
        self.depth += 1
        check_depth(self.depth)
        parts = inside()
        if self.next.op != closer:
            raise self.unexpected()
        self.take()
        self.in_row = outer
        self.depth -= 1
        return parts

    def arguments(self) -> list[Node]:
        parts = [] if self.next.op == ")" else [self.argument()]
        while self.next.op == ",":
            self.take()
            parts.append(self.argument())
        return parts

    def argument(self) -> Node:
        if self.next.op == ":" and self.tokens[self.position + 1].op in (",", ")"):
            self.take()
            return Node("all")
        return self.expression()

    def matrix_rows(self) -> list[Node]:
        rows = []
        while self.next.op != "]":
            if self.next.op in (";", "\n"):
                self.take()
            else:
                rows.append(Node("row", parts=self.entries()))
        return rows

    def entries(self) -> list[Node]:
        parts = []
        while self.next.op not in (";", "\n", "]"):
            parts.append(self.expression())
            if self.next.op == ",":
                self.take()
            elif not self.next.spaced and self.next.op not in (";", "\n", "]"):
                raise self.unexpected()
        return parts
