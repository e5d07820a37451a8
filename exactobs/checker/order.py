"""The rule for the least order of an observer. docs/certificates-observers.md proves it."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import Any

from .base import Verdict, fields, integer, items, load, need, table
from .matrix import Mat, from_rows, rational, read, sparse, stack
from .problem import Problem
from .ranks import has_rank
from .spaces import row_space
from .stability import companion, product, stable, undetected, unstable_polynomial

Prove = Callable[[Problem, Any, dict[str, Verdict]], None]


def minimum_order(P: Problem, values: Any, evidence: Any, prove: Prove) -> Verdict:
    need(P.sensors and not P.wants and P.Bw is None, "the claim takes outputs, one L and no Bw")
    if "escape" in table(evidence):
        undetected(P.A, P.C, P.L, fields(evidence, "escape")[0], P.discrete)
        return False, {}
    proof, levels, exclusion = fields(evidence, "stable levels exclusion?")
    observer = table(values)["observer"]
    order = decoupled_order(P, observer, proof)
    widths = [level_width(P, level) for level in items(levels)]
    # H F^k adds no more to the rank than each lower power does.
    bound = sum(max((w for power, w in widths if power >= k), default=0) for k in range(P.n + 1))
    if exclusion is not None:
        bound = max(bound, excluded_order(P, exclusion, prove) + 1)
    return True, {"order": order, "bound": bound, "optimal": order == bound, "observer": observer}


def decoupled_order(P: Problem, data: Any, proof: Any) -> int:
    """Of a stable, decoupled observer at one node that has every measurement."""
    alone, name = copy(P), next(iter(P.sensors)) if len(P.sensors) == 1 else "1"
    alone.sensors, alone.parents = {name: P.C}, {name: {name}}
    node = alone.read_observer(data)[name]
    q, tracked = node.H.n, fields(data[name], "F? G? H? J? Z?")[-1]
    F, Z = node.F.get(name, sparse(q, q)), read(tracked or [], q, P.n)
    G, J = node.G.get(name, sparse(q, P.C.m)), node.J.get(name, sparse(P.L.m, P.C.m))
    need(Z @ P.A == F @ Z + G @ P.C, "Z A is not F Z + G C")
    need(P.L == node.H @ Z + J @ P.C, "L is not H Z + J C")
    need(stable(F, proof, P.discrete), "the observer's F is unstable")
    return q


def unseen_outputs(P: Problem, states: Any, k: int) -> list[Mat]:
    """L V, ..., L A^k V, for states V that C, ..., C A^k annihilate."""
    V, outputs = read(states, None, P.n).T, []
    for _ in range(k + 1):
        need(not P.C @ V, "the sensors see a state of the bound")
        outputs.append(P.L @ V)
        V = P.A @ V
    return outputs


def level_width(P: Problem, evidence: Any) -> tuple[int, int]:
    """k, and a rank that H F^k adds to H, ..., H F^(k-1) in every stable decoupled observer."""
    power, states, factor = fields(evidence, "power states factor?")
    k = integer(power, 0, P.n)
    Y = unseen_outputs(P, states, k)
    m = Y[0].n
    if factor is None:
        need(not any(Y[:-1]), "L sees a state before its power")
        need(has_rank(m, Y[-1]), "L does not tell the states apart")
        return k, m
    block = companion(unstable_polynomial(factor, P.discrete, P.n))
    starts = range(0, m - block.n + 1, block.n)
    need(len(starts) * block.n == m, "the states do not come in whole groups")
    S = sparse(m, m, [(a + i, a + j, x) for a in starts for i, j, x in block.entries])
    need(all(Y[i + 1] == Y[i] @ S for i in range(k)), "the states do not follow the mode")
    need(has_rank(m, Y[0], S), "L does not tell the modes apart")
    return k, len(starts)


def excluded_order(P: Problem, evidence: Any, prove: Prove) -> int:
    """q such that no stable monic p of degree q has L p(A) V = 0, as an observer's would."""
    order, states, equations, cases = fields(evidence, "order states equations? cases?")
    q = integer(order, 1, P.n)
    Y = [rational(M) for M in reversed(unseen_outputs(P, states, q))]
    if cases is None:
        need(equations is None and Y[0].m == Y[0].n, "a trace takes one state for each function")
        w = stack([M.trace() for M in Y], 1)
        if P.discrete:  # a stable p is a positive combination of these products
            corners = [product([([1, 1], q - k), ([1, -1], k)]) for k in range(q + 1)]
            w = from_rows(corners, q + 1) @ w
        need(w and all(x >= 0 for (x,) in w.rows), "the equation has coefficients of both signs")
        return q
    flat = [[x for row in M.numbers() for x in row] for M in Y]
    space = row_space(from_rows(flat, len(flat[0])).T, equations)
    need(space.free[:1] == [0], "the leading coefficient must be free")
    symbols = ["1", *(f"a{k}" for k in space.free[1:])]
    lower = rational(space.N).numbers()[:0:-1]
    last = [" + ".join(f"({-x})*{a}" for x, a in zip(row, symbols)) for row in lower]
    A = [[str(int(j == i + 1)) for j in range(q)] for i in range(q - 1)] + [last]
    problem = {"A": A, "time": "discrete" if P.discrete else "continuous"}
    claim = {"kind": "stable", "holds": False, "values": {"condition": "False"}, "evidence": cases}
    load("symbols.tree").Tree(problem, claim, prove, {}).verify()
    return q
