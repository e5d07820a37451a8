"""The claim that some observer converges whatever the unknown input w is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from ...exact import Matrix
from ..claim import Kind, Need, Node, Nothing
from ..codec import Width
from ..evidence import Detects, Escape, Square
from ..hearing import Hearing
from ..problem import Problem
from .needs import OUTPUTS


def _states(problem: Problem, known: Any) -> int:
    return Hearing(problem, known.lags).n


def _outputs(problem: Problem, known: Any) -> int:
    return sum(problem.sensors[name].nrows for name in known.lags)


_ONE_COLUMN_AN_OUTPUT = Width(_outputs)
_ONE_COLUMN_A_ROW_OF_T = Width(lambda problem, known: known.T.nrows)
_ONE_COLUMN_AN_UNKNOWN_INPUT = Width(lambda problem, known: problem.Bw.ncols if problem.Bw else 0)


@dataclass(frozen=True)
class Undisturbed:
    """Rows that w does not enter: T Bw = 0, T A = F T + G C and L = H T + J C.

    The matrices A, Bw, C and L are those of `Hearing(problem, lags)`.
    """

    lags: dict[str, int]
    T: Annotated[Matrix, Width(_states)]
    F: Square
    G: Annotated[Matrix, _ONE_COLUMN_AN_OUTPUT]
    H: Annotated[Matrix, _ONE_COLUMN_A_ROW_OF_T]
    J: Annotated[Matrix, _ONE_COLUMN_AN_OUTPUT]


_OF_THE_ROWS = Width(lambda problem, known: known.rows.T.nrows)
_OF_THEIR_OUTPUTS = Width(lambda problem, known: _outputs(problem, known.rows))


@dataclass(frozen=True)
class Served:
    """These nodes want one L. The outputs give R T = M C, from which H T is detectable under F."""

    nodes: list[Node]
    rows: Undisturbed
    R: Annotated[Matrix, _OF_THE_ROWS]
    M: Annotated[Matrix, _OF_THEIR_OUTPUTS]
    detects: Annotated[Detects, _OF_THE_ROWS]


@dataclass(frozen=True)
class AllServed:
    served: list[Served]


@dataclass(frozen=True)
class Obstacle:
    """Why this node can have no such observer. Other nodes may fail too, for either reason."""

    reason: Literal["rank", "zero"]
    node: Node


@dataclass(frozen=True)
class Unannounced:
    """From rest, these values of w (a row for each step) move L x before the node hears of it.

    In continuous time the rows are the derivatives of w at 0.
    """

    inputs: Annotated[Matrix, _ONE_COLUMN_AN_UNKNOWN_INPUT]


@dataclass(frozen=True)
class UnstableZero:
    """With w = `feedback` x, the `escape` shows in L x and in no sensor with a path to the node.

    By `rows` the rank condition holds for those sensors, so its mode is an invariant zero.
    """

    rows: Undisturbed
    feedback: Matrix
    escape: Escape


UNKNOWN_INPUT_OBSERVER = Kind[Nothing | Obstacle, AllServed | Unannounced | UnstableZero](
    "unknown-input-observer",
    needs=(OUTPUTS, Need("Bw", lambda given: given.problem.Bw is not None)),
    one_of_many=("node",),
)

KINDS = (UNKNOWN_INPUT_OBSERVER,)
