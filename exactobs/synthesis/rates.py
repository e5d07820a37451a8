"""Designs that beat a rate: any design for the shifted plant, shifted back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..claims import Request
from ..claims.evidence import is_stable, unstable_factor
from ..errors import InputError
from ..exact import number_text
from ..model import Problem
from ..model.evidence import Escape, Factor, FailingFactor
from ..model.kinds.observers import StarvedEvidence
from ..model.rates import Shift
from .plan import Certify, DesignOptions, FixedModes, NotApplicable, Plan, Pole, Unanswered
from .textbook import feedback

Method = Callable[[Problem, DesignOptions, Certify], Plan]


class TooSlow(NotApplicable):
    """The rate is not beaten. `factor` is unstable in the shifted problem, if one is known.

    With a `node`, the sensors that reach it do not see that mode, so no observer is fast enough.
    Otherwise it is a fixed mode of this `method`.
    """

    def __init__(self, factor: Factor | FailingFactor | None, node: str | None, method: str):
        super().__init__("it does not beat the rate")
        self.factor, self.node, self.method = factor, node, method


def with_rate(method: Method, problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    shift = Shift.of(problem)
    back, shifted = shift.back, shift.problem(problem)
    poles = options.poles and tuple(_moved(pole, shift, problem) for pole in options.poles)
    try:
        plan = method(shifted, replace(options, poles=poles), certify)
    except FixedModes as found:
        found.factors = [(back.polynomial(f), count) for f, count in found.factors]
        raise
    except Unanswered:
        raise
    except NotApplicable:
        # Whatever prevents even convergence is reported as it is without a rate.
        raise _obstacle(method(problem, options, certify), problem, certify) from None
    # The gain of the method reduced multiplies a part of A, which has been scaled already.
    scale = 1 if plan.method == "reduced" else back.scale
    return replace(
        plan,
        problem=replace(back.problem(plan.problem), rate=problem.rate, sampling=problem.sampling),
        reason=plan.reason + "; here a mode counts as stable only if it beats the rate",
        leaders=tuple(replace(leader, gain=leader.gain * scale) for leader in plan.leaders),
        fixed=[(back.polynomial(f), count) for f, count in plan.fixed],
    )


def fast_feedback(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """The shift scales A and B alike, so the shifted plant's K is the plant's own."""
    plan = with_rate(feedback, replace(problem, observer=None, gain_form=False), options, certify)
    designed = replace(problem, K=plan.problem.K, expect=plan.problem.expect)
    return replace(plan, problem=designed)


def _moved(pole: Pole, shift: Shift, problem: Problem) -> Pole:
    re, im = pole[0] * shift.scale + shift.offset, pole[1] * shift.scale
    if re * re + im * im >= 1 if problem.discrete else re >= 0:
        assert problem.rate is not None
        region = f"{'|s| < ' if problem.discrete else 'Re s < -'}{number_text(problem.rate)}"
        raise InputError(f"poles: one is too slow for the rate; each needs {region}")
    return re, im


def _obstacle(slow: Plan, problem: Problem, certify: Certify) -> TooSlow:
    shift = Shift.of(problem)
    heard = replace(slow.problem, observer=None, expect={})
    evidence = None
    if slow.method != "feedback":
        evidence = certify(shift.problem(heard), Request(("solvable",))).claims[-1].evidence
    if isinstance(evidence, StarvedEvidence):
        factor = evidence.escape.factor if isinstance(evidence.escape, Escape) else None
        return TooSlow(factor, evidence.node, slow.method)
    moved = (shift.polynomial(f) for f, _ in slow.fixed)
    late = next((f for f in moved if not is_stable(f, problem.discrete)), None)
    factor = None if late is None else unstable_factor(late, problem.discrete)
    return TooSlow(factor, None, slow.method)
