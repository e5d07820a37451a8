"""The one road from the solver, or from a file, to a certificate that may be shown."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import checker, formats
from ..claims import Progress, Request, quiet
from ..claims.cases.review import Objection
from ..errors import CertificateError, InputError
from ..messages import plain
from ..model import KINDS, AnyClaim, Certificate, Problem
from ..model.certificate import read_certificate
from .forking import processor_time
from .limits import Estimates, checked_in_time, decided_in_time
from .printed_gains import printed_gains_warnings
from .rounding import rounding_warnings
from .time_domain import time_warning

_WHOLE_CERTIFICATE = re.compile(rb'\{"format":"exactobs-certificate".*\}')


def _estimates(certificate: Certificate) -> list[str]:
    return rounding_warnings(certificate) + printed_gains_warnings(certificate)


def certified(problem: Problem, request: Request, progress: Progress = quiet) -> Certificate:
    """Decided and checked, with the warnings that belong next to the verdicts."""
    clock = processor_time if problem.time_assumed else float  # only that warning needs it
    start = clock()
    certificate = checked(problem, request, progress, _estimates)
    if _has_gaps_that_carry_over(certificate):
        certificate = checked(problem.stand_in(), request, progress, rounding_warnings)
    warning = time_warning(certificate, request, clock() - start)
    if warning is None:
        return certificate
    return replace(certificate, remarks=(*certificate.remarks, warning))


def _has_gaps_that_carry_over(certificate: Certificate) -> bool:
    """Whether the sampled matrices left open a verdict that the continuous plant settles."""
    p = certificate.problem
    if p.sampling is None or p.stands_in or not p.sampling.is_rational:
        return False
    has_gains = p.observer is not None or p.K is not None or p.rate is not None
    return not has_gains and any(
        KINDS[c.kind].survives_sampling and not c.decided for c in certificate.claims
    )


def checked(
    problem: Problem,
    request: Request,
    progress: Progress = quiet,
    estimates: Estimates = lambda certificate: [],
) -> Certificate:
    """By default without warnings: for a step on the way, whose verdicts nobody sees."""
    review = Reviewer(problem)
    certificate = decided_in_time(
        problem, request, progress, review, review.accepted, estimates, checked
    )
    progress("checking the certificate")
    if unchecked := [claim for claim in certificate.claims if not review.has_accepted(claim)]:
        with _our_fault():
            return checked_in_time(certificate, unchecked, request)
    return certificate


class Reviewer:
    """Runs the checker on each tree of cases as the solver offers it, and remembers what passed."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.accepted = problem, list[AnyClaim]()

    def __call__(self, claim: AnyClaim, seconds: float) -> Objection | None:
        from ..checker.symbols.tree import CHOICES
        from ..checker.values import Open

        is_a_probe = claim.values.condition is None and not claim.values.cases
        latest = {x.kind: x for x in self.accepted if x.kind in CHOICES and not is_a_probe}
        bases = [x for kind, x in latest.items() if KINDS[kind] in KINDS[claim.kind].rests_on]
        try:
            checker.verify(Certificate(self._problem, (*bases, claim)).data(), seconds=seconds)
        except Open as error:
            return Objection(str(error), error.polynomial)
        except checker.Rejected as error:
            return Objection(str(error))
        self.accepted.append(claim)
        return None

    def has_accepted(self, claim: AnyClaim) -> bool:
        return any(claim is accepted for accepted in self.accepted)


def verified(certificate: Certificate) -> Certificate:
    with _our_fault():
        checker.verify(certificate.data())
    return certificate


@contextmanager
def _our_fault() -> Iterator[None]:
    try:
        yield
    except checker.Rejected as error:
        raise CertificateError(
            f"the checker rejected the solver's certificate, so there is no verdict ({error});"
            " this is a fault in exactobs"
        ) from None


def is_certificate(path: str) -> bool:
    """Whether the file says that it is one."""
    try:
        content = Path(path).read_bytes() if os.path.isfile(path) else b""
        data = json.loads(content) if b"exactobs-certificate" in content else None
    except OSError:
        return False
    except (ValueError, RecursionError):
        return content.lstrip().startswith(b"{")  # a damaged one, of which the checker will speak
    return isinstance(data, dict) and "format" in data


def opened(
    source: str | bytes | os.PathLike[str] | Mapping[str, Any], seconds: float | None
) -> Certificate:
    """Verify a certificate given as a path, as its text, or as parsed JSON."""
    place = "certificate"
    try:
        if isinstance(source, Mapping):
            content = json.dumps(source, separators=(",", ":")).encode() + b"\n"
        elif isinstance(source, bytes):
            content = source
        elif isinstance(source, str) and source.lstrip().startswith("{"):
            content = source.encode()
        else:
            place = plain(os.fspath(source), 300)
            content = Path(source).read_bytes()
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"{place}: {getattr(error, 'strerror', error)}") from None
    try:
        data = checker.parse(content)
        checker.verify(data, len(content), seconds)
        certificate = _as_read(data, content, place)
        if certificate.problem.data() != data["problem"]:  # show only what was checked
            _verify_as_read(certificate, place, seconds)
    except checker.Unreadable as error:
        count = sum(bool(_WHOLE_CERTIFICATE.fullmatch(line)) for line in content.splitlines())
        several = f"it holds {count} certificates, one a line; save the one you want by itself"
        raise InputError(f"{place}: {several if count > 1 else error}") from None
    except checker.Rejected as error:
        raise CertificateError(f"{place}: rejected: {error}") from None
    return certificate


def _as_read(data: Any, content: bytes, place: str) -> Certificate:
    """A formula that the proof never uses, such as a factor to try, need not have a value."""
    problem = formats.of_certificate(data["problem"])
    try:
        return read_certificate(problem, data["claims"], content)
    except InputError:
        raise
    except (ZeroDivisionError, ValueError) as error:
        cause = "a formula divides by zero" if isinstance(error, ZeroDivisionError) else error
        raise CertificateError(
            f"{place}: it is verified, but only `exactobs check` can show it: {cause}"
        ) from None


def _verify_as_read(certificate: Certificate, place: str, seconds: float | None) -> None:
    try:
        checker.verify(certificate.data(), len(certificate.content), seconds)
    except checker.Rejected as error:
        raise CertificateError(
            f"{place}: it is verified, but only `exactobs check` can show it: with its entries"
            f" simplified it is rejected ({error})"
        ) from None


def standalone_checker() -> bytes:
    """The checker's source as one zip file that Python runs. The bytes are always the same."""
    import io
    import zipfile
    from importlib import resources

    from ..checker import symbols

    files = {"__main__.py": "from exactobs_checker.command import main\n\nmain()\n"}
    for package, folder in ((checker, ""), (symbols, "symbols/")):
        for file in resources.files(package).iterdir():
            if file.name.endswith(".py"):
                files[f"exactobs_checker/{folder}{file.name}"] = file.read_text("utf-8")
    output = io.BytesIO()
    output.write(b"#!/usr/bin/env python3\n")
    with zipfile.ZipFile(output, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name])
    return output.getvalue()
