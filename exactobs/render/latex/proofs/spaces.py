"""Arguments about the rank and the kernel of an observability matrix, and their duals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ....exact import Matrix, Space, vstack
from ....model import Json
from .. import derived
from ..matrices import stacked
from ..prose import agree, count, joined
from ..writer import Writer

BY_HAND = 8
"""The largest size at which a rank or a determinant is left to the reader's pencil."""

_ONE_CLOSURE = ("observable", "detectable", "controllable", "stabilizable", "modes")
"""The proofs in which N and J have one meaning, so that a later proof can borrow them."""

MODULAR = "by elimination modulo a prime, which can only underestimate a rank"


@dataclass(frozen=True)
class Pair:
    """Dynamics A and rows M, with their symbols.

    If `dual`, the symbols are those of a controllability pair, whose transposes are A and M.
    """

    A: Matrix
    M: Matrix
    a: str
    m: str
    dual: bool = False
    row: Callable[[int], str] | None = None

    @property
    def name(self) -> str:
        return f"({self.a},{self.m})"

    @property
    def krylov(self) -> str:
        """The observability or controllability matrix."""
        return rf"$\mathcal{{{'C' if self.dual else 'O'}}}{self.name}$"

    @property
    def key(self) -> tuple[Matrix, Matrix, bool]:
        """Equal for pairs that differ only in their symbols and in zero rows."""
        return self.A, derived.without_zero_rows(self.M), self.dual

    def times(self, *factors: str) -> str:
        return "".join(reversed(factors) if self.dual else factors)

    def image(self, rows: str, k: int | str) -> str:
        """These rows times the k-th power of A."""
        return self.times(rows, "" if k == 0 else self.a if k == 1 else f"{self.a}^{{{k}}}")

    def oriented(self, M: Matrix) -> Matrix:
        return M.T if self.dual else M

    def gathered(self, names: list[str]) -> str:
        if len(names) == 1:
            return names[0]
        return r"[\," + r"\ \ \allowbreak ".join(names) + r"\,]" if self.dual else stacked(*names)


def measured(w: Writer) -> Pair:
    return Pair(w.problem.A, w.problem.C, "@A", "@C", row=w.row)


def rank_at_least(w: Writer, pair: Pair, rank: int, evidence: Json | None = None) -> None:
    """The observability matrix has at least this rank, which is positive.

    `evidence` is that of the pair's closure, which may hold a minor.
    """
    n, minor = pair.A.nrows, (evidence or {}).get("minor")
    at_sight = _has_units(pair.M, rank)
    independent = count(rank, "independent column" if pair.dual else "independent row")
    if (
        minor is not None
        and evidence is not None
        and rank > 1
        and not (at_sight and pair.row is None)
    ):
        _minor(w, pair, minor, evidence["space"]["pivots"])
    elif rank == 1:
        w.say(rf"As ${pair.m}\ne@0$, the rank of {pair.krylov} is at least $1$.")
    elif at_sight:
        w.say(f"In {pair.krylov}, the block ${pair.m}$ alone has {independent}.")
    elif n <= BY_HAND and rank * pair.M.nrows <= 2 * BY_HAND:
        blocks = derived.images(pair.M, pair.A, rank)
        names = pair.gathered([pair.image(pair.m, k) for k in range(rank)])
        w.say(f"There are {independent} in this part of {pair.krylov}:")
        w.show(w.matrix(names, pair.oriented(vstack(blocks))))
    else:
        w.say(f"The rank of {pair.krylov} is at least ${rank}$, {MODULAR}.")


def _has_units(M: Matrix, rank: int) -> bool:
    """Whether so many rows start in different columns, which shows them independent at sight."""
    return len({row[0] for row in M.nonzero_columns() if row}) >= rank


def _minor(w: Writer, pair: Pair, minor: Json, pivots: list[int]) -> None:
    line, across = ("column", "row") if pair.dual else ("row", "column")
    whole = pair.M.nrows == 1
    row = pair.row or (lambda i: f"({pair.m})_{{{i + 1}}}")
    names = pair.gathered([pair.image(pair.m if whole else row(i), k) for i, k in minor["rows"]])
    w.say(f"Among the {line}s of {pair.krylov} are")
    numbered = not whole and pair.row is None
    w.show(
        w.matrix(names, pair.oriented(derived.read(minor["matrix"]))), end="," if numbered else "."
    )
    w.say(f"where $({pair.m})_i$ is {line} $i$ of ${pair.m}$." * numbered)
    value = w.value(minor["value"])
    if len(pivots) == pair.A.nrows:
        w.say(f"Their determinant is {value}, which is not zero.")
    else:
        places = joined([str(j + 1) for j in pivots])
        w.say(f"Their minor in {across}s {places} is {value}, which is not zero.")


def closure(w: Writer, pair: Pair, evidence: Json, N: str = "@N", J: str = "@J") -> Space:
    """Find the unobservable subspace: a basis N and the map J on it. Dually, N has rows."""
    n = pair.A.nrows
    space = derived.space(evidence["space"], n)
    fact = ("closure", pair.key, tuple(space.pivots))
    where = w.recall(*fact)
    quality = "controllable" if pair.dual else "observable"
    if space.dim == 0:
        w.say(
            f"As ${pair.m}$ is {'zero' if pair.M.nrows else 'empty'}, nothing is {quality}:",
            f"take ${N}=@I$ and ${J}={pair.a}$.",
        )
    elif space.dim == n and where:
        w.say(f"As shown {where}, the pair ${pair.name}$ is {quality}.")
    elif space.dim == n:
        _full(w, pair, evidence, quality)
    elif where:
        facts = f"{_basis(pair, N, len(space.free))}, and ${_intertwined(pair, N, J)}$"
        if w.prover(*fact) in _ONE_CLOSURE and (N, J) == ("@N", "@J"):
            w.say(f"Let $@N$ and $@J$ be as {where}: {facts}.")
        else:
            w.say(f"As shown {where}, {facts}, where")
            _show_kernel(w, pair, space, N, J, end=".")
    else:
        _partial(w, pair, evidence, space, N, J)
    return space


def _full(w: Writer, pair: Pair, evidence: Json, quality: str) -> None:
    n = pair.A.nrows
    if n == 1:
        w.say(rf"The pair ${pair.name}$ has one state and ${pair.m}\ne@0$, so it is {quality}.")
        return
    rank_at_least(w, pair, n, evidence)
    w.say(f"So the rank is full, and ${pair.name}$ is {quality}.")


def _partial(w: Writer, pair: Pair, evidence: Json, space: Space, N: str, J: str) -> None:
    hidden = space.n - space.dim
    w.say("The matrices")
    _show_kernel(w, pair, space, N, J, end="")
    w.say(
        f"satisfy ${pair.times(pair.m, N)}=@0$ and ${_intertwined(pair, N, J)}$.",
        f"Hence ${pair.times(pair.image(pair.m, 'k'), N)}=@0$ for all $k$, and as ${N}$ has",
        rf"rank ${hidden}$, {pair.krylov} has rank at most ${space.dim}$.",
    )
    rank_at_least(w, pair, space.dim, evidence)
    w.say(f"Thus the rank is ${space.dim}$, and {_basis(pair, N, hidden)}.")


def _intertwined(pair: Pair, N: str, J: str) -> str:
    return f"{pair.times(pair.a, N)}={pair.times(N, J)}"


def _basis(pair: Pair, N: str, size: int) -> str:
    line = "row" if pair.dual else "column"
    subject = agree(size, f"${N}$ spans", f"the {line}s of ${N}$ span")
    if pair.dual:
        return f"{subject} the left kernel of {pair.krylov}"
    return f"{subject} the unobservable subspace of ${pair.name}$"


def _show_kernel(w: Writer, pair: Pair, space: Space, N: str, J: str, end: str) -> None:
    kernel, hidden = pair.oriented(space.kernel), pair.oriented(space.hidden(pair.A))
    w.show(w.matrix(N, kernel), w.matrix(J, hidden), end=end)
