"""A problem with claims about it. Only the checker says that they are sound."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .claim import AnyClaim, Claim, E, Json, Kind, V
from .kinds import claim_data, read_claim
from .problem import Problem


class Remark(str):
    """A warning about some of the claims. One that is a plain string is about all of them."""

    kinds: tuple[str, ...]

    @classmethod
    def about(cls, kinds: Iterable[str], text: str) -> Remark:
        remark = cls(text)
        remark.kinds = tuple(kinds)
        return remark


@dataclass(frozen=True)
class Certificate:
    """`original` is the file that it was read from, if it was: its digest is the one to cite."""

    problem: Problem
    claims: tuple[AnyClaim, ...]
    original: bytes | None = None
    remarks: tuple[str, ...] = ()
    """Warnings that belong next to the verdicts. They are shown, and never saved."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Claims travel between processes as JSON, since FLINT's objects cannot be pickled."""
        arguments = self.problem, self.data()["claims"], self.original, self.remarks
        return read_certificate, arguments, {"text": self.text}  # reading may reorder keys

    def get(self, kind: str) -> AnyClaim | None:
        return next((claim for claim in self.claims if claim.kind == kind), None)

    def find(self, kind: Kind[V, E]) -> Claim[V, E] | None:
        """The claim of this kind with its types, unless it is absent, undecided or a tree."""
        claim = self.get(kind.name)
        return None if claim is None or claim.holds is None or claim.is_tree else claim

    def data(self) -> Json:
        return {
            "format": "exactobs-certificate",
            "version": 2,
            "problem": self.problem.data(),
            "claims": [claim_data(claim) for claim in self.claims],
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


def read_certificate(
    problem: Problem,
    claims: list[Json],
    original: bytes | None = None,
    remarks: tuple[str, ...] = (),
) -> Certificate:
    """From the JSON of claims that the checker has accepted for this problem."""
    typed = tuple(read_claim(problem, claim) for claim in claims)
    return Certificate(problem, typed, original, remarks)
