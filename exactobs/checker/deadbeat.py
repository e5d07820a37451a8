"""The lemma that every error of an observer is zero from some step on."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from .base import integer, need, spend
from .matrix import Mat, total
from .problem import Node, Problem


def zero_from(P: Problem, observer: dict[str, Node], evidence: Any) -> int:
    """A node's error k steps on is E x + sum E_j z_j. At the step given, all these E are zero."""
    need(P.discrete, "steps are counted in discrete time only")
    steps = integer(evidence, 0, P.n + sum(node.H.n for node in observer.values()))
    for name, node in observer.items():
        rows = node.H.m
        direct = total((J @ P.sensors[j] for j, J in node.J.items()), rows, P.n)
        on_plant, on_states = direct - P.wanted_by(name), {name: node.H}
        for _ in range(steps):
            spend()
            on_plant = on_plant @ P.A
            terms: dict[str, list[Mat]] = defaultdict(list)
            for i, E in on_states.items():
                for j, G in observer[i].G.items():
                    on_plant = on_plant + E @ G @ P.sensors[j]
                for j, F in observer[i].F.items():
                    terms[j].append(E @ F)
            on_states = {j: total(parts, rows, observer[j].H.n) for j, parts in terms.items()}
        need(not on_plant, "the plant still shows in an error at that step")
        need(
            not any(on_states.values()), "an observer's state still shows in an error at that step"
        )
    return steps
