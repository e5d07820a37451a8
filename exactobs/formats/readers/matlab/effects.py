"""What each statement does to the variables. Only conditions are evaluated on the way."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ....messages import plain
from ...reading import Reading
from ..transfer.quotients import DELAY
from . import calls
from .branches import Branches
from .calls import Call
from .definitions import Definition
from .functions import NAMES
from .hints import TIMED, Hint, hints_in
from .lexer import Token
from .models import is_label
from .sampling import SAMPLERS, sampled
from .scopes import Scope
from .storage import OpenFile, Storage, command_words
from .symbols import Declarations, without_toolbox_syntax
from .syntax import (
    ASSIGNING,
    Tokens,
    arguments_of,
    assigned,
    outline,
    parenthesized,
    string,
    top_level,
)
from .transfers import Transfers
from .variables import Variables, makers

_EVALUATING = frozenset({"eval", "evalc", "evalin", "assignin", "run", "source", "keyboard"})
_LOADING = frozenset({"uiload", "uiopen", "uiimport", "feval", "builtin"})
_HARMLESS = frozenset(
    """axes axis beep box camlight cla clc clf close colorbar colormap commandwindow dbstop diary
    disp display drawnow echo figure format gca gcf grid hold home legend more nexttile pause pwd
    rng rotate3d sgrid shg snapnow subplot tic toc ver version warning who whos workspace zgrid
    zoom ans exit quit arguments date clock pi true false fprintf plot title xlabel ylabel
    error assert cvx_begin cvx_end cvx_clear cvx_status cvx_optval sisotool rltool simulink
    rank eig det poly roots norm real imag max min linspace sin cos exp num2str sprintf tf
    syms assume assumeAlso assumptions pretty end""".split()  # noqa: SIM905
)
_BUILT_IN = NAMES | _HARMLESS | {*calls.FUNCTIONS, *TIMED}
_UNFOLLOWED = "is changed in a way that cannot be evaluated exactly"


class Effects:
    """The variables, calls and hints of a scope, once its statements are through."""

    def __init__(
        self, scope: Scope, every: Sequence[Scope], open_file: OpenFile, reading: Reading
    ) -> None:
        self._functions = {other.signature[0]: other for other in every if other.signature}
        self.variables = Variables(set(self._functions))
        self.variables.taken = {x for s in every for x in _assigned_in(s)} - NAMES - {"pi"}
        self.declarations = Declarations(self.variables)
        self.calls: list[Call] = []
        self.hints: list[Hint] = []
        self.test_matrices: set[Definition] = set()
        """Controllability and observability matrices, whatever they are named."""
        self._storage = Storage(self.variables, open_file)
        self._models: dict[Definition, Call] = {}
        self._transfers = Transfers(self.variables)
        self._meddlers = {name for name, other in self._functions.items() if _meddles(other)}
        self._shared = {name for inner in scope.nested for name in _assigned_in(inner)}
        others = [other for other in every if other is not scope]
        self._assigned_elsewhere = {name for other in others for name in _assigned_in(other)}
        self._calls_other_files = any(map(self._calls_unknown, others))
        for name in scope.signature[1:]:
            why = f"is an input of the function; give its value with --set {plain(name)}=VALUE"
            self.variables.block(name, scope.header[0].line, why)
        for tokens, guard in Branches(self.variables, reading).statements(scope):
            tokens = self.declarations.with_full_subs(without_toolbox_syntax(tokens))
            self._statement(self._with_model_fields(tokens), guard)
        for other in others:
            for tokens in other.body:
                self.hints += hints_in(tokens, Variables(set()))
        realized, hints = self._transfers.plants(self.calls, reading)
        self.calls = sorted(self.calls + realized, key=lambda call: call.serial)
        if not self.hints and not any(call.time for call in self.calls):
            self.hints = hints

    def _calls_unknown(self, scope: Scope) -> bool:
        known = {*_BUILT_IN, *self._functions, *scope.signature, *_assigned_in(scope)}
        for tokens in scope.body:
            if tokens[0].text == "global":
                known.update(t.text for t in tokens)
        return any(t.kind == "name" and t.text not in known for s in scope.body for t in s)

    def _model(self, name: str) -> Call | None:
        definition = self.variables.current(name)
        return self._models.get(definition) if definition else None

    def _with_model_fields(self, tokens: Tokens) -> Tokens:
        """A model's sys.a is its sys.A."""
        result = list(tokens)
        for k, token in enumerate(tokens):
            owner, _, member = token.text.rpartition(".")
            if token.kind == "name" and member in tuple("abcde") and self._model(owner):
                result[k] = token._replace(text=f"{owner}.{member.upper()}")
        return result

    def _statement(self, tokens: Tokens, guard: str) -> None:
        variables, first = self.variables, tokens[0]
        names = assigned(tokens)
        unknown = {t.text for t in tokens if t.kind == "name" and not variables.current(t.text)}
        unknown -= variables.symbols.keys()
        made = calls.calls_in(tokens, variables)
        by_hand = calls.built_by_hand(tokens, variables)
        self.calls += made + by_hand
        self.hints += hints_in(tokens, variables)
        equals = next((k for k, t in top_level(tokens) if ASSIGNING.fullmatch(t.op)), 0)
        if first.kind == "keyword" and first.text in ("global", "persistent", "catch"):
            self._declare(tokens)
            return
        if equals and first.kind != "keyword" and not guard:
            self._assign(tokens, equals, names, made)
        else:
            if not equals and first.kind == "name":
                self._command(tokens, guard)
            why = f"is changed {guard}, which cannot be evaluated exactly" if guard else _UNFOLLOWED
            self._block_all(names, tokens[equals + 1 :], first.line, why)
        if names and (by_hand or any(call.function in ("ctrb", "obsv") for call in made)):
            self.test_matrices.add(variables.latest[names[0]])
        for name in names:
            self._change_transfer(*name.partition(".")[::2], line=first.line)
        self._call_others(unknown - set(names), tokens)

    def _change_transfer(self, name: str, *properties: str | None, line: int) -> None:
        """Setting a property of a transfer function is not followed, unless it is only a label."""
        changes = [x for x in properties if x is None or (x and not is_label(x))]
        if changes and self.variables.latest.get(name) in self._transfers:
            is_delay = "delay" in (changes[0] or "").lower()
            self.variables.block(name, line, f"is delayed: {DELAY}" if is_delay else _UNFOLLOWED)
            self._transfers.keep(self.variables.latest[name])

    def _declare(self, tokens: Tokens) -> None:
        word, line = tokens[0].text, tokens[0].line
        for name in (t.text for t in tokens[1:] if t.kind == "name"):
            self.variables.block(name, line, f"is changed by `{word}`, which is not followed")
            if word == "global":
                self._shared.add(name)

    def _block_all(self, names: list[str], value: Tokens, line: int, why: str) -> None:
        """The names get values that we cannot work out, but we keep what they are made of."""
        source = self.variables.definition("", line, value)
        for name in names:
            blocked = self.variables.obstacle(name, line, why)
            blocked.value, blocked.uses = source.value, source.uses
            blocked.is_from_model = source.function in ("ssdata", "dssdata", "tf2ss", "zp2ss")
            self.variables.store(blocked)
            owner, _, member = name.rpartition(".")
            if model := self._model(owner):
                self._change_model(owner, model, line).set_property(member, blocked)

    def _call_others(self, called: set[str], tokens: Tokens) -> None:
        """A function may change the variables that it shares with the script."""
        line = tokens[0].line
        for name in sorted(called & (_EVALUATING | self._meddlers)):
            self._hide(name, line)
        takes_function_by_name = any(t.kind == "string" for t in tokens)  # ode45('f', ...)
        trusted = NAMES | _HARMLESS if takes_function_by_name else _BUILT_IN
        suspects = sorted(called - trusted)
        if not suspects:
            return
        exposed = self._shared - set(assigned(tokens))
        if not self._calls_other_files and all(name in self._functions for name in suspects):
            exposed &= self._assigned_elsewhere
        for name in exposed:
            self.variables.block(name, line, f"is shared, and `{plain(suspects[0])}` may change it")

    def _hide(self, name: str, line: int) -> None:
        self.variables.hide_all(f"`{plain(name)}`, which is not run", line)

    def _assign(self, tokens: Tokens, equals: int, names: list[str], made: list[Call]) -> None:
        left, value, line = tokens[:equals], tokens[equals + 1 :], tokens[0].line
        if op := tokens[equals].op[:-1]:  # Octave's A += B
            value = [*left, Token("op", op, line), *parenthesized(value, line)]
        form = outline(left)
        if len(names) == 1 and form in (["name"], ["name", "("]):
            self._assign_one(names[0], value, left if left[1:] else (), line, made)
        elif form != ["["] or not self._assign_several(left[1:-1], value, line, made):
            maker = makers(self.variables.definition("", line, value))
            why = f"comes from {maker}, which cannot be evaluated exactly"
            self._block_all(names, value, line, why if "`" in maker else _UNFOLLOWED)

    def _assign_one(
        self, name: str, value: Tokens, target: Tokens, line: int, made: list[Call]
    ) -> None:
        if not target and self.declarations.sym(name, value, line):
            return
        copied = self._model(value[0].text) if len(value) == 1 else None
        definition = self.variables.definition(name, line, value, target)
        realized = None if target else self._transfers.realization(value, "ss", line)
        held = None if target or "." in name else self._sampled(value, made)
        self.variables.store(definition)
        self._transfers.notice(definition)
        owner, _, member = name.rpartition(".")
        if model := self._model(owner):
            self._change_model(owner, model, line).set_property(member, definition)
        elif target:
            return
        elif copied:
            self._name_model(definition, copied)
        elif held and "C" in held.matrices and value[0].text == "c2d":
            self._name_model(definition, held)
        elif held:  # with one output, the form for matrices gives A
            self._copy(name, held.matrices["A"], line)
        elif realized:
            definition.uses[f"{name}.A"] = realized.matrices["A"]
            self._name_model(definition, realized)
        elif made and made[0].function in calls.MODELS and arguments_of(value, made[0].function):
            definition.uses[f"{name}.A"] = made[0].matrices["A"]  # which may have no name
            self._name_model(definition, made[0])
        elif (arguments := arguments_of(value, "load")) and "load" not in definition.uses:
            self._storage.load_into(definition, [string(x) for x in arguments])

    def _sampled(self, value: Tokens, made: list[Call]) -> Call | None:
        """The sampled plant, if the value is c2d of a model or of matrices."""
        if not value or value[0].text not in SAMPLERS or value[0].text in self.variables.latest:
            return None
        function = value[0].text
        first, *rest = arguments_of(value, function) or [[]]
        source: Call | None
        if made and made[0].function == function:
            source, rest = made[0], rest[SAMPLERS[function] - 1 :]
        elif len(first) == 1:
            source = self._model(first[0].text)
        elif made and made[0].function in calls.MODELS and arguments_of(first, made[0].function):
            source = made[0]
        else:
            source = self._transfers.realization(first, "ss", value[0].line) if first else None
        if source is None:
            return self._transfers.sampled(value)
        if not rest:
            return None
        self.calls.append(result := sampled(source, value, rest, self.variables))
        return result

    def _change_model(self, name: str, model: Call, line: int) -> Call:
        """The call to amend. A model that was copied stays as it was under its other name."""
        owner = self.variables.latest[name]
        if sum(other is model for other in self._models.values()) > 1:
            serial = next(self.variables.serials)
            model = replace(model, line=line, serial=serial, matrices=dict(model.matrices))
            self._models[owner] = model
            self.calls.append(model)
        return model

    def _name_model(self, owner: Definition, model: Call) -> None:
        self._models[owner] = model
        for role, matrix in model.matrices.items():
            self._copy(f"{owner.name}.{role}", matrix, owner.line)

    def _copy(self, name: str, matrix: Definition, line: int) -> None:
        """Give one of a model's matrices a name."""
        if matrix.is_from_model and not matrix.name:  # a part of a realization
            matrix.name = name
        source = matrix.name or name
        serial, value = next(self.variables.serials), [Token("name", source, line)]
        copy = Definition(name, line, serial, value, uses={source: matrix}, is_from_model=True)
        self.variables.store(copy)

    def _assign_several(self, left: Tokens, value: Tokens, line: int, made: list[Call]) -> bool:
        """Follow size, ssdata, c2d, tf2ss and tfdata; say whether it was one of them."""
        outputs = [t for t in left if t.op != ","]
        if any(t.kind != "name" and t.op != "~" for t in outputs):
            return False
        if len(outputs) == 2 and len(arguments_of(value, "size") or ()) == 1:
            sizes = []
            for output, dimension in zip(outputs, "12"):
                extra = Token("op", ",", line), Token("number", dimension, line)
                call = [*value[:-1], *extra, value[-1]]
                sizes.append(self.variables.definition(output.text, line, call))
            for size in sizes:
                if size.name != "~":
                    self.variables.store(size)
            return True
        results = self._results(value, line, made)
        if not results or len(outputs) > len(results):
            return False
        for output, result in zip(outputs, results):
            if output.kind == "name":
                self._copy(output.text, result, line)
        return True

    def _results(self, value: Tokens, line: int, made: list[Call]) -> list[Definition] | None:
        """The matrices that a call takes out of a model."""
        function = value[0].text if value else ""
        model = self._model(value[2].text) if len(value) == 4 and function == "ssdata" else None
        if function in SAMPLERS and (model := self._sampled(value, made)):
            return [model.matrices[role] for role in "ABCD" if role in model.matrices]
        if model is None and len(inner := arguments_of(value, "ssdata") or []) == 1:
            model = self._sampled(inner[0], made)
        if model is None and function in ("ssdata", "tf2ss"):
            model = self._transfers.realization(value, function, line)
        if model and "E" not in model.matrices:
            return [model.matrices[role] for role in "ABCD"]
        return self._transfers.coefficients(value, line)

    def _command(self, tokens: Tokens, guard: str) -> None:
        name, line = tokens[0].text, tokens[0].line
        words = command_words(tokens)
        arguments = arguments_of(tokens, name) or []
        if self.variables.current(name):
            if outline(tokens) == ["name", "words"] and re.search(r"=|\+\+|--", tokens[1].text):
                self.variables.block(name, line, _UNFOLLOWED)
        elif name in ("clear", "clearvars") and words is not None:
            self._storage.clear(words, name, line, guard)
        elif name == "load" and words and not guard:
            self._storage.load(words, line)
        elif name == "syms":
            self.declarations.syms(words or [], line, guard)
        elif name in ("assume", "assumeAlso"):
            self.declarations.assume(tokens, words, guard)
        elif name in ("variable", "variables"):  # CVX's
            for symbol in re.findall(r"\w+", re.sub(r"\(.*?\)", "", " ".join(words or ()))):
                why = f"is an unknown of `{name}`; give it a value with --set {symbol}=VALUE"
                self.variables.block(symbol, line, why)
        elif name in ("cd", "chdir"):
            self._storage.has_left_folder = True
        elif name == "set" and len(tokens) > 2 and (model := self._model(tokens[2].text)):
            model = self._change_model(tokens[2].text, model, line)
            calls.set_properties(model, arguments[1:], self.variables)
            self._name_model(self.variables.latest[tokens[2].text], model)
        elif name == "set" and len(tokens) > 2:
            self._change_transfer(tokens[2].text, *map(string, arguments[1::2]), line=line)
        elif name in (*_LOADING, "load", "clear", "clearvars"):
            self._hide(name, line)
        elif words == [] and name not in _HARMLESS and name not in self._functions:
            self._hide(name, line)  # a call without arguments may be a script


def _assigned_in(scope: Scope) -> set[str]:
    return {name for tokens in scope.body for name in assigned(tokens)}


def _meddles(scope: Scope) -> bool:
    """Whether a function reaches into its caller's variables."""
    return any(t.text in ("assignin", "evalin") for tokens in scope.body for t in tokens)
