"""The paper's statements, each as a test of checked claims. No verdict is written here."""

from __future__ import annotations

import tomllib
from dataclasses import replace
from functools import cache

from .. import formats
from ..api.checking import certified
from ..api.designing import designed
from ..claims import Request, quiet
from ..exact import vstack
from ..exact.symbols.conditions import Comparison, Condition, Junction, comparisons
from ..exact.symbols.signs import ZERO
from ..model import AnyClaim, Certificate, Problem
from ..model.findings import HOLDS_HERE, PROVED, REFUTED, Finding
from ..model.kinds.consensus import NoGains
from ..render.latex import formulas
from ..synthesis import DesignOptions

_DAROUACH = ("darouach-rank", "darouach-detectability")
_BOUNDS = ("observable", "detectable", "functionally-observable")
_ORDER = (
    *("Section 3", "Proposition 1", "Remark 2", "Remark 3", "(11)", "Lemma 1", "Proposition 2"),
    *("Theorem 1", "Remark 5", "Remark 6"),
)
_DESIGN = ("multi-sensor-decomposition", "observer")


def _example(name: str) -> Problem:
    """The built-in problem, whatever files lie in the working directory."""
    return formats.build(tomllib.loads(formats.examples()[name]) | {"expect": {}})


class _Examination:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.certificates: dict[str, Certificate] = {}

    def certify(self, name: str, problem: Problem, request: Request) -> dict[str, AnyClaim]:
        self.certificates[name] = certified(replace(problem, name=name), request)
        return {claim.kind: claim for claim in self.certificates[name].claims}

    def note(
        self,
        place: str,
        statement: str,
        true: object,
        reason: str,
        name: str,
        *kinds: str,
        general: bool = False,
    ) -> None:
        verdict = REFUTED if not true else HOLDS_HERE if general else PROVED
        self.findings.append(Finding(place, statement, verdict, reason, name, kinds))


def _word(holds: object, yes: str = "holds", no: str = "fails") -> str:
    return yes if holds else no


def _set(nodes: list[str]) -> str:
    return r"$\{" + ", ".join(nodes) + r"\}$"


def _is_impossible(claim: AnyClaim) -> bool:
    return isinstance(claim.values, NoGains) and claim.values.gains == "real"


def _blamed(claim: AnyClaim) -> str:
    return f"Node {claim.values.node}" if isinstance(claim.values, NoGains) else "No node"


def _motivation(audit: _Examination) -> None:
    kinds = (*_DAROUACH, "consensus-observer", "decoupled-consensus-observer")
    ring = audit.certify("ring", _example("ring"), Request(kinds))
    rank, pencil, free, decoupled = (ring[kind] for kind in kinds)
    matrices = rank.values.M1, rank.values.M2, rank.values.M3
    gains = ", ".join(f"$M_{k} = {M.text()[0][0]}$" for k, M in enumerate(matrices, 1))
    audit.note(
        "Section 3",
        "The plant (6) meets Darouach's conditions (4) and (5).",
        rank.holds and pencil.holds,
        f"(4) {_word(rank.holds)}, with {gains} (first columns); (5) {_word(pencil.holds)}.",
        "ring",
        *_DAROUACH,
    )
    problem = _example("ring-first-order-observer")
    typed = audit.certify(problem.name or "", problem, Request(("observer", "error-dynamics")))
    blocks = (problem.observer or {}).values()
    alpha = ", ".join(M.text()[0][0] for node in blocks for M in node.F.values())
    converges = typed["observer"].values.nodes["3"]
    audit.note(
        "Proposition 1",
        "On the ring, no first-order observer of the form (7) serves node 3.",
        not converges,
        rf"With $\alpha = ({alpha})$ node 3 {_word(converges, 'converges', 'diverges')}. The input"
        " $B_1 x_1 + B_2 y_1$ need only vanish on the unstable mode.",
        "ring-first-order-observer",
        "observer",
        "error-dynamics",
    )
    audit.note(
        "Proposition 1, decoupled reading",
        "No observer of the form (7) on the ring has an error that is independent of the plant.",
        _is_impossible(decoupled),
        f"{_blamed(decoupled)} hears no measurement to cancel the coupling with."
        " This is what the paper's proof shows.",
        "ring",
        "decoupled-consensus-observer",
    )
    audit.note(
        "Remark 2",
        "More free parameters would not change Proposition 1.",
        free.holds is False,
        "With all blocks free, a convergent observer"
        f" {_word(free.holds, 'exists', 'is impossible')}.",
        "ring",
        "consensus-observer",
    )
    two = audit.certify("ring-two-modes", _example("ring-two-modes"), Request(kinds[:3]))
    none = two["consensus-observer"]
    audit.note(
        "Proposition 1, on the two-mode plant",
        "Darouach's conditions hold, yet no first-order observer serves every node.",
        all(two[kind].holds for kind in _DAROUACH) and _is_impossible(none),
        f"{_blamed(none)} cannot follow two unstable modes with one state, whatever"
        " the real gains. So the paper's point survives.",
        "ring-two-modes",
        *kinds[:3],
    )


@cache
def _family() -> Certificate:
    """Form (7) on the ring, with symbols. Node 3 hears no measurement, so its beta is idle."""
    weights = "[w1 0 1-w1; 1-w2 w2 0; 0 1-w3 w3]"
    gains = {"alpha": ["a1", "a2", "a3"], "beta": ["b1", "b2", 0], "w": weights}
    given = {"name": "ring-all-gains", "consensus": gains, "expect": {}}
    problem = formats.build(tomllib.loads(formats.examples()["ring"]) | given)
    return certified(problem, Request(("observer",)))


def _equations(condition: Condition) -> list[Comparison]:
    """Those that the condition demands outright."""
    parts = condition.parts if isinstance(condition, Junction) and condition.every else [condition]
    return [part for part in parts if isinstance(part, Comparison) and part.signs == ZERO]


def _all_counterexamples(audit: _Examination) -> None:
    """There is no finding if the time limit leaves the claim undecided."""
    (claim,) = _family().claims
    if claim.condition is None:
        return
    audit.certificates["ring-all-gains"] = _family()
    equations = _equations(claim.condition)
    others = len(list(comparisons(claim.condition))) - len(equations)
    audit.note(
        "Proposition 1, all gains",
        "On the ring, the gains of a convergent observer of the form (7) obey fixed equations.",
        equations,
        r"With $\alpha = (a_1, a_2, a_3)$, $\beta = (b_1, b_2, 0)$ and any weights, all nodes"
        f" converge exactly when {', '.join(map(formulas.condition, equations))}, and {others}"
        " further comparisons hold, which the certificate states.",
        "ring-all-gains",
        "observer",
    )


def _illustration(audit: _Examination) -> None:
    rows, split = _example("rows"), _example("rows-split")
    both = audit.certify("rows", rows, Request(("detectable",), ("1",), (("1", 0),)))
    whole, first, d = (
        both["leader-set"].values,
        both["row-set"],
        both["detectable"].values.dimension,
    )
    met = whole.rank_condition and whole.detectability_condition
    audit.note(
        "After (11)",
        f"{_set(['1'])} is a minimal leader set, and $C_1$ meets (9) and (10).",
        whole.minimal and met,
        f"It is {_word(whole.minimal, 'minimal', 'not minimal')}; (9)"
        f" {_word(whole.rank_condition)}"
        f" and (10) {_word(whole.detectability_condition)} for both rows.",
        "rows",
        "leader-set",
    )
    audit.note(
        "After (11)",
        "The first row of $C_1$ alone meets (9) and (10).",
        first.holds,
        f"(9) {_word(first.values.rank_condition)} and (10)"
        f" {_word(first.values.detectability_condition)}.",
        "rows",
        "row-set",
    )
    audit.note(
        "After (11)",
        "All of $C_1$ gives order 3, and its first row order 2.",
        (whole.rank, first.values.order) == (3, 2),
        f"With $L$, their ranks are {whole.rank} and {first.values.order}.",
        "rows",
        "leader-set",
        "row-set",
    )
    audit.note(
        "Footnote after (11)",
        "The order is in general below the detectable dimension $d$.",
        whole.order < d,
        f"The order is {whole.order} and $d = {d}$.",
        "rows",
        "leader-set",
        "detectable",
        general=True,
    )
    names = {
        (True, True): "minimal",
        (True, False): "feasible but not minimal",
        (False, False): "not feasible",
    }
    for nodes, said in (
        (["1", "2"], (True, False)),
        (["1"], (True, True)),
        (["2"], (False, False)),
    ):
        name = "rows-split-" + "".join(nodes)
        claim = audit.certify(name, split, Request(("leader-set",), tuple(nodes)))["leader-set"]
        found = bool(claim.holds), claim.values.minimal
        best = f"Its best rows are those of {_set(list(claim.values.rows))}" if claim.holds else ""
        why = (
            f"{best}, of order {claim.values.order}."
            if best
            else "No choice of its rows meets (9) and (10)."
        )
        statement = f"With one row a node, {_set(nodes)} is {names[said]}."
        audit.note("After (11)", statement, found == said, why, name, "leader-set")


def _results(audit: _Examination, example: str, label: str) -> None:
    name, problem = (
        f"{example}-design",
        designed(_example(example), DesignOptions("paper"), quiet)._model,
    )
    found = audit.certify(name, problem, Request(_DESIGN + _BOUNDS + _DAROUACH))
    order, reduction = found["functional-leader-set"].values.order, found["reduction"]
    *led, rest = found["multi-sensor-decomposition"].values.sizes
    orders = sorted({node.order for node in (problem.observer or {}).values()})

    def note(place: str, statement: str, true: object, reason: str, *kinds: str) -> None:
        audit.note(place, statement, true, f"On {label}, {reason}", name, *kinds, general=True)

    note(
        "Lemma 1",
        "A functional leader set gives a detectable part that evolves alone.",
        reduction.holds,
        f"$A_D$ has size {order} of {problem.n}.",
        "reduction",
    )
    note(
        "Proposition 2",
        "That part splits into one observable block a leader, and a rest.",
        found["multi-sensor-decomposition"].holds,
        f"the leader's block has size {sum(led)} and the rest {rest}.",
        "multi-sensor-decomposition",
    )
    note(
        "Theorem 1",
        r"The observer of order $r^\star$ solves Problem 1.",
        found["observer"].holds and orders == [order],
        f"the design has order {orders[-1]}, and"
        f" {_word(found['observer'].holds, 'every', 'not every')} node converges.",
        "observer",
    )
    r, d = len(reduction.evidence.functions), found["detectable"].values.dimension
    note(
        "Remark 5",
        r"The order obeys $r \le r^\star \le d$.",
        r <= order <= d,
        rf"$r = {r}$, $r^\star = {order}$ and $d = {d}$.",
        "functional-leader-set",
        "detectable",
    )
    if found["functionally-observable"].holds:
        seen = found["observable"].values.dimension
        note(
            "Remark 5",
            r"If $L$ is functionally observable, $r^\star$ is at most the observable dimension.",
            order <= seen,
            f"they are {order} and {seen}.",
            "functionally-observable",
            "observable",
            "functional-leader-set",
        )
    both = all(found[kind].holds for kind in _DAROUACH)
    note(
        "Footnote to Remark 5",
        "A feasible leader set implies a centralized observer of order $r$.",
        both,
        f"Darouach's conditions {_word(both, 'hold', 'fail')}.",
        *_DAROUACH,
    )


def _remarks(audit: _Examination) -> None:
    name, kinds = "minimal-is-not-lowest", ("functional-leader-set", "lowest-order")
    chosen, lowest = (
        claim.values for claim in audit.certify(name, _example(name), Request(kinds)).values()
    )
    audit.note(
        "Remark 3",
        "Definition 3 meets its aim, the lowest order of any feasible leader set.",
        chosen.order == lowest.order,
        f"It picks {_set(chosen.nodes)}, of order {chosen.order}; {_set(lowest.nodes)},"
        f" which it does not consider, has order {lowest.order}.",
        name,
        *kinds,
        general=True,
    )
    rows = _example("rows")
    first = rows.C.rows([0])
    name, wider = "rows-measured-in-L", replace(rows, L=vstack([rows.functions, first]))
    found = audit.certify(name, wider, Request(("reduction",)))
    evidence, order = found["reduction"].evidence, found["functional-leader-set"].values.order
    audit.note(
        "Remark 5",
        r"If the rows of $C^\star$ lie in the span of $L$, then $r^\star = r$.",
        evidence.measurements or order == len(evidence.functions),
        rf"On (11) with the first row of $C_1$ added to $L$, $r^\star = {order}$ and $r ="
        f" {len(evidence.functions)}$.",
        name,
        "reduction",
        general=True,
    )
    kinds = ("detectable", "feasible-leader-set")
    for name, label, problem in (
        ("ring-whole-state", "(6)", _example("ring")),
        (
            "rows-whole-state",
            "(11) without its second sensor row",
            replace(rows, sensors={"1": first}),
        ),
    ):
        detectable, feasible = audit.certify(
            name, replace(problem, L=None), Request(kinds)
        ).values()
        audit.note(
            "Remark 6",
            "For $L = I$, a feasible leader set exists just when $(A, C)$ is detectable.",
            detectable.holds == feasible.holds,
            f"On {label}, detectability {_word(detectable.holds)}, and"
            f" {_word(feasible.holds, 'a', 'no')} leader set is feasible.",
            name,
            *kinds,
            general=True,
        )


def _position(place: str) -> int:
    """Where a statement stands in the paper."""
    return next(k for k, name in enumerate(_ORDER) if name in place)


def examine() -> tuple[list[Finding], dict[str, Certificate]]:
    audit = _Examination()
    _motivation(audit)
    _all_counterexamples(audit)
    _illustration(audit)
    _results(audit, "ring", "(6)")
    _results(audit, "rows-split", "(11)")
    _remarks(audit)
    return sorted(audit.findings, key=lambda f: _position(f.place)), audit.certificates
