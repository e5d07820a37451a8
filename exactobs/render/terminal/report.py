"""A checked certificate as a report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...messages import counted, plain
from ...model import KINDS, AnyClaim, Certificate, Problem
from ...model.expectation import MET, Comparison
from ...model.luenberger import luenberger_gain
from ...model.sampling import NO_MATRICES
from . import (
    consensus,
    forms,
    functional,
    gains,
    leaders,
    modes,
    observers,
    order,
    plant,
    rates,
    transfer,
    unknown_inputs,
)
from .cases import Sentence, scope_lines, terse_lines, tree_lines
from .layout import Lines, hanging, one_line, paint
from .overview import SCREENFUL, dispensable, is_overview, sections, shortened
from .remarks import warning_lines
from .sampling import sampled_lines
from .wording import Sentences, Wording

SENTENCES: Sentences = {
    **plant.SENTENCES,
    **forms.SENTENCES,
    **modes.SENTENCES,
    **transfer.SENTENCES,
    **functional.SENTENCES,
    **leaders.SENTENCES,
    **unknown_inputs.SENTENCES,
    **observers.SENTENCES,
    **gains.SENTENCES,
    **consensus.SENTENCES,
    **order.SENTENCES,
    **rates.SENTENCES,
}


def _lines(
    problem: Problem,
    claim: AnyClaim,
    full: bool = False,
    sentence: Sentence | None = None,
    terse: bool = False,
) -> Lines:
    """`sentence` replaces that of the kind. With `terse` a claim about symbols omits its cases."""
    if problem.stands_in and not KINDS[claim.kind].survives_sampling:
        return [NO_MATRICES]
    kind = KINDS[claim.kind]
    sentence = sentence or SENTENCES[kind]
    if claim.is_tree and terse:
        lines = terse_lines(problem, claim, sentence)
    elif claim.is_tree:
        lines = tree_lines(problem, claim, sentence, full)
    elif claim.holds is not None:
        lines = sentence(Wording(problem), claim)
    else:
        advice = f"; {kind.if_undecided}" if kind.if_undecided else ""
        lines = [f"it is neither proved nor refuted{advice}"]
    if not problem.stands_in:
        return lines
    first, *rest = lines
    if claim.holds is not None and isinstance(first, str):
        return [f"as for the continuous plant: {first}", *rest]
    return [*lines, "(as for the continuous plant, whose matrices and modes these are)"]


def _verdict(problem: Problem, claim: AnyClaim) -> str:
    """One word. A verdict that is a condition has none, and opens the claim's lines instead."""
    if not claim.decided:
        return "undecided"
    if KINDS[claim.kind].always_holds or claim.holds is None:
        return ""
    if claim.is_tree and problem.domain.symbols:
        return "always" if claim.holds else "never"
    return "yes" if claim.holds else "no"


def reason(problem: Problem, claim: AnyClaim) -> str:
    """Why the claim holds or fails, on one line."""
    return one_line(_lines(problem, claim))


def claim_lines(problem: Problem, claims: Sequence[AnyClaim], colour: bool = False) -> list[str]:
    return _aligned(problem, claims, {c.kind: _lines(problem, c) for c in claims}, colour)


def _aligned(
    problem: Problem, claims: Sequence[AnyClaim], said: Mapping[str, Lines], colour: bool
) -> list[str]:
    names = max(len(claim.kind) for claim in claims)
    verdicts = max(len("yes"), *(len(_verdict(problem, claim)) for claim in claims))
    lines = []
    for claim in claims:
        words, verdict = said[claim.kind], _verdict(problem, claim)
        lead = f"{claim.kind:{names}} {paint(verdict.ljust(verdicts), colour)} "
        if claim.decided and claim.holds is None:
            lines += hanging(f"{claim.kind:{names}} ", names + 1, words[:1])
            lead, words = " " * (names + verdicts + 2), words[1:]
        lines += hanging(lead, names + verdicts + 2, words)
    return lines


def _fitted(certificate: Certificate, colour: bool, full: bool, room: int) -> list[str]:
    """All the claims, within so many lines if shortening the dispensable ones is enough."""
    problem, claims = certificate.problem, certificate.claims
    overview = is_overview(problem, claims)
    first, *others = sections(claims) if overview else [list(claims)]

    def words(claim: AnyClaim, is_spared: bool = False) -> Lines:
        sentence = SENTENCES[KINDS[claim.kind]]
        if overview and not full:
            sentence = shortened(sentence, is_spared)
        return _lines(problem, claim, full, sentence, terse=is_spared)

    def laid_out() -> list[str]:
        below = (line for part in others for line in ("", *_aligned(problem, part, said, colour)))
        return [*_aligned(problem, first, said, colour), *below]

    by_kind = {claim.kind: claim for claim in claims}
    said = {kind: words(claim) for kind, claim in by_kind.items()}
    lines, note = laid_out(), list[str]()
    for kind in [] if full else dispensable(problem, claims):
        if len(lines + note) <= room:
            break
        said[kind] = words(by_kind[kind], is_spared=True)
        lines = laid_out()
        if by_kind[kind].holds is None:
            note = ["For the reasons behind every condition, see certify --full."]
    return lines + note


def problem_lines(problem: Problem) -> list[str]:
    w, facts = Wording(problem), [counted(problem.n, "state")]
    matrices = {"A": problem.A, "B": problem.B, "L": problem.L}
    if w.alone:
        matrices["C"] = problem.C
    elif problem.sensors:
        facts += [counted(len(problem.sensors), "node"), counted(len(problem.edges or ()), "edge")]
        sensors = {f"C_{plain(i)}": C for i, C in problem.sensors.items() if C.nrows}
        matrices |= sensors if len(sensors) <= 6 else {"C": problem.C}
    matrices |= {"D": problem.D, "Bw": problem.Bw, "K": problem.K}
    matrices["gain"] = luenberger_gain(problem) if problem.gain_form else None
    shown = [w.matrix(name, M) for name, M in matrices.items() if M is not None]
    time = "discrete" if problem.sampling else problem.time
    title = f"{plain(problem.name or 'problem')}: {', '.join(facts)}, {time} time"
    lines = sampled_lines(w, shown) if problem.sampling else hanging("  ", 2, [shown])
    return [title, *lines, *note_lines(problem)]


def note_lines(problem: Problem) -> list[str]:
    notes, L = list(problem.notes), problem.L
    if L is not None and len(rows := L.independent_rows()) < L.nrows:
        note = f"L has dependent rows, so its rank r = {len(rows)} is what counts"
        if 0 < len(rows) <= 12:
            note += "; a basis is " + ("row " if len(rows) == 1 else "rows ")
            note += ", ".join(str(i + 1) for i in rows)
        notes.append(note)
    return [line for note in notes for line in hanging("  note: ", 8, [note])]


def expectation_lines(comparisons: Sequence[Comparison], colour: bool = False) -> list[str]:
    """One line for each expectation that is not met."""
    lines = []
    for c in (c for c in comparisons if c.outcome != MET):
        label = paint(c.outcome.upper(), colour, "undecided" if c.outcome == "undecided" else "no")
        lines += hanging(f"{label} ", len(c.outcome) + 1, [f"{c.kind}: {plain(c.detail, 300)}"])
    return lines


def report_text(
    certificate: Certificate,
    comparisons: Sequence[Comparison] = (),
    colour: bool = False,
    full: bool = False,
) -> str:
    problem, claims = certificate.problem, certificate.claims
    decided = sum(claim.decided for claim in claims)
    closing = f"The checker verified {counted(decided, 'verdict')}, about the numbers as written."
    if comparisons:
        met = sum(c.outcome == MET for c in comparisons)
        closing += f" Expectations met: {met} of {len(comparisons)}."
    lines = [*problem_lines(problem), "", *scope_lines(problem)]
    lines += _fitted(certificate, colour, full, SCREENFUL - len(lines) - 2)
    lines += unknown_inputs.left_out_lines(certificate)
    lines += rates.slowest_lines(certificate)
    lines += [*warning_lines(certificate.remarks), ""]
    return "\n".join(lines + expectation_lines(comparisons, colour) + hanging("", 0, [closing]))
