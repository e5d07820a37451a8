"""A short certificate gets little time and memory. No test here reads a clock of its own."""

import json
import subprocess
import sys
import time
from itertools import count

import pytest

from exactobs import checker
from tests.soundness import bombs
from tests.soundness.forgeries.drafts import written

SCALE = 60


def size(data):
    return len(json.dumps(data, separators=(",", ":")))


@pytest.mark.parametrize("bomb", bombs.BOMBS, ids=lambda bomb: bomb.__name__)
def test_long_work_looks_at_the_allowance(bomb, monkeypatch):
    """On a clock that ticks once a look, the allowance ends after 150 steps."""
    data = bomb(SCALE).data
    monkeypatch.setattr(time, "thread_time", count().__next__)
    monkeypatch.setattr(time, "monotonic", count().__next__)
    with pytest.raises(checker.Rejected, match=r"out of time|too much memory"):
        checker.verify(data, size(data), seconds=150)


@pytest.mark.parametrize("bomb", [bombs.bushy_tree, bombs.crowded_level])
def test_a_large_step_is_refused_before_it_is_taken(bomb):
    data = bomb(SCALE).data
    with pytest.raises(checker.Rejected, match="a step needs too much memory"):
        checker.verify(data, size(data))


def test_more_time_brings_more_room():
    """An honest certificate: every entry is counted at the length of the one denominator."""
    A = bombs.square(150, lambda i, j: "0" if i or j else "1/" + "7" * 9000)
    data = written("stable", True, {}, {"bits": 16, "squarings": 0}, A=A).data
    with pytest.raises(checker.Rejected, match="too much memory; --time-limit allows more"):
        checker.verify(data, size(data))
    checker.verify(data, size(data), seconds=600)


@pytest.mark.skipif(sys.platform == "win32", reason="the system does not tell the peak")
def test_small_steps_cannot_add_up_to_much_memory(tmp_path):
    path = tmp_path / "bomb.json"
    path.write_text(json.dumps(bombs.tall_estimates(2 * SCALE).data))
    program = "from exactobs.checker.command import main; main()"
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True)
    assert done.returncode == 1
    assert "too much memory in all" in done.stderr


def test_a_sensor_is_read_once_however_many_edges_name_its_node(monkeypatch):
    calls, read = [], checker.problem.Problem.matrix
    monkeypatch.setattr(
        checker.problem.Problem,
        "matrix",
        lambda *given: calls.append(len(given[1])) or read(*given),
    )
    checker.verify(bombs.repeated_edges(1).data)
    assert calls == [300]  # the rows of the sensor
