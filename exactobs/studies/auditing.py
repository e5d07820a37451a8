"""The audit of the paper: its statements against checked certificates of its examples."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from .. import formats
from ..api.certifying import report_of
from ..api.report import Report
from ..api.saving import PathName
from ..errors import InputError
from ..messages import plain
from ..model import Certificate
from ..model.findings import Finding
from ..render.terminal.findings import audit_text
from .statements import examine


class Audit:
    """`findings` have a place, statement, verdict and reason, and name one of `reports`."""

    def __init__(self, findings: list[Finding], certificates: Mapping[str, Certificate]) -> None:
        self._findings, self._certificates = tuple(findings), certificates

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self._findings

    @property
    def reports(self) -> dict[str, Report]:
        return {name: report_of(certificate) for name, certificate in self._certificates.items()}

    def save(self, folder: PathName) -> None:
        """Write each certificate as NAME.cert.json, making the folder if need be."""
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(
                f"cannot make the folder {plain(os.fspath(folder), 300)}: {cause}"
            ) from None
        for name, certificate in self._certificates.items():
            formats.write_file(Path(folder, f"{name}.cert.json"), certificate.content)

    def latex(self, *, fragment: bool = False) -> str:
        from ..render.latex import audit_document

        return audit_document(self._findings, self._certificates, fragment)

    def __repr__(self) -> str:
        return audit_text(self._findings)


def audit() -> Audit:
    """Go through Mitra and Sundaram's paper on its own examples."""
    return Audit(*examine())
