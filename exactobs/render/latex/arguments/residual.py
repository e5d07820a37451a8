"""The argument about an observer whose estimates determine its states: F, and one residual."""

from __future__ import annotations

from collections.abc import Sequence

from ....exact import Matrix, Poly, factorize, kernel, locate, vstack
from ....model.kinds.observers import ResidualEvidence
from ....model.observer import uses_input
from .. import derived
from ..background import Fact
from ..system import per_node
from ..writer import Writer
from . import escapes, routh, spectra

RESIDUAL = Fact(
    "residual",
    "estimates that determine the state",
    r"Write the observer, with all its nodes, as $@z^+=@F@z+@G@C@x$ and $@e=@H@z+(@J@C-@L)@x$,"
    r" where $^+$ is the next value or the derivative. Let $@H^-@H=@I$ and $@Z=@H^-(@L-@J@C)$."
    r" Let the \emph{residual} $@R$ have the rows of $@R'=@F@Z+@G@C-@Z@A$ and of"
    r" $@R''=@H@Z+@J@C-@L$. The observer converges if and only if $@F$ is stable and $@R@x$ tends"
    " to zero along every trajectory of the plant. It is decoupled if and only if $@R=@0$.",
    r"With $@d=@z-@Z@x$ we have $@d^+=@F@d+@R'@x$ and $@e=@H@d+@R''@x$, so the conditions"
    r" suffice. Conversely let $@e$ tend to zero. Then so does $@d=@H^-@e$, and with it $@d^+$,"
    r" as $@d$ is a sum of modes. So $@R@x$ tends to zero, and $@x=@0$ shows that $@F$ is stable."
    " No other $@Z$ can have $@R''=@0$.",
)


def _introduce(w: Writer, inverses: Sequence[Matrix]) -> tuple[Matrix, Matrix]:
    """Display Z, F and the residual without its zero rows. Gives the last two."""
    problem, nodes = w.problem, w.problem.observer or {}
    Z, R = derived.forced_tracking(problem, nodes, inverses)
    states = [(name, k) for name, node in nodes.items() for k in range(node.order)]
    own = range(problem.n, problem.n + len(states))
    F, R = derived.joint_block(problem, nodes, states).block(own, own), derived.without_zero_rows(R)
    each = "The matrix $@H$" if w.single_plant else "Each $@H_i$"
    w.say(f"{each} has a left inverse, so {w.fact(RESIDUAL)} applies, with")
    w.show(*per_node(w, "@Z", Z), w.matrix("@F", F), w.matrix("@R", R) if R.nrows else "@R=@0")
    if R.nrows:
        w.say("Rows of zeros are left out of $@R$.")
    return F, R


def converges(w: Writer, evidence: ResidualEvidence, holds: bool) -> None:
    """Whether the observer converges, in one case."""
    (F, R), A = _introduce(w, evidence.inverses), w.problem.A
    if evidence.escape is not None:
        path = escapes.start(w, evidence.escape, "@A", A)
        escapes.persists(w, evidence.escape, "@A", "@R", R @ path, w.at("@R@x"))
    elif evidence.dynamics is not None and F.nrows:
        spectra.stability(w, "@F", F, evidence.dynamics, holds)
    if evidence.fading is not None and R.nrows and evidence.fading.space.dim:
        space = evidence.fading.space
        w.say("The rows of $@R$ are combinations of those of $@W$, and $@W@A=@K@W$, where")
        w.show(w.matrix("@W", space.basis), w.matrix("@K", space.induced(A)))
        spectra.stability(w, "@K", space.induced(A), evidence.fading.stable)
        w.say("Hence $@W@x$ tends to zero, and with it $@R@x$.")
    w.say("So the observer converges." if holds else "So the observer does not converge.")


def conditions(w: Writer, inverses: Sequence[Matrix]) -> bool:
    """What it takes to converge, for all values at once. False, and no words, if the plant's
    unstable modes cannot be set apart."""
    problem, nodes = w.problem, w.problem.observer or {}
    if problem.Bw is not None or uses_input(nodes):
        return False
    if not all(M.is_rational for M in (*inverses, *(node.H for node in nodes.values()))):
        return False
    N = _unstable_subspace(problem.A, problem.discrete)
    if N is None and any(derived.forced_tracking(problem, nodes, inverses)[1].pattern()):
        return False
    F, R = _introduce(w, inverses)
    if N is not None and R.nrows and N.ncols:
        w.say("The unstable modes of $@A$ span the columns of $@N$, so $@R@x$ always tends to zero")
        w.say("if and only if $@R@N=@0$. Here")
        w.show(w.matrix("@N", N), w.matrix("@R@N", R @ N))
    elif R.nrows:
        w.say("The plant is stable, so $@R@x$ tends to zero.")
    if F.nrows:
        factors = factorize(F)
        routh.characteristic(w, "@F", factors)
        routh.conditions(w, [f for f, _ in factors])
    return True


def _unstable_subspace(A: Matrix, discrete: bool) -> Matrix | None:
    """Of a rational A none of whose factors has both stable and unstable roots."""
    if not A.is_rational:
        return None
    places = [(f, times, locate(f, discrete).places) for f, times in factorize(A)]
    if any(0 < found.count("stable") < f.degree for f, _, found in places):
        return None
    unstable = Poly.product((f, times) for f, times, found in places if "stable" not in found)
    N = kernel(unstable.at(A))
    return vstack((N.columns([j]).primitive().T for j in range(N.ncols)), A.nrows).T
