"""The matrices that a script defines. Only the assignments behind a needed one are evaluated."""

from __future__ import annotations

from collections import Counter

from ....errors import InputError
from ....exact import Matrix
from ....messages import plain, within
from ...entries.numerals import ascii_signs
from ...reading import Reading
from ..workspace import Workspace
from .arrays import Array
from .effects import Definition, Variables, assigned
from .evaluator import Evaluator
from .indexing import assign, delete
from .parser import parse
from .scopes import Scope, scopes


class Script(Workspace):
    def __init__(self, text: str, wanted: str, reading: Reading) -> None:
        """In a file of functions, the variables are those of the one that assigns `wanted`."""
        every = scopes(ascii_signs(text))
        self._reading = reading
        self._variables = variables = Variables(_main(every, wanted), every)
        self.places = {name: f"line {d.line}" for name, d in variables.definitions.items()}
        if opaque := variables.opaque:
            self.remark = f"Line {opaque.line} may define more by {opaque.obstacle}."

    def matrix(self, name: str) -> Matrix:
        definition = self._variables.current(name)
        if definition is None:
            raise InputError(self.missing(name))
        return self._value(definition).matrix()

    def missing(self, name: str) -> str:
        if line := self._variables.cleared.get(name):
            return f"{plain(name)} is cleared on line {line}"
        return super().missing(name)

    def time(self, name: str) -> tuple[str, str] | None:
        found = {}
        for system in self._variables.systems:
            if name in system.names and system.line >= self._variables.definitions[name].line:
                time = "discrete" if self._is_sampled(system.sample_time) else "continuous"
                found[time] = f"the call of ss on line {system.line}"
        return found.popitem() if len(found) == 1 else None

    def _is_sampled(self, sample_time: Definition | None) -> bool:
        if sample_time is None:
            return False
        try:
            return any(self._value(sample_time, self._reading.aside()).flat())
        except InputError:
            return True

    def _value(self, goal: Definition, reading: Reading | None = None) -> Array:
        """Evaluate in the script's order, and drop each value after its last use."""
        reading = reading or self._reading
        needs = _needs(goal, reading)
        users = Counter(used for uses in needs.values() for used in uses.values())
        values: dict[Definition, Array] = {}
        for definition in sorted(needs, key=lambda d: (not d.obstacle, d.serial)):
            uses = needs[definition]
            with within(f"line {definition.line}"):
                known = {name: values[used] for name, used in uses.items() if used in values}
                values[definition] = _evaluated(definition, known, reading)
            for used in uses.values():
                users[used] -= 1
                if not users[used]:
                    del values[used]
        return values[goal]


def _needs(goal: Definition, reading: Reading) -> dict[Definition, dict[str, Definition]]:
    """The definitions behind `goal`, each with those it uses. --set replaces a variable."""
    needs, pending = {}, [goal]
    while pending:
        if (definition := pending.pop()) not in needs:
            uses = definition.uses.items()
            needs[definition] = {name: d for name, d in uses if name not in reading.parameters}
            pending += needs[definition].values()
    return needs


def _evaluated(definition: Definition, known: dict[str, Array], reading: Reading) -> Array:
    if definition.obstacle:
        raise InputError(definition.obstacle)
    evaluator = Evaluator(reading, known.get)
    tree = parse(definition.value, script=True)
    value = evaluator.value(tree)
    if not definition.target:
        return value
    before = known.get(definition.name, Array([], 0))
    indices = evaluator.indices(before, parse(definition.target, script=True))
    if tree.kind == "grid" and not tree.rows:
        reading.spend(before.size // 20)
        return delete(before, indices)
    after = assign(before, indices, value)
    rewritten = (
        len(indices) == 1 or after.ncols != before.ncols or not indices[0] or indices[0].size > 1
    )
    reading.spend((after.size if rewritten else after.nrows + after.ncols) // 20)
    return after


def _main(every: list[Scope], wanted: str) -> Scope:
    """The code that runs first, unless only one other function assigns `wanted`."""
    first = every[0] if every[0].body or len(every) == 1 else every[1]
    holders = [s for s in every if any(wanted in assigned(x.tokens) for x in s.body)]
    if not holders or any(scope is first for scope in holders):
        return first
    if len(holders) > 1:
        lines = " and ".join(str(scope.header[0].line) for scope in holders[:2])
        raise InputError(f"the functions on lines {lines} both define {plain(wanted)}")
    return holders[0]
