"""Sentences about leader sets and the reductions that they give, in the paper's notation."""

from __future__ import annotations

from ...messages import counted, listed
from ...model import Claim, Nothing
from ...model.kinds import leaders
from ...model.kinds.leaders import (
    BestLeaders,
    Conditions,
    Infeasible,
    LeaderSet,
    LeaderSetEvidence,
    MinimalSets,
    MinimalSetsEvidence,
    MultiSensorDecomposition,
    Reduction,
    RowSet,
    RowSetEvidence,
    RowsOfSigma,
    Standing,
)
from ...model.rowsets import Core, SearchEvidence, ValidRows
from .functional import pencil_reason
from .layout import Lines
from .notation import node_set, row_set
from .wording import Sentences, Wording

_NONE = "there is no feasible leader set"
_MOST_SETS_LISTED = 12


def _rows(w: Wording, positions: list[int]) -> str:
    names = (f"{node}:{k + 1}" for node, k in (w.problem.rows[i] for i in positions))
    return f"{'row' if len(positions) == 1 else 'rows'} {listed(names)}"


def _obstruction(w: Wording, core: Core, allowed: set[int]) -> str:
    """Why no rows among `allowed`, which miss the core, are valid."""
    deleted = sorted(allowed.intersection(i for step in core.deletions for i in step.rows))
    lead = f"(9) rules out {_rows(w, deleted)}, and then " if deleted else ""
    if core.vector is not None:
        rows = "the other rows" if deleted else "the rows"
        return f"{lead}L and {rows} vanish on {w.vector(core.vector)}, but LA does not: (9) fails"
    if core.escape is not None:
        return lead + w.undetected(core.escape)
    return f"{lead}no row is left" if deleted else "there are no rows to choose from"


def _feasible(w: Wording, claim: Claim[Nothing, ValidRows | Infeasible]) -> Lines:
    evidence = claim.evidence
    if isinstance(evidence, Infeasible):
        return [_obstruction(w, evidence.obstruction, set(range(len(w.problem.rows))))]
    return [f"(9) and (10) hold with {_rows(w, evidence.rows)} (node:row)"]


def _minimal(w: Wording, claim: Claim[MinimalSets, MinimalSetsEvidence | Infeasible]) -> Lines:
    sets = claim.values.sets
    if not sets:
        return [_NONE]
    items = ["just one:" if len(sets) == 1 else f"just these {len(sets)}:"]
    items += map(node_set, sets[:_MOST_SETS_LISTED])
    if len(sets) > _MOST_SETS_LISTED:
        items.append(f"and {len(sets) - _MOST_SETS_LISTED} more in the certificate")
    return [items]


def _optimality(values: BestLeaders | LeaderSet, rivals: str) -> str:
    if values.optimal:
        return f"order {values.order}, the least of {rivals}"
    return (
        f"order {values.order}, not proved least: the proved lower bound is {values.bound};"
        " a longer --time-limit may close the gap"
    )


def _best(w: Wording, claim: Claim[BestLeaders | Nothing, SearchEvidence | Infeasible]) -> Lines:
    values = claim.values
    if isinstance(values, Nothing):
        return [_NONE]
    rivals = "any feasible set" if claim.kind == leaders.LOWEST_ORDER.name else "any minimal set"
    chosen = f"{node_set(values.nodes)} with rows {row_set(values.rows)}"
    return [f"{chosen}: {_optimality(values, rivals)}"]


def _conditions(w: Wording, values: RowSet | LeaderSet, evidence: Conditions) -> Lines:
    ninth = "(9) holds: the span of L and these rows is invariant"
    if evidence.vector is not None:
        v = w.vector(evidence.vector)
        ninth = f"(9) fails: L and the rows vanish on v = {v}, but not on A v"
    holds = values.detectability_condition
    reason = pencil_reason(w, "its left side", "its right side", holds, evidence.pencil)
    return [ninth, f"(10) {'holds' if holds else 'fails'}: {reason}"]


def _standing(w: Wording, values: RowSet | LeaderSet, standing: Standing) -> str:
    nodes = node_set(values.nodes)
    if values.minimal:
        return f"{nodes} is a minimal leader set"
    if standing.valid is not None:
        fewer = dict.fromkeys(w.problem.rows[i][0] for i in standing.valid.rows)
        return f"{nodes} is feasible but not minimal, as {node_set(fewer)} is feasible"
    own = {i for i, (node, _) in enumerate(w.problem.rows) if node in values.nodes}
    core = next(core for core in standing.cores if own.isdisjoint(core.rows))
    return f"{nodes} is not feasible: {_obstruction(w, core, own)}"


def _row_set(w: Wording, claim: Claim[RowSet, RowSetEvidence]) -> Lines:
    values, evidence = claim.values, claim.evidence
    size = f"order {values.order}" if claim.holds else f"rank {values.order} with L"
    return [
        f"rows {row_set(values.rows)}: {size}",
        *_conditions(w, values, evidence.conditions),
        _standing(w, values, evidence.standing),
    ]


def _leader_set(w: Wording, claim: Claim[LeaderSet, LeaderSetEvidence]) -> Lines:
    values, evidence = claim.values, claim.evidence
    lines: Lines = [
        _standing(w, values, evidence.standing),
        f"all their rows have rank {values.rank} with L, and for these:",
        *_conditions(w, values, evidence.conditions),
    ]
    if values.rows is not None:
        which = "best rows" if values.optimal else "rows"
        lines.append(f"{which} {row_set(values.rows)}: {_optimality(values, 'these nodes')}")
    return lines


def _reduction(w: Wording, claim: Claim[Reduction | Nothing, RowsOfSigma | Nothing]) -> Lines:
    values = claim.values
    if isinstance(values, Nothing):
        return [_NONE]
    size = counted(values.Sigma.nrows, "state")
    reason = f"Sigma x ({size} of {w.n}) evolves alone, and (A_D, C_D) is detectable"
    matrices = {"Sigma": values.Sigma, "T": values.T, "A_D": values.A_D, "C_D": values.C_D}
    if values.A_F.nrows:
        matrices |= {"A_E": values.A_E, "A_F": values.A_F}
    return [reason, w.in_rows(matrices)]


def _multi_sensor(w: Wording, claim: Claim[MultiSensorDecomposition | Nothing, Nothing]) -> Lines:
    values = claim.values
    if isinstance(values, Nothing):
        return [_NONE]
    *led, rest = values.sizes
    reason = f"sub-states of size {listed(map(str, led))} for the leaders, {rest} unobservable"
    return [reason, w.in_rows({"T_D": values.T_D, "A_bar": values.A_bar, "C_bar": values.C_bar})]


SENTENCES: Sentences = {
    leaders.FEASIBLE_LEADER_SET: _feasible,
    leaders.MINIMAL_LEADER_SETS: _minimal,
    leaders.FUNCTIONAL_LEADER_SET: _best,
    leaders.LOWEST_ORDER: _best,
    leaders.LEADER_SET: _leader_set,
    leaders.ROW_SET: _row_set,
    leaders.REDUCTION: _reduction,
    leaders.MULTI_SENSOR_DECOMPOSITION: _multi_sensor,
}
