"""Arguments about sets of rows of C: that one is valid, and that all valid ones meet a core."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix, Space, vstack
from ....model import Json
from .. import derived
from ..matrices import stacked
from ..prose import LISTED, agree, count, joined
from ..writer import Writer
from . import escapes
from .plant import detectable_pair
from .spaces import Pair

STEPS = 6
"""The most deletions, cores or sets that one proof goes through."""


def introduce(w: Writer, rows: Sequence[int], span: Json) -> tuple[Matrix, Matrix, Space]:
    """Display M, which stacks L and these rows of C. Gives the rows, M, and its row space."""
    p = w.problem
    C = p.C.rows(rows)
    M, space = vstack([p.functions, C], p.n), derived.space(span, p.n)
    chosen = "all rows of $@C$" if len(rows) == p.C.nrows > 1 else w.rows(rows)
    w.say(rf"Let $\bar@C$ consist of {chosen or 'no rows'}. Then")
    name = "@M=" + stacked("@L", r"\bar@C")
    w.show(w.matrix(name, M, (p.functions.nrows, C.nrows)), end="")
    w.say(f"has rank ${space.dim}$.")
    return C, M, space


def invariant(w: Writer, space: Space) -> None:
    """(9) holds. Unless the space is all or nothing, this defines W and A_W."""
    if not space.free or not space.dim:
        w.say(f"As {'this is full rank' if space.dim else '$@M=@0$'}, (MS~9) holds.")
    else:
        w.say("Its row space has the basis $@W$, and $@W@A=@A_W@W$, where")
        w.show(w.matrix("@W", space.basis), w.matrix("@A_W", space.induced(w.problem.A)))
        w.say("So (MS~9) holds.")


def valid(w: Writer, evidence: Json) -> None:
    rows, A = evidence["rows"], w.problem.A
    order = len(evidence["span"]["pivots"])
    subject = agree(len(rows), f"The row {w.rows(rows)} forms", f"The rows {w.rows(rows)} form")
    if where := w.recall("valid", tuple(rows)):
        w.say(f"{subject} a valid set of order ${order}$, as shown {where}.")
        return
    C, _, space = introduce(w, rows, evidence["span"])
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
        w.say(f"By {w.lemma('valid')}{basis}, (MS~10) asks for a detectable pair ${pair.name}$.")
        detectable_pair(w, pair, evidence["observed"], evidence["stable"])
    w.say(f"So the set is valid, of order ${order}$.")


def infeasible(w: Writer, obstruction: Json) -> None:
    if where := w.recall("core", ()):
        w.say(f"No set of rows is valid, as shown {where}. So no set of nodes is feasible.")
    elif not w.problem.C.nrows:
        w.say("A valid set is not empty, and $@C$ has no rows.")
    else:
        w.say(r"Suppose that some set $\bar@C$ of rows is valid.")
        _contradiction(w, obstruction)
        w.say("So no set of rows is valid, and no set of nodes is feasible.")


def core(w: Writer, evidence: Json) -> None:
    """Every valid set contains one of the rows of the core."""
    rows = evidence["rows"]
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


def cores(w: Writer, proofs: Sequence[Json]) -> None:
    """A list of cores, of which the first few are argued in full."""
    for evidence in proofs[:STEPS]:
        if len(proofs) > 1:
            w.entry()
        core(w, evidence)
    if len(proofs) > STEPS:
        sets = joined([w.row_set(evidence["rows"]) for evidence in proofs[STEPS:]], most=LISTED)
        w.entry()
        w.say("In the same way, with vectors from the certificate, every valid set meets")
        w.say(f"{'each of ' * (len(proofs) > STEPS + 1)}{sets}.")
    if len(proofs) > 1:
        w.paragraph()


def _contradiction(w: Writer, evidence: Json) -> None:
    """Delete rows from those that a valid set may use, until none is left or (9) or (10) fails."""
    p, lemma = w.problem, w.lemma("deletion")
    deletions = [step for step in evidence["deletions"] if step["rows"]]
    left = "all other rows of $@C$" if evidence["rows"] else "$@C$"
    for step in deletions[:STEPS]:
        _vector(w, step["vector"], left)
        rows = step["rows"]
        w.say(
            f"But {w.rows(rows)} {agree(len(rows), 'does', 'do')} not annihilate $@A@v$, so by",
            rf"{lemma}(a) {agree(len(rows), 'it is', 'they are')} not in $\bar@C$.",
        )
        left = "all rows not yet ruled out"
    if len(deletions) > STEPS:
        gone = sum(len(step["rows"]) for step in deletions[STEPS:])
        steps = count(len(deletions) - STEPS, "more such vector")
        w.say(f"The certificate rules out {count(gone, 'further row')} with {steps}.")
    if evidence.get("vector") is not None:
        moved = _vector(w, evidence["vector"], left)
        w.say("But")
        w.mention(w.matrix("@L@A@v", p.functions @ moved), f"is not zero, contrary to {lemma}(a).")
    elif evidence.get("escape") is not None:
        escapes.undetected(w, evidence["escape"], left, p.functions, "@L")
        w.say(f"This is contrary to {lemma}(b).")
    else:
        w.say("No row is left, but a valid set is not empty.")


def _vector(w: Writer, entries: list[str], left: str) -> Matrix:
    v = derived.column(entries)
    moved = w.problem.A @ v
    w.say(f"Then $@L$ and {left} annihilate")
    w.show(w.matrix("@v", v), end=",")
    w.say("for which")
    w.show(w.matrix("@A@v", moved))
    return moved
