"""Every definition that a script's variables have had."""

from __future__ import annotations

from itertools import count

from ....messages import plain
from .definitions import Definition
from .functions import NAMES
from .lexer import Token
from .syntax import Tokens, arguments_at

_CONSTANTS = frozenset({"end", "pi", "i", "j", "eps", "inf", "Inf", "nan", "NaN", "rand", "randn"})
_TRUTH_VALUES = {"true": "1", "false": "0"}


class Variables:
    def __init__(self, functions: set[str]) -> None:
        self.functions = functions
        """The names of the file's own functions."""
        self.latest: dict[str, Definition] = {}
        self.history: dict[str, list[Definition]] = {}
        self.taken: set[str] = set()
        """The names that the file assigns somewhere, and that are not built in."""
        self.symbols: dict[str, Definition] = {}
        """Each declared symbol under its `alias`, whatever its name has been assigned since."""
        self.cleared: dict[str, int] = {}
        self.opaque: Definition | None = None
        """The last statement that may have changed any variable."""
        self.serials = count()
        self._doubts: dict[tuple[str, Definition], Definition] = {}

    def store(self, definition: Definition) -> None:
        if definition.symbol:
            self.symbols[alias(definition.symbol)] = definition
        self.latest[definition.name] = definition
        self.history.setdefault(definition.name, []).append(definition)

    def current(self, name: str) -> Definition | None:
        """A field goes with its struct, and anything with an opaque statement."""
        parts = name.split(".", 20)
        owners = (".".join(parts[:k]) for k in range(1, len(parts) + 1))
        found = [self.latest[x] for x in owners if x in self.latest]
        if not found:
            return None
        last = max(found, key=lambda d: d.serial)
        if self.opaque and self.opaque.serial > last.serial:
            return self._doubt(name, self.opaque, last)
        if last.name != name:
            return self._doubt(name, last, last)
        return last

    def _doubt(self, name: str, cause: Definition, last: Definition) -> Definition:
        """What stands for `name` after a statement that changed it in an unknown way."""
        if (name, cause) not in self._doubts:
            if cause is self.opaque:
                why = f"may be changed by {cause.obstacle}"
                why += f" (--use A={name}@{last.line} takes it as it was)" * (name == "A")
            else:
                why = f"comes from {makers(cause)}, which cannot be evaluated exactly"
            doubt = self.obstacle(name, cause.line, why)
            if cause.obstacle and cause is not self.opaque:
                doubt.obstacle = cause.obstacle
            doubt.uses = {last.name: last}
            doubt.is_from_model = cause is not self.opaque
            self._doubts[name, cause] = doubt
        return self._doubts[name, cause]

    def obstacle(self, name: str, line: int, why: str) -> Definition:
        return Definition(name, line, next(self.serials), obstacle=f"{plain(name)} {why}")

    def block(self, name: str, line: int, why: str) -> None:
        """Make the variable unusable, with the reason for a refusal."""
        self.store(self.obstacle(name, line, why))

    def hide_all(self, cause: str, line: int) -> None:
        self.opaque = Definition("", line, next(self.serials), obstacle=cause)

    def definition(self, name: str, line: int, value: Tokens, target: Tokens = ()) -> Definition:
        """The expression `value` with the variables as they are now."""
        value = [self._without_truth_value(token) for token in value]
        tokens = [*target, *value]
        uses = {}
        for k, token in enumerate(tokens):
            if token.kind == "name" and token.text not in uses:
                is_call = k + 1 < len(tokens) and tokens[k + 1].op == "(" and token.text != name
                if used := self._used(token.text, line, is_call):
                    uses[token.text] = used
        return Definition(name, line, next(self.serials), value, target, uses, taken=self.taken)

    def _without_truth_value(self, token: Token) -> Token:
        if token.kind == "name" and token.text in _TRUTH_VALUES and token.text not in self.latest:
            return token._replace(kind="number", text=_TRUTH_VALUES[token.text])
        return token

    def _used(self, name: str, line: int, is_call: bool) -> Definition | None:
        if found := self.symbols.get(name) or self.current(name):
            return found
        if name in self.functions:
            return self.obstacle(name, line, "is a function of the file, which is not run")
        if self.opaque and not is_call and name not in _CONSTANTS and name not in NAMES:
            why = f"may come from {self.opaque.obstacle}; give a number with --set {name}=VALUE"
            return self.obstacle(name, line, why)
        return None


def alias(symbol: str) -> str:
    """A name for a symbol that no variable can have."""
    return f"sym('{symbol}')"


def makers(definition: Definition) -> str:
    """The functions behind a value that is no matrix, such as "`ss` of `tf`"."""
    names: list[str] = []
    pending = [definition.origin]
    while pending and len(names) < 3:
        made = pending.pop().origin
        if made.function == "ss" and len(arguments_at(made.value, 0) or ()) != 1:
            break
        if len(made.value) > 1 and made.value[1].op == "(" and made.function not in made.uses:
            names.append(f"`{plain(made.function)}`")
            pending += list(made.uses.values())[:1]
    return " of ".join(names) or "a value that is not a matrix"
