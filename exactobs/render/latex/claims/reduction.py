"""The paper's Lemma 1 and Proposition 2, which build on the functional leader set."""

from __future__ import annotations

from ....model.claim import Claim, Nothing
from ....model.kinds.leaders import (
    FUNCTIONAL_LEADER_SET,
    MULTI_SENSOR_DECOMPOSITION,
    REDUCTION,
    Infeasible,
    MultiSensorDecomposition,
    Reduction,
    RowsOfSigma,
)
from ....model.rowsets import SearchEvidence, ValidRows
from ..arguments import rowsets
from ..arguments.rowsets import LEADER_SETS, VALID_SETS
from ..arguments.spaces import BY_HAND, Pair, invertible, is_observable
from ..derived import nodes_of, ranges
from ..prose import agree, count, joined, numbered, sentence
from ..system import SHOWN
from ..writer import Writer
from .text import ClaimText

ReductionClaim = Claim[Reduction | Nothing, RowsOfSigma | Nothing]
MultiSensorClaim = Claim[MultiSensorDecomposition | Nothing, Nothing]


def _leader_evidence(w: Writer) -> SearchEvidence | Infeasible:
    claim = w.certificate.find(FUNCTIONAL_LEADER_SET)
    if claim is None:
        raise ValueError("no checked certificate has a reduction without its leader set")
    return claim.evidence


def _chosen(w: Writer) -> ValidRows:
    """The rows of C*, for a claim that holds."""
    evidence = _leader_evidence(w)
    if isinstance(evidence, Infeasible):
        raise ValueError("no checked certificate has a reduction without a feasible leader set")
    return evidence.best


def _prove_infeasible(w: Writer) -> None:
    evidence = _leader_evidence(w)
    if isinstance(evidence, Infeasible):
        rowsets.infeasible(w, evidence.obstruction)


def _state_reduction(w: Writer, claim: ReductionClaim) -> None:
    form = claim.values
    if isinstance(form, Nothing):
        w.say("MS Lemma~1 does not apply, as there is no feasible leader set.")
        return
    order, rest, rows = form.A_D.nrows, form.A_F.nrows, _chosen(w).rows
    w.say(rf"Let $@C^\star$ consist of the {agree(len(rows), 'row', 'rows')} {w.rows(rows)},")
    w.say("and put")
    w.show(w.matrix(r"@\Sigma", form.Sigma), w.matrix("@T", form.T, (order, rest)))
    w.say("Then $@T$ is invertible, and")
    blocks = [w.matrix("@A_D", form.A_D), w.matrix("@C_D", form.C_D)]
    if rest:
        w.show(
            r"@T@A@T^{-1}=\begin{bmatrix}@A_D&@0\\ @A_E&@A_F\end{bmatrix}",
            r"@C^\star@T^{-1}=\begin{bmatrix}@C_D&@0\end{bmatrix}",
            end=",",
        )
        blocks += [w.matrix("@A_E", form.A_E), w.matrix("@A_F", form.A_F)]
    else:
        w.say(r"$@T@A@T^{-1}=@A_D$ and $@C^\star@T^{-1}=@C_D$,")
    w.say("where")
    w.show(*blocks)
    w.say(
        r"The reduced state $@\phi=@\Sigma@x$ determines $@\psi$, and $(@A_D,@C_D)$ is detectable."
    )


def _prove_reduction(w: Writer, claim: ReductionClaim) -> None:
    form, evidence = claim.values, claim.evidence
    if isinstance(form, Nothing) or isinstance(evidence, Nothing):
        _prove_infeasible(w)
        return
    chosen, order, n = _chosen(w), form.Sigma.nrows, w.problem.n
    w.say(rf"The rows of $@C^\star$ are those of {w.cite(FUNCTIONAL_LEADER_SET.name)}.")
    rowsets.valid(w, chosen)
    w.paragraph()
    _rows_of_sigma(w, evidence.functions, [chosen.rows[k] for k in evidence.measurements])
    if order < n:
        w.say(r"The remaining rows $@V$ of $@T$ satisfy $@\Sigma@V^T=@0$.")
    w.say(invertible("@T", form.T), "Multiplying out gives")
    first = r"@\Sigma@A=@A_D@\Sigma"
    identities = [r"@C^\star=@C_D@\Sigma"]
    if order < n:
        identities.append(r"@V@A=@A_E@\Sigma+@A_F@V")
    by_hand = 0 < order <= BY_HAND
    w.show(w.matrix(first, form.Sigma @ w.problem.A) if by_hand else first, *identities, end=",")
    w.say(
        r"which is the form stated. The rows of $@\Sigma$ are a basis of the row space of $@L$",
        rf"and $@C^\star$, so $(@A_D,@C_D)$ is detectable by {w.fact(VALID_SETS)}.",
    )


def _rows_of_sigma(w: Writer, functions: list[int], measurements: list[int]) -> None:
    parts = []
    if len(functions) == w.problem.functions.nrows > 0:
        parts.append("$@L$")
    elif functions:
        parts.append(f"{numbered('row', functions)} of $@L$, a basis of its row space")
    if measurements:
        parts.append(w.rows(measurements))
    w.say(rf"The matrix $@\Sigma$ consists of {', followed by '.join(parts) or 'no rows'}.")


def _outputs_by_leader(w: Writer) -> dict[str, int]:
    """How many rows of C* each leader has, in the order of the blocks."""
    rows = _chosen(w).rows
    owners = [w.problem.rows[k][0] for k in rows]
    return {name: owners.count(name) for name in nodes_of(w.problem, rows)}


def _state_multi_sensor(w: Writer, claim: MultiSensorClaim) -> None:
    form = claim.values
    if isinstance(form, Nothing):
        w.say("MS Proposition~2 does not apply, as there is no feasible leader set.")
        return
    outputs, sizes = _outputs_by_leader(w), form.sizes
    w.say(r"The change of coordinates $@\phi=\mathcal{T}_D@z$ with")
    w.show(w.matrix(r"\mathcal{T}_D", form.T_D, (), sizes), end="")
    w.say("brings the reduced pair $(@A_D,@C_D)$ to the block triangular form")
    w.show(
        w.matrix(r"\bar@A_D", form.A_bar, sizes, sizes),
        w.matrix(r"\bar@C_D", form.C_bar, list(outputs.values()), sizes),
    )
    observe = agree(
        len(outputs), "observes a sub-state of size", "observe, in turn, sub-states of sizes"
    )
    w.say(
        sentence(w.nodes(list(outputs))),
        f"{observe} {joined([f'${size}$' for size in sizes[:-1]])},",
        f"and the unobservable sub-state has size ${sizes[-1]}$.",
    )


def _prove_multi_sensor(w: Writer, claim: MultiSensorClaim) -> None:
    form = claim.values
    if isinstance(form, Nothing):
        _prove_infeasible(w)
        return
    _reduced_pair(w)
    w.say(
        invertible(r"\mathcal{T}_D", form.T_D),
        r"Multiplying out gives $@A_D\mathcal{T}_D=\mathcal{T}_D\bar@A_D$ and",
        r"$@C_D\mathcal{T}_D=\bar@C_D$. All blocks to the right of the diagonal are zero, so no",
        "later sub-state affects a leader's sub-state or its measurements. It remains to see that",
        "each diagonal pair is observable.",
    )
    outputs = _outputs_by_leader(w)
    blocks = list(zip(outputs, ranges(outputs.values()), ranges(form.sizes)))
    for j, (name, rows, states) in enumerate(blocks[:SHOWN], 1):
        if not states:
            w.say(f"The sub-state of node ${w.node(name)}$ is empty.")
            continue
        A, C = form.A_bar.block(states, states), form.C_bar.block(rows, states)
        is_observable(w, Pair(A, C, f"@A_{{{j}{j}}}", f"@C_{{{j}{j}}}"))
    if len(blocks) > SHOWN:
        w.say(f"The same test, modulo a prime, covers {count(len(blocks) - SHOWN, 'more leader')}.")


def _reduced_pair(w: Writer) -> None:
    """Point to A_D and C_D, or show them if this document leaves the reduction out."""
    source, claim = w.cite(REDUCTION.name), w.certificate.find(REDUCTION)
    if REDUCTION.name not in w.printed and claim and isinstance(claim.values, Reduction):
        w.say(f"By {source}, the reduced pair of MS Lemma~1 is")
        w.show(w.matrix("@A_D", claim.values.A_D), w.matrix("@C_D", claim.values.C_D))
    else:
        w.say(f"The reduced pair is that of {source}.")


TEXTS = (
    ClaimText(
        REDUCTION,
        "the reduction of MS Lemma~1 applies",
        _state_reduction,
        _prove_reduction,
        definitions=(LEADER_SETS,),
        about_functions=True,
        states_answer=True,
    ),
    ClaimText(
        MULTI_SENSOR_DECOMPOSITION,
        "the decomposition of MS Proposition~2 applies",
        _state_multi_sensor,
        _prove_multi_sensor,
        definitions=(LEADER_SETS,),
        about_functions=True,
        states_answer=True,
    ),
)
