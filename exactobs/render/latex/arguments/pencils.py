"""The argument for a rank condition, such as Darouach's, that must hold at every unstable s."""

from __future__ import annotations

from ....exact import Matrix
from ....model.evidence import Closure, Pencil, Stability
from .. import derived
from ..background import Fact, displayed
from ..derived import NormalForm
from ..prose import agree
from ..writer import Writer
from . import spectra
from .spaces import Pair, closure

Named = tuple[str, Matrix]
"""A matrix after its symbol."""

PENCIL_RANK = Fact(
    "pencil",
    "rank of a pencil",
    r"Let $@F_{11}$ be $\rho\times\rho$, and consider"
    + displayed(r"@\Pi(s)=\begin{bmatrix}s@I-@F_{11}&-@F_{12}\\ -@F_{21}&-@F_{22}\end{bmatrix}.")
    + r"Let $\mathcal{X}$ be the controllable subspace of $(@F_{11},@F_{12})$, and"
    r" $\mathcal{U}$ the unobservable subspace of $(@F_{11},@F_{21})$. (a) If $@F_{22}\ne@0$ or"
    r" $\mathcal{X}\not\subseteq\mathcal{U}$, the rank of $@\Pi(s)$ exceeds $\rho$ for all"
    r" large $s$. (b) Otherwise it is $\rho$, except at the eigenvalues of the map that"
    r" $@F_{11}$ induces on $\mathcal{U}/\mathcal{X}$, where it is less.",
    r"(a) For large $s$ the rank is $\rho$ plus that of the Schur complement, which up to sign"
    r" is $@F_{22}+\sum_{k\ge0}s^{-k-1}@F_{21}@F_{11}^k@F_{12}$; and this series is not zero."
    r" (b) In a basis adapted to $\mathcal{X}\subseteq\mathcal{U}$, and with its block columns"
    r" reordered, $@\Pi(s)$ is block triangular with three diagonal blocks. The first is the"
    r" PBH matrix of a controllable pair and the last that of an observable pair, so for every"
    r" $s$ they have full row rank and full column rank. The rank of $@\Pi(s)$ is therefore"
    r" the sum of the three ranks, and the middle block is $s@I$ less the induced map.",
)


def pencil(
    w: Writer, moving: Named, constant: Named, evidence: Pencil, holds: bool, condition: str
) -> None:
    """rank [s M - M A; K] = rank [M; K] at every unstable s, or not, for M moving, K constant."""
    (m, M), n = moving, w.problem.n
    form = NormalForm.of(w.problem.A, M, evidence)
    outcome = f"{condition} {'holds' if holds else 'fails'}"
    if where := w.recall("pencil", M, constant[1]):
        w.say(f"As shown {where}, {outcome}.")
        return
    _constant_rows(w, constant, form.N, condition)
    if not form.N.ncols:
        w.say(f"So both sides equal ${n}$ for every $s$, and {outcome}.")
        return
    shared_rank = n - form.N.ncols
    w.say(
        f"With ${shared_rank}$ subtracted from both sides, the" if shared_rank else "The",
        f"condition says that $s{m}@N-{m}@A@N$ has the rank of ${m}@N$ at every unstable $s$.",
    )
    if not form.rank:
        if holds:
            w.say(f"Here ${m}@N=@0$ and ${m}@A@N=@0$, so {outcome}.")
        else:
            moved = w.matrix(f"{m}@A@N", M @ w.problem.A @ form.N)
            w.say(f"Here ${m}@N=@0$, whereas")
            w.mention(moved, f"is not zero. So {outcome} at every $s$.")
        return
    _normal_form(w, form, m)
    _rank(w, form, evidence, holds)
    w.say(f"Hence {outcome}.")


def _constant_rows(w: Writer, constant: Named, N: Matrix, condition: str) -> None:
    (name, K), shared = constant, f"The rows that the two sides of {condition} share"
    if N.ncols == N.nrows:
        w.say(f"{shared} are zero, if there are any; put $@N=@I$.")
        return
    rows = derived.without_zero_rows(K)
    w.say(f"{shared} are" if rows == K else f"{shared} are, leaving out zero rows,")
    w.show(w.matrix(name if rows == K else r"@C_0", rows))
    rank = f"They have rank ${N.nrows - N.ncols}$"
    if N.ncols:
        w.say(f"{rank}, and their kernel is spanned by", agree(N.ncols, "", "the columns of"))
        w.show(w.matrix("@N", N))
    else:
        w.say(f"{rank}, which is full.")


def _normal_form(w: Writer, form: NormalForm, m: str) -> None:
    rank, (height, width) = form.rank, form.F.shape
    left = "" if derived.is_identity(form.P) else "@P"
    right = "" if derived.is_identity(form.Q) else "@Q"
    changes = [w.matrix(name, X) for name, X in ((left, form.P), (right, form.Q)) if name]
    if changes:
        w.say("Multiplying by the invertible " + ("matrices" if len(changes) > 1 else "matrix"))
        w.show(*changes, end="")
    w.say("changes no rank, and gives" if changes else "Here")
    rows, columns = (rank, height - rank), (rank, width - rank)
    E = Matrix.units(range(rank), height).T @ Matrix.units(range(rank), width)
    w.show(
        w.matrix(f"{left}{m}@N{right}", E, rows, columns),
        w.matrix(f"@F={left}{m}@A@N{right}", form.F, rows, columns),
    )


def _rank(w: Writer, form: NormalForm, evidence: Pencil, holds: bool) -> None:
    """Where the rank of the normal form differs from that of its leading block."""
    rank, F11, F12, F21 = form.rank, form.block(1, 1), form.block(1, 2), form.block(2, 1)
    if evidence.stable is not None and F12.is_zero() and F21.is_zero():
        name = "@F" if F11.shape == form.F.shape else "@F_{11}"
        if name != "@F":
            w.say(f"Outside its leading block ${name}$, of size ${rank}$, the matrix $@F$ is zero.")
        w.say(f"So the rank is ${rank}$ except at the eigenvalues of ${name}$.")
        spectra.stability(w, name, F11, evidence.stable, holds, dual=True)
        return
    w.say(rf"Partition $@F$ as in {w.fact(PENCIL_RANK)}, with $\rho={rank}$; a block may be empty.")
    if evidence.seen is None:
        w.say(r"As $@F_{22}\ne@0$, the rank exceeds $\rho$ for all large $s$.")
        return
    seen = closure(w, Pair(F11, F21, "@F_{11}", "@F_{21}"), evidence.seen, N="@U")
    if evidence.missed is None or evidence.stable is None:
        w.say(
            r"Some column of $@F_{12}$ lies outside the unobservable subspace $\mathcal{U}$, so by",
            r"part~(a) the rank exceeds $\rho$ for all large $s$.",
        )
    elif not seen.free:
        w.say(r"So $\mathcal{U}$ is zero; so are $@F_{12}$ and $@F_{22}$,")
        w.say("and the rank never drops.")
    else:
        _drops(w, seen.hidden(F11), F12.rows(seen.free), evidence.missed, evidence.stable, holds)


def _drops(
    w: Writer, J: Matrix, D: Matrix, controlled: Closure, stable: Stability, holds: bool
) -> None:
    """Part (b) of the fact, where J and D are F11 and F12 within the unobservable subspace."""
    if D.is_zero():
        w.say(
            "As $@F_{12}$ and $@F_{22}$ are zero or empty, by part~(b) the rank drops exactly at",
            "the eigenvalues of $@J$.",
        )
        spectra.stability(w, "@J", J, stable, holds, dual=True)
        return
    w.say("The block $@F_{22}$ is zero or empty, and $@F_{12}=@U@D$ with")
    w.show(w.matrix("@D", D), end=",")
    w.say("so by part~(b) the rank drops exactly at the uncontrollable modes of $(@J,@D)$.")
    space = closure(w, Pair(J.T, D.T, "@J", "@D", dual=True), controlled, "@Y", "@K")
    if space.free:
        w.say("Those modes are the eigenvalues of $@K$.")
        spectra.stability(w, "@K", space.hidden(J.T).T, stable, holds, dual=True)
