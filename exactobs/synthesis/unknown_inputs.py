"""Observers whose error ignores the unknown input w, for one node and for a network.

Each node runs an ordinary observer of rows T x that w does not enter. On a network, a sensor
that is two or more edges away is passed on through one filter at each node on the way.
"""

from __future__ import annotations

from dataclasses import replace

from ..claims import Request
from ..claims.evidence import Pair
from ..claims.gains import gain
from ..claims.unknown_inputs import Analysis, Nodes, Quotient, split
from ..exact import Matrix, Poly, closure, vstack
from ..model import Problem
from ..model.hearing import Hearing
from ..model.kinds.unknown_inputs import UNKNOWN_INPUT_OBSERVER
from .centralized import as_one_node
from .inputs import with_input_blocks
from .placing import placed_gain
from .plan import Certify, DesignOptions, Leader, Plan, required
from .poles import styles
from .relays import Local, Relays

METHODS_THAT_ALLOW_FOR_W = ("auto", "general", "centralized", "reduced")


def feels_w(problem: Problem) -> bool:
    """Whether w reaches a sensor or a wanted function. With formulas, whether it may."""
    if problem.Bw is None or not problem.is_rational:
        return problem.Bw is not None
    wanted = dict.fromkeys(map(problem.wanted_by, problem.sensors))
    return not (closure(vstack([problem.C, *wanted]), problem.A).basis @ problem.Bw).is_zero()


def unknown_input(problem: Problem, options: DesignOptions, certify: Certify) -> Plan:
    remark = ""
    if options.method in ("centralized", "reduced"):
        problem, remark = as_one_node(problem)
    found = certify(problem, Request((UNKNOWN_INPUT_OBSERVER.name,), time_limit=options.time_limit))
    where = " on this network" * (len(problem.sensors) > 1)
    required(found, f"no observer{where} converges whatever w is")
    if len(problem.sensors) > 1:
        return _on_a_network(problem, options)
    plan = _at_one_node(problem, options)
    return replace(plan, reason=plan.reason + remark)


def _wants_the_state(problem: Problem) -> bool:
    wanted = set(map(problem.wanted_by, problem.sensors))
    return all(L.is_rational and L == Matrix.eye(problem.n) for L in wanted)


def _needed(analysis: Analysis) -> Quotient:
    """Few rows T that give L x, and have no more fixed modes than all the rows would."""
    heard, whole, found = analysis.heard, analysis.quotient, analysis.detection
    if _wants_the_state(heard.problem) and heard.n == heard.problem.n:
        return whole
    _, H = split(analysis.L, heard.C, whole.T)
    _, F = split(whole.T @ heard.A, heard.C, whole.T)
    few = Quotient(heard, closure(H, F).basis @ whole.T)
    if len(few.pair.observed.free) == found.wanted.dim:
        return few
    return Quotient(heard, closure(vstack([H, whole.R]), whole.F).basis @ whole.T)


class _Luenberger:
    """z tracks the rows of the quotient, and the gain corrects it from R T x = M y."""

    method = "centralized"

    def __init__(self, analysis: Analysis, part: Quotient, H: Matrix | None = None) -> None:
        self.lags, self.part, self.pair = analysis.heard.lags, part, part.pair
        C, L = analysis.heard.C, analysis.L
        self.H, self.J = split(L, part.T, C) if H is None else (H, (L - H @ part.T).over(C))

    def observer(self, K: Matrix) -> Local:
        part = self.part
        return Local(self.lags, part.T, part.F - K @ part.R, part.G + K @ part.M, self.H, self.J)

    def shown(self, K: Matrix) -> Matrix:
        return self.observer(K).G


class _Reduced:
    """z tracks only the rows that y does not give, less the gain times those that it does."""

    method = "reduced"

    def __init__(self, analysis: Analysis, part: Quotient) -> None:
        self.heard, self.L, self.part = analysis.heard, analysis.L, part
        self.measured, pivots = part.R @ part.T, part.R.reduced()[1]
        self.others = part.T.rows(k for k in range(part.T.nrows) if k not in pivots)
        own, seen = (self._on_others(rows @ self.heard.A) for rows in (self.others, self.measured))
        self.pair = Pair(own, seen, part.pair.discrete)

    def _on_others(self, rows: Matrix) -> Matrix:
        return split(rows, self.others, self.heard.C)[0]

    def observer(self, K: Matrix) -> Local:
        T, A, C = self.others - K @ self.measured, self.heard.A, self.heard.C
        F, H = self.pair.A - K @ self.pair.C, self._on_others(self.L)
        return Local(self.heard.lags, T, F, (T @ A - F @ T).over(C), H, (self.L - H @ T).over(C))

    def shown(self, K: Matrix) -> Matrix:
        return K @ self.part.M


def _form(analysis: Analysis, options: DesignOptions) -> _Luenberger | _Reduced:
    """A list of poles may be meant for another order than the usual one, and then gets that."""
    part, given = _needed(analysis), len(options.poles or ())
    if options.method == "reduced":
        return _Reduced(analysis, part)
    forms: list[_Luenberger | _Reduced] = [_Luenberger(analysis, part)]
    if given < 2:
        return forms[0]
    forms.append(_Reduced(analysis, part))
    if _wants_the_state(analysis.heard.problem):  # the textbook's full order: z + J y estimates x
        rows, identity = analysis.rows, Matrix.eye(analysis.heard.n)
        forms.append(_Luenberger(analysis, Quotient(analysis.heard, rows.H @ rows.T), identity))
    (wanted,) = styles(options, [given], part.pair.discrete)
    assert isinstance(wanted, Poly)
    with_fixed = (form for form in forms if form.pair.A.nrows == given)
    listing = [x for x in with_fixed if not divmod(wanted, Poly.product(x.pair.hidden.factors))[1]]
    return (listing or [form for form in forms if form.pair.observed.dim == given] or forms)[0]


def _at_one_node(problem: Problem, options: DesignOptions) -> Plan:
    (node,) = problem.sensors
    form = _form(Analysis(Hearing(problem, {node: 0}), problem.wanted_by(node)), options)
    K = placed_gain(form.pair, options, "among the invariant zeros of (A, Bw, C)")
    observer = {node: Relays(problem, {node: form.observer(K)}, 0).observer(node)}
    leader = Leader(node, {node: list(range(1, problem.C.nrows + 1))}, form.shown(K), {})
    reason = "an unknown-input observer: z tracks rows Z x with Z Bw = 0, so w enters no error"
    designed = replace(problem, observer=observer)
    return Plan(designed, form.method, reason, (leader,), form.pair.hidden.factors)


def _on_a_network(problem: Problem, options: DesignOptions) -> Plan:
    """The filters take the real part of the first pole that is given."""
    pole = options.poles[0][0] if options.poles else None
    nodes, groups = Nodes(problem), dict[Analysis, list[str]]()
    for node in problem.sensors:
        if (found := nodes.deciding(node)) is None or not found.holds:
            raise ArithmeticError("a node has no observer, though the claim holds")
        groups.setdefault(found, []).append(node)
    analyses = [
        Analysis(Hearing(problem, found.heard.lags, pole), problem.wanted_by(names[0]))
        for found, names in groups.items()
    ]
    forms = [_Luenberger(analysis, _needed(analysis)) for analysis in analyses]
    chosen = styles(options, [form.pair.observed.dim for form in forms], problem.discrete)
    local: dict[str, Local] = {}
    for names, form, style in zip(groups.values(), forms, chosen):
        K = gain(form.pair.A, form.pair.C, problem.discrete, style)
        local |= dict.fromkeys(names, form.observer(K))
    relays = Relays(problem, local, analyses[0].heard.pole)
    designed = replace(problem, observer={node: relays.observer(node) for node in problem.sensors})
    reason = "each node runs an unknown-input observer of its own"
    if relays.sources:
        complete = with_input_blocks(designed).observer or {}
        designed = replace(designed, observer={i: replace(x, Z=None) for i, x in complete.items()})
        reason += "; far sensors are passed on through a filter at each node on the way"
    fixed = dict(factor for form in forms for factor in form.pair.hidden.factors)
    return Plan(designed, "general", reason, fixed=list(fixed.items()))
