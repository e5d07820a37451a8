"""How an entry of `expect` compares with the claim that it is about."""

from __future__ import annotations

from dataclasses import dataclass

MET, UNDECIDED, REFUTED = "met", "undecided", "refuted"


@dataclass(frozen=True)
class Comparison:
    kind: str
    outcome: str
    detail: str = ""
