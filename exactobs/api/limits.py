"""Holds each claim to the time limit, so that one slow claim never holds up the rest.

Unless the problem is small, the solver runs in a copy of this process and sends each claim as it
is decided. A copy that overruns is ended, and a new one goes on with the next claim.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from math import inf
from typing import Any

from .. import checker
from ..claims import Progress, Request, decide
from ..claims.cases.review import Review
from ..claims.catalogue import kept
from ..claims.journal import Journal
from ..claims.task import Ask
from ..model import KINDS, AnyClaim, Certificate, Problem
from ..model.kinds import claim_data, read_claim
from .forking import CAN_FORK, Lost, Send, Silent, forked
from .time_domain import is_small

Estimates = Callable[[Certificate], list[str]]
"""Gives warnings about the verdicts."""

_LONGEST_SHORT_ENTRY = 60
_MOST_STATES_WITH_SYMBOLS = 4
_MOST_SYMBOLS = 8


def decided_in_time(
    problem: Problem,
    request: Request,
    progress: Progress,
    review: Review,
    accepted: list[AnyClaim],
    estimates: Estimates,
    ask: Ask,
) -> Certificate:
    """`accepted` is where `review` keeps the trees that the checker has passed."""
    run = _Run(problem, request, progress, review, accepted, estimates, ask)
    is_done = False
    while CAN_FORK and request.bounded and not is_done and _may_stall(problem):
        with forked(run.work) as copy:
            if copy is None:
                break
            is_done = run.follow(copy.receive)
    if not is_done:
        run.remarks += estimates(decide(problem, request, progress, review, run.journal, ask))
    claims = kept(problem, request, run.journal.claims.values())
    return Certificate(problem, claims, remarks=(*run.journal.remarks(), *run.remarks))


def _may_stall(problem: Problem) -> bool:
    """A fork costs some 20 ms, which is more than a small problem does."""
    if not is_small(problem):
        return True
    if not problem.is_rational:
        return problem.n > _MOST_STATES_WITH_SYMBOLS or len(problem.A.variables) > _MOST_SYMBOLS
    matrices = [problem.A, problem.C, *(M for M in (problem.B, problem.L) if M is not None)]
    entries = chain.from_iterable(M.flat_text() for M in matrices)
    return max(map(len, entries)) > _LONGEST_SHORT_ENTRY


class _Run:
    def __init__(
        self,
        problem: Problem,
        request: Request,
        progress: Progress,
        review: Review,
        accepted: list[AnyClaim],
        estimates: Estimates,
        ask: Ask,
    ) -> None:
        self.problem, self.request, self.progress = problem, request, progress
        self.review, self.accepted, self.estimates = review, accepted, estimates
        self.ask, self.journal, self.remarks = ask, Journal(), list[str]()
        self._text_of_A = problem.A.data()
        """Several values may repeat A. Both processes have it, so an ellipsis is sent instead."""

    def work(self, send: Send) -> None:
        """In the copy. Claims travel as JSON, since FLINT's objects cannot be pickled."""

        def ended(claim: AnyClaim) -> None:
            data = claim_data(claim)
            values = data["values"].items()
            data["values"] = {key: ... if x is self._text_of_A else x for key, x in values}
            send(("ended", (data, any(claim is known for known in self.accepted))))

        journal = replace(self.journal, begun=lambda kind: send(("begun", kind)), ended=ended)
        request = replace(self.request, bounded=False)  # the parent keeps the time
        certificate = decide(
            self.problem,
            request,
            lambda text: send(("progress", text)),
            self.review,
            journal,
            self.ask,
        )
        send(("begun", None))
        send(("remarks", self.estimates(certificate)))

    def follow(self, receive: Callable[[float], Any]) -> bool:
        """Whether the copy got through all the claims."""
        kind, deadline = None, inf
        try:
            while message := receive(deadline - time.monotonic()):
                label, content = message
                if label == "begun":
                    kind = content
                    deadline = time.monotonic() + self.request.allowance(self.problem, kind)
                elif label == "ended":
                    self._take(*content)
                elif label == "progress":
                    self.progress(content)
                else:
                    self.remarks += content
        except (Silent, Lost) as error:
            if kind is None and deadline < inf:
                self.remarks.append("whether rounding decides a verdict could not be estimated.")
                return True
            if kind is None:
                raise MemoryError from None
            if kind not in self.journal.claims:
                self.journal.give_up(kind, out_of_time=isinstance(error, Silent))
            return False
        return True

    def _take(self, data: dict[str, Any], is_accepted: bool) -> None:
        values = data["values"].items()
        data["values"] = {key: self._text_of_A if x is ... else x for key, x in values}
        claim = self.journal.claims[data["kind"]] = read_claim(self.problem, data)
        if is_accepted:
            self.accepted.append(claim)


def checked_in_time(
    certificate: Certificate, unchecked: list[AnyClaim], request: Request
) -> Certificate:
    """Run the checker on those claims. One that it cannot finish in time becomes undecided."""
    problem = certificate.problem

    def passes(claims: list[AnyClaim]) -> bool:
        seconds = max(request.allowance(problem, claim.kind) for claim in claims)
        data, start = Certificate(problem, tuple(claims)).data(), time.thread_time()
        try:
            checker.verify(data, seconds=seconds)
        except checker.Rejected:
            if time.thread_time() - start < seconds:
                raise
            return False
        return True

    if passes(unchecked):
        return certificate
    journal = Journal({claim.kind: claim for claim in certificate.claims})
    for claim in unchecked:
        bases = (
            [] if claim.is_tree else [journal.claims[k.name] for k in KINDS[claim.kind].rests_on]
        )
        if claim.decided and not (all(base.decided for base in bases) and passes([*bases, claim])):
            journal.give_up(claim.kind, out_of_time=True)
    claims = tuple(journal.claims.values())
    return Certificate(problem, claims, remarks=(*journal.remarks(), *certificate.remarks))
