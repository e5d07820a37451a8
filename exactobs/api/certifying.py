"""The functions that return reports."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from .. import model
from ..model.expectation import Comparison
from .arguments import Names, request_for, seconds, with_rate
from .checking import certified, opened
from .expectations import compare
from .loading import model_of
from .problem import Problem
from .progress import display
from .report import Report


def certify(
    problem: Any,
    claims: Names = None,
    *,
    leaders: Names = None,
    rows: Names = None,
    rate: Any = None,
    time_limit: float = 60,
    progress: bool = False,
) -> Report:
    """Decide claims about a problem in exact arithmetic, and have the checker verify them.

    Every verdict, yes or no, comes with evidence that an independent checker has accepted. A claim
    that could not be settled is undecided; none is guessed.

    Parameters
    ----------
    problem : Problem, Observer, StateSpace, dict, str or path
        A dict has the keys of a problem file. Text names a file or a built-in example.
    claims : str or list of str, optional
        Only these claims, such as ``"stable, detectable"``, and what they rest on. By default,
        every claim that the problem allows.
    leaders : str or list, optional
        Nodes of your choice. Adds the claim "leader-set" about them.
    rows : str or dict, optional
        Measurements of your choice, as ``"1:1, 1:2"`` or as node to row numbers, counted from 1.
        Adds the claim "row-set" about them.
    rate : number, optional
        Adds the claim "rate": that the modes of the observer's error have Re s < -rate, or in
        discrete time ``|s| < rate``. It replaces the problem's own.
    time_limit : float, default 60
        Seconds for each claim. A search that runs out gives its best so far; any other claim
        that does is undecided, and the rest go on.
    progress : bool, default False
        Show long work on standard error.

    Returns
    -------
    Report
        The checked claims, by kind.

    Raises
    ------
    InputError
        If the problem is unusable, or a claim is unknown or needs something that is not given.
    CertificateError
        If the checker rejects the solver's work, which is a fault in exactobs.

    See Also
    --------
    check : Verify a saved certificate.

    References
    ----------
    M. Darouach, "Existence and design of functional observers for linear systems",
    IEEE Trans. Automatic Control 45(5), 940-943, 2000.

    A. Mitra and S. Sundaram, "Distributed Functional Observers for LTI Systems",
    arXiv:1705.10891, 2017.

    Examples
    --------
    >>> import exactobs as xo
    >>> report = xo.certify("ring")
    >>> report["darouach-rank"].holds, report["functional-leader-set"].order
    (True, 2)
    """
    given = with_rate(model_of(problem), rate)
    request = request_for(given, claims, leaders, rows, time_limit)
    with display(progress) as show:
        certificate = certified(given, request, show)
    return report_of(certificate, compare(certificate, request.time_limit))


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    *,
    time_limit: float | None = None,
) -> Report:
    """Verify a certificate with the checker alone; the solver takes no part.

    Parameters
    ----------
    certificate : path, str, bytes or dict
        The file, its text, or its parsed JSON.
    time_limit : float, optional
        Seconds after which the certificate is rejected. The default grows with its size.

    Returns
    -------
    Report
        The claims that the certificate establishes, and the problem that they are about.

    Raises
    ------
    CertificateError
        If the checker rejects it. The message names the claim and the step that failed.
    InputError
        If it cannot be read, or is no certificate.

    Examples
    --------
    >>> import exactobs as xo
    >>> text = xo.certify("ring").json()
    >>> xo.check(text)["stable"].holds
    False
    """
    return report_of(opened(certificate, None if time_limit is None else seconds(time_limit)))


def report_of(certificate: model.Certificate, comparisons: Sequence[Comparison] = ()) -> Report:
    return Report(Problem._of(certificate.problem), certificate, comparisons)
