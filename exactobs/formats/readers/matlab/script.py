"""The matrices and systems of a script. Only the assignments behind a needed one are evaluated."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ....errors import InputError
from ....exact import Matrix
from ....messages import listed, plain
from ...entries.numerals import ascii_signs
from ...reading import Reading
from ..workspace import Evidence, Part, System, Workspace, sibling
from .definitions import Definition, Hold, alike, evaluate
from .effects import Effects
from .sampling import is_sampled
from .scopes import Scope, scopes
from .storage import OpenFile
from .symbols import as_typed
from .syntax import assigned, spelled
from .systems import Plant, Plants


class Script(Workspace):
    way_on = "You can run the script, save its matrices with save('plant.mat'), and give that file."

    def __init__(self, text: str, wanted: str, reading: Reading, open_file: OpenFile) -> None:
        """In a file of functions, the variables are those of the one that assigns `wanted`."""
        every = scopes(ascii_signs(text))
        main = _main(every, wanted.partition("@")[0].partition("(")[0])
        aside = reading.aside()
        effects = Effects(main, every, open_file, aside)
        self._reading = reading
        self._for_D = reading.aside()
        self._for_D.symbols = reading.symbols
        reading.symbols.declarations.append(lambda: effects.declarations.assumptions(reading))
        reading.symbols.doubts.append(lambda symbol: effects.declarations.doubt(symbol, text))
        self._variables = effects.variables
        self._test_matrices = effects.test_matrices
        self._plants = Plants(effects, aside)
        self.places = {  # after `syms R L C`, none of them is a matrix of the plant
            name: f"line {d.line}" for name, d in self._variables.latest.items() if not d.symbol
        }
        if opaque := self._variables.opaque:
            self.remark = f"Line {opaque.line} may define more by {opaque.obstacle}."

    def matrix(self, name: str) -> Matrix:
        """`name` may be "A@12", the definition of A on line 12."""
        definition = self._find(name)
        if definition is None:
            raise InputError(self.missing(name))
        return evaluate(definition, self._reading).matrix()

    def _find(self, reference: str) -> Definition | None:
        name, at, line = reference.partition("@")
        if not at:
            return self._variables.current(name)
        found = [d for d in self._variables.history.get(name, []) if str(d.line) == line]
        return found[-1] if found else None

    def missing(self, name: str) -> str:
        base, at, line = name.partition("@")
        if at and base in self._variables.history:
            lines = listed(dict.fromkeys(str(d.line) for d in self._variables.history[base]))
            return f"{plain(base)} is not assigned on line {plain(line)}, but on {lines}"
        if cleared := self._variables.cleared.get(name):
            return f"{plain(name)} is cleared on line {cleared}"
        return super().missing(name)

    def part(self, reference: str, reading: Reading) -> Part:
        definition = self._find(reference)
        return self._part(definition) if definition else super().part(reference, reading)

    def _part(self, definition: Definition, role: str = "") -> Part:
        """Its other lines are the ends of the name's other definitions, and later amendments."""
        others = [d for d in self._versions(definition.name) if not alike(d, definition)]
        others = [d for d in others if not d.obstacle and d not in self._test_matrices]
        reading = self._for_D if role == "D" else self._reading
        return Part(
            definition.name or plain(" ".join(as_typed(spelled(definition.value)).split()), 40),
            f"line {definition.line}",
            lambda: evaluate(definition, reading).matrix(),
            [d.line for d in others if d.line != definition.line],
        )

    def _versions(self, name: str) -> list[Definition]:
        """Each value that a name has before it is assigned anew. Placeholders do not count."""
        history = self._variables.history.get(name, [])
        ends = [d for d, after in pairwise(history) if not after.target] + history[-1:]
        return [d for d in ends if (d.value or d.stored) and d.function != "[]"]

    def evidence(self, name: str) -> Sequence[Evidence]:
        state = self._find(name.partition("(")[0])
        return self._plants.evidence(state) if state else []

    def likely_matrices(self) -> list[str]:
        """Those that are written out, and so are not results of the script."""
        written = []
        for name in super().likely_matrices():
            definition = self._variables.latest[name]
            is_literal = definition.first.function.startswith("[") or definition.stored
            is_result = definition.uses.keys() & {"A", "B", "C"} - {name}
            if is_literal and not is_result and definition not in self._test_matrices:
                written.append(name)
        return written

    def systems(self) -> Sequence[System]:
        return [self._system(plant) for plant in self._every_plant()]

    def _every_plant(self) -> list[Plant]:
        """Those of the calls, and each A that is only the base of a closed loop or has no call."""
        plants = self._plants.listed()
        has_calls = any(not plant.is_derived for plant in plants)
        for state in self._versions("A"):
            is_called = any(alike(state, plant.state) for plant in [*plants, *self._plants.all])
            if not is_called and (not has_calls or self._plants.built_on(state)):
                plants.append(Plant({"A": state}))
        return sorted(plants, key=lambda p: p.calls[0].serial if p.calls else p.state.serial)

    def system(self, use: Mapping[str, str]) -> System | None:
        plant = self._asked_for(use) if "A" in use else self._meant(use)
        return self._system(plant) if plant else None

    def _asked_for(self, use: Mapping[str, str]) -> Plant | None:
        name, at, line = use["A"].partition("@")
        state = self._find(use["A"])
        plants = [p for p in self._plants.all if state and alike(p.state, state)]
        if at and not plants:  # the line where its definition starts, or that of a call
            for plant in self._plants.all:
                lines = [plant.state.first.line, *(call.line for call in plant.calls)]
                if plant.state.name == name and line in map(str, lines):
                    plants.append(plant)
        if plants:
            return self._best(plants, use)
        return Plant({"A": state}) if state and (at or is_sampled(state)) else None

    def _meant(self, use: Mapping[str, str]) -> Plant | None:
        """The script's last A if the calls use it, and else the last system."""
        named = self._variables.latest.get("A") or next(reversed(self._versions("A")), None)
        if named:
            sources = set(named.ancestors())
            held = [
                d for d in self._variables.history.get("A", []) if d in sources and is_sampled(d)
            ]
            if held:  # the plant that it was made of is another system
                own = [p for p in self._plants.all if alike(p.state, held[-1])]
                calls = [p for p in own if p.state.name] or own
                best = self._best(calls, use) if calls else Plant({})
                return Plant(best.matrices | {"A": held[-1]}, best.calls)
            own = [p for p in self._plants.all if alike(p.state, named) and not p.is_derived]
            if own:
                return self._best(own, use)
            # In m = minreal(sys); A = m.A, that A is the last word, though no call uses it.
            has_no_rival = all(p.is_derived or p.state in sources for p in self._plants.all)
            is_meant = (named.origin.is_from_model and has_no_rival) or self._plants.built_on(named)
            if is_meant and not self._plants.replaces_plant(named):
                return Plant({"A": self._variables.current("A") or named})
        plants = [plant for plant in self._every_plant() if not plant.is_derived]
        if not self._plants.all or not plants:
            return None
        for role in "CB":  # --use C=C1 points to the system that has C1
            having = [p for p in plants if role in p.matrices]
            plants = [p for p in having if p.matrices[role].name == use.get(role)] or plants
        return self._best([p for p in plants if alike(p.state, plants[-1].state)], use)

    @staticmethod
    def _best(plants: list[Plant], use: Mapping[str, str]) -> Plant:
        """Of plants with one A, the last of those whose C, and then B, has the expected name."""

        def rank(plant: Plant) -> list[bool]:
            names = {role: d.name for role, d in plant.matrices.items()}
            return [names.get(role) == use.get(role, role) for role in "CB"]

        return max(reversed(plants), key=rank)

    def _system(self, plant: Plant) -> System:
        if (hold := plant.state.origin.hold) and hold.results["A"] is plant.state.origin:
            return self._held_system(plant, hold)
        named = self._variables.latest.get("A")
        return System(
            plant.calls[0].place if plant.calls else f"line {plant.state.line}",
            {role: self._part(definition, role) for role, definition in plant.matrices.items()},
            self._plants.evidence(plant.state),
            {role: [self._part(d, role) for d in self._nearby(plant, role)] for role in "BCD"},
            is_named_plant=named is not None and alike(named, plant.state),
            derived=[p.calls[0].place for p in self._plants.built_on(plant.state)],
            sampled_as=self._sampled_names(plant.state)[:1],
        )

    def _sampled_names(self, source: Definition) -> list[str]:
        """The variables that hold what sampling makes of this A or B."""
        return [
            name
            for name, d in self._variables.latest.items()
            if (hold := d.origin.hold)
            and any(
                x is d.origin and alike(hold.matrices[k], source) for k, x in hold.results.items()
            )
        ]

    def _held_system(self, plant: Plant, hold: Hold) -> System:
        """The continuous plant with its period. The outputs are those that the script uses."""
        matrices = hold.matrices | {k: d for k, d in plant.matrices.items() if k in "CD"}
        if not plant.calls or plant.calls[-1].place == hold.place:
            later = [d for d in self._nearby(plant, "C") if d.serial > hold.results["A"].serial]
            matrices |= {"C": later[0]} if later and not is_sampled(later[0]) else {}
        parts = {role: replace(self._part(d, role), other_lines=()) for role, d in matrices.items()}
        B = plant.matrices.get("B", hold.results["B"])
        if B.origin is not hold.results["B"]:

            def mismatch() -> Matrix:
                raise InputError(f"line {B.line}: A comes from {hold.place}, and this B does not")

            parts["B"] = Part(B.name, f"line {B.line}", mismatch)
        source = Plant(hold.matrices)
        nearby = {role: self._nearby(plant, role) or self._nearby(source, role) for role in "CD"}
        return System(
            hold.place,
            parts,
            [Evidence("continuous", hold.place)],
            {role: [self._part(d, role) for d in found] for role, found in nearby.items()},
            period=self._part(hold.period),
            sampled_inputs=self._sampled_names(hold.matrices["B"]),
        )

    def _nearby(self, plant: Plant, role: str) -> list[Definition]:
        """What is named like the plant's B, C or D while its A lasts, the likeliest first."""
        state, history = plant.state, self._variables.history
        name = sibling(state.name, role)
        if name not in history:
            name = role if "A" not in history or state.origin.name == "A" else ""
        states = [d for d in history.get(state.name, []) if not d.target]
        end = min((d.serial for d in states if d.serial > state.serial), default=math.inf)
        found = [d for d in history.get(name, []) if d.serial < end]
        found = [d for d in found if d not in self._test_matrices and not d.symbol]
        if not found:
            return []
        if plant.calls:
            at_call = [d for d in found if d.serial < plant.calls[-1].serial][-1:]
        else:
            at_call = [d for d in found if d.serial < state.serial][-1:]
        # One from before this A belongs to it only in a script that defines A last.
        defines_it_first = bool(states) and found[0].serial < states[0].serial
        is_own = bool(at_call) and (defines_it_first or at_call[0].serial > state.first.serial)
        amends = found[-1].target and not plant.calls
        order = [*at_call, found[-1]] if is_own and not amends else [found[-1], *at_call]
        return list(dict.fromkeys(order))


def _main(every: list[Scope], wanted: str) -> Scope:
    """The code that runs first, unless only one other function assigns `wanted`."""
    first = every[0] if every[0].body or len(every) == 1 else every[1]
    holders = [s for s in every if any(wanted in assigned(tokens) for tokens in s.body)]
    if not holders or any(scope is first for scope in holders):
        return first
    if len(holders) > 1:
        lines = " and ".join(str(scope.header[0].line) for scope in holders[:2])
        raise InputError(f"the functions on lines {lines} both define {plain(wanted)}")
    return holders[0]
