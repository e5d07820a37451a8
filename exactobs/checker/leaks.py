"""Refutes a large observer modulo a prime, since the exact motions have very long entries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .base import Verdict, fields, integer, items, need, spend
from .matrix import Mat, eye, rational, read, stack
from .observers import Observer, Triangular, defects
from .problem import Problem, reach
from .ranks import has_rank, is_prime, rank_modulo
from .stability import Escape, companion, evaluate, stable


def fails_by_leaks(P: Problem, observer: Observer, evidence: Any) -> Verdict:
    """Each node fails by a leak, or its estimate reads only states that follow `intended`."""
    levels, blocks, leaks, intended = fields(evidence, "levels blocks leaks intended?")
    shape = Triangular(P, observer, levels)
    shape.settle(blocks, P.discrete)
    stable_blocks = [read(block["matrix"]) for block in blocks]
    M, low = shape.block(0), range(P.n, shape.size[0])
    failing, is_coupled = set(), False
    for leak in items(leaks):
        f, nodes = shown_by(P, observer, shape, M, stable_blocks, leak)
        failing.update(nodes)
        is_coupled |= has_rank(len(low), evaluate(f, eye(len(low)), M.take(low, low)))
    need(is_coupled, "no leak has a mode that F lacks")
    others = observer.keys() - failing
    safe = set() if intended is None else unaffected(P, observer, shape, M, intended)
    need(others <= safe, "a node is left unexplained")
    return False, {"nodes": {name: name in others for name in observer}, "decoupled": False}


def data_of(P: Problem, observer: Observer) -> Iterator[Mat]:
    yield P.A
    for name, node in observer.items():
        yield from (P.sensors[name], P.wanted_by(name), node.H)
        yield from (*node.F.values(), *node.G.values(), *node.J.values())


def shown_by(
    P: Problem, observer: Observer, shape: Triangular, M: Mat, blocks: list[Mat], leak: Any
) -> tuple[list[Any], list[str]]:
    """The mode f of a leak, and its nodes.

    Level 0 moves as `path` u with u+ = K u. If f(B) is invertible modulo p for each block B above
    it, one Z follows that motion, and the given one is congruent to it. So are the errors R u.
    """
    witness, prime, tracking, nodes = fields(leak, "escape prime residues nodes")
    escape, p = Escape(M, witness, P.discrete), integer(prime, 2, 2**24)
    path, K, d = escape.path, companion(escape.f).T, escape.degree
    need(is_prime(p), "the modulus is not a prime")
    Z, D, R = defects(P, observer, path.take(range(P.n)), K, tracking)
    given = (path, K, *blocks, *Z.values(), *data_of(P, observer))
    need(all(rational(X).den % p for X in given), "the prime divides a denominator")
    for B in blocks:
        need(rank_modulo(evaluate(escape.f, eye(B.n), B), None, p, B.n) == B.n, "a block resonates")
    places = shape.place.items()
    lowest = [Z[i].take([a]) for i, at in places for a, (level, _) in enumerate(at) if not level]
    gaps = (stack(lowest, d) - path.take(range(P.n, M.n)), *D.values())
    need(not any(x % p for X in gaps for row in X.rows for x in row), "the residues do not follow")
    need(items(nodes), "a leak names no node")
    need(all(rank_modulo(R[i], K, p, d) == d for i in nodes), "the mode does not show in an error")
    return escape.f, nodes


def unaffected(
    P: Problem, observer: Observer, shape: Triangular, M: Mat, evidence: Any
) -> set[str]:
    """The nodes whose error is H (z - Z x), on states where z - Z x moves under stable blocks."""
    tracking, proof = fields(evidence, "tracking stable")
    _, D, R = defects(P, observer, eye(P.n), P.A, tracking)
    readers: dict[Any, set[Any]] = defaultdict(set)
    for name, node in observer.items():
        spend()
        readers[""].update((name, a) for a in D[name].nonzero_rows())
        for j, F in node.F.items():
            for a, b, _ in F.entries:
                readers[j, b].add((name, a))
    astray: set[Any] = reach("", readers, set())
    places = (at for i in observer for a, at in enumerate(shape.place[i]) if (i, a) not in astray)
    low = [position for level, position in places if not level]
    need(stable(M.take(low, low), proof, P.discrete), "the states that follow Z are unstable")
    return {
        name
        for name, node in observer.items()
        if not R[name] and not any((name, b) in astray for _, b, _ in node.H.entries)
    }
