"""Reads a certificate, runs the rule of each claim, and compares the outcome with the claim."""

from __future__ import annotations

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

from . import (
    consensus,
    forms,
    functional,
    gains,
    leaders,
    modes,
    observers,
    order,
    plant,
    rates,
    transfer,
    unknown_inputs,
)
from .base import (
    ALLOWANCE,
    Allowance,
    NotRational,
    Rejected,
    Verdict,
    agree,
    brief,
    fields,
    items,
    need,
    table,
)
from .problem import Problem

Rule = Callable[[Problem, Any, Any], Verdict]
MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


class Unreadable(Rejected):
    """The text is no certificate at all."""


def rules(proved: dict[str, Verdict]) -> dict[str, Rule]:
    """One rule a kind. A rule may rest on claims in `proved`, which are those before it."""
    return {
        "stable": plant.stability,
        "observable": plant.observable,
        "detectable": plant.detectable,
        "modes": modes.modes,
        "observable-decomposition": plant.observable_decomposition,
        "controllable": partial(plant.observable, dual=True),
        "stabilizable": partial(plant.detectable, dual=True),
        "kalman-decomposition": plant.kalman_decomposition,
        "reconstructible": forms.reconstructible,
        "null-controllable": partial(forms.reconstructible, dual=True),
        "controllable-decomposition": forms.controllable_decomposition,
        "observable-canonical-form": forms.canonical_form,
        "controllable-canonical-form": partial(forms.canonical_form, dual=True),
        "jordan-form": forms.jordan_form,
        "gramians": forms.gramians,
        "minimal": partial(transfer.minimal, proved=proved),
        "transfer-function": partial(transfer.transfer_function, proved=proved),
        "zeros": transfer.zeros,
        "functionally-observable": functional.functionally_observable,
        "functionally-detectable": functional.functionally_detectable,
        "darouach-rank": functional.darouach_rank,
        "darouach-detectability": functional.darouach_detectability,
        "feasible-leader-set": leaders.feasible_leader_set,
        "minimal-leader-sets": leaders.minimal_leader_sets,
        "functional-leader-set": partial(leaders.lowest_order, minimal_only=True),
        "lowest-order": leaders.lowest_order,
        "leader-set": leaders.leader_set_asked,
        "row-set": leaders.row_set_asked,
        "reduction": partial(leaders.reduction, proved=proved),
        "multi-sensor-decomposition": partial(leaders.multi_sensor, proved=proved),
        "unknown-input-observer": unknown_inputs.unknown_input_observer,
        "solvable": observers.solvable,
        "observer": observers.observer_converges,
        "error-poles": gains.error_poles,
        "feedback": gains.feedback,
        "error-dynamics": consensus.error_dynamics,
        "consensus-observer": consensus.consensus_observer,
        "decoupled-consensus-observer": partial(consensus.consensus_observer, decoupled=True),
        "minimum-order": partial(order.minimum_order, prove=prove),
        "rate": rates.beats_rate,
    }


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "an object has a key twice")
    return dict(pairs)


def parse(text: str | bytes) -> Any:
    try:
        return json.loads(text, object_pairs_hook=unique_keys)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not JSON: {error}") from None


def verify(data: Any, size: float = inf, seconds: float | None = None) -> None:
    """Return only if every decided claim is proved. `size`, in bytes, sets what may be spent."""
    if type(data) is not dict or data.get("format") != "exactobs-certificate":
        raise Unreadable('not a certificate: "format" is not "exactobs-certificate"')
    token = ALLOWANCE.set(Allowance(size, seconds))
    place = "certificate"
    try:
        _, version, problem, claims = fields(data, "format version problem claims")
        need(type(version) is int and version in (1, 2), f"unknown version {brief(version)}")
        need(items(claims), "there are no claims")
        place = "problem"
        if version == 1:
            from .version1 import check_vocabulary

            check_vocabulary(problem, claims)
        P = Problem(problem) if version == 1 else rational_problem(problem)
        if "sample" in problem:
            from .sampling import check_sampling

            check_sampling(problem, claims)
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
                from .symbols.tree import Tree

                Tree(problem, claim, prove, stated_by_trees).verify()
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
    finally:
        ALLOWANCE.reset(token)


def rational_problem(data: Any) -> Problem | None:
    """None for a well-formed problem that has symbols, constants or assumptions."""
    if "assume" not in table(data):
        with suppress(NotRational):
            return Problem(data)
    from .symbols.names import Names

    Names().read_problem(data)
    return None


def prove(P: Problem, claim: Any, proved: dict[str, Verdict]) -> None:
    """Run the rule of a decided claim, and add what it derives to `proved`."""
    kind, holds, values, evidence = fields(claim, "kind holds values evidence")
    proved[kind] = rules(proved)[kind](P, values, evidence)
    agree("holds", holds, proved[kind][0])
    agree("values", values, proved[kind][1])
