"""Judges a claim, verdict and values, by brute force from the definitions. It reads no evidence.

`false_claims(certificate)` lists the kinds of its decided claims that are not true. The cost is
exponential in the number of rows of C, so keep to small problems.
"""

import json
from functools import partial
from itertools import accumulate, pairwise

from . import forced, oracle_forms, oracle_modes
from .algebra import (
    above,
    characteristic,
    eye,
    matrix,
    number,
    observability,
    pencil_diagonal,
    rank,
    times,
    unstable_roots,
    zeros,
)
from .definitions import (
    Network,
    System,
    forced_subspace,
    independent_rows,
    no_consensus_observer,
)
from .order import minimum_order
from .rates import rate
from .transfer import JUDGES as TRANSFER
from .unknown_inputs import unknown_input_observer


def same(stated, true):
    """Equality under which true is not 1."""
    return json.dumps(stated, sort_keys=True) == json.dumps(true, sort_keys=True)


def bare(test):
    """The judge of a kind that has no values."""
    return lambda S, holds, values: holds is test(S) and values == {}


def pair(S, dual):
    return (S.A.T, S.B.T) if dual else (S.A, S.C)


def observable(S, holds, values, dual=False):
    A, C = pair(S, dual)
    dimension = rank(observability(C, A))
    return holds is (dimension == S.n) and same(values, {"dimension": dimension})


def detectable(S, holds, values, dual=False):
    lost = unstable_roots(times(*pencil_diagonal(eye(S.n), *pair(S, dual))), S.discrete)
    uncounted = not holds and values == {}  # Routh's test counts no roots
    return holds is (lost == 0) and (uncounted or same(values, {"dimension": S.n - lost}))


def blocks(sizes, count, n):
    if len(sizes) != count or sum(sizes) != n or any(type(k) is not int or k < 0 for k in sizes):
        raise ValueError("the sizes are no partition")
    return [list(range(a, b)) for a, b in pairwise([0, *accumulate(sizes)])]


def is_observable_part(A, C, seen):
    """The other coordinates are exactly the unobservable subspace."""
    O = observability(C, A)
    hidden = [j for j in range(A.n) if j not in seen]
    return rank(O) == len(seen) and O.part(range(O.m), hidden).is_zero


def decomposition(S, holds, values, kalman=False):
    T, A = (matrix(values[key], S.n, S.n) for key in ("T", "A_bar"))
    C = matrix(values["C_bar"], S.C.m, S.n)
    if not (holds and rank(T) == S.n and T @ S.A == A @ T and C @ T == S.C):
        return False
    if not kalman:
        return len(values) == 4 and is_observable_part(A, C, blocks(values["sizes"], 2, S.n)[0])
    both, driven, seen, _ = blocks(values["sizes"], 4, S.n)
    B = matrix(values["B_bar"], S.n)
    parts = is_observable_part(A, C, both + seen) and is_observable_part(A.T, B.T, both + driven)
    return len(values) == 5 and B == T @ S.B and parts


def functionally_observable(S):
    O = observability(S.C, S.A)
    return rank(O, S.L) == rank(O)


def darouach_rank(S, holds, values):
    known = {"M1": S.L, "M2": S.C, "M3": S.C @ S.A}
    if not holds:
        return rank(S.L @ S.A, *known.values()) > rank(*known.values()) and values == {}
    M1, M2, M3 = (matrix(values[key], S.L.m, X.m) @ X for key, X in known.items())
    return len(values) == 3 and M1 + M2 + M3 == S.L @ S.A


def minimal_leader_sets(S, holds, values):
    listed = sorted(map(tuple, values["sets"]))
    return holds is bool(S.valid) and listed == sorted(S.minimal_sets) and len(values) == 1


def named_rows(S, values):
    """The rows that `values` names, in the order of C, with their nodes."""
    named = values["rows"]
    rows = tuple((i, k) for i, k in S.rows if k in named.get(i, []))
    nodes = list(dict.fromkeys(i for i, _ in rows))
    if not rows or not same(named, {i: [k for j, k in rows if j == i] for i in nodes}):
        raise ValueError("these are no rows of C")
    return rows, nodes


def best_of(S, rivals, values):
    """The values that a search may report about these valid sets, given its rows and bound."""
    rows, _ = named_rows(S, values)
    bound = min(int(values["bound"]), *rivals.values())
    order = rivals[rows]
    return {"rows": values["rows"], "order": order, "bound": bound, "optimal": bound == order}


def lowest_order(S, holds, values, minimal_only=False):
    if not holds:
        return not S.valid and values == {}
    sets = S.minimal_sets if minimal_only else [S.nodes]
    rivals = {R: order for nodes in sets for R, order in S.within(nodes).items()}
    return same(values, {"nodes": named_rows(S, values)[1], **best_of(S, rivals, values)})


def conditions(S, rows, nodes):
    return {
        "nodes": nodes,
        "rank_condition": S.ninth(rows),
        "detectability_condition": S.tenth(rows),
        "minimal": tuple(nodes) in S.minimal_sets,
    }


def row_set(S, holds, values):
    rows, nodes = named_rows(S, values)
    true = {"rows": values["rows"], "order": S.order(rows), **conditions(S, rows, nodes)}
    return holds is (rows in S.valid) and same(values, true)


def leader_set(S, holds, values):
    nodes = [i for i in S.nodes if i in values["nodes"]]
    rows, rivals = [row for row in S.rows if row[0] in nodes], S.within(nodes)
    true = {"rank": S.order(rows), **conditions(S, rows, nodes)}
    return holds is bool(rivals) and same(values, true | (rivals and best_of(S, rivals, values)))


def reduction(S, holds, values, earlier):
    if not holds:
        return not S.valid and values == {}
    rows, _ = named_rows(S, earlier["functional-leader-set"])
    C, n, k, r = S.chosen(rows), S.n, S.valid[rows], rank(S.L)
    Sigma, T = matrix(values["Sigma"], k, n), matrix(values["T"], n, n)
    A_D, C_D = matrix(values["A_D"], k, k), matrix(values["C_D"], C.m, k)
    A_E, A_F = matrix(values["A_E"], n - k, k), matrix(values["A_F"], n - k, n - k)
    V = T.part(range(k, n))
    return (
        len(values) == 6
        and rank(T) == n
        and T.part(range(k)) == Sigma
        and all(row in (S.L if i < r else C).rows for i, row in enumerate(Sigma.rows))
        and (Sigma @ V.T).is_zero
        and Sigma @ S.A == A_D @ Sigma
        and C == C_D @ Sigma
        and V @ S.A == A_E @ Sigma + A_F @ V
        and S.is_stable(times(*pencil_diagonal(eye(k), A_D, C_D)))
    )


def multi_sensor(S, holds, values, earlier):
    if not holds:
        return not S.valid and values == {}
    rows, nodes = named_rows(S, earlier["functional-leader-set"])
    k, reduced = S.valid[rows], earlier["reduction"]
    A_D, C_D = matrix(reduced["A_D"], k, k), matrix(reduced["C_D"], len(rows), k)
    T, A = matrix(values["T_D"], k, k), matrix(values["A_bar"], k, k)
    C = matrix(values["C_bar"], len(rows), k)
    seen = []
    for count, block in enumerate(blocks(values["sizes"], len(nodes) + 1, k)[:-1], 1):
        seen += block
        heard = C.part(j for j, (i, _) in enumerate(rows) if i in nodes[:count])
        if not is_observable_part(A, heard, seen):
            return False
    return len(values) == 4 and rank(T) == k and A_D @ T == T @ A and C_D @ T == C


def solvable(S, holds, values):
    if holds:
        return bool(S.nodes) and all(map(S.can_estimate, S.nodes)) and values == {}
    node = values["node"]
    heard = [i for i in S.upstream(node) if S.sensors[i].m]
    return not S.can_estimate(node) and values == {"node": node, "sensors": heard}


def observer(S, holds, values):
    network = Network(S, S.data["observer"])
    nodes = {i: network.converges(i) and forced.is_undisturbed(S, network, i) for i in S.nodes}
    true = {"nodes": nodes, "decoupled": network.decoupled()}
    is_timed = "steps" in values and S.discrete and all(nodes.values())
    if is_timed and network.is_zero_after(values["steps"]):
        true["steps"] = max(0, int(values["steps"]))
    partial_no = values == {} or same(values, {"decoupled": true["decoupled"]})  # names no node
    stated = same(values, true) or (not holds and partial_no)
    return bool(S.nodes) and holds is all(true["nodes"].values()) and stated


def error_dynamics(S, holds, values):
    """The errors are z - L x at each node, and move as stated."""
    network = Network(S, S.data["observer"])
    if any(network.H[i] != network.pick[i] or network.D[i] != S.L * -1 for i in S.nodes):
        return False
    E, size = above(network.errors.values(), network.joint.n), network.size
    x = eye(E.n).part(range(S.n))
    y = S.C.part(i for i, row in enumerate(S.C.rows) if any(row))
    signals = {"M": E, "B1": S.L @ x, "B2": y @ x, "B3": x}
    terms = (matrix(values[key], size, X.m) @ X for key, X in signals.items())
    return holds and len(values) == 4 and sum(terms, zeros(size, E.n)) == E @ network.joint


def fits_seventh(S, network, values):
    """Node i runs alpha_i (sum of w_ij z_j) + beta_i (sum of y_j), with convex weights."""
    for i, own in network.pick.items():
        alpha, beta = matrix(values["alpha"][i], own.m, own.m), matrix(values["beta"][i], own.m)
        w = {j: number(x) for j, x in values["w"][i].items()}
        mean = sum((network.pick[j] * x for j, x in w.items()), own * 0)
        sensing = [S.sensors[j] for j in S.neighbours(i) if S.sensors[j].m and beta.n]
        if not (
            sum(w.values()) == 1
            and all(x >= 0 and j in S.neighbours(i) for j, x in w.items())
            and own @ network.F == alpha @ mean
            and own @ network.G == beta @ sum(sensing, zeros(beta.n, S.n))
            and (sensing or not beta.n)
        ):
            return False
    return True


def consensus(S, holds, values, decoupled=False):
    if not S.discrete or S.data.get("wants") or not S.nodes:
        return False
    if not holds:
        X = eye(S.n) if decoupled else forced_subspace(S, values["gains"])
        named = len(values) == 2 and values["node"] in S.nodes
        return named and no_consensus_observer(S, S.upstream(values["node"]), X)
    network, r = Network(S, values["observer"]), independent_rows(S.L).m
    return (
        all(network.orders[i] == r == rank(network.H[i]) for i in S.nodes)
        and all(network.J[i].is_zero and network.converges(i) for i in S.nodes)
        and (not decoupled or network.decoupled())
        and (len(values) == 1 or (len(values) == 4 and fits_seventh(S, network, values)))
    )


def judges(earlier):
    return {
        "stable": bare(lambda S: S.is_stable(characteristic(S.A))),
        "observable": observable,
        "detectable": detectable,
        "modes": oracle_modes.modes,
        "observable-decomposition": decomposition,
        "controllable": partial(observable, dual=True),
        "stabilizable": partial(detectable, dual=True),
        "kalman-decomposition": partial(decomposition, kalman=True),
        **oracle_forms.JUDGES,
        **TRANSFER,
        "functionally-observable": bare(functionally_observable),
        "functionally-detectable": bare(lambda S: S.detects(S.C, S.L)),
        "darouach-rank": darouach_rank,
        "darouach-detectability": bare(lambda S: S.keeps_rank(S.L, above([S.C @ S.A, S.C], S.n))),
        "feasible-leader-set": bare(lambda S: bool(S.valid)),
        "minimal-leader-sets": minimal_leader_sets,
        "functional-leader-set": partial(lowest_order, minimal_only=True),
        "lowest-order": lowest_order,
        "leader-set": leader_set,
        "row-set": row_set,
        "reduction": partial(reduction, earlier=earlier),
        "multi-sensor-decomposition": partial(multi_sensor, earlier=earlier),
        "unknown-input-observer": unknown_input_observer,
        "solvable": solvable,
        "observer": observer,
        "error-poles": forced.error_poles,
        "feedback": forced.feedback,
        "error-dynamics": error_dynamics,
        "consensus-observer": consensus,
        "decoupled-consensus-observer": partial(consensus, decoupled=True),
        "minimum-order": minimum_order,
        "rate": rate,
    }


def false_claims(certificate):
    """A claim that is misshapen, or that is about a misshapen problem, is not true either."""
    claims = [claim for claim in certificate["claims"] if claim["holds"] is not None]
    judge, found, S = judges({claim["kind"]: claim["values"] for claim in claims}), [], None
    for claim in claims:
        try:
            S = S or System(certificate["problem"])
            holds = claim["holds"]
            true = type(holds) is bool and judge[claim["kind"]](S, holds, claim["values"])
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            true = False
        if not true:
            found.append(claim["kind"])
    return found
