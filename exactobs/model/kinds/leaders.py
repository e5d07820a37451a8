"""Claims about leader sets: Definitions 1 to 3, Lemma 1 and Proposition 2 of the paper."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from ...exact import Matrix, Space
from ..claim import UNORDERED, Kind, Need, NodeSet, Nothing, Situation
from ..codec import Width
from ..evidence import Pencil, Square, Vector
from ..rowsets import Core, NodeTree, SearchEvidence, ValidRows
from .needs import OUTPUTS

_MOST_SENSORS_FOR_ALL_SETS = 12

RowNumbers = dict[str, Annotated[list[int], UNORDERED]]
"""For each node that contributes, its rows, counted from 1."""


@dataclass(frozen=True)
class Infeasible:
    """A core without rows: no set is valid."""

    obstruction: Core


@dataclass(frozen=True)
class MinimalSets:
    sets: Annotated[list[NodeSet], UNORDERED]


@dataclass(frozen=True)
class MinimalSetsEvidence:
    """Valid rows for each set, and a tree which shows that every feasible set contains one."""

    sets: list[ValidRows]
    tree: NodeTree
    cores: list[Core]


@dataclass(frozen=True)
class BestLeaders:
    """No rival has an order below `bound`. `optimal` says that it equals `order`, so False only
    means "not shown"."""

    nodes: NodeSet
    rows: RowNumbers
    order: int
    optimal: bool
    bound: int


@dataclass(frozen=True)
class Conditions:
    """The row space of L and the rows, a `vector` if it fails (9), and the pencil of (10)."""

    span: Space
    pencil: Pencil
    vector: Vector | None = None


@dataclass(frozen=True)
class Standing:
    """Without `valid`, a core that the nodes miss. Else valid rows of fewer nodes; or valid rows
    of all the nodes, with cores that show minimality."""

    cores: list[Core]
    valid: ValidRows | None = None


@dataclass(frozen=True)
class LeaderSet:
    """`rank` and the two conditions are about all the nodes' rows. Feasible nodes also have the
    last four values, which are about their best rows."""

    nodes: NodeSet
    rank: int
    rank_condition: bool
    detectability_condition: bool
    minimal: bool
    rows: RowNumbers | None = None
    order: int | None = None
    optimal: bool | None = None
    bound: int | None = None


@dataclass(frozen=True)
class LeaderSetEvidence:
    """`nodes` are positions among the problem's nodes."""

    nodes: list[int]
    conditions: Conditions
    standing: Standing
    search: SearchEvidence | None = None


@dataclass(frozen=True)
class RowSet:
    nodes: NodeSet
    rows: RowNumbers
    order: int
    rank_condition: bool
    detectability_condition: bool
    minimal: bool


@dataclass(frozen=True)
class RowSetEvidence:
    rows: list[int]
    conditions: Conditions
    standing: Standing


_AS_WIDE_AS_A_D = Width(lambda problem, known: known.A_D.ncols)


@dataclass(frozen=True)
class Reduction:
    """T = [Sigma; V], Sigma A = A_D Sigma, C* = C_D Sigma and V A = A_E Sigma + A_F V."""

    Sigma: Matrix
    T: Matrix
    A_D: Square
    C_D: Annotated[Matrix, _AS_WIDE_AS_A_D]
    A_E: Annotated[Matrix, _AS_WIDE_AS_A_D]
    A_F: Square


@dataclass(frozen=True)
class RowsOfSigma:
    """Sigma is these rows of L, which span the row space `span` of L, then these rows of C*."""

    functions: list[int]
    measurements: list[int]
    span: Space


@dataclass(frozen=True)
class MultiSensorDecomposition:
    """A_bar = T_D^-1 A_D T_D and C_bar = C_D T_D. The sizes are those of the leaders' sub-states,
    in the order of the leaders' `nodes`, and then of the unobservable one."""

    T_D: Square
    A_bar: Square
    C_bar: Annotated[Matrix, Width(lambda problem, known: known.A_bar.ncols)]
    sizes: list[int]


def _has_network(given: Situation) -> bool:
    return not given.problem.single or given.problem.edges is not None


def _has_few_sensors(given: Situation) -> bool:
    sensing = sum(C.nrows > 0 for C in given.problem.sensors.values())
    return _has_network(given) and sensing <= _MOST_SENSORS_FOR_ALL_SETS


def _is_feasible(given: Situation) -> bool:
    claim = given.decided.get(FEASIBLE_LEADER_SET.name)
    return claim is not None and claim.decided and claim.holds is not False


_OWN_NODES = Need("nodes to ask about (--leaders 1,2)", lambda given: bool(given.leaders))
_OWN_ROWS = Need("rows to ask about (--rows 1:1,1:2)", lambda given: bool(given.rows))

FEASIBLE_LEADER_SET = Kind[Nothing, ValidRows | Infeasible](
    "feasible-leader-set", needs=(OUTPUTS,), unasked=_has_network
)
MINIMAL_LEADER_SETS = Kind[MinimalSets, MinimalSetsEvidence | Infeasible](
    "minimal-leader-sets",
    needs=(OUTPUTS,),
    unasked=_has_few_sensors,
    if_undecided="a longer --time-limit may decide it",
    searches=True,
)
FUNCTIONAL_LEADER_SET = Kind[BestLeaders | Nothing, SearchEvidence | Infeasible](
    "functional-leader-set",
    needs=(OUTPUTS,),
    unasked=_is_feasible,
    one_of_many=("nodes", "rows"),
    searches=True,
)
LOWEST_ORDER = Kind[BestLeaders | Nothing, SearchEvidence | Infeasible](
    "lowest-order",
    needs=(OUTPUTS,),
    unasked=_is_feasible,
    one_of_many=("nodes", "rows"),
    searches=True,
)
LEADER_SET = Kind[LeaderSet, LeaderSetEvidence](
    "leader-set", needs=(OUTPUTS, _OWN_NODES), one_of_many=("rows",), searches=True
)
ROW_SET = Kind[RowSet, RowSetEvidence]("row-set", needs=(OUTPUTS, _OWN_ROWS))
REDUCTION = Kind[Reduction | Nothing, RowsOfSigma | Nothing](
    "reduction",
    needs=(OUTPUTS,),
    unasked=_is_feasible,
    rests_on=(FUNCTIONAL_LEADER_SET,),
    one_of_many=("Sigma", "T", "A_D", "C_D", "A_E", "A_F"),
)
MULTI_SENSOR_DECOMPOSITION = Kind[MultiSensorDecomposition | Nothing, Nothing](
    "multi-sensor-decomposition",
    needs=(OUTPUTS,),
    unasked=_is_feasible,
    rests_on=(FUNCTIONAL_LEADER_SET, REDUCTION),
    one_of_many=("T_D", "A_bar", "C_bar", "sizes"),
)

KINDS = (
    FEASIBLE_LEADER_SET,
    MINIMAL_LEADER_SETS,
    FUNCTIONAL_LEADER_SET,
    LOWEST_ORDER,
    LEADER_SET,
    ROW_SET,
    REDUCTION,
    MULTI_SENSOR_DECOMPOSITION,
)
