"""Arguments about the rank and the kernel of an observability matrix, and their duals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ....exact import Formula, Matrix, Space, vstack
from ....model.evidence import Closure, Minor
from .. import derived, formulas, numbers
from ..matrices import stacked
from ..prose import agree, count, numbered
from ..writer import Writer

BY_HAND = 8
"""The largest size at which a rank or a determinant is left to the reader's pencil."""

MODULAR = "by elimination modulo a prime, which can only underestimate a rank"


@dataclass(frozen=True)
class Pair:
    """Dynamics A and rows M, with their symbols `a` and `m`.

    If `dual`, the symbols are those of a controllability pair, whose transposes are A and M.
    One argument then serves both, with its products reversed and its rows called columns.
    """

    A: Matrix
    M: Matrix
    a: str
    m: str
    dual: bool = False
    row: Callable[[int], str] | None = None
    """The symbol of a row of M, if its rows have symbols."""
    krylov_is_shown: bool = False
    """The proof has just displayed the whole observability or controllability matrix."""

    @property
    def name(self) -> str:
        return f"({self.a},{self.m})"

    @property
    def observable(self) -> str:
        return "controllable" if self.dual else "observable"

    @property
    def detectable(self) -> str:
        return "stabilizable" if self.dual else "detectable"

    @property
    def line(self) -> str:
        """What the reader sees of a row of M."""
        return "column" if self.dual else "row"

    @property
    def across(self) -> str:
        return "row" if self.dual else "column"

    @property
    def krylov_symbol(self) -> str:
        return (r"\mathcal{C}" if self.dual else r"\mathcal{O}") + self.name

    @property
    def krylov(self) -> str:
        """The observability or controllability matrix, within a sentence."""
        return f"${self.krylov_symbol}$"

    @property
    def is_void(self) -> str:
        """The start of a sentence about a pair whose M is zero."""
        return f"As ${self.m}$ is {'zero' if self.M.nrows else 'empty'}"

    @property
    def key(self) -> tuple[Matrix, Matrix, bool]:
        """Equal for pairs that differ only in their symbols and in zero rows."""
        return self.A, derived.without_zero_rows(self.M), self.dual

    def times(self, *factors: str) -> str:
        return "".join(reversed(factors) if self.dual else factors)

    def image(self, rows: str, k: int | str) -> str:
        """These rows times the k-th power of A."""
        if k == 0:
            return rows
        return self.times(rows, self.a if k == 1 else f"{self.a}^{{{k}}}")

    def oriented(self, M: Matrix) -> Matrix:
        return M.T if self.dual else M

    def gathered(self, names: list[str]) -> str:
        """Blocks one under the other or, dually, side by side."""
        if len(names) == 1:
            return names[0]
        return r"[\," + r"\ \ \allowbreak ".join(names) + r"\,]" if self.dual else stacked(*names)

    def first_blocks(self, number: int) -> tuple[str, Matrix]:
        """The symbols and the entries of M, M A, M A^2, ..., so many of them."""
        names = self.gathered([self.image(self.m, k) for k in range(number)])
        return names, self.oriented(vstack(derived.images(self.M, self.A, number)))


def measured(w: Writer) -> Pair:
    """The plant's (A, C)."""
    return Pair(w.problem.A, w.problem.C, "@A", "@C", row=w.row)


def actuated(w: Writer) -> Pair:
    """The plant's (A, B). An absent B has no columns."""
    A, B = w.problem.A, w.problem.B
    return Pair(A.T, Matrix.zeros(0, A.nrows) if B is None else B.T, "@A", "@B", dual=True)


def invertible(name: str, T: Matrix) -> str:
    """Why T, which the checker has found invertible, is so."""
    if derived.is_identity(T):
        return f"Here ${name}$ is the identity."
    if all(len(row) == 1 for row in T.pattern()):
        return f"The matrix ${name}$ only permutes and scales the coordinates, so it is invertible."
    return f"The matrix ${name}$ has full rank" + ("." if T.nrows <= BY_HAND else f", {MODULAR}.")


def show_krylov(w: Writer, pair: Pair) -> None:
    """Display the whole observability or controllability matrix."""
    names, entries = pair.first_blocks(pair.A.nrows)
    w.say(f"The {'controllability' if pair.dual else 'observability'} matrix is")
    w.show(w.matrix(f"{pair.krylov_symbol}={names}", entries))


def is_observable(w: Writer, pair: Pair, evidence: Closure | None = None) -> None:
    """The pair, which has at least one state, is observable or, dually, controllable."""
    if pair.A.nrows == 1:
        w.say(rf"The pair ${pair.name}$ has one state and ${pair.m}\ne@0$,")
        w.say(f"so it is {pair.observable}.")
    else:
        rank_at_least(w, pair, pair.A.nrows, evidence)
        w.say(f"So the rank is full, and ${pair.name}$ is {pair.observable}.")


def rank_at_least(w: Writer, pair: Pair, rank: int, evidence: Closure | None = None) -> None:
    """The observability matrix has at least this rank, which is positive.

    `evidence` is that of the pair's closure, which may hold a minor.
    """
    independent = count(rank, f"independent {pair.line}")
    at_sight = _is_staggered(pair.M, rank)
    minor_helps = pair.row is not None or pair.krylov_is_shown or not at_sight
    if rank == 1:
        w.say(rf"As ${pair.m}\ne@0$, the rank of {pair.krylov} is at least $1$.")
    elif evidence is not None and evidence.minor is not None and minor_helps:
        _minor(w, pair, evidence.minor, evidence.space.pivots)
    elif at_sight:
        w.say(f"In {pair.krylov}, the block ${pair.m}$ alone has {independent}.")
    elif pair.krylov_is_shown:
        w.say(f"There are {independent} in {pair.krylov}.")
    elif pair.A.nrows <= BY_HAND and rank * pair.M.nrows <= 2 * BY_HAND:
        # Each block raises the rank until it stops rising for good, so these blocks suffice.
        w.say(f"There are {independent} in this part of {pair.krylov}:")
        w.show(w.matrix(*pair.first_blocks(rank)))
    else:
        w.say(f"The rank of {pair.krylov} is at least ${rank}$, {MODULAR}.")


def _is_staggered(M: Matrix, rank: int) -> bool:
    """Whether so many rows start in different columns, which shows them independent at sight."""
    return M.is_rational and len({row[0] for row in M.nonzero_columns() if row}) >= rank


def _minor(w: Writer, pair: Pair, minor: Minor, pivots: list[int]) -> None:
    n, outputs = pair.A.nrows, pair.M.nrows
    value = f"{w.value(minor.value)}, which is not zero."
    if isinstance(minor.value, Formula) and numbers.number(minor.value):
        value = f"${formulas.factored(minor.value)}$, which is not zero here."
    measure = "determinant" if len(pivots) == n else f"minor in {numbered(pair.across, pivots)}"
    places = [power * outputs + row for row, power in minor.rows]
    if not pair.krylov_is_shown or max(places) >= n * outputs:
        _show_rows(w, pair, minor)
        w.say(f"Their {measure} is {value}")
    elif places == list(range(n * outputs)):
        w.say(f"Its determinant is {value}")
    else:
        order = "" if places == sorted(places) else ", in that order"
        w.say(f"In {pair.krylov}, take {numbered(pair.line, places)}{order}.")
        w.say(f"Their {measure} is {value}")


def _show_rows(w: Writer, pair: Pair, minor: Minor) -> None:
    def symbol(row: int) -> str:
        if pair.M.nrows == 1:
            return pair.m
        return pair.row(row) if pair.row else f"({pair.m})_{{{row + 1}}}"

    names = pair.gathered([pair.image(symbol(row), power) for row, power in minor.rows])
    rows = w.matrix(names, pair.oriented(minor.matrix))
    w.say(f"Among the {pair.line}s of {pair.krylov} are")
    if pair.M.nrows == 1 or pair.row:
        w.show(rows)
    else:
        w.show(rows, end=",")
        w.say(f"where $({pair.m})_i$ is {pair.line} $i$ of ${pair.m}$.")


def closure(
    w: Writer, pair: Pair, evidence: Closure, N: str = "@N", J: str = "@J", reusable: bool = False
) -> Space:
    """Find the unobservable subspace: a basis N and the map J on it. Dually, N has rows.

    `reusable` says that N and J mean nothing else in this proof, so a later one may borrow them.
    """
    space = evidence.space
    subject = pair.key, tuple(space.pivots)
    where, named = w.recall("closure", subject), w.shown("symbols", subject, N, J)
    if space.dim == 0:
        w.say(f"{pair.is_void}, nothing is {pair.observable}: take ${N}=@I$ and ${J}={pair.a}$.")
    elif not space.free and where:
        w.say(f"As shown {where}, the pair ${pair.name}$ is {pair.observable}.")
    elif not space.free:
        is_observable(w, pair, evidence)
    elif where:
        facts = f"{_spans(pair, N, len(space.free))}, and ${_intertwined(pair, N, J)}$"
        if named:
            w.say(f"Let ${N}$ and ${J}$ be as {named}: {facts}.")
        else:
            w.say(f"As shown {where}, {facts}, where")
            _show_kernel(w, pair, space, N, J, end=".")
    else:
        _partly_observable(w, pair, evidence, N, J)
    if reusable:
        w.recall("symbols", subject, N, J)
    return space


def _partly_observable(w: Writer, pair: Pair, evidence: Closure, N: str, J: str) -> None:
    space, nullity = evidence.space, len(evidence.space.free)
    w.say("The matrices")
    _show_kernel(w, pair, space, N, J, end="")
    w.say(
        f"satisfy ${pair.times(pair.m, N)}=@0$ and ${_intertwined(pair, N, J)}$.",
        f"Hence ${pair.times(pair.image(pair.m, 'k'), N)}=@0$ for all $k$, and as ${N}$ has",
        rf"rank ${nullity}$, {pair.krylov} has rank at most ${space.dim}$.",
    )
    rank_at_least(w, pair, space.dim, evidence)
    w.say(f"Thus the rank is ${space.dim}$, and {_spans(pair, N, nullity)}.")


def _intertwined(pair: Pair, N: str, J: str) -> str:
    return f"{pair.times(pair.a, N)}={pair.times(N, J)}"


def _spans(pair: Pair, N: str, size: int) -> str:
    subject = agree(size, f"${N}$ spans", f"the {pair.across}s of ${N}$ span")
    if pair.dual:
        return f"{subject} the left kernel of {pair.krylov}"
    return f"{subject} the unobservable subspace of ${pair.name}$"


def _show_kernel(w: Writer, pair: Pair, space: Space, N: str, J: str, end: str) -> None:
    kernel, on_kernel = pair.oriented(space.kernel), pair.oriented(space.hidden(pair.A))
    w.show(w.matrix(N, kernel), w.matrix(J, on_kernel), end=end)
