"""One slow claim never holds up the rest."""

import os
import signal
import time

import pytest
from flint import fmpz

import exactobs as xo
from benchmarks import families, plants
from exactobs.api import forking, limits
from exactobs.checker import base, plant
from exactobs.claims import catalogue, task
from exactobs.exact.deadline import check_time
from exactobs.model import KINDS

pytestmark = pytest.mark.skipif(not forking.CAN_FORK, reason="the solver cannot be forked")

LARGE = plants.jordan(31, digits=1)
ASKED = "stable, observable, controllable"


def one_endless_call_of_flint(task):
    (fmpz(2) ** 1277 - 1).factor()


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setattr(task, "_LEAST_SECONDS", 1.0)
    monkeypatch.setattr(task, "_SECONDS_TO_WRITE_UP", 1.0)
    return lambda kind, function: monkeypatch.setitem(catalogue.SOLVERS, KINDS[kind], function)


def verdicts(report):
    return [xo.check(report.json())[kind].holds for kind in ASKED.split(", ")]


def test_a_claim_that_is_stuck_in_flint_is_undecided(solver):
    solver("observable", one_endless_call_of_flint)
    report = xo.certify(LARGE, ASKED, time_limit=0)
    assert verdicts(report) == [True, None, True]
    assert "the time ran out for observable;" in str(report)


def test_a_solver_that_dies_loses_one_claim(solver):
    solver("stable", lambda task: os.kill(os.getpid(), signal.SIGKILL))
    report = xo.certify(LARGE, ASKED)
    assert verdicts(report) == [None, True, True]
    assert "ended on a signal at stable" in str(report)


def test_what_rests_on_an_unfinished_claim_is_undecided_too(solver, monkeypatch):
    monkeypatch.setattr(limits, "_may_stall", lambda problem: True)
    solver("functional-leader-set", one_endless_call_of_flint)
    assert xo.certify("ring", "reduction", time_limit=0)["reduction"].holds is None


def test_without_a_fork_the_solver_stops_between_its_steps(solver, monkeypatch):
    def endless(task):
        while True:
            time.sleep(0.05)
            check_time()

    monkeypatch.setattr(limits, "CAN_FORK", False)
    solver("stable", endless)
    assert verdicts(xo.certify(LARGE, ASKED, time_limit=0)) == [None, True, True]


def test_a_claim_that_cannot_be_checked_in_time_is_undecided(monkeypatch):
    def endless(*arguments):
        while True:
            base.spend()

    monkeypatch.setattr(task, "_LEAST_SECONDS", 0.4)
    monkeypatch.setitem(plant.RULES, "stable", endless)
    assert verdicts(xo.certify("kalman", ASKED, time_limit=0))[0] is None


def test_an_interrupt_ends_the_solver_too(solver, tmp_path):
    def interrupted(task):
        (tmp_path / "pid").write_text(str(os.getpid()))
        os.kill(os.getppid(), signal.SIGINT)
        one_endless_call_of_flint(task)

    solver("stable", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            xo.certify(LARGE, ASKED)
    finally:
        signal.signal(signal.SIGINT, before)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_a_search_that_runs_out_gives_its_best_so_far():
    claim = xo.certify(families.cover(15, 1), "lowest-order", time_limit=0)["lowest-order"]
    assert claim.holds and not claim.optimal and claim.bound < claim.order


def test_errors_come_through():
    with pytest.raises(xo.InputError, match="needs"):
        xo.certify(xo.Problem(LARGE["A"]), "observable")


def test_a_fork_changes_no_certificate(monkeypatch):
    names = ("ring", "kalman", "ring-biased-observer")
    problems = [*names, xo.Problem("[0 1; -k -1]", C="[1 c]", time="continuous")]
    here = [str(xo.certify(problem)) for problem in problems]
    monkeypatch.setattr(limits, "_may_stall", lambda problem: True)
    assert [str(xo.certify(problem)) for problem in problems] == here
