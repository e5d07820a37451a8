"""The matrices that a statement hands to control functions, and the role of each."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ....messages import plain
from .definitions import Definition
from .lexer import Token
from .syntax import Tokens, arguments_at, parenthesized, spelled, string, untransposed
from .variables import Variables

CONTINUOUS, DISCRETE = "continuous", "discrete"

# For each function: the roles of its first arguments ("-" for one that is no part of the plant),
# the least number of arguments in its form for matrices, and the time domain that it is for.
FUNCTIONS: dict[str, tuple[str, int, str | None]] = {
    "ss": ("ABCD", 4, CONTINUOUS),  # unless it is given a sample time
    "dss": ("ABCDE", 5, CONTINUOUS),
    "obsv": ("AC", 2, None),
    "ctrb": ("AB", 2, None),
    "obsvf": ("ABC", 3, None),
    "ctrbf": ("ABC", 3, None),
    "place": ("AB", 3, None),
    "acker": ("AB", 3, None),
    "ss2tf": ("ABCD", 4, None),
    "ss2zp": ("ABCD", 4, None),
    "minreal": ("ABCD", 4, None),
    "tzero": ("ABCD", 4, None),
    "lqr": ("AB", 4, CONTINUOUS),
    "lqr2": ("AB", 4, CONTINUOUS),
    "lqrd": ("AB", 5, CONTINUOUS),
    "lqe": ("A-C", 5, CONTINUOUS),
    "lqe2": ("A-C", 5, CONTINUOUS),
    "lqed": ("A-C", 6, CONTINUOUS),
    "care": ("AB", 3, CONTINUOUS),
    "icare": ("AB", 3, CONTINUOUS),
    "c2d": ("AB", 3, CONTINUOUS),
    "c2dm": ("ABCD", 5, CONTINUOUS),
    "step": ("ABCD", 4, CONTINUOUS),
    "impulse": ("ABCD", 4, CONTINUOUS),
    "bode": ("ABCD", 4, CONTINUOUS),
    "initial": ("ABCD", 5, CONTINUOUS),
    "lsim": ("ABCD", 6, CONTINUOUS),
    "dlqr": ("AB", 4, DISCRETE),
    "dlqe": ("A-C", 5, DISCRETE),
    "dare": ("AB", 3, DISCRETE),
    "idare": ("AB", 3, DISCRETE),
    "dstep": ("ABCD", 4, DISCRETE),
    "dimpulse": ("ABCD", 4, DISCRETE),
    "dinitial": ("ABCD", 5, DISCRETE),
    "dlsim": ("ABCD", 5, DISCRETE),
}
MODELS = ("ss", "dss")
"""The functions that make a model object, whose fields can be read and set."""
_DUAL_ROLES = {"A": "A", "B": "C", "C": "B", "D": "D", "E": "E"}

NAME = r"[^\W\d][\w.]*"
_INPUT, _OUTPUT = r"(?:\w+\.)?[BbGgH]\w*", r"(?:\w+\.)?[CcHh]\w*"
_BY_HAND = {
    "ctrb": re.compile(rf"\[\s*(?P<B>{_INPUT})[\s,]+\(?(?P<A>{NAME})\s*\*\s*(?P=B)\)?[\s,\]]"),
    "obsv": re.compile(
        rf"\[\s*(?P<C>{_OUTPUT})\s*[;\n]\s*\(?(?P=C)\s*\*\s*(?P<A>{NAME})\)?\s*[;\n\]]"
    ),
}
_GAIN = r"[KkLlFf]\w*'?"
_FEEDBACK = re.compile(rf"(?P<A>{NAME})[-+]\(?(?P<B>{_INPUT})\*{_GAIN}")
_INJECTION = re.compile(rf"(?P<A>{NAME})[-+]\(?{_GAIN}\*(?P<C>{_OUTPUT})")


@dataclass(eq=False)
class Call:
    """`matrices` are by role, with the values that they have on that line."""

    function: str
    line: int
    serial: int
    matrices: dict[str, Definition]
    time: str | None = None
    sample_time: Definition | None = None
    is_dual: bool = False
    is_delayed: bool = False

    @property
    def place(self) -> str:
        return f"{self.function} on line {self.line}"

    def set_property(self, name: str, value: Definition) -> None:
        if name.lower() == "ts":
            self.sample_time = value
        elif "delay" in name.lower():
            self.is_delayed = True
        elif name.upper() in _DUAL_ROLES:
            self.matrices[name.upper()] = value


def calls_in(tokens: Tokens, variables: Variables) -> list[Call]:
    """The calls of control functions on matrices. Those on a model object add no system."""
    calls = []
    for k, token in enumerate(tokens):
        if token.text in FUNCTIONS and is_function(token, variables):
            arguments = arguments_at(tokens, k) or []
            if _are_matrices(token.text, arguments, variables):
                calls.append(_call(token, arguments, variables))
    return calls


def is_function(token: Token, variables: Variables) -> bool:
    return token.kind == "name" and token.text not in variables.latest


def _are_matrices(function: str, arguments: list[Tokens], variables: Variables) -> bool:
    """Tells lqr(A, B, Q, R) from lqr(sys, Q, R, N), and step(A, B, C, D) from four models."""
    _, least, _ = FUNCTIONS[function]
    if len(arguments) < least or not all(arguments):
        return False
    if any(t.kind == "string" for argument in arguments[:least] for t in argument):
        return False
    if function in (*MODELS, "obsv", "ctrb", "place", "acker"):
        return True
    first = variables.definition("", arguments[0][0].line, arguments[0])
    makers = {"ss", "dss", "tf", "zpk", "feedback", "series", "minreal"}
    for definition in first.ancestors():
        if "." in definition.name:  # a field of a model is a matrix again
            return True
        if any(t.text in makers and t.text not in definition.uses for t in definition.value):
            return False
    return bool(first.uses) or first.value[0].kind != "name"


def _call(function: Token, arguments: list[Tokens], variables: Variables) -> Call:
    roles, _, time = FUNCTIONS[function.text]
    line = function.line
    given = {role: x for role, x in zip(roles, arguments) if role != "-"}
    matrices = {role: _argument(x, line, variables) for role, x in given.items()}
    call = Call(function.text, line, next(variables.serials), matrices, time)
    if function.text in MODELS:
        rest = arguments[len(roles) :]
        if rest and string(rest[0]) is None and not any(t.op == "=" for t in rest[0]):
            call.sample_time = variables.definition("", line, rest.pop(0))
        set_properties(call, rest, variables)
    return call


def set_properties(call: Call, arguments: list[Tokens], variables: Variables) -> None:
    """Apply the pairs 'Name', value and Name=value."""
    for k, argument in enumerate(arguments):
        if len(argument) > 2 and argument[1].op == "=":
            call.set_property(argument[0].text, _argument(argument[2:], call.line, variables))
        elif (name := string(argument)) and arguments[k + 1 :] and string(arguments[k + 1]) is None:
            call.set_property(name, _argument(arguments[k + 1], call.line, variables))


def _argument(tokens: Tokens, line: int, variables: Variables) -> Definition:
    named = variables.current(tokens[0].text) if len(tokens) == 1 else None
    found = named or variables.definition("", line, tokens)
    if not (named or found.uses) and [t.kind for t in found.value] == ["name"]:
        found.obstacle = f"{plain(tokens[0].text)} is not defined in this file before the call"
    return found


def undualized(call: Call, variables: Variables) -> Call:
    """The call on (A, C) that a call on (A', C') stands for; any other call as it is."""
    state = call.matrices["A"]
    plant = _transposed_variable(state)
    if plant is None or state.name == "A":
        return call
    partners = [d for role, d in call.matrices.items() if role in "BC"]
    if state.name and not all(map(_transposed_variable, partners)):
        return call
    matrices = {}
    for role, definition in call.matrices.items():
        line = definition.line
        matrices[_DUAL_ROLES[role]] = _transposed_variable(definition) or Definition(
            "",
            line,
            next(variables.serials),
            [Token("name", definition.name or "M", line), Token("op", "'", line)],
            uses={definition.name or "M": definition},
        )
    return Call(call.function, call.line, call.serial, matrices, call.time, call.sample_time, True)


def _transposed_variable(definition: Definition) -> Definition | None:
    origin = definition.origin
    inner = None if origin.obstacle or origin.target else untransposed(origin.value)
    if inner is None:
        return None
    if len(inner) == 1 and inner[0].kind == "name":
        return origin.uses.get(inner[0].text)
    if origin.name:
        return None
    return Definition(
        "", origin.line, origin.serial, parenthesized(inner, origin.line), (), origin.uses
    )


def open_loop(call: Call) -> dict[str, Definition] | None:
    """The plant's matrices, if the call is on a closed loop F - G*K or an observer's F - L*H."""
    state = call.matrices["A"].origin
    text = "".join(t.text for t in state.value).strip("[]()")
    found = None if state.obstacle else _FEEDBACK.fullmatch(text) or _INJECTION.fullmatch(text)
    if not found or found["A"] not in state.uses:
        return None
    matrices = {role: state.uses[x] for role, x in found.groupdict().items() if x in state.uses}
    if "B" in matrices and "C" in call.matrices and call.matrices["C"].name:
        matrices["C"] = call.matrices["C"]
    return matrices


def built_by_hand(tokens: Tokens, variables: Variables) -> list[Call]:
    """[B, A*B, ...] says as much as ctrb(A, B), and [C; C*A; ...] as much as obsv(A, C)."""
    if not any(t.op == "[" for t in tokens):
        return []
    calls, text = [], spelled(tokens)
    for function, pattern in _BY_HAND.items():
        if found := pattern.search(text):
            named = {role: variables.current(x) for role, x in found.groupdict().items()}
            matrices = {role: d for role, d in named.items() if d}
            if len(matrices) == 2 and all(map(_may_be_matrix, matrices.values())):
                kind = "controllability" if function == "ctrb" else "observability"
                serial = next(variables.serials)
                calls.append(Call(f"the {kind} matrix", tokens[0].line, serial, matrices))
    return calls


def _may_be_matrix(definition: Definition) -> bool:
    """Tells [B, A*B] from a row of numbers such as [k, m*k]."""
    return any(d.stored or any(t.text[0] == "[" for t in d.value) for d in definition.ancestors())
