"""The rule for observers that ignore w. docs/certificates-observers.md proves it."""

from __future__ import annotations

from typing import Any

from .base import Rejected, Verdict, agree, fields, integer, items, need, spend, table
from .evidence import fades
from .matrix import Mat, read, sparse, stack
from .problem import Problem
from .stability import Escape

MOST_FILTERS = 400


def lags_of(P: Problem, node: str) -> dict[str, int]:
    """For each sensor with a path to the node: 0 within one edge, else the number of edges."""
    spend()
    distance, queue = {node: 0}, [node]
    for name in queue:
        for parent in P.parents[name] - distance.keys():
            distance[parent] = distance[name] + 1
            queue.append(parent)
    return {j: 0 if d < 2 else d for j, d in distance.items() if P.sensors[j].m}


def filtered(P: Problem, lags: dict[str, int]) -> tuple[Mat, Mat, Mat]:
    """A and C of the plant whose sensors pass through so many filters, and the rows that pick x."""
    size = P.n + sum(lag * P.sensors[j].m for j, lag in lags.items())
    need(size <= P.n + MOST_FILTERS, "the lags take too many filters")

    def states(start: int, count: int) -> Mat:
        return sparse(count, size, [(k, start + k, 1) for k in range(count)])

    x, start = states(0, P.n), P.n
    A, C = [P.A @ x], []
    for j in (j for j in P.sensors if j in lags):
        signal = P.sensors[j] @ x
        for _ in range(lags[j]):
            stage = states(start, signal.m)
            A.append(signal if P.discrete else signal - stage)
            signal, start = stage, start + stage.m
        C.append(signal)
    return stack(A, size), stack(C, size), x


class Undisturbed:
    """T x moves under F, driven by the outputs and not by w, and gives L x together with them."""

    def __init__(self, P: Problem, Bw: Mat, L: Mat, evidence: Any) -> None:
        lags, T, F, G, H, J = fields(evidence, "lags T F G H J")
        self.lags = {j: integer(lag, 0, len(P.sensors)) for j, lag in P.by_node(lags).items()}
        A, self.C, x = filtered(P, self.lags)
        self.T = T = read(T, None, A.n)
        self.F, self.H = read(F, T.m, T.m), read(H, L.m, T.m)
        need(not T @ x.T @ Bw, "w enters the rows T")
        need(T @ A == self.F @ T + read(G, T.m, self.C.m) @ self.C, "T A is not F T + G C")
        need(L @ x == self.H @ T + read(J, L.m, self.C.m) @ self.C, "L is not H T + J C")


def served(P: Problem, Bw: Mat, evidence: Any) -> list[str]:
    """Nodes that have such an observer."""
    nodes, shown, R, M, proof = fields(evidence, "nodes rows R M detects")
    L = P.wanted_by(items(nodes)[0])
    rows = Undisturbed(P, Bw, L, shown)
    for name in nodes:
        need(P.wanted_by(name) == L, "the nodes want different functions")
        need(rows.lags.items() <= lags_of(P, name).items(), "a node has no sensor at that lag")
    measured = read(R, None, rows.T.m)
    need(measured @ rows.T == read(M, measured.m, rows.C.m) @ rows.C, "R T is not M C")
    need(fades(rows.F, measured, rows.H, proof, P.discrete), "an unstable zero moves L x")
    return items(nodes)


def unannounced(P: Problem, Bw: Mat, node: str, inputs: Any) -> None:
    """From rest, these inputs move L x while all that has reached the node is still zero."""
    w, x, lags = read(inputs, None, Bw.n), sparse(P.n, 1), lags_of(P, node)
    for step in range(1, integer(w.m, 1, P.n + MOST_FILTERS) + 1):
        x = P.A @ x + Bw @ w.take([step - 1]).T
        arrived = P.measured_by(j for j, lag in lags.items() if step + lag <= w.m)
        need(not arrived @ x, "the node hears of the input in time")
    need(P.wanted_by(node) @ x, "the input does not move L x")


def unstable_zero(P: Problem, Bw: Mat, node: str, evidence: Any) -> None:
    """Under w = K x the sensors upstream stay zero, and L x does not tend to zero."""
    shown, K, escape = fields(evidence, "rows feedback escape")
    rows = Undisturbed(P, Bw, P.wanted_by(node), shown)
    agree("lags", rows.lags, dict.fromkeys(lags_of(P, node), 0))
    motion = Escape(P.A + Bw @ read(K, Bw.n, P.n), escape, P.discrete)
    need(not rows.C @ motion.path, "the sensors see the direction of the zero")
    motion.shows_in(P.wanted_by(node))


def unknown_input_observer(P: Problem, values: Any, evidence: Any) -> Verdict:
    if P.Bw is None or not P.sensors:
        raise Rejected("the problem needs Bw and a node")
    if "served" in table(evidence):
        groups = items(*fields(evidence, "served"))
        nodes = {name for group in groups for name in served(P, P.Bw, group)}
        need(nodes == P.sensors.keys(), "a node is left out")
        return True, {}
    _, node = fields(values, "reason node")
    if "inputs" in evidence:
        unannounced(P, P.Bw, node, *fields(evidence, "inputs"))
        return False, {"reason": "rank", "node": node}
    unstable_zero(P, P.Bw, node, evidence)
    return False, {"reason": "zero", "node": node}
