"""The checked claims of one certificate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from .. import formats, model
from ..model.expectation import Comparison
from ..render.terminal.report import report_text
from .arguments import Names
from .claim import Claim, proofs
from .remarks import markdown_with
from .saving import PathName

if TYPE_CHECKING:
    from .problem import Problem


class Report(Mapping[str, Claim]):
    """The claims of a certificate that the checker has verified, by kind."""

    def __init__(
        self,
        problem: Problem,
        certificate: model.Certificate,
        comparisons: Sequence[Comparison] = (),
    ) -> None:
        self._problem, self._certificate, self._comparisons = problem, certificate, comparisons

    @property
    def problem(self) -> Problem:
        return self._problem

    @property
    def expectations(self) -> dict[str, str]:
        """For each kind in the problem's `expect`: "met", "refuted" or "undecided"."""
        return {c.kind: c.outcome for c in self._comparisons}

    @property
    def warnings(self) -> list[str]:
        return list(self._certificate.remarks)

    def json(self) -> str:
        """The certificate, as `save` writes it."""
        return self._certificate.text

    def save(self, path: PathName) -> None:
        formats.write_file(path, self._certificate.content, self._certificate.problem.files)

    def latex(self, claims: Names = None, *, fragment: bool = False) -> str:
        """The proofs as a LaTeX document, or as a fragment to \\input."""
        return proofs(self._certificate, claims, fragment)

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

        return markdown_with(notebook.report_markdown(self._certificate), self.warnings)

    def _repr_latex_(self) -> str:
        from ..render import notebook

        return notebook.report_latex(self._certificate)
