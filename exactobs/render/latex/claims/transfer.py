"""Minimality, the transfer function and the invariant zeros."""

from __future__ import annotations

from ....exact import Poly
from ....exact.quotients import as_written
from ....model.claim import Claim
from ....model.kinds import plant, transfer
from ....model.kinds.transfer import (
    Deflation,
    Determinant,
    Poles,
    Realization,
    Removal,
    TransferFunction,
    Zeros,
)
from ...quotients import Spelling, sides, variable_of
from .. import numbers
from ..arguments.spaces import Pair, is_observable
from ..background import Definition, Fact
from ..prose import Formula, agree, count
from ..writer import Writer
from .decompositions import state_coordinates
from .text import ClaimText

_MOST_ENTRIES = 16
_ONE = Poly(("1",))

REALIZATIONS = Definition(
    r"The \emph{transfer function} is $@G(s)=@C(s@I-@A)^{-1}@B+@D$, with $@D=@0$ unless it is"
    r" given. The matrices are a \emph{realization} of $@G$, whose \emph{order} is the size of"
    r" $@A$. It is \emph{minimal} if no realization of $@G$ has a lower order."
)
LEAST_ORDER = Fact(
    "least-order",
    "least order",
    "A realization that is controllable and observable is minimal.",
    r"As $@G(s)=@D+\sum_k@C@A^k@B\,s^{-k-1}$, the Hankel matrix with the blocks $@C@A^{i+j}@B$"
    " depends on $@G$ alone. It is the product of the observability and the controllability"
    " matrix of any realization, so its rank is at most the order, and equals it if both have"
    " full rank.",
    needs=(REALIZATIONS,),
)
INVARIANT_ZEROS = Definition(
    r"The \emph{system matrix} is $@P(s)=\left[\begin{smallmatrix}s@I-@A&-@B\\ @C&@D"
    r"\end{smallmatrix}\right]$, with $@D=@0$ unless it is given. Its \emph{normal rank} is its"
    r" rank at almost every $s$. The \emph{invariant zeros} are the roots of the monic greatest"
    " common divisor of its minors of that size: the points at which its rank is lower."
)
DEFLATION = Fact(
    "deflation",
    "deflation",
    r"Let the columns of $@N$ be a basis of the kernel of a constant matrix $@K$. Then"
    r" $\left[\begin{smallmatrix}@Q(s)\\ @K\end{smallmatrix}\right]$ and $@Q(s)@N$ have the same"
    r" zeros, with their multiplicities, and their normal ranks differ by the rank of $@K$.",
    r"Constant invertible operations on rows and columns turn the first matrix into"
    r" $\left[\begin{smallmatrix}@R(s)&@Q(s)@N\\ @I&@0\end{smallmatrix}\right]$ and zero rows."
    r" Subtracting $@R(s)$ times the lower rows removes $@R(s)$. Nothing here changes the Smith"
    " form.",
    needs=(INVARIANT_ZEROS,),
)


def _state_minimal(w: Writer, claim: Claim[Realization, Removal]) -> None:
    least = claim.values
    if claim.holds:
        w.say("The realization is minimal.")
    elif not least.order:
        w.say("The realization is not minimal: its transfer function is the constant $@D$.")
    else:
        w.say(f"The realization is not minimal. A minimal one has order~${least.order}$, the same")
        w.say("$@D$, and")
        matrices = {"A": least.A_min, "B": least.B_min, "C": least.C_min}
        w.show(*(w.matrix(rf"@{name}_{{\min}}", M) for name, M in matrices.items()))


def _prove_minimal(w: Writer, claim: Claim[Realization, Removal]) -> None:
    least = claim.values
    if claim.holds:
        w.say(
            f"It is observable by {w.cite(plant.OBSERVABLE.name)} and controllable by",
            f"{w.cite(plant.CONTROLLABLE.name)}, so {w.fact(LEAST_ORDER)} applies.",
        )
        return
    _prove_same_transfer(w, least, claim.evidence)
    if least.order:
        w.paragraph()
        is_observable(w, Pair(least.A_min, least.C_min, r"@A_{\min}", r"@C_{\min}"))
        is_observable(w, Pair(least.A_min.T, least.B_min.T, r"@A_{\min}", r"@B_{\min}", dual=True))
        w.say(f"By {w.fact(LEAST_ORDER)} the least order is ${least.order}<{w.problem.n}$.")


def _prove_same_transfer(w: Writer, least: Realization, removal: Removal) -> None:
    """Keep the controllable part and drop what it hides, one after the other or both at once."""
    A, B, C = w.problem.A, w.problem.B, w.problem.C
    assert B is not None
    if not least.order:
        w.say(rf"Multiplying out gives $@C@A^k@B=@0$ for $k<{A.nrows}$, and so by the theorem of")
        w.say("Cayley and Hamilton for every $k$. Thus $@G=@D$, which needs no state.")
        return
    now = ""
    if (form := removal.decomposition) is not None:
        now, (A, B, C) = "_{co}", form.first_block()
        state_coordinates(w, form, form.B_bar)
        w.say(
            "Their zeros show that the input reaches only the first two of the four blocks, and",
            "that the second affects neither the first nor the output. So",
            f"$@C@A^k@B=@C{now}@A{now}^k@B{now}$ with the first block, of size ${A.nrows}$.",
        )
    if removal.reached is not None:
        space, now = removal.reached.space, "_c"
        A, B, C = space.induced(A.T).T, B.rows(space.pivots), C @ space.basis.T
        w.say("The controllable part is given by")
        w.show(w.matrix("@V", space.basis.T), w.matrix("@A_c", A), w.matrix("@B_c", B), end=",")
        w.say("as $@A@V=@V@A_c$ and $@B=@V@B_c$. So $@C@A^k@B=@C_c@A_c^k@B_c$ with $@C_c=@C@V$.")
    if removal.observed is not None:
        space = removal.observed.space
        A, B, C = space.induced(A), space.basis @ B, C.columns(space.pivots)
        w.say(f"{'Its' if now else 'The'} observable part is given by")
        w.show(w.matrix("@W", space.basis), w.matrix("@A_o", A), w.matrix("@C_o", C), end=",")
        w.say(
            f"as $@W@A{now}=@A_o@W$ and $@C{now}=@C_o@W$. So $@C@A^k@B=@C_o@A_o^k@B_o$ with",
            f"$@B_o=@W@B{now}$.",
        )
        now = "_o"
    part, stated = (
        [M.text() for M in S] for S in ((A, B, C), (least.A_min, least.B_min, least.C_min))
    )
    if part == stated:
        w.say(f"The matrices $@A{now}$, $@B{now}$ and $@C{now}$ are those of the claim, which")
    else:
        w.say(
            r"These products equal $@C_{\min}@A_{\min}^k@B_{\min}$", f"for $k<{2 * least.order}$,"
        )
        w.say("and so by the theorem of Cayley and Hamilton for every $k$.", "The stated matrices")
    w.say("therefore have the same transfer function.")


def _quotient(w: Writer, top: Poly, bottom: Poly = _ONE) -> str | None:
    variable = variable_of(w.problem)
    spelling = Spelling(lambda f: numbers.polynomial(f, w.decimal, variable), "{}^{{{}}}", r"\,")
    if (found := sides(top, bottom, w.decimal, spelling)) is None:
        return None
    above, below = found
    return above.text if below.text == "1" else rf"\dfrac{{{above.text}}}{{{below.text}}}"


def _equation(w: Writer, name: str, p: Poly) -> Formula:
    body = _quotient(w, as_written([0, *p.numbers()]))
    return Formula(body and f"{name}={body}", name)


def _state_transfer(w: Writer, claim: Claim[TransferFunction, Poles]) -> None:
    values, s = claim.values, variable_of(w.problem)
    size, body = len(values.numerators) * w.problem.inputs, None
    if 0 < size <= _MOST_ENTRIES and w.problem.inputs <= 10:
        rows = zip(values.numerators, values.denominators)
        cells = [[_quotient(w, *pair) or "" for pair in zip(*row)] for row in rows]
        if all(map(all, cells)):
            lines = r"\\[2ex] ".join(map("&".join, cells))
            body = lines if size == 1 else rf"\begin{{bmatrix}}{lines}\end{{bmatrix}}"
    if not size:
        w.say("The transfer function has no entries.")
    else:
        w.say("In lowest terms, the transfer function is")
        w.show(Formula(body and f"@G({s})={body}", f"@G({s})"))
    if cancelled := values.cancelled.degree:
        w.say(
            f"It lacks {count(cancelled, 'mode')} of $@A$, the", agree(cancelled, "root", "roots")
        )
        w.say("of")
        w.show(_equation(w, f"c({s})", values.cancelled))
    else:
        w.say("No mode of $@A$ is cancelled.")


def _prove_transfer(w: Writer, claim: Claim[TransferFunction, Poles]) -> None:
    values, s = claim.values, variable_of(w.problem)
    whole = rf"\det({s}@I-@A)"
    above = rf"@C\operatorname{{adj}}({s}@I-@A)@B+@D{whole}"
    w.say(rf"By Cramer's rule $@G({s})=@N({s})/{whole}$, where $@N({s})={above}$. Here")
    determinant = _equation(w, whole, claim.evidence.poles * values.cancelled)
    minimal = w.cite(transfer.MINIMAL.name)
    if (len(values.numerators), w.problem.inputs) == (1, 1):
        w.show(determinant, _equation(w, f"@N({s})", values.numerators[0][0] * values.cancelled))
        if values.cancelled.degree:
            w.say(f"Dividing both by $c({s})$ gives the quotient of the claim.")
        w.say(f"The denominator{' then' * bool(values.cancelled.degree)} has the least order,")
        w.say(
            f"${claim.evidence.poles.degree}$ by {minimal}, as its degree.",
            "So nothing more cancels.",
        )
        return
    w.show(determinant)
    w.say(
        f"For each entry $n/d$ of the claim, multiplying out gives $n{whole}=d\\,N_{{ij}}$,",
        "and the resultant of $n$ and $d$ is not zero, so nothing more cancels.",
    )
    if values.cancelled.degree:
        w.say(f"The minimal realization of {minimal} has")
        w.show(_equation(w, rf"\det({s}@I-@A_{{\min}})", claim.evidence.poles), end=",")
        w.say(f"and $c({s})$ is the quotient of the two determinants.")
    else:
        w.say(f"By {minimal} every mode is a pole.")


def _state_zeros(w: Writer, claim: Claim[Zeros, Determinant | Deflation]) -> None:
    p, s = claim.values.polynomial, variable_of(w.problem)
    w.say(f"The system matrix has normal rank ${w.problem.n + claim.values.normal_rank}$.")
    if not p.degree:
        w.say("There is no invariant zero.")
        return
    w.say(
        agree(p.degree, "The invariant zero is the root", "The invariant zeros are the roots"), "of"
    )
    w.show(_equation(w, rf"\zeta({s})", p))


def _prove_zeros(w: Writer, claim: Claim[Zeros, Determinant | Deflation]) -> None:
    p, evidence, s = claim.values.polynomial, claim.evidence, variable_of(w.problem)
    if isinstance(evidence, Determinant):
        w.say("The system matrix is square, and expanding its determinant gives")
        w.show(_equation(w, rf"\det@P({s})", p * Poly.of([evidence.leading])), end=",")
        w.say("whose leading coefficient is not zero. It is the only minor of that size.")
        return
    shapes = [*(step.shape for step in evidence.steps), evidence.Z.shape]
    sizes = [rf"{rows}\times{columns}" for rows, columns in shapes]
    removed = sum(step.constant.dim for step in evidence.steps)
    chain = r"$, $".join(sizes if len(sizes) <= 8 else [*sizes[:4], r"\ldots", sizes[-1]])
    w.say(
        rf"Write $@P({s})={s}@E-@F$. Combine its rows so that those without ${s}$ form a block",
        f"$@K$, remove that by {w.fact(DEFLATION)}, and transpose. Repeating this leads through",
        f"the sizes ${chain}$, and lowers the normal rank by ${removed}$.",
    )
    if not p.degree:
        w.say("Nothing is left, so there is no zero.")
        return
    w.say(f"What is left is an invertible matrix times ${s}@I-@Z$, where")
    w.show(w.matrix("@Z", evidence.Z), end=",")
    w.say(rf"and $\det({s}@I-@Z)=\zeta({s})$.")


def _minimal_headline(claim: Claim[Realization, Removal]) -> str:
    return "yes" if claim.holds else f"no, order {claim.values.order}"


TEXTS = (
    ClaimText(
        transfer.MINIMAL,
        "the realization is minimal",
        _state_minimal,
        _prove_minimal,
        definitions=(REALIZATIONS,),
        headline=_minimal_headline,
    ),
    ClaimText(
        transfer.TRANSFER_FUNCTION,
        "the transfer function is the one stated",
        _state_transfer,
        _prove_transfer,
        definitions=(REALIZATIONS,),
        states_answer=True,
    ),
    ClaimText(
        transfer.ZEROS,
        "the invariant zeros are those stated",
        _state_zeros,
        _prove_zeros,
        definitions=(INVARIANT_ZEROS,),
        states_answer=True,
    ),
)
