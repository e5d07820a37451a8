"""Which of a script's variables are transfer functions, and the plants that are made of them."""

from __future__ import annotations

from ....errors import InputError
from ...reading import Reading
from .calls import CONTINUOUS, Call
from .definitions import Definition, evaluate_model
from .functions import NAMES
from .hints import Hint
from .lexer import Token
from .models import CONNECTIONS, MAKERS, PART_OF
from .sampling import sampled
from .syntax import Tokens, arguments_at, arguments_of, parenthesized, string
from .variables import Variables

_PLANT_NAMES = frozenset({"g", "gp", "gs", "gz", "p", "plant", "sys"})
_MOST_PLANTS = 20


class Transfers:
    """Nothing is evaluated until the script has been read through."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._known: dict[Definition, None] = {}
        self._realizations: dict[Call, Definition | None] = {}
        """Each with the model whose time domain it has."""
        self._sampled: dict[Call, Call] = {}
        """What c2d made of a bare transfer function, each with the realization that it took."""

    def __contains__(self, definition: Definition | None) -> bool:
        return definition in self._known

    def notice(self, definition: Definition) -> None:
        """Call for each assignment."""
        if not definition.target and self._is_model(definition):
            self._known[definition] = None

    def keep(self, changed: Definition) -> None:
        """A model that has lost its value is still one, so that ss(G) can say why it has none."""
        self._known[changed] = None

    def _is_model(self, definition: Definition) -> bool:
        """It is made by tf, zpk or filt, or of such models by arithmetic."""
        tokens, found = definition.value, any(d in self for d in definition.uses.values())
        for k, token in enumerate(tokens):
            arguments = arguments_at(tokens, k) if token.kind == "name" else None
            if arguments is None or token.text in definition.uses:
                continue
            if token.text in MAKERS:
                found |= len(arguments) > 1 or any(map(string, arguments))
            elif token.text not in (*NAMES, *CONNECTIONS, "exp"):
                return False
        return found

    def _model_in(self, value: Tokens, function: str, line: int) -> Definition | None:
        """G, if the value is `function`(G, ...)."""
        arguments = arguments_of(value, function)
        if not arguments or function in self._variables.latest:
            return None
        model = self._variables.definition("", line, arguments[0])
        return model if self._is_model(model) else None

    def _part(self, part: str, value: Tokens, line: int) -> Definition:
        name = Token("name", part + PART_OF, line)
        found = self._variables.definition("", line, value)
        found.value, found.is_from_model = [name, *parenthesized(found.value, line)], True
        return found

    def realization(self, value: Tokens, function: str, line: int) -> Call | None:
        """The plant, if the value is ss(G), ssdata(G) or tf2ss(num, den), as `function` says."""
        count, model = len(arguments_of(value, function) or ()), None
        if function == "tf2ss":
            if count != 2 or function in self._variables.latest:
                return None
        elif count != 1 or (model := self._model_in(value, function, line)) is None:
            return None
        matrices = {role: self._part(role, value, line) for role in "ABCD"}
        call = Call(function, line, next(self._variables.serials), matrices)
        self._realizations[call] = model
        return call

    def sampled(self, call: Tokens) -> Call | None:
        """The plant, if the call is c2d(G, T), which is read as c2d(ss(G), T)."""
        first, *rest = arguments_of(call, "c2d") or [[]]
        if not first or not rest:
            return None
        line = call[0].line
        as_ss = [Token("name", "ss", line), *parenthesized(first, line)]
        if (source := self.realization(as_ss, "ss", line)) is None:
            return None
        self._sampled[result := sampled(source, call, rest, self._variables)] = source
        return result

    def _samples_of_plants(self, calls: list[Call]) -> list[Call]:
        """As a rule c2d is of a controller or a filter, unless the script works with the matrices
        of the result, or has no other plant."""
        named = self._variables.history.get("A", [])
        states = [*named, *(call.matrices["A"] for call in calls)]
        used = {source for state in states for source in state.ancestors()}
        is_bare = not states and self._realizations.keys() <= set(self._sampled.values())
        kept = []
        for result, source in self._sampled.items():
            model = self._realizations[source]
            own = list(model.uses.values()) if model and len(model.value) == 1 else []
            is_alone = is_bare and all(plant in own for plant in self._likely_plants())
            if is_alone or result.matrices["A"] in used:
                kept.append(result)
            else:
                del self._realizations[source]
        return kept

    def coefficients(self, value: Tokens, line: int) -> list[Definition] | None:
        """The results of tfdata(G, 'v')."""
        options = (arguments_of(value, "tfdata") or [])[1:]
        if list(map(string, options)) != ["v"] or not self._model_in(value, "tfdata", line):
            return None
        return [self._part(part, value, line) for part in ("num", "den")]

    def plants(self, calls: list[Call], reading: Reading) -> tuple[list[Call], list[Hint]]:
        """The realizations that are the script's plants, and hints for want of any other.

        Beside calls on other matrices, a realization that no call uses is as a rule a controller
        or a filter. A script with no matrices at all has its transfer functions as its plants.
        """
        named = self._variables.history.get("A", [])
        samples = self._samples_of_plants(calls)
        calls, found = calls + samples, list(self._realizations)
        if calls:
            states = [call.matrices["A"] for call in calls]
            used = {source for state in states for source in state.ancestors()}
            found = [call for call in found if call.matrices["A"] in used]
        elif not found and not named:
            found = [self._unrealized(model) for model in self._likely_plants()]
        hints = []
        for call in found:
            if (model := self._realizations[call]) is None:
                hints.append(Hint(CONTINUOUS, call.place))
                continue
            try:
                call.time = evaluate_model(model, reading).time
            except InputError:
                call.time = None  # the error comes again if the plant is taken
        return found + samples, hints

    def _likely_plants(self) -> list[Definition]:
        """Those named like a plant, or else those that are made of no other, but for s and z."""
        models = [d for d in self._known if not _is_variable(d)]
        named = [d for d in models if d.name.lower().replace("_", "") in _PLANT_NAMES]
        sources = set(models)
        plain = [d for d in models if sources.isdisjoint(d.uses.values())]
        # A model that was changed afterwards, as by a delay, is the changed one.
        latest = self._variables.latest
        chosen = [
            d if latest.get(d.name) in (None, *self._known) else latest[d.name]
            for d in named or plain
        ]
        return chosen[-_MOST_PLANTS:]

    def _unrealized(self, model: Definition) -> Call:
        line, matrices = model.line, {}
        inner = [Token("name", "ss", line), *parenthesized([Token("name", model.name, line)], line)]
        for role in "ABCD":
            value = [Token("name", role + PART_OF, line), *parenthesized(inner, line)]
            serial = next(self._variables.serials)
            matrices[role] = Definition(
                f"{model.name}.{role}", line, serial, value, uses={model.name: model}
            )
        call = Call(model.name, line, next(self._variables.serials), matrices)
        self._realizations[call] = model
        return call


def _is_variable(definition: Definition) -> bool:
    """As after s = tf('s')."""
    first, *_ = arguments_of(definition.value, definition.function) or [[]]
    return definition.function in MAKERS and string(first) is not None
