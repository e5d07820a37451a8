"""Canonical forms, Gramians, and hidden parts that are nilpotent."""

from __future__ import annotations

from functools import partial

from ....exact import Matrix
from ....model.claim import Claim, Nothing
from ....model.evidence import Closure, Stability
from ....model.kinds import forms
from ....model.kinds.forms import CanonicalForm, ControllableDecomposition, HiddenPowers, JordanForm
from ...jordan import jordan_blocks
from ..arguments import spectra
from ..arguments.spaces import Pair, actuated, closure, measured
from ..background import Definition, Fact, displayed
from ..prose import agree, count, joined
from ..writer import Writer
from .decompositions import prove_coordinates, prove_part
from .text import ClaimText, either

Canonical = Claim[CanonicalForm | Nothing, Closure | Nothing]

RECONSTRUCTIBLE = Definition(
    r"A discrete-time pair $(@A,@C)$ is \emph{reconstructible} if for some $k$ the outputs before"
    r" time $k$ determine $@x[k]$; that is, if a power of $@A$ annihilates the unobservable"
    " subspace."
)
NULL_CONTROLLABLE = Definition(
    r"A discrete-time pair $(@A,@B)$ is \emph{null-controllable} if inputs can bring every state to"
    r" $@0$ in finitely many steps; that is, if the range of a power of $@A$ lies in that of the"
    " controllability matrix."
)
OBSERVABLE_FORM = Definition(
    r"In the \emph{observable canonical form} (Luenberger's, for several outputs), each output has"
    r" a block of states, whose size is its \emph{observability index} and may be $0$. In every"
    r" column but the last of a block, $\bar@A$ is $1$ just below the diagonal and $0$ elsewhere,"
    r" and $\bar@C$ is $0$. In the last, $\bar@C$ is $1$ for the block's own output and $0$ for"
    " those before it. Some books list the states in reverse."
)
CONTROLLABLE_FORM = Definition(
    r"In the \emph{controllable canonical form} (Luenberger's, for several inputs), each input has"
    r" a block of states, whose size is its \emph{controllability index} and may be $0$. In every"
    r" row but the last of a block, $\bar@A$ is $1$ just above the diagonal and $0$ elsewhere,"
    r" and $\bar@B$ is $0$. In the last, $\bar@B$ is $1$ for the block's own input and $0$ for"
    " those before it. Some books list the states in reverse."
)
JORDAN = Definition(
    r"A \emph{real Jordan form} is block diagonal. A block repeats one cell along its diagonal, and"
    r" has the identity just above each repeat. The cell is a real eigenvalue, or"
    r" $\left[\begin{smallmatrix}a&b\\-b&a\end{smallmatrix}\right]$ for the pair $a\pm bi$."
)
LYAPUNOV = Fact(
    "lyapunov",
    "Lyapunov's equation",
    r"Let $@A$ be stable. If $@A^T@W+@W@A+@Q=@0$ in continuous time, or $@A^T@W@A-@W+@Q=@0$ in"
    " discrete time, then respectively"
    + displayed(
        r"@W=\int_0^\infty e^{@A^Tt}@Qe^{@At}\,dt,", r"@W=\sum_{k=0}^\infty(@A^T)^k@Q@A^k."
    ),
    r"The integrand is minus the derivative of $e^{@A^Tt}@We^{@At}$, and the sum telescopes to"
    r" $@W$ less the limit of $(@A^T)^k@W@A^k$. Both of these tend to $@0$.",
)


def _prove_nilpotent(w: Writer, claim: Claim[Nothing, HiddenPowers], dual: bool = False) -> None:
    pair, evidence = actuated(w) if dual else measured(w), claim.evidence
    if not closure(w, pair, evidence.observed, reusable=True).free:
        w.say("So no mode is hidden, and nothing is left to show.")
        return
    moved = f"{pair.times('@A^k', '@N')}={pair.times('@N', '@J^k')}"
    w.say(f"Since ${moved}$ for all $k$, the question is whether $@J$ is nilpotent.")
    if evidence.trace is not None:
        power = "@J" if evidence.trace == 1 else f"@J^{{{evidence.trace}}}"
        w.say(f"It is not, because the trace of ${power}$ is not zero.")
    elif evidence.nilpotent is not None:
        power = "@J" if evidence.nilpotent == 1 else f"@J^{{{evidence.nilpotent}}}"
        w.say(f"It is: ${power}=@0$.")
    else:
        w.say(r"It is, by the theorem of Cayley and Hamilton: $\det(s@I-@J)$ is a power of $s$.")


def _state_plant(
    w: Writer, form: ControllableDecomposition | CanonicalForm | JordanForm, sizes: list[int]
) -> None:
    """T, and the matrices of the plant in the coordinates T x, with these blocks ruled off."""
    ruled = sizes if 1 < sum(map(bool, sizes)) < w.problem.n else []
    names, formulas = [r"$\bar@A=@T@A@T^{-1}$"], [w.matrix(r"\bar@A", form.A_bar, ruled, ruled)]
    if form.B_bar is not None:
        names.append(r"$\bar@B=@T@B$")
        formulas.append(w.matrix(r"\bar@B", form.B_bar, ruled))
    if (C_bar := _outputs(form)) is not None:
        names.append(r"$\bar@C=@C@T^{-1}$")
        formulas.append(w.matrix(r"\bar@C", C_bar, (), ruled))
    w.say("The change of coordinates $@T@x$ with")
    w.show(w.matrix("@T", form.T, ruled), end="")
    w.say(f"gives {joined(names)} as")
    w.show(*formulas)


def _outputs(form: ControllableDecomposition | CanonicalForm | JordanForm) -> Matrix | None:
    return None if isinstance(form, ControllableDecomposition) else form.C_bar


def _prove_plant(w: Writer, form: ControllableDecomposition | CanonicalForm | JordanForm) -> None:
    others = {r"$@T@B=\bar@B$": form.B_bar, r"$\bar@C@T=@C$": _outputs(form)}
    prove_coordinates(w, form.T, joined([text for text, M in others.items() if M is not None]))


def _state_decomposition(w: Writer, claim: Claim[ControllableDecomposition, Nothing]) -> None:
    reached, rest = claim.values.sizes
    _state_plant(w, claim.values, claim.values.sizes)
    if reached and rest:
        w.say(
            f"The first block, of size ${reached}$, is controllable. The second, of size ${rest}$,",
            "is affected neither by the first nor by the input.",
        )
    else:
        w.say(f"{'Every' if reached else 'No'} coordinate is controllable.")


def _prove_decomposition(w: Writer, claim: Claim[ControllableDecomposition, Nothing]) -> None:
    form = claim.values
    _prove_plant(w, form)
    why_not = (
        r"The lower left block of $\bar@A$ and the lower block of $\bar@B$ are zero, so the second"
        " block of coordinates is uncontrollable."
    )
    inputs = Pair(form.A_bar.T, form.B_bar.T, r"\bar@A", r"\bar@B", dual=True)
    prove_part(w, inputs, range(form.sizes[0]), why_not, "the first block")


def _state_canonical(w: Writer, claim: Canonical, dual: bool = False) -> None:
    pair, form = actuated(w) if dual else measured(w), claim.values
    if isinstance(form, Nothing):
        w.say(f"The pair ${pair.name}$ has no {pair.observable} canonical form.")
        return
    _state_plant(w, form, form.indices)
    indices = joined([f"${index}$" for index in form.indices])
    w.say(
        f"This is the {pair.observable} canonical form, with the",
        f"{agree(len(form.indices), 'index', 'indices')} {indices}.",
    )


def _prove_canonical(w: Writer, claim: Canonical, dual: bool = False) -> None:
    pair = actuated(w) if dual else measured(w)
    if isinstance(claim.evidence, Closure):
        closure(w, pair, claim.evidence, reusable=True)
        w.say(
            f"But a pair in that form is {pair.observable}, since the ones link every state of a",
            f"block to its last, and a change of coordinates keeps the rank of {pair.krylov}.",
        )
    elif isinstance(claim.values, CanonicalForm):
        _prove_plant(w, claim.values)
        w.say("The ones and zeros stand where the definition has them.")


def _state_jordan(w: Writer, claim: Claim[JordanForm, Nothing]) -> None:
    form = claim.values
    _state_plant(w, form, form.sizes)
    blocks = jordan_blocks(form)
    sizes = joined([f"${block.size}$" for block in blocks])
    w.say(
        f"This is a real Jordan form, with {count(len(blocks), 'block')} of",
        f"{agree(len(blocks), 'size', 'sizes')} {sizes}.",
    )


def _prove_jordan(w: Writer, claim: Claim[JordanForm, Nothing]) -> None:
    if claim.values.V is not None:
        w.say("The inverse of $@T$ is")
        w.show(w.matrix("@V", claim.values.V))
    _prove_plant(w, claim.values)
    w.say(r"Each diagonal block of $\bar@A$ has the form defined, and all else is zero.")


def _state_gramians(w: Writer, claim: Claim[forms.Gramians, Stability]) -> None:
    given = {
        "observability": ("@W_o", claim.values.Wo),
        "controllability": ("@W_c", claim.values.Wc),
    }
    shown = {word: w.matrix(name, W) for word, (name, W) in given.items() if W is not None}
    w.say(f"The matrix $@A$ is {'stable' if claim.holds else 'not stable'}.")
    if shown:
        w.say(f"The {joined(list(shown))} {agree(len(shown), 'Gramian is', 'Gramians are')}")
        w.show(*shown.values())


def _prove_gramians(w: Writer, claim: Claim[forms.Gramians, Stability]) -> None:
    spectra.stability(w, "@A", w.problem.A, claim.evidence, bool(claim.holds))
    equations, uses = [], []
    if claim.values.Wo is not None:
        equations.append(("@A^T@W_o@A-@W_o" if w.discrete else "@A^T@W_o+@W_o@A") + "+@C^T@C=@0")
        uses.append("$@A$ and $@Q=@C^T@C$")
    if claim.values.Wc is not None:
        equations.append(("@A@W_c@A^T-@W_c" if w.discrete else "@A@W_c+@W_c@A^T") + "+@B@B^T=@0")
        uses.append("$@A^T$ and $@Q=@B@B^T$")
    if equations:
        w.say("Multiplying out gives")
        w.show(*equations)
        defining = "sum" if w.discrete else "integral"
        w.say(
            f"By {w.fact(LYAPUNOV)}, for {', and for '.join(uses)}, such a matrix is the",
            f"{defining} that defines the Gramian.",
        )


TEXTS = (
    ClaimText(
        forms.RECONSTRUCTIBLE,
        "$(@A,@C)$ is reconstructible",
        either(
            "The pair $(@A,@C)$ is reconstructible.", "The pair $(@A,@C)$ is not reconstructible."
        ),
        _prove_nilpotent,
        definitions=(RECONSTRUCTIBLE,),
    ),
    ClaimText(
        forms.NULL_CONTROLLABLE,
        "$(@A,@B)$ is null-controllable",
        either(
            "The pair $(@A,@B)$ is null-controllable.",
            "The pair $(@A,@B)$ is not null-controllable.",
        ),
        partial(_prove_nilpotent, dual=True),
        definitions=(NULL_CONTROLLABLE,),
    ),
    ClaimText(
        forms.CONTROLLABLE_DECOMPOSITION,
        "$(@A,@B)$ has a controllable decomposition",
        _state_decomposition,
        _prove_decomposition,
        states_answer=True,
    ),
    ClaimText(
        forms.OBSERVABLE_CANONICAL_FORM,
        "$(@A,@C)$ has an observable canonical form",
        _state_canonical,
        _prove_canonical,
        definitions=(OBSERVABLE_FORM,),
        states_answer=True,
    ),
    ClaimText(
        forms.CONTROLLABLE_CANONICAL_FORM,
        "$(@A,@B)$ has a controllable canonical form",
        partial(_state_canonical, dual=True),
        partial(_prove_canonical, dual=True),
        definitions=(CONTROLLABLE_FORM,),
        states_answer=True,
    ),
    ClaimText(
        forms.JORDAN_FORM,
        "a real Jordan form of $@A$ is found",
        _state_jordan,
        _prove_jordan,
        definitions=(JORDAN,),
        states_answer=True,
    ),
    ClaimText(
        forms.GRAMIANS,
        "$@A$ is stable, with exact Gramians",
        _state_gramians,
        _prove_gramians,
        states_answer=True,
    ),
)
