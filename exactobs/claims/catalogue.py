"""Every kind of claim: who decides it, what it needs, and when it runs unasked."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches

from ..errors import InputError
from ..model import KINDS, Certificate, Claim, Problem
from . import consensus, darouach, decomposition, detectability, leaders, network, observers
from .task import Progress, Request, Task, quiet

Test = Callable[[Task], object]

_NEEDS: dict[str, Test] = {
    "C or sensors": lambda t: t.problem.sensors,
    "B": lambda t: t.problem.B is not None,
    "an observer": lambda t: t.problem.observer is not None,
    "discrete time": lambda t: t.problem.discrete,
    "one common L, not `wants`": lambda t: not t.problem.wants,
    "nodes to ask about (--leaders 1,2)": lambda t: t.request.leaders,
    "rows to ask about (--rows 1:1,1:2)": lambda t: t.request.rows,
    "an observer whose states are its estimates (H = I, no J)": lambda t: (
        consensus.has_consensus_form(t.problem.observer or {}, t.problem.functions.nrows)
    ),
}
_C, _B, _OBSERVER, _DISCRETE, _COMMON, _LEADERS, _ROWS, _PLAIN = _NEEDS


def _asked_only(task: Task) -> bool:
    return False


def _has_L(task: Task) -> bool:
    return task.problem.L is not None


def _has_network(task: Task) -> bool:
    problem = task.problem
    return not problem.single or problem.edges is not None


def _is_feasible(task: Task) -> bool:
    claim = task.decided.get("feasible-leader-set")
    return claim is not None and claim.holds is True


def _has_few_sensors(task: Task) -> bool:
    return _has_network(task) and sum(C.nrows > 0 for C in task.problem.sensors.values()) <= 12


@dataclass(frozen=True)
class _Kind:
    decide: Callable[[Task], Claim]
    needs: tuple[str, ...] = ()
    by_default: Test = lambda task: True
    rests_on: tuple[str, ...] = ()


_CATALOGUE = {
    "stable": _Kind(detectability.stable),
    "observable": _Kind(detectability.observable, (_C,)),
    "detectable": _Kind(detectability.detectable, (_C,)),
    "modes": _Kind(detectability.modes, (_C,), lambda t: t.problem.n <= 30),
    "observable-decomposition": _Kind(decomposition.observable_decomposition, (_C,)),
    "controllable": _Kind(detectability.controllable, (_B,)),
    "stabilizable": _Kind(detectability.stabilizable, (_B,)),
    "kalman-decomposition": _Kind(decomposition.kalman_decomposition, (_B, _C)),
    "functionally-observable": _Kind(detectability.functionally_observable, (), _has_L),
    "functionally-detectable": _Kind(detectability.functionally_detectable, (), _has_L),
    "darouach-rank": _Kind(darouach.darouach_rank, (), _has_L),
    "darouach-detectability": _Kind(darouach.darouach_detectability, (), _has_L),
    "feasible-leader-set": _Kind(leaders.feasible_leader_set, (_C,), _has_network),
    "minimal-leader-sets": _Kind(leaders.minimal_leader_sets, (_C,), _has_few_sensors),
    "functional-leader-set": _Kind(leaders.functional_leader_set, (_C,), _is_feasible),
    "lowest-order": _Kind(leaders.lowest_order, (_C,), _is_feasible),
    "leader-set": _Kind(leaders.leader_set, (_C, _LEADERS)),
    "row-set": _Kind(leaders.row_set, (_C, _ROWS)),
    "reduction": _Kind(decomposition.reduction, (_C,), _is_feasible, ("functional-leader-set",)),
    "multi-sensor-decomposition": _Kind(
        decomposition.multi_sensor_decomposition,
        (_C,),
        _is_feasible,
        ("functional-leader-set", "reduction"),
    ),
    "solvable": _Kind(
        network.solvable, (_C,), lambda t: t.problem.edges is not None or t.problem.wants
    ),
    "observer": _Kind(observers.observer, (_OBSERVER,)),
    "error-dynamics": _Kind(
        consensus.error_dynamics, (_OBSERVER, _COMMON, _PLAIN), lambda t: t.problem.consensus_form
    ),
    "consensus-observer": _Kind(
        consensus.consensus_observer, (_C, _DISCRETE, _COMMON), _asked_only
    ),
    "decoupled-consensus-observer": _Kind(
        consensus.decoupled_consensus_observer, (_C, _DISCRETE, _COMMON), _asked_only
    ),
}


def asked_for(problem: Problem, request: Request) -> list[str]:
    """The kinds that the user named, in `claims` or else in `expect`, or asked about sets for."""
    named = list(problem.expect if request.claims is None else request.claims)
    for kind in named:
        if kind not in KINDS:
            close = get_close_matches(kind, list(KINDS), 1)
            hint = f"was {close[0]} meant?" if close else "the claims are " + ", ".join(KINDS)
            raise InputError(f"unknown claim {kind!r}; {hint}")
    if request.claims == ():
        raise InputError("the list of claims is empty")
    own = (("leader-set", request.leaders), ("row-set", request.rows))
    return named + [kind for kind, given in own if given is not None]


def decide(problem: Problem, request: Request, progress: Progress = quiet) -> Certificate:
    task, asked = Task(problem, request, progress), asked_for(problem, request)
    for kind in asked:
        for need in _CATALOGUE[kind].needs:
            if not _NEEDS[need](task):
                raise InputError(f"the claim {kind} needs {need}")
    wanted = {*asked, *(base for kind in asked for base in _CATALOGUE[kind].rests_on)}
    for kind in KINDS:
        entry = _CATALOGUE[kind]
        unasked = request.claims is None and entry.by_default(task)
        if kind in wanted or (unasked and all(_NEEDS[need](task) for need in entry.needs)):
            progress(f"deciding {kind}")
            task.decided[kind] = entry.decide(task)
    return Certificate(problem, tuple(task.decided.values()))
