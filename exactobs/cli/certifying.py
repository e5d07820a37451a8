"""exactobs certify."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import click

from .. import formats
from ..api.arguments import request_for
from ..api.checking import certified, verified
from ..api.expectations import compare
from ..api.plotting import check_plottable, picture_format, plotted
from ..api.progress import display
from ..api.saving import is_document
from ..checker.command import worst_status
from ..claims import Progress, Request, quiet
from ..claims.catalogue import asked_for
from ..errors import CertificateError, InputError
from ..messages import plain, within
from ..model import Certificate, Problem
from ..model.expectation import REFUTED, UNDECIDED
from ..render.terminal.remarks import warning_lines
from ..render.terminal.report import expectation_lines, note_lines, report_text
from . import colour, complain
from . import options as shared
from .inputs import problem_from, problem_options

Job = tuple[str, Problem, Request]
Failure = InputError | CertificateError


def _run(job: Job | Failure, progress: Progress = quiet) -> tuple[Certificate, Request] | Failure:
    """A failure is a result here, so that one bad file does not stop the others."""
    if isinstance(job, Exception):
        return job
    label, problem, request = job
    try:
        with within(label):
            return certified(problem, request, progress), request
    except (InputError, CertificateError) as error:
        return error


def _show(
    certificate: Certificate, request: Request, as_json: bool, first: bool, full: bool
) -> int:
    """Print the outcome for one problem, and return its exit status."""
    problem, comparisons = certificate.problem, compare(certificate, request.time_limit)
    if as_json:
        click.echo(certificate.text, nl=False)
        warnings = warning_lines(certificate.remarks)
        for line in note_lines(problem) + warnings + expectation_lines(comparisons):
            click.echo(line.strip(), err=True)
    else:
        click.echo("\n" * (not first) + report_text(certificate, comparisons, colour(), full))
    outcomes, asked = {c.outcome for c in comparisons}, asked_for(problem, request)
    open_question = any(not c.decided and c.kind in asked for c in certificate.claims)
    return 1 if REFUTED in outcomes else 3 if UNDECIDED in outcomes or open_question else 0


def _check_plot(plot: str, output: str | None, total: int, inputs: list[Path]) -> None:
    if total != 1:
        raise InputError(f"--plot draws one problem, and there are {total}")
    if output is not None and Path(output).resolve() == Path(plot).resolve():
        raise InputError("--plot and -o name the same file")
    picture_format(plot)
    formats.check_output(plot, inputs)


def _draw(certificate: Certificate, plot: str, inputs: list[Path]) -> None:
    from ..render.plot import picture

    drawing = plotted(certificate.problem, certificate.claims)
    formats.write_file(plot, picture(drawing, picture_format(plot)), inputs)
    shared.wrote(plot)


@click.command()
@click.argument("sources", metavar="[PROBLEM]...", nargs=-1)
@shared.claims
@shared.leaders
@shared.rows
@click.option("--each", is_flag=True, help="Report on every system of a script or paper.")
@click.option("--json", "as_json", is_flag=True, help="Print one certificate a line, not a report.")
@shared.output("CERT", "Save the certificate (several: one a line).")
@click.option("--full", is_flag=True, help="Show every case, formula and decomposition.")
@click.option("--plot", metavar="FILE", help="For one or two symbols, draw where the claims hold.")
@shared.time_limit
@shared.jobs
@shared.scheduler
@problem_options
def certify(
    sources: tuple[str, ...],
    claims: str | None,
    leaders: str | None,
    rows: str | None,
    each: bool,
    as_json: bool,
    output: str | None,
    full: bool,
    plot: str | None,
    time_limit: float,
    jobs: int,
    scheduler: str | None,
    options: formats.Options,
) -> int:
    """Decide the claims, check the certificate, and report.

    PROBLEM is a file or the name of a built-in example; or give the matrices as options.
    """
    inputs = [Path(source) for source in sources]
    problems = [
        (source, choice)
        for source in sources or [None]
        for choice in (formats.each_system(source, options) if each and source else [options])
    ]
    total = len(problems)
    if output is not None:
        formats.check_output(output, inputs)
        if is_document(output):
            raise InputError(
                f"cannot write {plain(output, 300)}: -o saves the certificate, which is JSON;"
                " `exactobs latex` writes the proofs as .tex or .pdf"
            )
    if plot is not None:
        _check_plot(plot, output, total, inputs)

    def read() -> Iterator[Job | Failure]:
        for source, choice in problems:
            label = plain(source, 300) if source and total > 1 else ""
            try:
                problem = problem_from(source, choice)
                inputs.extend(problem.files)
                if plot is not None:
                    check_plottable(problem)
                with within(label):
                    job = label, problem, request_for(problem, claims, leaders, rows, time_limit)
            except InputError as error:
                yield error
            else:
                yield job

    current: Progress = quiet
    local = scheduler is None and min(jobs, total) == 1
    work = partial(_run, progress=lambda message: current(message)) if local else _run
    statuses, saved = [], list[str]()
    if local:
        outcomes = (work(job) for job in read())
    else:
        from ..api.workers import results

        outcomes = results(work, read(), min(jobs, total), scheduler)
    with closing(outcomes):
        for number in range(1, total + 1):
            with display() as current:
                current("reading" if local else f"waiting for problem {number} of {total}")
                outcome = next(outcomes)
            if isinstance(outcome, Exception):
                statuses.append(complain(outcome))
                continue
            certificate, request = outcome
            if scheduler is not None:  # another machine's word that it checked is not enough
                verified(certificate)
            statuses.append(_show(certificate, request, as_json, number == 1, full))
            if plot is not None:
                _draw(certificate, plot, inputs)
            saved += [certificate.text] if output is not None else []
    if output is not None and len(saved) == total:
        formats.write_file(output, "".join(saved), inputs)
    return worst_status(set(statuses))
