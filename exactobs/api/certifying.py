"""The functions that return reports."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from .. import model
from ..model.expectation import Comparison
from .arguments import Names, request_for, seconds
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
    return report_of(certificate, compare(certificate, request.time_limit))


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    *,
    time_limit: float | None = None,
) -> Report:
    """Verify a certificate (a path, its text, or parsed JSON), or raise CertificateError."""
    return report_of(opened(certificate, None if time_limit is None else seconds(time_limit)))


def report_of(certificate: model.Certificate, comparisons: Sequence[Comparison] = ()) -> Report:
    return Report(Problem._of(certificate.problem), certificate, comparisons)
