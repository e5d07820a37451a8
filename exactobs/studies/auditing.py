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
    """What holds in Mitra and Sundaram's paper, with the certificates that show it.

    Audits come from `audit`; do not construct one.

    References
    ----------
    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> found = xo.audit()
    >>> all(finding.certificate in found.reports for finding in found.findings)
    True
    """

    def __init__(self, findings: list[Finding], certificates: Mapping[str, Certificate]) -> None:
        self._findings, self._certificates = tuple(findings), certificates

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The statements of the paper that were examined, in its order.

        Returns
        -------
        tuple
            Each has a ``place``, a ``statement``, a ``verdict`` and a ``reason``. Its
            ``certificate`` is a key of `reports`, and its ``kinds`` are the claims that back it.

        Examples
        --------
        >>> import exactobs as xo
        >>> first = xo.audit().findings[0]
        >>> first.place, first.verdict
        ('Section 3', 'proved')
        """
        return self._findings

    @property
    def reports(self) -> dict[str, Report]:
        """The checked certificates behind the findings.

        Returns
        -------
        dict of str to Report
            By the names that the findings use.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.audit().reports["ring"]["darouach-rank"].holds
        True
        """
        return {name: report_of(certificate) for name, certificate in self._certificates.items()}

    def save(self, folder: PathName) -> None:
        """Write each certificate as NAME.cert.json.

        Parameters
        ----------
        folder : str or path
            It is made if need be.

        Raises
        ------
        InputError
            If the folder or a file cannot be written.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.audit().save("certificates")
        >>> xo.check("certificates/ring.cert.json")["darouach-rank"].holds
        True
        """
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
        """Write the findings in LaTeX.

        Parameters
        ----------
        fragment : bool, default False
            Give text to include in a paper, not a whole document.

        Returns
        -------
        str
            The findings and their proofs.

        Examples
        --------
        >>> import exactobs as xo
        >>> "documentclass" in xo.audit().latex()
        True
        """
        from ..render.latex import audit_document

        return audit_document(self._findings, self._certificates, fragment)

    def __repr__(self) -> str:
        return audit_text(self._findings)


def audit() -> Audit:
    """Go through Mitra and Sundaram's paper on its own examples.

    A statement about an example is proved or refuted. A general statement can only hold on the
    example or be refuted by it. Each verdict rests on a checked certificate.

    Returns
    -------
    Audit
        The findings and their certificates.

    References
    ----------
    M. Darouach, "Existence and design of functional observers for linear systems",
    IEEE Trans. Automatic Control 45(5), 940-943, 2000.

    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> sorted({finding.verdict for finding in xo.audit().findings})
    ['holds on this example', 'proved', 'refuted by this example']
    """
    return Audit(*examine())
