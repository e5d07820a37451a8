"""A design as a report: the method, the leaders with their gains and weights, and the orders."""

from __future__ import annotations

from collections import defaultdict

from ...exact import Matrix
from ...exact.symbols.conditions import TRUE
from ...messages import counted, listed, plain
from ...model import Certificate, Problem
from ...model.entries import formulas
from ...model.luenberger import luenberger_gain
from ...synthesis import FixedModes, Leader, Plan
from .cases import scope_lines
from .equations import observer_equations
from .layout import Grids, Indented, Lines, hanging
from .notation import node, nodes, row_set
from .rates import slowest_lines
from .remarks import warning_lines
from .report import claim_lines, problem_lines
from .sampling import rounded_grid
from .wording import Wording

_INDENT = 13
_LONGEST_IN_A_GRID, _LONGEST_ENTRY = 30, 1000
_TOO_LONG = "a formula too long to show; the saved design has it"


def _gain(w: Wording, name: str, G: Matrix) -> Lines:
    """One with constants is also given in decimals."""
    lines = _exact_gain(w, name, G)
    if G.is_rational or any(x.symbols for x in formulas(G)):
        return lines
    return [*lines, Grids([rounded_grid(name, G)])]


def _exact_gain(w: Wording, name: str, G: Matrix) -> Lines:
    if not G.is_rational and max(map(len, G.flat_text())) > _LONGEST_IN_A_GRID:
        return _entry_by_entry(name, G)
    shown = w.in_rows({name: G})
    if shown.grids[0].cells or 0 in G.shape:
        return [shown]
    return [f"{name} is {G.nrows} x {G.ncols}, too large to show"]


def _entry_by_entry(name: str, G: Matrix) -> Lines:
    """The formulas are the answer, so none is cut short that a person could read."""
    lines: Lines = []
    for i, row in enumerate(G.text(), 1):
        for j, text in enumerate(row, 1):
            place = f"{i}, {j}" if min(G.shape) > 1 else i * j
            shown = text.replace("**", "^") if len(text) <= _LONGEST_ENTRY else _TOO_LONG
            lines.append(Indented([f"{name}({place}) = {shown}"]))
    return lines


def _leader(w: Wording, leader: Leader, single: str | None) -> Lines:
    """`single` names the gain of a design for one node."""
    i, size = plain(leader.node), leader.gain.nrows
    if single:
        return _gain(w, single, leader.gain)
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


def _is_a_block(problem: Problem, G: Matrix) -> bool:
    """Whether the equations of the observer will show this gain as their G."""
    if len(problem.sensors) > 1 or not G.is_rational or luenberger_gain(problem) is not None:
        return False
    blocks = (M for node in (problem.observer or {}).values() for M in node.G.values())
    return any(M.is_rational and M == G for M in blocks)


def _observer(w: Wording, plan: Plan) -> list[tuple[str, Lines]]:
    problem, by_order = plan.problem, defaultdict(list)
    for name, part in (problem.observer or {}).items():
        by_order[part.order].append(name)
    orders = [f"{order} at {nodes(names)}" for order, names in by_order.items()]
    if len(by_order) == 1 and (w.alone or len(problem.sensors) > 1):
        (order,) = by_order
        orders = [str(order) if w.alone else f"{order} at every node"]
    sections: list[tuple[str, Lines]] = [("order", ["; ".join(orders[:12])])]
    single = {"centralized": "G", "minimum": "G", "reduced": "K_e"}.get(plan.method)
    leaders = [x for x in plan.leaders[:8] if single != "G" or not _is_a_block(problem, x.gain)]
    leaders = [x for x in leaders if not single or x.gain.nrows]
    sections += [("gain" if single else "leader", _leader(w, x, single)) for x in leaders]
    if len(plan.leaders) > 8:
        sections.append(("", [f"and {counted(len(plan.leaders) - 8, 'more leader')}"]))
    if plan.predictors:
        sections.append(("predictors", [f"{listed(plan.predictors)}: each follows one parent"]))
    if len(problem.sensors) == 1 or problem.inputs or problem.Bw is not None:
        sections.append(("equations", observer_equations(w, G_is_shown=single == "G")))
    return sections


def fixed_modes_text(problem: Problem, found: FixedModes) -> str:
    """Why the poles that the user gave cannot be placed."""
    modes = "; ".join(Wording(problem).roots(f) for f, _ in found.factors[:8])
    is_one = len(found.factors) == 1 and found.factors[0][0].degree == 1
    subject = f"the mode {modes} is" if is_one else f"the modes ({modes}) are"
    advice = f"give {found.moved}, or one to be repeated" if found.moved else "give no poles"
    return (
        f"poles: {found.given} are given, but the gains move {found.moved}: {subject}"
        f" {found.cause} and cannot move; {advice}"
    )


def design_text(plan: Plan, certificate: Certificate, colour: bool = False) -> str:
    problem = plan.problem
    w = Wording(problem)
    sections: list[tuple[str, Lines]] = [("method", [f"{plan.method}: {plain(plan.reason, 400)}"])]
    if plan.method == "feedback" and problem.K is not None:
        sections.append(("gain", _gain(w, "K", problem.K)))
    else:
        sections += _observer(w, plan)
    if plan.fixed:
        modes = "; ".join(w.roots(f) for f, _ in plan.fixed[:8])
        more = f"; and {len(plan.fixed) - 8} more factors" * (len(plan.fixed) > 8)
        sections.append(("fixed modes", [f"{modes}{more}: stable, but no gain here moves them"]))
    if scope := scope_lines(problem):
        valid = plan.validity(certificate)
        sections.append(("valid", ["always" if valid == TRUE else f"where {valid.text}"]))
    lines = [*problem_lines(problem), ""]
    for label, content in sections:
        lines += hanging(label.ljust(_INDENT), _INDENT, content)
    lines += ["", *scope, *claim_lines(problem, certificate.claims, colour)]
    return "\n".join(lines + slowest_lines(certificate) + warning_lines(certificate.remarks))
