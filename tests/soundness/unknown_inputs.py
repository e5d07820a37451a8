"""Unknown-input observers, judged by transfer functions and not by subspaces.

Node i has one exactly when [L 0] = [X K] [s I - A, -Bw; C, 0] for stable X and K, where K has at
least the relative degree by which each sensor lags. That splits into a condition at the finite
unstable s, and one at infinity.
"""

from .algebra import (
    above,
    beside,
    divide,
    eye,
    matrix,
    pencil_diagonal,
    powers,
    rank,
    times,
    zeros,
)


def lags(S, i):
    found = {i: 0}
    for d in range(1, len(S.nodes)):
        found = {a: d for a, b in S.edges if b in found} | found
    return {j: d if d > 1 else 0 for j, d in found.items() if S.sensors[j].m}


def is_causal(S, Bw, L, lags):
    """The last coefficient of L x is a combination of those of the outputs that have arrived."""
    steps = S.n + max(lags.values(), default=0) + 1
    markov = [M.T for M in powers(Bw.T, S.A.T, steps)]

    def at(rows, k):
        blocks = [rows @ markov[k - 1 - t] if t < k else zeros(rows.m, Bw.n) for t in range(steps)]
        return beside(blocks, rows.m)

    heard = [at(S.sensors[j], k) for j, lag in lags.items() for k in range(1, steps - lag + 1)]
    known = above(heard, steps * Bw.n)
    return rank(known, at(L, steps)) == rank(known)


def has_stable_zeros(S, Bw, L, C):
    """The rows of L add to the rank of the system matrix at no unstable s."""
    E, F = beside([eye(S.n), Bw * 0], S.n), beside([S.A, Bw], S.n)
    without, with_L = (
        pencil_diagonal(E, F, beside([K, zeros(K.m, Bw.n)], K.m)) for K in (C, above([C, L], S.n))
    )
    return len(without) == len(with_L) and S.is_stable(divide(times(*without), times(*with_L))[0])


def unknown_input_observer(S, holds, values):
    Bw = matrix(S.data["Bw"], S.n)

    def causal(i, late=True):
        return is_causal(S, Bw, S.wants[i], {j: lag * late for j, lag in lags(S, i).items()})

    def stable(i):
        return has_stable_zeros(S, Bw, S.wants[i], S.measured(S.upstream(i)))

    if holds:
        return bool(S.nodes) and all(causal(i) and stable(i) for i in S.nodes) and values == {}
    i = values["node"]
    fails = {"rank": not causal(i), "zero": causal(i, late=False) and not stable(i)}
    return len(values) == 2 and fails[values["reason"]]
