"""exactobs audit, hunt and examples."""

from __future__ import annotations

import tomllib

import click

from .. import formats
from ..api.progress import display
from ..errors import InputError
from ..messages import hint, plain, quoted
from ..render.terminal.findings import audit_text
from ..render.terminal.layout import hanging
from ..render.terminal.report import report_text
from ..studies.auditing import audit as run_audit
from ..studies.hunting import hunt as run_hunt
from ..studies.hunting import hunted, search_for
from . import colour
from . import options as shared
from .proofs import check_targets, write_document

_HUNT = run_hunt.__kwdefaults__ or {}
"""The command has the defaults of the function."""


@click.command()
@shared.output("FOLDER", "Save the certificates there.")
@click.option("--latex", metavar="FILE.tex", help="Write the findings, with their proofs.")
@shared.fragment
@shared.pdf
def audit(output: str | None, latex: str | None, fragment: bool, pdf: bool) -> None:
    """Go through the paper on its own examples."""
    if latex is None and (fragment or pdf):
        raise click.UsageError("--fragment and --pdf need --latex FILE.tex")
    check_targets(latex, fragment, pdf, [])
    found = run_audit()
    click.echo(audit_text(found.findings, colour()))
    if output is not None:
        found.save(output)
        click.echo(f"Wrote {len(found.reports)} certificates to {plain(output, 300)}.", err=True)
    if latex is not None:
        write_document(found.latex(fragment=fragment), latex, pdf)


@click.command()
@click.option("--given", metavar="A,B", default="", help="The premises; not-A means that A fails.")
@click.option("--refute", metavar="CLAIM", required=True, help="The conclusion.")
@click.option("--states", default=_HUNT["states"], show_default=True, help="At most this many.")
@click.option("--nodes", default=_HUNT["nodes"], show_default=True, help="At most this many.")
@click.option("--time", type=click.Choice(formats.TIMES), default=_HUNT["time"], show_default=True)
@click.option("--seed", default=_HUNT["seed"], show_default=True)
@click.option("--tries", default=_HUNT["tries"], show_default=True, help="How many systems to try.")
@shared.output("FILE.toml", "Where to write [default: print it].")
@shared.jobs
@shared.scheduler
def hunt(
    given: str,
    refute: str,
    states: int,
    nodes: int,
    time: str,
    seed: int,
    tries: int,
    output: str | None,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Search small systems for a counterexample to an implication."""
    search = search_for(given, refute, states, nodes, time, seed)
    if output is not None:
        formats.check_output(output)
    with display() as progress:
        found = hunted(search, tries, jobs, scheduler, progress)
    click.echo("\n".join(hanging("", 0, [found._summary()])))
    if found.report is not None:
        certificate = found.report._certificate
        click.echo("\n" + report_text(certificate, colour=colour()))
        if output is None:
            click.echo("\n" + formats.problem_text(certificate.problem, ".toml"), nl=False)
        else:
            found.report.problem.save(output)
            shared.wrote(output)


@click.command()
@click.argument("name", required=False)
def examples(name: str | None) -> None:
    """List the built-in problems, or print one as a problem file."""
    known = formats.examples()
    if name is None:
        column = max(map(len, known)) + 2
        for title, text in known.items():
            click.echo(
                "\n".join(hanging(title.ljust(column), column, [tomllib.loads(text)["source"]]))
            )
    elif name in known:
        click.echo(known[name], nl=False)
    else:
        raise InputError(f"there is no example {quoted(name)}{hint(name, known)}")
