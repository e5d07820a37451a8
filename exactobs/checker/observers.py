"""Rules for Problem 1: whether any observer exists, and whether a given one converges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from operator import matmul
from typing import Any

from . import deadbeat
from .base import Rejected, Verdict, fields, integer, items, load, need, spend, table
from .functional import detects
from .inputs import Inputs
from .matrix import Mat, Number, column, eye, read, sparse, stack, total
from .problem import Node, Problem, reach
from .ranks import induced
from .spaces import Space
from .stability import Escape, stable, undetected
from .values import pick

Observer = dict[str, Node]
Entries = list[tuple[int, int, Number]]


def solvable(P: Problem, values: Any, evidence: Any) -> Verdict:
    """Each node must detect what it wants from the sensors that have a path to it."""
    need(P.sensors, "the problem has no nodes")
    sensing = [name for name, C in P.sensors.items() if C.m]

    def heard(name: str) -> list[str]:
        upstream = reach(name, P.parents, set())
        return [other for other in sensing if other in upstream]

    if "escape" in table(evidence):
        name, escape = fields(evidence, "node escape")
        undetected(P.A, P.measured_by(heard(name)), P.wanted_by(name), escape, P.discrete)
        return False, {"node": name, "sensors": heard(name)}
    served: dict[Mat, set[str]] = defaultdict(set)
    for hub in items(fields(evidence, "hubs")[0]):
        name, sensors, proof = fields(hub, "node sensors detects")
        need(sensors == heard(name), "the node hears other sensors")
        detects(P, P.measured_by(sensors), P.wanted_by(name), proof)
        reach(name, P.children, served[P.wanted_by(name)])  # those downstream hear no less
    need(all(name in served[P.wanted_by(name)] for name in P.sensors), "a node is left out")
    return True, {}


def residuals(
    P: Problem, observer: Observer, X: Mat, K: Mat, evidence: Any
) -> tuple[dict[str, Mat], dict[str, Mat]]:
    """Each Z_i and R_i, where x = X u and z_i = Z_i u move as u+ = K u and the error is R_i u."""
    Z, D, R = defects(P, observer, X, K, evidence)
    need(not any(D.values()), "the states do not follow Z")
    return Z, R


def defects(
    P: Problem, observer: Observer, X: Mat, K: Mat, evidence: Any
) -> tuple[dict[str, Mat], dict[str, Mat], dict[str, Mat]]:
    """At each node Z, then F Z + G C X - Z K, then R = H Z + J C X - L X."""
    listed, chosen = fields(evidence, "matrices index")
    matrices = [read(M, None, K.n) for M in items(listed)]
    Z = {name: pick(matrices, k) for name, k in zip(P.sensors, items(chosen), strict=True)}
    times: Callable[[Mat, Mat], Mat] = cache(matmul)

    @cache
    def excess(target: Mat, *terms: tuple[Mat, Mat]) -> Mat:
        return total((times(M, N) for M, N in terms), target.m, K.n) - target

    def measured(blocks: dict[str, Mat]) -> list[tuple[Mat, Mat]]:
        return [(M, times(P.sensors[j], X)) for j, M in blocks.items()]

    D, R = {}, {}
    for name, node in observer.items():
        terms = [(M, Z[j]) for j, M in node.F.items()] + measured(node.G)
        D[name] = excess(times(Z[name], K), *terms)
        R[name] = excess(times(P.wanted_by(name), X), (node.H, Z[name]), *measured(node.J))
    return Z, D, R


class Triangular:
    """The observers' states, sorted by level so that no state reads one of a higher level.

    The plant belongs to level 0, ahead of the observers' states there.
    """

    def __init__(self, P: Problem, observer: Observer, levels: Any) -> None:
        self.size: dict[int, int] = defaultdict(int, {0: P.n})
        self.entries: dict[int, Entries] = defaultdict(list)
        self.reads: dict[int, list[int]] = defaultdict(list)
        self.place: dict[str, list[tuple[int, int]]] = {name: [] for name in observer}
        for (name, node), given in zip(observer.items(), items(levels), strict=True):
            need(len(items(given)) == node.H.n, "each state takes one level")
            for level in given:
                self.place[name].append((integer(level, 0, 2**31), self.size[level]))
                self.size[level] += 1
        self.entries[0] += P.A.entries
        for name, node in observer.items():
            spend()
            here = self.place[name]
            for j, F in node.F.items():
                for a, b, x in F.entries:
                    self.add(here[a], self.place[j][b], x)
            if any(level == 0 for level, _ in here):
                G = total((M @ P.sensors[j] for j, M in node.G.items()), len(here), P.n)
                for a, b, x in G.entries:
                    self.add(here[a], (0, b), x)

    def add(self, reader: tuple[int, int], source: tuple[int, int], x: Number) -> None:
        need(source[0] <= reader[0], "a state reads one of a higher level")
        if source[0] == reader[0]:
            self.entries[reader[0]].append((reader[1], source[1], x))
        else:
            self.reads[reader[0]].append(source[0])

    def block(self, level: int) -> Mat:
        return sparse(self.size[level], self.size[level], self.entries.pop(level, []))

    def settle(self, blocks: Any, discrete: bool) -> int | None:
        """Every level above 0 is stable. If all are nilpotent, the steps until they are zero."""
        index: dict[Mat, int | None] = {}
        for block in items(blocks):
            matrix, proof = fields(block, "matrix stable")
            K = read(matrix, None, len(matrix))
            need(stable(K, proof, discrete), "a diagonal block is unstable")
            index[K] = proof.get("nilpotent")
        done, finite = {0: 0}, True
        for level in sorted(self.size)[1:]:
            K = self.block(level)
            need(K in index, "a diagonal block is not shown to be stable")
            finite = finite and index[K] is not None
            done[level] = (index[K] or 0) + max((done[k] for k in self.reads[level]), default=0)
        return max(done.values()) if finite else None


def converges(P: Problem, observer: Observer, evidence: Any) -> Verdict:
    """The joint system is stable but for an invariant subspace, on which the errors are R_i u."""
    keys = "levels blocks rest stable tracking failures decoupling zero_from?"
    levels, blocks, rest, proof, tracking, failures, decoupling, last = fields(evidence, keys)
    shape = Triangular(P, observer, levels)
    steps, M = shape.settle(blocks, P.discrete), shape.block(0)
    space = Space(rest, M.n)
    K, X = space.hidden(M), space.N.take(range(P.n))
    need(stable(induced(space, M), proof, P.discrete), "an unstable mode is left out")
    Z, R = residuals(P, observer, X, K, tracking)
    places = shape.place.items()
    lowest = [Z[i].take([a]) for i, at in places for a, (level, _) in enumerate(at) if not level]
    need(stack([X, *lowest], K.n) == space.N, "Z differs from the subspace at level 0")
    failing = set()
    for failure in items(failures):
        witness, x, z, errors = fields(failure, "escape x z errors")
        escape = Escape(K, witness, P.discrete)
        u = escape.state
        start = {name: state for name in observer if (state := Z[name] @ u)}
        shown = {name: column(state, Z[name].m) for name, state in table(z).items()}
        need(column(x, P.n) == X @ u and shown == start, "the initial state is another")
        need(table(errors), "a failure names no node")
        for name, error in errors.items():
            escape.shows_in(R[name])
            need(column(error, R[name].m) == R[name] @ u, "the initial error is another")
            failing.add(name)
    need(all(name in failing or not R[name] for name in observer), "a residual is unexplained")
    values = {
        "nodes": {name: name not in failing for name in observer},
        "decoupled": decoupled(P, observer, decoupling),
    }
    if last is not None:
        values["steps"] = deadbeat.zero_from(P, observer, last)
    elif P.discrete and steps is not None and not failing and M.n == P.n and not space.dim:
        values["steps"] = steps
    return not failing, values


def converges_by_residual(P: Problem, observer: Observer, evidence: Any) -> Verdict:
    """For an observer whose estimates determine its states, so that z can only track one Z x.

    All nodes converge exactly when F is stable, and the residual R of that Z has R x(t) -> 0.
    """
    inverses, dynamics, escape, fading = fields(evidence, "inverses dynamics? escape? fading?")
    target, Z, R = {}, {}, []
    for (name, node), data in zip(observer.items(), items(inverses), strict=True):
        inverse = read(data, node.H.n, node.H.m)
        need(inverse @ node.H == eye(node.H.n), "the matrix is no left inverse of H")
        direct = total((J @ P.sensors[j] for j, J in node.J.items()), node.H.m, P.n)
        target[name] = P.wanted_by(name) - direct
        Z[name] = inverse @ target[name]
    for name, node in observer.items():
        terms = [F @ Z[j] for j, F in node.F.items()]
        terms += [G @ P.sensors[j] for j, G in node.G.items()]
        R += [total(terms, node.H.n, P.n) - Z[name] @ P.A, node.H @ Z[name] - target[name]]
    residual = stack(R, P.n)
    if escape is not None:
        need(dynamics is None and fading is None, "evidence is left over")
        Escape(P.A, escape, P.discrete).shows_in(residual)
        return False, {}
    if not stable(whole_F(observer), dynamics, P.discrete):
        need(fading is None, "evidence is left over")
        return False, {}
    basis, proof = fields(fading, "space stable")
    space = Space(basis, P.n)
    space.hidden(P.A)
    need(space.holds(residual), "the space misses a row of the residual")
    need(stable(induced(space, P.A), proof, P.discrete), "the residual may not fade")
    return True, {"nodes": dict.fromkeys(observer, True), "decoupled": not residual}


def whole_F(observer: Observer) -> Mat:
    """The blocks F of all nodes, as one matrix."""
    start, size = {}, 0
    for name, node in observer.items():
        start[name], size = size, size + node.H.n
    entries: Entries = []
    for name, node in observer.items():
        for j, F in node.F.items():
            entries += [(start[name] + a, start[j] + b, x) for a, b, x in F.entries]
    return sparse(size, size, entries)


def decoupled(P: Problem, observer: Observer, evidence: Any) -> bool:
    """Whether some Z has Z A = F Z + G C and H Z + J C = L. A dual solution shows that none has."""
    if "Y" not in table(evidence):
        _, R = residuals(P, observer, eye(P.n), P.A, evidence)
        need(not any(R.values()), "the estimate is not L x")
        return True
    Y, V = map(P.by_node, fields(evidence, "Y V"))
    adjoint: dict[str, list[Mat]] = defaultdict(list)
    pairing = []
    for name, data in Y.items():
        node = observer[name]
        y = read(data, P.n, node.H.n)
        adjoint[name].append(P.A @ y)
        for j, F in node.F.items():
            adjoint[j].append((y @ F).times(-1))
        pairing += [y @ G @ P.sensors[j] for j, G in node.G.items()]
    for name, data in V.items():
        node = observer[name]
        v = read(data, P.n, node.H.m)
        adjoint[name].append(v @ node.H)
        pairing += [(v @ J @ P.sensors[j]).times(-1) for j, J in node.J.items()]
        pairing.append(v @ P.wanted_by(name))
    sums = (total(terms, P.n, terms[0].n) for terms in adjoint.values())
    need(not any(sums), "A Y - Y F + V H is not zero")
    need(total(pairing, P.n, P.n).trace(), "the dual solution contradicts nothing")
    return False


def given_observer(P: Problem) -> Observer:
    if P.observer is None:
        raise Rejected("the problem has no observer")
    return P.observer


def observer_converges(P: Problem, values: Any, evidence: Any) -> Verdict:
    """A node converges if it does without inputs, and no input reaches its error."""
    observer, unforced = given_observer(P), dict(table(evidence))
    forced, inputs = unforced.pop("inputs", None), Inputs(P, observer)
    rule = converges_by_residual if "inverses" in unforced else converges
    if "leaks" in unforced:
        rule = load("leaks").fails_by_leaks
    holds, found = rule(P, observer, unforced)
    converging = {name for name, good in found.get("nodes", {}).items() if good}
    if not (inputs.count and converging):
        need(forced is None, "evidence about inputs is left over")
        return holds, found
    disturbed, is_complete = reached_by_inputs(P, observer, inputs, converging, forced)
    need(is_complete or disturbed or not holds, "nothing shows what the inputs do")
    if disturbed:
        found.pop("steps", None)
    nodes = {name: name in converging and name not in disturbed for name in found.pop("nodes")}
    return all(nodes.values()), found | ({"nodes": nodes} if is_complete else {})


def reached_by_inputs(
    P: Problem, observer: Observer, inputs: Inputs, nodes: set[str], evidence: Any
) -> tuple[set[str], bool]:
    """Those of the nodes whose errors an input reaches, and whether the others are shown safe.

    From rest the states are x = X q and z_i = Z_i q for ever, so error i is R_i q + direct v.
    """
    if evidence is None:
        return set(), False
    disturbances, tracking, subspace = fields(evidence, "disturbances tracking? subspace?")
    disturbed = inputs.disturbed(disturbances)
    need(disturbed <= nodes, "a disturbed node fails without any input")
    if tracking is None:
        need(subspace is None, "the subspace is left over")
        return disturbed, disturbed == nodes
    X, K, M = inputs.subspace(subspace)
    Z, R = residuals(P, observer, X, K, tracking)
    inputs.follow(Z, M)
    for name in nodes - disturbed:
        need(not R[name], "the inputs may reach an error through the states")
        need(not inputs.direct[name], "an estimate has a feedthrough")
    return disturbed, True
