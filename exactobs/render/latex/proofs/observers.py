"""Proofs that an observer converges or fails, node by node, and whether it is decoupled."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ....exact import Matrix
from ....model import Claim, Json, Observer
from ....model.observer import observer_data
from .. import derived
from ..prose import LISTED, Formula, agree, count, joined
from ..system import SHOWN
from ..writer import Writer
from . import escapes, spectra
from .rowsets import STEPS

State = tuple[str, int]
_SUM = r"\sum_j"


@dataclass(frozen=True)
class _Subspace:
    """x = X u and z_i = Z_i u, where u evolves under K."""

    X: Matrix
    K: Matrix
    Z: Mapping[str, Matrix]
    whole: bool
    """X is the identity and K is A."""


def observer(w: Writer, claim: Claim) -> None:
    nodes, evidence = w.problem.observer or {}, claim.evidence
    converges(w, nodes, evidence)
    if "steps" in claim.values:
        w.say(
            "The diagonal blocks of $@F$ are nilpotent. Along any chain of blocks, each of which",
            f"reads the one before, their indices add up to at most ${claim.values['steps']}$.",
            "So from that step on $@z-@Z@x$ is zero, and with it every error.",
        )
    decoupling(w, nodes, evidence)


def converges(w: Writer, nodes: Observer, evidence: Json) -> None:
    """Which nodes converge: the joint system is stable modulo a subspace."""
    if where := w.recall("observer", json.dumps(observer_data(nodes), sort_keys=True)):
        w.say(f"That this observer converges at every node was shown {where}.")
        return
    levels: dict[int, list[State]] = {}
    for name, given in zip(nodes, evidence["levels"]):
        for a, level in enumerate(given):
            levels.setdefault(level, []).append((name, a))
    _triangular(w, nodes, levels, evidence["blocks"])
    subspace = _subspace(w, nodes, levels.get(0, []), evidence)
    if not subspace.K.nrows:
        w.say("So the joint system is stable: every state tends to zero, and with it every error.")
        return
    failing = [name for failure in evidence["failures"] for name in failure["errors"]]
    _tracking(w, nodes, subspace, list(dict.fromkeys(failing)))
    for failure in evidence["failures"][:STEPS]:
        _failure(w, nodes, subspace, failure)
    if len(evidence["failures"]) > STEPS:
        w.say("The certificate gives such initial states for the other nodes that fail.")


def _state(w: Writer, nodes: Observer, state: State) -> str:
    name, a = state
    return w.of("@z", name) if nodes[name].order == 1 else f"{w.of('z', name)}^{{({a + 1})}}"


def _triangular(
    w: Writer, nodes: Observer, levels: Mapping[int, list[State]], blocks: Sequence[Json]
) -> None:
    """The joint state matrix is block triangular, and all blocks but the first are stable."""
    if not levels:
        w.say("No node has a state, so the joint system of plant and nodes is the plant itself.")
        return
    states = [state for level in sorted(levels) for state in levels[level]]
    sizes = [w.problem.n + len(levels.get(0, [])), *(len(levels[k]) for k in sorted(levels) if k)]
    if sum(sizes) <= LISTED:
        order = ", ".join(["$@x$", *(f"${_state(w, nodes, state)}$" for state in states)])
        w.say(f"With the states in the order {order}, plant and nodes have the joint state matrix")
        w.show(
            w.matrix(r"\mathcal{A}", derived.joint_block(w.problem, nodes, states), sizes, sizes)
        )
    else:
        w.say(
            r"With the states in the order that the certificate gives, the joint state matrix",
            r"$\mathcal{A}$ of plant and nodes is block triangular, with",
            f"{count(len(sizes), 'diagonal block')}.",
        )
    if len(sizes) > 1:
        _stable_blocks(w, blocks)


def _stable_blocks(w: Writer, blocks: Sequence[Json]) -> None:
    shown = {
        f"@D_{{{k}}}": (derived.read(b["matrix"]), b["stable"])
        for k, b in enumerate(blocks[:STEPS], 1)
    }
    shown = {name: block for name, block in shown.items() if block[0].nrows}
    if len(blocks) <= STEPS and all(K.nrows == 1 for K, _ in shown.values()):
        values = [w.value(K.flat_text()[0]) for K, _ in shown.values()]
        w.say(f"Each diagonal block after the first is {joined(values, 'or')}, and so is stable.")
        return
    more = len(blocks) > STEPS
    w.say(
        "Each diagonal block after the first is "
        + (
            f"one of {len(blocks)}, which begin with"
            if more
            else agree(len(shown), "equal to", "one of")
        )
    )
    w.show(*(w.matrix(name, K) for name, (K, _) in shown.items()))
    for name, (K, proof) in shown.items():
        spectra.stability(w, name, K, proof)
    w.say("The certificate shows in the same way that the others are stable." * more)


def _subspace(w: Writer, nodes: Observer, lowest: Sequence[State], evidence: Json) -> _Subspace:
    """Split the first diagonal block into a stable part and K."""
    p, m = w.problem, "@A_0" if lowest else "@A"
    M = derived.joint_block(p, nodes, lowest)
    space = derived.space(evidence["rest"], M.nrows)
    K, X = space.hidden(M), space.kernel.rows(range(p.n))
    if lowest:
        w.say(
            "Call the first diagonal block $@A_0$; it holds the plant and",
            f"{count(len(lowest), 'state')} of the nodes.",
        )
    if not space.free:
        spectra.stability(w, m, M, evidence["stable"])
    elif space.dim:
        w.say("The matrices")
        quotient = space.induced(M)
        basis = "@N" if lowest else "@X"
        w.show(
            w.matrix(basis, space.kernel),
            w.matrix("@K", K),
            w.matrix("@W", space.basis),
            w.matrix("@S", quotient),
            end="",
        )
        w.say(
            f"satisfy ${m}{basis}={basis}@K$, $@W{basis}=@0$ and $@W{m}=@S@W$, so the eigenvalues",
            f"of ${m}$ are those of $@K$ and those of $@S$.",
        )
        spectra.stability(w, "@S", quotient, evidence["stable"])
        w.say("Let $@X$ consist of the rows of $@N$ that belong to the plant." * bool(lowest))
    elif lowest:
        w.say(r"Put $@K=@A_0$ and $@X=[@I\ \,@0]$.")
    Z = derived.tracking(p, evidence["tracking"], K.nrows)
    return _Subspace(X, K, Z, whole=not lowest and not space.dim)


def per_node(w: Writer, letter: str, matrices: Mapping[str, Matrix]) -> list[Formula]:
    """The matrices of the first nodes, with a common one written once."""
    filled = {name: M for name, M in matrices.items() if 0 not in M.shape}
    if len(filled) == len(w.problem.sensors) > 1 and len(set(filled.values())) == 1:
        return [w.matrix(f"{letter}_i", next(iter(filled.values())))]
    formulas = [w.matrix(w.of(letter, name), filled[name]) for name in list(filled)[:SHOWN]]
    return formulas + [Formula(None, rf"{letter}_i\text{{ of the other nodes}}")] * (
        len(filled) > SHOWN
    )


def _tracking(w: Writer, nodes: Observer, subspace: _Subspace, failing: Sequence[str]) -> None:
    k, X = ("@A", "") if subspace.whole else ("@K", "@X")
    direct = rf"+{_SUM}@J_{{ij}}@C_j{X}" if any(node.J for node in nodes.values()) else ""
    w.paragraph()
    if formulas := per_node(w, "@Z", subspace.Z):
        w.say("With")
        w.show(*formulas, end=",")
        w.say(rf"every node satisfies $@Z_i{k}={_SUM}(@F_{{ij}}@Z_j+@G_{{ij}}@C_j{X})$.")
    else:
        w.say("Every $@Z_i$ below is empty.")
    if subspace.whole:
        w.say(r"So $@z-@Z@x$ evolves under the stable matrix $@F=[@F_{ij}]$, and tends to zero.")
        w.say("Where it is zero, the error of node $i$ is $@R_i@x$, with")
    else:
        w.say(
            r"So the states $@x=@X@q$, $@z_i=@Z_i@q$ form a subspace that $\mathcal{A}$ maps into",
            "itself, and on which $@q$ evolves under $@K$. All other eigenvalues of",
            r"$\mathcal{A}$ are stable, so every trajectory approaches this subspace. On it the",
            "error of node $i$ is $@R_i@q$, with",
        )
    w.say(f"$@R_i=@H_i@Z_i{direct}-@L_i{X}$.")
    if not failing:
        w.say("Each $@R_i$ is zero, so every node converges.")
    elif len(failing) < len(nodes):
        w.say(f"This is zero except at {w.nodes(failing)}, so the other nodes converge.")


def _failure(w: Writer, nodes: Observer, subspace: _Subspace, failure: Json) -> None:
    escape, (name, *others) = failure["escape"], failure["errors"]
    k, x = "@A" if subspace.whole else "@K", derived.column(failure["x"])
    R = derived.residual(w.problem, name, nodes[name], subspace.X, subspace.Z[name])
    w.paragraph()
    path = escapes.start(w, escape, k, subspace.K)
    _initial_state(w, failure, x, subspace.whole)
    escapes.persists(w, escape, k, w.of("@R", name), R @ path, w.at(w.of("@e", name)))
    if others:
        errors = [(i, derived.column(failure["errors"][i])) for i in others[: SHOWN + 1]]
        w.say(f"The same holds at {w.nodes(others)}, with")
        w.show_first([w.matrix(w.of("@R", i) + "@v", e) for i, e in errors], SHOWN)
    if x.is_zero():
        w.say("The plant is at rest here: the observer's own dynamics are unstable.")
    else:
        w.say("The plant is not at rest here: one of its unstable modes shows in the error.")


def _initial_state(w: Writer, failure: Json, x: Matrix, whole: bool) -> None:
    given = {name: derived.column(z) for name, z in failure["z"].items()}
    shown = [w.matrix(w.at(w.of("@z", name), "0"), given[name]) for name in list(given)[:SHOWN]]
    rest = ""
    if len(given) > SHOWN:
        rest = "with $@Z_i@v$ at the other nodes."
    elif len(given) < len(w.problem.sensors):
        rest = f"with every {'other ' * bool(given)}node at zero."
    w.say("Start from" if whole else f"Take ${w.at('@q', '0')}=@v$, that is, start from")
    w.show(w.matrix(w.at("@x", "0"), x), *shown, end="," if rest else ".")
    w.say(rest)


def decoupling(w: Writer, nodes: Observer, evidence: Json) -> None:
    p, proof = w.problem, evidence["decoupling"]
    w.paragraph()
    if "Y" not in proof:
        Z = derived.tracking(p, proof, p.n)
        formulas = per_node(w, "@Z", Z)
        if not formulas or (proof == evidence["tracking"] and not evidence["rest"]["pivots"]):
            which = "the same" if formulas else "empty"
            w.say(f"The equations of decoupling hold with {which} $@Z_i$.")
            return
        w.say("Finally, the equations of decoupling hold with")
        w.show(*formulas)
        return
    Y, V = ({name: derived.read(M) for name, M in proof[key].items()} for key in "YV")
    direct = any(node.J for node in nodes.values())
    wanted = rf"(@L_i-{_SUM}@J_{{ij}}@C_j)" if direct else "@L_i"
    w.say("To see that the errors are not decoupled, let")
    w.show(*per_node(w, "@Y", Y), *per_node(w, "@V", V), end=",")
    w.say(
        "and let any other $@Y_i$ or $@V_i$ be zero. They satisfy",
        r"$@A@Y_j-\sum_i@Y_i@F_{ij}+@V_j@H_j=@0$ at every node $j$. If the equations of decoupling",
        "had a solution, then multiplying these by $@Z_j$, summing over $j$ and taking the trace",
        "would give",
    )
    w.show(rf"\operatorname{{tr}}\sum_i\Bigl(@Y_i{_SUM}@G_{{ij}}@C_j+@V_i{wanted}\Bigr)=0")
    w.say(f"But this trace is {w.value(derived.pairing(p, nodes, Y, V).trace())}.")
