"""Runs the solver of each claim that was asked for, or that runs unasked."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import partial

from ..errors import InputError
from ..exact.deadline import OutOfTime, time_limit
from ..exact.jordan import NeedsConstants
from ..model import KINDS, AnyClaim, Certificate, Problem
from ..model.cases import Leaf, leaves
from ..model.claim import AnyKind, Situation
from . import (
    consensus,
    darouach,
    decomposition,
    detectability,
    forms,
    kalman,
    leaders,
    modes,
    network,
    observers,
    poles,
    rates,
    transfer,
    unknown_inputs,
)
from .cases.review import Review, accept
from .evidence import TooLarge
from .journal import Journal
from .order import search as order
from .task import Ask, Progress, Request, Solvers, Task, quiet

SOLVERS: Solvers = {
    **detectability.SOLVERS,
    **decomposition.SOLVERS,
    **kalman.SOLVERS,
    **forms.SOLVERS,
    **modes.SOLVERS,
    **transfer.SOLVERS,
    **darouach.SOLVERS,
    **leaders.SOLVERS,
    **unknown_inputs.SOLVERS,
    **network.SOLVERS,
    **observers.SOLVERS,
    **poles.SOLVERS,
    **consensus.SOLVERS,
    **order.SOLVERS,
    **rates.SOLVERS,
}


def asked_for(problem: Problem, request: Request) -> list[str]:
    """The kinds that the user named, in `claims` or else in `expect`, or asked about sets for."""
    named = list(problem.expect if request.claims is None else request.claims)
    for kind in named:
        if kind not in KINDS:
            words = set(kind.split("-"))
            close = [name for name in KINDS if words <= set(name.split("-"))]
            close = get_close_matches(kind, close or list(KINDS), 1, 0 if close else 0.6)
            hint = f"was {close[0]} meant?" if close else "the claims are " + ", ".join(KINDS)
            raise InputError(f"unknown claim {kind!r}; {hint}")
    if request.claims == ():
        raise InputError("the list of claims is empty")
    own = (("leader-set", request.leaders), ("row-set", request.rows))
    return named + [kind for kind, given in own if given is not None]


def _plainly(task: Task, review: Review) -> Callable[[AnyKind], AnyClaim]:
    """For a rational problem. An answer that holds a constant, such as sqrt(5), needs a case."""

    def solve(kind: AnyKind) -> AnyClaim:
        is_founded = all(task.earlier(base).decided for base in kind.rests_on)
        try:
            return SOLVERS[kind](task) if is_founded else kind.undecided()
        except TooLarge:
            return kind.undecided()
        except NeedsConstants as need:
            claim = _by_cases(task, review)(kind)
            return claim if claim.decided or not need.args else need.args[0]

    return solve


def _by_cases(whole: Task, review: Review) -> Callable[[AnyKind], AnyClaim]:
    """The same solvers, once in each case. Claims that meet in a case share its analyses."""
    from ..exact.symbols.case import Case
    from .cases.solving import Cases

    cases = Cases(whole.problem, review)
    tasks: dict[Case, Task] = {}

    def in_case(kind: AnyKind, case: Case) -> list[AnyClaim]:
        larger = [other for other in case.ancestors() if other in tasks]
        if case not in tasks:
            tasks[case] = Task(whole.problem.domain.within(case), whole.request)
        task = tasks[case]
        if larger and case.has_equations_of(larger[0]):
            task.take_over(tasks[larger[0]])
        for base in kind.rests_on:  # as it was stated, since another choice might be as good
            for other in (other for other in larger if base.name in tasks[other].decided):
                task.decided.setdefault(base.name, tasks[other].decided[base.name])
        for step in (*kind.rests_on, kind):
            if step.name not in task.decided:
                task.decided[step.name] = SOLVERS[step](task)
        return [task.decided[step.name] for step in (*kind.rests_on, kind)]

    seconds = whole.request.time_limit
    return lambda kind: cases.decide(kind.name, partial(in_case, kind), seconds, whole.progress)


def _is_news(claim: AnyClaim) -> bool:
    """With symbols it is enough that one case is."""
    if not claim.is_tree:
        return KINDS[claim.kind].is_news(claim)
    cases = (leaf for leaf, _ in leaves(claim.evidence.tree))
    return any(_is_news(leaf.claim) for leaf in cases if isinstance(leaf, Leaf))


def decide(
    problem: Problem,
    request: Request,
    progress: Progress = quiet,
    review: Review = accept,
    journal: Journal | None = None,
    ask: Ask | None = None,
) -> Certificate:
    """With symbols, `review` lets the checker say where a case must be split further.

    `ask` decides, and has checked, another problem that a solver poses on its way.
    """
    task, journal = Task(problem, request, progress, ask or decide), journal or Journal()
    task.decided = journal.claims
    solve = _plainly(task, review) if problem.is_rational else _by_cases(task, review)
    situation = Situation(problem, request.leaders, request.rows, task.decided)
    asked = [KINDS[name] for name in asked_for(problem, request)]
    withheld = {x.name for x in KINDS.values() if problem.stands_in and not x.survives_sampling}
    for kind in (kind for kind in asked if kind.name not in withheld):
        for need in kind.needs:
            if not need.is_met(situation):
                raise InputError(f"the claim {kind.name} needs {need.text}")
    wanted = {*asked, *(base for kind in asked for base in kind.rests_on)}
    for kind in KINDS.values():
        runs = kind in wanted or (request.claims is None and kind.runs_unasked(situation))
        if not runs or kind.name in journal.claims:
            continue
        if kind.name in withheld:
            if kind in asked:
                journal.begun(kind.name)
                task.decided[kind.name] = kind.undecided()
                journal.ended(task.decided[kind.name])
            continue
        progress(f"deciding {kind.name}")
        journal.begun(kind.name)
        try:
            with time_limit(request.allowance(problem, kind.name)):
                task.decided[kind.name] = solve(kind)
        except OutOfTime:
            journal.give_up(kind.name, out_of_time=True)
        journal.ended(task.decided[kind.name])
    return Certificate(problem, kept(problem, request, task.decided.values()))


def kept(problem: Problem, request: Request, claims: Iterable[AnyClaim]) -> tuple[AnyClaim, ...]:
    """All but those that ran unasked and add nothing to the others."""
    asked = asked_for(problem, request)
    return tuple(claim for claim in claims if claim.kind in asked or _is_news(claim))
