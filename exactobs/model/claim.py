"""A claim, and the specification of a kind of claim."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Generic, TypeVar, get_args

from ..exact.symbols.conditions import FALSE, TRUE, Condition
from .cases import CaseTree, Conditional
from .codec import alternatives, fields_of
from .problem import Problem, Row

Json = dict[str, Any]
V = TypeVar("V")
E = TypeVar("E")

NODE_NAME = "the name of a node"
UNORDERED = "a list whose order means nothing to an expectation"
SIZES = "sizes of blocks, whose order and zeros mean nothing to an expectation"

Node = Annotated[str, NODE_NAME]
NodeSet = Annotated[list[Node], UNORDERED]

_MOST_SPARSE_STATES_IN_FULL = 1000


@dataclass(frozen=True)
class Nothing:
    """No values, or no evidence."""


NOTHING = Nothing()


@dataclass(frozen=True)
class Claim(Generic[V, E]):
    """A verdict with its values and evidence. If it is undecided, both of those are NOTHING.

    With symbols or constants they are a Conditional and a CaseTree instead (see `cases`), and
    `holds` is None also where the verdict depends on the symbols.
    """

    kind: str
    holds: bool | None
    values: V
    evidence: E

    @property
    def is_tree(self) -> bool:
        return isinstance(self.evidence, CaseTree)

    @property
    def condition(self) -> Condition | None:
        """Where it holds, which for a plain verdict is TRUE or FALSE. None if it is undecided."""
        if isinstance(self.values, Conditional):
            return self.values.condition
        return {True: TRUE, False: FALSE, None: None}[self.holds]

    @property
    def decided(self) -> bool:
        return self.condition is not None


AnyClaim = Claim[Any, Any]


@dataclass(frozen=True)
class Situation:
    """What says whether a claim can run: the problem, the user's own sets, the claims so far."""

    problem: Problem
    leaders: tuple[str, ...] | None
    rows: tuple[Row, ...] | None
    decided: Mapping[str, AnyClaim]


Test = Callable[[Situation], bool]


@dataclass(frozen=True)
class Need:
    """Something without which a claim cannot be asked. `text` follows "the claim ... needs"."""

    text: str
    is_met: Test


@dataclass(frozen=True)
class Caveat:
    """The `value` of this name narrows a verdict, which then settles no expectation without it."""

    value: str
    text: str


def always(situation: Situation) -> bool:
    return True


def never(situation: Situation) -> bool:
    return False


@dataclass(eq=False)
class Kind(Generic[V, E]):
    """The specification of a kind of claim, written `Kind[Values, Evidence]("name", ...)`.

    Each of the two types is a frozen dataclass or a union of them, as `codec` describes.
    """

    name: str
    needs: tuple[Need, ...] = ()
    unasked: Test = always
    """Whether it runs without being asked for, once its needs are met."""
    is_news: Callable[[Claim[V, E]], bool] = lambda claim: True
    """Whether it adds to the claims before it. If it ran unasked and does not, it is dropped."""
    rests_on: tuple[Kind[Any, Any], ...] = ()
    """Every claim that must come before it in a certificate."""
    refines: tuple[Kind[Any, Any], ...] = ()
    """It does not rest on this claim, but with symbols it does well to start from its cases."""
    one_of_many: tuple[str, ...] = ()
    """The values that are one right answer among many: another may be right too."""
    values_suffice: bool = False
    """The checker needs no evidence for a yes, so it can judge someone else's values."""
    has_conventions: bool = False
    """Books lay the values out in several ways, so those that the checker rejects may be right."""
    always_holds: bool = False
    """It computes something and cannot fail, so a report gives no "yes"."""
    caveat: Callable[[V], Caveat | None] = lambda values: None
    """For values that narrow the verdict to a part of the question."""
    searches: bool = False
    """Its solver watches the time limit itself, and is given time after it to write up its best."""
    same_in_both_times: bool = False
    """The verdict cannot depend on the time domain, so an assumed one needs no warning."""
    survives_sampling: bool = False
    """Where A and the period are rational, the claim is the same before and after sampling."""
    suits_large_plants: bool = False
    """It runs unasked on a very large sparse plant too: it stays sparse, or judges a given gain."""
    has_poles: bool = False
    """An expectation may give its value `polynomial` by the roots, as `poles`."""
    if_undecided: str = ""
    """Advice for the user. It must hold whatever left the claim undecided."""

    @property
    def values_type(self) -> Any:
        return get_args(vars(self)["__orig_class__"])[0]

    @property
    def evidence_type(self) -> Any:
        return get_args(vars(self)["__orig_class__"])[1]

    @cached_property
    def value_types(self) -> dict[str, Any]:
        """The annotation of each value that a claim of this kind may have, by its name."""
        records = alternatives(self.values_type)
        return {field.key: field.annotation for record in records for field in fields_of(record)}

    def runs_unasked(self, situation: Situation) -> bool:
        A = situation.problem.A
        if A.is_sparse and A.nrows > _MOST_SPARSE_STATES_IN_FULL and not self.suits_large_plants:
            return False
        return all(need.is_met(situation) for need in self.needs) and self.unasked(situation)

    def claim(self, holds: bool, values: V, evidence: E) -> Claim[V, E]:
        return Claim(self.name, holds, values, evidence)

    def undecided(self) -> Claim[Nothing, Nothing]:
        return Claim(self.name, None, NOTHING, NOTHING)


AnyKind = Kind[Any, Any]
