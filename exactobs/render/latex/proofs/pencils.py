"""The argument for the rank conditions (5) and (10), which must hold at every unstable s."""

from __future__ import annotations

from ....exact import Matrix
from ....model import Json
from .. import derived
from ..derived import Pencil
from ..writer import Writer
from . import spectra
from .spaces import Pair, closure

Named = tuple[str, Matrix]


def pencil(
    w: Writer, moving: Named, constant: Named, evidence: Json, holds: bool, condition: str
) -> None:
    """rank [s M - M A; K] = rank [M; K] at every unstable s, or not, for M moving, K constant."""
    (m, M), n = moving, w.problem.n
    form = Pencil.of(w.problem.A, M, evidence)
    outcome = f"{condition} {'holds' if holds else 'fails'}"
    if where := w.recall("pencil", M, constant[1]):
        w.say(f"As shown {where}, {outcome}.")
        return
    _constant_rows(w, constant, form.N, condition)
    if not form.N.ncols:
        w.say(f"So both sides equal ${n}$ for every $s$, and {outcome}.")
        return
    w.say(
        f"Subtracting ${n - form.N.ncols}$ from both sides, the" if form.N.ncols < n else "The",
        f"condition says that $s{m}@N-{m}@A@N$ has the rank of ${m}@N$ at every unstable $s$.",
    )
    if not form.rank:
        moved = M @ w.problem.A @ form.N
        w.say(f"Here ${m}@N=@0$" + (f" and ${m}@A@N=@0$, so {outcome}." if holds else ", whereas"))
        if not holds:
            w.mention(w.matrix(f"{m}@A@N", moved), f"is not zero. So {outcome} at every $s$.")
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
    w.say(f"{shared} are" + ", leaving out zero rows," * (rows != K))
    w.show(w.matrix(name if rows == K else r"@C_0", rows))
    rank = f"They have rank ${N.nrows - N.ncols}$"
    if N.ncols:
        w.say(f"{rank}, and their kernel is spanned by{' the columns of' * (N.ncols > 1)}")
        w.show(w.matrix("@N", N))
    else:
        w.say(f"{rank}, which is full.")


def _normal_form(w: Writer, form: Pencil, m: str) -> None:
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


def _rank(w: Writer, form: Pencil, evidence: Json, holds: bool) -> None:
    rank, F11, F12, F21 = form.rank, form.block(1, 1), form.block(1, 2), form.block(2, 1)
    if F12.is_zero() and F21.is_zero() and form.block(2, 2).is_zero():
        name = "@F" if F11.shape == form.F.shape else "@F_{11}"
        if name != "@F":
            w.say(f"Outside its leading block ${name}$, of size ${rank}$, the matrix $@F$ is zero.")
        w.say(f"So the rank is ${rank}$ except at the eigenvalues of ${name}$.")
        spectra.stability(w, name, F11, evidence["stable"], holds, dual=True)
        return
    w.say(rf"Partition $@F$ as in {w.lemma('pencil')}, with $\rho={rank}$; a block may be empty.")
    if not form.block(2, 2).is_zero():
        w.say(r"As $@F_{22}\ne@0$, the rank exceeds $\rho$ for all large $s$.")
        return
    seen = closure(w, Pair(F11, F21, "@F_{11}", "@F_{21}"), evidence["seen"], N="@U")
    if evidence.get("missed") is None:
        w.say(
            r"Some column of $@F_{12}$ lies outside the unobservable subspace $\mathcal{U}$, so by",
            r"part~(a) the rank exceeds $\rho$ for all large $s$.",
        )
    elif not seen.free:
        w.say(
            r"So $\mathcal{U}$ is zero; so are $@F_{12}$ and $@F_{22}$, and the rank never drops."
        )
    else:
        _drops(w, seen.hidden(F11), F12.rows(seen.free), evidence, holds)


def _drops(w: Writer, J: Matrix, D: Matrix, evidence: Json, holds: bool) -> None:
    """Part (b) of the lemma, where J and D are F11 and F12 within the unobservable subspace."""
    if D.is_zero():
        w.say(
            "As $@F_{12}$ and $@F_{22}$ are zero or empty, by part~(b) the rank drops exactly at",
            "the eigenvalues of $@J$.",
        )
        spectra.stability(w, "@J", J, evidence["stable"], holds, dual=True)
        return
    w.say("The block $@F_{22}$ is zero or empty, and $@F_{12}=@U@D$ with")
    w.show(w.matrix("@D", D), end=",")
    w.say("so by part~(b) the rank drops exactly at the uncontrollable modes of $(@J,@D)$.")
    missed = closure(w, Pair(J.T, D.T, "@J", "@D", dual=True), evidence["missed"], "@Y", "@K")
    if missed.free:
        w.say("Those modes are the eigenvalues of $@K$.")
        spectra.stability(w, "@K", missed.hidden(J.T).T, evidence["stable"], holds, dual=True)
