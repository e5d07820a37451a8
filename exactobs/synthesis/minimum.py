"""The decoupled observer of the lowest order found, for one node that has every measurement."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..claims import Request
from ..claims.order.relations import Tracker
from ..claims.order.search import Search
from ..claims.task import Task
from ..claims.unknown_inputs import Analysis
from ..errors import InputError
from ..exact import Matrix, Poly, characteristic
from ..exact.polynomials import Factors
from ..model import NodeObserver, Problem
from ..model.hearing import Hearing
from ..model.kinds.order import MINIMUM_ORDER, LeastOrder
from ..model.kinds.unknown_inputs import UNKNOWN_INPUT_OBSERVER
from .centralized import as_one_node
from .plan import Certify, DesignOptions, Leader, Plan, required
from .poles import styles
from .relays import Local, Relays


def minimum(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    if problem.Bw is not None:
        return _whatever_w_is(problem, options, certify)
    problem, remark = as_one_node(problem)
    (node,) = problem.sensors
    question = replace(problem, L=problem.wants.get(node, problem.L), wants={})
    request = Request((MINIMUM_ORDER.name,), time_limit=options.time_limit)
    found = certify(question, request)
    required(found, "no observer exists")
    least: LeastOrder = found.claims[-1].values
    part, fixed = least.observer[node], []
    reason = f"order {least.order} is the least of any decoupled observer"
    if not least.optimal:
        reason = f"order {least.order} is the lowest found, and below {least.bound} no decoupled"
        reason += " observer exists"
    if not problem.is_rational and problem.domain.symbols:
        reason = f"for some values of the symbols, {reason}"
    if options.moves_all and least.order:
        search = Search(Task(question, request))
        part, fixed = _with_poles(search, node, options, least), search.forced.factors()
        if part.order != least.order:
            reason += f"; these poles were placed at order {part.order}"
    elif options.gains == "decimal" and least.order:
        search = Search(Task(question, request))
        assert part.Z is not None
        part = Tracker(search.plant, part.Z).observer(node, search.L, "decimal")
    leader = Leader(node, {node: list(range(1, problem.C.nrows + 1))}, part.G[node], {})
    designed = replace(problem, observer={node: part})
    return Plan(designed, "minimum", reason + remark, (leader,), fixed)


def _whatever_w_is(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    """The rows T x that w does not enter are a plant of their own, and the search runs on that.

    The bound is the one for w = 0, which is certified about the user's plant.
    """
    problem, remark = as_one_node(problem)
    (node,) = problem.sensors
    request = Request((UNKNOWN_INPUT_OBSERVER.name,), time_limit=options.time_limit)
    required(certify(problem, request), "no observer converges whatever w is")
    L = problem.wanted_by(node)
    analysis = Analysis(Hearing(problem, {node: 0}), L)
    local, fixed = _on_the_quotient(analysis, node, options, certify)
    order = local.F.nrows
    reason = f"order {order} is the lowest found of an observer whose error ignores w"
    if problem.is_rational:
        request = Request((MINIMUM_ORDER.name,), time_limit=options.time_limit)
        least = certify(replace(problem, L=L, wants={}, Bw=None), request).claims[-1]
        if least.holds and least.values.bound == order:
            reason = f"order {order} is the least of any decoupled observer, and this one ignores w"
        elif least.holds and least.values.bound:
            reason += f", and below {least.values.bound} no decoupled observer exists"
    leader = Leader(node, {node: list(range(1, problem.C.nrows + 1))}, local.G, {})
    designed = replace(problem, observer={node: Relays(problem, {node: local}, 0).observer(node)})
    return Plan(designed, "minimum", reason + remark, (leader,), fixed)


def _on_the_quotient(
    analysis: Analysis, node: str, options: DesignOptions, certify: Certify
) -> tuple[Local, Factors]:
    """With the modes that stay fixed. The quotient is driven by y, and its outputs are M y."""
    problem, part, rows = analysis.heard.problem, analysis.quotient, analysis.rows
    size, lags = part.T.nrows, analysis.heard.lags
    if (direct := analysis.L.in_terms_of(problem.C)) is not None:
        T, G = Matrix.zeros(0, problem.n), Matrix.zeros(0, problem.C.nrows)
        return Local(lags, T, Matrix.eye(0), G, Matrix.zeros(direct.nrows, 0), direct), []
    R, M = part.R, part.M
    if not R.nrows:
        R, M = Matrix.zeros(1, size), Matrix.zeros(1, problem.C.nrows)
    quotient = Problem(
        part.F, problem.time, L=rows.H, sensors={node: R}, single=True, assume=problem.assume
    )
    plan = minimum(quotient, options, certify)
    assert plan.problem.observer is not None
    own = plan.problem.observer[node]
    assert own.Z is not None
    F = own.F.get(node, Matrix.zeros(own.order, own.order))
    G = own.Z @ part.G + own.G[node] @ M
    J = rows.J + own.J[node] @ M if node in own.J else rows.J
    return Local(lags, own.Z @ part.T, F, G, own.H, J), plan.fixed


def _with_poles(
    search: Search, node: str, options: DesignOptions, least: LeastOrder
) -> NodeObserver:
    """A list of poles sets the order. One pole to repeat takes the lowest order that allows it."""
    search.count_ranks()
    forced, Z = search.forced.degree, least.observer[node].Z
    assert Z is not None
    counts = range(least.order - forced, search.best.order - forced + 1)
    wanted = counts
    if options.poles is not None and len(options.poles) > 1:
        wanted = range(len(options.poles), len(options.poles) + 1)
    for count in (count for count in wanted if count in counts):
        (style,) = styles(options, [count], search.plant.discrete)
        free = style if isinstance(style, Poly) else Poly.product([(Poly.of([1, 0]), count)])
        target = search.forced * free
        for tracker in _trackers(search, Tracker(search.plant, Z), target):
            movable, rest = divmod(target, characteristic(tracker.pair.hidden.K))
            if tracker.order == target.degree and not rest:
                return tracker.observer(node, search.L, movable)
    advice = {0: "its poles are fixed. Give none", 1: "any one pole can be placed"}.get(
        counts[-1],
        f"any {counts[-1]} poles can be placed. Give that many, one to be repeated, or none",
    )
    raise InputError(
        f"poles: no observer was found with these {wanted[0]} poles. The lowest order found is"
        f" {least.order}, and {advice}"
    )


def _trackers(search: Search, least: Tracker, target: Poly) -> Iterator[Tracker]:
    yield from (least, search.best)
    yield from search.constructions(target)
