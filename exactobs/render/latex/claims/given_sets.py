"""The user's own set of nodes, or of rows, put to the paper's conditions (9) and (10)."""

from __future__ import annotations

from ....model.claim import Claim
from ....model.kinds import leaders
from ....model.kinds.leaders import (
    Conditions,
    LeaderSet,
    LeaderSetEvidence,
    RowSet,
    RowSetEvidence,
    Standing,
)
from ..arguments import rowsets, search
from ..arguments.pencils import pencil
from ..arguments.rowsets import LEADER_SETS
from ..derived import nodes_of
from ..writer import Writer
from .text import ClaimText


def _which_hold(values: LeaderSet | RowSet) -> str:
    if values.rank_condition and values.detectability_condition:
        return "both (MS~9) and (MS~10) hold"
    if values.rank_condition:
        return "(MS~9) holds but (MS~10) fails"
    if values.detectability_condition:
        return "(MS~9) fails but (MS~10) holds"
    return "both (MS~9) and (MS~10) fail"


def _prove_conditions(
    w: Writer, rows: list[int], values: LeaderSet | RowSet, evidence: Conditions
) -> None:
    """(9) and (10) for these rows, each on its own."""
    if where := w.shown("valid", tuple(rows)):
        w.say(f"This set of rows is valid, of order ${evidence.span.dim}$, as shown {where}.")
        return
    C, M = rowsets.introduce(w, rows, evidence.span)
    if evidence.vector is None:
        rowsets.invariant(w, evidence.span)
    else:
        v = evidence.vector
        w.say("It annihilates $@v$, whereas $@M@A$ does not:")
        w.show(w.matrix("@v", v), w.matrix("@M@A@v", M @ w.problem.A @ v))
        w.say("So (MS~9) fails.")
    w.paragraph()
    pencil(w, ("@M", M), (r"\bar@C", C), evidence.pencil, values.detectability_condition, "(MS~10)")
    if rows and values.rank_condition and values.detectability_condition:
        w.recall("valid", tuple(rows))


def _prove_standing(w: Writer, nodes: list[str], evidence: Standing, tested: list[int]) -> None:
    """Whether the nodes are feasible, and minimal. The rows `tested` have just been discussed."""
    given, valid = w.node_set(nodes), evidence.valid
    w.paragraph()
    if valid is None:
        core = rowsets.missed_by(w, nodes, evidence.cores)
        rowsets.core(w, core)
        if core.rows:
            w.say(f"No such row belongs to {given}, so this set is not feasible.")
        return
    if valid.rows != tested:
        rowsets.valid(w, valid)
    used = nodes_of(w.problem, valid.rows)
    if used == nodes:
        w.say(f"Thus {given} is feasible.")
        rowsets.minimal(w, nodes, evidence.cores)
    else:
        w.say(f"Thus {w.node_set(used)} is feasible, and so {given} is feasible but not minimal.")


def _state_nodes(w: Writer, claim: Claim[LeaderSet, LeaderSetEvidence]) -> None:
    values = claim.values
    if values.minimal:
        standing = "is a feasible leader set, and a minimal one"
    elif claim.holds:
        standing = "is a feasible leader set, but not a minimal one"
    else:
        standing = "is not a feasible leader set"
    w.say(
        f"The set {w.node_set(values.nodes)} {standing}. With all its rows, the right side of",
        f"(MS~9) is ${values.rank}$, and {_which_hold(values)}.",
    )
    if values.rows is not None and values.order is not None and values.bound is not None:
        search.state_lowest(w, "its rows", values.rows, values.order, values.bound)
    elif values.rank_condition and values.detectability_condition:
        w.say("It has no rows, however, and a valid set needs one.")


def _prove_nodes(w: Writer, claim: Claim[LeaderSet, LeaderSetEvidence]) -> None:
    values, evidence, nodes = claim.values, claim.evidence, set(claim.values.nodes)
    own_rows = [k for k, (name, _) in enumerate(w.problem.rows) if name in nodes]
    other_rows = [k for k, (name, _) in enumerate(w.problem.rows) if name not in nodes]
    _prove_conditions(w, own_rows, values, evidence.conditions)
    _prove_standing(w, values.nodes, evidence.standing, own_rows)
    if evidence.search is None or evidence.standing.valid is None:
        return
    if evidence.search.best.rows != evidence.standing.valid.rows:
        w.paragraph()
        rowsets.valid(w, evidence.search.best)
    search.lower_bound(w, evidence.search, excluded=other_rows)


def _headline_of_nodes(claim: Claim[LeaderSet, LeaderSetEvidence]) -> str:
    order, bound = claim.values.order, claim.values.bound
    return "no" if order is None or bound is None else search.headline(order, bound)


def _state_rows(w: Writer, claim: Claim[RowSet, RowSetEvidence]) -> None:
    values = claim.values
    standing = "a minimal leader set" if values.minimal else "not a minimal leader set"
    w.say(
        f"For {rowsets.named(w, values.rows)}, the right side of (MS~9) is ${values.order}$, and",
        f"{_which_hold(values)}. The set {w.node_set(values.nodes)} is {standing}.",
    )


def _prove_rows(w: Writer, claim: Claim[RowSet, RowSetEvidence]) -> None:
    values, evidence = claim.values, claim.evidence
    _prove_conditions(w, evidence.rows, values, evidence.conditions)
    _prove_standing(w, values.nodes, evidence.standing, evidence.rows)


TEXTS = (
    ClaimText(
        leaders.LEADER_SET,
        "the given nodes form a feasible leader set",
        _state_nodes,
        _prove_nodes,
        definitions=(LEADER_SETS,),
        headline=_headline_of_nodes,
        leaders=lambda claim: claim.values.nodes if claim.holds else (),
        about_functions=True,
        states_answer=True,
    ),
    ClaimText(
        leaders.ROW_SET,
        "the given rows satisfy (MS~9) and (MS~10)",
        _state_rows,
        _prove_rows,
        definitions=(LEADER_SETS,),
        headline=lambda claim: f"yes, order {claim.values.order}" if claim.holds else "no",
        about_functions=True,
        states_answer=True,
    ),
)
