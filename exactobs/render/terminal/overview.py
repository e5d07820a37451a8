"""The order of a report on one plant: the answers first, then the modes, then the coordinates."""

from __future__ import annotations

from collections.abc import Sequence

from ...exact import Matrix
from ...model import AnyClaim, Problem
from .cases import Sentence
from .layout import Lines
from .wording import Wording

_LEADING = (
    *("stable", "observable", "detectable", "reconstructible"),
    *("controllable", "stabilizable", "null-controllable"),
)
_KEPT_LONGEST = (
    *("transfer-function", "controllable", "stable", "observable"),
    *("unknown-input-observer", "feedback", "rate", "observer"),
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
"""A longer report shortens the claims that are `dispensable`."""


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
    """The kinds that a long report on a whole problem may shorten, in the order to do so.

    Kalman's decomposition refines the observable one. With symbols every claim has cases, and
    those of the first questions, or about the user's own gains, are the last to go.
    """
    by_kind = {claim.kind: claim for claim in claims if claim.decided}
    if "stable" not in by_kind:
        return []
    found = [kind for kind in _DECOMPOSITIONS if kind in by_kind and is_overview(problem, claims)]
    spared = [kind for k, kind in enumerate(found) if k or by_kind[kind].is_tree][::-1]
    trees = [kind for kind in by_kind if by_kind[kind].is_tree and kind not in spared][::-1]
    spared += [kind for kind in trees if kind not in _KEPT_LONGEST]
    spared += [kind for kind in _KEPT_LONGEST if kind in trees]
    return [kind for kind in spared if kind not in problem.expect]


def changes_nothing(claim: AnyClaim) -> bool:
    """Whether it is a decomposition with one block and T = I, whose matrices are the plant's."""
    if claim.kind not in _DECOMPOSITIONS or not claim.decided:
        return False
    T = claim.values.T
    return bool(max(claim.values.sizes) == T.nrows and T.is_rational and T == Matrix.eye(T.nrows))


def shortened(sentence: Sentence, is_spared: bool) -> Sentence:
    """A decomposition loses its matrices if they are the plant's, or if it is to be spared."""

    def short(w: Wording, claim: AnyClaim) -> Lines:
        if changes_nothing(claim):
            block = claim.values.sizes.index(claim.values.T.nrows)
            return [f"T = I: every state is {_DECOMPOSITIONS[claim.kind][block]}"]
        words = sentence(w, claim)
        if is_spared and claim.kind in _DECOMPOSITIONS:
            return [f"{words[0]}; for T see certify --full"]
        return words

    return short
