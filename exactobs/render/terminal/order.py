"""Sentences about the least order."""

from __future__ import annotations

from ...messages import counted
from ...model import Claim, Nothing
from ...model.evidence import Factor
from ...model.kinds.functional import Undetected
from ...model.kinds.order import MINIMUM_ORDER, LeastOrder, OrderEvidence
from .inputs import taken_as_zero
from .layout import Lines
from .wording import Sentences, Wording


def _obstacle(w: Wording, bound: int, evidence: OrderEvidence) -> str:
    if evidence.exclusion is not None and evidence.exclusion.order + 1 == bound:
        return f"no polynomial that an observer of order {bound - 1} could have is stable"
    factors = [level.factor for level in evidence.levels if level.factor and level.width]
    if not factors:
        return "the bound counts what the rows of L, LA, ... add to those of C, CA, ..."
    first = factors[0]
    mode = w.mode(first) if isinstance(first, Factor) else "an unstable mode"
    return f"the bound counts the states needed to track L x and to keep {mode} out of F"


def _minimum_order(
    w: Wording, claim: Claim[LeastOrder | Nothing, OrderEvidence | Undetected]
) -> Lines:
    values, evidence = claim.values, claim.evidence
    if isinstance(evidence, Undetected):
        return [f"no observer of any order exists: {w.undetected(evidence.escape)}"]
    assert isinstance(values, LeastOrder)
    ((name, node),) = values.observer.items()
    which = "decoupled observer" + " with all the sensors" * (len(w.problem.sensors) > 1)
    if not values.order:
        lines: Lines = ["order 0: L x is a combination of the measurements"]
    elif values.optimal:
        lines = [f"order {values.order}, the least of any {which}"]
    else:
        fewer = counted(values.bound, "state")
        lines = [f"order {values.order} was found; no {which} has fewer than {fewer}"]
    if values.bound:
        lines.append(_obstacle(w, values.bound, evidence))
    if values.order:
        lines.append(f"F is stable{w.eigenvalues(evidence.stable)}")
        lines.append("the observer is z+ = F z + G y, with the estimate H z + J y")
    lines += taken_as_zero(w)
    blocks = {"F": node.F.get(name), "G": node.G.get(name), "H": node.H, "J": node.J.get(name)}
    shown = {key: M for key, M in blocks.items() if M is not None and 0 not in M.shape}
    return [*lines, w.in_rows(shown)] if shown else lines


SENTENCES: Sentences = {MINIMUM_ORDER: _minimum_order}
