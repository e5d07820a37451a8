"""exactobs latex."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import click

from .. import formats
from ..api.arguments import request_for
from ..api.checking import certified, is_certificate, opened
from ..api.claim import proofs
from ..api.progress import display
from ..api.saving import PathName, is_pdf, save_document
from ..claims.catalogue import asked_for
from ..formats.options import DEFAULTS
from ..render.terminal.remarks import warning_lines
from ..render.terminal.report import note_lines
from . import options as shared
from .inputs import problem_from, problem_options


def check_targets(output: str | None, fragment: bool, pdf: bool, inputs: Sequence[Path]) -> None:
    """Refuse before the work what could not be written after it."""
    if fragment and (pdf or (output is not None and is_pdf(output))):
        raise click.UsageError("a PDF needs a whole document; leave out --fragment")
    if output is not None:
        formats.check_output(output, inputs)
        for target in _targets(output, pdf)[1:]:
            formats.check_output(target, inputs)
    elif pdf:
        raise click.UsageError("--pdf needs the name of a FILE.tex, and writes FILE.pdf beside it")


def _targets(output: str, pdf: bool) -> list[PathName]:
    return [output, Path(output).with_suffix(".pdf")] if pdf and not is_pdf(output) else [output]


def write_document(tex: str, output: str, pdf: bool, inputs: Sequence[Path] = ()) -> None:
    for target in _targets(output, pdf):
        with display() as progress:
            progress("running pdflatex" if is_pdf(target) else "writing")
            save_document(tex, target, inputs)
        shared.wrote(target)


@click.command()
@click.argument("source", metavar="[PROBLEM-or-CERT]", required=False)
@shared.output("FILE.tex", "Where to write; a .pdf is compiled [default: print it].")
@shared.fragment
@shared.pdf
@shared.claims
@shared.leaders
@shared.rows
@shared.time_limit
@problem_options
def latex(
    source: str | None,
    output: str | None,
    fragment: bool,
    pdf: bool,
    claims: str | None,
    leaders: str | None,
    rows: str | None,
    time_limit: float,
    options: formats.Options,
) -> int:
    """Write the proofs in LaTeX, from a checked certificate."""
    inputs = [Path(source)] if source else []
    check_targets(output, fragment, pdf, inputs)
    with display() as progress:
        if source is not None and is_certificate(source):
            if options != DEFAULTS or leaders or rows:
                raise click.UsageError("a certificate is set as it stands; only --claims applies")
            certificate, selected = opened(Path(source), None), claims
            asked = [c.kind for c in certificate.claims if claims and c.kind in claims.split(",")]
        else:
            problem = problem_from(source, options)
            request = request_for(problem, claims, leaders, rows, time_limit)
            certificate, selected = certified(problem, request, progress), None
            asked = asked_for(problem, request)
        progress("writing the proofs")
        tex = proofs(certificate, selected, fragment)
    for line in note_lines(certificate.problem) + warning_lines(certificate.remarks):
        click.echo(line.strip(), err=True)
    if output is None:
        click.echo(tex, nl=False)
    else:
        write_document(tex, output, pdf, [*inputs, *certificate.problem.files])
    return 3 * any(not c.decided and c.kind in asked for c in certificate.claims)
