"""Leader sets: whether one is feasible, the minimal ones, and the lowest order."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ....model.claim import Claim, Nothing
from ....model.kinds import leaders
from ....model.kinds.leaders import BestLeaders, Infeasible, MinimalSets, MinimalSetsEvidence
from ....model.rowsets import SearchEvidence, ValidRows
from ..arguments import rowsets, search
from ..arguments.rowsets import LEADER_SETS, STEPS
from ..derived import nodes_of
from ..prose import agree, count, joined
from ..writer import Writer
from .text import ClaimText, either

SetsClaim = Claim[MinimalSets, MinimalSetsEvidence | Infeasible]
SearchClaim = Claim[BestLeaders | Nothing, SearchEvidence | Infeasible]


def _prove_feasible(w: Writer, claim: Claim[Nothing, ValidRows | Infeasible]) -> None:
    if isinstance(claim.evidence, Infeasible):
        rowsets.infeasible(w, claim.evidence.obstruction)
        return
    rowsets.valid(w, claim.evidence)
    nodes = nodes_of(w.problem, claim.evidence.rows)
    w.say(f"Its nodes form the feasible leader set {w.node_set(nodes)}.")


def _state_minimal_sets(w: Writer, claim: SetsClaim) -> None:
    sets = [w.node_set(nodes) for nodes in claim.values.sets]
    if not sets:
        w.say("There is no minimal leader set.")
    elif len(sets) == 1:
        w.say(f"The only minimal leader set is {sets[0]}.")
    else:
        w.say(f"There are exactly {count(len(sets), 'minimal leader set')}: {joined(sets)}.")


def _prove_minimal_sets(w: Writer, claim: SetsClaim) -> None:
    evidence, sets = claim.evidence, claim.values.sets
    if isinstance(evidence, Infeasible):
        rowsets.infeasible(w, evidence.obstruction)
        return
    for nodes, rows in zip(sets[:STEPS], evidence.sets):
        rowsets.valid(w, rows)
        w.say(f"Thus {w.node_set(nodes)} is feasible.")
        w.paragraph()
    if len(sets) > STEPS:
        w.say(f"The certificate has valid rows for {count(len(sets) - STEPS, 'more set')}.")
    these = agree(len(sets), "it", "one of these")
    w.say(f"It remains to show that every feasible set contains {these}.")
    _no_other_sets(w, sets, evidence)


def _no_other_sets(w: Writer, sets: list[list[str]], evidence: MinimalSetsEvidence) -> None:
    """Every feasible set has a node from each core, and so contains one of `sets`."""
    names = list(w.problem.sensors)
    position = {name: k for k, name in enumerate(names)}
    cores = [[position[name] for name in nodes_of(w.problem, c.rows)] for c in evidence.cores]
    rowsets.cores(w, [evidence.cores[k] for k in search.branchings(evidence.tree)])
    cases = search.cases(evidence.tree, cores)
    if len(cases) == 1:
        w.say(f"So a feasible set contains {w.node_set(sets[cases[0].leaf.position])}.")
        return
    choices = [w.node_set(names[k] for k in sorted(case.included)) for case in cases]
    w.say(
        "A feasible set has a node from each of these lists. Taking the possibilities in turn,",
        f"it contains {joined(list(dict.fromkeys(choices)), 'or')}, and so one of the sets stated.",
    )
    if len(sets) > 1:
        w.say("As none of those contains another, they are exactly the minimal ones.")


def _state_functional_set(w: Writer, claim: SearchClaim) -> None:
    best = claim.values
    if isinstance(best, Nothing):
        w.say("There is no functional leader set.")
        return
    rows = rowsets.named(w, best.rows)
    if best.optimal:
        leader_set = w.named_set(r"\mathcal{S}^\star", best.nodes)
        w.say(
            f"The set {leader_set} is a functional leader set, of order",
            rf"$r^\star={best.order}$, and $@C^\star$ consists of {rows}.",
        )
        return
    w.say(
        f"The set {w.node_set(best.nodes)} is a minimal leader set, and reaches the order",
        f"${best.order}$ with {rows}.",
    )
    if best.bound:
        w.say(f"No minimal leader set has an order below ${best.bound}$.")
    w.say("Whether some minimal leader set reaches a lower order than this is left open.")


def _state_lowest_order(w: Writer, claim: SearchClaim) -> None:
    best = claim.values
    if isinstance(best, Nothing):
        w.say("No set of rows is valid, so there is no lowest order.")
    else:
        search.state_lowest(w, "rows", best.rows, best.order, best.bound)


def _prove_lowest_order(w: Writer, claim: SearchClaim, minimal_only: bool = False) -> None:
    evidence = claim.evidence
    if isinstance(evidence, Infeasible):
        rowsets.infeasible(w, evidence.obstruction)
        return
    rowsets.valid(w, evidence.best)
    if minimal_only:
        rowsets.minimal(w, nodes_of(w.problem, evidence.best.rows), evidence.cores)
    search.lower_bound(w, evidence, minimal_only=minimal_only)


def _headline(claim: SearchClaim) -> str:
    best = claim.values
    return search.headline(best.order, best.bound) if isinstance(best, BestLeaders) else "no"


def _best_nodes(claim: SearchClaim) -> Sequence[str]:
    return claim.values.nodes if isinstance(claim.values, BestLeaders) else ()


TEXTS = (
    ClaimText(
        leaders.FEASIBLE_LEADER_SET,
        "there is a feasible leader set",
        either("There is a feasible leader set.", "There is no feasible leader set."),
        _prove_feasible,
        definitions=(LEADER_SETS,),
        about_functions=True,
    ),
    ClaimText(
        leaders.MINIMAL_LEADER_SETS,
        "there are minimal leader sets",
        _state_minimal_sets,
        _prove_minimal_sets,
        definitions=(LEADER_SETS,),
        about_functions=True,
        states_answer=True,
    ),
    ClaimText(
        leaders.FUNCTIONAL_LEADER_SET,
        "there is a functional leader set",
        _state_functional_set,
        partial(_prove_lowest_order, minimal_only=True),
        definitions=(LEADER_SETS,),
        headline=_headline,
        leaders=_best_nodes,
        about_functions=True,
        states_answer=True,
    ),
    ClaimText(
        leaders.LOWEST_ORDER,
        "some valid set of rows has the lowest order",
        _state_lowest_order,
        _prove_lowest_order,
        definitions=(LEADER_SETS,),
        headline=_headline,
        leaders=_best_nodes,
        about_functions=True,
        states_answer=True,
    ),
)
