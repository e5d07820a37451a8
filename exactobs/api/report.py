"""Checked claims, and the functions that return them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

from .. import formats, model
from ..errors import InputError, UndecidedError
from ..messages import hint, quoted
from ..model.expectation import Comparison
from ..render.terminal.report import claim_lines, reason, report_text
from .arguments import Names, request_for, seconds, words
from .checking import certified, opened
from .expectations import compare
from .problem import PathName, Problem, model_of
from .progress import display
from .symbolic import claim_value


class Claim:
    """A checked verdict. Its truth value is the verdict, and its values are attributes."""

    def __init__(self, certificate: model.Certificate, claim: model.Claim) -> None:
        self._certificate, self._claim = certificate, claim

    @property
    def kind(self) -> str:
        return self._claim.kind

    @property
    def holds(self) -> bool | None:
        """None if the claim is undecided."""
        return self._claim.holds

    @property
    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._claim.values}

    @property
    def reason(self) -> str:
        return reason(self._certificate.problem, self._claim)

    def latex(self, *, fragment: bool = False) -> str:
        return Report(self._certificate).latex([self.kind], fragment=fragment)

    def __bool__(self) -> bool:
        if self.holds is None:
            raise UndecidedError(f"{self.kind} is undecided: {self.reason}")
        return self.holds

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._claim.values:
            raise AttributeError(
                f"{self.kind} has no value {name!r}{hint(name, self._claim.values)}"
            )
        return claim_value(self._certificate.problem, self._claim, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._claim.values]

    def __repr__(self) -> str:
        return "\n".join(claim_lines(self._certificate.problem, [self._claim]))

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.claim_markdown(self._certificate, self.kind)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.claim_latex(self._certificate, self.kind)


class Report(Mapping[str, Claim]):
    """The claims of a certificate that the checker has verified, by kind."""

    def __init__(
        self, certificate: model.Certificate, comparisons: list[Comparison] | None = None
    ) -> None:
        self._certificate, self._comparisons = certificate, comparisons or []

    @property
    def problem(self) -> Problem:
        return Problem._of(self._certificate.problem)

    @property
    def expectations(self) -> dict[str, str]:
        """For each kind in the problem's `expect`: "met", "refuted" or "undecided"."""
        return {c.kind: c.outcome for c in self._comparisons}

    def json(self) -> str:
        """The certificate, as `save` writes it."""
        return self._certificate.text

    def save(self, path: PathName) -> None:
        formats.write_file(path, self._certificate.content, self._certificate.problem.files)

    def latex(self, claims: Names = None, *, fragment: bool = False) -> str:
        """The proofs as a LaTeX document, or as a fragment to \\input."""
        from ..render.latex import document

        if (kinds := words(claims)) == ():
            raise InputError("the list of claims is empty")
        for kind in kinds or ():
            if kind not in self:
                raise InputError(f"the certificate has no claim {quoted(kind)}{hint(kind, self)}")
        return document(self._certificate, kinds, fragment)

    def __getitem__(self, kind: str) -> Claim:
        if (claim := self._certificate.get(kind)) is None:
            raise KeyError(f"the report has no claim {kind!r}; ask for it with claims=[...]")
        return Claim(self._certificate, claim)

    def __iter__(self) -> Iterator[str]:
        return (claim.kind for claim in self._certificate.claims)

    def __len__(self) -> int:
        return len(self._certificate.claims)

    def __repr__(self) -> str:
        return report_text(self._certificate, self._comparisons)

    def _repr_markdown_(self) -> str:
        from ..render import notebook

        return notebook.report_markdown(self._certificate)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.report_latex(self._certificate)


def certify(
    problem: Any,
    claims: Names = None,
    *,
    leaders: Names = None,
    rows: Names = None,
    time_limit: float = 60,
    progress: bool = False,
) -> Report:
    """Decide and check every claim that the problem allows, or only `claims`.

    `leaders` (nodes) and `rows` ({node: row numbers from 1}) add the claims "leader-set" and
    "row-set". `time_limit` bounds each search, in seconds.

    >>> certify("ring")["functional-leader-set"].order
    2
    """
    given = model_of(problem)
    request = request_for(given, claims, leaders, rows, time_limit)
    with display(progress) as show:
        certificate = certified(given, request, show)
    return Report(certificate, compare(certificate, request.time_limit))


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    *,
    time_limit: float | None = None,
) -> Report:
    """Verify a certificate (a path, its text, or parsed JSON), or raise CertificateError."""
    return Report(opened(certificate, None if time_limit is None else seconds(time_limit)))
