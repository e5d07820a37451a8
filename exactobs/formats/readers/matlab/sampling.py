"""What c2d and c2dm give. Such a matrix has no value here: it stands for a plant and a period."""

from __future__ import annotations

from ....messages import plain
from .calls import DISCRETE, Call
from .definitions import Definition, Hold
from .syntax import Tokens, spelled, string
from .variables import Variables

SAMPLERS = {"c2d": 2, "c2dm": 4}
"""How many matrices each takes before the period, where it takes no model."""


def sampled(source: Call, value: Tokens, rest: list[Tokens], variables: Variables) -> Call:
    """The model that the call `value` makes of `source`. `rest` starts with the period."""
    function, line = value[0].text, value[0].line
    hold = None
    if (why := _obstacle(source, rest)) is None:
        why = "and so is read only as it stands, as the plant's A or B"
        period = variables.definition("", line, rest[0])
        hold = Hold(f"{function} on line {line}", dict(source.matrices), period)
    matrices = {role: d for role, d in source.matrices.items() if role != "E"}
    for role in "AB":
        # The role is written last, so that the two are not alike.
        result = variables.definition("", line, [*value, value[0]._replace(text=role + "_d")])
        result.uses |= {f"the continuous {role}": source.matrices[role]}
        result.obstacle = f"the sampled {role} comes from `{function}`, {why}"
        result.is_from_model, result.hold = True, hold
        matrices[role] = result
        if hold is not None:
            hold.results[role] = result
    return Call(function, line, next(variables.serials), matrices, DISCRETE)


def _obstacle(source: Call, rest: list[Tokens]) -> str | None:
    if len(rest) > 1 and (method := string(rest[1])) != "zoh":
        shown = f"the method '{plain(method)}'" if method else plain(spelled(rest[1]))
        return f"with {shown}; only the zero-order hold 'zoh' is read"
    if len(rest) > 2:
        return "with arguments after 'zoh', which are not read"
    if source.is_delayed:
        return "of a model with a delay, which is not read"
    if source.sample_time is not None and spelled(source.sample_time.value).strip() != "0":
        return "of a model that has a sample time"
    if source.time == DISCRETE:
        return "of a model that is sampled already"
    return "of a descriptor system, which is not read" if "E" in source.matrices else None


def is_sampled(definition: Definition) -> bool:
    """Whether it is taken from a result of sampling, even one that cannot be read."""
    origin = definition.origin
    is_result = origin.is_from_model or origin.function in SAMPLERS
    if not (origin.obstacle and is_result):
        return False
    return any(d.function in SAMPLERS for d in origin.ancestors())
