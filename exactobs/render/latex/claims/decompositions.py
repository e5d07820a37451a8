"""The observable decomposition and Kalman's."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix
from ....model.claim import Claim, Nothing
from ....model.kinds import plant
from ....model.kinds.plant import KalmanDecomposition, ObservableDecomposition
from ..arguments.spaces import BY_HAND, Pair, invertible, is_observable
from ..derived import is_identity, ranges
from ..writer import Writer
from .text import ClaimText


def state_coordinates(
    w: Writer, form: ObservableDecomposition | KalmanDecomposition, B_bar: Matrix | None = None
) -> None:
    """T, and the matrices of the plant in the coordinates T x."""
    sizes = form.sizes
    if is_identity(form.T) and max(sizes) == w.problem.n:
        w.say("The given coordinates serve, so that $@T=@I$.")
        return
    w.say("The change of coordinates $@T@x$ with")
    w.show(w.matrix("@T", form.T, sizes), end="")
    formulas = [w.matrix(r"\bar@A", form.A_bar, sizes, sizes)]
    if B_bar is None:
        w.say(r"gives $\bar@A=@T@A@T^{-1}$ and $\bar@C=@C@T^{-1}$ as")
    else:
        w.say(r"gives $\bar@A=@T@A@T^{-1}$, $\bar@B=@T@B$ and $\bar@C=@C@T^{-1}$ as")
        formulas.append(w.matrix(r"\bar@B", B_bar, sizes))
    w.show(*formulas, w.matrix(r"\bar@C", form.C_bar, (), sizes))


def prove_coordinates(w: Writer, T: Matrix, other_identities: str) -> None:
    if is_identity(T):
        w.say("As $@T=@I$, a matrix with a bar equals the one without.")
        return
    w.say(invertible("@T", T), "Multiplying out gives")
    end = "," if other_identities else "."
    if T.nrows <= BY_HAND:
        w.show(w.matrix(r"@T@A=\bar@A@T", T @ w.problem.A), end=end)
    else:
        w.say(rf"$@T@A=\bar@A@T${end}")
    if other_identities:
        w.say(f"and likewise {other_identities}.")


def prove_part(w: Writer, pair: Pair, kept: Sequence[int], why_not: str, blocks: str) -> None:
    """The coordinates `kept`, which are these `blocks`, are observable, or dually controllable.

    `why_not` says why the others are not.
    """
    if not kept:
        w.say(f"{pair.is_void}, nothing is {pair.observable}.")
        return
    if len(kept) < pair.A.nrows:
        a, m = ("@A_c", "@B_c") if pair.dual else ("@A_o", "@C_o")
        w.say(why_not, f"Let $({a},{m})$ be the restriction to {blocks}.")
        pair = Pair(pair.A.block(kept, kept), pair.M.columns(kept), a, m, pair.dual)
    rank_test = plant.CONTROLLABLE if pair.dual else plant.OBSERVABLE
    if rank_test.name in w.printed and w.certificate.find(rank_test):
        whole = r"$\mathcal{C}(@A,@B)$" if pair.dual else r"$\mathcal{O}(@A,@C)$"
        w.say(
            f"The rank of {pair.krylov} is that of {whole}, which is ${len(kept)}$ by",
            f"{w.cite(rank_test.name)}. So ${pair.name}$ is {pair.observable}.",
        )
    else:
        is_observable(w, pair)


def _state_observable(w: Writer, claim: Claim[ObservableDecomposition, Nothing]) -> None:
    observable, unobservable = claim.values.sizes
    state_coordinates(w, claim.values)
    if observable and unobservable:
        w.say(
            f"The first block, of size ${observable}$, is observable. The second, of size",
            f"${unobservable}$, affects neither the first nor the output.",
        )
    else:
        w.say(f"{'Every' if observable else 'No'} coordinate is observable.")


def _prove_observable(w: Writer, claim: Claim[ObservableDecomposition, Nothing]) -> None:
    form = claim.values
    prove_coordinates(w, form.T, r"$\bar@C@T=@C$")
    why_not = (
        r"The upper right block of $\bar@A$ and the right block of $\bar@C$ are zero, so the"
        " second block of coordinates is unobservable."
    )
    outputs = Pair(form.A_bar, form.C_bar, r"\bar@A", r"\bar@C")
    prove_part(w, outputs, range(form.sizes[0]), why_not, "the first block")


def _state_kalman(w: Writer, claim: Claim[KalmanDecomposition, Nothing]) -> None:
    both, controllable, observable, neither = claim.values.sizes
    state_coordinates(w, claim.values, claim.values.B_bar)
    w.say(
        "The four blocks of this Kalman decomposition are, in order: controllable and",
        f"observable (size ${both}$), controllable only (${controllable}$), observable only",
        f"(${observable}$), and neither (${neither}$).",
    )


def _prove_kalman(w: Writer, claim: Claim[KalmanDecomposition, Nothing]) -> None:
    form = claim.values
    both, controllable, observable, _ = ranges(form.sizes)
    prove_coordinates(w, form.T, r"$@T@B=\bar@B$ and $\bar@C@T=@C$")
    why_not = (
        r"The zeros of $\bar@A$ and $\bar@C$ show that the second and fourth blocks affect neither"
        " the output nor the other two, so they are unobservable."
    )
    outputs = Pair(form.A_bar, form.C_bar, r"\bar@A", r"\bar@C")
    prove_part(w, outputs, [*both, *observable], why_not, "the first and third blocks")
    w.paragraph()
    why_not = (
        r"The zeros of $\bar@A$ and $\bar@B$ show that neither the input nor the first two blocks"
        " affect the last two, so these are uncontrollable."
    )
    inputs = Pair(form.A_bar.T, form.B_bar.T, r"\bar@A", r"\bar@B", dual=True)
    prove_part(w, inputs, [*both, *controllable], why_not, "the first two blocks")


TEXTS = (
    ClaimText(
        plant.OBSERVABLE_DECOMPOSITION,
        "$(@A,@C)$ has an observable decomposition",
        _state_observable,
        _prove_observable,
        states_answer=True,
    ),
    ClaimText(
        plant.KALMAN_DECOMPOSITION,
        "$(@A,@B,@C)$ has a Kalman decomposition",
        _state_kalman,
        _prove_kalman,
        states_answer=True,
    ),
)
