"""What an audit finds about one statement of a paper."""

from __future__ import annotations

from dataclasses import dataclass

PROVED, HOLDS_HERE, REFUTED = "proved", "holds on this example", "refuted by this example"


@dataclass(frozen=True)
class Finding:
    """`statement` and `reason` are the project's own prose, with LaTeX between dollar signs.

    `verdict` is PROVED only where the statement is about the example itself. The claims `kinds`
    of the certificate named `certificate` back it.
    """

    place: str
    statement: str
    verdict: str
    reason: str
    certificate: str
    kinds: tuple[str, ...]
