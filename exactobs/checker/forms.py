"""Rules for canonical forms, Gramians, and hidden parts that are nilpotent."""

from __future__ import annotations

from typing import Any

from .base import Verdict, fields, items, need, table
from .decompositions import hides, observes, split
from .evidence import raised
from .matrix import Mat, eye, from_rows, read, sparse
from .plant import inputs
from .problem import Problem
from .ranks import characteristic, invertible
from .spaces import closure
from .stability import stable


def pair(P: Problem, dual: bool) -> tuple[Mat, Mat]:
    return (P.A.T, inputs(P).T) if dual else (P.A, P.C)


def reconstructible(P: Problem, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    """The hidden map J is nilpotent. If it were, each of its powers would have the trace 0."""
    need(P.discrete, "the claim is about discrete time")
    A, C = pair(P, dual)
    observed, nilpotent, trace = fields(evidence, "observed nilpotent? trace?")
    _, J = closure(C, A, observed)
    if trace is not None:
        need(nilpotent is None and raised(J, trace).trace(), "the trace shows nothing")
        return False, {}
    rest = from_rows([characteristic(J)[1:]], J.n) if nilpotent is None else raised(J, nilpotent)
    need(not rest, "the hidden map is not shown to be nilpotent")
    return True, {}


def in_coordinates(P: Problem, T: Mat, values: Any) -> Mat:
    """A_bar, once it and any B_bar and C_bar are shown to be the plant in z = T x."""
    A = read(values["A_bar"], P.n, P.n)
    need(T @ P.A == A @ T, "A_bar is not T A T^-1")
    if "B_bar" in values:
        need(T @ inputs(P) == read(values["B_bar"], P.n), "B_bar is not T B")
    if "C_bar" in values:
        need(read(values["C_bar"], P.C.m, P.n) @ T == P.C, "C_bar is not C T^-1")
    return A


def controllable_decomposition(P: Problem, values: Any, evidence: Any) -> Verdict:
    fields(evidence, "")
    T, _, B_bar, sizes = fields(values, "T A_bar B_bar sizes")
    A = in_coordinates(P, invertible(T, P.n), values)
    reached, rest = split(sizes, 2, P.n)
    hides(A.T, read(B_bar).T, [*reached], [*rest])
    observes(P.A.T, inputs(P).T, len(reached))
    return True, values


def canonical_form(P: Problem, values: Any, evidence: Any, dual: bool = False) -> Verdict:
    """Each output has a block. Only the last column of a block is free, in A_bar and in C_bar.

    There C_bar has 1 for the block's own output and 0 for those before it, which fixes the indices.
    """
    if table(evidence):
        A, C = pair(P, dual)
        need(closure(C, A, evidence)[0].dim < P.n, "the rank is full, so there is such a form")
        return False, {}
    T, *_, sizes = fields(values, "T A_bar B_bar? C_bar? indices")
    A = in_coordinates(P, invertible(T, P.n), values)
    A, C = (A.T, read(values["B_bar"]).T) if dual else (A, read(values["C_bar"], None, P.n))
    blocks, identity = split(sizes, C.m, P.n), eye(P.n)
    inner = [j for block in blocks for j in block[:-1]]
    shifts = A.take(None, inner) == identity.take(None, [j + 1 for j in inner])
    need(shifts and not C.take(None, inner), "a block is not in companion form")
    for i, block in enumerate(blocks):
        if block:
            leads = C.take(range(i + 1), [block[-1]]) == sparse(i + 1, 1, [(i, 0, 1)])
            need(leads, "a block does not start at its own input or output")
    return True, values


def jordan_form(P: Problem, values: Any, evidence: Any) -> Verdict:
    """Each block repeats its first cell, a or [a b; -b a] with b != 0, and has I above the rest."""
    fields(evidence, "")
    T_text, V, *_, sizes = fields(values, "T V? A_bar B_bar? C_bar? sizes")
    T = invertible(T_text, P.n) if V is None else read(T_text, P.n, P.n)
    need(V is None or T @ read(V, P.n, P.n) == eye(P.n), "V is not the inverse of T")
    A = in_coordinates(P, T, values)
    numbers, entries = A.numbers(), []
    for block in split(sizes, len(items(sizes)), P.n):
        first = block[0]
        step = 2 if A.take(block[1:2], [first]) else 1
        need(len(block) % step == 0, "the block of a complex pair has an odd size")
        entries += [(i, i, numbers[first][first]) for i in block]
        entries += [(i, i + step, 1) for i in block[:-step]]
        for i in block[::2] if step == 2 else ():
            entries += [
                (i + 1, i, numbers[first + 1][first]),
                (i, i + 1, -numbers[first + 1][first]),
            ]
    need(A == sparse(P.n, P.n, entries), "A_bar is not in real Jordan form")
    return True, values


def gramians(P: Problem, values: Any, evidence: Any) -> Verdict:
    """For a stable A, Lyapunov's equation has one solution, and that is the Gramian."""
    if not stable(P.A, evidence, P.discrete):
        return False, {}
    fields(values, "Wo? Wc?")
    for name, text in values.items():
        A, C = pair(P, dual=name == "Wc")
        W = read(text, P.n, P.n)
        change = A.T @ W @ A - W if P.discrete else A.T @ W + W @ A
        need(not change + C.T @ C, f"{name} does not solve Lyapunov's equation")
    return True, values
