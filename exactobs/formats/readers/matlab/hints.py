"""What points to a time domain, beside the calls that make a system."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .calls import CONTINUOUS, DISCRETE, NAME, is_function
from .definitions import Definition
from .lexer import Token
from .syntax import Tokens, arguments_at, string
from .variables import Variables

# Functions that tell the time domain of whatever they are given, but make no system of it.
_SOLVERS = ("ode45", "ode23", "ode113", "ode15s", "ode23s", "ode23t", "ode23tb", "ode89", "lsode")
TIMED = {
    **dict.fromkeys((*_SOLVERS, "lyap", "lyapchol", "expm", "c2d"), CONTINUOUS),
    **dict.fromkeys(("dlyap", "dlyapchol", "d2c"), DISCRETE),
}
_PARAMETER_COUNTS = {"tf": 2, "zpk": 3}

# x(:, k+1) = A*x(:, k), x = A*x + ..., dx = A*x and s*eye(n) - A, without their spaces.
_RECURSION = re.compile(rf"(?P<x>{NAME})\([^=]*\+1(?:,:)?\)=(?P<A>{NAME})\*(?P=x)\(")
_UPDATE = re.compile(rf"(?P<x>{NAME})=(?P<A>{NAME})\*(?P=x)\+")
_DERIVATIVE = re.compile(rf"(?:d_?x\w*|x\w*dot\w*)(?:\([^=]*\))?=(?P<A>{NAME})\*", re.I)
_RESOLVENT = re.compile(rf"\b(?P<variable>[sz])\.?\*(?:eye\([^=]{{0,30}}?\)|I)-(?P<A>{NAME})")


@dataclass(frozen=True)
class Hint:
    """Something that points to a time domain, and the variables that it is about."""

    time: str
    source: str
    about: list[Definition] = field(default_factory=list)


def hints_in(tokens: Tokens, variables: Variables) -> list[Hint]:
    hints, line = [], tokens[0].line
    for k, token in enumerate(tokens):
        if token.text in TIMED and is_function(token, variables):
            arguments = arguments_at(tokens, k) or [[]]
            about = variables.definition("", line, arguments[0]).uses.values()
            hints.append(Hint(TIMED[token.text], f"{token.text} on line {line}", list(about)))
            if token.text == "c2d":  # a matrix that is not tied to it may be of either side
                hints.append(Hint(DISCRETE, f"the result of c2d on line {line}"))
        elif token.text in _PARAMETER_COUNTS and is_function(token, variables):
            hints += _transfer_function_hints(token, arguments_at(tokens, k) or [])
    return hints + _formula_hints(tokens, variables)


def _transfer_function_hints(function: Token, arguments: list[Tokens]) -> list[Hint]:
    """tf(num, den) and tf('s') are continuous; tf(num, den, Ts) and tf('z', Ts) are discrete."""
    count = _PARAMETER_COUNTS[function.text]
    variable = string(arguments[0]) if arguments else None
    if variable is None and len(arguments) < count:
        return []  # it converts a model, and keeps its time
    is_sampled = len(arguments) > count and string(arguments[count]) is None
    time = DISCRETE if variable == "z" or is_sampled else CONTINUOUS
    return [Hint(time, f"{function.text} on line {function.line}")]


def _formula_hints(tokens: Tokens, variables: Variables) -> list[Hint]:
    hints, line = [], tokens[0].line
    text = "".join(t.text for t in tokens if t.kind != "grid")
    found = []
    if match := _RECURSION.match(text) or _UPDATE.match(text):
        found.append((match, DISCRETE, "the recursion"))
    elif match := _DERIVATIVE.match(text):
        found.append((match, CONTINUOUS, "the derivative"))
    if match := _RESOLVENT.search(text):
        time = CONTINUOUS if match["variable"] == "s" else DISCRETE
        found.append((match, time, f"{match['variable']}I - {match['A']}"))
    for match, time, what in found:
        state = variables.current(match["A"])
        hints.append(Hint(time, f"{what} on line {line}", [state] if state else []))
    return hints
