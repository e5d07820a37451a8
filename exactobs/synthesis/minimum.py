"""The decoupled observer of the lowest order found, for one node that has every measurement."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..claims import Request
from ..claims.order.relations import Tracker
from ..claims.order.search import Search
from ..claims.task import Task
from ..errors import InputError
from ..exact import Poly, characteristic
from ..model import NodeObserver, Problem
from ..model.kinds.order import MINIMUM_ORDER, LeastOrder
from .centralized import as_one_node
from .plan import Certify, DesignOptions, Leader, NotApplicable, Plan, required
from .poles import styles


def minimum(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    if problem.Bw is not None:
        raise NotApplicable("it takes no unknown inputs")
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
    raise InputError(
        f"poles: no observer was found with these {wanted[0]} poles. The lowest order found is"
        f" {least.order}, and any {counts[-1]} poles can be placed. Give that many, one to be"
        " repeated, or none"
    )


def _trackers(search: Search, least: Tracker, target: Poly) -> Iterator[Tracker]:
    yield from (least, search.best)
    yield from search.constructions(target)
