"""The check of any certificate. It loads the rule of each kind when a claim asks for it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from . import plant
from .base import Rejected, Verdict, brief, fields, load, need, table
from .certificate import MALFORMED, contents, derive
from .problem import Problem
from .values import NotRational

Rule = Callable[[Problem, Any, Any], Verdict]


def rule(module: str, function: str, **options: Any) -> Rule:
    return lambda *given: getattr(load(module), function)(*given, **options)


def rules(proved: dict[str, Verdict]) -> dict[str, Rule]:
    """One rule a kind. A rule may rest on claims in `proved`, which are those before it."""
    return {
        "stable": plant.RULES["stable"],
        "observable": plant.RULES["observable"],
        "detectable": plant.RULES["detectable"],
        "modes": rule("modes", "modes"),
        "observable-decomposition": rule("decompositions", "observable_decomposition"),
        "controllable": plant.RULES["controllable"],
        "stabilizable": plant.RULES["stabilizable"],
        "kalman-decomposition": rule("decompositions", "kalman_decomposition"),
        "reconstructible": rule("forms", "reconstructible"),
        "null-controllable": rule("forms", "reconstructible", dual=True),
        "controllable-decomposition": rule("forms", "controllable_decomposition"),
        "observable-canonical-form": rule("forms", "canonical_form"),
        "controllable-canonical-form": rule("forms", "canonical_form", dual=True),
        "jordan-form": rule("forms", "jordan_form"),
        "gramians": rule("forms", "gramians"),
        "minimal": rule("transfer", "minimal", proved=proved),
        "transfer-function": rule("transfer", "transfer_function", proved=proved),
        "zeros": rule("transfer", "zeros"),
        "functionally-observable": rule("functional", "functionally_observable"),
        "functionally-detectable": rule("functional", "functionally_detectable"),
        "darouach-rank": rule("functional", "darouach_rank"),
        "darouach-detectability": rule("functional", "darouach_detectability"),
        "feasible-leader-set": rule("leaders", "feasible_leader_set"),
        "minimal-leader-sets": rule("leaders", "minimal_leader_sets"),
        "functional-leader-set": rule("leaders", "lowest_order", minimal_only=True),
        "lowest-order": rule("leaders", "lowest_order"),
        "leader-set": rule("leaders", "leader_set_asked"),
        "row-set": rule("leaders", "row_set_asked"),
        "reduction": rule("leaders", "reduction", proved=proved),
        "multi-sensor-decomposition": rule("leaders", "multi_sensor", proved=proved),
        "unknown-input-observer": rule("unknown_inputs", "unknown_input_observer"),
        "solvable": rule("observers", "solvable"),
        "observer": rule("observers", "observer_converges"),
        "error-poles": rule("gains", "error_poles"),
        "feedback": rule("gains", "feedback"),
        "error-dynamics": rule("consensus", "error_dynamics"),
        "consensus-observer": rule("consensus", "consensus_observer"),
        "decoupled-consensus-observer": rule("consensus", "consensus_observer", decoupled=True),
        "minimum-order": rule("order", "minimum_order", prove=prove),
        "rate": rule("rates", "beats_rate"),
    }


def verify(data: Any) -> None:
    """Return only if every decided claim is proved. A rejection names its place."""
    place = "certificate"
    try:
        version, problem, claims = contents(data)
        place = "problem"
        if version == 1:
            load("version1").check_vocabulary(problem, claims)
        P = Problem(problem) if version == 1 else rational_problem(problem)
        if "sample" in problem:
            load("sampling").check_sampling(problem, claims)
        proved: dict[str, Verdict] = {}
        stated_by_trees: dict[str, Any] = {}
        unused = set(rules(proved))
        for number, claim in enumerate(claims, 1):
            place = f"claim {number}"
            kind, holds, values, evidence = fields(claim, "kind holds values evidence")
            need(kind in unused, f"the kind {brief(kind)} is unknown or comes twice")
            unused.remove(kind)
            place = f"claim {number} ({kind})"
            if version > 1 and "point" in table(evidence):
                load("symbols.tree").Tree(problem, claim, prove, stated_by_trees).verify()
            elif holds is None:
                need(values == evidence == {}, "an undecided claim has no values and no evidence")
            elif P is None:
                raise Rejected("a problem with symbols or constants takes a tree of cases")
            else:
                prove(P, claim, proved)
    except Rejected as error:
        error.args = (f"{place}: {error}",)
        raise
    except MALFORMED as error:
        cause = f"{type(error).__name__}: {brief(str(error))}"
        raise Rejected(f"{place}: malformed ({cause})") from None
    except MemoryError:
        raise Rejected(f"{place}: out of memory") from None


def rational_problem(data: Any) -> Problem | None:
    """None for a well-formed problem that has symbols, constants or assumptions."""
    if "assume" not in table(data):
        with suppress(NotRational):
            return Problem(data)
    load("symbols.names").Names().read_problem(data)
    return None


def prove(P: Problem, claim: Any, proved: dict[str, Verdict]) -> None:
    """Run the rule of a decided claim, and add what it derives to `proved`."""
    proved[claim["kind"]] = derive(rules(proved), P, claim)
