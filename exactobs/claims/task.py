"""What was asked about a problem, and the analyses that its claims share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf

from ..model import KINDS, AnyClaim, Certificate, Claim, Kind, Problem, Row
from ..model.claim import AnyKind, E, V
from .evidence import Map, Pair
from .rowsets import RowSets

Progress = Callable[[str], None]

_LEAST_SECONDS = 2.0
"""Every claim gets this long, so a limit of 0 cuts the searches short and leaves the rest."""

_SECONDS_TO_WRITE_UP = 20.0


def quiet(message: str) -> None:
    """The progress display that shows nothing."""


@dataclass(frozen=True)
class Request:
    """`claims` replaces the default list. `leaders` and `rows` are the user's own sets.

    The time limit is for searches, and if `bounded` for every claim.
    """

    claims: tuple[str, ...] | None = None
    leaders: tuple[str, ...] | None = None
    rows: tuple[Row, ...] | None = None
    time_limit: float = 60.0
    bounded: bool = False

    def allowance(self, problem: Problem, kind: str | None = None) -> float:
        """The seconds after which a claim, or other work, is given up whatever it is doing."""
        if not self.bounded:
            return inf
        if kind is not None and (KINDS[kind].searches or not problem.is_rational):
            return self.time_limit + max(_SECONDS_TO_WRITE_UP, self.time_limit / 2)
        return max(self.time_limit, _LEAST_SECONDS)


Ask = Callable[[Problem, Request], Certificate]
"""Decides claims about another problem."""


class Task:
    def __init__(
        self, problem: Problem, request: Request, progress: Progress = quiet, ask: Ask | None = None
    ) -> None:
        self.problem, self.request, self.progress, self.ask = problem, request, progress, ask
        self.decided: dict[str, AnyClaim] = {}

    def earlier(self, kind: Kind[V, E]) -> Claim[V, E]:
        """A claim that is already decided, such as one that the present claim rests on."""
        return self.decided[kind.name]

    def take_over(self, other: Task) -> None:
        """Begin with the analyses of a larger case. Copies keep what is learnt here from it."""
        for name in ("dynamics", "outputs", "inputs"):
            if name in vars(other) and name not in vars(self):
                setattr(self, name, getattr(other, name).copy())

    @cached_property
    def dynamics(self) -> Map:
        return Map(self.problem.A, self.problem.discrete)

    @cached_property
    def outputs(self) -> Pair:
        return Pair(self.problem.A, self.problem.C, self.problem.discrete)

    @cached_property
    def inputs(self) -> Pair:
        """The dual pair, whose observability is the plant's controllability."""
        assert self.problem.B is not None
        return Pair(self.problem.A.T, self.problem.B.T, self.problem.discrete)

    @cached_property
    def row_sets(self) -> RowSets:
        return RowSets(self.problem)


Solvers = dict[AnyKind, Callable[[Task], AnyClaim]]
"""The kinds that one module decides."""
