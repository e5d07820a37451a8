"""Proofs of the decompositions: observable, Kalman, the reduction, and the multi-sensor form."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix
from ....model import Claim
from ..derived import is_identity, positions, ranges, read
from ..prose import agree, count, joined
from ..system import SHOWN
from ..writer import Writer
from . import rowsets
from .spaces import BY_HAND, MODULAR, Pair, rank_at_least


def _invertible(name: str, T: Matrix) -> str:
    places = T.nonzero_columns()
    if is_identity(T):
        return f"Here ${name}$ is the identity."
    if all(len(row) == 1 for row in places):
        return f"The matrix ${name}$ only permutes and scales the coordinates, so it is invertible."
    return f"The matrix ${name}$ has full rank" + ("." if T.nrows <= BY_HAND else f", {MODULAR}.")


def _similar(w: Writer, claim: Claim, identities: str) -> None:
    T = read(claim.values["T"])
    w.say(_invertible("@T", T) * (not is_identity(T)))
    if is_identity(T):
        w.say("As $@T=@I$, a matrix with a bar equals the one without.")
    elif T.nrows <= BY_HAND:
        w.say("Multiplying out gives")
        w.show(w.matrix(r"@T@A=\bar@A@T", T @ w.problem.A), end=",")
        w.say(f"and likewise {identities}.")
    else:
        w.say(rf"Multiplying out gives $@T@A=\bar@A@T$, and likewise {identities}.")


def _has_full_rank(w: Writer, pair: Pair, kind: str = "") -> None:
    """The pair is observable. If it is all that the claim `kind` found observable, cite that."""
    size, quality = pair.A.nrows, "controllable" if pair.dual else "observable"
    if kind in w.printed and (claim := w.certificate.get(kind)) and claim.holds is not None:
        plant = r"$\mathcal{C}(@A,@B)$" if pair.dual else r"$\mathcal{O}(@A,@C)$"
        w.say(
            f"The rank of {pair.krylov} is that of {plant}, which is ${size}$ by {w.cite(kind)}.",
            f"So ${pair.name}$ is {quality}.",
        )
    elif size == 1:
        w.say(rf"The pair ${pair.name}$ has one state and ${pair.m}\ne@0$, so it is {quality}.")
    else:
        rank_at_least(w, pair, size)
        w.say(f"So ${pair.name}$ is {quality}.")


def _part(w: Writer, pair: Pair, kept: Sequence[int], hidden: str, rest: str) -> None:
    """The coordinates `kept` are observable, or dually controllable, and the others are not.

    `hidden` says why not, and `rest` names those kept.
    """
    kind = "controllable" if pair.dual else "observable"
    if not kept:
        w.say(f"As ${pair.m}$ is {'zero' if pair.M.nrows else 'empty'}, nothing is {kind}.")
    elif len(kept) == pair.A.nrows:
        _has_full_rank(w, pair, kind)
    else:
        a, m = ("@A_c", "@B_c") if pair.dual else ("@A_o", "@C_o")
        w.say(hidden, f"Let $({a},{m})$ be the restriction to {rest}.")
        part = Pair(pair.A.block(kept, kept), pair.M.columns(kept), a, m, pair.dual)
        _has_full_rank(w, part, kind)


def _outputs(w: Writer, claim: Claim) -> Pair:
    A, C = read(claim.values["A_bar"]), read(claim.values["C_bar"], w.problem.n)
    return Pair(A, C, r"\bar@A", r"\bar@C")


def observable_decomposition(w: Writer, claim: Claim) -> None:
    _similar(w, claim, r"$\bar@C@T=@C$")
    hidden = (
        r"The upper right block of $\bar@A$ and the right block of $\bar@C$ are zero, so the"
        " second block of coordinates is unobservable."
    )
    _part(w, _outputs(w, claim), range(claim.values["sizes"][0]), hidden, "the first block")


def kalman_decomposition(w: Writer, claim: Claim) -> None:
    outputs, B = _outputs(w, claim), read(claim.values["B_bar"])
    both, driven, seen, _ = ranges(claim.values["sizes"])
    _similar(w, claim, r"$@T@B=\bar@B$ and $\bar@C@T=@C$")
    unobservable = (
        r"The zeros of $\bar@A$ and $\bar@C$ show that the second and fourth blocks affect neither"
        " the output nor the other two, so they are unobservable."
    )
    _part(w, outputs, [*both, *seen], unobservable, "the first and third blocks")
    w.paragraph()
    uncontrollable = (
        r"The zeros of $\bar@A$ and $\bar@B$ show that neither the input nor the first two blocks"
        " affect the last two, so these are uncontrollable."
    )
    inputs = Pair(outputs.A.T, B.T, r"\bar@A", r"\bar@B", dual=True)
    _part(w, inputs, [*both, *driven], uncontrollable, "the first two blocks")


def _leaders(w: Writer) -> Claim:
    """The checker accepts the claims that rest on this one only after it."""
    return next(c for c in w.certificate.claims if c.kind == "functional-leader-set")


def reduction(w: Writer, claim: Claim) -> None:
    leaders = _leaders(w)
    if not claim.holds:
        rowsets.infeasible(w, leaders.evidence["obstruction"])
        return
    p, v, evidence = w.problem, claim.values, claim.evidence
    chosen = positions(p, leaders.values["rows"])
    w.say(rf"The rows of $@C^\star$ are those of {w.cite('functional-leader-set')}.")
    rowsets.valid(w, leaders.evidence["best"])
    w.paragraph()
    Sigma, k = read(v["Sigma"], p.n), len(v["Sigma"])
    _sigma(w, evidence["functions"], [chosen[i] for i in evidence["measurements"]])
    if 0 < k < p.n:
        w.say(r"The remaining rows $@V$ of $@T$ satisfy $@\Sigma@V^T=@0$.")
    w.say(_invertible("@T", read(v["T"])), "Multiplying out gives")
    identity = r"@\Sigma@A=@A_D@\Sigma"
    w.show(
        w.matrix(identity, Sigma @ p.A) if 0 < k <= BY_HAND else identity,
        r"@C^\star=@C_D@\Sigma",
        *[r"@V@A=@A_E@\Sigma+@A_F@V"] * (k < p.n),
        end=",",
    )
    w.say(
        r"which is the form stated. The rows of $@\Sigma$ are a basis of the row space of $@L$",
        rf"and $@C^\star$, so $(@A_D,@C_D)$ is detectable by {w.lemma('valid')}.",
    )


def _sigma(w: Writer, functions: list[int], measurements: list[int]) -> None:
    parts = []
    if len(functions) == w.problem.functions.nrows > 0:
        parts.append("$@L$")
    elif functions:
        rows = agree(len(functions), "row ", "rows ") + joined([str(i + 1) for i in functions])
        parts.append(f"{rows} of $@L$, a basis of its row space")
    if measurements:
        parts.append(w.rows(measurements))
    w.say(rf"The matrix $@\Sigma$ consists of {', followed by '.join(parts) or 'no rows'}.")


def multi_sensor(w: Writer, claim: Claim) -> None:
    leaders = _leaders(w)
    if not claim.holds:
        rowsets.infeasible(w, leaders.evidence["obstruction"])
        return
    v, rows = claim.values, leaders.values["rows"]
    k = sum(v["sizes"])
    A, C = read(v["A_bar"]), read(v["C_bar"], k)
    _reduced_pair(w)
    w.say(
        _invertible(r"\mathcal{T}_D", read(v["T_D"])),
        r"Multiplying out gives $@A_D\mathcal{T}_D=\mathcal{T}_D\bar@A_D$ and",
        r"$@C_D\mathcal{T}_D=\bar@C_D$. All blocks to the right of the diagonal are zero, so no",
        "later sub-state affects a leader's sub-state or its measurements. It remains to see that",
        "each diagonal pair is observable.",
    )
    blocks = zip(rows, ranges(map(len, rows.values())), ranges(v["sizes"]))
    for j, (name, outputs, states) in enumerate(list(blocks)[:SHOWN], 1):
        if not states:
            w.say(f"The sub-state of node ${w.node(name)}$ is empty.")
            continue
        a, c = f"@A_{{{j}{j}}}", f"@C_{{{j}{j}}}"
        _has_full_rank(w, Pair(A.block(states, states), C.block(outputs, states), a, c))
    if len(rows) > SHOWN:
        w.say(f"The same test, modulo a prime, covers {count(len(rows) - SHOWN, 'more leader')}.")


def _reduced_pair(w: Writer) -> None:
    reduced = w.certificate.get("reduction")
    if "reduction" in w.printed or reduced is None:
        w.say(f"The reduced pair is that of {w.cite('reduction')}.")
    else:
        A = read(reduced.values["A_D"])
        w.say(f"By {w.cite('reduction')}, the reduced pair of MS Lemma~1 is")
        w.show(w.matrix("@A_D", A), w.matrix("@C_D", read(reduced.values["C_D"], A.nrows)))
