"""What each statement does to the variables. Nothing is evaluated until a matrix is needed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from itertools import count, pairwise

from ....messages import plain
from .functions import NAMES
from .lexer import Token
from .scopes import Scope, Statement

_ASSIGNING = re.compile(r"(\.?[-+*/\\^|&])?=")
_EVALUATING = frozenset({"eval", "evalc", "evalin", "assignin", "run", "source", "keyboard"})
_LOADING = frozenset({"load", "uiload", "uiopen", "uiimport", "feval", "builtin"})
_HARMLESS = frozenset(
    """axes axis beep box camlight cla clc clf close colorbar colormap commandwindow dbstop diary
    disp display drawnow echo figure format gca gcf grid hold home legend more nexttile pause pwd
    rng rotate3d sgrid shg snapnow subplot tic toc ver version warning who whos workspace zgrid
    zoom ans exit quit arguments date clock pi true false fprintf plot title xlabel ylabel
    error assert""".split()  # noqa: SIM905
)


@dataclass(eq=False)
class Definition:
    """An assignment of `value`, to the indices in `target` if any; or an `obstacle` to one."""

    name: str
    line: int
    serial: int
    value: Sequence[Token] = ()
    target: Sequence[Token] = ()
    uses: dict[str, Definition] = field(default_factory=dict)
    obstacle: str = ""


@dataclass(frozen=True)
class System:
    """A call ss(A, B, C, D, ...): the names of its state matrix, and the sample time if given."""

    names: tuple[str, ...]
    line: int
    sample_time: Definition | None


def _top_level(tokens: Sequence[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens outside all brackets, and the outermost opening brackets."""
    depth = 0
    for k, token in enumerate(tokens):
        if not depth:
            yield k, token
        depth += (token.op in ("(", "[", "{")) - (token.op in (")", "]", "}"))


def _arguments(tokens: Sequence[Token], name: str) -> list[Sequence[Token]] | None:
    """The arguments, if the tokens are exactly a call of `name`."""
    if [t.text for _, t in _top_level(tokens)] != [name, "("]:
        return None
    inside = tokens[2:-1]
    commas = [-1, *(k for k, t in _top_level(inside) if t.op == ","), len(inside)]
    return [inside[a + 1 : b] for a, b in pairwise(commas)]


def _targets(left: Sequence[Token]) -> list[str]:
    """The variables on the left of an assignment."""
    if left and left[0].kind == "keyword":  # for k = ..., or for (k = ...)
        return [t.text for t in left if t.kind == "name"][:1]
    inside = left[1:-1] if left and left[0].op == "[" else left
    return [
        t.text
        for k, t in _top_level(inside)
        if t.kind == "name" and (not k or inside[k - 1].op != ".")
    ]


def assigned(tokens: Sequence[Token]) -> list[str]:
    """Every variable that a statement assigns, in MATLAB's ways and in Octave's."""
    names: list[str] = []
    starts = [0]
    for k, token in enumerate(tokens):
        if token.op in ("(", "[", "{"):
            starts.append(k + 1)
        elif token.op in (")", "]", "}"):
            starts.pop()
        elif token.op in (",", ";"):
            starts[-1] = k + 1
        elif _ASSIGNING.fullmatch(token.op):
            opener = starts[-1] - 1
            is_option = len(starts) > 1 and (  # plot(x, Color="r")
                tokens[opener].op == "," or (opener > 0 and tokens[opener - 1].kind == "name")
            )
            names += [] if is_option else _targets(tokens[starts[-1] : k])
            starts[-1] = k + 1
    if len(tokens) > 2 and any(a.op + b.op in ("++", "--") for a, b in (tokens[:2], tokens[-2:])):
        names += [t.text for t in tokens if t.kind == "name"][:1]
    return names


class Variables:
    """The last definition of each variable once a scope's statements are through."""

    def __init__(self, scope: Scope, every: Sequence[Scope]) -> None:
        self.definitions: dict[str, Definition] = {}
        self.cleared: dict[str, int] = {}
        self.systems: list[System] = []
        self.opaque: Definition | None = None
        """The last statement that may have changed any variable."""
        self._serials = count()
        self._functions = {name for other in every for name in other.signature[:1]}
        self._meddlers = {
            name for other in every if _meddles(other) for name in other.signature[:1]
        }
        self._shared = {x for inner in scope.nested for s in inner.body for x in assigned(s.tokens)}
        for name in scope.signature[1:]:
            why = f"is an input of the function; give its value with --set {plain(name)}=VALUE"
            self._block(name, scope.header[0].line, why)
        for statement in scope.body:
            self._statement(statement)

    def current(self, name: str) -> Definition | None:
        """A field goes with its struct, and anything with an opaque statement."""
        parts = name.split(".", 20)
        owners = (".".join(parts[:k]) for k in range(1, len(parts) + 1))
        found = [self.definitions[x] for x in owners if x in self.definitions]
        if not found:
            return None
        last = max([*found, *filter(None, [self.opaque])], key=lambda d: d.serial)
        if last is self.opaque:
            return self._obstacle(name, last.line, f"may be changed by {last.obstacle}")
        if last.name != name and not last.obstacle:
            return self._obstacle(name, last.line, "comes from a value that is not a matrix")
        return last

    def _obstacle(self, name: str, line: int, why: str) -> Definition:
        return Definition(name, line, next(self._serials), obstacle=f"{plain(name)} {why}")

    def _block(self, name: str, line: int, why: str) -> None:
        self.definitions[name] = self._obstacle(name, line, why)

    def _definition(
        self, name: str, line: int, value: Sequence[Token], target: Sequence[Token] = ()
    ) -> Definition:
        uses = {}
        for used in {t.text for t in (*target, *value) if t.kind == "name"}:
            if found := self.current(used):
                uses[used] = found
            elif used in self._functions:
                uses[used] = self._obstacle(
                    used, line, "is a function of the file, which is not run"
                )
            elif used == name and self.opaque:
                uses[used] = self._obstacle(used, line, f"may come from {self.opaque.obstacle}")
        return Definition(name, line, next(self._serials), value, target, uses)

    def _statement(self, statement: Statement) -> None:
        tokens, guard = statement
        first, line = tokens[0], tokens[0].line
        names = assigned(tokens)
        called = {t.text for t in tokens if t.kind == "name" and not self.current(t.text)}
        called -= set(names)
        equals = next((k for k, t in _top_level(tokens) if _ASSIGNING.fullmatch(t.op)), 0)
        if first.kind == "keyword" and first.text in ("global", "persistent", "catch"):
            names = [t.text for t in tokens[1:] if t.kind == "name"]
            self._shared.update(names if first.text == "global" else ())
            guard = f"by `{first.text}`"
        if not guard and equals and first.kind != "keyword" and self._assign(tokens, equals, names):
            names = []
        elif not equals and first.kind == "name":
            self._command(tokens, guard)
        for name in names:
            self._block(
                name,
                line,
                f"is changed {guard or 'in a way that'}"
                f"{', which' if guard else ''} cannot be evaluated exactly",
            )
        self._calls(called, tokens, equals)

    def _calls(self, called: set[str], tokens: Sequence[Token], equals: int) -> None:
        line = tokens[0].line
        for name in sorted(called & _EVALUATING | called & self._meddlers):
            self._hide(name, line)
        if foreign := sorted(called - NAMES - _HARMLESS):
            for name in self._shared - set(assigned(tokens)):
                self._block(name, line, f"is shared, and `{plain(foreign[0])}` may change it")
        if "set" in called and len(tokens) > 2:
            self._changed_system(tokens[2].text, line)
        if "ss" in called:
            start = next(k for k, t in enumerate(tokens) if t.text == "ss")
            after = [k for k, _ in _top_level(tokens[start:])][2:]
            arguments = _arguments(tokens[start : start + after[0] if after else None], "ss")
            if arguments and len(arguments) >= 4:
                is_whole = equals == 1 and start == 2 and not after
                self._system(arguments, tokens[0].text if is_whole else "", line)

    def _hide(self, name: str, line: int) -> None:
        why = f"`{plain(name)}`, which is not run"
        self.opaque = Definition("", line, next(self._serials), obstacle=why)

    def _assign(self, tokens: Sequence[Token], equals: int, names: list[str]) -> bool:
        """Record the assignment, unless it has a form that we do not follow."""
        left, value, line = tokens[:equals], tokens[equals + 1 :], tokens[0].line
        shape = [t.op or t.kind for _, t in _top_level(left)]
        if op := tokens[equals].op[:-1]:  # Octave's A += B
            value = [
                *left,
                *(Token("op", x, line) for x in (op, "(")),
                *value,
                Token("op", ")", line),
            ]
        if len(names) == 1 and shape in (["name"], ["name", "("]):
            name = names[0]
            self.definitions[name] = self._definition(name, line, value, left if left[1:] else ())
            owner, _, member = name.rpartition(".")
            if member in ("a", "b", "c", "Ts", "ts"):
                self._changed_system(owner, line)
            return True
        outputs = [t for t in left[1:-1] if t.op != ","]
        is_size = shape == ["["] and len(outputs) == 2 and len(_arguments(value, "size") or ()) == 1
        if is_size:
            comma = Token("op", ",", line)
            sizes = [
                self._definition(
                    t.text, line, [*value[:-1], comma, Token("number", k, line), value[-1]]
                )
                for t, k in zip(outputs, "12")
                if t.kind == "name"
            ]
            self.definitions.update({d.name: d for d in sizes})
        return is_size

    def _command(self, tokens: Sequence[Token], guard: str) -> None:
        name, line = tokens[0].text, tokens[0].line
        has_words = len(tokens) > 1 and tokens[1].kind == "words"
        words = tokens[1].text if has_words else " ".join(t.text for t in tokens[2:-1])
        if self.current(name):
            if has_words and re.search(r"=|\+\+|--", words):
                self._block(name, line, "is changed in a way that cannot be evaluated exactly")
        elif name in ("clear", "clearvars") and (has_words or not _has_variables(tokens[2:])):
            self._clear(re.findall(r"""[^\s,'"]+""", words), name, line, guard)
        elif name == "syms":
            for symbol in re.findall(r"\w+", words):
                self._block(
                    symbol, line, f"is a free symbol; give it a value with --set {symbol}=VALUE"
                )
        elif name in _LOADING or name in ("clear", "clearvars"):
            self._hide(name, line)
        elif not words.strip() and name not in _HARMLESS and name not in self._functions:
            self._hide(name, line)  # a call without arguments may be a script

    def _clear(self, words: list[str], command: str, line: int, guard: str) -> None:
        kept: list[str] = []
        if "-except" in words:
            words, kept = words[: words.index("-except")], words[words.index("-except") + 1 :]
        if len(words) == 1 and words[0].lstrip("-") in ("all", "variables", "classes"):
            words = []
        if any(word.startswith("-") or word == "global" for word in words + kept):
            self._hide(command, line)
            return
        for name in list(self.definitions):
            owner = name.partition(".")[0]
            if _matches(owner, words or ["*"]) and not _matches(owner, kept):
                if guard:
                    self._block(name, line, f"is cleared {guard}")
                else:
                    del self.definitions[name]
                    self.cleared[name] = line
        if not (words or kept or guard):
            self.opaque = None

    def _system(self, arguments: list[Sequence[Token]], name: str, line: int) -> None:
        whole = self.definitions.get(name)
        is_plain = whole is not None and not whole.obstacle
        for key, value in zip("ABC", arguments if is_plain else ()):
            self.definitions[f"{name}.{key}"] = self._definition(f"{name}.{key}", line, value)
        labels = [value[0].text.strip("'\"").lower() if value else "" for value in arguments]
        sample: Sequence[Token] | None = None
        if "ts" in labels[4:-1]:
            sample = arguments[labels.index("ts", 4) + 1]
        elif len(arguments) > 4 and not any(t.kind == "string" for t in arguments[4]):
            sample = arguments[4]
        names = (f"{name}.A", *(t.text for t in arguments[0] if len(arguments[0]) == 1))
        self.systems.append(
            System(names, line, self._definition("", line, sample) if sample else None)
        )

    def _changed_system(self, name: str, line: int) -> None:
        """Its sample time or matrices are set under another name."""
        if any(f"{name}.A" in system.names for system in self.systems):
            self.systems = [s for s in self.systems if f"{name}.A" not in s.names]
            self._block(name, line, "is changed in a way that cannot be evaluated exactly")


def _matches(name: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(name, pattern.replace("[", "")) for pattern in patterns)


def _has_variables(tokens: Sequence[Token]) -> bool:
    return any(t.kind == "name" for t in tokens)


def _meddles(scope: Scope) -> bool:
    """Whether a function reaches into its caller's variables."""
    return any(t.text in ("assignin", "evalin") for s in scope.body for t in s.tokens)
