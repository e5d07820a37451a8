"""A design as a report: the method, the leaders with their gains and weights, and the orders."""

from __future__ import annotations

from collections import defaultdict

from ...exact import Matrix
from ...messages import counted, listed, plain
from ...model import Certificate
from ...synthesis import Leader, Plan
from .layout import Lines, hanging
from .notation import node, nodes, row_set
from .remarks import warning_lines
from .report import claim_lines, problem_lines
from .wording import Wording

_INDENT = 13


def _gain(w: Wording, name: str, G: Matrix) -> Lines:
    shown = w.in_rows({name: G})
    if shown.grids[0].cells or 0 in G.shape:
        return [shown]
    return [f"{name} is {G.nrows} x {G.ncols}, in the observer's block G"]


def _leader(w: Wording, leader: Leader, single: bool) -> Lines:
    i, size = plain(leader.node), leader.gain.nrows
    if single:
        return _gain(w, "G", leader.gain)
    source = f"rows {row_set(leader.rows)}"
    if others := [name for name in leader.rows if name != leader.node]:
        source += f"; a neighbour's estimate stands in for what {listed(others)} measured"
    lines: Lines = [f"{node(leader.node)} leads a sub-state of size {size}, from {source}"]
    if size:
        lines += _gain(w, f"G_{i}", leader.gain)
    if leader.tree:
        weights = (f"w^{i}_{child},{parent}" for child, parent in leader.tree.items())
        pull = f"; coupling gamma = {leader.coupling}" if leader.coupling else ""
        ones = "weight {} is 1" if len(leader.tree) == 1 else "weights {} are 1"
        lines.append(
            f"{ones.format(listed(weights))}, along a spanning tree; the others are 0{pull}"
        )
    return lines


def design_text(plan: Plan, certificate: Certificate, colour: bool = False) -> str:
    problem = plan.problem
    w, by_order = Wording(problem), defaultdict(list)
    for name, part in (problem.observer or {}).items():
        by_order[part.order].append(name)
    orders = [f"{order} at {nodes(names)}" for order, names in by_order.items()]
    if len(by_order) == 1 and (w.alone or len(problem.sensors) > 1):
        (order,) = by_order
        orders = [str(order) if w.alone else f"{order} at every node"]
    sections: list[tuple[str, Lines]] = [
        ("method", [f"{plan.method}: {plain(plan.reason, 400)}"]),
        ("order", ["; ".join(orders[:12])]),
    ]
    single = plan.method == "centralized"
    sections += [("gain" if single else "leader", _leader(w, x, single)) for x in plan.leaders[:8]]
    if len(plan.leaders) > 8:
        sections.append(("", [f"and {counted(len(plan.leaders) - 8, 'more leader')}"]))
    if plan.predictors:
        sections.append(("predictors", [f"{listed(plan.predictors)}: each follows one parent"]))
    if plan.fixed:
        modes = "; ".join(w.roots(f) for f, _ in plan.fixed[:8])
        more = f"; and {len(plan.fixed) - 8} more factors" * (len(plan.fixed) > 8)
        sections.append(("fixed modes", [f"{modes}{more}: stable, but no gain here moves them"]))
    lines = [*problem_lines(problem), ""]
    for label, content in sections:
        lines += hanging(label.ljust(_INDENT), _INDENT, content)
    lines += ["", *claim_lines(problem, certificate.claims, colour)]
    return "\n".join(lines + warning_lines(certificate.remarks))
