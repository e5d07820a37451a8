"""The values and evidence of a claim about a problem with symbols or constants.

Such a claim is a tree of cases with an ordinary claim at each leaf. Its `values` are a
`Conditional` and its `evidence` a `CaseTree`, whatever its kind.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..exact import Number
from ..exact.symbols.conditions import Comparison, Condition

if TYPE_CHECKING:
    from ..exact.symbols.emptiness import Emptiness
    from ..exact.symbols.laws import Identity
    from .claim import AnyClaim


@dataclass(frozen=True, eq=False)
class End:
    """Nothing more is done in this case. With no Leaf above it, it has no verdict."""


@dataclass(frozen=True, eq=False)
class Empty:
    why: Emptiness


@dataclass(frozen=True, eq=False)
class Split:
    test: Comparison
    then: Branch
    otherwise: Branch


@dataclass(frozen=True, eq=False)
class Solve:
    """`zero` is zero in this case and linear in the variable `name`, which is then replaced."""

    name: str
    zero: Number
    then: Branch


@dataclass(frozen=True, eq=False)
class Leaf:
    """The claim in this case, after those it rests on. `case` is its place in Conditional.cases.

    The splits of `then` only serve to compare the verdict with the conditions that are stated.
    """

    claims: list[AnyClaim]
    case: int | None
    then: Branch

    @property
    def claim(self) -> AnyClaim:
        return self.claims[-1]


Branch = End | Empty | Split | Solve | Leaf


@dataclass(frozen=True, eq=False)
class CaseTree:
    """`point` meets the assumptions. `order` lists the variables, the least significant first,
    and `factors` help the checker to factor; neither asserts anything."""

    point: dict[str, Number]
    order: list[str]
    identities: list[Identity]
    factors: list[Number]
    tree: Branch


@dataclass(frozen=True, eq=False)
class CaseValues:
    """Exactly where `when` is true, the claim has this verdict and these values of its kind."""

    when: Condition
    holds: bool
    values: Any


@dataclass(frozen=True, eq=False)
class Conditional:
    """The claim holds exactly where `condition` is true. Without one it is unfinished, and
    `cases` are the part that is settled. With one, there are `cases` if some value varies.

    `values` are of the kind's own type, and those that are named in `common` hold in every case.
    """

    condition: Condition | None
    cases: list[CaseValues]
    values: Any
    common: tuple[str, ...]


Path = tuple[Comparison, ...]
Steps = tuple[Comparison | Solve, ...]


def routes(
    branch: Branch, path: Path = (), steps: Steps = ()
) -> Iterator[tuple[Leaf | End, Path, Steps]]:
    """Each case that may not be empty, the comparisons that set it apart from the others, and
    every step that leads to it.

    Of an equation and its opposite, the opposite comes first: so the generic case does.
    """
    if isinstance(branch, Leaf | End):
        yield branch, path, steps
    elif isinstance(branch, Solve):
        yield from routes(branch.then, path, (*steps, branch))
    elif isinstance(branch, Split):
        sides = [(branch.test, branch.then), (~branch.test, branch.otherwise)]
        living = [side for side in sides if not is_empty(side[1])]
        for test, side in sorted(living, key=lambda side: 0 in side[0].signs):
            yield from routes(side, (*path, test) if len(living) > 1 else path, (*steps, test))


def leaves(branch: Branch) -> Iterator[tuple[Leaf | End, Path]]:
    """The `routes` without their steps."""
    return ((leaf, path) for leaf, path, _ in routes(branch))


def with_leaves(branch: Branch, change: Callable[[Leaf | End], Branch]) -> Branch:
    """The same tree, with something else in the place of each case that `leaves` gives."""
    if isinstance(branch, Split):
        then, otherwise = (with_leaves(side, change) for side in (branch.then, branch.otherwise))
        return Split(branch.test, then, otherwise)
    if isinstance(branch, Solve):
        return Solve(branch.name, branch.zero, with_leaves(branch.then, change))
    return branch if isinstance(branch, Empty) else change(branch)


def is_empty(branch: Branch) -> bool:
    if isinstance(branch, Split):
        return is_empty(branch.then) and is_empty(branch.otherwise)
    return is_empty(branch.then) if isinstance(branch, Solve) else isinstance(branch, Empty)
