"""Designing an observer, and having it checked."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .. import model
from ..claims import Progress, Request
from ..errors import CertificateError, NoObserverError
from ..formats.entries.numerals import decimal_text
from ..messages import plain
from ..render.terminal.design import design_text
from ..render.terminal.report import reason
from ..synthesis import DesignOptions, NotApplicable, Plan, synthesize
from .arguments import Names, leaders_of, poles_of, rows_of, seconds
from .certifying import report_of
from .checking import certified, checked
from .loading import model_of
from .observer import Observer
from .problem import Problem
from .progress import display
from .remarks import markdown_with
from .symbolic import by_node
from .time_domain import time_warning


class Design(Observer):
    """An observer that `design` has made and the checker has verified."""

    def __init__(self, plan: Plan, certificate: model.Certificate) -> None:
        super().__init__(Problem._of(plan.problem))
        self._plan, self.report = plan, report_of(certificate)

    @property
    def method(self) -> str:
        return self._plan.method

    @property
    def reason(self) -> str:
        return self._plan.reason

    @property
    def gains(self) -> dict[str, Any]:
        """Each leader's G_i."""
        return by_node({leader.node: leader.gain for leader in self._plan.leaders})

    @property
    def trees(self) -> dict[str, dict[str, str]]:
        """For leader j, the parent l of each other node i: the weight w^j_il is 1."""
        return {leader.node: dict(leader.tree) for leader in self._plan.leaders}

    def _text(self, colour: bool) -> str:
        return design_text(self._plan, self.report._certificate, colour)

    def __repr__(self) -> str:
        return self._text(colour=False)

    def _repr_markdown_(self) -> str:
        return markdown_with(super()._repr_markdown_(), self.report.warnings)


def design_options(
    problem: model.Problem,
    method: str,
    gains: str,
    poles: Any,
    leaders: Names,
    rows: Names,
    time_limit: float,
) -> DesignOptions:
    chosen = leaders_of(problem, leaders), rows_of(problem, rows)
    return DesignOptions(method, gains, poles_of(poles), *chosen, seconds(time_limit))


def designed(problem: model.Problem, options: DesignOptions, progress: Progress) -> Design:
    def certify(question: model.Problem, request: Request) -> model.Certificate:
        certificate = checked(question, request, progress)
        progress("designing")
        return certificate

    try:
        plan = synthesize(problem, options, certify)
    except NotApplicable as obstacle:
        text, request = _explained(obstacle, options), Request(None, options.leaders, options.rows)
        if obstacle.certificate and (warning := time_warning(obstacle.certificate, request)):
            text += f"\nwarning: {warning}"
        raise NoObserverError(text) from None
    if _has_rounded_gains(plan):
        plan = replace(plan, problem=replace(plan.problem, notation="decimal"))
    certificate = certified(plan.problem, Request(("observer",)), progress)
    if not certificate.claims[0].holds:
        raise CertificateError("the design does not converge; this is a fault in exactobs")
    return Design(plan, certificate)


def _explained(obstacle: NotApplicable, options: DesignOptions) -> str:
    text, found = plain(obstacle.reason, 300), obstacle.certificate
    if found is not None:
        claim = found.claims[-1]
        if claim.kind != "functional-leader-set":
            text += f": {reason(found.problem, claim)}"
        if claim.kind == "solvable":
            unlinked = found.problem.edges is None and len(found.problem.sensors) > 1
            return text + " (the problem gives no edges)" * unlinked
    method = "paper" if options.method == "auto" else options.method
    return f"the method {method} does not apply, as {text}. The method general needs less."


def _has_rounded_gains(plan: Plan) -> bool:
    """Such gains are written as the decimals that they are."""
    entries = [x for leader in plan.leaders for x in leader.gain.flat_text() if "/" in x]
    return any(len(x) > 4 for x in entries) and all("/" not in decimal_text(x) for x in entries)


def design(
    problem: Any,
    method: str = "auto",
    *,
    gains: str = "auto",
    poles: Any = None,
    leaders: Names = None,
    rows: Names = None,
    time_limit: float = 60,
    progress: bool = False,
) -> Design:
    """Design an observer and have it checked, or raise NoObserverError with the reason.

    `method` is "auto", "paper", "general" or "centralized". `gains` is "auto", "deadbeat" or
    "decimal"; or give `poles`. `leaders` or `rows` replace the functional leader set.

    >>> design("ring").orders
    {'1': 2, '2': 2, '3': 2}
    """
    given = model_of(problem)
    options = design_options(given, method, gains, poles, leaders, rows, time_limit)
    with display(progress) as show:
        return designed(given, options, show)
