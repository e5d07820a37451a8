"""One proof for each kind of claim, written from the evidence that the checker has verified."""

from collections.abc import Callable, Mapping

from ....model import Claim
from ..writer import Writer
from . import consensus, decompositions, functional, leaders, observers, plant

PROOFS: Mapping[str, Callable[[Writer, Claim], None]] = {
    "stable": plant.stable,
    "observable": plant.observable,
    "detectable": plant.detectable,
    "modes": plant.modes,
    "observable-decomposition": decompositions.observable_decomposition,
    "controllable": plant.observable,
    "stabilizable": plant.detectable,
    "kalman-decomposition": decompositions.kalman_decomposition,
    "functionally-observable": functional.functionally_observable,
    "functionally-detectable": functional.functionally_detectable,
    "darouach-rank": functional.darouach_rank,
    "darouach-detectability": functional.darouach_detectability,
    "feasible-leader-set": leaders.feasible_leader_set,
    "minimal-leader-sets": leaders.minimal_leader_sets,
    "functional-leader-set": leaders.lowest_order,
    "lowest-order": leaders.lowest_order,
    "leader-set": leaders.leader_set,
    "row-set": leaders.row_set,
    "reduction": decompositions.reduction,
    "multi-sensor-decomposition": decompositions.multi_sensor,
    "solvable": functional.solvable,
    "observer": observers.observer,
    "error-dynamics": consensus.error_dynamics,
    "consensus-observer": consensus.consensus_observer,
    "decoupled-consensus-observer": consensus.consensus_observer,
}

_USERS = {
    "functional": "functionally-observable functionally-detectable",
    "darouach": "darouach-rank darouach-detectability",
    "leaders": "feasible-leader-set minimal-leader-sets functional-leader-set lowest-order "
    "leader-set row-set reduction multi-sensor-decomposition",
    "converges": "solvable observer consensus-observer decoupled-consensus-observer",
    "decoupled": "observer",
    "consensus": "consensus-observer decoupled-consensus-observer",
}


def definitions(kind: str) -> list[str]:
    """The definitions that the statement of such a claim uses."""
    return [name for name, kinds in _USERS.items() if kind in kinds.split()]
