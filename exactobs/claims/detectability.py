"""Stability, observability and detectability, and their duals."""

from __future__ import annotations

from ..exact import locate, separating_vector
from ..model import NOTHING, AnyClaim, Kind
from ..model.evidence import Closure
from ..model.kinds import functional, plant
from .evidence import Detection, Pair
from .task import Solvers, Task

_MOST_HIDDEN_STATES_FOR_A_WITNESS = 30
"""Of a sparse plant, whose eigenvectors are dense and may have thousands of digits an entry."""


def stable(task: Task) -> AnyClaim:
    return plant.STABLE.claim(task.dynamics.stable, NOTHING, task.dynamics.stability)


def observable(task: Task) -> AnyClaim:
    return _complete(plant.OBSERVABLE, task.outputs)


def controllable(task: Task) -> AnyClaim:
    return _complete(plant.CONTROLLABLE, task.inputs)


def detectable(task: Task) -> AnyClaim:
    return _stable_when_hidden(plant.DETECTABLE, task.outputs)


def stabilizable(task: Task) -> AnyClaim:
    return _stable_when_hidden(plant.STABILIZABLE, task.inputs)


def _complete(kind: Kind[plant.Dimension, Closure], pair: Pair) -> AnyClaim:
    space = pair.observed
    return kind.claim(space.dim == space.n, plant.Dimension(space.dim), pair.evidence)


def _stable_when_hidden(
    kind: Kind[plant.DetectableDimension, plant.HiddenModes], pair: Pair
) -> AnyClaim:
    hidden, n = pair.hidden, pair.A.nrows
    if hidden.stable:
        evidence = plant.HiddenModes(pair.evidence, hidden.stability)
        return kind.claim(True, plant.DetectableDimension(n), evidence)
    if not hidden.K.is_rational:  # Routh's test counts no roots
        evidence = plant.HiddenModes(
            pair.evidence, hidden.stability, Detection(pair, None).refutation()
        )
        return kind.claim(False, plant.DetectableDimension(), evidence)
    if pair.A.is_sparse and hidden.K.nrows > _MOST_HIDDEN_STATES_FOR_A_WITNESS:
        count, shown = hidden.counted() or (None, hidden.stability)
        values = plant.DetectableDimension(None if count is None else n - count)
        return kind.claim(False, values, plant.HiddenModes(pair.evidence, shown, None, bool(count)))
    lost = sum(locate(f, pair.discrete).unstable * e for f, e in hidden.factors)
    evidence = plant.HiddenModes(pair.evidence, hidden.spectrum, Detection(pair, None).escape())
    return kind.claim(False, plant.DetectableDimension(n - lost), evidence)


def functionally_observable(task: Task) -> AnyClaim:
    v = separating_vector(task.problem.functions, task.outputs.observed.kernel)
    evidence = functional.ObservedFunctions(task.outputs.evidence, v)
    return functional.FUNCTIONALLY_OBSERVABLE.claim(v is None, NOTHING, evidence)


def functionally_detectable(task: Task) -> AnyClaim:
    found = Detection(task.outputs, task.problem.L)
    evidence = found.evidence() if found.holds else functional.Undetected(found.refutation())
    return functional.FUNCTIONALLY_DETECTABLE.claim(found.holds, NOTHING, evidence)


SOLVERS: Solvers = {
    plant.STABLE: stable,
    plant.OBSERVABLE: observable,
    plant.DETECTABLE: detectable,
    plant.CONTROLLABLE: controllable,
    plant.STABILIZABLE: stabilizable,
    functional.FUNCTIONALLY_OBSERVABLE: functionally_observable,
    functional.FUNCTIONALLY_DETECTABLE: functionally_detectable,
}
