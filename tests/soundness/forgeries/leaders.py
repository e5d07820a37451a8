"""Valid rows, cores, search trees, and the claims that rest on a leader set."""

from .drafts import (
    DROP,
    NO_ROOTS,
    NOTHING,
    by_node,
    escape,
    everything,
    honest,
    space,
    spectrum,
    written,
)

CHAIN = {"A": "[0 1; 0 0]", "L": "[1 0]"}
TWINS = {"A": "[2]", "sensors": by_node("[1]", "[1]")}
CHOICE = {"A": "[2 0 0; 0 0 0; 0 0 0]", "L": "[1 0 0]"}
"""Any row that sees the first state is valid, and has order 2 if it sees another too."""

EITHER = {"rows": [0, 1], "deletions": [], "escape": escape("(1)", "1 -2")}
SETS = honest("minimal-leader-sets", **TWINS)
ONE, TWO = SETS.last["evidence"]["sets"]
BOTH = ONE | {"rows": [0, 1]}
FIRST_TWIN = honest("functional-leader-set", **TWINS).evidence(best=ONE, cores=[EITHER])
FIRST_TWIN = FIRST_TWIN.values(nodes=["1"], rows={"1": [1]})
ASKED = honest("leader-set", leaders=("1", "2"), **TWINS)
REDUCED = honest("reduction", A="[2]", L="[1]", C="[2]")
WIDER = honest("reduction", A="[2 0; 0 2]", L="[1 0]", C="[1 0]")
SPLIT = honest("multi-sensor-decomposition", A="[2 0; 0 3]", sensors=by_node("[1 0]", "[0 1]"))
UNSEEN = honest(
    "multi-sensor-decomposition", A="[2 0 0; 0 3 0; 0 0 0]", sensors=by_node("[1 0 0]", "[0 1 0]")
)


def valid(rows, span, stable, **problem):
    evidence = {"rows": rows, "span": span, "observed": {"space": NOTHING}, "stable": stable}
    return written("feasible-leader-set", True, {}, evidence, **problem)


def obstructed(problem, **core):
    evidence = {"obstruction": {"rows": [], "deletions": [], **core}}
    return written("feasible-leader-set", False, {}, evidence, **problem)


def only_first(*tree):
    return SETS.values(sets=[["1"]]).evidence(sets=[ONE], cores=[EITHER], tree=list(tree))


def observing(rows, k):
    """Evidence that rows of CHOICE span and observe its first k states."""
    span, observed = space(list(range(k)), [["0"] * (3 - k)] * k), {"space": everything(k)}
    return {"rows": list(rows), "span": span, "observed": observed, "stable": NO_ROOTS}


def searched(tree, sensors=("[1 0 0]", "[1 1 0]"), rows=(1,), free=(1,), **search):
    """Rows of more than the lowest order, called optimal."""
    order, named = 1 + len(rows), {str(k + 1): [1] for k in rows}
    values = {"nodes": list(named), "rows": named, "order": order, "optimal": True, "bound": order}
    search = {"bound": order, "free": list(free), "smaller": [], "tree": tree, **search}
    evidence = {
        "best": observing(rows, order),
        "cores": [EITHER | {"escape": escape("(1 0 0)", "1 -2")}],
        "search": {"base": {"space": space([0], "[0 0]")}, **search},
    }
    return written("lowest-order", True, values, evidence, sensors=by_node(*sensors), **CHOICE)


CHEAP = observing([0], 1)
FIRST_ROW = (("1", 0),)

LIES = {
    "no rows for a valid set": (
        valid([], everything(1), spectrum("[1/2]"), A="[1/2]", C=[]),
        "must not be empty",
    ),
    "rows that fail (9)": (
        valid([0], space([0], "[0]"), spectrum("[0]"), C="[0 0]", **CHAIN),
        "not invariant",
    ),
    "rows that fail (10)": (valid([0], everything(1), spectrum("[2]"), A="[2]", C="[0]"), "(10)"),
    "an obstruction without a reason": (obstructed(TWINS), "remain unrefuted"),
    "an obstruction that rows escape": (obstructed(TWINS, **EITHER), "escape the obstruction"),
    "a vector that a row sees": (
        obstructed(CHAIN | {"C": "[0 1]"}, vector="(0 1)"),
        "sees the vector",
    ),
    "a vector that L sees": (
        obstructed({"A": "[1/2]", "C": "[0]"}, vector="(1)"),
        "sees the vector",
    ),
    "a vector of zero": (obstructed(TWINS, vector="(0)"), "does not refute (9)"),
    "rows deleted without cause": (
        obstructed(TWINS, deletions=[{"vector": "(0)", "rows": [0, 1]}]),
        "deletes other rows",
    ),
    "an escape that a row sees": (
        obstructed(TWINS, escape=escape("(1)", "1 -2")),
        "sees the witness",
    ),
    "an escape that L ignores": (
        obstructed({"A": "[2]", "L": "[0]", "C": "[0]"}, escape=escape("(1)", "1 -2")),
        "does not show",
    ),
    "a tree with a branch missing": (only_first(0, [0]), "a branch of the search is missing"),
    "no tree": (only_first(), "a branch of the search is missing"),
    "a leaf without its set": (only_first(0, [0], [0]), "does not contain its set"),
    "a branch on no core": (only_first(1), "from 0 to 0"),
    "a set that is not minimal": (
        SETS.values(sets=[["1"], ["2"], ["1", "2"]]).evidence(sets=[ONE, TWO, BOTH]),
        "contains another",
    ),
    "a set twice": (
        SETS.values(sets=[["1"], ["2"], ["1"]]).evidence(sets=[ONE, TWO, ONE]),
        "contains another",
    ),
    "no sets, and yet it holds": (
        written(
            "minimal-leader-sets",
            True,
            {"sets": []},
            {"sets": [], "cores": [{"rows": [], "deletions": []}], "tree": [0]},
            A="[2]",
            C=[],
        ),
        "the list is empty",
    ),
    "a functional leader set that is not minimal": (
        FIRST_TWIN.values(nodes=["1", "2"], rows=by_node([1], [1])).evidence(best=BOTH),
        "no core shows",
    ),
    "true for a row's number": (FIRST_TWIN.values(rows={"1": [True]}), "'1' is True"),
    "optimal beyond the bound": (
        searched([["count"]], bound=1).values(bound=1),
        "'optimal' is True",
    ),
    "a count below the bound": (searched([["count"]]), "a count is below"),
    "free rows that are dependent": (searched([["count", 0]], free=(0, 1)), "are dependent"),
    "a core of rows that are not free": (searched([["count", 0]]), "overlap or are not free"),
    "a core counted twice": (
        searched([["count", 0, 0]], ("[1 1 0]", "[1 0 1]"), rows=(0, 1), free=(0, 1)),
        "overlap or are not free",
    ),
    "a rank below the bound": (searched([0, ["rank"], ["rank"]]), "a rank is below"),
    "a better set put aside as not minimal": (
        searched([0, ["contains", 0], ["rank"]], smaller=[CHEAP]).claim(
            kind="functional-leader-set"
        ),
        "may hold a minimal leader set",
    ),
    "a bound past the states": (searched([["count"]], bound=4), "from 0 to 3"),
    "feasible nodes called infeasible": (
        ASKED.says(False, rows=DROP, order=DROP, optimal=DROP, bound=DROP).evidence(
            standing={"cores": []}, search=DROP
        ),
        "no core shows",
    ),
    "spare nodes called minimal": (
        ASKED.values(minimal=True).evidence("standing", valid=BOTH),
        "no core shows",
    ),
    "feasible by another node's rows": (
        honest("leader-set", leaders=("1",), **TWINS)
        .values(minimal=False)
        .evidence("standing", valid=TWO),
        "belongs to another node",
    ),
    "best by another node's rows": (
        honest("leader-set", leaders=("1",), **TWINS)
        .values(rows={"2": [1]})
        .evidence("search", best=TWO),
        "belongs to another node",
    ),
    "feasible nodes without their order": (
        ASKED.values(rows=DROP, order=DROP, optimal=DROP, bound=DROP).evidence(search=DROP),
        "come with their best rows",
    ),
    "(9) said to hold": (
        honest("row-set", rows=FIRST_ROW, C="[0 0]", **CHAIN)
        .says(True, rank_condition=True)
        .evidence("conditions", vector=DROP),
        "not invariant",
    ),
    "(9) said to fail": (
        honest("row-set", rows=FIRST_ROW, **TWINS)
        .says(False, rank_condition=False)
        .evidence("conditions", vector="(0)"),
        "does not separate",
    ),
    "an empty set of rows that holds": (
        honest("leader-set", leaders=("1",), A="[1/2]", sensors=by_node([]))
        .claim(kind="row-set")
        .says(True, nodes=[], rows={}, order=1, rank=DROP)
        .evidence(nodes=DROP, rows=[]),
        "must not be empty",
    ),
    "a Sigma that does not begin with L": (
        REDUCED.values(Sigma="[2]", T="[2]", C_D="[1]").evidence(
            functions=[], measurements=[0], span=NOTHING
        ),
        "do not span L",
    ),
    "a Sigma of other rows": (REDUCED.values(Sigma="[2]", C_D="[1]"), "not the rows named"),
    "a T that does not begin with Sigma": (REDUCED.values(T="[5]"), "not the top of T"),
    "a V outside the null space": (WIDER.values(T="[1 0; 1 1]"), "null space"),
    "a V of zero": (WIDER.values(T="[1 0; 0 0]"), "is singular"),
    "a wrong A_D": (REDUCED.values(A_D="[1/2]"), "is not A_D Sigma"),
    "a wrong A_F": (WIDER.values(A_F="[1/2]"), "V A is not"),
    "a reduction of other rows than the leaders'": (
        REDUCED.top(
            claims=[
                honest("functional-leader-set", A="[2]", L="[1]", C="[1]").last,
                REDUCED.last,
            ]
        ).about(C="[1; 2]"),
        "is not C_D Sigma",
    ),
    "a reduction that rests on nothing": (
        REDUCED.top(claims=[REDUCED.last]),
        "rests on functional-leader-set",
    ),
    "a reduction that rests on an undecided claim": (
        REDUCED.top(
            claims=[
                {"kind": "functional-leader-set", "holds": None, "values": {}, "evidence": {}},
                REDUCED.last,
            ]
        ),
        "rests on functional-leader-set",
    ),
    "a wrong A_bar": (SPLIT.values(A_bar="[3 0; 0 2]"), "A_bar is not"),
    "a wrong C_bar": (SPLIT.values(C_bar="[2 0; 0 2]"), "C_bar is not"),
    "a leader's block given to nobody": (SPLIT.values(sizes=[1, 0, 1]), "is not zero"),
    "a leader given another's block": (SPLIT.values(sizes=[2, 0, 0]), "is not observable"),
    "a later leader given what nobody sees": (UNSEEN.values(sizes=[1, 2, 0]), "is not observable"),
}

FLAWS = {
    "a claim that rests on a later one": (
        SPLIT.top(claims=[SPLIT.data["claims"][k] for k in (0, 2, 1)]),
        "rests on reduction",
    ),
    "a core from the end": (SETS.evidence(tree=[-1, [0], [1]]), "from 0 to 0"),
    "a leaf too many": (SETS.evidence(tree=[0, [0], [1], [1]]), "malformed (IndexError"),
    "a negative bound": (
        searched([["count"]], bound=-1).values(bound=-1, optimal=False),
        "from 0 to 3",
    ),
    "minimality in the search for the lowest order": (
        FIRST_TWIN.claim(kind="lowest-order").evidence("search", smaller=[ONE]),
        "count here too",
    ),
    "a rank with a hint": (FIRST_TWIN.evidence("search", tree=[["rank", 0]]), "a rank is below"),
    "a leaf of an unknown kind": (
        FIRST_TWIN.evidence("search", smaller=[ONE], tree=[0, 0, ["rank"], ["other", 0], ["rank"]]),
        "may hold a minimal leader set",
    ),
    "evidence for a reduction that fails": (
        honest("reduction", A="[2]", C="[0]").evidence(x=1),
        "expected the keys",
    ),
    "evidence for Proposition 2": (SPLIT.evidence(x=1), "expected the keys"),
}
