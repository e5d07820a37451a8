"""Sentences about canonical forms, Gramians, and hidden parts that are nilpotent."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from ...exact import Matrix
from ...messages import counted
from ...model import Claim, Nothing
from ...model.evidence import Closure, Stability
from ...model.kinds import forms
from ..jordan import jordan_blocks
from .layout import Grids, Lines
from .wording import Sentences, Wording


def _matrices(w: Wording, values: Any) -> Grids:
    named = {field.name: getattr(values, field.name) for field in fields(values)}
    return w.in_rows({name: M for name, M in named.items() if isinstance(M, Matrix)})


def _reconstructible(w: Wording, claim: Claim[Nothing, forms.HiddenPowers]) -> Lines:
    """Of `null-controllable` too, whose evidence is about the transposed pair."""
    dual, evidence = claim.kind == forms.NULL_CONTROLLABLE.name, claim.evidence
    hidden = "unreachable" if dual else "unobservable"
    if not claim.holds:
        never = "no input brings some states to 0" if dual else "the outputs never fix the state"
        return [f"an {hidden} mode is not 0, so {never}"]
    if not evidence.observed.space.free:
        return [f"no mode is {hidden}"]
    if dual:
        return [f"every {hidden} mode is 0, so inputs can bring every state to 0"]
    return [f"every {hidden} mode is 0, so past outputs fix the present state, not the initial one"]


def _controllable_decomposition(
    w: Wording, claim: Claim[forms.ControllableDecomposition, Nothing]
) -> Lines:
    reached, rest = claim.values.sizes
    reason = f"z = T x has {counted(reached, 'controllable state')}, then {rest} uncontrollable"
    return [reason, _matrices(w, claim.values)]


def _canonical_form(
    w: Wording, claim: Claim[forms.CanonicalForm | Nothing, Closure | Nothing]
) -> Lines:
    dual, values = claim.kind == forms.CONTROLLABLE_CANONICAL_FORM.name, claim.values
    if isinstance(values, Nothing):
        assert isinstance(claim.evidence, Closure)
        test = "controllable: [B AB ...]" if dual else "observable: [C; CA; ...]"
        return [f"the pair is not {test} has rank {claim.evidence.space.dim} of {w.n}"]
    line, signal = ("row", "input") if dual else ("column", "output")
    ones = f"ones {'above' if dual else 'below'} the diagonal"
    if len(values.indices) == 1:
        reason = (
            f"z = T x gives the companion form with {ones} and the coefficients in the last"
            f" {line}; some books list the states in reverse"
        )
        return [reason, _matrices(w, values)]
    indices = ", ".join(map(str, values.indices))
    reason = (
        f"z = T x gives Luenberger's form: a companion block for each {signal}, with {ones} and"
        f" the coefficients in its last {line}"
    )
    sizes = f"{'controllability' if dual else 'observability'} indices, by {signal}: {indices}"
    if 0 in values.indices:
        sizes += f" (0 for a {'column of B' if dual else 'row of C'} that depends on earlier ones)"
    return [reason, sizes, _matrices(w, values)]


def _jordan_form(w: Wording, claim: Claim[forms.JordanForm, Nothing]) -> Lines:
    blocks, named = jordan_blocks(claim.values), []
    for block in blocks[:12]:
        root = w.number(block.real)
        if block.imaginary is not None:
            part = w.number(block.imaginary)
            part = "" if part == "1" else f"({part}) " if {*" /-"} & {*part} else f"{part} "
            root = f"+/- {part}i" if root == "0" else f"{root} +/- {part}i"
        named.append(f"{root} (size {block.size})")
    more = [f"{len(blocks) - len(named)} more"] if len(blocks) > len(named) else []
    lines: Lines = [
        f"z = T x has {counted(len(blocks), 'Jordan block')}: {'; '.join(named + more)}"
    ]
    notes = []
    if any(block.imaginary is not None for block in blocks):
        notes.append("a complex pair is the cell [Re Im; -Im Re]")
    if claim.values.V is not None:
        notes.append("V = T^-1")
    return [*lines, *(["; ".join(notes)] if notes else []), _matrices(w, claim.values)]


def _gramians(w: Wording, claim: Claim[forms.Gramians, Stability]) -> Lines:
    values, discrete = claim.values, w.problem.discrete
    if not claim.holds:
        return [f"A is not stable: an eigenvalue has {w.unstable}"]
    equations = []
    if values.Wo is not None:
        equations.append(("A' Wo A - Wo" if discrete else "A' Wo + Wo A") + " + C' C = 0")
    if values.Wc is not None:
        equations.append(("A Wc A' - Wc" if discrete else "A Wc + Wc A'") + " + B B' = 0")
    if not equations:
        return ["A is stable"]
    return [f"A is stable; {' and '.join(equations)}", _matrices(w, values)]


SENTENCES: Sentences = {
    forms.RECONSTRUCTIBLE: _reconstructible,
    forms.NULL_CONTROLLABLE: _reconstructible,
    forms.CONTROLLABLE_DECOMPOSITION: _controllable_decomposition,
    forms.OBSERVABLE_CANONICAL_FORM: _canonical_form,
    forms.CONTROLLABLE_CANONICAL_FORM: _canonical_form,
    forms.JORDAN_FORM: _jordan_form,
    forms.GRAMIANS: _gramians,
}
