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
from ..messages import counted, hint, one_of, quoted, within
from ..model.kinds import needs
from .candidates import candidate, simpler

_BATCH = 20
_NEEDS_THAT_CANDIDATES_MEET = {needs.OUTPUTS, needs.INPUTS, needs.DISCRETE_TIME, needs.COMMON_L}
_HUNTED_KINDS = [
    kind.name for kind in model.KINDS.values() if set(kind.needs) <= _NEEDS_THAT_CANDIDATES_MEET
]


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
        inputs = any(needs.INPUTS in model.KINDS[kind].needs for kind, _ in self.verdicts)
        return candidate(Random(f"{self.seed}:{index}"), self.states, self.nodes, self.time, inputs)

    def outcome(self, problem: model.Problem) -> str:
        """Unchecked: it only steers the search."""
        for position, (kind, wanted) in enumerate(self.verdicts, 1):
            claim = decide(problem, Request((kind,))).claims[-1]
            if claim.holds is None or model.KINDS[kind].caveat(claim.values):
                return "undecided"
            if claim.holds != wanted:
                return "confirms" if position == len(self.verdicts) else "irrelevant"
        return "counterexample"


class Hunt:
    """The outcome of a hunt. It is true if a counterexample was found.

    Finding none proves nothing. Hunts come from `hunt`; do not construct one.

    Examples
    --------
    >>> import exactobs as xo
    >>> bool(xo.hunt("detectable", "observable"))
    True
    """

    def __init__(self, outcomes: Counter[str], report: Report | None) -> None:
        self._outcomes, self._report = outcomes, report

    @property
    def tried(self) -> int:
        """How many systems were tried.

        Returns
        -------
        int
            Up to and including the counterexample, if there is one.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.hunt("observable", "detectable", tries=20).tried
        20
        """
        return self._outcomes.total()

    @property
    def report(self) -> Report | None:
        """The checked claims about the counterexample.

        Returns
        -------
        Report or None
            None if none was found.

        Examples
        --------
        >>> import exactobs as xo
        >>> report = xo.hunt("detectable", "observable").report
        >>> report["detectable"].holds, report["observable"].holds
        (True, False)
        """
        return self._report

    @property
    def problem(self) -> Problem | None:
        """The counterexample, after shrinking.

        Returns
        -------
        Problem or None
            With the verdicts as its ``expect`` block; None if none was found.

        Examples
        --------
        >>> import exactobs as xo
        >>> xo.hunt("detectable", "observable").problem.A.shape
        (1, 1)
        """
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
        if kind not in model.KINDS:
            raise InputError(f"hunt: unknown claim {quoted(kind)}{hint(kind, _HUNTED_KINDS)}")
        if kind not in _HUNTED_KINDS:
            choices = ", ".join(_HUNTED_KINDS)
            raise InputError(f"hunt: it does not take the claim {kind}, only {choices}")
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
    """Search small random systems for one where some claims hold and another fails.

    The systems are sparse, with repeated eigenvalues and some on the boundary. A counterexample is
    made as small and simple as it will go, and then certified.

    Parameters
    ----------
    given : str or list of str
        The premises, as kinds of claim. "not-stable" stands for the failure of "stable".
    refute : str
        The conclusion that they are said to imply.
    states : int, default 3
        At most so many states, up to 12.
    nodes : int, default 3
        At most so many nodes, up to 12.
    time : {"discrete", "continuous"}, default "discrete"
        The time domain of the systems.
    seed : int, default 0
        Fixes the systems, whatever the number of workers.
    tries : int, default 2000
        How many systems to try.
    jobs : int, default 1
        How many processes to use. A script then needs ``if __name__ == "__main__":``.
    scheduler : str, optional
        The address of a Dask cluster that you trust, to run on.
    progress : bool, default False
        Show long work on standard error.

    Returns
    -------
    Hunt
        True if a counterexample was found.

    Raises
    ------
    InputError
        If a claim is unknown, a number is out of range, or the cluster cannot be reached.

    Examples
    --------
    >>> import exactobs as xo
    >>> found = xo.hunt("detectable", "observable")
    >>> bool(found), found.problem.A.shape
    (True, (1, 1))
    """
    search = search_for(given, refute, states, nodes, time, seed)
    with display(progress) as show:
        return hunted(search, tries, jobs, scheduler, show)
