"""Claims about Problem 1: whether any observer exists, and whether a given one converges."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any

from ...exact import Matrix, Space
from ..claim import Kind, Node, NodeSet, Nothing, Situation
from ..codec import Form, Width, read_matrix
from ..evidence import Detects, Escape, Square, Stability, Vector
from ..inputs import Inputs
from ..problem import Problem
from .needs import AN_OBSERVER, OUTPUTS


@dataclass(frozen=True)
class StarvedNode:
    """A node that cannot detect what it wants from the `sensors` that have a path to it."""

    node: Node
    sensors: NodeSet


@dataclass(frozen=True)
class StarvedEvidence:
    node: Node
    escape: Escape | Detects


@dataclass(frozen=True)
class Hub:
    """A node that detects what it wants from the `sensors` that have a path to it."""

    node: Node
    sensors: list[Node]
    detects: Detects


@dataclass(frozen=True)
class Hubs:
    """Every node is downstream of a hub that wants the same."""

    hubs: list[Hub]


@dataclass(frozen=True)
class Convergence:
    """Which nodes converge: for every w, and for every u if the observer has a U or V block.
    A no may leave `nodes` out. `decoupled` says that some Z has Z A = F Z + G C and H Z + J C = L.
    From step `steps` on every error is zero; that may be so earlier too."""

    nodes: dict[str, bool] | None = None
    decoupled: bool | None = None
    steps: int | None = None


@dataclass(frozen=True)
class StableBlock:
    """A diagonal block of F. One that no level uses may be listed too."""

    matrix: Square
    stable: Stability


@dataclass(frozen=True)
class Tracking:
    """The k-th node's state follows z = Z u, with Z = matrices[index[k]]."""

    matrices: list[Matrix]
    index: list[int]


@dataclass(frozen=True)
class DualSolution:
    """A Y - Y F + V H = 0 and trace(Y G C + V (L - J C)) != 0, so no Z decouples the error."""

    Y: dict[str, Matrix]
    V: dict[str, Matrix]


@dataclass(frozen=True)
class Failure:
    """From the initial states x and z (zero where absent), these initial `errors` do not tend to
    zero. With x = 0 the observer is unstable; x != 0 shows no cause by itself."""

    escape: Escape
    x: Vector
    z: dict[str, Vector]
    errors: dict[str, Vector]


@dataclass(frozen=True)
class Response:
    """After a unit step in one input, from rest, a node's error is zero before step `delay`, and
    is then `error`. In continuous time this is its first derivative at 0 that is not zero."""

    delay: int
    error: Vector


@dataclass(frozen=True)
class Disturbance:
    """`input` is a position among the inputs that model/inputs.py describes."""

    input: int
    responses: dict[str, Response]


def _number_of_inputs(problem: Problem, known: Any) -> int:
    return Inputs(problem).count


@dataclass(frozen=True)
class Subspace:
    """x = X q moves as the plant does, when q+ = K q + M v."""

    X: Matrix
    K: Square
    M: Annotated[Matrix, Width(_number_of_inputs)]


def _size_of_subspace(problem: Problem, known: Any) -> int:
    return problem.n if known.subspace is None else int(known.subspace.X.ncols)


@dataclass(frozen=True)
class InputEvidence:
    """About the nodes that converge without inputs. From rest, z follows `tracking` on the
    `subspace`, which by default is all x. There the errors that are not disturbed are zero.
    Without `tracking` nothing is known of those."""

    disturbances: list[Disturbance]
    subspace: Subspace | None = None
    tracking: Annotated[Tracking, Width(_size_of_subspace)] | None = None


def _size_of_level_zero(problem: Problem, known: Any) -> int:
    return problem.n + sum(level == 0 for levels in known.levels for level in levels)


@dataclass(frozen=True)
class ConvergenceEvidence:
    """The joint system is stable but for the kernel of `rest`, on which z follows `tracking`.
    `zero_from` is the value `steps`, where nilpotent `blocks` do not show it."""

    levels: list[list[int]]
    blocks: list[StableBlock]
    rest: Annotated[Space, Width(_size_of_level_zero)]
    stable: Stability
    tracking: Annotated[Tracking, Width(lambda problem, known: len(known.rest.free))]
    failures: list[Failure]
    decoupling: Tracking | DualSolution
    zero_from: int | None = None
    inputs: InputEvidence | None = None


@dataclass(frozen=True)
class Fading:
    """An invariant row space on which A is stable, so its rows tend to zero along every motion."""

    space: Space
    stable: Stability


def _read_inverses(data: Any, problem: Problem, width: int) -> list[Matrix]:
    """That of a node without a state has no rows, and a column for each function wanted."""
    pairs = zip(problem.sensors, data)
    return [read_matrix(rows, problem.wanted_by(node).nrows) for node, rows in pairs]


@dataclass(frozen=True)
class ResidualEvidence:
    """`inverses` are left inverses of each H, which force Z = H^-1 (L - J C). The residual has the
    rows F Z + G C - Z A and H Z + J C - L of each node. A no has an unstable F as `dynamics`, or
    else an `escape` of A that shows in the residual; it names no node. For a yes F is stable, and
    `fading` holds the residual."""

    inverses: Annotated[list[Matrix], Form(lambda Ms: [M.text() for M in Ms], _read_inverses)]
    dynamics: Stability | None = None
    escape: Escape | None = None
    fading: Fading | None = None
    inputs: InputEvidence | None = None


@dataclass(frozen=True)
class Leak:
    """`escape` is a state of the plant, then of the observers at level 0. From there the errors of
    these `nodes` do not tend to zero, as the Z that follows it shows modulo the `prime`."""

    escape: Escape
    prime: int
    residues: Annotated[
        Tracking, Width(lambda problem, known: known.escape.factor.polynomial.degree)
    ]
    nodes: list[Node]


@dataclass(frozen=True)
class Intended:
    """F is `stable` on those states of level 0 that depend on none at which `tracking` fails."""

    tracking: Tracking
    stable: Stability


@dataclass(frozen=True)
class LeakEvidence:
    """For a no. A node that no leak names reads only states that follow `intended` exactly."""

    levels: list[list[int]]
    blocks: list[StableBlock]
    leaks: list[Leak]
    intended: Intended | None = None
    inputs: InputEvidence | None = None


ObserverEvidence = ConvergenceEvidence | ResidualEvidence | LeakEvidence


def _has_graph_or_wants(given: Situation) -> bool:
    return given.problem.edges is not None or bool(given.problem.wants)


SOLVABLE = Kind[Nothing | StarvedNode, Hubs | StarvedEvidence](
    "solvable", needs=(OUTPUTS,), unasked=_has_graph_or_wants, one_of_many=("node", "sensors")
)
OBSERVER = Kind[Convergence, ObserverEvidence](
    "observer", needs=(AN_OBSERVER,), one_of_many=("steps",), suits_large_plants=True
)

KINDS = (SOLVABLE, OBSERVER)
