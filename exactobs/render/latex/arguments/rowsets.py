"""Arguments about sets of rows of C: that one is valid, and that all valid ones meet a core.

A *core* is a list of rows of which every valid set has at least one.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ....exact import Matrix, Space, vstack
from ....model.rowsets import Core, ValidRows
from ..background import Definition, Fact, displayed
from ..derived import nodes_of
from ..matrices import rank_of, stacked
from ..prose import LISTED, agree, count, joined
from ..writer import Writer
from . import escapes
from .detection import detectable_pair
from .spaces import Pair

STEPS = 6
"""The most deletions, cores or sets that one proof goes through."""

LEADER_SETS = Definition(
    r"A non-empty set of rows of $@C$, stacked as $\bar@C$, is \emph{valid} if"
    r" $@M=[@L^T\ \bar@C^T]^T$ satisfies"
    + displayed(rank_of("@M@A", "@M"), r"{}=\operatorname{rank}@M", r"\quad\text{(MS~9)}")
    + "and, for every unstable $s$,"
    + displayed(
        rank_of("s@M-@M@A", r"\bar@C"), r"{}=\operatorname{rank}@M.", r"\quad\text{(MS~10)}"
    )
    + r"Its \emph{order} is $\operatorname{rank}@M$. A set of nodes is a \emph{feasible leader"
    r" set} if some of its rows form a valid set, and a \emph{minimal} one if no proper subset"
    r" is feasible. A \emph{functional leader set} is a minimal one with a valid set whose"
    r" order is lowest among those of all minimal ones (MS Definitions 1 to~3)."
)
VALID_SETS = Fact(
    "valid",
    "valid sets",
    r"Let the rows of $@W$ be a basis of the row space of $@M=[@L^T\ \bar@C^T]^T$, and write"
    r" $\bar@C=@C_W@W$. Then (MS~9) holds if and only if $@W@A=@A_W@W$ for some $@A_W$. In"
    r" that case (MS~10) holds if and only if $(@A_W,@C_W)$ is detectable.",
    r"Condition (MS~9) says that $@A$ maps this row space into itself. Write $@M=@E@W$, where"
    r" $@E$ has full column rank. The matrix in (MS~10) is then the PBH matrix of"
    r" $(@A_W,@C_W)$, multiplied by $\operatorname{diag}(@E,@I)$ on the left and by $@W$ on"
    r" the right. Neither factor changes the rank.",
    needs=(LEADER_SETS,),
)
OBSTRUCTIONS = Fact(
    "deletion",
    "obstructions",
    r"Let $\bar@C$ be valid. (a) If $@L@v=@0$ and $\bar@C@v=@0$, then $@L@A@v=@0$ and"
    r" $\bar@C@A@v=@0$. (b) Along a trajectory on which $\bar@C@x$ is identically zero, $@L@x$"
    r" tends to zero.",
    r"(a) By (MS~9), the rows of $@L@A$ and $\bar@C@A$ are combinations of those of $@L$ and"
    r" $\bar@C$. (b) With $@W$ as in [[valid]], $@W@x$ is a trajectory of a detectable pair"
    r" whose output is zero. So $@W@x$ tends to zero, and with it $@L@x$.",
    needs=(VALID_SETS,),
)


def named(w: Writer, rows: Mapping[str, Sequence[int]]) -> str:
    """A noun phrase for the rows that a claim's values give by node, counted from 1."""
    chosen = [i for i, (name, k) in enumerate(w.problem.rows) if k + 1 in rows.get(name, ())]
    return agree(len(chosen), "the row ", "the rows ") + w.rows(chosen)


def introduce(w: Writer, rows: Sequence[int], span: Space) -> tuple[Matrix, Matrix]:
    """Display M, which stacks L and these rows of C. Gives the rows and M."""
    p = w.problem
    C = p.C.rows(rows)
    M = vstack([p.functions, C], p.n)
    chosen = "all rows of $@C$" if len(rows) == p.C.nrows > 1 else w.rows(rows)
    w.say(rf"Let $\bar@C$ consist of {chosen or 'no rows'}. Then")
    name = "@M=" + stacked("@L", r"\bar@C")
    w.show(w.matrix(name, M, (p.functions.nrows, C.nrows)), end="")
    w.say(f"has rank ${span.dim}$.")
    return C, M


def invariant(w: Writer, space: Space) -> None:
    """(9) holds. Unless the space is all or nothing, this defines W and A_W."""
    if not space.free or not space.dim:
        w.say(f"As {'this is full rank' if space.dim else '$@M=@0$'}, (MS~9) holds.")
    else:
        w.say("Its row space has the basis $@W$, and $@W@A=@A_W@W$, where")
        w.show(w.matrix("@W", space.basis), w.matrix("@A_W", space.induced(w.problem.A)))
        w.say("So (MS~9) holds.")


def valid(w: Writer, evidence: ValidRows) -> None:
    """The rows meet (9) and (10)."""
    rows, space, A = evidence.rows, evidence.span, w.problem.A
    subject = agree(len(rows), f"The row {w.rows(rows)} forms", f"The rows {w.rows(rows)} form")
    if where := w.recall("valid", tuple(rows)):
        w.say(f"{subject} a valid set of order ${space.dim}$, as shown {where}.")
        return
    C, _ = introduce(w, rows, space)
    invariant(w, space)
    if not space.dim:
        w.say("Both sides of (MS~10) are zero.")
    else:
        pair = Pair(A, C, "@A", r"\bar@C", row=lambda i: w.row(rows[i]))
        if space.free:
            pair = Pair(space.induced(A), C.columns(space.pivots), "@A_W", "@C_W")
            w.say(r"Moreover $\bar@C=@C_W@W$, where")
            w.show(w.matrix("@C_W", pair.M))
        basis = "" if space.free else " with $@W=@I$"
        w.say(f"By {w.fact(VALID_SETS)}{basis}, (MS~10) asks for a detectable pair ${pair.name}$.")
        detectable_pair(w, pair, evidence.observed, evidence.stable)
    w.say(f"So the set is valid, of order ${space.dim}$.")


def infeasible(w: Writer, obstruction: Core) -> None:
    """No set of rows is valid, as the core is empty."""
    if where := w.recall("core", ()):
        w.say(f"No set of rows is valid, as shown {where}. So no set of nodes is feasible.")
    elif not w.problem.C.nrows:
        w.say("A valid set is not empty, and $@C$ has no rows.")
    else:
        w.say(r"Suppose that some set $\bar@C$ of rows is valid.")
        _contradiction(w, obstruction)
        w.say("So no set of rows is valid, and no set of nodes is feasible.")


def core(w: Writer, evidence: Core) -> None:
    """Every valid set contains one of the rows of the core."""
    rows = evidence.rows
    if not rows:
        infeasible(w, evidence)
        return
    fact = f"Every valid set contains {w.rows(rows, 'or')}"
    if where := w.recall("core", tuple(rows)):
        w.say(f"{fact}, as shown {where}.")
    elif len(rows) == w.problem.C.nrows:
        w.say(f"{fact}, as it is not empty.")
    else:
        w.say(rf"{fact}. For suppose that a valid $\bar@C$ does not.")
        _contradiction(w, evidence)


def cores(w: Writer, proofs: Sequence[Core]) -> None:
    """A list of cores, of which the first few are argued in full."""
    for evidence in proofs[:STEPS]:
        if len(proofs) > 1:
            w.entry()
        core(w, evidence)
    if len(proofs) > STEPS:
        sets = joined([w.row_set(evidence.rows) for evidence in proofs[STEPS:]], most=LISTED)
        w.entry()
        w.say("The certificate shows in the same way that every valid set meets")
        w.say(agree(len(proofs) - STEPS, f"{sets}.", f"each of {sets}."))
    if len(proofs) > 1:
        w.paragraph()


def missed_by(w: Writer, nodes: Iterable[str], among: Sequence[Core]) -> Core:
    """The core, which the checker has found too, that shows these nodes not to be feasible."""
    chosen = set(nodes)
    return next(core for core in among if chosen.isdisjoint(nodes_of(w.problem, core.rows)))


def minimal(w: Writer, nodes: Sequence[str], among: Sequence[Core]) -> None:
    """No proper subset of these feasible nodes is feasible."""
    if len(nodes) == 1:
        w.say("A feasible set of one node is minimal.")
        return
    w.say(f"No node of {w.node_set(nodes)} can be spared.")
    cores(w, [missed_by(w, set(nodes) - {spared}, among) for spared in nodes])
    w.say(
        "Without any one node, the others have no row from one of these lists. So no proper",
        f"subset of {w.node_set(nodes)} is feasible, and it is minimal.",
    )


def _contradiction(w: Writer, evidence: Core) -> None:
    """Delete rows from those that a valid set may use, until none is left or (9) or (10) fails."""
    p, fact = w.problem, w.fact(OBSTRUCTIONS)
    deletions = [step for step in evidence.deletions if step.rows]
    left = "all other rows of $@C$" if evidence.rows else "$@C$"
    for step in deletions[:STEPS]:
        _vector(w, step.vector, left)
        rows = step.rows
        w.say(
            f"But {w.rows(rows)} {agree(len(rows), 'does', 'do')} not annihilate $@A@v$, so by",
            rf"{fact}(a) {agree(len(rows), 'it is', 'they are')} not in $\bar@C$.",
        )
        left = "all rows not yet ruled out"
    if len(deletions) > STEPS:
        gone = sum(len(step.rows) for step in deletions[STEPS:])
        steps = count(len(deletions) - STEPS, "more such vector")
        w.say(f"The certificate rules out {count(gone, 'further row')} with {steps}.")
    if evidence.vector is not None:
        moved = _vector(w, evidence.vector, left)
        w.say("But")
        w.mention(w.matrix("@L@A@v", p.functions @ moved), f"is not zero, contrary to {fact}(a).")
    elif evidence.escape is not None:
        escapes.undetected(w, evidence.escape, left, p.functions, "@L")
        w.say(f"This is contrary to {fact}(b).")
    else:
        w.say("No row is left, but a valid set is not empty.")


def _vector(w: Writer, v: Matrix, left: str) -> Matrix:
    """Introduce v, which L and the rows that are `left` annihilate. Gives A v."""
    moved = w.problem.A @ v
    w.say(f"Then $@L$ and {left} annihilate")
    w.show(w.matrix("@v", v), end=",")
    w.say("for which")
    w.show(w.matrix("@A@v", moved))
    return moved
