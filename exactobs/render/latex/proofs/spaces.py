"""Arguments about the rank and the kernel of an observability matrix, and their duals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ....exact import Matrix, Space, vstack
from ....model import Json
from .. import derived
from ..matrices import beside, stacked
from ..prose import agree, count, joined
from ..writer import Writer

BY_HAND = 8
"""The largest size at which a rank or a determinant is left to the reader's pencil."""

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
        """The observability or controllability matrix, as a noun phrase."""
        if self.dual:
            return f"the controllability matrix of ${self.name}$"
        return rf"$\mathcal{{O}}{self.name}$"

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
        return names[0] if len(names) == 1 else (beside if self.dual else stacked)(*names)


def measured(w: Writer) -> Pair:
    return Pair(w.problem.A, w.problem.C, "@A", "@C", row=w.row)


def rank_at_least(w: Writer, pair: Pair, rank: int, evidence: Json | None = None) -> None:
    """The observability matrix has at least this rank, which is positive.

    `evidence` is that of the pair's closure, which may hold a minor.
    """
    n, minor = pair.A.nrows, (evidence or {}).get("minor")
    blocks = derived.images(pair.M, pair.A, rank) if n <= BY_HAND else []
    line = "column" if pair.dual else "row"
    if minor is not None and evidence is not None and rank > 1:
        _minor(w, pair, minor, evidence["space"]["pivots"])
    elif rank == 1:
        w.say(f"The rank is at least $1$, as ${pair.m}" + r"\ne@0$.")
    elif _has_units(pair.M, rank):
        w.say(f"The matrix ${pair.m}$ alone has {count(rank, f'independent {line}')}.")
    elif blocks and 0 < rank * pair.M.nrows <= 2 * BY_HAND:
        names = pair.gathered([pair.image(pair.m, k) for k in range(rank)])
        w.say(f"There are {count(rank, f'independent {line}')} in")
        w.show(w.matrix(names, pair.oriented(vstack(blocks))))
    else:
        w.say(f"The rank is at least ${rank}$, {MODULAR}.")


def _has_units(M: Matrix, rank: int) -> bool:
    """Whether so many rows start in different columns, which shows them independent at sight."""
    return len({row[0] for row in M.nonzero_columns() if row}) >= rank


def _minor(w: Writer, pair: Pair, minor: Json, pivots: list[int]) -> None:
    line, across = ("column", "row") if pair.dual else ("row", "column")
    whole = pair.M.nrows == 1
    row = pair.row or (lambda i: f"({pair.m})_{{{i + 1}}}")
    names = pair.gathered([pair.image(pair.m if whole else row(i), k) for i, k in minor["rows"]])
    numbered = "" if whole or pair.row else f", where a subscript picks a {line},"
    w.say(f"The matrix of {count(len(pivots), line)} of {pair.krylov}{numbered}")
    w.show(w.matrix(names, pair.oriented(derived.read(minor["matrix"]))), end="")
    value = w.value(minor["value"])
    if len(pivots) == pair.A.nrows:
        w.say(rf"has the determinant {value}, which is not zero.")
    else:
        places = joined([str(j + 1) for j in pivots])
        w.say(rf"has the non-zero minor {value} in {across}s {places}.")


def closure(w: Writer, pair: Pair, evidence: Json, N: str = "@N", J: str = "@J") -> Space:
    """Find the unobservable subspace: a basis N and the map J on it. Dually, N has rows."""
    n = pair.A.nrows
    space = derived.space(evidence["space"], n)
    where = w.recall("closure", pair.key, tuple(space.pivots))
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
        w.say(f"As shown {where}, {_basis(pair, N)}, and ${_intertwined(pair, N, J)}$, where")
        _show_kernel(w, pair, space, N, J, end=".")
    else:
        _partial(w, pair, evidence, space, N, J)
    return space


def _full(w: Writer, pair: Pair, evidence: Json, quality: str) -> None:
    n = pair.A.nrows
    if n == 1:
        w.say(rf"The pair ${pair.name}$ has one state and ${pair.m}\ne@0$, so it is {quality}.")
        return
    if evidence.get("minor") is None:
        w.say(f"Consider {pair.krylov}.")
    rank_at_least(w, pair, n, evidence)
    w.say(f"So {pair.krylov} has the full rank ${n}$, and the pair is {quality}.")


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
    w.say(f"Thus {_basis(pair, N, hidden)}.")


def _intertwined(pair: Pair, N: str, J: str) -> str:
    return f"{pair.times(pair.a, N)}={pair.times(N, J)}"


def _basis(pair: Pair, N: str, size: int = 2) -> str:
    line = "row" if pair.dual else "column"
    subject = agree(size, f"${N}$ spans", f"the {line}s of ${N}$ span")
    if pair.dual:
        return f"{subject} the left kernel of {pair.krylov}"
    return f"{subject} the unobservable subspace of ${pair.name}$"


def _show_kernel(w: Writer, pair: Pair, space: Space, N: str, J: str, end: str) -> None:
    kernel, hidden = pair.oriented(space.kernel), pair.oriented(space.hidden(pair.A))
    w.show(w.matrix(N, kernel), w.matrix(J, hidden), end=end)
