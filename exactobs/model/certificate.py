"""Claims and certificates, as the solver makes them. Only the checker says that one is sound."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import claim as typed
from .kinds import read_claim
from .problem import Problem

Json = dict[str, Any]

_SEARCH = ("nodes", "rows", "order", "optimal", "bound")
_CONSENSUS = ("observer", "alpha", "beta", "w", "node", "gains")
_CONDITIONS = ("rank_condition", "detectability_condition", "minimal")

KINDS: Mapping[str, tuple[str, ...]] = {
    "stable": (),
    "observable": ("dimension",),
    "detectable": ("dimension",),
    "modes": ("modes",),
    "observable-decomposition": ("T", "A_bar", "C_bar", "sizes"),
    "controllable": ("dimension",),
    "stabilizable": ("dimension",),
    "kalman-decomposition": ("T", "A_bar", "B_bar", "C_bar", "sizes"),
    "functionally-observable": (),
    "functionally-detectable": (),
    "darouach-rank": ("M1", "M2", "M3"),
    "darouach-detectability": (),
    "feasible-leader-set": (),
    "minimal-leader-sets": ("sets",),
    "functional-leader-set": _SEARCH,
    "lowest-order": _SEARCH,
    "leader-set": (*_SEARCH, *_CONDITIONS, "rank"),
    "row-set": ("nodes", "rows", "order", *_CONDITIONS),
    "reduction": ("Sigma", "T", "A_D", "C_D", "A_E", "A_F"),
    "multi-sensor-decomposition": ("T_D", "A_bar", "C_bar", "sizes"),
    "solvable": ("node", "sensors"),
    "observer": ("nodes", "decoupled", "steps"),
    "error-dynamics": ("M", "B1", "B2", "B3"),
    "consensus-observer": _CONSENSUS,
    "decoupled-consensus-observer": _CONSENSUS,
}
"""Every kind of claim, in the order of a report, with the names that its values may have."""


@dataclass(frozen=True)
class Claim:
    """A verdict with its values and evidence, all plain JSON. `holds` is None if undecided."""

    kind: str
    holds: bool | None
    values: Json = field(default_factory=dict)
    evidence: Json = field(default_factory=dict)


@dataclass(frozen=True)
class Certificate:
    """`original` is the file that it was read from, if it was: its digest is the one to cite."""

    problem: Problem
    claims: tuple[Claim, ...]
    original: bytes | None = None
    remarks: tuple[str, ...] = ()
    """Warnings that belong next to the verdicts. They are shown, and never saved."""

    def get(self, kind: str) -> Claim | None:
        return next((claim for claim in self.claims if claim.kind == kind), None)

    def find(self, kind: typed.Kind[typed.V, typed.E]) -> typed.Claim[typed.V, typed.E] | None:
        """The claim of this kind with its types, unless it is absent or undecided."""
        claim = self.get(kind.name)
        if claim is None or claim.holds is None:
            return None
        return read_claim(self.problem, vars(claim))

    def data(self) -> Json:
        return {
            "format": "exactobs-certificate",
            "version": 1,
            "problem": self.problem.data(),
            "claims": [
                {"kind": c.kind, "holds": c.holds, "values": c.values, "evidence": c.evidence}
                for c in self.claims
            ],
        }

    @cached_property
    def text(self) -> str:
        """One line of ASCII."""
        return json.dumps(self.data(), separators=(",", ":")) + "\n"

    @property
    def content(self) -> bytes:
        return self.original or self.text.encode()

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of the saved certificate."""
        return hashlib.sha256(self.content).hexdigest()
