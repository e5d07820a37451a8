"""Inputs and gains: what the oracle makes of them."""

from .algebra import above, beside, characteristic, matrix, number, observability, zeros
from .definitions import Network


def is_undisturbed(S, network, i):
    """Whether every Markov parameter from the inputs to the error of node i is zero."""
    parts = {j: S.data["observer"].get(j, {}) for j in S.nodes}
    columns = []
    if any(part.get(key) is not None for part in parts.values() for key in "UV"):
        m = S.B.n if "B" in S.data else 0
        whole = matrix(S.data["D"], S.C.m, m) if "D" in S.data else zeros(S.C.m, m)
        D = {j: whole.part(k for k, row in enumerate(S.rows) if row[0] == j) for j in S.nodes}

        def on_u(j, own, on_y, height):
            total = (
                zeros(height, m) if parts[j].get(own) is None else matrix(parts[j][own], height, m)
            )
            for k, block in (parts[j].get(on_y) or {}).items():
                total += matrix(block, height, D[k].m) @ D[k]
            return total

        if not on_u(i, "V", "J", S.wants[i].m).is_zero:
            return False
        driven = [on_u(j, "U", "G", network.orders[j]) for j in S.nodes]
        columns += [above([S.B, *driven], m)] if m else []
    if "Bw" in S.data:
        Bw = matrix(S.data["Bw"], S.n)
        columns.append(above([Bw, zeros(network.size, Bw.n)], Bw.n))
    seen = observability(network.errors[i], network.joint)
    return (seen @ beside(columns, network.joint.n)).is_zero


def has_polynomial(values, M):
    stated = [number(c) for c in values["polynomial"]]
    return len(values) == 1 and stated == characteristic(M)


def feedback(S, holds, values):
    closed = S.A - S.B @ matrix(S.data["K"], S.B.n, S.n)
    return holds is S.is_stable(characteristic(closed)) and (
        values == {} or has_polynomial(values, closed)
    )


def error_poles(S, holds, values):
    return bool(S.nodes) and holds and has_polynomial(values, Network(S, S.data["observer"]).F)
