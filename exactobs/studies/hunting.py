"""The search for a counterexample to "these claims imply that one"."""

from __future__ import annotations

from collections import Counter
from contextlib import closing
from dataclasses import dataclass, replace
from random import Random

from .. import model
from ..api.arguments import Names, count, words
from ..api.certifying import report_of
from ..api.checking import certified
from ..api.problem import Problem
from ..api.progress import display
from ..api.report import Report
from ..api.workers import results
from ..claims import Progress, Request, decide
from ..errors import InputError
from ..formats.options import TIMES
from ..messages import counted, one_of, within
from .candidates import candidate, simpler

_BATCH = 20
_WITH_INPUTS = {"controllable", "stabilizable", "kalman-decomposition"}
_ABOUT_GIVEN_THINGS = {"observer", "error-dynamics", "leader-set", "row-set"}


@dataclass(frozen=True)
class Search:
    """What a hunt looks for, and among which systems.

    `verdicts` are those of a counterexample: the premises, then the conclusion reversed.
    """

    verdicts: tuple[tuple[str, bool], ...]
    states: int
    nodes: int
    time: str
    seed: int

    def draw(self, index: int) -> model.Problem:
        inputs = any(kind in _WITH_INPUTS for kind, _ in self.verdicts)
        return candidate(Random(f"{self.seed}:{index}"), self.states, self.nodes, self.time, inputs)

    def outcome(self, problem: model.Problem) -> str:
        """Unchecked: it only steers the search."""
        for position, (kind, wanted) in enumerate(self.verdicts, 1):
            claim = decide(problem, Request((kind,))).claims[-1]
            if claim.holds is None or claim.values.get("gains") == "rational":
                return "undecided"
            if claim.holds != wanted:
                return "confirms" if position == len(self.verdicts) else "irrelevant"
        return "counterexample"


class Hunt:
    """The outcome of a hunt. It is true if a counterexample was found."""

    def __init__(self, outcomes: Counter[str], report: Report | None) -> None:
        self._outcomes, self._report = outcomes, report

    @property
    def tried(self) -> int:
        return self._outcomes.total()

    @property
    def report(self) -> Report | None:
        """The checked claims about the counterexample."""
        return self._report

    @property
    def problem(self) -> Problem | None:
        """The counterexample, with its `expect` block."""
        return None if self._report is None else self._report.problem

    def __bool__(self) -> bool:
        return self._report is not None

    def _summary(self) -> str:
        if self:
            return f"Found a counterexample after {counted(self.tried, 'system')}, and shrank it."
        return (
            f"No counterexample among {counted(self.tried, 'system')}: {self._outcomes['confirms']}"
            f" met the premises and the conclusion, and {self._outcomes['undecided']} were"
            " undecided. This proves nothing."
        )

    def __repr__(self) -> str:
        return self._summary() + (f"\n\n{self._report!r}" if self else "")


def search_for(given: Names, refute: str, states: int, nodes: int, time: str, seed: int) -> Search:
    """A claim written with "not-" before it stands for its failure."""
    conclusion = words(refute) or ()
    if len(conclusion) != 1:
        raise InputError("refute: name one claim")
    verdicts: dict[str, bool] = {}
    for word, wanted in [*((word, True) for word in words(given) or ()), (conclusion[0], False)]:
        kind = word.removeprefix("not-")
        with within("hunt"):
            one_of(kind, [k for k in model.KINDS if k not in _ABOUT_GIVEN_THINGS])
        if kind in verdicts:
            raise InputError(f"hunt: {kind} is named twice")
        negated = word.startswith("not-")
        verdicts[kind] = not wanted if negated else wanted
    with within("time"):
        one_of(time, TIMES)
    if time != "discrete" and any("consensus" in kind for kind in verdicts):
        raise InputError("hunt: the consensus claims need discrete time")
    sizes = count(states, "states", 1, 12), count(nodes, "nodes", 1, 12)
    return Search(tuple(verdicts.items()), *sizes, time, count(seed, "seed", 0, 2**63))


def _try_batch(task: tuple[Search, range]) -> list[str]:
    """The outcomes in order, up to the first counterexample."""
    search, outcomes = task[0], []
    for index in task[1]:
        outcomes.append(search.outcome(search.draw(index)))
        if outcomes[-1] == "counterexample":
            break
    return outcomes


def _shrunk(search: Search, problem: model.Problem) -> model.Problem:
    while True:
        smaller = (p for p in simpler(problem) if search.outcome(p) == "counterexample")
        if (found := next(smaller, None)) is None:
            return problem
        problem = found


def hunted(
    search: Search, tries: int, jobs: int, scheduler: str | None, progress: Progress
) -> Hunt:
    tries, outcomes = count(tries, "tries", 1, 10**9), Counter[str]()
    batches = ((search, range(k, min(k + _BATCH, tries))) for k in range(0, tries, _BATCH))
    with closing(results(_try_batch, batches, count(jobs, "jobs", 1, 256), scheduler)) as found:
        for batch in found:
            outcomes.update(batch)
            progress(f"hunting: {outcomes.total():,} of {tries:,} systems")
            if outcomes["counterexample"]:
                break
        else:
            return Hunt(outcomes, None)
    progress("shrinking the counterexample")
    problem = replace(
        _shrunk(search, search.draw(outcomes.total() - 1)),
        name="counterexample",
        source=f"exactobs hunt, seed {search.seed}",
        expect={kind: {"holds": holds} for kind, holds in search.verdicts},
    )
    return Hunt(outcomes, report_of(certified(problem, Request(tuple(problem.expect)))))


def hunt(
    given: Names,
    refute: str,
    *,
    states: int = 3,
    nodes: int = 3,
    time: str = "discrete",
    seed: int = 0,
    tries: int = 2000,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Hunt:
    """Look for a system of at most `states` and `nodes` where `given` hold and `refute` fails.

    >>> hunt("detectable", "observable").problem.A.shape
    (1, 1)
    """
    search = search_for(given, refute, states, nodes, time, seed)
    with display(progress) as show:
        return hunted(search, tries, jobs, scheduler, show)
