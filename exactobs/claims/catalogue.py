"""Runs the solver of each claim that was asked for, or that runs unasked."""

from __future__ import annotations

from difflib import get_close_matches

from ..errors import InputError
from ..model import KINDS, Certificate, Problem
from ..model.claim import Situation
from . import consensus, darouach, decomposition, detectability, leaders, network, observers
from .task import Progress, Request, Solvers, Task, quiet

SOLVERS: Solvers = {
    **detectability.SOLVERS,
    **decomposition.SOLVERS,
    **darouach.SOLVERS,
    **leaders.SOLVERS,
    **network.SOLVERS,
    **observers.SOLVERS,
    **consensus.SOLVERS,
}


def asked_for(problem: Problem, request: Request) -> list[str]:
    """The kinds that the user named, in `claims` or else in `expect`, or asked about sets for."""
    named = list(problem.expect if request.claims is None else request.claims)
    for kind in named:
        if kind not in KINDS:
            close = get_close_matches(kind, list(KINDS), 1)
            hint = f"was {close[0]} meant?" if close else "the claims are " + ", ".join(KINDS)
            raise InputError(f"unknown claim {kind!r}; {hint}")
    if request.claims == ():
        raise InputError("the list of claims is empty")
    own = (("leader-set", request.leaders), ("row-set", request.rows))
    return named + [kind for kind, given in own if given is not None]


def decide(problem: Problem, request: Request, progress: Progress = quiet) -> Certificate:
    task = Task(problem, request, progress)
    situation = Situation(problem, request.leaders, request.rows, task.decided)
    asked = [KINDS[name] for name in asked_for(problem, request)]
    for kind in asked:
        for need in kind.needs:
            if not need.is_met(situation):
                raise InputError(f"the claim {kind.name} needs {need.text}")
    wanted = {*asked, *(base for kind in asked for base in kind.rests_on)}
    for kind in KINDS.values():
        if kind in wanted or (request.claims is None and kind.runs_unasked(situation)):
            progress(f"deciding {kind.name}")
            task.decided[kind.name] = SOLVERS[kind](task)
    return Certificate(problem, tuple(task.decided.values()))
