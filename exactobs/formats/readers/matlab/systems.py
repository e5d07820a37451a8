"""From a script's calls to its plants, and to the time domain of each."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache

from ....errors import InputError
from ...reading import Reading
from ..workspace import Evidence
from .calls import CONTINUOUS, DISCRETE, Call, open_loop, undualized
from .definitions import Definition, alike, evaluate
from .effects import Effects
from .hints import Hint

_MAX_CALLS = 500
_TESTS = ("obsv", "ctrb", "the observability matrix", "the controllability matrix")
_CONVERSIONS = frozenset({"c2d", "c2dm", "d2c", "expm", "eye"})
"""What may lead to the other time domain; `eye` as in Euler's I + hA."""


@dataclass(eq=False)
class Plant:
    """Calls that agree on their matrices. `calls` is empty for a definition that no call uses."""

    matrices: dict[str, Definition]
    calls: list[Call] = field(default_factory=list)
    is_derived: bool = False
    """Whether its A is made from that of another, as a closed loop or an observer is."""

    @property
    def state(self) -> Definition:
        return self.matrices["A"]

    def agrees_with(self, call: Call) -> bool:
        shared = (role for role in "ABCE" if role in self.matrices and role in call.matrices)
        return all(alike(self.matrices[role], call.matrices[role]) for role in shared)


class Plants:
    def __init__(self, effects: Effects, reading: Reading) -> None:
        if len(effects.calls) > _MAX_CALLS:
            raise InputError(f"the calls of control functions are past the limit of {_MAX_CALLS}")
        self._reading = reading
        self._calls = [undualized(call, effects.variables) for call in effects.calls]
        self._hints = [hint for hint in map(self._hint, self._calls) if hint] + effects.hints
        self._named = {d.origin for d in effects.variables.history.get("A", [])}
        self._ancestors = cache(lambda definition: set(definition.ancestors()))
        self._numbers: dict[Definition, bool] = {}
        self.all = self._grouped()

    def _grouped(self) -> list[Plant]:
        plants: list[Plant] = []
        for call in self._calls:
            plant = next((p for p in reversed(plants) if p.agrees_with(call)), None)
            if plant is None:
                plants.append(plant := Plant({}))
            plant.matrices = call.matrices | plant.matrices
            plant.calls.append(call)
        for call in self._calls:  # a plant that only its closed loop is called on
            matrices = None if call.matrices["A"].origin in self._named else open_loop(call)
            known = [*self._named, *(plant.state for plant in plants)]
            if matrices and not any(alike(matrices["A"], state) for state in known):
                plants.append(Plant(matrices))
        states = {plant.state.origin for plant in plants}
        for k, plant in enumerate(plants):
            plant.is_derived = self._is_derived(plant.state.origin, states)
            # After ctrb(A, B), each of obsv(A, C1) and obsv(A, C2) has that B.
            for other in [*reversed(plants[:k]), *plants[k + 1 :]]:
                if alike(other.state, plant.state):
                    inherited = {role: d for role, d in other.matrices.items() if role in "BC"}
                    plant.matrices = inherited | plant.matrices
        return plants

    def _is_derived(self, state: Definition, called: set[Definition]) -> bool:
        """A(2, 1) = 5 amends A. What is named A is derived only from an A that was called."""
        while template := state.template:
            state = template
        sources = called & self._named if state in self._named else called | self._named
        first = state.first.origin
        bases = (d for d in self._ancestors(first) & sources if d.first.origin is not first)
        return any(d in called or not self._is_number(d) for d in bases)

    def _is_number(self, definition: Definition) -> bool:
        """As the area A of a tank is, which is no plant."""
        if definition not in self._numbers:
            try:
                self._numbers[definition] = evaluate(definition, self._reading).size == 1
            except InputError:
                values = (t.text for d in definition.ancestors() for t in d.value)
                self._numbers[definition] = not any(text[0] == "[" for text in values)
        return self._numbers[definition]

    def replaces_plant(self, state: Definition) -> bool:
        """Whether this A is made from an earlier A that the calls use."""
        return self._is_derived(state.origin, {plant.state.origin for plant in self.all})

    def listed(self) -> list[Plant]:
        """The plants, and those derived systems whose rank the script tests."""
        return [
            plant
            for plant in self.all
            if not plant.is_derived
            or any(call.function in _TESTS and not call.is_dual for call in plant.calls)
        ]

    def built_on(self, state: Definition) -> list[Plant]:
        """The derived systems that are made from this state matrix."""
        derived = (p for p in self.all if p.is_derived and p.calls and not alike(p.state, state))
        return [p for p in derived if state.origin in self._ancestors(p.state)]

    def evidence(self, state: Definition) -> list[Evidence]:
        """From the statements on this matrix; else on what is made of it; else on anything."""
        origin = state.origin
        direct, derived, unrelated = [], [], []
        if origin.stored:
            direct += [Hint(*found) for found in origin.stored[0].evidence(origin.stored[1])]
        for hint in self._hints:
            users = [d for d in hint.about if origin in self._ancestors(d)]
            if any(alike(d, state) for d in hint.about):
                direct.append(hint)
            elif not users:
                unrelated.append(hint)
            elif not any(self._is_converted(d, origin) for d in users):
                derived.append(hint)
        if any(self._is_converted(origin, d.origin) for hint in unrelated for d in hint.about):
            unrelated = []
        return [Evidence(hint.time, hint.source) for hint in direct or derived or unrelated]

    def _is_converted(self, result: Definition, source: Definition) -> bool:
        """Whether `result` is made from `source` in a way that may change the time domain."""
        steps = (d for d in self._ancestors(result) if d is not source)
        return any(
            any(t.text in _CONVERSIONS for t in step.value) and source in self._ancestors(step)
            for step in steps
        )

    def _hint(self, call: Call) -> Hint | None:
        about = [call.matrices["A"]]
        if call.sample_time is not None and self._is_sampled(call.sample_time):
            return Hint(DISCRETE, f"the sample time of {call.place}", about)
        if call.sample_time is not None:
            return Hint(CONTINUOUS, call.place, about)
        return Hint(call.time, call.place, about) if call.time else None

    def _is_sampled(self, sample_time: Definition) -> bool:
        """Only 0 means continuous; -1 and [] leave the period open."""
        try:
            return evaluate(sample_time, self._reading).flat() != [0]
        except InputError:
            return True
