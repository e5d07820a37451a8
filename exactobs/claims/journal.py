"""The claims of one run so far, from which another process can go on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ..model import KINDS, AnyClaim
from ..model.certificate import Remark


@dataclass
class Journal:
    """`begun` hears of each kind before its solver starts, and `ended` of each claim."""

    claims: dict[str, AnyClaim] = field(default_factory=dict)
    begun: Callable[[str], None] = lambda kind: None
    ended: Callable[[AnyClaim], None] = lambda claim: None
    late: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)

    def give_up(self, kind: str, out_of_time: bool) -> None:
        self.claims[kind] = KINDS[kind].undecided()
        (self.late if out_of_time else self.lost).append(kind)

    def remarks(self) -> list[str]:
        """Why claims were given up."""
        found: list[str] = []
        if self.late:
            advice = "--time-limit (in Python, time_limit=) allows more"
            text = f"the time ran out for {', '.join(self.late)}; {advice}."
            found.append(Remark.about(self.late, text))
        if self.lost:
            cause = "memory may have run out"
            text = f"the solver ended on a signal at {', '.join(self.lost)}; {cause}."
            found.append(Remark.about(self.lost, text))
        return found
