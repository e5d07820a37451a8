"""Rules for observers of the form (7), whose states are their estimates of L x.

Their errors obey e+ = W e + R x, with R_i = (sum of W_ij) L + sum beta_ij C_j - L A.
"""

from __future__ import annotations

from typing import Any

from .base import Verdict, fields, indices, integer, items, need, table
from .functional import outside
from .irreducibility import irreducible
from .matrix import FIELD, Mat, Number, column, eye, from_rows, read, stack, total
from .observers import Observer, converges, given_observer, whole_F
from .problem import Problem
from .ranks import has_rank
from .stability import Factor, evaluate, product, stable, unstable_polynomial


def error_dynamics(P: Problem, values: Any, evidence: Any) -> Verdict:
    """e+ = M e + B1 L x + B2 y + B3 x, where y leaves out the zero rows of C."""
    fields(evidence, "")
    observer, r = given_observer(P), P.L.m
    plain = all(node.H == eye(r) and not any(node.J.values()) for node in observer.values())
    need(plain and not P.wants, "the states are not the estimates of one L x")
    size, drift = r * len(observer), []
    for node in observer.values():
        terms = [F @ P.L for F in node.F.values()] + [G @ P.sensors[j] for j, G in node.G.items()]
        drift.append(total(terms, r, P.n) - P.L @ P.A)
    M, *gains = fields(values, "M B1 B2 B3")
    need(read(M, size, size) == whole_F(observer), "M is not the matrix of the F blocks")
    signals = [P.L, P.C.take(P.C.nonzero_rows()), eye(P.n)]
    driven = total((read(B, size, X.m) @ X for B, X in zip(gains, signals)), size, P.n)
    need(driven == stack(drift, P.n), "B1, B2 and B3 do not give the input of the errors")
    return True, values


def consensus_observer(P: Problem, values: Any, evidence: Any, decoupled: bool = False) -> Verdict:
    need(P.discrete and not P.wants, "the claim is about discrete time and one common L")
    if "observer" not in table(evidence):
        return False, refutation(P, evidence, decoupled)
    functions, proof = fields(evidence, "functions observer")
    data, *weights = fields(values, "observer alpha? beta? w?")
    basis, observer = P.L.take(indices(functions, P.L.m)), P.read_observer(data)
    need(has_rank(basis.m, basis), "the functions are dependent")
    for name, node in observer.items():
        need(node.H @ basis == P.L and not node.J, "a state is not the estimate of L x")
        need(data.get(name, {}).keys().isdisjoint("ZUV"), "nothing checks a Z, U or V here")
    holds, found = converges(P, observer, proof)
    need(holds and (found["decoupled"] or not decoupled), "the observer does not serve")
    if len(values) > 1:
        literal(P, observer, basis.m, *map(P.by_node, weights))
    return True, values


def literal(P: Problem, observer: Observer, r: int, alpha: Any, beta: Any, w: Any) -> None:
    """The blocks are alpha_i w_ij and beta_i, with weights that are a convex combination."""
    for name, node in observer.items():
        a, b = read(alpha[name], r, r), read(beta[name], r)
        weights = read([list(table(w[name]).values())])
        used = weights.T.take(weights.T.nonzero_rows())
        convex = used.positive() and weights @ from_rows([[1]] * weights.n, 1) == eye(1)
        need(convex and w[name].keys() <= P.parents[name], "the weights are not those of (7)")
        F = {j: a.times(x) for j, x in zip(w[name], weights.numbers()[0])}
        G = {j: b for j in P.parents[name] if P.sensors[j].m}
        need(same_blocks(F, node.F) and same_blocks(G, node.G), "the blocks are not those of (7)")
        need(not b.n or {P.sensors[j].m for j in G} == {b.n}, "beta does not fit the sensors")


def same_blocks(a: dict[str, Mat], b: dict[str, Mat]) -> bool:
    return {j: M for j, M in a.items() if M} == {j: M for j, M in b.items() if M}


def refutation(P: Problem, evidence: Any, decoupled: bool) -> dict[str, str]:
    """R_i must annihilate the given vectors, and then no choice of gains is left."""
    name, modes, vector, forced = fields(evidence, "node modes vector? forced?")
    need((vector is None) != (forced is None), "give one reason")
    if forced is None:  # R_i v = -L A v, whatever the gains
        outside(P.L @ P.A, stack([P.L, P.measured_by(P.parents[name])], P.n), vector)
        vectors = column(vector, P.n).T
    else:  # R_i U_i = 0 forces (sum of W_ij) V = V K on a set of nodes that hears no other
        V, K, proof, states = fields(forced, "V K stable U")
        V = read(V, P.L.m)
        K = read(K, V.n, V.n)
        need(has_rank(V.n, V.T), "the columns of V are dependent")
        need(not stable(K, proof, True), "the forced block is stable")
        U = {i: read(M, P.n, V.n) for i, M in table(states).items()}
        need(name in U and all(P.parents[i] <= U.keys() for i in U), "the nodes hear others")
        for i, M in U.items():
            need(not P.measured_by(P.parents[i]) @ M, "a neighbour's sensor sees the vectors")
            need(P.L @ M == V and P.L @ P.A @ M == V @ K, "the vectors do not force the block")
        vectors = stack([M.T for M in U.values()], P.n)
    if decoupled:  # then R_i annihilates everything
        need(modes is None, "evidence is left over")
        return {"node": name, "gains": "real"}
    return {"node": name, "gains": unstable_vectors(P, vectors, modes)}


def wholly_unstable(factor: Any) -> list[Number]:
    """A polynomial in formulas with one root, or with two conjugate ones, that is not stable."""
    f = unstable_polynomial(factor, True, 2)
    if len(f) == 3:
        need(from_rows([[f[2] * 4 - f[1] * f[1]]], 1).positive(), "a quadratic has real roots")
    return f


def unstable_vectors(P: Problem, vectors: Mat, modes: Any) -> str:
    """For which gains an R with R x(t) -> 0 must annihilate these rows, transposed.

    A real R annihilates the unstable modes. A rational R annihilates their conjugates too.
    """
    powers, gains = [], "real"
    for mode in items(modes):
        factor, power, primes = fields(mode, "factor power primes?")
        if "failing" in table(factor):
            need(primes is None, "evidence is left over")
            powers.append((wholly_unstable(factor), integer(power, 1, P.n)))
            continue
        f = Factor(factor, True, P.n)
        if f.location["stable"] or primes is not None:
            need(FIELD.get() is None, "conjugates are of no use unless the problem is rational")
            need(f.unstable and irreducible(f, primes), "a mode has no unstable conjugate")
            gains = "rational"
        powers.append((f.p, integer(power, 1, P.n)))
    integer(sum((len(p) - 1) * e for p, e in powers), 1, P.n)
    need(not evaluate(product(powers), vectors, P.A.T), "a vector has a stable part")
    return gains
