"""Sentences about leader sets and the reductions that they give."""

from __future__ import annotations

from ...messages import counted, listed
from ...model import Claim, Json
from .notation import node_set, row_set
from .plant import Lines, hidden_escape, pencil_reason
from .wording import Sentence, Wording

_NONE = "there is no feasible leader set"


def _rows(w: Wording, positions: list[int]) -> str:
    names = (f"{node}:{k + 1}" for node, k in (w.problem.rows[i] for i in positions))
    return f"{'row' if len(positions) == 1 else 'rows'} {listed(names)}"


def _obstruction(w: Wording, core: Json, allowed: set[int]) -> str:
    """Why no rows among `allowed` are valid."""
    deleted = sorted(allowed.intersection(i for step in core["deletions"] for i in step["rows"]))
    lead = f"(9) rules out {_rows(w, deleted)}, and then " if deleted else ""
    if core.get("vector") is not None:
        return (
            f"{lead}L and the rows vanish on {w.vector(core['vector'])}, but LA does not: (9) fails"
        )
    if core.get("escape") is not None:
        return f"{lead}{hidden_escape(w, core['escape'])}"
    return f"{lead}no row is left" if deleted else "there are no rows to choose from"


def _feasible(w: Wording, claim: Claim) -> Lines:
    if not claim.holds:
        return [_obstruction(w, claim.evidence["obstruction"], set(range(len(w.problem.rows))))]
    return [f"(9) and (10) hold with {_rows(w, claim.evidence['rows'])} (node:row)"]


def _minimal(w: Wording, claim: Claim) -> Lines:
    sets = claim.values["sets"]
    if not claim.holds:
        return [_NONE]
    more = [f"and {len(sets) - 12} more in the certificate"] * (len(sets) > 12)
    lead = "just one:" if len(sets) == 1 else f"just these {len(sets)}:"
    return [[lead, *map(node_set, sets[:12]), *more]]


def _optimality(values: Json, rivals: str) -> str:
    if values["optimal"]:
        return f"order {values['order']}, the least of {rivals}"
    return f"order {values['order']}, not proved least: time ran out at the bound {values['bound']}"


def _best(w: Wording, claim: Claim) -> Lines:
    if not claim.holds:
        return [_NONE]
    values = claim.values
    rivals = "any feasible set" if claim.kind == "lowest-order" else "any minimal set"
    chosen = f"{node_set(values['nodes'])} with rows {row_set(values['rows'])}"
    return [f"{chosen}: {_optimality(values, rivals)}"]


def _conditions(w: Wording, claim: Claim) -> Lines:
    evidence, tenth = claim.evidence["conditions"], claim.values["detectability_condition"]
    ninth = "(9) holds: the span of L and these rows is invariant"
    if not claim.values["rank_condition"]:
        v = w.vector(evidence["vector"])
        ninth = f"(9) fails: L and the rows vanish on v = {v}, but not on A v"
    reason = pencil_reason(w, "(10)", tenth, evidence["pencil"])
    return [ninth, f"(10) {'holds' if tenth else 'fails'}: {reason}"]


def _standing(w: Wording, claim: Claim) -> str:
    nodes, standing = claim.values["nodes"], claim.evidence["standing"]
    if claim.values["minimal"]:
        return f"{node_set(nodes)} is a minimal leader set"
    if standing.get("valid") is not None:
        fewer = dict.fromkeys(w.problem.rows[i][0] for i in standing["valid"]["rows"])
        return f"{node_set(nodes)} is feasible but not minimal, as {node_set(fewer)} is feasible"
    own = {i for i, (node, _) in enumerate(w.problem.rows) if node in nodes}
    core = next(core for core in standing["cores"] if own.isdisjoint(core["rows"]))
    return f"{node_set(nodes)} is not feasible: {_obstruction(w, core, own)}"


def _row_set(w: Wording, claim: Claim) -> Lines:
    values = claim.values
    size = f"order {values['order']}" if claim.holds else f"rank {values['order']} with L"
    return [f"rows {row_set(values['rows'])}: {size}", *_conditions(w, claim), _standing(w, claim)]


def _leader_set(w: Wording, claim: Claim) -> Lines:
    values = claim.values
    whole = f"all their rows have rank {values['rank']} with L, and for these:"
    lines: Lines = [_standing(w, claim), whole, *_conditions(w, claim)]
    if claim.holds:
        lines.append(f"best rows {row_set(values['rows'])}: {_optimality(values, 'these nodes')}")
    return lines


def _reduction(w: Wording, claim: Claim) -> Lines:
    if not claim.holds:
        return [_NONE]
    size = counted(len(claim.values["Sigma"]), "state")
    reason = f"Sigma x ({size} of {w.n}) evolves alone, and (A_D, C_D) is detectable"
    return [reason, w.matrices(claim, "Sigma", "T", "A_D", "C_D", "A_E", "A_F")]


def _multi_sensor(w: Wording, claim: Claim) -> Lines:
    if not claim.holds:
        return [_NONE]
    *led, rest = claim.values["sizes"]
    reason = f"sub-states of size {listed(map(str, led))} for the leaders, {rest} unobservable"
    return [reason, w.matrices(claim, "T_D", "A_bar", "C_bar")]


SENTENCES: dict[str, Sentence] = {
    "feasible-leader-set": _feasible,
    "minimal-leader-sets": _minimal,
    "functional-leader-set": _best,
    "lowest-order": _best,
    "leader-set": _leader_set,
    "row-set": _row_set,
    "reduction": _reduction,
    "multi-sensor-decomposition": _multi_sensor,
}
