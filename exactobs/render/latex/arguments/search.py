"""The argument that no valid set of rows has an order below a bound, case by case."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ....model.rowsets import CountLeaf, Leaf, LowerBound, RankLeaf, SearchEvidence
from ..derived import nodes_of
from ..prose import LISTED, agree, count, joined
from ..writer import Writer
from . import rowsets
from .rowsets import STEPS
from .spaces import BY_HAND, MODULAR, Pair, closure, rank_at_least

Reason = TypeVar("Reason", bound=Leaf)


@dataclass(frozen=True)
class Case(Generic[Reason]):
    """The sets that have all of `included` and none of `avoided`, and why they are no better."""

    included: frozenset[int]
    avoided: frozenset[int]
    leaf: Reason


def cases(
    tree: Sequence[int | Reason], cores: Sequence[Iterable[int]], excluded: Iterable[int] = ()
) -> list[Case[Reason]]:
    """The leaves of a tree in preorder, where an integer splits on the first member of a core."""
    found, pending = [], [(frozenset[int](), frozenset(excluded))]
    for entry in tree:
        included, avoided = pending.pop()
        if not isinstance(entry, int):
            found.append(Case(included, avoided, entry))
            continue
        choices = sorted(set(cores[entry]) - avoided)
        for k in reversed(range(len(choices))):
            pending.append((included | {choices[k]}, avoided.union(choices[:k])))
    return found


def branchings(tree: Sequence[int | Leaf]) -> list[int]:
    """The cores on which the tree splits."""
    return list(dict.fromkeys(entry for entry in tree if isinstance(entry, int)))


def headline(order: int, bound: int) -> str:
    """The verdict of a search, for a table."""
    if bound == order:
        return f"yes, order {order}"
    return f"yes; order {bound} to {order}" if bound else f"yes; order at most {order}"


def state_lowest(
    w: Writer, among: str, rows: Mapping[str, Sequence[int]], order: int, bound: int
) -> None:
    """The outcome of a search `among` some rows. Nothing checked says why one is unfinished."""
    chosen = rowsets.named(w, rows)
    if bound == order:
        w.say(f"The lowest order of a valid set of {among} is ${order}$, reached by {chosen}.")
        return
    w.say(f"The order ${order}$ is reached by {chosen}.")
    if bound:
        w.say(f"No valid set of {among} has an order below ${bound}$.")
    w.say("The exact minimum is left open.")


def lower_bound(
    w: Writer, evidence: SearchEvidence, excluded: Sequence[int] = (), minimal_only: bool = False
) -> None:
    """No valid set that avoids the rows `excluded` has an order below the bound."""
    search = evidence.search
    if not search.bound:
        return
    needs_cases = search.bound > search.base.space.dim
    restricted = needs_cases and minimal_only and bool(search.smaller)
    scope = " whose nodes are minimal" if restricted else " of these rows" if excluded else ""
    if where := w.recall("bound", search.bound, tuple(excluded) if needs_cases else (), restricted):
        w.say(f"No valid set{scope} has an order below ${search.bound}$, as shown {where}.")
        return
    if restricted:
        for smaller in search.smaller[:STEPS]:
            if not w.shown("valid", tuple(smaller.rows)):
                w.paragraph()
                rowsets.valid(w, smaller)
    w.paragraph()
    w.say(
        "For the lower bound, note that by (MS~9) the row space of $@M$ is invariant, and so",
        r"contains that of $\mathcal{O}(@A,@L)$.",
    )
    pair, base = Pair(w.problem.A, w.problem.functions, "@A", "@L"), search.base.space
    if not needs_cases:
        rank_at_least(w, pair, base.dim, search.base)
        w.say(f"So no valid set has an order below ${search.bound}$.")
        return
    closure(w, pair, search.base)
    w.say(
        rf"Therefore the order of a valid set is ${base.dim}+\operatorname{{rank}}"
        r"\mathcal{O}(@J,\bar@C@N)$.",
        f"We show that this rank is at least ${_gap(search)}$ for each valid set{scope}.",
    )
    if restricted:
        w.say("This is enough, as a valid set within a minimal leader set uses all its nodes.")
    _by_cases(w, evidence, excluded)


def _gap(search: LowerBound) -> int:
    """What the rows of C must add to the dimension of <L|A>."""
    return search.bound - search.base.space.dim


def _by_cases(w: Writer, evidence: SearchEvidence, excluded: Sequence[int]) -> None:
    search = evidence.search
    found: list[Case[Leaf]] = cases(search.tree, [core.rows for core in evidence.cores], excluded)
    counting = [case.leaf for case in found if isinstance(case.leaf, CountLeaf)]
    used = branchings(search.tree) + [k for leaf in counting for k in leaf.cores]
    rowsets.cores(w, [evidence.cores[k] for k in dict.fromkeys(used)])
    if counting and search.free:
        _free_rows(w, search)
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
        _settle(w, evidence, case)
    if len(found) > LISTED:
        w.entry()
        w.say(f"The certificate settles {count(len(found) - LISTED, 'more case')}.")
    if several:
        w.paragraph()
    w.say(f"So the order is at least ${search.bound}$.")


def _free_rows(w: Writer, search: LowerBound) -> None:
    beyond = w.problem.C.rows(search.free) @ search.base.space.kernel
    w.say(f"Let $@C_F$ consist of {w.rows(search.free)}, which we call free. Then")
    w.mention(w.matrix("@C_F@N", beyond), "has full row rank,")
    if len(search.free) > BY_HAND:
        w.say(f"{MODULAR},")
    w.say("so each free row of a set adds one to the rank.")


def _hypothesis(w: Writer, included: list[int], lacking: list[int]) -> None:
    if included:
        without = f", but not {w.rows(lacking, 'or')}" if lacking else ""
        w.say(f"The set contains {w.rows(included)}{without}.")


def _settle(w: Writer, evidence: SearchEvidence, case: Case[Leaf]) -> None:
    search, leaf = evidence.search, case.leaf
    if isinstance(leaf, CountLeaf):
        choices = [sorted(set(evidence.cores[k].rows) - case.avoided) for k in leaf.cores]
        _count_free_rows(w, len(case.included.intersection(search.free)), choices, _gap(search))
    elif isinstance(leaf, RankLeaf):
        base = search.base.space
        rows = w.problem.C.rows(sorted(case.included)) @ base.kernel
        w.say(f"Let $@R$ consist of the {agree(rows.nrows, 'row', 'rows')} it contains, so that")
        w.show(w.matrix("@R@N", rows))
        rank_at_least(w, Pair(base.hidden(w.problem.A), rows, "@J", "@R@N"), _gap(search))
    else:
        nodes = w.node_set(nodes_of(w.problem, search.smaller[leaf.position].rows))
        w.say(f"Its nodes properly contain the feasible set {nodes}, so they are not minimal.")


def _count_free_rows(w: Writer, included: int, choices: list[list[int]], gap: int) -> None:
    """The set has so many free rows already, and must take one more from each list of choices."""
    if not all(choices):
        w.say("It then misses one of the lists altogether, so no valid set falls in this case.")
        return
    parts = []
    if included:
        parts.append(f"{count(included, 'free row')} already")
    if choices:
        lists = joined([w.row_set(rows) for rows in choices])
        among = agree(len(choices), lists, f"each of the disjoint sets {lists}")
        parts.append(f"a {'further ' if included else ''}free row from {among}")
    w.say(f"A valid set here has {' and '.join(parts)}, so the rank is at least ${gap}$.")
