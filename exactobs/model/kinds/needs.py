"""What claims of several families need of a problem."""

from __future__ import annotations

from ..claim import Need

OUTPUTS = Need("C or sensors", lambda given: bool(given.problem.sensors))
INPUTS = Need("B", lambda given: given.problem.B is not None)
INPUTS_OR_OUTPUTS = Need(
    "B, C or sensors", lambda given: INPUTS.is_met(given) or OUTPUTS.is_met(given)
)
AN_OBSERVER = Need("an observer", lambda given: given.problem.observer is not None)
DISCRETE_TIME = Need("discrete time", lambda given: given.problem.discrete)
COMMON_L = Need("one common L, not `wants`", lambda given: not given.problem.wants)
