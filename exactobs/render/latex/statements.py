"""What each kind of claim asks, and what a decided one asserts, with its values."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...model import Certificate, Claim
from . import roots, system
from .derived import is_identity, observer, positions, read
from .prose import LISTED, Prose, agree, count, joined, sentence

QUESTIONS: Mapping[str, str] = {
    "stable": "$@A$ is stable",
    "observable": "$(@A,@C)$ is observable",
    "detectable": "$(@A,@C)$ is detectable",
    "modes": "the eigenvalues are located, each with its PBH rank",
    "observable-decomposition": "$(@A,@C)$ has an observable decomposition",
    "controllable": "$(@A,@B)$ is controllable",
    "stabilizable": "$(@A,@B)$ is stabilizable",
    "kalman-decomposition": "$(@A,@B,@C)$ has a Kalman decomposition",
    "functionally-observable": "$@L@x$ is functionally observable",
    "functionally-detectable": "$@L@x$ is functionally detectable",
    "darouach-rank": "Darouach's rank condition (MS~4) holds",
    "darouach-detectability": "Darouach's detectability condition (MS~5) holds",
    "feasible-leader-set": "there is a feasible leader set",
    "minimal-leader-sets": "there are minimal leader sets",
    "functional-leader-set": "there is a functional leader set",
    "lowest-order": "some valid set of rows has the lowest order",
    "leader-set": "the given nodes form a feasible leader set",
    "row-set": "the given rows satisfy (MS~9) and (MS~10)",
    "reduction": "the reduction of MS Lemma~1 applies",
    "multi-sensor-decomposition": "the decomposition of MS Proposition~2 applies",
    "solvable": "some distributed observer solves MS Problem~1",
    "observer": "the given observer converges at every node",
    "error-dynamics": "the errors of the given observer obey a linear recursion",
    "consensus-observer": "some consensus observer converges at every node",
    "decoupled-consensus-observer": "some decoupled consensus observer converges at every node",
}
"""For each kind, the assertion that a verdict of yes makes true."""

_MET = ("rank_condition", "detectability_condition")

MODES = 30
"""The most factors that a statement lists."""


def verdict(claim: Claim) -> str:
    """The verdict in a table, with the one value that a reader looks for first."""
    if claim.holds is None:
        return "undecided"
    word, values = "yes" if claim.holds else "no", claim.values
    if values.get("optimal") is False:
        return f"{word}; order {values['bound']} to {values['order']}"
    if values.get("gains") == "rational":
        return "no, for rational gains"
    if "order" in values and claim.holds:
        return f"{word}, order {values['order']}"
    return word


def state(w: Prose, certificate: Certificate, claim: Claim) -> None:
    if claim.holds is None:
        w.say(f"It is left undecided whether {QUESTIONS[claim.kind]}.")
    elif not claim.holds and claim.kind in _DENIALS:
        w.say(_DENIALS[claim.kind])
    elif claim.kind in _BUILT_ON_LEADERS:
        leaders = certificate.get("functional-leader-set")
        _BUILT_ON_LEADERS[claim.kind](w, claim, leaders.values["rows"] if leaders else {})
    elif claim.kind in _STATEMENTS:
        _STATEMENTS[claim.kind](w, claim)
    else:
        w.say(_AFFIRMATIONS[claim.kind])


def _no(holds: bool | None) -> str:
    return "" if holds else "not "


def _pair(w: Prose, claim: Claim) -> None:
    kind, d = claim.kind, claim.values["dimension"]
    pair = "(@A,@C)" if kind in ("observable", "detectable") else "(@A,@B)"
    if claim.holds:
        w.say(f"The pair ${pair}$ is {kind}.")
    else:
        w.say(f"The pair ${pair}$ is not {kind}: its {kind} part has dimension~${d}$.")


def _modes(w: Prose, claim: Claim) -> None:
    pbh = r"\left[\begin{smallmatrix}s@I-@A\\ @C\end{smallmatrix}\right]"
    w.say(
        "The characteristic polynomial of $@A$ has the following factors, and at each root $s$",
        f"the PBH matrix ${pbh}$ has the rank stated.",
        f"Full rank is ${w.problem.n}$.",
    )
    modes = list(zip(claim.values["modes"], claim.evidence["spectrum"]["factors"]))
    for k, (mode, factor) in enumerate(modes[:MODES], 1):
        text, notes = roots.written(w, factor), []
        if not text:
            notes.append(f"of degree {roots.degree(factor)}")
        if mode["irreducible"] and roots.degree(factor) > 1:
            notes.append(r"irreducible over $\mathbb{Q}$")
        if mode["multiplicity"] > 1:
            notes.append(f"of multiplicity {mode['multiplicity']}")
        name = f"$f_{{{k}}}={text}$" if text else f"$f_{{{k}}}$"
        aside = f", {joined(notes)}," if notes else ""
        w.entry()
        w.say(f"{name}{aside} has {roots.roots(w, factor)}; rank ${mode['pbh_rank']}$.")
    if len(modes) > MODES:
        w.entry()
        w.say(f"The certificate lists {count(len(modes) - MODES, 'more factor')}.")


def _transformed(w: Prose, claim: Claim) -> None:
    """T, and the matrices of the plant in the coordinates T x."""
    v, n = claim.values, w.problem.n
    T, sizes, inputs = read(v["T"]), v["sizes"], "B_bar" in v
    if is_identity(T) and max(sizes) == n:
        w.say("The given coordinates serve, so that $@T=@I$.")
        return
    w.say("The change of coordinates $@T@x$ with")
    w.show(w.matrix("@T", T, sizes), end="")
    w.say(r"gives $\bar@A=@T@A@T^{-1}$" + r", $\bar@B=@T@B$" * inputs)
    w.say(r"and $\bar@C=@C@T^{-1}$ as")
    w.show(
        w.matrix(r"\bar@A", read(v["A_bar"]), sizes, sizes),
        *([w.matrix(r"\bar@B", read(v["B_bar"]), sizes)] if inputs else []),
        w.matrix(r"\bar@C", read(v["C_bar"], n), (), sizes),
    )


def _observable_decomposition(w: Prose, claim: Claim) -> None:
    sizes = claim.values["sizes"]
    _transformed(w, claim)
    if 0 in sizes:
        w.say(f"{'Every' if sizes[0] else 'No'} coordinate is observable.")
    else:
        w.say(
            f"The first block, of size ${sizes[0]}$, is observable. The second, of size",
            f"${sizes[1]}$, affects neither the first nor the output.",
        )


def _kalman_decomposition(w: Prose, claim: Claim) -> None:
    sizes = claim.values["sizes"]
    _transformed(w, claim)
    w.say(
        "The four blocks of this Kalman decomposition are, in order: controllable and",
        f"observable (size ${sizes[0]}$), controllable only (${sizes[1]}$), observable only",
        f"(${sizes[2]}$), and neither (${sizes[3]}$).",
    )


def _darouach_rank(w: Prose, claim: Claim) -> None:
    p, v = w.problem, claim.values
    w.say("Darouach's rank condition (MS~4) holds: $@L@A=@M_1@L+@M_2@C+@M_3@C@A$ with")
    w.show(
        w.matrix("@M_1", read(v["M1"])),
        w.matrix("@M_2", read(v["M2"], p.C.nrows)),
        w.matrix("@M_3", read(v["M3"], p.C.nrows)),
    )


def _minimal_leader_sets(w: Prose, claim: Claim) -> None:
    sets = [w.node_set(nodes) for nodes in claim.values["sets"]]
    if len(sets) == 1:
        w.say(f"The only minimal leader set is {sets[0]}.")
    else:
        w.say(f"There are exactly {count(len(sets), 'minimal leader set')}: {joined(sets)}.")


def _chosen(w: Prose, rows: Mapping[str, list[int]]) -> str:
    chosen = positions(w.problem, rows)
    return agree(len(chosen), "the row ", "the rows ") + w.rows(chosen)


def _functional_leader_set(w: Prose, claim: Claim) -> None:
    v = claim.values
    nodes, rows = w.node_set(v["nodes"]), _chosen(w, v["rows"])
    if v["optimal"]:
        w.say(
            rf"The set $\mathcal{{S}}^\star={nodes[1:]} is a functional leader set, of order",
            rf"$r^\star={v['order']}$, and $@C^\star$ consists of {rows}.",
        )
    else:
        w.say(
            f"The set {nodes} is a minimal leader set, and reaches the order ${v['order']}$ with",
            f"{rows}. No minimal leader set has an order below ${v['bound']}$.",
            "Whether this one has the lowest is left open.",
        )


def _best(w: Prose, claim: Claim, among: str) -> None:
    v = claim.values
    rows = f"{_chosen(w, v['rows'])}"
    if v["optimal"]:
        w.say(f"The lowest order of a valid set of {among} is ${v['order']}$, reached by {rows}.")
    else:
        w.say(
            f"The order ${v['order']}$ is reached by {rows}, and no valid set of {among} has an",
            f"order below ${v['bound']}$. The exact minimum is left open.",
        )


def _conditions(claim: Claim) -> str:
    ninth, tenth = (claim.values[key] for key in _MET)
    if ninth == tenth:
        return "both (MS~9) and (MS~10) hold" if ninth else "both (MS~9) and (MS~10) fail"
    return "(MS~9) holds but (MS~10) fails" if ninth else "(MS~9) fails but (MS~10) holds"


def _leader_set(w: Prose, claim: Claim) -> None:
    v = claim.values
    standing = "is not a feasible leader set"
    if claim.holds:
        standing = (
            f"is a feasible leader set, {'and a' if v['minimal'] else 'but not a'} minimal one"
        )
    w.say(
        f"The set {w.node_set(v['nodes'])} {standing}.",
        f"With all its rows, the right side of (MS~9) is ${v['rank']}$, and {_conditions(claim)}.",
    )
    if claim.holds:
        _best(w, claim, "its rows")
    elif not w.problem.measured_by(v["nodes"]).nrows:
        w.say("It has no rows, however, and a valid set needs one." * all(v[key] for key in _MET))


def _row_set(w: Prose, claim: Claim) -> None:
    v = claim.values
    w.say(
        f"For {_chosen(w, v['rows'])}, the right side of (MS~9) is ${v['order']}$, and",
        f"{_conditions(claim)}.",
        f"The set {w.node_set(v['nodes'])} is {_no(v['minimal'])}a minimal leader set.",
    )


def _reduction(w: Prose, claim: Claim, rows: Mapping[str, list[int]]) -> None:
    v, n = claim.values, w.problem.n
    k = len(v["Sigma"])
    w.say(rf"Let $@C^\star$ consist of {_chosen(w, rows)}, and put")
    w.show(w.matrix(r"@\Sigma", read(v["Sigma"], n)), w.matrix("@T", read(v["T"]), (k, n - k)))
    w.say("Then $@T$ is invertible, and")
    blocks = [w.matrix("@A_D", read(v["A_D"])), w.matrix("@C_D", read(v["C_D"], k))]
    if k < n:
        w.show(
            r"@T@A@T^{-1}=\begin{bmatrix}@A_D&@0\\ @A_E&@A_F\end{bmatrix}",
            r"@C^\star@T^{-1}=\begin{bmatrix}@C_D&@0\end{bmatrix}",
            end=",",
        )
        blocks += [w.matrix("@A_E", read(v["A_E"], k)), w.matrix("@A_F", read(v["A_F"]))]
    else:
        w.say(r"$@T@A@T^{-1}=@A_D$ and $@C^\star@T^{-1}=@C_D$,")
    w.say("where")
    w.show(*blocks)
    w.say(
        r"The reduced state $@\phi=@\Sigma@x$ determines $@\psi$, and $(@A_D,@C_D)$ is detectable."
    )


def _multi_sensor(w: Prose, claim: Claim, rows: Mapping[str, list[int]]) -> None:
    v = claim.values
    sizes, heights = v["sizes"], [len(numbers) for numbers in rows.values()]
    w.say(r"The change of coordinates $@\phi=\mathcal{T}_D@z$ with")
    w.show(w.matrix(r"\mathcal{T}_D", read(v["T_D"]), (), sizes), end="")
    w.say(r"brings the reduced pair $(@A_D,@C_D)$ to the block triangular form")
    w.show(
        w.matrix(r"\bar@A_D", read(v["A_bar"]), sizes, sizes),
        w.matrix(r"\bar@C_D", read(v["C_bar"], sum(sizes)), heights, sizes),
    )
    size = agree(len(rows), "a sub-state of size", "sub-states of sizes")
    w.say(
        sentence(f"{w.nodes(list(rows))} {agree(len(rows), 'observes', 'observe, in turn,')}"),
        f"{size} {joined([f'${k}$' for k in sizes[:-1]])},",
        f"and the unobservable sub-state has size ${sizes[-1]}$.",
    )


def _solvable(w: Prose, claim: Claim) -> None:
    if claim.holds:
        w.say("Some distributed observer makes every node converge: MS Problem~1 is solvable.")
    else:
        name = claim.values["node"]
        w.say(
            f"No distributed algorithm lets node ${w.node(name)}$ estimate ${w.wanted(name)}@x$",
            "from every initial state: MS Problem~1 has no solution.",
        )


def _observer(w: Prose, claim: Claim) -> None:
    v = claim.values
    failing = [name for name, converges in v["nodes"].items() if not converges]
    if not failing:
        w.say("The given observer converges at every node.")
    elif len(failing) == len(v["nodes"]):
        w.say("The given observer converges at no node.")
    else:
        w.say(f"The given observer fails to converge at {w.nodes(failing)}, and only there.")
    if "steps" in v:
        w.say(rf"Every error is exactly zero for $k\ge{v['steps']}$.")
    w.say(f"The errors are {_no(v['decoupled'])}decoupled from the plant.")


def _error_dynamics(w: Prose, claim: Claim) -> None:
    v, r = claim.values, w.problem.functions.nrows
    signals = {"B1": w.at(r"@\psi"), "B2": w.at(r"\bar@y"), "B3": w.at("@x")}
    gains = {key: read(v[key]) for key in signals}
    gains = {key: B for key, B in gains.items() if B.ncols and (key != "B3" or not B.is_zero())}
    terms = "".join(f"+@B_{key[1]}{signals[key]}" for key in gains)
    sizes = [r] * len(w.problem.sensors) if r > 1 else []
    w.say(r"The errors $@e_i=@z_i-@\psi$ of the given observer, stacked, obey")
    w.show(f"{w.next('@e')}=@M{w.at('@e')}{terms}", end=",")
    measured = r" $\bar@y$ stacks the measurements whose rows of $@C$ are not zero, and"
    w.say("where" + measured * ("B2" in gains))
    w.show(
        w.matrix("@M", read(v["M"]), sizes, sizes),
        *(w.matrix(f"@B_{key[1]}", B, sizes) for key, B in gains.items()),
    )


def _consensus(w: Prose, claim: Claim) -> None:
    v, what = claim.values, claim.kind.replace("-", " ")
    if not claim.holds:
        w.say(
            f"No {what} with {v['gains']} gains converges at every node.",
            f"The obstacle lies at node ${w.node(v['node'])}$.",
            "Nothing is claimed about irrational gains." * (v["gains"] == "rational"),
        )
        return
    order = len(claim.evidence["functions"])
    w.say(f"Some {what}, of order ${order}$, converges at every node.")
    if "alpha" in v and order:
        _weights(w, claim)
    else:
        system.blocks(w, observer(w.problem, v["observer"], order))


def _weights(w: Prose, claim: Claim) -> None:
    v, names = claim.values, list(w.problem.sensors)
    w.say("It has the form (MS~7), with these parameters and non-zero weights:")
    shown = names[: system.SHOWN]
    for i in shown:
        beta = read(v["beta"][i])
        weights = [w.of("w", i, j) + w.equals(x) for j, x in v["w"][i].items() if x != "0"]
        gains = [w.matrix(w.of(r"\alpha", i), read(v["alpha"][i]))]
        gains += [w.matrix(w.of(r"\beta", i), beta)] * bool(beta.ncols)
        w.show_first([*gains, *weights], LISTED, end="." if i == shown[-1] else ";")
    if len(names) > system.SHOWN:
        w.say(f"The certificate has those of {count(len(names) - system.SHOWN, 'more node')}.")


_AFFIRMATIONS = {
    "stable": "The matrix $@A$ is stable.",
    "functionally-observable": "The function $@L@x$ is functionally observable from $@C$.",
    "functionally-detectable": "The function $@L@x$ is functionally detectable from $@C$.",
    "darouach-detectability": "Darouach's detectability condition (MS~5) holds.",
    "feasible-leader-set": "There is a feasible leader set.",
}
_DENIALS = {
    "stable": "The matrix $@A$ is not stable.",
    "functionally-observable": "The function $@L@x$ is not functionally observable from $@C$.",
    "functionally-detectable": "The function $@L@x$ is not functionally detectable from $@C$.",
    "darouach-rank": "Darouach's rank condition (MS~4) fails.",
    "darouach-detectability": "Darouach's detectability condition (MS~5) fails.",
    "feasible-leader-set": "There is no feasible leader set.",
    "minimal-leader-sets": "There is no minimal leader set.",
    "functional-leader-set": "There is no functional leader set.",
    "lowest-order": "No set of rows is valid, so there is no lowest order.",
    "reduction": "MS Lemma~1 does not apply, as there is no feasible leader set.",
    "multi-sensor-decomposition": (
        "MS Proposition~2 does not apply, as there is no feasible leader set."
    ),
}
_BUILT_ON_LEADERS = {"reduction": _reduction, "multi-sensor-decomposition": _multi_sensor}
_STATEMENTS: Mapping[str, Callable[[Prose, Claim], None]] = {
    "observable": _pair,
    "detectable": _pair,
    "controllable": _pair,
    "stabilizable": _pair,
    "modes": _modes,
    "observable-decomposition": _observable_decomposition,
    "kalman-decomposition": _kalman_decomposition,
    "darouach-rank": _darouach_rank,
    "minimal-leader-sets": _minimal_leader_sets,
    "functional-leader-set": _functional_leader_set,
    "lowest-order": lambda w, claim: _best(w, claim, "rows"),
    "leader-set": _leader_set,
    "row-set": _row_set,
    "solvable": _solvable,
    "observer": _observer,
    "error-dynamics": _error_dynamics,
    "consensus-observer": _consensus,
    "decoupled-consensus-observer": _consensus,
}
