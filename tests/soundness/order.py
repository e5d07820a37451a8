"""The oracle's judge of `minimum-order`, and problems for it."""

from itertools import product

from exactobs.claims import Request

from .algebra import (
    ONE,
    QQ,
    Matrix,
    above,
    characteristic,
    kernel,
    matrix,
    powers,
    rank,
    solve,
    zeros,
)

GRID = [QQ(k, 4) for k in (0, 1, -1, 2, -2, 4, -4, 12, 40, 400)]


def has_stable_polynomial(S, q):
    """Whether a stable monic p of degree q with L p(A) in the span of C, ..., C A^q turns up on a
    grid. For one function that is an observer of order q."""
    unseen = kernel(above(powers(S.C, S.A, q + 1), S.n))
    rows = [(M @ unseen).flat for M in powers(S.L, S.A, q + 1)][::-1]
    lower = Matrix(rows[1:], len(rows[0])).T
    if (one := solve(lower, Matrix(rows[:1], len(rows[0])).T * -1)) is None:
        return False
    free = kernel(lower)
    weights = product(GRID if free.n < 3 else GRID[::4], repeat=free.n)
    members = (one + free @ Matrix([list(w)], free.n).T for w in weights)
    return any(S.is_stable([ONE, *p.flat]) for p in members)


def is_below(S, bound):
    """Whether an observer of a lower order turns up: with no state, by Darouach, or by the grid."""
    both, known = above([S.L, S.C], S.n), above([S.C @ S.A, S.C], S.n)
    r = rank(both) - rank(S.C)
    darouach = rank(S.L @ S.A, both, known) == rank(both, known) and S.keeps_rank(S.L, known)
    if r < bound and (darouach or not r):
        return True
    return r == 1 and any(has_stable_polynomial(S, q) for q in range(1, min(bound, S.n + 1)))


def minimum_order(S, holds, values):
    if not S.nodes or S.data.get("wants") or "Bw" in S.data:
        return False
    if not holds:
        return not S.detects(S.C, S.L) and values == {}
    name = S.nodes[0] if len(S.nodes) == 1 else "1"
    q, bound, p, r = values["order"], values["bound"], S.C.m, S.L.m
    node = {key: x for key, x in values["observer"][name].items() if x is not None}
    F, G, J = (
        matrix(node[key][name], m, n) if node.get(key) else zeros(m, n)
        for key, m, n in (("F", q, q), ("G", q, p), ("J", r, p))
    )
    H = matrix(node["H"], r, q) if "H" in node else zeros(r, q)
    Z = matrix(node.get("Z") or [], q, S.n)
    return (
        len(values) == 4
        and type(q) is type(bound) is int
        and node.keys() <= set("FGHJZ")
        and Z @ S.A == F @ Z + G @ S.C
        and S.L == H @ Z + J @ S.C
        and S.is_stable(characteristic(F))
        and values["optimal"] is (q == bound)
        and 0 <= bound <= q
        and not is_below(S, bound)
    )


def order_problem(rng):
    n = rng.randint(1, 5)

    def draw(height):
        return [[str(rng.choice([0, 0, 1, -1, 2])) for _ in range(n)] for _ in range(height)]

    data = {"A": draw(n), "C": draw(rng.choice([1, 1, 2])), "L": draw(rng.choice([1, 1, 2]))}
    return data | {"time": rng.choice(["discrete", "continuous"])}, Request(("minimum-order",))
