"""Sentences about the inputs of a plant: which an observer withstands, and which disturb it."""

from __future__ import annotations

from ...messages import plain
from ...model.inputs import Inputs
from ...model.kinds.observers import InputEvidence, Response
from .layout import Lines
from .notation import node
from .wording import Wording

_MOST_RESPONSES = 3


def every_input(w: Wording) -> str:
    """What follows "converges from every initial state"."""
    inputs = Inputs(w.problem)
    letters = ["u"] * bool(inputs.known) + ["w"] * bool(inputs.unknown)
    return f", for every {' and '.join(letters)}" if letters else ""


def zero_inputs(w: Wording, u: bool = True) -> list[str]:
    """The letters of the plant's inputs, for a claim that leaves out w, and by default u too."""
    return ["u"] * (u and w.problem.inputs > 0) + ["w"] * (w.problem.Bw is not None)


def taken_as_zero(w: Wording, u: bool = True) -> Lines:
    if not (letters := zero_inputs(w, u)):
        return []
    return [f"this takes the input{'s' * (len(letters) > 1)} {' and '.join(letters)} to be 0"]


def input_left_out(w: Wording) -> Lines:
    """For the claim about the problem's own observer."""
    if not w.problem.inputs or Inputs(w.problem).known:
        return []
    return ["this takes the input u to be 0, as the observer has no block U or V"]


def _response(w: Wording, error: str, response: Response) -> str:
    vector, k = w.vector(response.error), response.delay
    if w.problem.discrete:
        return f"{error} = {vector} at step {k}"
    if not k:
        return f"{error} = {vector} at once"
    return f"{error} = {vector} {'t' if k == 1 else f't^{k}/{k}!'} + ..."


def disturbances(w: Wording, evidence: InputEvidence | None) -> Lines:
    found = [
        (disturbance.input, name, response)
        for disturbance in (evidence.disturbances if evidence else ())
        for name, response in disturbance.responses.items()
    ]
    lines: Lines = []
    for position, name, response in found[:_MOST_RESPONSES]:
        letter, number = Inputs(w.problem).named(position)
        signal = letter if number is None else f"{letter}_{number}"
        whose = "the error" if w.alone else f"the error of {node(name)}"
        shown = _response(w, "e" if w.alone else f"e_{plain(name)}", response)
        lines.append(f"{signal} disturbs {whose}: from rest, a unit step in {signal} gives {shown}")
    if len(found) > _MOST_RESPONSES:
        lines.append(f"and {len(found) - _MOST_RESPONSES} more nodes in the certificate")
    return lines
