"""The value that a variable has at one point of a script, and its evaluation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from ....errors import InputError
from ....messages import plain, within
from ...reading import Reading
from ..transfer.quotients import Arithmetic
from ..transfer.realizing import Transfer
from ..workspace import Workspace
from .arrays import Array
from .evaluator import Evaluator, Free
from .functions import NAMES
from .indexing import assign, delete
from .models import ModelEvaluator, Value, makes_model, parsable
from .parser import parse
from .syntax import Tokens, arguments_of, spelled

_OCTAVE_CONSTANTS = ("e", "I", "J")
_SAME_MATRIX = ("subs", "double", "vpa", "simplify")


@dataclass(eq=False)
class Hold:
    """A zero-order hold: the continuous plant's `matrices` by role, and the sampled A and B."""

    place: str
    matrices: dict[str, Definition]
    period: Definition
    results: dict[str, Definition] = field(default_factory=dict)


@dataclass(eq=False)
class Definition:
    """An assignment of `value`, to the indices in `target` if any; or an `obstacle` to one.

    The argument of a call is a definition without a name. `serial` orders all definitions.
    """

    name: str
    line: int
    serial: int
    value: Tokens = ()
    target: Tokens = ()
    uses: dict[str, Definition] = field(default_factory=dict)
    obstacle: str = ""
    stored: tuple[Workspace, str] | None = None
    """The file that it is loaded from, and its name there."""
    is_from_model: bool = False
    """Whether it is read out of a model object, as in A = sys.A."""
    symbol: str = ""
    """The name of the symbol that it declares."""
    taken: Collection[str] = ()
    """The names that the file assigns somewhere. Such a name is never a symbol undeclared."""
    hold: Hold | None = None
    """The sampling that it is a result of."""

    @property
    def origin(self) -> Definition:
        """The definition that this one merely copies, as A = F copies that of F."""
        found = self
        while len(found.value) == 1 and found.uses and not (found.target or found.obstacle):
            (found,) = found.uses.values()
        return found

    @property
    def first(self) -> Definition:
        """The whole assignment that this one, or a run of indexed assignments, amends."""
        found = self
        while found.target and found.name in found.uses:
            found = found.uses[found.name]
        return found

    @property
    def function(self) -> str:
        """The name that its value starts with."""
        return self.value[0].text if self.value else ""

    @property
    def template(self) -> Definition | None:
        """The variable that this one only gives values to, as A in double(subs(A, k, 2))."""
        value = self.value
        while value and value[0].text in _SAME_MATRIX and value[0].text not in self.uses:
            value = (arguments_of(value, value[0].text) or [()])[0]
        if len(value) != 1 or self.target or (source := self.uses.get(value[0].text)) is None:
            return None
        return source.origin

    def ancestors(self) -> Iterator[Definition]:
        """This definition and all whose entries flow into it. A size is no entry."""
        seen, pending = {self}, [self]
        while pending:
            definition = pending.pop()
            yield definition
            if definition.function not in ("size", "length", "numel"):
                new = [used for used in definition.uses.values() if used not in seen]
                seen.update(new)
                pending += new


def alike(one: Definition, other: Definition) -> bool:
    """Whether both are written the same way in the same variables, and so have one value."""
    one, other = one.origin, other.origin
    if one is other:
        return True
    if not one.value or one.target or other.target or one.uses != other.uses:
        return False
    return spelled(one.value) == spelled(other.value)


def evaluate(goal: Definition, reading: Reading) -> Array:
    with reading.symbols.apart():
        value = _value(goal, reading)
    if not isinstance(value, Array):
        raise InputError(
            f"line {goal.line}: {plain(goal.name or 'it')} is a transfer function, not a matrix"
        )
    return value


def evaluate_model(goal: Definition, reading: Reading) -> Transfer:
    if isinstance(value := _value(goal, reading), Array):
        raise InputError(f"line {goal.line}: expected a transfer function, found a matrix")
    return value


def _value(goal: Definition, reading: Reading) -> Value:
    """Evaluate in the script's order, and drop each value after its last use."""
    needs = _needs(goal, reading)
    users = Counter(used for uses in needs.values() for used in uses.values())
    values: dict[Definition, Value] = {}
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
    needs: dict[Definition, dict[str, Definition]] = {}
    pending = [goal]
    while pending:
        definition = pending.pop()
        if definition not in needs:
            reading.spend(20)
            uses = {} if definition.obstacle else definition.uses
            needs[definition] = {x: d for x, d in uses.items() if x not in reading.parameters}
            pending += needs[definition].values()
    return needs


def _evaluated(definition: Definition, values: dict[str, Value], reading: Reading) -> Value:
    if definition.obstacle:
        raise InputError(definition.obstacle)
    if definition.stored:
        file, name = definition.stored
        return Array.of(file.matrix(name))
    known = {name: value for name, value in values.items() if isinstance(value, Array)}
    if len(known) < len(values) or makes_model(definition.value):
        if definition.target:
            raise InputError("an indexed assignment with transfer functions is not read")
        models = ModelEvaluator(reading, values.get, Arithmetic(reading, False), Free.NOWHERE)
        return models.value(parse(parsable(definition.value), script=True))
    if definition.symbol:
        reading.symbols.reached.add(definition)
        given = reading.parameter(definition.symbol)
        return Array.scalar(reading.symbol(definition.symbol) if given is None else given)

    def variable(name: str) -> Array | None:
        is_unset = name not in known and reading.parameter(name) is None
        if is_unset and (name in definition.taken or name in _OCTAVE_CONSTANTS):
            shown = plain(name)
            raise InputError(
                f"{shown} has no value on this line; declare it with `syms {shown}`,"
                f" or give it one with --set {shown}=VALUE"
            )
        return known.get(name)

    function = definition.function
    has_text = any(t.kind == "string" or t.op in ("==", "@") for t in definition.value)
    if has_text and function not in NAMES and arguments_of(definition.value, function):
        raise InputError(f"{plain(function)}(...) cannot be evaluated exactly")
    evaluator = Evaluator(reading, variable, Free.AMONG_NUMBERS)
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
    is_one_row = len(indices) == 2 and indices[0] is not None and indices[0].size <= 1
    shares_other_rows = is_one_row and after.ncols == before.ncols
    copied = after.nrows + after.ncols if shares_other_rows else after.size
    reading.spend(copied // 20)
    return after
