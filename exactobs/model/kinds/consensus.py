"""Claims about observers of the paper's form (7), whose states are their estimates of L x."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from ...exact import Matrix, Number
from ..claim import Caveat, Json, Kind, Need, Node, Nothing, Situation, never
from ..codec import Form, Width
from ..evidence import Factor, FailingFactor, Square, Stability, Vector
from ..observer import NodeObserver, Observer, observer_data
from ..problem import Problem
from .needs import AN_OBSERVER, COMMON_L, DISCRETE_TIME, OUTPUTS
from .observers import ConvergenceEvidence


def read_observer(data: Json, problem: Problem) -> Observer:
    """The inverse of `observer_data`, for an observer without Z."""
    entries = {name: data.get(name, {}) for name in problem.sensors}
    orders = {}
    for name, entry in entries.items():
        H, F = entry.get("H"), entry.get("F") or {}
        orders[name] = len(H[0]) if H else len(F.get(name, []))
    outputs = {name: C.nrows for name, C in problem.sensors.items()}

    def blocks(given: Json | None, widths: dict[str, int]) -> dict[str, Matrix]:
        return {j: Matrix.of(given[j], widths[j]) for j in problem.in_order(given)} if given else {}

    observer = {}
    for name, entry in entries.items():
        shape = problem.wanted_by(name).nrows, orders[name]
        H = Matrix.of(entry["H"]) if entry.get("H") else Matrix.zeros(*shape)
        F = blocks(entry.get("F"), orders)
        G, J = blocks(entry.get("G"), outputs), blocks(entry.get("J"), outputs)
        observer[name] = NodeObserver(F, G, H, J)
    return observer


ObserverValue = Annotated[
    Observer, Form(observer_data, lambda data, problem, width: read_observer(data, problem))
]
_NO_COLUMNS = Width(lambda problem, known: 0)


@dataclass(frozen=True)
class ErrorDynamics:
    """e+ = M e + B1 L x + B2 y + B3 x, where y leaves out the zero rows of C."""

    M: Square
    B1: Annotated[Matrix, Width(lambda problem, known: problem.functions.nrows)]
    B2: Annotated[Matrix, Width(lambda problem, known: len(problem.C.nonzero_rows()))]
    B3: Matrix


@dataclass(frozen=True)
class ConsensusObserver:
    """alpha, beta and w are there if the observer fits (7) literally; they may also be left out."""

    observer: ObserverValue
    alpha: Annotated[dict[str, Matrix], _NO_COLUMNS] | None = None
    beta: Annotated[dict[str, Matrix], _NO_COLUMNS] | None = None
    w: dict[str, dict[str, Number]] | None = None


@dataclass(frozen=True)
class ConsensusEvidence:
    """The rows `functions` are a basis of L, and `observer` shows convergence."""

    functions: list[int]
    observer: ConvergenceEvidence


@dataclass(frozen=True)
class NoGains:
    """No gains serve this node. If `gains` is "rational", irrational ones may."""

    node: Node
    gains: Literal["real", "rational"]


@dataclass(frozen=True)
class ForcedBlock:
    """Whatever the gains, the nodes of U have (sum of W_ij) V = V K, and K is unstable."""

    V: Annotated[Matrix, _NO_COLUMNS]
    K: Square
    stable: Stability
    U: dict[str, Matrix]


@dataclass(frozen=True)
class UnstableMode:
    """`primes` show the factor to be irreducible. For degree 1 the list may be empty.

    A FailingFactor is linear, or a quadratic without real roots, so it has no stable root.
    """

    factor: Factor | FailingFactor
    power: int
    primes: list[int] | None = None


@dataclass(frozen=True, kw_only=True)
class NoGainsEvidence:
    """One of `vector` and `forced`. `modes` is None for the decoupled claim."""

    node: Node
    vector: Vector | None = None
    forced: ForcedBlock | None = None
    modes: list[UnstableMode] | None


def _states_are_estimates(given: Situation) -> bool:
    identity = Matrix.eye(given.problem.functions.nrows)
    nodes = (given.problem.observer or {}).values()
    return all(node.H == identity and all(J.is_zero() for J in node.J.values()) for node in nodes)


_STATES_ARE_ESTIMATES = Need(
    "an observer whose states are its estimates (H = I, no J)", _states_are_estimates
)
ConsensusKind = Kind[ConsensusObserver | NoGains, ConsensusEvidence | NoGainsEvidence]


def _only_rational(values: ConsensusObserver | NoGains) -> Caveat | None:
    if isinstance(values, NoGains) and values.gains == "rational":
        return Caveat("gains", "only rational gains are refuted, and irrational ones may serve")
    return None


def _existence(name: str) -> ConsensusKind:
    return ConsensusKind(
        name,
        needs=(OUTPUTS, DISCRETE_TIME, COMMON_L),
        unasked=never,
        one_of_many=("observer", "alpha", "beta", "w", "node", "gains"),
        caveat=_only_rational,
    )


ERROR_DYNAMICS = Kind[ErrorDynamics, Nothing](
    "error-dynamics",
    needs=(AN_OBSERVER, COMMON_L, _STATES_ARE_ESTIMATES),
    unasked=lambda given: given.problem.consensus_form,
    one_of_many=("M", "B1", "B2", "B3"),
    values_suffice=True,
    always_holds=True,
    same_in_both_times=True,
)
CONSENSUS_OBSERVER = _existence("consensus-observer")
DECOUPLED_CONSENSUS_OBSERVER = _existence("decoupled-consensus-observer")

KINDS = (ERROR_DYNAMICS, CONSENSUS_OBSERVER, DECOUPLED_CONSENSUS_OBSERVER)
