"""Lemmas on sets of rows of C, held as bit masks.

A set is *valid* if it is not empty and satisfies (9) and (10). Its order is the rank of L with it.
A *core* is a set of rows that meets every valid set.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from .base import fields, indices, integer, items, need, spend
from .matrix import Mat, column, stack
from .problem import Problem
from .ranks import has_rank, induced
from .spaces import closure, row_space
from .stability import Escape, stable
from .values import pick


def mask(positions: Iterable[int]) -> int:
    return sum(1 << i for i in set(positions))


def members(bits: int) -> list[int]:
    return [i for i, bit in enumerate(bin(bits)[:1:-1]) if bit == "1"]


def row_set(P: Problem, data: Any) -> int:
    return mask(indices(data, P.C.m))


def nonzero(M: Mat) -> int:
    return mask(M.nonzero_rows())


def nodes_of(P: Problem, rows: int) -> list[str]:
    return list(dict.fromkeys(P.rows[i][0] for i in members(rows)))


def rows_of(P: Problem, nodes: Iterable[str]) -> int:
    chosen = set(nodes)
    return mask(i for i, (name, _) in enumerate(P.rows) if name in chosen)


def valid(P: Problem, evidence: Any) -> tuple[int, int]:
    """A valid set and its order. Given (9), condition (10) says that (A_D, C_D) is detectable."""
    listed, span, observed, proof = fields(evidence, "rows span observed stable")
    rows = row_set(P, listed)
    need(rows, "a set of rows must not be empty")
    C = P.C.take(members(rows))
    space = row_space(stack([P.L, C], P.n), span)
    space.hidden(P.A)
    _, J = closure(C.take(None, space.pivots), induced(space, P.A), observed)
    need(stable(J, proof, P.discrete), "the rows fail (10)")
    return rows, space.dim


def core(P: Problem, evidence: Any) -> int:
    """The rows that spoil an argument that no set is valid; every valid set has one of them.

    A valid set that avoids them stays within `alive`. By (9), if it and L annihilate v,
    then both annihilate A v.
    """
    listed, deletions, vector, escape = fields(evidence, "rows deletions vector? escape?")
    spoilers = row_set(P, listed)
    alive = mask(range(P.C.m)) & ~spoilers

    def image(data: Any) -> Mat:
        v = column(data, P.n)
        need(not P.L @ v and not nonzero(P.C @ v) & alive, "L or a remaining row sees the vector")
        return P.A @ v

    for deletion in items(deletions):
        v, deleted = fields(deletion, "vector rows")
        gone = nonzero(P.C @ image(v)) & alive
        need(gone == row_set(P, deleted), "the vector deletes other rows")
        alive &= ~gone
    if vector is not None:
        need(P.L @ image(vector), "the vector does not refute (9)")
    if escape is not None:
        witness = Escape(P.A, escape, P.discrete)
        need(not nonzero(P.C @ witness.path) & alive, "a remaining row sees the witness")
        witness.shows_in(P.L)
    need(vector is not None or escape is not None or not alive, "some rows remain unrefuted")
    return spoilers


def refuted(rows: int, cores: list[int]) -> None:
    need(any(not rows & c for c in cores), "no core shows that the nodes are infeasible")


def minimal(P: Problem, nodes: list[str], cores: list[int]) -> None:
    """No node can be spared. Feasibility is monotone, so no proper subset is feasible."""
    if len(nodes) > 1:
        for spared in nodes:
            spend()
            refuted(rows_of(P, set(nodes) - {spared}), cores)


def leaves(tree: Any, cores: list[int], excluded: int = 0) -> Iterator[tuple[int, int, list[Any]]]:
    """Walk a tree, given in preorder, whose leaves cover every set that meets all the cores.

    An integer branches on the first member of that core that the set has. A list is a leaf,
    and is yielded with the members that the set must have and those that it must not.
    """
    pending = [(0, excluded)]
    for entry in items(tree):
        spend()
        included, excluded = pending.pop()
        if type(entry) is list:
            yield included, excluded, entry
            continue
        choices = pick(cores, entry) & ~excluded
        spend((len(pending) + choices.bit_count()) * (1000 + 2 * choices.bit_length()))
        for i in reversed(members(choices)):
            pending.append((included | 1 << i, excluded | choices & (1 << i) - 1))
    need(not pending, "a branch of the search is missing")


def lower_bound(
    P: Problem, evidence: Any, cores: list[int], excluded: int = 0, minimal_only: bool = False
) -> int:
    """A bound on the order of every valid set that avoids `excluded`.

    With `minimal_only`, it covers the sets whose nodes form a minimal leader set.
    The order of a valid set is at least the dimension of <L, R|A> for any part R of it.
    """
    bound, base, independent, smaller, tree = fields(evidence, "bound base free smaller tree")
    space, J = closure(P.L, P.A, base)
    beyond, gap = P.C @ space.N, integer(bound, 0, P.n) - space.dim
    free = row_set(P, independent)
    need(has_rank(free.bit_count(), beyond.take(members(free))), "the free rows are dependent")
    feasible = [set(nodes_of(P, valid(P, proof)[0])) for proof in items(smaller)]
    need(minimal_only or not feasible, "sets that are not minimal count here too")
    for included, avoided, (reason, *hints) in leaves(tree, cores, excluded):
        if reason == "count":  # each free row adds one, and so does each core of other free rows
            used = included
            for hint in hints:
                spend()
                choices = pick(cores, hint) & ~avoided
                need(not choices & (used | ~free), "the cores of a leaf overlap or are not free")
                used |= choices
            need((included & free).bit_count() + len(hints) >= gap, "a count is below the bound")
        elif reason == "rank":
            reached = has_rank(gap, beyond.take(members(included)), J)
            need(reached and not hints, "a rank is below the bound")
        else:
            (hint,) = hints
            contains = pick(feasible, hint) < set(nodes_of(P, included))
            need(reason == "contains" and contains, "a leaf may hold a minimal leader set")
    return space.dim + gap
