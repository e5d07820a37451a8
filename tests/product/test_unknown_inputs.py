"""Unknown-input observers, against sympy and an exact simulation that share no code with them."""

import json
import random
from collections import Counter
from itertools import combinations, pairwise

import pytest
import sympy as sp
from sympy.polys.matrices import DomainMatrix

import exactobs as xo
from tests.support import run

KIND, s = "unknown-input-observer", sp.Symbol("s")
CHEN_PATTON = {"A": "[-1 1 0; -1 0 0; 0 -1 -1]", "C": "[1 0 0; 0 0 1]", "Bw": "[-1; 0; 0]"}
FIXED_POLE = {"A": "[-2 -2 0; 0 0 1; 0 -3 -4]", "C": "[1 0 1; 0 1 0]", "Bw": "[1 0; 0 1; 0 0]"}


def words(thing):
    return " ".join(str(thing).split())


def sparse(rng, m, n):
    entries = [0, 0, 0, 1, 1, -1, 2, sp.Rational(1, 2), sp.Rational(-1, 2)]
    return sp.Matrix(m, n, lambda i, j: rng.choice(entries))


def zeros_of(P):
    """The normal rank of a matrix of polynomials, and the gcd of its minors of that size."""
    P = DomainMatrix.from_Matrix(P).convert_to(sp.QQ[s])
    rank, common = P.to_field().rank(), sp.QQ[s].zero
    for rows in combinations(range(P.shape[0]), rank):
        for columns in combinations(range(P.shape[1]), rank):
            common = common.gcd(P.extract(list(rows), list(columns)).det())
            if common and common.is_ground:
                return rank, sp.Poly(1, s)
    return rank, sp.Poly(common.as_expr(), s)


def is_stable(p, discrete):
    """The entries are so short that a root within 1e-20 of the boundary is on it."""
    roots = sp.Poly(p, s).sqf_part().nroots(40, maxsteps=500)
    return all((abs(z) - 1 if discrete else sp.re(z)) < -1e-20 for z in roots)


def has_observer(A, Bw, C, L, discrete):
    """Hautus's conditions, for L: it adds no rank at infinity, nor at any unstable s."""
    n, m = Bw.shape

    def markov(rows, k):
        blocks = [rows * A ** (k - t) * Bw if t <= k else 0 * rows * Bw for t in range(n + 1)]
        return sp.Matrix.hstack(*blocks)

    seen = sp.Matrix.vstack(*(markov(C, k) for k in range(n + 1)))
    if seen.col_join(markov(L, n)).to_DM().rank() > seen.to_DM().rank():
        return False
    P = (s * sp.eye(n) - A).row_join(-Bw).col_join(C.row_join(sp.zeros(C.rows, m)))
    rank, zeros = zeros_of(P)
    rank_with_L, common = zeros_of(P.col_join(L.row_join(sp.zeros(L.rows, m))))
    return rank == rank_with_L and is_stable(zeros.quo(common), discrete)


def errors_from_rest(path, rng, steps=12):
    """The saved design under random u and w. In continuous time these are derivatives at 0."""
    data = json.loads(path.read_text())

    def M(rows):
        return sp.Matrix([[sp.Rational(x) for x in row] for row in rows])

    A, B, Bw, D, L = (M(data[key]) for key in ("A", "B", "Bw", "D", "L"))
    sensors = {i: M(C) for i, C in data.get("sensors", {"1": data.get("C")}).items() if C}
    nodes, x = data["observer"], sp.zeros(A.rows, 1)
    z = {i: sp.zeros(len(node["H"][0]) if "H" in node else 0, 1) for i, node in nodes.items()}

    def added(start, node, on_y, on_u):
        terms = [M(block) * y[j] for j, block in node.get(on_y, {}).items()]
        return sum(terms + ([M(node[on_u]) * u] if node.get(on_u) else []), start)

    for _ in range(steps):
        u, w = (sp.Matrix([rng.randint(-9, 9) for _ in range(X.cols)]) for X in (B, Bw))
        passed, y = list(D * u), {}
        for j, C in sensors.items():
            y[j] = C * x + sp.Matrix([passed.pop(0) for _ in range(C.rows)])
        moved = {}
        for i, node in nodes.items():
            yield added((M(node["H"]) * z[i] if "H" in node else 0 * L * x) - L * x, node, "J", "V")
            own = sum((M(F) * z[j] for j, F in node.get("F", {}).items()), 0 * z[i])
            moved[i] = added(own, node, "G", "U")
        x, z = A * x + B * u + Bw * w, moved


def test_a_design_succeeds_exactly_when_the_claim_holds(tmp_path):
    seen = Counter()
    for seed in range(90):
        rng = random.Random(seed)
        n, p, discrete = rng.randint(2, 4), rng.randint(1, 2), rng.random() < 0.5
        A, Bw, C = sparse(rng, n, n), sparse(rng, n, rng.choice([1, 1, 2])), sparse(rng, p, n)
        A = A / 2 if discrete else A - sp.eye(n) * rng.randint(0, 1)
        L = sp.eye(n) if rng.random() < 0.5 else sparse(rng, 1, n)
        time = "discrete" if discrete else "continuous"
        inputs = {"B": sparse(rng, n, 1), "D": sp.ones(p, 1), "Bw": Bw}
        problem = xo.Problem(A, C, L=L, time=time, **inputs)
        exists, claim = has_observer(A, Bw, C, L, discrete), xo.certify(problem, KIND)[KIND]
        assert claim.holds is exists, seed
        seen[claim.values.get("reason")] += 1
        choices = {"method": rng.choice(["auto", "auto", "reduced"])}
        choices["poles"] = rng.choice([None, "-1/3"])
        if not exists:
            with pytest.raises(xo.NoObserverError):
                xo.design(problem, **choices)
            continue
        xo.design(problem, **choices).save(path := tmp_path / "design.json")
        assert all(e.is_zero_matrix for e in errors_from_rest(path, rng)), seed
        if F := json.loads(path.read_text())["observer"]["1"].get("F"):
            F = sp.Matrix([[sp.Rational(x) for x in row] for row in F["1"]])
            assert is_stable(F.charpoly(s).as_expr(), discrete), seed
    assert min(seen[reason] for reason in (None, "rank", "zero")) >= 15


@pytest.mark.parametrize("time", ["discrete", "continuous"])
@pytest.mark.parametrize(("nodes", "exists"), [(2, True), (3, True), (4, True), (5, False)])
def test_a_sensor_may_lag_by_as_much_as_w_takes_to_reach_L(tmp_path, time, nodes, exists):
    """w needs one step to reach y, and three more to reach L x."""
    A = sp.Matrix(4, 4, lambda i, j: int(j == i + 1) - sp.Rational(i == j, 2))
    given = {"A": A, "B": "[1; 2; 3; 4]", "Bw": "[0; 0; 0; 1]", "D": "[5]", "L": "[1 0 0 0]"}
    problem = given | {"sensors": {1: "[0 0 0 1]"}, "edges": list(pairwise(range(1, nodes + 1)))}
    claim = xo.certify(problem := problem | {"time": time}, KIND)[KIND]
    assert claim.holds is exists
    if exists:
        xo.design(problem).save(path := tmp_path / "design.json")
        assert all(e.is_zero_matrix for e in errors_from_rest(path, random.Random(0)))
        return
    assert claim.values == {"reason": "rank", "node": "5"}
    with pytest.raises(xo.NoObserverError, match=r"on this network.*comes late"):
        xo.design(problem)
    assert xo.design(problem, "centralized").report["observer"].holds


@pytest.mark.parametrize(
    ("plant", "poles", "placed"),
    [
        (CHEN_PATTON, [-7], [-7, -7]),
        (CHEN_PATTON, [-4, -5], [-4, -5]),
        (CHEN_PATTON, [-1, -2, -3], [-1, -2, -3]),
        (FIXED_POLE, [-1], [-4]),
        (FIXED_POLE, [-1, -2], [-1, -2, -4]),
        (FIXED_POLE, [-1, -2, -4], [-1, -2, -4]),
    ],
)
def test_the_number_of_poles_chooses_the_order(plant, poles, placed):
    made = xo.design(plant | {"time": "continuous"}, poles=poles)
    assert made.report["error-poles"].polynomial == sp.expand(sp.prod(s - x for x in placed))
    assert ("fixed modes s = -4" in words(made)) == (plant is FIXED_POLE)


def test_a_zero_cannot_be_placed():
    with pytest.raises(xo.InputError, match="s = -4 is among the invariant zeros"):
        xo.design(FIXED_POLE | {"time": "continuous"}, poles=[-1, -2, -3])


def test_a_no_says_why():
    A, Bw = "[0 1; -2 -3]", "[0; 1]"
    rank, zero = (
        xo.unknown_input_observer(A, C, Bw, time="continuous").reason for C in ("[1 0]", "[-1 1]")
    )
    assert "rank C Bw < rank Bw" in rank
    assert "s = 1; along x = (1, 1) e^(s t), with w = (6) e^(s t)" in zero


def test_with_symbols_the_zero_decides():
    problem = xo.Problem("[0 1; -k -c]", "[a b]", Bw="[0; 1]", time="continuous")
    condition = xo.certify(problem, KIND)[KIND].condition
    for a, b in [(a, b) for a in (-2, 0, 3) for b in (-1, 0, 1)]:
        point = {x: {"a": a, "b": b}.get(x.name, 1) for x in condition.free_symbols}
        assert bool(condition.subs(point)) == (a * b > 0)
    assert xo.design(problem).report["observer"].condition == condition


def test_a_network_is_designed_with_symbols():
    plant = {"A": "[1/2 a; 0 0]", "Bw": "[0; 1]", "L": "[1 0]", "time": "discrete"}
    made = xo.design(plant | {"sensors": {1: "[0 1]"}, "edges": [(1, 2)]})
    assert made.report["observer"].holds


def test_the_other_claims_say_that_they_leave_w_out():
    text = words(run("certify", "ring", "--Bw", "[1; 1]").output)
    assert "this takes the input w to be 0" in text
    assert "leader sets take w to be 0" in text


def test_a_simulated_error_ignores_w_unless_the_observer_is_disturbed():
    problem = xo.Problem("[1 1; 0 1]", "[1 2]", Bw="[0; 1]", time="discrete")
    still, waved, given = (xo.simulate(problem, 8, w=w) for w in ([0], None, [3, -1, 4]))
    assert still.errors == waved.errors == given.errors
    assert still.states != waved.states != given.states
    assert len(waved.plot().axes) == len(still.plot().axes) + 1
    plain = xo.Problem("[1/2]", "[1]", Bw="[1]", gain="[1/2]", time="discrete")
    assert list(xo.simulate(plain, 3, x0=[0], w=[2, 0]).errors["1"]) == [0, -2, 0, 0]
    with pytest.raises(xo.InputError, match="no Bw"):
        xo.simulate("ring", w="step")
