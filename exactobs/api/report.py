"""The checked claims of one certificate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .. import formats, model
from ..model.expectation import Comparison
from ..render.terminal.report import report_text
from .arguments import Names
from .claim import Claim, proofs
from .plotting import plotted
from .remarks import markdown_with
from .saving import PathName, is_document, save_document

if TYPE_CHECKING:
    from .problem import Problem


class Report(Mapping[str, Claim]):
    """The claims of a certificate that the checker has verified.

    It is a read-only mapping from the kind of a claim to its `Claim`, and prints as the command's
    report. Reports come from `certify` and `check`; do not construct one.

    Raises
    ------
    KeyError
        If a claim that the report lacks is looked up.

    Examples
    --------
    >>> import exactobs as xo
    >>> report = xo.certify("ring", ["stable", "detectable"])
    >>> {kind: claim.holds for kind, claim in report.items()}
    {'stable': False, 'detectable': True}
    """

    def __init__(
        self,
        problem: Problem,
        certificate: model.Certificate,
        comparisons: Sequence[Comparison] = (),
    ) -> None:
        self._problem, self._certificate, self._comparisons = problem, certificate, comparisons

    @property
    def problem(self) -> Problem:
        """The problem that the verdicts are about.

        Returns
        -------
        Problem
            Read it if the certificate came from somebody else: nothing is proved about any other.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.certify("ring").problem.A.tolist()
        [[1/2, 2], [0, 3]]
        """
        return self._problem

    @property
    def expectations(self) -> dict[str, str]:
        """How the problem's ``expect`` block compares with the verdicts.

        Returns
        -------
        dict of str to str
            For each kind of claim in it: "met", "refuted" or "undecided".

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.certify(xo.Problem("[2]", expect={"stable": True})).expectations
        {'stable': 'refuted'}
        """
        return {c.kind: c.outcome for c in self._comparisons}

    @property
    def warnings(self) -> list[str]:
        """What stands next to the verdicts, such as that they rest on an assumed time domain.

        Returns
        -------
        list of str
            Sentences for a person; their wording may change. They are no part of the certificate.

        Examples
        --------
        >>> import exactobs as xo
        >>> len(xo.certify(xo.Problem("[-2]")).warnings)
        1
        >>> xo.certify(xo.Problem("[-2]", time="continuous")).warnings
        []
        """
        return list(map(str, self._certificate.remarks))

    def json(self) -> str:
        """Give the certificate as text.

        Returns
        -------
        str
            One line of JSON, which `check` accepts.

        Examples
        --------
        >>> import exactobs as xo
        >>> import json
        >>> json.loads(xo.certify("ring").json())["format"]
        'exactobs-certificate'
        """
        return self._certificate.text

    def save(self, path: PathName) -> None:
        """Write the certificate, or its proofs, to a file.

        Parameters
        ----------
        path : str or path
            A name in .tex gets the proofs, and one in .pdf gets them compiled by pdflatex. Any
            other gets the certificate; by custom it ends in .cert.json.

        Raises
        ------
        InputError
            If the file cannot be written, the problem was read from it, or pdflatex is missing.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.certify("ring").save("ring.cert.json")
        >>> xo.check("ring.cert.json")["detectable"].holds
        True
        """
        inputs = self._certificate.problem.files
        if is_document(path):
            formats.check_output(path, inputs)
            save_document(self.latex(), path, inputs)
        else:
            formats.write_file(path, self._certificate.content, inputs)

    def latex(self, claims: Names = None, *, fragment: bool = False) -> str:
        """Write the proofs in LaTeX.

        Parameters
        ----------
        claims : str or list of str, optional
            Only these claims, and what they rest on; by default all.
        fragment : bool, default False
            Give text to include in a paper, not a whole document.

        Returns
        -------
        str
            The system, the statements and their proofs.

        Raises
        ------
        InputError
            If `claims` is empty, or names one that the report lacks.

        Examples
        --------
        >>> import exactobs as xo
        >>> "documentclass" in xo.certify("ring").latex("detectable", fragment=True)
        False
        """
        return proofs(self._certificate, claims, fragment)

    def plot(self) -> Any:
        """Draw where the claims hold, for a problem with one or two symbols.

        Returns
        -------
        matplotlib.figure.Figure
            A panel for each condition. It is drawn in floating point, and no window is opened.

        Raises
        ------
        InputError
            If the problem has no symbols, or more than two.

        Examples
        --------
        >>> import exactobs as xo
        >>> problem = xo.Problem("[a 0; 0 b]", C="[1 1]", time="discrete")
        >>> len(xo.certify(problem, "stable,observable").plot().axes)
        2
        """
        return plotted(self._certificate.problem, self._certificate.claims)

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
