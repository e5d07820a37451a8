"""Proofs about leader sets: feasibility, minimality, and the lowest order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ....exact import Space
from ....model import Claim, Json
from .. import derived
from ..prose import LISTED, agree, count, joined
from ..writer import Writer
from . import rowsets
from .pencils import pencil
from .rowsets import STEPS
from .spaces import BY_HAND, MODULAR, Pair, closure, rank_at_least
from .trees import Case, branchings, cases


def feasible_leader_set(w: Writer, claim: Claim) -> None:
    if not claim.holds:
        rowsets.infeasible(w, claim.evidence["obstruction"])
        return
    rowsets.valid(w, claim.evidence)
    w.say(f"Its nodes form the feasible leader set {w.node_set(_nodes(w, claim.evidence))}.")


def _nodes(w: Writer, evidence: Json) -> list[str]:
    """The nodes of a valid set or of a core."""
    return derived.nodes_of(w.problem, evidence["rows"])


def _missed_by(w: Writer, nodes: Iterable[str], cores: Sequence[Json]) -> Json:
    """The core, which the checker has found too, that shows these nodes not to be feasible."""
    chosen = set(nodes)
    return next(core for core in cores if chosen.isdisjoint(_nodes(w, core)))


def _minimal(w: Writer, nodes: list[str], cores: Sequence[Json]) -> None:
    if len(nodes) == 1:
        w.say("A feasible set of one node is minimal.")
        return
    w.say(f"No node of {w.node_set(nodes)} can be spared.")
    rowsets.cores(w, [_missed_by(w, set(nodes) - {spared}, cores) for spared in nodes])
    w.say(
        "Without any one node, the others have no row from one of these lists. So no proper",
        f"subset of {w.node_set(nodes)} is feasible, and it is minimal.",
    )


def minimal_leader_sets(w: Writer, claim: Claim) -> None:
    evidence, names = claim.evidence, list(w.problem.sensors)
    if not claim.holds:
        rowsets.infeasible(w, evidence["obstruction"])
        return
    sets = claim.values["sets"]
    for nodes, proof in list(zip(sets, evidence["sets"]))[:STEPS]:
        rowsets.valid(w, proof)
        w.say(f"Thus {w.node_set(nodes)} is feasible.")
        w.paragraph()
    if len(sets) > STEPS:
        w.say(f"The certificate has valid rows for {count(len(sets) - STEPS, 'more set')}.")
    these = agree(len(sets), "it", "one of these")
    w.say(f"It remains to show that every feasible set contains {these}.")
    position = {name: k for k, name in enumerate(names)}
    lists = [[position[name] for name in _nodes(w, core)] for core in evidence["cores"]]
    rowsets.cores(w, [evidence["cores"][k] for k in branchings(evidence["tree"])])
    found = [(included, sets[k]) for included, _, (k,) in cases(evidence["tree"], lists)]
    if len(found) == 1:
        w.say(f"So a feasible set contains {w.node_set(found[0][1])}.")
        return
    choices = list(dict.fromkeys(w.node_set(names[k] for k in sorted(m)) for m, _ in found))
    w.say(
        "A feasible set has a node from each of these lists. Taking the possibilities in turn,",
        f"it contains {joined(choices, 'or')}, and so one of the sets stated.",
        "As none of those contains another, they are exactly the minimal ones." * (len(sets) > 1),
    )


def lowest_order(w: Writer, claim: Claim) -> None:
    evidence, minimal_only = claim.evidence, claim.kind == "functional-leader-set"
    if not claim.holds:
        rowsets.infeasible(w, evidence["obstruction"])
        return
    rowsets.valid(w, evidence["best"])
    if minimal_only:
        _minimal(w, claim.values["nodes"], evidence["cores"])
    _lower_bound(w, evidence, range(0), minimal_only)


def _lower_bound(w: Writer, evidence: Json, excluded: Sequence[int], minimal_only: bool) -> None:
    """No valid set that avoids the rows `excluded` has an order below the bound."""
    search, p = evidence["search"], w.problem
    bound, base = search["bound"], derived.space(search["base"]["space"], p.n)
    if not bound:
        w.say("No order is below $0$.")
        return
    restricted = bound > base.dim and minimal_only and bool(search["smaller"])
    scope = " whose nodes are minimal" * restricted + " of these rows" * bool(excluded)
    if where := w.recall("bound", bound, tuple(excluded) if bound > base.dim else (), restricted):
        w.say(f"No valid set{scope} has an order below ${bound}$, as shown {where}.")
        return
    for smaller in search["smaller"][:STEPS] if restricted else ():
        if not w.shown("valid", tuple(smaller["rows"])):
            w.paragraph()
            rowsets.valid(w, smaller)
    w.paragraph()
    w.say(
        "For the lower bound, note that by (MS~9) the row space of $@M$ is invariant, and so",
        r"contains that of $\mathcal{O}(@A,@L)$.",
    )
    pair = Pair(p.A, p.functions, "@A", "@L")
    if bound <= base.dim:
        rank_at_least(w, pair, base.dim, search["base"])
        w.say(f"So no valid set has an order below ${bound}$.")
        return
    closure(w, pair, search["base"])
    w.say(
        rf"Therefore the order of a valid set is ${base.dim}+\operatorname{{rank}}"
        r"\mathcal{O}(@J,\bar@C@N)$.",
        f"We show that this rank is at least ${bound - base.dim}$ for each valid set{scope}.",
    )
    w.say(
        "This is enough, as a valid set within a minimal leader set uses all its nodes."
        * restricted
    )
    _cases(w, evidence, base, excluded)


def _cases(w: Writer, evidence: Json, base: Space, excluded: Sequence[int]) -> None:
    search, cores = evidence["search"], evidence["cores"]
    found = cases(search["tree"], [core["rows"] for core in cores], excluded)
    counting = [case.leaf[1:] for case in found if case.leaf[0] == "count"]
    used = branchings(search["tree"]) + [k for hints in counting for k in hints]
    rowsets.cores(w, [cores[k] for k in dict.fromkeys(used)])
    if counting:
        _free_rows(w, search["free"], base)
    several = len(found) > 1
    if several:
        w.say(
            "Split on the first row that a valid set takes from each of these lists in turn.",
            f"This leaves {count(len(found), 'case')}.",
        )
    for case in found[:LISTED]:
        if several:
            w.entry()
        _hypothesis(w, sorted(case.included), sorted(case.avoided.difference(excluded)))
        _case(w, evidence, base, case)
    if len(found) > LISTED:
        w.entry()
        w.say(f"The certificate settles {count(len(found) - LISTED, 'more case')} in these ways.")
    if several:
        w.paragraph()
    w.say(f"So the order is at least ${search['bound']}$.")


def _free_rows(w: Writer, free: list[int], base: Space) -> None:
    beyond = w.problem.C.rows(free) @ base.kernel
    w.say(f"Let $@C_F$ consist of {w.rows(free)}, which we call free. Then")
    w.mention(w.matrix("@C_F@N", beyond), "has full row rank,")
    w.say(f"{MODULAR}," * (len(free) > BY_HAND), "so each free row of a set adds one to the rank.")


def _hypothesis(w: Writer, included: list[int], lacking: list[int]) -> None:
    if included:
        without = f", but not {w.rows(lacking, 'or')}" if lacking else ""
        w.say(f"The set contains {w.rows(included)}{without}.")


def _case(w: Writer, evidence: Json, base: Space, case: Case) -> None:
    search, (reason, *hints) = evidence["search"], case.leaf
    gap = search["bound"] - base.dim
    if reason == "count":
        have = len(case.included.intersection(search["free"]))
        cores = (set(evidence["cores"][k]["rows"]) - case.avoided for k in hints)
        lists = [w.row_set(sorted(rows)) for rows in cores]
        among = agree(len(lists), "", "each of the disjoint sets ") + joined(lists)
        parts = [f"{count(have, 'free row')} already"] * bool(have)
        parts += [f"a {'further ' * bool(have)}free row from {among}"] * bool(lists)
        w.say(f"A valid set here has {' and '.join(parts)}, so the rank is at least ${gap}$.")
    elif reason == "rank":
        rows = w.problem.C.rows(sorted(case.included)) @ base.kernel
        w.say(f"Let $@R$ consist of the {agree(rows.nrows, 'row', 'rows')} it contains, so that")
        w.show(w.matrix("@R@N", rows))
        rank_at_least(w, Pair(base.hidden(w.problem.A), rows, "@J", "@R@N"), gap)
    else:
        smaller = search["smaller"][hints[0]]
        nodes = w.node_set(_nodes(w, smaller))
        w.say(f"Its nodes properly contain the feasible set {nodes}, so they are not minimal.")


def _conditions(w: Writer, rows: list[int], claim: Claim) -> None:
    """(9) and (10) for these rows, each on its own."""
    evidence, A = claim.evidence["conditions"], w.problem.A
    if where := w.shown("valid", tuple(rows)):
        order = len(evidence["span"]["pivots"])
        w.say(f"This set of rows is valid, of order ${order}$, as shown {where}.")
        return
    C, M, space = rowsets.introduce(w, rows, evidence["span"])
    if claim.values["rank_condition"]:
        rowsets.invariant(w, space)
    else:
        v = derived.column(evidence["vector"])
        w.say("It annihilates $@v$, whereas $@M@A$ does not:")
        w.show(w.matrix("@v", v), w.matrix("@M@A@v", M @ A @ v))
        w.say("So (MS~9) fails.")
    holds = claim.values["detectability_condition"]
    w.paragraph()
    pencil(w, ("@M", M), (r"\bar@C", C), evidence["pencil"], holds, "(MS~10)")
    if holds and rows and claim.values["rank_condition"]:
        w.recall("valid", tuple(rows))


def _standing(w: Writer, nodes: list[str], evidence: Json, settled: list[int]) -> None:
    """Whether the nodes are feasible, and minimal. The rows `settled` have just been tested."""
    proof, name = evidence.get("valid"), w.node_set(nodes)
    w.paragraph()
    if proof is None:
        core = _missed_by(w, nodes, evidence["cores"])
        rowsets.core(w, core)
        if core["rows"]:
            w.say(f"No such row belongs to {name}, so this set is not feasible.")
        return
    if proof["rows"] != settled or not w.shown("valid", tuple(settled)):
        rowsets.valid(w, proof)
    used = _nodes(w, proof)
    if used == nodes:
        w.say(f"Thus {name} is feasible.")
        _minimal(w, nodes, evidence["cores"])
    else:
        w.say(f"Thus {w.node_set(used)} is feasible, and so {name} is feasible but not minimal.")


def row_set(w: Writer, claim: Claim) -> None:
    _conditions(w, claim.evidence["rows"], claim)
    _standing(w, claim.values["nodes"], claim.evidence["standing"], claim.evidence["rows"])


def leader_set(w: Writer, claim: Claim) -> None:
    nodes, search = set(claim.values["nodes"]), claim.evidence.get("search")
    owners = [name for name, _ in w.problem.rows]
    rows = [i for i, name in enumerate(owners) if name in nodes]
    _conditions(w, rows, claim)
    _standing(w, claim.values["nodes"], claim.evidence["standing"], rows)
    if search is not None:
        if search["best"]["rows"] != claim.evidence["standing"]["valid"]["rows"]:
            w.paragraph()
            rowsets.valid(w, search["best"])
        _lower_bound(w, search, [i for i, name in enumerate(owners) if name not in nodes], False)
