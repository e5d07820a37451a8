"""A checked certificate as a report."""

from __future__ import annotations

from collections.abc import Sequence

from ...messages import counted, plain
from ...model import Certificate, Claim, Problem
from ...model.expectation import MET, Comparison
from . import leaders, observers, plant
from .layout import hanging, paint
from .wording import Wording

_SENTENCES = plant.SENTENCES | leaders.SENTENCES | observers.SENTENCES
_VERDICTS = {True: "yes", False: "no", None: "undecided"}


def _lines(problem: Problem, claim: Claim) -> plant.Lines:
    if claim.holds is not None:
        lines = _SENTENCES[claim.kind](Wording(problem), claim)
        unforced = problem.B is not None and claim.kind in observers.SENTENCES
        return [*lines, "this takes the input u to be 0"] if unforced else lines
    if "consensus" in claim.kind:
        return ["neither an observer nor a refutation was found"]
    return ["the search ran out of time; --time-limit allows more"]


def reason(problem: Problem, claim: Claim) -> str:
    """Why the claim holds or fails, on one line."""
    return "; ".join(x if isinstance(x, str) else " ".join(x) for x in _lines(problem, claim))


def claim_lines(problem: Problem, claims: Sequence[Claim], colour: bool = False) -> list[str]:
    names = max(len(claim.kind) for claim in claims)
    verdicts = max(3, *(len(_VERDICTS[claim.holds]) for claim in claims))
    lines = []
    for claim in claims:
        lead = f"{claim.kind:{names}} {paint(f'{_VERDICTS[claim.holds]:{verdicts}}', colour)} "
        lines += hanging(lead, names + verdicts + 2, _lines(problem, claim))
    return lines


def problem_lines(problem: Problem) -> list[str]:
    w, facts = Wording(problem), [counted(problem.n, "state")]
    matrices = {"A": problem.A, "B": problem.B, "L": problem.L}
    if problem.single and len(problem.sensors) == 1:
        matrices["C"] = problem.C
    elif problem.sensors:
        facts += [counted(len(problem.sensors), "node"), counted(len(problem.edges or ()), "edge")]
        sensors = {f"C_{plain(i)}": C for i, C in problem.sensors.items() if C.nrows}
        matrices |= sensors if len(sensors) <= 6 else {"C": problem.C}
    shown = [w.matrix(name, M.text()) for name, M in matrices.items() if M is not None]
    title = f"{plain(problem.name or 'problem')}: {', '.join(facts)}, {problem.time} time"
    return [title, *hanging("  ", 2, [shown]), *note_lines(problem)]


def note_lines(problem: Problem) -> list[str]:
    notes, L = list(problem.notes), problem.L
    if L is not None and len(rows := L.independent_rows()) < L.nrows:
        used = "only its independent rows count: " + ", ".join(str(i + 1) for i in rows[:12])
        notes.append(
            f"L has dependent rows, so r = {len(rows)}" + f"; {used}" * (0 < len(rows) < 13)
        )
    return [line for note in notes for line in hanging("  note: ", 8, [note])]


def expectation_lines(comparisons: Sequence[Comparison], colour: bool = False) -> list[str]:
    """One line for each expectation that is not met."""
    lines = []
    for c in (c for c in comparisons if c.outcome != MET):
        label = paint(c.outcome.upper(), colour, "undecided" if c.outcome == "undecided" else "no")
        lines += hanging(f"{label} ", len(c.outcome) + 1, [f"{c.kind}: {plain(c.detail, 300)}"])
    return lines


def report_text(
    certificate: Certificate, comparisons: Sequence[Comparison] = (), colour: bool = False
) -> str:
    problem, claims = certificate.problem, certificate.claims
    decided = sum(claim.holds is not None for claim in claims)
    closing = f"The checker verified {counted(decided, 'verdict')}, about the numbers as written."
    if comparisons:
        met = sum(c.outcome == MET for c in comparisons)
        closing += f" Expectations met: {met} of {len(comparisons)}."
    lines = [*problem_lines(problem), "", *claim_lines(problem, claims, colour)]
    for remark in certificate.remarks:
        lines += hanging("warning: ", 9, [remark])
    lines.append("")
    return "\n".join(lines + expectation_lines(comparisons, colour) + hanging("", 0, [closing]))
