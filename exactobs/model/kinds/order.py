"""The least order of a decoupled observer of L x that has every measurement."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated, Any

from ...exact import Matrix, Space
from ..claim import Kind, Need, Nothing, never
from ..codec import Form, Width
from ..evidence import Factor, FailingFactor, Stability
from ..observer import Observer, observer_data
from ..problem import Problem
from .consensus import read_observer
from .functional import Undetected
from .needs import COMMON_L, OUTPUTS


def centre(problem: Problem) -> str:
    """The name of the one node that has every measurement."""
    return next(iter(problem.sensors)) if len(problem.sensors) == 1 else "1"


def _read_central(data: Any, problem: Problem, width: int) -> Observer:
    name = centre(problem)
    node = read_observer(data, replace(problem, sensors={name: problem.C}, edges=None))[name]
    return {name: replace(node, Z=Matrix.of(data[name].get("Z") or [], problem.n))}


@dataclass(frozen=True)
class LeastOrder:
    """`observer` has this `order`, and its Z decouples it. None has an order below `bound`."""

    order: int
    bound: int
    optimal: bool
    observer: Annotated[Observer, Form(observer_data, _read_central)]


@dataclass(frozen=True)
class Level:
    """The rows of `states` are unseen by C, ..., C A^k, for k = `power`. They show that H F^k adds
    `width` to the rank of H, ..., H F^(k-1): L sees them first at that power, or up to it they
    look like a mode of the unstable `factor`."""

    power: int
    states: Matrix
    factor: Factor | FailingFactor | None = None

    @property
    def width(self) -> int:
        return self.states.nrows // (self.factor.polynomial.degree if self.factor else 1)


@dataclass(frozen=True)
class Exclusion:
    """No stable monic p of degree `order` has L p(A) v = 0 for the rows v of `states`, which
    C, ..., C A^order do not see. Either the trace of these equations has coefficients of one sign,
    or `cases` refutes the claim `stable` on all their solutions, the kernel of `equations`."""

    order: int
    states: Matrix
    equations: Annotated[Space, Width(lambda problem, known: known.order + 1)] | None = None
    cases: Annotated[Any, Form(lambda tree: tree, lambda data, problem, width: data)] = None


@dataclass(frozen=True)
class OrderEvidence:
    """That F is `stable`. The bound is the better of those that the other two give."""

    stable: Stability
    levels: list[Level]
    exclusion: Exclusion | None = None


_KNOWN_INPUTS = Need("a plant without Bw", lambda given: given.problem.Bw is None)

MINIMUM_ORDER = Kind[LeastOrder | Nothing, OrderEvidence | Undetected](
    "minimum-order",
    needs=(OUTPUTS, COMMON_L, _KNOWN_INPUTS),
    unasked=never,
    searches=True,
    one_of_many=("observer",),
)

KINDS = (MINIMUM_ORDER,)
