"""Which statements run. A branch on constants is followed; a loop never is."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ....errors import InputError
from ....exact import Formula, Number
from ....messages import plain
from ...reading import Reading
from .definitions import evaluate
from .lexer import ENDS, Token
from .scopes import OPENERS, Scope, keyword
from .syntax import Tokens, arguments_of, outline, split, string, top_level
from .variables import Variables

_COMPARISONS: dict[str, Callable[[Number, Number], bool]] = {
    "==": operator.eq,
    "~=": operator.ne,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_CONDITIONAL = ("if", "switch")


@dataclass
class _Block:
    """An open block. In `runs` and `has_run`, None means that we cannot tell."""

    opener: Token
    subject: Number | str | None = None
    runs: bool | None = None
    """Whether the present branch runs, and just once."""
    has_run: bool | None = False
    """Whether this branch or an earlier one runs."""
    advice: str = ""

    def enter(self, condition: bool | None) -> None:
        if self.has_run or condition is False:
            self.runs = False
        else:
            self.runs = condition if self.has_run is False else None
            self.has_run = condition


class Branches:
    def __init__(self, variables: Variables, reading: Reading) -> None:
        self._variables, self._reading = variables, reading
        self._blocks: list[_Block] = []

    def statements(self, scope: Scope) -> Iterator[tuple[Tokens, str]]:
        """Each statement that may run, with the reason if it might not run exactly once.

        A condition is decided when it is reached, so the caller must keep the variables current.
        """
        early_exit = ""
        for tokens in scope.body:
            word = keyword(tokens)
            self._follow(word, tokens)
            if any(block.runs is False for block in self._blocks):
                continue
            unsure = [block for block in self._blocks if block.runs is None]
            if word in ("return", "exit", "quit"):
                if not unsure:
                    return
                early_exit = f"after the `{word}` on line {tokens[0].line}"
            elif unsure:
                opener, advice = unsure[-1].opener, unsure[-1].advice
                yield tokens, f"inside the `{opener.text}` of line {opener.line}{advice}"
            else:
                yield tokens, early_exit

    def _follow(self, word: str, tokens: Tokens) -> None:
        if word in OPENERS:
            self._blocks.append(_Block(tokens[0]))
        if not self._blocks:
            return
        block = self._blocks[-1]
        if word in ENDS or word == "until":
            self._blocks.pop()
        elif word in ("if", "elseif", "switch", "case", "else", "otherwise"):
            # In a loop, a later statement may change the condition for the next round.
            outer = self._blocks[:-1]
            if all(b.opener.text in _CONDITIONAL and b.runs is not False for b in outer):
                self._branch(block, word, tokens[1:])

    def _branch(self, block: _Block, word: str, rest: Tokens) -> None:
        if word == "switch":
            block.subject = self._constant(rest)
        elif word == "case":
            block.enter(self._matches(block.subject, rest))
        else:
            block.enter(self._holds(rest) if word in ("if", "elseif") else True)
        names = [t.text for t in rest if t.kind == "name"]
        if word in _CONDITIONAL and len(names) == 1 and not any(t.kind == "string" for t in rest):
            block.advice = f" (--set {plain(names[0])}=VALUE chooses a branch)"

    def _matches(self, subject: Number | str | None, case: Tokens) -> bool | None:
        is_list = outline(case) == ["{"]
        options = [self._constant(x) for x in (split(case[1:-1], ",") if is_list else [case])]
        if subject is None or None in options:
            return None
        return subject in options

    def _holds(self, tokens: Tokens) -> bool | None:
        """The truth of a condition on numbers and texts, by MATLAB's order of operators."""
        for sign, deciding in (("|", True), ("&", False)):
            parts = [part for part in split(tokens, sign) if part]  # || is two tokens
            if len(parts) > 1:
                if sign == "|" and _mixes_long_and_short(tokens):
                    return None
                truths = [self._holds(part) for part in parts]
                if deciding in truths:
                    return deciding
                return None if None in truths else not deciding
        for k, token in top_level(tokens):
            if token.op in _COMPARISONS:
                return self._compare(token.op, tokens[:k], tokens[k + 1 :])
        form = outline(tokens)
        if form[:1] in (["~"], ["!"]) and form[1:] in (["name"], ["("], ["name", "("]):
            truth = self._holds(tokens[1:])
            return None if truth is None else not truth
        if form == ["("]:
            return self._holds(tokens[1:-1])
        if texts := arguments_of(tokens, "strcmp") or arguments_of(tokens, "strcmpi"):
            values = [x for x in map(self._constant, texts) if isinstance(x, str)]
            if tokens[0].text == "strcmpi":
                values = [x.lower() for x in values]
            return values[0] == values[1] if len(values) == 2 else None
        value = self._constant(tokens)
        return None if value is None or isinstance(value, str) else value != 0

    def _compare(self, sign: str, left: Tokens, right: Tokens) -> bool | None:
        x, y = self._constant(left), self._constant(right)
        if isinstance(x, str) or isinstance(y, str):
            return x == y if sign == "==" and isinstance(x, str) and isinstance(y, str) else None
        return None if x is None or y is None else _COMPARISONS[sign](x, y)

    def _constant(self, tokens: Tokens) -> Number | str | None:
        if not tokens:
            return None
        if outline(tokens) == ["("]:
            return self._constant(tokens[1:-1])
        definition = self._variables.definition("", tokens[0].line, tokens)
        origin = definition.origin
        text = None if origin.obstacle or origin.target else string(origin.value)
        if text is not None:
            return text
        try:
            value = evaluate(definition, self._reading).number("a condition")
        except InputError:
            return None
        return None if isinstance(value, Formula) else value


def _mixes_long_and_short(tokens: Tokens) -> bool:
    """In a | b && c the | binds first, unlike in a || b && c. We decide only the usual forms."""
    form = "".join(outline(tokens))
    return "&&" in form and "|" in form.replace("||", "")
