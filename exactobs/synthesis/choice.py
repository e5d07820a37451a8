"""Which method a design uses."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ..errors import InputError
from ..model import Problem
from ..model.kinds import ABOUT_THE_OBSERVER
from ..model.sampling import NO_MATRICES
from .centralized import centralized
from .distributed import general, paper
from .inputs import with_input_blocks
from .minimum import minimum
from .plan import GAINS, METHODS, Certify, DesignOptions, NotApplicable, Plan, Unanswered
from .rates import fast_feedback, with_rate
from .textbook import feedback, reduced
from .unknown_inputs import METHODS_THAT_ALLOW_FOR_W, feels_w, unknown_input


def synthesize(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """An observer or a feedback, still to be verified. It replaces any that the problem had."""
    _validate(problem, options)
    if options.method == "feedback":
        return (feedback if problem.rate is None else fast_feedback)(problem, options, certify)
    kept = {kind: x for kind, x in problem.expect.items() if kind not in ABOUT_THE_OBSERVER}
    problem = replace(problem, observer=None, consensus_form=False, gain_form=False, expect=kept)
    method = _observer if problem.rate is None else partial(with_rate, _observer)
    plan = method(problem, options, certify)
    return replace(plan, problem=with_input_blocks(plan.problem))


def _observer(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    if options.leaders or options.rows:
        return paper(problem, options, certify)
    if options.method in METHODS_THAT_ALLOW_FOR_W and feels_w(problem):
        return unknown_input(problem, options, certify)
    methods = {
        "paper": paper,
        "general": general,
        "centralized": centralized,
        "minimum": minimum,
        "reduced": reduced,
    }
    if options.method != "auto":
        return methods[options.method](problem, options, certify)
    first = "paper" if len(problem.sensors) > 1 else "centralized"
    try:
        return methods[first](problem, options, certify)
    except NotApplicable as obstacle:
        plan = general(problem, options, certify)
        outcome = "was not used" if isinstance(obstacle, Unanswered) else "does not apply"
        return replace(plan, reason=f"{first} {outcome}, as {obstacle}; but {plan.reason}")


def _validate(problem: Problem, options: DesignOptions) -> None:
    for name, value, choices in (
        ("method", options.method, METHODS),
        ("gains", options.gains, GAINS),
    ):
        if value not in choices:
            raise InputError(f"{name}: expected one of {', '.join(choices)}, found {value!r}")
    if problem.stands_in:
        raise InputError(f"design: {NO_MATRICES}")
    if not problem.sensors and options.method != "feedback":
        raise InputError("a design needs C or sensors")
    if options.poles is not None and options.gains != "auto":
        raise InputError("give poles or a kind of gains, not both")
    if options.leaders and options.rows:
        raise InputError("give leaders or rows, not both")
    if (options.leaders or options.rows) and options.method not in ("auto", "paper"):
        raise InputError("leaders and rows are choices of the method paper")
