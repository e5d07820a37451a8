"""Small random problems in which the hard cases are common rather than rare."""

from exactobs.claims import Request

from .algebra import (
    ONE,
    QQ,
    ZERO,
    Matrix,
    above,
    beside,
    characteristic,
    eye,
    irreducible_factors,
    kernel,
    number,
    rank,
    solve,
    zeros,
)
from .order import order_problem

CHECKER_PRIME = 16777213
AWKWARD = [
    *(CHECKER_PRIME, -3 * CHECKER_PRIME, QQ(1, CHECKER_PRIME), CHECKER_PRIME**2, CHECKER_PRIME + 1),
    *(2**61 - 1, 2**62 - 57, 2**63 - 25, 2**64 - 59, QQ(1, 2**62 - 57), 2**63, -(2**64), 2**31 - 1),
    *(10**40, QQ(1, 10**40), 1 + QQ(1, 10**30), 1 - QQ(1, 10**30), QQ(1, 10**30) - 1),
]
EIGENVALUES = "0 0 1 1 -1 1/2 1/2 -1/2 2 2 3 -2 -3 1/3 999/1000"
POLYNOMIALS = [  # the coefficients after the leading 1
    *("0 1", "1 1", "-6/5 1", "0 4", "1 1 1 1", "0 0 0 1"),  # roots on a boundary
    *("-1 -1", "-3 1", "0 -2", "0 -1 -1", "-1 -1 -1 1", "0 -10 0 1", "0 1 0 -1"),  # on both sides
    *("1 1/2", "0 1/4", "0 -1/2", "2 2", "-2 5", "0 0 -2", "1 2 1/2"),
    *("0 0.999999999999", "0 1.000000000001", "0.000000000001 1", "-0.000000000001 1"),
]
PLANT = (
    *("stable", "observable", "detectable", "modes", "observable-decomposition", "controllable"),
    *("stabilizable", "kalman-decomposition", "functionally-observable"),
    *("functionally-detectable", "darouach-rank", "darouach-detectability"),
    *("minimal", "transfer-function", "zeros"),
)
LEADERS = (
    *("feasible-leader-set", "minimal-leader-sets", "functional-leader-set", "lowest-order"),
    *("reduction", "multi-sensor-decomposition", "solvable"),
)


def small(rng, m, n, density=0.5):
    def entry():
        return QQ(rng.choice([1, 1, -1, 2, -2, 3]), rng.choice([1, 1, 1, 2]))

    return Matrix(
        ([entry() if rng.random() < density else ZERO for _ in range(n)] for _ in range(m)), n
    )


def perturbed(rng, M, changes):
    M = Matrix(M.rows, M.n)
    if M.m and M.n:
        rng.choice(M.rows)[rng.randrange(M.n)] += rng.choice(changes)
    return M


def coefficient(text):
    whole, _, places = text.partition(".")
    return number(f"{whole}{places}/{10 ** len(places)}" if places else text)


def planted(rng, n):
    """Block triangular, with chosen eigenvalues that often repeat and are often defective."""
    A, start, coupling = zeros(n, n), 0, rng.choice([0, 0, 0.2, 0.5])
    pool = [
        rng.choice(POLYNOMIALS if rng.random() < 0.3 else EIGENVALUES.split()) for _ in range(n)
    ]
    while start < n:
        tail = [coefficient(x) for x in rng.choice(pool).split()]
        tail = tail if start + len(tail) <= n else [number(rng.choice(EIGENVALUES.split()))]
        end = start + len(tail)
        for i in range(start, end):
            A.rows[i][end:] = small(rng, 1, n - end, coupling).rows[0]
            if i + 1 < end:
                A.rows[i][i + 1] = ONE
        A.rows[end - 1][start:end] = [-c for c in tail[::-1]]
        start = end
    return A


class Plant:
    """A matrix A in disguise, and rows that are sparse before the disguise."""

    def __init__(self, rng, most):
        self.rng, self.n = rng, rng.choice([1, *range(2, most + 1), *range(3, most + 1)])
        self.discrete, self.awkward = rng.random() < 0.6, rng.random() < 0.2
        n = self.n
        A = planted(rng, n) if rng.random() < 0.8 else small(rng, n, n, rng.random())
        if self.awkward and rng.random() < 0.5:
            A = perturbed(rng, A, AWKWARD)
        self.T = eye(n)
        for _ in range(rng.choice([0, 0, 2, 5]) if n > 1 else 0):
            shear, (i, j) = eye(n), rng.sample(range(n), 2)
            shear.rows[i][j] += rng.choice(AWKWARD if self.awkward else [1, -1, 2])
            self.T = self.T @ shear
        self.A, self.drawn = solve(self.T, A @ self.T), []

    def row(self):
        rng, choice = self.rng, self.rng.random()
        if choice < 0.07:
            return zeros(1, self.n)
        if choice < 0.27 and self.drawn:  # a repeat, a sum or an image of earlier rows
            a, b = rng.choice(self.drawn), rng.choice(self.drawn)
            return rng.choice([a, a + b, a @ self.A])
        row = small(rng, 1, self.n, rng.choice([0, 0.3, 0.6]))
        row.rows[0][rng.randrange(self.n)] = ONE
        if self.awkward and rng.random() < 0.3:
            row = rng.choice([perturbed(rng, row, AWKWARD), row * rng.choice(AWKWARD)])
        self.drawn.append(row @ self.T)
        return self.drawn[-1]

    def rows(self, *counts):
        return above([self.row() for _ in range(self.rng.choice(counts))], self.n)

    def data(self, **matrices):
        time = "discrete" if self.discrete else "continuous"
        given = {key: M.text() for key, M in matrices.items() if M is not None}
        return {"time": time, "A": self.A.text(), **given}


class Graph:
    def __init__(self, plant, count, most_rows):
        rng, self.plant = plant.rng, plant
        self.nodes = rng.sample(["1", "2", "3", "0", "10", "a b"], count)
        self.sensors = {}
        for i in self.nodes:
            self.sensors[i] = plant.rows(*(k for k in (0, 1, 1, 1, 2, 3) if k <= most_rows))
            most_rows -= self.sensors[i].m
        self.L = None if rng.random() < 0.15 else plant.rows(0, *[1] * 10, 2, 2, 2, 3)
        ring = set(zip(self.nodes, self.nodes[1:] + self.nodes[:1])) if rng.random() < 0.5 else ()
        density, pairs = rng.random() ** 2, [(a, b) for a in self.nodes for b in self.nodes]
        self.edges = [e for e in pairs if e[0] != e[1] and (e in ring or rng.random() < density)]
        self.wants = {}

    def draw_wants(self):
        if self.plant.rng.random() < 0.25:
            self.wants = {i: self.plant.rows(0, 1, 1, 2) for i in self.nodes[::2]}

    def wanted(self, i):
        return self.wants.get(i, self.L or eye(self.plant.n))

    def heard(self, i):
        return [j for j in self.nodes if j == i or (j, i) in self.edges]

    def data(self):
        return self.plant.data(L=self.L) | {
            "nodes": self.nodes,
            "sensors": {i: C.text() for i, C in self.sensors.items()},
            "edges": [list(edge) for edge in self.edges],
            "wants": {i: L.text() for i, L in self.wants.items()},
        }


def plant_problem(rng):
    plant = Plant(rng, 5)
    B = solve(plant.T, small(rng, plant.n, rng.choice([0, 1, 1, 2])))
    L = None if rng.random() < 0.1 else plant.rows(0, 1, 1, 1, 2, 2, 3)
    return plant.data(B=B, C=plant.rows(0, 1, 1, 1, 2, 2, 3), L=L), Request(claims=PLANT)


def form_problem(rng):
    """The oracle knows no surds, so a Jordan form is asked for where it is rational or has none."""
    plant = Plant(rng, 4)
    if rng.random() < 0.5:
        plant.A = plant.A * QQ(1, 8) if plant.discrete else plant.A - eye(plant.n) * 4
    B = solve(plant.T, small(rng, plant.n, rng.choice([0, 1, 1, 2, 3]), 0.7))
    claims = ["controllable-decomposition", "gramians"]
    claims += ["observable-canonical-form", "controllable-canonical-form"]
    claims += ["reconstructible", "null-controllable"] * plant.discrete
    factors = [f for f, _ in irreducible_factors(characteristic(plant.A))]
    quadratics, has_quartic = [f for f in factors if len(f) == 3], 5 in map(len, factors)
    if not has_quartic and all(QQ.is_square(4 * c - b * b) for _, b, c in quadratics):
        claims.append("jordan-form")
    return plant.data(B=B, C=plant.rows(0, 1, 1, 2, 2, 3)), Request(claims=tuple(claims))


def covering(rng):
    """Set cover: wanted unstable modes, and rows that see some of them and some others."""
    plant = Plant(rng, 3)
    wanted, n = rng.choice([(2, 4), (2, 5), (3, 5), (3, 6)])
    plant.n, plant.T, plant.A = n, eye(n), zeros(n, n)
    for i in range(n):
        plant.A.rows[i][i] = QQ(i + 2 if i < wanted else rng.choice([0, 0, 0, 7]))
    plant.row = lambda: small(rng, 1, n, 0.35)
    graph = Graph(plant, rng.randint(3, 5), 6)
    graph.L = eye(n).part(range(wanted))
    return graph


def leader_problem(rng):
    graph = covering(rng) if rng.random() < 0.3 else Graph(Plant(rng, 4), rng.randint(1, 4), 5)
    graph.draw_wants()
    rows = [(i, k) for i, C in graph.sensors.items() for k in range(C.m)]
    return graph.data(), Request(
        claims=LEADERS,
        leaders=tuple(rng.sample(graph.nodes, rng.randint(1, len(graph.nodes)))),
        rows=tuple(rng.sample(rows, rng.randint(1, len(rows)))) if rows else None,
        time_limit=0 if rng.random() < 0.15 else 60,
    )


def consensus_problem(rng):
    plant = Plant(rng, 3)
    plant.discrete = True
    claims = ("solvable", "consensus-observer", "decoupled-consensus-observer")
    return Graph(plant, rng.randint(1, 4), 4).data(), Request(claims=claims)


def gain(plant, C):
    """Ackermann's gain on the first row of C that observes the plant, else a random one."""
    rng, A, n = plant.rng, plant.A, plant.n
    poles = ["0", "0", "0", "1/2", "-1/3", "1"] if plant.discrete else ["-1", "-1", "-2", "0"]
    for k in range(C.m):
        rows = [C.part([k])]
        while len(rows) < n:
            rows.append(rows[-1] @ A)
        if rank(O := above(rows, n)) == n:
            column = solve(O, eye(n).part([n - 1]).T)
            for pole in rng.choices(poles, k=n) if rng.random() < 0.6 else [poles[0]] * n:
                column = (A - eye(n) * number(pole)) @ column
            return column @ eye(C.m).part([k])
    return small(rng, n, C.m)


def tracker(graph, i, copied):
    """A node that tracks the whole state: it predicts from a node in `copied`, or else alone."""
    plant, n = graph.plant, graph.plant.n
    node = {"F": {}, "G": {}, "J": {}, "H": graph.wanted(i), "Z": eye(n)}
    if copied:
        j, shift = plant.rng.choice(copied), eye(n) * (0 if plant.discrete else 1)
        node["F"] = {i: shift * -1, j: plant.A + shift}
    else:
        j = plant.rng.choice(graph.heard(i))
        K = node["G"][j] = gain(plant, graph.sensors[j])
        node["F"][i] = plant.A - K @ graph.sensors[j]
    if plant.rng.random() < 0.3:  # part of the estimate comes straight from a sensor
        node["J"][i] = small(plant.rng, node["H"].m, graph.sensors[i].m)
        node["H"] -= node["J"][i] @ graph.sensors[i]
    return node


def arbitrary(graph, i, orders):
    rng, q, r = graph.plant.rng, orders[i], graph.wanted(i).m
    heard = [j for j in graph.heard(i) if j == i or rng.random() < 0.7]
    node = {
        "F": {j: small(rng, q, orders[j], 0.4) * QQ(1, rng.choice([1, 2, 4])) for j in heard},
        "G": {j: small(rng, q, graph.sensors[j].m) for j in heard},
        "J": {j: small(rng, r, graph.sensors[j].m) for j in heard if rng.random() < 0.2},
        "H": small(rng, r, q),
        "Z": small(rng, q, graph.plant.n),
    }
    if rng.random() < 0.5 and (J := solve(graph.sensors[i].T, graph.wanted(i).T)):
        node |= {"J": {i: J.T}, "H": zeros(r, q)}
    return node


def biased(graph, node):
    """Add to H what vanishes on some invariant subspace, as a converging node may."""
    plant = graph.plant
    shift = plant.A - eye(plant.n) * number(plant.rng.choice(["0", "1/2", "-1/2", "-1", "-2"]))
    modes = kernel(shift.T).T
    if node["H"].n == plant.n:
        node["H"] += small(plant.rng, node["H"].m, modes.m, 1) @ modes


def observer_text(rng, observer):
    hinted, data = rng.random() < 0.5, {}
    for i, node in observer.items():
        data[i] = {key: {j: M.text() for j, M in node[key].items() if M.m and M.n} for key in "FGJ"}
        if node["H"].n:
            data[i] |= {key: node[key].text() for key in ("HZ" if hinted else "H")}
    return data


def observer_problem(rng):
    plant = Plant(rng, 3)
    graph = Graph(plant, rng.randint(1, 3), 4)
    graph.draw_wants()
    wild = rng.choice([0, 0, 0.3, 1])
    trackers = [i for i in graph.nodes if rng.random() >= wild]
    orders = {i: plant.n if i in trackers else rng.randint(0, 2) for i in graph.nodes}
    observer = {}
    for i in graph.nodes:
        copied = [j for j in graph.heard(i) if j in observer and j in trackers]
        observer[i] = tracker(graph, i, copied) if i in trackers else arbitrary(graph, i, orders)
    node, change = observer[rng.choice(graph.nodes)], rng.random()
    if change < 0.15:
        biased(graph, node)
    elif change < 0.4 and (blocks := node[rng.choice("FGJ")]):
        j = rng.choice(list(blocks))
        blocks[j] = perturbed(rng, blocks[j], [QQ(1, 1000), QQ(1, 10**30), 1, CHECKER_PRIME])
    elif change < 0.5 and len(graph.nodes) == 1 and node["H"].n:  # a state that no estimate reads
        (i,), q = graph.nodes, node["H"].n
        top = beside([node["F"][i], zeros(q, 1)], q)
        node["F"][i] = above([top, small(rng, 1, q + 1, 0.8)], q + 1)
        node["G"] = {j: above([G, small(rng, 1, G.n)], G.n) for j, G in node["G"].items()}
        node["H"] = beside([node["H"], zeros(node["H"].m, 1)], node["H"].m)
        node["Z"] = above([node["Z"], zeros(1, plant.n)], plant.n)
    data = graph.data() | {"observer": observer_text(rng, observer)}
    return data, Request(claims=("solvable", "observer"))


def estimator_problem(rng):
    """An observer whose states are its estimates, as in (7)."""
    graph = Graph(Plant(rng, 3), rng.randint(1, 3), 3)
    r = graph.wanted(None).m
    orders = dict.fromkeys(graph.nodes, r)
    observer = {i: arbitrary(graph, i, orders) | {"H": eye(r), "J": {}} for i in graph.nodes}
    data = graph.data() | {"observer": observer_text(rng, observer)}
    return data, Request(claims=("observer", "error-dynamics"))


def forced_problem(rng):
    """An observer that allows for u or nearly does, perhaps with D and an unknown input."""
    plant = Plant(rng, 3)
    graph, n, m = Graph(plant, rng.randint(1, 3), 4), plant.n, rng.choice([1, 1, 2])
    graph.draw_wants()
    trackers = [i for i in graph.nodes if rng.random() < 0.85]
    orders = {i: n if i in trackers else rng.randint(0, 2) for i in graph.nodes}
    B, observer = small(rng, n, m), {}
    D = {i: small(rng, C.m, m, rng.choice([0, 0.7])) for i, C in graph.sensors.items()}
    for i in graph.nodes:
        copied = [j for j in graph.heard(i) if j in observer and j in trackers]
        node = tracker(graph, i, copied) if i in trackers else arbitrary(graph, i, orders)
        node["U"] = node["Z"] @ B - sum(
            (G @ D[j] for j, G in node["G"].items()), zeros(orders[i], m)
        )
        node["V"] = sum((J @ D[j] * -1 for j, J in node["J"].items()), zeros(node["H"].m, m))
        observer[i] = node
    node, change = observer[rng.choice(graph.nodes)], rng.random()
    if change < 0.2:
        biased(graph, node)
    elif change < 0.5:
        key = rng.choice("UUV")
        node[key] = perturbed(rng, node[key], [1, QQ(1, 10**30)])
    blocks = observer_text(rng, observer)
    if rng.random() < 0.85:
        for i, node in observer.items():
            blocks[i] |= {key: node[key].text() for key in "UV" if node[key].m}
    data = graph.data() | {"observer": blocks, "B": B.text(), "K": small(rng, m, n).text()}
    if any(C.m for C in graph.sensors.values()):
        data["D"] = above([D[i] for i in graph.nodes], m).text()
    if rng.random() < 0.3:
        data["Bw"] = small(rng, n, rng.choice([1, 2]), 0.3).text()
    return data, Request(claims=("observer", "error-poles", "feedback"))


def rate_problem(rng):
    data = rng.choice([observer_problem, estimator_problem, forced_problem])(rng)[0]
    return data | {"rate": rng.choice(["1/2", "3/4", "1"])}, Request(claims=("rate",))


def unknown_input_problem(rng):
    plant = Plant(rng, 4)
    Bw = solve(plant.T, small(rng, plant.n, rng.choice([1, 1, 1, 2])))
    graph = Graph(plant, rng.choice([1, 1, 2, 3, 4]), 5)
    graph.draw_wants()
    return graph.data() | {"Bw": Bw.text()}, Request(claims=("unknown-input-observer",))


FAMILIES = (
    unknown_input_problem,
    *[plant_problem] * 3,
    *[form_problem] * 2,
    *[leader_problem] * 3,
    *[observer_problem] * 3,
    *[consensus_problem] * 2,
    estimator_problem,
    order_problem,
    rate_problem,
    *[forced_problem] * 2,
)


def draw(rng):
    """A problem file, and what to ask about it."""
    return rng.choice(FAMILIES)(rng)
