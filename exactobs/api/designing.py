"""Designing an observer, and having it checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NoReturn

from .. import model
from ..claims import Progress, Request
from ..errors import CertificateError, InputError, NoObserverError
from ..exact import Matrix
from ..formats.entries.numerals import decimal_text
from ..messages import plain
from ..model.observer import total_order
from ..model.rates import Shift
from ..render.terminal.design import design_text, fixed_modes_text
from ..render.terminal.rates import too_slow_text
from ..render.terminal.report import reason
from ..synthesis import DesignOptions, FixedModes, NotApplicable, Plan, synthesize
from ..synthesis.formulas import has_formulas, synthesize_with_formulas
from ..synthesis.rates import TooSlow
from .arguments import (
    Names,
    leaders_of,
    poles_of,
    rows_of,
    seconds,
    with_rate,
    with_symbols_of_poles,
)
from .certifying import report_of
from .checking import certified, checked
from .loading import model_of
from .observer import Observer
from .problem import Problem
from .progress import display
from .remarks import markdown_with
from .symbolic import by_node, sympy_condition
from .time_domain import time_warning

_MOST_POLES = 40
"""Up to this total order, a design comes with the claim "error-poles"."""

_CENTRAL = ". The method centralized tries one node that has every measurement."


class Design(Observer):
    """An `Observer` that `design` has made and the checker has verified.

    It also says how it was made. Do not construct one. With the method "feedback" what was made
    is ``problem.K``, and the observer is the one that the problem had, if any.

    Examples
    --------
    >>> import exactobs as xo
    >>> made = xo.design("ring")
    >>> made.method, made.report["observer"].holds
    ('paper', True)
    """

    def __init__(self, plan: Plan, certificate: model.Certificate) -> None:
        super().__init__(Problem._of(plan.problem))
        self._plan, self.report = plan, report_of(certificate)

    @property
    def method(self) -> str:
        """The method that was used.

        Returns
        -------
        str
            One of the methods of `design`, never "auto".

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design(xo.Problem("[1 1; 0 1]", "[1 0]", time="discrete")).method
        'centralized'
        """
        return self._plan.method

    @property
    def reason(self) -> str:
        """Why the method applies.

        Returns
        -------
        str
            One line for a person; its wording may change.

        Examples
        --------
        >>> import exactobs as xo
        >>> isinstance(xo.design("ring").reason, str)
        True
        """
        return self._plan.reason

    @property
    def gains(self) -> dict[str, Any]:
        """The gains with which measurements correct the estimates.

        Returns
        -------
        dict of str to sympy.Matrix
            For each leader i, its G_i. The method "reduced" has the textbook's K_e there, and the
            method "feedback" has K under the key "K".

        Examples
        --------
        >>> import exactobs as xo
        >>> plant = xo.Problem("[1 1; 0 1]", "[1 0]", time="discrete")
        >>> xo.design(plant, gains="deadbeat").gains["1"].tolist()
        [[2], [1]]
        """
        return by_node(_gains(self._plan), self._plan.problem)

    @property
    def condition(self) -> Any:
        """For which values of the symbols the gains are defined and the design serves.

        Returns
        -------
        sympy.logic.boolalg.Boolean
            Among the values that the problem allows. Without symbols it is true.

        Examples
        --------
        >>> import exactobs as xo
        >>> made = xo.design(xo.Problem("[1]", "[c]", time="continuous"), poles="p")
        >>> made.gains["1"][0], made.condition
        ((1 - p)/c, (p < 0) & Ne(c, 0))
        """
        return sympy_condition(self._plan.validity(self.report._certificate), self._plan.problem)

    @property
    def trees(self) -> dict[str, dict[str, str]]:
        """The spanning trees along which the leaders' estimates travel.

        Returns
        -------
        dict of str to dict
            For each leader, the parent of every other node. A node gives its parent the weight 1.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.design("ring").trees
        {'1': {'2': '1', '3': '2'}}
        """
        return {leader.node: dict(leader.tree) for leader in self._plan.leaders}

    def _text(self, colour: bool) -> str:
        return design_text(self._plan, self.report._certificate, colour)

    def __repr__(self) -> str:
        return self._text(colour=False)

    def _repr_latex_(self) -> str:
        if self._model.observer is None:
            return self.report["feedback"]._repr_latex_()
        return super()._repr_latex_()

    def _repr_markdown_(self) -> str:
        if self._model.observer is None:
            return self.report["feedback"]._repr_markdown_()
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
    return DesignOptions(method, gains, poles_of(poles, problem), *chosen, seconds(time_limit))


def designed(problem: model.Problem, options: DesignOptions, progress: Progress) -> Design:
    def certify(question: model.Problem, request: Request) -> model.Certificate:
        certificate = checked(question, request, progress)
        progress("designing")
        return certificate

    try:
        method = synthesize_with_formulas if has_formulas(problem, options) else synthesize
        plan = method(problem, options, certify)
    except FixedModes as found:
        raise InputError(fixed_modes_text(problem, found)) from None
    except TooSlow as found:
        raise NoObserverError(too_slow_text(problem, found)) from None
    except NotApplicable as obstacle:
        text, request = _explained(obstacle, options), Request(None, options.leaders, options.rows)
        if obstacle.certificate and (warning := time_warning(obstacle.certificate, request)):
            text += f"\nwarning: {warning}"
        raise NoObserverError(text) from None
    if _has_rounded_gains(plan):
        plan = replace(plan, problem=replace(plan.problem, notation="decimal"))
    limit = max(options.time_limit, 60)
    if plan.method == "feedback" and plan.problem.rate is not None:
        plan = _with_rate_verified(plan, limit, progress)
    certificate = certified(plan.problem, Request(_claims_of(plan), time_limit=limit), progress)
    if not certificate.claims[0].decided:
        raise NoObserverError("a design was found, but not verified in time; try --time-limit")
    if certificate.claims[0].holds is False:
        _refuse(plan, certificate.claims[0])
    if (rate := certificate.get("rate")) is not None and rate.holds is False:
        raise CertificateError("the design does not beat the rate; this is a fault in exactobs")
    return Design(plan, certificate)


def _claims_of(plan: Plan) -> tuple[str, ...]:
    """The first must hold."""
    if plan.method == "feedback":
        return ("feedback",)
    order = total_order(plan.problem.observer)
    claims = ("observer", "error-poles") if order <= _MOST_POLES else ("observer",)
    return claims + ("rate",) * (plan.problem.rate is not None)


def _with_rate_verified(plan: Plan, limit: float, progress: Progress) -> Plan:
    """A feedback beats the rate exactly where it stabilizes the shifted plant."""
    shifted = Shift.of(plan.problem).problem(replace(plan.problem, observer=None, expect={}))
    claim = checked(shifted, Request(("feedback",), time_limit=limit), progress).claims[-1]
    if claim.condition is None:
        raise NoObserverError("a design was found, but not verified in time; try --time-limit")
    if claim.holds is False:
        raise CertificateError("the design does not beat the rate; this is a fault in exactobs")
    return replace(plan, provisos=(*plan.provisos, claim.condition))


def _refuse(plan: Plan, claim: model.AnyClaim) -> NoReturn:
    if claim.kind == "observer" and plan.problem.Bw is not None and plan.method == "paper":
        raise NoObserverError(
            f"the method {plan.method} makes an observer that takes no account of the unknown"
            f" input w: {reason(plan.problem, claim)}. The method auto allows for w."
        )
    raise CertificateError("the design does not converge; this is a fault in exactobs")


def _gains(plan: Plan) -> dict[str, Matrix]:
    if plan.method == "feedback" and plan.problem.K is not None:
        return {"K": plan.problem.K}
    return {leader.node: leader.gain for leader in plan.leaders}


def _explained(obstacle: NotApplicable, options: DesignOptions) -> str:
    text, found = plain(obstacle.reason, 300), obstacle.certificate
    if found is not None:
        claim = found.claims[-1]
        if not claim.decided:
            why = reason(found.problem, claim)
            return f"no design was found, though one may exist. The claim {text}: {why}"
        if claim.kind == "minimum-order":
            return reason(found.problem, claim)
        if claim.kind != "functional-leader-set":
            text += f": {reason(found.problem, claim)}"
        if claim.kind == "stabilizable":
            return text
        if claim.kind == "unknown-input-observer":
            return text + _CENTRAL * (len(found.problem.sensors) > 1)
        if claim.kind == "solvable":
            unlinked = found.problem.edges is None and len(found.problem.sensors) > 1
            return text + " (the problem gives no edges)" * unlinked
    method = "paper" if options.method == "auto" else options.method
    return f"the method {method} does not apply, as {text}. The method general needs less."


def _has_rounded_gains(plan: Plan) -> bool:
    """Such gains are written as the decimals that they are."""
    if not plan.problem.is_rational:
        return False
    entries = [x for gain in _gains(plan).values() for x in gain.flat_text() if "/" in x]
    return any(len(x) > 4 for x in entries) and all("/" not in decimal_text(x) for x in entries)


def design(
    problem: Any,
    method: str = "auto",
    *,
    gains: str = "auto",
    poles: Any = None,
    rate: Any = None,
    leaders: Names = None,
    rows: Names = None,
    time_limit: float = 60,
    progress: bool = False,
) -> Design:
    """Design an observer, and have the checker verify that it converges.

    For a plant with B the observer takes u too, at every node, and is verified for every u.
    With Bw it is an unknown-input observer, and is verified for every w.

    Parameters
    ----------
    problem : Problem, Observer, StateSpace, dict, str or path
        A dict has the keys of a problem file. Text names a file or a built-in example.
    method : {"auto", "paper", "general", "centralized", "reduced", "minimum", "feedback"}
        "paper" is Mitra and Sundaram's Theorem 1, for a strongly connected network. "general"
        works whenever any observer exists. "centralized" is Darouach's observer, or without L
        Luenberger's, at one node with every measurement. "auto", the default, tries "paper" on a
        network or "centralized" on a single node, and then "general". "reduced" is the observer of
        order n - rank C, and "minimum" the decoupled one of the lowest order found.
        "feedback" designs no observer, but the K of a state feedback u = -K x.
    gains : {"auto", "deadbeat", "decimal"}, default "auto"
        "deadbeat" moves every pole that it can to 0, in discrete time. "decimal" is a Kalman gain
        rounded to few digits. "auto" is deadbeat where that gives short numbers, else decimal.
    poles : number, list or str, optional
        Poles to place exactly, in place of `gains`: one for all, a list for each leader alike,
        or as many as the gains move. At a single node the list may include the fixed modes.
    rate : number, optional
        What the error must beat: Re s < -rate, or in discrete time ``|s| < rate``. It replaces
        the problem's own. With the method "feedback", A - B K must beat it.
    leaders : str or list, optional
        Nodes to use in place of the functional leader set, with the method "paper".
    rows : str or dict, optional
        The same for measurements, as ``"1:1, 2:1"`` or as node to row numbers, counted from 1.
    time_limit : float, default 60
        Seconds for each search. One that runs out gives its best so far, or is undecided.
    progress : bool, default False
        Show long work on standard error.

    Returns
    -------
    Design
        The observer, with exact entries. It replaces any that the problem had.

    Raises
    ------
    NoObserverError
        If no observer exists, or the method does not apply. The message says why.
    InputError
        If the problem is unusable, or the choices do not fit it or each other.
    CertificateError
        If the checker rejects the solver's work, which is a fault in exactobs.

    References
    ----------
    M. Darouach, "Existence and design of functional observers for linear systems",
    IEEE Trans. Automatic Control 45(5), 940-943, 2000.

    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> xo.design("ring").orders
    {'1': 2, '2': 2, '3': 2}
    >>> plant = xo.Problem("[0 1; 0 0]", "[1 0]", time="continuous")
    >>> xo.design(plant, poles=[-1, -2]).gains["1"].tolist()
    [[3], [2]]
    >>> plant = xo.Problem("[0 1; 0 0]", B="[0; 1]", time="continuous")
    >>> xo.design(plant, "feedback", poles=[-1, -2]).problem.K.tolist()
    [[2, 3]]
    """
    given = with_rate(model_of(problem), rate)
    if poles is not None:
        poles = list(poles) if isinstance(poles, Iterator) else poles  # they are read twice
        given = with_symbols_of_poles(given, poles)
    options = design_options(given, method, gains, poles, leaders, rows, time_limit)
    with display(progress) as show:
        return designed(given, options, show)
