"""Designs with symbols or constants: the ordinary method, in the most general case that allows it.

The gains are then formulas. Where they are valid is left to the claim that verifies them, whose
condition is exact.
"""

from __future__ import annotations

from contextvars import Context
from dataclasses import replace
from typing import TypeGuard

from ..claims import Request
from ..claims.cases.comparing import plain_claim
from ..claims.cases.splitting import Splitter, Work
from ..errors import InputError, NoObserverError
from ..exact import Formula
from ..exact.deadline import OutOfTime, time_limit
from ..exact.symbols.case import Case
from ..exact.symbols.conditions import TRUE, Comparison, Condition, all_of, compare
from ..exact.symbols.formula import quotient
from ..exact.symbols.signs import NEGATIVE, NONZERO, ZERO
from ..model import Certificate, Problem
from ..model.cases import Branch, End
from .choice import synthesize
from .plan import Certify, DesignOptions, NotApplicable, Plan


def has_formulas(problem: Problem, options: DesignOptions) -> bool:
    parts = (x for pole in options.poles or () for x in pole)
    return not problem.is_rational or any(isinstance(x, Formula) for x in parts)


def synthesize_with_formulas(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    if options.gains == "decimal":
        raise InputError("gains: a formula cannot be rounded; give poles, or values with --set")
    if options.poles is None and options.gains == "auto" and options.method != "minimum":
        # No test of stability then splits a case.
        options = replace(
            options, poles=((0 if problem.discrete else -1 - (problem.rate or 0), 0),)
        )
    root, search = _with_stable_poles(problem, options), _Search(problem, options, certify)
    splitter = Splitter(root.variables)
    if not splitter.point(root):
        raise InputError("poles: no values of the symbols were found that make them all stable")

    def attempt(case: Case) -> Branch:
        return search.attempt(case, root) if splitter.point(case) else End()

    try:
        with time_limit(options.time_limit):
            splitter.grow(root, Work(attempt, lambda case: End(), set()))
    except _Found as found:
        return found.plan
    raise search.obstacle or NoObserverError(
        "no design was found, though one may exist; try a longer --time-limit, or --set"
    )


def _with_stable_poles(problem: Problem, options: DesignOptions) -> Case:
    """The values for which the poles are defined and stable. Constant poles are tested later."""
    case = problem.domain.case(problem.domain.identities())
    radius, decay = problem.rate or 1, problem.rate or 0
    for re, im in options.poles or ():
        formulas = [x for x in (re, im) if isinstance(x, Formula)]
        tests = [compare(quotient(x.bottom), NONZERO) for x in formulas]
        excess = re * re + im * im - radius**2 if problem.discrete else re + decay
        tests.append(compare(excess, NEGATIVE))
        facts = [(t.polynomial, t.signs) for t in tests if _is_about_symbols(t)]
        names = case.variables.union(*(x.variables for x in formulas))
        case = Case([*case.facts, *facts], variables=names)
    return case


def _is_about_symbols(test: Condition) -> TypeGuard[Comparison]:
    return isinstance(test, Comparison) and bool(test.polynomial.symbols)


class _Found(Exception):
    def __init__(self, plan: Plan) -> None:
        super().__init__("the search through the cases ends here")
        self.plan = plan


class _Search:
    """`obstacle` is a reason, if one turns up, why the method applies for no values at all."""

    def __init__(self, problem: Problem, options: DesignOptions, certify: Certify) -> None:
        self.problem, self.options, self.certify = problem, options, certify
        self.obstacle: NotApplicable | None = None
        self._certificates: dict[tuple[str, Request], Certificate] = {}

    def _certificate(self, question: Problem, request: Request) -> Certificate:
        """For all the values, so that every case can use it."""
        key = repr(question.data()), request
        if key not in self._certificates:
            outside_the_case = Context()
            self._certificates[key] = outside_the_case.run(self.certify, replace(question), request)
        return self._certificates[key]

    def attempt(self, case: Case, root: Case) -> Branch:
        """Raises _Found, or Unsettled to have the case split."""
        used: list[Condition] = []
        asked: list[Certificate] = []

        def answer(question: Problem, request: Request) -> Certificate:
            asked.append(whole := self._certificate(question, request))
            if (condition := whole.claims[-1].condition) is None:
                raise OutOfTime
            claim = plain_claim(case, whole.claims[-1])
            used.append(condition if claim.holds else ~condition)
            return replace(whole, claims=(claim,))

        try:
            with case.assumed():
                plan = synthesize(replace(self.problem), self.options, answer)
        except ArithmeticError:
            if not case.equations:
                raise
            return End()  # they imply more than the case shows
        except NotApplicable as obstacle:
            whole = asked[-1] if obstacle.certificate else None
            if whole.claims[-1].holds is False if whole else case is root:
                self.obstacle = NotApplicable(obstacle.reason, whole)
            return End()
        equations = [
            compare(x, ZERO) for x, signs in case.facts[len(root.facts) :] if signs == ZERO
        ]
        designed = replace(plan.problem, assume=(*plan.problem.assume, *equations))
        where = "" if all_of(used) == TRUE else f"where {all_of(used).text}, "
        allowed = self.problem.domain.case()
        divisors = [x for x in designed.domain.denominators if not allowed.shows(x, NONZERO)]
        provisos = (*equations, *(compare(x, NONZERO) for x in divisors))
        raise _Found(replace(plan, problem=designed, reason=where + plan.reason, provisos=provisos))
