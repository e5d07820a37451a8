"""The Symbolic Math Toolbox in a script: syms, sym, assume, assumeAlso and subs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....errors import InputError
from ....exact import Number
from ....exact.symbols.conditions import FALSE, Comparison, Condition, compare
from ....exact.symbols.formula import variable
from ....exact.symbols.signs import POSITIVE
from ....messages import hint, listed, plain, within
from ...entries.arithmetic import substituted
from ...entries.names import spelling
from ...entries.numerals import SIMPLE
from ...entries.symbols import comparison
from ...reading import Reading
from ..conditions import condition
from .definitions import Definition, evaluate
from .lexer import Token, statements
from .syntax import Tokens, arguments_at, arguments_of, parenthesized
from .variables import Variables, alias

_SETS = ("real", "positive", "integer", "rational", "clear")
_TEXT_MAKERS = ("char", "string", "num2str", "fileread")
_DECLARED = re.compile(r"([^\W\d]\w*)(\(.*?\))?|\[.*?\]|\d+")


@dataclass
class _Statement:
    """One that assumes `test`, or that `names` lie in `sets`. Only assumeAlso `adds`."""

    line: int
    names: set[str]
    sets: list[str]
    test: Definition | None = None
    adds: bool = False
    guard: str = ""
    declared: Definition | None = None


class Declarations:
    """The script's symbols, and what is assumed of them."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._statements: list[_Statement] = []
        self._holders: set[str] = set()
        """The variables that were made as symbols."""

    def syms(self, words: list[str], line: int, guard: str) -> None:
        found = list(_DECLARED.finditer(" ".join(words)))
        sets = [x[1] for x in found if x[1] in _SETS]
        has_size = any(not x[1] for x in found)
        for name, arguments in (x.groups() for x in found if x[1] and x[1] not in _SETS):
            if guard:
                self._variables.block(name, line, f"is declared {guard}")
            elif arguments or has_size:
                what = "function" if arguments else "array"
                self._variables.block(name, line, f"is a symbolic {what}, which is not read")
            else:
                self._declare(name, name, sets, line)

    def sym(self, name: str, value: Tokens, line: int) -> bool:
        """Follow m = sym('m') or sym('m', 'positive'); say whether it was that."""
        arguments = arguments_of(value, "sym") or []
        if not arguments or any(t.kind not in ("string", "op") for x in arguments for t in x):
            return False
        symbol, *sets = _strings(value) or [""]
        if not symbol.isidentifier() or symbol == "pi" or not set(sets) <= set(_SETS):
            return False
        self._declare(name, symbol, sets, line, adds=not sets)
        return True

    def _declare(
        self, name: str, symbol: str, sets: list[str], line: int, adds: bool = False
    ) -> None:
        self._holders |= {name, symbol}
        new = Definition(name, line, next(self._variables.serials), symbol=symbol)
        self._variables.store(new)
        self._statements.append(_Statement(line, {spelling(symbol)}, sets, adds=adds, declared=new))

    def assume(self, tokens: Tokens, words: list[str] | None, guard: str) -> None:
        """assume(m > 0), assume(m, 'positive') or Octave's `assume m positive`."""
        line = tokens[0].line
        subject: Tokens = (arguments_at(tokens, 0) or [[]])[0]
        sets = _strings(tokens)
        if words:
            sets = [word for word in words if word in _SETS]
            names = [Token("name", word, line, True) for word in words if word not in _SETS]
            subject = [Token("op", "[", line), *names, Token("op", "]", line)]
        elif inside := arguments_of(subject, "in"):
            subject = inside[0]
        test = self._variables.definition("", line, subject)
        named = {spelling(d.symbol) for d in test.ancestors() if d.symbol}
        adds = tokens[0].text == "assumeAlso"
        self._statements.append(_Statement(line, named, sets, test, adds, guard))

    def with_full_subs(self, tokens: Tokens) -> Tokens:
        """subs(A) and eval(A) with the symbols and values spelt out; 'k' in subs as the symbol."""
        result = list(tokens)
        for k in reversed(range(len(tokens))):
            word, line = tokens[k].text, tokens[k].line
            if word not in ("subs", "eval") or self._variables.current(word):
                continue
            first, *others = arguments_at(result, k) or [[]]
            end = k + 2 + len(first)
            if others and word == "subs":
                stop = end + 1 + len(others[0])
                result[end:stop] = map(self._unquoted, result[end:stop])
            elif first and not others:
                sources = list(self._variables.definition("", line, first).ancestors())
                names = sorted({d.symbol for d in sources if d.symbol})
                if word == "subs" or (names and not any(map(_may_be_text, sources))):
                    names = [x for x in names if self._variables.current(x)]
                    lists = _listed(list(map(alias, names)), line) + _listed(names, line)
                    result[k:end] = [result[k]._replace(text="subs"), *result[k + 1 : end], *lists]
        return result

    def _unquoted(self, token: Token) -> Token:
        name = alias(token.text[1:-1])
        is_symbol = token.kind == "string" and name in self._variables.symbols
        return token._replace(kind="name", text=name) if is_symbol else token

    def doubt(self, symbol: str, text: str) -> str | None:
        """MATLAB itself would stop at a name that is neither assigned nor declared."""
        known = {*self._holders, *self._variables.taken}
        if symbol in map(spelling, known) or not re.search(rf"\b{symbol}\b", text):
            return None
        close = hint(symbol, sorted(known - set("ABCD"))) if len(symbol) > 1 else ""
        return (
            f"The script neither assigns nor declares {symbol}, so it was taken for a symbol"
            f"{close if '?' in close else '.'}"
        )

    def _in_force(self, reading: Reading) -> Iterator[_Statement]:
        """A symbol that is declared anew after the matrices took it belongs to another exercise."""
        last = {
            name: k
            for k, statement in enumerate(self._statements)
            if statement.declared in reading.symbols.reached
            for name in statement.names
        }
        ended: set[str] = set()
        for k, statement in enumerate(self._statements):
            if statement.declared:
                ended |= {name for name in statement.names if k > last.get(name, k)}
            if ended.isdisjoint(statement.names):
                yield statement

    def assumptions(self, reading: Reading) -> list[Condition]:
        """Those about the symbols that the problem uses, with the values of --set put in."""
        free = reading.symbols.names.keys() - reading.symbols.replaced
        used = (reading.used_parameters | reading.symbols.names.keys()) & self._holders
        values = {spelling(x): value for x, value in reading.parameters.items() if x in used}
        aside = reading.aside()
        aside.parameters = {x: v for x, v in reading.parameters.items() if x not in self._holders}
        kept: list[tuple[int, set[str], Comparison | InputError]] = []
        for statement in self._in_force(reading):
            if not statement.adds:
                kept = [entry for entry in kept if entry[1].isdisjoint(statement.names)]
            if statement.names.isdisjoint({*free, *values}):
                continue
            try:
                tests = list(_tests(statement, aside))
                kept += [(statement.line, set(test.polynomial.symbols), test) for test in tests]
            except InputError as error:
                kept += [(statement.line, {name}, error) for name in sorted(statement.names)]
        found = []
        for line, names, test in kept:
            with within(f"the assumption on line {line}"):
                if isinstance(test, InputError):
                    if names & free:
                        raise test
                elif names & free or names <= values.keys():
                    x = substituted(test.polynomial, values, reading)
                    found.append(comparison(x, test.signs))
                    if found[-1] == FALSE:
                        given = listed(sorted(names & values.keys()))
                        raise InputError(f"{plain(test.text)} is broken by the value of {given}")
        return found


def _tests(statement: _Statement, reading: Reading) -> Iterator[Comparison]:
    test = statement.test

    def values(tokens: Tokens) -> list[Number]:
        if test is None:
            return [variable(name) for name in statement.names]
        return evaluate(replace(test, value=tokens), reading).flat()

    if statement.guard:
        raise InputError(f"it is made {statement.guard}, and may not hold")
    for word in set(statement.sets) - {"real", "positive", "clear"}:
        raise InputError(
            f"{listed(sorted(statement.names))} is declared {plain(word)}, but a claim is decided"
            " for all real values; leave that out, or give a value with --set"
        )
    found: list[Condition] = []
    if "positive" in statement.sets:
        found = [compare(x, POSITIVE) for x in values(test.value if test else ())]
    elif test is not None and not statement.sets:
        found = [condition(test.value, values, reading)]
    for whole in found:
        for part in [whole] if isinstance(whole, Comparison) or not whole.every else whole.parts:
            if not isinstance(part, Comparison):
                raise InputError("it is never true, or has alternatives, which cannot be assumed")
            yield part


def as_typed(text: str) -> str:
    """An expression without the lists that `with_full_subs` has added."""
    return re.sub(r",\[(?:sym\('\w+'\),?)*\],\[[\w,]*\]", "", text)


def _may_be_text(definition: Definition) -> bool:
    """Which `eval` would run."""
    return any(t.kind == "string" or t.text in _TEXT_MAKERS for t in definition.value)


def _listed(names: list[str], line: int) -> list[Token]:
    """The further argument `, [a, b]`."""
    comma = Token("op", ",", line)
    inside = [t for name in names for t in (comma, Token("name", name, line))][1:]
    return [comma, Token("op", "[", line), *inside, Token("op", "]", line)]


def _strings(tokens: Tokens) -> list[str]:
    return [t.text[1:-1] for t in tokens if t.kind == "string"]


def without_toolbox_syntax(tokens: Tokens) -> Tokens:
    """With sym('1/3') as sym(1/3), and the braces of subs(A, {m, k}, {1, 2}) as brackets."""
    result: list[Token] = []
    has_subs = any(t.text == "subs" for t in tokens)
    for k, token in enumerate(tokens):
        text = token.text[1:-1]
        is_number = token.kind == "string" and (SIMPLE.fullmatch(text) or text == "pi")
        if is_number and k > 1 and (tokens[k - 2].text, tokens[k - 1].op) == ("sym", "("):
            result += parenthesized(statements(text, script=False)[0], token.line)
        elif has_subs and token.op in ("{", "}") and (token.op == "}" or _starts_list(tokens, k)):
            result.append(token._replace(text="[" if token.op == "{" else "]"))
        else:
            result.append(token)
    counts = [sum(t.op == bracket for t in result) for bracket in "{}"]
    return result if counts[0] == counts[1] else tokens


def _starts_list(tokens: Tokens, position: int) -> bool:
    """Unlike the brace of c{1}."""
    return position > 0 and tokens[position - 1].op == ","
