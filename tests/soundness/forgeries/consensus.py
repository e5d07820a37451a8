"""Observers of the form (7): their error dynamics, and whether one exists."""

from .drafts import DROP, by_node, factor, honest, links, spectrum, written

DEADBEAT = {"G": {"1": "[2]"}, "H": "[1]"}
SCALAR = {"A": "[2]", "C": "[1]"}
DYNAMICS = honest("error-dynamics", observer={"1": DEADBEAT}, **SCALAR)
PAIR = {"A": "[2]", "sensors": by_node("[1]", []), "edges": links("12")}
CUBIC = honest("consensus-observer", A="[0 1 0; 0 0 1; 1 1 1]", L="[1 0 0]", C=[])
BLIND = honest("consensus-observer", A="[2]", C=[])
PURE = {"factor": factor("1 -2"), "power": 1}


def exists(observer, functions=(0,), **problem):
    """A yes, with the solver's evidence about this observer."""
    proof = honest("observer", observer=observer, **problem).last["evidence"]
    evidence = {"functions": list(functions), "observer": proof}
    return written("consensus-observer", True, {"observer": observer}, evidence, **problem)


def by_vector(vector, modes, gains="real", **problem):
    evidence = {"node": "1", "vector": vector, "modes": modes}
    return written("consensus-observer", False, {"node": "1", "gains": gains}, evidence, **problem)


def forced(V, K, U, node="1", **problem):
    evidence = {
        "node": node,
        "modes": None,
        "forced": {"V": V, "K": K, "stable": spectrum(K), "U": U},
    }
    values = {"node": node, "gains": "real"}
    return written("decoupled-consensus-observer", False, values, evidence, **problem)


LITERAL = exists(by_node(DEADBEAT, DEADBEAT), **PAIR).values(
    alpha=by_node("[0]", "[0]"), beta=by_node("[2]", "[2]"), w=by_node({"1": "1"}, {"1": "1"})
)
DECAYING = {"A": "[0 1; 0 1/2]", "L": "[1 0]", "C": []}
"""L x tends to zero by itself. The vector (0, 1) refutes only the decoupled claim."""

LIES = {
    "error dynamics of a state that is not the estimate": (
        DYNAMICS.about(observer={"1": DEADBEAT | {"H": "[2]"}}),
        "not the estimates",
    ),
    "error dynamics that ignore J": (
        DYNAMICS.about(observer={"1": DEADBEAT | {"J": {"1": "[1]"}}}),
        "not the estimates",
    ),
    "error dynamics that ignore wants": (DYNAMICS.about(wants={"1": "[2]"}), "not the estimates"),
    "a wrong M": (DYNAMICS.values(M="[1/2]"), "M is not"),
    "a wrong B3": (DYNAMICS.values(B3="[1]"), "do not give the input"),
    "a refutation in continuous time": (BLIND.about(time="continuous"), "discrete time"),
    "a refutation that ignores wants": (BLIND.about(wants={"1": "[0]"}), "one common L"),
    "an order raised by a repeated row of L": (
        exists({"1": {"G": {"1": "[2; 2]"}, "H": "[1 0; 0 1]"}}, (0, 1), L="[1; 1]", **SCALAR),
        "the functions are dependent",
    ),
    "a state that is not the estimate": (
        exists({"1": {"F": {"1": "[0]"}, "H": "[0]"}}, A="[1/2]", C=[]),
        "not the estimate of L x",
    ),
    "an estimate straight from the sensor": (
        exists({"1": {"H": "[1]", "J": {"1": "[1]"}}}, **SCALAR),
        "not the estimate of L x",
    ),
    "an observer that diverges": (exists({"1": {"H": "[1]"}}, A="[2]", C=[]), "does not serve"),
    "an observer that is not decoupled": (
        exists({"1": {"H": "[1]"}}, **DECAYING).claim(kind="decoupled-consensus-observer"),
        "does not serve",
    ),
    "a negative weight": (
        LITERAL.values(w=by_node({"1": "1"}, {"1": "2", "2": "-1"})),
        "the weights are not",
    ),
    "weights that add up to 2": (
        LITERAL.values(w=by_node({"1": "2"}, {"1": "1"})),
        "the weights are not",
    ),
    "a weight on no link": (
        LITERAL.values(w=by_node({"2": "1"}, {"1": "1"})),
        "the weights are not",
    ),
    "a wrong alpha": (LITERAL.values(alpha=by_node("[0]", "[1]")), "the blocks are not"),
    "a wrong beta": (LITERAL.values(beta=by_node("[2]", "[1]")), "the blocks are not"),
    "alpha without its weights": (LITERAL.values(w=DROP), "expected an object"),
    "a beta of zeros wider than the sensor": (
        exists({"1": {"H": "[1]"}}, A="[0]", C="[1]").values(
            alpha={"1": "[0]"}, beta={"1": "[0 0]"}, w={"1": {"1": "1"}}
        ),
        "beta does not fit",
    ),
    "a vector that the node sees": (by_vector("(1)", [PURE], **SCALAR), "does not separate"),
    "a vector with a stable part": (by_vector("(0 1)", [PURE], **DECAYING), "has a stable part"),
    "a stable mode for an unstable one": (
        by_vector(
            "(0 1)",
            [{"factor": factor("1 0 -1/2"), "power": 1, "primes": [3]}],
            "rational",
            A="[0 1; 1/2 0]",
            L="[1 0]",
            C=[],
        ),
        "no unstable conjugate",
    ),
    "a stable root tied to an unstable one by a reducible factor": (
        by_vector(
            "(1 -1)",
            [{"factor": factor("1 -2 0"), "power": 1, "primes": [3]}],
            "rational",
            A="[0 0; 0 2]",
            L="[1 1]",
            C="[1 1]",
        ),
        "no unstable conjugate",
    ),
    "a refutation over Q said to cover real gains": (CUBIC.values(gains="real"), "'gains' is"),
    "a block forced on no vector": (
        forced("[0]", "[2]", {"1": "[0]"}, **SCALAR),
        "the columns of V are dependent",
    ),
    "a forced block that is stable": (
        forced("[1]", "[1/2]", {"1": "[1]"}, A="[1/2]", C=[]),
        "the forced block is stable",
    ),
    "a block forced on no node": (forced("[1]", "[2]", {}, **SCALAR), "hear others"),
    "a forced node that hears a free one": (
        forced(
            "[1]",
            "[2]",
            {"3": "[1]"},
            "3",
            A="[2]",
            sensors=by_node("[1]", [], []),
            edges=links("12 23"),
        ),
        "hear others",
    ),
    "forced by vectors that a sensor sees": (
        forced("[1]", "[2]", {"1": "[1]"}, **SCALAR),
        "sensor sees",
    ),
    "a block forced on other vectors": (
        forced("[1]", "[2]", {"1": "[4]"}, A="[1/2]", C=[]),
        "do not force",
    ),
    "another block than the forced one": (
        forced("[1]", "[2]", {"1": "[1]"}, A="[1/2]", C=[]),
        "do not force",
    ),
}

FLAWS = {
    "evidence for error dynamics": (DYNAMICS.evidence(x=1), "expected the keys"),
    "a Z among the values": (
        exists({"1": DEADBEAT | {"Z": "[7]"}}, **SCALAR),
        "nothing checks a Z",
    ),
    "two reasons": (BLIND.evidence(vector="(1)"), "give one reason"),
    "modes for the decoupled claim": (
        BLIND.claim(kind="decoupled-consensus-observer"),
        "left over",
    ),
    "no modes": (BLIND.evidence(modes=[]), "from 1 to 1"),
    "more modes than states": (BLIND.evidence(modes=[PURE, PURE]), "from 1 to 1"),
    "a mode of power 0": (BLIND.evidence(modes=[PURE, PURE | {"power": 0}]), "from 1 to 1"),
}
