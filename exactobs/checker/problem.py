"""The whole problem of a certificate, read afresh. Every obligation is derived from it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from .base import brief, fields, items, load, need, spend, table
from .matrix import Mat, eye, read, sparse, stack
from .plant import Plant
from .values import ratio

KEYS = (
    "A time B? L? C? nodes? sensors? edges? wants? observer? assume? name? source? notation?"
    " rate? D? Bw? K?"
)
PLANT_KEYS = ("A", "time", "B", "name", "source", "notation")
"""What `Plant` reads here. C is stacked from the sensors."""


class Node(NamedTuple):
    """z+ = sum F[j] z_j + sum G[j] y_j + U u, with the estimate H z + sum J[j] y_j + V u."""

    F: dict[str, Mat]
    G: dict[str, Mat]
    H: Mat
    J: dict[str, Mat]
    U: Mat | None = None
    V: Mat | None = None


class Problem(Plant):
    """x+ = A x + B u + Bw w, y = C x + D u. D is always a matrix; K is a feedback u = -K x."""

    A: Mat
    B: Mat | None
    C: Mat

    def __init__(self, data: Any) -> None:
        if "sample" in table(data):
            data = load("sampling").plant_of_claims(data)
        A, _, _, L, C, nodes, sensors, edges, wants, observer, *rest = fields(data, KEYS)
        rate, D, Bw, K = rest[-4:]
        super().__init__({key: x for key, x in data.items() if key in PLANT_KEYS})
        self.data, n = data, self.n
        self.known: dict[Any, Mat] = {} if type(A) is dict else {key_of(A, n, n): self.A}
        if L is not None:
            self.L = read(L, None, n)
        need(C is None or sensors is None, "C and sensors exclude each other")
        given = {"1": C} if C is not None else {} if sensors is None else table(sensors)
        links = [] if edges is None else [items(edge) for edge in items(edges)]
        names = [*([] if nodes is None else items(nodes)), *given, *(x for e in links for x in e)]
        need(all(type(name) is str for name in names), "node names must be text")
        need(all(name.strip() for name in names), "a node's name is empty")
        need(nodes is None or len(set(nodes)) == len(nodes), "two nodes have the same name")
        text = "".join(names)
        need(text.encode(errors="replace").decode() == text, "a name is not valid Unicode")
        self.sensors = {i: self.matrix(given.get(i, []), None, n) for i in dict.fromkeys(names)}
        self.C = self.measured_by(self.sensors)
        self.rows = [(name, k + 1) for name, M in self.sensors.items() for k in range(M.m)]
        self.rate = None if rate is None else Fraction(*ratio(rate))
        need(self.rate is None or self.rate > 0, "expected a positive rate")
        need(not self.discrete or (self.rate or 0) <= 1, "a rate above 1 allows an error to grow")
        self.inputs = m = 0 if self.B is None else self.B.n
        self.D = sparse(self.C.m, m) if D is None else read(D, self.C.m, m)
        self.Bw = None if Bw is None else read(Bw, n)
        self.K = None if K is None else read(K, m, n)
        self.parents: dict[str, set[str]] = {name: {name} for name in self.sensors}
        self.children: dict[str, set[str]] = {name: {name} for name in self.sensors}
        for source, target in links:
            spend()
            self.parents[target].add(source)
            self.children[source].add(target)
        wants = {} if wants is None else self.by_node(wants)
        self.wants = {name: self.matrix(M, None, n) for name, M in wants.items()}
        self.observer = None if observer is None else self.read_observer(observer)

    @cached_property
    def L(self) -> Mat:
        return eye(self.n)

    def wanted_by(self, name: str) -> Mat:
        return self.wants.get(name, self.L)

    def measured_by(self, names: Iterable[str]) -> Mat:
        return stack([self.sensors[name] for name in names], self.n)

    def by_node(self, data: Any) -> dict[str, Any]:
        need(table(data).keys() <= self.sensors.keys(), "an entry names an unknown node")
        return table(data)

    def matrix(self, data: Any, m: int | None, n: int) -> Mat:
        """`read`, once for equal blocks: a large network repeats a few."""
        if type(data) is dict:
            return read(data, m, n)
        key = key_of(data, m, n)
        if key not in self.known:
            self.known[key] = read(data, m, n)
        return self.known[key]

    def read_observer(self, data: Any) -> dict[str, Node]:
        need(self.sensors, "an observer needs nodes")
        self.by_node(data)
        parts = {name: fields(data.get(name, {}), "F? G? H? J? Z? U? V?") for name in self.sensors}
        order = {
            name: len(items(H[0])) if H else len((F or {}).get(name, []))
            for name, (F, _, H, *_) in parts.items()
        }
        outputs = {name: C.m for name, C in self.sensors.items()}
        observer = {}
        for name, (F, G, H, J, Z, U, V) in parts.items():
            q, r = order[name], self.wanted_by(name).m
            if Z is not None:  # a hint that no rule uses
                self.matrix(Z, q, self.n)
            observer[name] = Node(
                self.blocks(name, F, q, order),
                self.blocks(name, G, q, outputs),
                sparse(r, q) if H is None else self.matrix(H, r, q),
                self.blocks(name, J, r, outputs),
                None if U is None else self.matrix(U, q, self.inputs),
                None if V is None else self.matrix(V, r, self.inputs),
            )
        return observer

    def blocks(self, name: str, data: Any, m: int, widths: Mapping[str, int]) -> dict[str, Mat]:
        given = {} if data is None else table(data)
        need(given.keys() <= self.parents[name], f"node {brief(name)} uses a link that is absent")
        return {j: self.matrix(M, m, widths[j]) for j, M in given.items()}


def key_of(data: Any, m: int | None, n: int) -> tuple[Any, ...]:
    return m, n, tuple(map(tuple, map(items, items(data))))


def reach(start: str, links: Mapping[str, set[str]], done: set[str]) -> set[str]:
    """Add to `done` what the links lead to from `start`, going on from new nodes only."""
    pending = [start]
    while pending:
        new = links[pending.pop()] - done
        done |= new
        pending += new
    return done
