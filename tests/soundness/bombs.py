"""Short certificates that ask for much work. Each maker takes a scale."""

from .forgeries.cases import END, always, never, split
from .forgeries.drafts import NO_ROOTS, NOTHING, escape, honest, written


def square(n, entry):
    return [[entry(i, j) for j in range(n)] for i in range(n)]


def lopsided(n, digits):
    """One long entry, which every power spreads."""
    return square(n, lambda i, j: "1" if i or j else "1/" + "7" * digits)


def coprime_denominators(k):
    A = square(k, lambda i, j: f"1/{10**12 + k * i + j}")
    return written("stable", True, {}, {"nilpotent": 1}, A=A)


def long_powers(k):
    return written("stable", True, {}, {"nilpotent": k}, A=lopsided(k, 100 * k))


def fine_squarings(k):
    A = square(k, lambda i, j: f"1/{k}")
    return written("stable", True, {}, {"bits": 4096, "squarings": 64}, A=A)


def long_escape(k):
    evidence = {"escape": escape(["1"] * k, "1 -2", k)}
    return written("functionally-detectable", False, {}, evidence, A=lopsided(k, 100 * k))


def fine_discs(k):
    discs = {"radius": "1/" + "7" * 100 * k, "centres": [[str(i), "0"] for i in range(k)]}
    f = {"coefficients": ["1"] * (k + 1), "location": {}, "discs": discs}
    A = square(k, lambda i, j: "0")
    return written("stable", True, {}, NO_ROOTS | {"factors": [f]}, A=A)


def many_primes(k):
    A = square(8, lambda i, j: "2" if (i, j) == (7, 0) else str(int(j == i + 1)))
    return honest("modes", A=A, C=[]).evidence("modes.0", primes=[4999] * 50 * k)


def many_minor_rows(k):
    draft = honest("observable", A="[1 1; 1 0]", C="[1 0]").about(A=lopsided(2, 100 * k))
    return draft.evidence("minor", rows=[[0, 2]] * 50 * k)


def bushy_tree(k):
    rows = list(range(40 * k))
    draft = honest("lowest-order", A="[0]", C="[1]").about(C=[["1"]] * len(rows))
    return draft.evidence(cores=[{"rows": rows, "deletions": []}]).evidence(
        "search", tree=[0] * 9000
    )


def repeated_edges(k):
    """A long sensor whose node is named again and again."""
    problem = {"A": "[0]", "C": [["0"]] * 300 * k, "edges": [["1", "1"]] * 150 * k}
    return written("observable", False, {"dimension": 0}, {"space": NOTHING}, **problem)


def tall_estimates(k):
    """Each absent H is a tall matrix of zeros."""
    observer = {str(i): {"F": {str(i): [["0"]]}} for i in range(20 * k)}
    problem = {"A": "[0]", "L": [["1"]] * 150 * k, "nodes": list(observer), "observer": observer}
    return written("observable", False, {"dimension": 0}, {"space": NOTHING}, **problem)


def crowded_level(k):
    """Every state at level 0, and a subspace of them all, whose basis is one dense matrix."""
    observer = {str(i): {"H": [["0"] * 100]} for i in range(k)}
    draft = honest("observer", A="[0]", C=[], observer={}).about(nodes=list(observer))
    whole = {"pivots": list(range(100 * k + 1)), "rest": [[]] * (100 * k + 1)}
    return draft.about(observer=observer).evidence(levels=[[0] * 100] * k, rest=whole)


def power_of_a_sum(k):
    return always(f"(a + b + pi + 1)**{10 * k} >= 0")


def power_of_a_power(k):
    return always(f"((7**{k})**{k})**{k} > 0")


def high_denominator(k):
    return always(f"(((1/a)**{k})**{k})**{k} + 1 > 0", "a > 0")


def nested_constants(k):
    return always("exp(-" * (k // 2) + "1" + ")" * (k // 2) + " > 1/2")


def high_root(k):
    return always(f"1 < 2**(1/{16 * k}) < 2")


def long_cut(k):
    """One power of it has millions of digits."""
    cut = {"symbol": "a", "cuts": ["7" * 40 * k]}
    return never(f"(a**{k})**{k} < 2", cut)


def long_identity(k):
    parts = [[6 * k, "a"], [6 * k, "b"]]
    identity = {"function": "cos", "argument": f"{6 * k}*(a + b)", "parts": parts}
    return always("True").evidence(identities=[identity])


def many_minus_signs(k):
    return always("-" * 4 * k + "a**2 >= 0")


def deep_tree(k):
    """Each case learns all the facts above it."""
    tree = END
    for i in range(k):
        tree = split(f"a*b**{i} > {i}", END, tree)
    return always("True", then=tree)


BOMBS = (
    *(power_of_a_sum, power_of_a_power, high_denominator, nested_constants, high_root, long_cut),
    *(long_identity, many_minus_signs, deep_tree),
    *(coprime_denominators, long_powers, fine_squarings, long_escape, fine_discs, many_primes),
    *(many_minor_rows, bushy_tree, repeated_edges, tall_estimates, crowded_level),
)
