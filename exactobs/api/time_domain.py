"""The warning that goes with verdicts when nobody said which time domain is meant."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from .. import checker
from ..claims import Request, decide
from ..errors import InputError
from ..exact.symbols.conditions import FALSE, TRUE, Condition, Junction
from ..model import KINDS, Certificate, Problem
from ..model.certificate import Remark
from ..model.observer import total_order

_MOST_STATES = 30
_MOST_ROWS = 40
_MOST_OBSERVER_STATES = 40
_SLOW_SECONDS = 1.0
_SEARCH_SECONDS = 0.25

_ASSUMED = "discrete time was assumed."
_ADVICE = 'Say which you mean: --time continuous or discrete (in Python, time="continuous").'


def time_warning(certificate: Certificate, request: Request, seconds: float = 0) -> str | None:
    """Which verdicts would differ in continuous time; None if the assumption does no harm.

    `seconds` is what the certificate took. A large or slow problem is not solved again, and
    its warning says only that the time was assumed.
    """
    problem = certificate.problem
    found = {
        c.kind: c.condition for c in certificate.claims if not KINDS[c.kind].same_in_both_times
    }
    if not problem.time_assumed or not found:
        return None
    if seconds > _SLOW_SECONDS or not is_small(problem):
        return f"{_ASSUMED} {_ADVICE}"
    other = _continuous_verdicts(problem, request, list(found))
    compared = {kind: x for kind, x in other.items() if found.get(kind) and x}
    differing: dict[Condition, list[str]] = {TRUE: [], FALSE: []}
    for kind in found:
        if kind in compared and not _alike(compared[kind], found[kind]):
            differing.setdefault(compared[kind], []).append(kind)
    verbs: dict[Condition, str] = {TRUE: "hold", FALSE: "fail"}
    changes = [
        f"{_joined(kinds)} would {verbs.get(condition, f'hold exactly when {condition.text}')}"
        for condition, kinds in differing.items()
        if kinds
    ]
    if changes:
        text = f"{_ASSUMED} In continuous time, {'; '.join(changes)}. {_ADVICE}"
        return Remark.about((kind for kinds in differing.values() for kind in kinds), text)
    return None if len(compared) == len(found) else f"{_ASSUMED} {_ADVICE}"


def _alike(one: Condition, other: Condition | None) -> bool:
    """Whether they are written the same way, up to the order of their parts."""
    if not isinstance(one, Junction) or not isinstance(other, Junction):
        return one == other
    return one.every == other.every and set(one.parts) == set(other.parts)


def is_small(problem: Problem) -> bool:
    observer_states = total_order(problem.observer)
    return (
        problem.n <= _MOST_STATES
        and max(len(problem.rows), len(problem.sensors)) <= _MOST_ROWS
        and observer_states <= _MOST_OBSERVER_STATES
    )


def _continuous_verdicts(
    problem: Problem, request: Request, kinds: list[str]
) -> dict[str, Condition | None]:
    """Checked verdicts in continuous time, for those of the kinds that have one there."""
    continuous = replace(problem, time="continuous", time_assumed=False)
    allowed = _SEARCH_SECONDS if problem.is_rational else _SLOW_SECONDS
    hurried = replace(request, time_limit=min(request.time_limit, allowed))

    def verdicts(asked: list[str]) -> dict[str, Condition | None]:
        certificate = decide(continuous, replace(hurried, claims=tuple(asked)))
        checker.verify(certificate.data())
        return {claim.kind: claim.condition for claim in certificate.claims}

    with suppress(InputError, checker.Rejected):
        return verdicts(kinds)
    found: dict[str, Condition | None] = {}
    for kind in kinds:  # one of them exists in discrete time only
        with suppress(InputError, checker.Rejected):
            found |= verdicts([kind])
    return found


def _joined(kinds: list[str]) -> str:
    return kinds[0] if len(kinds) == 1 else f"{', '.join(kinds[:-1])} and {kinds[-1]}"
