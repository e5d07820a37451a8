"""The words of every claim: one module a family, with its definitions, statements and proofs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import (
    consensus,
    darouach,
    decompositions,
    forms,
    functional,
    gains,
    given_sets,
    leaders,
    modes,
    observer,
    order,
    plant,
    rates,
    reduction,
    solvable,
    transfer,
    unknown_inputs,
)
from .text import ClaimText

_FAMILIES: tuple[tuple[ClaimText[Any, Any], ...], ...] = (
    plant.TEXTS,
    modes.TEXTS,
    decompositions.TEXTS,
    forms.TEXTS,
    transfer.TEXTS,
    functional.TEXTS,
    darouach.TEXTS,
    leaders.TEXTS,
    given_sets.TEXTS,
    reduction.TEXTS,
    unknown_inputs.TEXTS,
    solvable.TEXTS,
    observer.TEXTS,
    gains.TEXTS,
    consensus.TEXTS,
    order.TEXTS,
    rates.TEXTS,
)

TEXTS: Mapping[str, ClaimText[Any, Any]] = {
    text.kind.name: text for family in _FAMILIES for text in family
}
