"""The order of a report on one plant: the answers first, then the modes, then the coordinates."""

from __future__ import annotations

from collections.abc import Sequence

from ...exact import Matrix
from ...model import AnyClaim, Problem
from .layout import Lines

_LEADING = (
    *("stable", "observable", "detectable", "reconstructible"),
    *("controllable", "stabilizable", "null-controllable"),
)
_DECOMPOSITIONS = {
    "kalman-decomposition": (
        *("controllable and observable", "only controllable", "only observable"),
        "uncontrollable and unobservable",
    ),
    "controllable-decomposition": ("controllable", "uncontrollable"),
    "observable-decomposition": ("observable", "unobservable"),
}
"""What the states of each block are."""

SCREENFUL = 40
"""A longer report leaves out the matrices of the claims that are `dispensable`."""


def is_overview(problem: Problem, claims: Sequence[AnyClaim]) -> bool:
    """Whether this is the whole report on one plant, as opposed to a network or a few claims."""
    kinds = {claim.kind for claim in claims}
    alone = not problem.sensors or (problem.single and len(problem.sensors) == 1)
    return alone and "stable" in kinds and not kinds.isdisjoint(_DECOMPOSITIONS)


def sections(claims: Sequence[AnyClaim]) -> list[list[AnyClaim]]:
    """Each is set apart and aligned by itself, so a long name narrows only its own section."""
    by_kind = {claim.kind: claim for claim in claims}

    def taken(*kinds: str) -> list[AnyClaim]:
        return [by_kind.pop(kind) for kind in kinds if kind in by_kind]

    leading, modes, coordinates = taken(*_LEADING), taken("modes"), taken(*_DECOMPOSITIONS)
    return [part for part in (leading, list(by_kind.values()), modes, coordinates) if part]


def dispensable(problem: Problem, claims: Sequence[AnyClaim]) -> list[str]:
    """Kalman's decomposition refines the observable one. With symbols each has many cases."""
    by_kind = {claim.kind: claim for claim in claims}
    found = [kind for kind in _DECOMPOSITIONS if kind in by_kind and by_kind[kind].decided]
    spared = [kind for k, kind in enumerate(found) if k or by_kind[kind].is_tree]
    return [kind for kind in reversed(spared) if kind not in problem.expect]


def changes_nothing(claim: AnyClaim) -> bool:
    """Whether it is a decomposition with one block and T = I, whose matrices are the plant's."""
    if claim.kind not in _DECOMPOSITIONS or claim.is_tree or not claim.decided:
        return False
    T = claim.values.T
    return bool(max(claim.values.sizes) == T.nrows and T == Matrix.eye(T.nrows))


def shortened(claim: AnyClaim, words: Lines) -> Lines:
    """A decomposition without its matrices."""
    if claim.is_tree:
        return ["see certify --full"]
    if not changes_nothing(claim):
        return [f"{words[0]}; for T see certify --full"]
    block = claim.values.sizes.index(claim.values.T.nrows)
    return [f"T = I: every state is {_DECOMPOSITIONS[claim.kind][block]}"]
