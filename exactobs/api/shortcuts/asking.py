"""From the arguments of a shortcut to its claim."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from typing import Any

from ... import formats, model
from ...claims import Request
from ...errors import InputError
from ...formats.readers.statespace import is_system
from ...messages import described
from ..certifying import certify
from ..claim import Claim
from ..problem import Problem

_LEFT_BEHIND = {"observer": "error-poles", "K": "feedback", "rate": "rate"}
"""Keys that may not fit a changed plant, each with the one claim for which it is kept."""


def ask(kind: str, A: Any, **arguments: Any) -> Claim:
    """There is no time limit over Q. A search for cases may never end, so it has the usual one."""
    if is_system(A) and "D" in arguments and any(arguments[key] is not None for key in "BC"):
        A = Problem(A, time=arguments["time"])  # with another B or C, Problem would leave D out
    if isinstance(whole := getattr(A, "_model", None), model.Problem):
        problem = Problem._of(_amended(whole, kind, arguments))
    else:
        problem = Problem(A, **arguments)
    limit = inf if problem._model.is_rational else Request.time_limit
    return certify(problem, [kind], time_limit=limit)[kind]


def _amended(problem: model.Problem, kind: str, arguments: dict[str, Any]) -> model.Problem:
    """As with a StateSpace, a matrix replaces the problem's own, and the time must agree.
    Assumptions are added to those that it has."""
    given = {key: x for key, x in arguments.items() if x is not None}
    if not problem.time_assumed:
        time = Problem._of(problem).time
        if (asked := given.pop("time", time)) != time:
            raise InputError(f"the problem is in {time} time, but time is {described(asked)}")
    if not given:
        return replace(problem, expect={})
    data = {key: x for key, x in problem.data().items() if _LEFT_BEHIND.get(key, kind) == kind}
    if "D" not in arguments and given.keys() & {"B", "C"}:
        data.pop("D", None)  # the claim does not depend on it, and it may no longer fit
    if problem.time_assumed:
        del data["time"]
    data["parameters"] = problem.parameters
    changed = formats.build(data, formats.Options(overrides=given))
    return replace(
        changed,
        from_floats=problem.from_floats or changed.from_floats,
        sympy_symbols={**changed.sympy_symbols, **problem.sympy_symbols},
    )
