"""What one reading learns about the symbols: their names, and the values that they may take."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError
from ...exact import Formula, Number
from ...exact.symbols.conditions import FALSE, TRUE, Comparison, Condition, compare
from ...exact.symbols.constants import constant_signs
from ...exact.symbols.formula import variable
from ...exact.symbols.signs import Signs
from ...messages import plain
from ..limits import MAX_SYMBOLS
from .names import symbol_name


class Symbols:
    def __init__(self) -> None:
        self.names: dict[str, None] = {}
        """Every symbol that was met, even if it cancelled."""
        self.provisos: dict[Comparison, None] = {}
        """What the arithmetic so far needs: divisors are not zero, radicands not negative."""
        self.stated: dict[Condition, None] = {}
        """Assumptions that came with the entries, as a sympy symbol's do."""
        self.declarations: list[Callable[[], list[Condition]]] = []
        """A script's assumptions, which are read once it is known which symbols matter."""
        self.reached: set[object] = set()
        """The declarations of a script that the matrices rest on."""
        self.doubts: list[Callable[[str], str | None]] = []
        """For each file, what it says against taking a name for a symbol."""
        self.replaced: set[str] = set()
        """The symbols for which a script's `subs` gave values."""
        self.originals: dict[str, Any] = {}
        """The user's own sympy symbols."""
        self.has_euler = False
        """Whether e^x was read as exp(x)."""
        self.are_allowed = True

    def named(self, name: str) -> Formula:
        self.check_allowed(name)
        spelt = symbol_name(name)
        self.names[spelt] = None
        if len(self.names) > MAX_SYMBOLS:
            raise InputError(f"the problem is past the limit of {MAX_SYMBOLS} symbols")
        return variable(spelt)

    def check_allowed(self, what: object) -> None:
        if not self.are_allowed:
            raise InputError(f"{plain(what)} is not rational, and here a number must be")

    @contextmanager
    def forbidden(self) -> Iterator[None]:
        """Meanwhile a symbol or a constant is an error."""
        before, self.are_allowed = self.are_allowed, False
        try:
            yield
        finally:
            self.are_allowed = before

    @contextmanager
    def on_trial(self) -> Iterator[None]:
        """What is learnt from a value that then fails is forgotten."""
        before = dict(self.names), dict(self.provisos)
        try:
            yield
        except InputError:
            self.names, self.provisos = before
            raise

    @contextmanager
    def apart(self) -> Iterator[None]:
        """Meanwhile only the new provisos are seen, so that `subs` leaves the others alone."""
        before, self.provisos = self.provisos, {}
        try:
            yield
        finally:
            self.provisos = before | self.provisos

    def require(self, x: Number, signs: Signs, otherwise: str) -> None:
        """Go on for the values at which x has one of these signs. There must be some."""
        test = comparison(x, signs)
        if isinstance(test, Comparison):
            self.provisos[test] = None
        elif test == FALSE:
            raise InputError(otherwise)


def comparison(x: Number, signs: Signs) -> Condition:
    """That x has one of these signs, which is TRUE or FALSE unless x has symbols."""
    if not isinstance(x, Formula) or x.symbols:
        return compare(x, signs)
    own = constant_signs(x)
    if len(own) > 1:
        raise InputError(f"{plain(x)} cannot be told from zero; simplify it")
    return TRUE if own <= signs else FALSE
