"""Which method a design uses."""

from __future__ import annotations

from dataclasses import replace

from ..errors import InputError
from ..model import Problem
from .centralized import centralized
from .distributed import general, paper
from .plan import GAINS, METHODS, Certify, NotApplicable, Plan, Wishes


def synthesize(problem: Problem, wishes: Wishes, certify: Certify) -> Plan:
    """An observer, still to be verified. Any observer that the problem had is replaced."""
    _validate(problem, wishes)
    kept = {k: v for k, v in problem.expect.items() if k not in ("observer", "error-dynamics")}
    problem = replace(problem, observer=None, consensus_form=False, expect=kept)
    if wishes.leaders or wishes.rows:
        return paper(problem, wishes, certify)
    methods = {"paper": paper, "general": general, "centralized": centralized}
    if wishes.method != "auto":
        return methods[wishes.method](problem, wishes, certify)
    first = "paper" if len(problem.sensors) > 1 else "centralized"
    try:
        return methods[first](problem, wishes, certify)
    except NotApplicable as obstacle:
        plan = general(problem, wishes, certify)
        return replace(plan, reason=f"{first} does not apply, as {obstacle}; but {plan.reason}")


def _validate(problem: Problem, wishes: Wishes) -> None:
    for name, value, choices in (
        ("method", wishes.method, METHODS),
        ("gains", wishes.gains, GAINS),
    ):
        if value not in choices:
            raise InputError(f"{name}: expected one of {', '.join(choices)}, found {value!r}")
    if not problem.sensors:
        raise InputError("a design needs C or sensors")
    if wishes.poles is not None and wishes.gains != "auto":
        raise InputError("give poles or a kind of gains, not both")
    if wishes.leaders and wishes.rows:
        raise InputError("give leaders or rows, not both")
    if (wishes.leaders or wishes.rows) and wishes.method not in ("auto", "paper"):
        raise InputError("leaders and rows are choices of the method paper")
