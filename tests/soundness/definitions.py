"""The definitions, read literally: every subset of rows, the whole joint matrix, and so on."""

from functools import cached_property
from itertools import accumulate, combinations
from random import Random

from .algebra import (
    QQ,
    Matrix,
    above,
    at,
    beside,
    characteristic,
    eye,
    gcd,
    irreducible_factors,
    kernel,
    kronecker,
    least_recurrence,
    matrix,
    observability,
    pencil_diagonal,
    powers,
    rank,
    solve,
    times,
    unstable_roots,
    zeros,
)
from .reals import root


def subsets(things):
    """Those that are not empty."""
    return [c for k in range(1, len(things) + 1) for c in combinations(things, k)]


def written_out(value):
    """A sparse matrix as rows of numbers. Anything else stays."""
    if not isinstance(value, dict) or value.keys() != {"columns", "rows"}:
        return value
    return [[dict(row).get(j, "0") for j in range(value["columns"])] for row in value["rows"]]


class System:
    """The `problem` of a certificate. A row of C is named by its node and its number from 1."""

    def __init__(self, data):
        data = {key: written_out(value) for key, value in data.items() if value is not None}
        self.data, self.discrete = data, {"discrete": True, "continuous": False}[data["time"]]
        self.n = n = len(data["A"])
        self.A = matrix(data["A"], n, n)
        self.L = matrix(data["L"], None, n) if "L" in data else eye(n)
        given = {"1": data["C"]} if "C" in data else data.get("sensors", {})
        self.edges = {tuple(edge) for edge in data.get("edges", [])}
        ends = [name for edge in data.get("edges", []) for name in edge]
        self.nodes = list(dict.fromkeys([*data.get("nodes", []), *given, *ends]))
        self.sensors = {i: matrix(given.get(i, []), None, n) for i in self.nodes}
        self.C = self.measured(self.nodes)
        self.rows = [(i, k + 1) for i in self.nodes for k in range(self.sensors[i].m)]
        wants = data.get("wants", {})
        self.wants = {i: matrix(wants[i], None, n) if i in wants else self.L for i in self.nodes}

    @cached_property
    def B(self):
        return matrix(self.data["B"], self.n)

    def measured(self, nodes):
        return above((self.sensors[i] for i in nodes), self.n)

    def chosen(self, rows):
        return self.C.part(self.rows.index(row) for row in rows)

    def is_stable(self, p):
        return not unstable_roots(p, self.discrete)

    def tends_to_zero(self, L, A, X):
        """Whether L x(t) tends to zero from every column of X."""
        seen = observability(L, A)
        return self.is_stable(least_recurrence([seen @ M.T for M in powers(X.T, A.T, A.n + 1)]))

    def detects(self, C, L):
        return self.tends_to_zero(L, self.A, kernel(observability(C, self.A)))

    def keeps_rank(self, M, K):
        """Whether rank [s M - M A; K] = rank [M; K] at every unstable s: (5) and (10)."""
        diagonal = pencil_diagonal(M, M @ self.A, K)
        return len(diagonal) == rank(M, K) and self.is_stable(times(*diagonal))

    def order(self, rows):
        return rank(self.L, self.chosen(rows))

    def ninth(self, rows):
        both = above([self.L, self.chosen(rows)], self.n)
        return rank(both @ self.A, both) == rank(both)

    def tenth(self, rows):
        return self.keeps_rank(above([self.L, self.chosen(rows)], self.n), self.chosen(rows))

    @cached_property
    def valid(self):
        """The order of each set of rows that satisfies (9) and (10)."""
        return {R: self.order(R) for R in subsets(self.rows) if self.ninth(R) and self.tenth(R)}

    def within(self, nodes):
        return {R: order for R, order in self.valid.items() if all(i in nodes for i, _ in R)}

    @cached_property
    def minimal_sets(self):
        feasible = [S for S in subsets(self.nodes) if self.within(S)]
        return [S for S in feasible if not any(set(T) < set(S) for T in feasible)]

    def neighbours(self, i):
        return [j for j in self.nodes if j == i or (j, i) in self.edges]

    def upstream(self, i):
        found = {i}
        for _ in self.nodes:
            found |= {a for a, b in self.edges if b in found}
        return [j for j in self.nodes if j in found]

    def can_estimate(self, i):
        return self.detects(self.measured(self.upstream(i)), self.wants[i])


class Network:
    """An observer as one system: z+ = F z + G x, and node i has the error H[i] z + D[i] x."""

    def __init__(self, system, data):
        self.system, nodes, n = system, system.nodes, system.n
        parts = {i: {k: v for k, v in data.get(i, {}).items() if v is not None} for i in nodes}
        self.orders = orders = {
            i: len(part["H"][0]) if part.get("H") else len(part.get("F", {}).get(i, []))
            for i, part in parts.items()
        }
        self.size = sum(orders.values())
        ends = dict(zip(nodes, accumulate(orders.values())))
        self.pick = {i: eye(self.size).part(range(ends[i] - orders[i], ends[i])) for i in nodes}

        def mixed(i, key, height, sources, width):
            total = zeros(height, width)
            for j, block in parts[i].get(key, {}).items():
                if j not in system.neighbours(i):
                    raise ValueError("the graph lacks a link")
                total += matrix(block, height, sources[j].m) @ sources[j]
            return total

        self.F = above((mixed(i, "F", orders[i], self.pick, self.size) for i in nodes), self.size)
        self.G = above((mixed(i, "G", orders[i], system.sensors, n) for i in nodes), n)
        self.H, self.J, self.D = {}, {}, {}
        for i, L in system.wants.items():
            H = matrix(parts[i]["H"], L.m, orders[i]) if "H" in parts[i] else zeros(L.m, orders[i])
            self.H[i], self.J[i] = H @ self.pick[i], mixed(i, "J", L.m, system.sensors, n)
            self.D[i] = self.J[i] - L
        plant = beside([system.A, zeros(n, self.size)], n)
        self.joint = above([plant, beside([self.G, self.F], self.size)], n + self.size)
        self.errors = {i: beside([self.D[i], H], H.m) for i, H in self.H.items()}

    def converges(self, i):
        sequences = (Matrix([row], self.joint.n) for row in self.errors[i].rows)
        least = (least_recurrence(powers(e, self.joint, e.n + 1)) for e in sequences)
        return all(map(self.system.is_stable, least))

    def is_zero_after(self, steps):
        errors = above(self.errors.values(), self.joint.n)
        return powers(errors, self.joint, min(steps, errors.n) + 1)[-1].is_zero

    def decoupled(self):
        """Whether some Z has Z A - F Z = G and H Z = -D, as one linear system in its entries."""
        A, n = self.system.A, self.system.n
        H, D = above(self.H.values(), self.size), above(self.D.values(), n)
        motion = kronecker(eye(self.size), A.T) - kronecker(self.F, eye(n))
        left = above([motion, kronecker(H, eye(n))], self.size * n)
        return solve(left, Matrix(([x] for x in self.G.flat + (D * -1).flat), 1)) is not None


def forced_subspace(system, gains):
    """Columns on which each residual of a converging observer (7) with such gains must vanish."""
    modes = []
    for f, e in irreducible_factors(characteristic(system.A)):
        if unstable_roots(f, True) >= {"real": len(f) - 1, "rational": 1}[gains]:
            modes += [f] * e
        elif len(f) == 3 and unstable_roots(f, True):  # two real roots, of which one is stable
            roots = [(side * root(f[1] ** 2 - 4 * f[2], 2) - f[1]) / 2 for side in (1, -1)]
            modes += [[QQ(1), -max(roots, key=abs)]] * e
    return kernel(at(times(*modes), system.A))


def independent_rows(M):
    return M.part(i for i in range(M.m) if rank(M.part(range(i + 1))) > rank(M.part(range(i))))


def no_consensus_observer(system, nodes, X):
    """Whether these nodes, which hear no others, have no stable W with residuals zero on X.

    Either the linear conditions have no solution, or W has an unstable fixed mode: one that
    all the solutions share. Four draws of 40-bit weights share no other, barring a fluke.
    """
    rng, L = Random(0), independent_rows(system.L)
    r, families = L.m, {}
    for i in nodes:
        heard = system.neighbours(i)
        known = (above([*(L for _ in heard), system.measured(heard)], system.n) @ X).T
        if (one := solve(known, (L @ system.A @ X).T)) is None:
            return True
        families[i] = heard, one.T, kernel(known).T
    shared = []
    for _ in range(4):
        rows = []
        for heard, one, free in families.values():
            weights = [[QQ(rng.getrandbits(40)) for _ in free.rows] for _ in range(r)]
            gains = one + Matrix(weights, free.m) @ free
            W = {j: gains.part(range(r), range(k * r, k * r + r)) for k, j in enumerate(heard)}
            rows.append(beside((W.get(j, zeros(r, r)) for j in nodes), r))
        shared = gcd(characteristic(above(rows, r * len(nodes))), shared)
        if system.is_stable(shared):
            return False
    return True
